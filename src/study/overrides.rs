//! Where a parameter's own value does not count, because a scenario or a figure sets another.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::figure::FigureSpec;
use super::model::Study;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Override {
    pub study: String,
    pub parameter: String,
    pub scenarios: Vec<String>,
    /// Those with a `set` of their own.
    pub figures: Vec<String>,
}

impl Study {
    /// None if nothing sets the parameter. `name` is the study's.
    pub fn overriding(&self, name: &str, parameter: &str) -> Option<Override> {
        let index = self.parameters.get_index_of(parameter)?;
        let sets = |figure: &FigureSpec| {
            figure.panels.iter().flat_map(|panel| &panel.cases).flat_map(|case| &case.set).any(|set| set.0 == index)
        };
        let scenarios = self.scenarios.iter().filter(|(_, scenario)| scenario.set.contains_key(parameter));
        let scenarios: Vec<String> = scenarios.map(|(id, _)| id.clone()).collect();
        let figures: Vec<String> = self.figures.iter().filter(|(_, it)| sets(it)).map(|(id, _)| id.clone()).collect();
        let found = Override { study: name.into(), parameter: parameter.into(), scenarios, figures };
        (!found.scenarios.is_empty() || !found.figures.is_empty()).then_some(found)
    }
}

impl fmt::Display for Override {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lists = [("scenario", &self.scenarios), ("figure", &self.figures)];
        let lists = lists.iter().filter(|(_, ids)| !ids.is_empty());
        let lists =
            lists.map(|(kind, ids)| format!("{kind}{} {}", if ids.len() > 1 { "s" } else { "" }, ids.join(", ")));
        write!(
            out,
            "{}: {} is overridden by {}",
            self.study,
            self.parameter,
            lists.collect::<Vec<_>>().join(" and by ")
        )
    }
}
