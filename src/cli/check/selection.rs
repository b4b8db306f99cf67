//! The studies and the claims that a command line asks about.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::destination;
use crate::cli::explore::Overrides;
use crate::cli::output;
use crate::derive::as_asked;
use crate::diagnostic::{Failure, all};
use crate::study::{self, Disk, Study, StudyFile};

pub struct Selection {
    pub files: Vec<StudyFile>,
    /// One for each file, with the values of `--set`.
    pub studies: Vec<Study>,
    /// Of the claims that are asked about.
    pub count: usize,
}

impl Selection {
    /// With no ids in `only`, all claims are asked about. None of the `outputs` may be an input.
    pub fn load(path: &Path, overrides: &Overrides, only: &[String], outputs: &[&PathBuf]) -> Result<Self, Failure> {
        let reports = study::discover(path)?;
        let files: Vec<StudyFile> = reports.iter().flat_map(|found| found.studies.clone()).collect();
        let mut studies = all(files.iter().map(|file| study::load(&Disk, &file.path)))?;
        destination::check_apart(outputs.iter().copied(), &reports, &studies)?;
        studies.iter().for_each(|study| output::report(&study.warnings));
        overrides.apply(&mut studies)?;
        let studies = all(studies.into_iter().map(as_asked))?;
        let is_asked = |id: &String| only.is_empty() || only.contains(id);
        for (file, study) in files.iter().zip(&studies) {
            let chosen = study.claims.iter().filter(|(id, _)| is_asked(id));
            let used: Vec<&String> = chosen.filter_map(|(_, claim)| claim.scenario.as_ref()).collect();
            overrides.warn_if_overridden(study, &file.id, |scenario| used.contains(&scenario));
        }
        let ids: IndexMap<String, ()> = studies.iter().flat_map(Study::remarks).map(|(id, _)| (id, ())).collect();
        all(only.iter().map(|id| Ok(study::index_of("claim", id, &ids)?)))?;
        let count = studies.iter().flat_map(Study::remarks).filter(|(id, _)| is_asked(id)).count();
        Ok(Self { files, studies, count })
    }
}
