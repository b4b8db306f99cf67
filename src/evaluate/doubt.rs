//! Why something could not be decided.

use std::fmt;

use serde::{Deserialize, Serialize};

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
