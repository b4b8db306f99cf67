//! The numerical tasks of a report's studies.

use std::sync::Arc;

use indexmap::IndexMap;
use rayon::prelude::*;

use super::keys::Keys;
use super::tasks::{Kind, Parts, Task, Tasks};
use crate::claims::explain::contradictions;
use crate::claims::{self, Finding};
use crate::derive::{Derivation, derive};
use crate::diagnostic::{Diagnostic, Failure, all, both};
use crate::document::{Oracle, Request, Subject};
use crate::evaluate::{CompiledStudy, NextGeneration};
use crate::repair;
use crate::results;
use crate::results::plots::{self, Plot};
use crate::study::{FigureSpec, Found, Report, Study, StudyFile};

pub struct Numerics {
    studies: Vec<Prepared>,
    tasks: Arc<Tasks>,
    sampling: claims::Options,
}

struct Prepared {
    file: StudyFile,
    study: Arc<Study>,
    compiled: CompiledStudy,
    /// The key of a task that may use any of the study's names.
    names: Parts,
    derivation: Option<Derivation>,
    has_automatic_chapter: bool,
}

impl Numerics {
    pub fn new(
        found: &Found,
        report: &Report,
        studies: Vec<Study>,
        tasks: Arc<Tasks>,
        sampling: claims::Options,
    ) -> Result<Self, Failure> {
        let prepare = |(file, mut study): (&StudyFile, Study)| {
            let has_automatic_chapter = report.is_automatic(&file.stem);
            let mut derivation = None;
            if study.is_derived(has_automatic_chapter) {
                let parts = Keys::new(&study).derivation().with("the seed", &sampling.seed);
                let task = Task { kind: Kind::Derivation, name: file.id.clone(), parts };
                let derived = tasks.run(&task, || derive(&CompiledStudy::new(&study)?, sampling.seed));
                match derived.and_then(|derived| Ok((derived.added_to(&study)?, derived))) {
                    Ok((whole, derived)) => (study, derivation) = (whole, Some(derived)),
                    // Nobody asked for it, so the chapter can do without.
                    Err(failure) if study.derive.is_none() => {
                        let warning = Diagnostic::warning(format!("no theorems could be derived for {}", file.id));
                        study
                            .warnings
                            .push(failure.0.iter().fold(warning, |warning, error| warning.hint(&error.message)));
                    }
                    Err(failure) => return Err(failure),
                }
            }
            let (compiled, names) = (CompiledStudy::new(&study)?, Keys::new(&study).names());
            Ok(Prepared {
                file: file.clone(),
                study: Arc::new(study),
                compiled,
                names,
                derivation,
                has_automatic_chapter,
            })
        };
        Ok(Self {
            studies: all(found.studies.par_iter().zip(studies).map(prepare).collect::<Vec<_>>())?,
            tasks,
            sampling,
        })
    }

    pub fn subjects(&self) -> Result<Vec<Subject>, Failure> {
        all(self.studies.par_iter().with_max_len(1).map(|prepared| self.subject(prepared)).collect::<Vec<_>>())
    }

    /// For each study, at its own values.
    pub fn next_generations(&self) -> Result<Vec<Vec<NextGeneration>>, Failure> {
        all(self.studies.iter().map(|Prepared { file, study, compiled, names, .. }| {
            let task =
                Task { kind: Kind::Question, name: format!("{}/next generation", file.id), parts: names.clone() };
            let work = || self.tasks.run(&task, || Ok(compiled.next_generations(&study.values(None))));
            study.reproduction.as_ref().map_or(Ok(Vec::new()), |_| work())
        }))
    }

    fn subject(&self, prepared: &Prepared) -> Result<Subject, Failure> {
        let Prepared { file, study, compiled, .. } = prepared;
        let keys = Keys::new(study);
        let analysis = Task { kind: Kind::Analysis, name: file.id.clone(), parts: keys.everything() };
        let (findings, (results, figures)) = rayon::join(
            || self.findings(prepared, &keys).and_then(|findings| self.with_repairs(prepared, &keys, findings)),
            || rayon::join(|| self.tasks.run(&analysis, || results::analyse(compiled)), || self.figures(prepared)),
        );
        let ((results, figures), findings) = both(both(results, figures), findings)?;
        contradictions(study, &findings)?;
        let outline = prepared.derivation.as_ref().map(|it| it.outline.clone());
        Ok(Subject { name: file.stem.clone(), study: study.clone(), results, findings, figures, outline })
    }

    fn findings(&self, Prepared { file, compiled, .. }: &Prepared, keys: &Keys) -> Result<Vec<Finding>, Failure> {
        let ids = claims::ids(compiled);
        let task = |id: &String| {
            let parts = keys.claim(id).with("the seed or the number of samples", &self.sampling);
            Task { kind: Kind::Claim, name: format!("{}/{id}", file.id), parts }
        };
        let tasks: Vec<Task> = ids.iter().map(task).collect();
        self.tasks.run_together(format!("claims of {}", file.id), &tasks, |missing| {
            claims::check(
                compiled,
                &missing.iter().map(|&index| ids[index].clone()).collect::<Vec<_>>(),
                &self.sampling,
            )
        })
    }

    /// A repair may draw on any name and hypothesis of the study.
    fn with_repairs(
        &self,
        Prepared { file, study, compiled, .. }: &Prepared,
        keys: &Keys,
        mut findings: Vec<Finding>,
    ) -> Result<Vec<Finding>, Failure> {
        let refuted: Vec<&mut Finding> =
            findings.iter_mut().filter(|finding| repair::needs_repair(study, finding)).collect();
        let parts = keys.everything().with("the seed or the number of samples", &self.sampling);
        let task = |finding: &&mut Finding| Task {
            kind: Kind::Repair,
            name: format!("{}/{}", file.id, finding.id),
            parts: parts.clone().with("its id", &finding.id),
        };
        let tasks: Vec<Task> = refuted.iter().map(task).collect();
        let suggestions = self.tasks.run_together(format!("repairs of {}", file.id), &tasks, |missing| {
            repair::suggestions(
                compiled,
                &missing.iter().map(|&index| &*refuted[index]).collect::<Vec<_>>(),
                self.sampling.seed,
            )
        })?;
        repair::attach(refuted, suggestions);
        Ok(findings)
    }

    fn figures(&self, prepared: &Prepared) -> Result<IndexMap<String, (FigureSpec, Plot)>, Failure> {
        let Prepared { file, study, compiled, names, .. } = prepared;
        let mut specs = match &prepared.derivation {
            _ if !prepared.has_automatic_chapter => IndexMap::new(),
            Some(derivation) => derivation.automatic_figures(study),
            None => study.automatic_figures(),
        };
        specs.extend(study.figures.clone());
        let figure = |(id, spec): (String, FigureSpec)| {
            let parts = names.clone().with("its table", &spec.fingerprint());
            let task = Task { kind: Kind::Figure, name: format!("{}/{id}", file.id), parts };
            let plot = self.tasks.run(&task, || plots::compute(compiled, study, &spec))?;
            Ok((id, (spec, plot)))
        };
        let specs: Vec<_> = specs.into_iter().collect();
        Ok(all(specs.into_par_iter().with_max_len(1).map(figure).collect::<Vec<_>>())?.into_iter().collect())
    }
}

impl Oracle for Numerics {
    fn fetch(&self, study: &str, Request { title, key, work }: Request) -> Result<ciborium::Value, Failure> {
        let prepared = self.studies.iter().find(|prepared| prepared.file.stem == study);
        let Prepared { file, compiled, names, .. } =
            prepared.ok_or_else(|| Diagnostic::error(format!("this report has no study `{study}`")))?;
        let name = format!("{}/{title}", file.id);
        let task = Task { kind: Kind::Question, name, parts: names.clone().with("the question", &key) };
        self.tasks.run(&task, || work(compiled))
    }
}
