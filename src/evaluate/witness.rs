//! What the parts of a condition came to, and what they saw.

use crate::analysis::bifurcation::Invasion;
use serde::{Deserialize, Serialize};

use crate::reason::Reason;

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
        ending: OrbitEnd,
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
        found: Reason,
    },
    Invasion(Invasion),
    /// A formula's point is no equilibrium: this state's rate is not zero there.
    Residual {
        point: Vec<f64>,
        state: String,
        rate: f64,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", tag = "kind")]
pub enum OrbitEnd {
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
