//! From the table of a figure to its numbers.

mod csv;
mod data;
mod window;

pub use data::*;
pub use window::round_step;
