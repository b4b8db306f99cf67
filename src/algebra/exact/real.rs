//! Exact polynomials at points that are known only as floats or intervals.

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use dashu_ratio::RBig;

use super::fraction::Fraction;
use super::polynomial::Polynomial;
use crate::algebra::isolation::{Root, real_roots};
use crate::expr::{Binary, Interval, Scalar};

/// A sum that is below this share of its terms has no clear sign in floats.
const UNCLEAR: f64 = 1e-11;

/// The floats next to a rational.
pub fn enclose(value: &RBig) -> Interval {
    let float = value.to_f64().value();
    if RBig::try_from(float).is_ok_and(|own| own == *value) {
        Interval::point(float)
    } else {
        Interval::new(float.next_down(), float.next_up())
    }
}

/// The decimal with so many digits that is nearest to a float.
pub fn round_number(value: f64, digits: usize) -> RBig {
    let text = format!("{value:.*e}", digits - 1);
    crate::expr::constant::Constant::typed(value, &text).rational.unwrap_or_default()
}

/// A simple rational in the middle third between two floats.
pub fn between(lo: f64, hi: f64) -> RBig {
    let [lo, hi] = [(2.0 * lo + hi) / 3.0, (lo + 2.0 * hi) / 3.0].map(|end| RBig::try_from(end).unwrap_or_default());
    RBig::simplest_in(lo, hi)
}

fn power(base: Interval, exponent: i32) -> Interval {
    if exponent == 1 { base } else { Interval::binary(Binary::Pow, base, Interval::point(exponent.into())) }
}

/// A whole number over a power of two.
fn scaled(size: &IBig, shift: usize) -> Interval {
    let float = if shift == 0 { size.to_f64().value() } else { (size >> shift).to_f64().value() };
    if shift == 0 && float.abs() < 9e15 {
        return Interval::point(float);
    }
    Interval::new((float.next_down() - 1.0).next_down(), (float.next_up() + 1.0).next_up())
}

impl Polynomial {
    /// The power of two by which the coefficients must be divided to fit floats with room to spare.
    fn excess(&self) -> usize {
        self.terms().iter().map(|term| term.1.bit_len()).max().unwrap_or(0).saturating_sub(600)
    }

    fn shifted(&self, point: &[Interval], shift: usize) -> Interval {
        let variables = self.variables();
        self.terms().iter().fold(Interval::ZERO, |sum, (monomial, size)| {
            let powers = variables.iter().map(|it| (it, monomial.power(it))).filter(|(_, power)| *power > 0);
            sum + powers.fold(scaled(size, shift), |term, (it, exponent)| term * power(point[it], exponent as i32))
        })
    }

    /// An enclosure of a positive multiple of its value, which is enough for its sign.
    pub fn enclose_multiple(&self, point: &[Interval]) -> Interval {
        self.shifted(point, self.excess())
    }

    /// Its value, and the sum of the sizes of its terms.
    pub fn estimate(&self, point: &[f64]) -> [f64; 2] {
        let variables = self.variables();
        self.terms().iter().fold([0.0; 2], |[sum, scale], (monomial, size)| {
            let mut term = size.to_f64().value();
            for variable in variables.iter() {
                (0..monomial.power(variable)).for_each(|_| term *= point[variable]);
            }
            [sum + term, scale + term.abs()]
        })
    }

    /// Its value over the size of its terms; zero where floats cannot tell its sign.
    pub fn margin(&self, point: &[f64]) -> f64 {
        let [value, scale] = self.estimate(point);
        if value.abs() > UNCLEAR * scale { value / scale } else { 0.0 }
    }

    /// Its real roots in one variable, with the others in intervals.
    pub fn roots(&self, variable: usize, point: &[Interval]) -> Vec<Root> {
        super::budget::charge(100 * self.degree(variable) as usize + 2 * self.len());
        let shift = self.excess();
        let sizes: Vec<Interval> = self.coefficients(variable).iter().map(|it| it.shifted(point, shift)).collect();
        let largest = sizes.iter().map(|size| size.magnitude()).fold(0.0, f64::max);
        if sizes.len() < 2 || !sizes.iter().all(|size| size.width().is_finite()) || !largest.is_normal() {
            return Vec::new();
        }
        let unit = libm::scalbn(1.0, -libm::ilogb(largest));
        real_roots(&sizes.iter().map(|size| size.scaled(unit)).collect::<Vec<_>>())
    }
}

impl Fraction {
    pub fn enclose(&self, point: &[Interval]) -> Interval {
        let factors = self.factors().map(|(factor, exponent)| power(factor.shifted(point, 0), exponent));
        factors.fold(enclose(self.coefficient()), |product, factor| product * factor)
    }

    /// A factor whose sign floats cannot tell counts as zero.
    pub fn estimate(&self, point: &[f64]) -> f64 {
        let value = |factor: &Polynomial| if factor.margin(point) == 0.0 { 0.0 } else { factor.estimate(point)[0] };
        let factors = self.factors().map(|(factor, exponent)| libm::pow(value(factor), exponent.into()));
        factors.product::<f64>() * self.coefficient().to_f64().value()
    }
}
