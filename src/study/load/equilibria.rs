//! The `[equilibria]` table.

use indexmap::IndexMap;

use super::{check_name, claims, describe, formula, update};
use crate::diagnostic::{Diagnostic, Severity};
use crate::study::formula::Formula;
use crate::study::model::{Description, Extreme, NamedEquilibrium, Remarks, Study};
use crate::study::suggest::listed;
use crate::study::table::{Item, Table};

#[derive(Default)]
pub struct EquilibriumDraft {
    /// The last `at`, and the coordinates from all of them.
    at: Option<Item>,
    coordinates: IndexMap<String, Item>,
    condition: Option<Item>,
    keep: Option<(Extreme, Item)>,
    solves: Option<Remarks>,
    description: Description,
}

impl EquilibriumDraft {
    pub fn add(&mut self, item: &Item, is_base: bool) {
        check_name(item);
        item.table(|table| {
            let at = table.get("at");
            self.coordinates.extend(at.iter().flat_map(Item::entries).map(|item| (item.name.clone(), item)));
            update(&mut self.condition, table.get("where"));
            update(&mut self.keep, keep(table));
            describe(&mut self.description, table);
            let remarks = claims::remarks(table);
            if at.is_none() {
                refuse_remarks(table);
            }
            self.solves = (at.is_some() && !is_base).then_some(remarks);
            update(&mut self.at, at);
        });
    }

    pub fn finish(&self, study: &Study) -> NamedEquilibrium {
        NamedEquilibrium {
            at: self.at.as_ref().map(|at| self.formulas(at, study)),
            condition: self.condition.as_ref().map(formula),
            keep: self.keep.as_ref().map(|(extreme, item)| (*extreme, formula(item))),
            solves: self.solves.clone(),
            description: self.description.clone(),
        }
    }

    fn formulas(&self, at: &Item, study: &Study) -> Vec<Formula> {
        let strangers = self.coordinates.values().filter(|item| item.key_in("state", &study.states).is_none()).count();
        let missing: Vec<_> = study.states.keys().filter(|state| !self.coordinates.contains_key(*state)).collect();
        if at.is_table() && missing.len() > strangers {
            let hint = "give every state's coordinate, or pick the equilibrium out with `where` alone";
            at.refuse::<()>(format!("`at` lacks {}", listed(missing)), hint);
            return vec![Formula::broken(&at.place)];
        }
        study.states.keys().filter_map(|state| self.coordinates.get(state)).map(formula).collect()
    }
}

fn keep(table: &mut Table) -> Option<(Extreme, Item)> {
    match (table.get("largest"), table.get("smallest")) {
        (Some(_), Some(both)) => {
            both.refuse("an equilibrium cannot be both `largest` and `smallest`", "keep one of them")
        }
        (Some(item), None) => Some((Extreme::Largest, item)),
        (None, item) => item.map(|item| (Extreme::Smallest, item)),
    }
}

/// Without `at` there is no claim for a verdict to be about.
fn refuse_remarks(table: &mut Table) {
    let keys = ["expect", "fault", "corrected", "label", "own", "note", "statement"];
    for item in keys.into_iter().filter_map(|key| table.get(key)) {
        let severity = if item.name == "expect" { Severity::Error } else { Severity::Warning };
        let message = format!("`{}` is about an `at` formula, and this table has none", item.name);
        let hint = "put it beside the `at` that it is about; `about` describes any equilibrium";
        item.report(Diagnostic::new(severity, message).at(&item.key).hint(hint));
    }
}
