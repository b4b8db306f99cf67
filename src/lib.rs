//! Checks the theorems of an ODE model against its numerics and typesets the result as PDF.
//!
//! This example loads a study, finds its equilibria, checks its claims and builds a report.
//!
//! ```
//! use nullcline::{BuildOptions, CheckOptions, Stability, Study, Verdict};
//!
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let folder = tempfile::tempdir()?;
//! let path = folder.path().join("harvest.toml");
//! std::fs::write(&path, r#"
//!     [equations]
//!     N = "r*N*(1 - N/K) - h*N"
//!
//!     [parameters]
//!     r = 2
//!     K = 10
//!     h = 1
//!
//!     [equilibria.E0]
//!     at = { N = "0" }
//!
//!     [claims.collapse]
//!     given = "h > r"
//!     then = "stable(E0)"
//!
//!     [claims.always]
//!     then = "unstable(E0)"
//!     expect = "refuted"
//! "#)?;
//!
//! let mut study = Study::load(&path)?;
//! study.set("h", 0.5)?;
//! let equilibria = study.model().equilibria()?;
//! let stable = equilibria.points.iter().find(|point| point.stability == Stability::Stable).unwrap();
//! assert!((stable.state[0] - 7.5).abs() < 1e-12);
//!
//! let findings = study.check(&CheckOptions::default())?;
//! let verdicts: Vec<_> = findings.iter().map(|finding| (finding.id.as_str(), finding.verdict)).collect();
//! assert_eq!(verdicts, [("E0.solves", Verdict::Holds), ("collapse", Verdict::Holds), ("always", Verdict::Refuted)]);
//!
//! let reports = nullcline::build(&path, &BuildOptions::new(folder.path().join("out")))?;
//! assert!(std::fs::read(&reports[0].pdf)?.starts_with(b"%PDF"));
//! # Ok(())
//! # }
//! ```
//!
//! Nothing here prints or exits, apart from [`run`], which is the whole command line. The work is done on the
//! library's own threads, one for each core. Later releases may add fields and variants, so the types are marked
//! `non_exhaustive`.

#![warn(missing_docs)]

mod algebra;
mod analysis;
mod build;
mod claims;
mod cli;
mod derive;
mod diagnostic;
mod document;
mod evaluate;
mod expr;
mod figures;
mod import;
mod integrate;
mod library;
mod model;
mod numeric;
mod proof;
mod random;
mod reason;
mod repair;
mod results;
mod spelling;
mod spreadsheet;
mod study;
mod symbolic;
mod sync;

pub use cli::run;
pub use library::check::{CheckOptions, Counterexample, Finding, Verdict};
pub use library::error::{Error, ErrorKind, Location, Message};
pub use library::model::{Equilibria, Equilibrium, Model, Stability};
pub use library::reports::{BuildOptions, Report, build};
pub use library::study::Study;
