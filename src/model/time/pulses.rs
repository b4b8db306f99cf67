//! What can be read off a function about where it changes faster than any grid would show.

use crate::expr::{Graph, Node, NodeId, Unary};
use crate::model::breaks::Break;

/// Functions of variable 0 that vanish where `body` switches, or where an exponential in it peaks or passes 1.
pub fn signs_of_pulses(graph: &mut Graph, body: NodeId) -> Vec<NodeId> {
    let mut signs = Vec::new();
    for id in graph.reachable(&[body]) {
        let node = graph.node(id);
        let sign = match node {
            _ if let Some(Break::Kink(a, b) | Break::Jump(a, b)) = Break::of(node) => b.map_or(a, |b| graph.sub(a, b)),
            Node::Unary(Unary::Tanh | Unary::Cosh, a) => a,
            Node::Unary(Unary::Exp, a) => {
                Some(graph.derivative(a, 0)).filter(|&slope| graph.depends_on(slope, 0)).unwrap_or(a)
            }
            _ => continue,
        };
        if graph.depends_on(sign, 0) && !signs.contains(&sign) {
            signs.push(sign);
        }
    }
    signs
}

/// The largest parts of the rates that vary with time and with no state.
pub fn forcing_terms(graph: &Graph, rates: &[NodeId]) -> Vec<NodeId> {
    let time = rates.len();
    let mut first_variable = vec![usize::MAX; graph.size()];
    let mut found = rates.to_vec();
    for id in graph.reachable(rates) {
        let node = graph.node(id);
        let own = if let Node::Variable(index) = node { index } else { usize::MAX };
        first_variable[id.index()] =
            node.operands().fold(own, |first, operand| first.min(first_variable[operand.index()]));
        if first_variable[id.index()] < time {
            found.extend(node.operands());
        }
    }
    found.retain(|id| first_variable[id.index()] == time && graph.node(*id) != Node::Variable(time));
    found.sort_unstable();
    found.dedup();
    found
}
