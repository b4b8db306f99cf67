//! Branches and curves as CSV, one row a point.

use crate::analysis::bifurcation::{Criticality, Curves, Diagram};
use crate::analysis::cycles::CycleDiagram;
use crate::cli::explore::forms::exact;
use crate::model::System;
use crate::spreadsheet::csv;

fn header(system: &System, leading: &[&str]) -> Vec<String> {
    leading.iter().map(|&name| name.to_owned()).chain(system.state_names.iter().cloned()).collect()
}

fn row<const N: usize>(leading: [String; N], state: &[f64]) -> Vec<String> {
    leading.into_iter().chain(state.iter().map(|&x| exact(x))).collect()
}

/// A branch of cycles gives two curves, of the least and of the greatest values.
pub fn branches(system: &System, diagram: &Diagram, cycles: Option<&CycleDiagram>) -> String {
    let mut rows = Vec::new();
    for (number, branch) in (1..).zip(&diagram.branches) {
        for (stretch, point) in
            branch.stretches.iter().flat_map(|stretch| stretch.points.iter().map(move |at| (stretch, at)))
        {
            let what = [
                number.to_string(),
                "equilibrium".into(),
                stretch.stability.to_string(),
                String::new(),
                exact(point.value),
            ];
            rows.push(row(what, &point.state));
        }
    }
    for (number, branch) in (diagram.branches.len() + 1..).zip(cycles.iter().flat_map(|found| &found.branches)) {
        for (kind, stretch) in
            ["cycle-min", "cycle-max"].into_iter().flat_map(|kind| branch.stretches.iter().map(move |at| (kind, at)))
        {
            rows.extend(stretch.points.iter().map(|at| {
                let what =
                    [number.to_string(), kind.into(), stretch.stability.to_string(), exact(at.period), exact(at.value)];
                row(what, if kind == "cycle-min" { &at.min } else { &at.max })
            }));
        }
    }
    let parameter = &system.parameter_names[diagram.sweep.parameter];
    csv(&header(system, &["branch", "kind", "stability", "period", parameter]), rows)
}

pub fn curves(system: &System, curves: &Curves) -> String {
    let rows = (1..).zip(&curves.curves).flat_map(|(number, curve)| {
        curve.points.iter().map(move |point| {
            let criticality = point.criticality.map_or("", |it| if it == Criticality::Super { "super" } else { "sub" });
            let (frequency, [p, q]) = (point.frequency.map(exact).unwrap_or_default(), point.values.map(exact));
            row([number.to_string(), curve.kind.name().into(), criticality.into(), frequency, p, q], &point.state)
        })
    });
    let [p, q] = curves.sweeps.map(|sweep| system.parameter_names[sweep.parameter].as_str());
    csv(&header(system, &["curve", "kind", "criticality", "frequency", p, q]), rows)
}
