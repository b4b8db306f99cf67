//! The ends of the states' ranges. An orbit that the equations take outside is reported, never clamped.

use super::Solver;
use crate::integrate::{Ending, Excursion};
use crate::numeric::roots::first_true;
use crate::reason::Reason;

impl Solver<'_> {
    /// The edge that `x` is beyond, and whether by no more than the error of a step.
    fn overshoot(&self, i: usize, x: f64) -> Option<(f64, bool)> {
        let [lo, hi] = self.compiled.system.ranges[i];
        let edge = Some(x.clamp(lo, hi)).filter(|edge| *edge != x)?;
        Some((edge, (x - edge).abs() <= 100.0 * self.scales[i].weight(self.tolerance, false).at(edge.abs())))
    }

    /// Interpolation may stray across an edge that both ends of the step respect.
    pub(super) fn trim_overshoot(&self, state: &mut [f64]) {
        for (i, x) in state.iter_mut().enumerate() {
            if let (Some((edge, true)), None, None) =
                (self.overshoot(i, *x), self.overshoot(i, self.state[i]), &self.left_range)
            {
                *x = edge;
            }
        }
    }

    pub(super) fn watch_edges(&mut self) -> Result<(), Ending> {
        for i in 0..self.state.len() {
            match self.overshoot(i, self.state[i]) {
                None => {}
                // Where the field does not point out of the range, the exact solution stops at its edge.
                Some((edge, true)) => {
                    let outwards = (self.state[i] - edge).signum();
                    if self.equations.coordinates.signs[i] == 0.0 && self.rate_if(i, edge) * outwards <= 0.0 {
                        (self.point[i], self.state[i], self.moved) = (edge, edge, true);
                    }
                }
                Some((edge, false)) => self.leave_range(i, edge)?,
            }
        }
        Ok(())
    }

    fn leave_range(&mut self, i: usize, edge: f64) -> Result<(), Ending> {
        let time = match &self.left_range {
            Some(_) => self.signed_time(),
            None => {
                let (mut state, outwards) = (self.state.clone(), self.state[i] - edge);
                let fraction = first_true(0.0, 1.0, 50, |fraction| {
                    self.state_at(fraction, &mut state);
                    (state[i] - edge) * outwards > 0.0
                });
                let time =
                    self.equations.coordinates.direction * self.time_at(if fraction < 1e-14 { 0.0 } else { fraction });
                self.left_range = Some(Excursion { state: self.name(i).to_owned(), time, edge });
                time
            }
        };
        if self.model.field(&self.state, self.signed_time()).iter().any(|rate| rate.is_nan()) {
            let reason = Reason::LeavesRange { state: self.name(i).into(), edge: edge.to_string() };
            return Err(Ending::Failed { time, reason });
        }
        Ok(())
    }
}
