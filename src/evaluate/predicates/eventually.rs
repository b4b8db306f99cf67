//! `eventually`: whether the limit of every orbit lies in a region, or on its edge.

use super::Ruling;
use super::every_orbit::{Limit, every_orbit, unresolved};
use super::limit_values::{refuse_time, whole_loop};
use crate::analysis::limit_set::Fate;
use crate::evaluate::Evaluator;
use crate::evaluate::logic::{NoValue, Truth};
use crate::evaluate::program::{PredicateCall, Term};
use crate::expr::{NodeId, Rounded};
use crate::numeric::numbers::{decimals, simulated};
use crate::reason::Reason;

/// The relative error given to a point of a simulated limit set. One that is outside the region by less counts as on
/// its edge, and so passes.
const TAIL_ERROR: f64 = 1e-5;

/// Sides that draw together, and move by this share along the tail, may yet meet, and the orbit is unresolved. A slower approach is
/// taken for a failure.
const CLOSING: f64 = 1e-4;

pub fn decide(evaluator: &mut Evaluator, call: &PredicateCall) -> Result<Ruling, NoValue> {
    refuse_time(evaluator, call)?;
    let condition = call.regions[0].condition;
    every_orbit(evaluator, None, |evaluator, limit| {
        let outcome = match limit {
            Limit::Known(member) => return at_limit(evaluator, member.state.clone(), condition),
            Limit::Other(outcome) => outcome,
        };
        let points = &outcome.tail.points;
        if let (Fate::Unbounded { states }, [first, .., last]) = (&outcome.fate, &points[..]) {
            return on_the_way_out(evaluator, [first, last], condition, states);
        }
        let tail =
            whole_loop(outcome)?.iter().map(|point| at_limit(evaluator, simulated(point, TAIL_ERROR), condition));
        let tail = tail.collect::<Result<Vec<_>, _>>()?;
        let worst = tail.into_iter().min_by(|a, b| a.margin.total_cmp(&b.margin));
        worst.map_or_else(|| unresolved(Reason::UnknownLimit), Ok)
    })
}

fn at_limit(evaluator: &mut Evaluator, mut state: Vec<Rounded>, condition: NodeId) -> Truth {
    let ranges = &evaluator.compiled.system().ranges;
    // With no error at all, a limit of zero would miss the edge of `x > 0`. A population keeps its digits however
    // small it is, and any other state only down to the rounding of its usual size.
    for ((x, scale), [lo, _]) in state.iter_mut().zip(evaluator.compiled.scales()).zip(ranges) {
        x.error += scale * if *lo < 0.0 { 1e-15 } else { 1e-100 * f64::from(x.value == 0.0) };
    }
    match evaluator.in_closure(&state, condition) {
        // A share of a population that dies out is 0/0 in the limit, though it has a value all the way there.
        Err(NoValue::Undefined { .. }) => unresolved(Reason::UndefinedAtLimit),
        truth => truth,
    }
}

/// An unbounded orbit settles a condition only where the sides of its comparisons no longer draw together.
fn on_the_way_out(
    evaluator: &mut Evaluator,
    [first, last]: [&[f64]; 2],
    condition: NodeId,
    growing: &[usize],
) -> Truth {
    let (whole, program) = (at_limit(evaluator, simulated(last, TAIL_ERROR), condition)?, evaluator.program);
    let mut may_change = false;
    for part in program.conjuncts(condition) {
        let closes = program.graph.reachable(&[part]).into_iter().any(|node| {
            let Some(&Term::Compare { left, right, .. }) = program.term(node) else { return false };
            let [before, now] = [first, last].map(|point| {
                evaluator.at(&decimals(point), |at| Ok::<_, NoValue>([at.number(left)?.value, at.number(right)?.value]))
            });
            let (Ok(before), Ok(now)) = (before, now) else { return true };
            let moves = (0..2).any(|side| (now[side] - before[side]).abs() > CLOSING * before[side].abs());
            // What holds may come to hold on its edge, unless a state that grows is in it.
            let matters = !whole.value || program.free_states(&[node]).iter().any(|state| growing.contains(state));
            matters && (now[0] - now[1]).abs() < (before[0] - before[1]).abs() * if moves { 1.0 } else { 1.0 - CLOSING }
        });
        if !whole.value && !closes && !at_limit(evaluator, simulated(last, TAIL_ERROR), part)?.value {
            return Ok(whole);
        }
        may_change |= closes;
    }
    if whole.value && !may_change { Ok(whole) } else { unresolved(Reason::MayYetReach) }
}
