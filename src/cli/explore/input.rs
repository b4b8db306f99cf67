//! The arguments that name a study and change its values.

use std::path::PathBuf;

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
