//! Whether a sample's outcome is the mathematics, and not an accident of where it lies or of rounding.

use super::{Case, Falsifier};
use crate::analysis::Effort;
use crate::evaluate::program::Term;
use crate::evaluate::{Axis, Depth, Evaluator, Frame, Pick, SampleOutcome, SampleResult};
use crate::expr::ast::Relation;
use crate::expr::{NodeId, Rounded};
use crate::random::Random;

/// Far above rounding, and far below any error that matters.
const JITTER: f64 = 1e-7;
/// Beyond the blur of a double or triple root, which is a root of the rounding error.
const STRIDE: f64 = 1e-3;

impl Falsifier<'_> {
    pub(super) fn either_side(&self, case: &Case, size: f64, direction: u64) -> [Case; 2] {
        let moved = self.space.either_side(&case.values, size, &mut Random::new(direction, "jitter"));
        moved.map(|values| Case { values, ..case.clone() })
    }

    /// An identity stays a tie when the parameters move; a set that lies on a threshold does not.
    pub(super) fn is_off_thresholds(&self, case: &Case, trial: &SampleResult, depth: Depth) -> bool {
        let alike = |moved: &Case| {
            let again = self.attempt(moved, depth);
            matches!(again.outcome, SampleOutcome::Judged { .. })
                && again.fails() == trial.fails()
                && again.notes.ties >= trial.notes.ties
        };
        // Ties that random samples have too are identities, and must not hide a sliver thinner than the stride.
        // Under `let` they are those of a threshold, next to whose degenerate points everything is blurred.
        // So are those of the search for equilibria.
        let is_plain = !self.is_constrained() && trial.notes.inexact.is_empty() && !trial.notes.has_blurred_roots;
        let is_usual = is_plain && self.usual_ties.contains(&trial.notes.ties);
        let fails_further_off = || (0..3).any(|direction| self.either_side(case, STRIDE, direction).iter().any(alike));
        let steady = !self.is_general()
            || trial.notes.ties == 0
            || (self.either_side(case, JITTER, 0).iter().all(alike)
                && (!trial.fails() || is_usual || fails_further_off()));
        steady && !self.fails_by_rounding(case, trial, depth)
    }

    /// Whether a failure rests on sides that only rounding makes equal.
    pub(super) fn fails_by_rounding(&self, case: &Case, trial: &SampleResult, depth: Depth) -> bool {
        let inexact = &trial.notes.inexact;
        trial.fails()
            && !inexact.is_empty()
            && !self.fails_without_ties(case, depth)
            && !inexact.iter().all(|&node| self.is_identity(case, trial, node))
    }

    /// Whether the sample fails whichever way its inexact ties are read.
    fn fails_without_ties(&self, case: &Case, depth: Depth) -> bool {
        let fails = |evaluator: &mut Evaluator| {
            evaluator.ties_are_doubts = true;
            self.claim.attempt(evaluator, &case.setting.state_sample).fails()
        };
        self.within(case, depth, Effort::Quick, fails) == Ok(true)
    }

    pub(super) fn is_met_nearby(&self, case: &Case) -> bool {
        let met = |moved: &Case| !matches!(self.attempt(moved, Depth::Screening).outcome, SampleOutcome::Outside(_));
        self.either_side(case, JITTER, 0).iter().all(met)
    }

    /// Whether a comparison is tied wherever it is tried. `1 - exp(-x) < 1` is tied at x = 50, by rounding alone.
    fn is_identity(&self, case: &Case, trial: &SampleResult, comparison: NodeId) -> bool {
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
            self.scatter(&mut other.setting.state_sample.picks, &ends, 1.0 + 0.25 * f64::from(round), &mut random);
            let is_tied = |evaluator: &mut Evaluator| self.is_tied_at(evaluator, &other, trial, comparison);
            match self.within(&other, Depth::Screening, Effort::Quick, is_tied) {
                Ok(Some(true)) => tied += 1,
                Ok(Some(false)) if !is_equality => return false,
                _ => {}
            }
        }
        tied > 0
    }

    /// Moves the free states to within `reach` decades of their typical size, but for those that are given, on an
    /// equilibrium or on one of the `ends`.
    fn scatter(&self, picks: &mut [Pick], ends: &[bool], reach: f64, random: &mut Random) {
        for (state, pick) in picks.iter_mut().enumerate() {
            match *pick {
                _ if self.options.given_state(self.compiled, state).is_some() => {}
                Pick::Offset(0.0) => {}
                Pick::Offset(_) => *pick = Pick::Offset(random.between(-0.5, 0.5)),
                Pick::Low | Pick::High if ends.get(state) == Some(&true) => {}
                _ => *pick = Pick::Spread { decades: random.between(-reach, reach), sign: random.sign() },
            }
        }
    }

    /// `None` if the case is outside the claim, or the comparison has no answer there.
    fn is_tied_at(
        &self,
        evaluator: &mut Evaluator,
        case: &Case,
        trial: &SampleResult,
        comparison: NodeId,
    ) -> Option<bool> {
        evaluator.choose(&trial.chosen);
        let state = self.claim.state(evaluator, &case.setting.state_sample)?;
        self.claim.choices(evaluator).ok()?;
        evaluator.set_state(&state);
        if let Some(given) = &self.claim.given
            && !self.claim.program.conjuncts(given.condition).contains(&comparison)
        {
            evaluator.truth(given.condition).ok().filter(|met| met.value)?;
        }
        // Forgets what the hypothesis has evaluated, so that a tie is noted afresh.
        evaluator.choose(&trial.chosen);
        evaluator.take_notes();
        let decision = evaluator.truth(comparison).ok()?;
        let is_equality =
            matches!(self.claim.program.term(comparison), Some(Term::Compare { relation: Relation::Equal, .. }));
        Some(evaluator.notes.ties > 0 && (decision.margin.abs() == 1.0 || (is_equality && decision.value)))
    }

    /// For each state, whether it lies on an end of its range or on a bound of the hypothesis.
    fn on_ends(&self, case: &Case, trial: &SampleResult) -> Vec<bool> {
        let axes = |evaluator: &mut Evaluator| {
            evaluator.choose(&trial.chosen);
            Frame::new(evaluator, self.compiled.scales(), self.claim.given.as_ref()).axes
        };
        let axes = self.within(case, Depth::Screening, Effort::Quick, axes).unwrap_or_default();
        let on_end = |(axis, x): (&Axis, &Rounded)| x.value == 0.0 || axis.ends.iter().any(|end| end.value == x.value);
        axes.iter().zip(&trial.state).map(on_end).collect()
    }
}
