//! Proves claims by exact algebra.
//!
//! `translate` and `orbits` turn a claim into obligations: formulas over the signs of polynomials that must have no
//! solution. `search` refutes them, and `checker` replays what it has found. Without that replay there is no proof.

mod checker;
mod claim;
mod formula;
mod orbits;
mod outcome;
mod prover;
mod search;
mod signs;
pub mod smt;
mod suspect;
#[cfg(test)]
mod tests;
mod text;
mod translate;
mod vacuity;
mod variables;

pub use checker::Certificate;
pub use claim::{Failure, Proved, STEPS, prove};
pub use outcome::{Argument, Block, Domain, Method, Proof, Unproved};
pub use suspect::Suspect;
pub use translate::Setting;
