//! Branches of equilibria and their bifurcations, by pseudo-arclength continuation.

mod branch;
mod curves;
mod derivatives;
mod diagram;
mod face;
mod face_problem;
mod family;
mod locate;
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

use crate::model::Feature;
pub use curves::bifurcation_curves;
pub use diagram::{
    Bifurcation, BifurcationKind, Branch, BranchPoint, Criticality, Crossing, Curve, Curves, Diagram, End, Heading,
    Invasion, Spacing, Special, Sweep,
};
pub use family::short;
pub use locate::{Constraint, Surface, SurfacePoint};
pub use present::bifurcation_at;
pub use survey::bifurcate;

const SUPPORTED: &[Feature] = &[Feature::Switches, Feature::Jumps, Feature::Totals];
