//! `bounded`: whether every interior orbit stays bounded, or a number stays bounded along it.

use super::Ruling;
use super::every_orbit::{Limit, every_orbit, unresolved};
use super::limit_values::{refuse_time, value_at};
use crate::analysis::limit_set::Fate;
use crate::evaluate::program::PredicateCall;
use crate::evaluate::{Decision, Evaluator, NoValue, Truth};
use crate::expr::NodeId;
use crate::reason::Reason;

/// On an orbit that escapes, a number that rose by less than this share over the last stretch has levelled off.
const LEVEL: f64 = 1e-6;
/// One that rose by more than this share is taken to go on so. Between the two the orbit is unresolved.
const RISING: f64 = 1e-3;

pub fn decide(evaluator: &mut Evaluator, call: &PredicateCall) -> Result<Ruling, NoValue> {
    refuse_time(evaluator, call)?;
    every_orbit(evaluator, None, |evaluator, limit| match (call.observed.first(), limit) {
        (None, Limit::Known(_)) => Ok(Decision::plainly(true)),
        (None, Limit::Other(outcome)) => Ok(Decision::plainly(!matches!(outcome.fate, Fate::Unbounded { .. }))),
        (Some(&number), Limit::Known(member)) => {
            value_at(evaluator, &member.point, number).map(|_| Decision::plainly(true))
        }
        (Some(&number), Limit::Other(outcome)) => match (&outcome.fate, &outcome.tail.points[..]) {
            (Fate::Unbounded { states }, [first, .., last]) => on_the_way_out(evaluator, number, states, [first, last]),
            (_, points) => {
                points.iter().try_for_each(|point| value_at(evaluator, point, number).map(drop))?;
                Ok(Decision::plainly(true))
            }
        },
    })
}

fn on_the_way_out(evaluator: &mut Evaluator, number: NodeId, growing: &[usize], [first, last]: [&[f64]; 2]) -> Truth {
    let (before, now) = (value_at(evaluator, first, number)?.abs(), value_at(evaluator, last, number)?.abs());
    // Of a ratio of growing states, the last stretch does not tell the limit.
    let (mut is_fed, mut is_checked) = (false, false);
    for &state in growing {
        let further: Vec<f64> = last.iter().enumerate().map(|(i, &x)| if i == state { 2.0 * x } else { x }).collect();
        let change = value_at(evaluator, &further, number)?.abs() / now - 1.0;
        (is_fed, is_checked) = (is_fed || change > RISING, is_checked || change < -LEVEL);
    }
    match now / before - 1.0 {
        rise if rise > RISING && is_fed && !is_checked => Ok(Decision::plainly(false)),
        rise if rise > LEVEL => unresolved(Reason::UnknownLimit),
        _ => Ok(Decision::plainly(true)),
    }
}
