//! How claims are checked, and what was found.

use super::error::{Error, ErrorKind};
use crate::claims::{Entry, MAX_SAMPLES, Options};
use crate::diagnostic::Diagnostic;
use crate::study;

/// How claims are sampled. Start from `CheckOptions::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckOptions {
    /// The parameter sets to draw for each general claim, from 1 to a million. By default cheaper claims get more.
    pub samples: Option<u32>,
    /// The same seed gives the same findings.
    pub seed: u64,
}

/// What the checker found about one claim.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The study that makes the claim.
    pub study: String,
    /// The claim's key under `[claims]`, or `E.solves` for the formula of the equilibrium `E`.
    pub id: String,
    /// The checker's verdict.
    pub verdict: Verdict,
    /// The verdict that the file expects. It is [`Verdict::Holds`] where the file expects a proof.
    pub expected: Verdict,
    /// Whether the claim holds by a proof, and not only on samples.
    pub is_proved: bool,
    /// Whether the file's `expect` is met, which for `"proved"` takes a proof.
    pub is_expected: bool,
    /// The grounds for the verdict, in one line of English. The wording may change between releases.
    pub grounds: String,
    /// Where a refuted claim fails.
    pub counterexample: Option<Counterexample>,
}

/// The outcome of checking a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// The claim is proved, or else no counterexample was found. [`Finding::is_proved`] tells which.
    Holds,
    /// A counterexample was found and confirmed.
    Refuted,
    /// No values were found that satisfy the hypothesis.
    Vacuous,
    /// The numerics could not tell.
    Undecided,
}

/// Values at which a claim fails.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample {
    /// Every parameter's name and value.
    pub parameters: Vec<(String, f64)>,
    /// The free states, or the start of the orbit that fails; empty if there is neither.
    pub state: Vec<(String, f64)>,
}

impl CheckOptions {
    pub(super) fn sampling(&self) -> Result<Options, Error> {
        if self.samples.is_some_and(|count| !(1..=MAX_SAMPLES).contains(&count)) {
            return Err(
                ErrorKind::InvalidValue.of(Diagnostic::error(format!("`samples` must be from 1 to {MAX_SAMPLES}")))
            );
        }
        Ok(Options { samples: self.samples.map(|count| count as usize), seed: self.seed, ..Options::default() })
    }
}

impl Finding {
    pub(super) fn new(entry: Entry) -> Self {
        let verdict = |verdict| match verdict {
            study::Verdict::Holds => Verdict::Holds,
            study::Verdict::Refuted => Verdict::Refuted,
            study::Verdict::Vacuous => Verdict::Vacuous,
            study::Verdict::Undecided => Verdict::Undecided,
        };
        let is_expected = !entry.differs();
        Self {
            grounds: entry.grounds(),
            study: entry.study,
            id: entry.finding.id,
            verdict: verdict(entry.finding.verdict),
            expected: verdict(entry.expected.verdict()),
            is_proved: entry.finding.proof.is_some(),
            is_expected,
            counterexample: entry.finding.counterexample.map(|found| Counterexample {
                parameters: found.parameters.into_iter().collect(),
                state: found.state.into_iter().collect(),
            }),
        }
    }
}
