//! What a build reads: recorded for the cache and for `watch`, and confined to the project for templates.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex};

use serde::{Deserialize, Serialize};

use super::digest::Digest;
use crate::diagnostic::{Failure, cannot};
use crate::study::{Disk, Files, spelt_as_on_disk};
use crate::sync::held;

/// Each file that a build tried to read, by absolute path.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Inputs(BTreeMap<OsString, Seen>);

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Seen {
    /// Where links led. One that now leaves the project must be refused, even if the content is the same.
    target: Option<Digest>,
    content: Content,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
enum Content {
    /// Nothing for a file that could not be read, whose appearance is a change too.
    Read(Option<Digest>),
    /// Outside the project's root.
    Refused,
    /// Saved in the middle of the build, which saw two versions.
    Unsteady,
}

impl Content {
    fn of(content: &io::Result<Vec<u8>>) -> Self {
        Self::Read(content.as_deref().ok().map(Digest::of_bytes))
    }
}

fn target(path: &Path) -> Option<Digest> {
    spelt_as_on_disk(path).canonicalize().ok().map(|target| Digest::of(target.as_os_str()))
}

impl Inputs {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.keys().map(Path::new)
    }

    /// The files that differ now, judged by content and never by size or time.
    pub fn changed(&self) -> impl Iterator<Item = &Path> {
        let differs = |path: &Path, seen: &Seen| {
            seen.target != target(path)
                || (seen.content != Content::Refused && seen.content != Content::of(&Disk.read(path)))
        };
        self.0.iter().filter(move |(path, seen)| differs(Path::new(path), seen)).map(|(path, _)| Path::new(path))
    }
}

/// Reads from the disk, and remembers what it saw.
#[derive(Default)]
pub struct Recorder(Mutex<Inputs>);

impl Recorder {
    pub fn inputs(&self) -> Inputs {
        held(&self.0).clone()
    }

    fn note(&self, path: &Path, content: Content) -> io::Result<()> {
        let now = Seen { target: target(path), content };
        let mut inputs = held(&self.0);
        let first = inputs.0.entry(std::path::absolute(path)?.into()).or_insert_with(|| now.clone());
        if first.content == Content::Refused {
            *first = now;
        } else if *first != now && now.content != Content::Refused {
            first.content = Content::Unsteady;
        }
        Ok(())
    }
}

impl Files for Recorder {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let content = Disk.read(path);
        self.note(path, Content::of(&content))?;
        content
    }
}

/// Reads only inside a project's root.
pub struct Confined {
    /// Canonical.
    pub root: PathBuf,
    pub files: Arc<Recorder>,
}

impl Files for Confined {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if resolve(&spelt_as_on_disk(path)).is_ok_and(|resolved| resolved.starts_with(&self.root)) {
            return self.files.read(path);
        }
        self.files.note(path, Content::Refused)?;
        let message = "it lies outside the project's root, and a template reads nothing there (--root sets another)";
        Err(io::Error::new(io::ErrorKind::PermissionDenied, message))
    }
}

/// The nearest folder at or above `folder` that holds `.git`, or else `folder` itself.
pub fn project_root(folder: &Path) -> &Path {
    folder.ancestors().find(|above| above.join(".git").exists()).unwrap_or(folder)
}

/// The absolute path with links and `..` followed, as far as it exists.
pub fn resolve(path: &Path) -> Result<PathBuf, Failure> {
    let mut resolved = PathBuf::new();
    let absolute = std::path::absolute(Path::new(".").join(path)).map_err(|error| cannot("find", path, &error))?;
    for component in absolute.components() {
        if component == Component::ParentDir {
            resolved.pop();
            continue;
        }
        resolved.push(component);
        if matches!(component, Component::Normal(_))
            && let Ok(target) = resolved.canonicalize()
        {
            resolved = target;
        }
    }
    Ok(resolved)
}

/// The way from one resolved folder to a resolved path.
pub fn relative(from: &Path, to: &Path) -> PathBuf {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(to.components().skip(shared)).collect()
}
