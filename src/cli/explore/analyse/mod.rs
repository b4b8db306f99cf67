//! The `analyse` command.

mod json;
mod text;

use rayon::prelude::*;

use super::input::Input;
use crate::analysis::Effort;
use crate::analysis::equilibria::{Coverage, Equilibria, Point};
use crate::analysis::stability::{Local, Stability};
use crate::cli::output;
use crate::diagnostic::{Diagnostic, Failure};
use crate::model::Dynamics;
use crate::study::Study;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
}

struct Analysis<'a> {
    dynamics: &'a Dynamics,
    found: &'a Equilibria,
    entries: Vec<Entry<'a>>,
}

struct Entry<'a> {
    point: &'a Point,
    local: Local,
    /// For a continuum: its samples, each with its stability.
    samples: Vec<(&'a [f64], Stability)>,
}

pub fn run(Arguments { input }: Arguments) -> Result<(), Failure> {
    let study = input.load()?;
    let (dynamics, parameters) = (study.dynamics()?, input.values(&study));
    if dynamics.is_forced(&parameters) {
        refuse_time(&study, &dynamics)?;
    }
    let found = dynamics.equilibria(&parameters, Effort::Thorough);
    let entries = found.points.par_iter().map(|point| Entry::new(&dynamics, &parameters, point)).collect();
    let analysis = Analysis { dynamics: &dynamics, found: &found, entries };
    if input.json { output::print_json(&json::of(&analysis)) } else { output::print(&text::of(&analysis)) }
}

fn refuse_time(study: &Study, dynamics: &Dynamics) -> Result<(), Diagnostic> {
    let system = &dynamics.system;
    let forced = study
        .states
        .iter()
        .zip(&system.rates)
        .find(|(_, rate)| system.graph.depends_on(**rate, system.time_variable()));
    let Some(((name, state), _)) = forced else { return Ok(()) };
    Err(Diagnostic::error(format!(
        "the equation of `{name}` depends on time, so the system has no equilibria to analyse"
    ))
    .at(&state.rate.place)
    .hint("to analyse it with the forcing held still, declare `t` under [parameters]")
    .hint("to see what the forced system does, use `nullcline simulate`"))
}

impl<'a> Entry<'a> {
    fn new(dynamics: &Dynamics, parameters: &[f64], point: &'a Point) -> Self {
        let states = point.continuum.iter().flat_map(|continuum| &continuum.samples);
        let mut samples: Vec<_> =
            states.map(|state| (&state[..], dynamics.local(parameters, state).stability)).collect();
        samples.sort_by(|a, b| a.0.partial_cmp(b.0).unwrap_or(std::cmp::Ordering::Equal));
        samples.dedup();
        Self { point, local: dynamics.local(parameters, &point.state), samples }
    }
}

impl Analysis<'_> {
    fn is_complete(&self) -> bool {
        self.found.coverage == Coverage::Proved
    }
}
