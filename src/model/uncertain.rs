//! The inputs of a tape, with the doubt about their last digits.

use super::system::System;
use crate::expr::Rounded;
use crate::numeric::sign::{INPUT_ERROR, with_input_error};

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
