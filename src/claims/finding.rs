//! What the checker found about a claim, as plain data.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::analysis::linearise::Stability;
use crate::evaluate::{Doubt, Part};
use crate::numeric::search::Evidence;
use crate::study::Verdict;

/// It depends on the claim's mathematics and id, the seed and the number of samples, and on nothing else.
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
