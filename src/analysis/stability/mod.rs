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
mod trial;

use super::linearise::{EquilibriumKind, Linearised, Stability, linearised};
use crate::model::{Feature, Model};
use crate::reason::Reason;
pub use confirm::confirm_stability;
pub use critical::hides_eigenvalue;
use critical::judge_critical;
use nearby::{by_flow, by_invasion};
pub use normal_form::{first_lyapunov, lyapunov_phase, predicted_amplitude};
pub use outcome::{Grounds, Local};
pub use perturbation::{Perturbed, perturb};

const SUPPORTED: &[Feature] = &[Feature::Switches, Feature::Jumps, Feature::Totals];

/// The size of the margin where something other than an eigenvalue decides: enough to carry a sign.
const TOKEN_MARGIN: f64 = 1e-12;

/// A stability, with what it rests on.
type Judgement = (Stability, Grounds);

fn undecided(why: Reason) -> Judgement {
    (Stability::Undecided, Grounds::Undecided(why))
}

/// The type and stability of the equilibrium at `state`.
pub fn local_stability(model: &Model, state: &[f64]) -> Local {
    let model = &*model.without_idle_forcing();
    let Some(derivatives) = linearised(model, state) else {
        let (stability, reason) = without_jacobian(model, state);
        let margin = 0.5 * stability.sign();
        return Local { linearisation: None, kind: EquilibriumKind::NonSmooth, stability, margin, reason };
    };
    let ((stability, reason), margin) = with_jacobian(model, state, &derivatives);
    let is_centre = matches!(reason, Grounds::FirstIntegral | Grounds::LyapunovVanish { .. });
    let kind = if is_centre { EquilibriumKind::Centre } else { derivatives.linear.kind() };
    Local { linearisation: Some(derivatives.linear), kind, stability, margin, reason }
}

/// As far as the eigenvalues tell, and without the series and orbits that a zero among them would take.
pub fn linear_stability(model: &Model, state: &[f64]) -> Local {
    let linearisation = linearised(model, state).map(|derivatives| derivatives.linear);
    let decided =
        linearisation.as_ref().and_then(|linear| Some(((linear.stability()?, Grounds::Eigenvalues), linear.margin)));
    let ((stability, reason), margin) = decided.unwrap_or((undecided(Reason::NearZero), 0.0));
    let kind = linearisation.as_ref().map_or(EquilibriumKind::NonSmooth, |linear| linear.kind());
    Local { linearisation, kind, stability, margin, reason }
}

fn with_jacobian(model: &Model, state: &[f64], derivatives: &Linearised) -> (Judgement, f64) {
    if !model.system.has_only(SUPPORTED) {
        return (undecided(Reason::EigenvaluesUnderForcing), 0.0);
    }
    if let Some(stability) = derivatives.linear.stability() {
        return ((stability, Grounds::Eigenvalues), derivatives.linear.margin);
    }
    let judgement = judge_critical(model, state, derivatives);
    let margin = TOKEN_MARGIN * judgement.0.sign();
    (judgement, margin)
}

fn without_jacobian(model: &Model, state: &[f64]) -> Judgement {
    if !model.system.has_only(SUPPORTED) {
        return undecided(Reason::EigenvaluesUnderForcing);
    }
    match by_invasion(model, state) {
        Some(stability) => (stability, Grounds::Invasion),
        None => by_flow(model, state, nearby::Approach::Fast),
    }
}
