//! `permanent`: whether every interior orbit stays bounded and away from the boundary.

use super::Ruling;
use super::every_orbit::{Limit, every_orbit, unless_stable};
use crate::analysis::limit_set::{Fate, LimitSet};
use crate::evaluate::Evaluator;
use crate::evaluate::logic::{Decision, NoValue};
use crate::evaluate::program::PredicateCall;

pub fn decide(evaluator: &mut Evaluator, _: &PredicateCall) -> Result<Ruling, NoValue> {
    let equilibria = evaluator.known_equilibria();
    // Permanence is lost where an equilibrium on the boundary gains stability.
    let on_boundary = equilibria.iter().filter(|member| member.point.contains(&0.0));
    let margin =
        on_boundary.map(|member| evaluator.local(member).margin.abs()).filter(|m| *m > 0.0).fold(1.0, f64::min);
    let seen = every_orbit(evaluator, None, |_, limit| {
        let persists = match limit {
            Limit::Known(member) => !member.point.contains(&0.0),
            Limit::Other(LimitSet { fate: Fate::Heteroclinic | Fate::Unbounded { .. }, .. }) => false,
            Limit::Other(LimitSet { tail, .. }) => {
                let crosses = tail.low.iter().zip(&tail.high).any(|(low, high)| *low < 0.0 && 0.0 < *high);
                !crosses && !tail.vanishing.contains(&true)
            }
        };
        Ok(Decision::new(persists, margin))
    });
    unless_stable(evaluator, seen?, |member| member.point.contains(&0.0))
}
