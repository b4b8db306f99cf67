//! `derive`: prints a study with the theorems that follow from a model's equations.

use std::path::PathBuf;

use super::output;
use crate::derive::derive;
use crate::diagnostic::{Diagnostic, Failure};
use crate::evaluate::CompiledStudy;
use crate::spelling::one_line;
use crate::study::{self, Disk};

#[derive(clap::Args)]
pub struct Arguments {
    /// A study file, an SBML model or an XPPAUT .ode file
    file: PathBuf,
    /// Seed the random samples of the checks
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(Arguments { file, seed, json }: Arguments) -> Result<(), Failure> {
    let study = study::load(&Disk, &file)?;
    output::report(&study.warnings);
    let name =
        file.file_name().and_then(|name| name.to_str()).filter(|_| !study::is_stream(&file)).ok_or_else(|| {
            Diagnostic::error(format!("a study cannot start from {}", file.display()))
                .hint("save the model as a file with a name in UTF-8")
        })?;
    let derivation = derive(&CompiledStudy::new(&study)?, seed)?;
    let (model, tables) = (toml::Value::from(name), &derivation.tables);
    let text = format!(
        "# Derived from the equations of {}. Save it in the same folder.\nmodel = {model}\n{tables}",
        one_line(name)
    );
    if !json {
        return output::print(&text);
    }
    let whole: toml::Table =
        text.parse().map_err(|error| Diagnostic::error(format!("the derived study is no TOML: {error}")))?;
    let omitted = derivation
        .outline
        .omitted
        .iter()
        .map(|it| serde_json::json!({ "kind": it.kind, "names": it.names, "text": it.to_string() }));
    output::print_json(&serde_json::json!({ "study": whole, "text": text, "omitted": omitted.collect::<Vec<_>>() }))
}
