//! What can be read off a condition about where its states lie.

use super::{Program, Term};
use crate::expr::ast::Relation;
use crate::expr::{Node, NodeId};

/// A set of states. Blind sampling would never meet its edges and its equalities.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Region {
    pub condition: NodeId,
    /// A state, and how it relates to a value that depends on no state.
    pub bounds: Vec<(usize, Relation, NodeId)>,
    /// The two sides of each other equality, and the state to solve it for.
    pub equalities: Vec<(usize, [NodeId; 2])>,
}

impl Program {
    pub fn region(&self, condition: NodeId) -> Region {
        let mut region = Region { condition, bounds: Vec::new(), equalities: Vec::new() };
        let mut equalities = Vec::new();
        let state = |node| match self.graph.node(node) {
            Node::Variable(variable) if variable < self.layout.parameter(0) => Some(variable),
            _ => None,
        };
        for conjunct in self.conjuncts(condition) {
            let Some(&Term::Compare { relation, left, right, .. }) = self.term(conjunct) else { continue };
            let is_fixed = |node| self.free_states(&[node]).is_empty();
            match (state(left), state(right)) {
                (Some(state), _) if is_fixed(right) => region.bounds.push((state, relation, right)),
                (_, Some(state)) if is_fixed(left) => region.bounds.push((state, mirrored(relation), left)),
                _ if relation == Relation::Equal => equalities.push([left, right]),
                _ => {}
            }
        }
        let mut settled: Vec<usize> =
            region.bounds.iter().filter(|bound| bound.1 == Relation::Equal).map(|bound| bound.0).collect();
        for sides in equalities {
            let mut states = self.free_states(&sides);
            states.retain(|state| !settled.contains(state));
            let alone = sides.into_iter().filter_map(state).find(|state| states.contains(state));
            if let Some(unknown) = alone.or(states.last().copied()) {
                settled.push(unknown);
                region.equalities.push((unknown, sides));
            }
        }
        region
    }
}

pub fn mirrored(relation: Relation) -> Relation {
    match relation {
        Relation::Less => Relation::Greater,
        Relation::LessOrEqual => Relation::GreaterOrEqual,
        Relation::Greater => Relation::Less,
        Relation::GreaterOrEqual => Relation::LessOrEqual,
        symmetric => symmetric,
    }
}
