//! The instructions of a tape. Two arithmetic operations can be one instruction, which halves the dispatching;
//! each is still rounded by itself, so the result is the same.

use crate::expr::graph::{Graph, Node, NodeId};
use crate::expr::operation::{Binary, Unary};
use crate::expr::scalar::Scalar;

pub fn fusible(node: Node) -> bool {
    matches!(node, Node::Binary(Binary::Add | Binary::Sub | Binary::Mul | Binary::Div, ..))
}

/// Declares `Step`. For the inner operation on `a` and `b`, `Left` means `(a inner b) outer c`,
/// and `Right` means `c outer (a inner b)`.
macro_rules! steps {
    ($($left:ident $right:ident: $inner:ident $outer:ident,)*) => {
        #[derive(Clone, Copy, Debug)]
        pub enum Step {
            Constant(f64),
            Input(u32),
            Neg(u32),
            Square(u32),
            Add(u32, u32),
            Sub(u32, u32),
            Mul(u32, u32),
            Div(u32, u32),
            Unary(Unary, u32),
            Binary(Binary, u32, u32),
            If(u32, u32, u32),
            $($left(u32, u32, u32), $right(u32, u32, u32),)*
        }

        impl Step {
            fn fused(inner: Binary, outer: Binary, is_left: bool, [a, b, c]: [u32; 3]) -> Self {
                match (inner, outer) {
                    $((Binary::$inner, Binary::$outer) => if is_left { Self::$left(a, b, c) } else { Self::$right(a, b, c) },)*
                    _ => unreachable!("only arithmetic is fusible"),
                }
            }

            #[inline(always)]
            pub fn apply<T: Scalar>(&self, inputs: &[T], slots: &[T]) -> T {
                let at = |slot: u32| slots[slot as usize];
                match *self {
                    Self::Constant(value) => T::constant(value),
                    Self::Input(input) => inputs[input as usize],
                    Self::Neg(a) => T::unary(Unary::Neg, at(a)),
                    Self::Square(a) => T::binary(Binary::Pow, at(a), T::constant(2.0)),
                    Self::Add(a, b) => T::binary(Binary::Add, at(a), at(b)),
                    Self::Sub(a, b) => T::binary(Binary::Sub, at(a), at(b)),
                    Self::Mul(a, b) => T::binary(Binary::Mul, at(a), at(b)),
                    Self::Div(a, b) => T::binary(Binary::Div, at(a), at(b)),
                    Self::Unary(operation, a) => T::unary(operation, at(a)),
                    Self::Binary(operation, a, b) => T::binary(operation, at(a), at(b)),
                    Self::If(condition, a, b) => T::branch(at(condition), at(a), at(b)),
                    $(
                        Self::$left(a, b, c) => T::binary(Binary::$outer, T::binary(Binary::$inner, at(a), at(b)), at(c)),
                        Self::$right(a, b, c) => T::binary(Binary::$outer, at(c), T::binary(Binary::$inner, at(a), at(b))),
                    )*
                }
            }
        }
    };
}

steps! {
    AddAddLeft AddAddRight: Add Add,
    AddSubLeft AddSubRight: Add Sub,
    AddMulLeft AddMulRight: Add Mul,
    AddDivLeft AddDivRight: Add Div,
    SubAddLeft SubAddRight: Sub Add,
    SubSubLeft SubSubRight: Sub Sub,
    SubMulLeft SubMulRight: Sub Mul,
    SubDivLeft SubDivRight: Sub Div,
    MulAddLeft MulAddRight: Mul Add,
    MulSubLeft MulSubRight: Mul Sub,
    MulMulLeft MulMulRight: Mul Mul,
    MulDivLeft MulDivRight: Mul Div,
    DivAddLeft DivAddRight: Div Add,
    DivSubLeft DivSubRight: Div Sub,
    DivMulLeft DivMulRight: Div Mul,
    DivDivLeft DivDivRight: Div Div,
}

impl Step {
    /// The step for a node, which takes in its operand `inner` if there is one.
    pub fn new(graph: &Graph, id: NodeId, inner: Option<NodeId>, slot: &dyn Fn(NodeId) -> u32) -> Self {
        match (graph.node(id), inner.map(|inner| graph.node(inner))) {
            (Node::Binary(outer, left, right), Some(Node::Binary(operation, a, b))) => {
                let is_left = inner == Some(left);
                Self::fused(operation, outer, is_left, [a, b, if is_left { right } else { left }].map(slot))
            }
            (Node::Constant(value, _), _) => Self::Constant(value),
            (Node::Variable(index), _) => Self::Input(index as u32),
            (Node::Unary(Unary::Neg, a), _) => Self::Neg(slot(a)),
            (Node::Unary(operation, a), _) => Self::Unary(operation, slot(a)),
            (Node::Binary(Binary::Pow, a, b), _) if graph.as_constant(b) == Some(2.0) => Self::Square(slot(a)),
            (Node::Binary(Binary::Add, a, b), _) => Self::Add(slot(a), slot(b)),
            (Node::Binary(Binary::Sub, a, b), _) => Self::Sub(slot(a), slot(b)),
            (Node::Binary(Binary::Mul, a, b), _) => Self::Mul(slot(a), slot(b)),
            (Node::Binary(Binary::Div, a, b), _) => Self::Div(slot(a), slot(b)),
            (Node::Binary(operation, a, b), _) => Self::Binary(operation, slot(a), slot(b)),
            (Node::If(condition, a, b), _) => Self::If(slot(condition), slot(a), slot(b)),
        }
    }
}
