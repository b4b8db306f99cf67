//! The Jacobian at a point and its eigenvalues, with their errors.

mod absorption;
mod jacobian;

pub use jacobian::Linearised;
