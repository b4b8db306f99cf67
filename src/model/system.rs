//! The equations, and what can be read from their form alone.

use super::shares::groups_of_shares;
use crate::expr::{Real, Wide};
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
    /// In an order in which each gives its pivot from states that are free or known already.
    pub conserved: Vec<Conserved<NodeId>>,
    /// The groups of states whose total is conserved only where it is 1.
    pub shares: Vec<Vec<usize>>,
    /// In the parameters.
    pub initial: Vec<NodeId>,
    sizes: Vec<f64>,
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
    /// In the parameters.
    pub initial: NodeId,
    /// Of the states in a conserved total, the largest is the one that the others determine.
    pub size: f64,
}

/// What a system is made from.
pub(super) struct Equations {
    pub graph: Graph,
    pub rates: Vec<NodeId>,
    pub initial: Vec<NodeId>,
    pub conserved: Vec<Conserved<NodeId>>,
    pub shares: Vec<Vec<usize>>,
    pub parameter_names: Vec<String>,
}

impl Equations {
    /// Finds the totals.
    fn new(mut graph: Graph, [rates, initial]: [Vec<NodeId>; 2], sizes: &[f64], parameter_names: Vec<String>) -> Self {
        let mut conserved = conserved_totals(&mut graph, &rates, sizes);
        let shares = groups_of_shares(&mut graph, &rates, &initial, &conserved);
        for group in &shares {
            let largest =
                group.iter().copied().max_by(|&a, &b| sizes[a].total_cmp(&sizes[b])).expect("a group is not empty");
            conserved.push(Conserved::sum_of(&mut graph, rates.len(), group, largest));
        }
        Self { graph, rates, initial, conserved, shares, parameter_names }
    }
}

impl System {
    pub fn new(graph: Graph, states: Vec<StateSpec>, parameter_names: Vec<String>) -> Self {
        let (rates, initial) = states.iter().map(|state| (state.rate, state.initial)).unzip();
        let sizes: Vec<f64> = states.iter().map(|state| state.size).collect();
        let (names, ranges) = states.into_iter().map(|state| (state.name, state.range)).unzip();
        Self::assemble(Equations::new(graph, [rates, initial], &sizes, parameter_names), names, ranges, sizes)
    }

    /// The same states, with other equations.
    pub(super) fn changed(&self, change: impl FnOnce(&mut Equations)) -> Self {
        let Self { graph, rates, initial, conserved, shares, parameter_names, state_names, ranges, sizes, .. } =
            self.clone();
        let mut equations = Equations { graph, rates, initial, conserved, shares, parameter_names };
        change(&mut equations);
        Self::assemble(equations, state_names, ranges, sizes)
    }

    /// The same states and totals, with one variable replaced by the node that `value` makes.
    pub fn substituted(&self, variable: usize, value: impl FnOnce(&mut Graph) -> NodeId) -> Self {
        self.changed(|Equations { graph, rates, initial, conserved, .. }| {
            let value = value(graph);
            for nodes in [rates, initial].into_iter().chain(conserved.iter_mut().map(|total| &mut total.weights)) {
                *nodes = graph.substitute(nodes, &|other| (other == variable).then_some(value));
            }
        })
    }

    /// The same equations, but for some states that stay as they are. Each of those is then a conserved total.
    pub fn holding(&self, states: &[usize]) -> Self {
        self.changed(|equations| {
            let (mut graph, mut rates) = (self.graph.clone(), self.rates.clone());
            states.iter().for_each(|&state| rates[state] = graph.constant(0.0));
            *equations =
                Equations::new(graph, [rates, self.initial.clone()], &self.sizes, self.parameter_names.clone());
        })
    }

    /// Whether a level set of the totals moves with a parameter.
    pub fn totals_depend_on(&self, parameter: usize) -> bool {
        let parts = self.conserved.iter().flat_map(|total| total.weights.iter().zip(&self.initial));
        let used: Vec<NodeId> =
            parts.filter(|(weight, _)| !self.graph.is_zero(**weight)).flat_map(|(a, b)| [*a, *b]).collect();
        self.graph.variables(&used).contains(&self.layout.parameter(parameter))
    }

    fn assemble(equations: Equations, state_names: Vec<String>, ranges: Vec<[f64; 2]>, sizes: Vec<f64>) -> Self {
        let Equations { mut graph, rates, initial, conserved, shares, parameter_names } = equations;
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
            shares,
            initial,
            sizes,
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
        with_limits(state, &self.ranges, |state| {
            let rates = self.field.values(&self.inputs(state, time, parameters));
            if !rates.iter().any(|rate| rate.is_nan()) {
                return rates;
            }
            // A steep power may be out of range above and below the bar at once.
            let wide: Vec<Wide> = state.iter().map(|&x| Wide::constant(x)).collect();
            let again = self.field.values(&self.inputs(&wide, time, parameters));
            rates.into_iter().zip(again).map(|(rate, again)| if rate.is_nan() { again.value() } else { rate }).collect()
        })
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
