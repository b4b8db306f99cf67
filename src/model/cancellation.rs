//! Forms of an expression that keep their digits.

use crate::expr::{Exact, Graph, Node, NodeId, Unary};

/// `1 - exp(u)`, common in responses, loses all its digits as `u` vanishes; `-tanh(u/2)*(1 + exp(u))` loses none.
pub fn without_cancellation(graph: &mut Graph, a: NodeId, b: NodeId) -> Option<NodeId> {
    let (u, half) = match (graph.node(a), graph.node(b)) {
        (Node::Constant(1.0, Exact::Float), Node::Unary(Unary::Exp, u)) => (u, graph.constant(-0.5)),
        (Node::Unary(Unary::Exp, u), Node::Constant(1.0, Exact::Float)) => (u, graph.constant(0.5)),
        _ => return None,
    };
    let (angle, sum) = (graph.mul(half, u), graph.add(a, b));
    let ratio = graph.unary(Unary::Tanh, angle);
    Some(graph.mul(ratio, sum))
}
