//! The `analyse` command.

mod json;
mod text;

use rayon::prelude::*;

use super::input::Input;
use crate::analysis::Effort;
use crate::analysis::equilibria::{Coverage, Equilibria, Point, find_equilibria};
use crate::analysis::linearise::Stability;
use crate::analysis::stability::{Local, local_stability};
use crate::cli::output;
use crate::diagnostic::{Diagnostic, Failure};
use crate::model::Model;
use crate::study::Study;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
}

struct Analysis<'a> {
    model: &'a Model,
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
    let model = input.model(&study)?;
    if model.is_forced() {
        refuse_time(&study, &model)?;
    }
    let found = find_equilibria(&model, Effort::Thorough);
    let entries = found.points.par_iter().map(|point| Entry::new(&model, point)).collect();
    let analysis = Analysis { model: &model, found: &found, entries };
    if input.json { output::print_json(&json::of(&analysis)) } else { output::print(&text::of(&analysis)) }
}

fn refuse_time(study: &Study, model: &Model) -> Result<(), Diagnostic> {
    let system = &model.system;
    let forced =
        study.states.iter().zip(&system.rates).find(|(_, rate)| system.graph.depends_on(**rate, system.layout.time()));
    let Some(((name, state), _)) = forced else { return Ok(()) };
    Err(Diagnostic::error(format!(
        "the equation of `{name}` depends on time, so the system has no equilibria to analyse"
    ))
    .at(&state.rate.place)
    .hint("to analyse it with the forcing held still, declare `t` under [parameters]")
    .hint("to see what the forced system does, use `nullcline simulate`"))
}

impl<'a> Entry<'a> {
    fn new(model: &Model, point: &'a Point) -> Self {
        let states = point.continuum.iter().flat_map(|continuum| &continuum.samples);
        let mut samples: Vec<_> = states.map(|state| (&state[..], local_stability(model, state).stability)).collect();
        samples.sort_by(|a, b| a.0.partial_cmp(b.0).unwrap_or(std::cmp::Ordering::Equal));
        samples.dedup();
        Self { point, local: local_stability(model, &point.state), samples }
    }
}

impl Analysis<'_> {
    fn is_complete(&self) -> bool {
        self.found.coverage == Coverage::Proved
    }
}
