//! Distances between points of an oscillation: in logarithms for populations, and as shares of the swing.

use super::attractors::Attractors;
use super::samples::{Extent, OrbitSample};

pub struct OrbitMetric<'a> {
    known: &'a Attractors,
    pub extents: &'a [Extent],
    /// The swing of the section's own state, relative to its size and at most 1.
    pub amplitude: f64,
}

impl<'a> OrbitMetric<'a> {
    pub fn new(known: &'a Attractors, extents: &'a [Extent], lead: Option<usize>) -> Self {
        let metric = Self { known, extents, amplitude: 1.0 };
        Self { amplitude: lead.map_or(1.0, |i| metric.swing(i).min(1.0)), ..metric }
    }

    /// What a state is measured against; `None` if it is measured in logarithms.
    fn scale(&self, i: usize) -> Option<f64> {
        let (system, extent) = (self.known.flow.system(), self.extents[i]);
        let is_population = system.per_capita[i].is_some() || system.ranges[i][0] >= 0.0;
        (!(is_population && extent.avoids_zero())).then(|| extent.size().max(1e-3 * self.known.sizes[i][0]))
    }

    pub fn swing(&self, i: usize) -> f64 {
        let extent = self.extents[i];
        self.scale(i).map_or(extent.ln_high - extent.ln_low, |scale| (extent.high - extent.low) / scale)
    }

    /// How many e-folds a population's peak lies below its least usual size.
    pub fn depth(&self, i: usize) -> f64 {
        self.scale(i).map_or_else(|| libm::log(self.known.sizes[i][0]) - self.extents[i].ln_high, |_| 0.0)
    }

    pub fn unit(&self, i: usize) -> f64 {
        self.swing(i).max(self.amplitude)
    }

    /// From one point to another, in one state. Counters have no part in whether an orbit closes.
    pub fn change(&self, i: usize, from: &OrbitSample, to: &OrbitSample) -> f64 {
        match self.scale(i) {
            _ if self.known.is_counter(i) => 0.0,
            Some(scale) => (to.state[i] - from.state[i]) / scale,
            None => to.ln[i] - from.ln[i],
        }
    }

    pub fn changes(&self, from: &OrbitSample, to: &OrbitSample) -> Vec<f64> {
        (0..self.extents.len()).map(|i| self.change(i, from, to)).collect()
    }

    /// The largest of the changes, each in its state's unit.
    pub fn size(&self, change: impl Fn(usize) -> f64) -> f64 {
        let share =
            |i: usize| Some(change(i).abs() / self.unit(i)).filter(|share| !share.is_nan()).unwrap_or(f64::INFINITY);
        (0..self.extents.len()).map(share).fold(0.0, f64::max)
    }

    /// Whether a point is in the top quarter of a state's swing.
    pub fn is_high(&self, i: usize, point: &OrbitSample) -> bool {
        let extent = self.extents[i];
        let below_top =
            self.scale(i).map_or(extent.ln_high - point.ln[i], |scale| (extent.high - point.state[i]) / scale);
        below_top < 0.25 * self.swing(i)
    }

    /// How far a population may be raised at a point: a deep trough is wide, but the way up from it ends at the peak.
    pub fn headroom(&self, i: usize, point: &OrbitSample) -> f64 {
        let top = self.extents[i].ln_high.max(libm::log(self.known.sizes[i][0]));
        self.scale(i).map_or(0.5 * (top - point.ln[i]) + 1.0, |_| f64::INFINITY)
    }

    /// The point moved by these changes, within the ranges that it was in and with its conserved totals kept.
    pub fn shifted(&self, from: &OrbitSample, change: impl Fn(usize) -> f64) -> OrbitSample {
        let (system, mut to) = (self.known.flow.system(), from.clone());
        for (i, [lo, hi]) in system.ranges.iter().enumerate().filter(|(i, _)| change(*i) != 0.0) {
            match self.scale(i) {
                Some(scale) => to.set(i, from.state[i] + scale * change(i)),
                None => to.stretch(i, change(i)),
            }
            if (lo..=hi).contains(&&from.state[i]) && !(lo..=hi).contains(&&to.state[i]) {
                to.set(i, to.state[i].clamp(*lo, *hi));
            }
        }
        // Each state gives way in proportion to its size, so none changes sign.
        for weights in
            self.known.flow.model.conserved().map(|(total, _)| &total.weights).cycle().take(40 * system.conserved.len())
        {
            let missing: f64 = weights.iter().enumerate().map(|(i, w)| w * (from.state[i] - to.state[i])).sum();
            let capacity: f64 = weights.iter().zip(&to.state).map(|(w, x)| w * w * x.abs()).sum();
            for (i, weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0 && capacity > 0.0) {
                to.stretch(i, missing / capacity * weight * to.state[i].signum());
            }
        }
        to
    }
}
