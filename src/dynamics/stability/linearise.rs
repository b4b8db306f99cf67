//! The Jacobian at an equilibrium, with its errors, or the finding that there is none.

use super::Linearisation;
use crate::dynamics::Dynamics;
use crate::dynamics::linear::{Eigenvalue, inverse, modulus, spectrum};
use crate::dynamics::system::{LevelSet, RELATIVE_DOUBT, Sloped};
use crate::expr::Rounded;

/// No root is taken to be less accurate than this, however singular its Jacobian.
const WORST_ACCURACY: f64 = 1e-6;

pub(super) struct Derivatives {
    pub linear: Linearisation,
    pub level_set: LevelSet,
    /// Whether higher derivatives exist too, as they do not on a switch.
    pub is_analytic: bool,
    /// The relative error of the state, where it is this error that leaves a real part in doubt.
    pub blur: f64,
}

impl Dynamics {
    pub(super) fn derivatives(&self, parameters: &[f64], state: &[f64]) -> Option<Derivatives> {
        let slopes = self.slopes();
        let mut inputs = self.system.doubted_inputs(state, parameters);
        let here = slopes.at(&inputs);
        let level_set = self.system.level_set(state);
        if !here.is_smooth() {
            let linear = linearise(&self.limit_of_jacobian(parameters, state, &here)?, &level_set)?;
            return Some(Derivatives { linear, level_set, is_analytic: false, blur: 0.0 });
        }
        let sharp = linearise(here.jacobian(), &level_set)?;
        // Well away from zero, a real part is safe from any error that the state can have.
        let is_safe = |value: &Eigenvalue| value.re.abs() > value.error * (WORST_ACCURACY / RELATIVE_DOUBT);
        if !sharp.is_hyperbolic() || sharp.eigenvalues.iter().all(is_safe) {
            return Some(Derivatives { linear: sharp, level_set, is_analytic: true, blur: 0.0 });
        }
        // Near a double root, the error of the state matters far more than rounding in the Jacobian.
        let mut blur = 0.0_f64;
        for (input, error) in inputs.iter_mut().zip(state_errors(&sharp, here.rates(), &level_set)) {
            input.error = error.min(WORST_ACCURACY * input.value.abs()).max(input.error);
            blur = blur.max(input.error / input.value.abs());
        }
        let blurred = linearise(slopes.at(&inputs).jacobian(), &level_set)?;
        let linear = Linearisation { margin: sharp.margin, ..blurred };
        Some(Derivatives { linear, level_set, is_analytic: true, blur })
    }

    /// On a switch or at 0/0: the value to which the Jacobian tends from all sides, if there is one.
    fn limit_of_jacobian(&self, parameters: &[f64], state: &[f64], here: &Sloped<Rounded>) -> Option<Vec<Rounded>> {
        let slopes = self.slopes();
        let [far, near] = [(1e-6, 1e-15), (1e-9, 1e-25)].map(|(relative, from_zero)| {
            let points = self.approaches(state, relative, from_zero);
            let all = points.iter().map(|point| slopes.at(&self.system.doubted_inputs(point, parameters)));
            all.filter(|point| !point.rates().iter().any(|rate| rate.value.is_nan())).collect::<Vec<_>>()
        });
        let n = state.len();
        let gather = |points: &[Sloped<Rounded>], pick: &dyn Fn(&Sloped<Rounded>) -> Rounded| {
            points.iter().map(pick).collect::<Vec<_>>()
        };
        for i in 0..n {
            let rate = |point: &Sloped<Rounded>| point.rates()[i];
            if !closes_on(0.0, &gather(&far, &rate), &gather(&near, &rate)) {
                return None;
            }
        }
        let limit = |k: usize| {
            let entry = |point: &Sloped<Rounded>| point.jacobian()[k];
            let (far, near) = (gather(&far, &entry), gather(&near, &entry));
            let first = *near.first()?;
            if closes_on(0.0, &far, &near) && distance(0.0, &near) > first.error {
                return Some(Rounded::new(0.0, 0.0));
            }
            let is_bounded = distance(0.0, &near) <= 1.01 * distance(0.0, &far) + first.error;
            let own = here.jacobian()[k].value;
            let value =
                [own, first.value].into_iter().find(|&value| value.is_finite() && closes_on(value, &far, &near))?;
            is_bounded.then(|| Rounded::new(value, 2.0 * distance(value, &near) + first.error))
        };
        (0..n * n).map(limit).collect()
    }

    /// Points in range close to `state`, with each coordinate in turn moved far more than the others.
    fn approaches(&self, state: &[f64], relative: f64, from_zero: f64) -> Vec<Vec<f64>> {
        let moved = |i: usize, step: f64| {
            let [lo, hi] = self.system.ranges[i];
            Some(state[i] + step).filter(|x| (lo..=hi).contains(x))
        };
        let step = |i: usize| if state[i] == 0.0 { from_zero } else { relative * state[i].abs() };
        let slight = |i: usize| step(i) * if state[i] == 0.0 { from_zero * from_zero } else { 0.01 / (i + 1) as f64 };
        let base: Vec<f64> =
            (0..state.len()).map(|i| moved(i, slight(i)).or(moved(i, -slight(i))).unwrap_or(state[i])).collect();
        let mut points = Vec::new();
        for i in 0..state.len() {
            for x in [moved(i, step(i)), moved(i, -step(i))].into_iter().flatten() {
                let mut point = base.clone();
                point[i] = x;
                points.push(point);
            }
        }
        points
    }
}

fn distance(centre: f64, values: &[Rounded]) -> f64 {
    let gap = |entry: &Rounded| if entry.value.is_nan() { f64::INFINITY } else { (entry.value - centre).abs() };
    values.iter().map(gap).fold(0.0, f64::max)
}

/// Whether the values at the near points are much closer to `limit` than those at the far ones.
fn closes_on(limit: f64, far: &[Rounded], near: &[Rounded]) -> bool {
    let rounding = near.iter().map(|entry| entry.error).fold(f64::INFINITY, f64::min);
    let allowed = 0.1 * distance(limit, far) + 10.0 * rounding;
    allowed.is_finite() && distance(limit, near) <= allowed
}

/// How far the root may be from a state with these rates: the size of a Newton step.
fn state_errors(linear: &Linearisation, rates: &[Rounded], level_set: &LevelSet) -> Vec<f64> {
    let Some(inverse) = inverse(&linear.matrix()) else { return vec![f64::INFINITY; rates.len()] };
    let residuals: Vec<f64> = level_set.free.iter().map(|&i| rates[i].value.abs() + rates[i].error).collect();
    let step = |i: usize| residuals.iter().enumerate().map(|(j, residual)| inverse[(i, j)].abs() * residual).sum();
    level_set.lift::<f64>(&(0..residuals.len()).map(step).collect::<Vec<_>>()).iter().map(|error| error.abs()).collect()
}

fn linearise(entries: &[Rounded], level_set: &LevelSet) -> Option<Linearisation> {
    let jacobian: Vec<f64> = entries.iter().map(|entry| entry.value + 0.0).collect();
    // The floor keeps the margin smooth where a parameter happens to be a whole number, and so exact.
    let errors: Vec<f64> = entries.iter().map(|entry| entry.error.max(RELATIVE_DOUBT * entry.value.abs())).collect();
    let matrix = level_set.restrict(&jacobian);
    let eigenvalues = spectrum(&matrix, &level_set.restrict_errors(&errors))?;
    let restricted = matrix.transpose().as_slice().to_vec();
    Some(Linearisation { margin: margin(&eigenvalues), jacobian, errors, restricted, eigenvalues })
}

/// An eigenvalue's sensitivity to relative errors is the size of the terms that cancel in it.
fn margin(eigenvalues: &[Eigenvalue]) -> f64 {
    let one = |value: &Eigenvalue| {
        // Sensitivity peaks where two eigenvalues meet, which is no threshold of stability.
        let others = eigenvalues.iter().filter(|other| !std::ptr::eq(*other, value));
        let gap = others.map(|other| modulus(other.value() - value.value())).fold(f64::INFINITY, f64::min);
        let terms = value.sensitivity / RELATIVE_DOUBT;
        let terms = terms.min(100.0 * (gap + value.re.abs()));
        if value.re == 0.0 { 0.0 } else { -value.re / (value.re.abs() + terms) }
    };
    eigenvalues.iter().map(one).fold(1.0, f64::min)
}
