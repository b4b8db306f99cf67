//! Rational equations: exact elimination once, then only polynomials in one unknown for each parameter set.

mod compile;
mod solve;
#[cfg(test)]
mod tests;

use crate::algebra::convert::{Symbols, convert};
use crate::algebra::elimination::decompose;
use crate::algebra::fraction::Fraction;
use crate::expr::{Graph, Interval, NodeId, Rounded, Tape};
use crate::model::System;
use crate::numeric::sign::INPUT_ERROR;
use compile::CompiledChain;
pub use solve::{Candidate, ChainSolver};

/// The terms that elimination may produce on one face.
const FACE_ALLOWANCE: usize = 20_000;

/// The equations of one piece, as fractions.
pub struct Algebra {
    symbols: Symbols,
    fractions: Vec<Fraction>,
    constants: Tape,
}

/// The solutions on one face.
pub struct Chains(Vec<CompiledChain>);

impl Chains {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Algebra {
    /// `bounds` holds, for each variable, the values for which the result is to be valid.
    pub fn new(system: &System, graph: &Graph, equations: &[NodeId], bounds: &[Interval]) -> Option<Self> {
        let mut graph = graph.clone();
        let positive = system.ranges.iter().map(|range| range[0] >= 0.0).collect();
        let (symbols, fractions) = convert(positive, &mut graph, equations, bounds)?;
        Some(Self { constants: Tape::new(&graph, &symbols.constants), symbols, fractions })
    }

    /// `None` if elimination takes more than its share of `allowance`, a number of terms.
    pub fn chains(&self, absent: &[bool], allowance: &mut usize) -> Option<Chains> {
        let (zeros, unknowns): (Vec<usize>, Vec<usize>) = (0..absent.len()).partition(|&state| absent[state]);
        let (mut equations, mut nonzero) = (Vec::new(), Vec::new());
        for fraction in &self.fractions {
            let limit = zeros.iter().try_fold(fraction.clone(), |fraction, &state| fraction.at_zero(state));
            let Some(limit) = limit else { return Some(Chains(Vec::new())) };
            equations.push(limit.numerator);
            nonzero.extend(limit.denominators);
        }
        let share = FACE_ALLOWANCE.min(*allowance);
        let mut left = share;
        let chains = decompose(&self.symbols, &unknowns, equations, nonzero, &mut left);
        *allowance -= if chains.is_some() { share - left } else { share };
        Some(Chains(chains?.into_iter().map(|chain| compile::compile(chain, absent.len())).collect()))
    }

    /// The values of all symbols, with zero for the states. `None` if one is not finite.
    fn symbol_values(&self, inputs: &[Rounded]) -> Option<Vec<Interval>> {
        let constants = self.constants.values(inputs).into_iter();
        let widened = constants.map(|c| Interval::around(c.value, c.error.max(INPUT_ERROR * c.value.abs())));
        let values: Vec<Interval> = std::iter::repeat_n(Interval::ZERO, self.symbols.states).chain(widened).collect();
        values.iter().all(|value| value.width().is_finite()).then_some(values)
    }
}
