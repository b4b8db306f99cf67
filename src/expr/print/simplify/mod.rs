//! From a graph back to an expression, tidied so that a derivative reads like a textbook's.
//!
//! The result has the same value wherever the graph has one, but may have one elsewhere too: `x/x` becomes 1.

mod sum;
mod syntax;
mod tidy;

use std::collections::BTreeMap;

use crate::expr::ast::Expr;
use crate::expr::graph::{Graph, Node, NodeId};
use crate::expr::operation::{Binary, Unary};
use sum::{Base, Head, Ratio, Sum};

/// Beyond this many operations, written out, a formula is of no use to a reader.
const MAX_OPERATIONS: usize = 1500;
const MAX_DEPTH: usize = 150;

/// `None` when it is too large to print, or a constant in it is not finite.
///
/// `names` has one name for each variable. The first `states` of them go last in a product.
pub fn from_graph(graph: &Graph, root: NodeId, names: &[String], states: usize) -> Option<Expr> {
    let nodes = graph.reachable(&[root]);
    if !is_printable(graph, &nodes) {
        return None;
    }
    let mut sums = BTreeMap::new();
    for id in nodes {
        let node = graph.node(id);
        let sum = match graph.multiple_of_pi(id) {
            Some(factor) => {
                Sum::constant(Ratio::new(factor.numerator().to_f64().value(), factor.denominator().to_f64().value()))
                    .times(&Sum::of(Base::Pi))
            }
            None => combined(node, node.operands().map(|operand| Sum::clone(&sums[&operand])).collect()),
        };
        sums.insert(id, sum);
    }
    syntax::Writer { names, states }.sum(&sums[&root])
}

fn is_printable(graph: &Graph, nodes: &[NodeId]) -> bool {
    let mut measures: BTreeMap<NodeId, (usize, usize)> = BTreeMap::new();
    nodes.iter().all(|&id| {
        let operands = graph.node(id).operands().map(|operand| measures[&operand]);
        let (size, depth) = operands.fold((1, 1), |(size, depth), (more, below)| (size + more, (below + 1).max(depth)));
        measures.insert(id, (size, depth));
        size <= MAX_OPERATIONS && depth <= MAX_DEPTH
    })
}

fn combined(node: Node, operands: Vec<Sum>) -> Sum {
    let call = |head| Sum::of(Base::Call(head, operands.clone().into()));
    match (node, &operands[..]) {
        (Node::Constant(value, _), _) => Sum::number(value),
        (Node::Variable(index), _) => Sum::of(Base::Variable(index)),
        (Node::Unary(Unary::Neg, _), [a]) => a.negated(),
        (Node::Unary(Unary::Sqrt, _), [a]) => a.power(&Sum::constant(Ratio::new(1.0, 2.0))),
        (Node::Binary(Binary::Add, ..), [a, b]) => tidy::shortest(a.plus(b)),
        (Node::Binary(Binary::Sub, ..), [a, b]) => tidy::shortest(a.plus(&b.negated())),
        (Node::Binary(Binary::Mul, ..), [a, b]) => a.times(b),
        (Node::Binary(Binary::Div, ..), [a, b]) => tidy::factored(a).times(&b.power(&Sum::number(-1.0))),
        (Node::Binary(Binary::Pow, ..), [a, b]) => a.power(b),
        (Node::If(..), [_, a, b]) if a == b => a.clone(),
        (Node::If(..), _) => call(Head::If),
        (Node::Unary(function, _), _) => call(Head::Unary(function)),
        (Node::Binary(operation, ..), _) => call(Head::Binary(operation)),
    }
}
