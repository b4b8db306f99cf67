//! The analysis for programs.

use serde_json::{Value, json};

use super::{Analysis, Entry};
use crate::analysis::linearise::Linearisation;
use crate::cli::explore::forms::by_name;
use crate::model::Conserved;

pub(super) fn of(analysis: &Analysis) -> Value {
    let found = analysis.found;
    let total =
        |(total, value): (&Conserved, f64)| json!({ "weights": named(analysis, &total.weights), "total": value });
    json!({
        "complete": analysis.is_complete(),
        "coverage": found.coverage,
        "region": found.region,
        "tie": found.tie,
        "conserved": analysis.model.conserved().map(total).collect::<Value>(),
        "counters": analysis.model.counters().into_iter().map(|i| &analysis.model.system.state_names[i][..]).collect::<Value>(),
        "equilibria": analysis.entries.iter().map(|entry| equilibrium(analysis, entry)).collect::<Value>(),
        "virtual": found.virtual_points.iter().map(|point| json!({ "state": named(analysis, &point.state) })).collect::<Value>(),
    })
}

fn named(analysis: &Analysis, values: &[f64]) -> Value {
    by_name(&analysis.model.system.state_names, values)
}

fn equilibrium(analysis: &Analysis, Entry { point, local, samples }: &Entry) -> Value {
    let linear = local.linearisation.as_ref();
    let sample = |(state, stability): &(&[f64], _)| json!({ "state": named(analysis, state), "stability": stability });
    let continuum = point.continuum.as_ref().map(|continuum| {
        json!({ "dimension": continuum.dimension, "samples": samples.iter().map(sample).collect::<Value>() })
    });
    json!({
        "state": named(analysis, &point.state),
        "eigenvalues": local.eigenvalues().map(|all| all.iter().map(|value| [value.re, value.im]).collect::<Vec<_>>()),
        "stability": local.stability,
        "type": local.kind,
        "reason": local.reason.to_string(),
        "eigenvalue_errors": local.eigenvalues().map(|all| all.iter().map(|value| value.error).collect::<Vec<_>>()),
        "jacobian": linear.map(|linear| linear.jacobian.chunks(point.state.len()).collect::<Vec<_>>()),
        "charpoly": linear.map(Linearisation::charpoly),
        "hurwitz": linear.map(Linearisation::hurwitz),
        "tie": point.tie,
        "continuum": continuum,
    })
}
