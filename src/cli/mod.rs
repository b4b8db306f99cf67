//! Arguments, progress and exit status.

mod build;
mod check;
mod derive;
mod explore;
mod import;
mod new;
mod output;
mod progress;
mod prove;
mod summary;
mod watch;

use std::ffi::OsString;
use std::panic::{AssertUnwindSafe, PanicHookInfo, catch_unwind};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::diagnostic::{Diagnostic, Failure};
use crate::document::{WORKER_COMMAND, serve};
use crate::sync::threads;

#[derive(Parser)]
#[command(name = "nullcline", version, about)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Use this many threads [default: one for each core]
    #[arg(short, long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    #[arg(help_heading = "Global options")]
    jobs: Option<u16>,
    /// Print no progress or warnings, and from `build` only what went wrong
    #[arg(short, long, global = true, help_heading = "Global options")]
    quiet: bool,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Start a small working report
    New(new::Arguments),
    /// Check the claims and typeset the reports, redoing only what has changed
    Build(build::Arguments),
    /// Build again whenever a file is saved
    Watch(watch::Arguments),
    /// Remove what `build` wrote, and its cache
    Clean(build::CleanArguments),
    /// Prove each claim, or else look for a counterexample
    Check(check::Arguments),
    /// Run the prover alone, and write out its certificates
    Prove(prove::Arguments),
    /// Print a study with the equilibria, thresholds and theorems that follow from the equations
    Derive(derive::Arguments),
    #[command(flatten)]
    Explore(explore::Command),
    /// Print a study file made from an SBML or XPPAUT model
    Import(import::Arguments),
    /// Print a shell's completion script
    Completions {
        /// The shell that will read it
        shell: clap_complete::Shell,
    },
}

/// The exit status.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    VerdictDiffers = 1,
    Failed = 2,
}

impl Command {
    fn run(self) -> Result<Status, Failure> {
        match self {
            Self::New(arguments) => new::run(arguments)?,
            Self::Build(arguments) => return build::run(arguments),
            Self::Watch(arguments) => watch::run(arguments)?,
            Self::Clean(arguments) => build::clean(arguments)?,
            Self::Check(arguments) => {
                if !check::run(arguments)? {
                    return Ok(Status::VerdictDiffers);
                }
            }
            Self::Prove(arguments) => return prove::run(arguments),
            Self::Derive(arguments) => derive::run(arguments)?,
            Self::Explore(command) => command.run()?,
            Self::Import(arguments) => import::run(arguments)?,
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Arguments::command(), "nullcline", &mut script);
                output::print(&String::from_utf8_lossy(&script))?;
            }
        }
        Ok(Status::Success)
    }
}

/// Runs the program on command-line arguments, the first of which is its own name.
///
/// It installs a panic hook for the whole process, which reports a panic as an internal error.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let arguments: Vec<OsString> = arguments.into_iter().collect();
    std::panic::set_hook(Box::new(|panic| output::report(&[internal_error(panic)])));
    if let Some(status) = as_worker(&arguments) {
        return ExitCode::from(status as u8);
    }
    let Arguments { mut command, jobs, quiet } = match Arguments::try_parse_from(&arguments) {
        Ok(arguments) => arguments,
        Err(message) => {
            let _ = message.print();
            return ExitCode::from(if message.use_stderr() { Status::Failed } else { Status::Success } as u8);
        }
    };
    output::set_quiet(quiet);
    if let Command::Build(build::Arguments { request, .. }) | Command::Watch(watch::Arguments { request }) =
        &mut command
    {
        request.is_own_process = std::env::args_os().eq(arguments);
    }
    let outcome = threads(jobs).and_then(|threads| {
        catch_unwind(AssertUnwindSafe(|| threads.install(|| command.run()))).unwrap_or(Ok(Status::Failed))
    });
    ExitCode::from(outcome.unwrap_or_else(|failure| {
        output::report(&failure.0);
        Status::Failed
    }) as u8)
}

/// A copy that a build has started to run Typst. It is no command, so that help and completions do not offer it.
fn as_worker(arguments: &[OsString]) -> Option<Status> {
    let [_, _, mebibytes, jobs] = Some(arguments).filter(|it| it.get(1).is_some_and(|it| it == WORKER_COMMAND))? else {
        return None;
    };
    let (mebibytes, jobs) = (mebibytes.to_str()?.parse().ok()?, jobs.to_str()?.parse().ok()?);
    let served = threads(Some(jobs)).is_ok_and(|threads| threads.install(|| serve(mebibytes)).is_ok());
    Some(if served { Status::Success } else { Status::Failed })
}

fn internal_error(panic: &PanicHookInfo<'_>) -> Diagnostic {
    let place = panic.location().map_or_else(String::new, |place| format!(" at {place}"));
    Diagnostic::error(format!("internal error: {}", panic.payload_as_str().unwrap_or("no message"))).hint(format!(
        "this is a fault in nullcline {}{place}, not in your files; please report it with the files that caused it",
        env!("CARGO_PKG_VERSION")
    ))
}
