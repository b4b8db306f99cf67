//! Counts the steps of exact arithmetic, so that a proof ends at the same place on every machine.
//!
//! The count belongs to the thread. Nothing under a budget may hand work to other threads, or take theirs.

use std::cell::Cell;

/// The budget has run out, or a polynomial has outgrown its representation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

pub type Budgeted<T> = Result<T, TooLarge>;

thread_local! {
    static LEFT: Cell<u64> = const { Cell::new(u64::MAX) };
}

/// A step is about one operation on one term.
pub fn spend(steps: usize) -> Budgeted<()> {
    LEFT.get().checked_sub(steps as u64).map(|left| LEFT.set(left)).ok_or(TooLarge)
}

/// For work that cannot fail. If that uses up the budget, the next step that can fail does.
pub fn charge(steps: usize) {
    LEFT.set(LEFT.get().saturating_sub(steps as u64));
}

pub fn left() -> u64 {
    LEFT.get()
}

/// Gives `work` at most so many of the steps that are left.
pub fn within<T>(steps: u64, work: impl FnOnce() -> T) -> T {
    let held_back = LEFT.get().saturating_sub(steps);
    LEFT.set(LEFT.get() - held_back);
    let result = work();
    LEFT.set(LEFT.get() + held_back);
    result
}

/// Gives `work` a budget of its own, which does not count against the present one.
pub fn apart<T>(steps: u64, work: impl FnOnce() -> T) -> T {
    let before = LEFT.replace(steps);
    let result = work();
    LEFT.set(before);
    result
}
