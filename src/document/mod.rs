//! From results and templates to Typst source, and from that to PDF.

mod archival;
mod bibliography;
mod context;
mod date;
mod helpers;
mod latex;
mod markup;
mod notation;
mod oracle;
mod pages;
mod phrases;
mod printed;
mod project;
mod refuted;
mod render;
mod summary;
mod table;
mod tree;
mod typeset;
mod words;

use std::sync::Arc;

use indexmap::IndexMap;

use crate::claims::Finding;
use crate::derive::Outline;
use crate::diagnostic::Diagnostic;
use crate::results::StudyResults;
use crate::results::plots::Plot;
use crate::study::{ClaimRole, Fault, FigureSpec, Report, Study, Verdict};
pub use archival::Archival;
pub use oracle::{Oracle, Request};
pub use pages::Pages;
pub use printed::{Marked, Shown, Topic, TypedNumber};
pub use project::Project;
pub use render::render;
pub use tree::Tree;
pub use typeset::{
    Limits, Standalone, Typeset, WORKER_COMMAND, finish_figures, forget_layouts, package_folders, serve, typeset,
    typeset_figure, typeset_twin,
};

/// A study, with all that has been computed about it.
pub struct Subject {
    /// Its file's stem.
    pub name: String,
    pub study: Arc<Study>,
    pub results: StudyResults,
    pub findings: Vec<Finding>,
    /// Those that it declares, and the automatic ones if it has an automatic chapter.
    pub figures: IndexMap<String, (FigureSpec, Plot)>,
    /// Of what was derived from its equations, if anything was.
    pub outline: Option<Outline>,
}

impl Subject {
    /// For an automatic figure of which the author's own figures draw every panel, the first of those.
    fn drawn_already_in(&self, id: &str) -> Option<&str> {
        let is_declared = |id: &str| self.study.figures.contains_key(id);
        let (_, automatic) = self.figures.get(id).filter(|_| !is_declared(id))?;
        let twins = automatic.panels.iter().map(|chart| {
            let mut declared = self.figures.iter().filter(|(id, _)| is_declared(id));
            let (id, _) = declared.find(|(_, (_, plot))| plot.panels.iter().any(|own| own.draws_like(chart)))?;
            Some(id.as_str())
        });
        twins.collect::<Option<Vec<_>>>()?.first().copied()
    }

    /// Those that state something. What a scenario or a figure assumes is told only where it fails.
    fn statements(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| !self.study.role(&finding.id).is_assumption())
    }

    fn is_unexpected(&self, finding: &Finding) -> bool {
        self.study.remarks_on(&finding.id).is_some_and(|remarks| !remarks.expect.accepts(finding.standing()))
    }

    /// The assumptions of a scenario or a figure that fail.
    fn failing(&self, role: ClaimRole) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(move |it| *self.study.role(&it.id) == role && self.is_unexpected(it))
    }

    /// The author's diagnosis, unless the claim holds after all.
    fn fault(&self, finding: &Finding) -> Option<Fault> {
        self.study
            .remarks_on(&finding.id)?
            .fault
            .filter(|_| matches!(finding.verdict, Verdict::Refuted | Verdict::Vacuous))
    }
}

/// Everything that a report is made from.
pub struct Job {
    pub report: Report,
    pub subjects: Vec<Subject>,
    pub project: Project,
    pub oracle: Arc<dyn Oracle>,
    pub seed: u64,
    /// None when each claim gets as many as its cost allows.
    pub samples: Option<usize>,
    /// `SOURCE_DATE_EPOCH`, for a report that gives no date.
    pub timestamp: Option<i64>,
    /// Whether to make LaTeX files.
    pub latex: bool,
    pub archival: Option<Archival>,
    /// Whether to look for typed numbers.
    pub lint: bool,
}

impl Job {
    /// As the chapters come to them.
    fn subjects_in_order(&self) -> Vec<&Subject> {
        let mut subjects: Vec<&Subject> = self.subjects.iter().collect();
        let named = || self.report.chapters.iter().flat_map(|chapter| &chapter.studies);
        subjects.sort_by_key(|subject| named().position(|name| *name == subject.name));
        subjects
    }
}

pub struct Rendered {
    /// For [`typeset`].
    pub tree: Tree,
    pub figures: Vec<FigureTree>,
    pub latex: Option<Twin>,
    pub warnings: Vec<Diagnostic>,
    /// In the order of their numbers.
    pub marked: Vec<Marked>,
    pub typed: Vec<TypedNumber>,
}

/// A figure by itself, for [`typeset_figure`].
pub struct FigureTree {
    pub study: String,
    pub id: String,
    /// Of its file beside the LaTeX.
    pub stem: String,
    pub tree: Tree,
}

/// The document again, for [`typeset_twin`] to turn into LaTeX.
pub struct Twin {
    tree: Tree,
    library: bibliography::Library,
    /// The word between two authors.
    and: String,
    /// The path that the list of cited works must have.
    listing: String,
}
