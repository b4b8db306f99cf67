//! What a search can come to.

use serde::{Deserialize, Serialize};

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
