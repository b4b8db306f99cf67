//! What a model may have that not every method can deal with.

use super::system::System;

/// A method lists the features that it supports, and refuses a model with any other. So a new feature is refused
/// everywhere until a method says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// Time appears in the rates.
    Forcing,
    /// The rates change their form on some surface.
    Switches,
    /// The rates are discontinuous.
    Jumps,
    /// A linear total is conserved.
    Totals,
}

impl Feature {
    const ALL: [Self; 4] = [Self::Forcing, Self::Switches, Self::Jumps, Self::Totals];
}

impl System {
    pub fn has(&self, feature: Feature) -> bool {
        match feature {
            Feature::Forcing => !self.is_autonomous(),
            Feature::Switches => !self.switches.is_empty(),
            Feature::Jumps => self.jacobian_tape().jumps,
            Feature::Totals => !self.conserved.is_empty(),
        }
    }

    /// The first feature of these equations that is not among the `supported` ones.
    pub fn unsupported(&self, supported: &[Feature]) -> Option<Feature> {
        Feature::ALL.into_iter().find(|feature| !supported.contains(feature) && self.has(*feature))
    }

    pub fn has_only(&self, supported: &[Feature]) -> bool {
        self.unsupported(supported).is_none()
    }
}
