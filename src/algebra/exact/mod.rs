//! Algebra with integers of any size, for proofs. Its neighbours keep their coefficients small enough for floats.

pub mod budget;
mod factor;
mod fraction;
pub mod matrix;
mod monomial;
mod polynomial;
mod product;
mod real;
#[cfg(test)]
pub mod tests;
pub mod triangular;
mod univariate;

pub use budget::{Budgeted, TooLarge};
pub use factor::{factor, forget_factors};
pub use fraction::Fraction;
pub use monomial::{MAX_VARIABLES, Monomial, VariableSet};
pub use polynomial::Polynomial;
pub use product::Product;
pub use real::{between, enclose, round_number};
