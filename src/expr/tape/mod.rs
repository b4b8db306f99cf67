//! Straight-line programs compiled from a graph.

mod step;

use std::collections::{HashMap, HashSet};

use super::graph::{Graph, Node, NodeId};
use super::scalar::Scalar;
use step::{Step, fusible};

/// Step `i` writes slot `i`. The steps that need no varying input come first, so that a
/// [`Bound`] tape runs them once.
#[derive(Clone, Debug)]
pub struct Tape {
    steps: Vec<Step>,
    fixed: usize,
    /// The varying inputs, which have the slots just after the fixed steps.
    inputs: Vec<u32>,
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
        let fused = fusions(graph, &order, outputs, &varies);
        let absorbed: HashSet<NodeId> = fused.values().copied().collect();
        let input = |id: &NodeId| if let Node::Variable(index) = graph.node(*id) { Some(index as u32) } else { None };
        order.retain(|id| !absorbed.contains(id));
        order.sort_by_key(|id| (varies[id], input(id).is_none()));
        let slot: HashMap<NodeId, u32> = order.iter().copied().zip(0..).collect();
        let fixed = order.partition_point(|id| !varies[id]);
        Self {
            steps: order.iter().map(|id| Step::new(graph, *id, fused.get(id).copied(), &|id| slot[&id])).collect(),
            fixed,
            inputs: order[fixed..].iter().map_while(input).collect(),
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
        let slots = &mut slots[..range.end];
        for (index, step) in range.clone().zip(&self.steps[range]) {
            slots[index] = step.apply(inputs, slots);
        }
    }

    fn read<T: Scalar>(&self, slots: &[T], outputs: &mut [T]) {
        for (output, &slot) in outputs.iter_mut().zip(&self.outputs) {
            *output = slots[slot as usize];
        }
    }
}

/// For each operation that can take in one of its operands, that operand: one that nothing else uses.
fn fusions(
    graph: &Graph,
    order: &[NodeId],
    outputs: &[NodeId],
    varies: &HashMap<NodeId, bool>,
) -> HashMap<NodeId, NodeId> {
    let mut uses: HashMap<NodeId, usize> = HashMap::new();
    for id in order.iter().flat_map(|&id| graph.node(id).operands()).chain(outputs.iter().copied()) {
        *uses.entry(id).or_default() += 1;
    }
    let mut fused = HashMap::new();
    for &id in order.iter().filter(|&&id| fusible(graph.node(id))) {
        let is_free = |inner: &NodeId| {
            uses[inner] == 1
                && varies[inner] == varies[&id]
                && fusible(graph.node(*inner))
                && !fused.contains_key(inner)
        };
        if let Some(inner) = graph.node(id).operands().filter(is_free).max() {
            fused.insert(id, inner);
        }
    }
    fused
}

impl<T: Scalar> Bound<'_, T> {
    /// `varying` holds the first inputs: as many as the outputs use of those that vary.
    pub fn eval(&mut self, varying: &[T], outputs: &mut [T]) {
        self.eval_by(|input| varying[input], outputs);
    }

    /// As [`Bound::eval`], with the last varying input given apart.
    #[inline]
    pub fn eval_with(&mut self, first: &[T], last: T, outputs: &mut [T]) {
        self.eval_by(|input| first.get(input).copied().unwrap_or(last), outputs);
    }

    #[inline]
    fn eval_by(&mut self, input: impl Fn(usize) -> T, outputs: &mut [T]) {
        let tape = self.tape;
        self.slots[tape.fixed..].iter_mut().zip(&tape.inputs).for_each(|(slot, &index)| *slot = input(index as usize));
        tape.run(tape.fixed + tape.inputs.len()..tape.steps.len(), &[], &mut self.slots);
        tape.read(&self.slots, outputs);
    }
}
