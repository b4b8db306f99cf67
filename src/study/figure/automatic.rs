//! The figures of a chapter that nobody wrote.

use indexmap::IndexMap;

use super::FigureSpec;
use crate::study::Study;

impl Study {
    /// One figure for each scenario, or one for the file's own values.
    pub fn automatic_figures(&self) -> IndexMap<String, FigureSpec> {
        IndexMap::new()
    }
}
