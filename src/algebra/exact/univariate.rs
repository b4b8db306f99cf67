//! Polynomials in one variable, as their coefficients from the zeroth up.

use dashu_int::IBig;
use dashu_int::ops::{Abs, Gcd, RemEuclid};
use dashu_ratio::RBig;

use super::budget::{Budgeted, spend};

const PRIMES: [u32; 12] = [61, 67, 71, 73, 79, 83, 89, 97, 101, 103, 107, 109];

fn derivative(polynomial: &[IBig]) -> Vec<IBig> {
    polynomial.iter().enumerate().skip(1).map(|(power, size)| size * power).collect()
}

fn primitive(mut polynomial: Vec<IBig>) -> Vec<IBig> {
    while polynomial.last().is_some_and(IBig::is_zero) {
        polynomial.pop();
    }
    let Some(last) = polynomial.last() else { return polynomial };
    let content = polynomial.iter().fold(last.clone(), |content, size| content.gcd(size).into());
    polynomial.iter().map(|size| size / &content).collect()
}

/// The quotient and the remainder, both up to a constant factor.
fn divided(dividend: &[IBig], divisor: &[IBig]) -> Budgeted<[Vec<IBig>; 2]> {
    let (mut quotient, mut rest, leading) = (Vec::new(), dividend.to_vec(), &divisor[divisor.len() - 1]);
    while let Some(shift) = rest.len().checked_sub(divisor.len()) {
        let top = rest[rest.len() - 1].clone();
        spend(dividend.len() * (1 + top.as_sign_words().1.len() * leading.as_sign_words().1.len() / 8))?;
        rest.iter_mut().chain(&mut quotient).for_each(|size| *size *= leading);
        rest[shift..].iter_mut().zip(divisor).for_each(|(size, other)| *size -= &top * other);
        rest.pop();
        quotient.insert(0, top);
    }
    Ok([quotient, rest].map(primitive))
}

/// The greatest common divisor with its own derivative, which is constant unless a factor is repeated.
pub fn repeated_part(polynomial: &[IBig]) -> Budgeted<Vec<IBig>> {
    let (mut a, mut b) = (polynomial.to_vec(), primitive(derivative(polynomial)));
    while !b.is_empty() {
        let [_, rest] = divided(&a, &b)?;
        (a, b) = (b, rest);
    }
    Ok(a)
}

/// The rational roots, by Newton's method from those modulo a prime. Some may be missed.
pub fn rational_roots(polynomial: &[IBig]) -> Budgeted<Vec<RBig>> {
    if let Some(roots) = lifted_roots(polynomial, &PRIMES[..4])? {
        return Ok(roots);
    }
    let [square_free, _] = divided(polynomial, &repeated_part(polynomial)?)?;
    Ok(lifted_roots(&square_free, &PRIMES)?.unwrap_or_default())
}

fn value_modulo(polynomial: &[IBig], at: &IBig, modulus: &IBig) -> IBig {
    polynomial.iter().rev().fold(IBig::ZERO, |sum, size| (sum * at + size).rem_euclid(modulus).into())
}

/// `None` if there is a multiple root modulo each prime.
fn lifted_roots(polynomial: &[IBig], primes: &[u32]) -> Budgeted<Option<Vec<RBig>>> {
    let (slope, leading) = (derivative(polynomial), &polynomial[polynomial.len() - 1]);
    let bound = (leading * &polynomial[0]).abs() * 2;
    for &prime in primes.iter().filter(|&&prime| !(leading % IBig::from(prime)).is_zero()) {
        spend(10 * polynomial.len())?;
        let reduced = |sizes: &[IBig]| -> Vec<u32> {
            sizes.iter().rev().map(|size| size.rem_euclid(IBig::from(prime)).try_into().unwrap_or(0)).collect()
        };
        let at = |sizes: &[u32], x: u32| sizes.iter().fold(0, |sum, size| (sum * x + size) % prime);
        let (values, slopes) = (reduced(polynomial), reduced(&slope));
        let inverse = |x: u32| (1..prime).find(|inverse| inverse * at(&slopes, x) % prime == 1);
        let starts: Option<Vec<_>> =
            (0..prime).filter(|&x| at(&values, x) == 0).map(|x| Some((x, inverse(x)?))).collect();
        let Some(starts) = starts else { continue };
        let mut roots = Vec::new();
        for (start, inverse) in starts {
            let (mut root, mut inverse, mut modulus) = (IBig::from(start), IBig::from(inverse), IBig::from(prime));
            while modulus <= bound {
                modulus = &modulus * &modulus;
                spend(4 * polynomial.len() * modulus.as_sign_words().1.len())?;
                root = (&root - value_modulo(polynomial, &root, &modulus) * &inverse).rem_euclid(&modulus).into();
                inverse = (&inverse * (IBig::from(2) - value_modulo(&slope, &root, &modulus) * &inverse))
                    .rem_euclid(&modulus)
                    .into();
            }
            // A rational root times the leading coefficient is a whole number, and within the bound.
            let whole = IBig::from((root * leading).rem_euclid(&modulus));
            let root =
                RBig::from_parts_signed(if &whole * 2 > modulus { whole - modulus } else { whole }, leading.clone());
            let may_divide = root.is_zero() || (&polynomial[0] % root.numerator()).is_zero();
            if may_divide && polynomial.iter().rev().fold(RBig::ZERO, |sum, size| sum * &root + size).is_zero() {
                roots.push(root);
            }
        }
        return Ok(Some(roots));
    }
    Ok(None)
}
