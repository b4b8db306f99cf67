//! A polynomial that is kept as a product.

use serde::{Deserialize, Serialize};

use super::budget::Budgeted;
use super::polynomial::Polynomial;

/// Factors with their powers. A constant is a factor like any other, and no factor at all is 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Product(pub Vec<(Polynomial, u32)>);

impl From<Polynomial> for Product {
    fn from(polynomial: Polynomial) -> Self {
        Self(vec![(polynomial, 1)])
    }
}

impl Product {
    pub fn expand(&self) -> Budgeted<Polynomial> {
        self.0
            .iter()
            .try_fold(Polynomial::constant(1), |product, (factor, power)| product.times(&factor.power(*power)?))
    }

    pub fn times(mut self, other: &Self) -> Self {
        self.0.extend_from_slice(&other.0);
        self
    }

    pub fn power(&self, exponent: u32) -> Self {
        let factors = self.0.iter().filter(|_| exponent > 0);
        Self(factors.map(|(factor, power)| (factor.clone(), power.saturating_mul(exponent))).collect())
    }

    /// The factors that are not constant.
    pub fn factors(&self) -> impl Iterator<Item = &Polynomial> {
        self.0.iter().map(|(factor, _)| factor).filter(|factor| !factor.variables().is_empty())
    }
}
