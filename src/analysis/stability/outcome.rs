//! What is known of the flow near an equilibrium.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::analysis::linearise::{EquilibriumKind, Linearisation, Stability};
use crate::numeric::linear::Eigenvalue;
use crate::reason::Reason;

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
    Undecided(Reason),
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

impl Local {
    pub fn eigenvalues(&self) -> Option<&[Eigenvalue]> {
        self.linearisation.as_ref().map(|linear| &linear.eigenvalues[..])
    }

    /// Whether nearby orbits turn about it.
    pub fn turns(&self) -> bool {
        self.eigenvalues().is_some_and(|all| all.iter().any(|value| !value.is_real()))
    }

    pub fn is_hyperbolic(&self) -> bool {
        matches!(self.kind, EquilibriumKind::Node | EquilibriumKind::Focus | EquilibriumKind::Saddle)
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
            Self::Undecided(why) => write!(out, "{why}"),
        }
    }
}
