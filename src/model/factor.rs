//! Dividing a variable out of an expression that has it as a factor.

use std::collections::HashMap;

use crate::expr::{Binary, Exact, Graph, Node, NodeId, Unary};

/// `root / variable` without the division, if the variable is a factor of every term.
/// Only a variable that is `never_negative` can be taken out of `min`, `max` and `abs`.
pub fn divide_out(graph: &mut Graph, root: NodeId, variable: usize, never_negative: bool) -> Option<NodeId> {
    let mut quotients: HashMap<NodeId, NodeId> = HashMap::new();
    for id in graph.reachable(&[root]) {
        if let Some(quotient) = quotient(graph, id, variable, never_negative, &quotients) {
            quotients.insert(id, quotient);
        }
    }
    quotients.get(&root).copied()
}

fn quotient(
    graph: &mut Graph,
    id: NodeId,
    variable: usize,
    never_negative: bool,
    known: &HashMap<NodeId, NodeId>,
) -> Option<NodeId> {
    let of = |operand| known.get(&operand).copied();
    Some(match graph.node(id) {
        Node::Constant(0.0, Exact::Float) => id,
        Node::Variable(index) if index == variable => graph.constant(1.0),
        Node::Unary(Unary::Neg, a) => graph.neg(of(a)?),
        Node::Unary(Unary::Abs, a) if never_negative => graph.unary(Unary::Abs, of(a)?),
        Node::Binary(operation @ (Binary::Add | Binary::Sub), a, b) => graph.binary(operation, of(a)?, of(b)?),
        Node::Binary(operation @ (Binary::Min | Binary::Max), a, b) if never_negative => {
            graph.binary(operation, of(a)?, of(b)?)
        }
        Node::Binary(Binary::Mul, a, b) => match of(a) {
            Some(quotient) => graph.mul(quotient, b),
            None => graph.mul(a, of(b)?),
        },
        // x/x has no factor x.
        Node::Binary(Binary::Div, a, b) if of(b).is_none() => graph.div(of(a)?, b),
        Node::Binary(Binary::Pow, a, b) => {
            graph.as_constant(b).filter(|&exponent| exponent >= 1.0)?;
            let (quotient, one) = (of(a)?, graph.constant(1.0));
            let lower = graph.sub(b, one);
            let rest = graph.binary(Binary::Pow, a, lower);
            graph.mul(quotient, rest)
        }
        Node::If(condition, a, b) => graph.branch(condition, of(a)?, of(b)?),
        _ => return None,
    })
}
