//! The comparisons and predicates that settle a condition.

use super::Evaluator;
use super::program::Term;
use super::witness::{Part, Role};
use crate::expr::{Binary, Node, NodeId, Unary, print};
use crate::numeric::sign::is_tied;

impl Evaluator<'_> {
    /// Of a false `and` its first false operand, of a true one both, and the other way round for `or`.
    pub fn blame(&mut self, node: NodeId, role: Role, parts: &mut Vec<Part>) {
        let Ok(whole) = self.truth(node) else { return };
        match self.program.graph.node(node) {
            Node::Unary(Unary::Not, a) => self.blame(a, role, parts),
            Node::Binary(operation @ (Binary::And | Binary::Or), a, b) => {
                let one_suffices = whole.value == (operation == Binary::Or);
                for operand in [a, b] {
                    if self.truth(operand).is_ok_and(|operand| operand.value == whole.value) {
                        self.blame(operand, role, parts);
                        if one_suffices {
                            break;
                        }
                    }
                }
            }
            Node::If(condition, a, b) => {
                self.blame(condition, role, parts);
                let side = self.truth(condition).is_ok_and(|side| side.value);
                self.blame(if side { a } else { b }, role, parts);
            }
            _ => match self.program.term(node) {
                Some(Term::Let { values, body }) => {
                    // The values were defined, or the whole would not be.
                    let _ = self.bound(values, |inner| {
                        inner.blame(*body, role, parts);
                        Ok(())
                    });
                }
                _ => {
                    let part = self.part(node, role, whole.value);
                    parts.extend(part.filter(|part| !parts.contains(part)));
                }
            },
        }
    }

    fn part(&mut self, node: NodeId, role: Role, holds: bool) -> Option<Part> {
        let sides = match self.program.term(node)? {
            Term::Compare { left, right, .. } => {
                let sides = [self.number(*left).ok()?, self.number(*right).ok()?];
                // What is left of terms that cancel is noise.
                Some(sides.map(|side| if is_tied(side) { 0.0 } else { side.value }))
            }
            _ => None,
        };
        let witness = self.notes.witnesses.iter().rfind(|seen| seen.0 == node).map(|seen| seen.1.clone());
        Some(Part { role, text: print::text(self.program.written.get(&node)?), holds, sides, witness })
    }
}
