//! One orbit from a start near an equilibrium.

use std::ops::ControlFlow;

use crate::integrate::{Ending, Flow, Step, Tolerance};
use crate::model::Model;

/// When to stop following it. Distances are the largest over the states, each relative to its size.
pub struct Limits {
    pub home: f64,
    pub escape: f64,
    pub until: f64,
    pub steps: usize,
    pub tolerance: Tolerance,
}

/// How far from `centre` the orbit is when it stops, and how it stopped.
pub fn follow_nearby(model: &Model, start: &[f64], centre: &[f64], sizes: &[f64], limits: &Limits) -> (f64, Ending) {
    let distance_of =
        |point: &[f64]| (0..centre.len()).map(|i| (point[i] - centre[i]).abs() / sizes[i]).fold(0.0, f64::max);
    let (mut distance, mut steps) = (distance_of(start), 0);
    let ending = Flow::new(model).run(start, limits.until, limits.tolerance, &mut |step: &Step| {
        (distance, steps) = (distance_of(step.state), steps + 1);
        let goes_on = (limits.home..=limits.escape).contains(&distance) && steps < limits.steps;
        if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    (distance, ending)
}
