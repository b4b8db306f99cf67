//! The surfaces across which the equations change their form.

use super::system::System;
use crate::expr::{Binary, Graph, Node, NodeId, Unary};

/// A surface on which a `min`, `max`, `abs`, `sign` or inequality changes side.
#[derive(Clone, Debug)]
pub struct Switch {
    /// The two things compared.
    pub operands: [NodeId; 2],
    /// The first operand minus the second.
    pub surface: NodeId,
    /// Whether the surface depends on time and parameters only.
    pub timed: bool,
    /// The nodes that switch here, each with whether it has the operands the other way round.
    users: Vec<(NodeId, bool)>,
}

/// Where a point is, by the sign of a switch's surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Positive,
    Negative,
    On,
}

/// The equations with some switches held on one side, and extended beyond it.
pub struct Piece {
    pub rates: Vec<NodeId>,
    /// Of every switch, with the inner ones held too.
    pub surfaces: Vec<NodeId>,
}

/// The switches and the staircases in the rates.
pub fn find(graph: &mut Graph, rates: &[NodeId]) -> (Vec<Switch>, Vec<NodeId>) {
    let (time, zero) = (rates.len(), graph.constant(0.0));
    let (mut switches, mut staircases) = (Vec::<Switch>::new(), Vec::new());
    for id in graph.reachable(rates) {
        let operands = match graph.node(id) {
            Node::Binary(Binary::Min | Binary::Max | Binary::Less | Binary::LessOrEqual, a, b) => Some([a, b]),
            Node::Unary(Unary::Abs | Unary::Sign, a) => Some([a, zero]),
            Node::Unary(Unary::Floor | Unary::Ceil, _) | Node::Binary(Binary::Mod, ..) => None,
            _ => continue,
        };
        let Some(first) = graph.variables(&[id]).first().copied().filter(|&first| first <= time) else { continue };
        let Some([a, b]) = operands else {
            staircases.push(id);
            continue;
        };
        match switches.iter_mut().find(|switch| switch.operands == [a, b] || switch.operands == [b, a]) {
            Some(switch) => switch.users.push((id, switch.operands != [a, b])),
            None => {
                let surface = graph.sub(a, b);
                switches.push(Switch { operands: [a, b], surface, timed: first == time, users: vec![(id, false)] });
            }
        }
    }
    (switches, staircases)
}

impl System {
    /// `sides[i]` is `Some(true)` where the surface of switch `i` is positive; `None` leaves it free.
    /// `graph` is a copy of this system's.
    pub fn piece(&self, graph: &mut Graph, sides: &[Option<bool>]) -> Piece {
        let side = |positive: bool| if positive { Side::Positive } else { Side::Negative };
        self.held(graph, &sides.iter().map(|positive| positive.map(side)).collect::<Vec<_>>())
    }

    /// As [`Self::piece`], where a switch may also be held on its surface.
    pub fn held(&self, graph: &mut Graph, sides: &[Option<Side>]) -> Piece {
        let surfaces = self.switches.iter().map(|switch| switch.surface);
        let roots: Vec<NodeId> = self.rates.iter().copied().chain(surfaces).collect();
        let mut rates = self.resolve(graph, &roots, sides);
        Piece { surfaces: rates.split_off(self.dimension()), rates }
    }

    fn resolve(&self, graph: &mut Graph, roots: &[NodeId], sides: &[Option<Side>]) -> Vec<NodeId> {
        graph.rewrite(roots, |graph, id, node| {
            let (index, reversed) = (0..sides.len())
                .find_map(|index| Some((index, self.switches[index].users.iter().find(|user| user.0 == id)?.1)))?;
            let side = sides[index]?;
            match node {
                Node::Unary(Unary::Sign, _) | Node::Binary(Binary::Less, ..) if side == Side::On => {
                    return Some(graph.constant(0.0));
                }
                Node::Binary(Binary::LessOrEqual, ..) if side == Side::On => return Some(graph.constant(1.0)),
                _ => {}
            }
            let [first_larger, first_smaller] = match node {
                Node::Binary(Binary::Min, a, b) => [b, a],
                Node::Binary(Binary::Max, a, b) => [a, b],
                Node::Unary(Unary::Abs, a) => [a, graph.neg(a)],
                Node::Unary(..) => [graph.constant(1.0), graph.constant(-1.0)],
                _ => [graph.constant(0.0), graph.constant(1.0)],
            };
            Some(if (side == Side::Positive) != reversed { first_larger } else { first_smaller })
        })
    }
}
