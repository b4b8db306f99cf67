//! From bytes to a checked study, every error with its place.

mod figure;
mod model;
mod system;

pub use figure::*;
pub use model::*;
