//! Chains of polynomials as tapes over the symbols.

use crate::algebra::elimination::Chain;
use crate::algebra::polynomial::{MAX_SYMBOLS, Polynomial, Term};
use crate::expr::{Graph, NodeId, Tape};

pub struct Link {
    pub unknown: usize,
    pub degree: usize,
    /// Whether the coefficients depend on the parameters alone.
    pub is_fixed: bool,
    /// The coefficients, by increasing power.
    pub tape: Tape,
}

pub struct CompiledChain {
    /// Smallest first, since the first that is not zero ends the work.
    pub conditions: Vec<Tape>,
    pub free: Vec<usize>,
    /// In the order in which they are solved.
    pub links: Vec<Link>,
    pub is_solved: bool,
}

pub fn compile(mut chain: Chain, states: usize) -> CompiledChain {
    let link = |(unknown, equation): (usize, Polynomial)| {
        let powers = 0..=equation.degree(unknown);
        let coefficients: Vec<Polynomial> = powers.map(|power| equation.coefficient(unknown, power)).collect();
        let is_fixed = (0..states).all(|state| state == unknown || equation.degree(state) == 0);
        Link { unknown, degree: coefficients.len() - 1, is_fixed, tape: tape(&coefficients) }
    };
    chain.conditions.sort_by_key(|condition| condition.terms().len());
    CompiledChain {
        conditions: chain.conditions.chunks(1).map(tape).collect(),
        free: chain.free,
        links: chain.links.into_iter().rev().map(link).collect(),
        is_solved: chain.is_solved,
    }
}

/// Positive and negative terms are summed apart, since products of positive intervals are the quickest.
fn tape(polynomials: &[Polynomial]) -> Tape {
    let mut graph = Graph::default();
    let node = |polynomial: &Polynomial| {
        let [plus, minus] = [1, -1].map(|sign| {
            let terms = polynomial.terms().iter().filter(|term| term.1.signum() == sign);
            horner(&mut graph, terms.map(|&(powers, coefficient)| (powers, coefficient.abs())).collect())
        });
        graph.sub(plus, minus)
    };
    let outputs: Vec<NodeId> = polynomials.iter().map(node).collect();
    Tape::new(&graph, &outputs)
}

/// Takes out the symbol that most terms share, again and again.
fn horner(graph: &mut Graph, mut terms: Vec<Term>) -> NodeId {
    let mut sum = graph.constant(0.0);
    while let Some(&(_, coefficient)) = terms.first() {
        let mut counts = [0_usize; MAX_SYMBOLS];
        for (powers, _) in &terms {
            counts.iter_mut().zip(powers).for_each(|(count, &power)| *count += usize::from(power > 0));
        }
        let Some(symbol) = (0..MAX_SYMBOLS).filter(|&symbol| counts[symbol] > 0).max_by_key(|&symbol| counts[symbol])
        else {
            let constant = graph.constant(coefficient as f64);
            return graph.add(sum, constant);
        };
        let mut inner: Vec<Term> = terms.extract_if(.., |term| term.0[symbol] > 0).collect();
        inner.iter_mut().for_each(|term| term.0[symbol] -= 1);
        let (factor, rest) = (graph.variable(symbol), horner(graph, inner));
        let product = graph.mul(factor, rest);
        sum = graph.add(sum, product);
    }
    sum
}
