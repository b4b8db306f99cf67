//! The arguments that name a study and change its values.

use std::path::PathBuf;

use crate::cli::output;
use crate::diagnostic::{Diagnostic, Failure};
use crate::study::{self, Disk, Study};

#[derive(clap::Args, Clone, Default)]
pub struct Overrides {
    /// Override a parameter's value (repeatable)
    #[arg(long = "set", value_name = "NAME=VALUE")]
    pub set: Vec<String>,
}

#[derive(clap::Args)]
pub struct Input {
    /// A study file, an SBML model or an XPPAUT .ode file
    pub file: PathBuf,
    #[command(flatten)]
    pub overrides: Overrides,
    /// Use this scenario's values
    #[arg(long)]
    pub scenario: Option<String>,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

impl Overrides {
    /// Sets each parameter in every study that has it. It is an error if none does.
    pub fn apply<'a>(&self, studies: impl IntoIterator<Item = &'a mut Study>) -> Result<(), Failure> {
        let mut studies: Vec<_> = studies.into_iter().collect();
        let mut errors = Vec::new();
        for text in &self.set {
            match study::assignment(text) {
                Err(failure) => errors.extend(failure.0),
                Ok((name, value)) => {
                    if !studies.iter_mut().fold(false, |found, study| study.set(&name, value) | found) {
                        errors.push(no_such_parameter(&name, &studies));
                    }
                }
            }
        }
        if errors.is_empty() { Ok(()) } else { Err(Failure(errors)) }
    }
}

fn no_such_parameter(name: &str, studies: &[&mut Study]) -> Diagnostic {
    let known: indexmap::IndexSet<_> = studies.iter().flat_map(|study| study.parameters.keys()).collect();
    let (message, hint) = study::unknown("parameter", name, known.iter());
    let error = Diagnostic::error(format!("{message} in --set"));
    if studies.iter().any(|study| study.states.contains_key(name) || study.definitions.contains_key(name)) {
        return error.hint("--set changes parameters only, not states or definitions");
    }
    error.hint(hint)
}

impl Input {
    /// Loads the study with its overrides, and shows its warnings.
    pub fn load(&self) -> Result<Study, Failure> {
        let mut study = study::load(&Disk, &self.file)?;
        output::report(&study.warnings);
        self.overrides.apply([&mut study])?;
        if let Some(scenario) = self.scenario.as_deref().filter(|&id| id != "default") {
            study::index_of("scenario", scenario, &study.scenarios)?;
        }
        Ok(study)
    }

    /// The parameters' values in the chosen scenario.
    pub fn values(&self, study: &Study) -> Vec<f64> {
        study.values(self.scenario.as_deref())
    }
}
