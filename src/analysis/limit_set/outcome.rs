//! Where an orbit ends up, as plain data.

use serde::{Deserialize, Serialize};

use crate::reason::Reason;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Fate {
    /// `index` is its place among the known equilibria, if it is one of them.
    Equilibrium {
        index: Option<usize>,
        state: Vec<f64>,
    },
    /// `state` is a point on it. It is not `isolated` when its neighbours are closed too, as around a centre.
    Cycle {
        period: f64,
        state: Vec<f64>,
        isolated: bool,
    },
    /// A spiral that widens towards the boundary, with ever longer pauses and deeper troughs.
    Heteroclinic,
    Unbounded {
        states: Vec<usize>,
    },
    /// Bounded, and neither at rest nor periodic. The largest Lyapunov exponent is positive for chaos, else near zero.
    Aperiodic {
        exponent: f64,
    },
    Unresolved {
        reason: Reason,
    },
}

/// The limit set, or the last stretch of an orbit that has none. Every number is finite.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tail {
    pub low: Vec<f64>,
    pub high: Vec<f64>,
    /// The logarithm of each state's least size, which tells a deep trough from zero; `None` if it comes to zero.
    pub ln_low: Vec<Option<f64>>,
    /// Whether each state tends to zero.
    pub vanishing: Vec<bool>,
    /// In order of time. There is at least one, and on a cycle the first is the fate's `state`.
    pub points: Vec<Vec<f64>>,
    /// The logarithms of the sizes of the first point's states.
    pub ln_first: Vec<Option<f64>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LimitSet {
    pub fate: Fate,
    /// How long the orbit was followed, not counting the revolutions that were extrapolated.
    pub time: f64,
    /// The effort that it took, in steps.
    pub steps: usize,
    pub tail: Tail,
}
