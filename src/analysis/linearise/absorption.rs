//! Whether rounding has lost a term of the Jacobian. An eigenvalue that seems to be zero may then be just that term.

use crate::expr::{Binary, Node, NodeId, Rounded, Tape};
use crate::model::{Dynamics, System};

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

impl Dynamics {
    pub fn absorbs_a_term(&self, parameters: &[f64], state: &[f64]) -> bool {
        let terms =
            self.prepared(|| Sums::new(&self.system)).0.values(&self.system.inputs_with_errors(state, parameters));
        let is_lost = |small: Rounded, large: Rounded| {
            small.value.abs() > 100.0 * small.error && small.value.abs() < LOST * large.value.abs()
        };
        terms.chunks(2).any(|pair| is_lost(pair[0], pair[1]) || is_lost(pair[1], pair[0]))
    }
}
