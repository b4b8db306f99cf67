//! Linear totals that are conserved for all parameter values.
//!
//! Each rate is expanded into terms, and a total is a combination in which every term cancels.
//! Sampling the rates instead would overlook a slow leak, or one behind a switch.

use dashu_ratio::RBig;

use crate::algebra::expansion::{Sum, Term, accumulate, expand};
use crate::expr::{Graph, NodeId};

/// `weights · state` keeps its value along every orbit.
#[derive(Clone, Debug, PartialEq)]
pub struct Conserved {
    pub weights: Vec<f64>,

    /// A state of weight 1, which the total determines from the others. None of those starts larger.
    pub pivot: usize,
}

impl Conserved {
    pub fn at(&self, state: &[f64]) -> f64 {
        self.weights.iter().zip(state).map(|(weight, x)| weight * x).sum()
    }
}

/// Gaussian elimination, one rate at a time: a rate that the earlier ones cancel gives a total.
pub fn conserved_totals(graph: &Graph, rates: &[NodeId], sizes: &[f64]) -> Vec<Conserved> {
    let mut independent: Vec<(Term, Sum, Vec<RBig>)> = Vec::new();
    let mut totals = Vec::new();
    // Small states come first, so that a small total is never the difference of two large ones.
    let mut sums: Vec<(usize, Sum)> = expand(graph, rates).into_iter().enumerate().collect();
    sums.sort_by(|a, b| sizes[a.0].total_cmp(&sizes[b.0]));
    for (pivot, mut rest) in sums {
        let mut weights = vec![RBig::ZERO; rates.len()];
        weights[pivot] = RBig::ONE;
        for (leading, sum, used) in &independent {
            let Some(factor) = rest.get(leading).map(|coefficient| -coefficient / &sum[leading]) else { continue };
            sum.iter().for_each(|(term, coefficient)| accumulate(&mut rest, term.clone(), &factor * coefficient));
            weights.iter_mut().zip(used).for_each(|(weight, used)| *weight += &factor * used);
        }
        match rest.keys().next().cloned() {
            Some(leading) => independent.push((leading, rest, weights)),
            None => {
                totals
                    .push(Conserved { weights: weights.iter().map(|weight| weight.to_f64().value()).collect(), pivot });
            }
        }
    }
    totals
}
