//! `results.json`: a report's results for other programs.

use serde_json::{Map, json};

use crate::claims::{Entry, Options};
use crate::document::Subject;

pub fn json(report: &str, subjects: &[Subject], claims: &[Entry], sampling: &Options) -> String {
    let study = |Subject { name, study, results, .. }: &Subject| {
        // Lists of numbers follow the order of these names.
        let (states, parameters) = (Vec::from_iter(study.states.keys()), Vec::from_iter(study.parameters.keys()));
        (name.clone(), json!({ "states": states, "parameters": parameters, "scenarios": results.scenarios }))
    };
    let results = json!({
        "report": report,
        "version": env!("CARGO_PKG_VERSION"),
        "seed": sampling.seed,
        "samples": sampling.samples,
        "claims": claims,
        "studies": subjects.iter().map(study).collect::<Map<_, _>>(),
    });
    format!("{results:#}\n")
}
