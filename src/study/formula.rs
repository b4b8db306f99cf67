//! Expressions with their places, from a file or from the command line.

use std::ops::Range;

use super::problems::Problems;
use crate::diagnostic::{Diagnostic, Place};
use crate::expr::ast::{Expr, Kind};
use crate::expr::function::Function;
use crate::expr::parse::{LATEX_HINT, parse};
use crate::expr::print;

/// LaTeX commands that TOML reads as an escape followed by letters.
const SWALLOWED: [&str; 10] =
    ["\\beta", "\\theta", "\\tau", "\\times", "\\text", "\\nu", "\\rho", "\\right", "\\frac", "\\eta"];

/// An expression of a study file.
#[derive(Clone, Debug)]
pub struct Formula {
    pub text: String,
    pub expr: Expr,
    pub place: Place,
}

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

    /// One that the program has put together from what stands at `place`.
    pub(super) fn made(kind: Kind, place: &Place) -> Self {
        let expr = Expr::new(kind);
        Self { text: print::text(&expr), expr, place: place.clone() }
    }

    /// Stands in for a formula whose error has been reported, so that what refers to it raises no more.
    pub(super) fn broken(place: &Place) -> Self {
        Self {
            text: String::new(),
            expr: Expr::new(Kind::Call(Function::Unknown(String::new()), Vec::new())),
            place: place.clone(),
        }
    }

    /// The place in the file of some bytes of the expression, such as a subexpression's span.
    pub fn locate(&self, span: &Range<usize>) -> Place {
        locate(&self.text, &self.place, span)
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
