//! Conditions: logic, comparisons, and the way to each predicate.

use super::{Frame, Translator};
use crate::algebra::exact::{Fraction, TooLarge};
use crate::evaluate::program::{PredicateCall, Term};
use crate::expr::ast::Relation;
use crate::expr::predicate::Predicate;
use crate::expr::{Binary, Node, NodeId, Unary};
use crate::proof::formula::Formula;
use crate::proof::outcome::{Attempt, unsupported};
use crate::proof::signs::Signs;

/// Of the conditions in one formula.
const MAX_SIZE: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    Maybe,
    Surely,
}

/// Sufficient conditions for a predicate and against it. Neither is the negation of the other.
#[derive(Clone)]
pub struct Criterion {
    pub holds: Formula,
    pub fails: Formula,
}

impl Criterion {
    pub fn exactly(holds: Formula) -> Self {
        Self { fails: !&holds, holds }
    }

    pub fn only_if(holds: Formula) -> Self {
        Self { holds, fails: false.into() }
    }

    pub fn negated(self) -> Self {
        Self { holds: self.fails, fails: self.holds }
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let (holds, fails): (Vec<_>, Vec<_>) = parts.into_iter().map(|part| (part.holds, part.fails)).unzip();
        Self { holds: Formula::all(holds), fails: Formula::any(fails) }
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::all(parts.into_iter().map(Self::negated)).negated()
    }

    pub fn formula(&self, truth: bool, mode: Mode) -> Formula {
        let [own, other] = if truth { [&self.holds, &self.fails] } else { [&self.fails, &self.holds] };
        if mode == Mode::Surely { own.clone() } else { !other }
    }
}

impl Translator<'_> {
    /// Where a condition may have this value, or surely has it. Where it is undefined it has neither.
    pub fn condition(&mut self, node: NodeId, frame: Frame, truth: bool, mode: Mode) -> Attempt<Formula> {
        if let Some(known) = self.conditions.get(&(frame, node, truth, mode)) {
            return Ok(known.clone());
        }
        let formula = self.deeper(|it| it.new_condition(node, frame, truth, mode))?;
        if formula.size() > MAX_SIZE {
            return Err(TooLarge.into());
        }
        self.conditions.insert((frame, node, truth, mode), formula.clone());
        Ok(formula)
    }

    fn new_condition(&mut self, node: NodeId, frame: Frame, truth: bool, mode: Mode) -> Attempt<Formula> {
        match (self.graph.node(node), self.term(node)) {
            (Node::Unary(Unary::Not, a), _) => self.condition(a, frame, !truth, mode),
            (Node::Binary(operation @ (Binary::And | Binary::Or), a, b), _) => {
                let parts = [self.condition(a, frame, truth, mode)?, self.condition(b, frame, truth, mode)?];
                Ok(if (operation == Binary::And) == truth { Formula::all(parts) } else { Formula::any(parts) })
            }
            (Node::If(test, a, b), _) => {
                let yes = self.condition(test, frame, true, mode)? & self.condition(a, frame, truth, mode)?;
                Ok(yes | (self.condition(test, frame, false, mode)? & self.condition(b, frame, truth, mode)?))
            }
            (_, Some(Term::Let { values, body })) => {
                let inner = self.letting(values, frame)?;
                // The body may not notice that a value is undefined.
                let values = self.numbers(&values.iter().map(|(_, value)| *value).collect::<Vec<_>>(), frame)?;
                let are_known = Formula::all(values.iter().filter(|_| mode == Mode::Surely).map(|it| it.is_known()));
                Ok(self.condition(*body, inner, truth, mode)? & are_known)
            }
            (_, Some(Term::Predicate(call))) => {
                self.require_own_parameters(frame)?;
                self.predicate(call, frame, truth, mode)
            }
            (_, Some(Term::Solves(equilibrium))) => self.solves(*equilibrium, truth, mode),
            _ => match self.comparison(node) {
                Some(comparison) => self.compare(comparison, frame, truth, mode),
                None if let Some(value) = self.graph.as_constant(node) => Ok(((value != 0.0) == truth).into()),
                None => unsupported("a number in place of a condition"),
            },
        }
    }

    /// Its relation, its sides, and for `~` the unit of the last digit.
    pub fn comparison(&self, node: NodeId) -> Option<(Relation, [NodeId; 2], Option<NodeId>)> {
        let relation = |operation| match operation {
            Binary::Less => Some(Relation::Less),
            Binary::LessOrEqual => Some(Relation::LessOrEqual),
            Binary::Equal => Some(Relation::Equal),
            Binary::NotEqual => Some(Relation::NotEqual),
            _ => None,
        };
        match (self.graph.node(node), self.term(node)) {
            (_, Some(&Term::Compare { relation, left, right, unit })) => Some((relation, [left, right], unit)),
            (Node::Binary(operation, a, b), _) => Some((relation(operation)?, [a, b], None)),
            _ => None,
        }
    }

    fn compare(
        &mut self,
        (relation, [left, right], unit): (Relation, [NodeId; 2], Option<NodeId>),
        frame: Frame,
        truth: bool,
        mode: Mode,
    ) -> Attempt<Formula> {
        // Below a minimum is below both, which needs no cases.
        let signs = Signs::of_relation(relation).map(|signs| if truth { signs } else { !signs });
        for (side, node) in [left, right].into_iter().enumerate().filter(|_| signs.is_some_and(|it| it != -it)) {
            let Node::Binary(operation @ (Binary::Min | Binary::Max), a, b) = self.graph.node(node) else { continue };
            let mut parts = Vec::new();
            for operand in [a, b] {
                let sides = if side == 0 { [operand, right] } else { [left, operand] };
                parts.push(self.deeper(|it| it.compare((relation, sides, unit), frame, truth, mode))?);
            }
            let is_above = signs.is_some_and(|it| it.meets(Signs::POSITIVE)) == (side == 0);
            let whole = if is_above == (operation == Binary::Min) { Formula::all(parts) } else { Formula::any(parts) };
            return Ok(if mode == Mode::Surely { whole & self.number(node, frame)?.is_known() } else { whole });
        }
        // Beside `~`, a long decimal has its own tolerance.
        let [left, right] = [left, right].map(|side| match self.graph.rational(side).filter(|_| unit.is_some()) {
            Some(literal) => Ok(Fraction::from(literal).into()),
            None => self.number(side, frame),
        });
        let gap = self.difference(left?, right?)?;
        match (signs, unit.and_then(|unit| self.graph.rational(unit))) {
            (Some(signs), _) => self.has_sign(&gap, signs, mode),
            (None, Some(unit)) => gap.such_that(mode, |gap| {
                let near = self.is_near(gap, &unit.clone().into())?;
                Ok(if truth { near } else { !&near })
            }),
            (None, None) => unsupported("`~` without a number"),
        }
    }

    /// That a number is less than a unit from zero.
    pub(super) fn is_near(&self, gap: &Fraction, unit: &Fraction) -> Attempt<Formula> {
        Ok(self.sign(&gap.plus(unit)?, Signs::POSITIVE)? & self.sign(&gap.minus(unit)?, Signs::NEGATIVE)?)
    }

    fn predicate(&mut self, call: &PredicateCall, frame: Frame, truth: bool, mode: Mode) -> Attempt<Formula> {
        match (call.predicate, call.equilibria.first()) {
            (Predicate::Exists, Some(&name)) => self.exists(name, truth, mode),
            (_, Some(&name)) => self.at_equilibrium(call, name, frame, truth, mode),
            // What is said of all orbits has an argument of its own, where a conclusion asserts it outright.
            (_, None) => Ok((mode == Mode::Maybe).into()),
        }
    }

    /// Where a condition surely has a value. It may ask for more than that needs.
    pub fn is_defined(&mut self, node: NodeId, frame: Frame) -> Attempt<Formula> {
        self.deeper(|it| match (it.graph.node(node), it.term(node)) {
            (Node::Unary(Unary::Not, a), _) => it.is_defined(a, frame),
            (Node::Binary(operation @ (Binary::And | Binary::Or), a, b), _) => {
                let [first, second] = [it.is_defined(a, frame)?, it.is_defined(b, frame)?];
                if second.is(true) {
                    return Ok(first);
                }
                // The first operand may settle it alone.
                let settles = it.comparison(a).map(|_| it.condition(a, frame, operation == Binary::Or, Mode::Surely));
                let is_plain = |it: &Formula| it.size() <= 4;
                Ok((first & second) | settles.transpose()?.filter(is_plain).unwrap_or(false.into()))
            }
            (_, Some(Term::Predicate(call))) => {
                let mut all = Formula::from(true);
                for &name in call.equilibria.iter().filter(|_| call.predicate != Predicate::Exists) {
                    all = all & it.member(name)?.premise(Mode::Surely);
                }
                let numbers = it.numbers(&call.numbers.iter().map(|number| number.0).collect::<Vec<_>>(), frame)?;
                Ok(all & Formula::all(numbers.iter().map(|number| number.is_known())))
            }
            (_, Some(Term::Solves(_))) => Ok(true.into()),
            _ => match it.comparison(node) {
                Some((_, sides, _)) => Ok(Formula::all(it.numbers(&sides, frame)?.iter().map(|side| side.is_known()))),
                None => {
                    Ok(it.condition(node, frame, true, Mode::Surely)?
                        | it.condition(node, frame, false, Mode::Surely)?)
                }
            },
        })
    }
}
