//! The boxes and arrows of a flow diagram.

use crate::expr::ast::Expr;

#[derive(Clone, Debug, Default)]
pub struct Diagram {
    pub nodes: Vec<Compartment>,
    pub arrows: Vec<Arrow>,
}

#[derive(Clone, Debug, Default)]
pub struct Compartment {
    pub name: String,
    pub is_state: bool,
    pub label: Option<String>,
    pub colour: Option<[u8; 3]>,
    /// Column and row, with rows counted upwards.
    pub at: Option<[f64; 2]>,
}

/// Its ends are positions in [`Diagram::nodes`]; a missing end is the world outside.
#[derive(Clone, Debug, Default)]
pub struct Arrow {
    pub from: Option<usize>,
    pub to: Option<usize>,
    pub dashed: bool,
    pub rate: Option<Expr>,
    /// Markup, in place of a rate.
    pub label: Option<String>,
}
