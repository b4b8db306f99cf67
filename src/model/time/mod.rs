//! How the equations depend on time: whether they do at all, their period, and their pulses.

mod extremes;
mod period;
mod pulses;
mod transitions;

use std::borrow::Cow;
use std::sync::Arc;

use super::Model;
use super::layout::Variable;
use super::system::System;
pub use period::Forcing;
pub use pulses::{forcing_terms, signs_of_pulses};

/// The equations with time held at one instant.
struct Frozen(Arc<System>);

impl Model {
    /// Whether time acts on the rates at these values. A parameter of zero may switch it off, as in a scenario
    /// without seasons or without treatment.
    pub fn is_forced(&self) -> bool {
        let system = &self.system;
        if system.is_autonomous() || !self.parameters.contains(&0.0) {
            return !system.is_autonomous();
        }
        let mut graph = system.graph.clone();
        let zero = graph.constant(0.0);
        let is_off =
            |variable| matches!(system.layout.meaning(variable), Variable::Parameter(i) if self.parameters[i] == 0.0);
        let rates = graph.substitute(&system.rates, &|variable| is_off(variable).then_some(zero));
        graph.variables(&rates).contains(&system.layout.time())
    }

    /// The same model, with time taken out of the equations if it does not act at these values.
    pub fn without_idle_forcing(&self) -> Cow<'_, Self> {
        let system = &self.system;
        if system.is_autonomous() || self.is_forced() {
            return Cow::Borrowed(self);
        }
        let frozen =
            system.prepared(|| Frozen(Arc::new(system.substituted(system.layout.time(), |graph| graph.constant(1.0)))));
        Cow::Owned(Self { system: frozen.0.clone(), ..self.clone() })
    }
}
