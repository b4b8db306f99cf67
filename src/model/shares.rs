//! Shares: states that start with a sum of 1 and keep it, though no other sum is kept.
//!
//! In a replicator equation the plane of that sum may repel, and rounding errors would then grow. Its author means the
//! plane alone, so the sum counts as a conserved total.

use dashu_ratio::RBig;

use super::totals::Conserved;
use crate::algebra::expansion::{Sum, accumulate, expand};
use crate::expr::{Graph, NodeId};

/// How near to 1 a sum must be: thirds may have been typed to 16 digits.
pub const ONE_WITHIN: f64 = 1e-12;
/// Of the runs of states that start with a sum of 1, only so many are examined.
const MAX_RUNS: usize = 32;
/// In a larger system, the states of a group must be neighbours.
const MAX_SCATTERED: usize = 10;

/// Each group has only states that are in none of the `totals`.
pub fn groups_of_shares(
    graph: &mut Graph,
    rates: &[NodeId],
    initial: &[NodeId],
    totals: &[Conserved<NodeId>],
) -> Vec<Vec<usize>> {
    let (n, starts) = (rates.len(), expand(graph, initial));
    let mut is_taken: Vec<bool> = (0..n).map(|i| totals.iter().any(|total| !graph.is_zero(total.weights[i]))).collect();
    let mut groups = Vec::new();
    let neighbours = (0..n).flat_map(|first| runs_from(first, &starts)).take(MAX_RUNS);
    for run in neighbours.chain(scattered(&starts).take(MAX_RUNS)) {
        if !run.iter().any(|&i| is_taken[i]) && is_kept_and_may_repel(graph, rates, &run) {
            run.iter().for_each(|&i| is_taken[i] = true);
            groups.push(run);
        }
    }
    groups
}

/// The runs of two or more states from `first` whose initial values add up to 1 for all parameters.
fn runs_from(first: usize, starts: &[Sum]) -> Vec<Vec<usize>> {
    let mut sum = Sum::new();
    let sums = starts.iter().enumerate().skip(first).map(|(last, start)| (last, add(&mut sum, start)));
    let ends = sums.take_while(|(_, size)| size.is_none_or(|size| size <= 1.0 + ONE_WITHIN));
    ends.filter(|&(last, size)| last > first && is_one(size)).map(|(last, _)| (first..=last).collect()).collect()
}

/// In a small system, the sets that do so and have a gap.
fn scattered(starts: &[Sum]) -> impl Iterator<Item = Vec<usize>> {
    let n = if starts.len() <= MAX_SCATTERED { starts.len() } else { 0 };
    let sets = (1..1_usize << n).map(move |bits| (0..n).filter(|i| bits >> i & 1 == 1).collect::<Vec<_>>());
    sets.filter(|set| {
        let mut sum = Sum::new();
        set[set.len() - 1] - set[0] >= set.len() && is_one(set.iter().fold(None, |_, &i| add(&mut sum, &starts[i])))
    })
}

/// Adds to a sum, and gives its value if no parameter is left in it.
fn add(sum: &mut Sum, more: &Sum) -> Option<f64> {
    more.iter().for_each(|(term, size)| accumulate(sum, term.clone(), size.clone()));
    sum.keys().all(|term| term.is_empty()).then(|| sum.values().map(|size| size.to_f64().value()).sum())
}

fn is_one(size: Option<f64>) -> bool {
    size.is_some_and(|size| (size - 1.0).abs() <= ONE_WITHIN)
}

/// A plane that attracts by its form, as under births and deaths at one rate, needs no help.
fn is_kept_and_may_repel(graph: &mut Graph, rates: &[NodeId], run: &[usize]) -> bool {
    let (&last, others) = run.split_last().expect("a run is not empty");
    let growth = sum(graph, run.iter().map(|&i| rates[i]).collect());
    let across = graph.derivative(growth, last);
    let others = others.iter().map(|&i| graph.variable(i)).collect();
    let (one, others) = (graph.constant(1.0), sum(graph, others));
    let rest = graph.sub(one, others);
    let on_plane = graph.substitute(&[growth, across], &|variable| (variable == last).then_some(rest));
    let sums = expand(graph, &on_plane);
    sums[0].is_empty() && (sums[1].is_empty() || sums[1].values().any(|coefficient| *coefficient > RBig::ZERO))
}

fn sum(graph: &mut Graph, terms: Vec<NodeId>) -> NodeId {
    let zero = graph.constant(0.0);
    terms.into_iter().fold(zero, |sum, term| graph.add(sum, term))
}

/// Rates that are the same where each group adds up to 1, and that keep any other sum too.
pub fn keeping_sums(graph: &mut Graph, rates: &[NodeId], groups: &[Vec<usize>]) -> Vec<NodeId> {
    let mut kept = rates.to_vec();
    for group in groups {
        let states: Vec<NodeId> = group.iter().map(|&i| graph.variable(i)).collect();
        let (growth, size) = (sum(graph, group.iter().map(|&i| rates[i]).collect()), sum(graph, states.clone()));
        let per_head = graph.div(growth, size);
        for (&i, state) in group.iter().zip(states) {
            let excess = graph.mul(state, per_head);
            kept[i] = graph.sub(rates[i], excess);
        }
    }
    kept
}
