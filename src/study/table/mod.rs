//! A TOML reader that keeps places and goes on after a mistake, so that all of a file's errors are told at once.
//!
//! A getter that returns `None` for a value that is present has already reported why.

mod item;
mod syntax;

use std::sync::Arc;

use super::problems::Problems;
use super::suggest::{listed, suggest};
use crate::diagnostic::{Diagnostic, Failure, Place, Source};
pub use item::Item;

/// Reads a whole file, giving what `body` makes of it and the warnings.
pub fn read<T>(source: &Arc<Source>, body: impl FnOnce(&mut Table) -> T) -> Result<(T, Vec<Diagnostic>), Failure> {
    let problems = Problems::default();
    let value = Item::root(source, &problems).and_then(|root| root.table(body));
    problems.finish(value)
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

    pub fn report(&self, diagnostic: Diagnostic) {
        self.problems.report(diagnostic);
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
