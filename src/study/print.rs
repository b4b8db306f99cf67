//! Printing with a study's own names and symbols.

use super::model::Study;
use crate::expr::ast::Expr;
use crate::expr::print::{Notation, Printer, from_graph};
use crate::expr::{Graph, NodeId};

impl Study {
    pub fn printer(&self, notation: Notation) -> Printer<'_> {
        Printer::new(notation).symbols(|name| self.description(name)?.symbol.clone())
    }

    /// A node over this study's variables as a tidy expression, unless it is too large to print.
    pub fn expression(&self, graph: &Graph, node: NodeId) -> Option<Expr> {
        from_graph(graph, node, &self.variable_names(), self.states.len())
    }
}
