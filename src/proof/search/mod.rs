//! Looks for the refutation of a formula, or for a point that satisfies it.
//!
//! Nothing here is trusted: it may guess and use floats, and the checker replays what it finds.

mod action;
mod bisection;
mod derivation;
mod elimination;
mod lookahead;
mod moves;
mod sampling;
mod surds;
pub mod witness;

use std::collections::BTreeMap;
use std::rc::Rc;

use super::checker::{End, Facts, Rejection, Step, Tree, substitution};
use super::formula::Formula;
use super::signs::Signs;
use crate::algebra::exact::{Polynomial, TooLarge, VariableSet, budget};
use crate::random::Random;
use action::{Action, Move};
use lookahead::{advance, look_ahead};
use moves::moves;

/// How often one branch may pass over the move that looks best.
const MAX_DETOURS: u32 = 3;
/// How many moves are tried at one place.
const MAX_MOVES: usize = 5;
/// The stack must hold this many moves in a row.
const MAX_DEPTH: usize = 90;
/// How many moves in a row may bring no certain progress.
const MAX_GUESSES: u32 = 7;

#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    /// In floats, these values of the variables satisfy the formula.
    Point(Vec<f64>),
    Stuck,
}

impl From<TooLarge> for Failure {
    fn from(_: TooLarge) -> Self {
        Self::Stuck
    }
}

impl From<Rejection> for Failure {
    fn from(_: Rejection) -> Self {
        Self::Stuck
    }
}

/// What a branch may still spend.
#[derive(Clone, Copy)]
struct Allowance {
    depth: usize,
    guesses: u32,
    detours: u32,
    /// The variables that lie in a narrow interval.
    narrow: VariableSet,
    /// Whether moves are tried out before they are ranked.
    looks_ahead: bool,
}

#[derive(Clone)]
struct Visit {
    detours: u32,
    moves: Rc<[Move]>,
    has_looked_ahead: bool,
}

struct Search {
    random: Random,
    /// The refutation of facts that have been met before, or what was tried on them in vain.
    seen: BTreeMap<Facts, Result<Tree, Visit>>,
    /// Whether a move was left untried for want of detours.
    has_passed_over: bool,
}

/// A limited discrepancy search: first the move that looks best everywhere, then the one that turns out best, and then
/// ever more of the others.
pub fn refute(formula: &Formula, narrow: VariableSet) -> Result<Tree, Failure> {
    let Some(facts) = Facts::new(formula)? else { return Ok(Tree::default()) };
    let mut search = Search { random: Random::new(0, "refutation"), seen: BTreeMap::new(), has_passed_over: false };
    for (round, detours) in [0].into_iter().chain(0..=MAX_DETOURS).enumerate() {
        if round == 1 {
            search.seen.retain(|_, known| known.is_ok());
        }
        let allowance = Allowance { depth: MAX_DEPTH, guesses: MAX_GUESSES, detours, narrow, looks_ahead: round > 0 };
        let share = budget::left() / [4, 2].get(round).unwrap_or(&1);
        match budget::within(share, || search.after(&facts, Vec::new(), allowance)) {
            Err(Failure::Stuck) if std::mem::take(&mut search.has_passed_over) || round < 2 => {}
            ended => return ended,
        }
    }
    Err(Failure::Stuck)
}

/// A point that was found after some steps, in the variables from before them.
fn before(steps: &[Step], failure: Failure) -> Failure {
    let Failure::Point(mut point) = failure else { return failure };
    for (variable, above, below) in steps.iter().rev().filter_map(|step| substitution(step).ok()) {
        point[variable] =
            if above.margin(&point) == 0.0 { 0.0 } else { above.estimate(&point)[0] / below.estimate(&point)[0] };
    }
    Failure::Point(point)
}

impl Search {
    /// Takes some steps, tidies up, and goes on from there.
    fn after(&mut self, facts: &Facts, steps: Vec<Step>, allowance: Allowance) -> Result<Tree, Failure> {
        let (mut steps, facts) = advance(facts, steps)?;
        let Some(facts) = facts else { return Ok(Tree { steps, end: End::False }) };
        let rest = self.at(facts, allowance).map_err(|failure| before(&steps, failure))?;
        steps.extend(rest.steps);
        Ok(Tree { steps, end: rest.end })
    }

    /// Goes on without the facts that are satisfied, which can be no part of a contradiction.
    fn without(&mut self, facts: &Facts, partial: &sampling::Partial, allowance: Allowance) -> Result<Tree, Failure> {
        let mut ended = self.after(facts, vec![Step::Forget(partial.solved.iter().collect())], allowance);
        if let Err(Failure::Point(point)) = &mut ended {
            partial.solved.iter().for_each(|variable| point[variable] = partial.point[variable]);
        }
        ended
    }

    fn supposing(&mut self, facts: &Facts, case: &Formula, allowance: Allowance) -> Result<Tree, Failure> {
        facts.clone().and(case)?.map_or(Ok(Tree::default()), |facts| self.after(&facts, Vec::new(), allowance))
    }

    fn at(&mut self, facts: Facts, allowance: Allowance) -> Result<Tree, Failure> {
        let mut visit = match self.seen.get(&facts) {
            Some(Ok(tree)) => return Ok(tree.clone()),
            Some(Err(visit)) if visit.detours >= allowance.detours => {
                self.has_passed_over = true;
                return Err(Failure::Stuck);
            }
            Some(Err(visit)) => visit.clone(),
            None => {
                let count = if allowance.depth == MAX_DEPTH { 40 } else { 10 };
                let partial = sampling::solve_in_part(&facts, count, &mut self.random)?;
                if partial.is_whole {
                    return Err(Failure::Point(partial.point));
                }
                if !partial.solved.is_empty() {
                    return self.without(&facts, &partial, allowance);
                }
                Visit { detours: 0, moves: moves(&facts, allowance.narrow)?.into(), has_looked_ahead: false }
            }
        };
        if allowance.looks_ahead && !std::mem::replace(&mut visit.has_looked_ahead, true) {
            visit.moves = look_ahead(&facts, &visit.moves).into();
        }
        // Until it is refuted it counts as failed, so that no moves can lead round to it again.
        self.seen.insert(facts.clone(), Err(Visit { detours: allowance.detours, ..visit.clone() }));
        let depth = allowance.depth.checked_sub(1).ok_or(Failure::Stuck)?;
        let affordable = visit.moves.iter().filter(|it| allowance.guesses > 0 || !it.is_guess);
        for (rank, option) in affordable.take(MAX_MOVES).enumerate() {
            let Some(detours) = allowance.detours.checked_sub(u32::from(rank > 0)) else {
                self.has_passed_over = true;
                break;
            };
            let guesses = allowance.guesses - u32::from(option.is_guess);
            match self.play(&facts, &option.action, Allowance { depth, guesses, detours, ..allowance }) {
                Ok(tree) => {
                    self.seen.insert(facts, Ok(tree.clone()));
                    return Ok(tree);
                }
                Err(Failure::Stuck) => {}
                found => return found,
            }
        }
        Err(Failure::Stuck)
    }

    fn play(&mut self, facts: &Facts, action: &Action, allowance: Allowance) -> Result<Tree, Failure> {
        let end = match action {
            Action::Steps(steps) => return self.after(facts, steps.clone(), allowance),
            Action::Cases(of) => {
                let branches = of.disjuncts().iter().map(|case| self.supposing(facts, case, allowance));
                End::Cases { of: of.clone(), branches: branches.collect::<Result<_, _>>()? }
            }
            Action::Split(on, parts) => {
                let branch =
                    |&signs: &Signs| Ok((signs, self.supposing(facts, &Formula::polynomial(on, signs), allowance)?));
                End::Split { on: on.clone(), branches: parts.iter().map(branch).collect::<Result<_, Failure>>()? }
            }
            Action::Bracket(variable, [lower, upper]) => {
                let (below, above) = (Signs::NEGATIVE, Signs::NONNEGATIVE);
                let split = |on: &Polynomial, [first, second]: [Tree; 2]| End::Split {
                    on: on.clone(),
                    branches: [(below, first), (above, second)].into(),
                };
                let (from, narrow) = (Formula::polynomial(lower, above), allowance.narrow | VariableSet::of(*variable));
                let within = from.clone() & Formula::polynomial(upper, below);
                let within = self.supposing(facts, &within, Allowance { narrow, ..allowance })?;
                let beyond = self.supposing(facts, &(from & Formula::polynomial(upper, above)), allowance)?;
                let first = self.supposing(facts, &Formula::polynomial(lower, below), allowance)?;
                split(lower, [first, Tree { steps: Vec::new(), end: split(upper, [within, beyond]) }])
            }
        };
        Ok(Tree { steps: Vec::new(), end })
    }
}
