//! A TOML reader that keeps places and goes on after a mistake, so that all of a file's errors are told at once.
//!
//! A getter that returns `None` for a value that is present has already reported why.

mod item;
mod syntax;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use super::limits;
use super::suggest::{listed, suggest};
use crate::diagnostic::{Diagnostic, Failure, Place, Severity, Source};
pub use item::Item;

/// Reads a whole file, giving what `body` makes of it and the warnings.
pub fn read<T>(source: &Arc<Source>, body: impl FnOnce(&mut Table) -> T) -> Result<(T, Vec<Diagnostic>), Failure> {
    let problems = Problems::default();
    let value = Item::root(source, &problems).and_then(|root| root.table(body));
    problems.finish(value)
}

/// The errors and warnings so far. Clones share one list.
#[derive(Clone, Default)]
pub struct Problems {
    errors: Rc<RefCell<Vec<Diagnostic>>>,
    warnings: Rc<RefCell<Vec<Diagnostic>>>,
}

impl Problems {
    pub fn report(&self, diagnostic: Diagnostic) {
        if diagnostic.severity == Severity::Error { &self.errors } else { &self.warnings }
            .borrow_mut()
            .push(diagnostic);
    }

    /// Whether there are more errors than will be shown, so that costly hints are wasted.
    pub fn is_full(&self) -> bool {
        self.errors.borrow().len() > limits::ERRORS
    }

    /// The value with its warnings, or else the errors.
    pub fn finish<T>(&self, value: Option<T>) -> Result<(T, Vec<Diagnostic>), Failure> {
        let errors = self.errors.take();
        match value {
            Some(value) if errors.is_empty() => Ok((value, first_in_order(self.warnings.take()))),
            _ => Err(Failure(first_in_order(errors))),
        }
    }
}

fn first_in_order(mut all: Vec<Diagnostic>) -> Vec<Diagnostic> {
    all.sort_by_cached_key(|found| found.place.as_ref().map(|at| (at.source.path.clone(), at.span.start)));
    all.dedup();
    if all.len() > limits::ERRORS {
        all.truncate(limits::ERRORS);
        all.push(Diagnostic::new(Severity::Note, "more like these are not shown"));
    }
    all
}

/// A table whose keys are fixed. Those that nobody asks for are reported as unknown.
pub struct Table {
    pub place: Place,
    entries: Vec<Item>,
    asked: Vec<&'static str>,
    problems: Problems,
}

impl Table {
    pub fn get(&mut self, key: &'static str) -> Option<Item> {
        if !self.asked.contains(&key) {
            self.asked.push(key);
        }
        self.entries.iter().find(|entry| entry.name == key).cloned()
    }

    pub fn require(&mut self, key: &'static str) -> Option<Item> {
        let item = self.get(key);
        // A misspelling is reported as an unknown key, which says more.
        if item.is_none() && self.entries.iter().all(|entry| suggest(&entry.name, [key]).is_none()) {
            let error = Diagnostic::error(format!("the key `{key}` is missing"));
            self.problems.report(error.at(&self.place).hint(format!("add `{key} = …` to this table")));
        }
        item
    }

    pub fn text(&mut self, key: &'static str) -> Option<String> {
        self.get(key)?.text()
    }

    pub fn flag(&mut self, key: &'static str) -> Option<bool> {
        self.get(key)?.flag()
    }

    /// The entries of a table whose keys the user chooses; none if it is absent.
    pub fn entries(&mut self, key: &'static str) -> Vec<Item> {
        self.get(key).map(|item| item.entries()).unwrap_or_default()
    }

    /// For a table whose keys cannot be told, after an error in the one that they depend on.
    pub fn accept_all(&mut self) {
        self.entries.retain(|entry| self.asked.contains(&entry.name.as_str()));
    }

    fn report_unknown_keys(&self) {
        for entry in self.entries.iter().filter(|entry| !self.asked.contains(&entry.name.as_str())) {
            let hint = suggest(&entry.name, &self.asked)
                .unwrap_or_else(|| format!("the keys here are {}", listed(&self.asked)));
            entry.report(Diagnostic::error(format!("unknown key `{}`", entry.name)).at(&entry.key).hint(hint));
        }
    }
}
