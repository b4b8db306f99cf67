//! The analysis for people.

use super::{Analysis, Entry};
use crate::analysis::equilibria::{Coverage, Tie};
use crate::analysis::linearise::{EquilibriumKind, Stability};
use crate::analysis::stability::Grounds;
use crate::cli::explore::forms::{point, shown};
use crate::model::Conserved;
use crate::numeric::linear::Eigenvalue;

/// Longer lists of determinants are left to `--json`.
const MAX_DETERMINANTS: usize = 8;

fn number(value: f64) -> String {
    shown(value, 6)
}

fn joined(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

pub(super) fn of(analysis: &Analysis) -> String {
    let mut paragraphs = vec![summary(analysis)];
    paragraphs.extend(analysis.entries.iter().zip(1..).map(|(entry, index)| equilibrium(analysis, entry, index)));
    if !analysis.found.virtual_points.is_empty() {
        let states =
            analysis.found.virtual_points.iter().map(|point| format!("     {}", state(analysis, &point.state)));
        let heading = "Virtual (equilibria of one piece of the equations, on the wrong side of its switch):".to_owned();
        paragraphs.push(std::iter::once(heading).chain(states).collect());
    }
    paragraphs.iter().map(|lines| lines.join("\n") + "\n").collect::<Vec<_>>().join("\n")
}

fn state(analysis: &Analysis, values: &[f64]) -> String {
    point(&analysis.model.system.state_names, values, 6)
}

fn summary(analysis: &Analysis) -> Vec<String> {
    let (found, system) = (analysis.found, &analysis.model.system);
    let continua = found.points.iter().filter(|point| point.continuum.is_some()).count();
    let counted = |count: usize, one: &str, many: &str| {
        (count > 0).then(|| format!("{count} {}", if count == 1 { one } else { many }))
    };
    let parts = [
        counted(found.points.len() - continua, "equilibrium", "equilibria"),
        counted(continua, "continuum of equilibria", "continua of equilibria"),
    ];
    let count =
        parts.into_iter().flatten().reduce(|a, b| format!("{a} and {b}")).unwrap_or("No equilibrium".to_owned());
    let region = format!(
        "with each state zero or of a size from {} to {}",
        number(found.region.smallest),
        number(found.region.largest)
    );
    let coverage = match found.coverage {
        Coverage::Proved => format!("Complete: it is proved that none is missing {region}."),
        Coverage::Searched => format!(
            "Not proved complete: all was searched {region}, but not every root is simple or clear of rounding."
        ),
        Coverage::Partial if found.region.largest > 1e-9 => {
            format!("Best effort: others may exist. The search was finished only {region}.")
        }
        Coverage::Partial => "Best effort: the search could not be finished, so others may exist.".to_owned(),
    };
    let mut lines = vec![format!("{count} in the states' ranges."), coverage];
    lines.extend(found.tie.map(|tie| format!("These values are on a threshold, up to rounding: {}.", describe(tie))));
    if !system.conserved.is_empty() {
        let totals =
            joined(analysis.model.conserved().map(|(total, value)| conserved(&system.state_names, total, value)));
        lines.push(format!("Conserved, and fixed by the initial state: {totals}."));
    }
    let counters = analysis.model.counters();
    if !counters.is_empty() {
        let names = joined(counters.into_iter().map(|i| system.state_names[i].clone()));
        lines.push(format!("Only counting, and so held at the initial value: {names}."));
    }
    lines
}

fn describe(tie: Tie) -> &'static str {
    match tie {
        Tie::Multiple => "several roots coincide",
        Tie::Boundary => "a root is entering or leaving the ranges",
        Tie::Switch => "a root is crossing a switch",
    }
}

fn conserved(names: &[String], total: &Conserved, value: f64) -> String {
    let term = |(name, &weight): (&String, &f64)| {
        let sign = if weight < 0.0 { "-" } else { "+" };
        if weight.abs() == 1.0 { format!(" {sign} {name}") } else { format!(" {sign} {}*{name}", number(weight.abs())) }
    };
    let sum: String = names.iter().zip(&total.weights).filter(|(_, weight)| **weight != 0.0).map(term).collect();
    format!("{} = {}", sum.trim_start_matches([' ', '+']), number(value))
}

fn equilibrium(analysis: &Analysis, Entry { point, local, samples }: &Entry, index: usize) -> Vec<String> {
    let row = |label: &str, text: String| format!("     {label:<15}{text}");
    let mut lines = vec![format!("{index:>3}  {}", state(analysis, &point.state))];
    let verdict = match local.kind {
        EquilibriumKind::Node | EquilibriumKind::Focus | EquilibriumKind::Saddle | EquilibriumKind::Centre => {
            format!("{} {}", local.stability, local.kind)
        }
        EquilibriumKind::NonHyperbolic | EquilibriumKind::NonSmooth => format!("{} ({})", local.stability, local.kind),
    };
    lines.push(row("stability", verdict));
    if local.reason != Grounds::Eigenvalues {
        lines.push(row(
            if local.stability == Stability::Undecided { "why" } else { "evidence" },
            local.reason.to_string(),
        ));
    }
    match &local.linearisation {
        None => lines.push(row("eigenvalues", "none: there is no Jacobian here".to_owned())),
        Some(linear) if linear.eigenvalues.is_empty() => {}
        Some(linear) => {
            lines.push(row("eigenvalues", joined(linear.eigenvalues.iter().filter_map(eigenvalue))));
            if linear.eigenvalues.len() <= MAX_DETERMINANTS {
                let determinants =
                    linear.hurwitz().into_iter().zip(1..).map(|(value, k)| format!("Δ{k} = {}", number(value)));
                lines.push(row("Routh-Hurwitz", joined(determinants)));
            }
        }
    }
    lines.extend(point.tie.map(|tie| row("threshold", describe(tie).to_owned())));
    if let Some(continuum) = &point.continuum {
        lines.push(row(
            "continuum",
            format!("this is one point of a continuum of dimension {}, which includes", continuum.dimension),
        ));
        let shown = samples.iter().step_by(samples.len().div_ceil(12).max(1));
        lines.extend(shown.map(|(sample, stability)| row("", format!("{}: {stability}", state(analysis, sample)))));
    }
    lines
}

/// A pair is shown once, and a part that is within its error as zero.
fn eigenvalue(value: &Eigenvalue) -> Option<String> {
    let re = number(if value.is_critical() { 0.0 } else { value.re });
    if value.is_real() { Some(re) } else { (value.im > 0.0).then(|| format!("{re} ± {}i", number(value.im))) }
}
