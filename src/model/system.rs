//! The equations, and what can be read from their form alone.

use std::any::Any;
use std::sync::{Arc, OnceLock};

use super::factor::divide_out;
use super::layout::{Layout, Variable};
use super::limit::with_limits;
use super::prepared::Prepared;
use super::switches::{Switch, find_switches};
use super::totals::{Conserved, conserved_totals};
use crate::expr::{Graph, NodeId, Scalar, Tape};

/// The equations and the ranges of the states. It knows no values: those are the [`Model`](super::Model)'s.
#[derive(Clone, Debug)]
pub struct System {
    pub graph: Graph,
    pub layout: Layout,
    pub rates: Vec<NodeId>,
    pub state_names: Vec<String>,
    pub parameter_names: Vec<String>,
    /// Ends included; they may be infinite.
    pub ranges: Vec<[f64; 2]>,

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
    prepared: Prepared,
}

/// What a system needs to know of a state.
pub struct StateSpec {
    pub name: String,
    pub rate: NodeId,
    pub range: [f64; 2],
    /// Of the states in a conserved total, the largest is the one that the others determine.
    pub size: f64,
}

impl System {
    pub fn new(graph: Graph, states: Vec<StateSpec>, parameter_names: Vec<String>) -> Self {
        let (rates, sizes): (Vec<NodeId>, Vec<f64>) = states.iter().map(|state| (state.rate, state.size)).unzip();
        let (names, ranges) = states.into_iter().map(|state| (state.name, state.range)).unzip();
        let conserved = conserved_totals(&graph, &rates, &sizes);
        Self::assemble(graph, rates, [names, parameter_names], ranges, conserved)
    }

    /// The same states and totals, with one variable in the rates replaced by the node that `value` makes.
    pub fn substituted(&self, variable: usize, value: impl FnOnce(&mut Graph) -> NodeId) -> Self {
        let mut graph = self.graph.clone();
        let value = value(&mut graph);
        let rates = graph.substitute(&self.rates, &|other| (other == variable).then_some(value));
        let names = [self.state_names.clone(), self.parameter_names.clone()];
        Self::assemble(graph, rates, names, self.ranges.clone(), self.conserved.clone())
    }

    fn assemble(
        mut graph: Graph,
        rates: Vec<NodeId>,
        [state_names, parameter_names]: [Vec<String>; 2],
        ranges: Vec<[f64; 2]>,
        conserved: Vec<Conserved>,
    ) -> Self {
        let layout = Layout { states: rates.len(), parameters: parameter_names.len(), totals: conserved.len() };
        let (switches, staircases) = find_switches(&mut graph, &rates, layout);
        let per_capita = (0..rates.len()).map(|i| divide_out(&mut graph, rates[i], i, ranges[i][0] >= 0.0)).collect();
        Self {
            autonomous: !graph.variables(&rates).contains(&layout.time()),
            field: Tape::new(&graph, &rates),
            jacobian: OnceLock::new(),
            prepared: Prepared::default(),
            graph,
            layout,
            rates,
            state_names,
            parameter_names,
            ranges,
            switches,
            staircases,
            per_capita,
            conserved,
        }
    }

    /// The one `T` of this system, made on first use. It must not depend on any values.
    pub fn prepared<T: Any + Send + Sync>(&self, make: impl FnOnce() -> T) -> Arc<T> {
        self.prepared.get(make)
    }

    pub fn dimension(&self) -> usize {
        self.rates.len()
    }

    pub fn variable_name(&self, variable: usize) -> &str {
        match self.layout.meaning(variable) {
            Variable::State(state) => &self.state_names[state],
            Variable::Time => "t",
            Variable::Parameter(parameter) => &self.parameter_names[parameter],
            Variable::Total(_) => "total",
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

    /// The inputs of a tape that uses no total, for a caller that varies the parameters itself.
    pub fn inputs<T: Scalar>(&self, state: &[T], time: f64, parameters: &[f64]) -> Vec<T> {
        let rest = std::iter::once(&time).chain(parameters).map(|&value| T::constant(value));
        state.iter().copied().chain(rest).collect()
    }

    /// The rates, with 0/0 replaced by its limit where it has one.
    pub fn field(&self, state: &[f64], time: f64, parameters: &[f64]) -> Vec<f64> {
        with_limits(state, &self.ranges, |state| self.field.values(&self.inputs(state, time, parameters)))
    }

    /// The Jacobian, row by row.
    pub(super) fn jacobian_entries(&self) -> &Tape {
        self.jacobian.get_or_init(|| {
            let mut graph = self.graph.clone();
            let entries = self.jacobian_of(&mut graph, &self.rates);
            Tape::new(&graph, &entries)
        })
    }

    /// The derivatives of `functions` by the states, row by row, in a copy of this system's graph.
    pub fn jacobian_of(&self, graph: &mut Graph, functions: &[NodeId]) -> Vec<NodeId> {
        graph.jacobian(functions, 0..self.dimension())
    }
}
