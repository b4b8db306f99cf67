//! Exact algebra: polynomials, their fractions, elimination, and the isolation of real roots.

pub mod combination;
pub mod convert;
pub mod elimination;
pub mod expansion;
pub mod fraction;
pub mod isolation;
pub mod polynomial;
