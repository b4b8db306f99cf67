//! The `analyse` command.

mod json;
mod text;

use rayon::prelude::*;

use super::input::Input;
use crate::analysis::equilibria::{Coverage, Equilibria, Point};
use crate::analysis::linearise::Stability;
use crate::analysis::stability::{Local, local_stability};
use crate::cli::output;
use crate::diagnostic::Failure;
use crate::evaluate::CompiledStudy;
use crate::model::Model;
use crate::results::query::{EquilibriaQuery, ExaminedEquilibria};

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
    let compiled = CompiledStudy::new(&study)?;
    let model = input.model(&compiled);
    let ExaminedEquilibria { found, locals, .. } = input.ask(&compiled, EquilibriaQuery)?;
    let held = model.without_counters();
    let entries = found.points.par_iter().zip(locals).map(|(point, local)| Entry::new(&held, point, local)).collect();
    let analysis = Analysis { model: &model, found: &found, entries };
    if input.json { output::print_json(&json::of(&analysis)) } else { output::print(&text::of(&analysis)) }
}

impl<'a> Entry<'a> {
    fn new(model: &Model, point: &'a Point, local: Local) -> Self {
        let states = point.continuum.iter().flat_map(|continuum| &continuum.samples);
        let mut samples: Vec<_> = states.map(|state| (&state[..], local_stability(model, state).stability)).collect();
        samples.sort_by(|a, b| a.0.partial_cmp(b.0).unwrap_or(std::cmp::Ordering::Equal));
        samples.dedup();
        Self { point, local, samples }
    }
}

impl Analysis<'_> {
    fn is_complete(&self) -> bool {
        self.found.coverage == Coverage::Proved
    }
}
