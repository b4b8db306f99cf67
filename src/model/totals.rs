//! Linear totals that are conserved for all parameter values.
//!
//! Each rate is expanded into terms, and a total is a combination in which every term cancels.
//! Sampling the rates instead would overlook a slow leak, or one behind a switch.

use std::collections::{BTreeMap, HashMap};

use crate::expr::{Binary, Graph, Node, NodeId, Unary};

/// `weights · state` keeps its value along every orbit.
#[derive(Clone, Debug, PartialEq)]
pub struct Conserved {
    pub weights: Vec<f64>,

    /// A state of weight 1, which the total determines from the others. None of those starts larger.
    pub pivot: usize,
}

impl Conserved {
    pub fn at(&self, state: &[f64]) -> f64 {
        self.weights.iter().zip(state).map(|(weight, x)| weight * x).sum()
    }
}

/// Powers of factors that are not expanded further.
type Term = BTreeMap<NodeId, i32>;
type Sum = BTreeMap<Term, f64>;

const MAX_TERMS: usize = 400;

fn cancelling_sum(a: f64, b: f64) -> f64 {
    if (a + b).abs() <= 1e-13 * a.abs() { 0.0 } else { a + b }
}

fn accumulate(sum: &mut Sum, term: Term, coefficient: f64) {
    let total = cancelling_sum(sum.remove(&term).unwrap_or(0.0), coefficient);
    if total != 0.0 {
        sum.insert(term, total);
    }
}

fn product(a: &Sum, b: &Sum) -> Option<Sum> {
    if a.len() * b.len() > MAX_TERMS {
        return None;
    }
    let mut sum = Sum::new();
    for ((left, x), (right, y)) in a.iter().flat_map(|left| b.iter().map(move |right| (left, right))) {
        let mut term = left.clone();
        for (&factor, &power) in right {
            let total = term.entry(factor).or_default();
            *total = total.checked_add(power)?;
        }
        term.retain(|_, power| *power != 0);
        accumulate(&mut sum, term, x * y);
    }
    Some(sum)
}

fn single(factor: NodeId, power: i32) -> Sum {
    Sum::from([(Term::from([(factor, power)]), 1.0)])
}

fn inverse(term: &Term, coefficient: f64) -> Sum {
    Sum::from([(term.iter().map(|(&factor, power)| (factor, power.saturating_neg())).collect(), 1.0 / coefficient)])
}

fn expand(graph: &Graph, rates: &[NodeId]) -> Vec<Sum> {
    let scaled = |sum: &Sum, factor| product(sum, &Sum::from([(Term::new(), factor)]));
    let mut sums: HashMap<NodeId, Sum> = HashMap::new();
    // Divisors that differ only in the order of their terms are one factor.
    let mut divisors: Vec<NodeId> = Vec::new();
    for id in graph.reachable(rates) {
        let sum = match graph.node(id) {
            Node::Constant(value) => scaled(&Sum::from([(Term::new(), 1.0)]), value),
            Node::Unary(Unary::Neg, a) => scaled(&sums[&a], -1.0),
            Node::Binary(operation @ (Binary::Add | Binary::Sub), a, b) if sums[&a].len() < MAX_TERMS => {
                let (mut sum, sign) = (sums[&a].clone(), if operation == Binary::Add { 1.0 } else { -1.0 });
                sums[&b].iter().for_each(|(term, coefficient)| accumulate(&mut sum, term.clone(), sign * coefficient));
                Some(sum)
            }
            Node::Binary(Binary::Mul, a, b) => product(&sums[&a], &sums[&b]),
            Node::Binary(Binary::Pow, a, b) if graph.as_constant(b) == Some(2.0) => product(&sums[&a], &sums[&a]),
            Node::Binary(Binary::Div, a, b) => match sums[&b].first_key_value() {
                Some((term, coefficient)) if sums[&b].len() == 1 => product(&sums[&a], &inverse(term, *coefficient)),
                _ => {
                    let same = divisors.iter().copied().find(|divisor| sums[divisor] == sums[&b]);
                    divisors.extend(same.is_none().then_some(b));
                    product(&sums[&a], &single(same.unwrap_or(b), -1))
                }
            },
            _ => None,
        };
        sums.insert(id, sum.unwrap_or_else(|| single(id, 1)));
    }
    let mut rates: Vec<Sum> = rates.iter().map(|rate| sums[rate].clone()).collect();
    for divisor in divisors {
        rates = without_multiples(graph, &rates, divisor, &sums[&divisor]).unwrap_or(rates);
    }
    rates
}

/// The sums in a form in which `x/(x + y) + y/(x + y)` is 1: wherever a term is divided by `divisor`, one variable
/// is written as what the divisor leaves of it. `None` if there is no such variable, or the sums grow too long.
fn without_multiples(graph: &Graph, sums: &[Sum], divisor: NodeId, parts: &Sum) -> Option<Vec<Sum>> {
    let is_lone = |factor: &NodeId| parts.keys().filter(|term| term.contains_key(factor)).count() == 1;
    let (variable, own) = parts.keys().find_map(|term| {
        let is_linear = |factor: &&NodeId| matches!(graph.node(**factor), Node::Variable(_)) && term[factor] == 1;
        term.keys().filter(is_linear).copied().find(is_lone).map(|variable| (variable, term))
    })?;
    // The divisor less its other terms, over the variable's own term, is 1.
    let others = parts.iter().filter(|(term, _)| *term != own).map(|(term, coefficient)| (term.clone(), -coefficient));
    let one = product(&others.chain(single(divisor, 1)).collect(), &inverse(own, parts[own]))?;
    let reduce = |sum: &Sum| {
        let mut sum = sum.clone();
        let is_multiple = |term: &Term, _: &mut f64| {
            term.get(&variable) > Some(&0) && term.get(&divisor).is_some_and(|power| *power < 0)
        };
        for _ in 0..MAX_TERMS {
            let multiples: Sum = sum.extract_if(.., is_multiple).collect();
            if multiples.is_empty() {
                return Some(sum);
            }
            product(&multiples, &one)?
                .into_iter()
                .for_each(|(term, coefficient)| accumulate(&mut sum, term, coefficient));
        }
        None
    };
    sums.iter().map(reduce).collect()
}

/// Gaussian elimination, one rate at a time: a rate that the earlier ones cancel gives a total.
pub fn conserved_totals(graph: &Graph, rates: &[NodeId], sizes: &[f64]) -> Vec<Conserved> {
    let mut independent: Vec<(Term, Sum, Vec<f64>)> = Vec::new();
    let mut totals = Vec::new();
    // Small states come first, so that a small total is never the difference of two large ones.
    let mut sums: Vec<(usize, Sum)> = expand(graph, rates).into_iter().enumerate().collect();
    sums.sort_by(|a, b| sizes[a.0].total_cmp(&sizes[b.0]));
    for (pivot, mut rest) in sums {
        let mut weights = vec![0.0; rates.len()];
        weights[pivot] = 1.0;
        for (leading, sum, used) in &independent {
            let Some(factor) = rest.get(leading).map(|coefficient| -coefficient / sum[leading]) else { continue };
            sum.iter().for_each(|(term, coefficient)| accumulate(&mut rest, term.clone(), factor * coefficient));
            weights.iter_mut().zip(used).for_each(|(weight, used)| *weight = cancelling_sum(*weight, factor * used));
        }
        match rest.keys().next().cloned() {
            Some(leading) => independent.push((leading, rest, weights)),
            None => {
                totals.push(Conserved { weights, pivot });
            }
        }
    }
    totals
}
