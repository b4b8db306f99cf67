//! A study's expressions as a graph, and its equations as a dynamical system.

use super::model::{Initial, Parameter, Scenario, State};
use crate::expr::{Interval, Tape};
use crate::model::in_units_of_thresholds;
use std::collections::HashMap;
use std::sync::Arc;

use super::model::Study;
use crate::diagnostic::{Diagnostic, Failure};
use crate::expr::ast::{Expr, Kind};
use crate::expr::function::Function;
use crate::expr::lower::{Scope, lower};
use crate::expr::{Graph, NodeId};
use crate::model::{Layout, Model, StateSpec, System};

/// Nested derivatives can grow exponentially.
const MAX_NODES: usize = 2_000_000;

/// A scope in which a study's own names, `x'`, `diff` and `rate` have their meaning.
pub trait StudyScope<'a>: Scope + Sized {
    fn study(&self) -> &'a Study;

    /// The definitions and rates that are lowered already, by name.
    fn lowered(&mut self) -> &mut HashMap<String, NodeId>;

    fn variable(&mut self, name: &str) -> Option<usize> {
        self.study().variable(name)
    }

    fn partial(&mut self, root: NodeId, variable: usize) -> Result<NodeId, String> {
        Ok(self.graph().derivative(root, variable))
    }

    /// The rate of a state, or the value of a definition.
    fn named(&mut self, name: &str) -> Result<NodeId, String> {
        if let Some(&node) = self.lowered().get(name) {
            return Ok(node);
        }
        let study = self.study();
        let formula = study.states.get(name).map(|state| &state.rate).or_else(|| study.definitions.get(name));
        let node = lower(self, &formula.ok_or_else(|| format!("unknown name `{name}`"))?.expr)?;
        self.lowered().insert(name.to_owned(), node);
        Ok(node)
    }

    /// The derivative along the flow.
    fn rate_of(&mut self, root: NodeId) -> Result<NodeId, String> {
        let states = &self.study().states;
        let mut total = self.partial(root, states.len())?;
        for (variable, name) in states.keys().enumerate() {
            let slope = self.partial(root, variable)?;
            if !self.graph().is_zero(slope) {
                let rate = self.named(name)?;
                let term = self.graph().mul(slope, rate);
                total = self.graph().add(total, term);
            }
        }
        Ok(total)
    }

    fn resolve_in_study(&mut self, expr: &Expr) -> Result<NodeId, String> {
        if self.graph().size() > MAX_NODES {
            return Err(format!("this expands to more than {MAX_NODES} operations"));
        }
        match &expr.kind {
            Kind::Name(name) if self.study().definitions.contains_key(name) => self.named(name),
            Kind::Name(name) if let Some(variable) = self.study().variable(name) => Ok(self.graph().variable(variable)),
            Kind::Name(name) if name == "pi" || name == "π" => Ok(self.graph().pi()),
            Kind::Name(name) => {
                let variable = self.variable(name).ok_or_else(|| format!("unknown name `{name}`"))?;
                Ok(self.graph().variable(variable))
            }
            Kind::Prime(state) => self.named(state),
            Kind::Call(function, arguments) => match (function, &arguments[..]) {
                (Function::Diff, [function, Expr { kind: Kind::Name(name), .. }]) => {
                    let variable = self.variable(name).ok_or_else(|| format!("cannot differentiate by `{name}`"))?;
                    lower(self, function).and_then(|root| self.partial(root, variable))
                }
                (Function::Rate, [function]) => lower(self, function).and_then(|root| self.rate_of(root)),
                _ => Err(format!("`{}` can be used in claims, but not here", function.name())),
            },
            _ => Err("an equilibrium can be used in claims, but not here".into()),
        }
    }
}

struct Plain<'a, 'g> {
    study: &'a Study,
    graph: &'g mut Graph,
    lowered: HashMap<String, NodeId>,
}

impl Plain<'_, '_> {
    fn initial(&mut self, state: &State) -> NodeId {
        match &state.initial {
            Initial::Number(value) => self.graph.constant(*value),
            Initial::Formula(formula) => lower(self, &formula.expr).unwrap_or_else(|_| self.graph.constant(f64::NAN)),
        }
    }
}

impl Scope for Plain<'_, '_> {
    fn graph(&mut self) -> &mut Graph {
        self.graph
    }

    fn resolve(&mut self, expr: &Expr) -> Result<NodeId, String> {
        self.resolve_in_study(expr)
    }
}

impl<'a> StudyScope<'a> for Plain<'a, '_> {
    fn study(&self) -> &'a Study {
        self.study
    }

    fn lowered(&mut self) -> &mut HashMap<String, NodeId> {
        &mut self.lowered
    }
}

impl Study {
    /// The number of a state, of time or of a parameter among a [`System`]'s variables.
    pub fn variable(&self, name: &str) -> Option<usize> {
        // The totals come last, so they need not be known.
        let layout = Layout { states: self.states.len(), parameters: self.parameters.len(), totals: 0 };
        let parameter = || self.parameters.get_index_of(name).map(|index| layout.parameter(index));
        self.states.get_index_of(name).or_else(parameter).or((name == "t").then_some(layout.time()))
    }

    /// In the order of [`Self::variable`].
    pub fn variable_names(&self) -> Vec<String> {
        self.states.keys().cloned().chain(["t".into()]).chain(self.parameters.keys().cloned()).collect()
    }

    /// An expression of states, time, parameters and definitions, over a [`System`]'s variables.
    pub fn lower(&self, graph: &mut Graph, expr: &Expr) -> Result<NodeId, String> {
        lower(&mut Plain { study: self, graph, lowered: HashMap::new() }, expr)
    }

    /// At the file's own values.
    pub fn initial_state(&self) -> Vec<f64> {
        self.initial_state_at(&self.values(None))
    }

    /// NaN where a formula has no value.
    pub fn initial_state_at(&self, parameters: &[f64]) -> Vec<f64> {
        let mut graph = Graph::default();
        let mut scope = Plain { study: self, graph: &mut graph, lowered: HashMap::new() };
        let nodes: Vec<NodeId> = self.states.values().map(|state| scope.initial(state)).collect();
        Tape::new(&graph, &nodes).values(&[&vec![0.0; nodes.len() + 1], parameters].concat())
    }

    /// The starts that a scenario lists, as whole states.
    pub fn starts(&self, scenario: &Scenario, parameters: &[f64]) -> Vec<Vec<f64>> {
        let initial = self.initial_state_at(parameters);
        let whole =
            |start: &Vec<Option<f64>>| start.iter().zip(&initial).map(|(own, &usual)| own.unwrap_or(usual)).collect();
        scenario.starts.iter().map(whole).collect()
    }

    /// For each variable, an interval that holds its range and every value that the study gives it.
    fn bounds(&self) -> Vec<Interval> {
        let parameter = |(name, parameter): (&String, &Parameter)| {
            let set = self.scenarios.values().filter_map(|scenario| scenario.set.get(name));
            let values = set.chain(&parameter.ends).map(|value| Interval::point(value.float));
            values.fold(Interval::point(parameter.value.float), Interval::hull)
        };
        std::iter::repeat_n(Interval::ENTIRE, self.states.len() + 1)
            .chain(self.parameters.iter().map(parameter))
            .collect()
    }

    /// The equations at the file's own values.
    pub fn model(&self) -> Result<Model, Failure> {
        let mut graph = Graph::default();
        let mut scope = Plain { study: self, graph: &mut graph, lowered: HashMap::new() };
        let mut rates = Vec::new();
        for (name, state) in &self.states {
            rates.push(scope.named(name).map_err(|message| Diagnostic::error(message).at(&state.rate.place))?);
        }
        let rates = in_units_of_thresholds(scope.graph, &rates, self.states.len() + 1, &self.bounds());
        let mut states = Vec::new();
        for (((name, state), rate), value) in self.states.iter().zip(rates).zip(self.initial_state()) {
            if let Some(formula) = state.initial.formula().filter(|_| !value.is_finite()) {
                let error =
                    Diagnostic::error(format!("the initial value of `{name}` is not a finite number at these values"));
                return Err(error
                    .at(&formula.place)
                    .hint("look for a division by zero or a root of a negative number")
                    .into());
            }
            states.push(StateSpec {
                name: name.clone(),
                rate,
                range: state.range(),
                initial: scope.initial(state),
                size: value.abs(),
            });
        }
        let system = Arc::new(System::new(graph, states, self.parameters.keys().cloned().collect()));
        Ok(Model::new(system, self.values(None), 0.0))
    }
}
