//! A confirmed counterexample, with what a reader needs to verify it.

use super::{Case, Search};
use crate::claims::claim::{Outcome, Trial};
use crate::claims::evaluate::Depth;
use crate::claims::finding::{Counterexample, Direction, Role};

impl Search<'_> {
    pub(super) fn report(&self, case: &Case, trial: &Trial) -> Option<Counterexample> {
        let (study, claim) = (&self.checker.study, self.claim);
        let world = claim.tie(self.checker, &case.values, true).ok()?;
        let mut evaluator = claim.evaluator(self.checker, &world, &case.setting, Depth::Thorough);
        evaluator.choose(&trial.chosen);
        evaluator.set_state(&trial.state);
        let mut parts = Vec::new();
        evaluator.blame(claim.then, Role::Then, &mut parts);
        if let Some(iff) = claim.iff {
            evaluator.blame(iff, Role::Iff, &mut parts);
        }
        let system = &self.checker.dynamics().system;
        let state: Vec<(usize, f64)> = match &case.setting.start {
            Some(start) if claim.free.is_empty() => start.iter().copied().enumerate().collect(),
            _ => claim.free.iter().map(|&state| (state, trial.state[state].value)).collect(),
        };
        let is_tied = |index: usize| claim.ties.iter().any(|tie| tie.0 == index);
        let changed =
            study.parameters.keys().enumerate().filter(|(i, _)| !is_tied(*i) && case.values[*i] != self.home[*i]);
        let direction = match trial.outcome {
            Outcome::Judged { iff: Some(iff), .. } if iff.value => Some(Direction::NotSufficient),
            _ => claim.iff.map(|_| Direction::NotNecessary),
        };
        let shown = |&(name, _): &(usize, bool)| {
            evaluator.member(name).ok().map(|member| self.checker.show(name, member, &world))
        };
        Some(Counterexample {
            parameters: study.parameters.keys().cloned().zip(world.values.iter().copied()).collect(),
            changed: changed.map(|(_, name)| name.clone()).collect(),
            state: state.into_iter().map(|(state, x)| (system.variable_name(state).to_owned(), x)).collect(),
            direction,
            parts,
            equilibria: claim.names.iter().filter_map(shown).collect(),
            evidence: trial.evidence(),
        })
    }
}
