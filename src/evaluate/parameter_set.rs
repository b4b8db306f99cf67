//! One set of parameter values, with all that has been computed for it. Claims share these.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use super::logic::{Decision, NoValue};
use crate::analysis::Effort;
use crate::analysis::cycles::Cycles;
use crate::analysis::equilibria::Equilibria;
use crate::analysis::limit_set::{Attractors, LimitSet};
use crate::analysis::stability::Local;
use crate::expr::Rounded;
use crate::model::Dynamics;
use crate::numeric::numbers::{decimals, simulated, values};
use crate::sync::{held, once};

/// The bits of a start, and whether its orbit was followed thoroughly.
type OrbitKey = (Vec<u64>, bool);

/// An equilibrium.
pub struct KnownEquilibrium {
    pub state: Vec<Rounded>,
    pub point: Vec<f64>,
    pub on_continuum: bool,
    local: OnceLock<Local>,
}

/// Whether a named equilibrium exists, and which equilibria fit the name.
pub struct Presence {
    pub exists: Result<Decision, NoValue>,
    pub members: Vec<Arc<KnownEquilibrium>>,
    /// How many ties it took to tell.
    pub ties: u32,
}

pub struct KnownEquilibria {
    pub equilibria: Equilibria,
    /// A continuum is here as several of its points.
    pub members: Vec<Arc<KnownEquilibrium>>,
    /// Whether there are signs of an equilibrium outside the region that was searched.
    pub may_lie_beyond: bool,
    nearest_bifurcation: OnceLock<f64>,
}

pub struct ParameterSet {
    pub parameters: Vec<Rounded>,
    pub values: Vec<f64>,
    /// Whether this set confirms a counterexample, and so takes the surer and slower methods.
    pub rigorous: bool,
    pub named: Vec<OnceLock<Presence>>,
    found: OnceLock<KnownEquilibria>,
    attractors: OnceLock<Attractors>,
    cycles: [OnceLock<Cycles>; 2],
    fates: Mutex<HashMap<OrbitKey, Arc<LimitSet>>>,
}

impl KnownEquilibrium {
    pub fn new(state: Vec<Rounded>, on_continuum: bool) -> Arc<Self> {
        Arc::new(Self { point: values(&state), state, on_continuum, local: OnceLock::new() })
    }

    pub fn local(&self, dynamics: &Dynamics, set: &ParameterSet) -> &Local {
        once(&self.local, || dynamics.local(&set.values, &self.point))
    }

    /// Whether `point` is this equilibrium, to a relative `tolerance` in each coordinate.
    pub fn is_at(&self, point: &[f64], tolerance: f64) -> bool {
        let close = |(own, x): (&Rounded, &f64)| (own.value - x).abs() <= tolerance * x.abs() + 64.0 * own.error;
        self.state.iter().zip(point).all(close)
    }
}

/// The largest size that a state has at an isolated equilibrium, unless that is zero.
pub fn largest_size<'a>(members: impl Iterator<Item = &'a KnownEquilibrium>, state: usize) -> Option<f64> {
    let sizes = members.filter(|member| !member.on_continuum).map(|member| member.point[state].abs());
    sizes.filter(|size| *size > 0.0).reduce(f64::max)
}

impl KnownEquilibria {
    /// The smallest margin of a hyperbolic equilibrium.
    pub fn nearest_bifurcation(&self, dynamics: &Dynamics, set: &ParameterSet) -> f64 {
        *once(&self.nearest_bifurcation, || {
            let linear =
                self.equilibria.points.iter().filter_map(|point| dynamics.linearisation(&set.values, &point.state));
            linear.filter(|linear| linear.is_hyperbolic()).map(|linear| linear.margin.abs()).fold(1.0, f64::min)
        })
    }
}

impl ParameterSet {
    pub fn new(values: &[f64], names: usize) -> Self {
        Self::of(decimals(values), names, false)
    }

    pub fn of(parameters: Vec<Rounded>, names: usize, rigorous: bool) -> Self {
        Self {
            values: parameters.iter().map(|parameter| parameter.value).collect(),
            parameters,
            rigorous,
            named: (0..names).map(|_| OnceLock::new()).collect(),
            found: OnceLock::new(),
            attractors: OnceLock::new(),
            cycles: Default::default(),
            fates: Mutex::default(),
        }
    }

    pub fn found(&self, dynamics: &Dynamics) -> &KnownEquilibria {
        once(&self.found, || {
            let equilibria =
                dynamics.equilibria(&self.values, if self.rigorous { Effort::Thorough } else { Effort::Quick });
            let mut members = Vec::new();
            for point in &equilibria.points {
                let state = point.state.iter().zip(&point.errors).map(|(&x, &error)| Rounded::new(x, error));
                members.push(KnownEquilibrium::new(state.collect(), point.continuum.is_some()));
                for sample in point.continuum.iter().flat_map(|continuum| &continuum.samples) {
                    members.push(KnownEquilibrium::new(simulated(sample, 1e-14), true));
                }
            }
            let may_lie_beyond = dynamics.may_have_roots_beyond(&self.values, &equilibria);
            KnownEquilibria { equilibria, members, may_lie_beyond, nearest_bifurcation: OnceLock::new() }
        })
    }

    pub fn fate(&self, dynamics: &Dynamics, start: &[f64], thorough: bool) -> Arc<LimitSet> {
        let key = (start.iter().map(|x| x.to_bits()).collect(), thorough);
        if let Some(known) = held(&self.fates).get(&key) {
            return known.clone();
        }
        let attractors =
            once(&self.attractors, || dynamics.attractors(&self.values, &self.found(dynamics).equilibria.states()));
        let effort = if thorough { Effort::Thorough } else { Effort::Quick };
        let outcome = Arc::new(dynamics.fate(&self.values, start, attractors, effort));
        held(&self.fates).insert(key, outcome.clone());
        outcome
    }

    pub fn cycles(&self, dynamics: &Dynamics, thorough: bool) -> &Cycles {
        let search = if thorough { Effort::Thorough } else { Effort::Quick };
        once(&self.cycles[usize::from(thorough)], || {
            dynamics.cycles(&self.values, &self.found(dynamics).equilibria, search)
        })
    }
}
