//! The interval of a parameter: where to look in it, and how long a step may be.

use super::SUPPORTED;
use super::diagram::{Spacing, Sweep};
use crate::model::System;

impl Sweep {
    pub(super) fn check(&self, system: &System) -> Result<(), String> {
        let name = &system.parameter_names[self.parameter];
        if !system.has_only(SUPPORTED) {
            Err("the equations depend on time, so they have no branches of equilibria".into())
        } else if !(self.to - self.from).is_normal() || self.from > self.to {
            Err(format!("the interval of `{name}` must be finite, and start below its end"))
        } else if self.to - self.from < 1e-7 * self.to.abs() {
            Err(format!("the interval of `{name}` is too narrow: its ends must differ within 7 digits"))
        } else if self.axis == Spacing::Log && self.from <= 0.0 {
            Err(format!("a log axis needs an interval of `{name}` that starts above zero"))
        } else {
            Ok(())
        }
    }

    /// The value at a fraction of the way along the axis.
    pub fn at(&self, fraction: f64) -> f64 {
        match self.axis {
            Spacing::Linear => self.from + fraction * (self.to - self.from),
            Spacing::Log => self.from * libm::pow(self.to / self.from, fraction),
        }
    }

    /// The change that counts as length 1: a tenth of the axis, and less where that would span decades.
    pub fn unit(&self, value: f64) -> f64 {
        let tenth = 0.1 * (self.to - self.from);
        match self.axis {
            Spacing::Log => value.max(self.from) * (0.1 * libm::log(self.to / self.from)).min(1.5),
            Spacing::Linear if self.from < 0.0 => tenth,
            Spacing::Linear => tenth.min(2.0 * value.max(0.0) + 2.0 * self.least()),
        }
    }

    /// The smallest positive value that is resolved.
    fn least(&self) -> f64 {
        if self.from > 0.0 { self.from.max(1e-9 * self.to) } else { 1e-4 * self.to }
    }

    /// Whether a value lies inside the interval by more than this many units.
    pub fn holds(&self, value: f64, margin: f64) -> bool {
        (value - self.from).min(self.to - value) > margin * self.unit(value)
    }

    /// About `count` values spread over the interval, and more where a linear axis crowds decades together.
    /// None is round, since round values are often singular.
    pub fn spread(&self, count: usize) -> Vec<f64> {
        let fractions = |count: usize| (0..count).map(move |k| (k as f64 + 0.381_966) / count as f64);
        let mut values: Vec<f64> = fractions(count).chain([1.37e-4, 1.0 - 1.37e-4]).map(|at| self.at(at)).collect();
        if self.axis == Spacing::Linear && self.from >= 0.0 && values[0] > 4.0 * self.least() {
            let crowded = Self { from: self.least(), to: values[0], axis: Spacing::Log, ..*self };
            values.extend(fractions(count.div_ceil(4)).map(|at| crowded.at(at)));
        }
        values
    }
}
