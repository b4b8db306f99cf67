//! Telling a point of a continuum of equilibria from an isolated root that is merely singular.

use super::refine::settle;
use crate::expr::Rounded;
use crate::model::Model;
use crate::numeric::linear::{Factors, Matrix};
use crate::numeric::vector::moved;

/// An entry that is this small against its terms is rounding, and counts as zero.
const CANCELLED: f64 = 1e-13;

/// A pivot below this counts as zero, and its direction is tried as one along a continuum. A continuum whose Jacobian
/// is less clearly singular is missed.
const RANK_TOLERANCE: f64 = 1e-10;

/// How far to go along a null direction, relative to the coordinates: far enough that terms of high order show.
const STRIDES: [f64; 2] = [3e-2, 3e-3];
/// A point that is nearer than this to the end of a continuum is taken for that end.
const NEAREST: f64 = 1e-4;

/// A basis of the Jacobian's null space, each vector with the one state in which the others are zero.
type Kernel = Vec<(usize, Vec<f64>)>;

/// The dimension of the Jacobian's null space if equilibria fill it near `state`, and otherwise 0.
pub fn continuum_dimension(model: &Model, state: &[f64]) -> usize {
    filled_dimension(model, state, |ways| ways.contains(&Some(true)))
}

/// As [`continuum_dimension`], but 0 at the end of a continuum that has other states of the ranges beyond it.
pub fn surrounding_dimension(model: &Model, state: &[f64]) -> usize {
    filled_dimension(model, state, |ways| ways.contains(&Some(true)) && !ways.contains(&Some(false)))
}

fn filled_dimension(model: &Model, state: &[f64], suffices: fn([Option<bool>; 2]) -> bool) -> usize {
    let kernel = null_space(model, state);
    let held: Vec<usize> = kernel.iter().map(|(state, _)| *state).collect();
    let extends = |direction: &[f64]| suffices(extends(model, state, direction, &held));
    let mixed = || {
        let weighted = |i: usize| kernel.iter().enumerate().map(|(k, (_, vector))| vector[i] / (1.3 + k as f64)).sum();
        extends(&(0..state.len()).map(weighted).collect::<Vec<f64>>())
    };
    let fills = kernel.iter().all(|(_, direction)| extends(direction)) && (kernel.len() < 2 || mixed());
    if fills { kernel.len() } else { 0 }
}

/// Whether other equilibria run up to `state` from some direction.
pub fn touches_continuum(model: &Model, state: &[f64]) -> bool {
    let kernel = null_space(model, state);
    kernel.iter().any(|(held, direction)| extends(model, state, direction, &[*held]).contains(&Some(true)))
}

/// Within the level set, each vector scaled so that its largest relative change is 1.
fn null_space(model: &Model, state: &[f64]) -> Kernel {
    let level_set = model.level_set(state);
    let here = model.system.jacobian_tape().at(&model.inputs_with_errors(state));
    let significant = |entry: &Rounded| if entry.value.abs() > entry.error { entry.value } else { 0.0 };
    let entries: Vec<f64> = here.jacobian().iter().map(significant).collect();
    let sizes = level_set.restrict_errors(&entries.iter().map(|entry| entry.abs()).collect::<Vec<_>>());
    let cleaned: Matrix =
        level_set.restrict(&entries).zip_map(&sizes, |x, size| if x.abs() > CANCELLED * size { x } else { 0.0 });
    let Some(factors) = Factors::new(&cleaned, RANK_TOLERANCE) else { return Vec::new() };
    let scales = model.scales(state);
    let scaled = |(&column, vector): (&usize, Vec<f64>)| {
        let whole = level_set.lift(&vector);
        let size = whole.iter().zip(&scales).map(|(x, scale)| x.abs() / scale).fold(0.0, f64::max);
        (level_set.free[column], whole.iter().map(|x| x / size * vector[column].signum()).collect())
    };
    factors.free_columns().iter().zip(factors.kernel()).map(scaled).collect()
}

/// For each way: whether there is an equilibrium a stride away, with the `held` states as the stride left them.
/// `None` for a way that soon leaves the ranges.
fn extends(model: &Model, state: &[f64], direction: &[f64], held: &[usize]) -> [Option<bool>; 2] {
    let (system, scales) = (&model.system, model.scales(state));
    let unknowns: Vec<usize> = (0..state.len()).filter(|i| !held.contains(i)).collect();
    let reaches = |stride: f64| {
        let moved = |i: usize| (state[i] + stride * direction[i]).clamp(system.ranges[i][0], system.ranges[i][1]);
        let guess: Vec<f64> = (0..state.len()).map(moved).collect();
        let is_near =
            |found: Vec<f64>| (0..state.len()).all(|i| (found[i] - guess[i]).abs() <= 3.0 * stride.abs() * scales[i]);
        held.iter().any(|&i| guess[i] != state[i]) && settle(model, &guess, &unknowns, state).is_some_and(is_near)
    };
    let stays = |stride: f64| system.in_range(&moved(state, direction, stride));
    [1.0, -1.0].map(|sign| match STRIDES.map(|stride| reaches(sign * stride)) {
        [true, true] => Some(true),
        // It goes on for a little way, which is all that a point near its end needs.
        _ if !stays(sign * NEAREST) || (reaches(sign * NEAREST) && reaches(0.3 * sign * NEAREST)) => None,
        _ => Some(false),
    })
}
