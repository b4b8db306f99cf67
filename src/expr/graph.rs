//! One deduplicated graph behind every evaluator.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use super::operation::{Binary, Unary};
use super::scalar::{Scalar, sum_error};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    Constant(f64),
    Variable(usize),
    Unary(Unary, NodeId),
    Binary(Binary, NodeId, NodeId),
    If(NodeId, NodeId, NodeId),
}

impl Eq for Node {}

impl Hash for Node {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match *self {
            Self::Constant(value) => value.to_bits().hash(hasher),
            Self::Variable(index) => index.hash(hasher),
            Self::Unary(operation, a) => (operation, a).hash(hasher),
            Self::Binary(operation, a, b) => (operation, a, b).hash(hasher),
            Self::If(condition, a, b) => (condition, a, b).hash(hasher),
        }
    }
}

impl Node {
    pub fn operands(self) -> impl Iterator<Item = NodeId> {
        let operands = match self {
            Self::Constant(_) | Self::Variable(_) => [None; 3],
            Self::Unary(_, a) => [Some(a), None, None],
            Self::Binary(_, a, b) => [Some(a), Some(b), None],
            Self::If(condition, a, b) => [Some(condition), Some(a), Some(b)],
        };
        operands.into_iter().flatten()
    }

    /// The same operation on other operands.
    pub fn map(self, mut new: impl FnMut(NodeId) -> NodeId) -> Self {
        match self {
            Self::Constant(_) | Self::Variable(_) => self,
            Self::Unary(operation, a) => Self::Unary(operation, new(a)),
            Self::Binary(operation, a, b) => Self::Binary(operation, new(a), new(b)),
            Self::If(condition, a, b) => Self::If(new(condition), new(a), new(b)),
        }
    }
}

/// Equal expressions are one node, and a node's operands have smaller ids than it has.
/// Operands keep their author's order. Only exact identities are applied, so that interval
/// evaluation still encloses what was written: `1/3` stays a quotient.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    nodes: Vec<Node>,
    ids: HashMap<Node, NodeId>,
}

impl Graph {
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// By id.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn node(&self, id: NodeId) -> Node {
        self.nodes[id.index()]
    }

    pub fn as_constant(&self, id: NodeId) -> Option<f64> {
        match self.node(id) {
            Node::Constant(value) => Some(value),
            _ => None,
        }
    }

    pub fn is_zero(&self, id: NodeId) -> bool {
        self.as_constant(id) == Some(0.0)
    }

    /// Adds a node, or finds a simpler or an equal one.
    pub fn insert(&mut self, node: Node) -> NodeId {
        let simpler = match node {
            Node::Unary(operation, a) => self.simpler_unary(operation, a),
            Node::Binary(operation, a, b) => self.simpler_binary(operation, a, b),
            Node::If(_, a, b) if a == b => Some(a),
            Node::If(condition, a, b) => self.as_constant(condition).map(|truth| if truth != 0.0 { a } else { b }),
            Node::Constant(_) | Node::Variable(_) => None,
        };
        simpler.unwrap_or_else(|| {
            *self.ids.entry(node).or_insert_with(|| {
                self.nodes.push(node);
                NodeId(self.nodes.len() as u32 - 1)
            })
        })
    }

    pub fn constant(&mut self, value: f64) -> NodeId {
        // Adding zero turns -0 into 0, which is equal to it and must hash alike.
        self.insert(Node::Constant(value + 0.0))
    }

    pub fn variable(&mut self, index: usize) -> NodeId {
        self.insert(Node::Variable(index))
    }

    pub fn unary(&mut self, operation: Unary, a: NodeId) -> NodeId {
        self.insert(Node::Unary(operation, a))
    }

    pub fn binary(&mut self, operation: Binary, a: NodeId, b: NodeId) -> NodeId {
        self.insert(Node::Binary(operation, a, b))
    }

    pub fn branch(&mut self, condition: NodeId, a: NodeId, b: NodeId) -> NodeId {
        self.insert(Node::If(condition, a, b))
    }

    pub fn neg(&mut self, a: NodeId) -> NodeId {
        self.unary(Unary::Neg, a)
    }

    pub fn add(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.binary(Binary::Add, a, b)
    }

    pub fn sub(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.binary(Binary::Sub, a, b)
    }

    pub fn mul(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.binary(Binary::Mul, a, b)
    }

    pub fn div(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.binary(Binary::Div, a, b)
    }

    pub fn power(&mut self, base: NodeId, exponent: f64) -> NodeId {
        let exponent = self.constant(exponent);
        self.binary(Binary::Pow, base, exponent)
    }

    fn simpler_unary(&mut self, operation: Unary, a: NodeId) -> Option<NodeId> {
        use Unary::*;
        match (operation, self.node(a)) {
            (Neg | Not | Abs | Sign | Floor | Ceil, Node::Constant(value)) => {
                Some(self.constant(f64::unary(operation, value)))
            }
            (Sqrt | Cbrt | Sin | Tan | Asin | Atan | Sinh | Tanh, Node::Constant(0.0)) => Some(a),
            (Exp | Cos | Cosh, Node::Constant(0.0)) => Some(self.constant(1.0)),
            (Neg, Node::Unary(Neg, inner)) => Some(inner),
            _ => None,
        }
    }

    fn simpler_binary(&mut self, operation: Binary, a: NodeId, b: NodeId) -> Option<NodeId> {
        use Binary::*;
        use Node::Constant;
        match (operation, self.node(a), self.node(b)) {
            (_, Constant(x), Constant(y)) if is_exact(operation, x, y) => {
                Some(self.constant(f64::binary(operation, x, y)))
            }
            (Div, _, Constant(0.0)) => None,
            (Add | Sub, _, Constant(0.0)) | (Mul | Div | Pow, _, Constant(1.0)) => Some(a),
            (Mul | Div, Constant(0.0), _) => Some(a),
            (Add, Constant(0.0), _) | (Mul, Constant(1.0), _) | (Mul, _, Constant(0.0)) => Some(b),
            (Sub, Constant(0.0), _) | (Mul, Constant(-1.0), _) => Some(self.neg(b)),
            (Mul | Div, _, Constant(-1.0)) => Some(self.neg(a)),
            (Add, _, Node::Unary(Unary::Neg, inner)) => Some(self.sub(a, inner)),
            (Sub, _, Node::Unary(Unary::Neg, inner)) => Some(self.add(a, inner)),
            (Sub, ..) if a == b => Some(self.constant(0.0)),
            (Min | Max, ..) if a == b => Some(a),
            (Pow, _, Constant(0.0)) => Some(self.constant(1.0)),
            (And, Constant(truth), _) => Some(if truth == 0.0 { a } else { b }),
            (And, _, Constant(truth)) => Some(if truth == 0.0 { b } else { a }),
            (Or, Constant(truth), _) => Some(if truth == 0.0 { b } else { a }),
            (Or, _, Constant(truth)) => Some(if truth == 0.0 { a } else { b }),
            _ => None,
        }
    }

    /// The roots and all that they use, each after its operands.
    pub fn reachable(&self, roots: &[NodeId]) -> Vec<NodeId> {
        let mut seen = vec![false; roots.iter().max().map_or(0, |last| last.index() + 1)];
        let (mut found, mut pending) = (Vec::new(), roots.to_vec());
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut seen[id.index()], true) {
                found.push(id);
                pending.extend(self.node(id).operands());
            }
        }
        found.sort_unstable();
        found
    }

    /// The variables that the roots use, in increasing order.
    pub fn variables(&self, roots: &[NodeId]) -> Vec<usize> {
        let variable = |id| if let Node::Variable(index) = self.node(id) { Some(index) } else { None };
        let mut found: Vec<usize> = self.reachable(roots).into_iter().filter_map(variable).collect();
        found.sort_unstable();
        found
    }

    pub fn depends_on(&self, root: NodeId, variable: usize) -> bool {
        self.variables(&[root]).contains(&variable)
    }

    /// Rebuilds the roots from the leaves up. `replace` sees each old id and its node over the
    /// rebuilt operands, and may answer with something else to stand there.
    pub fn rewrite(
        &mut self,
        roots: &[NodeId],
        mut replace: impl FnMut(&mut Graph, NodeId, Node) -> Option<NodeId>,
    ) -> Vec<NodeId> {
        let mut rebuilt = HashMap::new();
        for id in self.reachable(roots) {
            let node = self.node(id).map(|operand| rebuilt[&operand]);
            let new = replace(self, id, node).unwrap_or_else(|| self.insert(node));
            rebuilt.insert(id, new);
        }
        roots.iter().map(|root| rebuilt[root]).collect()
    }

    /// Replaces variables by expressions, all at once.
    pub fn substitute(&mut self, roots: &[NodeId], value: &dyn Fn(usize) -> Option<NodeId>) -> Vec<NodeId> {
        self.rewrite(roots, |_, _, node| if let Node::Variable(index) = node { value(index) } else { None })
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
