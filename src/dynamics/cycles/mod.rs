//! Periodic orbits.

mod orbit;

pub use orbit::*;
