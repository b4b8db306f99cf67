//! What the templates of one report share while they run.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, MutexGuard};

use super::markup::Markup;
use super::pages::label_of_claim;
use super::phrases::Phrases;
use super::printed::Marked;
use super::table::PrintedRow;
use super::words::Words;
use super::{Job, Subject};
use crate::claims::Finding;
use crate::diagnostic::Diagnostic;
use crate::study::limits;
use crate::sync::held;

pub struct Context {
    pub job: Job,
    pub words: Words,
    pub phrases: Phrases,
    notes: Mutex<Notes>,
}

#[derive(Default)]
pub struct Notes {
    /// Those given out so far.
    labels: BTreeSet<String>,
    /// What needs saying only once, and has been said.
    said: BTreeSet<String>,
    /// The text of each input, by a name that does not depend on where the report is.
    pub inputs: BTreeMap<String, String>,
    pub warnings: Vec<Diagnostic>,
    pub marked: Vec<Marked>,
    /// The names that boxes have given their claims, by the claims' labels.
    pub titles: BTreeMap<String, Markup>,
    /// The helpers that were called since a value was last printed.
    pub asked: Vec<Asked>,
    /// Each number that a helper gave, with what it is.
    pub numbers: Vec<(f64, String)>,
}

#[derive(Default)]
pub struct Asked {
    pub helper: &'static str,
    /// Whether its result depends on the present values.
    pub is_about_values: bool,
    pub is_undefined: bool,
    pub study: String,
    pub scenario: String,
    /// Those of its table, if it made one.
    pub rows: Vec<PrintedRow>,
}

impl Context {
    pub fn new(job: Job, words: Words) -> Self {
        Self { job, words, phrases: Phrases::default(), notes: Mutex::default() }
    }

    pub fn notes(&self) -> MutexGuard<'_, Notes> {
        held(&self.notes)
    }

    pub fn subject(&self, name: &str) -> Option<&Subject> {
        self.job.subjects.iter().find(|subject| subject.name == name)
    }

    /// The study's own, or one made from its file's name.
    pub fn title(&self, subject: &Subject) -> String {
        let untitled = || self.words.plain("untitled_study").replace("{name}", &subject.name);
        subject.study.title.clone().unwrap_or_else(untitled)
    }

    pub fn warn(&self, warning: Diagnostic) {
        let warnings = &mut self.notes().warnings;
        if !warnings.contains(&warning) && warnings.len() < limits::ERRORS {
            warnings.push(warning);
        }
    }

    pub fn note_input(&self, name: &str, text: &str) {
        self.notes().inputs.insert(name.into(), text.into());
    }

    /// A label goes to the first thing that asks for it, since Typst cannot refer to one that two things bear.
    pub fn take_label(&self, label: String) -> Option<String> {
        self.notes().labels.insert(label.clone()).then_some(label)
    }

    pub fn is_first(&self, saying: String) -> bool {
        self.notes().said.insert(saying)
    }

    /// The claims of a study that no box or table has shown so far.
    pub fn unshown<'a>(&self, subject: &'a Subject) -> Vec<&'a Finding> {
        let notes = self.notes();
        subject.statements().filter(|finding| !notes.labels.contains(&claim_label(subject, &finding.id))).collect()
    }

    /// The path of a figure's drawing, and of its caption. Positions, unlike names, are always fit for a path.
    pub fn figure_paths(&self, subject: &Subject, figure: usize) -> [String; 2] {
        let study = self.job.subjects.iter().position(|other| other.name == subject.name).unwrap_or_default();
        let id = subject.figures.get_index(figure).map_or("", |(id, _)| id);
        let stem = format!("figures/{study}-{figure}-{}", slug(id));
        [".typ", "-caption.typ"].map(|ending| self.job.project.built_in(&format!("{stem}{ending}")))
    }
}

/// A name that is safe in a path on any system.
pub fn slug(name: &str) -> String {
    name.chars().take(60).map(|letter| if letter.is_alphanumeric() || letter == '_' { letter } else { '-' }).collect()
}

pub fn claim_label(subject: &Subject, id: &str) -> String {
    label_of_claim(&subject.name, id)
}
