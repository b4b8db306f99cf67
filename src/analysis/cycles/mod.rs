//! Periodic orbits: finding them, their Floquet multipliers, and their families.

mod branches;
mod coordinates;
mod crossings;
mod follow;
mod outcome;
mod periodic_orbit;
mod return_map;
mod sameness;
mod search;
mod shooting;
mod starts;
#[cfg(test)]
mod tests;

use crate::model::Feature;
pub use branches::cycle_diagram;
pub use outcome::{Cycle, CycleDiagram, CycleKind, Cycles, Envelope};
pub use search::find_cycles;

/// The share of its swing by which the solver's error may take a cycle past the end of a range.
const OVERSHOOT: f64 = 1e-6;

const SUPPORTED: &[Feature] = &[Feature::Switches, Feature::Jumps, Feature::Totals];
