//! A Jacobian and its eigenvalues, as plain data.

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

impl Stability {
    pub fn sign(self) -> f64 {
        match self {
            Self::Stable => 1.0,
            Self::Unstable => -1.0,
            Self::Neutral | Self::Undecided => 0.0,
        }
    }
}
