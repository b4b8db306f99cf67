//! From the table of a figure to its numbers.

mod data;

pub use data::*;

impl Plot {
    /// Every point that is drawn, one a row.
    pub fn csv(&self) -> String {
        String::new()
    }
}
