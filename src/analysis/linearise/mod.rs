//! The Jacobian at a point and its eigenvalues, with their errors.

mod absorption;
mod jacobian;
mod outcome;

pub use absorption::{absorbs_a_term, may_be_noise};
pub use jacobian::{Linearised, linearisation, linearised};
pub use outcome::{EquilibriumKind, Linearisation, Stability};
