//! Points and stretches of an orbit, each with its logarithms, since a population may be too small to write down.

use super::outcome::Tail;
use crate::integrate::Solver;

/// A tail keeps between this many points and twice as many.
const TAIL_POINTS: usize = 128;

#[derive(Clone)]
pub struct OrbitSample {
    pub time: f64,
    pub state: Vec<f64>,
    /// Of the states' sizes.
    pub ln: Vec<f64>,
}

impl OrbitSample {
    pub fn of(solver: &Solver) -> Self {
        let mut sample = Self::at_rest(solver.state());
        sample.update(solver);
        sample
    }

    pub fn at_rest(state: &[f64]) -> Self {
        Self { time: 0.0, state: state.to_vec(), ln: state.iter().map(|x| libm::log(x.abs())).collect() }
    }

    pub fn update(&mut self, solver: &Solver) {
        self.time = solver.time();
        self.state.copy_from_slice(solver.state());
        self.ln.iter_mut().enumerate().for_each(|(i, ln)| *ln = solver.ln(i));
    }

    /// Moves to a fraction of the solver's last step.
    pub fn update_within(&mut self, solver: &mut Solver, fraction: f64) {
        if fraction >= 1.0 {
            return self.update(solver);
        }
        self.time = solver.time_at(fraction);
        solver.state_at(fraction, &mut self.state);
        self.ln.iter_mut().enumerate().for_each(|(i, ln)| *ln = solver.interpolated_ln(i));
    }

    pub fn set(&mut self, i: usize, value: f64) {
        (self.state[i], self.ln[i]) = (value, libm::log(value.abs()));
    }

    /// Multiplies a state by `exp(change)`.
    pub fn stretch(&mut self, i: usize, change: f64) {
        self.ln[i] += change;
        self.state[i] = libm::exp(self.ln[i]).copysign(self.state[i]);
    }
}

/// The values that one state takes over a stretch.
#[derive(Clone, Copy)]
pub struct Extent {
    pub low: f64,
    pub high: f64,
    pub ln_low: f64,
    pub ln_high: f64,
}

impl Extent {
    fn at(sample: &OrbitSample, i: usize) -> Self {
        Self { low: sample.state[i], high: sample.state[i], ln_low: sample.ln[i], ln_high: sample.ln[i] }
    }

    pub fn all_at(sample: &OrbitSample) -> Vec<Self> {
        (0..sample.state.len()).map(|i| Self::at(sample, i)).collect()
    }

    pub fn join(&mut self, other: Self) {
        (self.low, self.high) = (self.low.min(other.low), self.high.max(other.high));
        (self.ln_low, self.ln_high) = (self.ln_low.min(other.ln_low), self.ln_high.max(other.ln_high));
    }

    pub fn include(extents: &mut [Self], sample: &OrbitSample) {
        extents.iter_mut().enumerate().for_each(|(i, extent)| extent.join(Self::at(sample, i)));
    }

    pub fn size(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    pub fn avoids_zero(self) -> bool {
        self.ln_low.is_finite() && (self.low >= 0.0 || self.high <= 0.0)
    }
}

/// Gathers a stretch of an orbit for its [`Tail`].
pub struct TailRecorder {
    pub extents: Vec<Extent>,
    first: OrbitSample,
    points: Vec<Vec<f64>>,
    stride: usize,
    seen: usize,
}

impl TailRecorder {
    pub fn new(first: &OrbitSample) -> Self {
        let points = vec![first.state.clone()];
        Self { extents: Extent::all_at(first), first: first.clone(), points, stride: 1, seen: 0 }
    }

    /// Takes in evenly spaced points of the solver's last step.
    pub fn add_step(&mut self, solver: &mut Solver, count: u32) {
        let mut sample = self.first.clone();
        for k in 1..=count {
            sample.update_within(solver, f64::from(k) / f64::from(count));
            self.add(&sample);
        }
    }

    pub fn add(&mut self, sample: &OrbitSample) {
        Extent::include(&mut self.extents, sample);
        self.seen += 1;
        if self.seen.is_multiple_of(self.stride) {
            self.points.push(sample.state.clone());
        }
        if self.points.len() > 2 * TAIL_POINTS {
            self.points = std::mem::take(&mut self.points).into_iter().step_by(2).collect();
            self.stride *= 2;
        }
    }

    /// The states that are `vanishing` are shown at their limit.
    pub fn finish(mut self, vanishing: Vec<bool>) -> Tail {
        let shown = |i: usize, x: f64| if vanishing[i] { 0.0 } else { x.clamp(f64::MIN, f64::MAX) };
        let ln = |i: usize, ln: f64| Some(ln).filter(|ln| ln.is_finite() && !vanishing[i]);
        self.points.iter_mut().for_each(|point| point.iter_mut().enumerate().for_each(|(i, x)| *x = shown(i, *x)));
        let extents = || self.extents.iter().enumerate();
        Tail {
            low: extents().map(|(i, extent)| shown(i, extent.low)).collect(),
            high: extents().map(|(i, extent)| shown(i, extent.high)).collect(),
            ln_low: extents().map(|(i, extent)| ln(i, extent.ln_low).filter(|_| extent.avoids_zero())).collect(),
            ln_first: self.first.ln.iter().enumerate().map(|(i, &value)| ln(i, value)).collect(),
            vanishing: extents().map(|(i, extent)| vanishing[i] || extent.ln_high == f64::NEG_INFINITY).collect(),
            points: self.points,
        }
    }
}
