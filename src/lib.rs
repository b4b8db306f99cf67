//! Checks the theorems of an ODE model against its numerics and typesets the result as PDF.
//!
//! The interface is the command line; [`run`] gives it to other programs.

mod build;
mod claims;
mod cli;
mod diagnostic;
mod document;
mod dynamics;
mod expr;
mod figures;
mod import;
mod random;
mod results;
mod spreadsheet;
mod study;
mod sync;

pub use cli::run;
