//! The local stability of an equilibrium.
//!
//! Eigenvalues decide when their real parts exceed their errors. Otherwise the normal form on the centre
//! manifold does, and where there is none to be had, the flow nearby.

mod confirm;
mod critical;
mod integral;
mod nearby;
mod normal_form;
mod outcome;
mod perturbation;
#[cfg(test)]
mod tests;

use super::linearise::Linearised;
use crate::model::Dynamics;
pub use outcome::{EquilibriumKind, Grounds, Linearisation, Local, Stability};
pub use perturbation::{Perturbed, perturb};

/// The size of the margin where something other than an eigenvalue decides: enough to carry a sign.
const TOKEN_MARGIN: f64 = 1e-12;

/// A stability, with what it rests on.
type Judgement = (Stability, Grounds);

impl Stability {
    fn sign(self) -> f64 {
        match self {
            Self::Stable => 1.0,
            Self::Unstable => -1.0,
            Self::Neutral | Self::Undecided => 0.0,
        }
    }
}

fn undecided(why: &str) -> Judgement {
    (Stability::Undecided, Grounds::Undecided(why.to_owned()))
}

impl Dynamics {
    /// The Jacobian and eigenvalues at an equilibrium, if it has a Jacobian.
    pub fn linearisation(&self, parameters: &[f64], state: &[f64]) -> Option<Linearisation> {
        self.derivatives(parameters, state).map(|derivatives| derivatives.linear)
    }

    /// The type and stability of the equilibrium at `state`.
    pub fn local(&self, parameters: &[f64], state: &[f64]) -> Local {
        if let Some(unforced) = self.unforced(parameters) {
            return unforced.local(parameters, state);
        }
        let Some(derivatives) = self.derivatives(parameters, state) else {
            let (stability, reason) = self.without_jacobian(parameters, state);
            let margin = 0.5 * stability.sign();
            return Local { linearisation: None, kind: EquilibriumKind::NonSmooth, stability, margin, reason };
        };
        let ((stability, reason), margin) = self.with_jacobian(parameters, state, &derivatives);
        let is_centre = matches!(reason, Grounds::FirstIntegral | Grounds::LyapunovVanish { .. });
        let kind = if is_centre { EquilibriumKind::Centre } else { derivatives.linear.kind() };
        Local { linearisation: Some(derivatives.linear), kind, stability, margin, reason }
    }

    fn with_jacobian(&self, parameters: &[f64], state: &[f64], derivatives: &Linearised) -> (Judgement, f64) {
        if !self.system.is_autonomous() {
            return (undecided(DEPENDS_ON_TIME), 0.0);
        }
        if let Some(stability) = derivatives.linear.stability() {
            return ((stability, Grounds::Eigenvalues), derivatives.linear.margin);
        }
        let judgement = self.critical(parameters, state, derivatives);
        let margin = TOKEN_MARGIN * judgement.0.sign();
        (judgement, margin)
    }

    fn without_jacobian(&self, parameters: &[f64], state: &[f64]) -> Judgement {
        if !self.system.is_autonomous() {
            return undecided(DEPENDS_ON_TIME);
        }
        match self.by_invasion(parameters, state) {
            Some(stability) => (stability, Grounds::Invasion),
            None => self.by_flow(parameters, state, nearby::Approach::Fast),
        }
    }
}

const DEPENDS_ON_TIME: &str = "the equations depend on time, so eigenvalues say nothing of stability";
