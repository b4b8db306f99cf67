//! Repairs of a formula for an equilibrium.

use super::Suggestion;
use super::misprints::neighbours;
use crate::claims::{Finding, Options, Repair, RepairKind, Suggested, check};
use crate::derive::Algebra;
use crate::evaluate::CompiledStudy;
use crate::expr::parse::parse;
use crate::expr::print::text;
use crate::expr::{Graph, Rounded, Tape};
use crate::numeric::numbers::decimals;
use crate::numeric::sign::is_tied;
use crate::study::{Use, Verdict};

/// Of the candidates that zero the equations at the counterexample.
const MAX_CHECKS: usize = 4;

/// The point and its rates at some values, each with its rounding error.
fn evaluated(compiled: &CompiledStudy, at: &[String], values: &[f64]) -> Option<[Vec<Rounded>; 2]> {
    let (study, mut graph) = (&compiled.study, Graph::default());
    let mut lower = |expr| study.lower(&mut graph, &expr).ok();
    let point = at.iter().map(|formula| lower(parse(formula).ok()?)).collect::<Option<Vec<_>>>()?;
    let moving = study.states.values().enumerate().filter(|(state, _)| !compiled.counters().contains(state));
    let rates = moving.map(|(_, state)| lower(state.rate.expr.clone())).collect::<Option<Vec<_>>>()?;
    let rates = graph.substitute(&rates, &|variable| point.get(variable).copied());
    let inputs = decimals(&[&vec![f64::NAN; point.len() + 1], values].concat());
    Some([point, rates].map(|nodes| Tape::new(&graph, &nodes).values(&inputs)))
}

/// The same states must stay absent, or it would be another equilibrium.
pub fn mended(compiled: &CompiledStudy, finding: &Finding, seed: u64) -> Option<Suggestion> {
    let (study, name) = (&compiled.study, finding.id.strip_suffix(".solves")?);
    let old: Vec<String> = study.equilibria.get(name)?.at.as_ref()?.iter().map(|it| text(&it.expr)).collect();
    let found: Vec<f64> = finding.counterexample.as_ref()?.parameters.values().copied().collect();
    // Round values, such as a counterexample's, make many wrong formulas right.
    let nearby: Vec<f64> =
        found.iter().zip(1..).map(|(value, place)| value * (1.0 + 1e-3 / f64::from(place))).collect();
    let is_plausible = |at: &Vec<String>| {
        evaluated(compiled, at, &nearby).is_some_and(|[point, rates]| {
            let is_same_face =
                point.iter().zip(&old).all(|(x, typed)| x.value.is_finite() && is_tied(*x) == (typed == "0"));
            is_same_face && rates.into_iter().all(|rate| rate.value.is_finite() && is_tied(rate))
        })
    };
    let with = |state: usize, new: String| [&old[..state], &[new], &old[state + 1..]].concat();
    let slips = (0..old.len()).flat_map(|state| {
        neighbours(study, &old[state]).into_iter().map(move |new| (with(state, new), RepairKind::Misprint))
    });
    // A coordinate that was right keeps its spelling.
    let kept = |mut at: Vec<String>| {
        for state in 0..at.len() {
            let mixed = [&at[..state], &old[state..=state], &at[state + 1..]].concat();
            at = if is_plausible(&mixed) { mixed } else { at };
        }
        (at, RepairKind::Recomputed)
    };
    let solved = std::iter::once_with(|| Algebra::new(compiled).equilibria()).flatten().filter(is_plausible).map(kept);
    slips.filter(|(at, _)| is_plausible(at)).take(MAX_CHECKS).chain(solved).find_map(|(at, kind)| {
        let mut mended = study.clone();
        mended.equilibria[name].at =
            Some(at.iter().map(|it| study.formula_as(it, Use::Fixed).ok()).collect::<Option<_>>()?);
        let options = Options { seed, ..Options::default() };
        let found = check(&CompiledStudy::new(&mended).ok()?, std::slice::from_ref(&finding.id), &options).pop()?;
        let table = Suggested::Table(study.states.keys().cloned().zip(at).collect());
        let repair = Repair { kind, proof: found.proof, samples: found.tally.decided };
        (found.verdict == Verdict::Holds).then(|| ([("at".into(), Some(table))].into(), repair))
    })
}
