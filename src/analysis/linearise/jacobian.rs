//! The Jacobian at an equilibrium, with its errors, or the finding that there is none.

use super::outcome::Linearisation;
use super::removable::removable_jacobian;
use crate::expr::Rounded;
use crate::model::{JacobianValues, LevelSet, Model};
use crate::numeric::linear::{Eigenvalue, inverse, modulus, spectrum};
use crate::numeric::sign::INPUT_ERROR;
use crate::numeric::vector::mixed_direction;

/// No root is taken to be less accurate than this, however singular its Jacobian.
const WORST_ACCURACY: f64 = 1e-6;
/// The relative change, over the last step towards a point, below which an entry has reached its limit.
const SETTLED: f64 = 1e-6;

pub struct Linearised {
    pub linear: Linearisation,
    pub level_set: LevelSet,
    /// Whether higher derivatives exist too, as they do not on a switch.
    pub is_analytic: bool,
    /// The relative error of the state, where it is this error that leaves a real part in doubt.
    pub blur: f64,
}

pub fn linearised(model: &Model, state: &[f64]) -> Option<Linearised> {
    let slopes = model.system.jacobian_tape();
    let mut inputs = model.inputs_with_errors(state);
    let here = slopes.past_overflow(&inputs);
    let level_set = model.level_set(state);
    if !here.is_smooth() {
        let is_indeterminate = model.system.switches.is_empty() && here.rates().iter().any(|rate| rate.value.is_nan());
        let removable = is_indeterminate.then(|| removable_jacobian(model, state)).flatten();
        let linear = linearise(&removable.or_else(|| limit_of_jacobian(model, state, &here))?, &level_set)?;
        return Some(Linearised { linear, level_set, is_analytic: false, blur: 0.0 });
    }
    let sharp = linearise(here.jacobian(), &level_set)?;
    // Well away from zero, a real part is safe from any error that the state can have.
    let is_safe = |value: &Eigenvalue| value.re.abs() > value.error * (WORST_ACCURACY / INPUT_ERROR);
    if !sharp.is_hyperbolic() || sharp.eigenvalues.iter().all(is_safe) {
        return Some(Linearised { linear: sharp, level_set, is_analytic: true, blur: 0.0 });
    }
    // Near a double root, the error of the state matters far more than rounding in the Jacobian.
    // Each coordinate is moved by its error, since a bound would add up the changes of terms that cancel.
    let (mut blur, mut entries) = (0.0_f64, here.jacobian().to_vec());
    for (i, error) in state_errors(&sharp, here.rates(), &level_set).into_iter().enumerate() {
        let error = error.min(WORST_ACCURACY * state[i].abs()).max(inputs[i].error);
        blur = blur.max(error / state[i].abs());
        inputs[i].value += error;
        let moved = slopes.past_overflow(&inputs);
        inputs[i].value = state[i];
        for (entry, moved) in entries.iter_mut().zip(moved.jacobian()) {
            entry.error += 2.0 * (moved.value - entry.value).abs();
        }
    }
    let blurred = linearise(&entries, &level_set)?;
    let linear = Linearisation { margin: sharp.margin, ..blurred };
    Some(Linearised { linear, level_set, is_analytic: true, blur })
}

/// On a switch or at 0/0: the value to which the Jacobian tends from all sides, if there is one.
fn limit_of_jacobian(model: &Model, state: &[f64], here: &JacobianValues<Rounded>) -> Option<Vec<Rounded>> {
    let slopes = model.system.jacobian_tape();
    let [far, middle, near] = [(1e-6, 1e-15), (3e-8, 1e-20), (1e-9, 1e-25)].map(|(relative, from_zero)| {
        let points = approaches(model, state, relative, from_zero);
        let all = points.iter().map(|point| slopes.past_overflow(&model.inputs_with_errors(point)));
        all.filter(|point| !point.rates().iter().any(|rate| rate.value.is_nan())).collect::<Vec<_>>()
    });
    let n = state.len();
    let gather = |points: &[JacobianValues<Rounded>], pick: &dyn Fn(&JacobianValues<Rounded>) -> Rounded| {
        points.iter().map(pick).collect::<Vec<_>>()
    };
    for i in 0..n {
        let rate = |point: &JacobianValues<Rounded>| point.rates()[i];
        if !closes_on(0.0, &gather(&far, &rate), &gather(&near, &rate)) {
            return None;
        }
    }
    let per_capita = slopes.per_capita(&model.system, &model.inputs_with_errors(state));
    let limit = |k: usize| {
        let (i, j) = (k / n, k % n);
        // At x = 0, x g has the derivative g dx wherever g is continuous, however steep it is.
        let is_continuous = |rate: &Rounded| !slopes.jumps && rate.value.is_finite() && rate.error.is_finite();
        if let Some(rate) = per_capita[i].filter(|rate| state[i] == 0.0 && is_continuous(rate)) {
            return Some(if i == j { rate } else { Rounded::new(0.0, 0.0) });
        }
        let entry = |point: &JacobianValues<Rounded>| point.jacobian()[k];
        limit_of_entry(here.jacobian()[k].value, [&far, &middle, &near].map(|points| gather(points, &entry)))
    };
    (0..n * n).map(limit).collect()
}

/// Points in range close to `state`, with each coordinate in turn moved far more than the others, and with all moved alike.
fn approaches(model: &Model, state: &[f64], relative: f64, from_zero: f64) -> Vec<Vec<f64>> {
    let moved = |i: usize, step: f64| {
        let [lo, hi] = model.system.ranges[i];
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
    for (direction, sign) in [(0, 1.0), (1, 1.0), (2, -1.0)].into_iter().filter(|_| state.len() > 1) {
        let along = |(i, weight): (usize, f64)| {
            moved(i, sign * weight * step(i)).or(moved(i, -sign * weight * step(i))).unwrap_or(state[i])
        };
        points.push(mixed_direction(state.len(), direction).into_iter().enumerate().map(along).collect());
    }
    points
}

/// The limit of values at three distances, each the same factor nearer; `own` is the value at the point itself.
/// A logarithm or a small power moves about as much in the second step as in the first, and is given none.
fn limit_of_entry(own: f64, [far, middle, near]: [Vec<Rounded>; 3]) -> Option<Rounded> {
    let first = *near.first()?;
    let rounding = 10.0 * (first.error + middle.first()?.error);
    let vanishes = closes_on(0.0, &far, &near) && distance(0.0, &middle) <= 0.4 * distance(0.0, &far) + rounding;
    if vanishes && distance(0.0, &near) > first.error {
        return Some(Rounded::new(0.0, 0.0));
    }
    let is_bounded = distance(0.0, &near) <= 1.01 * distance(0.0, &far) + first.error;
    let is_limit = |value: f64| is_bounded && value.is_finite() && closes_on(value, &far, &near);
    let within = |value: f64, rest: f64| Rounded::new(value, 2.0 * distance(value, &near) + first.error + rest);
    if is_limit(own) {
        return Some(within(own, 0.0));
    }
    let last_step = distance(first.value, &middle);
    let has_settled = last_step <= (0.1 * distance(first.value, &far)).min(SETTLED * first.value.abs()) + rounding;
    (is_limit(first.value) && has_settled).then(|| within(first.value, last_step))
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
    let errors: Vec<f64> = entries.iter().map(|entry| entry.error.max(INPUT_ERROR * entry.value.abs())).collect();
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
        let terms = value.sensitivity / INPUT_ERROR;
        let terms = terms.min(100.0 * (gap + value.re.abs()));
        if value.re == 0.0 { 0.0 } else { -value.re / (value.re.abs() + terms) }
    };
    eigenvalues.iter().map(one).fold(1.0, f64::min)
}

/// The Jacobian and eigenvalues at an equilibrium, if it has a Jacobian.
pub fn linearisation(model: &Model, state: &[f64]) -> Option<Linearisation> {
    linearised(model, state).map(|derivatives| derivatives.linear)
}
