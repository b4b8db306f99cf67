//! Checks the theorems of an ODE model against its numerics and typesets the result as PDF.
//!
//! The interface is the command line; [`run`] gives it to other programs.

mod algebra;
mod analysis;
mod build;
mod claims;
mod cli;
mod diagnostic;
mod document;
mod evaluate;
mod expr;
mod figures;
mod import;
mod integrate;
mod model;
mod numeric;
mod random;
mod reason;
mod results;
mod spreadsheet;
mod study;
mod symbolic;
mod sync;

pub use cli::run;
