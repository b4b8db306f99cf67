//! Damped Newton iteration for systems of any shape, and what is built on it for a single root.

use super::boxes::{FaceSystem, IntervalNewton};
use super::pieces::with_totals;
use crate::dynamics::Dynamics;
use crate::dynamics::linear::{Factors, Matrix, dot};
use crate::dynamics::system::INPUT_ERROR;
use crate::expr::{Interval, Rounded};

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

impl Dynamics {
    /// The rates, with 0/0 replaced by its limit.
    fn rates_and_slopes(&self, parameters: &[f64], state: &[f64]) -> (Vec<Rounded>, Vec<Rounded>) {
        let here = self.jacobian_tape().at(&self.system.inputs_with_errors(state, parameters));
        let mut rates = here.rates().to_vec();
        if rates.iter().any(|rate| !(rate.value + rate.error).is_finite()) {
            for (rate, limit) in rates.iter_mut().zip(self.system.field(state, 0.0, parameters)) {
                *rate = if (rate.value + rate.error).is_finite() { *rate } else { Rounded::new(limit, 0.0) };
            }
        }
        (rates, here.jacobian().to_vec())
    }

    /// Whether the rates vanish up to rounding.
    pub fn is_equilibrium(&self, parameters: &[f64], state: &[f64]) -> bool {
        is_solved(&self.rates_and_slopes(parameters, state).0)
    }

    /// The equilibrium that Newton's method reaches from `guess`, with the conserved totals of the initial
    /// state. A coordinate that starts in its range stays in it.
    pub fn refine(&self, parameters: &[f64], guess: &[f64]) -> Option<Vec<f64>> {
        self.settle(parameters, guess, &(0..guess.len()).collect::<Vec<_>>(), &self.system.initial)
    }

    /// As [`Self::refine`], moving only the `unknowns`, and with the totals of the state `like`.
    pub(super) fn settle(
        &self,
        parameters: &[f64],
        guess: &[f64],
        unknowns: &[usize],
        like: &[f64],
    ) -> Option<Vec<f64>> {
        let (system, n) = (&self.system, guess.len());
        let allowed =
            |(x, &[lo, hi]): (&f64, &[f64; 2])| if (lo..=hi).contains(x) { [lo, hi] } else { [f64::MIN, f64::MAX] };
        let ranges: Vec<[f64; 2]> = guess.iter().zip(&system.ranges).map(allowed).collect();
        newton(guess, unknowns, &ranges, |state| {
            let (mut residuals, slopes) = self.rates_and_slopes(parameters, state);
            let mut jacobian = Matrix::from_fn(n, unknowns.len(), |i, j| slopes[i * n + unknowns[j]].value);
            for total in &system.conserved {
                let size: f64 = total.weights.iter().zip(state).map(|(weight, x)| (weight * x).abs()).sum();
                let excess = dot(&total.weights, state) - dot(&total.weights, like);
                residuals[total.pivot] = Rounded::new(excess, INPUT_ERROR * size);
                unknowns.iter().enumerate().for_each(|(j, &i)| jacobian[(total.pivot, j)] = total.weights[i]);
            }
            (residuals, jacobian)
        })
    }

    /// A tight box that is proved to hold exactly one equilibrium, close to `state`. Absent species stay
    /// exactly zero. `None` at a multiple root.
    pub fn enclose(&self, parameters: &[f64], state: &[f64]) -> Option<Vec<Interval>> {
        let (system, slopes) = (&self.system, self.jacobian_tape());
        let absent: Vec<bool> = state.iter().zip(&slopes.can_be_absent).map(|(&x, &can)| can && x == 0.0).collect();
        let mut graph = system.graph.clone();
        let equations = with_totals(system, &mut graph, &system.rates, state);
        let problem = FaceSystem::new(system, &graph, &equations, &absent);
        let mut interval_newton =
            IntervalNewton::new(&problem, &system.inputs_with_errors(state, parameters), state.len());
        interval_newton.verify_at(state)
    }
}
