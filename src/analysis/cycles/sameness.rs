//! Whether two searches have found the same cycle.

use super::outcome::Cycle;
use crate::numeric::linear;

/// Against a state's width. Two cycles whose extremes and periods agree are counted once, as may happen next to their
/// fold.
const SAME_EXTREMES: f64 = 2e-3;

/// Relative.
const SAME_PERIOD: f64 = 1e-4;

impl Cycle {
    fn widths(&self) -> impl Iterator<Item = f64> {
        let widths = self.min.iter().zip(&self.max).map(|(min, max)| max - min + 1e-4 * max.abs());
        let least = 1e-9 * linear::largest(&self.max);
        widths.map(move |width| width + least)
    }

    pub(super) fn is(&self, other: &Self) -> bool {
        let agree = |(i, width): (usize, f64)| {
            (self.min[i] - other.min[i]).abs().max((self.max[i] - other.max[i]).abs()) <= SAME_EXTREMES * width
        };
        (self.period - other.period).abs() <= SAME_PERIOD * self.period && self.widths().enumerate().all(agree)
    }

    /// Whether an orbit of this period through this state is likely to be the same cycle.
    pub(super) fn may_hold(&self, period: f64, state: &[f64]) -> bool {
        let widths: Vec<f64> = self.widths().collect();
        let is_near = |on: &Vec<f64>| (0..state.len()).all(|i| (on[i] - state[i]).abs() <= 0.05 * widths[i]);
        (self.period - period).abs() <= SAME_PERIOD * period && self.states.iter().any(is_near)
    }
}
