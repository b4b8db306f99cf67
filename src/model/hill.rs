//! Hill terms in forms whose powers do not overflow.

use crate::expr::{Binary, Graph, Interval, Node, NodeId, Tape, Unary};

/// A power of a constant within these sizes leaves room for the products that it stands in.
const SAFE: [f64; 2] = [1e-100, 1e100];
/// Up to this exponent, elimination takes a power as it is written.
const LOW_EXPONENT: f64 = 24.0;
/// How deep in a quotient its powers are looked for.
const MAX_DEPTH: usize = 12;

/// Writes `x^n/(K^n + x^n)` as `(x/K)^n/(1 + (x/K)^n)` wherever `K^n` may be extreme within the `bounds` of the
/// variables, of which the first `varying` change along an orbit.
pub fn in_units_of_thresholds(graph: &mut Graph, roots: &[NodeId], varying: usize, bounds: &[Interval]) -> Vec<NodeId> {
    let is_extreme = |graph: &Graph, power: NodeId| {
        let Node::Binary(Binary::Pow, base, exponent) = graph.node(power) else { return None };
        graph.variables(&[power]).iter().all(|&variable| variable >= varying).then_some(())?;
        let values = Tape::new(graph, &[base, power]).values(bounds);
        (values[0].lo > 0.0 && (values[1].lo < SAFE[0] || values[1].hi > SAFE[1])).then_some([base, exponent])
    };
    graph.rewrite(roots, |graph, _, node| {
        let Node::Binary(Binary::Div, above, below) = node else { return None };
        let Node::Binary(Binary::Add, a, b) = graph.node(below) else { return None };
        let unit = is_extreme(graph, a).or_else(|| is_extreme(graph, b))?;
        let (above, below) = (over_power(graph, above, unit, MAX_DEPTH)?, over_power(graph, below, unit, MAX_DEPTH)?);
        Some(graph.div(above, below))
    })
}

/// `node/K^n`, if each of its terms has a factor with the exponent `n`.
fn over_power(graph: &mut Graph, node: NodeId, unit @ [threshold, n]: [NodeId; 2], depth: usize) -> Option<NodeId> {
    let (kind, depth) = (graph.node(node), depth.checked_sub(1)?);
    let mut of = |operand| over_power(graph, operand, unit, depth);
    let divided = match kind {
        Node::Binary(Binary::Pow, base, exponent) if exponent == n && base == threshold => {
            return Some(graph.constant(1.0));
        }
        Node::Binary(Binary::Pow, base, exponent) if exponent == n => {
            Node::Binary(Binary::Pow, graph.div(base, threshold), n)
        }
        Node::Binary(operation @ (Binary::Add | Binary::Sub), a, b) => Node::Binary(operation, of(a)?, of(b)?),
        Node::Binary(Binary::Mul, a, b) => match of(a) {
            Some(a) => Node::Binary(Binary::Mul, a, b),
            None => Node::Binary(Binary::Mul, a, of(b)?),
        },
        Node::Binary(Binary::Div, a, b) => Node::Binary(Binary::Div, of(a)?, b),
        Node::Unary(Unary::Neg, a) => Node::Unary(Unary::Neg, of(a)?),
        _ => return None,
    };
    Some(graph.insert(divided))
}

/// Writes `c*u/(k + u)`, where `u` is a power that may be steep, as `c/(k/u + 1)`. That has a value where `u` is
/// infinite, and intervals enclose it tightly. It is for the inside of a face, where `is_positive` holds of a base.
pub fn with_each_power_once(
    graph: &mut Graph,
    roots: &[NodeId],
    is_positive: impl Fn(&Graph, NodeId) -> bool,
) -> Vec<NodeId> {
    let is_steep = |graph: &Graph, power: NodeId| match graph.node(power) {
        Node::Binary(Binary::Pow, base, n) => {
            graph.as_constant(n).is_none_or(|n| n > LOW_EXPONENT) && is_positive(graph, base)
        }
        _ => false,
    };
    graph.rewrite(roots, |graph, _, node| {
        let Node::Binary(Binary::Div, above, below) = node else { return None };
        let Node::Binary(Binary::Add, a, b) = graph.node(below) else { return None };
        let one = graph.constant(1.0);
        let (power, other, factor) = [(a, b), (b, a)].into_iter().find_map(|(power, other)| {
            let factor = match graph.node(above) {
                _ if above == power => one,
                Node::Binary(Binary::Mul, c, u) | Node::Binary(Binary::Mul, u, c) if u == power => c,
                _ => return None,
            };
            is_steep(graph, power).then_some((power, other, factor))
        })?;
        let ratio = graph.div(other, power);
        let below = graph.add(ratio, one);
        Some(graph.div(factor, below))
    })
}
