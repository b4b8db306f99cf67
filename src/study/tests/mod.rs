mod files;
mod fuzz;
mod limits;
mod loading;
mod mistakes;
mod schema;

use std::io;
use std::path::Path;

use super::*;
use crate::diagnostic::{Diagnostic, Failure};

/// Files by name.
struct Memory<'a>(&'a [(&'a str, &'a str)]);

impl Files for Memory<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let file = self.0.iter().find(|(name, _)| Path::new(name) == path);
        file.map(|(_, text)| text.as_bytes().to_vec()).ok_or(io::ErrorKind::NotFound.into())
    }
}

/// Loads the first of the files.
fn load_first(files: &[(&str, &str)]) -> Result<Study, Failure> {
    load(&Memory(files), Path::new(files[0].0))
}

/// The text that a diagnostic points at.
fn marked(diagnostic: &Diagnostic) -> &str {
    let place = diagnostic.place.as_ref().expect("a place");
    &place.source.text[place.span.clone()]
}

/// Every study of the reports and pitfalls in this repository.
fn shipped() -> Vec<Study> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let reports = discover(&root.join("reports")).unwrap().into_iter().flat_map(|report| report.studies);
    let pitfalls = walkdir::WalkDir::new(root.join("tests/pitfalls")).sort_by_file_name().into_iter();
    let paths = reports.map(|file| file.path).chain(pitfalls.map(|entry| entry.unwrap().into_path()));
    let studies = paths.filter(|path| path.extension().is_some_and(|extension| extension == "toml"));
    studies.map(|path| load(&Disk, &path).unwrap_or_else(|failure| panic!("{failure}"))).collect()
}
