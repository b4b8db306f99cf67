//! The `assumes` keys: what the text takes for granted of a scenario, a figure or the file's own values.

use super::claims;
use crate::study::check::Checker;
use crate::study::model::{Claim, ClaimRole, Study};
use crate::study::problems::Problems;
use crate::study::table::Item;

/// Each condition becomes a claim at one scenario's values.
pub fn add(study: &mut Study, own: Option<&Item>, scenarios: &[Item], figures: &[Item], problems: &Problems) {
    let of_scenario = |id: &str| (format!("scenarios.{id}"), ClaimRole::ScenarioAssumption(id.into()), id.to_owned());
    let of_figure = |id: &str| {
        let first = study.figures.get(id).and_then(|figure| figure.scenarios().next()).unwrap_or("default");
        (format!("figures.{id}"), ClaimRole::FigureAssumption(id.into()), first.to_owned())
    };
    let mut lists = Vec::from_iter(own.map(|list| (list.clone(), of_scenario("default"))));
    lists.extend(scenarios.iter().filter_map(|item| Some((item.entry("assumes")?, of_scenario(&item.name)))));
    lists.extend(figures.iter().filter_map(|item| Some((item.entry("assumes")?, of_figure(&item.name)))));
    for (list, (owner, role, scenario)) in lists {
        for (index, item) in list.one_or_more().iter().enumerate() {
            let claim = claims::read_in(item, study, Some(&scenario));
            let constraints = claims::check(&claim, &mut Checker::new(study, problems), problems);
            let claim = Claim { constraints, role: role.clone(), ..claim };
            claims::add(study, &format!("{owner}.{}", index + 1), claim, problems);
        }
    }
}
