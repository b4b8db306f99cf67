//! A helper's refusal, on its way through minijinja.

use minijinja::{Error, ErrorKind};

use crate::diagnostic::Diagnostic;

/// Carries a helper's diagnostic through minijinja.
#[derive(Debug)]
pub struct Refusal(pub Diagnostic);

impl std::fmt::Display for Refusal {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.0.message)
    }
}

impl std::error::Error for Refusal {}

pub fn refuse(diagnostic: Diagnostic) -> Error {
    Error::from(ErrorKind::InvalidOperation).with_source(Refusal(diagnostic))
}
