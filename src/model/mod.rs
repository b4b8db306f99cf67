//! A system of equations, and a model: that system with its values.

mod breaks;
mod cancellation;
mod factor;
mod features;
mod jacobian;
mod layout;
mod level_set;
mod limit;
mod overflow;
mod pieces;
mod prepared;
mod scales;
mod switches;
mod system;
mod time;
mod totals;

use std::sync::Arc;

use crate::expr::{Rounded, Scalar};
use crate::numeric::sign::{INPUT_ERROR, with_input_error};
pub use breaks::{Break, can_jump, plateau};
pub use cancellation::without_cancellation;
pub use factor::divide_out;
pub use features::Feature;
pub use jacobian::JacobianValues;
pub use layout::{Layout, Variable};
pub use level_set::{LevelSet, tied_state};
pub use limit::with_limits;
pub use pieces::Side;
pub use scales::largest_coordinates;
pub use system::{StateSpec, System};
pub use time::{Forcing, forcing_terms, signs_of_pulses};
pub use totals::Conserved;

/// A system at one set of values. Every analysis is a function of this.
///
/// Times that go in or come out are counted from the start. The equations see `start_time` added to them.
#[derive(Clone, Debug)]
pub struct Model {
    pub system: Arc<System>,
    pub parameters: Vec<f64>,
    pub initial: Vec<f64>,
    /// The value of each conserved total at the initial state.
    pub totals: Vec<f64>,
    pub start_time: f64,
}

impl Model {
    pub fn new(system: Arc<System>, parameters: Vec<f64>, initial: Vec<f64>, start_time: f64) -> Self {
        let totals = system.conserved.iter().map(|total| total.at(&initial)).collect();
        Self { system, parameters, initial, totals, start_time }
    }

    /// The same model with other values of its parameters. It shares all that was compiled from the system.
    pub fn at(&self, parameters: &[f64]) -> Self {
        Self {
            system: self.system.clone(),
            parameters: parameters.to_vec(),
            initial: self.initial.clone(),
            totals: self.totals.clone(),
            start_time: self.start_time,
        }
    }

    pub fn with_parameter(&self, parameter: usize, value: f64) -> Self {
        let mut model = self.clone();
        model.parameters[parameter] = value;
        model
    }

    /// Each conserved total, with its value.
    pub fn conserved(&self) -> impl Iterator<Item = (&Conserved, f64)> {
        self.system.conserved.iter().zip(self.totals.iter().copied())
    }

    /// A value for each variable of the layout.
    pub fn inputs<T: Scalar>(&self, state: &[T], time: f64) -> Vec<T> {
        let time = self.start_time + time;
        let rest = std::iter::once(&time).chain(&self.parameters).chain(&self.totals);
        state.iter().copied().chain(rest.map(|&value| T::constant(value))).collect()
    }

    /// The inputs at the start time, for a state and values that were themselves computed. Zeros are exact.
    pub fn inputs_with_errors(&self, state: &[f64]) -> Vec<Rounded> {
        let state = state.iter().map(|&x| Rounded::new(x, INPUT_ERROR * x.abs()));
        let rest = std::iter::once(&self.start_time).chain(&self.parameters).chain(&self.totals);
        state.chain(rest.map(|&value| with_input_error(value))).collect()
    }

    /// The rates, with 0/0 replaced by its limit where it has one.
    pub fn field(&self, state: &[f64], time: f64) -> Vec<f64> {
        self.system.field(state, self.start_time + time, &self.parameters)
    }

    /// Row by row, at the start time. An entry with no limit at the state is NaN or infinite; on a switch, it is
    /// that of one side.
    pub fn jacobian(&self, state: &[f64]) -> Vec<f64> {
        with_limits(state, &self.system.ranges, |state| self.system.jacobian_entries().values(&self.inputs(state, 0.0)))
    }
}
