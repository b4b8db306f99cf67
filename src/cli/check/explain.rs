//! Findings as text for a terminal, each failure shown at its claim's line.

use super::Checked;
use crate::claims::{Counterexample, Direction, Entry, Shown, replay};
use crate::cli::output;
use crate::diagnostic::{Diagnostic, Severity};
use crate::evaluate::{NextGeneration, OrbitEnd, Part, Witness};
use crate::expr::print::{Notation, number};
use crate::numeric::search::Evidence;
use crate::study::{Study, Verdict};

fn short(value: f64) -> String {
    number(value, 6, Notation::Text)
}

fn point(state: &[f64]) -> String {
    format!("({})", state.iter().map(|&x| short(x)).collect::<Vec<_>>().join(", "))
}

pub(super) fn study(checked: &Checked, overrides: &[String]) -> String {
    if checked.entries.is_empty() && checked.generations.is_empty() {
        return String::new();
    }
    let mut text = format!("{}\n", checked.file.id);
    text.extend(checked.generations.iter().map(generation));
    let width = checked.entries.iter().map(|entry| entry.finding.id.chars().count()).max().unwrap_or(0);
    for entry in &checked.entries {
        text += &format!("  {:9}  {:width$}  {}\n", entry.finding.verdict.word(), entry.finding.id, account(entry));
    }
    text.push('\n');
    let (file, colour) = (checked.file.path.display().to_string(), output::wants_colour(&std::io::stdout()));
    for entry in checked.entries.iter().filter(|entry| entry.differs() || entry.finding.counterexample.is_some()) {
        text += &explain(checked.study, entry, &file, overrides).render(colour);
    }
    text
}

fn account(entry: &Entry) -> String {
    let tally = &entry.finding.tally;
    let mut counts =
        format!("{} drawn and {} searched, {} met, {} decided", tally.drawn, tally.searched, tally.met, tally.decided);
    counts.extend((tally.too_close > 0).then(|| format!(", {} too close", tally.too_close)));
    let open = tally.met.saturating_sub(tally.decided + tally.too_close);
    counts.extend((open > 0).then(|| format!(", {open} left open")));
    counts
        .extend(tally.smallest_margin.map(|margin| format!(", smallest margin {}", number(margin, 2, Notation::Text))));
    match entry.finding.verdict {
        _ if tally.drawn + tally.searched <= 1 => entry.grounds(),
        Verdict::Holds | Verdict::Vacuous => counts,
        Verdict::Undecided => format!("{} ({counts})", entry.grounds()),
        Verdict::Refuted => entry.grounds(),
    }
}

/// A verdict with its grounds, at the line of the claim.
pub fn explain(study: &Study, entry: &Entry, file: &str, overrides: &[String]) -> Diagnostic {
    let id = &entry.finding.id;
    let severity = if entry.differs() { Severity::Error } else { Severity::Note };
    let mut diagnostic = Diagnostic::new(severity, entry.headline());
    let own = || study.remarks_on(id).map(|remarks| remarks.place.clone());
    diagnostic.place = study.claims.get(id).map(|claim| claim.then.place.clone()).or_else(own);
    diagnostic.hints = match &entry.finding.counterexample {
        Some(found) => {
            [details(entry, found), vec![format!("replay: {}", replay(file, id, overrides, found))]].concat()
        }
        None => vec![entry.grounds()],
    };
    diagnostic
}

fn details(entry: &Entry, found: &Counterexample) -> Vec<String> {
    let mut lines = vec![entry.grounds()];
    lines.extend(found.direction.map(|direction| match direction {
        Direction::NotSufficient => "the condition is not sufficient: it is true, and the conclusion is false".into(),
        Direction::NotNecessary => "the condition is not necessary: it is false, and the conclusion is true".into(),
    }));
    lines.extend(found.parts.iter().map(part));
    lines.extend(found.equilibria.iter().map(equilibrium));
    lines.push(String::from(match found.evidence {
        Evidence::Intervals => "confirmed with interval arithmetic",
        Evidence::SecondMethod => "confirmed by a second method or at a tighter tolerance",
        Evidence::Simulation => "numerical evidence: the simulation was repeated at a tighter tolerance",
    }));
    lines
}

fn part(part: &Part) -> String {
    // Sides that agree to six digits need more to show why they differ.
    let digits =
        |[a, b]: [f64; 2]| (6..17).find(|&d| a == b || number(a, d, Notation::Text) != number(b, d, Notation::Text));
    let sides = part.sides.map(|sides| sides.map(|side| number(side, digits(sides).unwrap_or(17), Notation::Text)));
    let sides = sides.map(|[left, right]| format!("the left side is {left} and the right side {right}"));
    let detail = sides.or(part.witness.as_ref().map(witness)).map_or_else(String::new, |detail| format!(": {detail}"));
    format!("`{}` is {}{detail}", part.text, part.holds)
}

fn witness(witness: &Witness) -> String {
    match witness {
        Witness::EveryOrbit { starts } => format!("all {starts} starts that were tried bear it out"),
        Witness::Cycle { period, through } => {
            format!("a cycle of period {} passes through {}", short(*period), point(through))
        }
        Witness::NoCycle => "no cycle was found".into(),
        Witness::Bifurcation { found } => found.to_string(),
        Witness::Residual { point: at, state, rate } => {
            format!("at {} the rate of {state} is {}", point(at), short(*rate))
        }
        Witness::Orbit { start, ending } => {
            let end = match ending {
                OrbitEnd::Rests => "stays there, at an equilibrium".into(),
                OrbitEnd::Equilibrium { state } => format!("tends to {}", point(state)),
                OrbitEnd::Cycle { period } => format!("ends up periodic, with period {}", short(*period)),
                OrbitEnd::Heteroclinic => "spirals ever closer to the boundary".into(),
                OrbitEnd::Unbounded => "grows without bound".into(),
                OrbitEnd::Aperiodic => "stays bounded and aperiodic".into(),
                OrbitEnd::Leaves { time, state } => {
                    format!("is outside the region at t = {}, at {}", short(*time), point(state))
                }
            };
            format!("the orbit from {} {end}", point(start))
        }
    }
}

fn equilibrium(shown: &Shown) -> String {
    let eigenvalue = |&[re, im]: &[f64; 2]| match im {
        0.0 => Some(short(re)),
        _ => (im > 0.0).then(|| format!("{} ± {}i", short(re), short(im))),
    };
    let eigenvalues = shown.eigenvalues.as_ref().map_or("no Jacobian".into(), |all| {
        format!("eigenvalues {}", all.iter().filter_map(eigenvalue).collect::<Vec<_>>().join(", "))
    });
    format!("{} = {} is {}, with {eigenvalues}", shown.name, point(&shown.state), shown.stability)
}

fn generation(found: &NextGeneration) -> String {
    let matrix = |rows: &[Vec<f64>]| rows.iter().map(|row| point(row)).collect::<Vec<_>>().join(", ");
    let (radius, compartments) = (found.radius.map_or("undefined".into(), short), found.compartments.join(", "));
    let (births, losses) = (matrix(&found.births), matrix(&found.losses));
    format!("  at {}, over {compartments}: F = ({births}), V = ({losses}), R0 = {radius}\n", found.equilibrium)
}

pub fn split_warnings(study: &Study, generations: &[NextGeneration]) -> Vec<Diagnostic> {
    let faults = generations.iter().flat_map(|found| found.faults.iter().map(move |fault| (&found.equilibrium, fault)));
    let warning = |(name, fault)| {
        let warning = Diagnostic::warning(format!("at {name}, {fault}"));
        let hint = "the next-generation method then does not make R0 = 1 the threshold of stability; check `new`";
        Some(warning.at(&study.reproduction.as_ref()?.place).hint(hint))
    };
    faults.filter_map(warning).collect()
}
