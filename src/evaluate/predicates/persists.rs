//! `persists`: whether a number stays above some positive level, in the end, on every interior orbit.

use super::Ruling;
use super::every_orbit::{Limit, every_orbit, unless_stable, unresolved};
use super::limit_values::{refuse_time, value_at, whole_loop};
use super::permanent::boundary_margin;
use crate::analysis::cache::KnownEquilibrium;
use crate::analysis::limit_set::{Fate, LimitSet};
use crate::evaluate::program::PredicateCall;
use crate::evaluate::{Decision, Evaluator, NoValue};
use crate::expr::NodeId;
use crate::numeric::sign::is_tied;
use crate::reason::Reason;

/// On a heteroclinic cycle, a state below this share of its peak is on its way to zero.
const AT_THE_EDGE: f64 = 1e-30;
/// On an orbit that escapes, a number that fell by less than this share over the last stretch has levelled off.
const LEVEL: f64 = 1e-6;

pub fn decide(evaluator: &mut Evaluator, call: &PredicateCall) -> Result<Ruling, NoValue> {
    refuse_time(evaluator, call)?;
    let (number, margin) = (call.observed[0], boundary_margin(evaluator));
    let seen = every_orbit(evaluator, None, |evaluator, limit| {
        let persists = match limit {
            Limit::Known(member) => is_positive_at(evaluator, member, number)?,
            Limit::Other(outcome) => is_positive_on(evaluator, outcome, number)?,
        };
        Ok(Decision::new(persists, margin))
    })?;
    let mut rivals = evaluator.known_equilibria();
    rivals.retain(|member| is_positive_at(evaluator, member, number) == Ok(false));
    unless_stable(evaluator, seen, |member| rivals.iter().any(|rival| std::ptr::eq(*rival, member)))
}

fn is_positive_at(evaluator: &mut Evaluator, member: &KnownEquilibrium, number: NodeId) -> Result<bool, NoValue> {
    value_at(evaluator, &member.point, number)?;
    evaluator.at(&member.state, |at| at.number(number)).map(|value| value.value > 0.0 && !is_tied(value))
}

fn is_positive_on(evaluator: &mut Evaluator, outcome: &LimitSet, number: NodeId) -> Result<bool, NoValue> {
    let (tail, mut values) = (&outcome.tail, Vec::new());
    // A trough that only underflows is not zero, and one that deepens without end is.
    let settled = |(i, &x): (usize, &f64)| match tail.ln_low[i] {
        Some(_) if x == 0.0 && !matches!(outcome.fate, Fate::Unbounded { .. }) => 1e-100,
        None if outcome.fate == Fate::Heteroclinic && x.abs() < AT_THE_EDGE * tail.high[i] => 0.0,
        _ => x,
    };
    let points = if matches!(outcome.fate, Fate::Unbounded { .. }) { &tail.points } else { whole_loop(outcome)? };
    for point in points {
        values.push(value_at(evaluator, &point.iter().enumerate().map(settled).collect::<Vec<_>>(), number)?);
    }
    let scales = evaluator.compiled.scales();
    match (&outcome.fate, &values[..]) {
        (Fate::Unbounded { .. }, &[before, .., now]) if now > 0.0 && now >= (1.0 - LEVEL) * before => Ok(true),
        (Fate::Unbounded { .. }, &[.., now]) => {
            let usual = value_at(evaluator, &scales[..scales.len() - 1], number)?.abs();
            if now <= AT_THE_EDGE * usual { Ok(false) } else { unresolved(Reason::UnknownLimit) }
        }
        _ => Ok(values.iter().all(|value| *value > 0.0)),
    }
}
