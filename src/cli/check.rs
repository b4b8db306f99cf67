//! The `check` command.

pub mod destination;
mod junit;
pub mod markdown;
pub mod selection;
pub mod text;

use super::progress;
use std::path::PathBuf;

use indexmap::IndexMap;
use rayon::prelude::*;

use super::explore::Overrides;
use super::output;
use crate::claims::explain::{contradictions, split_warnings};
use crate::claims::{Entry, Finding, MAX_SAMPLES, Options, totals};
use crate::diagnostic::{Diagnostic, Failure, all};
use crate::evaluate::{CompiledStudy, NextGeneration};
use crate::expr::constant::Constant;
use crate::repair;
use crate::study::{self, Study, StudyFile};
use selection::Selection;

#[derive(clap::Args, Clone, Default)]
pub struct Sampling {
    /// Draw this many parameter sets for each general claim [default: 600; 400 where equilibria are searched for,
    /// 100 where orbits are simulated, and few where a claim is proved]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_SAMPLES)))]
    samples: Option<u32>,
    /// Seed the random samples
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// A study file, a report's folder or a tree of reports
    path: PathBuf,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    sampling: Sampling,
    /// Check only the claim with this id (repeatable)
    #[arg(long, value_name = "ID")]
    claim: Vec<String>,
    /// Check at the present values only
    #[arg(long)]
    here: bool,
    /// Try no proofs, and search every claim for a counterexample
    #[arg(long)]
    no_proofs: bool,
    /// Look for no repairs of refuted claims
    #[arg(long)]
    no_repairs: bool,
    /// Fix a free state, or the start of the orbits (repeatable)
    #[arg(long, value_name = "NAME=VALUE")]
    state: Vec<String>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Also write the verdicts as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Also write the verdicts as Markdown
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,
}

/// One study's results.
struct Checked<'a> {
    file: &'a StudyFile,
    study: &'a Study,
    entries: Vec<Entry>,
    generations: Vec<NextGeneration>,
}

impl Sampling {
    pub fn options(&self) -> Options {
        Options { samples: self.samples.map(|count| count as usize), seed: self.seed, ..Options::default() }
    }
}

/// Whether every verdict is the expected one.
pub fn run(arguments: Arguments) -> Result<bool, Failure> {
    let outputs: Vec<&PathBuf> = arguments.junit.iter().chain(&arguments.markdown).collect();
    let Selection { files, studies, count } =
        Selection::load(&arguments.path, &arguments.overrides, &arguments.claim, &outputs)?;
    let state = all(arguments.state.iter().map(|text| given_state(text, &studies)))?.into_iter().collect();
    let options =
        Options { here: arguments.here, state, samples_only: arguments.no_proofs, ..arguments.sampling.options() };

    let checked = all(progress::of_claims(count, |done| {
        let check = |(file, study)| check_study(file, study, &arguments, &options, done);
        files.par_iter().zip(&studies).with_max_len(1).map(check).collect::<Vec<_>>()
    }))?;
    checked.iter().for_each(|one| output::report(&split_warnings(one.study, &one.generations)));
    let entries: Vec<Entry> = checked.iter().flat_map(|one| one.entries.clone()).collect();
    if arguments.json {
        let generations = checked.iter().filter(|one| !one.generations.is_empty());
        let generations: IndexMap<_, _> = generations.map(|one| (&one.file.id, &one.generations)).collect();
        output::print_json(&serde_json::json!({ "claims": entries, "reproduction": generations }))?;
    } else {
        let studies: String = checked.iter().map(|one| text::study(one, &arguments.overrides.set)).collect();
        output::print(&format!("{studies}{}\n", totals(&entries)))?;
    }
    if let Some(path) = &arguments.junit {
        destination::write(path, &junit::render(&entries), junit::OPENING)?;
    }
    if let Some(path) = &arguments.markdown {
        destination::write(path, &markdown::render("Verdicts", &entries), "## Verdicts\n")?;
    }
    all(checked.iter().map(|one| contradictions(one.study, one.entries.iter().map(|entry| &entry.finding))))?;
    Ok(!entries.iter().any(Entry::differs))
}

fn check_study<'a>(
    file: &'a StudyFile,
    study: &'a Study,
    arguments: &Arguments,
    options: &Options,
    done: &(dyn Fn() + Sync),
) -> Result<Checked<'a>, Failure> {
    let (compiled, only) = (CompiledStudy::new(study)?, &arguments.claim);
    let mut entries = crate::claims::check_study(&compiled, &file.id, only, options, done);
    // A replay is about one place, and a reader has the author's own correction.
    let wants_repairs = !(arguments.no_repairs || options.here) && options.state.is_empty();
    let is_wanted = if arguments.json { repair::is_repairable } else { repair::needs_repair };
    let refuted: Vec<&mut Finding> =
        entries.iter_mut().map(|it| &mut it.finding).filter(|it| wants_repairs && is_wanted(study, it)).collect();
    let suggestions = repair::suggestions(&compiled, &refuted.iter().map(|it| &**it).collect::<Vec<_>>(), options.seed);
    repair::attach(refuted, suggestions);
    let generations = if only.is_empty() { compiled.next_generations(&study.values(None)) } else { Vec::new() };
    Ok(Checked { file, study, entries, generations })
}

fn given_state(text: &str, studies: &[Study]) -> Result<(String, f64), Failure> {
    let (name, Constant { float: value, .. }) = study::assignment(text)?;
    let states: IndexMap<String, [f64; 2]> =
        studies.iter().flat_map(|study| &study.states).map(|(name, state)| (name.clone(), state.range())).collect();
    if name != "t" || states.contains_key("t") {
        let [lo, hi] = states[study::index_of("state", &name, &states)?];
        if !(lo..=hi).contains(&value) {
            return Err(
                Diagnostic::error(format!("--state {text} is outside the range [{lo}, {hi}] of `{name}`")).into()
            );
        }
    }
    Ok((name, value))
}
