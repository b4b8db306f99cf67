//! The inputs of a tape, with the doubt about their last digits.

use super::System;
use crate::expr::Rounded;

/// How well a parameter is known: it may have been typed to 16 digits, or computed from the others.
pub const INPUT_ERROR: f64 = 1e-14;

/// Whole numbers are exact, since a negative base has a power only then.
pub fn with_input_error(value: f64) -> Rounded {
    let is_small_whole = value.fract() == 0.0 && value.abs() <= 100.0;
    Rounded::new(value, if is_small_whole { 0.0 } else { INPUT_ERROR * value.abs() })
}

impl System {
    /// For a state and parameters that were themselves computed. Zeros are exact.
    pub fn inputs_with_errors(&self, state: &[f64], parameters: &[f64]) -> Vec<Rounded> {
        let state = state.iter().map(|&x| Rounded::new(x, INPUT_ERROR * x.abs()));
        state.chain([Rounded::new(0.0, 0.0)]).chain(parameters.iter().map(|&value| with_input_error(value))).collect()
    }

    /// A size for each coordinate: its own, or that of its initial value where it is zero.
    pub fn scales(&self, state: &[f64]) -> Vec<f64> {
        let size = |(x, initial): (&f64, &f64)| [x.abs(), initial.abs()].into_iter().find(|size| *size > 0.0);
        state.iter().zip(&self.initial).map(|pair| size(pair).unwrap_or(1.0)).collect()
    }
}
