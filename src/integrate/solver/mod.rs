//! One orbit of a model, a step at a time.

mod edges;
mod scales;
mod switches;
mod timing;

use super::compile::CompiledField;
use super::equations::Equations;
use super::stepper::Stepper;
use super::{Ending, Excursion, Tolerance};
use crate::model::Model;
use crate::reason::Reason;
use scales::Scale;
use switches::Switching;

/// A step shorter than this share of the time so far no longer moves the clock.
const STALLED: f64 = 1e-13;
const MAX_STALLED_STEPS: usize = 20_000;
/// A state that grows by e to this power, about 1e50, while the clock stands still is blowing up.
const BLOW_UP_GROWTH: f64 = 115.0;

/// Its own time runs forwards from zero, whichever way the model's does.
pub struct Solver<'a> {
    compiled: &'a CompiledField,
    model: &'a Model,
    equations: Equations<'a>,
    stepper: Stepper,
    tolerance: Tolerance,
    /// The share of the stepper's last step that counts: a switch cuts it short.
    extent: f64,
    /// The present, in the stepper's coordinates and in the model's.
    point: Vec<f64>,
    state: Vec<f64>,
    /// Whether the stepper has to take up again from `point`.
    moved: bool,
    scales: Vec<Scale>,
    switching: Switching,
    steps: usize,
    rejections_reviewed: usize,
    /// For how many steps the clock has stood still, and the logarithm of the largest state when it stopped.
    stall: (usize, f64),
    scratch: Vec<f64>,
    /// Of the forcing, in this solver's own time. A step ends at each.
    transitions: Vec<f64>,
    pub left_range: Option<Excursion>,
}

impl<'a> Solver<'a> {
    pub fn new(
        compiled: &'a CompiledField,
        model: &'a Model,
        start: &[f64],
        direction: f64,
        tolerance: Tolerance,
    ) -> Self {
        let scales = Scale::all(&compiled.system, start);
        let weights = scales.iter().map(|scale| scale.weight(tolerance, false)).collect();
        Self {
            compiled,
            model,
            equations: Equations::new(compiled, model, direction),
            stepper: Stepper::new(start, weights, tolerance.relative),
            tolerance,
            extent: 1.0,
            point: start.to_vec(),
            state: start.to_vec(),
            moved: true,
            scales,
            switching: Switching::new(compiled),
            steps: 0,
            rejections_reviewed: 0,
            stall: (0, 0.0),
            scratch: start.to_vec(),
            left_range: None,
            transitions: if direction > 0.0 { model.transition_times(start) } else { Vec::new() },
        }
    }

    pub fn time(&self) -> f64 {
        if self.extent < 1.0 { self.time_at(1.0) } else { self.stepper.now }
    }

    /// The time at a fraction of the last step.
    pub fn time_at(&self, fraction: f64) -> f64 {
        self.stepper.span.time + fraction * self.duration()
    }

    /// The length of the last step.
    pub fn duration(&self) -> f64 {
        self.extent * self.stepper.span.length
    }

    pub fn state(&self) -> &[f64] {
        &self.state
    }

    /// The logarithm of a state's size, which is right even where the state itself underflows.
    pub fn ln(&self, i: usize) -> f64 {
        self.equations.coordinates.ln(&self.point, i)
    }

    /// A measure of the effort so far, in steps.
    pub fn work(&self) -> usize {
        self.stepper.attempts + 10 * self.switching.crossings
    }

    /// The state at a fraction of the last step.
    pub fn state_at(&mut self, fraction: f64, out: &mut [f64]) {
        if fraction >= 1.0 {
            return out.copy_from_slice(&self.state);
        }
        self.interpolate(fraction * self.extent);
        self.equations.coordinates.state(&self.scratch, out);
        self.trim_overshoot(out);
    }

    /// The logarithm of a state's size at the point that `state_at` last gave, for a fraction below 1.
    pub fn interpolated_ln(&self, i: usize) -> f64 {
        self.equations.coordinates.ln(&self.scratch, i)
    }

    /// Puts the point at a fraction of the stepper's whole step in `scratch`, and returns its time.
    fn interpolate(&mut self, fraction: f64) -> f64 {
        self.stepper.interpolate(&mut self.equations, fraction, &mut self.scratch);
        self.stepper.span.time + fraction * self.stepper.span.length
    }

    /// Takes one step, which ends at `until` at the latest.
    pub fn advance(&mut self, until: f64) -> Result<(), Ending> {
        while let Err(ending) = self.try_step(until) {
            if !self.surface() {
                return Err(ending);
            }
        }
        self.steps += 1;
        self.point.copy_from_slice(&self.stepper.span.end);
        if !self.compiled.guards.is_empty() {
            self.cut_at_switch();
        }
        self.equations.coordinates.state(&self.point, &mut self.state);
        self.watch_edges()?;
        self.watch_stall()
    }

    fn try_step(&mut self, until: f64) -> Result<(), Ending> {
        self.prepare()?;
        let limit = self.next_stop(until);
        self.stepper.step(&mut self.equations, limit).map_err(|_| self.breakdown())
    }

    /// Goes on from another point at the same time. `ln` has the logarithms of the states' sizes,
    /// which count where a state is too small or too large to write down.
    pub fn place(&mut self, state: &[f64], ln: &[f64]) {
        for i in 0..state.len() {
            let in_logarithms =
                ln[i].is_finite() && (self.equations.coordinates.signs[i] != 0.0 || ln[i].abs() > 600.0);
            self.state[i] = state[i];
            self.set_logarithm(i, in_logarithms);
            if in_logarithms {
                self.point[i] = ln[i];
            }
        }
        self.forget_sides();
    }

    /// Another orbit at the same time, to be placed.
    pub fn twin(&self) -> Self {
        let mut twin =
            Self::new(self.compiled, self.model, &self.state, self.equations.coordinates.direction, self.tolerance);
        (twin.stepper.now, twin.stepper.span.time, twin.scales) = (self.time(), self.time(), self.scales.clone());
        twin
    }

    pub fn is_sliding(&self) -> bool {
        self.equations.slide.is_some()
    }

    pub fn retune(&mut self, tolerance: Tolerance) {
        self.tolerance = tolerance;
        self.stepper.retune(tolerance.relative);
        for (i, scale) in self.scales.iter().enumerate() {
            self.stepper.weights[i] = scale.weight(tolerance, self.equations.coordinates.signs[i] != 0.0);
        }
    }

    /// The relative rate of a state that is followed in logarithms.
    pub fn growth(&self, i: usize) -> Option<f64> {
        (self.equations.coordinates.signs[i] != 0.0).then(|| self.stepper.span.end_rates[i])
    }

    /// The size below which a state cannot be told from zero.
    pub fn resolution(&self, i: usize) -> f64 {
        if self.equations.coordinates.signs[i] == 0.0 { self.stepper.weights[i].absolute } else { 0.0 }
    }

    /// Does what had to wait while the last step could still be interpolated.
    fn prepare(&mut self) -> Result<(), Ending> {
        if self.extent < 1.0 {
            self.stepper.rewind(self.extent, &self.point);
            self.extent = 1.0;
        }
        if self.switching.is_due {
            self.cross()?;
        }
        if self.is_sliding() {
            self.hold_to_switch();
        }
        self.rescale();
        if std::mem::take(&mut self.moved) {
            self.stepper.span.end.copy_from_slice(&self.point);
            if !self.stepper.restart(&mut self.equations) {
                let undefined = self.stepper.span.end_rates.iter().position(|rate| !rate.is_finite());
                return Err(self.failure(Reason::RateNotFinite { state: self.name(undefined.unwrap_or(0)).into() }));
            }
        }
        Ok(())
    }

    fn name(&self, i: usize) -> &str {
        &self.compiled.system.state_names[i]
    }

    fn signed_time(&self) -> f64 {
        self.equations.coordinates.direction * self.time() + 0.0
    }

    pub fn failure(&self, reason: Reason) -> Ending {
        Ending::Failed { time: self.signed_time(), reason }
    }

    fn blow_up(&self, i: usize) -> Ending {
        Ending::BlowUp { time: self.signed_time(), state: self.name(i).to_owned() }
    }

    /// The ending for an orbit that has used up its steps.
    pub fn exhausted(&self) -> Ending {
        self.failure(match self.switching.last {
            Some(guard) if 20 * self.switching.crossings > self.work() => {
                Reason::CrossedOften { switch: self.describe(guard), times: self.switching.crossings }
            }
            _ => Reason::StepsSpent { steps: self.steps },
        })
    }

    /// The ending for an orbit on which a state is too large to write down, if one is.
    pub fn overflow(&self) -> Option<Ending> {
        let i = self.state.iter().position(|x| x.abs() > 1e300)?;
        Some(if self.stall.0 > 0 {
            self.blow_up(i)
        } else {
            self.failure(Reason::Overflow { state: self.name(i).into() })
        })
    }

    fn largest(&self, size: impl Fn(usize) -> f64) -> usize {
        (1..self.state.len()).fold(0, |best, i| if size(i) > size(best) { i } else { best })
    }

    fn watch_stall(&mut self) -> Result<(), Ending> {
        if self.stepper.span.length >= STALLED * self.stepper.now {
            self.stall.0 = 0;
            return Ok(());
        }
        let largest = self.largest(|i| self.ln(i));
        let size = self.ln(largest).max(0.0);
        self.stall = (self.stall.0 + 1, if self.stall.0 == 0 { size } else { self.stall.1 });
        match self.stall {
            (_, before) if size - before > BLOW_UP_GROWTH => Err(self.blow_up(largest)),
            (MAX_STALLED_STEPS.., _) => Err(self.breakdown()),
            _ => Ok(()),
        }
    }

    /// Why the steps have shrunk to nothing.
    fn breakdown(&self) -> Ending {
        let (span, coordinates) = (&self.stepper.span, &self.equations.coordinates);
        let growth = |i: usize| span.end_rates[i] / if coordinates.signs[i] == 0.0 { self.state[i] } else { 1.0 };
        let fastest = self.largest(|i| span.end_rates[i].abs() / self.stepper.weights[i].at(self.point[i].abs()));
        let is_huge =
            self.ln(fastest) > self.scales[fastest].ln_start() + 20.0 || span.end_rates[fastest].abs() > 1e100;
        if growth(fastest) > 0.0 && is_huge {
            return self.blow_up(fastest);
        }
        let (name, value) = (self.name(fastest), self.state[fastest]);
        self.failure(Reason::SingularAt { state: name.into(), value: format!("{value:.6e}") })
    }
}
