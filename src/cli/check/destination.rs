//! The files that `--junit` and `--markdown` write, which must cost the user none.

use std::path::{Path, PathBuf};

use crate::build::{resolve, set_aside};
use crate::cli::output;
use crate::diagnostic::{Diagnostic, Failure, cannot};
use crate::study::{Disk, Files, Found, Report, Study, is_stream};

/// Refuses a destination that a study or report is made from, or that is named twice.
pub fn check_apart<'a>(
    destinations: impl Iterator<Item = &'a PathBuf>,
    reports: &[Found],
    studies: &[Study],
) -> Result<(), Failure> {
    let mut seen = Vec::new();
    for path in destinations.filter(|path| !is_stream(path)) {
        let resolved = resolve(path)?;
        let is_input = inputs(reports, studies).iter().any(|input| resolve(input).is_ok_and(|it| it == resolved));
        if is_input || (seen.contains(&resolved) && !path.starts_with("/dev")) {
            let role = if is_input { "an input" } else { "the other output too" };
            let error = Diagnostic::error(format!("{} is {role}, and would be overwritten", path.display()));
            return Err(error.hint("nothing was written; name another file").into());
        }
        seen.push(resolved);
    }
    Ok(())
}

fn inputs(reports: &[Found], studies: &[Study]) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = studies.iter().flat_map(|study| &study.sources).map(|it| it.path.clone()).collect();
    for found in reports {
        paths.extend(found.manifest.clone());
        // `check` needs no sound report.toml.
        let report = Report::load(&Disk, found).unwrap_or_default();
        paths.extend(report.references().map(|file| found.folder.join(&file.path)));
    }
    paths
}

/// A file that is there already is set aside, unless it is empty or has the `opening` of an earlier run's.
pub fn write(path: &Path, text: &str, opening: &str) -> Result<(), Failure> {
    let resolved = resolve(path)?;
    let is_ours = |bytes: Vec<u8>| bytes.is_empty() || bytes.starts_with(opening.as_bytes());
    if !is_stream(path) && resolved.is_file() && !Disk.read(path).is_ok_and(is_ours) {
        output::report(&[set_aside(if path.is_symlink() { &resolved } else { path })?]);
    }
    std::fs::write(path, text).map_err(|error| cannot("write", path, &error))
}
