//! A report's files: given safe names, replaced whole, and removed only if they are still as we wrote them.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::digest::Digest;
use super::store::{Staged, Store};
use crate::diagnostic::{Diagnostic, Failure, cannot};

/// Most file systems allow 255 bytes, and an extension has to fit too.
const LONGEST_NAME: usize = 200;

/// Files by path within a report's output folder, each with its content's digest.
/// A path has two entries while one content is replacing another.
pub type Written = BTreeSet<(String, Digest)>;

/// Turns any text into a name for one visible file, valid on any common system.
pub fn file_name(text: &str) -> String {
    let mut name = String::new();
    for letter in text.chars() {
        let unsafe_here = letter.is_control() || r#"/\:*?"<>|"#.contains(letter) || (name.is_empty() && letter == '.');
        name.push(if unsafe_here { '_' } else { letter });
    }
    if name.len() > LONGEST_NAME {
        let tail = name.split_off(name.ceil_char_boundary(name.len() - 16));
        name.truncate(name.floor_char_boundary(LONGEST_NAME - 64));
        name = format!("{name}-{}-{tail}", Digest::of(text));
    }
    if name.is_empty() { "_".to_owned() } else { name }
}

#[derive(Default)]
pub struct Outputs {
    /// By path in lower case, since some file systems tell no more apart.
    files: BTreeMap<String, (String, Vec<u8>)>,
}

/// Outputs that are all on the disk, none of them yet in its place.
pub struct Ready {
    pub written: Written,
    changed: Vec<(PathBuf, Staged)>,
    /// The files in their way that we did not write, or that have been edited since.
    pub foreign: Vec<PathBuf>,
}

impl Outputs {
    /// `path` is a list of folders and then a file, each of any text.
    pub fn add(&mut self, path: &[&str], content: impl Into<Vec<u8>>) -> Result<(), Failure> {
        let path = path.iter().map(|part| file_name(part)).collect::<Vec<_>>().join("/");
        match self.files.insert(path.to_lowercase(), (path.clone(), content.into())) {
            None => Ok(()),
            Some(_) => Err(Diagnostic::error(format!("two outputs would both be named {path}"))
                .hint("rename one of the figures, studies or chapters that the name is made from")
                .into()),
        }
    }

    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.files.values().map(|(path, _)| path.as_str())
    }

    /// Does all that needs room on the disk, so that running out of it changes nothing.
    pub fn stage(&self, store: &Store, folder: &Path, before: &Written) -> Result<Ready, Failure> {
        let stage = |(name, content): &(String, Vec<u8>)| {
            let (path, digest) = (folder.join(name), Digest::of_bytes(content));
            check_way(folder, name)?;
            let present = Digest::of_file(&path);
            let is_ours = present.is_some_and(|present| present == digest || before.contains(&(name.clone(), present)));
            let foreign = (!is_ours && path.symlink_metadata().is_ok()).then(|| path.clone());
            let staged = (present != Some(digest)).then(|| store.stage_output(content)).transpose();
            let staged = staged.map_err(|error| cannot("write", &path, &error))?;
            Ok(((name.clone(), digest), staged.map(|staged| (path, staged)), foreign))
        };
        let files: Vec<Result<_, Failure>> = self.files.par_iter().map(|(_, file)| stage(file)).collect();
        let (written, changed, foreign): (Written, Vec<_>, Vec<_>) = files.into_iter().collect::<Result<_, _>>()?;
        let (changed, foreign) = (changed.into_iter().flatten().collect(), foreign.into_iter().flatten().collect());
        Ok(Ready { written, changed, foreign })
    }
}

impl Ready {
    pub fn place(self) -> Result<(), Failure> {
        for folder in self.changed.iter().filter_map(|(path, _)| path.parent()).collect::<BTreeSet<_>>() {
            fs::create_dir_all(folder).map_err(|error| cannot("create", folder, &error))?;
        }
        for (path, staged) in self.changed {
            staged.place(&path).map_err(|error| {
                let mut failure = cannot("replace", &path, &error);
                failure.0[0].hints.push("if a viewer holds it open, close it and build again".to_owned());
                failure
            })?;
        }
        Ok(())
    }
}

/// Fails unless `name` leads to a file inside `folder` without passing through a link.
fn check_way(folder: &Path, name: &str) -> Result<(), Failure> {
    let mut path = folder.to_owned();
    for part in name.split('/') {
        if path.is_symlink() || file_name(part) != part {
            return Err(Diagnostic::error(format!("{} may lead outside the output folder", path.join(part).display()))
                .hint("links inside the output folder are not followed: remove the link, or choose another --out")
                .into());
        }
        path.push(part);
    }
    Ok(())
}

/// The first file that is missing or no longer as we wrote it.
pub fn first_altered<'a>(folder: &Path, written: &'a Written) -> Option<&'a str> {
    let altered = written.par_iter().find_first(|(name, digest)| Digest::of_file(&folder.join(name)) != Some(*digest));
    altered.map(|(name, _)| name.as_str())
}

/// Removes the files of `before` that `now` has no use for, and the folders that this empties. Returns how many files.
pub fn remove_stale(folder: &Path, before: &Written, now: &Written) -> Result<usize, Failure> {
    let wanted: BTreeSet<&String> = now.iter().map(|(name, _)| name).collect();
    let mut removed = 0;
    for (name, digest) in before.iter().filter(|(name, _)| !wanted.contains(name)) {
        let path = folder.join(name);
        if check_way(folder, name).is_err() || Digest::of_file(&path) != Some(*digest) {
            continue;
        }
        fs::remove_file(&path).map_err(|error| cannot("remove", &path, &error))?;
        removed += 1;
        // This stops at the first folder that holds anything else.
        let _ = path.ancestors().skip(1).take_while(|above| above.starts_with(folder)).try_for_each(fs::remove_dir);
    }
    Ok(removed)
}
