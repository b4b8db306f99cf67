//! Any equations: interval branch and prune on one face.

mod contract;
mod interval_newton;
mod problem;
mod split;

use std::collections::BTreeMap;

use super::SMALLEST;
use crate::expr::Interval;
pub use interval_newton::IntervalNewton;
use interval_newton::Narrowed;
pub use problem::{FaceSystem, STAND_IN_ERROR};

/// Equations with periodic terms may have roots without end, and only the nearest are listed.
const MAX_PERIODIC_ROOTS: usize = 20;
/// Roots within a few turns of the origin are listed however many they are.
const FAR: f64 = 15.0;
const MAX_CLUSTERS: usize = 64;

pub type IntervalBox = Vec<Interval>;

/// Every root in the box searched is in one of the three lists, unless a coordinate is below [`SMALLEST`].
pub struct BranchAndPrune<'a, 'b> {
    interval_newton: &'b mut IntervalNewton<'a>,
    /// Whether each state is positive on this face.
    positive: &'b [bool],
    /// Enclosures of simple roots; one root may have several.
    pub roots: Vec<IntervalBox>,
    /// Boxes too small to cut, and still undecided.
    small: Vec<IntervalBox>,
    /// By rank, then by age, with the number of cuts made so far.
    pending: BTreeMap<(usize, usize), (usize, IntervalBox)>,
    made: usize,
    is_endless: bool,
}

impl<'a, 'b> BranchAndPrune<'a, 'b> {
    pub fn new(interval_newton: &'b mut IntervalNewton<'a>, positive: &'b [bool], region: IntervalBox) -> Self {
        let mut search = Self {
            interval_newton,
            positive,
            roots: Vec::new(),
            small: Vec::new(),
            pending: BTreeMap::new(),
            made: 0,
            is_endless: false,
        };
        search.push(0, region);
        search
    }

    /// Breadth first, so that whatever is left at the end is as small as it can be.
    fn push(&mut self, depth: usize, region: IntervalBox) {
        let remoteness =
            if self.interval_newton.problem.is_periodic { 4.0 * libm::log2(1.0 + nearest(&region)) } else { 0.0 };
        self.made += 1;
        self.pending.insert((depth + remoteness as usize, self.made), (depth, region));
    }

    pub fn work(&self) -> usize {
        self.interval_newton.passes * self.interval_newton.problem.cost
    }

    pub fn is_finished(&self) -> bool {
        self.pending.is_empty() || self.is_endless
    }

    /// Whether it was stopped for finding root after root.
    pub fn is_endless(&self) -> bool {
        self.is_endless
    }

    /// Goes on until the work done reaches `limit`, after one box at least.
    pub fn run(&mut self, limit: usize) {
        while let Some((_, (depth, mut region))) = self.pending.pop_first() {
            match self.interval_newton.narrow(&mut region) {
                Narrowed::Empty => {}
                Narrowed::Root(enclosure) => self.roots.push(enclosure),
                Narrowed::Open if self.is_below_region(&region) => {}
                Narrowed::Open => self.divide(depth, region),
            }
            let is_far =
                self.roots.len() >= MAX_PERIODIC_ROOTS && self.roots.last().is_some_and(|root| nearest(root) > FAR);
            self.is_endless = self.interval_newton.problem.is_periodic && is_far && !self.pending.is_empty();
            if self.is_finished() || self.work() >= limit {
                break;
            }
        }
    }

    fn is_below_region(&self, region: &[Interval]) -> bool {
        let is_below =
            |&state: &usize| self.positive[state] && region[state].hi < SMALLEST && region[state].lo < 1e-200;
        self.interval_newton.problem.unknowns.iter().any(is_below)
    }

    fn divide(&mut self, depth: usize, mut region: IntervalBox) {
        let Some(state) = self.interval_newton.side_to_cut(&region) else { return self.small.push(region) };
        let (mut lower, at) = (region.clone(), split::cut(region[state]));
        (lower[state].hi, region[state].lo) = (at, at);
        self.push(depth + 1, lower);
        self.push(depth + 1, region);
    }

    /// The boxes not yet decided, small or not.
    pub fn left_over(&self) -> impl Iterator<Item = &IntervalBox> + Clone {
        self.small.iter().chain(self.pending.values().map(|(_, region)| region))
    }

    /// The hulls of neighbouring boxes among those, if they are few.
    pub fn clusters(&self) -> Option<Vec<IntervalBox>> {
        let mut clusters: Vec<IntervalBox> = Vec::new();
        for region in self.left_over() {
            let mut hull = region.clone();
            while let Some(place) = clusters.iter().position(|cluster| are_neighbours(cluster, &hull)) {
                hull.iter_mut().zip(clusters.swap_remove(place)).for_each(|(side, other)| *side = side.hull(other));
            }
            clusters.push(hull);
            if clusters.len() > MAX_CLUSTERS {
                return None;
            }
        }
        Some(clusters)
    }

    /// Whether the boxes were all cut as small as is of use.
    pub fn is_exhausted(&self) -> bool {
        self.pending.is_empty()
    }

    /// How many equations are exactly zero all over a box.
    pub fn vanishing(&mut self, region: &[Interval]) -> usize {
        self.interval_newton.residuals(region).iter().filter(|residual| **residual == Interval::ZERO).count()
    }

    pub fn verify(&mut self, state: &[f64]) -> Option<IntervalBox> {
        self.interval_newton.verify_at(state)
    }

    /// Whether some equation has no bound over a box.
    pub fn is_singular(&mut self, region: &[Interval]) -> bool {
        self.interval_newton.residuals(region).iter().any(|residual| !residual.width().is_finite())
    }

    pub fn is_continuous(&mut self, region: &[Interval]) -> bool {
        self.interval_newton.is_continuous(region)
    }
}

/// The size below which a box has no point.
pub fn nearest(region: &[Interval]) -> f64 {
    region.iter().map(|side| side.lo.max(-side.hi)).fold(0.0, f64::max)
}

/// A point of a box that is central on its own scale.
pub fn inner_point(region: &[Interval]) -> Vec<f64> {
    let inner = |side: &Interval| if side.width() < side.magnitude() / 2.0 { side.middle() } else { split::cut(*side) };
    region.iter().map(|side| inner(side).clamp(side.lo, side.hi) + 0.0).collect()
}

fn are_neighbours(a: &[Interval], b: &[Interval]) -> bool {
    let is_near =
        |(a, b): (&Interval, &Interval)| (a.lo - b.hi).max(b.lo - a.hi) <= a.width() + b.width() + 1e-5 * a.magnitude();
    a.iter().zip(b).all(is_near)
}
