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
use crate::expr::ast::Expr;
use crate::reason::Reason;
use crate::study::{Initial, Verdict};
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
    let compile = |compiled: &CompiledStudy| match written {
        Some(claim) => CompiledClaim::new(compiled, claim),
        None => CompiledClaim::solving(compiled, id.strip_suffix(".solves").unwrap_or(id)),
    };
    match (written.and_then(|claim| claim.start), fixed) {
        (Some(start), Some(values)) => {
            let start = compiled.study.starts_in(scenario, &values).swap_remove(start);
            judge_from(compiled, id, compile, values, &start, options)
        }
        (_, fixed) => judge(compiled, id, compile(compiled), fixed, options, shared),
    }
}

/// A condition at one set of values, as a claim with no name. A `start` is the only one that it is about.
pub fn check_condition(compiled: &CompiledStudy, condition: &Expr, values: &[f64], start: Option<&[f64]>) -> Finding {
    let (compile, options) = (|it: &CompiledStudy| CompiledClaim::of_condition(it, condition), Options::default());
    match start {
        Some(start) => judge_from(compiled, "", compile, values.into(), start, &options),
        None => judge(compiled, "", compile(compiled), Some(values.into()), &options, &Samples::new(compiled, 0)),
    }
}

/// The start becomes the initial state, so that it fixes any conserved totals, and gives the free states their values.
fn judge_from(
    compiled: &CompiledStudy,
    id: &str,
    compile: impl Fn(&CompiledStudy) -> Result<CompiledClaim, String>,
    values: Vec<f64>,
    start: &[f64],
    options: &Options,
) -> Finding {
    let mut study = compiled.study.clone();
    study.states.values_mut().zip(start).for_each(|(state, &value)| state.initial = Initial::Number(value));
    let options =
        Options { state: study.states.keys().cloned().zip(start.iter().copied()).collect(), ..options.clone() };
    let moved = CompiledStudy::new(&study).map_err(|failure| failure.to_string());
    let claim = moved.as_ref().map_err(String::clone).and_then(compile).map(|mut claim| {
        claim.program.is_about_one_orbit = true;
        claim
    });
    let moved = moved.as_ref().unwrap_or(compiled);
    judge(moved, id, claim, Some(values), &options, &Samples::new(moved, options.seed))
}

fn judge(
    compiled: &CompiledStudy,
    id: &str,
    claim: Result<CompiledClaim, String>,
    fixed: Option<Vec<f64>>,
    options: &Options,
    shared: &Samples,
) -> Finding {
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
            absent: Vec::new(),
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
