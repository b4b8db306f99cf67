//! Finds the reports, and their study files, that a path stands for.

use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;
use walkdir::{DirEntry, WalkDir};

use crate::diagnostic::{Diagnostic, Failure};

const MANIFEST: &str = "report.toml";

/// A report, or a lone study file that stands for one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Found {
    /// The folder's name, or a lone file's stem.
    pub name: String,
    pub folder: PathBuf,
    /// The `report.toml`, which a lone file lacks.
    pub manifest: Option<PathBuf>,
    pub studies: Vec<StudyFile>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StudyFile {
    /// `REPORT/stem`, or a lone file's stem.
    pub id: String,
    pub stem: String,
    pub path: PathBuf,
}

/// The reports at or under a path, in the order of their paths.
pub fn discover(path: &Path) -> Result<Vec<Found>, Failure> {
    let metadata = path.metadata().map_err(|error| unreadable(path, &error))?;
    if metadata.is_dir() {
        return tree(path);
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if path.ends_with(MANIFEST) {
        return Ok(vec![report(folder)?]);
    }
    let name = stem(path);
    let studies = vec![StudyFile { id: name.clone(), stem: name.clone(), path: path.into() }];
    Ok(vec![Found { name, folder: folder.into(), manifest: None, studies }])
}

fn tree(root: &Path) -> Result<Vec<Found>, Failure> {
    let mut reports: Vec<Found> = Vec::new();
    let is_skipped = |folder: &Path| is_hidden(folder) || folder.join("CACHEDIR.TAG").exists();
    let wanted = |entry: &DirEntry| entry.depth() == 0 || (entry.path().is_dir() && !is_skipped(entry.path()));
    for entry in WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(wanted) {
        let entry = entry.map_err(|error| unreadable(root, &error))?;
        if !entry.path().join(MANIFEST).is_file() {
            continue;
        }
        let found = report(entry.path())?;
        // Some file systems do not tell upper case from lower.
        if let Some(twin) = reports.iter().find(|other| other.name.to_lowercase() == found.name.to_lowercase()) {
            let (first, second) = (twin.folder.display(), found.folder.display());
            let error = Diagnostic::error(format!("two reports have the same name: {first} and {second}"));
            return Err(error.hint("rename one folder, since a report's output is named after it").into());
        }
        reports.push(found);
    }
    if reports.is_empty() {
        let error = Diagnostic::error(format!("there is no report in {}", root.display()));
        return Err(error.hint("a report is a folder with a report.toml; a lone study file can be named too").into());
    }
    Ok(reports)
}

fn report(folder: &Path) -> Result<Found, Failure> {
    // `.` and `..` have no name of their own.
    let named = if folder.file_name().is_some() { Ok(folder.to_path_buf()) } else { folder.canonicalize() };
    let named = named.map_err(|error| unreadable(folder, &error))?;
    let name: String = named.file_name().map_or("report".into(), |name| name.to_string_lossy().nfc().collect());
    let mut studies = Vec::new();
    for entry in WalkDir::new(folder).min_depth(1).max_depth(1).sort_by_file_name() {
        let path = entry.map_err(|error| unreadable(folder, &error))?.into_path();
        let is_toml = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
        if is_toml && !is_hidden(&path) && !path.ends_with(MANIFEST) && !path.is_dir() {
            let stem = stem(&path);
            studies.push(StudyFile { id: format!("{name}/{stem}"), stem, path });
        }
    }
    Ok(Found { name, folder: folder.into(), manifest: Some(folder.join(MANIFEST)), studies })
}

/// Never `.` or `..`, since output is written under this name.
fn stem(path: &Path) -> String {
    let stem: String = path.file_stem().unwrap_or_default().to_string_lossy().nfc().collect();
    if stem.trim_matches('.').is_empty() { "study".into() } else { stem }
}

/// Editors keep locks and backups under such names.
fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(['.', '~']))
}

fn unreadable(path: &Path, error: &dyn std::error::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot read {}: {error}", path.display()))
}
