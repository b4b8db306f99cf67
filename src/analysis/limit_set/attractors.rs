//! What is known at one parameter set before any orbit is followed.

use std::sync::Arc;

use super::trapping::{TrapTape, TrappingRegion};
use crate::integrate::Flow;
use crate::model::{Feature, Forcing, Model};

/// Relative, and well above the solver's error. A limit this near a known equilibrium is taken for it, so two that are
/// nearer are confused.
const SAME_LIMIT: f64 = 1e-5;

/// The states on which no rate depends, such as cumulative cases.
struct Counters(Vec<bool>);

pub struct Attractors {
    pub(super) flow: Flow,
    pub(super) equilibria: Vec<Vec<f64>>,
    trapping_regions: Vec<(usize, TrappingRegion)>,
    /// For each state, the least and the greatest size other than zero at an equilibrium or in the file.
    pub(super) sizes: Vec<[f64; 2]>,
    counters: Arc<Counters>,
    pub(super) forcing: Option<Forcing>,
}

impl Attractors {
    /// `equilibria` are those that are known, whatever their stability. With none, fates only take longer to tell.
    pub fn new(model: &Model, equilibria: &[Vec<f64>]) -> Self {
        let model = &*model.without_idle_forcing();
        let (system, n) = (&model.system, model.system.dimension());
        let sizes: Vec<[f64; 2]> = (0..n).map(|i| model.size_span(i, equilibria)).collect();
        let trap = |(index, centre): (usize, &Vec<f64>)| {
            let unit = |i: usize| if centre[i].abs() > 1e-9 * sizes[i][1] { centre[i].abs() } else { sizes[i][1] };
            let (slopes, units) =
                (model.system.prepared(|| TrapTape::new(system)), (0..n).map(unit).collect::<Vec<_>>());
            Some((index, TrappingRegion::new(model, &slopes, centre, &units)?))
        };
        let can_trap = system.has_only(&[Feature::Switches, Feature::Jumps]);
        Self {
            flow: Flow::new(model),
            equilibria: equilibria.to_vec(),
            trapping_regions: equilibria.iter().enumerate().filter(|_| can_trap).filter_map(trap).collect(),
            counters: model.system.prepared(|| {
                let used = system.graph.variables(&system.rates);
                Counters((0..n).map(|i| !used.contains(&i)).collect())
            }),
            forcing: Forcing::new(model),
            sizes,
        }
    }

    pub fn forcing_period(&self) -> Option<f64> {
        self.forcing.as_ref().map(|forcing| forcing.period)
    }
    /// The equilibrium that is known to attract this state.
    pub(super) fn trapping(&self, state: &[f64]) -> Option<usize> {
        self.trapping_regions
            .iter()
            .find(|(index, trap)| trap.contains(&self.equilibria[*index], state))
            .map(|(index, _)| *index)
    }

    pub(super) fn is_counter(&self, i: usize) -> bool {
        self.counters.0[i]
    }

    /// Relative to the equilibrium's own coordinates, and where they are zero to the states' usual sizes.
    pub(super) fn distance(&self, index: usize, state: &[f64]) -> f64 {
        let gap = |(i, at): (usize, &f64)| (state[i] - at).abs() / if *at == 0.0 { self.sizes[i][0] } else { at.abs() };
        self.equilibria[index].iter().enumerate().map(gap).fold(0.0, f64::max)
    }

    /// The nearest known equilibrium, its distance, and that of the next.
    pub(super) fn nearest(&self, state: &[f64]) -> Option<(usize, f64, f64)> {
        let distances = || (0..self.equilibria.len()).map(|index| (index, self.distance(index, state)));
        let (index, least) = distances().min_by(|a, b| a.1.total_cmp(&b.1))?;
        Some((
            index,
            least,
            distances().filter(|other| other.0 != index).fold(f64::INFINITY, |next, other| next.min(other.1)),
        ))
    }

    /// The known equilibrium that a limit is. `blur` is the size below which a state cannot be told from zero.
    pub(super) fn identify(&self, limit: &[f64], blur: impl Fn(usize) -> f64) -> Option<usize> {
        let fits = |index: &usize| {
            let agrees = |(i, at): (usize, &f64)| {
                let rounding = if limit[i] == 0.0 { 1e-13 * self.sizes[i][1] } else { 0.0 };
                (limit[i] - at).abs() <= SAME_LIMIT * at.abs() + blur(i) + rounding
            };
            self.equilibria[*index].iter().enumerate().all(agrees)
        };
        (0..self.equilibria.len())
            .filter(fits)
            .min_by(|&a, &b| self.distance(a, limit).total_cmp(&self.distance(b, limit)))
    }
}
