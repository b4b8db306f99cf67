//! Branches of equilibria and their bifurcations, by pseudo-arclength continuation.

mod branch;
mod curves;
mod derivatives;
mod diagram;
mod face;
mod family;
mod present;
mod reduction;
mod scales;
mod special;
mod stretches;
mod survey;
mod sweep;
#[cfg(test)]
pub mod tests;
mod walk;

pub use diagram::{
    Bifurcation, BifurcationKind, Branch, BranchPoint, Criticality, Crossing, Curve, Curves, Diagram, End, Spacing,
    Special, Sweep,
};
pub use family::short;
