//! SBML and XPPAUT models as study files.

use std::path::Path;
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Failure, Source};

/// Whether the file's name says that it is SBML or XPPAUT.
pub fn recognises(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["xml", "sbml", "ode"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// The text of a study file with the same equations, or everything that stands in the way.
pub fn to_study(source: &Arc<Source>) -> Result<String, Failure> {
    Err(Diagnostic::error(format!("cannot import {}", source.path.display())).into())
}
