//! `E.solves`: whether an equilibrium's formula zeroes the equations.

use super::Ruling;
use crate::evaluate::Evaluator;
use crate::evaluate::logic::{Decision, NoValue};
use crate::evaluate::witness::Witness;
use crate::numeric::numbers::values;
use crate::numeric::search::Evidence;

pub fn decide(evaluator: &mut Evaluator, name: usize) -> Result<Ruling, NoValue> {
    let (point, _) = evaluator.place(&evaluator.program.named[&name])?;
    Ok(match evaluator.residual(&point)? {
        Some((state, rate)) => {
            let state = evaluator.compiled.system().state_names[state].clone();
            Ruling::new(Decision::plainly(false), Evidence::Intervals).seeing(Witness::Residual {
                point: values(&point),
                state,
                rate,
            })
        }
        None if evaluator.model().is_forced() => Ruling::new(Decision::plainly(true), Evidence::SecondMethod),
        None => Ruling::new(Decision::plainly(true), Evidence::Intervals),
    })
}
