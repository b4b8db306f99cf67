//! Formulas to terms: names resolved, and functions, sums and shifts written out.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;

use super::builtins;
use super::lines::Line;
use super::statement::Kind;
use super::syntax::{INDEX, Infix, Syntax};
use crate::diagnostic::Diagnostic;
use crate::import::limits::{self, Budget};
use crate::import::model::{Names, Quantity, Role, unsupported};
use crate::import::start::evaluate;
use crate::import::term::{Head, Term};

/// Calls beyond this many, or longer than this, are written out in place however plain they are.
const NAMED_CALLS: usize = 1000;
const NAMED_CALL_LENGTH: usize = 40;

pub struct Symbol<'a> {
    /// As declared.
    pub name: &'a str,
    pub meaning: Meaning<'a>,
    pub line: &'a Line,
}

#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    Parameter { value: f64, pinned: bool },
    Formula(&'a Kind, &'a Syntax),
}

/// By name in lower case.
pub type Symbols<'a> = IndexMap<String, Symbol<'a>>;

/// A function's arguments, and the index of a sum.
type Scope<'a> = BTreeMap<&'a str, Term>;

pub struct Formulas<'a> {
    symbols: &'a Symbols<'a>,
    /// The two orders in which XPPAUT stores values, and along which `shift` counts.
    stores: [IndexMap<&'a str, &'a str>; 2],
    /// The definition that stands for each call whose arguments are plain names, such as `minf(v)`.
    calls: BTreeMap<String, String>,
    pub definitions: IndexMap<String, Quantity>,
    pub names: Names,
    /// The parameters whose values went into the limits of a sum or into a shift.
    pub structural: BTreeSet<&'a str>,
    budget: Budget,
}

impl<'a> Formulas<'a> {
    pub fn new(symbols: &'a Symbols<'a>, names: Names) -> Self {
        let those = |keep: fn(&Meaning) -> bool| {
            let kept = symbols.iter().filter(move |(_, symbol)| keep(&symbol.meaning));
            kept.map(|(key, symbol)| (key.as_str(), symbol.name))
        };
        let constants =
            those(|meaning| matches!(meaning, Meaning::Parameter { .. } | Meaning::Formula(Kind::Derived, _)));
        let variables = those(|meaning| matches!(meaning, Meaning::Formula(Kind::Equation, _)))
            .chain(those(|meaning| matches!(meaning, Meaning::Formula(Kind::Fixed, _))));
        let stores = [constants.collect(), variables.collect()];
        let (calls, definitions, structural, budget) = Default::default();
        Self { symbols, stores, calls, definitions, names, structural, budget }
    }

    pub fn formula(&mut self, syntax: &'a Syntax, line: &Line) -> Result<Term, Diagnostic> {
        let term = self.term(syntax, &Scope::new(), line)?.into_number();
        self.budget.keep(term).map_err(|message| line.error(message))
    }

    fn term(&mut self, syntax: &'a Syntax, scope: &Scope<'a>, line: &Line) -> Result<Term, Diagnostic> {
        self.budget.enter().map_err(|message| line.error(message))?;
        let term = match syntax {
            Syntax::Number(value) => Term::number(*value),
            Syntax::Name(name) => self.name(name, scope).map_err(|message| line.error(message))?,
            Syntax::Chain(first, links) => self.chain(first, links, scope, line)?,
            Syntax::Call(name, arguments) => match (name.as_str(), &arguments[..]) {
                ("sum", [first, last, body]) => self.sum([first, last], body, scope, line)?,
                ("shift", [Syntax::Name(origin), offset]) => self.shift(origin, offset, scope, line)?,
                _ => self.call(name, arguments, scope, line)?,
            },
        };
        self.budget.leave(term).map_err(|message| line.error(message))
    }

    fn name(&self, name: &str, scope: &Scope) -> Result<Term, String> {
        match (scope.get(name), self.symbols.get(name)) {
            (Some(term), _) => Ok(term.clone()),
            (_, Some(Symbol { meaning: Meaning::Formula(Kind::Function(_), _), .. })) => {
                Err(format!("the function `{name}` needs arguments"))
            }
            (_, Some(symbol)) => Ok(Term::name(symbol.name)),
            _ if name == "t" => Ok(Term::time()),
            _ if name == "pi" => Ok(Term::pi()),
            _ => Err(format!("the file does not declare `{name}`")),
        }
    }

    fn chain(
        &mut self,
        first: &'a Syntax,
        links: &'a [(Infix, Syntax)],
        scope: &Scope<'a>,
        line: &Line,
    ) -> Result<Term, Diagnostic> {
        let mut left = self.term(first, scope, line)?;
        for (infix, right) in links {
            let right = self.term(right, scope, line)?;
            let joined = match infix {
                Infix::Add => left + right,
                Infix::Sub => left - right,
                Infix::Or => left.or(right),
                Infix::Mul => left * right,
                Infix::Div => left / right,
                Infix::And => left.and(right),
                Infix::Pow => left.pow(right),
                Infix::Compare(relation) => left.compare(*relation, right),
            };
            left = limits::check(joined).map_err(|message| line.error(message))?;
        }
        Ok(left)
    }

    fn call(
        &mut self,
        name: &str,
        arguments: &'a [Syntax],
        scope: &Scope<'a>,
        line: &Line,
    ) -> Result<Term, Diagnostic> {
        let own = self.symbols.get(name).and_then(|symbol| match symbol.meaning {
            Meaning::Formula(Kind::Function(formals), body) => Some((symbol, formals, body)),
            _ => None,
        });
        if let (None, Some(what)) = (own, builtins::unsupported(name)) {
            return Err(unsupported(&what, &line.place));
        }
        let terms = arguments.iter().map(|argument| self.term(argument, scope, line)).collect::<Result<Vec<_>, _>>()?;
        let unknown = || line.error(format!("there is no function `{name}` of {} argument(s)", arguments.len()));
        let Some((symbol, formals, body)) = own else { return builtins::apply(name, &terms).ok_or_else(unknown) };
        if formals.len() != terms.len() {
            return Err(unknown());
        }
        // A function sees the index of the sum that it is called in.
        let index = scope.get(INDEX).map(|index| (INDEX, index.clone()));
        let plain = terms.iter().map(plain_name).collect::<Option<Vec<_>>>().filter(|_| index.is_none());
        let call = plain.map(|names| (format!("{}({})", symbol.name, names.join(", ")), names));
        if let Some(name) = call.as_ref().and_then(|(call, _)| self.calls.get(call)) {
            return Ok(Term::name(name));
        }
        let inner = formals.iter().map(String::as_str).zip(terms.iter().cloned()).chain(index).collect();
        let term = self.term(body, &inner, symbol.line)?;
        let call = call.filter(|(call, _)| self.calls.len() < NAMED_CALLS && call.len() <= NAMED_CALL_LENGTH);
        let Some((call, names)) = call else { return Ok(term) };
        let name = if names.iter().map(|name| name.to_lowercase()).eq(formals.iter().cloned()) {
            symbol.name.to_owned()
        } else {
            self.names.fresh(&format!("{}_{}", symbol.name, names.join("_")))
        };
        let term = self.budget.keep(term.into_number()).map_err(|message| line.error(message))?;
        self.definitions
            .insert(name.clone(), Quantity::new(Role::Definition(term), symbol.line.place.clone()).about(&call));
        Ok(Term::name(self.calls.entry(call).or_insert(name)))
    }

    fn sum(
        &mut self,
        ends: [&'a Syntax; 2],
        body: &'a Syntax,
        scope: &Scope<'a>,
        line: &Line,
    ) -> Result<Term, Diagnostic> {
        let (first, last) = (self.whole(ends[0], scope, line)?, self.whole(ends[1], scope, line)?);
        let mut inner = scope.clone();
        let mut terms = Vec::new();
        for index in first..=last {
            inner.insert(INDEX, Term::number(index.into()));
            terms.push(self.term(body, &inner, line)?);
        }
        Ok(Term::sum(&terms))
    }

    fn shift(&mut self, origin: &str, offset: &'a Syntax, scope: &Scope<'a>, line: &Line) -> Result<Term, Diagnostic> {
        let offset = self.whole(offset, scope, line)?;
        let target = self
            .stores
            .iter()
            .filter(|_| !scope.contains_key(origin))
            .find_map(|store| store.get_index(store.get_index_of(origin)?.checked_add_signed(offset as isize)?));
        let (_, name) = target.ok_or_else(|| line.error(format!("`shift({origin}, {offset})` names nothing")))?;
        Ok(Term::name(name))
    }

    /// A limit of a sum, or a shift, cut to a whole number as XPPAUT cuts it.
    fn whole(&mut self, syntax: &'a Syntax, scope: &Scope<'a>, line: &Line) -> Result<i32, Diagnostic> {
        let term = self.term(syntax, scope, line)?;
        let value = self.constant(&term, line)?;
        if value.is_finite() { Ok(value as i32) } else { Err(line.error("a `sum` or `shift` needs a finite count")) }
    }

    fn constant(&mut self, term: &Term, line: &Line) -> Result<f64, Diagnostic> {
        if let Head::Number(value) = term.head() {
            return Ok(*value);
        }
        let varying = || line.error("cannot import a `sum` or `shift` whose count changes with time or the states");
        self.budget.enter().and_then(|()| self.budget.spend(term.size())).map_err(|message| line.error(message))?;
        let mut values = BTreeMap::new();
        for name in term.names() {
            let call = self.definitions.get(name).and_then(|definition| definition.role.start());
            let value = match (call, self.symbols.get(&name.to_lowercase())) {
                (Some(term), _) => term.clone(),
                (_, Some(&Symbol { name, meaning: Meaning::Parameter { value, .. }, .. })) => {
                    self.structural.insert(name);
                    Term::number(value)
                }
                (_, Some(&Symbol { meaning: Meaning::Formula(Kind::Fixed | Kind::Derived, syntax), line, .. })) => {
                    self.term(syntax, &Scope::new(), line)?
                }
                _ => return Err(varying()),
            };
            values.insert(name.to_owned(), self.constant(&value, line)?);
        }
        if term.uses_time() {
            return Err(varying());
        }
        let term = self.budget.leave(term.clone());
        term.and_then(|term| evaluate(&term, 0.0, &values)).map_err(|message| line.error(message))
    }
}

fn plain_name(term: &Term) -> Option<&str> {
    match term.head() {
        Head::Name(name) => Some(name),
        Head::Time => Some("t"),
        _ => None,
    }
}
