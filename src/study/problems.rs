//! The errors and warnings of one reading, gathered so that the user sees them all at once.

use std::cell::RefCell;
use std::rc::Rc;

use super::limits;
use crate::diagnostic::{Diagnostic, Failure, Severity};

/// The errors and warnings so far. Clones share one list.
#[derive(Clone, Default)]
pub struct Problems {
    errors: Rc<RefCell<Vec<Diagnostic>>>,
    warnings: Rc<RefCell<Vec<Diagnostic>>>,
}

impl Problems {
    pub fn report(&self, diagnostic: Diagnostic) {
        if diagnostic.severity == Severity::Error { &self.errors } else { &self.warnings }
            .borrow_mut()
            .push(diagnostic);
    }

    /// Whether there are more errors than will be shown, so that costly hints are wasted.
    pub fn is_full(&self) -> bool {
        self.errors.borrow().len() > limits::ERRORS
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.borrow().is_empty()
    }

    /// The value with its warnings, or else the errors.
    pub fn finish<T>(&self, value: Option<T>) -> Result<(T, Vec<Diagnostic>), Failure> {
        let errors = self.errors.take();
        match value {
            Some(value) if errors.is_empty() => Ok((value, first_in_order(self.warnings.take()))),
            _ => Err(Failure(first_in_order(errors))),
        }
    }
}

fn first_in_order(mut all: Vec<Diagnostic>) -> Vec<Diagnostic> {
    all.sort_by_cached_key(|found| found.place.as_ref().map(|at| (at.source.path.clone(), at.span.start)));
    all.dedup();
    if all.len() > limits::ERRORS {
        all.truncate(limits::ERRORS);
        all.push(Diagnostic::new(Severity::Note, "more like these are not shown"));
    }
    all
}
