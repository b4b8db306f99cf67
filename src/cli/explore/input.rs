//! The arguments that name a study and change its values.

use std::path::PathBuf;

use crate::cli::output;
use crate::diagnostic::{Diagnostic, Failure};
use crate::evaluate::CompiledStudy;
use crate::model::Model;
use crate::results::query::Query;
use crate::study::{self, Disk, Scenario, Study};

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
                    if !studies.iter_mut().fold(false, |found, study| study.set(&name, value.clone()) | found) {
                        errors.push(no_such_parameter(&name, &studies));
                    }
                }
            }
        }
        if errors.is_empty() { Ok(()) } else { Err(Failure(errors)) }
    }

    /// Warns of each value that one of the `used` scenarios replaces with its own. `name` is the study's.
    pub fn warn_if_overridden(&self, study: &Study, name: &str, used: impl Fn(&String) -> bool) {
        let assignments = self.set.iter().filter_map(|text| study::assignment(text).ok());
        for mut found in assignments.filter_map(|(parameter, _)| study.overriding(name, &parameter)) {
            found.scenarios.retain(&used);
            found.figures.clear();
            if !found.scenarios.is_empty() {
                output::report(
                    &[Diagnostic::warning(found.to_string()).hint("a scenario's own `set` wins over --set")],
                );
            }
        }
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
            self.overrides.warn_if_overridden(&study, &self.file.display().to_string(), |id| id == scenario);
        }
        Ok(study)
    }

    /// Answers a query in the chosen scenario, and shows its warnings.
    pub fn ask<Q: Query>(&self, compiled: &CompiledStudy, query: Q) -> Result<Q::Answer, Failure> {
        let answer = query.answer(compiled, &self.values(compiled.study()))?;
        output::report(&Q::warnings(&answer).iter().map(Diagnostic::warning).collect::<Vec<_>>());
        Ok(answer)
    }

    /// The model in the chosen scenario.
    pub fn model(&self, compiled: &CompiledStudy) -> Model {
        compiled.model().at(&self.values(compiled.study()))
    }

    /// The parameters' values in the chosen scenario.
    pub fn values(&self, study: &Study) -> Vec<f64> {
        study.values(self.scenario.as_deref())
    }
}

/// A study, and the point that an orbit of it starts from.
#[derive(clap::Args)]
pub struct Start {
    #[command(flatten)]
    pub input: Input,
    /// Override a state's initial value (repeatable)
    #[arg(long = "state", value_name = "NAME=VALUE")]
    states: Vec<String>,
    /// Which of the scenario's starts to take, counting from 1
    #[arg(long = "start", value_name = "N", requires = "scenario")]
    index: Option<std::num::NonZeroUsize>,
}

impl Start {
    pub fn scenario<'a>(&self, study: &'a Study) -> Option<&'a Scenario> {
        study.scenarios.get(self.input.scenario.as_deref()?)
    }

    /// The start asked for, or else all of the scenario's. There is at least one.
    pub fn all(&self, study: &Study) -> Result<Vec<Vec<f64>>, Failure> {
        let mut starts = study.starts_in(self.input.scenario.as_deref(), &self.input.values(study));
        if let Some(index) = self.index {
            let missing =
                || Diagnostic::error(format!("--start is {index}, but the scenario has only {}", starts.len()));
            starts = vec![starts.get(index.get() - 1).ok_or_else(missing)?.clone()];
        }
        for text in &self.states {
            let (name, value) = study::assignment(text)?;
            let state = study.state_index(&name)?;
            starts.iter_mut().for_each(|start| start[state] = value.float);
        }
        starts.dedup();
        Ok(starts)
    }

    pub fn until(&self, study: &Study, flag: Option<f64>) -> Result<f64, Diagnostic> {
        let missing = || Diagnostic::error("no last time is given").hint("add --until T, or a --scenario with `until`");
        flag.or(self.scenario(study).and_then(|scenario| scenario.until)).ok_or_else(missing)
    }
}
