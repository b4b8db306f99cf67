//! Rational functions, kept as products of powers so that their signs can be read and their sums stay short.

use std::collections::BTreeMap;

use dashu_int::ops::Gcd;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::budget::{Budgeted, TooLarge, spend};
use super::factor::factor;
use super::monomial::{Monomial, VariableSet};
use super::polynomial::Polynomial;
use super::product::Product;

/// A longer sum is factored only when that is asked for.
const FACTORED_AT_ONCE: usize = 48;
/// Of a power, so that no input can make a constant vast.
const MAX_EXPONENT: u32 = 127;

/// Cancelling forgets where a fraction was undefined. Whoever divides must record that the divisor is not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fraction {
    coefficient: RBig,
    /// Primitive, with a positive first coefficient. No power is zero, and zero has no factor.
    factors: BTreeMap<Polynomial, i32>,
}

impl From<RBig> for Fraction {
    fn from(coefficient: RBig) -> Self {
        Self { coefficient, factors: BTreeMap::new() }
    }
}

impl From<i32> for Fraction {
    fn from(value: i32) -> Self {
        RBig::from(value).into()
    }
}

impl From<&Monomial> for Fraction {
    fn from(monomial: &Monomial) -> Self {
        let factors = monomial.powers().map(|(variable, power)| (Polynomial::variable(variable), power as i32));
        Self { coefficient: RBig::ONE, factors: factors.collect() }
    }
}

impl From<&Polynomial> for Fraction {
    fn from(polynomial: &Polynomial) -> Self {
        let (content, monomial, rest) = polynomial.primitive();
        let mut fraction = Self { coefficient: content.into(), ..Self::from(&monomial) };
        fraction.factors.extend((rest.len() > 1).then_some((rest, 1)));
        fraction
    }
}

impl Fraction {
    pub fn variable(variable: usize) -> Self {
        Self::from(&Polynomial::variable(variable))
    }

    pub fn is_zero(&self) -> bool {
        self.coefficient.is_zero()
    }

    pub fn as_rational(&self) -> Option<&RBig> {
        self.factors.is_empty().then_some(&self.coefficient)
    }

    pub fn coefficient(&self) -> &RBig {
        &self.coefficient
    }

    pub fn factors(&self) -> impl Iterator<Item = (&Polynomial, i32)> + Clone {
        self.factors.iter().map(|(factor, power)| (factor, *power))
    }

    pub fn variables(&self) -> VariableSet {
        self.factors.keys().map(Polynomial::variables).collect()
    }

    /// The number of terms in all its factors.
    pub fn size(&self) -> usize {
        self.factors.keys().map(Polynomial::len).sum()
    }

    /// One factor to a power, which may be negative.
    pub fn of_factor(factor: &Polynomial, power: i32) -> Self {
        let mut fraction = Self::from(factor);
        fraction.factors.values_mut().for_each(|own| *own *= power);
        fraction.factors.retain(|_, power| *power != 0);
        Self { coefficient: fraction.coefficient.pow(power as isize), ..fraction }
    }

    /// The factors that have some of these variables, and the rest with the coefficient.
    pub fn separated(&self, variables: VariableSet) -> [Self; 2] {
        let (with, without) = self.factors.clone().into_iter().partition(|(it, _)| it.variables().meets(variables));
        [
            Self { coefficient: RBig::ONE, factors: with },
            Self { coefficient: self.coefficient.clone(), factors: without },
        ]
    }

    fn side(&self, constant: IBig, sign: i32) -> Product {
        let factors = self.factors().filter(|(_, power)| power.signum() == sign);
        let constant = (!constant.is_one()).then(|| (Polynomial::constant(constant), 1));
        Product(constant.into_iter().chain(factors.map(|(it, power)| (it.clone(), power.unsigned_abs()))).collect())
    }

    pub fn numerator(&self) -> Product {
        self.side(self.coefficient.numerator().clone(), 1)
    }

    pub fn denominator(&self) -> Product {
        self.side(self.coefficient.denominator().clone().into(), -1)
    }

    pub fn negated(&self) -> Self {
        Self { coefficient: -&self.coefficient, factors: self.factors.clone() }
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self { coefficient: &self.coefficient * &other.coefficient, factors: self.factors.clone() };
        for (factor, power) in other.factors() {
            let own = product.factors.entry(factor.clone()).or_default();
            *own = own.saturating_add(power);
        }
        let is_zero = product.is_zero();
        product.factors.retain(|_, power| *power != 0 && !is_zero);
        product
    }

    /// Refuses a negative power of zero.
    pub fn power(&self, exponent: i32) -> Budgeted<Self> {
        let words =
            self.coefficient.numerator().as_sign_words().1.len() + self.coefficient.denominator().as_words().len();
        spend((words * exponent.unsigned_abs() as usize).saturating_pow(2) / 64)?;
        let is_small = |power: i32| power.unsigned_abs().saturating_mul(exponent.unsigned_abs()) <= MAX_EXPONENT;
        if (self.is_zero() && exponent < 0) || !is_small(1) || !self.factors.values().all(|&power| is_small(power)) {
            return Err(TooLarge);
        }
        let base = if exponent < 0 { self.factored()? } else { self.clone() };
        let factors = base.factors.into_iter().filter(|_| exponent != 0).map(|(it, power)| (it, power * exponent));
        Ok(Self { coefficient: base.coefficient.pow(exponent as isize), factors: factors.collect() })
    }

    pub fn over(&self, divisor: &Self) -> Budgeted<Self> {
        Ok(self.times(&divisor.power(-1)?))
    }

    pub fn factored(&self) -> Budgeted<Self> {
        let mut product = Self::from(self.coefficient.clone());
        for (whole, power) in self.factors() {
            for (part, times) in factor(whole)?.0 {
                product = product.times(&Self::of_factor(&part, power.checked_mul(times as i32).ok_or(TooLarge)?));
            }
        }
        Ok(product)
    }

    pub fn plus(&self, other: &Self) -> Budgeted<Self> {
        Self::sum([self.clone(), other.clone()])
    }

    pub fn minus(&self, other: &Self) -> Budgeted<Self> {
        Self::sum([self.clone(), other.negated()])
    }

    /// What the terms have in common is taken out, and only the rest multiplied out.
    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Budgeted<Self> {
        let mut terms: Vec<Self> = terms.into_iter().filter(|term| !term.is_zero()).collect();
        if terms.len() <= 1 {
            return Ok(terms.pop().unwrap_or_default());
        }
        let lowest = |factor| terms.iter().map(|term| term.factors.get(factor).copied().unwrap_or(0)).min();
        let all = terms.iter().flat_map(|term| term.factors.keys());
        let factors = all.filter_map(|it| Some((it.clone(), lowest(it).filter(|power| *power != 0)?))).collect();
        let multiple = terms
            .iter()
            .map(|term| term.coefficient.denominator())
            .fold(UBig::ONE, |multiple, next| next / (&multiple).gcd(next) * multiple);
        let common = Self { coefficient: RBig::from_parts(IBig::ONE, multiple), factors };
        let inverse = Self {
            coefficient: common.coefficient.pow(-1),
            factors: common.factors().map(|(factor, power)| (factor.clone(), -power)).collect(),
        };
        let mut total = Polynomial::constant(0);
        for term in &terms {
            total = total.plus(&term.times(&inverse).numerator().expand()?);
        }
        if total.len() <= FACTORED_AT_ONCE {
            return Ok(common.times(&Self::from(&total).factored()?));
        }
        let mut result = common.clone();
        for (divisor, power) in common.factors().filter(|(divisor, _)| divisor.len() > 1) {
            for _ in power..0 {
                let Some(quotient) = total.over(divisor)? else { break };
                (total, result) = (quotient, result.times(&Self::from(divisor)));
            }
        }
        Ok(result.times(&Self::from(&total)))
    }

    /// With each factor that has some of these variables replaced. `None` if a divisor becomes zero.
    pub fn mapped(
        &self,
        variables: VariableSet,
        mut new: impl FnMut(&Polynomial) -> Budgeted<Self>,
    ) -> Budgeted<Option<Self>> {
        let [changing, mut product] = self.separated(variables);
        for (factor, power) in changing.factors() {
            let value = new(factor)?;
            if value.is_zero() && power < 0 {
                return Ok(None);
            }
            product = product.times(&value.power(power)?);
        }
        Ok(Some(product))
    }

    /// `None` if a divisor becomes zero.
    pub fn substituted(&self, variable: usize, value: &Self) -> Budgeted<Option<Self>> {
        if !self.variables().contains(variable) {
            return Ok(Some(self.clone()));
        }
        self.mapped(VariableSet::of(variable), |factor| {
            let terms = factor.coefficients(variable).into_iter().zip(0..).filter(|(size, _)| !size.is_zero());
            let terms = terms.map(|(size, power)| Ok(Self::from(&size).times(&value.power(power)?)));
            Self::sum(terms.collect::<Budgeted<Vec<_>>>()?)
        })
    }

    pub fn derivative(&self, variable: usize) -> Budgeted<Self> {
        let term = |(factor, power): (&Polynomial, i32)| {
            let rest = self.times(&Self::of_factor(factor, -1));
            rest.times(&Self::from(&factor.derivative(variable))).times(&power.into())
        };
        Self::sum(self.factors().filter(|(factor, _)| factor.degree(variable) > 0).map(term))
    }
}
