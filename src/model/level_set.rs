//! Coordinates on the set where the conserved totals keep their values.

use super::{Conserved, Model};
use nalgebra::DMatrix;

use super::system::System;
use crate::expr::{Graph, Interval, NodeId};
use crate::numeric::linear::{Entry, Factors, Matrix};
use crate::numeric::sign::with_input_error;

/// Some states serve as coordinates, and the totals give the others.
#[derive(Clone)]
pub struct LevelSet {
    /// The states that are coordinates, in increasing order.
    pub free: Vec<usize>,
    /// Each other state, with its derivatives by the coordinates.
    tied: Vec<(usize, Vec<f64>)>,
}

impl Model {
    /// The largest states are the ones tied, so that those which are absent stay coordinates.
    pub fn level_set(&self, state: &[f64]) -> LevelSet {
        let n = state.len();
        let factors = || {
            let weights = Matrix::from_fn(self.weights.len(), n, |i, j| self.weights[i].weights[j]);
            let mut by_size: Vec<usize> = (0..n).collect();
            by_size.sort_by(|&a, &b| state[b].abs().total_cmp(&state[a].abs()));
            let mut preference = vec![0.0; n];
            (0..n).for_each(|rank| preference[by_size[rank]] = libm::scalbn(1.0, -(rank.min(20) as i32)));
            Factors::scaled(&weights, vec![1.0; weights.nrows()], preference, 0.0)
        };
        let Some(factors) = (!self.weights.is_empty()).then(factors).flatten() else {
            return LevelSet { free: (0..n).collect(), tied: Vec::new() };
        };
        let mut basis: Vec<(usize, Vec<f64>)> = factors.free_columns().iter().copied().zip(factors.kernel()).collect();
        basis.sort_by_key(|(free, _)| *free);
        let free: Vec<usize> = basis.iter().map(|(free, _)| *free).collect();
        let slopes = |i: usize| (i, basis.iter().map(|(free, vector)| vector[i] / vector[*free]).collect());
        LevelSet { tied: (0..n).filter(|i| !free.contains(i)).map(slopes).collect(), free }
    }
}

impl LevelSet {
    /// The Jacobian within the level set, from the whole one given row by row.
    pub fn restrict(&self, jacobian: &[f64]) -> Matrix {
        self.combine(jacobian, |sum, entry, slope| sum + entry * slope)
    }

    /// The errors of that matrix, from those of the whole one.
    pub fn restrict_errors(&self, errors: &[f64]) -> Matrix {
        self.combine(errors, |sum, error, slope| sum + error * slope.abs())
    }

    /// An enclosure of that matrix, from one of the whole.
    pub fn restrict_intervals(&self, jacobian: &[Interval]) -> DMatrix<Interval> {
        self.combine(jacobian, |sum, entry, slope| sum + entry * with_input_error(slope).interval())
    }

    fn combine<T: nalgebra::Scalar + Copy>(&self, entries: &[T], add: impl Fn(T, T, f64) -> T) -> DMatrix<T> {
        let (m, n) = (self.free.len(), self.free.len() + self.tied.len());
        DMatrix::from_fn(m, m, |i, j| {
            let row = &entries[self.free[i] * n..];
            let through = self.tied.iter().filter(|(_, slopes)| slopes[j] != 0.0);
            through.fold(row[self.free[j]], |sum, (state, slopes)| add(sum, row[*state], slopes[j]))
        })
    }

    /// The change of all states that goes with a change of the coordinates.
    pub fn lift<T: Entry>(&self, change: &[T]) -> Vec<T> {
        let mut whole = vec![T::from(0.0); self.free.len() + self.tied.len()];
        self.free.iter().zip(change).for_each(|(&state, &value)| whole[state] = value);
        for (state, slopes) in &self.tied {
            whole[*state] =
                change.iter().zip(slopes).fold(T::from(0.0), |sum, (value, slope)| sum + value.times(*slope));
        }
        whole
    }

    /// The coordinates' part of a vector over all states.
    pub fn coordinates<T: Copy>(&self, whole: &[T]) -> Vec<T> {
        self.free.iter().map(|&state| whole[state]).collect()
    }
}

/// Every state in terms of the free ones and the parameters, by Gauss-Jordan elimination on the totals of `system`.
/// `model` has the same totals, and its values choose the pivots.
pub fn tied_states(graph: &mut Graph, system: &System, model: &Model, level: &LevelSet) -> Vec<NodeId> {
    let n = system.dimension();
    // A total's weights and then its value, and the weights as numbers.
    let row = |(total, (numbers, _)): (&Conserved<NodeId>, (&Conserved, f64))| {
        ([&total.weights[..], &[total.at(graph, &system.initial)]].concat(), numbers.weights.clone())
    };
    let mut rows: Vec<(Vec<NodeId>, Vec<f64>)> = system.conserved.iter().zip(model.conserved()).map(row).collect();
    for (k, &(state, _)) in level.tied.iter().enumerate() {
        let best = (k..rows.len()).max_by(|&a, &b| rows[a].1[state].abs().total_cmp(&rows[b].1[state].abs()));
        rows.swap(k, best.unwrap_or(k));
        let (nodes, numbers) = rows[k].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|(other, _)| *other != k) {
            let (factor, number) = (graph.div(row.0[state], nodes[state]), row.1[state] / numbers[state]);
            for (entry, &node) in row.0.iter_mut().zip(&nodes) {
                let part = graph.mul(factor, node);
                *entry = graph.sub(*entry, part);
            }
            row.1.iter_mut().zip(&numbers).for_each(|(entry, own)| *entry -= number * own);
        }
    }
    let mut states: Vec<NodeId> = (0..n).map(|i| graph.variable(i)).collect();
    for (&(state, _), (row, _)) in level.tied.iter().zip(&rows) {
        let rest = level.free.iter().fold(row[n], |rest, &free| {
            let part = graph.mul(row[free], states[free]);
            graph.sub(rest, part)
        });
        states[state] = graph.div(rest, row[state]);
    }
    states
}
