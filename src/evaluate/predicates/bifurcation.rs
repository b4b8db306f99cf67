//! Whether an equilibrium bifurcates as a parameter passes its present value.

use super::Ruling;
use crate::analysis::bifurcation::Heading;
use crate::analysis::bifurcation::{Bifurcation, Criticality, bifurcation_at};
use crate::evaluate::Evaluator;
use crate::evaluate::doubt::Doubt;
use crate::evaluate::logic::{Decision, NoValue};
use crate::evaluate::program::PredicateCall;
use crate::evaluate::witness::Witness;
use crate::numeric::search::Evidence;
use crate::reason::Reason;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Claimed {
    Hopf,
    Supercritical,
    Subcritical,
    Fold,
    Transcritical,
    Pitchfork,
    Heading(Heading),
}

pub fn hopf(evaluator: &mut Evaluator, call: &PredicateCall) -> Result<Ruling, NoValue> {
    bifurcates(evaluator, call, Claimed::Hopf)
}

pub fn supercritical(evaluator: &mut Evaluator, call: &PredicateCall) -> Result<Ruling, NoValue> {
    bifurcates(evaluator, call, Claimed::Supercritical)
}

pub fn subcritical(evaluator: &mut Evaluator, call: &PredicateCall) -> Result<Ruling, NoValue> {
    bifurcates(evaluator, call, Claimed::Subcritical)
}

pub fn fold(evaluator: &mut Evaluator, call: &PredicateCall) -> Result<Ruling, NoValue> {
    bifurcates(evaluator, call, Claimed::Fold)
}

pub fn transcritical(evaluator: &mut Evaluator, call: &PredicateCall) -> Result<Ruling, NoValue> {
    bifurcates(evaluator, call, Claimed::Transcritical)
}

pub fn pitchfork(evaluator: &mut Evaluator, call: &PredicateCall) -> Result<Ruling, NoValue> {
    bifurcates(evaluator, call, Claimed::Pitchfork)
}

pub fn backward(evaluator: &mut Evaluator, call: &PredicateCall) -> Result<Ruling, NoValue> {
    bifurcates(evaluator, call, Claimed::Heading(Heading::Backward))
}

pub fn forward(evaluator: &mut Evaluator, call: &PredicateCall) -> Result<Ruling, NoValue> {
    bifurcates(evaluator, call, Claimed::Heading(Heading::Forward))
}

fn bifurcates(evaluator: &mut Evaluator, call: &PredicateCall, wanted: Claimed) -> Result<Ruling, NoValue> {
    use Claimed::*;
    let (member, parameter) = (evaluator.member(call.equilibria[0])?, call.parameters[0]);
    let found = bifurcation_at(evaluator.model(), &member.point, parameter);
    evaluator.notes.ties += u32::from(!matches!(found, Bifurcation::Regular));

    let of = |criticality| if criticality == Criticality::Super { Supercritical } else { Subcritical };
    let (kinds, words) = match found {
        Bifurcation::Unclear(why) => return Err(Doubt::Bifurcation(why).into()),
        Bifurcation::Regular => (vec![], Reason::Regular),
        Bifurcation::Other(why) => (vec![], why),
        Bifurcation::Fold { .. } => (vec![Fold], Reason::Fold),
        Bifurcation::Transcritical { invasion, .. } if let Heading(heading) = wanted => {
            let invasion = invasion.ok_or(Doubt::Bifurcation(Reason::NoEdge))?;
            let decision = Decision::new(invasion.direction == Some(heading), invasion.margin);
            return Ok(Ruling::new(decision, Evidence::SecondMethod).seeing(Witness::Invasion(invasion)));
        }
        Bifurcation::Transcritical { .. } => (vec![Transcritical], Reason::Transcritical),
        Bifurcation::Pitchfork { criticality, .. } => (vec![Pitchfork, of(criticality)], Reason::Pitchfork),
        Bifurcation::Hopf { criticality: None, .. } if matches!(wanted, Supercritical | Subcritical) => {
            return Err(Doubt::Bifurcation(Reason::LyapunovNearZero).into());
        }
        Bifurcation::Hopf { criticality, .. } => {
            let words = match criticality {
                Some(Criticality::Super) => Reason::SupercriticalHopf,
                Some(Criticality::Sub) => Reason::SubcriticalHopf,
                None => Reason::DegenerateHopf,
            };
            (std::iter::once(Hopf).chain(criticality.map(of)).collect(), words)
        }
    };
    Ok(Ruling::new(Decision::plainly(kinds.contains(&wanted)), Evidence::SecondMethod)
        .seeing(Witness::Bifurcation { found: words }))
}
