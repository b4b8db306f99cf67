//! Numerics that are not supported yet.

use crate::dynamics::{Dynamics, continuation::*, cycles::*, equilibria::*, stability::*};
fn none() -> Equilibria {
    Equilibria {
        points: vec![],
        virtual_points: vec![],
        coverage: Coverage::Partial,
        region: Region { smallest: 0., largest: 0. },
        tie: None,
    }
}
pub enum Patience {
    Quick,
}
pub enum Fate {
    Equilibrium { index: Option<usize> },
    Cycle { period: f64, isolated: bool },
    Aperiodic {},
    Heteroclinic,
    Unbounded {},
    Unresolved {},
}
pub struct Out {
    pub fate: Fate,
    pub time: f64,
}
pub trait Shim {
    fn attractors(&self, _: &[f64], _: &[Vec<f64>]) {}
    fn fate(&self, _: &[f64], _: &[f64], _: &(), _: Patience) -> Out {
        Out { fate: Fate::Equilibrium { index: None }, time: 100. }
    }
    fn bifurcate(&self, _: &[f64], _: Sweep) -> Result<Diagram, String> {
        Err("this kind of figure is not supported yet".into())
    }
    fn curves(&self, _: &[f64], _: [Sweep; 2]) -> Result<Curves, String> {
        Err("this kind of figure is not supported yet".into())
    }
    fn cycle_diagram(&self, _: &[f64], _: &Diagram) -> CycleDiagram {
        Default::default()
    }
    fn cycles(&self, _: &[f64], _: &Equilibria, _: Search) -> Cycles {
        Default::default()
    }
    fn equilibria(&self, _: &[f64], _: Effort) -> Equilibria {
        none()
    }
    fn local(&self, _: &[f64], _: &[f64]) -> Local {
        Local {
            linearisation: None,
            kind: crate::dynamics::stability::Kind::NonSmooth,
            stability: Stability::Undecided,
            margin: 0.0,
            reason: Reason::Flow,
        }
    }
}
impl Shim for Dynamics {}
