//! How each predicate is decided. The table in `expr/predicate.rs` names the function for each.

mod attracts;
mod bifurcation;
mod cycle;
mod eigenvalue;
mod escape;
mod eventually;
mod every_orbit;
mod exists;
mod invariant;
mod local;
mod permanent;
mod solves;
mod starts;

use super::Evaluator;
use super::logic::{Decision, NoValue, Truth};
use super::program::PredicateCall;
use super::witness::Witness;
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
        let ruling = decide(self, call);
        // Ties among sampled starts say nothing of the parameters, so they are not counted.
        if call.predicate.row().cost == Cost::Orbits {
            self.notes.ties = ties;
        }
        Ok(self.noted(node, ruling?))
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
