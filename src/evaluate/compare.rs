//! Comparisons that allow for rounding.

use super::Evaluator;
use super::doubt::Doubt;
use super::logic::{Decision, Truth};
use super::program::Term;
use super::program::mirrored;
use crate::expr::ast::Relation;
use crate::expr::{Binary, Node, NodeId, Rounded, Scalar};
use crate::model::Break;
use crate::numeric::search::Evidence;
use crate::numeric::sign::{CLEARLY, SLACK, is_tied, relative};

/// The largest relative error at which tied sides are called equal: a double root keeps only half its digits. Sides
/// that differ by less than their error pass for equal; a larger error leaves the sample undecided.
const EQUALITY_DIGITS: f64 = 1e-4;

/// The same for `<` and `<=`, where a tie says that neither side is the larger, and so needs more digits.
const ORDER_DIGITS: f64 = 1e-9;

/// For `~`: the share of a unit to which a distance must be known to be called exactly one unit, which is not near. A
/// larger error leaves the sample undecided.
const UNIT_RESOLUTION: f64 = 1e-3;

impl Evaluator<'_> {
    pub(super) fn compare(
        &mut self,
        node: NodeId,
        relation: Relation,
        sides: [NodeId; 2],
        unit: Option<NodeId>,
    ) -> Truth {
        let decision = self
            .compare_numbers(node, relation, sides, unit)
            .or_else(|gap| self.by_least_count(relation, sides).ok_or(gap))?;
        // The arithmetic is rounded outwards. A form among the sides has noted what it rests on.
        self.rests_on(Evidence::Intervals);
        let counts = sides.iter().any(|side| matches!(self.program.term(*side), Some(Term::Count(_))));
        Ok(match relation {
            _ if counts => Decision::new(decision.value, self.count_margin()),
            Relation::Equal if decision.value && self.nesting == 0 && self.program.branches[node.index()] => {
                Decision::new(true, self.nearest_branch(sides))
            }
            _ => decision,
        })
    }

    /// An identity has no margin of its own, but it may end where a `min`, `max`, `abs` or `if` changes side.
    fn nearest_branch(&mut self, sides: [NodeId; 2]) -> f64 {
        let (program, notes) = (self.program, self.notes.clone());
        let margin = |id: NodeId| match (self.program.graph.node(id), Break::of(self.program.graph.node(id))) {
            (Node::If(condition, ..), _) => Some(self.truth(condition).ok()?.margin.abs()),
            (_, Some(Break::Kink(a, b) | Break::Jump(a, b))) => {
                let (a, b) = (self.number(a).ok()?, b.map_or(Ok(Rounded::constant(0.0)), |b| self.number(b)).ok()?);
                Some(relative(Rounded::binary(Binary::Sub, a, b), b.value.abs()).abs()).filter(|margin| *margin > 0.0)
            }
            _ => None,
        };
        let nearest = program.graph.reachable(&sides).into_iter().filter_map(margin).fold(1.0, f64::min);
        self.notes = notes;
        nearest
    }

    /// A count that is open is at least what was found, which settles a comparison with any smaller number.
    fn by_least_count(&mut self, relation: Relation, [left, right]: [NodeId; 2]) -> Option<Decision> {
        let (condition, relation, bound) = match [left, right].map(|side| self.program.term(side)) {
            [Some(&Term::Count(condition)), _] => (condition, relation, right),
            [_, Some(&Term::Count(condition))] => (condition, mirrored(relation), left),
            _ => return None,
        };
        let (least, bound) = (self.least_count(condition).ok()?.0, self.number(bound).ok()?.value);
        match relation {
            Relation::GreaterOrEqual | Relation::Less => {
                (least >= bound).then_some(relation == Relation::GreaterOrEqual)
            }
            Relation::Greater | Relation::NotEqual => (least > bound).then_some(true),
            Relation::LessOrEqual | Relation::Equal => (least > bound).then_some(false),
            Relation::About => None,
        }
        .map(Decision::plainly)
    }

    /// A condition at a computed state, where any inexact tie is too close to call.
    pub fn clearly(&mut self, state: &[Rounded], condition: NodeId) -> Truth {
        let strictness = std::mem::replace(&mut self.ties_are_doubts, true);
        let truth = self.at(state, |at| at.truth(condition));
        self.ties_are_doubts = strictness;
        truth
    }

    /// Whether a state is in a region or on its edge, as far as its accuracy tells.
    pub fn in_closure(&mut self, state: &[Rounded], condition: NodeId) -> Truth {
        let inside = self.clearly(state, condition);
        if inside == Err(Doubt::TooClose.into()) { Ok(Decision::plainly(true)) } else { inside }
    }

    /// A count has no margin of its own, but it changes where an eigenvalue passes through zero, or an
    /// equilibrium through the edge of its condition.
    fn count_margin(&self) -> f64 {
        self.set.results.nearest_bifurcation().min(self.nearest_to_counting)
    }

    fn compare_numbers(&mut self, node: NodeId, relation: Relation, sides: [NodeId; 2], unit: Option<NodeId>) -> Truth {
        let (left, right) = (self.number(sides[0])?, self.number(sides[1])?);
        let difference = Rounded::binary(Binary::Sub, left, right);
        if let Some(unit) = unit {
            return about(difference, self.number(unit)?.value);
        }
        if !self.is_zero(difference)? {
            let value = match relation {
                Relation::Less | Relation::LessOrEqual => difference.value < 0.0,
                Relation::Greater | Relation::GreaterOrEqual => difference.value > 0.0,
                _ if difference.value.abs() < CLEARLY * difference.error => return Err(Doubt::TooClose.into()),
                _ => relation == Relation::NotEqual,
            };
            // The error of a simulated state says nothing of the size of the terms.
            let measured = if self.ties_are_doubts { Rounded::new(difference.value, 0.0) } else { difference };
            return Ok(Decision::new(value, relative(measured, left.value.abs() + right.value.abs())));
        }
        if difference.error > 0.0 && self.selected(sides[0]) != self.selected(sides[1]) {
            // Sides that have lost their digits are not equal for that. A double root keeps only half of them,
            // which is enough to match a formula, and not to say that neither side is the larger.
            let digits =
                if matches!(relation, Relation::Equal | Relation::NotEqual) { EQUALITY_DIGITS } else { ORDER_DIGITS };
            let blurred = [left, right]
                .iter()
                .any(|side| !is_tied(*side) && SLACK * difference.error > digits * side.value.abs());
            if blurred || self.ties_are_doubts {
                return Err(Doubt::TooClose.into());
            }
            if self.nesting == 0 {
                self.notes.inexact.push(node);
            }
        }
        Ok(Decision::plainly(matches!(relation, Relation::LessOrEqual | Relation::GreaterOrEqual | Relation::Equal)))
    }

    /// The operand that a `min`, `max` or `if` comes to. Two sides that come to the same one are exactly equal.
    fn selected(&mut self, node: NodeId) -> NodeId {
        let first = match self.program.graph.node(node) {
            Node::If(condition, a, b) => self.truth(condition).map(|side| if side.value { a } else { b }),
            Node::Binary(Binary::Min | Binary::Max, a, b) => {
                self.number(node).and_then(|whole| Ok(if self.number(a)?.value == whole.value { a } else { b }))
            }
            _ => return node,
        };
        first.map_or(node, |operand| self.selected(operand))
    }
}

/// `~`: less than one unit apart. Exactly one unit is not less.
pub fn about(difference: Rounded, unit: f64) -> Truth {
    let room = Rounded::new(unit - difference.value.abs(), difference.error + f64::EPSILON * unit);
    if is_tied(room) && SLACK * room.error > UNIT_RESOLUTION * unit {
        return Err(Doubt::TooClose.into());
    }
    Ok(Decision::new(room.value > 0.0 && !is_tied(room), room.value / (unit + difference.value.abs())))
}
