//! Searches along one step.

use std::collections::VecDeque;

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
pub fn subdivide(whole: [f64; 2], budget: &mut usize, mut probe: impl FnMut([f64; 3]) -> Probe) -> Option<f64> {
    let (mut next, mut pending) = (Some(whole), VecDeque::new());
    while let Some([from, to]) = next.filter(|_| *budget > 0) {
        *budget -= 1;
        let middle = 0.5 * (from + to);
        match probe([from, middle, to]) {
            Probe::Found => return Some(middle),
            Probe::Clear => {}
            Probe::Unknown => pending.extend([[from, middle], [middle, to]]),
        }
        next = pending.pop_front();
    }
    None
}
