//! The equations for equilibria on one face and one side of each switch, where they are smooth.
//!
//! A state that is absent is held fixed, and one that is present is divided out of its own rate.
//! Branches that cross on a face then lie on different faces, and neither is singular there.

use crate::expr::{Binary, NodeId, Tape};
use crate::model::Model;
use crate::model::{LevelSet, System, divide_out, tied_states};

#[derive(Clone, PartialEq)]
pub struct Shape {
    pub pinned: Vec<bool>,
    /// `None` for a switch on which the equilibria lie.
    pub sides: Vec<Option<bool>>,
    /// The states that the conserved totals leave free.
    pub free: Vec<usize>,
}

pub struct FaceEquations {
    pub shape: Shape,
    pub level: LevelSet,
    /// The residuals, then their derivatives column by column.
    pub equations: Tape,
    pub jacobian: Tape,
    pub surfaces: Tape,
}

impl FaceEquations {
    /// `variables` are those of the system that the coordinates of a point stand for, and `model` has the totals.
    pub fn new(system: &System, model: &Model, variables: Vec<usize>, shape: Shape, level: LevelSet) -> Self {
        let mut graph = system.graph.clone();
        let piece = system.piece(&mut graph, &shape.sides);
        let zero = graph.constant(0.0);
        let states = tied_states(&mut graph, system, model, &level);
        let residual = |(i, &rate): (usize, &NodeId)| match shape.pinned[i] {
            true => zero,
            false if !level.free.contains(&i) => {
                let state = graph.variable(i);
                graph.sub(state, states[i])
            }
            false => divide_out(&mut graph, rate, i, false).unwrap_or(rate),
        };
        let residuals: Vec<NodeId> = piece.rates.iter().enumerate().map(residual).collect();
        let mut outputs = residuals.clone();
        for variable in variables {
            match shape.pinned.get(variable) {
                Some(true) => outputs.extend((0..residuals.len()).map(|i| graph.constant(f64::from(i == variable)))),
                _ => outputs.extend(graph.derivatives(&residuals, variable)),
            }
        }
        let mut jacobian = system.jacobian_of(&mut graph, &piece.rates);
        // An absent state's own slope is its per-capita rate, which has a value where the product rule meets 0·∞.
        for i in (0..residuals.len()).filter(|&i| shape.pinned[i]) {
            if let Some(per_capita) = divide_out(&mut graph, piece.rates[i], i, false) {
                let (state, slope) = (graph.variable(i), &mut jacobian[i * residuals.len() + i]);
                let is_absent = graph.binary(Binary::Equal, state, zero);
                *slope = graph.branch(is_absent, per_capita, *slope);
            }
        }
        Self {
            equations: Tape::new(&graph, &outputs),
            jacobian: Tape::new(&graph, &jacobian),
            surfaces: Tape::new(&graph, &piece.surfaces),
            shape,
            level,
        }
    }
}
