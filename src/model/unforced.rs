//! A forcing that a parameter of zero switches off, as in a scenario without seasons or without treatment.

use std::sync::Arc;

use super::Dynamics;
use super::system::{StateSpec, System};

impl Dynamics {
    /// Whether time acts on the rates at these values.
    pub fn is_forced(&self, parameters: &[f64]) -> bool {
        let system = &self.system;
        if system.is_autonomous() || !parameters.contains(&0.0) {
            return !system.is_autonomous();
        }
        let mut graph = system.graph.clone();
        let zero = graph.constant(0.0);
        let is_off =
            |variable: usize| variable.checked_sub(system.parameter_variable(0)).is_some_and(|i| parameters[i] == 0.0);
        let rates = graph.substitute(&system.rates, &|variable| is_off(variable).then_some(zero));
        graph.variables(&rates).contains(&system.time_variable())
    }

    /// The same equations without time, if they have it and it does not act at these values.
    pub fn unforced(&self, parameters: &[f64]) -> Option<Arc<Self>> {
        (!self.system.is_autonomous() && !self.is_forced(parameters))
            .then(|| self.prepared(|| Self::new(frozen(&self.system))))
    }
}

fn frozen(system: &System) -> System {
    let mut graph = system.graph.clone();
    let instant = graph.constant(1.0);
    let rates = graph.substitute(&system.rates, &|variable| (variable == system.time_variable()).then_some(instant));
    let state = |(i, rate)| StateSpec {
        name: String::clone(&system.state_names[i]),
        rate,
        range: system.ranges[i],
        initial: system.initial[i],
    };
    let mut frozen =
        System::new(graph, rates.into_iter().enumerate().map(state).collect(), system.parameter_names.clone());
    frozen.conserved.clone_from(&system.conserved);
    frozen
}
