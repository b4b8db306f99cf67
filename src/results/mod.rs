//! What a report says about a study, as plain data. None of it is text in any language.

pub mod plots;
pub mod query;
mod situation;
mod theory;

use indexmap::IndexMap;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::diagnostic::{Failure, all};
use crate::evaluate::CompiledStudy;
use query::Query;
pub use situation::{Equilibrium, Situation, SituationQuery};
pub use theory::{Agreement, Prediction, Property, Row};

/// The scenario that has the file's own values.
pub const DEFAULT: &str = "default";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StudyResults {
    /// `default` first. Equations that depend on time have no equilibria, and so nothing here.
    pub scenarios: IndexMap<String, ScenarioResults>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ScenarioResults {
    #[serde(flatten)]
    pub situation: Situation,
    pub theory: Vec<Row>,
}

pub fn analyse(compiled: &CompiledStudy) -> Result<StudyResults, Failure> {
    let study = compiled.study();
    if !compiled.system().is_autonomous() {
        return Ok(StudyResults { scenarios: IndexMap::new() });
    }
    let names: Vec<&str> = std::iter::once(DEFAULT).chain(study.scenarios.keys().map(String::as_str)).collect();
    let values: Vec<Vec<f64>> = names.iter().map(|name| study.values(Some(name))).collect();
    // Scenarios often differ only in their starts.
    let first = |index: usize| values.iter().position(|other| *other == values[index]).unwrap_or(index);
    let examine = |index: usize| {
        let situation = SituationQuery.answer(compiled, &values[index])?;
        Ok(ScenarioResults { theory: theory::rows(compiled, &situation), situation })
    };
    let distinct =
        (0..names.len()).into_par_iter().map(|index| (first(index) == index).then(|| examine(index)).transpose());
    let distinct: Vec<Option<ScenarioResults>> = all(distinct.collect::<Vec<_>>())?;
    let named = |(index, name): (usize, &&str)| Some((name.to_string(), distinct[first(index)].clone()?));
    Ok(StudyResults { scenarios: names.iter().enumerate().filter_map(named).collect() })
}
