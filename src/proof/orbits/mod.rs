//! Claims about all orbits. The checker trusts the theorems that the rules here stand for, and replays each of their
//! hypotheses.
//!
//! The rules are in `flow`, `bounds`, `limit`, `persistence`, `lyapunov` and `plane`. The rest only proposes what to apply
//! them to.

mod attraction;
mod bounds;
mod candidates;
mod flow;
mod goal;
mod knowledge;
mod limit;
mod lyapunov;
mod means;
mod persistence;
mod plane;
mod predicates;
mod squares;
mod terms;

pub use predicates::{assertion, out_of_reach, show, show_stable};
