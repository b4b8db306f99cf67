//! What can be found out about a model at its values. Each analysis uses only those before it: `linearise`,
//! `equilibria`, `stability`, `limit_set`, `bifurcation`, `cycles`.

pub mod bifurcation;
pub mod cache;
pub mod cycles;
mod effort;
pub mod equilibria;
pub mod limit_set;
pub mod linearise;
pub mod stability;

pub use effort::Effort;
