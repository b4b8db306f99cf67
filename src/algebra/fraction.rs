//! Quotients of polynomials, with the factors of the denominator kept apart.

use super::polynomial::{MAX_SYMBOLS, Polynomial};

#[derive(Clone, Debug)]
pub struct Fraction {
    pub numerator: Polynomial,
    /// Integers, single symbols and primitive polynomials, each as often as it occurs.
    pub denominators: Vec<Polynomial>,
}

impl From<Polynomial> for Fraction {
    fn from(numerator: Polynomial) -> Self {
        Self { numerator, denominators: Vec::new() }
    }
}

fn product(factors: &[Polynomial], first: Polynomial) -> Option<Polynomial> {
    factors.iter().try_fold(first, |product, factor| product.times(factor))
}

/// The factors in `all` beyond those in `some`.
fn beyond(all: &[Polynomial], some: &[Polynomial]) -> Vec<Polynomial> {
    let mut rest = all.to_vec();
    for factor in some {
        if let Some(place) = rest.iter().position(|other| other == factor) {
            rest.remove(place);
        }
    }
    rest
}

impl Fraction {
    fn cancelled(mut numerator: Polynomial, mut denominators: Vec<Polynomial>) -> Self {
        denominators
            .retain(|factor| !numerator.is_zero() && numerator.over(factor).map(|rest| numerator = rest).is_none());
        Self { numerator, denominators }
    }

    pub fn negated(self) -> Self {
        Self { numerator: self.numerator.negated(), ..self }
    }

    pub fn plus(&self, other: &Self) -> Option<Self> {
        let (mine, theirs) =
            (beyond(&other.denominators, &self.denominators), beyond(&self.denominators, &other.denominators));
        let numerator = product(&mine, self.numerator.clone())?.plus(&product(&theirs, other.numerator.clone())?)?;
        Some(Self::cancelled(numerator, [self.denominators.clone(), mine].concat()))
    }

    pub fn times(&self, other: &Self) -> Option<Self> {
        Some(Self::cancelled(
            self.numerator.times(&other.numerator)?,
            [&self.denominators[..], &other.denominators].concat(),
        ))
    }

    pub fn power(&self, exponent: usize) -> Option<Self> {
        (0..exponent).try_fold(Self::from(Polynomial::constant(1)), |power, _| power.times(self))
    }

    pub fn inverse(&self) -> Option<Self> {
        let (content, mut rest) = Some(self.numerator.clone()).filter(|numerator| !numerator.is_zero())?.primitive();
        let mut denominators = vec![Polynomial::constant(content.abs())];
        for symbol in 0..MAX_SYMBOLS {
            let order = rest.order(symbol);
            denominators.extend((0..order).map(|_| Polynomial::power_of(symbol, 1)));
            rest = rest.lowered(symbol, order);
        }
        denominators.push(rest);
        Some(Self::cancelled(product(&self.denominators, Polynomial::constant(content.signum()))?, denominators))
    }

    /// The limit as a symbol tends to zero; `None` if it is infinite.
    pub fn at_zero(&self, symbol: usize) -> Option<Self> {
        let lowest = |polynomial: &Polynomial| polynomial.coefficient(symbol, polynomial.order(symbol));
        let pole: usize = self.denominators.iter().map(|factor| usize::from(factor.order(symbol))).sum();
        let order = usize::from(self.numerator.order(symbol));
        if self.numerator.is_zero() || order > pole {
            return Some(Polynomial::default().into());
        }
        (order == pole)
            .then(|| Self::cancelled(lowest(&self.numerator), self.denominators.iter().map(lowest).collect()))
    }
}
