//! `attracts`: whether every orbit, or every orbit from a region, tends to an equilibrium.

use super::Ruling;
use super::cycling::unless_cycling;
use super::every_orbit::unresolved;
use super::every_orbit::{Limit, SAME_EQUILIBRIUM, every_orbit, unless_stable};
use crate::analysis::cache::KnownEquilibrium;
use crate::analysis::limit_set::{Fate, LimitSet};
use crate::analysis::linearise::Stability;
use crate::analysis::stability::Grounds;
use crate::evaluate::Depth;
use crate::evaluate::Evaluator;
use crate::evaluate::doubt::Doubt;
use crate::evaluate::logic::{Decision, NoValue};
use crate::evaluate::program::PredicateCall;
use crate::evaluate::program::Region;
use crate::numeric::numbers::simulated;
use crate::reason::Reason;

/// Relative. An equilibrium whose conserved totals differ by more is on another level set, and the claim is undecided.
const SAME_TOTAL: f64 = 1e-9;

/// Relative. Two known equilibria that are further apart are distinct. Nearer ones may be one double root, and leave
/// the sample undecided.
const OTHER_EQUILIBRIUM: f64 = 1e-6;

/// A simulated limit within this relative distance is the target, so a rival that close is missed.
const REACHED: f64 = 1e-6;

/// A simulated limit beyond this relative distance is not the target. Between the two the sample is undecided.
const MISSED: f64 = 1e-3;

pub fn decide<'a>(evaluator: &mut Evaluator<'a>, call: &'a PredicateCall) -> Result<Ruling, NoValue> {
    let (target, region) = (evaluator.member(call.equilibria[0])?, call.regions.first());
    for (total, value) in evaluator.model().conserved() {
        let terms = total.weights.iter().zip(&target.point).map(|(weight, x)| weight * x);
        if (terms.clone().sum::<f64>() - value).abs() > SAME_TOTAL * terms.map(f64::abs).sum::<f64>() {
            return Err(Doubt::Unsupported(Reason::OtherTotals).into());
        }
    }
    // An attractor is lost where it loses its stability, so that is where a search should head.
    let local = evaluator.local(target);
    let margin = if local.stability == Stability::Stable { local.margin } else { 1.0 };
    let scales = evaluator.compiled.scales();
    let is_rival = |member: &KnownEquilibrium| region.is_none() && !target.is_at(&member.point, OTHER_EQUILIBRIUM);
    let is_target = |_: &mut Evaluator, limit: Limit| {
        let state = match limit {
            Limit::Known(member) if target.is_at(&member.point, SAME_EQUILIBRIUM) => {
                return Ok(Decision::new(true, margin));
            }
            Limit::Known(member) if !target.is_at(&member.point, OTHER_EQUILIBRIUM) => {
                return Ok(Decision::plainly(false));
            }
            Limit::Known(_) => return Err(Doubt::TooClose.into()),
            Limit::Other(LimitSet { fate: Fate::Equilibrium { state, .. }, .. }) => state,
            Limit::Other(_) => return Ok(Decision::plainly(false)),
        };
        let offset = |((x, goal), scale): ((&f64, &f64), &f64)| {
            (x - goal).abs() / if *goal == 0.0 { *scale } else { goal.abs() }
        };
        match state.iter().zip(&target.point).zip(scales).map(offset).fold(0.0, f64::max) {
            0.0..REACHED => Ok(Decision::new(true, margin)),
            REACHED..MISSED => Err(Doubt::TooClose.into()),
            _ => Ok(Decision::plainly(false)),
        }
    };
    let mut seen = unless_cycling(evaluator, region, |evaluator| every_orbit(evaluator, region, is_target))?;
    // Screening follows no orbit from beside an unstable target, which is unlikely to attract them all.
    if evaluator.depth == Depth::Screening && seen.decision.value && local.stability == Stability::Unstable {
        seen.decision = Decision::new(false, local.margin);
    } else if seen.decision.value
        && evaluator.start.is_none()
        && local.reason == Grounds::Eigenvalues
        && local.stability == Stability::Unstable
    {
        // Orbits that seem to end on a point that repels starts of the region have only not left it yet.
        let surrounds = |region: &Region| {
            region.equalities.is_empty()
                && !target.point.contains(&0.0)
                && evaluator
                    .clearly(&simulated(&target.point, OTHER_EQUILIBRIUM), region.condition)
                    .is_ok_and(|inside| inside.value)
        };
        if region.is_none_or(surrounds) {
            return unresolved(Reason::NearUnstable);
        }
    }
    unless_stable(evaluator, seen, is_rival)
}
