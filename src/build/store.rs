//! The hidden folder inside the output folder: its lock, and files that are either whole or ignored.

use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::digest::{Digest, encode};
use crate::diagnostic::{Failure, cannot};

const HIDDEN: &str = ".nullcline";
const STAGING: &str = "staging";

#[derive(Clone, Copy)]
pub enum Shelf {
    /// The results of tasks, each named by its key.
    Cache,
    /// For each report, which outputs are ours.
    Records,
    /// For each report, what its last build read and found.
    Stamps,
    /// For each report, the keys of its last few builds.
    Histories,
}

impl Shelf {
    const ALL: [Self; 4] = [Self::Cache, Self::Records, Self::Stamps, Self::Histories];

    fn name(self) -> &'static str {
        match self {
            Self::Cache => "cache",
            Self::Records => "records",
            Self::Stamps => "stamps",
            Self::Histories => "histories",
        }
    }
}

/// Sole use of an output folder, for as long as this value lives.
pub struct Store {
    out: PathBuf,
    staged: AtomicUsize,
    /// The system releases it when the process ends, however that happens.
    _lock: File,
}

/// A whole file that has not yet taken its place. Dropping it removes it.
pub struct Staged(PathBuf);

impl Store {
    pub fn exists(out: &Path) -> bool {
        out.join(HIDDEN).is_dir()
    }

    /// Calls `waiting` first if another process is using the folder.
    pub fn open(out: &Path, waiting: impl Fn()) -> Result<Self, Failure> {
        let hidden = out.join(HIDDEN);
        let prepare = || {
            fs::create_dir_all(out)?;
            let lock = lock(&hidden, &waiting)?;
            // A build that was killed leaves its staged files behind.
            discard(&hidden.join(STAGING));
            for name in Shelf::ALL.map(Shelf::name).into_iter().chain([STAGING]) {
                make_folder(&hidden.join(name))?;
            }
            if let Ok(mut file) = File::create_new(hidden.join(".gitignore")) {
                file.write_all(b"*\n")?;
            }
            Ok(lock)
        };
        let lock = prepare().map_err(|error| cannot("write to", out, &error))?;
        Ok(Self { out: out.to_owned(), staged: AtomicUsize::new(0), _lock: lock })
    }

    pub fn out(&self) -> &Path {
        &self.out
    }

    fn shelf(&self, shelf: Shelf) -> PathBuf {
        self.out.join(HIDDEN).join(shelf.name())
    }

    /// Nothing, if the entry is missing or damaged in any way.
    pub fn load<T: DeserializeOwned>(&self, shelf: Shelf, name: &str) -> Option<T> {
        let path = self.shelf(shelf).join(name);
        let bytes = path.is_file().then(|| fs::read(&path).ok())??;
        let (content, seal) = bytes.split_at_checked(bytes.len().checked_sub(Digest::LENGTH)?)?;
        (seal == seal_of(name, content).bytes()).then(|| ciborium::from_reader(content).ok())?
    }

    pub fn save(&self, shelf: Shelf, name: &str, value: &impl Serialize) -> Result<(), Failure> {
        self.save_encoded(shelf, name, encode(value))
    }

    pub fn save_encoded(&self, shelf: Shelf, name: &str, mut content: Vec<u8>) -> Result<(), Failure> {
        content.extend(seal_of(name, &content).bytes());
        let path = self.shelf(shelf).join(name);
        if path.is_dir() {
            discard(&path);
        }
        self.stage(&content).and_then(|(staged, _)| staged.place(&path)).map_err(|error| cannot("write", &path, &error))
    }

    pub fn names(&self, shelf: Shelf) -> BTreeSet<String> {
        let entries = fs::read_dir(self.shelf(shelf)).into_iter().flatten().flatten();
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }

    pub fn remove(&self, shelf: Shelf, name: &str) {
        discard(&self.shelf(shelf).join(name));
    }

    fn stage(&self, content: &[u8]) -> io::Result<(Staged, File)> {
        let number = self.staged.fetch_add(1, Ordering::Relaxed);
        let staged = Staged(self.out.join(HIDDEN).join(STAGING).join(number.to_string()));
        let mut file = File::create_new(&staged.0)?;
        file.write_all(content)?;
        Ok((staged, file))
    }

    /// Outputs carry no seal, so they must reach the disk before they replace anything.
    pub fn stage_output(&self, content: &[u8]) -> io::Result<Staged> {
        let (staged, file) = self.stage(content)?;
        file.sync_data()?;
        Ok(staged)
    }

    pub fn destroy(self) -> Result<(), Failure> {
        let hidden = self.out.join(HIDDEN);
        fs::remove_dir_all(&hidden).map_err(|error| cannot("remove", &hidden, &error))
    }
}

impl Staged {
    /// Replaces `path` in one step.
    pub fn place(self, path: &Path) -> io::Result<()> {
        fs::rename(&self.0, path)
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        discard(&self.0);
    }
}

/// Covers the name too, so that one entry cannot stand in for another.
fn seal_of(name: &str, content: &[u8]) -> Digest {
    Digest::of(&(name, Digest::of_bytes(content)))
}

fn lock(hidden: &Path, waiting: impl Fn()) -> io::Result<File> {
    let path = hidden.join("lock");
    loop {
        make_folder(hidden)?;
        if path.symlink_metadata().is_ok_and(|found| !found.is_file()) {
            discard(&path);
        }
        let file = File::options().create(true).write(true).truncate(false).open(&path)?;
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => {
                waiting();
                file.lock()?;
            }
            Err(TryLockError::Error(error)) if error.kind() != io::ErrorKind::Unsupported => return Err(error),
            _ => {}
        }
        // The process that we waited for may have been `clean`.
        if path.exists() {
            return Ok(file);
        }
    }
}

/// Makes one of our own folders, in place of whatever else has its name.
fn make_folder(path: &Path) -> io::Result<()> {
    if path.symlink_metadata().is_ok_and(|found| !found.is_dir()) {
        fs::remove_file(path)?;
    }
    fs::create_dir_all(path)
}

/// Removes something of ours. What cannot be removed now does no harm, and goes in a later build.
fn discard(path: &Path) {
    if fs::remove_file(path).is_err() {
        let _ = fs::remove_dir_all(path);
    }
}
