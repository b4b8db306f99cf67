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

pub use outcome::{Cycle, CycleDiagram, CycleKind, Cycles, Envelope};

/// The share of its swing by which the solver's error may take a cycle past the end of a range.
const OVERSHOOT: f64 = 1e-6;
