//! From bytes to a checked study, every error with its place.

mod model;
mod system;

pub use model::*;
