//! Printing with a study's own names and symbols.

use std::collections::HashSet;

use super::model::Study;
use crate::expr::ast::Expr;
use crate::expr::print::{Notation, Printer, from_graph};
use crate::expr::{Graph, NodeId};

impl Study {
    pub fn printer(&self, notation: Notation) -> Printer<'_> {
        let printer = Printer::new(notation).symbols(|name| self.description(name)?.symbol.clone());
        printer.vetting(|equilibrium| self.has_short_coordinates(equilibrium))
    }

    /// Whether the short symbols of an equilibrium's coordinates, such as `S^*`, all mean nothing else in this study.
    fn has_short_coordinates(&self, equilibrium: &str) -> bool {
        let printer = self.printer(Notation::Typst);
        let bare = |symbol: String| symbol.replace(['(', ')', ' '], "").replace("star", "*").replace("ast", "*");
        let names = self.states.keys().chain(self.parameters.keys()).chain(self.definitions.keys());
        let taken: HashSet<String> = names.chain(self.equilibria.keys()).map(|name| bare(printer.name(name))).collect();
        let at = self.equilibria.get(equilibrium).and_then(|named| named.at.as_ref());
        self.states.keys().enumerate().all(|(index, state)| {
            let Some(short) = printer.marked_like(state, equilibrium).map(bare) else { return false };
            let rivals = self.equilibria.keys().filter(|other| *other != equilibrium);
            let is_shared = rivals.filter_map(|other| printer.marked_like(state, other)).any(|it| bare(it) == short);
            // Where the author has a starred name for the coordinate, it must be that very symbol.
            match at
                .and_then(|at| at.get(index))
                .map(|formula| formula.text.trim())
                .filter(|name| self.definitions.contains_key(*name))
            {
                Some(name) if bare(printer.name(name)) == short => !is_shared,
                Some(name) if bare(printer.name(name)).contains('*') => false,
                _ => !is_shared && !taken.contains(&short),
            }
        })
    }

    /// A node over this study's variables as a tidy expression, unless it is too large to print.
    pub fn expression(&self, graph: &Graph, node: NodeId) -> Option<Expr> {
        from_graph(graph, node, &self.variable_names(), self.states.len())
    }
}
