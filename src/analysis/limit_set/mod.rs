//! Where an orbit ends up.

mod attractors;
mod classifier;
mod lyapunov;
mod metric;
mod outcome;
mod recurrence;
mod samples;
mod section;
#[cfg(test)]
mod tests;
mod trapping;
mod trend;

use super::effort::Effort;
use crate::model::Feature;
pub use attractors::Attractors;
use classifier::LimitSetClassifier;
pub use outcome::{Fate, LimitSet, Tail};

const SUPPORTED: &[Feature] = &[Feature::Forcing, Feature::Switches, Feature::Jumps, Feature::Totals];

/// Where the orbit from `start` ends up, in the model that the `attractors` were prepared for.
pub fn limit_set(attractors: &Attractors, start: &[f64], effort: Effort) -> LimitSet {
    let (tolerance, budget) = if effort == Effort::Quick { (1e-7, 20_000) } else { (1e-10, 300_000) };
    let classify = |tolerance| LimitSetClassifier::new(start, attractors, tolerance).run(budget);
    match classify(tolerance) {
        // The solver's own error may have been what kept the orbit at an unstable point.
        (_, true) => classify(1e-12).0,
        (outcome, false) => outcome,
    }
}
