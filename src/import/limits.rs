//! Bounds on what a small file can expand to.

use super::term::Term;
use crate::diagnostic::{Diagnostic, Failure, Severity};

/// Brackets, elements and calls inside one another.
pub const NESTING: usize = 200;
/// Numbers, names and operations of one formula, with its functions written out.
const FORMULA_SIZE: usize = 100_000;
/// The same for a whole model, and the steps taken to write it out.
const MODEL_SIZE: usize = 2_000_000;
/// Bytes of an XPPAUT file once its arrays are written out.
pub const EXPANDED_TEXT: usize = 4 << 20;
/// Bytes of a name, which every use repeats.
const NAME_LENGTH: usize = 256;
/// Errors shown for one file.
const ERRORS: usize = 20;

pub fn too_deep() -> String {
    format!("this formula nests more than {NESTING} deep")
}

fn too_large(what: &str, limit: usize) -> String {
    format!("with its functions written out, {what} has more than {limit} operations")
}

/// The work done so far on one model.
#[derive(Default)]
pub struct Budget {
    depth: usize,
    steps: usize,
    kept: usize,
}

impl Budget {
    /// Starts on one part of a formula; `leave` ends it.
    pub fn enter(&mut self) -> Result<(), String> {
        self.depth += 1;
        self.spend(1)?;
        if self.depth > NESTING { Err(too_deep()) } else { Ok(()) }
    }

    pub fn leave(&mut self, term: Term) -> Result<Term, String> {
        self.depth -= 1;
        check(term)
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), String> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > MODEL_SIZE { Err(too_large("the model", MODEL_SIZE)) } else { Ok(()) }
    }

    /// Accounts for a finished formula.
    pub fn keep(&mut self, term: Term) -> Result<Term, String> {
        self.kept = self.kept.saturating_add(term.size());
        if self.kept > MODEL_SIZE { Err(too_large("the model", MODEL_SIZE)) } else { check(term) }
    }
}

pub fn check_name(name: &str) -> Result<&str, String> {
    if name.len() > NAME_LENGTH { Err(format!("a name is longer than {NAME_LENGTH} bytes")) } else { Ok(name) }
}

pub fn check(term: Term) -> Result<Term, String> {
    if term.depth() > NESTING {
        Err(too_deep())
    } else if term.size() > FORMULA_SIZE {
        Err(too_large("this formula", FORMULA_SIZE))
    } else {
        Ok(term)
    }
}

pub fn first_errors(Failure(mut errors): Failure) -> Failure {
    if errors.len() > ERRORS {
        let rest = errors.drain(ERRORS..).count();
        errors.push(Diagnostic::new(Severity::Note, format!("{rest} more error(s) are not shown")));
    }
    Failure(errors)
}
