//! What a failed proof can tell the sampler.

use std::collections::BTreeMap;

use dashu_ratio::RBig;

use super::checker::{Point, Witness};
use super::formula::Formula;
use super::outcome::Attempt;
use super::prover::Prover;
use super::search::{Failure, refute};
use super::signs::Signs;
use super::translate::Mode;
use super::variables::Role;
use crate::algebra::exact::{Fraction, VariableSet, budget, round_number};
use crate::expr::ast::Relation;
use crate::expr::constant::Constant;
use crate::random::Random;

const STEPS: u64 = 600_000;

/// Values at which a claim may fail.
#[derive(Clone, Debug, PartialEq)]
pub struct Suspect {
    /// Of all the parameters.
    pub parameters: Vec<f64>,
    /// Of the free states, by their variables in the graph.
    pub states: BTreeMap<usize, f64>,
    /// Whether exact arithmetic has shown that it fails, and not because the parameters lie on a threshold.
    pub is_certain: bool,
}

impl Prover<'_> {
    /// A failure in free states is looked for exactly too, since samples miss sides that only touch.
    pub fn suspect(&mut self) -> Option<Suspect> {
        let found = self.failing.clone()?;
        let exact = budget::apart(STEPS, || self.counterexample().ok().flatten());
        let translator = &self.translator;
        let values = translator.setting.values.as_ref().map(|values| values.iter().map(|value| value.float).collect());
        let parameters = values.unwrap_or_else(|| translator.study().values(None));
        let mut suspect = Suspect { parameters, states: BTreeMap::new(), is_certain: exact.is_some() };
        let (point, used) = exact.unwrap_or(found);
        for variable in used.iter() {
            match translator.variables.all[variable].role {
                Role::Parameter(index) => suspect.parameters[index] = point[variable],
                Role::State(state) => drop(suspect.states.insert(state, point[variable])),
                _ => {}
            }
        }
        Some(suspect)
    }

    /// It must be there at random parameters, which lie on no threshold. It is given at the file's own if it can be.
    fn counterexample(&mut self) -> Attempt<Option<(Vec<f64>, VariableSet)>> {
        let (claim, translator) = (self.translator.claim, &self.translator);
        let nodes = translator.graph.reachable(&[claim.then].into_iter().chain(claim.iff).collect::<Vec<_>>());
        // `==` allows for rounding, and so does a long decimal. Exact arithmetic must not hold that against a claim.
        let has_equality = nodes.iter().any(|&node| matches!(translator.comparison(node), Some((Relation::Equal, ..))));
        let is_rounded = !translator.variables.having(|it| matches!(it.role, Role::Rounded(_))).is_empty();
        if claim.free.is_empty() || has_equality || is_rounded {
            return Ok(None);
        }
        let mut fails = self.translated(claim.then, false, Mode::Surely)?;
        if let Some(iff) = claim.iff {
            let converse =
                self.translated(claim.then, true, Mode::Surely)? & self.translated(iff, false, Mode::Surely)?;
            fails = (fails & self.translated(iff, true, Mode::Surely)?) | converse;
        }
        let fails = fails & self.supposed(Mode::Surely)?;
        let (mut random, mut own, mut jitter) = (BTreeMap::new(), BTreeMap::new(), Random::new(0, "jitter"));
        for (variable, it) in self.translator.variables.all.iter().enumerate() {
            let Role::Parameter(index) = it.role else { continue };
            let parameter = &self.translator.study().parameters[index];
            let ([lo, hi], near) = (parameter.range(), self.translator.sample[variable]);
            let moved = near
                + (*jitter.pick(&[lo, hi].map(|end| if end == near { lo + hi - end } else { end })) - near)
                    .clamp(-near.abs().max(1e-9), near.abs().max(1e-9))
                    * jitter.between(1e-3, 1e-2);
            random.insert(variable, round_number(moved, 6).to_f64().value().clamp(lo, hi));
            own.insert(variable, parameter.value.float);
        }
        let mut found = None;
        for held in [random, own] {
            let Some((witness, point)) = self.find_touching(&fails, &held)? else { break };
            witness.check()?;
            self.show_regardless(&fails, &point)?;
            found = Some((point.enclosures.iter().map(|it| it.middle()).collect(), point.fixed));
        }
        Ok(found)
    }

    /// A point with these parameters, which may lie where two sides only touch. The search for a refutation finds such
    /// a place in floats. Those are read as the simplest rationals near them, which the checker must then accept.
    fn find_touching(&mut self, formula: &Formula, held: &BTreeMap<usize, f64>) -> Attempt<Option<(Witness, Point)>> {
        let is_at = |variable: usize, value: RBig| {
            Attempt::Ok(Formula::fraction(&Fraction::variable(variable).minus(&value.into())?, Signs::ZERO))
        };
        let mut whole = formula.clone();
        for (&variable, &value) in held {
            whole = whole & is_at(variable, Constant::from(value).rational.unwrap_or_default())?;
        }
        for variable in self.translator.variables.closure(formula.variables()).iter() {
            whole = whole & self.translator.range_of(variable)?;
        }
        let variables = &self.translator.variables;
        let closed = variables.closed(&whole, |_| false);
        let Err(Failure::Point(point)) = refute(&closed, variables.constants()) else { return Ok(None) };
        let states = variables.having(|it| matches!(it.role, Role::State(_))) & closed.variables();
        let mut pinned = formula.clone();
        for variable in states.iter() {
            let [lo, hi] =
                [-1e-14, 1e-14].map(|share| RBig::try_from(point[variable] * (1.0 + share)).unwrap_or_default());
            pinned = pinned & is_at(variable, RBig::simplest_in(lo, hi))?;
        }
        self.find_point(&pinned, held)
    }
}
