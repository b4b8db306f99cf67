//! Polynomials and fractions in the claim language, for people to read.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, Sign};

use super::variables::Variables;
use crate::algebra::exact::{Fraction, Monomial, Polynomial};

/// The text of a longer formula is left out of a proof.
pub const MAX_PRINTED: usize = 150;

fn raised(base: String, power: u32) -> String {
    if power == 1 { base } else { format!("{base}^{power}") }
}

/// Terms that may start with a minus sign. The positive ones come first.
pub fn sum(mut terms: Vec<String>) -> String {
    if let Some(first) = terms.iter().position(|term| !term.starts_with('-')) {
        terms[..=first].rotate_right(1);
    }
    if terms.is_empty() { "0".into() } else { terms.join(" + ").replace("+ -", "- ") }
}

/// States go last in a product, as people write it.
fn monomial(variables: &Variables, monomial: &Monomial) -> Option<Vec<String>> {
    let mut powers: Vec<_> = monomial.powers().collect();
    powers.sort_by_key(|(variable, _)| !variables.parameters().contains(*variable));
    powers.into_iter().map(|(variable, power)| Some(raised(variables.all[variable].text.clone()?, power))).collect()
}

fn product(size: &IBig, factors: Vec<String>) -> String {
    let number = Some(size.unsigned_abs()).filter(|it| !it.is_one() || factors.is_empty()).map(|it| it.to_string());
    let sign = if size.sign() == Sign::Negative { "-" } else { "" };
    format!("{sign}{}", number.into_iter().chain(factors).collect::<Vec<_>>().join("*"))
}

/// `None` if a variable has no name.
pub fn polynomial(variables: &Variables, polynomial: &Polynomial) -> Option<String> {
    let terms = polynomial.terms().iter().map(|(powers, size)| Some(product(size, monomial(variables, powers)?)));
    terms.collect::<Option<_>>().map(sum)
}

/// As the two sides of an equation.
pub fn equation(variables: &Variables, zero: &Polynomial) -> Option<String> {
    let (left, right) = zero.terms().iter().cloned().partition(|term| term.1.sign() == Sign::Positive);
    let sides = [Polynomial::from_terms(left), Polynomial::from_terms(right).negated()];
    Some(format!("{} == {}", polynomial(variables, &sides[0])?, polynomial(variables, &sides[1])?))
}

pub fn fraction(variables: &Variables, value: &Fraction) -> Option<String> {
    let side = |sign: i32| {
        let mut factors: Vec<_> = value.factors().filter(|(_, power)| power.signum() == sign).collect();
        factors.sort_by_key(|(factor, _)| (factor.len() > 1, !factor.variables().is_within(variables.parameters())));
        let text = |(factor, power): (&Polynomial, i32)| {
            let text = polynomial(variables, factor)?;
            Some(raised(if factor.len() > 1 { format!("({text})") } else { text }, power.unsigned_abs()))
        };
        factors.into_iter().map(text).collect::<Option<Vec<_>>>()
    };
    let (size, divisor) = (value.coefficient().numerator(), IBig::from(value.coefficient().denominator().clone()));
    let (above, below) = (side(1)?, side(-1)?);
    let only = value.factors().next().filter(|(_, power)| *power == 1 && above.len() == 1 && below.is_empty());
    Some(match (only, below.len() + usize::from(!divisor.is_one())) {
        (Some((factor, _)), 0) if size.unsigned_abs().is_one() => polynomial(variables, &factor.scaled(size))?,
        (_, 0) => product(size, above),
        (_, 1) => format!("{}/{}", product(size, above), product(&divisor, below)),
        _ => format!("{}/({})", product(size, above), product(&divisor, below)),
    })
}

/// A coefficient times something that needs no brackets.
pub fn times(variables: &Variables, coefficient: &Fraction, rest: &str) -> Option<String> {
    let text = fraction(variables, coefficient)?;
    let is_sum = coefficient.factors().count() == 1 && coefficient.size() > 1 && !text.contains('(');
    Some(match text.as_str() {
        "1" => rest.into(),
        "-1" => format!("-{rest}"),
        _ if is_sum => format!("({text})*{rest}"),
        _ => format!("{text}*{rest}"),
    })
}

/// `None` if it is too long to be of use to a reader.
pub fn short(text: Option<String>) -> Option<String> {
    text.filter(|text| text.len() <= MAX_PRINTED)
}
