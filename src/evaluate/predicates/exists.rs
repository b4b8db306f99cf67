//! `exists`: whether any equilibrium fits a name.

use super::Ruling;
use crate::evaluate::Evaluator;
use crate::evaluate::logic::NoValue;
use crate::evaluate::program::PredicateCall;
use crate::numeric::search::Evidence;

pub fn decide(evaluator: &mut Evaluator, call: &PredicateCall) -> Result<Ruling, NoValue> {
    // A name with no formula also rests on the search for equilibria, which notes its own evidence.
    Ok(Ruling::new(evaluator.presence(call.equilibria[0])?.exists.clone()?, Evidence::Intervals))
}
