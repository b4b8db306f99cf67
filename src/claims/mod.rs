//! The theorem checker: tries to prove each claim, looks for a counterexample, and says what it found.

mod entry;
pub mod explain;
mod falsify;
mod finding;
#[cfg(test)]
mod mutation;
mod posed;
mod proposed;
mod replay;

use indexmap::IndexMap;
use rayon::prelude::*;

use crate::evaluate::{CompiledClaim, CompiledStudy};
use crate::expr::ast::Expr;
use crate::proof::{self, Proved, STEPS, Unproved};
use crate::study::Verdict;
pub use entry::{Entry, totals};
pub use falsify::Observation;
use falsify::Samples;
pub use finding::*;
pub use finding::{Counterexample, Finding, Shown};
use posed::Posed;
pub use proposed::Referee;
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
    /// Do not try to prove.
    pub samples_only: bool,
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
    ids.par_iter()
        .with_max_len(1)
        .map(|id| check_one(&Posed::named(compiled, id, options), id, options, &shared))
        .inspect(|_| done())
        .collect()
}

fn check_one(posed: &Posed, id: &str, options: &Options, shared: &Samples) -> Finding {
    // States from the command line ask about one point or one orbit, and are for replaying a counterexample.
    if options.samples_only || !options.state.is_empty() || posed.claim.is_err() {
        return posed.sample(id, shared);
    }
    let brief = posed.sample_briefly(id, shared);
    // What a sample refutes is still given to the prover, so that a fault of either would show.
    let steps = if brief.is_plainly_refuted() { STEPS / 50 } else { STEPS };
    let attempt = posed.prove(steps);
    match attempt {
        Ok(proved) => brief.with_proof(proved.proof),
        Err(failure) if failure.reason == Unproved::Vacuous && brief.verdict == Verdict::Vacuous => brief,
        Err(failure) => {
            let finding = posed.sample(id, shared);
            let suspect = failure.suspect.filter(|_| matches!(finding.verdict, Verdict::Holds | Verdict::Undecided));
            match suspect.and_then(|suspect| posed.follow_up(id, &suspect)) {
                Some(found) => Finding {
                    verdict: Verdict::Refuted,
                    counterexample: Some(found),
                    doubt: None,
                    undecided_at: None,
                    ..finding
                },
                None => Finding {
                    unproved: (finding.verdict == Verdict::Holds).then(|| failure.reason.to_string()),
                    ..finding
                },
            }
        }
    }
}

/// The prover alone, which takes nothing from the sampler.
pub fn prove_alone(compiled: &CompiledStudy, id: &str) -> Result<Proved, proof::Failure> {
    Posed::named(compiled, id, &Options::default()).prove(STEPS)
}

/// A condition at one set of values, as a claim with no name. A `start` is the only one that it is about.
pub fn check_condition(compiled: &CompiledStudy, condition: &Expr, values: &[f64], start: Option<&[f64]>) -> Finding {
    let values = values.iter().map(|&value| value.into()).collect();
    let compile = |compiled: &CompiledStudy| CompiledClaim::of_condition(compiled, condition);
    Posed::new(compiled, compile, Some(values), start, &Options::default()).sample("", &Samples::new(compiled, 0))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_proof_that_a_sample_contradicts_is_a_failure_and_no_verdict() {
        let text = "equations.x = 'a - x'\nparameters.a = 1\nclaims = { true.then = 'a > 0', false.then = 'a > 2' }";
        let compiled = CompiledStudy::new(&crate::study::from_text(text).unwrap()).unwrap();
        let proof = prove_alone(&compiled, "true").ok().unwrap().proof;
        let [sound, unsound] = ["true", "false"].map(|id| {
            let posed = Posed::named(&compiled, id, &Options::default());
            posed.sample_briefly(id, &Samples::new(&compiled, 0)).with_proof(proof.clone())
        });
        assert!(sound.proof.is_some() && explain::contradictions(&compiled.study, [&sound]).is_ok());
        assert!(unsound.proof.is_none() && unsound.verdict == Verdict::Undecided);
        let failure = explain::contradictions(&compiled.study, [&unsound]).unwrap_err().to_string();
        assert!(failure.contains("`false` was proved, and yet a sample refutes it"), "{failure}");
    }
}
