//! A finding in plain English, at the line of its claim.

use super::entry::Entry;
use super::finding::{Direction, Finding, RepairKind, Shown};
use super::replay::replay;
use crate::analysis::bifurcation::{Heading, Invasion};
use crate::diagnostic::{Diagnostic, Failure, Severity, all};
use crate::evaluate::{Doubt, NextGeneration, OrbitEnd, Part, Witness};
use crate::expr::print::{Notation, number};
use crate::numeric::search::Evidence;
use crate::spelling::{key, string};
use crate::study::{ClaimRole, Standing, Study};

pub fn short(value: f64) -> String {
    number(value, 6, Notation::Text)
}

pub fn point(state: &[f64]) -> String {
    format!("({})", state.iter().map(|&x| short(x)).collect::<Vec<_>>().join(", "))
}

/// A verdict with its grounds, at the line of the claim.
pub fn explain(study: &Study, entry: &Entry, file: &str, overrides: &[String]) -> Diagnostic {
    let id = &entry.finding.id;
    let severity = if entry.differs() { Severity::Error } else { Severity::Note };
    let headline = match study.role(id) {
        ClaimRole::ScenarioAssumption(of) if entry.differs() => format!("what scenario `{of}` assumes does not hold"),
        ClaimRole::FigureAssumption(of) if entry.differs() => format!("what figure `{of}` assumes does not hold"),
        _ => entry.headline(),
    };
    let mut diagnostic = Diagnostic::new(severity, headline);
    let own = || study.remarks_on(id).map(|remarks| remarks.place.clone());
    diagnostic.place = study.claims.get(id).map(|claim| claim.then.place.clone()).or_else(own);
    diagnostic.hints = details(&entry.finding);
    let unproved = entry.finding.unproved.as_ref().filter(|_| entry.expected == Standing::Proved);
    diagnostic.hints.extend(unproved.map(|reason| format!("it is not proved: {reason}")));
    let found = entry.finding.counterexample.as_ref();
    diagnostic.hints.extend(found.map(|found| format!("replay: {}", replay(file, id, overrides, found))));
    diagnostic.hints.extend(suggestion(study, &entry.finding));
    diagnostic
}

/// The lines of the claim's table that would go, and those that would come.
fn suggestion(study: &Study, finding: &Finding) -> Option<String> {
    let repair = finding.repair.as_ref()?;
    let [old, new] = match study.claims.get(&finding.id) {
        Some(claim) => [claim.statement(), finding.repaired(claim)?].map(|it| it.lines()),
        None => {
            let changed = finding.repaired_coordinates(study)?;
            [1, 2].map(|side| changed.iter().map(|it| format!("{} = {}", key(&it[0]), string(&it[side]))).collect())
        }
    };
    let change = match repair.kind {
        RepairKind::Misprint => "with one slip mended",
        RepairKind::Recomputed => "worked out from the equations",
        RepairKind::Threshold => "with the exact threshold",
        RepairKind::Hypothesis => "under one more hypothesis",
        RepairKind::Region => "in a smaller region",
        RepairKind::Weakened => "if it says less",
        RepairKind::Opposite => "with another conclusion",
    };
    let verdict = match &repair.proof {
        Some(proof) => format!("is proved {proof}"),
        None if repair.samples > 1 => format!("holds on {} samples", repair.samples),
        None => "holds at the given values".into(),
    };
    let gone = old.iter().filter(|line| !new.contains(line)).map(|line| format!("\n- {line}"));
    let come = new.iter().filter(|line| !old.contains(line)).map(|line| format!("\n+ {line}"));
    Some(format!("help: {change}, it {verdict}{}", gone.chain(come).collect::<String>()))
}

/// A fault of the program, for each claim that has both a proof and a counterexample.
pub fn contradictions<'a>(study: &Study, findings: impl IntoIterator<Item = &'a Finding>) -> Result<(), Failure> {
    let fault = |finding: &Finding| {
        let mut error = Diagnostic::error(format!("`{}` was proved, and yet a sample refutes it", finding.id));
        error.place = study.remarks_on(&finding.id).map(|remarks| remarks.place.clone());
        error.hints = details(&Finding { doubt: None, ..finding.clone() });
        Err::<(), _>(
            error
                .hint("one of the two is a fault of nullcline, so trust neither; please report it with this file")
                .into(),
        )
    };
    all(findings.into_iter().filter(|finding| finding.doubt == Some(Doubt::Contradiction)).map(fault)).map(drop)
}

/// The grounds for a verdict, line by line.
pub fn details(finding: &Finding) -> Vec<String> {
    let mut lines = vec![finding.grounds()];
    let Some(found) = &finding.counterexample else { return lines };
    lines.extend(found.direction.map(|direction| match direction {
        Direction::NotSufficient => "the condition is not sufficient: it is true, and the conclusion is false".into(),
        Direction::NotNecessary => "the condition is not necessary: it is false, and the conclusion is true".into(),
    }));
    lines.extend(found.parts.iter().map(part));
    lines.extend(found.equilibria.iter().map(equilibrium));
    lines.push(String::from(match found.evidence {
        Evidence::Exact => "confirmed with exact arithmetic",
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
        Witness::Invasion(invasion) => coefficients(invasion),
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

pub fn coefficients(invasion: &Invasion) -> String {
    let side = match invasion.direction {
        Some(Heading::Backward) => "the bifurcation is backward",
        Some(Heading::Forward) => "the bifurcation is forward",
        None => "no branch enters the ranges",
    };
    format!("a = {} and b = {}, and {side}", short(invasion.a), short(invasion.b))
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

pub fn split_warnings(study: &Study, generations: &[NextGeneration]) -> Vec<Diagnostic> {
    let faults = generations.iter().flat_map(|found| found.faults.iter().map(move |fault| (&found.equilibrium, fault)));
    let warning = |(name, fault)| {
        let warning = Diagnostic::warning(format!("at {name}, {fault}"));
        let hint = "the next-generation method then does not make R0 = 1 the threshold of stability; check `new`";
        Some(warning.at(&study.reproduction.as_ref()?.place).hint(hint))
    };
    faults.filter_map(warning).collect()
}
