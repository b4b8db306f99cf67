//! The local stability of an equilibrium.

mod outcome;

pub use outcome::{Kind, Linearisation, Local, Reason, Stability};
