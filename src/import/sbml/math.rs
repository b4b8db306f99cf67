//! MathML to terms, with function definitions written out.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use super::operators;
use super::xml::Element;
use crate::diagnostic::Diagnostic;
use crate::import::limits::{self, Budget};
use crate::import::model::{Names, unsupported};
use crate::import::term::{Head, Term};

/// The value that SBML level 3 fixes.
const AVOGADRO: f64 = 6.022_141_79e23;

/// Names that hide the model's own: a function's arguments, or a reaction's local parameters.
pub type Scope = BTreeMap<String, Term>;

pub struct Math<'a> {
    /// Every element that has an id, functions included.
    pub declared: IndexMap<&'a str, Element<'a>>,
    pub names: Names,
    /// For each name inside a `rateOf`, the name that stands for its rate and where it was first asked for.
    pub rates: IndexMap<String, (String, Element<'a>)>,
    pub budget: Budget,
    calls: Vec<String>,
}

impl<'a> Math<'a> {
    pub fn new(declared: IndexMap<&'a str, Element<'a>>) -> Self {
        let mut names = Names::default();
        for id in declared.keys() {
            names.reserve(id);
        }
        Self { declared, names, rates: IndexMap::new(), budget: Budget::default(), calls: Vec::new() }
    }

    /// A whole formula, which may be a condition.
    pub fn formula(&mut self, element: Element<'a>, scope: &Scope) -> Result<Term, Diagnostic> {
        let term = self.term(element, scope)?;
        self.budget.keep(term).map_err(|message| element.error(message))
    }

    pub fn number(&mut self, element: Element<'a>) -> Result<Term, Diagnostic> {
        Ok(self.formula(element, &Scope::new())?.into_number())
    }

    fn term(&mut self, element: Element<'a>, scope: &Scope) -> Result<Term, Diagnostic> {
        self.budget.enter().map_err(|message| element.error(message))?;
        let term = match element.tag() {
            "apply" => self.application(element, scope)?,
            "piecewise" => self.piecewise(element, scope)?,
            "semantics" | "degree" | "logbase" | "otherwise" => self.term(content(element)?, scope)?,
            "ci" => self.identifier(element, scope)?,
            _ => constant(element)?,
        };
        self.budget.leave(term).map_err(|message| element.error(message))
    }

    fn identifier(&self, element: Element, scope: &Scope) -> Result<Term, Diagnostic> {
        let name = element.text();
        match (scope.get(&name), self.declared.get(name.as_str()).map(|declared| declared.tag())) {
            (Some(term), _) => Ok(term.clone()),
            (None, Some("functionDefinition")) => Err(element.error(format!("the function `{name}` needs arguments"))),
            (None, Some(_)) => Ok(Term::name(&name)),
            (None, None) => Err(element.error(format!("the model does not declare `{name}`"))),
        }
    }

    fn piecewise(&mut self, element: Element<'a>, scope: &Scope) -> Result<Term, Diagnostic> {
        let mut pieces = Vec::new();
        let mut result = Term::undefined();
        for child in element.children() {
            match (child.tag(), &child.children().collect::<Vec<_>>()[..]) {
                ("piece", [value, condition]) => {
                    pieces.push((self.term(*value, scope)?, self.term(*condition, scope)?))
                }
                ("otherwise", [_]) => result = self.term(child, scope)?,
                _ => return Err(child.error("expected a `piece` with a value and a condition, or an `otherwise`")),
            }
        }
        for (value, condition) in pieces.into_iter().rev() {
            result = limits::check(condition.choose(value, result)).map_err(|message| element.error(message))?;
        }
        Ok(result)
    }

    fn application(&mut self, element: Element<'a>, scope: &Scope) -> Result<Term, Diagnostic> {
        let operator = content(element)?;
        let mut operands = Vec::new();
        let mut qualifier = None;
        for child in element.children().skip(1) {
            match child.tag() {
                "degree" | "logbase" => qualifier = Some(self.term(child, scope)?),
                _ => operands.push(self.term(child, scope)?),
            }
        }
        match operator.tag() {
            "ci" => self.call(operator, operands),
            "csymbol" => self.special(operator, &operands),
            tag => operators::apply(tag, &operands, qualifier).ok_or_else(|| {
                operator.error(format!("SBML has no operator `{tag}` that takes {} operand(s)", operands.len()))
            }),
        }
    }

    fn call(&mut self, callee: Element<'a>, arguments: Vec<Term>) -> Result<Term, Diagnostic> {
        let name = callee.text();
        let definition = self.declared.get(name.as_str()).filter(|element| element.tag() == "functionDefinition");
        let definition = *definition.ok_or_else(|| callee.error(format!("the model has no function `{name}`")))?;
        // Before SBML had them, a random draw and `rateOf` were functions with a stand-in body and an annotation.
        let annotation = |tag| definition.child("annotation")?.child(tag)?.attribute("definition");
        if annotation("distribution").is_some() {
            return Err(unsupported(&format!("the noise that `{name}` draws"), &callee.place()));
        }
        if annotation("symbols").is_some_and(|url| last_segment(url) == "Derivative") {
            return self.rate_of(callee, &arguments);
        }
        if self.calls.contains(&name) {
            return Err(callee.error(format!("the function `{name}` calls itself")));
        }
        let (formals, body) = lambda(definition).ok_or_else(|| callee.error(format!("`{name}` has no formula")))?;
        if formals.len() != arguments.len() {
            return Err(callee.error(format!("`{name}` takes {} argument(s), not {}", formals.len(), arguments.len())));
        }
        self.calls.push(name);
        let term = self.term(body, &formals.into_iter().zip(arguments).collect())?;
        self.calls.pop();
        Ok(term)
    }

    fn special(&mut self, symbol: Element<'a>, operands: &[Term]) -> Result<Term, Diagnostic> {
        let url = symbol.required("definitionURL")?;
        match last_segment(url) {
            "rateOf" => self.rate_of(symbol, operands),
            "delay" => Err(unsupported("a delay", &symbol.place())),
            name if url.contains("/distrib/") => Err(unsupported(&format!("noise (`{name}`)"), &symbol.place())),
            _ => Err(symbol.error(format!("SBML has no function `{url}`"))),
        }
    }

    fn rate_of(&mut self, symbol: Element<'a>, operands: &[Term]) -> Result<Term, Diagnostic> {
        let [Head::Name(name)] = operands.iter().map(Term::head).collect::<Vec<_>>()[..] else {
            return Err(symbol.error("`rateOf` takes one name"));
        };
        let rate = self.rates.entry(name.clone());
        Ok(Term::name(&rate.or_insert_with(|| (self.names.fresh(&format!("d{name}_dt")), symbol)).0))
    }
}

fn content(element: Element) -> Result<Element, Diagnostic> {
    element.children().next().ok_or_else(|| element.error(format!("this `{}` is empty", element.tag())))
}

fn last_segment(url: &str) -> &str {
    url.rsplit('/').next().unwrap_or(url)
}

/// A function's argument names and its body.
fn lambda(definition: Element) -> Option<(Vec<String>, Element)> {
    let mut lambda = definition.math()?;
    while lambda.tag() == "semantics" {
        lambda = lambda.children().next()?;
    }
    let formals = lambda.children().filter_map(|child| child.child("ci").filter(|_| child.tag() == "bvar"));
    let body = lambda.children().find(|child| child.tag() != "bvar").filter(|_| lambda.tag() == "lambda")?;
    Some((formals.map(Element::text).collect(), body))
}

fn constant(element: Element) -> Result<Term, Diagnostic> {
    Ok(match element.tag() {
        "cn" => number(element)?,
        "pi" => Term::pi(),
        "exponentiale" => Term::number(1.0).apply("exp"),
        "true" => Term::truth(true),
        "false" => Term::truth(false),
        "notanumber" => Term::undefined(),
        "infinity" => return Err(infinite(element)),
        "csymbol" => match last_segment(element.required("definitionURL")?) {
            "time" => Term::time(),
            "avogadro" => Term::number(AVOGADRO),
            other => return Err(element.error(format!("SBML has no value `{other}`"))),
        },
        other => return Err(element.error(format!("SBML's MathML has no `{other}` here"))),
    })
}

fn infinite(element: Element) -> Diagnostic {
    element.error("cannot import infinity: a study's formulas hold finite numbers")
}

fn number(element: Element) -> Result<Term, Diagnostic> {
    let read = |text: &str| match text.parse::<f64>() {
        Ok(value) if value.is_nan() => Ok(Term::undefined()),
        Ok(value) if value.is_infinite() => Err(infinite(element)),
        Ok(value) => Ok(Term::number(value)),
        Err(_) => Err(element.error(format!("`{text}` is not a number"))),
    };
    if element.attribute("base").is_some_and(|base| base != "10") {
        return Err(element.error("SBML's numbers are in base 10"));
    }
    match (element.attribute("type").unwrap_or("real"), &element.texts()[..]) {
        ("real" | "integer" | "double", [text]) => read(text),
        ("e-notation", [mantissa, exponent]) => match mantissa.parse::<f64>() {
            // The mantissa may have an exponent of its own.
            Ok(mantissa) => read(&format!("{mantissa}e{exponent}")),
            Err(_) => read(mantissa),
        },
        ("rational", [numerator, denominator]) => Ok(read(numerator)? / read(denominator)?),
        (kind, _) => Err(element.error(format!("this is not a number of type `{kind}`"))),
    }
}
