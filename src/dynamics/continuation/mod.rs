//! Branches of equilibria and their bifurcations, by pseudo-arclength continuation.

pub(super) mod arclength;
mod curves;
mod derivatives;
mod diagram;
mod family;
mod present;
mod reduction;
mod scales;
mod sheet;
mod special;
mod stretches;
mod survey;
mod sweep;
#[cfg(test)]
pub(super) mod tests;
mod track;
mod walk;

pub use diagram::{
    Axis, Bifurcation, BifurcationKind, Branch, BranchPoint, Criticality, Crossing, Curve, Curves, Diagram, End,
    Special, Sweep,
};
pub(super) use family::short;
pub(super) use sheet::tied_state;
