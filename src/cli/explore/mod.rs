//! The commands that explore one study's dynamics.

mod analyse;
mod bifurcate;
mod cycles;
mod fate;
mod flags;
mod forms;
mod input;
mod schemes;
mod simulate;

use crate::diagnostic::Failure;
pub use input::Overrides;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Find all equilibria, with their eigenvalues and stability
    #[command(visible_alias = "analyze")]
    Analyse(analyse::Arguments),
    /// Solve the equations in time, as CSV
    Simulate(simulate::Arguments),
    /// Compare fixed-step schemes with a tight reference
    Schemes(schemes::Arguments),
    /// Tell where orbits end up
    Fate(fate::Arguments),
    /// Follow all equilibria in a parameter and locate their bifurcations
    Bifurcate(bifurcate::Arguments),
    /// Find periodic orbits, stable and unstable
    Cycles(cycles::Arguments),
}

impl Command {
    pub fn run(self) -> Result<(), Failure> {
        match self {
            Self::Analyse(arguments) => analyse::run(arguments),
            Self::Simulate(arguments) => simulate::run(arguments),
            Self::Schemes(arguments) => schemes::run(arguments),
            Self::Fate(arguments) => fate::run(arguments),
            Self::Bifurcate(arguments) => bifurcate::run(arguments),
            Self::Cycles(arguments) => cycles::run(arguments),
        }
    }
}
