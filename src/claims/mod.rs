//! The theorem checker: looks for a counterexample to each claim, and says what it found.

mod entry;
pub mod explain;
mod falsify;
mod finding;
#[cfg(test)]
mod mutation;
mod replay;

use indexmap::IndexMap;
use rayon::prelude::*;

use crate::analysis::cache::KnownEquilibrium;
use crate::evaluate::{CompiledClaim, CompiledStudy, Doubt, ParameterSet};
use crate::reason::Reason;
use crate::study::Verdict;
pub use entry::{Entry, totals};
use falsify::{Falsifier, Samples};
pub use finding::*;
pub use finding::{Counterexample, Finding, Shown};
pub use replay::shell_word;

pub const MAX_SAMPLES: u32 = 1_000_000;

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
        self.state.get(compiled.system().variable_name(state)).copied()
    }
}

impl CompiledStudy {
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
            Err(message) => Finding {
                id: id.into(),
                verdict: Verdict::Undecided,
                general: fixed.is_none(),
                tally: Tally::default(),
                counterexample: None,
                doubt: Some(Doubt::Unsupported(Reason::NotCompiled { message })),
            },
        }
    }

    fn show(&self, name: usize, member: &KnownEquilibrium, set: &ParameterSet) -> Shown {
        let local = member.local(set.model());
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
