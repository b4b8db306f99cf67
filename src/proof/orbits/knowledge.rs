//! What has been proved of every orbit from some starts, and of its limit set.

use std::collections::BTreeMap;

use super::flow::Flow;
use crate::algebra::exact::{Fraction, TooLarge, VariableSet, budget};
use crate::numeric::linear::irreducible_blocks;
use crate::proof::formula::Formula;
use crate::proof::outcome::{Argument, Attempt, Method};
use crate::proof::prover::Prover;
use crate::proof::signs::Signs;
use crate::proof::text;

/// The values of the coordinates at an equilibrium, by their variables.
pub type Target = BTreeMap<usize, Fraction>;

pub fn substituted(value: &Fraction, values: &Target) -> Attempt<Fraction> {
    let put = |value: Fraction, (variable, new): (&usize, _)| Ok(value.substituted(*variable, new)?.ok_or(TooLarge)?);
    values.iter().try_fold(value.clone(), put)
}

pub struct Orbits<'p, 'a> {
    pub prover: &'p mut Prover<'a>,
    /// Orbits are unique in its region, and stay in it.
    pub flow: Flow,
    pub starts: Formula,
    /// For some gaps, whether they are known to be positive from some time on.
    pub positive: BTreeMap<Fraction, bool>,
    pub bounded: VariableSet,
    /// It means something only once every coordinate is bounded.
    pub limit: Limit,
}

/// What holds all over a compact invariant set.
#[derive(Clone)]
pub struct Limit {
    pub facts: Formula,
    /// The coordinates that are constant on it, by their variables.
    pub settled: BTreeMap<usize, Fraction>,
    /// The weights of sums that have their value at the equilibrium. They only suggest functions.
    pub totals: Vec<Target>,
    /// Polynomials in the coordinates that vanish on it, and have not been differentiated yet.
    pub zeros: Vec<Fraction>,
}

impl<'p, 'a> Orbits<'p, 'a> {
    pub fn new(prover: &'p mut Prover<'a>, flow: Flow, starts: Formula) -> Self {
        let facts = flow.region(&prover.translator, Signs::NONNEGATIVE);
        let limit = Limit { facts, settled: BTreeMap::new(), totals: Vec::new(), zeros: Vec::new() };
        Self { prover, flow, starts, positive: BTreeMap::new(), bounded: VariableSet::EMPTY, limit }
    }

    pub fn sign(&self, value: &Fraction, signs: Signs) -> Attempt<Formula> {
        self.prover.translator.sign(value, signs)
    }

    pub fn region(&self) -> Formula {
        self.flow.region(&self.prover.translator, Signs::NONNEGATIVE)
    }

    pub fn may_move(&mut self, value: &Fraction, signs: Signs) -> Attempt<Formula> {
        self.flow.may_move(&mut self.prover.translator, value, signs)
    }

    pub fn text(&self, value: &Fraction) -> Option<String> {
        text::short(text::fraction(&self.prover.translator.variables, value))
    }

    pub fn estimate(&self, value: &Fraction) -> f64 {
        value.estimate(&self.prover.translator.completed_sample())
    }

    pub fn unsettled(&self) -> VariableSet {
        self.flow.variables() - self.limit.settled.keys().copied().collect()
    }

    /// The coordinates that a number changes with.
    pub fn used_by(&self, variables: VariableSet) -> VariableSet {
        self.prover.translator.variables.closure(variables) & self.flow.variables()
    }

    /// These coordinates, and those that act on them, directly or not, apart from any that are settled.
    pub fn upstream(&self, mut set: VariableSet) -> VariableSet {
        loop {
            let rates = self.flow.coordinates.iter().filter(|it| (set & self.unsettled()).contains(it.variable));
            let more = set | rates.map(|it| self.used_by(it.rate.variables())).collect();
            if more == std::mem::replace(&mut set, more) {
                return set & self.unsettled();
            }
        }
    }

    /// The groups of unsettled coordinates that all act on each other, and on which no other unsettled one acts.
    pub fn leading_blocks(&self) -> Vec<VariableSet> {
        let variables: Vec<usize> = self.unsettled().iter().collect();
        let upstream: Vec<VariableSet> = variables.iter().map(|&it| self.upstream(VariableSet::of(it))).collect();
        let blocks = irreducible_blocks(variables.len(), |i, j| upstream[i].contains(variables[j]));
        let sets = blocks.iter().map(|block| block.iter().map(|&i| variables[i]).collect::<VariableSet>());
        sets.filter(|set| self.upstream(*set) == *set).collect()
    }

    /// Tries a rule, and keeps nothing of it unless it gets through.
    pub fn attempt(&mut self, rule: impl FnOnce(&mut Self) -> Attempt<bool>) -> bool {
        let (mark, before) = (self.prover.mark(), (self.positive.clone(), self.bounded, self.limit.clone()));
        let methods = self.prover.translator.methods.clone();
        let is_through = budget::within(budget::left() / 2, || rule(self)) == Ok(true);
        if !is_through {
            self.prover.undo(mark);
            self.prover.translator.methods = methods;
            self.positive.retain(|gap, is_positive| !*is_positive || before.0.contains_key(gap));
            (self.bounded, self.limit) = (before.1, before.2);
        }
        is_through
    }

    pub fn note(&mut self, method: Method, step: Argument) {
        let translator = &mut self.prover.translator;
        translator.methods.insert(method);
        translator.argument.push(step);
    }
}
