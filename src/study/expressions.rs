//! Expressions that come from a flag or a template, checked against a study.

use std::collections::BTreeSet;
use std::sync::Arc;

use indexmap::IndexMap;

use super::check::{Checker, Use};
use super::formula::Formula;
use super::model::Study;
use super::problems::Problems;
use super::suggest::unknown;
use crate::diagnostic::{Diagnostic, Failure, Place, Source};
use crate::expr::ast::{Expr, Kind};
use crate::expr::constant::Constant;
use crate::expr::lower::evaluate_exactly;
use crate::expr::parse::normalise_name;

impl Formula {
    /// The value of a formula that has no names.
    pub fn constant(&self, problems: &Problems) -> Option<Constant> {
        if !Study::default().accepts(self, Use::Constant, problems) {
            return None;
        }
        let value = evaluate_exactly(&self.expr).ok().filter(|value| value.float.is_finite());
        if value.is_none() {
            let error = Diagnostic::error(format!("`{}` has no finite value", self.text.trim()));
            problems.report(error.at(&self.place).hint("look for a division by zero or a root of a negative number"));
        }
        value
    }
}

/// Reads an expression that stands in no file.
fn loose<T>(text: &str, body: impl FnOnce(Formula, &Problems) -> Option<T>) -> Result<(T, Vec<Diagnostic>), Failure> {
    let source = Arc::new(Source { path: "expression".into(), text: text.into() });
    let problems = Problems::default();
    let formula = Formula::parse(text, &Place { source, span: 0..text.len() }, &problems);
    problems.finish(formula.and_then(|formula| body(formula, &problems)))
}

/// The finite value of a constant expression, such as `1/15`.
pub fn constant(text: &str) -> Result<Constant, Failure> {
    loose(text, |formula, problems| formula.constant(problems)).map(|(value, _)| value)
}

/// The two sides of `NAME=VALUE`.
pub fn assignment(text: &str) -> Result<(String, Constant), Failure> {
    let Some((name, value)) = text.split_once('=') else {
        return Err(Diagnostic::error(format!("`{text}` gives no value")).hint("write NAME=VALUE, as in r=0.5").into());
    };
    Ok((normalise_name(name.trim()), constant(value)?))
}

impl Study {
    /// A checked number or condition, from a flag or a template.
    pub fn formula(&self, text: &str) -> Result<Formula, Failure> {
        self.formula_as(text, Use::Any)
    }

    pub fn formula_as(&self, text: &str, purpose: Use) -> Result<Formula, Failure> {
        self.formula_with_warnings(text, purpose).map(|(formula, _)| formula)
    }

    pub fn formula_with_warnings(&self, text: &str, purpose: Use) -> Result<(Formula, Vec<Diagnostic>), Failure> {
        loose(text, |formula, problems| self.accepts(&formula, purpose, problems).then_some(formula))
    }

    pub(super) fn accepts(&self, formula: &Formula, purpose: Use, problems: &Problems) -> bool {
        Checker::new(self, problems).accepts(formula, purpose)
    }

    /// Every part of some expressions, and of the definitions that they use.
    pub fn parts_of<'a>(&'a self, expressions: impl IntoIterator<Item = &'a Expr>) -> Vec<&'a Expr> {
        let (mut parts, mut opened, mut next) = (Vec::from_iter(expressions), BTreeSet::new(), 0);
        while let Some(&part) = parts.get(next) {
            parts.extend(part.children());
            if let Kind::Name(name) = &part.kind {
                parts.extend(self.definitions.get(name).filter(|_| opened.insert(name)).map(|defined| &defined.expr));
            }
            next += 1;
        }
        parts
    }

    /// Gives a parameter another value, and tells whether the study has it. Its range stays.
    pub fn set(&mut self, name: &str, value: Constant) -> bool {
        self.parameters.get_mut(name).map(|parameter| parameter.value = value).is_some()
    }

    pub fn state_index(&self, name: &str) -> Result<usize, Diagnostic> {
        index_of("state", name, &self.states)
    }

    pub fn parameter_index(&self, name: &str) -> Result<usize, Diagnostic> {
        index_of("parameter", name, &self.parameters)
    }
}

/// The index of a name that the user gave; `what` is its kind, in the singular.
pub fn index_of<T>(what: &str, name: &str, known: &IndexMap<String, T>) -> Result<usize, Diagnostic> {
    known.get_index_of(&normalise_name(name)).ok_or_else(|| {
        let (message, hint) = unknown(what, name, known.keys());
        Diagnostic::error(message).hint(hint)
    })
}
