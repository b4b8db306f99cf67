//! A system of equations, and a model: that system with its values.

mod breaks;
mod cancellation;
mod factor;
mod features;
mod hill;
mod jacobian;
mod layout;
mod level_set;
mod limit;
mod overflow;
mod pieces;
mod prepared;
mod scales;
mod shares;
mod switches;
mod system;
mod time;
mod totals;
mod variants;

use crate::expr::{NodeId, Tape};
use std::sync::Arc;

use crate::expr::{Rounded, Scalar};
use crate::numeric::sign::{INPUT_ERROR, with_input_error};
pub use breaks::{Break, can_jump, plateau};
pub use cancellation::without_cancellation;
pub use factor::divide_out;
pub use features::Feature;
pub use hill::{in_units_of_thresholds, with_each_power_once};
pub use jacobian::JacobianValues;
pub use layout::{Layout, Variable};
pub use level_set::{LevelSet, tied_states};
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
    weights: Arc<[Conserved]>,
}

/// The initial values and then the weights of each total, and whether any of them has a parameter.
struct Start(Tape, bool);

/// The equations without the totals whose weights have parameters.
struct PlainTotals(Arc<System>);

impl Model {
    pub fn new(system: Arc<System>, parameters: Vec<f64>, start_time: f64) -> Self {
        let n = system.dimension();
        let mut initial = Self::start(&system).0.values(&system.inputs(&vec![0.0; n], 0.0, &parameters));
        let weights = initial.split_off(n);
        // A weight divides by a parameter, which may have been set to zero.
        if !weights.iter().all(|weight| weight.is_finite())
            && system.conserved.iter().any(|total| total.has_parameters(&system.graph))
        {
            let plain =
                || system.changed(|equations| equations.conserved.retain(|total| !total.has_parameters(&system.graph)));
            return Self::new(system.prepared(|| PlainTotals(Arc::new(plain()))).0.clone(), parameters, start_time);
        }
        let total = |(weights, total): (&[f64], &Conserved<NodeId>)| Conserved {
            weights: weights.to_vec(),
            pivot: total.pivot,
        };
        let weights: Arc<[Conserved]> = weights.chunks(n).zip(&system.conserved).map(total).collect();
        let totals = weights.iter().map(|total| total.at(&initial)).collect();
        Self { system, parameters, initial, totals, start_time, weights }
    }

    fn start(system: &System) -> Arc<Start> {
        system.prepared(|| {
            let weights = system.conserved.iter().flat_map(|total| &total.weights);
            let nodes: Vec<NodeId> = system.initial.iter().chain(weights).copied().collect();
            Start(Tape::new(&system.graph, &nodes), !system.graph.variables(&nodes).is_empty())
        })
    }

    /// The same model with other values of its parameters. It shares all that was compiled from the system.
    pub fn at(&self, parameters: &[f64]) -> Self {
        match Self::start(&self.system).1 {
            true => Self::new(self.system.clone(), parameters.to_vec(), self.start_time),
            false => Self { parameters: parameters.to_vec(), ..self.clone() },
        }
    }

    /// Other equations at the same values.
    pub fn of(&self, system: Arc<System>) -> Self {
        Self::new(system, self.parameters.clone(), self.start_time)
    }

    pub fn with_parameter(&self, parameter: usize, value: f64) -> Self {
        let mut parameters = self.parameters.clone();
        parameters[parameter] = value;
        self.at(&parameters)
    }

    /// Each conserved total, with its value.
    pub fn conserved(&self) -> impl Iterator<Item = (&Conserved, f64)> + Clone {
        self.weights.iter().zip(self.totals.iter().copied())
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
