//! Elementary functions of intervals, from libm's values padded by their error.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::Interval;
use crate::expr::operation::{Binary, Unary};
use crate::expr::scalar::Scalar;

const POSITIVE: Interval = Interval::new(0.0, f64::INFINITY);
const UNIT: Interval = Interval::new(-1.0, 1.0);

/// Widens by 4 units in the last place, twice what libm and our powers can be off.
fn padded(lo: f64, hi: f64) -> Interval {
    let down = |value: f64| {
        let value = value.min(f64::MAX);
        (value - value.abs() * (4.0 * f64::EPSILON)).next_down()
    };
    Interval::new(down(lo), -down(-hi))
}

fn at_point(operation: Unary, x: f64) -> Interval {
    let value = f64::unary(operation, x);
    // A zero is exact, but for an underflow of `exp`, and so are the values at 0 and sqrt(1).
    let exact = (value == 0.0 && operation != Unary::Exp)
        || (value == 1.0 && (x == 0.0 || (x == 1.0 && operation == Unary::Sqrt)));
    if exact { Interval::point(value) } else { padded(value, value) }
}

fn monotone(operation: Unary, a: Interval) -> Interval {
    if a.is_empty() {
        a
    } else if a.lo == a.hi {
        at_point(operation, a.lo)
    } else {
        at_point(operation, a.lo).hull(at_point(operation, a.hi))
    }
}

fn absolute(a: Interval) -> Interval {
    Interval::new(a.lo.max(-a.hi).max(0.0), a.magnitude())
}

/// Whether `phase` plus a multiple of `period` may lie in `a`.
fn passes(a: Interval, phase: f64, period: f64) -> bool {
    let slack = 8.0 * f64::EPSILON * (1.0 + a.magnitude());
    ((a.lo - phase) / period - slack).ceil() <= (a.hi - phase) / period + slack
}

fn wave(operation: Unary, a: Interval, crest: f64) -> Interval {
    if a.magnitude() > 1e14 {
        return UNIT;
    }
    let ends = monotone(operation, a).intersect(UNIT);
    let lo = if passes(a, crest + PI, TAU) { -1.0 } else { ends.lo };
    Interval::new(lo, if passes(a, crest, TAU) { 1.0 } else { ends.hi })
}

pub fn apply(operation: Unary, a: Interval) -> Interval {
    use Unary::*;
    if a.is_empty() {
        return a;
    }
    match operation {
        Neg => -a,
        Not => Interval::new(1.0 - a.hi, 1.0 - a.lo),
        Abs => absolute(a),
        Sign | Floor | Ceil => Interval::new(f64::unary(operation, a.lo), f64::unary(operation, a.hi)),
        Sqrt | Ln | Log10 => monotone(operation, a.intersect(POSITIVE)),
        Asin | Acos | Atanh => monotone(operation, a.intersect(UNIT)),
        Acosh => monotone(operation, a.intersect(Interval::new(1.0, f64::INFINITY))),
        Exp => monotone(operation, a).intersect(POSITIVE),
        Tanh => monotone(operation, a).intersect(UNIT),
        Cosh => monotone(operation, absolute(a)),
        Cbrt | Atan | Sinh | Asinh => monotone(operation, a),
        Sin => wave(operation, a, FRAC_PI_2),
        Cos => wave(operation, a, 0.0),
        Tan if a.magnitude() > 1e14 || passes(a, FRAC_PI_2, PI) => Interval::ENTIRE,
        Tan => monotone(operation, a),
    }
}

fn power_at(base: f64, exponent: f64) -> Interval {
    let value = f64::binary(Binary::Pow, base, exponent);
    if (base == 0.0 && exponent > 0.0) || base == 1.0 || exponent == 0.0 {
        Interval::point(value)
    } else if value.is_sign_positive() {
        padded(value, value).intersect(POSITIVE)
    } else {
        padded(value, value).intersect(-POSITIVE)
    }
}

pub fn power(base: Interval, exponent: Interval) -> Interval {
    let whole = exponent.lo;
    if whole == exponent.hi && whole.fract() == 0.0 {
        if whole < 0.0 {
            return Interval::point(1.0) / power(base, -exponent);
        }
        let base = if (0.5 * whole).fract() == 0.0 { absolute(base) } else { base };
        return power_at(base.lo, whole).hull(power_at(base.hi, whole));
    }
    if base.lo < 0.0 && exponent.lo.ceil() <= exponent.hi {
        return Interval::ENTIRE;
    }
    let base = base.intersect(POSITIVE);
    if base.is_empty() {
        return base;
    }
    // The power is monotone in each argument, so its extremes are at the corners.
    let edge = |exponent| power_at(base.lo.abs(), exponent).hull(power_at(base.hi.abs(), exponent));
    if exponent.lo == exponent.hi { edge(exponent.lo) } else { edge(exponent.lo).hull(edge(exponent.hi)) }
}

pub fn remainder(a: Interval, b: Interval) -> Interval {
    let turns = apply(Unary::Floor, a / b);
    let range = b.hull(Interval::ZERO);
    if turns.lo == turns.hi { (a - b * turns).intersect(range) } else { range }
}
