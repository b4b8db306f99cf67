//! How each predicate is decided. The table in `expr/predicate.rs` names the function for each.

mod attracts;
mod bifurcation;
mod bounded;
mod converges;
mod cycle;
mod cycling;
mod edges;
mod eigenvalue;
mod escape;
mod eventually;
mod every_orbit;
mod exists;
mod invariant;
mod limit_values;
mod local;
mod permanent;
mod persists;
mod solves;
mod starts;

use super::Evaluator;
use super::logic::{Decision, NoValue, Truth};
use super::program::PredicateCall;
use super::witness::Witness;
use super::{Number, ParameterSet};
use crate::expr::NodeId;
use crate::expr::predicate::{Cost, Predicate};
use crate::numeric::search::Evidence;

/// A predicate's answer. It cannot be given without saying what it rests on.
pub struct Ruling {
    pub decision: Decision,
    pub evidence: Evidence,
    pub witness: Option<Witness>,
}

impl Ruling {
    fn new(decision: Decision, evidence: Evidence) -> Self {
        Self { decision, evidence, witness: None }
    }

    fn seeing(self, witness: Witness) -> Self {
        Self { witness: Some(witness), ..self }
    }
}

macro_rules! dispatch {
    ($($variant:ident $name:literal $usage:literal $slots:tt $optional:tt $concern:ident $cost:ident $phrase:literal
        => $decide:path,)*) => {
        fn decide<'a>(evaluator: &mut Evaluator<'a>, call: &'a PredicateCall) -> Result<Ruling, NoValue> {
            match call.predicate {
                $(Predicate::$variant => $decide(evaluator, call),)*
            }
        }
    };
}
crate::expr::predicate::predicate_table!(dispatch);

impl<'a> Evaluator<'a> {
    pub(super) fn predicate(&mut self, node: NodeId, call: &'a PredicateCall) -> Truth {
        self.own_set()?;
        let ties = self.notes.ties;
        let counts = |state: &usize| self.compiled.counters().contains(state);
        // `bounded()` and `permanent()` are about every state.
        let is_about_all =
            matches!(call.predicate, Predicate::Bounded | Predicate::Permanent) && call.observed.is_empty();
        let is_about_counter = !self.compiled.counters().is_empty()
            && call.equilibria.is_empty()
            && (is_about_all || self.program.free_states(&call.over_states()).iter().any(counts));
        let ruling = if is_about_counter {
            self.within(self.compiled.with_counters(self.set), |inner| decide(inner, call))
        } else {
            decide(self, call)
        };
        // Ties among sampled starts say nothing of the parameters, so they are not counted.
        if call.predicate.row().cost == Cost::Orbits {
            self.notes.ties = ties;
        }
        Ok(self.noted(node, ruling?))
    }

    /// Runs `body` on another set of the same values.
    fn within<T>(&mut self, set: &'a ParameterSet, body: impl FnOnce(&mut Self) -> T) -> T {
        let own = std::mem::replace(&mut self.set, set);
        let result = body(self);
        self.set = own;
        result
    }

    pub(super) fn count_cycles(&mut self) -> Number {
        self.own_set()?;
        cycle::count(self)
    }

    pub(super) fn solves(&mut self, node: NodeId, name: usize) -> Truth {
        self.own_set()?;
        solves::decide(self, name).map(|ruling| self.noted(node, ruling))
    }

    fn noted(&mut self, node: NodeId, Ruling { decision, evidence, witness }: Ruling) -> Decision {
        self.rests_on(evidence);
        self.notes.witnesses.extend(witness.map(|witness| (node, witness)));
        decision
    }
}
