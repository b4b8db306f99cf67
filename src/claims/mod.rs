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

use crate::evaluate::{CompiledClaim, CompiledStudy, Doubt};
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

pub fn ids(compiled: &CompiledStudy) -> Vec<String> {
    compiled.study.remarks().map(|(id, _)| id).collect()
}

/// The findings for ids from [`ids`], in their order. Claims checked together share their work.
pub fn check(compiled: &CompiledStudy, ids: &[String], options: &Options) -> Vec<Finding> {
    check_each(compiled, ids, options, &|| ())
}

fn check_each(compiled: &CompiledStudy, ids: &[String], options: &Options, done: &(dyn Fn() + Sync)) -> Vec<Finding> {
    let shared = Samples::new(compiled, options.seed);
    ids.par_iter().with_max_len(1).map(|id| check_one(compiled, id, options, &shared)).inspect(|_| done()).collect()
}

fn check_one(compiled: &CompiledStudy, id: &str, options: &Options, shared: &Samples) -> Finding {
    let written = compiled.study.claims.get(id);
    let scenario = written.and_then(|claim| claim.scenario.as_deref());
    let fixed = (scenario.is_some() || options.here).then(|| compiled.study.values(scenario));
    let claim = match written {
        Some(claim) => CompiledClaim::new(compiled, claim),
        None => CompiledClaim::solving(compiled, id.strip_suffix(".solves").unwrap_or(id)),
    };
    match claim {
        Ok(claim) => {
            let falsifier = || Falsifier::new(compiled, id, &claim, fixed.clone(), options);
            let mut searches = falsifier()
                .thresholds()
                .into_iter()
                .map(|thresholds| falsifier().on_thresholds(thresholds).run(id, shared));

            let mut finding = searches.next().expect("there is always a first search");
            while finding.verdict != Verdict::Refuted
                && let Some(next) = searches.next()
            {
                finding = finding.and_on_threshold(next);
            }

            finding
        }
        Err(message) => Finding {
            id: id.into(),
            verdict: Verdict::Undecided,
            general: fixed.is_none(),
            tally: Tally::default(),
            counterexample: None,
            undecided_at: None,
            coefficients: Vec::new(),
            doubt: Some(Doubt::Unsupported(Reason::NotCompiled { message })),
        },
    }
}

/// Checks the claims with these ids, or all if `only` is empty, and sets each finding beside what was expected.
/// `done` is called as each ends.
pub fn check_study(
    compiled: &CompiledStudy,
    name: &str,
    only: &[String],
    options: &Options,
    done: &(dyn Fn() + Sync),
) -> Vec<Entry> {
    let (ids, remarks): (Vec<_>, Vec<_>) =
        compiled.study.remarks().filter(|(id, _)| only.is_empty() || only.contains(id)).unzip();
    let findings = check_each(compiled, &ids, options, done).into_iter().zip(remarks);
    findings.map(|(finding, remarks)| Entry::new(name, remarks, finding)).collect()
}
