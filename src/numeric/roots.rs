//! Zeros of a function of one variable.

use std::collections::VecDeque;
use std::sync::LazyLock;

use super::search::{Evidence, Search};
use crate::expr::Interval;
use crate::reason::Reason;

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

/// The tolerance that asks [`bracketed_root`] for the last digit.
pub const LAST_DIGIT: f64 = 0.0;

/// Where `function` changes sign between `ends`, given its `values` there, by regula falsi with the Illinois rule.
/// It stops at a NaN, or when a step is within `tolerance`. For the last digit, every fourth step bisects, which
/// bounds the work however lopsided the values are.
pub fn bracketed_root(ends: [f64; 2], values: [f64; 2], tolerance: f64, mut function: impl FnMut(f64) -> f64) -> f64 {
    let ([mut old, mut new], [mut at_old, mut at_new]) = (ends, values);
    let exhaustive = tolerance == LAST_DIGIT;
    for step in 0..if exhaustive { 400 } else { 60 } {
        let (lo, middle, hi) = (old.min(new), 0.5 * (old + new), old.max(new));
        if middle == old || middle == new {
            break;
        }
        let secant = if exhaustive {
            // Written as a correction, which keeps the digits that are right already.
            Some(new - at_new * (new - old) / (at_new - at_old)).filter(|&x| lo < x && x < hi && step % 4 != 3)
        } else {
            Some((old * at_new - new * at_old) / (at_new - at_old)).filter(|x| x.is_finite())
        };
        let next = secant.map_or(middle, |x| x.clamp(lo, hi));
        if (next - new).abs() <= tolerance {
            return next;
        }
        let value = function(next);
        if value == 0.0 || value.is_nan() {
            return next;
        }
        if (value < 0.0) == (at_new < 0.0) {
            at_old *= 0.5;
        } else {
            (old, at_old) = (new, at_new);
        }
        (new, at_new) = (next, value);
    }
    new
}

/// In order, the places between `lo` and `hi` where a function may vanish. `may_vanish` tells that of an interval.
/// It is open if there are hundreds.
pub fn all_zeros(mut may_vanish: impl FnMut(Interval) -> bool, [lo, hi]: [f64; 2]) -> Search<Vec<f64>> {
    let margin = 1e-13 * lo.abs().max(hi.abs()).min(hi - lo);
    let (mut zeros, mut pending) = (Vec::new(), vec![Interval::new(lo + margin, hi - margin)]);
    for _ in 0..MAX_INTERVALS {
        let Some(span) = pending.pop() else {
            return if zeros.is_empty() {
                Search::Excluded(Evidence::Intervals)
            } else {
                Search::Found(zeros, Evidence::Intervals)
            };
        };
        let middle = span.middle();
        if !may_vanish(span) {
            continue;
        } else if span.width() > 1e-6 * margin && span.lo < middle && middle < span.hi {
            pending.extend([Interval::new(middle, span.hi), Interval::new(span.lo, middle)]);
        } else if zeros.last().is_none_or(|last| middle - last > 1e-14 * middle.abs() + 1e-4 * margin) {
            zeros.push(middle);
        }
    }
    Search::Open(Reason::TooManyPlaces)
}

/// By bisection, a point just past one at which `test` turns true. It must be true at `to`.
pub fn first_true(mut from: f64, mut to: f64, rounds: u32, mut test: impl FnMut(f64) -> bool) -> f64 {
    for _ in 0..rounds {
        let middle = 0.5 * (from + to);
        if middle <= from || middle >= to {
            break;
        }
        if test(middle) { to = middle } else { from = middle }
    }
    to
}

/// What is known of a stretch.
pub enum Probe {
    /// What is sought is at its middle.
    Found,
    Clear,
    Unknown,
}

/// Halves the stretches that are not clear, widest first, for as long as the budget lasts.
pub fn subdivide(whole: [f64; 2], budget: &mut usize, mut probe: impl FnMut([f64; 3]) -> Probe) -> Search<f64> {
    let (mut next, mut pending) = (Some(whole), VecDeque::new());
    while let Some([from, to]) = next.filter(|_| *budget > 0) {
        *budget -= 1;
        let middle = 0.5 * (from + to);
        match probe([from, middle, to]) {
            Probe::Found => return Search::Found(middle, Evidence::SecondMethod),
            Probe::Clear => {}
            Probe::Unknown => pending.extend([[from, middle], [middle, to]]),
        }
        next = pending.pop_front();
    }
    if next.is_none() { Search::Excluded(Evidence::Intervals) } else { Search::Open(Reason::TooManyPlaces) }
}
