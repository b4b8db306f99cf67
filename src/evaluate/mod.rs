//! Evaluates a program at one set of parameters, lazily, with rounding errors and signed margins.

mod arithmetic;
mod blame;
mod claim;
mod compare;
mod doubt;
mod forms;
mod logic;
mod named;
mod next_generation;
mod parameter_set;
mod predicates;
pub mod program;
mod questions;
mod residual;
mod states;
mod study;
mod witness;

use crate::expr::ast::Relation;
use crate::expr::{Binary, Node, NodeId, Rounded, Scalar, Unary};
use crate::model::Model;
use crate::numeric::search::Evidence;
use crate::reason::Reason;
pub use claim::{CompiledClaim, NamedFunction, SampleOutcome, SampleResult, SampleSetting};
pub use doubt::Doubt;
pub use logic::{Decision, NoValue, Truth, both};
pub use next_generation::NextGeneration;
pub use parameter_set::ParameterSet;
use program::{Program, Term};
pub use questions::{Answer, NamedEquilibria, Question};
pub use states::{Axis, Frame, Landmark, Pick, StateSample};
pub use study::CompiledStudy;
pub use witness::{OrbitEnd, Part, Role, Witness};

pub type Number = Result<Rounded, NoValue>;

/// How much simulation a predicate may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Depth {
    /// Only what steers a search: a pass at this depth is no evidence.
    Screening,
    Normal,
    Thorough,
}

/// What an evaluation met on its way.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    /// How often two things could not be told apart.
    pub ties: u32,
    /// The comparisons of the claim itself whose sides were equal only up to rounding.
    pub inexact: Vec<NodeId>,
    /// Whether a predicate skipped its simulations.
    pub screened: bool,
    /// Whether a name was used that equilibria which were not found may fit too.
    pub may_miss_members: bool,
    /// Whether the search for equilibria met roots that it could not tell apart.
    pub has_blurred_roots: bool,
    /// The weakest that any part has declared.
    pub evidence: Option<Evidence>,
    pub witnesses: Vec<(NodeId, Witness)>,
}

#[derive(Clone)]
enum Memo {
    Number(Number),
    Truth(Truth),
}

pub struct Evaluator<'a> {
    pub compiled: &'a CompiledStudy,
    pub program: &'a Program,
    pub set: &'a ParameterSet,
    pub depth: Depth,
    /// Seeds the starts of orbits.
    pub seed: u64,
    /// The one start to try, in place of sampled ones.
    pub start: Option<&'a [f64]>,
    /// Treat a tie as too close to call, as befits the state of a simulation.
    pub ties_are_doubts: bool,
    pub notes: Notes,
    /// Which of the equilibria that fit each name is meant.
    chosen: Vec<(usize, usize)>,
    inputs: Vec<Rounded>,
    /// A memo is good while its stamp is the present one: `stamps[1]` if its node varies, else `stamps[0]`.
    memos: Vec<(u32, Memo)>,
    stamps: [u32; 2],
    last_stamp: u32,
    /// How many bindings are in force, and how many of them hide a parameter.
    nesting: u32,
    hidden_parameters: u32,
    /// Whether some result has been too small for floating point.
    has_underflowed: bool,
    /// The least margin with which an equilibrium has fitted a condition, or failed to.
    nearest_to_counting: f64,
}

impl<'a> Evaluator<'a> {
    pub fn new(compiled: &'a CompiledStudy, program: &'a Program, set: &'a ParameterSet) -> Self {
        let mut inputs = vec![Rounded::new(f64::NAN, 0.0); program.variable_count()];
        inputs[program.layout.time()] = Rounded::decimal(set.model().start_time);
        inputs[program.layout.parameter_range()].copy_from_slice(&set.parameters);
        Self {
            compiled,
            program,
            set,
            depth: Depth::Normal,
            seed: 0,
            start: program.is_about_one_orbit.then(|| &set.model().initial[..]),
            ties_are_doubts: false,
            notes: Notes::default(),
            chosen: Vec::new(),
            inputs,
            memos: vec![(0, Memo::Number(Ok(Rounded::new(0.0, 0.0)))); program.graph.size()],
            stamps: [1, 1],
            last_stamp: 1,
            nesting: 0,
            hidden_parameters: 0,
            has_underflowed: false,
            nearest_to_counting: 1.0,
        }
    }

    pub fn model(&self) -> &'a Model {
        self.set.model()
    }

    fn forget(&mut self, everything: bool) {
        self.last_stamp += 1;
        self.stamps = [if everything { self.last_stamp } else { self.stamps[0] }, self.last_stamp];
    }

    /// Says which equilibrium each name stands for from now on, as (name, member) pairs.
    pub fn choose(&mut self, chosen: &[(usize, usize)]) {
        self.chosen = chosen.to_vec();
        self.forget(true);
    }

    /// Gives the free states their values, and time its value if there is one more.
    pub fn set_state(&mut self, state: &[Rounded]) {
        self.inputs[..state.len()].copy_from_slice(state);
        self.forget(false);
    }

    /// Starts a fresh account of what evaluation meets.
    pub fn take_notes(&mut self) -> Notes {
        std::mem::take(&mut self.notes)
    }

    /// Runs `body` with some variables at other values.
    pub fn with<T>(&mut self, values: &[(usize, Rounded)], body: impl FnOnce(&mut Self) -> T) -> T {
        let hides = values.iter().any(|(variable, _)| self.program.layout.parameter_range().contains(variable));
        let saved: Vec<Rounded> =
            values.iter().map(|&(variable, value)| std::mem::replace(&mut self.inputs[variable], value)).collect();
        let outer = (self.stamps, self.nesting, self.hidden_parameters);
        self.forget(hides);
        self.nesting += 1;
        self.hidden_parameters += u32::from(hides);
        let result = body(self);
        (self.stamps, self.nesting, self.hidden_parameters) = outer;
        values.iter().zip(saved).for_each(|(&(variable, _), value)| self.inputs[variable] = value);
        result
    }

    pub fn at<T>(&mut self, state: &[Rounded], body: impl FnOnce(&mut Self) -> T) -> T {
        self.with(&state.iter().copied().enumerate().collect::<Vec<_>>(), body)
    }

    fn bound<T>(
        &mut self,
        values: &[(usize, NodeId)],
        body: impl FnOnce(&mut Self) -> Result<T, NoValue>,
    ) -> Result<T, NoValue> {
        let values: Result<Vec<_>, NoValue> =
            values.iter().map(|&(variable, node)| Ok((variable, self.number(node)?))).collect();
        self.with(&values?, body)
    }

    /// The set's equilibria and orbits are for its own parameters, and not for a bound name that hides one.
    pub fn own_set(&self) -> Result<&'a ParameterSet, NoValue> {
        if self.hidden_parameters > 0 {
            return Err(Doubt::Unsupported(Reason::FormOverParameter).into());
        }
        Ok(self.set)
    }

    pub fn rests_on(&mut self, evidence: Evidence) {
        self.notes.evidence = self.notes.evidence.max(Some(evidence));
    }

    fn stamp(&self, node: NodeId) -> u32 {
        self.stamps[usize::from(self.program.varies[node.index()])]
    }

    pub fn number(&mut self, node: NodeId) -> Number {
        let stamp = self.stamp(node);
        if let (known, Memo::Number(number)) = &self.memos[node.index()]
            && *known == stamp
        {
            return number.clone();
        }
        let number = self.compute(node).and_then(|number| match number {
            _ if number.value.is_nan() => Err(NoValue::UNDEFINED),
            _ if number.value.is_finite() && number.error.is_finite() => Ok(number),
            _ => Err(Doubt::TooClose.into()),
        });
        self.memos[node.index()] = (stamp, Memo::Number(number.clone()));
        number
    }

    pub fn truth(&mut self, node: NodeId) -> Truth {
        let stamp = self.stamp(node);
        if let (known, Memo::Truth(truth)) = &self.memos[node.index()]
            && *known == stamp
        {
            return truth.clone();
        }
        let truth = self.decide(node);
        self.memos[node.index()] = (stamp, Memo::Truth(truth.clone()));
        truth
    }

    fn compute(&mut self, node: NodeId) -> Number {
        match self.program.graph.node(node) {
            Node::Constant(value, _) => Ok(Rounded::constant(value)),
            Node::Variable(variable) => match self.program.term_of(variable) {
                None | Some(Term::Bound(_)) => Ok(self.inputs[variable]),
                Some(term) => self.term(node, term),
            },
            Node::Unary(operation, a) => self.number(a).and_then(|a| self.unary(operation, a)),
            Node::Binary(operation, a, b) => {
                let (a, b) = (self.number(a)?, self.number(b)?);
                self.binary(operation, a, b)
            }
            Node::If(condition, a, b) => {
                let side = self.truth(condition)?;
                self.number(if side.value { a } else { b })
            }
        }
    }

    fn term(&mut self, node: NodeId, term: &'a Term) -> Number {
        match term {
            // A counter has no value at rest.
            Term::Coordinate { state, .. } if self.compiled.counters().contains(state) => Err(NoValue::UNDEFINED),
            Term::Coordinate { equilibrium, state } => Ok(self.member(*equilibrium)?.state[*state]),
            Term::Let { values, body } => self.bound(values, |inner| inner.number(*body)),
            Term::Smooth { equilibrium, body } => {
                let kinked = self.member(*equilibrium).is_ok_and(|member| self.local(member).linearisation.is_none());
                if kinked { Err(NoValue::UNDEFINED) } else { self.number(*body) }
            }
            Term::Derived { value, .. } => self.number(*value),
            Term::Form(form) => self.form(form),
            Term::Radius { births, losses } => self.radius(births, losses),
            Term::Count(condition) => self.count(*condition),
            Term::Cycles => self.count_cycles(),
            // A kernel takes the conditions in its body as 0 or 1.
            Term::Bound(_) | Term::Compare { .. } | Term::Predicate(_) | Term::Solves(_) => {
                self.truth(node).map(|truth| Rounded::constant(f64::from(truth.value)))
            }
        }
    }

    /// `and` of the operands as `read`. A second operand that is cheap is evaluated even when it is not needed,
    /// so that the margin adds up both shortfalls and a search can mend them in any order.
    fn conjunction(&mut self, [a, b]: [NodeId; 2], read: fn(Truth) -> Truth) -> Truth {
        match read(self.truth(a)) {
            Ok(first) if !first.value && !self.program.expensive[b.index()] => {
                let shortfall = read(self.truth(b)).map_or(-1.0, |second| second.margin.min(0.0));
                Ok(Decision { value: false, margin: first.margin + shortfall })
            }
            first => both(first, || read(self.truth(b))),
        }
    }

    fn decide(&mut self, node: NodeId) -> Truth {
        match self.program.graph.node(node) {
            Node::Constant(value, _) => Ok(Decision::plainly(value != 0.0)),
            Node::Unary(Unary::Not, a) => logic::not(self.truth(a)),
            Node::Binary(Binary::And, a, b) => self.conjunction([a, b], |truth| truth),
            Node::Binary(Binary::Or, a, b) => logic::not(self.conjunction([a, b], logic::not)),
            Node::Binary(Binary::Less, a, b) => self.compare(node, Relation::Less, [a, b], None),
            Node::Binary(Binary::LessOrEqual, a, b) => self.compare(node, Relation::LessOrEqual, [a, b], None),
            Node::Binary(Binary::Equal, a, b) => self.compare(node, Relation::Equal, [a, b], None),
            Node::Binary(Binary::NotEqual, a, b) => self.compare(node, Relation::NotEqual, [a, b], None),
            Node::If(condition, a, b) => {
                let side = self.truth(condition)?;
                self.truth(if side.value { a } else { b })
            }
            _ => match self.program.term(node) {
                Some(&Term::Compare { relation, left, right, unit }) => {
                    self.compare(node, relation, [left, right], unit)
                }
                Some(Term::Predicate(call)) => self.predicate(node, call),
                Some(&Term::Solves(name)) => self.solves(node, name),
                Some(Term::Let { values, body }) => self.bound(values, |inner| inner.truth(*body)),
                _ => Err(Doubt::Unsupported(Reason::NumberAsCondition).into()),
            },
        }
    }
}
