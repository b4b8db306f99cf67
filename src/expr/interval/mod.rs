//! Interval arithmetic with outward rounding.

mod functions;
#[cfg(test)]
mod tests;

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::operation::{Binary, Unary};
use super::scalar::{Scalar, sum_error};

/// A closed set of reals, whose ends may be infinite.
///
/// An operation encloses its value at every point where it is defined, and says nothing of the
/// others: `sqrt([-1, 4])` is `[0, 2]`, and `sqrt([-2, -1])` is empty. A condition is `[0, 0]`,
/// `[1, 1]`, or `[0, 1]` when it may be either.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub lo: f64,
    pub hi: f64,
}

impl Interval {
    pub const EMPTY: Self = Self::new(f64::NAN, f64::NAN);
    pub const ENTIRE: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);
    pub const ZERO: Self = Self::point(0.0);

    pub const fn new(lo: f64, hi: f64) -> Self {
        Self { lo, hi }
    }

    pub const fn point(value: f64) -> Self {
        Self::new(value, value)
    }

    pub fn around(centre: f64, radius: f64) -> Self {
        Self::point(centre) + Self::new(-radius, radius)
    }

    pub fn is_empty(self) -> bool {
        self.lo.is_nan() || self.hi.is_nan()
    }

    pub fn contains(self, value: f64) -> bool {
        self.lo <= value && value <= self.hi
    }

    pub fn width(self) -> f64 {
        self.hi - self.lo
    }

    pub fn middle(self) -> f64 {
        0.5 * self.lo + 0.5 * self.hi
    }

    /// The largest absolute value.
    pub fn magnitude(self) -> f64 {
        self.lo.abs().max(self.hi.abs())
    }

    pub fn intersect(self, other: Self) -> Self {
        if self.lo <= other.hi && other.lo <= self.hi {
            Self::new(self.lo.max(other.lo), self.hi.min(other.hi))
        } else {
            Self::EMPTY
        }
    }

    pub fn hull(self, other: Self) -> Self {
        Self::new(self.lo.min(other.lo), self.hi.max(other.hi))
    }

    /// The product with a finite number.
    #[inline]
    pub fn scaled(self, factor: f64) -> Self {
        let Self { lo, hi } = if factor < 0.0 { -self } else { self };
        Self::new(product_down(lo, factor.abs()), -product_down(-hi, factor.abs()))
    }

    fn condition(surely: bool, possibly: bool) -> Self {
        Self::new(f64::from(surely), f64::from(possibly))
    }
}

#[inline(always)]
fn sum_down(a: f64, b: f64) -> f64 {
    // An overflow leaves the error NaN, and is rounded back too.
    if sum_error(a, b) >= 0.0 { a + b } else { (a + b).next_down() }
}

/// A lower bound of a product or quotient that was rounded to `value`, which keeps its sign.
#[inline(always)]
fn round_down(value: f64, exactly_zero: bool) -> f64 {
    if exactly_zero || (value == 0.0 && value.is_sign_positive()) { 0.0 } else { value.next_down() }
}

#[inline(always)]
fn product_down(a: f64, b: f64) -> f64 {
    round_down(a * b, a == 0.0 || b == 0.0)
}

/// For a divisor that is positive, or a zero approached from above.
#[inline(always)]
fn quotient_down(a: f64, b: f64) -> f64 {
    round_down(a / b.abs(), a == 0.0)
}

impl Neg for Interval {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(-self.hi, -self.lo)
    }
}

impl Add for Interval {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(sum_down(self.lo, other.lo), -sum_down(-self.hi, -other.hi))
    }
}

impl Sub for Interval {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let (a, b) = (self, other);
        if a.lo >= 0.0 && b.lo >= 0.0 {
            return Self::new(product_down(a.lo, b.lo), -product_down(-a.hi, b.hi));
        }
        if a.is_empty() || b.is_empty() {
            return Self::EMPTY;
        }
        let least = |a: Self| {
            let low = product_down(a.lo, b.lo).min(product_down(a.lo, b.hi));
            low.min(product_down(a.hi, b.lo)).min(product_down(a.hi, b.hi))
        };
        Self::new(least(a), -least(-a))
    }
}

/// Division by exactly zero gives every number, since an equation's 0/0 may have a limit.
impl Div for Interval {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        let (a, b) = if other.hi <= 0.0 { (-self, -other) } else { (self, other) };
        if b.lo < 0.0 || b.hi == 0.0 {
            return Self::ENTIRE;
        }
        let least = |lo: f64| quotient_down(lo, if lo >= 0.0 { b.hi } else { b.lo });
        Self::new(least(a.lo), -least(-a.hi))
    }
}

impl Scalar for Interval {
    #[inline(always)]
    fn constant(value: f64) -> Self {
        Self::point(value)
    }

    #[inline(always)]
    fn unary(operation: Unary, a: Self) -> Self {
        if operation == Unary::Neg { -a } else { functions::apply(operation, a) }
    }

    #[inline(always)]
    fn binary(operation: Binary, a: Self, b: Self) -> Self {
        let meet = || a.lo <= b.hi && b.lo <= a.hi;
        let same_point = || a.lo == b.hi && b.lo == a.hi;
        match operation {
            Binary::Add => a + b,
            Binary::Sub => a - b,
            Binary::Mul => a * b,
            Binary::Div => a / b,
            // Each of these two can be settled by one operand, where the other is undefined.
            Binary::And => Self::condition(a.lo == 1.0 && b.lo == 1.0, a.hi != 0.0 && b.hi != 0.0),
            Binary::Or => Self::condition(a.lo == 1.0 || b.lo == 1.0, a.hi != 0.0 || b.hi != 0.0),
            _ if a.is_empty() || b.is_empty() => Self::EMPTY,
            Binary::Pow => functions::power(a, b),
            Binary::Mod => functions::remainder(a, b),
            Binary::Min => Self::new(a.lo.min(b.lo), a.hi.min(b.hi)),
            Binary::Max => Self::new(a.lo.max(b.lo), a.hi.max(b.hi)),
            Binary::Less => Self::condition(a.hi < b.lo, a.lo < b.hi),
            Binary::LessOrEqual => Self::condition(a.hi <= b.lo, a.lo <= b.hi),
            Binary::Equal => Self::condition(same_point(), meet()),
            Binary::NotEqual => Self::condition(!meet(), !same_point()),
        }
    }

    #[inline(always)]
    fn branch(condition: Self, a: Self, b: Self) -> Self {
        match (condition.lo, condition.hi) {
            (1.0, _) => a,
            (_, 0.0) => b,
            _ if condition.is_empty() => Self::EMPTY,
            _ => a.hull(b),
        }
    }
}
