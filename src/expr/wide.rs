//! Numbers whose exponent never underflows, for populations of 1e-300 and below.

use std::f64::consts::{LN_2, LN_10};

use super::operation::{Binary, Unary};
use super::scalar::Scalar;

/// A scalar that can stand for a state given by its logarithm.
pub trait Real: Scalar {
    fn from_ln(ln: f64) -> Self;
    fn value(self) -> f64;
}

impl Real for f64 {
    fn from_ln(ln: f64) -> Self {
        libm::exp(ln)
    }

    fn value(self) -> f64 {
        self
    }
}

/// `digits * 2^exponent`. Finite digits other than zero lie between 1e-100 and 1e100 in size.
#[derive(Clone, Copy, Debug)]
pub struct Wide {
    digits: f64,
    exponent: f64,
}

fn shifted(digits: f64, exponent: f64) -> f64 {
    if exponent == 0.0 { digits } else { libm::scalbn(digits, exponent.clamp(-3000.0, 3000.0) as i32) }
}

impl Wide {
    #[inline]
    fn new(digits: f64, exponent: f64) -> Self {
        if (1e-100..1e100).contains(&digits.abs()) {
            return Self { digits, exponent };
        }
        let (digits, shift) = libm::frexp(digits);
        Self { digits, exponent: if digits.is_normal() { exponent + f64::from(shift) } else { 0.0 } }
    }

    /// As `value`, but what is too small for that keeps its sign.
    pub fn signed_value(self) -> f64 {
        let value = self.value();
        if value == 0.0 && self.digits != 0.0 { f64::MIN_POSITIVE.copysign(self.digits) } else { value }
    }

    fn ln(self) -> f64 {
        libm::log(self.digits) + self.exponent * LN_2
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        let leads = other.digits == 0.0 || (self.digits != 0.0 && self.exponent >= other.exponent);
        let (high, low) = if leads { (self, other) } else { (other, self) };
        Self::new(high.digits + shifted(low.digits, low.exponent - high.exponent), high.exponent)
    }

    fn power(self, exponent: f64) -> Self {
        if exponent == 2.0 {
            return Self::binary(Binary::Mul, self, self);
        }
        let plain = f64::binary(Binary::Pow, self.value(), exponent);
        if !self.digits.is_normal() || (self.value().is_normal() && plain.is_normal()) {
            return Self::constant(plain);
        }
        let size = Self::from_ln(exponent * Self::unary(Unary::Abs, self).ln());
        Self { digits: size.digits * f64::binary(Binary::Pow, self.digits.signum(), exponent), ..size }
    }
}

impl Real for Wide {
    fn from_ln(ln: f64) -> Self {
        if ln.abs() < 200.0 || !ln.is_finite() {
            return Self::constant(libm::exp(ln));
        }
        let exponent = (ln / LN_2).trunc();
        Self { digits: libm::exp((ln - exponent * LN_2).clamp(-1.0, 1.0)), exponent }
    }

    fn value(self) -> f64 {
        shifted(self.digits, self.exponent)
    }
}

impl Scalar for Wide {
    fn constant(value: f64) -> Self {
        Self::new(value, 0.0)
    }

    fn unary(operation: Unary, a: Self) -> Self {
        use Unary::*;
        match operation {
            Neg | Abs => Self { digits: f64::unary(operation, a.digits), ..a },
            Sign => Self::constant(f64::unary(Sign, a.digits)),
            Sqrt => a.power(0.5),
            Cbrt => Self::binary(Binary::Mul, Self::unary(Sign, a), Self::unary(Abs, a).power(1.0 / 3.0)),
            Exp => Self::from_ln(a.value()),
            Ln => Self::constant(a.ln()),
            Log10 => Self::constant(a.ln() / LN_10),
            Sin | Tan | Asin | Atan | Sinh | Tanh | Asinh | Atanh if a.value().abs() < 1e-100 => a,
            _ => Self::constant(f64::unary(operation, a.signed_value())),
        }
    }

    #[inline(always)]
    fn binary(operation: Binary, a: Self, b: Self) -> Self {
        use Binary::*;
        let difference = || a.plus(Self { digits: -b.digits, ..b });
        match operation {
            Add => a.plus(b),
            Sub => difference(),
            Mul => Self::new(a.digits * b.digits, a.exponent + b.exponent),
            Div => Self::new(a.digits / b.digits, a.exponent - b.exponent),
            Pow => a.power(b.value()),
            Min | Max => {
                Self::branch(if operation == Min { Self::binary(Less, a, b) } else { Self::binary(Less, b, a) }, a, b)
            }
            Less | LessOrEqual | Equal | NotEqual => Self::constant(f64::binary(operation, difference().digits, 0.0)),
            Mod | And | Or => Self::constant(f64::binary(operation, a.value(), b.value())),
        }
    }

    fn branch(condition: Self, a: Self, b: Self) -> Self {
        Self {
            digits: f64::branch(condition.digits, a.digits, b.digits),
            exponent: if condition.digits != 0.0 { a.exponent } else { b.exponent },
        }
    }
}
