//! `import`: prints the study file that an SBML or XPPAUT model amounts to.

use std::path::PathBuf;

use super::output;
use crate::diagnostic::Failure;
use crate::{import, study};

#[derive(clap::Args)]
pub struct Arguments {
    /// An SBML file (level 2 or 3) or an XPPAUT .ode file
    file: PathBuf,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let source = study::read_source(&study::Disk, &arguments.file)?;
    let (text, warnings) = import::to_study(&source)?;
    output::report(&warnings[..warnings.len().min(study::limits::ERRORS)]);
    output::print(&text)
}
