//! The cycles that contradict a claim that every orbit comes to rest.

use super::Ruling;
use super::starts::{Starts, weak_pair};
use crate::analysis::linearise::Stability;
use crate::analysis::stability::predicted_amplitude;
use crate::evaluate::program::Region;
use crate::evaluate::{Decision, Depth, Evaluator, NoValue, Witness};
use crate::numeric::numbers::decimals;
use crate::numeric::search::Evidence;

/// Relative. The normal form is trusted to predict a cycle up to this size. A larger one is left to the orbits.
const SMALL_CYCLE: f64 = 0.5;

/// A start on a cycle tends to no equilibrium, though the cycle repels or its basin is too small to be hit.
/// `all_rest` follows the orbits from the region.
pub fn unless_cycling<'a>(
    evaluator: &mut Evaluator<'a>,
    region: Option<&'a Region>,
    all_rest: impl FnOnce(&mut Evaluator<'a>) -> Result<Ruling, NoValue>,
) -> Result<Ruling, NoValue> {
    let model = evaluator.model();
    if evaluator.start.is_some() || model.is_forced() {
        return all_rest(evaluator);
    }
    let is_expected = is_beside_subcritical_hopf(evaluator);
    if is_expected
        && evaluator.depth == Depth::Screening
        && let Some(found) = on_a_cycle(evaluator, region)
    {
        return Ok(found);
    }
    let seen = all_rest(evaluator);
    // Off the plane, the search for other cycles would only be more orbits.
    let is_planar = model.system.dimension() - model.totals.len() == 2 || model.planar_core().is_some();
    let has_failed = seen.as_ref().is_ok_and(|seen| !seen.decision.value);
    let is_worth_it = !has_failed && evaluator.depth != Depth::Screening && (is_planar || is_expected);
    is_worth_it.then(|| on_a_cycle(evaluator, region)).flatten().map_or(seen, Ok)
}

/// Whether a stable focus is so weak that its positive Lyapunov coefficient puts an unstable cycle round it.
fn is_beside_subcritical_hopf(evaluator: &Evaluator) -> bool {
    evaluator.known_equilibria().into_iter().any(|member| {
        let local = evaluator.outline(member);
        let pair = weak_pair(local).filter(|_| local.stability == Stability::Stable);
        pair.and_then(|pair| predicted_amplitude(evaluator.model(), &member.point, pair.im))
            .is_some_and(|size| size < SMALL_CYCLE)
    })
}

fn on_a_cycle<'a>(evaluator: &mut Evaluator<'a>, region: Option<&'a Region>) -> Option<Ruling> {
    let starts = Starts::new(evaluator, region, &[]);
    for cycle in &super::cycle::found(evaluator).cycles {
        if let Some(through) = cycle.states.iter().find(|state| starts.admit(evaluator, decimals(state)).is_some()) {
            let witness = Witness::Cycle { period: cycle.period, through: through.clone() };
            evaluator.notes.screened = false;
            return Some(Ruling::new(Decision::plainly(false), Evidence::Simulation).seeing(witness));
        }
    }
    None
}
