//! The bifurcations of cycles within one step along a family.

use super::follow::Stride;
use super::outcome::CycleKind;
use super::periodic_orbit::PeriodicOrbit;
use crate::numeric::linear::{Complex, modulus};

/// The logarithm of the modulus of the `k`th largest multiplier.
fn excess(orbit: &PeriodicOrbit, k: usize) -> f64 {
    orbit.multipliers().get(k).map_or(f64::NAN, |&z| libm::log(modulus(z).max(1e-30)))
}

/// The cycles at which a multiplier has modulus 1, and whether they explain all that changed in the step.
/// If not, the step has jumped a canard or hides a multiplier that crossed the whole unit disc.
pub fn crossings(stride: &Stride, from: &PeriodicOrbit, to: &PeriodicOrbit) -> (Vec<(CycleKind, PeriodicOrbit)>, bool) {
    let (mut found, mut is_plain) = (Vec::new(), true);
    for k in 0..from.multipliers().len() {
        let ends = [excess(from, k), excess(to, k)];
        if ends[0] * ends[1] < 0.0 && ends[0].abs() > from.resolution() && ends[1].abs() > to.resolution() {
            match stride.zero(ends, |orbit| excess(orbit, k)).filter(|at| excess(at, k).abs() < 0.1) {
                Some(at) => found.extend(kind(&at, k, from.push * to.push < 0.0).map(|kind| (kind, at))),
                None => is_plain = false,
            }
        }
    }
    let flipping =
        |orbit: &PeriodicOrbit| orbit.multipliers().iter().filter(|z| z.im == 0.0 && z.re < -1.0).count() % 2;
    let doubles = found.iter().any(|(kind, _)| *kind == CycleKind::PeriodDoubling);
    is_plain &= doubles == (flipping(from) != flipping(to)) && (to.period / from.period - 1.0).abs() < 0.3;
    (found, is_plain)
}

/// `None` for the lower one of a complex pair.
fn kind(at: &PeriodicOrbit, k: usize, turns: bool) -> Option<CycleKind> {
    let multiplier = *at.multipliers().get(k)?;
    let inner = at.inner_multipliers();
    match multiplier {
        Complex { im, .. } if im < -1e-6 => None,
        Complex { im, .. } if im > 1e-6 => Some(CycleKind::Torus),
        Complex { re, .. } if re < 0.0 => Some(CycleKind::PeriodDoubling),
        // A fold in a canard explosion is too flat to show in the parameter; in a plane it can be nothing else.
        _ if inner.contains(&multiplier) && (turns || inner.len() == 1) => Some(CycleKind::Fold),
        _ => Some(CycleKind::Branch),
    }
}

/// `Some` if the family meets a cycle of half its period in this step, with the meeting point if it can be located.
/// Beyond it the family would retrace itself, or go twice round the shorter cycle.
pub fn halving(stride: &Stride, from: &PeriodicOrbit, to: &PeriodicOrbit) -> Option<Option<PeriodicOrbit>> {
    if from.push * to.push < 0.0 && from.doubling().min(to.doubling()) < 0.1 {
        let merged = stride.zero([from.push, to.push], |orbit| orbit.push).filter(|at| at.doubling() < 0.01);
        if merged.is_some() {
            return Some(merged);
        }
    }
    (to.doubling() < 1e-3).then_some(None)
}
