//! The Jacobian at a point and its eigenvalues, with their errors.

mod absorption;
mod jacobian;
mod outcome;
mod removable;

pub use absorption::{absorbs_a_term, has_underflowing_rate, may_be_noise};
pub use jacobian::{Linearised, linearisation, linearised};
pub use outcome::{EquilibriumKind, Linearisation, Stability};
