//! What an expression can be evaluated on, and its evaluation on plain numbers.

use super::operation::{Binary, Unary};

pub trait Scalar: Copy {
    fn constant(value: f64) -> Self;
    fn unary(operation: Unary, a: Self) -> Self;
    fn binary(operation: Binary, a: Self, b: Self) -> Self;
    fn branch(condition: Self, a: Self, b: Self) -> Self;
}

/// NaN is "undefined", and spreads through everything that needs its operand.
impl Scalar for f64 {
    #[inline(always)]
    fn constant(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn unary(operation: Unary, a: Self) -> Self {
        match operation {
            Unary::Neg => -a,
            Unary::Not => 1.0 - a,
            Unary::Sqrt => a.sqrt(),
            Unary::Cbrt => libm::cbrt(a),
            Unary::Exp => libm::exp(a),
            Unary::Ln => libm::log(a),
            Unary::Log10 => libm::log10(a),
            Unary::Abs => a.abs(),
            Unary::Sign if a == 0.0 => 0.0,
            Unary::Sign => a.signum(),
            Unary::Floor => a.floor(),
            Unary::Ceil => a.ceil(),
            Unary::Sin => libm::sin(a),
            Unary::Cos => libm::cos(a),
            Unary::Tan => libm::tan(a),
            Unary::Asin => libm::asin(a),
            Unary::Acos => libm::acos(a),
            Unary::Atan => libm::atan(a),
            Unary::Sinh => libm::sinh(a),
            Unary::Cosh => libm::cosh(a),
            Unary::Tanh => libm::tanh(a),
            Unary::Asinh => libm::asinh(a),
            Unary::Acosh => libm::acosh(a),
            Unary::Atanh => libm::atanh(a),
        }
    }

    #[inline(always)]
    fn binary(operation: Binary, a: Self, b: Self) -> Self {
        match operation {
            Binary::Add => a + b,
            Binary::Sub => a - b,
            Binary::Mul => a * b,
            Binary::Div => a / b,
            Binary::Pow => power(a, b),
            Binary::And if a == 0.0 || b == 0.0 => 0.0,
            Binary::Or if a == 1.0 || b == 1.0 => 1.0,
            _ if a.is_nan() || b.is_nan() => f64::NAN,
            Binary::Min => a.min(b),
            Binary::Max => a.max(b),
            Binary::Mod => floored_remainder(a, b),
            Binary::Less => f64::from(a < b),
            Binary::LessOrEqual => f64::from(a <= b),
            Binary::Equal => f64::from(a == b),
            Binary::NotEqual => f64::from(a != b),
            Binary::And => 1.0,
            Binary::Or => 0.0,
        }
    }

    #[inline(always)]
    fn branch(condition: Self, a: Self, b: Self) -> Self {
        if condition.is_nan() {
            f64::NAN
        } else if condition != 0.0 {
            a
        } else {
            b
        }
    }
}

/// Good to 2 units in the last place. Small whole exponents are multiplied out, for speed.
#[inline]
fn power(base: f64, exponent: f64) -> f64 {
    match exponent {
        1.0 => base,
        2.0 => base * base,
        3.0 => base * base * base,
        4.0 => (base * base) * (base * base),
        _ if base.is_nan() || exponent.is_nan() => f64::NAN,
        _ => libm::pow(base, exponent),
    }
}

fn floored_remainder(a: f64, b: f64) -> f64 {
    let remainder = libm::fmod(a, b);
    if remainder != 0.0 && (remainder < 0.0) != (b < 0.0) { remainder + b } else { remainder }
}

/// The exact amount by which the true sum exceeds the rounded one (Knuth's two-sum).
#[inline(always)]
pub(super) fn sum_error(a: f64, b: f64) -> f64 {
    let sum = a + b;
    let from_b = sum - a;
    (a - (sum - from_b)) + (b - from_b)
}
