//! Equivalent equations whose linear part has been found and solved, so that elimination has less to do.

use crate::algebra::combination::combinations;
use crate::algebra::expansion::expand;
use crate::expr::{Graph, Interval, Node, NodeId, Tape};

/// The equations, with a linear one in the place of each whose other terms the earlier ones cancel. What leaves one
/// compartment enters another, so sums of equations are often linear, and then need no common denominator.
pub fn with_flows_cancelled(graph: &mut Graph, equations: &[NodeId], states: usize, order: usize) -> Vec<NodeId> {
    let (varies, mut sums) =
        (graph.uses_variable_below(states), expand(graph, equations).into_iter().enumerate().collect::<Vec<_>>());
    if order.is_multiple_of(2) {
        sums.reverse();
    }
    sums.rotate_left(order / 2);
    let is_state = |(factor, power): (&NodeId, &i32)| matches!(graph.node(*factor), Node::Variable(_)) && *power == 1;
    let found =
        combinations(sums, |factor| varies[factor.index()], |term| term.len() > 1 || !term.iter().all(is_state));
    let mut simpler = equations.to_vec();
    // With another weight than 1, which might vanish, the equation would not follow from the combination.
    for found in found.iter().filter(|found| found.weights.len() > 1 && found.weights[&found.pivot].len() == 1) {
        simpler[found.pivot] = found.remainder(graph);
    }
    simpler
}

/// Gauss-Jordan elimination among the linear equations, with coefficients that are expressions in the parameters.
/// Gives the new equations and those coefficients. A pivot must have one sign within the `bounds` of the variables.
pub fn with_linear_solved(
    graph: &mut Graph,
    equations: &[NodeId],
    states: usize,
    bounds: &[Interval],
) -> (Vec<NodeId>, Vec<NodeId>) {
    let (zero, one) = (graph.constant(0.0), graph.constant(1.0));
    // The coefficients of the states, and then the constant.
    let row = |(index, &equation): (usize, &NodeId)| {
        let mut row = graph.jacobian(&[equation], 0..states);
        graph.variables(&row).first().is_none_or(|&first| first >= states).then_some(())?;
        row.extend(graph.substitute(&[equation], &|variable| (variable < states).then_some(zero)));
        Some((index, row))
    };
    let mut rows: Vec<(usize, Vec<NodeId>)> = equations.iter().enumerate().filter_map(row).collect();
    // Short equations first: those of a chain of compartments give each as a multiple of the first.
    rows.sort_by_key(|(_, row)| row.iter().filter(|entry| **entry != zero).count());
    for k in 0..rows.len() {
        let (own, row) = rows[k].clone();
        let signs = Tape::new(graph, &row).values(bounds);
        let Some(pivot) = std::iter::once(own)
            .filter(|&own| own < states)
            .chain(0..states)
            .find(|&j| signs[j].lo > 0.0 || signs[j].hi < 0.0)
        else {
            continue;
        };
        let unit: Vec<NodeId> =
            (0..=states).map(|j| if j == pivot { one } else { graph.div(row[j], row[pivot]) }).collect();
        for (_, other) in &mut rows {
            let factor = other[pivot];
            for (entry, &part) in other.iter_mut().zip(&unit) {
                let part = graph.mul(factor, part);
                *entry = graph.sub(*entry, part);
            }
        }
        rows[k].1 = unit;
    }
    let mut solved = equations.to_vec();
    for (index, row) in &rows {
        solved[*index] = (0..states).fold(row[states], |sum, j| {
            let state = graph.variable(j);
            let term = graph.mul(row[j], state);
            graph.add(sum, term)
        });
    }
    let coefficients = rows.into_iter().flat_map(|(_, row)| row).filter(|&entry| graph.as_constant(entry).is_none());
    (solved, coefficients.collect())
}
