//! Exact derivatives. At a kink or a jump they are those of the side that the point is on.

use std::collections::HashMap;

use super::{Graph, Node, NodeId};
use crate::expr::operation::{Binary, Unary};

impl Graph {
    pub fn derivative(&mut self, root: NodeId, variable: usize) -> NodeId {
        self.derivatives(&[root], variable)[0]
    }

    /// The partial derivative of each root by one variable.
    pub fn derivatives(&mut self, roots: &[NodeId], variable: usize) -> Vec<NodeId> {
        let one = self.constant(1.0);
        self.directional(roots, &|index| (index == variable).then_some(one))
    }

    /// The partial derivative of each root by each variable, row by row.
    pub fn jacobian(&mut self, roots: &[NodeId], variables: impl IntoIterator<Item = usize>) -> Vec<NodeId> {
        let columns: Vec<_> = variables.into_iter().map(|variable| self.derivatives(roots, variable)).collect();
        (0..roots.len()).flat_map(|row| columns.iter().map(move |column| column[row])).collect()
    }

    /// The derivative of each root when the variables change at the given rates (`None` is zero).
    pub fn directional(&mut self, roots: &[NodeId], rate: &dyn Fn(usize) -> Option<NodeId>) -> Vec<NodeId> {
        let zero = self.constant(0.0);
        let mut slopes: HashMap<NodeId, NodeId> = HashMap::new();
        for id in self.reachable(roots) {
            let node = self.node(id);
            let slope = match node {
                Node::Variable(index) => rate(index).unwrap_or(zero),
                Node::Constant(..) => zero,
                _ if node.operands().all(|operand| slopes[&operand] == zero) => zero,
                Node::Unary(operation, a) => self.unary_slope(operation, id, a, slopes[&a]),
                Node::Binary(operation, a, b) => self.binary_slope(operation, id, [a, b], [slopes[&a], slopes[&b]]),
                Node::If(condition, a, b) => self.branch(condition, slopes[&a], slopes[&b]),
            };
            slopes.insert(id, slope);
        }
        roots.iter().map(|root| slopes[root]).collect()
    }

    fn unary_slope(&mut self, operation: Unary, whole: NodeId, a: NodeId, da: NodeId) -> NodeId {
        use Unary::*;
        match operation {
            Neg => self.neg(da),
            Not | Sign | Floor | Ceil => self.constant(0.0),
            Exp | Abs | Sin | Cos | Sinh | Cosh => {
                let factor = match operation {
                    Exp => whole,
                    Abs => self.unary(Sign, a),
                    Sin => self.unary(Cos, a),
                    Cos => self.unary(Sin, a),
                    Sinh => self.unary(Cosh, a),
                    _ => self.unary(Sinh, a),
                };
                let slope = self.mul(da, factor);
                if operation == Cos { self.neg(slope) } else { slope }
            }
            _ => {
                let divisor = self.inverse_slope(operation, whole, a);
                self.div(da, divisor)
            }
        }
    }

    /// One over the derivative, for the functions whose derivative is a fraction.
    fn inverse_slope(&mut self, operation: Unary, whole: NodeId, a: NodeId) -> NodeId {
        use Unary::*;
        let one = self.constant(1.0);
        match operation {
            Sqrt | Cbrt => {
                let degree = if operation == Sqrt { 2.0 } else { 3.0 };
                let (factor, power) = (self.constant(degree), self.power(whole, degree - 1.0));
                self.mul(factor, power)
            }
            Ln => a,
            Log10 => {
                let ten = self.constant(10.0);
                let logarithm = self.unary(Ln, ten);
                self.mul(a, logarithm)
            }
            Tan | Tanh => {
                let cosine = self.unary(if operation == Tan { Cos } else { Cosh }, a);
                self.power(cosine, 2.0)
            }
            _ => {
                let square = self.power(a, 2.0);
                let inner = match operation {
                    Atan | Asinh => self.add(one, square),
                    Acosh => self.sub(square, one),
                    _ => self.sub(one, square),
                };
                let divisor = if matches!(operation, Atan | Atanh) { inner } else { self.unary(Sqrt, inner) };
                if operation == Acos { self.neg(divisor) } else { divisor }
            }
        }
    }

    fn binary_slope(&mut self, operation: Binary, whole: NodeId, [a, b]: [NodeId; 2], [da, db]: [NodeId; 2]) -> NodeId {
        use Binary::*;
        match operation {
            Add | Sub => self.binary(operation, da, db),
            Mul => {
                let (left, right) = (self.mul(da, b), self.mul(a, db));
                self.add(left, right)
            }
            Div if self.is_zero(db) => self.div(da, b),
            Div => {
                let (left, right) = (self.mul(da, b), self.mul(a, db));
                let (numerator, square) = (self.sub(left, right), self.power(b, 2.0));
                self.div(numerator, square)
            }
            Pow => {
                let one = self.constant(1.0);
                let lower = self.sub(b, one);
                let (power, logarithm) = (self.binary(Pow, a, lower), self.unary(Unary::Ln, a));
                let (by_base, by_exponent) = (self.mul(b, power), self.mul(whole, logarithm));
                let (left, right) = (self.mul(by_base, da), self.mul(by_exponent, db));
                self.add(left, right)
            }
            Min | Max => {
                let first_is_less = self.binary(LessOrEqual, a, b);
                if operation == Min { self.branch(first_is_less, da, db) } else { self.branch(first_is_less, db, da) }
            }
            Mod => {
                let ratio = self.div(a, b);
                let turns = self.unary(Unary::Floor, ratio);
                let drift = self.mul(turns, db);
                self.sub(da, drift)
            }
            Less | LessOrEqual | Equal | NotEqual | And | Or => self.constant(0.0),
        }
    }
}
