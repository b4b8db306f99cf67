//! The Jacobian at a removable 0/0, such as that of `V/(exp(V) - 1)`, where nearer points only lose more digits.

use crate::expr::Rounded;
use crate::model::Model;
use crate::numeric::vector::mixed_direction;

/// Relative. The mean of opposite points this far off is wrong by about its square, and keeps ten digits.
const STEP: f64 = 1e-3;

/// The value to which the Jacobian tends from both sides in several directions, if they agree on one.
pub fn removable_jacobian(model: &Model, state: &[f64]) -> Option<Vec<Rounded>> {
    let (system, scales) = (&model.system, model.scales(state));
    let at = |direction: usize, step: f64| {
        let weights = mixed_direction(state.len(), direction);
        let moved = |i: usize| {
            if system.ranges[i].contains(&state[i]) { state[i] } else { state[i] + step * weights[i] * scales[i] }
        };
        let here =
            system.jacobian_tape().at(&model.inputs_with_errors(&(0..state.len()).map(moved).collect::<Vec<_>>()));
        here.is_smooth().then(|| here.jacobian().to_vec())
    };
    let along = |direction: usize| {
        let [a, b, c, d] = [STEP, -STEP, 2.0 * STEP, -2.0 * STEP].map(|step| at(direction, step));
        let (a, b, c, d) = (a?, b?, c?, d?);
        (0..a.len()).map(|k| extrapolated([a[k], b[k]], [c[k], d[k]])).collect::<Option<Vec<_>>>()
    };
    let first = along(0)?;
    let agrees =
        |other: Vec<Rounded>| first.iter().zip(other).all(|(a, b)| (a.value - b.value).abs() <= a.error + b.error);
    (1..4).all(|direction| along(direction).is_some_and(agrees)).then_some(first)
}

/// Richardson's rule on the means of two opposite pairs, if the gap within a pair closes as it does for a smooth function.
fn extrapolated(near: [Rounded; 2], far: [Rounded; 2]) -> Option<Rounded> {
    let rounding: f64 = near.iter().chain(&far).map(|entry| entry.error).sum();
    let [(near, near_gap), (far, far_gap)] =
        [near, far].map(|[a, b]| (0.5 * (a.value + b.value), (a.value - b.value).abs()));
    let is_smooth =
        near_gap <= 0.6 * far_gap + rounding && (near - far).abs() <= 0.1 * (near.abs() + far_gap) + rounding;
    let vanishes = (4.0 * near - far).abs() <= 0.01 * far.abs();
    (is_smooth || vanishes).then(|| Rounded::new((4.0 * near - far) / 3.0, (near - far).abs() + rounding))
}
