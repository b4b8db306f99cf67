//! The samples that every claim starts with: the file's values, its scenarios, and random draws.

use super::surfaces::{ParameterFamily, SurfaceSample};
use crate::model::Model;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::space::Space;
use super::{Case, Falsifier, Origin, Stop};
use crate::analysis::Effort;
use crate::evaluate::{
    CompiledStudy, Depth, Doubt, Landmark, ParameterSet, Pick, SampleOutcome, SampleResult, SampleSetting, StateSample,
};
use crate::expr::predicate::Concern;
use crate::random::Random;
use crate::sync::once;

/// Beyond this many, sets are drawn again by each claim rather than kept.
const MAX_SHARED: usize = 2000;
/// Sets whose equilibria are surveyed for each that is simulated, times the cube of the number of states.
const SURVEYED: usize = 540;
/// The most powers of ten between a free state and its typical size.
const REACH: f64 = 7.0;

/// In how many sets a free time is put at each feature of the forcing.
const TIMED_SETS: usize = 24;

/// The parameter sets that all the claims of a study share, with what has been computed for each.
pub struct Samples {
    seed: u64,
    space: Space,
    /// The file's own values, then its scenarios.
    named: Vec<ParameterSet>,
    drawn: Vec<OnceLock<ParameterSet>>,
    surfaces: OnceLock<Vec<SurfaceSample>>,
}

impl Samples {
    pub fn new(compiled: &CompiledStudy, seed: u64) -> Self {
        let study = &compiled.study;
        let mut sets = vec![study.values(None)];
        for scenario in study.scenarios.keys() {
            sets.extend(Some(study.values(Some(scenario))).filter(|values| !sets.contains(values)));
        }
        Self {
            seed,
            space: Space::new(study, &[]),
            named: sets.iter().map(|values| compiled.single_set(values)).collect(),
            drawn: (0..MAX_SHARED).map(|_| OnceLock::new()).collect(),
            surfaces: OnceLock::new(),
        }
    }

    pub(super) fn surfaces(&self, compiled: &CompiledStudy) -> &Vec<SurfaceSample> {
        once(&self.surfaces, || {
            let model_at = |values: &[f64]| Some(compiled.without_counters().at(values));
            let family = ParameterFamily { space: &self.space, home: self.named[0].values(), model_at: &model_at };
            // Authors choose their values near what is interesting.
            let is_in_ranges =
                |set: &&ParameterSet| set.values().iter().enumerate().all(|(i, &x)| self.space.admits(i, x));
            let named: Vec<&ParameterSet> = self.named.iter().filter(is_in_ranges).take(4).collect();
            family.sample_surfaces(
                compiled.system().dimension(),
                &mut Random::new(self.seed, "surfaces"),
                |index, take| {
                    let set = named.get(index).copied().unwrap_or_else(|| self.drawn(compiled, index));
                    take(set.values(), &set.results);
                },
            )
        })
    }

    /// A random set, of the first few thousand.
    pub(super) fn drawn(&self, compiled: &CompiledStudy, index: usize) -> &ParameterSet {
        once(&self.drawn[index], || self.draw(compiled, index))
    }

    fn is_cornered(index: usize) -> bool {
        index % 5 == 4
    }

    fn draw(&self, compiled: &CompiledStudy, index: usize) -> ParameterSet {
        compiled.set(&self.space.draw(&mut Random::new(self.seed, &format!("set {index}")), Self::is_cornered(index)))
    }
}

impl Falsifier<'_> {
    pub(super) fn sample(&mut self, shared: &Samples) -> Result<(), Stop> {
        let in_ranges = |set: &&ParameterSet| {
            (set.values().iter().enumerate()).all(|(i, &x)| self.claim.is_constrained(i) || self.space.admits(i, x))
        };
        let named: Vec<&ParameterSet> = shared.named.iter().filter(in_ranges).collect();
        // Fixed values need not be those of a scenario.
        let only = self.compiled.single_set(&self.space.nearest(&shared.space.draw(&mut self.random, false)));
        let depth = if self.has_room() || self.is_brief { Depth::Normal } else { Depth::Thorough };
        let (first, count) = (named.len(), if self.has_room() { self.samples } else { usize::from(named.is_empty()) });
        // The first batches are small, since most false claims fail at once.
        let mut next = 0;
        while next < first + count {
            let batch = next..(next + next.clamp(2, 256)).min(first + count);
            next = batch.end;
            let trial = |index: usize| {
                let unshared;
                let set = match index.checked_sub(first) {
                    None => named[index],
                    Some(_) if !self.is_general() => named.first().copied().unwrap_or(&only),
                    Some(index) if index < MAX_SHARED => shared.drawn(self.compiled, index),
                    Some(index) => {
                        unshared = shared.draw(self.compiled, index);
                        &unshared
                    }
                };
                let by_chance = index.checked_sub(first).is_some_and(|index| !Samples::is_cornered(index));
                let depth =
                    if index == 0 && self.claim.free.is_empty() && !self.is_brief { Depth::Thorough } else { depth };
                (self.try_set(set, index, depth), depth, if by_chance { Origin::Drawn } else { Origin::Round })
            };
            for ((case, trial), depth, origin) in batch.into_par_iter().map(trial).collect::<Vec<_>>() {
                let outcome = self.record(&case, trial, depth, origin)?;
                if self.seen.len() < MAX_SHARED {
                    self.seen.push((case, outcome));
                }
            }
        }
        Ok(())
    }

    /// A second attractor may exist in few parameter sets. Equilibria cost far less than orbits, so many more sets
    /// are searched for one that contradicts a claim about every orbit.
    pub(super) fn survey_equilibria(&mut self, shared: &Samples) -> Result<(), Stop> {
        if !self.is_general() || !self.is_about(Concern::EveryOrbit) {
            return Ok(());
        }
        let size = self.compiled.system().dimension().max(3);
        let end = (SURVEYED * self.samples / (size * size * size)).min(MAX_SHARED);
        for first in (self.samples..end).step_by(256) {
            let trial = |index: usize| self.try_set(shared.drawn(self.compiled, index), index, Depth::Screening);
            for (case, trial) in (first..end.min(first + 256)).into_par_iter().map(trial).collect::<Vec<_>>() {
                if trial.fails() || (trial.outcome.fails() && self.claim.iff.is_none()) {
                    self.record(&case, trial, Depth::Screening, Origin::Searched)?;
                }
            }
        }
        Ok(())
    }

    /// One parameter set at several states: the one that speaks for all of them.
    pub(super) fn try_set(&self, shared: &ParameterSet, index: usize, depth: Depth) -> (Case, SampleResult) {
        let seed = self.options.seed.wrapping_mul(1_000_003).wrapping_add(index as u64);
        let start = (self.claim.free.is_empty() && !self.options.state.is_empty()).then(|| {
            let initial = shared.model().initial.iter().copied().enumerate();
            initial.map(|(state, x)| self.options.given_state(self.compiled, state).unwrap_or(x)).collect()
        });
        let setting = SampleSetting { state_sample: StateSample::default(), seed, start };
        let case = |state_sample| Case {
            values: shared.values().to_vec(),
            setting: SampleSetting { state_sample, ..setting.clone() },
        };
        let tied = match self.is_constrained().then(|| self.parameter_set(shared.values(), Effort::Quick)) {
            Some(Err(outcome)) => {
                return (case(self.state_samples(shared.model(), seed, index).swap_remove(0)), outcome.into());
            }
            tied => tied.and_then(Result::ok),
        };
        let mut evaluator = self.claim.evaluator(self.compiled, tied.as_ref().unwrap_or(shared), &setting, depth);
        let mut best: Option<(StateSample, SampleResult)> = None;
        for state_sample in self.state_samples(shared.model(), seed, index) {
            let mut trial = self.claim.attempt(&mut evaluator, &state_sample);
            // One state at which rounding hides the answer says nothing of the others.
            if trial.fails() && self.fails_by_rounding(&case(state_sample.clone()), &trial, depth) {
                trial.outcome = SampleOutcome::Open { met: true, doubt: Doubt::TooClose };
            }
            // A failure that rests on a tie may not stand, so it must not hide a plain one.
            let plainer = |best: &SampleResult| trial.fails() && trial.notes.inexact.len() < best.notes.inexact.len();
            best = best
                .filter(|best| !trial.outcome.outweighs(&best.1.outcome) && !plainer(&best.1))
                .or(Some((state_sample, trial)));
        }
        let (state_sample, trial) = best.expect("there is always a state sample");
        (case(state_sample), trial)
    }

    /// Where to put the free states in one sample. The last coordinate is time.
    fn state_samples(&self, model: &Model, seed: u64, index: usize) -> Vec<StateSample> {
        if self.claim.free.is_empty() {
            return vec![StateSample::default()];
        }
        let (count, random) = (self.compiled.scales().len(), &mut Random::new(seed, "states"));
        let mut state_samples =
            vec![StateSample::inside(count, random, 1.5), StateSample::inside(count, random, REACH)];
        if !self.simulates() {
            state_samples.extend([StateSample::inside(count, random, REACH), StateSample::on_edge(count, random, 3.0)]);
        }
        let mut landmarks = Vec::new();
        landmarks.extend((!self.claim.names.is_empty()).then_some(Landmark::Named(index)));
        // Finding every equilibrium costs more than the claim itself, so only some sets do.
        landmarks.extend((0..if index < 24 { 6 } else { 0 }).map(Landmark::Found));
        for landmark in landmarks {
            let distance = random.log_between(1e-3, 1.0);
            let mut in_line = StateSample::near(count, landmark, distance, random);
            in_line.picks[random.below(count - 1)] = Pick::Offset(0.0);
            state_samples.extend([
                StateSample::near(count, landmark, distance, random),
                in_line,
                StateSample::near(count, landmark, 0.0, random),
            ]);
        }
        if self.claim.free.contains(&(count - 1)) && index < TIMED_SETS {
            for time in model.trial_times() {
                let mut timed = StateSample::inside(count, random, 1.5);
                timed.picks[count - 1] = Pick::Exact(time);
                state_samples.push(timed);
            }
        }
        for (state, pick) in state_samples.iter_mut().flat_map(|state_sample| state_sample.picks.iter_mut().enumerate())
        {
            *pick = self.options.given_state(self.compiled, state).map_or(*pick, Pick::Exact);
        }
        state_samples
    }
}
