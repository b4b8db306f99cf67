//! What is known of the flow near an equilibrium.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::numeric::linear::{Eigenvalue, Matrix, charpoly, hurwitz};

/// For starts inside the states' ranges, and within the level set of the conserved totals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Stability {
    /// Locally asymptotically stable.
    Stable,
    /// Not stable in Lyapunov's sense.
    Unstable,
    /// Stable in Lyapunov's sense, and not asymptotically.
    Neutral,
    Undecided,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum EquilibriumKind {
    Node,
    Focus,
    Saddle,
    /// Pure imaginary pairs, and orbits that circle at a steady distance.
    Centre,
    /// Any other case with a real part that cannot be told from zero.
    NonHyperbolic,
    /// There is no Jacobian.
    NonSmooth,
}

/// What the stability rests on, or why it is undecided.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Grounds {
    Eigenvalues,
    /// One zero eigenvalue: the first term on the centre manifold that does not vanish has this order.
    CentreManifold {
        order: usize,
        one_sided: bool,
    },
    /// One imaginary pair: this Lyapunov coefficient is the first that does not vanish.
    Lyapunov {
        index: usize,
    },
    /// One imaginary pair, and this many Lyapunov coefficients vanish.
    LyapunovVanish {
        count: usize,
    },
    /// The flow conserves a function with a strict extremum here.
    FirstIntegral,
    /// Equilibria fill every direction in which nothing decays.
    Continuum,
    /// No Jacobian, but the rates of growth of the absent species and the eigenvalues of the rest decide.
    Invasion,
    /// Orbits from nearby starts, at several distances.
    Flow,
    Undecided(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Linearisation {
    /// The whole Jacobian, row by row.
    pub jacobian: Vec<f64>,
    /// How far rounding, and the error of the state, may have moved each entry.
    pub errors: Vec<f64>,
    /// The Jacobian within the level set of the conserved totals, row by row.
    pub restricted: Vec<f64>,
    /// Those of `restricted`, by falling real part.
    pub eigenvalues: Vec<Eigenvalue>,
    /// In [-1, 1]: the least stable real part, negated, against the size of the terms that make it up.
    pub margin: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Local {
    /// `None` where there is no Jacobian.
    pub linearisation: Option<Linearisation>,
    pub kind: EquilibriumKind,
    pub stability: Stability,
    /// In [-1, 1], positive when stable. Near zero when the real part that matters is zero.
    pub margin: f64,
    pub reason: Grounds,
}

impl Linearisation {
    pub fn is_hyperbolic(&self) -> bool {
        !self.eigenvalues.iter().any(Eigenvalue::is_critical)
    }

    /// The stability, where the eigenvalues settle it.
    pub fn stability(&self) -> Option<Stability> {
        if self.eigenvalues.iter().any(|value| value.re > value.error) {
            Some(Stability::Unstable)
        } else {
            self.is_hyperbolic().then_some(Stability::Stable)
        }
    }

    pub fn kind(&self) -> EquilibriumKind {
        let any = |test: fn(&Eigenvalue) -> bool| self.eigenvalues.iter().any(test);
        if !self.is_hyperbolic() {
            EquilibriumKind::NonHyperbolic
        } else if any(|value| value.re > 0.0) && any(|value| value.re < 0.0) {
            EquilibriumKind::Saddle
        } else if any(|value| !value.is_real()) {
            EquilibriumKind::Focus
        } else {
            EquilibriumKind::Node
        }
    }

    /// `restricted`, as a matrix.
    pub fn matrix(&self) -> Matrix {
        Matrix::from_row_slice(self.eigenvalues.len(), self.eigenvalues.len(), &self.restricted)
    }

    /// The coefficient of λᵏ at index k. Empty if one overflows.
    pub fn charpoly(&self) -> Vec<f64> {
        charpoly(&self.matrix()).unwrap_or_default()
    }

    /// The Routh-Hurwitz determinants Δ₁ … Δₙ.
    pub fn hurwitz(&self) -> Vec<f64> {
        hurwitz(&self.charpoly())
    }
}

impl Local {
    pub fn eigenvalues(&self) -> Option<&[Eigenvalue]> {
        self.linearisation.as_ref().map(|linear| &linear.eigenvalues[..])
    }

    pub fn is_hyperbolic(&self) -> bool {
        matches!(self.kind, EquilibriumKind::Node | EquilibriumKind::Focus | EquilibriumKind::Saddle)
    }
}

impl fmt::Display for Stability {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Stable => "stable",
            Self::Unstable => "unstable",
            Self::Neutral => "neutral",
            Self::Undecided => "undecided",
        })
    }
}

impl fmt::Display for EquilibriumKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Node => "node",
            Self::Focus => "focus",
            Self::Saddle => "saddle",
            Self::Centre => "centre",
            Self::NonHyperbolic => "non-hyperbolic",
            Self::NonSmooth => "non-smooth",
        })
    }
}

impl fmt::Display for Grounds {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Eigenvalues => write!(out, "the signs of the eigenvalues' real parts"),
            Self::CentreManifold { order, one_sided } => {
                let side = if *one_sided { ", on the side that is in range" } else { "" };
                write!(out, "the term of order {order} on the centre manifold{side}")
            }
            Self::Lyapunov { index: 1 } => write!(out, "the sign of the first Lyapunov coefficient"),
            Self::Lyapunov { index } => {
                write!(out, "the sign of Lyapunov coefficient {index}; the earlier ones vanish")
            }
            Self::LyapunovVanish { count } => write!(out, "the first {count} Lyapunov coefficients vanish"),
            Self::FirstIntegral => write!(out, "a first integral keeps nearby orbits at their distance"),
            Self::Continuum => write!(out, "a continuum of equilibria that attracts from all other directions"),
            Self::Invasion => write!(out, "the growth rates of the absent species, and the eigenvalues of the rest"),
            Self::Flow => write!(out, "orbits from nearby starts (numerical evidence)"),
            Self::Undecided(why) => out.write_str(why),
        }
    }
}
