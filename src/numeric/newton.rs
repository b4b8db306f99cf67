//! Damped Newton iteration for systems of any shape.

use super::linear::{Factors, Matrix};
use super::sign::INPUT_ERROR;
use crate::expr::Rounded;

const MAX_STEPS: usize = 100;

/// Pivots below this, in a matrix scaled to 1, are taken for zero.
const RANK_TOLERANCE: f64 = 1e-13;

/// The residuals, and their Jacobian by the unknowns.
pub type Evaluation = (Vec<Rounded>, Matrix);

pub fn is_solved(residuals: &[Rounded]) -> bool {
    residuals.iter().all(|residual| residual.value.abs() <= residual.error && residual.error.is_finite())
}

/// Moves the `unknowns` of `start`, within `ranges`, until the residuals are no more than their rounding errors.
pub fn newton(
    start: &[f64],
    unknowns: &[usize],
    ranges: &[[f64; 2]],
    evaluate: impl Fn(&[f64]) -> Evaluation,
) -> Option<Vec<f64>> {
    let (mut state, (mut residuals, mut jacobian)) = (start.to_vec(), evaluate(start));
    for _ in 0..MAX_STEPS {
        if is_solved(&residuals) && residuals.iter().all(|residual| residual.value.abs() <= 0.05 * residual.error) {
            return Some(state);
        }
        // A state at which a slope is infinite, as under a square root, stays where it is.
        jacobian
            .column_iter_mut()
            .filter(|column| !column.iter().all(|x| x.is_finite()))
            .for_each(|mut column| column.fill(0.0));
        let factors = Factors::new(&jacobian, RANK_TOLERANCE)?;
        let correction = |residuals: &[Rounded]| factors.solve(&residuals.iter().map(|r| r.value).collect::<Vec<_>>());
        let step = correction(&residuals);
        let scales: Vec<f64> =
            unknowns.iter().zip(&step).map(|(&i, step)| state[i].abs() + step.abs() + 1e-300).collect();
        let length = |step: &[f64]| step.iter().zip(&scales).map(|(x, scale)| (x / scale) * (x / scale)).sum::<f64>();
        let attempt = |damping: f64| {
            let mut next = state.clone();
            for (&i, step) in unknowns.iter().zip(&step) {
                let x = (state[i] - damping * step).clamp(ranges[i][0], ranges[i][1]);
                next[i] = if x.abs() < INPUT_ERROR * state[i].abs() { 0.0 } else { x };
            }
            let there = evaluate(&next);
            let is_finite = there.0.iter().all(|residual| residual.value.is_finite());
            (is_solved(&there.0) || (is_finite && length(&correction(&there.0)) < length(&step)))
                .then_some((next, there))
        };
        if is_solved(&residuals) {
            // One last step gives the last digits, unless the root is too singular to have any.
            let last = attempt(1.0).filter(|(_, there)| is_solved(&there.0) && length(&step) < 1e-18);
            return Some(last.map_or(state, |(next, _)| next));
        }
        let Some(found) = [1.0, 0.5, 0.2, 0.05, 0.01, 1e-3].into_iter().find_map(attempt) else { break };
        (state, (residuals, jacobian)) = found;
    }
    // A multiple root at zero is approached for ever.
    unknowns.iter().for_each(|&i| state[i] = if state[i].abs() < 1e-6 * start[i].abs() { 0.0 } else { state[i] });
    is_solved(&evaluate(&state).0).then_some(state)
}
