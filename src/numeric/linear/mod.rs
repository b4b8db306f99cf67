//! Dense linear algebra for small, badly scaled matrices. Nothing here hangs or panics on NaN.

mod blocks;
mod eigen;
mod factor;
mod polynomial;
#[cfg(test)]
mod tests;

pub use blocks::{irreducible_blocks, submatrix};
pub use eigen::{Eigenvalue, eigenvalues, eigenvectors, spectrum};
pub use factor::{Entry, Factors, determinant, inverse, solve};
pub use polynomial::{charpoly, expand_charpoly, hurwitz};

pub type Matrix = nalgebra::DMatrix<f64>;
pub type Complex = nalgebra::Complex<f64>;

/// `Complex::norm` calls the platform's `hypot`, which differs between machines.
pub fn modulus(z: Complex) -> f64 {
    if z.im == 0.0 { z.re.abs() } else { libm::hypot(z.re, z.im) }
}

/// The sum of products, with no conjugation.
pub fn dot<T: Entry>(a: &[T], b: &[T]) -> T {
    a.iter().zip(b).fold(T::from(0.0), |sum, (&a, &b)| sum + a * b)
}

/// The largest size of an entry.
pub fn largest<T: Entry>(entries: &[T]) -> f64 {
    entries.iter().fold(0.0, |most, entry| entry.size().max(most))
}

/// The power of two at or just under `size`, or 1 where there is none. Scaling by it rounds nothing.
fn power_of_two(size: f64) -> f64 {
    if size.is_normal() { f64::from_bits(size.to_bits() & (0x7ff << 52)) } else { 1.0 }
}
