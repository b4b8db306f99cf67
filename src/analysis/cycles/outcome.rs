//! Periodic orbits and their branches, as plain data.

use serde::{Deserialize, Serialize};

use crate::analysis::bifurcation::End;
use crate::analysis::linearise::Stability;
use crate::numeric::search::{Evidence, Search};
use crate::reason::Reason;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cycles {
    /// The isolated periodic orbits found in the states' ranges, by increasing period.
    pub cycles: Vec<Cycle>,
    /// Whether closed orbits were seen that are not isolated, as round a centre.
    pub family: bool,
    /// Why a cycle may have been missed. Empty when every orbit that was tried is accounted for.
    pub unresolved: Vec<Reason>,
    /// The period and a state of an attracting cycle across a jump of the rates, which only simulation could follow.
    #[serde(skip)]
    pub(super) simulated: Option<(f64, Vec<f64>)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cycle {
    pub period: f64,
    /// Floquet multipliers as `[re, im]`, largest first, without the trivial one. A modulus stops at 1e300.
    pub multipliers: Vec<[f64; 2]>,
    /// The multiplier along the orbit, which is 1 but for the error of the computation.
    pub trivial_multiplier: f64,
    /// Undecided when the trivial multiplier is not near 1, or when the largest is too near the unit circle.
    pub stability: Stability,
    /// The least and the greatest value of each state.
    pub min: Vec<f64>,
    pub max: Vec<f64>,
    /// One turn, from time 0 to the period, close enough to draw. The last state repeats the first.
    pub times: Vec<f64>,
    pub states: Vec<Vec<f64>>,
}

/// The cycles of a bifurcation diagram.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CycleDiagram {
    pub branches: Vec<CycleBranch>,
    /// By increasing value of the parameter.
    pub points: Vec<CycleSpecial>,
    pub warnings: Vec<String>,
}

/// One family of cycles.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CycleBranch {
    /// In order along the family. Each starts at the point where the one before it ends.
    pub stretches: Vec<CycleStretch>,
    pub ends: [End; 2],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CycleStretch {
    pub stability: Stability,
    pub points: Vec<Envelope>,
}

/// The size of a cycle at one value of the parameter.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Envelope {
    pub value: f64,
    pub period: f64,
    pub min: Vec<f64>,
    pub max: Vec<f64>,
}

/// A point where a multiplier crosses the unit circle.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CycleSpecial {
    pub kind: CycleKind,
    pub at: Envelope,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum CycleKind {
    Fold,
    Branch,
    PeriodDoubling,
    Torus,
}

impl CycleKind {
    pub fn describe(self) -> &'static str {
        match self {
            Self::Fold => "fold of cycles",
            Self::Branch => "branch point of cycles",
            Self::PeriodDoubling => "period doubling",
            Self::Torus => "torus bifurcation",
        }
    }
}

impl Cycles {
    /// How many there are, unless some may be missing.
    pub fn count(&self) -> Result<usize, Reason> {
        self.unresolved.first().map_or(Ok(self.cycles.len()), |why| Err(why.clone()))
    }

    /// The period and a state of a cycle with this stability, or with any.
    pub fn with_stability(&self, wanted: Option<Stability>) -> Search<(f64, &[f64])> {
        let shot = self.cycles.iter().find(|cycle| wanted.is_none_or(|wanted| cycle.stability == wanted));
        let simulated = self.simulated.as_ref().filter(|_| wanted != Some(Stability::Unstable));
        let found = shot
            .map(|cycle| (cycle.period, &cycle.states[0][..]))
            .or(simulated.map(|(period, state)| (*period, &state[..])));
        // A cycle that divides two basins is not a stable one.
        let mut doubts =
            self.unresolved.iter().filter(|why| **why != Reason::MissingDivide || wanted != Some(Stability::Stable));
        match (found, doubts.next()) {
            (Some(found), _) => Search::Found(found, Evidence::Simulation),
            (None, Some(why)) => Search::Open(why.clone()),
            _ if self.cycles.iter().any(|cycle| cycle.stability == Stability::Undecided) => {
                Search::Open(Reason::MultipliersNearOne)
            }
            _ => Search::Excluded(Evidence::Simulation),
        }
    }
}
