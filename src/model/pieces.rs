//! The equations with their switches held on chosen sides.

use super::system::System;
use crate::expr::{Binary, Graph, Node, NodeId, Unary};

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
                Node::Unary(Unary::Sign, _) => [graph.constant(1.0), graph.constant(-1.0)],
                Node::Binary(Binary::Less | Binary::LessOrEqual, ..) => [graph.constant(0.0), graph.constant(1.0)],
                _ => unreachable!("only an operation that breaks uses a switch"),
            };
            Some(if (side == Side::Positive) != reversed { first_larger } else { first_smaller })
        })
    }
}
