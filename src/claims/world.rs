//! One set of parameter values, with all that has been computed for it. Claims share these.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::evaluate::{Decision, Gap};
use crate::dynamics::cycles::{Cycles, Search};
use crate::dynamics::equilibria::{Coverage, Effort, Equilibria, Point};
use crate::dynamics::fate::{Attractors, Outcome, Patience};
use crate::dynamics::stability::Local;
use crate::dynamics::{Dynamics, System};
use crate::expr::{Binary, Node, Rounded, Scalar, Unary};

/// Unlike `get_or_init` this never waits, so it cannot deadlock with work that a thread has stolen.
pub fn once<T>(cell: &OnceLock<T>, make: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = make();
        cell.get_or_init(|| value)
    })
}

/// The bits of a start, and whether its orbit was followed thoroughly.
type OrbitKey = (Vec<u64>, bool);

/// An equilibrium.
pub struct Member {
    pub state: Vec<Rounded>,
    pub point: Vec<f64>,
    pub on_continuum: bool,
    local: OnceLock<Local>,
}

/// Whether a named equilibrium exists, and which equilibria fit the name.
pub struct Presence {
    pub exists: Result<Decision, Gap>,
    pub members: Vec<Arc<Member>>,
    /// How many ties it took to tell.
    pub ties: u32,
}

pub struct Found {
    pub equilibria: Equilibria,
    /// A continuum is here as several of its points.
    pub members: Vec<Arc<Member>>,
    /// Whether there are signs of an equilibrium outside the region that was searched.
    pub may_lie_beyond: bool,
    nearest_bifurcation: OnceLock<f64>,
}

pub struct World {
    pub parameters: Vec<Rounded>,
    pub values: Vec<f64>,
    /// Whether this world confirms a counterexample, and so takes the surer and slower methods.
    pub rigorous: bool,
    pub named: Vec<OnceLock<Presence>>,
    found: OnceLock<Found>,
    attractors: OnceLock<Attractors>,
    cycles: [OnceLock<Cycles>; 2],
    fates: Mutex<HashMap<OrbitKey, Arc<Outcome>>>,
}

/// Whether the rates are more than quotients of polynomials, whose roots are of about the size of the parameters' powers.
struct FarRoots(bool);

impl FarRoots {
    fn of(system: &System) -> Self {
        let graph = &system.graph;
        Self(graph.reachable(&system.rates).into_iter().any(|id| match graph.node(id) {
            Node::Binary(Binary::Pow, _, exponent) => graph.as_constant(exponent).is_none_or(|n| n.fract() != 0.0),
            Node::Unary(operation, _) => !matches!(operation, Unary::Neg | Unary::Not | Unary::Abs),
            _ => false,
        }))
    }
}

impl Member {
    pub fn new(state: Vec<Rounded>, on_continuum: bool) -> Arc<Self> {
        Arc::new(Self { point: state.iter().map(|x| x.value).collect(), state, on_continuum, local: OnceLock::new() })
    }

    pub fn local(&self, dynamics: &Dynamics, world: &World) -> &Local {
        once(&self.local, || dynamics.local(&world.values, &self.point))
    }

    /// Whether `point` is this equilibrium, to a relative `tolerance` in each coordinate.
    pub fn is_at(&self, point: &[f64], tolerance: f64) -> bool {
        let close = |(own, x): (&Rounded, &f64)| (own.value - x).abs() <= tolerance * x.abs() + 64.0 * own.error;
        self.state.iter().zip(point).all(close)
    }
}

impl Found {
    /// The smallest margin of a hyperbolic equilibrium.
    pub fn nearest_bifurcation(&self, dynamics: &Dynamics, world: &World) -> f64 {
        *once(&self.nearest_bifurcation, || {
            let linear =
                self.equilibria.points.iter().filter_map(|point| dynamics.linearisation(&world.values, &point.state));
            linear.filter(|linear| linear.is_hyperbolic()).map(|linear| linear.margin.abs()).fold(1.0, f64::min)
        })
    }
}

impl World {
    pub fn new(values: &[f64], names: usize) -> Self {
        Self::of(values.iter().map(|&value| Rounded::decimal(value)).collect(), names, false)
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

    pub fn found(&self, dynamics: &Dynamics) -> &Found {
        once(&self.found, || {
            let equilibria =
                dynamics.equilibria(&self.values, if self.rigorous { Effort::Proof } else { Effort::Search });
            let mut members = Vec::new();
            for point in &equilibria.points {
                let state = point.state.iter().zip(&point.errors).map(|(&x, &error)| Rounded::new(x, error));
                members.push(Member::new(state.collect(), point.continuum.is_some()));
                for sample in point.continuum.iter().flat_map(|continuum| &continuum.samples) {
                    members.push(Member::new(sample.iter().map(|&x| Rounded::new(x, 1e-14 * x.abs())).collect(), true));
                }
            }
            let may_lie_beyond = self.changes_sign_beyond(dynamics, &equilibria);
            Found { equilibria, members, may_lie_beyond, nearest_bifurcation: OnceLock::new() }
        })
    }

    /// Whether the rate of a species that is absent from an equilibrium changes sign at a size that the search
    /// does not cover. A power such as `x^0.99` puts roots at 1e-200 for quite ordinary parameters.
    fn changes_sign_beyond(&self, dynamics: &Dynamics, equilibria: &Equilibria) -> bool {
        let (system, region) = (&dynamics.system, equilibria.region);
        let changes_sign = |state: &[f64], index: usize| {
            let sign = |size: f64| {
                let mut moved = state.to_vec();
                moved[index] = size;
                f64::unary(Unary::Sign, system.field(&moved, 0.0, &self.values)[index])
            };
            let [lo, hi] = system.ranges[index];
            let changes = |edge: f64, far: f64| lo <= far && far <= hi && sign(edge) * sign(far) < 0.0;
            changes(region.smallest, 1e-300) || changes(region.largest, 1e100)
        };
        let has_signs =
            |point: &Point| (0..point.state.len()).any(|i| point.state[i] == 0.0 && changes_sign(&point.state, i));
        let has_far_roots = dynamics.prepared(|| FarRoots::of(system)).0;
        has_far_roots && equilibria.coverage != Coverage::Partial && equilibria.points.iter().take(16).any(has_signs)
    }

    pub fn fate(&self, dynamics: &Dynamics, start: &[f64], thorough: bool) -> Arc<Outcome> {
        let key = (start.iter().map(|x| x.to_bits()).collect(), thorough);
        let fates = || self.fates.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = fates().get(&key) {
            return known.clone();
        }
        let attractors =
            once(&self.attractors, || dynamics.attractors(&self.values, &self.found(dynamics).equilibria.states()));
        let patience = if thorough { Patience::Thorough } else { Patience::Quick };
        let outcome = Arc::new(dynamics.fate(&self.values, start, attractors, patience));
        fates().insert(key, outcome.clone());
        outcome
    }

    pub fn cycles(&self, dynamics: &Dynamics, thorough: bool) -> &Cycles {
        let search = if thorough { Search::Thorough } else { Search::Quick };
        once(&self.cycles[usize::from(thorough)], || {
            dynamics.cycles(&self.values, &self.found(dynamics).equilibria, search)
        })
    }
}
