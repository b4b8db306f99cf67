//! One small unit for each predicate.

mod bifurcation;
mod eventually;
mod invariant;
mod local;
mod long_run;
mod starts;

use super::Evaluator;
use super::logic::{Decision, NoValue, Truth};
use super::program::Predicate;
use super::witness::Witness;
use crate::expr::NodeId;
use crate::numeric::numbers::values;

/// A predicate's answer, and what it saw.
type Seen = Result<(Decision, Option<Witness>), NoValue>;

impl<'a> Evaluator<'a> {
    pub(super) fn predicate(&mut self, node: NodeId, predicate: &'a Predicate) -> Truth {
        self.own_set()?;
        let (decision, witness) = match predicate {
            Predicate::Exists(name) => (self.presence(*name)?.exists.clone()?, None),
            Predicate::Solves(name) => self.solves(*name)?,
            Predicate::Local(name, property) => (self.has_property(*name, *property)?, None),
            Predicate::Eigenvalue(name, parts) => (self.has_eigenvalue(*name, parts)?, None),
            Predicate::Bifurcates(name, parameter, kind) => self.bifurcates(*name, *parameter, *kind)?,
            Predicate::Attracts(name, region) => self.simulating(|inner| inner.attracts(*name, region.as_ref()))?,
            Predicate::Invariant(region) => self.simulating(|inner| inner.invariant(region))?,
            Predicate::Eventually(condition) => self.simulating(|inner| inner.eventually(*condition))?,
            Predicate::Permanent => self.simulating(Self::permanent)?,
            Predicate::Cycle(stability) => self.simulating(|inner| inner.cycle(*stability))?,
        };
        self.notes.witnesses.extend(witness.map(|witness| (node, witness)));
        Ok(decision)
    }

    /// Ties among sampled starts say nothing of the parameters, so they are not counted.
    fn simulating(&mut self, predicate: impl FnOnce(&mut Self) -> Seen) -> Seen {
        let ties = self.notes.ties;
        let seen = predicate(self);
        self.notes.ties = ties;
        seen
    }

    fn solves(&mut self, name: usize) -> Seen {
        let (point, _) = self.place(&self.program.named[&name])?;
        let witness = self.residual(&point)?.map(|(state, rate)| Witness::Residual {
            point: values(&point),
            state: self.compiled.system().state_names[state].clone(),
            rate,
        });
        Ok((Decision::plainly(witness.is_none()), witness))
    }
}
