//! Periodic orbits: finding them, their Floquet multipliers, and their families.

mod branches;
mod chart;
mod crossings;
mod follow;
mod orbit;
mod planar;
mod search;
mod shooting;
mod starts;
#[cfg(test)]
mod tests;
mod turn;

pub use orbit::*;
