//! Rational equations: exact elimination once, then only polynomials in one unknown for each parameter set.

mod compile;
mod linear;
mod solve;
#[cfg(test)]
mod tests;

use crate::algebra::convert::{Symbols, convert, with_like_terms_collected};
use crate::algebra::elimination::Chain;
use crate::algebra::elimination::decompose;
use crate::algebra::fraction::Fraction;
use crate::algebra::polynomial::MAX_SYMBOLS;
use crate::expr::{Graph, Interval, NodeId, Rounded, Tape};
use crate::model::System;
use crate::numeric::sign::INPUT_ERROR;
use compile::CompiledChain;
use linear::{with_flows_cancelled, with_linear_solved};
pub use solve::{Candidate, ChainSolver};

/// The terms that elimination may produce on one face.
const FACE_ALLOWANCE: usize = 20_000;
/// An elimination within this many terms is not bettered by another form of the equations.
const SHORT: usize = 500;
/// How many orders of the equations are tried for such forms.
pub const ORDERS: usize = 4;

/// The equations of one piece, as fractions.
pub struct Algebra {
    symbols: Symbols,
    /// Systems with the same roots, in the order in which they are tried.
    forms: Vec<Vec<Fraction>>,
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
        let positive: Vec<bool> = system.ranges.iter().map(|range| range[0] >= 0.0).collect();
        let mut all = equations.to_vec();
        for order in 0..if system.dimension() <= MAX_SYMBOLS { ORDERS.min(2 * equations.len()) } else { 0 } {
            let simpler = with_flows_cancelled(&mut graph, equations, system.dimension(), order);
            all.extend(if all.chunks(equations.len()).any(|known| known == simpler) { Vec::new() } else { simpler });
        }
        let converted = convert(positive.clone(), &mut graph, &all, bounds, &[]);
        let (symbols, fractions) = converted.or_else(|| convert(positive, &mut graph, equations, bounds, &[]))?;
        let forms = fractions.chunks(equations.len()).map(<[Fraction]>::to_vec).collect();
        Some(Self { constants: Tape::new(&graph, &symbols.constants), symbols, forms })
    }

    /// As [`Self::new`], with the linear equations solved beforehand. Their coefficients are then single symbols, which
    /// keeps the polynomials of a long chain of compartments short, and hides the terms that would cancel.
    pub fn condensed(
        system: &System,
        graph: &Graph,
        equations: &[NodeId],
        bounds: &[Interval],
        order: usize,
    ) -> Option<Self> {
        let (mut graph, n) = (graph.clone(), system.dimension());
        let simpler = with_flows_cancelled(&mut graph, equations, n, order);
        let (solved, coefficients) = with_linear_solved(&mut graph, &simpler, n, bounds);
        let positive = system.ranges.iter().map(|range| range[0] >= 0.0).collect();
        let (symbols, fractions) =
            convert(positive, &mut graph, &solved, bounds, &coefficients).filter(|_| !coefficients.is_empty())?;
        Some(Self { constants: Tape::new(&graph, &symbols.constants), symbols, forms: vec![fractions] })
    }

    /// The equations as they are, with like terms collected.
    pub fn collected(system: &System, graph: &Graph, equations: &[NodeId], bounds: &[Interval]) -> Option<Self> {
        let (mut graph, positive) = (graph.clone(), system.ranges.iter().map(|range| range[0] >= 0.0).collect());
        let converted = convert(positive, &mut graph, equations, bounds, &[])?;
        let (symbols, fractions) = with_like_terms_collected(&mut graph, bounds, converted)?;
        Some(Self { constants: Tape::new(&graph, &symbols.constants), symbols, forms: vec![fractions] })
    }

    /// `None` if elimination takes more than its share of `allowance`, a number of terms.
    pub fn chains(&self, absent: &[bool], allowance: &mut usize) -> Option<Chains> {
        let (mut best, mut share) = (None, FACE_ALLOWANCE);
        // The form that takes the fewest terms has the fewest false factors, and so loses the fewest digits.
        for fractions in &self.forms {
            let (given, mut left) = (share.min(*allowance), share.min(*allowance));
            let chains = self.decomposed(fractions, absent, &mut left);
            let used = if chains.is_some() { given - left } else { given };
            *allowance -= used;
            if let Some(chains) = chains {
                if chains.iter().all(|chain| chain.is_solved) {
                    (best, share) = (Some(chains), used);
                } else {
                    best = best.or(Some(chains));
                }
            }
            if share <= SHORT {
                break;
            }
        }
        Some(Chains(best?.into_iter().map(|chain| compile::compile(chain, absent.len())).collect()))
    }

    fn decomposed(&self, fractions: &[Fraction], absent: &[bool], allowance: &mut usize) -> Option<Vec<Chain>> {
        let (zeros, unknowns): (Vec<usize>, Vec<usize>) = (0..absent.len()).partition(|&state| absent[state]);
        let (mut equations, mut nonzero) = (Vec::new(), Vec::new());
        for fraction in fractions {
            let limit = zeros.iter().try_fold(fraction.clone(), |fraction, &state| fraction.at_zero(state));
            let Some(limit) = limit else { return Some(Vec::new()) };
            equations.push(limit.numerator);
            nonzero.extend(limit.denominators);
        }
        decompose(&self.symbols, &unknowns, equations, nonzero, allowance)
    }

    /// The values of all symbols, with zero for the states. `None` if one is not finite.
    fn symbol_values(&self, inputs: &[Rounded]) -> Option<Vec<Interval>> {
        let constants = self.constants.values(inputs).into_iter();
        let widened = constants.map(|c| Interval::around(c.value, c.error.max(INPUT_ERROR * c.value.abs())));
        let values: Vec<Interval> = std::iter::repeat_n(Interval::ZERO, self.symbols.states).chain(widened).collect();
        values.iter().all(|value| value.width().is_finite()).then_some(values)
    }
}
