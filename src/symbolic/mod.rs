//! Formulas that follow from a study's equations, as nodes of a graph over the study's variables.

pub mod matrix;
mod rational;
mod reproduction;
#[cfg(test)]
mod tests;

use crate::expr::{Graph, NodeId};
use crate::study::{NamedEquilibrium, Study};
pub use rational::{budgeted, cost, simplest};
pub use reproduction::{next_generation_at, perron_roots, reproduction_number};

/// The right-hand sides of the equations.
fn rates(study: &Study, graph: &mut Graph) -> Result<Vec<NodeId>, String> {
    study.states.values().map(|state| study.lower(graph, &state.rate.expr)).collect()
}

/// Row by row.
pub fn jacobian(study: &Study, graph: &mut Graph) -> Result<Vec<NodeId>, String> {
    let rates = rates(study, graph)?;
    Ok(graph.jacobian(&rates, 0..rates.len()))
}

/// The coordinates of an equilibrium that has a formula; empty for one that has none.
pub fn coordinates(study: &Study, graph: &mut Graph, named: &NamedEquilibrium) -> Result<Vec<NodeId>, String> {
    named.at.iter().flatten().map(|formula| study.lower(graph, &formula.expr)).collect()
}

/// The states that the `[reproduction]` table lists.
pub fn compartments(study: &Study) -> Vec<usize> {
    let names = study.reproduction.iter().flat_map(|split| &split.compartments);
    names.filter_map(|name| study.states.get_index_of(name)).collect()
}

/// F and V of the next-generation method, row by row, as functions of the state.
pub fn next_generation(study: &Study, graph: &mut Graph) -> Result<[Vec<NodeId>; 2], String> {
    let split = study.reproduction.as_ref().ok_or("this study has no [reproduction] table")?;
    let (mut new, mut moved) = (Vec::new(), Vec::new());
    for name in &split.compartments {
        let births = match split.new.get(name) {
            Some(term) => study.lower(graph, &term.expr)?,
            None => graph.constant(0.0),
        };
        let rate = study.lower(graph, &study.states[name].rate.expr)?;
        new.push(births);
        moved.push(graph.sub(births, rate));
    }
    Ok([new, moved].map(|terms| graph.jacobian(&terms, compartments(study))))
}
