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

use crate::diagnostic::{Diagnostic, Failure, Source};

const SBML: [&str; 2] = ["xml", "sbml"];

/// Whether the file's name says that it is SBML or XPPAUT.
pub fn recognises(path: &Path) -> bool {
    has_extension(path, &SBML) || has_extension(path, &["ode", "dif"])
}

fn has_extension(path: &Path, among: &[&str]) -> bool {
    among.iter().any(|known| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(known)))
}

/// The text of a study file with the same equations, or what stands in the way. XML is read as SBML, and
/// anything else as XPPAUT unless its name says otherwise.
///
/// The warnings are what its opening comments say was assumed or left out.
pub fn to_study(source: &Arc<Source>) -> Result<(String, Vec<Diagnostic>), Failure> {
    let is_xml = has_extension(&source.path, &SBML) || source.text.trim_start().starts_with('<');
    let mut model = if is_xml { sbml::read(source) } else { xppaut::read(source) }.map_err(limits::first_errors)?;
    model.keep_time(source);
    let start = start::settle(&mut model)?;
    let signed = ranges::signed_states(&model, &start)?;
    let text = write::study(&model, &start, &signed, &source.path);
    for note in model.notes.iter_mut().filter(|note| note.place.is_none()) {
        note.message = format!("{}: {}", source.path.display(), note.message);
    }
    Ok((text, model.notes))
}
