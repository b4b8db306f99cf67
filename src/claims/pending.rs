//! Numerics that are not supported yet. A claim that needs them is undecided.

use crate::dynamics::Dynamics;
use crate::dynamics::continuation::Bifurcation;
use crate::dynamics::cycles::{Cycles, Search};
use crate::dynamics::equilibria::{Coverage, Effort, Equilibria, Region};
use crate::dynamics::stability::{Kind, Local, Reason, Stability};

const WHY: &str = "not supported yet";

pub use crate::dynamics::fate::{Attractors, Fate, Outcome, Patience};

pub trait Pending {
    fn bifurcation_at(&self, _: &[f64], _: &[f64], _: usize) -> Bifurcation {
        Bifurcation::Unclear(WHY.into())
    }
    fn confirm_stability(&self, _: &[f64], _: &[f64]) -> Option<Stability> {
        None
    }
    fn local(&self, _: &[f64], _: &[f64]) -> Local {
        Local {
            linearisation: None,
            kind: Kind::NonSmooth,
            stability: Stability::Undecided,
            margin: 0.0,
            reason: Reason::Undecided(WHY.into()),
        }
    }
    fn equilibria(&self, _: &[f64], _: Effort) -> Equilibria {
        Equilibria {
            points: vec![],
            virtual_points: vec![],
            coverage: Coverage::Partial,
            region: Region { smallest: 0.0, largest: 0.0 },
            tie: None,
        }
    }
    fn cycles(&self, _: &[f64], _: &Equilibria, _: Search) -> Cycles {
        Cycles { unresolved: vec![WHY.into()], ..Cycles::default() }
    }
}

impl Pending for Dynamics {}
