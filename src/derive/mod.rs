//! From equations to theorems.
//!
//! Exact algebra gives the formulas. Their signs in many samples suggest the conditions, and each theorem that results
//! goes through the same check as an author's. Only what passes is kept.

mod attraction;
mod bifurcations;
mod bounds;
mod conditions;
mod deriver;
mod draft;
mod equilibria;
mod existence;
mod faces;
mod formulas;
mod jacobian;
pub mod logic;
mod names;
mod outline;
mod regimes;
mod reproduction;
mod samples;
mod split;
mod stability;
mod symbols;
#[cfg(test)]
mod tests;
mod verify;
mod worked;
mod writer;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::diagnostic::Failure;
use crate::evaluate::CompiledStudy;
use crate::study::{FigureSpec, Study, extended};
use deriver::Deriver;
use outline::Gap;
pub use outline::{Block, Described, Outline};
pub use worked::Algebra;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Derivation {
    /// Those of a study file that starts from the model.
    pub tables: String,
    pub outline: Outline,
}

/// The seed is that of the checks.
pub fn derive(compiled: &CompiledStudy, seed: u64) -> Result<Derivation, Failure> {
    let mut deriver = Deriver::new(compiled);
    deriver.bound_orbits();
    if compiled.system().is_autonomous() {
        let mut all = deriver.equilibria();
        let invasion = deriver.reproduction(&all);
        all.iter().for_each(|equilibrium| deriver.declare(equilibrium));
        (0..all.len()).for_each(|index| deriver.linearise(&mut all[index], index));
        all.iter_mut().for_each(|equilibrium| deriver.existence(equilibrium));
        all.iter_mut().for_each(|equilibrium| deriver.stability(equilibrium));
        deriver.attraction(&all, invasion.as_ref());
        let main = deriver.regimes(&all, invasion.as_ref());
        all.iter().for_each(|equilibrium| deriver.bifurcations(equilibrium, invasion.as_ref(), main));
    } else {
        deriver.draft.omit(Gap::Time, Vec::new());
    }
    let Deriver { study, mut draft, mut names, .. } = deriver;
    verify::verify(study, &mut draft, seed)?;
    draft.drop_unused_definitions();
    draft.name_repeated_sums(study, &mut names);
    draft.outline.definitions = draft.definitions.keys().cloned().collect();
    Ok(Derivation { tables: draft.tables(study), outline: draft.outline })
}

impl Derivation {
    /// The study with all that was derived from it.
    pub fn added_to(&self, study: &Study) -> Result<Study, Failure> {
        extended(study, &self.tables)
    }

    /// The automatic figures of the study that [`Self::added_to`] gives. Those at the file's own values keep their ids.
    pub fn automatic_figures(&self, whole: &Study) -> IndexMap<String, FigureSpec> {
        let mut figures = whole.automatic_figures();
        for regime in self.outline.regimes.iter().filter(|regime| regime.scenario != "default") {
            for stem in ["dynamics", "series", "phase"] {
                let figure = figures.shift_remove(&format!("{stem}-{}", regime.scenario));
                match figure {
                    Some(figure) if regime.changed.is_empty() => figures.insert(stem.into(), figure),
                    // A projection says little, and one for each regime would fill pages.
                    Some(figure) if stem != "phase" => figures.insert(format!("{stem}-{}", regime.scenario), figure),
                    _ => None,
                };
            }
        }
        figures
    }
}
