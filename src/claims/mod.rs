//! The theorem checker: looks for a counterexample to each claim, and says what it found.

mod claim;
mod entry;
mod evaluate;
mod finding;
#[cfg(test)]
mod mutation;
mod numbers;
mod predicates;
mod program;
mod questions;
mod replay;
mod reproduction;
mod search;
mod states;
mod world;

use std::sync::OnceLock;

use indexmap::IndexMap;
use rayon::prelude::*;

use crate::diagnostic::Failure;
use crate::dynamics::Dynamics;
use crate::study::{Study, Verdict};
use crate::sync::once;
use claim::CompiledClaim;
pub use entry::{Entry, totals};
pub use finding::*;
pub use finding::{Counterexample, Direction, Ending, Evidence, Finding, Part, Shown, Witness};
use program::Compiler;
pub use questions::{Answer, NamedEquilibria, Question};
pub use replay::{replay, shell_word};
pub use reproduction::NextGeneration;
use search::{Falsifier, Samples};
use world::{KnownEquilibrium, ParameterSet, largest_size};

#[derive(Clone, Debug, Default, PartialEq, serde::Serialize)]
pub struct Options {
    /// The parameter sets to draw for each general claim; by default, more for cheaper claims.
    pub samples: Option<usize>,
    pub seed: u64,
    /// Check at the present values only.
    pub here: bool,
    /// Values for free states, or the start of the orbits.
    pub state: IndexMap<String, f64>,
}

impl Options {
    fn given_state(&self, compiled: &CompiledStudy, state: usize) -> Option<f64> {
        self.state.get(compiled.dynamics.system.variable_name(state)).copied()
    }
}

pub struct CompiledStudy {
    study: Study,
    dynamics: Dynamics,
    scales: OnceLock<Vec<f64>>,
}

impl CompiledStudy {
    pub fn new(study: &Study) -> Result<Self, Failure> {
        Ok(Self { dynamics: study.dynamics()?, study: study.clone(), scales: OnceLock::new() })
    }

    pub fn study(&self) -> &Study {
        &self.study
    }

    pub fn dynamics(&self) -> &Dynamics {
        &self.dynamics
    }

    pub fn ids(&self) -> Vec<String> {
        self.study.remarks().map(|(id, _)| id).collect()
    }

    /// The findings for ids from [`CompiledStudy::ids`], in their order. Claims checked together share their work.
    pub fn check(&self, ids: &[String], options: &Options) -> Vec<Finding> {
        let shared = Samples::new(self, options.seed);
        ids.par_iter().with_max_len(1).map(|id| self.check_one(id, options, &shared)).collect()
    }

    fn check_one(&self, id: &str, options: &Options, shared: &Samples) -> Finding {
        let written = self.study.claims.get(id);
        let scenario = written.and_then(|claim| claim.scenario.as_deref());
        let fixed = (scenario.is_some() || options.here).then(|| self.study.values(scenario));
        let compiled = match written {
            Some(claim) => CompiledClaim::new(self, claim),
            None => CompiledClaim::solving(self, id.strip_suffix(".solves").unwrap_or(id)),
        };
        match compiled {
            Ok(claim) => Falsifier::new(self, id, &claim, fixed, options).run(id, shared),
            Err(why) => Finding {
                id: id.into(),
                verdict: Verdict::Undecided,
                general: fixed.is_none(),
                tally: Tally::default(),
                counterexample: None,
                doubt: Some(Doubt::Unsupported(why)),
            },
        }
    }

    fn compiler(&self) -> Compiler<'_> {
        Compiler::new(&self.study, &self.dynamics.system)
    }

    fn set(&self, values: &[f64]) -> ParameterSet {
        ParameterSet::new(values, self.study.equilibria.len())
    }

    /// The typical size of each state, then of time: its largest at an equilibrium, or else its initial value.
    fn scales(&self) -> &[f64] {
        once::<Vec<f64>>(&self.scales, || {
            let set = self.set(&self.study.values(None));
            let members = &set.found(&self.dynamics).members;
            let scale = |(state, initial): (usize, &f64)| {
                let largest = largest_size(members.iter().map(|member| &**member), state);
                largest.unwrap_or(if *initial == 0.0 { 1.0 } else { initial.abs() })
            };
            self.dynamics.system.initial.iter().enumerate().map(scale).chain([1.0]).collect()
        })
    }

    fn show(&self, name: usize, member: &KnownEquilibrium, set: &ParameterSet) -> Shown {
        let local = member.local(&self.dynamics, set);
        Shown {
            name: self.study.equilibria.keys()[name].clone(),
            state: member.point.clone(),
            eigenvalues: local.eigenvalues().map(|all| {
                all.iter().map(|value| [if value.is_critical() { 0.0 } else { value.re }, value.im]).collect()
            }),
            stability: local.stability,
        }
    }
}
