//! A bifurcation diagram in words.

use crate::analysis::bifurcation::{BifurcationKind, Curves, Diagram, End, Special};
use crate::analysis::cycles::{CycleDiagram, Envelope};
use crate::cli::explore::forms::{self, counted, ranges, shown};
use crate::model::System;

pub fn all(system: &System, diagram: &Diagram, cycles: Option<&CycleDiagram>, curves: Option<&Curves>) -> String {
    let name = &system.parameter_names[diagram.sweep.parameter];
    let (from, to) = (shown(diagram.sweep.from, 9), shown(diagram.sweep.to, 9));
    let mut lines = vec![format!("{} for {name} from {from} to {to}", counted(diagram.points.len(), "bifurcation"))];
    lines.extend(diagram.points.iter().flat_map(|point| special(system, name, point)));
    for (number, branch) in (1..).zip(&diagram.branches) {
        lines.push(format!("\nBranch {number}"));
        for stretch in &branch.stretches {
            let ends = [&stretch.points[0], &stretch.points[stretch.points.len() - 1]];
            let [first, last] = ends.map(|at| {
                format!("{name} = {} ({})", shown(at.value, 6), forms::point(&system.state_names, &at.state, 4))
            });
            lines.push(format!("  {:9} from {first} to {last}", stretch.stability.to_string()));
        }
        lines.push(ends(branch.ends));
    }
    lines.extend(cycles.into_iter().flat_map(|cycles| families(system, name, cycles)));
    lines.extend(curves.into_iter().flat_map(|curves| two_parameters(system, curves)));
    lines.join("\n") + "\n"
}

fn ends([first, last]: [End; 2]) -> String {
    match first {
        End::Closed => format!("  It {}.", first.describe()),
        _ if first == last => format!("  Both ways it {}.", first.describe()),
        _ => format!("  Backwards it {}; forwards it {}.", first.describe(), last.describe()),
    }
}

fn special(system: &System, name: &str, point: &Special) -> [String; 2] {
    let coefficient =
        if point.kind == BifurcationKind::Hopf { "first Lyapunov coefficient" } else { "normal-form coefficient" };
    let details = [
        Some(forms::point(&system.state_names, &point.state, 8)),
        point.frequency.map(|frequency| format!("frequency {}", shown(frequency, 8))),
        point.coefficient.map(|value| format!("{coefficient} {}", shown(value, 6))),
        point.switch.as_ref().map(|switch| format!("on the switch {switch}")),
    ];
    let details: Vec<String> = details.into_iter().flatten().collect();
    [format!("  {name} = {}: {}", shown(point.value, 9), point.describe()), format!("    {}", details.join("; "))]
}

fn families(system: &System, name: &str, cycles: &CycleDiagram) -> Vec<String> {
    let place = |at: &Envelope| format!("{name} = {} (period {})", shown(at.value, 7), shown(at.period, 6));
    let mut lines = vec![format!("\n{} of cycles", counted(cycles.points.len(), "bifurcation"))];
    for point in &cycles.points {
        lines.push(format!("  {}: {}", place(&point.at), point.kind.describe()));
        lines.push(format!("    {}", ranges(system, &point.at.min, &point.at.max).join(", ")));
    }
    for (number, branch) in (1..).zip(&cycles.branches) {
        lines.push(format!("\nBranch {number} of cycles"));
        for stretch in &branch.stretches {
            let (first, last) = (place(&stretch.points[0]), place(&stretch.points[stretch.points.len() - 1]));
            lines.push(format!("  {:9} from {first} to {last}", stretch.stability.to_string()));
        }
        lines.push(ends(branch.ends));
    }
    lines
}

fn two_parameters(system: &System, curves: &Curves) -> Vec<String> {
    let [p, q] = curves.sweeps.map(|sweep| &system.parameter_names[sweep.parameter]);
    let mut lines = vec![format!("\n{} in ({p}, {q})", counted(curves.curves.len(), "curve"))];
    for curve in &curves.curves {
        let ends_at = [&curve.points[0], &curve.points[curve.points.len() - 1]];
        let [first, last] = ends_at.map(|at| format!("({}, {})", shown(at.values[0], 7), shown(at.values[1], 7)));
        let kind = if curve.kind == BifurcationKind::Hopf { "Hopf" } else { curve.kind.name() };
        lines.extend([format!("  {kind} curve from {first} to {last}"), format!("  {}", ends(curve.ends))]);
    }
    lines
}
