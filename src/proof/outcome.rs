//! What the prover found about a claim, as plain data. Formulas are text in the claim language.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::checker::Rejection;
use crate::algebra::exact::TooLarge;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Proof {
    pub method: Method,
    pub domain: Domain,
    /// Equations of the parameters, on whose solutions nothing is proved.
    pub excluded: Vec<String>,
    /// The steps that a reader would want to see.
    pub argument: Vec<Argument>,
    /// How many formulas the checker has seen refuted.
    pub obligations: usize,
}

/// From the plainest to the deepest. A proof is named after the deepest that it uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    Identity,
    Signs,
    Elimination,
    Eigenvalues,
    RouthHurwitz,
    Sotomayor,
    Hopf,
    Nagumo,
    Comparison,
    Lyapunov,
    PoincareBendixson,
    Dulac,
}

/// The parameters for which a claim is proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Domain {
    /// All positive values.
    Positive,
    /// All values with the signs that their ranges allow, some of which hold zero or negative numbers.
    Signs,
    Ranges,
    /// One set of values.
    Values,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Argument {
    /// Of the diagonal blocks of the Jacobian.
    Spectrum {
        equilibrium: String,
        blocks: Vec<Block>,
    },
    /// Each of these falls wherever it is large.
    Bounded {
        totals: Vec<String>,
    },
    /// Each of these stays above a positive level.
    Persistent {
        numbers: Vec<String>,
    },
    /// The same for a sum of states whose Jacobian is unstable where they are absent.
    Invades {
        sum: String,
    },
    /// Each of these holds on every limit set, since the derivative is not zero where it fails.
    Limit {
        conditions: Vec<String>,
    },
    /// A formula that is too long is left out.
    Lyapunov {
        function: Option<String>,
        derivative: Option<String>,
        by_means: bool,
        on_limit_set: bool,
    },
    Dulac {
        function: Option<String>,
        divergence: Option<String>,
    },
    /// On an invariant set where V′ = 0, these states have their values at the equilibrium.
    LaSalle {
        states: Vec<String>,
    },
    NoInteriorEquilibrium,
    PoincareBendixson {
        finds_cycle: bool,
    },
}

/// A formula that is too long is left out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Block {
    Single {
        eigenvalue: Option<String>,
    },
    Pair {
        trace: Option<String>,
        determinant: Option<String>,
    },
    /// `hurwitz` is the last Hurwitz determinant but one.
    Larger {
        size: usize,
        hurwitz: Option<String>,
    },
}

/// Why there is no proof. It says nothing against the claim.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Unproved {
    /// What the prover has no rule for, in English.
    Unsupported(String),
    TooLarge,
    /// What could not be shown, in English.
    NotShown(String),
    /// The same, where values were found at which it may be false.
    MayFail(String),
    NoWitness,
    /// The checker has seen that no values in the ranges satisfy the hypothesis.
    Vacuous,
    /// The checker's reason. It is a fault of the search.
    Rejected(String),
}

impl From<TooLarge> for Unproved {
    fn from(_: TooLarge) -> Self {
        Self::TooLarge
    }
}

impl From<Rejection> for Unproved {
    fn from(rejection: Rejection) -> Self {
        match rejection {
            Rejection::TooLarge => Self::TooLarge,
            Rejection::Invalid(why) => Self::Rejected(why.into()),
        }
    }
}

pub type Attempt<T> = Result<T, Unproved>;

pub fn unsupported<T>(what: &str) -> Attempt<T> {
    Err(Unproved::Unsupported(what.into()))
}

impl fmt::Display for Unproved {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unsupported(what) => write!(out, "the prover has no rule for {what}"),
            Self::TooLarge => write!(out, "the algebra is too long"),
            Self::NotShown(what) => write!(out, "no argument was found that {what}"),
            Self::MayFail(what) => write!(out, "at some values, exact algebra does not show that {what}"),
            Self::NoWitness => write!(out, "no values were found that surely satisfy the hypothesis"),
            Self::Vacuous => write!(out, "no values satisfy the hypothesis"),
            Self::Rejected(why) => write!(out, "the checker refused the certificate: {why}"),
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Identity => "as an identity",
            Self::Signs => "by exact algebra",
            Self::Elimination => "by solving for the equilibria",
            Self::Eigenvalues => "from the characteristic polynomial",
            Self::RouthHurwitz => "by the Routh-Hurwitz criterion",
            Self::Sotomayor => "by Sotomayor's theorem",
            Self::Hopf => "by Hopf's theorem",
            Self::Nagumo => "by Nagumo's theorem",
            Self::Comparison => "by differential inequalities",
            Self::Lyapunov => "by a Lyapunov function",
            Self::PoincareBendixson => "by the Poincaré-Bendixson theorem",
            Self::Dulac => "by a Dulac function",
        })
    }
}

/// Such as `by Nagumo's theorem, for all positive values`.
impl fmt::Display for Proof {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let domain = match self.domain {
            Domain::Positive => "for all positive values",
            Domain::Signs => "for all values with the signs of their ranges",
            Domain::Ranges => "for all values in the ranges",
            Domain::Values => "at the given values",
        };
        write!(out, "{}, {domain}", self.method)?;
        if self.excluded.is_empty() { Ok(()) } else { write!(out, ", except where {}", self.excluded.join(" or ")) }
    }
}
