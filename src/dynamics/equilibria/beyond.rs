//! Signs of an equilibrium at a size that the search does not cover.
//!
//! A power such as `x^0.99` puts roots at 1e-200 for quite ordinary parameters.

use super::{Coverage, Equilibria, Point};
use crate::dynamics::{Dynamics, System};
use crate::expr::{Binary, Node, Scalar, Unary};

/// The smallest and the largest size at which a rate is probed.
const FAR: [f64; 2] = [1e-300, 1e100];
/// How many equilibria are probed from.
const MOST_PROBED: usize = 16;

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

impl Dynamics {
    /// Whether the rate of a species that is absent from an equilibrium changes sign outside the region searched.
    pub fn may_have_roots_beyond(&self, parameters: &[f64], equilibria: &Equilibria) -> bool {
        let (system, region) = (&self.system, equilibria.region);
        let changes_sign = |state: &[f64], index: usize| {
            let sign = |size: f64| {
                let mut moved = state.to_vec();
                moved[index] = size;
                f64::unary(Unary::Sign, system.field(&moved, 0.0, parameters)[index])
            };
            let [lo, hi] = system.ranges[index];
            let changes = |edge: f64, far: f64| lo <= far && far <= hi && sign(edge) * sign(far) < 0.0;
            changes(region.smallest, FAR[0]) || changes(region.largest, FAR[1])
        };
        let has_signs =
            |point: &Point| (0..point.state.len()).any(|i| point.state[i] == 0.0 && changes_sign(&point.state, i));
        self.prepared(|| FarRoots::of(system)).0
            && equilibria.coverage != Coverage::Partial
            && equilibria.points.iter().take(MOST_PROBED).any(has_signs)
    }
}
