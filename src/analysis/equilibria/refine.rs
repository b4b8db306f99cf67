//! One equilibrium at a time: testing a point, reaching one from a guess, and enclosing it.

use super::boxes::{FaceSystem, IntervalNewton};
use super::pieces::with_totals;
use crate::expr::{Interval, Rounded};
use crate::model::Model;
use crate::numeric::linear::Matrix;
use crate::numeric::newton::{is_solved, newton};
use crate::numeric::sign::INPUT_ERROR;

/// The rates, with 0/0 replaced by its limit.
fn rates_and_slopes(model: &Model, state: &[f64]) -> (Vec<Rounded>, Vec<Rounded>) {
    let here = model.system.jacobian_tape().at(&model.inputs_with_errors(state));
    let mut rates = here.rates().to_vec();
    if rates.iter().any(|rate| !(rate.value + rate.error).is_finite()) {
        for (rate, limit) in rates.iter_mut().zip(model.field(state, 0.0)) {
            *rate = if (rate.value + rate.error).is_finite() { *rate } else { Rounded::new(limit, 0.0) };
        }
    }
    (rates, here.jacobian().to_vec())
}

/// Whether the rates vanish up to rounding.
pub fn is_equilibrium(model: &Model, state: &[f64]) -> bool {
    is_solved(&rates_and_slopes(model, state).0)
}

/// The equilibrium that Newton's method reaches from `guess`, with the conserved totals of the initial
/// state. A coordinate that starts in its range stays in it.
pub fn refine(model: &Model, guess: &[f64]) -> Option<Vec<f64>> {
    settle(model, guess, &(0..guess.len()).collect::<Vec<_>>(), &model.initial)
}

/// As [`refine`], moving only the `unknowns`, and with the totals of the state `like`.
pub fn settle(model: &Model, guess: &[f64], unknowns: &[usize], like: &[f64]) -> Option<Vec<f64>> {
    let (system, n) = (&model.system, guess.len());
    let allowed =
        |(x, &[lo, hi]): (&f64, &[f64; 2])| if (lo..=hi).contains(x) { [lo, hi] } else { [f64::MIN, f64::MAX] };
    let ranges: Vec<[f64; 2]> = guess.iter().zip(&system.ranges).map(allowed).collect();
    newton(guess, unknowns, &ranges, |state| {
        let (mut residuals, slopes) = rates_and_slopes(model, state);
        let mut jacobian = Matrix::from_fn(n, unknowns.len(), |i, j| slopes[i * n + unknowns[j]].value);
        for (total, _) in model.conserved() {
            let size: f64 = total.weights.iter().zip(state).map(|(weight, x)| (weight * x).abs()).sum();
            let excess = total.at(state) - total.at(like);
            residuals[total.pivot] = Rounded::new(excess, INPUT_ERROR * size);
            unknowns.iter().enumerate().for_each(|(j, &i)| jacobian[(total.pivot, j)] = total.weights[i]);
        }
        (residuals, jacobian)
    })
}

/// A tight box that is proved to hold exactly one equilibrium, close to `state`. Absent species stay
/// exactly zero. `None` at a multiple root.
pub fn enclose(model: &Model, state: &[f64]) -> Option<Vec<Interval>> {
    let (system, slopes) = (&model.system, model.system.jacobian_tape());
    let absent: Vec<bool> = state.iter().zip(&slopes.can_be_absent).map(|(&x, &can)| can && x == 0.0).collect();
    let mut graph = system.graph.clone();
    let totals: Vec<_> = model.conserved().map(|(total, _)| Some(total.at(state))).collect();
    let equations = with_totals(system, &mut graph, &system.rates, &totals);
    let problem = FaceSystem::new(system, &graph, &equations, &absent);
    let mut interval_newton = IntervalNewton::new(&problem, &model.inputs_with_errors(state), state.len());
    interval_newton.verify_at(state)
}
