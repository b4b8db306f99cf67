//! What is going to happen in time, whatever the state does: steps stop there, so none passes over a pulse.

use super::Solver;
use crate::expr::Interval;
use crate::integrate::compile::FieldOutput;
use crate::numeric::roots::{Probe, first_true, subdivide};

/// How finely time is divided where intervals cannot tell, which coarsens while that finds nothing.
struct Grain {
    width: f64,
    misses: u32,
}

impl Solver<'_> {
    /// The latest time at which the next step may end.
    pub(super) fn next_stop(&mut self, until: f64) -> f64 {
        if self.compiled.system.is_autonomous() && self.transitions.is_empty() {
            return until;
        }
        let now = self.stepper.now;
        let reach = (now + 1.02 * self.stepper.proposal()).next_up().min(until);
        if self.switching.next_timed.is_none() && self.compiled.guards.iter().any(|guard| guard.timed) {
            self.switching.next_timed = self.first_timed(now, reach, &mut Grain { width: 1e-13 * reach, misses: 0 });
        }
        let stop = self.switching.next_timed.map_or(until, |time| time.min(until));
        // A switch is located by its own rule, which a stop a rounding away from it would upset.
        let pulse =
            self.transitions.iter().copied().find(|&time| time > now * (1.0 + 1e-9) && time < stop * (1.0 - 1e-9));
        let stop = pulse.unwrap_or(stop);
        self.hidden_bump(now, reach.min(stop)).unwrap_or(stop)
    }

    fn over_time(&mut self, program: FieldOutput, count: usize, [from, to]: [f64; 2]) -> &[Interval] {
        let [from, to] = [from, to].map(|time| self.equations.coordinates.model_time(time));
        let times = Interval::new(from.min(to), from.max(to));
        self.equations.here.enclose(program, count, |varying| varying.fill(times))
    }

    fn first_timed(&mut self, from: f64, to: f64, grain: &mut Grain) -> Option<f64> {
        let guards = &self.compiled.guards;
        let arguments = self.over_time(FieldOutput::Guards, guards.len(), [from, to]).to_vec();
        if (0..guards.len()).all(|k| !guards[k].timed || self.switching.surely_holds(k, arguments[k])) {
            return None;
        }
        if to - from > grain.width {
            let middle = 0.5 * (from + to);
            return self.first_timed(from, middle, grain).or_else(|| self.first_timed(middle, to, grain));
        }
        grain.misses += 1;
        if grain.misses.is_multiple_of(32) {
            grain.width *= 16.0;
        }
        self.scratch.copy_from_slice(&self.point);
        self.has_switched(to, true).then(|| first_true(from, to, 64, |time| self.has_switched(time, true)))
    }

    /// A time at which a smooth forcing term is far from its values at both ends.
    fn hidden_bump(&mut self, from: f64, to: f64) -> Option<f64> {
        let count = self.compiled.forcing.len();
        if count == 0 || to - from < 1e-9 * to {
            return None;
        }
        let mut expected = self.over_time(FieldOutput::Forcing, count, [from, from]).to_vec();
        for (expected, end) in expected.iter_mut().zip(self.over_time(FieldOutput::Forcing, count, [to, to])) {
            let ends = expected.hull(*end);
            let margin = ends.width() + 1e-9 * ends.magnitude() + 1e-200;
            *expected = Interval::new(ends.lo - margin, ends.hi + margin);
        }
        let strays = |values: &[Interval]| values.iter().zip(&expected).any(|(v, e)| v.lo < e.lo || v.hi > e.hi);
        subdivide([from, to], &mut 128, |[from, middle, to]| {
            if !strays(self.over_time(FieldOutput::Forcing, count, [from, to])) {
                Probe::Clear
            } else if strays(self.over_time(FieldOutput::Forcing, count, [middle, middle])) {
                Probe::Found
            } else {
                Probe::Unknown
            }
        })
        .found()
    }
}
