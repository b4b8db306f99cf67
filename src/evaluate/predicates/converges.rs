//! `converges`: whether every interior orbit tends to some equilibrium.

use super::Ruling;
use super::cycling::unless_cycling;
use super::every_orbit::{Limit, every_orbit};
use crate::analysis::limit_set::Fate;
use crate::evaluate::program::PredicateCall;
use crate::evaluate::{Decision, Evaluator, NoValue};

pub fn decide(evaluator: &mut Evaluator, _: &PredicateCall) -> Result<Ruling, NoValue> {
    let margin = super::cycle::focus_margin(evaluator);
    unless_cycling(evaluator, None, |evaluator| {
        every_orbit(evaluator, None, |_, limit| {
            let rests = match limit {
                Limit::Known(_) => true,
                Limit::Other(outcome) => matches!(outcome.fate, Fate::Equilibrium { .. }),
            };
            Ok(Decision::new(rests, margin))
        })
    })
}
