//! The results kept for one model, so that the claims of a study share their work.

use super::stability::linear_stability;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use super::cycles::{Cycles, find_cycles};
use super::effort::Effort;
use super::equilibria::{Coverage, Equilibria, find_equilibria};
use super::limit_set::{Attractors, LimitSet, limit_set};
use super::linearise::linearisation;
use super::stability::{Local, local_stability};
use crate::expr::Rounded;
use crate::model::Model;
use crate::numeric::numbers::{simulated, values};
use crate::numeric::search::{Evidence, Search};
use crate::numeric::sign::INPUT_ERROR;
use crate::reason::Reason;
use crate::sync::{held, once};

/// The bits of a start, and the effort spent on its orbit.
type OrbitKey = (Vec<u64>, Effort);

/// An equilibrium.
pub struct KnownEquilibrium {
    pub state: Vec<Rounded>,
    pub point: Vec<f64>,
    pub on_continuum: bool,
    local: OnceLock<Local>,
    linear: OnceLock<Local>,
}

impl KnownEquilibrium {
    pub fn new(state: Vec<Rounded>, on_continuum: bool) -> Arc<Self> {
        Arc::new(Self { point: values(&state), state, on_continuum, local: OnceLock::new(), linear: OnceLock::new() })
    }

    pub fn local(&self, model: &Model) -> &Local {
        once(&self.local, || local_stability(model, &self.point))
    }

    /// Enough to steer a search for attractors. A point of a continuum is none, so its eigenvalues will do.
    pub fn outline(&self, model: &Model) -> &Local {
        if self.on_continuum { once(&self.linear, || linear_stability(model, &self.point)) } else { self.local(model) }
    }

    /// Whether `point` is this equilibrium, to a relative `tolerance` in each coordinate.
    pub fn is_at(&self, point: &[f64], tolerance: f64) -> bool {
        let close = |(own, x): (&Rounded, &f64)| (own.value - x).abs() <= tolerance * x.abs() + 64.0 * own.error;
        self.state.iter().zip(point).all(close)
    }
}

pub struct KnownEquilibria {
    pub equilibria: Equilibria,
    /// A continuum is here as several of its points.
    pub members: Vec<Arc<KnownEquilibrium>>,
}

/// Each result is computed when it is first asked for.
pub struct ResultCache {
    pub model: Model,
    /// Of the search for equilibria.
    pub effort: Effort,
    /// Whether a quick search that runs out is followed by a thorough one.
    pub insists: bool,
    found: OnceLock<KnownEquilibria>,
    nearest_bifurcation: OnceLock<f64>,
    attractors: OnceLock<Attractors>,
    cycles: [OnceLock<Cycles>; 2],
    limit_sets: Mutex<HashMap<OrbitKey, Arc<LimitSet>>>,
}

impl ResultCache {
    pub fn new(model: Model, effort: Effort) -> Self {
        let (found, nearest_bifurcation, attractors, cycles, limit_sets) = Default::default();
        Self { model, effort, insists: false, found, nearest_bifurcation, attractors, cycles, limit_sets }
    }

    pub fn equilibria(&self) -> &KnownEquilibria {
        once(&self.found, || {
            let mut equilibria = find_equilibria(&self.model, self.effort);
            if self.insists && self.effort == Effort::Quick && equilibria.coverage == Coverage::Partial {
                equilibria = find_equilibria(&self.model, Effort::Thorough);
            }
            let mut members = Vec::new();
            for point in &equilibria.points {
                let state = point.state.iter().zip(&point.errors).map(|(&x, &error)| Rounded::new(x, error));
                members.push(KnownEquilibrium::new(state.collect(), point.continuum.is_some()));
                for sample in point.continuum.iter().flat_map(|continuum| &continuum.samples) {
                    members.push(KnownEquilibrium::new(simulated(sample, INPUT_ERROR), true));
                }
            }
            KnownEquilibria { equilibria, members }
        })
    }

    /// What the search for equilibria has taken so far, in rough operations.
    pub fn work(&self) -> usize {
        self.found.get().map_or(0, |found| found.equilibria.work)
    }

    /// The smallest margin of a hyperbolic equilibrium.
    pub fn nearest_bifurcation(&self) -> f64 {
        *once(&self.nearest_bifurcation, || {
            let points = self.equilibria().equilibria.points.iter();
            let linear = points.filter_map(|point| linearisation(&self.model, &point.state));
            linear.filter(|linear| linear.is_hyperbolic()).map(|linear| linear.margin.abs()).fold(1.0, f64::min)
        })
    }

    pub fn limit_set(&self, start: &[f64], effort: Effort) -> Arc<LimitSet> {
        let key = (start.iter().map(|x| x.to_bits()).collect(), effort);
        if let Some(known) = held(&self.limit_sets).get(&key) {
            return known.clone();
        }
        let attractors =
            once(&self.attractors, || Attractors::new(&self.model, &self.equilibria().equilibria.states()));
        let found = Arc::new(limit_set(attractors, start, effort));
        held(&self.limit_sets).insert(key, found.clone());
        found
    }

    pub fn cycles(&self, effort: Effort) -> &Cycles {
        once(&self.cycles[effort as usize], || find_cycles(&self.model, &self.equilibria().equilibria, effort))
    }
}

impl KnownEquilibria {
    /// Every equilibrium in the ranges, unless some may be missing.
    pub fn all(&self) -> Search<&[Arc<KnownEquilibrium>]> {
        let evidence = match self.equilibria.coverage {
            _ if self.equilibria.may_lie_beyond => return Search::Open(Reason::RootBeyond),
            Coverage::Partial => return Search::Open(Reason::SearchUnfinished),
            Coverage::Searched => Evidence::SecondMethod,
            Coverage::Proved => Evidence::Intervals,
        };
        if self.members.is_empty() { Search::Excluded(evidence) } else { Search::Found(&self.members, evidence) }
    }

    /// The points that are on no continuum.
    pub fn isolated(&self) -> impl Iterator<Item = &Vec<f64>> {
        self.members.iter().filter(|member| !member.on_continuum).map(|member| &member.point)
    }
}
