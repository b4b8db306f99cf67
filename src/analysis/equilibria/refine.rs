//! One equilibrium at a time: testing a point, reaching one from a guess, and enclosing it.

use super::boxes::{FaceSystem, IntervalNewton};
use super::pieces::with_totals;
use crate::expr::{Interval, Rounded};
use crate::model::Dynamics;
use crate::numeric::linear::{Matrix, dot};
use crate::numeric::newton::{is_solved, newton};
use crate::numeric::sign::INPUT_ERROR;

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
