//! `E.solves`: whether an equilibrium's formula zeroes the equations.

use super::Ruling;
use crate::evaluate::Evaluator;
use crate::evaluate::logic::{Decision, NoValue};
use crate::evaluate::witness::Witness;
use crate::numeric::numbers::values;
use crate::numeric::search::{Evidence, Search};

pub fn decide(evaluator: &mut Evaluator, name: usize) -> Result<Ruling, NoValue> {
    let (point, _) = evaluator.place(&evaluator.program.named[&name])?;
    Ok(match evaluator.residual(&point)? {
        Search::Found((state, rate), evidence) => {
            let state = evaluator.compiled.system().state_names[state].clone();
            Ruling::new(Decision::plainly(false), evidence).seeing(Witness::Residual {
                point: values(&point),
                state,
                rate,
            })
        }
        Search::Excluded(evidence) => Ruling::new(Decision::plainly(true), evidence),
        // A rate that vanishes at each time that was tried is taken to vanish at all.
        Search::Open(_) => Ruling::new(Decision::plainly(true), Evidence::Simulation),
    })
}
