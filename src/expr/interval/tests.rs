//! Enclosures against exact rationals. A comparison with floats could not see a lost outward rounding.

use dashu_ratio::RBig;

use super::Interval;
use crate::expr::constant::{exact_binary, exact_unary};
use crate::expr::operation::{Binary, Unary};
use crate::expr::rounded::Rounded;
use crate::expr::scalar::Scalar;
use crate::random::Random;

fn exact(value: f64) -> RBig {
    RBig::try_from(value).unwrap()
}

fn encloses(interval: Interval, value: &RBig) -> bool {
    let is_above = interval.lo == f64::NEG_INFINITY || interval.lo.is_finite() && exact(interval.lo) <= *value;
    is_above && (interval.hi == f64::INFINITY || interval.hi.is_finite() && *value <= exact(interval.hi))
}

/// Mostly of ordinary size; also zero, whole, subnormal, or close to overflow.
fn number(random: &mut Random) -> f64 {
    random.sign()
        * match random.below(10) {
            0 => random.below(4) as f64,
            1 => random.log_between(5e-324, 1e-150),
            2 => random.log_between(1e150, f64::MAX),
            _ => random.log_between(1e-3, 1e3),
        }
}

/// An interval, and the points of it where an operation is likely to be extreme.
fn operand(random: &mut Random) -> (Interval, [RBig; 3]) {
    let a = number(random);
    let b = if random.chance(0.5) { a } else { number(random) };
    (Interval::new(a.min(b), a.max(b)), [exact(a), exact(b), (exact(a) + exact(b)) / RBig::from(2)])
}

#[test]
fn arithmetic_encloses_the_exact_result() {
    use Binary::*;
    let mut random = Random::new(0, "arithmetic");
    let mut compared = 0;
    for _ in 0..2000 {
        let ((a, xs), (b, ys)) = (operand(&mut random), operand(&mut random));
        for operation in [Add, Sub, Mul, Div, Mod, Min, Max, Less, LessOrEqual, Equal, NotEqual] {
            let result = Interval::binary(operation, a, b);
            for (x, y) in xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y))) {
                let Some(value) = exact_binary(operation, x, y) else { continue };
                assert!(encloses(result, &value), "{operation:?} of {a:?} and {b:?} is {result:?}");
                compared += 1;
            }
        }
        for operation in [Unary::Neg, Unary::Abs, Unary::Sign, Unary::Floor, Unary::Ceil] {
            let result = Interval::unary(operation, a);
            assert!(xs.iter().all(|x| encloses(result, &exact_unary(operation, x).unwrap())), "{operation:?} {a:?}");
        }
        assert!(xs.iter().all(|x| encloses(a.scaled(b.lo), &(x * exact(b.lo)))), "{a:?} scaled by {}", b.lo);
    }
    assert!(compared > 150_000, "{compared}");
}

#[test]
fn arithmetic_on_points_is_wide_by_rounding_only() {
    let mut random = Random::new(0, "points");
    for _ in 0..2000 {
        let [a, b] = [(); 2].map(|()| random.sign() * random.log_between(1e-3, 1e3));
        for operation in [Binary::Add, Binary::Sub, Binary::Mul, Binary::Div] {
            let result = Interval::binary(operation, Interval::point(a), Interval::point(b));
            assert!(result.hi <= result.lo.next_up().next_up(), "{operation:?} of {a} and {b} is {result:?}");
        }
    }
}

#[test]
fn powers_and_roots_enclose_the_exact_result() {
    let mut random = Random::new(0, "powers");
    for _ in 0..1000 {
        let ((a, xs), exponent) = (operand(&mut random), random.below(13) as isize - 5);
        let power = Interval::binary(Binary::Pow, a, Interval::point(exponent as f64));
        for x in xs.iter().filter(|x| !x.is_zero()) {
            assert!(encloses(power, &x.pow(exponent)), "{a:?} to the {exponent} is {power:?}");
        }
        let x = Interval::point(a.magnitude());
        let quarter = Interval::binary(Binary::Pow, x, Interval::point(0.25));
        for (root, degree) in [(Interval::unary(Unary::Sqrt, x), 2), (Interval::unary(Unary::Cbrt, x), 3), (quarter, 4)]
        {
            let [lo, hi] = [root.lo.max(0.0), root.hi].map(|end| exact(end).pow(degree));
            assert!(lo <= exact(x.lo) && exact(x.lo) <= hi, "root {degree} of {} is {root:?}", x.lo);
        }
    }
}

/// The cosine and the sine, or with `sign` 1 their hyperbolic forms, to within 1e-30 for |x| up to 8.
fn taylor(x: f64, sign: i8) -> [RBig; 2] {
    let (mut sums, mut term) = ([RBig::ZERO, RBig::ZERO], RBig::ONE);
    for n in 0..70 {
        sums[n % 2] += &term;
        term *= exact(x) / RBig::from(n + 1) * RBig::from(if n % 2 == 1 { sign } else { 1 });
    }
    sums
}

fn by_series(function: Unary, x: f64) -> RBig {
    use Unary::*;
    let [even, odd] = taylor(x, if matches!(function, Sin | Cos | Tan) { -1 } else { 1 });
    match function {
        Exp => even + odd,
        Sin | Sinh => odd,
        Cos | Cosh => even,
        _ => odd / even,
    }
}

#[test]
fn functions_and_their_inverses_enclose_their_series() {
    use Unary::*;
    let mut random = Random::new(0, "series");
    for _ in 0..25 {
        let x = random.between(-8.0, 8.0);
        for function in [Exp, Sin, Cos, Tan, Sinh, Cosh, Tanh] {
            assert!(
                encloses(Interval::unary(function, Interval::point(x)), &by_series(function, x)),
                "{function:?} {x}"
            );
        }
        let y = random.between(0.01, 0.99);
        let pairs = [(Ln, Exp), (Asin, Sin), (Acos, Cos), (Atan, Tan), (Asinh, Sinh), (Acosh, Cosh), (Atanh, Tanh)];
        for (inverse, function) in pairs {
            let y = if inverse == Acosh { 1.0 + y } else { y };
            let found = Interval::unary(inverse, Interval::point(y));
            let mut ends = [found.lo, found.hi].map(|end| by_series(function, end));
            ends.sort();
            assert!(ends[0] <= exact(y) && exact(y) <= ends[1], "{inverse:?} {y}");
        }
    }
}

/// A formula in decimals of three places, many of which nearly cancel.
fn formula(random: &mut Random, depth: u32) -> Option<(Rounded, RBig)> {
    if depth == 0 {
        let thousandths = 990 + random.below(20);
        return Some((Rounded::decimal(thousandths as f64 / 1000.0), RBig::from(thousandths) / RBig::from(1000)));
    }
    let operation = *random.pick(&[Binary::Add, Binary::Sub, Binary::Sub, Binary::Mul, Binary::Div, Binary::Max]);
    let ((a, x), (b, y)) = (formula(random, depth - 1)?, formula(random, depth - 1)?);
    Some((Rounded::binary(operation, a, b), exact_binary(operation, &x, &y)?))
}

#[test]
fn a_rounding_error_reaches_the_exact_value_of_the_decimals() {
    let mut random = Random::new(0, "rounded");
    let formulas = (0..4000).filter_map(|index| formula(&mut random, index % 5));
    let bounded: Vec<_> = formulas.filter(|(found, _)| found.error.is_finite()).collect();
    assert!(bounded.len() > 3500);
    for (found, value) in bounded {
        assert!(encloses(found.interval(), &value), "{found:?} against {value}");
    }
}
