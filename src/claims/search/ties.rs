//! Whether a sample's outcome is the mathematics, and not an accident of where it lies or of rounding.

use super::{Case, Search};
use crate::claims::claim::{Outcome, Trial};
use crate::claims::evaluate::Depth;
use crate::claims::finding::{Counterexample, Doubt, Witness};
use crate::claims::program::{Cost, Term};
use crate::claims::states::{Axis, Frame, Pick};
use crate::expr::ast::Relation;
use crate::expr::{NodeId, Rounded};
use crate::random::Random;

/// Far above rounding, and far below any error that matters.
const JITTER: f64 = 1e-7;
/// Beyond the blur of a double or triple root, which is a root of the rounding error.
const STRIDE: f64 = 1e-3;

impl Search<'_> {
    fn either_side(&self, case: &Case, size: f64, direction: u64) -> [Case; 2] {
        let moved = self.space.either_side(&case.values, size, &mut Random::new(direction, "jitter"));
        moved.map(|values| Case { values, ..case.clone() })
    }

    /// An identity stays a tie when the parameters move; a set that lies on a threshold does not.
    pub(super) fn is_off_thresholds(&self, case: &Case, trial: &Trial, depth: Depth) -> bool {
        let alike = |moved: &Case| {
            let again = self.attempt(moved, depth, false);
            matches!(again.outcome, Outcome::Judged { .. })
                && again.fails() == trial.fails()
                && again.notes.ties >= trial.notes.ties
        };
        // Ties that random samples have too are identities, and must not hide a sliver thinner than the stride.
        // Under `let` they are those of a threshold, next to whose degenerate points everything is blurred.
        let is_plain = self.claim.ties.is_empty() && trial.notes.inexact.is_empty();
        let is_usual = is_plain && self.usual_ties.contains(&trial.notes.ties);
        let fails_further_off = || (0..3).any(|direction| self.either_side(case, STRIDE, direction).iter().any(alike));
        let steady = !self.is_general()
            || trial.notes.ties == 0
            || (self.either_side(case, JITTER, 0).iter().all(alike)
                && (!trial.fails() || is_usual || fails_further_off()));
        let needs_no_tie = || trial.notes.inexact.is_empty() || self.fails_without_ties(case, depth);
        let identities = || trial.notes.inexact.iter().all(|&node| self.is_identity(case, trial, node));
        steady && (!trial.fails() || needs_no_tie() || identities())
    }

    /// Whether the sample fails whichever way its inexact ties are read.
    fn fails_without_ties(&self, case: &Case, depth: Depth) -> bool {
        self.claim.tie(self.checker, &case.values, false).is_ok_and(|world| {
            let mut evaluator = self.claim.evaluator(self.checker, &world, &case.setting, depth);
            evaluator.ties_are_doubts = true;
            self.claim.attempt(&mut evaluator, &case.setting.recipe).fails()
        })
    }

    pub(super) fn is_met_nearby(&self, case: &Case) -> bool {
        let met = |moved: &Case| !matches!(self.attempt(moved, Depth::Glance, false).outcome, Outcome::Outside(_));
        self.either_side(case, JITTER, 0).iter().all(met)
    }

    /// Whether a comparison is tied wherever it is tried. `1 - exp(-x) < 1` is tied at x = 50, by rounding alone.
    fn is_identity(&self, case: &Case, trial: &Trial, comparison: NodeId) -> bool {
        let (program, given) = (&self.claim.program, self.claim.given.as_ref());
        // An equality of the hypothesis was solved for.
        if let Some(Term::Compare { left, right, .. }) = program.term(comparison)
            && given.is_some_and(|given| given.equalities.iter().any(|(_, sides)| *sides == [*left, *right]))
        {
            return true;
        }
        // `==` allows for rounding by definition, and may hold in a part of the ranges only.
        let is_equality = matches!(program.term(comparison), Some(Term::Compare { relation: Relation::Equal, .. }));
        let (ends, mut random, mut tied) = (self.on_ends(case, trial), Random::new(0, "identity"), 0);
        for round in 0..24 {
            let mut other = case.clone();
            if self.is_general() && !is_equality {
                // Near the sample first, where the same equilibria exist, and then ever further away.
                self.space.nudge(&mut other.values, 0.05 * f64::from(round + 1), &mut random);
            }
            for (state, pick) in other.setting.recipe.picks.iter_mut().enumerate() {
                match *pick {
                    _ if self.options.given_state(self.checker, state).is_some() => {}
                    Pick::Offset(0.0) => {}
                    Pick::Offset(_) => *pick = Pick::Offset(random.between(-0.5, 0.5)),
                    Pick::Low | Pick::High if ends.get(state) == Some(&true) => {}
                    _ => *pick = Pick::Spread { decades: random.between(-1.0, 1.0), sign: random.sign() },
                }
            }
            let Ok(world) = self.claim.tie(self.checker, &other.values, false) else { continue };
            let mut evaluator = self.claim.evaluator(self.checker, &world, &other.setting, Depth::Glance);
            evaluator.choose(&trial.chosen);
            let state = if self.claim.free.is_empty() {
                Some(Vec::new())
            } else {
                self.claim.state(&mut evaluator, &other.setting.recipe)
            };
            let Some(state) = state.filter(|_| self.claim.choices(&mut evaluator).is_ok()) else { continue };
            evaluator.set_state(&state);
            let in_hypothesis = given.is_some_and(|given| program.conjuncts(given.condition).contains(&comparison));
            if !in_hypothesis && given.is_some_and(|given| !evaluator.truth(given.condition).is_ok_and(|met| met.value))
            {
                continue;
            }
            // Forgets what the hypothesis has evaluated, so that a tie is noted afresh.
            evaluator.choose(&trial.chosen);
            evaluator.take_notes();
            match evaluator.truth(comparison) {
                Ok(decision) if decision.margin.abs() == 1.0 && evaluator.notes.ties > 0 => tied += 1,
                Ok(_) if !is_equality => return false,
                _ => {}
            }
        }
        tied > 0
    }

    /// For each state, whether it lies on an end of its range or on a bound of the hypothesis.
    fn on_ends(&self, case: &Case, trial: &Trial) -> Vec<bool> {
        let Ok(world) = self.claim.tie(self.checker, &case.values, false) else { return Vec::new() };
        let mut evaluator = self.claim.evaluator(self.checker, &world, &case.setting, Depth::Glance);
        evaluator.choose(&trial.chosen);
        let axes = Frame::new(&mut evaluator, self.checker.scales(), self.claim.given.as_ref()).axes;
        let on_end = |(axis, x): (&Axis, &Rounded)| x.value == 0.0 || axis.ends.iter().any(|end| end.value == x.value);
        axes.iter().zip(&trial.state).map(on_end).collect()
    }

    /// Shrinks a counterexample and checks it by the surer methods. If they disagree, their outcome is the error.
    pub(super) fn confirm(&self, case: &Case, trial: &Trial, depth: Depth) -> Result<Counterexample, Outcome> {
        let surely = |case: &Case| {
            let again = self.attempt(case, Depth::Thorough, true);
            if again.fails() { self.report(case, &again).ok_or(again.outcome) } else { Err(again.outcome) }
        };
        let mut as_found = case.clone();
        as_found.setting.start =
            trial.start().map(<[f64]>::to_vec).filter(|_| self.fails_from_start_alone(case, trial));
        let unshrunk = surely(&as_found).map_err(|outcome| match outcome {
            // Few starts can miss what many find: the claim may simply hold here.
            Outcome::Judged { .. } if trial.start().is_none() && depth < Depth::Thorough && self.simulates() => outcome,
            Outcome::Open { doubt, met } if doubt != Doubt::Unconfirmed && self.has_room() => {
                Outcome::Open { doubt, met }
            }
            _ => Outcome::Open { met: true, doubt: Doubt::Unconfirmed },
        })?;
        let shrunk = self.shrink(case, trial, depth);
        Ok(if shrunk == as_found { unshrunk } else { surely(&shrunk).unwrap_or(unshrunk) })
    }

    pub(super) fn simulates(&self) -> bool {
        self.claim.cost == Cost::Orbits
    }

    /// Whether the start that a trial reports is all that a replay needs. Another predicate may need its own starts.
    pub(super) fn fails_from_start_alone(&self, case: &Case, trial: &Trial) -> bool {
        let mut alone = case.clone();
        alone.setting.start = trial.start().map(<[f64]>::to_vec);
        let again = self.attempt(&alone, Depth::Normal, false);
        again.fails() && !again.notes.witnesses.iter().any(|seen| matches!(seen.1, Witness::EveryOrbit { .. }))
    }
}
