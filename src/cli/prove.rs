//! The `prove` command.

mod files;

use std::path::PathBuf;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::check::selection::Selection;
use super::explore::Overrides;
use super::{Status, output, progress};
use crate::claims::prove_alone;
use crate::diagnostic::{Failure, all};
use crate::evaluate::CompiledStudy;
use crate::proof::{Proved, Unproved};
use crate::study::{Standing, Study, StudyFile, Verdict};

#[derive(clap::Args)]
pub struct Arguments {
    /// A study file, a report's folder or a tree of reports; or a certificate (.json) to check again
    path: PathBuf,
    #[command(flatten)]
    overrides: Overrides,
    /// Prove only the claim with this id (repeatable)
    #[arg(long, value_name = "ID")]
    claim: Vec<String>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Write the certificate of each proof into this folder
    #[arg(long, value_name = "DIR")]
    certificates: Option<PathBuf>,
    /// Write each obligation of each proof into this folder, for an SMT solver
    #[arg(long, value_name = "DIR")]
    smt: Option<PathBuf>,
}

/// What the prover made of one claim.
struct Tried {
    study: String,
    id: String,
    expected: Standing,
    outcome: Result<Proved, Unproved>,
}

impl Tried {
    /// Without a proof, only `expect = "proved"` is disappointed.
    fn differs(&self) -> bool {
        if self.outcome.is_ok() { self.expected.verdict() != Verdict::Holds } else { self.expected == Standing::Proved }
    }

    fn json(&self) -> Value {
        let head =
            json!({ "study": self.study, "id": self.id, "proved": self.outcome.is_ok(), "expected": self.expected });
        let rest =
            self.outcome.as_ref().map_or_else(|reason| json!({ "reason": reason.to_string() }), |it| json!(it.proof));
        [head, rest].into_iter().filter_map(|part| part.as_object().cloned()).flatten().collect()
    }
}

pub fn run(arguments: Arguments) -> Result<Status, Failure> {
    if arguments.path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("json")) {
        return files::replay(&arguments.path, arguments.json);
    }
    let Selection { files, studies, count } =
        Selection::load(&arguments.path, &arguments.overrides, &arguments.claim, &[])?;
    let tried = all(progress::of_claims(count, |done| {
        let prove = |(file, study)| prove_study(file, study, &arguments.claim, done);
        files.par_iter().zip(&studies).with_max_len(1).map(prove).collect::<Vec<_>>()
    }))?;
    let tried: Vec<Tried> = tried.into_iter().flatten().collect();
    files::write(&tried, arguments.certificates.as_deref(), arguments.smt.as_deref())?;
    if arguments.json {
        output::print_json(&json!({ "claims": tried.iter().map(Tried::json).collect::<Vec<_>>() }))?;
    } else {
        output::print(&text(&tried))?;
    }
    Ok(if tried.iter().any(Tried::differs) { Status::VerdictDiffers } else { Status::Success })
}

fn prove_study(
    file: &StudyFile,
    study: &Study,
    only: &[String],
    done: &(dyn Fn() + Sync),
) -> Result<Vec<Tried>, Failure> {
    let compiled = CompiledStudy::new(study)?;
    let chosen: Vec<_> = study.remarks().filter(|(id, _)| only.is_empty() || only.contains(id)).collect();
    let tried = chosen.into_par_iter().with_max_len(1).map(|(id, remarks)| {
        let outcome = prove_alone(&compiled, &id).map_err(|failure| failure.reason);
        Tried { study: file.id.clone(), id, expected: remarks.expect, outcome }
    });
    Ok(tried.inspect(|_| done()).collect())
}

fn text(tried: &[Tried]) -> String {
    let mut text = String::new();
    for study in tried.chunk_by(|a, b| a.study == b.study) {
        text += &format!("{}\n", study[0].study);
        let width = study.iter().map(|it| it.id.chars().count()).max().unwrap_or(0);
        for it in study {
            let (word, grounds) = match &it.outcome {
                Ok(proved) => ("proved", proved.proof.to_string()),
                Err(reason) => ("not proved", reason.to_string()),
            };
            let surprise = if it.differs() { format!(" (expected: {})", it.expected.word()) } else { String::new() };
            text += &format!("  {word:10}  {:width$}  {grounds}{surprise}\n", it.id);
        }
        text.push('\n');
    }
    let surprises = match tried.iter().filter(|it| it.differs()).count() {
        0 => String::new(),
        count => format!("; {count} not as expected"),
    };
    let (proved, noun) =
        (tried.iter().filter(|it| it.outcome.is_ok()).count(), if tried.len() == 1 { "claim" } else { "claims" });
    text + &format!("{proved} of {} {noun} proved{surprises}\n", tried.len())
}
