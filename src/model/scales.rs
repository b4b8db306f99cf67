//! How large a state is, and when it has left its range.

use super::Model;
use super::system::System;

/// The first of some sizes that is not zero, or else 1.
fn first_size(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(f64::abs).find(|size| *size > 0.0).unwrap_or(1.0)
}

impl Model {
    /// The size of a state that nothing else is known of: that of its initial value, or else 1.
    pub fn usual_size(&self, state: usize) -> f64 {
        first_size([self.initial[state]])
    }

    pub fn usual_sizes(&self) -> Vec<f64> {
        self.scales(&self.initial)
    }

    /// A size for each coordinate of a point: its own, or the usual one where it is zero.
    pub fn scales(&self, point: &[f64]) -> Vec<f64> {
        point.iter().zip(&self.initial).map(|(&x, &initial)| first_size([x, initial])).collect()
    }

    /// The largest size of each state at some points, or the usual one where it is zero at all of them.
    pub fn largest_sizes<'a>(&self, points: impl IntoIterator<Item = &'a Vec<f64>>) -> Vec<f64> {
        self.scales(&largest_coordinates(self.initial.len(), points))
    }

    /// The least and the greatest size, other than zero, that a state has at the start or at some points.
    pub fn size_span(&self, state: usize, points: &[Vec<f64>]) -> [f64; 2] {
        let sizes =
            points.iter().chain([&self.initial]).map(|point| point[state].abs()).filter(|size| size.is_normal());
        sizes.map(|size| [size; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or([1.0; 2])
    }
}

/// The largest size of each coordinate among some points.
pub fn largest_coordinates<'a>(dimension: usize, points: impl IntoIterator<Item = &'a Vec<f64>>) -> Vec<f64> {
    let mut largest = vec![0.0_f64; dimension];
    for point in points {
        largest.iter_mut().zip(point).for_each(|(most, x)| *most = most.max(x.abs()));
    }
    largest
}

impl System {
    /// Whether a state whose values run from `low` to `high` keeps to its range. `slack` is the error with which
    /// they were computed, which may carry a state that tends to an end of its range just past it.
    pub fn keeps_to_range(&self, state: usize, [low, high]: [f64; 2], slack: f64) -> bool {
        let [lo, hi] = self.ranges[state];
        lo - slack <= low && high <= hi + slack
    }
}
