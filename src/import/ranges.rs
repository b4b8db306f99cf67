//! Which states can be negative.
//!
//! SBML puts no bound on a species, and most models keep theirs non-negative by their own equations. One gets
//! the whole line if it starts below zero, or if some probe finds its rate negative where it is zero.

use std::collections::{BTreeMap, BTreeSet};

use super::model::{Model, Role};
use super::start::{Start, at_time};
use super::term::Term;
use crate::diagnostic::Diagnostic;
use crate::expr::ast::{Expr, Kind};
use crate::expr::lower::{Scope, lower};
use crate::expr::{Graph, NodeId, Tape};
use crate::random::Random;

const PROBES: usize = 64;
/// Graph nodes visited in all. States that are not cleared by then get the whole line.
const WORK: usize = 4_000_000;
/// A name that no source can spell.
const TIME: &str = "";

pub fn signed_states<'a>(model: &'a Model, start: &Start) -> Result<BTreeSet<&'a str>, Diagnostic> {
    let states = model.quantities.iter().filter_map(|(name, quantity)| match quantity.role {
        Role::State { signed, .. } => Some((name.as_str(), signed || start.values[name] < 0.0)),
        _ => None,
    });
    let (names, mut signed): (Vec<&str>, Vec<bool>) = states.unzip();
    if signed.contains(&false) {
        let (graph, rates) = lower_rates(model, start, &names)?;
        let initial: Vec<f64> = names.iter().map(|name| start.values[*name]).collect();
        widen(&graph, &rates, &initial, &mut signed);
    }
    Ok(names.into_iter().zip(signed).filter_map(|(name, signed)| signed.then_some(name)).collect())
}

/// One negative state can draw others below zero, so this repeats until no more are found.
fn widen(graph: &Graph, rates: &[NodeId], initial: &[f64], signed: &mut [bool]) {
    let mut random = Random::new(0, "ranges");
    let mut probes = probes(initial, &mut random);
    let mut newly: Vec<usize> = (0..signed.len()).filter(|&state| signed[state]).collect();
    let mut work = 0;
    loop {
        for state in newly.drain(..) {
            probes.iter_mut().for_each(|probe| probe[state] *= random.sign());
        }
        for (state, signed) in signed.iter_mut().enumerate().filter(|(_, signed)| !**signed) {
            *signed = work > WORK || {
                work += graph.reachable(&rates[state..=state]).len();
                crosses_zero(&Tape::new(graph, &rates[state..=state]), state, &mut probes)
            };
            newly.extend(signed.then_some(state));
        }
        if newly.is_empty() {
            return;
        }
    }
}

/// Positive states around the size of their initial values, then a time.
fn probes(initial: &[f64], random: &mut Random) -> Vec<Vec<f64>> {
    let largest = initial.iter().map(|value| value.abs()).filter(|size| *size > 0.0).reduce(f64::max).unwrap_or(1.0);
    let scales = || initial.iter().map(|value| if *value == 0.0 { largest } else { value.abs() }).chain([100.0]);
    (0..PROBES).map(|_| scales().map(|scale| scale * random.log_between(1e-3, 10.0)).collect()).collect()
}

fn crosses_zero(rate: &Tape, state: usize, probes: &mut [Vec<f64>]) -> bool {
    probes.iter_mut().any(|probe| {
        let saved = std::mem::take(&mut probe[state]);
        let falls = rate.values::<f64>(probe)[0] < 0.0;
        probe[state] = saved;
        falls
    })
}

#[derive(Default)]
struct Lowered<'a> {
    graph: Graph,
    nodes: BTreeMap<&'a str, NodeId>,
}

impl Scope for Lowered<'_> {
    fn graph(&mut self) -> &mut Graph {
        &mut self.graph
    }

    fn resolve(&mut self, expr: &Expr) -> Result<NodeId, String> {
        let node = if let Kind::Name(name) = &expr.kind { self.nodes.get(name.as_str()) } else { None };
        node.copied().ok_or_else(|| "this formula cannot be evaluated".to_owned())
    }
}

/// The rates over the states and time, with the parameters at their values.
fn lower_rates(model: &Model, start: &Start, states: &[&str]) -> Result<(Graph, Vec<NodeId>), Diagnostic> {
    let mut scope = Lowered::default();
    for (index, name) in states.iter().chain(&[TIME]).enumerate() {
        scope.nodes.insert(name, scope.graph.variable(index));
    }
    let node = |scope: &mut Lowered, name: &str, term: &Term| {
        let lowered = lower(scope, &at_time(term, Term::name(TIME)));
        lowered.map_err(|message| Diagnostic::error(message).at(&model.quantities[name].place))
    };
    for name in &start.order {
        let value = match &model.quantities[name].role {
            Role::State { .. } => continue,
            Role::Definition(term) => node(&mut scope, name, term)?,
            _ => scope.graph.constant(start.values[name]),
        };
        scope.nodes.insert(name, value);
    }
    let rates = model.quantities.iter().filter_map(|(name, quantity)| Some((name, quantity.role.rate()?)));
    let rates = rates.map(|(name, rate)| node(&mut scope, name, rate)).collect::<Result<_, _>>()?;
    Ok((scope.graph, rates))
}
