//! The `schemes` command.

use super::input::Input;
use crate::diagnostic::{Diagnostic, Failure};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
}

pub fn run(_: Arguments) -> Result<(), Failure> {
    Err(Diagnostic::error("`schemes` is not supported yet").into())
}
