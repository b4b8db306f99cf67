//! Linear totals that keep their value for all values of the parameters.
//!
//! Each rate is expanded into terms, and a total is a combination in which every term cancels.
//! Sampling the rates instead would overlook a slow leak, or one behind a switch.

use dashu_ratio::RBig;

use crate::algebra::combination::{combinations, node_of};
use crate::algebra::expansion::{Sum, Term, accumulate, expand};
use crate::expr::{Graph, NodeId};

/// `weights · state` keeps its value along every orbit.
#[derive(Clone, Debug, PartialEq)]
pub struct Conserved<T = f64> {
    pub weights: Vec<T>,
    /// A state of weight 1, which the total determines from the others. It is in no total that comes earlier.
    pub pivot: usize,
}

impl Conserved {
    pub fn at(&self, state: &[f64]) -> f64 {
        self.weights.iter().zip(state).map(|(weight, x)| weight * x).sum()
    }
}

impl Conserved<NodeId> {
    /// The plain sum of some states.
    pub(super) fn sum_of(graph: &mut Graph, dimension: usize, states: &[usize], pivot: usize) -> Self {
        Self { weights: (0..dimension).map(|i| graph.constant(f64::from(states.contains(&i)))).collect(), pivot }
    }

    pub fn at(&self, graph: &mut Graph, state: &[NodeId]) -> NodeId {
        let zero = graph.constant(0.0);
        self.weights.iter().zip(state).fold(zero, |sum, (&weight, &x)| {
            let term = graph.mul(weight, x);
            graph.add(sum, term)
        })
    }

    pub fn has_parameters(&self, graph: &Graph) -> bool {
        !graph.variables(&self.weights).is_empty()
    }
}

/// The totals whose weights have parameters, and then those whose weights are numbers.
/// The pivot of a total is the one of its states with the largest of the `sizes`.
pub fn conserved_totals(graph: &mut Graph, rates: &[NodeId], sizes: &[f64]) -> Vec<Conserved<NodeId>> {
    // Small states come first, so that a small total is never the difference of two large ones.
    let mut sums: Vec<(usize, Sum)> = expand(graph, rates).into_iter().enumerate().collect();
    sums.sort_by(|a, b| sizes[a.0].total_cmp(&sizes[b.0]));
    let plain = with_numbers(graph, &sums);
    sums.retain(|(state, _)| plain.iter().all(|total| total.pivot != *state));
    let varies = graph.uses_variable_below(rates.len() + 1);
    let mut totals = Vec::new();
    for found in combinations(sums, |factor| varies[factor.index()], |_| true) {
        let (divisor, mut weights) =
            (node_of(graph, &found.weights[&found.pivot]), vec![graph.constant(0.0); rates.len()]);
        for (&state, weight) in &found.weights {
            let weight = node_of(graph, weight);
            weights[state] = if state == found.pivot { graph.constant(1.0) } else { graph.div(weight, divisor) };
        }
        totals.push(Conserved { weights, pivot: found.pivot });
    }
    totals.extend(plain);
    totals
}

/// Gaussian elimination, one rate at a time: a rate that the earlier ones cancel gives a total.
fn with_numbers(graph: &mut Graph, sums: &[(usize, Sum)]) -> Vec<Conserved<NodeId>> {
    let mut independent: Vec<(Term, Sum, Vec<RBig>)> = Vec::new();
    let mut totals = Vec::new();
    for (pivot, mut rest) in sums.iter().cloned() {
        let mut weights = vec![RBig::ZERO; sums.len()];
        weights[pivot] = RBig::ONE;
        for (leading, sum, used) in &independent {
            let Some(factor) = rest.get(leading).map(|coefficient| -coefficient / &sum[leading]) else { continue };
            sum.iter().for_each(|(term, coefficient)| accumulate(&mut rest, term.clone(), &factor * coefficient));
            weights.iter_mut().zip(used).for_each(|(weight, used)| *weight += &factor * used);
        }
        match rest.keys().next().cloned() {
            Some(leading) => independent.push((leading, rest, weights)),
            None => {
                let weights = weights.iter().map(|weight| graph.constant(weight.to_f64().value()));
                totals.push(Conserved { weights: weights.collect(), pivot });
            }
        }
    }
    totals
}
