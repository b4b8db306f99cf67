//! `permanent`: whether every interior orbit stays bounded and away from the boundary.

use super::Ruling;
use super::every_orbit::{Limit, every_orbit, unless_stable};
use crate::analysis::limit_set::{Fate, LimitSet};
use crate::evaluate::Evaluator;
use crate::evaluate::logic::{Decision, NoValue};
use crate::evaluate::program::PredicateCall;

/// Permanence is lost where an equilibrium on the boundary gains stability.
pub fn boundary_margin(evaluator: &Evaluator) -> f64 {
    let on_boundary = evaluator.known_equilibria().into_iter().filter(|member| member.point.contains(&0.0));
    on_boundary.map(|member| evaluator.outline(member).margin.abs()).filter(|m| *m > 0.0).fold(1.0, f64::min)
}

pub fn decide(evaluator: &mut Evaluator, _: &PredicateCall) -> Result<Ruling, NoValue> {
    let margin = boundary_margin(evaluator);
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
