//! Where a report's files are, on the disk and as Typst sees them.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::study::{Files, Reference};

/// To Typst, `/` is the project's root. Paths in its sense are strings here, and those of the disk are `Path`s.
#[derive(Clone)]
pub struct Project {
    /// Refuses what lies outside the root.
    pub files: Arc<dyn Files + Send>,
    /// For Typst's local package folders.
    pub packages: Arc<dyn Files + Send>,
    pub root: PathBuf,
    /// The report's folder, as messages should name it.
    pub folder: PathBuf,
    /// The same folder, relative to the root.
    pub within: PathBuf,
}

impl Project {
    /// Typst's path for one that is relative to the report's folder; none if it leaves the root.
    pub(super) fn path(&self, relative: impl AsRef<Path>) -> Option<String> {
        rooted(&self.within.join(relative))
    }

    pub(super) fn locate(&self, file: &Reference) -> Result<String, Diagnostic> {
        self.path(&file.path).ok_or_else(|| {
            Diagnostic::error(format!("{} lies outside the project's root", file.path.display()))
                .at(&file.place)
                .hint("name a file inside it by a relative path, or set another root with --root")
        })
    }

    /// Built-in files appear in the report's own `templates` folder, where a file of the same name replaces one.
    pub(super) fn built_in(&self, name: &str) -> String {
        format!("{}/templates/{name}", self.path("").unwrap_or_default())
    }

    pub(super) fn on_disk(&self, path: &str) -> PathBuf {
        let folder = self.path("").unwrap_or_default();
        match path.strip_prefix(&folder).and_then(|rest| rest.strip_prefix('/')) {
            Some(rest) => self.folder.join(rest),
            None => self.root.join(path.trim_start_matches('/')),
        }
    }
}

/// Typst's path for one that is relative to the root; none if it leaves the root.
pub(super) fn rooted(relative: &Path) -> Option<String> {
    let mut names: Vec<String> = Vec::new();
    for component in relative.components() {
        match component {
            Component::Normal(name) => names.push(name.to_string_lossy().replace('\\', "_")),
            Component::ParentDir => drop(names.pop()?),
            Component::CurDir => {}
            Component::RootDir | Component::Prefix(_) => return None,
        }
    }
    Some(names.iter().map(|name| format!("/{name}")).collect())
}
