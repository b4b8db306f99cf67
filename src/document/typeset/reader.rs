//! The files that Typst asks for beyond those of the tree.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use super::order::{Blob, FileName, Unreadable};
use super::packages;
use crate::diagnostic::Source;
use crate::document::bibliography::{self, Remarks};
use crate::document::project::Project;
use crate::study::decode;
use crate::sync::held;

/// Files that Typst parses as UTF-8, and that a user may have saved otherwise.
const TEXT_FILES: [&str; 5] = ["typ", "bib", "yml", "yaml", "csv"];

pub struct Reader<'a> {
    pub project: &'a Project,
    /// As Typst got them.
    pub read: Mutex<BTreeMap<FileName, Vec<u8>>>,
    /// On the entries of bibliographies that a template loads by itself.
    pub remarks: Mutex<Remarks>,
}

impl<'a> Reader<'a> {
    pub fn new(project: &'a Project) -> Self {
        Self { project, read: Mutex::default(), remarks: Mutex::default() }
    }

    pub fn fetch(&self, name: &FileName) -> Result<Blob, Unreadable> {
        let (files, location): (_, PathBuf) = match &name.package {
            None => (&self.project.files, self.project.on_disk(&name.path)),
            Some(package) => {
                let folder = packages::folder(package, &*self.project.packages).map_err(Unreadable::Package)?;
                (&self.project.packages, folder.join(name.path.trim_start_matches('/')))
            }
        };
        let refuse = |reason: String| Unreadable::Other(format!("{}: {reason}", location.display()));
        let mut bytes = files.read(&location).map_err(|error| match error.kind() {
            std::io::ErrorKind::NotFound => Unreadable::NotFound(location.display().to_string()),
            _ => refuse(error.to_string()),
        })?;
        if TEXT_FILES.iter().any(|known| location.extension().is_some_and(|it| it.eq_ignore_ascii_case(known))) {
            let source = Arc::new(Source { path: location.clone(), text: decode(&bytes).map_err(refuse)? });
            bytes = self.for_typst(&source).into_bytes();
        }
        held(&self.read).insert(name.clone(), bytes.clone());
        Ok(Blob(bytes))
    }

    fn for_typst(&self, source: &Arc<Source>) -> String {
        if !bibliography::is_bibtex(source) {
            return source.text.clone();
        }
        let rewritten = bibliography::rewrite(std::slice::from_ref(source), std::iter::empty());
        held(&self.remarks).extend(rewritten.remarks);
        rewritten.files.into_iter().flatten().collect()
    }
}
