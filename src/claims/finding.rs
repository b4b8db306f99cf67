//! What the checker found about a claim, as plain data.

use crate::analysis::bifurcation::Invasion;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::analysis::linearise::Stability;
use crate::evaluate::{Doubt, Part};
use crate::expr::print::text;
use crate::numeric::search::Evidence;
use crate::proof::Proof;
use crate::study::{Claim, Standing, Statement, Study, Verdict};

/// Relative. A counterexample whose sides are this close gives way to a proof, so a false proof there would pass.
const TIED: f64 = 1e-13;

/// But for its suggestion, it depends on the claim's mathematics and id, the seed and the number of samples alone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    pub id: String,
    pub verdict: Verdict,
    /// Whether parameters were varied; if not, the claim is about one set of values.
    pub general: bool,
    pub tally: Tally,
    pub counterexample: Option<Counterexample>,
    /// Why the verdict is `undecided`.
    pub doubt: Option<Doubt>,
    /// Where that doubt first arose, in a general claim: the values that differ from the file's own.
    pub undecided_at: Option<IndexMap<String, f64>>,
    /// For a claim at one set of values that is vacuous, the equilibria that it names and that do not exist there.
    pub absent: Vec<String>,
    /// For each `backward` or `forward` in the claim.
    pub coefficients: Vec<Coefficients>,
    /// Of a claim that holds.
    pub proof: Option<Proof>,
    /// Why a claim that holds has no proof, in English.
    pub unproved: Option<String>,
    /// For a refuted claim, the keys of its table whose change makes it hold. No value drops the key.
    pub suggestion: Option<IndexMap<String, Option<Suggested>>>,
    pub repair: Option<Repair>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Suggested {
    Condition(String),
    /// The whole of a `let`, or of an equilibrium's `at`.
    Table(IndexMap<String, String>),
}

/// What a suggestion does, and how it was checked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Repair {
    pub kind: RepairKind,
    pub proof: Option<Proof>,
    /// Those in which it held.
    pub samples: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum RepairKind {
    /// One sign, name, number or factor.
    Misprint,
    /// A side of an equality, or a number, as it is worked out.
    Recomputed,
    /// The condition that is necessary and sufficient.
    Threshold,
    Hypothesis,
    /// A smaller set of starts or of states.
    Region,
    /// One direction of an equivalence, or a part of the conclusion.
    Weakened,
    /// What is true in place of a predicate or a comparison.
    Opposite,
}

/// Of a transcritical bifurcation, at the file's own values but for those that the claim ties.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Coefficients {
    pub equilibrium: String,
    pub parameter: String,
    pub value: f64,
    pub invasion: Invasion,
}

impl Finding {
    pub(super) fn undecided(id: &str, general: bool, doubt: Doubt) -> Self {
        let (tally, counterexample, undecided_at, absent, coefficients, proof, unproved) = Default::default();
        let (id, verdict, doubt) = (id.into(), Verdict::Undecided, Some(doubt));
        let (suggestion, repair) = (None, None);
        Self {
            id,
            verdict,
            general,
            tally,
            counterexample,
            doubt,
            undecided_at,
            absent,
            coefficients,
            proof,
            unproved,
            suggestion,
            repair,
        }
    }

    /// The claim as its suggestion would have it.
    pub fn repaired(&self, claim: &Claim) -> Option<Statement> {
        let mut statement = claim.statement();
        for (key, value) in self.suggestion.clone()? {
            let condition = if let Some(Suggested::Condition(text)) = &value { Some(text.clone()) } else { None };
            match (key.as_str(), value) {
                (_, Some(Suggested::Table(constraints))) => statement.constraints = constraints,
                ("given", _) => statement.given = condition,
                ("iff", _) => statement.iff = condition,
                _ => statement.then = condition?,
            }
        }
        Some(statement)
    }

    /// For an `E.solves`, each coordinate that its suggestion would change: the state, and its old and new formulas.
    pub fn repaired_coordinates(&self, study: &Study) -> Option<Vec<[String; 3]>> {
        let Some(Suggested::Table(new)) = self.suggestion.as_ref()?.get("at")? else { return None };
        let old = study.equilibria.get(self.id.strip_suffix(".solves")?)?.at.as_ref()?;
        let all = new.iter().zip(old).map(|((state, new), old)| [state.clone(), text(&old.expr), new.clone()]);
        Some(all.filter(|[_, old, new]| old != new).collect())
    }

    pub fn standing(&self) -> Standing {
        if self.proof.is_some() { Standing::Proved } else { self.verdict.into() }
    }

    /// Whether it is refuted, and not by sides that floats cannot tell apart, as those of `1 + 1e-20 > 1`.
    pub(super) fn is_plainly_refuted(&self) -> bool {
        let are_tied = |[a, b]: [f64; 2]| a != 0.0 && (a - b).abs() <= TIED * a.abs();
        self.counterexample
            .as_ref()
            .is_some_and(|found| !found.parts.iter().any(|part| part.sides.is_some_and(are_tied)))
    }

    /// Takes in a proof, after a few samples. They can only contradict it.
    pub(super) fn with_proof(self, proof: Proof) -> Self {
        if self.is_plainly_refuted() {
            return Self { verdict: Verdict::Undecided, doubt: Some(Doubt::Contradiction), ..self };
        }
        let (counterexample, doubt, undecided_at, absent) = Default::default();
        Self { verdict: Verdict::Holds, counterexample, doubt, undecided_at, absent, proof: Some(proof), ..self }
    }

    /// Takes in a search for the same claim on a threshold. That one is met nowhere is no loss.
    pub(super) fn and_on_threshold(mut self, mut other: Self) -> Self {
        let is_telling = other.tally.met > 0 && self.verdict != Verdict::Refuted;
        if is_telling
            && (other.verdict == Verdict::Refuted
                || self.verdict == Verdict::Vacuous
                || (other.verdict, self.verdict) == (Verdict::Undecided, Verdict::Holds))
        {
            std::mem::swap(&mut self, &mut other);
        }
        let (tally, more) = (&mut self.tally, other.tally);
        tally.searched += more.drawn + more.searched;
        (tally.met, tally.decided, tally.too_close) =
            (tally.met + more.met, tally.decided + more.decided, tally.too_close + more.too_close);
        if self.coefficients.is_empty() {
            self.coefficients = other.coefficients;
        }
        self
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    /// The file's own values, its scenarios and the random samples, up to the first counterexample.
    pub drawn: usize,
    /// Further samples, visited by the directed search.
    pub searched: usize,
    /// Those of both kinds that met the hypothesis.
    pub met: usize,
    /// Those of `met` that counted for or against the claim.
    pub decided: usize,
    /// Those that counted for neither side because they lie on a threshold.
    pub too_close: usize,
    /// How near the conclusion came to failing, relative to the size of its terms.
    pub smallest_margin: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Counterexample {
    /// All of them, those that `let` ties included.
    pub parameters: IndexMap<String, f64>,
    /// The parameters to `--set` for a replay.
    pub changed: Vec<String>,
    /// The free states, or the start of the orbit that fails; empty if there is neither.
    pub state: IndexMap<String, f64>,
    /// For an `iff`, which way it fails.
    pub direction: Option<Direction>,
    /// The parts that settle the conclusion, then those that settle the `iff`.
    pub parts: Vec<Part>,
    /// The equilibria that the claim names and that exist here.
    pub equilibria: Vec<Shown>,
    pub evidence: Evidence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Direction {
    /// The condition is true and the conclusion false.
    NotSufficient,
    /// The conclusion is true and the condition false.
    NotNecessary,
}

/// An equilibrium under the name that the study gives it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shown {
    pub name: String,
    pub state: Vec<f64>,
    pub eigenvalues: Option<Vec<[f64; 2]>>,
    pub stability: Stability,
}
