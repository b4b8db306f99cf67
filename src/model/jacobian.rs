//! The rates, their Jacobian and the places where they break, from one tape.

use std::sync::Arc;

use super::breaks::Break;
use super::overflow::past_overflow;
use super::system::System;
use crate::expr::{Binary, Node, NodeId, Rounded, Scalar, Tape};

pub struct JacobianTape {
    tape: Tape,
    /// Rate over state; zero for a state that is no factor of its rate.
    per_capita: Tape,
    dimension: usize,
    surfaces: usize,
    /// For each state, whether its range starts at zero and it stays there once it is there.
    pub can_be_absent: Vec<bool>,
    /// Whether a rate may be discontinuous.
    pub jumps: bool,
}

/// The outputs of [`JacobianTape`] at one point or over one box.
pub struct JacobianValues<T> {
    values: Vec<T>,
    dimension: usize,
    surfaces: usize,
}

impl JacobianTape {
    fn new(system: &System) -> Self {
        let (n, mut graph) = (system.dimension(), system.graph.clone());
        let mut surfaces: Vec<NodeId> = system.switches.iter().map(|switch| switch.surface).collect();
        let mut jumps = !system.staircases.is_empty();
        for id in graph.reachable(&system.rates) {
            match Break::of(graph.node(id)).filter(|_| system.uses_state(&graph, id)) {
                Some(Break::Jump(..)) => jumps = true,
                Some(Break::Equality(a, b)) => {
                    jumps = true;
                    surfaces.push(graph.sub(a, b));
                }
                Some(Break::Kink(..) | Break::Staircase) | None => {}
            }
        }
        let zero = graph.constant(0.0);
        let mut stays_zero = |i: usize| {
            system.per_capita[i].is_some() || {
                // 0 to the power of a parameter is taken as 0, as it is for any exponent that makes sense.
                let rate = graph.rewrite(&system.rates[i..=i], |_, _, node| match node {
                    Node::Variable(index) if index == i => Some(zero),
                    Node::Binary(Binary::Pow, base, _) if base == zero => Some(zero),
                    _ => None,
                });
                rate[0] == zero
            }
        };
        let can_be_absent = (0..n).map(|i| system.ranges[i][0] == 0.0 && stays_zero(i)).collect();
        let jacobian = system.jacobian_of(&mut graph, &system.rates);
        let outputs = [&system.rates[..], &jacobian, &surfaces, &system.staircases].concat();
        let per_capita: Vec<NodeId> = system.per_capita.iter().map(|rate| rate.unwrap_or(zero)).collect();
        let (tape, per_capita) = (Tape::new(&graph, &outputs), Tape::new(&graph, &per_capita));
        Self { tape, per_capita, dimension: n, surfaces: surfaces.len(), can_be_absent, jumps }
    }

    pub fn at<T: Scalar>(&self, inputs: &[T]) -> JacobianValues<T> {
        JacobianValues { values: self.tape.values(inputs), dimension: self.dimension, surfaces: self.surfaces }
    }

    /// As [`Self::at`], also where intermediate values overflow.
    pub fn past_overflow(&self, inputs: &[Rounded]) -> JacobianValues<Rounded> {
        JacobianValues { values: past_overflow(&self.tape, inputs), dimension: self.dimension, surfaces: self.surfaces }
    }

    /// Rate over state, for each state that is a factor of its own rate.
    pub fn per_capita<T: Scalar>(&self, system: &System, inputs: &[T]) -> Vec<Option<T>> {
        system.per_capita.iter().zip(self.per_capita.values(inputs)).map(|(node, rate)| node.map(|_| rate)).collect()
    }
}

impl<T> JacobianValues<T> {
    pub fn rates(&self) -> &[T] {
        &self.values[..self.dimension]
    }

    /// Row by row.
    pub fn jacobian(&self) -> &[T] {
        &self.values[self.dimension..self.dimension * (self.dimension + 1)]
    }
}

impl JacobianValues<Rounded> {
    /// Whether everything is finite here, and no switch or step is within rounding.
    pub fn is_smooth(&self) -> bool {
        let (smooth, breaks) = self.values.split_at(self.dimension * (self.dimension + 1));
        let (surfaces, stairs) = breaks.split_at(self.surfaces);
        smooth.iter().all(|entry| entry.value.is_finite() && entry.error.is_finite())
            && surfaces.iter().all(|surface| surface.value.abs() > surface.error)
            && stairs.iter().all(|stair| stair.error < 1e-6 * stair.value.abs())
    }
}

impl System {
    pub fn jacobian_tape(&self) -> Arc<JacobianTape> {
        self.prepared(|| JacobianTape::new(self))
    }
}
