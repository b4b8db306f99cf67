//! The smooth pieces of the equations: one for each choice of sides of the switches.

use crate::expr::{Graph, Node, NodeId, Tape, Unary};
use crate::model::{Side, System};

/// With more, the switches are left in the equations, where interval arithmetic copes with them more slowly.
const MAX_PIECES: usize = 128;

pub struct SmoothPiece {
    pub graph: Graph,
    /// The rates, with conserved totals in place of those they make redundant, then the surfaces that the piece is on.
    pub equations: Vec<NodeId>,
    /// Empty if the switches were left in.
    pub sides: Vec<Side>,
    /// The rates, then the surfaces.
    pub tape: Tape,
}

/// The rates, with each that a conserved total makes redundant replaced by its excess over the total.
/// A total that is not `fixed` is the variable that the layout has for it.
pub fn with_totals(system: &System, graph: &mut Graph, rates: &[NodeId], fixed: &[Option<f64>]) -> Vec<NodeId> {
    let mut equations = rates.to_vec();
    for (index, total) in system.conserved.iter().enumerate() {
        let value = match fixed[index] {
            Some(value) => graph.constant(value),
            None => graph.variable(system.layout.total(index)),
        };
        let mut excess = graph.neg(value);
        for (state, &weight) in total.weights.iter().enumerate() {
            let variable = graph.variable(state);
            let term = graph.mul(weight, variable);
            excess = graph.add(excess, term);
        }
        equations[total.pivot] = excess;
    }
    equations
}

pub fn pieces(system: &System, totals: &[Option<f64>]) -> Vec<SmoothPiece> {
    let nodes: Vec<Node> = system.graph.reachable(&system.rates).into_iter().map(|id| system.graph.node(id)).collect();
    let mut choices: Vec<Vec<Side>> = vec![Vec::new()];
    for switch in &system.switches {
        // Only `sign` has a value on its surface that it has on neither side.
        let has_sign = switch.operands.iter().any(|&operand| nodes.contains(&Node::Unary(Unary::Sign, operand)));
        let sides = &[Side::Positive, Side::Negative, Side::On][..2 + usize::from(has_sign)];
        choices = choices.iter().flat_map(|choice| sides.iter().map(|&side| [&choice[..], &[side]].concat())).collect();
        if choices.len() > MAX_PIECES {
            return vec![SmoothPiece::new(system, Vec::new(), totals)];
        }
    }
    choices.into_iter().map(|sides| SmoothPiece::new(system, sides, totals)).collect()
}

impl SmoothPiece {
    fn new(system: &System, sides: Vec<Side>, totals: &[Option<f64>]) -> Self {
        let mut graph = system.graph.clone();
        let held = system.held(&mut graph, &sides.iter().copied().map(Some).collect::<Vec<_>>());
        let mut equations = with_totals(system, &mut graph, &held.rates, totals);
        equations.extend(
            held.surfaces.iter().zip(&sides).filter(|(_, side)| **side == Side::On).map(|(surface, _)| *surface),
        );
        let tape = Tape::new(&graph, &[held.rates, held.surfaces].concat());
        Self { graph, equations, sides, tape }
    }
}
