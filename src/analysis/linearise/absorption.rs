//! Whether rounding has lost a term of the Jacobian. An eigenvalue that seems to be zero may then be just that term.

use super::jacobian::linearisation;
use crate::expr::{Binary, Node, NodeId, Rounded, Tape};
use crate::expr::{Real, Scalar, Wide};
use crate::model::{Model, System};
use crate::numeric::linear::Eigenvalue;

/// A term this much smaller than the one it is added to may be within the error of an eigenvalue.
const LOST: f64 = 1e-10;

/// The two operands of each sum and difference in the Jacobian.
struct Sums(Tape);

impl Sums {
    fn new(system: &System) -> Self {
        let mut graph = system.graph.clone();
        let jacobian = system.jacobian_of(&mut graph, &system.rates);
        let operands = |id: NodeId| match graph.node(id) {
            Node::Binary(Binary::Add | Binary::Sub, a, b) => Some([a, b]),
            _ => None,
        };
        Self(Tape::new(
            &graph,
            &graph.reachable(&jacobian).into_iter().filter_map(operands).flatten().collect::<Vec<_>>(),
        ))
    }
}

pub fn absorbs_a_term(model: &Model, state: &[f64]) -> bool {
    let terms = model.system.prepared(|| Sums::new(&model.system)).0.values(&model.inputs_with_errors(state));
    let is_lost = |small: Rounded, large: Rounded| {
        small.value.abs() > 100.0 * small.error && small.value.abs() < LOST * large.value.abs()
    };
    terms.chunks(2).any(|pair| is_lost(pair[0], pair[1]) || is_lost(pair[1], pair[0]))
}

/// Whether `state` may be a root only because the one term that moves it is lost in rounding.
pub fn may_be_noise(model: &Model, state: &[f64]) -> bool {
    let is_faint = |value: &Eigenvalue| libm::hypot(value.re, value.im) < 100.0 * value.error;
    absorbs_a_term(model, state)
        && linearisation(model, state).is_some_and(|linear| linear.eigenvalues.iter().any(is_faint))
}

/// Whether a rate is zero at `state` only by underflow, as x² is at x = 1e-200.
pub fn has_underflowing_rate(model: &Model, state: &[f64]) -> bool {
    let wide: Vec<Wide> = state.iter().map(|&x| Wide::constant(x)).collect();
    let here = model.system.jacobian_tape().at(&model.inputs(&wide, 0.0));
    here.rates().iter().any(|rate| rate.signed_value() != 0.0 && rate.value().abs() < 1e-280)
}
