//! Stability, type and eigenvalues of an equilibrium.

use crate::analysis::cache::KnownEquilibrium;
use crate::analysis::linearise::{EquilibriumKind, Stability};
use crate::analysis::stability::{Grounds, Local, confirm_stability, hides_eigenvalue};
use crate::evaluate::Evaluator;
use crate::evaluate::compare::about;
use crate::evaluate::doubt::Doubt;
use crate::evaluate::logic::{Decision, NoValue, Truth, both};
use crate::evaluate::program::Property;
use crate::expr::{NodeId, Rounded};
use crate::numeric::linear::{Eigenvalue, modulus};
use crate::numeric::search::Evidence;
use crate::numeric::sign::SLACK;

impl Property {
    pub fn stability(self) -> Option<Stability> {
        match self {
            Self::Stable => Some(Stability::Stable),
            Self::Unstable => Some(Stability::Unstable),
            Self::Neutral => Some(Stability::Neutral),
            Self::Saddle | Self::Node | Self::Focus => None,
        }
    }
}

impl<'a> Evaluator<'a> {
    pub(super) fn has_property(&mut self, name: usize, property: Property) -> Truth {
        let member = self.member(name)?;
        let local = self.local(member);
        self.notes.ties += u32::from(!local.is_hyperbolic());
        if self.set.is_thorough() {
            self.confirm(member, local)?;
        }
        let Some(wanted) = property.stability() else {
            self.rests_on(Evidence::SecondMethod);
            if local.kind == EquilibriumKind::NonHyperbolic && hides_eigenvalue(self.model(), &member.point) {
                return Err(Doubt::Stability("a small eigenvalue cannot be told from zero".into()).into());
            }
            return has_kind(local, property);
        };
        match local.stability {
            Stability::Undecided => Err(Doubt::Stability(local.reason.to_string()).into()),
            Stability::Neutral => Ok(Decision::plainly(wanted == Stability::Neutral)),
            found => Ok(Decision::new(found == wanted, local.margin)),
        }
    }

    /// By interval arithmetic, or else by the Routh-Hurwitz criterion, which needs no eigenvalue.
    fn confirm(&mut self, member: &KnownEquilibrium, local: &Local) -> Result<(), NoValue> {
        let by_intervals = confirm_stability(self.model(), &member.point);
        let agrees = match (by_intervals, &local.linearisation) {
            (Some(stability), _) => stability == local.stability,
            (None, Some(linear)) if local.is_hyperbolic() => {
                self.rests_on(Evidence::SecondMethod);
                linear.hurwitz().iter().all(|minor| *minor > 0.0) == (local.stability == Stability::Stable)
            }
            (None, _) => {
                self.rests_on(if local.reason == Grounds::Flow {
                    Evidence::Simulation
                } else {
                    Evidence::SecondMethod
                });
                true
            }
        };
        if agrees { Ok(()) } else { Err(Doubt::Unconfirmed.into()) }
    }

    pub(super) fn has_eigenvalue(&mut self, name: usize, parts: &[(NodeId, Option<NodeId>); 2]) -> Truth {
        let member = self.member(name)?;
        let mut eigenvalues = self.local(member).eigenvalues().ok_or(NoValue::UNDEFINED)?.to_vec();
        if !self.compiled.system().conserved.is_empty() {
            eigenvalues.push(Eigenvalue { re: 0.0, im: 0.0, error: 0.0, sensitivity: 0.0 });
        }
        let mut wanted = Vec::new();
        for (value, unit) in parts {
            wanted.push((self.number(*value)?, unit.map(|unit| self.number(unit)).transpose()?));
        }
        self.rests_on(Evidence::SecondMethod);
        let size = eigenvalues.iter().map(|value| modulus(value.value())).fold(0.0, f64::max);
        let mut nearest = Ok(Decision::new(false, 3.0));
        for value in &eigenvalues {
            let part = |index: usize, own: f64| matches(Rounded::new(own, value.error), wanted[index], size);
            match both(part(0, value.re), || part(1, value.im)) {
                Ok(found) if found.value => {
                    self.notes.ties += u32::from(parts[0].1.is_none());
                    return Ok(found);
                }
                Ok(miss) => nearest = nearest.map(|best| if miss.margin > best.margin { miss } else { best }),
                Err(gap) => nearest = Err(gap),
            }
        }
        nearest
    }
}

fn matches(own: Rounded, (wanted, unit): (Rounded, Option<Rounded>), size: f64) -> Truth {
    let difference = own.value - wanted.value;
    if let Some(unit) = unit {
        return about(Rounded::new(difference, own.error / SLACK + wanted.error), unit.value);
    }
    let tolerance = 4.0 * own.error + SLACK * wanted.error;
    if difference.abs() > SLACK * tolerance {
        Ok(Decision::new(false, difference / (own.value.abs() + wanted.value.abs() + size)))
    } else if difference.abs() <= tolerance && own.error <= 1e-3 * size.max(1e-4) {
        Ok(Decision::plainly(true))
    } else {
        Err(Doubt::TooClose.into())
    }
}

fn has_kind(local: &Local, property: Property) -> Truth {
    let eigenvalues = local.eigenvalues().ok_or(NoValue::UNDEFINED)?;
    let wanted = match property {
        Property::Saddle => EquilibriumKind::Saddle,
        Property::Node => EquilibriumKind::Node,
        _ => EquilibriumKind::Focus,
    };
    // The type changes where a real part passes zero, and node and focus meet where two eigenvalues do.
    let size = eigenvalues.iter().map(|value| modulus(value.value())).fold(0.0, f64::max);
    let mut distance = eigenvalues.iter().map(|value| value.re.abs() / size).fold(local.margin.abs(), f64::min);
    if wanted != EquilibriumKind::Saddle && local.kind != EquilibriumKind::Saddle {
        let gap = |pair: &[Eigenvalue]| {
            modulus(pair[0].value() - pair[1].value()) / (modulus(pair[0].value()) + modulus(pair[1].value()))
        };
        distance = eigenvalues.windows(2).map(gap).filter(|gap| *gap > 0.0).fold(distance, f64::min);
    }
    Ok(Decision::new(local.kind == wanted, distance))
}
