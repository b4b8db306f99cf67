//! The adaptive stepper for a smooth system that is given as a closure.

use std::cell::RefCell;

use super::stepper::{Field, Stepper, Weight};
use super::{Ending, Observer, Step, Tolerance};
use crate::reason::Reason;

pub type Rates<'a> = dyn FnMut(f64, &[f64], &mut [f64]) + 'a;

struct Closure<'a, 'b> {
    rates: &'a mut Rates<'b>,
    direction: f64,
}

impl Field for Closure<'_, '_> {
    fn rates(&mut self, time: f64, point: &[f64], out: &mut [f64]) {
        (self.rates)(self.direction * time, point, out);
        out.iter_mut().for_each(|rate| *rate *= self.direction);
    }
}

/// Shows `observer` each step from time 0 to `until`, which may be negative, and returns the last state.
/// Every component has the same absolute tolerance, so the caller scales them alike.
pub fn integrate(
    rates: &mut Rates,
    start: &[f64],
    until: f64,
    Tolerance { relative, absolute }: Tolerance,
    most_steps: usize,
    observer: &mut Observer,
) -> (Vec<f64>, Ending) {
    let direction = until.signum();
    let mut field = Closure { rates, direction };
    let mut stepper =
        Stepper::new(start, vec![Weight { absolute, relative, falls_gently: false }; start.len()], relative);
    let mut state = start.to_vec();
    let is_defined = stepper.restart(&mut field);
    let ending = loop {
        let from = direction * stepper.now;
        if stepper.now >= until.abs() {
            break Ending::Reached;
        }
        if stepper.attempts >= most_steps {
            break Ending::Failed { time: from, reason: Reason::StepsSpent { steps: most_steps } };
        }
        if !is_defined || stepper.step(&mut field, until.abs()).is_err() {
            break Ending::Failed { time: from, reason: Reason::Singular };
        }
        state.copy_from_slice(&stepper.span.end);
        let (to, shared) = (direction * stepper.now, RefCell::new((&mut stepper, &mut field)));
        let dense = |fraction: f64, out: &mut [f64]| {
            let (stepper, field) = &mut *shared.borrow_mut();
            stepper.interpolate(*field, fraction, out);
        };
        if observer(&Step { from, to, state: &state, dense: &dense }).is_break() {
            break Ending::Stopped;
        }
    };
    (state, ending)
}
