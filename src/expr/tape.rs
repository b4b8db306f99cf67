//! Straight-line programs compiled from a graph.

use std::collections::HashMap;

use super::{Binary, Graph, Node, NodeId, Scalar, Unary};

#[derive(Clone, Copy, Debug)]
enum Step {
    Constant(f64),
    Input(u32),
    Add(u32, u32),
    Sub(u32, u32),
    Mul(u32, u32),
    Div(u32, u32),
    Unary(Unary, u32),
    Binary(Binary, u32, u32),
    If(u32, u32, u32),
}

/// Step `i` writes slot `i`. The steps that need no varying input come first, so that a
/// [`Bound`] tape runs them once.
#[derive(Clone, Debug)]
pub struct Tape {
    steps: Vec<Step>,
    fixed: usize,
    outputs: Vec<u32>,
}

/// A tape whose fixed inputs have their values.
#[derive(Clone, Debug)]
pub struct Bound<'a, T> {
    tape: &'a Tape,
    slots: Vec<T>,
}

impl Tape {
    pub fn new(graph: &Graph, outputs: &[NodeId]) -> Self {
        Self::staged(graph, outputs, 0)
    }

    /// Prepares for many evaluations in which only the first `varying` inputs change.
    pub fn staged(graph: &Graph, outputs: &[NodeId], varying: usize) -> Self {
        let mut order = graph.reachable(outputs);
        let mut varies: HashMap<NodeId, bool> = HashMap::new();
        for &id in &order {
            let node = graph.node(id);
            let is_varying_input = matches!(node, Node::Variable(index) if index < varying);
            varies.insert(id, is_varying_input || node.operands().any(|operand| varies[&operand]));
        }
        order.sort_by_key(|id| varies[id]);
        let slot: HashMap<NodeId, u32> = order.iter().copied().zip(0..).collect();
        let step = |&id: &NodeId| match graph.node(id) {
            Node::Constant(value) => Step::Constant(value),
            Node::Variable(index) => Step::Input(index as u32),
            Node::Unary(operation, a) => Step::Unary(operation, slot[&a]),
            Node::Binary(Binary::Add, a, b) => Step::Add(slot[&a], slot[&b]),
            Node::Binary(Binary::Sub, a, b) => Step::Sub(slot[&a], slot[&b]),
            Node::Binary(Binary::Mul, a, b) => Step::Mul(slot[&a], slot[&b]),
            Node::Binary(Binary::Div, a, b) => Step::Div(slot[&a], slot[&b]),
            Node::Binary(operation, a, b) => Step::Binary(operation, slot[&a], slot[&b]),
            Node::If(condition, a, b) => Step::If(slot[&condition], slot[&a], slot[&b]),
        };
        Self {
            steps: order.iter().map(step).collect(),
            fixed: order.partition_point(|id| !varies[id]),
            outputs: outputs.iter().map(|id| slot[id]).collect(),
        }
    }

    /// `inputs` is indexed by variable. `slots` is scratch space, kept by the caller between calls.
    pub fn eval<T: Scalar>(&self, inputs: &[T], slots: &mut Vec<T>, outputs: &mut [T]) {
        slots.resize(self.steps.len(), T::constant(0.0));
        self.run(0..self.steps.len(), inputs, slots);
        self.read(slots, outputs);
    }

    /// [`Tape::eval`] for callers that do not mind allocating.
    pub fn values<T: Scalar>(&self, inputs: &[T]) -> Vec<T> {
        let mut outputs = vec![T::constant(0.0); self.outputs.len()];
        self.eval(inputs, &mut Vec::new(), &mut outputs);
        outputs
    }

    /// Runs the fixed steps. `inputs` has a place for every variable; the varying ones are not read.
    pub fn bind<T: Scalar>(&self, inputs: &[T]) -> Bound<'_, T> {
        let mut slots = vec![T::constant(0.0); self.steps.len()];
        self.run(0..self.fixed, inputs, &mut slots);
        Bound { tape: self, slots }
    }

    fn run<T: Scalar>(&self, range: std::ops::Range<usize>, inputs: &[T], slots: &mut [T]) {
        for (index, step) in range.clone().zip(&self.steps[range]) {
            let at = |slot: u32| slots[slot as usize];
            slots[index] = match *step {
                Step::Constant(value) => T::constant(value),
                Step::Input(input) => inputs[input as usize],
                Step::Add(a, b) => T::binary(Binary::Add, at(a), at(b)),
                Step::Sub(a, b) => T::binary(Binary::Sub, at(a), at(b)),
                Step::Mul(a, b) => T::binary(Binary::Mul, at(a), at(b)),
                Step::Div(a, b) => T::binary(Binary::Div, at(a), at(b)),
                Step::Unary(operation, a) => T::unary(operation, at(a)),
                Step::Binary(operation, a, b) => T::binary(operation, at(a), at(b)),
                Step::If(condition, a, b) => T::branch(at(condition), at(a), at(b)),
            };
        }
    }

    fn read<T: Scalar>(&self, slots: &[T], outputs: &mut [T]) {
        for (output, &slot) in outputs.iter_mut().zip(&self.outputs) {
            *output = slots[slot as usize];
        }
    }
}

impl<T: Scalar> Bound<'_, T> {
    /// `varying` holds the first inputs: as many as the outputs use of those that vary.
    pub fn eval(&mut self, varying: &[T], outputs: &mut [T]) {
        self.tape.run(self.tape.fixed..self.tape.steps.len(), varying, &mut self.slots);
        self.tape.read(&self.slots, outputs);
    }
}
