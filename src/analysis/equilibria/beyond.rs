//! Signs of an equilibrium at a size that the search does not cover.
//!
//! A power such as `x^0.99` puts roots at 1e-200 for quite ordinary parameters.

use super::outcome::{Coverage, Equilibria, Point};
use crate::expr::{Binary, Node, Real, Scalar, Tape, Unary, Wide};
use crate::model::{Model, System};

/// The logarithms of the sizes at which a rate is probed: near the end of floating point, and far past it.
const FAR: [f64; 2] = [230.0, 1e6];
/// How many equilibria are probed from.
const MAX_PROBED: usize = 16;

/// Whether the rates are more than quotients of polynomials, whose roots are of about the size of the parameters'
/// powers.
struct FarRoots {
    are_possible: bool,
    rates: Tape,
}

impl FarRoots {
    fn of(system: &System) -> Self {
        let graph = &system.graph;
        let are_possible = graph.reachable(&system.rates).into_iter().any(|id| match graph.node(id) {
            Node::Binary(Binary::Pow, _, exponent) => graph.as_constant(exponent).is_none_or(|n| n.fract() != 0.0),
            Node::Unary(operation, _) => !matches!(operation, Unary::Neg | Unary::Not | Unary::Abs),
            Node::Binary(..) | Node::Constant(..) | Node::Variable(_) | Node::If(..) => false,
        });
        Self { are_possible, rates: Tape::new(graph, &system.rates) }
    }
}

/// Whether the rate of a species that is absent from an equilibrium changes sign outside the region searched.
pub fn may_have_roots_beyond(model: &Model, equilibria: &Equilibria) -> bool {
    let (system, region) = (&model.system, equilibria.region);
    let far_roots = model.system.prepared(|| FarRoots::of(system));
    let changes_sign = |state: &[f64], index: usize| {
        let sign = |ln: f64| {
            let mut moved: Vec<Wide> = state.iter().map(|&x| Wide::constant(x)).collect();
            moved[index] = Wide::from_ln(ln);
            Wide::unary(Unary::Sign, far_roots.rates.values(&model.inputs(&moved, 0.0))[index]).value()
        };
        let changes = |edge: f64, way: f64| FAR.iter().any(|far| sign(libm::log(edge)) * sign(way * far) < 0.0);
        let [lo, hi] = system.ranges[index];
        (lo <= 0.0 && 0.0 < hi && changes(region.smallest, -1.0))
            || (hi == f64::INFINITY && changes(region.largest, 1.0))
    };
    let has_signs =
        |point: &Point| (0..point.state.len()).any(|i| point.state[i] == 0.0 && changes_sign(&point.state, i));
    far_roots.are_possible
        && equilibria.coverage != Coverage::Partial
        && equilibria.points.iter().take(MAX_PROBED).any(has_signs)
}
