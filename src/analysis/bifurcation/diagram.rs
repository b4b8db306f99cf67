//! What continuation finds, as plain data.

use serde::{Deserialize, Serialize};

use crate::analysis::linearise::Stability;
use crate::reason::Reason;

/// How values are spread over an interval.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Spacing {
    #[default]
    Linear,
    Log,
}

/// A parameter, by its index, and the interval over which it moves.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    pub parameter: usize,
    pub from: f64,
    pub to: f64,
    pub axis: Spacing,
}

/// Every equilibrium in the states' ranges as one parameter moves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Diagram {
    pub sweep: Sweep,
    /// By increasing value of the parameter. The interval's own ends are left out.
    pub points: Vec<Special>,
    pub branches: Vec<Branch>,
    /// What could not be followed or told apart, and where.
    pub warnings: Vec<String>,
}

/// One curve of equilibria.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Branch {
    /// In order along the curve. Each starts at the point where the one before it ends.
    pub stretches: Vec<Stretch>,
    /// Why the curve goes no further, before its first point and after its last.
    pub ends: [End; 2],
}

/// A part of a branch with one stability.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stretch {
    pub stability: Stability,
    pub points: Vec<BranchPoint>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BranchPoint {
    pub value: f64,
    pub state: Vec<f64>,
}

/// Why a curve of equilibria, bifurcations or cycles ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum End {
    Interval,
    Range,
    Unbounded,
    Closed,
    Switch,
    ZeroFrequency,
    Hopf,
    PeriodDoubling,
    LongPeriod,
    Face,
    Stalled,
    Budget,
}

impl End {
    /// Completes "The curve ...".
    pub fn describe(self) -> &'static str {
        match self {
            Self::Interval => "reaches the end of the interval",
            Self::Range => "leaves the range of a state",
            Self::Unbounded => "grows without bound",
            Self::Closed => "closes on itself",
            Self::Switch => "ends on a switch of the equations",
            Self::ZeroFrequency => "ends where its frequency vanishes (a Bogdanov-Takens point)",
            Self::Hopf => "shrinks to a Hopf point",
            Self::PeriodDoubling => "merges with a cycle of half its period",
            Self::LongPeriod => "has a period that grows without bound, as near a homoclinic orbit",
            Self::Face => "merges with a face, where a state vanishes",
            Self::Stalled => "stalls: Newton's method fails at the smallest step",
            Self::Budget => "uses up its steps",
        }
    }

    /// Whether the numerics gave up, so that the true curve may go on.
    pub fn is_failure(self) -> bool {
        matches!(self, Self::Stalled | Self::Budget)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum BifurcationKind {
    Fold,
    Branch,
    Hopf,
    Border,
}

impl BifurcationKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Fold => "fold",
            Self::Branch => "branch",
            Self::Hopf => "hopf",
            Self::Border => "border",
        }
    }
}

/// How two branches cross.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Crossing {
    Transcritical,
    Pitchfork,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Criticality {
    Super,
    Sub,
}

impl Criticality {
    /// From the cubic coefficient of a normal form.
    pub fn of(coefficient: f64) -> Self {
        if coefficient < 0.0 { Self::Super } else { Self::Sub }
    }
}

/// On which side of a transcritical point the branch that enters the states' ranges lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Heading {
    /// Where the equilibrium on the edge is stable.
    Backward,
    /// Where it is unstable.
    Forward,
}

/// A transcritical point on an edge of the ranges, with the coefficients of Castillo-Chavez and Song (2004).
///
/// The right null vector w points into the ranges, and its largest entry among the states on an edge is 1.
/// The left one has v·w = 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Invasion {
    /// `None` if the other branch is outside the ranges on both sides.
    pub direction: Option<Heading>,
    pub a: f64,
    pub b: f64,
    /// The size of `a` against that of its terms.
    #[serde(skip)]
    pub margin: f64,
}

/// A bifurcation on a branch.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Special {
    pub kind: BifurcationKind,
    pub value: f64,
    pub state: Vec<f64>,
    /// Of a Hopf point whose first Lyapunov coefficient is clearly not zero.
    pub criticality: Option<Criticality>,
    /// Of a Hopf point: the imaginary part of the critical eigenvalues.
    pub frequency: Option<f64>,
    /// Of a branch point that is not degenerate.
    pub crossing: Option<Crossing>,
    /// The normal form's leading coefficient, for an eigenvector of length 1: quadratic at a fold or a
    /// transcritical point, cubic at a pitchfork, and the first Lyapunov coefficient at a Hopf point.
    pub coefficient: Option<f64>,
    /// Of a transcritical point on an edge of the ranges.
    pub invasion: Option<Invasion>,
    /// Of a border point: the switch that the equilibrium crosses.
    pub switch: Option<String>,
}

impl Special {
    /// The point's name in prose, such as "supercritical Hopf point".
    pub fn describe(&self) -> &'static str {
        match (self.kind, self.criticality, self.crossing) {
            (BifurcationKind::Fold, ..) => "fold",
            (BifurcationKind::Border, ..) => "border point",
            (BifurcationKind::Hopf, Some(Criticality::Super), _) => "supercritical Hopf point",
            (BifurcationKind::Hopf, Some(Criticality::Sub), _) => "subcritical Hopf point",
            (BifurcationKind::Hopf, None, _) => "degenerate Hopf point",
            (BifurcationKind::Branch, _, Some(Crossing::Transcritical)) => "transcritical branch point",
            (BifurcationKind::Branch, _, Some(Crossing::Pitchfork)) => "pitchfork branch point",
            (BifurcationKind::Branch, _, None) => "degenerate branch point",
        }
    }
}

/// The bifurcations of equilibria in a plane of two parameters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Curves {
    pub sweeps: [Sweep; 2],
    pub curves: Vec<Curve>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Curve {
    pub kind: BifurcationKind,
    pub points: Vec<CurvePoint>,
    pub ends: [End; 2],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CurvePoint {
    /// Of the two parameters, in the order of the sweeps.
    pub values: [f64; 2],
    pub state: Vec<f64>,
    /// On a Hopf curve.
    pub frequency: Option<f64>,
    pub criticality: Option<Criticality>,
}

/// What happens to one equilibrium as one parameter passes its present value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Bifurcation {
    /// No eigenvalue is on the imaginary axis.
    Regular,
    /// The coefficients are those of [`Special::coefficient`].
    Fold {
        coefficient: f64,
    },
    Transcritical {
        coefficient: f64,
        /// `None` unless it is on an edge of the ranges that one branch stays on.
        invasion: Option<Invasion>,
    },
    Pitchfork {
        coefficient: f64,
        criticality: Criticality,
    },
    /// A simple pair crosses the axis at a speed that is not zero. There is no criticality when the first
    /// Lyapunov coefficient cannot be told from zero.
    Hopf {
        frequency: f64,
        lyapunov: Option<f64>,
        criticality: Option<Criticality>,
    },
    /// An eigenvalue is on the axis, but this is clearly none of the four; with why.
    Other(Reason),
    Unclear(Reason),
}
