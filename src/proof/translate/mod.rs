//! From a compiled claim to formulas over the signs of polynomials. The checker trusts this translation.
//!
//! A condition has two formulas for each of its values: one that holds wherever it *may* have that value, and one that
//! holds only where it *surely* has. A proof refutes the first kind, and a witness satisfies the second.

mod bifurcation;
mod conditions;
mod count;
mod equilibria;
mod field;
mod forms;
mod functions;
mod hopf;
mod linearisation;
mod number;
mod parameters;
mod spectrum;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::formula::Formula;
use super::outcome::{Argument, Attempt, Method, unsupported};
use super::variables::Variables;
use crate::algebra::exact::{Fraction, MAX_VARIABLES, budget};
use crate::evaluate::program::{Program, Term};
use crate::evaluate::{CompiledClaim, CompiledStudy};
use crate::expr::constant::Constant;
use crate::expr::{Binary, Graph, Node, NodeId, Unary};
use crate::study::Study;
pub use conditions::Mode;
use field::Field;
pub use field::Regularity;
pub use number::Number;
pub use parameters::signs_of;
pub use spectrum::{is_sink, is_stable};

/// The stack must hold an expression that is nested so deep.
const MAX_DEPTH: usize = 200;

/// What is fixed for one proof.
#[derive(Clone, Debug, Default)]
pub struct Setting {
    /// Of all the parameters, for a claim at one set of values.
    pub values: Option<Vec<Constant>>,
    /// Of some free states, by their variables in the graph.
    pub states: BTreeMap<usize, f64>,
}

/// Values for some variables of the graph. The others are the claim's own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Frame(usize);

type Bindings = BTreeMap<usize, Number>;

pub struct Translator<'a> {
    pub compiled: &'a CompiledStudy,
    pub claim: &'a CompiledClaim,
    pub setting: &'a Setting,
    /// The program's, and more.
    pub graph: Graph,
    pub variables: Variables,
    /// Floats that satisfy the hypothesis, once some are known. They guide choices, and prove nothing.
    pub sample: Vec<f64>,
    /// That the roots and the equilibria which the claim needs are there.
    pub existence: Vec<Formula>,
    /// That what was simplified away is defined, and that no derivative is taken at a kink. A witness must meet them.
    pub cautions: Vec<Formula>,
    pub methods: BTreeSet<Method>,
    pub argument: Vec<Argument>,
    /// Whether the roots of quadratics and the places of Jacobians are written out, and not left as variables with
    /// their equations. Either way may be the shorter.
    pub uses_formulas: bool,
    pub has_used_formulas: bool,
    frames: Vec<Bindings>,
    numbers: HashMap<(Frame, NodeId), Number>,
    conditions: HashMap<(Frame, NodeId, bool, Mode), Formula>,
    members: BTreeMap<usize, equilibria::Member>,
    listings: HashMap<Option<NodeId>, count::Listing>,
    field: Option<Field>,
    depth: usize,
}

impl<'a> Translator<'a> {
    pub fn new(compiled: &'a CompiledStudy, claim: &'a CompiledClaim, setting: &'a Setting) -> Self {
        let (variables, existence, cautions, methods, argument, numbers, conditions, members, listings) =
            Default::default();
        Self {
            compiled,
            claim,
            setting,
            graph: claim.program.graph.clone(),
            variables,
            sample: vec![1.0; MAX_VARIABLES],
            existence,
            cautions,
            methods,
            argument,
            uses_formulas: true,
            has_used_formulas: false,
            frames: vec![Bindings::new()],
            numbers,
            conditions,
            members,
            listings,
            field: None,
            depth: 0,
        }
    }

    pub fn study(&self) -> &'a Study {
        &self.compiled.study
    }

    pub fn program(&self) -> &'a Program {
        &self.claim.program
    }

    pub fn term(&self, node: NodeId) -> Option<&'a Term> {
        let Node::Variable(variable) = self.graph.node(node) else { return None };
        (variable < self.program().variable_count()).then(|| self.program().term_of(variable)).flatten()
    }

    fn frame_of(&mut self, bindings: Bindings) -> Frame {
        Frame(self.frames.iter().position(|other| *other == bindings).unwrap_or_else(|| {
            self.frames.push(bindings);
            self.frames.len() - 1
        }))
    }

    pub fn binding(&mut self, outer: Frame, values: impl IntoIterator<Item = (usize, Number)>) -> Frame {
        let mut bindings = self.frames[outer.0].clone();
        bindings.extend(values);
        self.frame_of(bindings)
    }

    /// With only what a term needs, so that it has the same unknowns wherever it stands.
    fn frame_for(&mut self, term: NodeId, frame: Frame) -> Frame {
        let needs = self.program().needs(&[term]).variables;
        let mut bindings = self.frames[frame.0].clone();
        bindings.retain(|variable, _| needs.contains(variable));
        self.frame_of(bindings)
    }

    /// For a term about equilibria, which are those of the claim's own parameters.
    fn require_own_parameters(&self, frame: Frame) -> Attempt<()> {
        let is_bound = self.frames[frame.0].keys().any(|it| self.program().layout.parameter_range().contains(it));
        if is_bound { unsupported("an equilibrium under a bound parameter") } else { Ok(()) }
    }

    /// The sample, with the roots and functions that have come since.
    pub fn completed_sample(&self) -> Vec<f64> {
        use super::variables::Role::{Function, Root, Rounded};
        let mut point = self.sample.clone();
        self.variables
            .complete(&mut point, self.variables.having(|it| !matches!(it.role, Root(..) | Function(..) | Rounded(_))));
        point
    }

    fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Attempt<T>) -> Attempt<T> {
        budget::spend(10)?;
        if self.depth == MAX_DEPTH {
            return unsupported("an expression that is nested so deep");
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    pub fn numbers(&mut self, nodes: &[NodeId], frame: Frame) -> Attempt<Vec<Number>> {
        nodes.iter().map(|&node| self.number(node, frame)).collect()
    }

    pub fn number(&mut self, node: NodeId, frame: Frame) -> Attempt<Number> {
        let frame = match self.graph.node(node) {
            Node::Variable(variable) if let Some(bound) = self.frames[frame.0].get(&variable) => {
                return Ok(bound.clone());
            }
            Node::Variable(_) if self.term(node).is_some() => self.frame_for(node, frame),
            Node::Variable(_) | Node::Constant(..) => Frame::default(),
            Node::Unary(..) | Node::Binary(..) | Node::If(..) => frame,
        };
        if let Some(known) = self.numbers.get(&(frame, node)) {
            return Ok(known.clone());
        }
        let number = self.deeper(|it| it.new_number(node, frame))?;
        self.numbers.insert((frame, node), number.clone());
        Ok(number)
    }

    fn new_number(&mut self, node: NodeId, frame: Frame) -> Attempt<Number> {
        match self.graph.node(node) {
            Node::Constant(..) => match (self.graph.rational(node), self.graph.multiple_of_pi(node)) {
                (Some(value), _) => self.typed(value),
                (None, Some(multiple)) => Ok(self.pi()?.times(&multiple.into()).into()),
                (None, None) => unsupported("a constant that is not known exactly"),
            },
            Node::Variable(variable) => match self.term(node) {
                Some(term) => self.of_term(node, term, frame),
                None => self.own_variable(variable),
            },
            Node::Binary(Binary::Add | Binary::Sub, ..) => self.sum(node, frame),
            Node::Unary(Unary::Not, _) | Node::Binary(Binary::And | Binary::Or, ..) => self.indicator(node, frame),
            Node::Binary(operation, ..) if operation.is_comparison() => self.indicator(node, frame),
            Node::Unary(operation, a) => {
                let operand = self.number(a, frame)?;
                self.combined(&[operand], |it, values| it.unary(operation, &values[0]))
            }
            Node::Binary(operation, a, b) => {
                let operands = self.numbers(&[a, b], frame)?;
                self.combined(&operands, |it, values| it.binary(operation, &values[0], &values[1]))
            }
            Node::If(condition, a, b) => {
                self.choice(condition, frame, |it, truth| it.number(if truth { a } else { b }, frame))
            }
        }
    }

    /// A whole chain of additions at once, so that its partial sums are not factored.
    fn sum(&mut self, mut node: NodeId, frame: Frame) -> Attempt<Number> {
        let (mut terms, mut signs) = (Vec::new(), Vec::new());
        while let Node::Binary(operation @ (Binary::Add | Binary::Sub), rest, last) = self.graph.node(node) {
            terms.push(last);
            signs.push(Fraction::from(if operation == Binary::Add { 1 } else { -1 }));
            node = rest;
        }
        terms.push(node);
        signs.push(1.into());
        // In the author's order, so that the variables are numbered in it.
        terms.reverse();
        signs.reverse();
        let terms = self.numbers(&terms, frame)?;
        self.linear_combination(&signs, &terms)
    }

    fn indicator(&mut self, condition: NodeId, frame: Frame) -> Attempt<Number> {
        self.choice(condition, frame, |_, truth| Ok(Fraction::from(i32::from(truth)).into()))
    }

    fn of_term(&mut self, node: NodeId, term: &'a Term, frame: Frame) -> Attempt<Number> {
        match term {
            Term::Let { values, body } => {
                let inner = self.letting(values, frame)?;
                self.number(*body, inner)
            }
            Term::Coordinate { equilibrium, state } => {
                self.require_own_parameters(frame)?;
                self.coordinate(*equilibrium, *state)
            }
            Term::Smooth { equilibrium, body } => {
                self.require_own_parameters(frame)?;
                let (member, body) = (self.member(*equilibrium)?, self.number(*body, frame)?);
                let smooth = self.is_regular(member.frame, Regularity::Smooth)? & member.premise(Mode::Surely);
                Ok(Number {
                    open: body.open | (member.premise(Mode::Maybe) & !&smooth),
                    defined: body.defined & smooth,
                    ..body
                })
            }
            &Term::Derived { value, of, by } => {
                let caution = match by {
                    // A form such as `integral` may have a derivative that is plainer than itself.
                    _ if self.has_form(of) => Ok(true.into()),
                    Some(by) => self.are_regular(&[of], frame, Regularity::SmoothAlong(by)),
                    None => self.number(of, frame).map(|it| it.is_known()),
                };
                self.cautions.push(caution?);
                self.number(value, frame)
            }
            Term::Form(form) => self.form(form, frame),
            Term::Radius { births, losses } => self.radius(births, losses, frame),
            Term::Count(condition) => self.require_own_parameters(frame).and_then(|()| self.count(*condition)),
            Term::Cycles => unsupported("`cycles`"),
            Term::Bound(_) => unsupported("a bound name outside its form"),
            Term::Compare { .. } | Term::Predicate(_) | Term::Solves(_) => self.indicator(node, frame),
        }
    }

    pub fn has_form(&self, root: NodeId) -> bool {
        self.graph.reachable(&[root]).into_iter().filter_map(|node| self.term(node)).any(|term| match term {
            Term::Let { body: inner, .. } | Term::Derived { of: inner, .. } | Term::Smooth { body: inner, .. } => {
                self.has_form(*inner)
            }
            _ => matches!(term, Term::Form(_) | Term::Radius { .. } | Term::Coordinate { .. }),
        })
    }

    fn letting(&mut self, values: &[(usize, NodeId)], frame: Frame) -> Attempt<Frame> {
        let bound = values.iter().map(|&(variable, value)| Ok((variable, self.number(value, frame)?)));
        let bound = bound.collect::<Attempt<Vec<_>>>()?;
        Ok(self.binding(frame, bound))
    }
}
