//! Why something could not be decided.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::reason::Reason;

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
    /// A proof and a counterexample were both found, so the program is at fault.
    Contradiction,
    Stability(Reason),
    Orbit(Reason),
    Bifurcation(Reason),
    Unsupported(Reason),
    /// Something speaks against the predicate, but no orbit shows it. One such sample keeps a claim from holding.
    Suspected(Reason),
}

impl Doubt {
    pub fn reason(&self) -> Option<&Reason> {
        match self {
            Self::Stability(why)
            | Self::Orbit(why)
            | Self::Bifurcation(why)
            | Self::Unsupported(why)
            | Self::Suspected(why) => Some(why),
            Self::TooClose
            | Self::Undefined
            | Self::TooFew
            | Self::SearchIncomplete
            | Self::Continuum
            | Self::Several
            | Self::NoStart
            | Self::Equality
            | Self::Unconfirmed
            | Self::Contradiction => None,
        }
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self {
            Self::TooClose => "the two sides are too close to call",
            Self::Undefined => "the conclusion is undefined",
            Self::TooFew => "too few samples met the hypothesis",
            Self::SearchIncomplete => "the search for equilibria may have missed some",
            Self::Continuum => "the equilibria form a continuum",
            Self::Several => "several equilibria fit the name",
            Self::NoStart => "no start was found in the region",
            Self::Equality => "the hypothesis holds only on a threshold; tie a parameter to it with `let`",
            Self::Unconfirmed => "a counterexample appeared, but a second method did not confirm it",
            Self::Contradiction => "the prover and the sampler disagree",
            Self::Stability(_) => "the stability is undecided",
            Self::Suspected(_) => "there is a sign of failure that no orbit confirmed",
            Self::Orbit(_) => "an orbit was not resolved",
            Self::Bifurcation(_) => "the bifurcation is unclear",
            Self::Unsupported(_) => "this cannot be computed",
        };
        out.write_str(text)?;
        self.reason().map_or(Ok(()), |detail| write!(out, ": {detail}"))
    }
}
