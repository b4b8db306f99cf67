//! Numbers and conditions on the limit set of an orbit.

use super::every_orbit::unresolved;
use crate::analysis::limit_set::{Fate, LimitSet};
use crate::evaluate::program::PredicateCall;
use crate::evaluate::{Doubt, Evaluator, NoValue};
use crate::expr::NodeId;
use crate::numeric::numbers::decimals;
use crate::reason::Reason;

/// The limit of an orbit does not tell what a function of time does along it.
pub fn refuse_time(evaluator: &Evaluator, call: &PredicateCall) -> Result<(), NoValue> {
    let program = evaluator.program;
    let has_time = program.free_states(&call.over_states()).contains(&program.layout.time());
    if has_time { Err(Doubt::Unsupported(Reason::TimeAtLimit).into()) } else { Ok(()) }
}

/// A number at a point of a limit set. Where it has no value there, it may yet have one all the way.
pub fn value_at(evaluator: &mut Evaluator, point: &[f64], number: NodeId) -> Result<f64, NoValue> {
    let value = evaluator.at(&decimals(point), |at| at.number(number));
    value.map_or_else(|_| unresolved(Reason::UndefinedAtLimit), |value| Ok(value.value))
}

/// The points of a limit set, unless they are only a part of a heteroclinic cycle.
pub fn whole_loop(outcome: &LimitSet) -> Result<&Vec<Vec<f64>>, NoValue> {
    let tail = &outcome.tail;
    let peaks = |i: usize| tail.points.iter().any(|point| point[i] >= tail.high[i] - 0.02 * tail.high[i].abs());
    let is_whole = outcome.fate != Fate::Heteroclinic || (0..tail.high.len()).all(peaks);
    if is_whole { Ok(&tail.points) } else { unresolved(Reason::UnknownLimit) }
}
