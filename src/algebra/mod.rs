//! Exact algebra: polynomials, their fractions, elimination, and the isolation of real roots.

pub mod combination;
pub mod convert;
pub mod elimination;
pub mod exact;
pub mod expansion;
pub mod fraction;
pub mod isolation;
pub mod polynomial;
