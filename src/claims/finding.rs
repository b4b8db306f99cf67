//! What the checker found about a claim, as plain data.

use std::fmt;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::dynamics::stability::Stability;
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

/// Why something could not be decided.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", tag = "kind", content = "detail")]
pub enum Doubt {
    TooClose,
    Undefined,
    TooFew,
    SearchIncomplete,
    Continuum,
    Several,
    NoStart,
    Equality,
    Unconfirmed,
    Stability(String),
    Orbit(String),
    Bifurcation(String),
    Unsupported(String),
    /// Something speaks against the predicate, but no orbit shows it. One such sample keeps a claim from holding.
    Suspected(String),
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

/// How a counterexample was confirmed, from the strongest way to the weakest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Evidence {
    #[default]
    Intervals,
    /// A second method, or the first one at a tighter tolerance.
    SecondMethod,
    /// Simulation, repeated with more starts at a tighter tolerance.
    Simulation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Given,
    Then,
    Iff,
}

/// One comparison or predicate of a claim, evaluated.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    pub role: Role,
    /// In the claim language.
    pub text: String,
    pub holds: bool,
    /// The two sides of a comparison.
    pub sides: Option<[f64; 2]>,
    pub witness: Option<Witness>,
}

/// What a predicate saw. States are in the study's order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", tag = "kind")]
pub enum Witness {
    Orbit {
        start: Vec<f64>,
        ending: Ending,
    },
    /// Every one of this many orbits did as the predicate says.
    EveryOrbit {
        starts: usize,
    },
    Cycle {
        period: f64,
        through: Vec<f64>,
    },
    NoCycle,
    /// What happens at the equilibrium as the parameter passes.
    Bifurcation {
        found: String,
    },
    /// A formula's point is no equilibrium: this state's rate is not zero there.
    Residual {
        point: Vec<f64>,
        state: String,
        rate: f64,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", tag = "kind")]
pub enum Ending {
    /// The start is itself an equilibrium.
    Rests,
    Equilibrium {
        state: Vec<f64>,
    },
    Cycle {
        period: f64,
    },
    /// A widening spiral towards the boundary.
    Heteroclinic,
    Unbounded,
    Aperiodic,
    Leaves {
        time: f64,
        state: Vec<f64>,
    },
}

/// An equilibrium under the name that the study gives it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shown {
    pub name: String,
    pub state: Vec<f64>,
    pub eigenvalues: Option<Vec<[f64; 2]>>,
    pub stability: Stability,
}

impl fmt::Display for Doubt {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (text, detail) = match self {
            Self::TooClose => ("the two sides are too close to call", None),
            Self::Undefined => ("the conclusion is undefined", None),
            Self::TooFew => ("too few samples met the hypothesis", None),
            Self::SearchIncomplete => ("the search for equilibria may have missed some", None),
            Self::Continuum => ("the equilibria form a continuum", None),
            Self::Several => ("several equilibria fit the name", None),
            Self::NoStart => ("no start was found in the region", None),
            Self::Equality => ("the hypothesis holds only on a threshold; tie a parameter to it with `let`", None),
            Self::Unconfirmed => ("a counterexample appeared, but a second method did not confirm it", None),
            Self::Stability(why) => ("the stability is undecided", Some(why)),
            Self::Suspected(why) => ("there is a sign of failure that no orbit confirmed", Some(why)),
            Self::Orbit(why) => ("an orbit was not resolved", Some(why)),
            Self::Bifurcation(why) => ("the bifurcation is unclear", Some(why)),
            Self::Unsupported(what) => ("this cannot be computed", Some(what)),
        };
        out.write_str(text)?;
        detail.map_or(Ok(()), |detail| write!(out, ": {detail}"))
    }
}
