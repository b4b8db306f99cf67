//! Where an operation is not smooth. Every scan for switches and jumps goes by this one reading.

use crate::expr::{Binary, Graph, Node, NodeId, Unary};

/// How an operation breaks.
#[derive(Clone, Copy)]
pub enum Break {
    /// It bends where its operands are equal: `min` and `max`, and `abs`, which compares with zero.
    Kink(NodeId, Option<NodeId>),
    /// It jumps there: an inequality, or `sign`.
    Jump(NodeId, Option<NodeId>),
    /// It has another value just there: `==` and `!=`.
    Equality(NodeId, NodeId),
    /// It jumps again and again: `floor`, `ceil` and `mod`.
    Staircase,
}

impl Break {
    /// `None` for an operation that is smooth wherever it is finite. Logic and `if` break only through a condition.
    pub fn of(node: Node) -> Option<Self> {
        use Binary::*;
        use Unary::*;
        match node {
            Node::Binary(Min | Max, a, b) => Some(Self::Kink(a, Some(b))),
            Node::Unary(Abs, a) => Some(Self::Kink(a, None)),
            Node::Binary(Less | LessOrEqual, a, b) => Some(Self::Jump(a, Some(b))),
            Node::Unary(Sign, a) => Some(Self::Jump(a, None)),
            Node::Binary(Equal | NotEqual, a, b) => Some(Self::Equality(a, b)),
            Node::Unary(Floor | Ceil, _) | Node::Binary(Mod, ..) => Some(Self::Staircase),
            Node::Binary(Add | Sub | Mul | Div | Pow | And | Or, ..)
            | Node::Unary(Neg | Not | Sqrt | Cbrt | Exp | Ln | Log10 | Sin | Cos | Tan | Asin | Acos | Atan, _)
            | Node::Unary(Sinh | Cosh | Tanh | Asinh | Acosh | Atanh, _)
            | Node::Constant(..)
            | Node::Variable(_)
            | Node::If(..) => None,
        }
    }
}

pub fn can_jump(node: Node) -> bool {
    Break::of(node).is_some_and(|kind| !matches!(kind, Break::Kink(..)))
}

/// For a node that can jump, one that is constant between its jumps: itself, or the turns that a `mod` has made.
pub fn plateau(graph: &mut Graph, id: NodeId) -> Option<NodeId> {
    let node = graph.node(id);
    let Node::Binary(Binary::Mod, a, b) = node else { return can_jump(node).then_some(id) };
    let ratio = graph.div(a, b);
    Some(graph.unary(Unary::Floor, ratio))
}
