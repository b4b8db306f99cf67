//! From the numbers of a figure to geometry and labels.

use crate::results::plots::Plot;
use crate::study::{FigureSpec, Study};

/// What a drawing takes from the document around it.
pub struct Setting<'a> {
    /// Looks a key up in the `[figure]` table of the language, and gives Typst markup.
    pub word: &'a dyn Fn(&str) -> String,
    /// The decimal separator.
    pub decimal: &'a str,
    /// The path by which a Typst file imports `templates/figure.typ`.
    pub library: &'a str,
}

pub struct Drawing {
    /// A whole Typst file, to be included.
    pub typst: String,
    /// Markup for a figure whose author gave no caption.
    pub caption: String,
}

pub fn draw(_plot: &Plot, _spec: &FigureSpec, _study: &Study, _setting: &Setting) -> Drawing {
    Drawing { typst: String::new(), caption: String::new() }
}
