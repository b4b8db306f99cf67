//! When a number counts as zero, and how well an input is known.
//!
//! A wider margin here turns more cases into ties, which are left open. A narrower one would let rounding decide.

use crate::expr::Rounded;

/// How well a parameter is known: it may have been typed to 16 digits, or computed from the others.
pub const INPUT_ERROR: f64 = 1e-14;

/// Whole numbers are exact, since a negative base has a power only then.
pub fn with_input_error(value: f64) -> Rounded {
    let is_small_whole = value.fract() == 0.0 && value.abs() <= 100.0;
    Rounded::new(value, if is_small_whole { 0.0 } else { INPUT_ERROR * value.abs() })
}

/// How many error bounds apart two numbers must be to differ. It covers values given to 16 digits.
pub const SLACK: f64 = 32.0;

/// Sides that differ by less than this many error bounds are not called unequal either.
pub const CLEARLY: f64 = 1024.0;

/// Whether a number cannot be told from zero.
pub fn is_tied(number: Rounded) -> bool {
    number.value.abs() <= SLACK * number.error
}

/// A difference against the size of the terms that went into it, which its error bound reveals.
pub fn relative(difference: Rounded, size: f64) -> f64 {
    difference.value / size.max(difference.value.abs()).max(0.25 * difference.error / f64::EPSILON)
}

/// How many error bounds a value that is followed along a curve must exceed to have a sign. Below it, a change of
/// sign is not looked for, so a bifurcation is placed at the next sample that has one.
pub const SIGNED: f64 = 30.0;

/// `None` for a value that cannot be told from zero.
pub fn sign(value: Rounded) -> Option<bool> {
    (value.value.abs() > SIGNED * value.error).then_some(value.value > 0.0)
}

/// A number is clearly not zero once it exceeds its error by this factor.
pub const CLEAR: f64 = 1e3;

/// What a number is, given its error.
#[derive(Clone, Copy, PartialEq)]
pub enum Size {
    Zero,
    Doubtful,
    Clear,
}

impl Size {
    pub fn of(number: Rounded) -> Self {
        match number.value.abs() {
            size if size <= number.error && number.error.is_finite() => Self::Zero,
            size if size > CLEAR * number.error => Self::Clear,
            _ => Self::Doubtful,
        }
    }
}
