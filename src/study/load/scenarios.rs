//! The `[scenarios.ID]` tables.

use indexmap::IndexMap;

use super::draft::warn_if_outside;
use crate::diagnostic::Diagnostic;
use crate::expr::constant::Constant;
use crate::integrate::Scheme;
use crate::study::limits;
use crate::study::model::{Scenario, Study};
use crate::study::table::{Item, Table};

pub fn read(item: &Item, study: &Study) -> Scenario {
    if item.name == "default" {
        let error = Diagnostic::error("`default` already stands for the file's own values");
        item.report(error.at(&item.key).hint("give this scenario another id"));
    }
    let scenario = item.table(|table| {
        // It is read once all the scenarios are known.
        table.get("assumes");
        Scenario {
            set: values(table, study),
            starts: table.get("starts").map(|list| starts(&list, study)).unwrap_or_default(),
            until: table.get("until").and_then(|item| item.positive()),
            scheme: table
                .get("scheme")
                .and_then(|item| item.choice(&Scheme::ALL.map(|scheme| (scheme.name(), scheme)))),
            step: table.get("step").and_then(|item| item.positive()),
            about: table.text("about"),
            place: Some(table.get("until").map_or(item.key.clone(), |until| until.place)),
        }
    });
    scenario.unwrap_or_default()
}

/// Those of `set`, over the source's if the scenario is `quoted`.
fn values(table: &mut Table, study: &Study) -> IndexMap<String, Constant> {
    let mut values = IndexMap::new();
    if let Some(item) = table.get("quoted").filter(|item| item.flag() == Some(true)) {
        values.extend(study.quoted.clone().into_iter().filter(|(name, _)| study.parameters.contains_key(name)));
        if values.is_empty() {
            item.refuse::<()>("this study quotes no parameter", "list the source's values under [quoted]");
        }
    }
    let value = |item: &Item| item.key_in("parameter", &study.parameters).zip(item.constant());
    values.extend(table.entries("set").iter().filter_map(|item| Some((item.name.clone(), value(item)?.1))));
    values
}

/// From a table of coordinates, or a list of them.
fn starts(list: &Item, study: &Study) -> Vec<Vec<Option<f64>>> {
    let items = list.one_or_more();
    if items.len() > limits::STARTS {
        list.error(format!("there are {} starts here, and the limit is {}", items.len(), limits::STARTS));
        return Vec::new();
    }
    items.iter().map(|item| start(item, study)).collect()
}

fn start(item: &Item, study: &Study) -> Vec<Option<f64>> {
    let mut state = vec![None; study.states.len()];
    for coordinate in item.entries() {
        if let Some((index, value)) = coordinate.key_in("state", &study.states).zip(coordinate.number()) {
            warn_if_outside(&coordinate, &coordinate.name, value, study.states[index].range());
            state[index] = Some(value);
        }
    }
    state
}
