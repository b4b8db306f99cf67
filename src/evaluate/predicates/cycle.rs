//! `cycle`, `stable_cycle` and `unstable_cycle`: whether there is an isolated periodic orbit.

use super::Ruling;
use super::every_orbit::unresolved;
use crate::analysis::Effort;
use crate::analysis::cycles::Cycles;
use crate::analysis::linearise::Stability;
use crate::evaluate::Number;
use crate::evaluate::doubt::Doubt;
use crate::evaluate::logic::{Decision, NoValue};
use crate::evaluate::program::PredicateCall;
use crate::evaluate::witness::Witness;
use crate::evaluate::{Depth, Evaluator};
use crate::expr::{Rounded, Scalar};
use crate::numeric::search::{Evidence, Search};
use crate::reason::Reason;

pub fn any(evaluator: &mut Evaluator, _: &PredicateCall) -> Result<Ruling, NoValue> {
    has_cycle(evaluator, None)
}

pub fn stable(evaluator: &mut Evaluator, _: &PredicateCall) -> Result<Ruling, NoValue> {
    has_cycle(evaluator, Some(Stability::Stable))
}

pub fn unstable(evaluator: &mut Evaluator, _: &PredicateCall) -> Result<Ruling, NoValue> {
    has_cycle(evaluator, Some(Stability::Unstable))
}

/// The margin of the least stable equilibrium that turns. Cycles are born where it changes sign.
pub fn focus_margin(evaluator: &Evaluator) -> f64 {
    let locals = evaluator.known_equilibria().into_iter().map(|member| evaluator.outline(member));
    locals.filter(|local| local.turns()).map(|local| local.margin).fold(1.0, f64::min)
}

pub fn found<'a>(evaluator: &Evaluator<'a>) -> &'a Cycles {
    evaluator.set.results.cycles(if evaluator.depth == Depth::Thorough { Effort::Thorough } else { Effort::Quick })
}

/// `cycles()`.
pub fn count(evaluator: &mut Evaluator) -> Number {
    evaluator.rests_on(Evidence::Simulation);
    if evaluator.depth == Depth::Screening {
        evaluator.notes.screened = true;
        return Ok(Rounded::constant(f64::from(focus_margin(evaluator) < 0.0)));
    }
    found(evaluator).count().map_or_else(unresolved, |count| Ok(Rounded::constant(count as f64)))
}

fn has_cycle(evaluator: &mut Evaluator, wanted: Option<Stability>) -> Result<Ruling, NoValue> {
    let margin = focus_margin(evaluator);
    if evaluator.depth == Depth::Screening {
        evaluator.notes.screened = true;
        return Ok(Ruling::new(Decision::new(margin < 0.0, margin), Evidence::Simulation));
    }
    match found(evaluator).with_stability(wanted) {
        Search::Found((period, through), evidence) => {
            Ok(Ruling::new(Decision::plainly(true), evidence)
                .seeing(Witness::Cycle { period, through: through.to_vec() }))
        }
        Search::Excluded(evidence) => Ok(Ruling::new(Decision::new(false, margin), evidence).seeing(Witness::NoCycle)),
        Search::Open(why @ Reason::MultipliersNearOne) => Err(Doubt::Stability(why).into()),
        Search::Open(why) => unresolved(why),
    }
}
