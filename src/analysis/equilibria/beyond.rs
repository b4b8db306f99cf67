//! Signs of an equilibrium at a size that the search does not cover.
//!
//! A power such as `x^0.99` puts roots at 1e-200 for quite ordinary parameters.

use super::Point;
use super::outcome::{Coverage, Equilibria};
use crate::expr::Interval;
use crate::expr::{Binary, Node, Real, Scalar, Tape, Unary, Wide};
use crate::model::{Model, System};
use crate::numeric::linear::{Matrix, eigenvalues, largest, submatrix};

/// The logarithms of the sizes at which a rate is probed: near the end of floating point, and far past it.
const FAR: [f64; 2] = [235.0, 1e6];
/// How many sizes are probed in between. Two roots between two of them are missed.
const RUNGS: u32 = 24;
/// How many equilibria are probed from.
const MAX_PROBED: usize = 16;

/// Whether the rates are more than quotients of polynomials, whose roots are of about the size of the parameters'
/// powers.
struct FarRoots {
    are_possible: bool,
    /// One tape for each, since a probe asks about one rate.
    rates: Vec<Tape>,
}

impl FarRoots {
    fn of(system: &System) -> Self {
        let graph = &system.graph;
        let are_possible = graph.reachable(&system.rates).into_iter().any(|id| match graph.node(id) {
            Node::Binary(Binary::Pow, _, exponent) => graph.as_constant(exponent).is_none_or(|n| n.fract() != 0.0),
            // The roots of a periodic term are without end, which the search itself reports.
            Node::Unary(operation, _) => {
                !matches!(operation, Unary::Neg | Unary::Not | Unary::Abs | Unary::Sin | Unary::Cos | Unary::Tan)
            }
            Node::Binary(..) | Node::Constant(..) | Node::Variable(_) | Node::If(..) => false,
        });
        Self { are_possible, rates: system.rates.iter().map(|&rate| Tape::new(graph, &[rate])).collect() }
    }
}

/// Below and above the region: whether a state's rate changes sign out there, with the others as they are at an
/// equilibrium or at the start.
pub(super) fn signs_beyond(model: &Model, equilibria: &Equilibria) -> [bool; 2] {
    let (system, region) = (&model.system, equilibria.region);
    let far_roots = model.system.prepared(|| FarRoots::of(system));
    // Elimination, which takes no work of boxes, has no limit of size.
    if !far_roots.are_possible || equilibria.work == 0 || equilibria.coverage == Coverage::Partial {
        return [false; 2];
    }
    let changes = |state: &[f64], index: usize, [edge, way]: [f64; 2], side: f64| {
        let rate = &far_roots.rates[index];
        let mut moved = model.inputs(&state.iter().map(|&x| Wide::constant(x)).collect::<Vec<_>>(), 0.0);
        let mut slots = Vec::new();
        let mut sign = |ln: f64| {
            let mut value = [Wide::constant(0.0)];
            moved[index] = Wide::binary(Binary::Mul, Wide::constant(side), Wide::from_ln(ln));
            rate.eval(&moved, &mut slots, &mut value);
            Wide::unary(Unary::Sign, value[0]).value()
        };
        let mut inputs = model.inputs(&state.iter().map(|&x| Interval::point(x)).collect::<Vec<_>>(), 0.0);
        let ends = [edge, libm::exp(way * FAR[0])].map(|end| side * end);
        inputs[index] = Interval::new(ends[0].min(ends[1]), ends[0].max(ends[1]));
        // Two roots leave the sign as it was.
        let rungs = if way > 0.0 && rate.values(&inputs)[0].contains(0.0) { RUNGS } else { 0 };
        let (from, first) = (libm::log(edge), sign(libm::log(edge)));
        let ratio = libm::pow(FAR[0] / from, 1.0 / f64::from(RUNGS));
        let between = std::iter::successors(Some(from * ratio), |ln| Some(ln * ratio)).take(rungs as usize);
        FAR.iter().map(|far| way * far).chain(between).any(|ln| first * sign(ln) < 0.0)
    };
    let points = || equilibria.points.iter().take(MAX_PROBED).map(|point| &point.state[..]);
    let is_below = |state: &[f64], i: usize| {
        let [lo, hi] = system.ranges[i];
        (state[i] == 0.0 || equilibria.points.is_empty())
            && lo <= 0.0
            && 0.0 < hi
            && changes(state, i, [region.smallest, -1.0], 1.0)
    };
    let is_above = |state: &[f64], i: usize| {
        system.ranges[i].iter().any(|end| end.is_infinite() && changes(state, i, [region.largest, 1.0], end.signum()))
    };
    let anywhere = |test: &dyn Fn(&[f64], usize) -> bool| {
        let start = equilibria.points.is_empty().then_some(&model.initial[..]);
        points().chain(start).any(|state| (0..state.len()).any(|i| test(state, i)))
    };
    [anywhere(&is_below), anywhere(&is_above)]
}

/// Whether there are equilibria, and at each of them some states that are absent would grow.
pub(super) fn are_all_invaded(model: &Model, points: &[Point]) -> bool {
    let is_invaded = |point: &Point| {
        let n = point.state.len();
        let absent: Vec<usize> =
            (0..n).filter(|&i| point.state[i] == 0.0 && model.system.ranges[i][0] == 0.0).collect();
        let block = submatrix(&Matrix::from_row_slice(n, n, &model.jacobian(&point.state)), &absent);
        eigenvalues(&block).is_some_and(|values| {
            values.first().is_some_and(|first| first.re > 1e-6 * largest(block.diagonal().as_slice()))
        })
    };
    !points.is_empty() && points.iter().all(is_invaded)
}
