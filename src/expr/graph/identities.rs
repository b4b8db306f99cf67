//! The exact identities that keep a graph small.

use super::{Exact, Graph, Node, NodeId};
use crate::expr::constant::{Constant, exact_binary, exact_unary};
use crate::expr::operation::{Binary, Unary};
use crate::expr::scalar::{Scalar, sum_error};

impl Graph {
    pub(super) fn simpler_unary(&mut self, operation: Unary, a: NodeId) -> Option<NodeId> {
        use Unary::*;
        match (operation, self.node(a)) {
            (Neg | Not | Abs | Sign | Floor | Ceil, Node::Constant(value, Exact::Float)) => {
                Some(self.constant(f64::unary(operation, value)))
            }
            (Neg | Abs | Sign | Floor | Ceil, Node::Constant(value, Exact::Rational(_))) => {
                let rational = exact_unary(operation, &self.rational(a)?)?;
                let float = if matches!(operation, Neg | Abs) {
                    f64::unary(operation, value)
                } else {
                    rational.to_f64().value()
                };
                Some(self.literal(Constant { float, rational: Some(rational) }))
            }
            (Neg, Node::Constant(value, Exact::Pi(_))) => Some(self.pi_times(-value, -self.multiple_of_pi(a)?)),
            (Sqrt | Cbrt | Sin | Tan | Asin | Atan | Sinh | Tanh, Node::Constant(0.0, Exact::Float)) => Some(a),
            (Exp | Cos | Cosh, Node::Constant(0.0, Exact::Float)) => Some(self.constant(1.0)),
            (Neg, Node::Unary(Neg, inner)) => Some(inner),
            _ => None,
        }
    }

    pub(super) fn simpler_binary(&mut self, operation: Binary, a: NodeId, b: NodeId) -> Option<NodeId> {
        use Binary::*;
        use Exact::Float;
        use Node::Constant;
        match (operation, self.node(a), self.node(b)) {
            (_, Constant(x, Float), Constant(y, Float)) if is_exact(operation, x, y) => {
                Some(self.constant(f64::binary(operation, x, y)))
            }
            (_, Constant(x, _), Constant(y, _))
                if is_exact(operation, x, y)
                    && let Some(folded) = self.folded(operation, a, b) =>
            {
                Some(folded)
            }
            (Div, _, Constant(0.0, Float)) => None,
            (Add | Sub, _, Constant(0.0, Float)) | (Mul | Div | Pow, _, Constant(1.0, Float)) => Some(a),
            (Mul | Div, Constant(0.0, Float), _) => Some(a),
            (Add, Constant(0.0, Float), _) | (Mul, Constant(1.0, Float), _) | (Mul, _, Constant(0.0, Float)) => Some(b),
            (Sub, Constant(0.0, Float), _) | (Mul, Constant(-1.0, Float), _) => Some(self.neg(b)),
            (Mul | Div, _, Constant(-1.0, Float)) => Some(self.neg(a)),
            (Add, _, Node::Unary(Unary::Neg, inner)) => Some(self.sub(a, inner)),
            (Sub, _, Node::Unary(Unary::Neg, inner)) => Some(self.add(a, inner)),
            (Sub, ..) if a == b => Some(self.constant(0.0)),
            (Min | Max, ..) if a == b => Some(a),
            (Pow, _, Constant(0.0, Float)) => Some(self.constant(1.0)),
            (And, Constant(truth, Float), _) => Some(if truth == 0.0 { a } else { b }),
            (And, _, Constant(truth, Float)) => Some(if truth == 0.0 { b } else { a }),
            (Or, Constant(truth, Float), _) => Some(if truth == 0.0 { b } else { a }),
            (Or, _, Constant(truth, Float)) => Some(if truth == 0.0 { a } else { b }),
            _ => None,
        }
    }

    /// Two constants as one, for an operation that does not round their floats.
    fn folded(&mut self, operation: Binary, a: NodeId, b: NodeId) -> Option<NodeId> {
        let float = f64::binary(operation, self.as_constant(a)?, self.as_constant(b)?);
        match (operation, self.multiple_of_pi(a), self.multiple_of_pi(b)) {
            (Binary::Mul | Binary::Div, Some(factor), None) => {
                return Some(self.pi_times(float, exact_binary(operation, &factor, &self.rational(b)?)?));
            }
            (Binary::Mul, None, Some(factor)) => {
                return Some(self.pi_times(float, exact_binary(operation, &self.rational(a)?, &factor)?));
            }
            _ => {}
        }
        let rational = exact_binary(operation, &self.rational(a)?, &self.rational(b)?)?;
        // The float must stay a rounding of the value, which it is not where the floats' own errors are all that is
        // left.
        let nearest = rational.to_f64().value();
        ((float - nearest).abs() <= 4.0 * f64::EPSILON * nearest.abs())
            .then(|| self.literal(Constant { float, rational: Some(rational) }))
    }
}

/// Whether the operation on these constants has no rounding error.
fn is_exact(operation: Binary, x: f64, y: f64) -> bool {
    let result = f64::binary(operation, x, y);
    // Where decimals cancel, as in `1 - 0.9999999`, the result must keep the error with which they were read.
    let keeps_digits = [x, y].iter().all(|term| (1024.0 * term).fract() == 0.0 || term.abs() <= 2.0 * result.abs());
    result.is_finite()
        && match operation {
            Binary::Add => sum_error(x, y) == 0.0 && keeps_digits,
            Binary::Sub => sum_error(x, -y) == 0.0 && keeps_digits,
            Binary::Mul => result.is_normal() && libm::fma(x, y, -result) == 0.0,
            Binary::Div => result.is_normal() && libm::fma(result, y, -x) == 0.0,
            Binary::Pow => (x == 0.0 || (x.fract() == 0.0 && y.fract() == 0.0 && result.abs() < 1e15)) && y >= 0.0,
            Binary::Mod => false,
            _ => true,
        }
}
