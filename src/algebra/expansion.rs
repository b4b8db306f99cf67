//! Any expression as a sum of terms with rational coefficients, in which what is not a product stays whole.

use std::collections::{BTreeMap, HashMap};

use dashu_ratio::RBig;

use crate::expr::constant::kept;
use crate::expr::{Binary, Graph, Node, NodeId, Unary};

/// Powers of factors that are not expanded further.
pub type Term = BTreeMap<NodeId, i32>;
/// No coefficient is zero.
pub type Sum = BTreeMap<Term, RBig>;

/// A longer product stays one factor, which may hide a cancellation but never invents one.
const MAX_TERMS: usize = 400;

pub fn accumulate(sum: &mut Sum, term: Term, coefficient: RBig) {
    let total = sum.remove(&term).unwrap_or_default() + coefficient;
    if !total.is_zero() {
        sum.insert(term, total);
    }
}

pub fn product(a: &Sum, b: &Sum) -> Option<Sum> {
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
        accumulate(&mut sum, term, kept(x * y)?);
    }
    Some(sum)
}

fn single(factor: NodeId, power: i32) -> Sum {
    Sum::from([(Term::from([(factor, power)]), RBig::ONE)])
}

pub fn inverse(term: &Term, coefficient: &RBig) -> Sum {
    Sum::from([(
        term.iter().map(|(&factor, power)| (factor, power.saturating_neg())).collect(),
        RBig::ONE / coefficient,
    )])
}

pub fn expand(graph: &Graph, rates: &[NodeId]) -> Vec<Sum> {
    let (mut rates, divisors) = multiplied_out(graph, rates);
    for (divisor, parts) in divisors {
        rates = without_multiples(graph, &rates, divisor, &parts).unwrap_or(rates);
    }
    rates
}

/// The terms as they were written, and the sums that divide any of them.
pub fn multiplied_out(graph: &Graph, rates: &[NodeId]) -> (Vec<Sum>, Vec<(NodeId, Sum)>) {
    let scaled = |sum: &Sum, factor| product(sum, &Sum::from([(Term::new(), factor)]));
    let mut sums: HashMap<NodeId, Sum> = HashMap::new();
    // Divisors that differ only in the order of their terms are one factor.
    let mut divisors: Vec<NodeId> = Vec::new();
    for id in graph.reachable(rates) {
        let sum = match graph.node(id) {
            // π takes its float, so that it can be in a total's weight. No decimal of ordinary length cancels that.
            Node::Constant(float, _) => {
                let value = graph.rational(id).or_else(|| RBig::try_from(float).ok());
                value.and_then(|value| scaled(&Sum::from([(Term::new(), RBig::ONE)]), value))
            }
            Node::Unary(Unary::Neg, a) => scaled(&sums[&a], RBig::NEG_ONE),
            Node::Binary(operation @ (Binary::Add | Binary::Sub), a, b) if sums[&a].len() < MAX_TERMS => {
                let (mut sum, sign) =
                    (sums[&a].clone(), if operation == Binary::Add { RBig::ONE } else { RBig::NEG_ONE });
                sums[&b].iter().for_each(|(term, coefficient)| accumulate(&mut sum, term.clone(), &sign * coefficient));
                Some(sum)
            }
            Node::Binary(Binary::Mul, a, b) => product(&sums[&a], &sums[&b]),
            Node::Binary(Binary::Pow, a, b) if graph.rational(b) == Some(RBig::from(2)) => {
                product(&sums[&a], &sums[&a])
            }
            Node::Binary(Binary::Div, a, b) => match sums[&b].first_key_value() {
                Some((term, coefficient)) if sums[&b].len() == 1 => product(&sums[&a], &inverse(term, coefficient)),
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
    (rates.iter().map(|rate| sums[rate].clone()).collect(), divisors.iter().map(|it| (*it, sums[it].clone())).collect())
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
    let one = product(&others.chain(single(divisor, 1)).collect(), &inverse(own, &parts[own]))?;
    let reduce = |sum: &Sum| {
        let mut sum = sum.clone();
        let is_multiple = |term: &Term, _: &mut RBig| {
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
