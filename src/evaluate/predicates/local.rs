//! The stability and the type of an equilibrium.

use super::Ruling;
use crate::analysis::cache::KnownEquilibrium;
use crate::analysis::linearise::{EquilibriumKind, Stability};
use crate::analysis::stability::{Grounds, Local, confirm_stability, hides_eigenvalue};
use crate::evaluate::Evaluator;
use crate::evaluate::doubt::Doubt;
use crate::evaluate::logic::{Decision, NoValue, Truth};
use crate::evaluate::program::PredicateCall;
use crate::numeric::linear::{Eigenvalue, modulus};
use crate::numeric::search::Evidence;
use crate::reason::Reason;

pub fn stable(evaluator: &mut Evaluator, call: &PredicateCall) -> Result<Ruling, NoValue> {
    has_stability(evaluator, call, Stability::Stable)
}

pub fn unstable(evaluator: &mut Evaluator, call: &PredicateCall) -> Result<Ruling, NoValue> {
    has_stability(evaluator, call, Stability::Unstable)
}

pub fn neutral(evaluator: &mut Evaluator, call: &PredicateCall) -> Result<Ruling, NoValue> {
    has_stability(evaluator, call, Stability::Neutral)
}

pub fn saddle(evaluator: &mut Evaluator, call: &PredicateCall) -> Result<Ruling, NoValue> {
    is_of_kind(evaluator, call, EquilibriumKind::Saddle)
}

pub fn node(evaluator: &mut Evaluator, call: &PredicateCall) -> Result<Ruling, NoValue> {
    is_of_kind(evaluator, call, EquilibriumKind::Node)
}

pub fn focus(evaluator: &mut Evaluator, call: &PredicateCall) -> Result<Ruling, NoValue> {
    is_of_kind(evaluator, call, EquilibriumKind::Focus)
}

/// The equilibrium in question, the flow near it, and what that rests on.
fn examine<'a>(
    evaluator: &mut Evaluator<'a>,
    call: &PredicateCall,
) -> Result<(&'a KnownEquilibrium, &'a Local, Evidence), NoValue> {
    let member = evaluator.member(call.equilibria[0])?;
    let local = evaluator.local(member);
    evaluator.notes.ties += u32::from(!local.is_hyperbolic());
    let own = if local.reason == Grounds::Flow { Evidence::Simulation } else { Evidence::SecondMethod };
    let confirmed = if evaluator.set.is_thorough() { confirm(evaluator, member, local)? } else { None };
    Ok((member, local, confirmed.unwrap_or(own)))
}

fn has_stability(evaluator: &mut Evaluator, call: &PredicateCall, wanted: Stability) -> Result<Ruling, NoValue> {
    let (_, local, evidence) = examine(evaluator, call)?;
    let decision = match (&local.reason, local.stability) {
        (Grounds::Undecided(why), _) => return Err(Doubt::Stability(why.clone()).into()),
        (_, Stability::Neutral) => Decision::plainly(wanted == Stability::Neutral),
        (_, found) => Decision::new(found == wanted, local.margin),
    };
    Ok(Ruling::new(decision, evidence))
}

fn is_of_kind(evaluator: &mut Evaluator, call: &PredicateCall, wanted: EquilibriumKind) -> Result<Ruling, NoValue> {
    let (member, local, evidence) = examine(evaluator, call)?;
    if local.kind == EquilibriumKind::NonHyperbolic && hides_eigenvalue(evaluator.model(), &member.point) {
        return Err(Doubt::Stability(Reason::HiddenEigenvalue).into());
    }
    Ok(Ruling::new(has_kind(local, wanted)?, evidence.max(Evidence::SecondMethod)))
}

/// By interval arithmetic, or else by the Routh-Hurwitz criterion, which needs no eigenvalue. `None` if neither
/// applies.
fn confirm(evaluator: &Evaluator, member: &KnownEquilibrium, local: &Local) -> Result<Option<Evidence>, NoValue> {
    let (agrees, evidence) = match (confirm_stability(evaluator.model(), &member.point), &local.linearisation) {
        (Some(stability), _) => (stability == local.stability, Evidence::Intervals),
        (None, Some(linear)) if local.is_hyperbolic() => {
            let is_stable = linear.hurwitz().iter().all(|minor| *minor > 0.0);
            (is_stable == (local.stability == Stability::Stable), Evidence::SecondMethod)
        }
        (None, _) => return Ok(None),
    };
    if agrees { Ok(Some(evidence)) } else { Err(Doubt::Unconfirmed.into()) }
}

fn has_kind(local: &Local, wanted: EquilibriumKind) -> Truth {
    let eigenvalues = local.eigenvalues().ok_or(NoValue::UNDEFINED)?;

    // The type changes where a real part passes zero, and node and focus meet where two eigenvalues do.
    let size = eigenvalues.iter().map(|value| modulus(value.value())).fold(0.0, f64::max);
    let mut distance = eigenvalues.iter().map(|value| value.re.abs() / size).fold(local.margin.abs(), f64::min);
    if wanted != EquilibriumKind::Saddle && local.kind != EquilibriumKind::Saddle {
        let gap = |pair: &[Eigenvalue]| {
            modulus(pair[0].value() - pair[1].value()) / (modulus(pair[0].value()) + modulus(pair[1].value()))
        };
        distance = eigenvalues.windows(2).map(gap).filter(|gap| *gap > 0.0).fold(distance, f64::min);
    }
    Ok(Decision::new(local.kind == wanted, distance))
}
