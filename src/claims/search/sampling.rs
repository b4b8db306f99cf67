//! The samples that every claim starts with: the file's values, its scenarios, and random draws.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::{Case, Origin, Search, Space, Stop};
use crate::claims::Checker;
use crate::claims::claim::{Outcome, Setting, Trial};
use crate::claims::evaluate::Depth;
use crate::claims::finding::Doubt;
use crate::claims::states::{Landmark, Pick, Recipe};
use crate::claims::world::World;
use crate::random::Random;
use crate::sync::once;

/// Beyond this many, sets are drawn again by each claim rather than kept.
const MOST_SHARED: usize = 2000;
/// Sets whose equilibria are surveyed for each that is simulated, times the cube of the number of states.
const SURVEYED: usize = 540;
/// The most powers of ten between a free state and its typical size.
const REACH: f64 = 7.0;

/// The parameter sets that all the claims of a study share, with what has been computed for each.
pub struct Samples {
    seed: u64,
    space: Space,
    /// The file's own values, then its scenarios.
    named: Vec<World>,
    drawn: Vec<OnceLock<World>>,
}

impl Samples {
    pub fn new(checker: &Checker, seed: u64) -> Self {
        let study = &checker.study;
        let mut sets = vec![study.values(None)];
        for scenario in study.scenarios.keys() {
            sets.extend(Some(study.values(Some(scenario))).filter(|values| !sets.contains(values)));
        }
        Self {
            seed,
            space: Space::new(study, &[]),
            named: sets.iter().map(|values| checker.world(values)).collect(),
            drawn: (0..MOST_SHARED).map(|_| OnceLock::new()).collect(),
        }
    }

    fn is_cornered(index: usize) -> bool {
        index % 5 == 4
    }

    fn draw(&self, checker: &Checker, index: usize) -> World {
        checker.world(&self.space.draw(&mut Random::new(self.seed, &format!("set {index}")), Self::is_cornered(index)))
    }
}

impl Search<'_> {
    pub(super) fn sample(&mut self, shared: &Samples) -> Result<(), Stop> {
        let in_ranges = |world: &&World| {
            (world.values.iter().enumerate()).all(|(i, &x)| self.claim.is_tied(i) || self.space.admits(i, x))
        };
        let named: Vec<&World> = shared.named.iter().filter(in_ranges).collect();
        let only = self.checker.world(&shared.space.draw(&mut self.random, false));
        let depth = if self.has_room() { Depth::Normal } else { Depth::Thorough };
        let (first, count) = (named.len(), if self.has_room() { self.samples } else { usize::from(named.is_empty()) });
        // The first batches are small, since most false claims fail at once.
        let mut next = 0;
        while next < first + count {
            let batch = next..(next + next.clamp(2, 256)).min(first + count);
            next = batch.end;
            let trial = |index: usize| {
                let unshared;
                let world = match index.checked_sub(first) {
                    None => named[index],
                    Some(_) if !self.is_general() => named.first().copied().unwrap_or(&only),
                    Some(index) if index < MOST_SHARED => {
                        once(&shared.drawn[index], || shared.draw(self.checker, index))
                    }
                    Some(index) => {
                        unshared = shared.draw(self.checker, index);
                        &unshared
                    }
                };
                let by_chance = index.checked_sub(first).is_some_and(|index| !Samples::is_cornered(index));
                let depth = if index == 0 && self.claim.free.is_empty() { Depth::Thorough } else { depth };
                (self.try_world(world, index, depth), depth, if by_chance { Origin::Drawn } else { Origin::Round })
            };
            for ((case, trial), depth, origin) in batch.into_par_iter().map(trial).collect::<Vec<_>>() {
                let outcome = self.record(&case, trial, depth, origin)?;
                if self.seen.len() < MOST_SHARED {
                    self.seen.push((case, outcome));
                }
            }
        }
        Ok(())
    }

    /// A second attractor may exist in few parameter sets. Equilibria cost far less than orbits, so many more sets
    /// are searched for one that contradicts a claim about every orbit.
    pub(super) fn survey_equilibria(&mut self, shared: &Samples) -> Result<(), Stop> {
        if !self.is_general() || !self.is_about_every_orbit() {
            return Ok(());
        }
        let size = self.checker.dynamics().system.dimension().max(3);
        let end = (SURVEYED * self.samples / (size * size * size)).min(MOST_SHARED);
        for first in (self.samples..end).step_by(256) {
            let trial = |index: usize| {
                self.try_world(once(&shared.drawn[index], || shared.draw(self.checker, index)), index, Depth::Glance)
            };
            for (case, trial) in (first..end.min(first + 256)).into_par_iter().map(trial).collect::<Vec<_>>() {
                if trial.fails() && !trial.notes.glanced {
                    self.record(&case, trial, Depth::Glance, Origin::Searched)?;
                }
            }
        }
        Ok(())
    }

    /// One parameter set at several states: the one that speaks for all of them.
    fn try_world(&self, shared: &World, index: usize, depth: Depth) -> (Case, Trial) {
        let seed = self.options.seed.wrapping_mul(1_000_003).wrapping_add(index as u64);
        let start = (self.claim.free.is_empty() && !self.options.state.is_empty()).then(|| {
            let initial = self.checker.study.initial_state().into_iter().enumerate();
            initial.map(|(state, x)| self.options.given_state(self.checker, state).unwrap_or(x)).collect()
        });
        let setting = Setting { recipe: Recipe::default(), seed, start };
        let case = |recipe| Case { values: shared.values.clone(), setting: Setting { recipe, ..setting.clone() } };
        let tied = match (!self.claim.ties.is_empty()).then(|| self.claim.tie(self.checker, &shared.values, false)) {
            Some(Err(outcome)) => return (case(self.recipes(seed, index).swap_remove(0)), outcome.into()),
            tied => tied.and_then(Result::ok),
        };
        let mut evaluator = self.claim.evaluator(self.checker, tied.as_ref().unwrap_or(shared), &setting, depth);
        let mut best: Option<(Recipe, Trial)> = None;
        for recipe in self.recipes(seed, index) {
            let mut trial = self.claim.attempt(&mut evaluator, &recipe);
            // One state at which rounding hides the answer says nothing of the others.
            if trial.fails() && self.fails_by_rounding(&case(recipe.clone()), &trial, depth) {
                trial.outcome = Outcome::Open { met: true, doubt: Doubt::TooClose };
            }
            // A failure that rests on a tie may not stand, so it must not hide a plain one.
            let plainer = |best: &Trial| trial.fails() && trial.notes.inexact.len() < best.notes.inexact.len();
            best = best
                .filter(|best| !trial.outcome.outweighs(&best.1.outcome) && !plainer(&best.1))
                .or(Some((recipe, trial)));
        }
        let (recipe, trial) = best.expect("there is always a recipe");
        (case(recipe), trial)
    }

    /// Where to put the free states in one sample. The last coordinate is time.
    fn recipes(&self, seed: u64, index: usize) -> Vec<Recipe> {
        if self.claim.free.is_empty() {
            return vec![Recipe::default()];
        }
        let (count, random) = (self.checker.scales().len(), &mut Random::new(seed, "states"));
        let mut recipes = vec![Recipe::inside(count, random, 1.5), Recipe::inside(count, random, REACH)];
        if !self.simulates() {
            recipes.extend([Recipe::inside(count, random, REACH), Recipe::on_edge(count, random, 3.0)]);
        }
        let mut landmarks = Vec::new();
        landmarks.extend((!self.claim.names.is_empty()).then_some(Landmark::Named(index)));
        // Finding every equilibrium costs more than the claim itself, so only some sets do.
        landmarks.extend((0..if index < 24 { 6 } else { 0 }).map(Landmark::Found));
        for landmark in landmarks {
            let distance = random.log_between(1e-3, 1.0);
            let mut in_line = Recipe::near(count, landmark, distance, random);
            in_line.picks[random.below(count - 1)] = Pick::Offset(0.0);
            recipes.extend([
                Recipe::near(count, landmark, distance, random),
                in_line,
                Recipe::near(count, landmark, 0.0, random),
            ]);
        }
        for (state, pick) in recipes.iter_mut().flat_map(|recipe| recipe.picks.iter_mut().enumerate()) {
            *pick = self.options.given_state(self.checker, state).map_or(*pick, Pick::Exact);
        }
        recipes
    }
}
