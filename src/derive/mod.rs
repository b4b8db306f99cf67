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
mod lyapunov;
mod names;
mod outline;
mod polish;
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
pub use outline::{Block, Described, Outline, Theorem};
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
        all.iter_mut().for_each(|equilibrium| deriver.make_explicit(equilibrium));
        let invasion = deriver.reproduction(&all);
        all.iter().for_each(|equilibrium| deriver.declare(equilibrium));
        (0..all.len()).for_each(|index| deriver.linearise(&mut all[index], index, invasion.as_ref()));
        all.iter_mut().for_each(|equilibrium| deriver.existence(equilibrium));
        all.iter_mut().for_each(|equilibrium| deriver.stability(equilibrium));
        deriver.attraction(&all, invasion.as_ref());
        let main = deriver.regimes(&all, invasion.as_ref());
        all.iter().for_each(|equilibrium| deriver.bifurcations(equilibrium, invasion.as_ref(), main));
    } else {
        deriver.draft.omit(Gap::Time, Vec::new());
    }
    deriver.verify(seed)?;
    let Deriver { study, mut draft, mut names, .. } = deriver;
    draft.drop_long_polynomials();
    draft.drop_unused_definitions();
    draft.name_totals(study, &mut names);
    draft.name_repeated_sums(study, &mut names);
    draft.outline.definitions = draft.definitions.keys().cloned().collect();
    Ok(Derivation { tables: draft.tables(study), outline: draft.outline })
}

/// The study with its derived theorems, if it asks for them.
pub fn as_asked(study: Study) -> Result<Study, Failure> {
    if study.is_derived(false) { derive(&CompiledStudy::new(&study)?, 0)?.added_to(&study) } else { Ok(study) }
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
                let mut figure = figures.shift_remove(&format!("{stem}-{}", regime.scenario));
                // Low panels leave room for two regimes on a page.
                figure
                    .iter_mut()
                    .filter(|_| stem == "series" && whole.states.len() == 4)
                    .for_each(|it| it.aspect = Some(0.5));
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
