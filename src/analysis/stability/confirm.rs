//! A second opinion on stability, by interval arithmetic and with no eigenvalue computed.

use super::SUPPORTED;
use crate::analysis::equilibria::enclose;
use crate::analysis::linearise::Stability;
use crate::expr::Interval;
use crate::expr::Rounded;
use crate::model::Model;
use crate::numeric::linear::{expand_charpoly, irreducible_blocks};

/// The characteristic polynomial of a block costs 2ⁿ.
const LARGEST_BLOCK: usize = 14;

/// Encloses the root at `state`, and applies Routh's test to the Jacobian over the enclosure.
/// `None` where that does not decide, as at any equilibrium that is not hyperbolic or not smooth.
pub fn confirm_stability(model: &Model, state: &[f64]) -> Option<Stability> {
    let model = &*model.without_idle_forcing();
    let (system, slopes) = (&model.system, model.system.jacobian_tape());
    if !system.has_only(SUPPORTED) || !slopes.at(&model.inputs_with_errors(state)).is_smooth() {
        return None;
    }
    let mut inputs: Vec<Interval> = model.inputs_with_errors(state).into_iter().map(Rounded::interval).collect();
    inputs[..state.len()].copy_from_slice(&enclose(model, state)?);
    let over_box = slopes.at(&inputs);
    let jacobian = model.level_set(state).restrict_intervals(over_box.jacobian());
    let blocks = irreducible_blocks(jacobian.nrows(), |i, j| jacobian[(i, j)] != Interval::ZERO);
    let of_block = |block: &Vec<usize>| {
        let entry = |i: usize, j: usize| jacobian[(block[i], block[j])];
        let ring = [Interval::ZERO, Interval::point(1.0)];
        (block.len() <= LARGEST_BLOCK).then(|| routh(&expand_charpoly(block.len(), entry, ring))).flatten()
    };
    let all: Vec<Option<Stability>> = blocks.iter().map(of_block).collect();
    if all.contains(&Some(Stability::Unstable)) {
        Some(Stability::Unstable)
    } else {
        all.iter().all(Option::is_some).then_some(Stability::Stable)
    }
}

/// A negative coefficient, or a first negative entry in the array's first column, means a root to the right.
fn routh(charpoly: &[Interval]) -> Option<Stability> {
    if charpoly.iter().any(|coefficient| coefficient.hi < 0.0) {
        return Some(Stability::Unstable);
    }
    let row = |first: usize| charpoly.iter().rev().skip(first).step_by(2).copied().collect::<Vec<_>>();
    let (mut upper, mut lower) = (row(0), row(1));
    while let Some(&pivot) = lower.first() {
        if pivot.contains(0.0) || pivot.is_empty() {
            return None;
        }
        if pivot.hi < 0.0 {
            return Some(Stability::Unstable);
        }
        let below = |k: usize| upper[k] - upper[0] / pivot * lower.get(k).copied().unwrap_or(Interval::ZERO);
        let next = (1..upper.len()).map(below).collect();
        upper = std::mem::replace(&mut lower, next);
    }
    Some(Stability::Stable)
}
