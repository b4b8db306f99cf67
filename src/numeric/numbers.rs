//! Lists of numbers, with and without their errors.

use crate::expr::Rounded;

pub fn values(numbers: &[Rounded]) -> Vec<f64> {
    numbers.iter().map(|x| x.value).collect()
}

/// Numbers as someone would write them, good to their last digit.
pub fn decimals(values: &[f64]) -> Vec<Rounded> {
    values.iter().map(|&x| Rounded::decimal(x)).collect()
}

/// A computed state, which is good to some digits only.
pub fn simulated(state: &[f64], accuracy: f64) -> Vec<Rounded> {
    state.iter().map(|&x| Rounded::new(x, accuracy * x.abs())).collect()
}

pub fn errors(numbers: &[Rounded]) -> Vec<f64> {
    numbers.iter().map(|number| number.error).collect()
}
