//! What a search can come to.

use serde::{Deserialize, Serialize};

use crate::reason::Reason;

/// What an answer rests on, from the strongest way to the weakest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Evidence {
    /// Arithmetic without rounding.
    Exact,
    /// Arithmetic with bounds on its rounding errors.
    Intervals,
    /// A second method, or the first one at a tighter tolerance.
    SecondMethod,
    /// Simulation, repeated with more starts at a tighter tolerance.
    Simulation,
}

/// The end of a search. One that has only used up its budget is open, and not a no.
#[derive(Clone, Debug, PartialEq)]
pub enum Search<T> {
    Found(T, Evidence),
    Excluded(Evidence),
    Open(Reason),
}

impl<T> Search<T> {
    /// For a caller that goes on alike whether the thing is excluded or was only not found.
    pub fn found(self) -> Option<T> {
        match self {
            Self::Found(found, _) => Some(found),
            Self::Excluded(_) | Self::Open(_) => None,
        }
    }
}
