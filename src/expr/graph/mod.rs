//! One deduplicated graph behind every evaluator.

mod derivative;
mod identities;

use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use dashu_ratio::RBig;
use indexmap::IndexSet;

use super::constant::{Constant, exact_binary, exact_unary};
use super::operation::{Binary, Unary};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The true value of a constant, of which its float may be a rounding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Exact {
    /// The float itself.
    Float,
    /// A position among the graph's rationals. It is never equal to the float.
    Rational(u32),
    /// π times the rational at this position.
    Pi(u32),
    /// Not known: a literal too long to keep, or the value of a name that stands for an irrational number.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    Constant(f64, Exact),
    Variable(usize),
    Unary(Unary, NodeId),
    Binary(Binary, NodeId, NodeId),
    If(NodeId, NodeId, NodeId),
}

impl Eq for Node {}

impl Hash for Node {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match *self {
            Self::Constant(value, exact) => (value.to_bits(), exact).hash(hasher),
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
            Self::Constant(..) | Self::Variable(_) => [None; 3],
            Self::Unary(_, a) => [Some(a), None, None],
            Self::Binary(_, a, b) => [Some(a), Some(b), None],
            Self::If(condition, a, b) => [Some(condition), Some(a), Some(b)],
        };
        operands.into_iter().flatten()
    }

    /// The same operation on other operands.
    pub fn map(self, mut new: impl FnMut(NodeId) -> NodeId) -> Self {
        match self {
            Self::Constant(..) | Self::Variable(_) => self,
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
    rationals: IndexSet<RBig>,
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

    /// The float of a constant. What must be exact asks [`Graph::rational`].
    pub fn as_constant(&self, id: NodeId) -> Option<f64> {
        match self.node(id) {
            Node::Constant(value, _) => Some(value),
            _ => None,
        }
    }

    pub fn is_zero(&self, id: NodeId) -> bool {
        self.node(id) == Node::Constant(0.0, Exact::Float)
    }

    /// The true value of a constant, if it is known to be rational.
    pub fn rational(&self, id: NodeId) -> Option<RBig> {
        match self.node(id) {
            Node::Constant(value, Exact::Float) => RBig::try_from(value).ok(),
            Node::Constant(_, Exact::Rational(position)) => Some(self.rationals[position as usize].clone()),
            Node::Constant(_, Exact::Pi(_) | Exact::Unknown)
            | Node::Variable(_)
            | Node::Unary(..)
            | Node::Binary(..)
            | Node::If(..) => None,
        }
    }

    /// The true value of an expression without variables, if it is known to be rational.
    pub fn exact_value(&self, root: NodeId) -> Option<RBig> {
        let mut values: HashMap<NodeId, Option<RBig>> = HashMap::new();
        for id in self.reachable(&[root]) {
            let of = |operand: NodeId| values[&operand].as_ref();
            let value = match self.node(id) {
                Node::Constant(..) | Node::Variable(_) => self.rational(id),
                Node::Unary(operation, a) => of(a).and_then(|a| exact_unary(operation, a)),
                Node::Binary(operation, a, b) => of(a).zip(of(b)).and_then(|(a, b)| exact_binary(operation, a, b)),
                Node::If(condition, a, b) => {
                    of(condition).and_then(|truth| of(if truth.is_zero() { b } else { a })).cloned()
                }
            };
            values.insert(id, value);
        }
        values.remove(&root)?
    }

    /// Adds a node, or finds a simpler or an equal one.
    pub fn insert(&mut self, node: Node) -> NodeId {
        let simpler = match node {
            Node::Unary(operation, a) => self.simpler_unary(operation, a),
            Node::Binary(operation, a, b) => self.simpler_binary(operation, a, b),
            Node::If(_, a, b) if a == b => Some(a),
            Node::If(condition, a, b) => self.as_constant(condition).map(|truth| if truth != 0.0 { a } else { b }),
            Node::Constant(..) | Node::Variable(_) => None,
        };
        simpler.unwrap_or_else(|| {
            *self.ids.entry(node).or_insert_with(|| {
                self.nodes.push(node);
                NodeId(self.nodes.len() as u32 - 1)
            })
        })
    }

    /// A number that is exactly this float.
    pub fn constant(&mut self, value: f64) -> NodeId {
        // Adding zero turns -0 into 0, which is equal to it and must hash alike.
        self.insert(Node::Constant(value + 0.0, Exact::Float))
    }

    pub fn literal(&mut self, Constant { float, rational }: Constant) -> NodeId {
        let exact = match rational {
            None => Exact::Unknown,
            Some(rational) if RBig::try_from(float).is_ok_and(|own| own == rational) => Exact::Float,
            Some(rational) => Exact::Rational(self.rationals.insert_full(rational).0 as u32),
        };
        self.insert(Node::Constant(float + 0.0, exact))
    }

    pub fn pi(&mut self) -> NodeId {
        self.pi_times(std::f64::consts::PI, RBig::ONE)
    }

    fn pi_times(&mut self, float: f64, factor: RBig) -> NodeId {
        let position = self.rationals.insert_full(factor).0 as u32;
        self.insert(Node::Constant(float, Exact::Pi(position)))
    }

    /// The factor of a constant that is a rational multiple of π.
    pub fn multiple_of_pi(&self, id: NodeId) -> Option<RBig> {
        let Node::Constant(_, Exact::Pi(position)) = self.node(id) else { return None };
        Some(self.rationals[position as usize].clone())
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

    /// By node: whether it uses one of the first `count` variables.
    pub fn uses_variable_below(&self, count: usize) -> Vec<bool> {
        let mut uses: Vec<bool> = Vec::with_capacity(self.size());
        for node in &self.nodes {
            uses.push(
                matches!(*node, Node::Variable(index) if index < count)
                    || node.operands().any(|operand| uses[operand.index()]),
            );
        }
        uses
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
