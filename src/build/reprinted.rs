//! The values that two builds printed differently.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::document::Shown;

#[derive(Clone, Serialize, Deserialize)]
pub struct Printed {
    pub shown: Shown,
    pub file: String,
    pub line: usize,
    pub page: Option<String>,
}

pub struct Reprinted<'a> {
    pub now: &'a Printed,
    pub before: String,
    pub after: String,
}

/// An expression that only one of the builds has is no change.
pub fn reprinted<'a>(earlier: &[Printed], later: &'a [Printed]) -> Vec<Reprinted<'a>> {
    let (earlier, mut changes) = (by_expression(earlier), Vec::new());
    for (key, now) in by_expression(later) {
        let Some(before) = earlier.get(&key) else { continue };
        if before.len() == now.len() {
            changes.extend(before.iter().zip(now).map(|(old, new)| differing_cells(new, &old.shown.text)));
        } else {
            changes.push(Reprinted { now: now[0], before: lacking(before, &now), after: lacking(&now, before) });
        }
    }
    changes.retain(|change| change.before != change.after);
    changes
}

/// A value is known by its file and expression, and not by its line, which any edit moves.
fn by_expression(all: &[Printed]) -> IndexMap<(&str, &str, &str, Option<&str>), Vec<&Printed>> {
    let mut groups: IndexMap<_, Vec<_>> = IndexMap::new();
    for printed @ Printed { shown, file, .. } in all {
        groups.entry((&**file, &*shown.subject, &*shown.study, shown.scenario.as_deref())).or_default().push(printed);
    }
    groups
}

/// Of a table's row, the cells that are alike are left out.
fn differing_cells<'a>(now: &'a Printed, before: &str) -> Reprinted<'a> {
    let [old, new] = [before, &now.shown.text].map(|text| text.split(" | ").collect::<Vec<_>>());
    let (old, new) =
        if old.len() == new.len() { old.into_iter().zip(new).filter(|(a, b)| a != b).unzip() } else { (old, new) };
    Reprinted { now, before: old.join(" | "), after: new.join(" | ") }
}

/// The texts of `these` that none of the `others` has.
fn lacking(these: &[&Printed], others: &[&Printed]) -> String {
    let texts = these.iter().map(|this| &*this.shown.text);
    let texts: Vec<&str> = texts.filter(|text| others.iter().all(|other| other.shown.text != *text)).collect();
    if texts.is_empty() { "nothing".into() } else { texts.join(", ") }
}
