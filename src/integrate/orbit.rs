//! A solution written down: at given times, or at enough of them to draw it.

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

use super::{Ending, Excursion, Flow, Observer, Step, Tolerance};
use crate::expr::print::{Notation, number};
use crate::reason::Reason;

/// A trace that reaches this many points is thinned, and is drawn less finely from there on.
const MAX_POINTS: usize = 200_000;
/// The pace is judged after each so many steps. An orbit that settles in fewer may be followed for any time.
const TRIAL_STEPS: usize = 500_000;
/// Far more than the solver ever takes.
const HOPELESS_STEPS: f64 = 1e12;

/// It has fewer points than were asked for when the solution ended early.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Orbit {
    pub times: Vec<f64>,
    pub states: Vec<Vec<f64>>,
    pub ending: Ending,
    pub left_range: Option<Excursion>,
}

impl Orbit {
    pub(super) fn empty() -> Self {
        Self { times: Vec::new(), states: Vec::new(), ending: Ending::Reached, left_range: None }
    }

    pub(super) fn push(&mut self, time: f64, state: &[f64]) {
        self.times.push(time);
        self.states.push(state.to_vec());
    }

    /// Adds the points after the last one up to `time`, halving until straight lines between them will do.
    fn draw(
        &mut self,
        step: &Step,
        (time, state): (f64, &[f64]),
        depth: u32,
        is_straight: &dyn Fn(usize, [f64; 3]) -> bool,
    ) {
        if let (Some(from), Some(start), 1..) = (self.times.last(), self.states.last(), depth) {
            let (halfway, mut middle) = (0.5 * (from + time), state.to_vec());
            step.at(halfway, &mut middle);
            if !(0..state.len()).all(|i| is_straight(i, [start[i], middle[i], state[i]])) {
                self.draw(step, (halfway, &middle), depth - 1, is_straight);
                return self.draw(step, (time, state), depth - 1, is_straight);
            }
        }
        self.push(time, state);
    }

    /// Keeps half the points: of each four, the first and the one furthest from it, so that peaks survive.
    fn thin(&mut self, extents: &[[f64; 2]]) {
        let (times, states) = (std::mem::take(&mut self.times), std::mem::take(&mut self.states));
        for (times, states) in times.chunks(4).zip(states.chunks(4)) {
            let gap = |k: usize, i: usize| (states[k][i] - states[0][i]).abs() / (extents[i][1] - extents[i][0]);
            let distance = |k: usize| (0..extents.len()).map(|i| gap(k, i)).fold(0.0, f64::max);
            self.push(times[0], &states[0]);
            if let Some(k) = (1..times.len()).max_by(|&a, &b| distance(a).total_cmp(&distance(b))) {
                self.push(times[k], &states[k]);
            }
        }
    }
}

impl Flow {
    /// Gives up early on an end such as 1e300 for an oscillator, which would only use up all the steps.
    fn follow_within_reach(
        &self,
        start: &[f64],
        until: f64,
        tolerance: Tolerance,
        observer: &mut Observer,
    ) -> (Ending, Option<Excursion>) {
        let (mut steps, mut earlier, mut given_up) = (0_usize, 0.0, None);
        let (ending, left_range) = self.follow(start, until, tolerance, &mut |step| {
            steps += 1;
            if steps.is_multiple_of(TRIAL_STEPS) {
                let pace = (step.to - std::mem::replace(&mut earlier, step.to)) / TRIAL_STEPS as f64;
                if (until - step.to) / pace > HOPELESS_STEPS {
                    given_up = Some(step.to);
                    return ControlFlow::Break(());
                }
            }
            observer(step)
        });
        let reason = Reason::OutOfReach { until: number(until, 8, Notation::Text) };
        (given_up.map_or(ending, |time| Ending::Failed { time, reason }), left_range)
    }

    /// The solution from time 0 at `times`, which run away from 0 in one direction.
    pub fn sample(&self, start: &[f64], times: &[f64], tolerance: Tolerance) -> Orbit {
        let (mut orbit, mut state) = (Orbit::empty(), start.to_vec());
        times.iter().take_while(|time| **time == 0.0).for_each(|&time| orbit.push(time, start));
        let until = times.last().copied().unwrap_or(0.0);
        (orbit.ending, orbit.left_range) = self.follow_within_reach(start, until, tolerance, &mut |step| {
            for &time in times[orbit.times.len()..].iter().take_while(|time| time.abs() <= step.to.abs()) {
                step.at(time, &mut state);
                orbit.push(time, &state);
            }
            ControlFlow::Continue(())
        });
        orbit
    }

    /// The solution from time 0 to `until`, at points that straight lines may join on linear or logarithmic axes.
    pub fn trace(&self, start: &[f64], until: f64, tolerance: Tolerance) -> Orbit {
        let (mut orbit, mut state) = (Orbit::empty(), start.to_vec());
        let mut extents: Vec<[f64; 2]> = start.iter().map(|&x| [x, x]).collect();
        let (mut stride, mut steps) = (1_usize, 0_usize);
        orbit.push(0.0, start);
        (orbit.ending, orbit.left_range) = self.follow_within_reach(start, until, tolerance, &mut |step| {
            extents.iter_mut().zip(step.state).for_each(|([lo, hi], x)| (*lo, *hi) = (lo.min(*x), hi.max(*x)));
            let is_straight = |i: usize, [a, middle, b]: [f64; 3]| {
                let ([lo, hi], bend) = (extents[i], (middle - 0.5 * (a + b)).abs());
                let in_logarithms = (middle / a) * (middle / b);
                bend <= 3e-4 * (hi - lo) + 1e-9 * middle.abs() && (lo <= 0.0 || (0.97..1.03).contains(&in_logarithms))
            };
            steps += 1;
            if stride == 1 {
                // Two halves, since the middle of an S-shaped step lies on its chord.
                for time in [0.5 * (step.from + step.to), step.to] {
                    step.at(time, &mut state);
                    orbit.draw(step, (time, &state), 6, &is_straight);
                }
            } else if steps.is_multiple_of(stride / 2) || step.to == until {
                orbit.push(step.to, step.state);
            }
            if orbit.times.len() >= MAX_POINTS && step.to != until {
                orbit.thin(&extents);
                stride *= 2;
            }
            ControlFlow::Continue(())
        });
        orbit
    }
}
