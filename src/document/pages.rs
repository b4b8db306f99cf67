//! On which page each piece of the source is printed.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// A page is known here by its position, and to the reader by its printed number.
#[derive(Default, Serialize, Deserialize)]
pub struct Pages {
    pub(super) numbers: Vec<String>,
    /// For each file, its runs of text on one page: the byte at which the last piece starts, and the page.
    pub(super) runs: BTreeMap<String, Vec<(usize, usize)>>,
    pub(super) labels: BTreeMap<String, usize>,
    pub(super) marks: BTreeMap<i64, usize>,
}

impl Pages {
    /// Of the first text that is printed from this byte on.
    pub fn of_byte(&self, path: &str, byte: usize) -> Option<&str> {
        let runs = self.runs.get(path)?;
        self.number(runs.get(runs.partition_point(|(last, _)| *last < byte))?.1)
    }

    pub fn of_claim(&self, study: &str, id: &str) -> Option<&str> {
        self.number(*self.labels.get(&label_of_claim(study, id))?)
    }

    pub fn of_mark(&self, number: usize) -> Option<&str> {
        self.number(*self.marks.get(&i64::try_from(number).ok()?)?)
    }

    fn number(&self, page: usize) -> Option<&str> {
        self.numbers.get(page).map(String::as_str)
    }
}

/// `study` is its file's stem.
pub fn label_of_claim(study: &str, id: &str) -> String {
    format!("claim:{study}:{id}")
}
