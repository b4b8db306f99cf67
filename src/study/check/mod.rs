//! Static checks of expressions: names, types, cycles and size.

mod calls;
mod names;
mod vocabulary;

use std::collections::{BTreeMap, BTreeSet};

use super::formula::Formula;
use super::limits;
use super::model::Study;
use super::problems::Problems;
use crate::diagnostic::Diagnostic;
use crate::expr::ast::{Expr, Kind, Relation};
use crate::expr::parse::MAX_DEPTH;

/// What an expression is wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    Any,
    Number,
    Condition,
    /// A number that arithmetic gives from states, parameters and time, as in an equation.
    Plain,
    /// A number that depends on parameters only, perhaps through equilibria.
    Fixed,
    /// A number that arithmetic gives from parameters.
    Initial,
    Constant,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    Number,
    Condition,
}

/// What is known of an expression with its definitions written out.
#[derive(Clone, Default)]
struct Facts<'a> {
    /// Unknown after an error.
    kind: Option<Type>,
    is_faulty: bool,
    /// The states, and time, that are not bound.
    free: BTreeSet<&'a str>,
    /// The parameters that appear in it, and the bound names until their form is closed.
    parameters: BTreeSet<&'a str>,
    /// A form, predicate or equilibrium in it, if there is any.
    analysis: Option<&'a str>,
    depth: usize,
    operations: usize,
}

impl<'a> Facts<'a> {
    fn of(kind: Type) -> Self {
        Self { kind: Some(kind), depth: 1, operations: 1, ..Self::default() }
    }

    fn faulty() -> Self {
        Self { is_faulty: true, ..Self::default() }
    }

    /// These facts with one more operand's.
    fn with(mut self, operand: Self) -> Self {
        self.is_faulty |= operand.is_faulty;
        merge(&mut self.free, operand.free);
        merge(&mut self.parameters, operand.parameters);
        self.analysis = self.analysis.or(operand.analysis);
        self.depth = self.depth.max(operand.depth + 1);
        self.operations = self.operations.saturating_add(operand.operations);
        self
    }
}

fn merge<'a>(into: &mut BTreeSet<&'a str>, mut other: BTreeSet<&'a str>) {
    if other.len() > into.len() {
        std::mem::swap(into, &mut other);
    }
    into.extend(other);
}

/// Something declared that expressions refer to, and that is checked once.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Named<'a> {
    Definition(&'a str),
    Rate(&'a str),
    Equilibrium(&'a str),
    Reproduction,
}

/// The formula being checked, and the names bound around the present part of it.
#[derive(Clone, Copy)]
struct Scope<'a, 'b> {
    formula: &'a Formula,
    bound: &'b [&'a str],
    purpose: Use,
}

pub struct Checker<'a> {
    study: &'a Study,
    problems: &'a Problems,
    known: BTreeMap<Named<'a>, Facts<'a>>,
    /// The declarations now being checked, outermost first.
    open: Vec<Named<'a>>,
    depth: usize,
    used: BTreeSet<&'a str>,
}

impl<'a> Checker<'a> {
    pub fn new(study: &'a Study, problems: &'a Problems) -> Self {
        Self { study, problems, known: BTreeMap::new(), open: Vec::new(), depth: 0, used: BTreeSet::new() }
    }

    /// Checks the equations, definitions, equilibria and next-generation terms.
    pub fn declarations(&mut self) {
        let study = self.study;
        let definitions = study.definitions.keys().map(|name| Named::Definition(name));
        let rates = study.states.keys().map(|name| Named::Rate(name));
        let equilibria = study.equilibria.keys().map(|name| Named::Equilibrium(name));
        for named in definitions.chain(rates).chain(equilibria).chain([Named::Reproduction]) {
            self.declared(named);
        }
    }

    pub fn accepts(&mut self, formula: &'a Formula, purpose: Use) -> bool {
        !self.formula(formula, purpose).is_faulty
    }

    /// Checks the value of a `let`, and gives the parameters that it needs.
    pub fn constraint(&mut self, formula: &'a Formula) -> BTreeSet<&'a str> {
        self.formula(formula, Use::Fixed).parameters
    }

    /// Whether any expression checked so far names this parameter.
    pub fn uses(&self, parameter: &str) -> bool {
        self.used.contains(parameter)
    }

    fn fault(&self, scope: Scope, expr: &Expr, message: impl Into<String>, hint: impl Into<String>) -> Facts<'a> {
        if !self.problems.is_full() {
            self.problems.report(Diagnostic::error(message).at(&scope.formula.locate(&expr.span)).hint(hint));
        }
        Facts::faulty()
    }

    fn formula(&mut self, formula: &'a Formula, purpose: Use) -> Facts<'a> {
        let (scope, expr) = (Scope { formula, bound: &[], purpose }, &formula.expr);
        let facts = match purpose {
            Use::Any => self.expression(expr, scope),
            Use::Condition => self.typed(expr, Type::Condition, scope),
            _ => self.typed(expr, Type::Number, scope),
        };
        match (purpose, facts.analysis, facts.free.first()) {
            (Use::Plain | Use::Initial | Use::Constant, Some(name), _) => {
                let message = format!("`{name}` cannot be used here, where only arithmetic is allowed");
                let hint = "equilibria, forms and predicates belong in claims, and in definitions that only claims use";
                self.fault(scope, mention(expr, name).unwrap_or(expr), message, hint)
            }
            (Use::Fixed | Use::Initial | Use::Constant, _, Some(name)) => {
                let message = format!("this cannot depend on `{name}`, which changes along an orbit");
                self.fault(scope, mention(expr, name).unwrap_or(expr), message, "write it in terms of parameters")
            }
            _ => facts,
        }
    }

    fn typed(&mut self, expr: &'a Expr, wanted: Type, scope: Scope<'a, '_>) -> Facts<'a> {
        let facts = self.expression(expr, scope);
        let (message, hint) = match (wanted, facts.kind) {
            (Type::Number, Some(Type::Condition)) => {
                ("this is a condition, and a number is needed", "`if(condition, 1, 0)` makes a number of it")
            }
            (Type::Condition, Some(Type::Number)) => {
                ("this is a number, and a condition is needed", "compare it with something, as in `… > 0`")
            }
            _ => return facts,
        };
        self.fault(scope, expr, message, hint)
    }

    fn expression(&mut self, expr: &'a Expr, scope: Scope<'a, '_>) -> Facts<'a> {
        self.depth += 1;
        let facts = if self.depth <= MAX_DEPTH { Some(self.by_kind(expr, scope)) } else { None };
        self.depth -= 1;
        match facts.filter(|facts| facts.depth <= MAX_DEPTH) {
            None => {
                let message = format!("this is more than {MAX_DEPTH} operations deep with its definitions written out");
                self.fault(scope, expr, message, "shorten the chain of definitions")
            }
            Some(facts) if facts.is_faulty => Facts { operations: 0, depth: 0, ..facts },
            Some(facts) if facts.operations > limits::OPERATIONS => {
                let message = format!("this has more than {} operations when written out", limits::OPERATIONS);
                let hint = "the size multiplies with each definition that repeats another, and with each nested form";
                self.fault(scope, expr, message, hint)
            }
            Some(facts) => facts,
        }
    }

    fn by_kind(&mut self, expr: &'a Expr, scope: Scope<'a, '_>) -> Facts<'a> {
        let (operands, result) = match &expr.kind {
            Kind::Number { .. } => return Facts::of(Type::Number),
            Kind::Name(name) => return self.name(name, expr, scope),
            Kind::Prime(state) => return self.prime(state, expr, scope),
            Kind::Coordinate { equilibrium, state } => return self.coordinate(equilibrium, state, expr, scope),
            Kind::Call(function, arguments) => return self.call(function, arguments, expr, scope),
            Kind::Compare(_, rest) => (Type::Number, self.comparison(rest, scope)),
            Kind::Neg(_) | Kind::Arithmetic(..) => (Type::Number, Facts::of(Type::Number)),
            Kind::Not(_) | Kind::And(..) | Kind::Or(..) => (Type::Condition, Facts::of(Type::Condition)),
        };
        expr.children().into_iter().fold(result, |facts, child| facts.with(self.typed(child, operands, scope)))
    }

    fn comparison(&self, rest: &[(Relation, Expr)], scope: Scope) -> Facts<'a> {
        let hint = "its last digit sets the tolerance, as in `R0 ~ 9.8e5`; `==` compares two expressions";
        let loose = rest.iter().filter(|(relation, side)| *relation == Relation::About && !side.is_literal());
        loose.fold(Facts::of(Type::Condition), |facts, (_, side)| {
            facts.with(self.fault(scope, side, "`~` needs a plain number on its right", hint))
        })
    }
}

/// The first part of an expression that has this name.
fn mention<'a>(expr: &'a Expr, wanted: &str) -> Option<&'a Expr> {
    match &expr.kind {
        Kind::Call(function, _) if function.name() == wanted => Some(expr),
        Kind::Name(name) | Kind::Coordinate { equilibrium: name, .. } if name == wanted => Some(expr),
        _ => expr.children().into_iter().find_map(|child| mention(child, wanted)),
    }
}
