//! The limit of a function of the state, where plain evaluation meets 0/0.

/// Stand-ins for zero: their fourth powers are still numbers, and their ratio is extreme.
const TINY: [f64; 2] = [1e-75, 1e-55];
/// What a positive power of a stand-in comes to.
const VANISHING: f64 = 1e-18;

/// Evaluates `function`, and replaces each NaN by the limit from inside the ranges, if the
/// directions tried agree on one.
pub fn with_limits(state: &[f64], ranges: &[[f64; 2]], mut function: impl FnMut(&[f64]) -> Vec<f64>) -> Vec<f64> {
    let mut values = function(state);
    for (approach, tolerance) in [(from_zeros as fn(&[f64], &[[f64; 2]]) -> _, 1e-9), (from_both_sides, 1e-3)] {
        if !values.iter().any(|value| value.is_nan()) || !state.iter().all(|x| x.is_finite()) {
            break;
        }
        let nearby: Vec<Vec<f64>> = approach(state, ranges).iter().map(|point| function(point)).collect();
        for (index, value) in values.iter_mut().enumerate().filter(|(_, value)| value.is_nan()) {
            *value = common_value(&nearby.iter().map(|values| values[index]).collect::<Vec<_>>(), tolerance);
        }
    }
    if values.iter().any(|value| value.is_nan()) && state.iter().all(|x| x.is_finite()) {
        // Values that pass through zero have no mean to agree on, but they shrink with the distance.
        let [near, far] = [1.0, 30.0].map(|stretch| both_sides(state, stretch).map(|point| function(&point)));
        let shrinks = |k: usize| {
            near.iter().zip(&far).all(|(near, far)| near[k].abs() < 0.05 * far[k].abs() && far[k].is_finite())
        };
        values
            .iter_mut()
            .enumerate()
            .filter(|(k, value)| value.is_nan() && shrinks(*k))
            .for_each(|(_, value)| *value = 0.0);
    }
    values
}

fn common_value(values: &[f64], tolerance: f64) -> f64 {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    if values.iter().all(|value| (value - mean).abs() <= tolerance * mean.abs()) {
        mean
    } else if values.iter().all(|value| value.abs() < VANISHING) {
        0.0
    } else {
        f64::NAN
    }
}

/// The zero coordinates made tiny: all alike, and each in turn far larger than the others.
fn from_zeros(state: &[f64], ranges: &[[f64; 2]]) -> Vec<Vec<f64>> {
    let inward = |i: usize| if ranges[i][1] > 0.0 { 1.0 } else { -1.0 };
    let zeros: Vec<usize> = (0..state.len()).filter(|&i| state[i] == 0.0).collect();
    let mut base = state.to_vec();
    zeros.iter().for_each(|&i| base[i] = inward(i) * TINY[0]);
    let mut points = vec![base.clone()];
    for &i in &zeros {
        for value in [TINY[1], -TINY[1]].into_iter().filter(|value| (ranges[i][0]..=ranges[i][1]).contains(value)) {
            points.push(base.clone());
            points.last_mut().expect("just pushed")[i] = value;
        }
    }
    points
}

/// Pairs of opposite points, whose mean cancels the slope: for `u/(exp(u) - 1)` at `u = 0`.
fn from_both_sides(state: &[f64], _: &[[f64; 2]]) -> Vec<Vec<f64>> {
    both_sides(state, 1.0).into()
}

fn both_sides(state: &[f64], stretch: f64) -> [Vec<f64>; 4] {
    let moved = |step: f64, tilt: f64| {
        let shift = |(i, &x): (usize, &f64)| {
            x + stretch * step * (1.0 + tilt * i as f64) * if x == 0.0 { 1.0 } else { x.abs() }
        };
        state.iter().enumerate().map(shift).collect()
    };
    [moved(2e-6, 0.3), moved(-2e-6, 0.3), moved(3e-6, -0.07), moved(-3e-6, -0.07)]
}
