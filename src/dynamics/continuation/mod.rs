//! Branches of equilibria and their bifurcations, by pseudo-arclength continuation.

mod diagram;

pub use diagram::*;
