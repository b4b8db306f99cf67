//! Constraint propagation: evaluate forwards over a box, set the equations to zero, and narrow backwards.

use crate::expr::{Binary, Graph, Interval, Node, NodeId, Scalar, Unary};
use crate::numeric::sign::with_input_error;

const POSITIVE: Interval = Interval::new(0.0, f64::INFINITY);

pub struct Constraints {
    /// The nodes that use no state, then those that do.
    stages: [Vec<(NodeId, Node)>; 2],
    varies: Vec<bool>,
    roots: Vec<NodeId>,
}

/// Constraints whose parameters have their values.
pub struct Contractor<'a> {
    constraints: &'a Constraints,
    values: Vec<Interval>,
    narrowed: Vec<bool>,
}

impl Constraints {
    pub fn new(graph: &Graph, roots: &[NodeId], states: usize) -> Self {
        let (mut stages, mut varies) = ([Vec::new(), Vec::new()], vec![false; graph.size()]);
        for id in graph.reachable(roots) {
            let node = graph.node(id);
            varies[id.index()] =
                matches!(node, Node::Variable(v) if v < states) || node.operands().any(|a| varies[a.index()]);
            stages[usize::from(varies[id.index()])].push((id, node));
        }
        varies.truncate(roots.iter().max().map_or(0, |last| last.index() + 1));
        Self { stages, varies, roots: roots.to_vec() }
    }

    pub fn bind(&self, inputs: &[Interval]) -> Contractor<'_> {
        let size = self.varies.len();
        let mut contractor =
            Contractor { constraints: self, values: vec![Interval::ZERO; size], narrowed: vec![false; size] };
        contractor.forward(0, inputs);
        contractor
    }
}

/// The `x` in `within` for which `x·factor` may be in `product`.
pub fn quotient(product: Interval, factor: Interval, within: Interval) -> Interval {
    if !factor.contains(0.0) {
        return product / factor;
    }
    if product.contains(0.0) {
        return within;
    }
    let halves =
        [Interval::new(factor.lo, 0.0), Interval::new(0.0, factor.hi)].into_iter().filter(|half| half.width() > 0.0);
    halves.map(|half| (product / half).intersect(within)).fold(Interval::EMPTY, Interval::hull)
}

/// The `x` in `within` whose size may be in `size`.
fn of_size(size: Interval, within: Interval) -> Interval {
    size.intersect(within).hull((-size).intersect(within))
}

/// The bases in `base` whose power may be in `value`.
fn base_of(value: Interval, base: Interval, exponent: Interval) -> Interval {
    let root = |part: Interval| match part.intersect(POSITIVE) {
        part if exponent == Interval::point(2.0) => Interval::unary(Unary::Sqrt, part),
        part => Interval::binary(Binary::Pow, part, Interval::point(1.0) / exponent),
    };
    let is_whole = exponent.lo == exponent.hi && exponent.lo.fract() == 0.0;
    match exponent {
        _ if exponent.contains(0.0) || (base.lo < 0.0 && !is_whole) => base,
        _ if base.lo >= 0.0 => root(value),
        _ if (exponent.lo / 2.0).fract() == 0.0 => of_size(root(value), base),
        _ => root(value).hull(-root(-value)),
    }
}

impl Contractor<'_> {
    fn at(&self, id: NodeId) -> Interval {
        self.values[id.index()]
    }

    fn forward(&mut self, stage: usize, inputs: &[Interval]) {
        for &(id, node) in &self.constraints.stages[stage] {
            self.values[id.index()] = match node {
                Node::Constant(value, _) => with_input_error(value).interval(),
                Node::Variable(index) => inputs[index],
                Node::Unary(operation, a) => Interval::unary(operation, self.at(a)),
                Node::Binary(operation, a, b) => Interval::binary(operation, self.at(a), self.at(b)),
                Node::If(condition, a, b) => Interval::branch(self.at(condition), self.at(a), self.at(b)),
            };
        }
    }

    /// The first `count` constraints over a box.
    pub fn residuals(&mut self, region: &[Interval], count: usize) -> Vec<Interval> {
        self.forward(1, region);
        self.constraints.roots[..count].iter().map(|&root| self.at(root)).collect()
    }

    /// Narrows the box, or gives `None` if it holds no root.
    pub fn contract(&mut self, region: &mut [Interval]) -> Option<()> {
        self.forward(1, region);
        self.narrowed.fill(false);
        self.constraints.roots.iter().try_for_each(|&root| self.narrow(root, Interval::ZERO))?;
        for &(id, node) in self.constraints.stages[1].iter().rev() {
            match node {
                _ if !self.narrowed[id.index()] => {}
                Node::Variable(index) => region[index] = self.at(id),
                _ => self.backward(node, self.at(id))?,
            }
        }
        Some(())
    }

    fn narrow(&mut self, id: NodeId, to: Interval) -> Option<()> {
        let (old, index) = (self.at(id), id.index());
        let new = Some(old.intersect(to)).filter(|new| !new.is_empty())?;
        if new != old && self.constraints.varies[index] {
            (self.values[index], self.narrowed[index]) = (new, true);
        }
        Some(())
    }

    /// Narrows an operand that uses a state; nothing is gained from the others.
    fn revise(&mut self, id: NodeId, to: impl FnOnce(&Self) -> Interval) -> Option<()> {
        if self.constraints.varies[id.index()] { self.narrow(id, to(self)) } else { Some(()) }
    }

    fn backward(&mut self, node: Node, value: Interval) -> Option<()> {
        use Binary::*;
        match node {
            Node::Binary(Add, a, b) => {
                self.revise(a, |c| value - c.at(b)).and_then(|()| self.revise(b, |c| value - c.at(a)))
            }
            Node::Binary(Sub, a, b) => {
                self.revise(a, |c| value + c.at(b)).and_then(|()| self.revise(b, |c| c.at(a) - value))
            }
            Node::Binary(Mul, a, b) => {
                self.revise(a, |c| quotient(value, c.at(b), c.at(a)))?;
                self.revise(b, |c| quotient(value, c.at(a), c.at(b)))
            }
            Node::Binary(Div, a, b) => {
                self.revise(a, |c| value * c.at(b))?;
                self.revise(b, |c| quotient(c.at(a), value, c.at(b)))
            }
            Node::Binary(Pow, a, b) => self.revise(a, |c| base_of(value, c.at(a), c.at(b))),
            Node::Binary(Min, a, b) => [a, b].into_iter().try_for_each(|x| self.narrow(x, value + POSITIVE)),
            Node::Binary(Max, a, b) => [a, b].into_iter().try_for_each(|x| self.narrow(x, value - POSITIVE)),
            Node::If(condition, a, _) if self.at(condition).lo == 1.0 => self.narrow(a, value),
            Node::If(condition, _, b) if self.at(condition).hi == 0.0 => self.narrow(b, value),
            Node::Unary(operation, a) => self.revise(a, |c| argument_of(operation, value, c.at(a))),
            _ => Some(()),
        }
    }
}

fn argument_of(operation: Unary, value: Interval, argument: Interval) -> Interval {
    use Unary::*;
    let inverse = match operation {
        Neg => return -value,
        Sqrt => return value * value,
        Cbrt => return value * value * value,
        Abs => return of_size(value, argument),
        Cosh => return of_size(Interval::unary(Acosh, value), argument),
        Exp => Ln,
        Ln => Exp,
        Sinh => Asinh,
        Asinh => Sinh,
        Tanh => Atanh,
        Atanh => Tanh,
        _ => return argument,
    };
    Interval::unary(inverse, value)
}
