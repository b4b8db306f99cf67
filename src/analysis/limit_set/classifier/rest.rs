//! Whether an orbit that seems to have stopped is at an equilibrium, or only held by rounding or underflow.

use super::LN_TOUCHES_ZERO;
use super::{Classification, LimitSetClassifier, equilibrium};
use crate::analysis::linearise::may_be_noise;
use crate::analysis::stability::hides_eigenvalue;
use crate::expr::{Rounded, Scalar, Wide};
use crate::numeric::linear::{self, Matrix};
use crate::numeric::sign::sign;
use crate::reason::Reason;

/// The relative distance from a known equilibrium within which a limit may be that one.
const BESIDE: f64 = 1e-3;

/// Of an unstable direction, over the whole run. With more, an orbit at rest may only be passing a saddle, and is
/// unresolved. With less, a very weak instability is missed.
pub const VISIBLE_GROWTH: f64 = 1e-3;

impl LimitSetClassifier<'_> {
    /// The largest real part of an eigenvalue for the chosen states, less its rounding error.
    pub(super) fn fastest_growth(&self, point: &[f64], is_chosen: impl Fn(usize) -> bool) -> f64 {
        let (n, jacobian) = (point.len(), self.model.jacobian(point));
        let chosen: Vec<usize> = (0..n).filter(|&i| is_chosen(i)).collect();
        let block = Matrix::from_fn(chosen.len(), chosen.len(), |i, j| jacobian[chosen[i] * n + chosen[j]]);
        let spectrum = Some(&block)
            .filter(|block| !block.is_empty())
            .and_then(|block| linear::spectrum(block, &(block.abs() * 1e-9)));
        spectrum.unwrap_or_default().iter().map(|value| value.re - value.error).fold(f64::NEG_INFINITY, f64::max)
    }

    /// Whether some rate is too large for any equilibrium to be near. Steps can be so short that nothing seems to move.
    pub(super) fn is_under_way(&self, limit: &[f64], roundings: f64) -> bool {
        let (system, n) = (&self.model.system, limit.len());
        let here = self.model.system.jacobian_tape().at(&self.model.inputs_with_errors(limit));
        let reach = |j: usize| 1e-3 * limit[j].abs() + 1e3 * self.solver.resolution(j);
        let moves = |(i, rate): (usize, &Rounded)| {
            let slack: f64 = (0..n).map(|j| here.jacobian()[i * n + j].value.abs() * reach(j)).sum();
            rate.value.abs() > slack + roundings * rate.error
        };
        system.is_autonomous()
            && !self.solver.is_sliding()
            && !self.model.system.jacobian_tape().jumps
            && here.rates().iter().enumerate().any(moves)
    }

    /// Whether the orbit started next to an unstable equilibrium, and has not yet had the time to get away.
    pub(super) fn is_leaving(&self, limit: &[f64]) -> bool {
        let known = self.known.identify(limit, |_| 0.0).filter(|_| self.model.system.is_autonomous());
        known.is_some_and(|index| {
            let growth = self.fastest_growth(&self.known.equilibria[index], |i| limit[i] != 0.0);
            let patience = if self.known.distance(index, self.start) < 1e-4 { 30.0 } else { VISIBLE_GROWTH };
            growth > 0.0 && growth * self.now.time < patience
        })
    }

    /// Populations that vanish were followed exactly, but in any other direction the solver's error may hide a saddle.
    pub(super) fn at_rest(&mut self, mut limit: Vec<f64>) -> Classification {
        // A slide holds a state only as near its switch as the crossing was located.
        let residue = if self.solver.is_sliding() { 1e-13 } else { 0.0 };
        let blur = |i: usize| 1e3 * self.solver.resolution(i) + residue * self.known.sizes[i][1];
        let is_blurred = |i: usize| {
            limit[i] != 0.0
                || (self.now.state[i] == 0.0 && self.start[i] != 0.0 && self.model.system.ranges[i][0] < 0.0)
        };
        let is_smooth = self.model.system.is_autonomous() && !self.solver.is_sliding();
        if is_smooth && limit != self.start && self.fastest_growth(&limit, is_blurred) * self.now.time > VISIBLE_GROWTH
        {
            self.is_suspect = true;
            return self.unresolved(Reason::NearUnstable);
        }
        limit.iter_mut().enumerate().filter(|(i, x)| x.abs() <= blur(*i)).for_each(|(_, x)| *x = 0.0);
        match self.known.identify(&limit, blur) {
            Some(index) => self.at_known(index),
            None if is_smooth && self.may_drift(&limit) => self.unresolved(Reason::HiddenDrift),
            None if is_smooth && self.stirs(&limit) => self.unresolved(Reason::SlowRecovery),
            None if is_smooth && self.stops_short(&limit) => self.unresolved(Reason::StopsShort),
            None => equilibrium(None, limit),
        }
    }

    /// Whether a population that was there at the start is absent from a limit at which it would grow. It cannot have
    /// reached zero, so its trough was only too deep to follow.
    pub(super) fn would_recover(&self, limit: &[f64]) -> bool {
        let system = &self.model.system;
        let is_lost = |i: usize| limit[i] == 0.0 && self.start[i] != 0.0 && self.now.ln[i] < LN_TOUCHES_ZERO;
        system.is_autonomous() && (0..limit.len()).any(is_lost) && {
            let growths = system.jacobian_tape().per_capita(system, &self.model.inputs_with_errors(limit));
            growths.into_iter().enumerate().any(|(i, growth)| is_lost(i) && growth.and_then(sign) == Some(true))
        }
    }

    /// Next to a known equilibrium, a drift would only take the orbit the rest of the way.
    fn may_drift(&self, limit: &[f64]) -> bool {
        let is_apart = self.known.nearest(limit).is_none_or(|(_, distance, _)| distance >= BESIDE);
        hides_eigenvalue(self.model, limit)
            || (is_apart && (may_be_noise(self.model, limit) || self.is_under_way(limit, 4.0)))
    }

    /// Whether a state that is zero at a very near equilibrium is held only by terms that cancel to their last digits.
    fn stops_short(&self, limit: &[f64]) -> bool {
        let here = self.model.system.jacobian_tape().at(&self.model.inputs_with_errors(limit));
        self.known.nearest(limit).is_some_and(|(index, distance, _)| {
            let lingers =
                |i: usize| self.known.equilibria[index][i] == 0.0 && limit[i] != 0.0 && here.rates()[i].error > 0.0;
            distance < BESIDE && (0..limit.len()).any(lingers)
        })
    }

    /// Whether a state has a rate that only underflow makes zero, as x² is at x = 1e-200.
    fn stirs(&self, limit: &[f64]) -> bool {
        let state: Vec<Wide> = limit.iter().map(|&x| Wide::constant(x)).collect();
        let here = self.model.system.jacobian_tape().at(&self.model.inputs(&state, 0.0));
        limit.iter().zip(here.rates()).any(|(x, rate)| *x != 0.0 && x.abs() < 1e-80 && rate.signed_value() != 0.0)
    }
}
