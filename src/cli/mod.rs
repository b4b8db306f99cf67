//! Arguments, progress and exit status.

mod check;
mod explore;
mod output;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;

#[derive(Parser)]
#[command(name = "nullcline", version, about)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    #[command(flatten)]
    Explore(explore::Command),
}

/// Runs the program on command-line arguments, the first of which is its own name.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let Command::Explore(command) = Arguments::parse_from(arguments).command;
    match command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            output::report(&failure.0);
            ExitCode::from(2)
        }
    }
}
