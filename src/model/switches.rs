//! The surfaces across which the equations change their form.

use super::breaks::Break;
use super::layout::Layout;
use crate::expr::{Graph, NodeId};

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
    pub(super) users: Vec<(NodeId, bool)>,
}

/// The switches and the staircases in the rates.
pub fn find_switches(graph: &mut Graph, rates: &[NodeId], layout: Layout) -> (Vec<Switch>, Vec<NodeId>) {
    let (time, zero) = (layout.time(), graph.constant(0.0));
    let (mut switches, mut staircases) = (Vec::<Switch>::new(), Vec::new());
    for id in graph.reachable(rates) {
        let operands = match Break::of(graph.node(id)) {
            Some(Break::Kink(a, b) | Break::Jump(a, b)) => Some([a, b.unwrap_or(zero)]),
            Some(Break::Staircase) => None,
            Some(Break::Equality(..)) | None => continue,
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
