//! How each state is measured: its share of the tolerance, and whether it is followed in logarithms.

use super::Solver;
use crate::integrate::Tolerance;
use crate::integrate::stepper::{Field, Weight};
use crate::model::System;

/// A state goes into logarithms at this share of its peak, or at the first of `TINY` or `HUGE`,
/// and comes back at the second of each.
const TROUGH: [f64; 2] = [1e-3, 1e-2];
const TINY: [f64; 2] = [1e-30, 1e-25];
const HUGE: [f64; 2] = [1e30, 1e25];

#[derive(Clone)]
pub struct Scale {
    /// The size at the start, or that of the smallest other state if this one starts at zero.
    start: f64,
    peak: f64,
    /// A state that is a factor of its own rate never reaches zero, so only its relative error matters.
    is_factor: bool,
    is_population: bool,
    /// Set while the state is on its way through zero.
    is_barred: bool,
    /// Set while a population is low, and kept accurate without logarithms.
    is_low: bool,
    /// The error that rounding in its rate makes unavoidable.
    noise: f64,
}

impl Scale {
    pub fn all(system: &System, start: &[f64]) -> Vec<Self> {
        let smallest = start.iter().filter(|x| **x != 0.0).map(|x| x.abs()).reduce(f64::min).unwrap_or(1.0);
        let scale = |(i, x): (usize, &f64)| {
            let (start, is_factor) = (if *x == 0.0 { smallest } else { x.abs() }, system.per_capita[i].is_some());
            Self {
                start,
                peak: start,
                is_factor,
                is_population: system.ranges[i][0] >= 0.0,
                is_barred: false,
                is_low: false,
                noise: 0.0,
            }
        };
        start.iter().enumerate().map(scale).collect()
    }

    pub fn ln_start(&self) -> f64 {
        libm::log(self.start)
    }

    pub fn weight(&self, Tolerance { relative, absolute }: Tolerance, in_logarithms: bool) -> Weight {
        if in_logarithms {
            return Weight { absolute: relative, relative: relative / 64.0, falls_gently: false };
        }
        // The cap makes the result independent of the units of the state.
        let absolute = if self.is_factor || (self.is_low && !self.is_barred) {
            0.0
        } else {
            absolute.min(TROUGH[0] * relative * self.peak)
        };
        Weight {
            absolute: absolute.max(self.noise).max(1e-100),
            relative,
            falls_gently: (self.is_factor || self.is_population) && !self.is_barred && self.noise == 0.0,
        }
    }

    fn wants_logarithm(&self, x: f64, is_falling: bool, relative: f64) -> bool {
        let is_low = x.abs() < (TROUGH[0] * self.peak).max(TINY[0]) && (is_falling || self.is_factor);
        (is_low || x.abs() > HUGE[0])
            && (if self.is_factor { x != 0.0 } else { self.is_population && x > 0.0 })
            && !self.is_barred
            && relative * x.abs() > 100.0 * self.noise
    }
}

impl Solver<'_> {
    pub(super) fn rescale(&mut self) {
        if self.stepper.attempts - self.steps >= self.rejections_reviewed + 16 {
            self.rejections_reviewed = self.stepper.attempts - self.steps;
            self.allow_for_noise();
        }
        let is_hurried = self.stepper.span.length < 1e-10 * self.stepper.now && !self.moved;
        for i in 0..self.state.len() {
            let (x, scale) = (self.state[i], &mut self.scales[i]);
            let is_ordinary = x.abs() > (TROUGH[1] * scale.peak).max(TINY[1]) && x.abs() < HUGE[1];
            let in_logarithms = self.equations.coordinates.signs[i] != 0.0;
            if scale.is_barred || (is_ordinary && (scale.is_low || x.abs() > scale.peak)) {
                scale.is_low = false;
                scale.peak = if is_ordinary { scale.peak.max(x.abs()) } else { scale.peak };
                scale.is_barred &= !(is_ordinary || (x > TINY[1] && self.stepper.span.end_rates[i] > 0.0));
                self.stepper.weights[i] = scale.weight(self.tolerance, in_logarithms);
            }
            if is_ordinary {
                if in_logarithms {
                    self.set_logarithm(i, false);
                }
            } else if !in_logarithms {
                let rate = self.stepper.span.end_rates[i];
                if scale.wants_logarithm(x, rate * x < 0.0, self.tolerance.relative) {
                    // A state that only follows slower ones down is better off as it is: Newton's method sees its
                    // balance.
                    if scale.is_factor || !(TINY[0]..HUGE[0]).contains(&x) || -rate * self.stepper.now > 4.0 * x {
                        self.set_logarithm(i, true);
                    } else {
                        scale.is_low = true;
                        self.stepper.weights[i] = scale.weight(self.tolerance, false);
                    }
                }
            } else if is_hurried && (self.stepper.span.end_rates[i] * self.stepper.span.length).abs() > 1e-3 {
                self.review_rush(i);
            }
        }
    }

    /// Takes out of logarithms the small states that others feed, since a dose is an infinite relative rate for a
    /// state that has all but vanished. False if there is none.
    pub(super) fn surface(&mut self) -> bool {
        let is_fed = |&i: &usize| {
            self.equations.coordinates.signs[i] != 0.0 && !self.scales[i].is_factor && self.state[i] < TINY[1]
        };
        let fed: Vec<usize> = (0..self.state.len()).filter(is_fed).collect();
        for &i in &fed {
            self.scales[i].is_barred = true;
            self.set_logarithm(i, false);
        }
        !fed.is_empty()
    }

    pub(super) fn set_logarithm(&mut self, i: usize, in_logarithms: bool) {
        let (coordinates, x) = (&mut self.equations.coordinates, self.state[i]);
        (coordinates.signs[i], self.point[i]) = if in_logarithms { (x.signum(), libm::log(x.abs())) } else { (0.0, x) };
        coordinates.logarithms = coordinates.signs.iter().filter(|sign| **sign != 0.0).count();
        self.scales[i].is_low &= x > 0.0 && !in_logarithms;
        self.stepper.weights[i] = self.scales[i].weight(self.tolerance, in_logarithms);
        self.moved = true;
    }

    /// The rate of one coordinate, were it to have another value.
    pub(super) fn rate_if(&mut self, i: usize, coordinate: f64) -> f64 {
        let (mut point, mut rates) = (self.point.clone(), self.point.clone());
        point[i] = coordinate;
        self.equations.rates(self.time(), &point, &mut rates);
        rates[i]
    }

    /// Whether the relative loss of a state in logarithms grows without bound as the state vanishes.
    fn drains(&mut self, i: usize) -> bool {
        let [deep, deeper] = [200.0, 300.0].map(|depth| self.rate_if(i, self.point[i].min(0.0) - depth));
        // Far down, a logarithm has lost the digits that would tell.
        self.point[i] > -1e12 && deep < 0.0 && deeper <= 1.2 * deep && !self.is_saved_by_a_switch(i)
    }

    /// Whether a loss that is constant on the present side becomes proportional further down, as `min(a*x, M)` does.
    fn is_saved_by_a_switch(&self, i: usize) -> bool {
        let relative_loss = |size: f64| {
            let mut state = self.state.clone();
            state[i] = size.copysign(state[i]);
            -self.equations.coordinates.direction * self.model.field(&state, self.signed_time())[i] / state[i]
        };
        !self.compiled.guards.is_empty() && relative_loss(1e-280) <= 1.2 * relative_loss(1e-200).abs()
    }

    /// A logarithm that changes in no time at all: the state is being fed from nothing, or is about to reach zero.
    fn review_rush(&mut self, i: usize) {
        let rate = self.stepper.span.end_rates[i];
        if rate > 0.0 {
            if !self.scales[i].is_factor && self.state[i] < TROUGH[1] * self.scales[i].peak {
                self.set_logarithm(i, false);
                self.stepper.forget_length();
            }
        } else if self.state[i].abs() < HUGE[1] && self.drains(i) {
            self.scales[i].is_barred = true;
            self.set_logarithm(i, false);
            self.stepper.forget_length();
            if self.rate_if(i, 0.0) == 0.0 && self.state[i].abs() < 1e-6 * self.scales[i].peak {
                (self.point[i], self.state[i]) = (0.0, 0.0);
            }
        }
    }

    /// Many rejections may mean that a small state's rate is a difference of large terms, and mostly rounding error.
    fn allow_for_noise(&mut self) {
        if self.scales.iter().all(|scale| scale.is_factor) {
            return;
        }
        let noise = self.equations.here.noise(&self.state, self.equations.coordinates.model_time(self.time()));
        for (i, [error, decay]) in noise.into_iter().enumerate() {
            let (x, scale) = (self.state[i].abs(), &mut self.scales[i]);
            let in_logarithms = self.equations.coordinates.signs[i] != 0.0;
            let allowed = if in_logarithms { self.tolerance.relative * x } else { self.stepper.weights[i].at(x) };
            let unavoidable = 30.0 * error * self.stepper.span.length.min(1.0 / decay.abs());
            if !scale.is_factor && unavoidable > allowed && unavoidable.is_finite() && (x > 1e-100 || !in_logarithms) {
                scale.noise = unavoidable.min(self.tolerance.relative * scale.peak).max(scale.noise);
                self.set_logarithm(i, false);
            }
        }
    }
}
