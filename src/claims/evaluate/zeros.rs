//! Zeros of a function of one variable.

use std::sync::LazyLock;

use crate::expr::Interval;

const MAX_INTERVALS: usize = 50_000;

/// Places from 0 to 1 at which to look: evenly spaced, and ever closer towards both ends.
pub fn shares(fine: bool) -> &'static [f64] {
    fn grid(count: usize) -> Vec<f64> {
        let step = |index: usize| index as f64 / count as f64;
        let low = (1..=count).map(|index| libm::pow(1e-12, step(index)));
        let high = (1..=count / 4).map(|index| 1.0 - libm::pow(1e-8, 4.0 * step(index)));
        let mut shares: Vec<f64> = (0..=count).map(step).chain(low).chain(high).collect();
        shares.sort_by(f64::total_cmp);
        shares
    }
    static GRIDS: LazyLock<[Vec<f64>; 2]> = LazyLock::new(|| [grid(48), grid(1024)]);
    &GRIDS[usize::from(fine)]
}

/// Where `function` changes sign between two points, given with their values, to the last digit.
/// Regula falsi with the Illinois rule, and a bisection every few steps to bound the work.
pub fn zero_between(mut function: impl FnMut(f64) -> f64, mut low: (f64, f64), mut high: (f64, f64)) -> f64 {
    for step in 0..400 {
        let middle = 0.5 * (low.0 + high.0);
        if middle == low.0 || middle == high.0 {
            break;
        }
        let secant = high.0 - high.1 * (high.0 - low.0) / (high.1 - low.1);
        let inside = low.0.min(high.0) < secant && secant < low.0.max(high.0);
        let x = if inside && step % 4 != 3 { secant } else { middle };
        let value = function(x);
        if value == 0.0 || value.is_nan() {
            return x;
        }
        if (value < 0.0) == (high.1 < 0.0) {
            low.1 *= 0.5;
        } else {
            low = high;
        }
        high = (x, value);
    }
    high.0
}

/// In order, the places between `lo` and `hi` where a function may vanish. `may_vanish` tells that of an interval.
/// `None` if there are hundreds.
pub fn all_zeros(mut may_vanish: impl FnMut(Interval) -> bool, [lo, hi]: [f64; 2]) -> Option<Vec<f64>> {
    let margin = 1e-13 * lo.abs().max(hi.abs()).min(hi - lo);
    let (mut zeros, mut pending) = (Vec::new(), vec![Interval::new(lo + margin, hi - margin)]);
    for _ in 0..MAX_INTERVALS {
        let Some(span) = pending.pop() else { return Some(zeros) };
        let middle = span.middle();
        if !may_vanish(span) {
            continue;
        } else if span.width() > 1e-6 * margin && span.lo < middle && middle < span.hi {
            pending.extend([Interval::new(middle, span.hi), Interval::new(span.lo, middle)]);
        } else if zeros.last().is_none_or(|last| middle - last > 1e-14 * middle.abs() + 1e-4 * margin) {
            zeros.push(middle);
        }
    }
    None
}
