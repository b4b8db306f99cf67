//! Numbers that carry a bound on their rounding error.

use super::interval::Interval;
use super::operation::{Binary, Unary};
use super::scalar::{Scalar, sum_error};

/// Far enough above the subnormal numbers, on which arithmetic is slow.
const UNDERFLOW: f64 = 1e-290;

/// The value that plain evaluation gives, and how far rounding may have moved it.
/// The bound covers the terms that cancel, not only the result; it is itself rounded,
/// so a proof needs an [`Interval`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rounded {
    pub value: f64,
    pub error: f64,
}

impl Rounded {
    pub const fn new(value: f64, error: f64) -> Self {
        Self { value, error }
    }

    /// A number that was rounded once, as a decimal literal is. Whole numbers are exact.
    pub fn decimal(value: f64) -> Self {
        let exact = value.fract() == 0.0 && value.abs() < 1e15;
        Self::new(value, if exact { 0.0 } else { 0.5 * f64::EPSILON * value.abs() })
    }

    pub fn interval(self) -> Interval {
        Interval::around(self.value, self.error)
    }

    /// `value`, with an error that reaches both ends of `enclosure`.
    pub fn within(value: f64, enclosure: Interval) -> Self {
        Self::new(value, (enclosure.hi - value).max(value - enclosure.lo))
    }

    /// As opposed to a number that has underflowed.
    #[inline(always)]
    fn is_exactly_zero(self) -> bool {
        self.value == 0.0 && self.error == 0.0
    }

    /// Adds the operation's own rounding, or its underflow.
    #[inline(always)]
    fn scaled(value: f64, inherited: f64, exact: bool) -> Self {
        let own = if exact { 0.0 } else { (0.5 * f64::EPSILON * value.abs()).max(UNDERFLOW) };
        Self::new(value, inherited + own)
    }
}

impl Scalar for Rounded {
    fn constant(value: f64) -> Self {
        Self::decimal(value)
    }

    #[inline]
    fn unary(operation: Unary, a: Self) -> Self {
        let value = f64::unary(operation, a.value);
        match operation {
            Unary::Neg | Unary::Abs | Unary::Not => Self::new(value, a.error),
            _ => Self::within(value, Interval::unary(operation, a.interval())),
        }
    }

    #[inline]
    fn binary(operation: Binary, a: Self, b: Self) -> Self {
        let value = f64::binary(operation, a.value, b.value);
        match operation {
            Binary::Add | Binary::Sub => {
                let (inherited, sign) = (a.error + b.error, if operation == Binary::Add { 1.0 } else { -1.0 });
                Self::scaled(value, inherited, inherited == 0.0 && sum_error(a.value, sign * b.value) == 0.0)
            }
            Binary::Mul => {
                let inherited = a.error * (b.value.abs() + b.error) + b.error * a.value.abs();
                Self::scaled(value, inherited, a.is_exactly_zero() || b.is_exactly_zero())
            }
            Binary::Div if b.error >= b.value.abs() => Self::new(value, f64::INFINITY),
            Binary::Div => {
                let inherited = (a.error + value.abs() * b.error) / (b.value.abs() - b.error);
                Self::scaled(value, inherited, a.is_exactly_zero())
            }
            Binary::Pow if b == Self::new(2.0, 0.0) => Self::binary(Binary::Mul, a, a),
            Binary::And | Binary::Or => Self::new(value, a.error.max(b.error)),
            _ => Self::within(value, Interval::binary(operation, a.interval(), b.interval())),
        }
    }

    fn branch(condition: Self, a: Self, b: Self) -> Self {
        let value = f64::branch(condition.value, a.value, b.value);
        if condition.error == 0.0 {
            Self::new(value, f64::branch(condition.value, a.error, b.error))
        } else {
            Self::within(value, a.interval().hull(b.interval()))
        }
    }
}
