//! Periodic orbits: finding them, their Floquet multipliers, and their families.

mod branches;
mod chart;
mod crossings;
mod follow;
mod orbit;
mod planar;
mod sameness;
mod search;
mod shooting;
mod starts;
#[cfg(test)]
mod tests;
mod turn;

pub use orbit::{Cycle, CycleDiagram, CycleKind, Cycles, Envelope};

/// The share of its swing by which the solver's error may take a cycle past the end of a range.
const OVERSHOOT: f64 = 1e-6;
