//! SBML and XPPAUT models as study files.
//!
//! A reader turns its format into a [`model::Model`] or refuses it. The model's starting values and ranges are
//! then worked out, and it is written as TOML.

mod limits;
mod model;
mod ranges;
mod sbml;
mod start;
mod term;
#[cfg(test)]
mod tests;
mod write;
mod xppaut;

use std::path::Path;
use std::sync::Arc;

use crate::diagnostic::{Failure, Source};

/// Whether the file's name says that it is SBML or XPPAUT.
pub fn recognises(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["xml", "sbml", "ode"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// The text of a study file with the same equations, or what stands in the way. XML is read as SBML, and
/// anything else as XPPAUT unless its name says otherwise.
pub fn to_study(source: &Arc<Source>) -> Result<String, Failure> {
    with_notes(source).map(|(text, _)| text)
}

/// As [`to_study`], with what its opening comments say was assumed or left out.
pub fn with_notes(source: &Arc<Source>) -> Result<(String, Vec<String>), Failure> {
    let is_named_xml =
        recognises(&source.path) && !source.path.extension().is_some_and(|e| e.eq_ignore_ascii_case("ode"));
    let is_xml = is_named_xml || source.text.trim_start().starts_with('<');
    let mut model = if is_xml { sbml::read(source) } else { xppaut::read(source) }.map_err(limits::first_errors)?;
    model.keep_time(source);
    let start = start::settle(&mut model)?;
    let signed = ranges::signed_states(&model, &start)?;
    Ok((write::study(&model, &start, &signed, &source.path), model.notes))
}
