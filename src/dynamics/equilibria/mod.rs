//! All the equilibria of a system, with no starting guess.

mod outcome;

pub use outcome::{Continuum, Coverage, Effort, Equilibria, Point, Region, Tie};
