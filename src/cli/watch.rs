//! The `watch` command.

use super::build::Request;
use super::{output, summary};
use crate::build::Watch;
use crate::diagnostic::Failure;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    pub request: Request,
}

/// Returns only if it cannot start, or cannot print.
pub fn run(Arguments { request }: Arguments) -> Result<(), Failure> {
    let mut options = request.options()?;
    crate::study::discover(&request.path)?;
    loop {
        let watch = Watch::new(&request.path);
        let outcomes = request.build(&options).unwrap_or_else(|failure| {
            output::report(&failure.0);
            Vec::new()
        });
        output::print(&summary::text(&outcomes))?;
        output::inform(&format!("Watching {} for changes (Ctrl+C stops)", request.path.display()));
        options.force = false;
        watch.wait(&outcomes);
    }
}
