//! Expressions with their places, from a file or from the command line.

use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexMap;

use super::check::{Checker, Use};
use super::model::{Formula, Study};
use super::suggest::unknown;
use super::table::Problems;
use crate::diagnostic::{Diagnostic, Failure, Place, Source};
use crate::expr::ast::{Expr, Kind};
use crate::expr::lower::evaluate;
use crate::expr::parse::{LATEX_HINT, normalise_name, parse};

/// LaTeX commands that TOML reads as an escape followed by letters.
const SWALLOWED: [&str; 10] =
    ["\\beta", "\\theta", "\\tau", "\\times", "\\text", "\\nu", "\\rho", "\\right", "\\frac", "\\eta"];

impl Formula {
    /// `place` holds the text as the file has it, with any quotes and escapes.
    pub(super) fn parse(text: &str, place: &Place, problems: &Problems) -> Option<Self> {
        let written = &place.source.text[place.span.clone()];
        if let Some((at, command)) = SWALLOWED.iter().find_map(|command| Some((written.find(command)?, command))) {
            let start = place.span.start + at;
            let place = Place { source: place.source.clone(), span: start..start + command.len() };
            problems.report(Diagnostic::error("this looks like LaTeX").at(&place).hint(LATEX_HINT));
            return None;
        }
        let errors = match parse(text) {
            Ok(expr) => return Some(Self { text: text.into(), expr, place: place.clone() }),
            Err(errors) => errors,
        };
        for error in errors.into_iter().take_while(|_| !problems.is_full()) {
            let diagnostic = Diagnostic::error(error.message).at(&locate(text, place, &error.span));
            problems.report(Diagnostic { hints: error.hint.into_iter().collect(), ..diagnostic });
        }
        None
    }

    /// Stands in for a formula whose error has been reported, so that what refers to it raises no more.
    pub(super) fn broken(place: &Place) -> Self {
        Self { text: String::new(), expr: Expr::new(Kind::Call(String::new(), Vec::new())), place: place.clone() }
    }

    /// The place in the file of some bytes of the expression, such as a subexpression's span.
    pub fn locate(&self, span: &Range<usize>) -> Place {
        locate(&self.text, &self.place, span)
    }

    /// The value of a formula that has no names.
    pub(super) fn constant(&self, problems: &Problems) -> Option<f64> {
        if !Study::default().accepts(self, Use::Constant, problems) {
            return None;
        }
        let value = evaluate(&self.expr, &|_| None).ok().filter(|value| value.is_finite());
        if value.is_none() {
            let error = Diagnostic::error(format!("`{}` has no finite value", self.text.trim()));
            problems.report(error.at(&self.place).hint("look for a division by zero or a root of a negative number"));
        }
        value
    }
}

fn locate(text: &str, place: &Place, span: &Range<usize>) -> Place {
    let written = &place.source.text[place.span.clone()];
    let offset = |at| if written == text { Some(at) } else { written_offset(written, at) };
    let inside = offset(span.start).zip(offset(span.end)).filter(|&(from, to)| written.get(from..to).is_some());
    let span = inside.map_or(place.span.clone(), |(from, to)| place.span.start + from..place.span.start + to);
    Place { source: place.source.clone(), span }
}

/// Where a byte of a TOML string's value stands in the string as written.
fn written_offset(written: &str, target: usize) -> Option<usize> {
    let quote =
        ["\"\"\"\n", "'''\n", "\"\"\"", "'''", "\"", "'"].into_iter().find(|quote| written.starts_with(quote))?;
    let (mut at, mut decoded) = (quote.len(), 0);
    loop {
        let rest = written.get(at..)?;
        let (read, given) = match rest.strip_prefix('\\').filter(|_| quote.starts_with('"')) {
            Some(escape) => escape_lengths(escape)?,
            None => rest.chars().next().map(|c| (c.len_utf8(), c.len_utf8()))?,
        };
        if decoded >= target && given > 0 {
            return Some(at);
        }
        (at, decoded) = (at + read, decoded + given);
    }
}

/// The bytes that an escape takes up, with its backslash, and the bytes that it stands for.
fn escape_lengths(escape: &str) -> Option<(usize, usize)> {
    let digits = match escape.chars().next()? {
        'x' => 2,
        'u' => 4,
        'U' => 8,
        c if c.is_whitespace() => return Some((1 + escape.len() - escape.trim_ascii_start().len(), 0)),
        _ => return Some((2, 1)),
    };
    let code = u32::from_str_radix(escape.get(1..=digits)?, 16).ok()?;
    Some((2 + digits, char::from_u32(code)?.len_utf8()))
}

/// Reads an expression that stands in no file.
fn loose<T>(text: &str, body: impl FnOnce(Formula, &Problems) -> Option<T>) -> Result<T, Failure> {
    let source = Arc::new(Source { path: "expression".into(), text: text.into() });
    let problems = Problems::default();
    let formula = Formula::parse(text, &Place { source, span: 0..text.len() }, &problems);
    problems.finish(formula.and_then(|formula| body(formula, &problems))).map(|(value, _)| value)
}

/// The finite value of a constant expression, such as `1/15`.
pub fn constant(text: &str) -> Result<f64, Failure> {
    loose(text, |formula, problems| formula.constant(problems))
}

/// The two sides of `NAME=VALUE`.
pub fn assignment(text: &str) -> Result<(String, f64), Failure> {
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
        loose(text, |formula, problems| self.accepts(&formula, purpose, problems).then_some(formula))
    }

    pub(super) fn accepts(&self, formula: &Formula, purpose: Use, problems: &Problems) -> bool {
        Checker::new(self, problems).accepts(formula, purpose)
    }

    /// Gives a parameter another value, and tells whether the study has it. Its range stays.
    pub fn set(&mut self, name: &str, value: f64) -> bool {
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
