//! Formulas on their way into a study file.
//!
//! Both source languages mix truth values with numbers, and ours does not: the constructors here convert
//! where needed. A term shares its operands, so it knows how large it would be when written out before
//! anything that large exists.

use std::collections::BTreeSet;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::rc::Rc;

use crate::expr::ast::{Expr, Kind, Operator, Relation};
use crate::expr::function::Function;

/// A sum or product of more operands than this is bracketed in groups, to keep it shallow.
const LONGEST_CHAIN: usize = 64;

#[derive(Clone, Debug)]
pub struct Term(Rc<Node>);

#[derive(Debug)]
struct Node {
    head: Head,
    operands: Vec<Term>,
    size: usize,
    depth: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Head {
    /// Finite and not negative.
    Number(f64),
    Name(String),
    Time,
    Pi,
    Neg,
    Arithmetic(Operator),
    Compare(Relation),
    Not,
    And,
    Or,
    Call(&'static str),
}

/// The shortest text that reads back as the same number, in a formula and in TOML.
pub fn literal(value: f64) -> String {
    if value == 0.0 || (1e-4..1e9).contains(&value.abs()) { format!("{value}") } else { format!("{value:e}") }
}

impl Term {
    fn new(head: Head, operands: Vec<Term>) -> Self {
        let size = operands.iter().fold(1_usize, |size, operand| size.saturating_add(operand.size()));
        let depth = 1 + operands.iter().map(Term::depth).max().unwrap_or(0);
        Self(Rc::new(Node { head, operands, size, depth }))
    }

    fn numeric(head: Head, operands: impl IntoIterator<Item = Term>) -> Self {
        Self::new(head, operands.into_iter().map(Term::into_number).collect())
    }

    pub fn number(value: f64) -> Self {
        let magnitude = Self::new(Head::Number(value.abs()), Vec::new());
        if value < 0.0 { -magnitude } else { magnitude }
    }

    pub fn name(name: &str) -> Self {
        Self::new(Head::Name(name.to_owned()), Vec::new())
    }

    pub fn time() -> Self {
        Self::new(Head::Time, Vec::new())
    }

    pub fn pi() -> Self {
        Self::new(Head::Pi, Vec::new())
    }

    pub fn undefined() -> Self {
        Self::number(0.0) / Self::number(0.0)
    }

    pub fn truth(holds: bool) -> Self {
        Self::number(f64::from(holds)).compare(Relation::Equal, Self::number(1.0))
    }

    pub fn call(function: &'static str, arguments: impl IntoIterator<Item = Term>) -> Self {
        Self::numeric(Head::Call(function), arguments)
    }

    pub fn apply(self, function: &'static str) -> Self {
        Self::call(function, [self])
    }

    pub fn pow(self, exponent: Term) -> Self {
        Self::numeric(Head::Arithmetic(Operator::Pow), [self, exponent])
    }

    pub fn compare(self, relation: Relation, other: Term) -> Self {
        Self::numeric(Head::Compare(relation), [self, other])
    }

    pub fn and(self, other: Term) -> Self {
        Self::new(Head::And, vec![self.into_condition(), other.into_condition()])
    }

    pub fn or(self, other: Term) -> Self {
        Self::new(Head::Or, vec![self.into_condition(), other.into_condition()])
    }

    pub fn negated(self) -> Self {
        Self::new(Head::Not, vec![self.into_condition()])
    }

    /// `if(self, then, otherwise)`
    pub fn choose(self, then: Term, otherwise: Term) -> Self {
        Self::new(Head::Call("if"), vec![self.into_condition(), then.into_number(), otherwise.into_number()])
    }

    /// Joins the terms, left to right, with an associative operation.
    pub fn join(terms: &[Term], operation: fn(Term, Term) -> Term) -> Option<Term> {
        if terms.len() <= LONGEST_CHAIN {
            return terms.iter().cloned().reduce(operation);
        }
        let groups: Vec<_> = terms.chunks(LONGEST_CHAIN).filter_map(|group| Self::join(group, operation)).collect();
        Self::join(&groups, operation)
    }

    pub fn sum(terms: &[Term]) -> Self {
        Self::join(terms, Term::add).unwrap_or_else(|| Self::number(0.0))
    }

    fn is_condition(&self) -> bool {
        matches!(self.head(), Head::Compare(_) | Head::Not | Head::And | Head::Or)
    }

    pub fn into_number(self) -> Self {
        if self.is_condition() { self.choose(Self::number(1.0), Self::number(0.0)) } else { self }
    }

    pub fn into_condition(self) -> Self {
        if self.is_condition() { self } else { self.compare(Relation::NotEqual, Self::number(0.0)) }
    }

    pub fn head(&self) -> &Head {
        &self.0.head
    }

    pub fn operands(&self) -> &[Term] {
        &self.0.operands
    }

    /// How many numbers, names and operations the term has when written out.
    pub fn size(&self) -> usize {
        self.0.size
    }

    pub fn depth(&self) -> usize {
        self.0.depth
    }

    pub fn as_literal(&self) -> Option<f64> {
        match (self.head(), self.operands()) {
            (Head::Number(value), _) => Some(*value),
            (Head::Neg, [operand]) => operand.as_literal().map(|value| -value),
            _ => None,
        }
    }

    fn visit<'a>(&'a self, see: &mut impl FnMut(&'a Head)) {
        see(self.head());
        self.operands().iter().for_each(|operand| operand.visit(see));
    }

    pub fn names(&self) -> BTreeSet<&str> {
        let mut names = BTreeSet::new();
        self.visit(&mut |head| {
            if let Head::Name(name) = head {
                names.insert(name.as_str());
            }
        });
        names
    }

    pub fn uses_time(&self) -> bool {
        *self.head() == Head::Time || self.operands().iter().any(Term::uses_time)
    }

    /// The term written out. `leaf` may say how a name, time or π is spelt.
    pub fn to_expr(&self, leaf: &dyn Fn(&Head) -> Option<Term>) -> Expr {
        if let Some(replacement) = leaf(self.head()) {
            return replacement.to_expr(&|_| None);
        }
        let operand = |index: usize| Box::new(self.operands()[index].to_expr(leaf));
        Expr::new(match self.head() {
            Head::Number(value) => Kind::Number { value: *value, text: literal(*value) },
            Head::Name(name) => Kind::Name(name.clone()),
            Head::Time => Kind::Name("t".to_owned()),
            Head::Pi => Kind::Name("pi".to_owned()),
            Head::Neg => Kind::Neg(operand(0)),
            Head::Arithmetic(operator) => Kind::Arithmetic(*operator, operand(0), operand(1)),
            Head::Compare(relation) => Kind::Compare(operand(0), vec![(*relation, *operand(1))]),
            Head::Not => Kind::Not(operand(0)),
            Head::And => Kind::And(operand(0), operand(1)),
            Head::Or => Kind::Or(operand(0), operand(1)),
            Head::Call(function) => {
                Kind::Call(Function::named(function), self.operands().iter().map(|term| term.to_expr(leaf)).collect())
            }
        })
    }
}

impl Neg for Term {
    type Output = Term;

    fn neg(self) -> Term {
        Self::numeric(Head::Neg, [self])
    }
}

impl Add for Term {
    type Output = Term;

    fn add(self, other: Term) -> Term {
        match other.head() {
            Head::Neg => Self::numeric(Head::Arithmetic(Operator::Sub), [self, other.operands()[0].clone()]),
            _ => Self::numeric(Head::Arithmetic(Operator::Add), [self, other]),
        }
    }
}

impl Sub for Term {
    type Output = Term;

    fn sub(self, other: Term) -> Term {
        Self::numeric(Head::Arithmetic(Operator::Sub), [self, other])
    }
}

impl Mul for Term {
    type Output = Term;

    fn mul(self, other: Term) -> Term {
        Self::numeric(Head::Arithmetic(Operator::Mul), [self, other])
    }
}

impl Div for Term {
    type Output = Term;

    fn div(self, other: Term) -> Term {
        Self::numeric(Head::Arithmetic(Operator::Div), [self, other])
    }
}
