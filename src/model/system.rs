//! The equations, and what can be read from their form alone.

use std::sync::OnceLock;

use super::factor::divide_out;
use super::limit::with_limits;
use super::switches::{self, Switch};
use super::totals::{Conserved, conserved_totals};
use crate::expr::{Graph, NodeId, Scalar, Tape};

/// The graph's variables are the states `0..n`, then time, then the parameters.
#[derive(Clone, Debug)]
pub struct System {
    pub graph: Graph,
    pub rates: Vec<NodeId>,
    pub state_names: Vec<String>,
    pub parameter_names: Vec<String>,
    /// Ends included; they may be infinite.
    pub ranges: Vec<[f64; 2]>,
    pub initial: Vec<f64>,
    /// Inner switches come before those whose surface contains them.
    pub switches: Vec<Switch>,
    /// The `floor`, `ceil` and `mod` nodes that vary along an orbit.
    pub staircases: Vec<NodeId>,
    /// Rate over state, for each state that is a factor of its own rate.
    pub per_capita: Vec<Option<NodeId>>,
    /// In reduced echelon form: no total contains the pivot of another.
    pub conserved: Vec<Conserved>,
    autonomous: bool,
    field: Tape,
    jacobian: OnceLock<Tape>,
}

/// What a system needs to know of a state.
pub struct StateSpec {
    pub name: String,
    pub rate: NodeId,
    pub range: [f64; 2],
    pub initial: f64,
}

impl System {
    pub fn new(mut graph: Graph, states: Vec<StateSpec>, parameter_names: Vec<String>) -> Self {
        let rates: Vec<NodeId> = states.iter().map(|state| state.rate).collect();
        let initial: Vec<f64> = states.iter().map(|state| state.initial).collect();
        let (switches, staircases) = switches::find(&mut graph, &rates);
        let per_capita =
            states.iter().enumerate().map(|(i, state)| divide_out(&mut graph, state.rate, i, state.range[0] >= 0.0));
        Self {
            per_capita: per_capita.collect(),
            conserved: conserved_totals(&graph, &rates, &initial),
            autonomous: !graph.variables(&rates).contains(&rates.len()),
            field: Tape::new(&graph, &rates),
            jacobian: OnceLock::new(),
            ranges: states.iter().map(|state| state.range).collect(),
            state_names: states.into_iter().map(|state| state.name).collect(),
            graph,
            rates,
            parameter_names,
            initial,
            switches,
            staircases,
        }
    }

    pub fn dimension(&self) -> usize {
        self.rates.len()
    }

    pub fn time_variable(&self) -> usize {
        self.dimension()
    }

    pub fn parameter_variable(&self, parameter: usize) -> usize {
        self.dimension() + 1 + parameter
    }

    pub fn variable_name(&self, variable: usize) -> &str {
        match variable.checked_sub(self.dimension()) {
            None => &self.state_names[variable],
            Some(0) => "t",
            Some(after_time) => &self.parameter_names[after_time - 1],
        }
    }

    pub fn is_autonomous(&self) -> bool {
        self.autonomous
    }

    /// Whether a node of `graph`, a copy of this system's, depends on any state.
    pub fn uses_state(&self, graph: &Graph, node: NodeId) -> bool {
        graph.variables(&[node]).first().is_some_and(|&first| first < self.dimension())
    }

    pub fn in_range(&self, state: &[f64]) -> bool {
        state.iter().zip(&self.ranges).all(|(x, [lo, hi])| x.is_finite() && lo <= x && x <= hi)
    }

    /// The nearest state in the ranges.
    pub fn clamped(&self, state: &[f64]) -> Vec<f64> {
        state.iter().zip(&self.ranges).map(|(x, [lo, hi])| x.clamp(*lo, *hi)).collect()
    }

    /// The inputs of any tape over this system's variables.
    pub fn inputs<T: Scalar>(&self, state: &[T], time: f64, parameters: &[f64]) -> Vec<T> {
        let rest = std::iter::once(&time).chain(parameters).map(|&value| T::constant(value));
        state.iter().copied().chain(rest).collect()
    }

    /// The rates, with 0/0 replaced by its limit where it has one.
    pub fn field(&self, state: &[f64], time: f64, parameters: &[f64]) -> Vec<f64> {
        with_limits(state, &self.ranges, |state| self.field.values(&self.inputs(state, time, parameters)))
    }

    /// Row by row, at time 0. An entry with no limit at the state is NaN or infinite;
    /// on a switch, it is that of one side.
    pub fn jacobian(&self, state: &[f64], parameters: &[f64]) -> Vec<f64> {
        let tape = self.jacobian.get_or_init(|| {
            let mut graph = self.graph.clone();
            let entries = self.jacobian_of(&mut graph, &self.rates);
            Tape::new(&graph, &entries)
        });
        with_limits(state, &self.ranges, |state| tape.values(&self.inputs(state, 0.0, parameters)))
    }

    /// The derivatives of `functions` by the states, row by row, in a copy of this system's graph.
    pub fn jacobian_of(&self, graph: &mut Graph, functions: &[NodeId]) -> Vec<NodeId> {
        graph.jacobian(functions, 0..self.dimension())
    }
}
