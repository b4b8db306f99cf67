//! What can be read off a function about where it changes faster than any grid would show.

use crate::expr::{Binary, Graph, Node, NodeId, Unary};

/// Functions of variable 0 that vanish where `body` switches, or where an exponential in it peaks or passes 1.
pub fn signs_of_pulses(graph: &mut Graph, body: NodeId) -> Vec<NodeId> {
    let mut signs = Vec::new();
    for id in graph.reachable(&[body]) {
        let sign = match graph.node(id) {
            Node::Binary(Binary::Min | Binary::Max | Binary::Less | Binary::LessOrEqual, a, b) => graph.sub(a, b),
            Node::Unary(Unary::Abs | Unary::Sign | Unary::Tanh | Unary::Cosh, a) => a,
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
