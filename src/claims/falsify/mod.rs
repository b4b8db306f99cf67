//! The search for a counterexample to one claim, and the verdict that it supports.

mod beside;
mod blind;
mod confirm;
mod directed;
mod observe;
mod sampling;
mod shrink;
mod space;
mod surfaces;
mod thresholds;
mod ties;

use std::collections::{BTreeMap, BTreeSet};

use super::Options;
use super::finding::{Counterexample, Finding, Tally};
use crate::analysis::Effort;
use crate::evaluate::program::Term;
use crate::evaluate::{
    CompiledClaim, CompiledStudy, Depth, Doubt, Evaluator, Pick, SampleOutcome, SampleResult, SampleSetting,
    StateSample,
};
use crate::expr::ast::Relation;
use crate::expr::predicate::{Concern, Cost, Predicate};
use crate::proof::Suspect;
use crate::random::Random;
use crate::study::Verdict;
pub use observe::Observation;
pub use sampling::Samples;
use space::Space;
pub use thresholds::Threshold;

/// A general claim holds only if this many samples were decided, or a quarter of those asked for.
const ENOUGH: usize = 20;
/// The random sets at which a proved claim is still tried, and those if it simulates.
const FEW: usize = 12;
const FEW_SIMULATED: usize = 3;
/// Confirmation is slow, and a claim whose counterexamples keep failing it stays undecided.
const MAX_UNCONFIRMED: usize = 4;
/// How many samples that seem to fail in screening get their orbits at once.
const MAX_FOLLOWED_UP: usize = 4;

/// A hypothesis that was never met is vacuous only if the numerics failed in at most one of this many samples. One that
/// is met only in those samples is wrongly called vacuous.
const DRAWN_PER_DOUBT: usize = 20;

/// A hypothesis with an equality that came within this margin is undecided, and not vacuous.
const NEAR_EQUALITY: f64 = 1e-3;

/// The margin of a sample whose thresholds could not be solved for. It says nothing of how to get there.
const UNSOLVED: f64 = -1e3;

/// One sample.
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    /// Before `let` has had its say.
    pub values: Vec<f64>,
    pub setting: SampleSetting,
}

/// Ends the search early.
pub enum Stop {
    Refuted(Box<Counterexample>),
    GivenUp,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// At random, so on no threshold.
    Drawn,
    /// Drawn, but with round numbers that may lie on a threshold.
    Round,
    Searched,
}

pub struct Falsifier<'a> {
    compiled: &'a CompiledStudy,
    claim: &'a CompiledClaim,
    options: &'a Options,
    space: Space,
    /// Each is solved for in every sample.
    thresholds: Vec<Threshold>,
    /// The values that a counterexample is kept close to.
    home: Vec<f64>,
    /// How many sets to draw.
    samples: usize,
    /// Whether they only guard a proof.
    is_brief: bool,
    random: Random,
    tally: Tally,
    /// Why drawn samples counted for neither side.
    doubts: BTreeMap<Doubt, usize>,
    /// The first values at which each doubt arose.
    doubted_at: BTreeMap<Doubt, Vec<f64>>,
    /// How many of the drawn samples were decided, and those that the numerics left open.
    drawn_decided: usize,
    open: Vec<blind::OpenSample>,
    /// Why the claim could not be decided in some part of the ranges.
    blind_region: Option<Doubt>,
    unconfirmed: usize,
    /// How many samples beside a bifurcation were left open.
    open_beside: usize,
    followed_up: usize,
    /// The numbers of ties that random samples have, which therefore come from identities.
    usual_ties: BTreeSet<u32>,
    /// Where the directed search starts from.
    seen: Vec<(Case, SampleOutcome)>,
}

impl<'a> Falsifier<'a> {
    /// With `fixed` values, no parameter is varied.
    pub fn new(
        compiled: &'a CompiledStudy,
        id: &str,
        claim: &'a CompiledClaim,
        fixed: Option<Vec<f64>>,
        options: &'a Options,
    ) -> Self {
        let tied: Vec<usize> = claim.constraints.iter().map(|tie| tie.0).collect();
        let by_default = match claim.cost {
            Cost::Formulas => 600,
            Cost::Search => 400,
            Cost::Orbits => 100,
        };
        Self {
            compiled,
            claim,
            options,
            space: fixed.as_deref().map_or_else(|| Space::new(&compiled.study, &tied), Space::point),
            home: fixed.unwrap_or_else(|| compiled.study.values(None)),
            samples: options.samples.unwrap_or(by_default),
            is_brief: false,
            random: Random::new(options.seed, id),
            tally: Tally::default(),
            doubts: BTreeMap::new(),
            doubted_at: BTreeMap::new(),
            thresholds: Vec::new(),
            drawn_decided: 0,
            open: Vec::new(),
            blind_region: None,
            unconfirmed: 0,
            open_beside: 0,
            followed_up: 0,
            usual_ties: BTreeSet::new(),
            seen: Vec::new(),
        }
    }

    /// The sets of thresholds on which the claim is to be searched. The first may be empty.
    pub fn thresholds(&self) -> Vec<Vec<Threshold>> {
        Threshold::choices(self.claim, &self.space.varied)
    }

    pub fn on_thresholds(self, thresholds: Vec<Threshold>) -> Self {
        let is_slow = thresholds.iter().any(Threshold::is_bifurcation) && self.options.samples.is_none();
        Self { samples: if is_slow { self.samples.min(150) } else { self.samples }, thresholds, ..self }
    }

    fn is_general(&self) -> bool {
        !self.space.varied.is_empty()
    }

    /// Whether there is anything to sample: a parameter that varies, or a free state that was not given.
    fn has_room(&self) -> bool {
        self.is_general()
            || self.claim.free.iter().any(|&state| self.options.given_state(self.compiled, state).is_none())
    }

    pub fn run(mut self, id: &str, shared: &Samples) -> Finding {
        let ended = self.sample(shared).and_then(|()| if self.has_room() { self.direct(shared) } else { Ok(()) });
        let ended = ended.and_then(|()| self.survey_equilibria(shared)).and_then(|()| self.retry_open_samples());
        self.finding(id, ended)
    }

    /// A few samples and no search, for a claim that has been proved.
    pub fn run_briefly(mut self, id: &str, shared: &Samples) -> Finding {
        let few = if self.simulates() { FEW_SIMULATED } else { FEW };
        (self.samples, self.is_brief) = (self.options.samples.unwrap_or(few), true);
        let ended = self.sample(shared);
        self.finding(id, ended)
    }

    /// The counterexample at values where a proof has failed, if there is one.
    pub fn follow_up(mut self, suspect: &Suspect) -> Option<Counterexample> {
        let case = self.case_at(self.space.nearest(&suspect.parameters), |state| suspect.states.get(&state).copied());
        match self.visit(&case, Depth::Normal) {
            Err(Stop::Refuted(counterexample)) => Some(*counterexample),
            _ => self.as_exactly_known(&case).filter(|_| suspect.is_certain),
        }
    }

    /// A free state with no value has its typical size.
    fn case_at(&self, values: Vec<f64>, state: impl Fn(usize) -> Option<f64>) -> Case {
        let pick = |index| state(index).map_or(Pick::Spread { decades: 0.0, sign: 1.0 }, Pick::Exact);
        let picks = (0..self.compiled.scales().len()).filter(|_| !self.claim.free.is_empty()).map(pick).collect();
        let setting = SampleSetting { state_sample: StateSample { picks, landmark: None }, ..SampleSetting::default() };
        Case { values, setting }
    }

    fn finding(self, id: &str, ended: Result<(), Stop>) -> Finding {
        let (verdict, counterexample, doubt) = match ended {
            Err(Stop::Refuted(counterexample)) => (Verdict::Refuted, Some(*counterexample), None),
            _ => match self.verdict() {
                Ok(verdict) => (verdict, None, None),
                Err(doubt) => (Verdict::Undecided, None, Some(doubt)),
            },
        };
        let place = doubt.as_ref().and_then(|doubt| self.doubted_at.get(doubt)).filter(|_| self.is_general());
        let named = |values: &Vec<f64>| {
            self.changed(values)
                .into_iter()
                .map(|index| (self.compiled.study.parameters.keys()[index].clone(), values[index]))
                .collect()
        };
        let (undecided_at, coefficients) = (place.map(named), self.coefficients());
        Finding {
            id: id.into(),
            verdict,
            general: self.is_general(),
            absent: if verdict == Verdict::Vacuous && !self.is_general() { self.absent() } else { Vec::new() },
            tally: self.tally,
            counterexample,
            doubt,
            undecided_at,
            coefficients,
            proof: None,
            unproved: None,
            suggestion: None,
            repair: None,
        }
    }

    /// The equilibria that the hypothesis needs, and that do not exist at home.
    fn absent(&self) -> Vec<String> {
        let (program, Ok(set)) = (&self.claim.program, self.parameter_set(&self.home, Effort::Quick)) else {
            return Vec::new();
        };
        let given = self.claim.given.iter().flat_map(|given| program.conjuncts(given.condition));
        let asked = given.filter_map(|node| match program.term(node)? {
            Term::Predicate(call) if call.predicate == Predicate::Exists => call.equilibria.first().copied(),
            _ => None,
        });
        let needed = self.claim.names.iter().filter(|(_, required)| *required).map(|(name, _)| *name).chain(asked);
        let mut evaluator = Evaluator::new(self.compiled, program, &set);
        let is_absent =
            |name: &usize| evaluator.presence(*name).is_ok_and(|it| matches!(&it.exists, Ok(it) if !it.value));
        let absent = needed.collect::<BTreeSet<_>>().into_iter().filter(is_absent);
        absent.map(|name| self.compiled.study.equilibria.keys()[name].clone()).collect()
    }

    /// The verdict when no counterexample stands.
    fn verdict(&self) -> Result<Verdict, Doubt> {
        if self.unconfirmed > 0 {
            return Err(Doubt::Unconfirmed);
        }
        if let Some(suspicion) = self.doubts.keys().find(|doubt| matches!(doubt, Doubt::Suspected(_))) {
            return Err(suspicion.clone());
        }
        let commonest = self.doubts.iter().max_by_key(|(_, count)| **count).map(|(doubt, _)| doubt.clone());
        let numerical: usize =
            self.doubts.iter().filter(|(doubt, _)| **doubt != Doubt::Undefined).map(|(_, n)| n).sum();
        if self.tally.met == 0 {
            return match commonest {
                _ if self.nears_equality() => Err(Doubt::Equality),
                Some(doubt) if numerical * DRAWN_PER_DOUBT > self.tally.drawn => Err(doubt),
                _ => Ok(Verdict::Vacuous),
            };
        }
        let needed = if self.has_room() { ENOUGH.min(self.samples.div_ceil(4)) } else { 1 };
        if let Some(doubt) = &self.blind_region {
            return Err(doubt.clone());
        }
        if self.tally.decided >= needed.max(1) && numerical <= self.tally.decided {
            Ok(Verdict::Holds)
        } else {
            Err(commonest.unwrap_or(if self.nears_equality() { Doubt::Equality } else { Doubt::TooFew }))
        }
    }

    /// Whether the hypothesis asks for an equality of parameters, which can be met, though never by chance.
    fn nears_equality(&self) -> bool {
        let program = &self.claim.program;
        let came_close =
            self.seen.iter().any(|seen| matches!(seen.1, SampleOutcome::Outside(margin) if margin > -NEAR_EQUALITY));
        let is_equality = |node| match program.term(node) {
            Some(&Term::Compare { relation: Relation::Equal, left, right, .. }) => {
                let counts =
                    [left, right].iter().any(|side| matches!(program.term(*side), Some(Term::Count(_) | Term::Cycles)));
                !counts
                    && !program.varies[node.index()]
                    && (came_close || !program.expensive[node.index()] || !self.thresholds.is_empty())
            }
            _ => false,
        };
        let conjuncts = self.claim.given.iter().flat_map(|given| program.conjuncts(given.condition));
        self.thresholds.iter().any(Threshold::is_bifurcation)
            || (self.is_general() && conjuncts.into_iter().any(is_equality))
    }

    /// The parameters that are not at home, and that no `let` ties.
    fn changed(&self, values: &[f64]) -> Vec<usize> {
        (0..values.len()).filter(|&i| !self.claim.is_constrained(i) && values[i] != self.home[i]).collect()
    }

    fn counts(&self) -> bool {
        self.claim.program.terms().any(|term| matches!(term, Term::Count(_)))
    }

    fn is_about(&self, concern: Concern) -> bool {
        self.claim.program.terms().any(|term| match term {
            Term::Predicate(call) => call.predicate.row().concern == concern,
            Term::Cycles => concern == Concern::Cycles,
            _ => false,
        })
    }

    fn simulates(&self) -> bool {
        self.claim.cost == Cost::Orbits
    }

    /// Runs `body` in a fresh parameter set for the case. The error is the outcome where `let` leaves no parameter set.
    fn within<T>(
        &self,
        case: &Case,
        depth: Depth,
        effort: Effort,
        body: impl FnOnce(&mut Evaluator) -> T,
    ) -> Result<T, SampleOutcome> {
        let set = self.parameter_set(&case.values, effort)?;
        Ok(body(&mut self.claim.evaluator(self.compiled, &set, &case.setting, depth)))
    }

    fn attempt(&self, case: &Case, depth: Depth) -> SampleResult {
        let attempt = |evaluator: &mut Evaluator| self.claim.attempt(evaluator, &case.setting.state_sample);
        self.within(case, depth, Effort::Quick, attempt).unwrap_or_else(SampleResult::from)
    }

    /// Evaluates a sample of the directed search, and counts it.
    fn visit(&mut self, case: &Case, depth: Depth) -> Result<SampleOutcome, Stop> {
        let trial = self.attempt(case, depth);
        self.record(case, trial, depth, Origin::Searched)
    }

    fn record(
        &mut self,
        case: &Case,
        mut trial: SampleResult,
        depth: Depth,
        origin: Origin,
    ) -> Result<SampleOutcome, Stop> {
        *(if origin == Origin::Searched { &mut self.tally.searched } else { &mut self.tally.drawn }) += 1;
        if trial.notes.screened {
            let is_followed_up =
                trial.outcome.fails() && self.followed_up < MAX_FOLLOWED_UP && self.is_about(Concern::EveryOrbit);
            self.followed_up += usize::from(is_followed_up);
            return if is_followed_up { self.visit(case, Depth::Normal) } else { Ok(trial.outcome) };
        }
        if matches!(trial.outcome, SampleOutcome::Judged { .. }) {
            if origin == Origin::Drawn && !trial.fails() {
                self.usual_ties.insert(trial.notes.ties);
            }
            let unusual = trial.notes.ties > 0 && !self.usual_ties.contains(&trial.notes.ties);
            if (trial.fails() || unusual) && !self.is_off_thresholds(case, &trial, depth) {
                trial.outcome = SampleOutcome::Open { met: self.is_met_nearby(case), doubt: Doubt::TooClose };
            }
        }
        if trial.fails() {
            match self.confirm(case, &trial, depth) {
                Ok(counterexample) => {
                    self.count(&trial.outcome, origin);
                    return Err(Stop::Refuted(Box::new(counterexample)));
                }
                Err(second_opinion) => trial.outcome = second_opinion,
            }
            self.unconfirmed +=
                usize::from(matches!(trial.outcome, SampleOutcome::Open { doubt: Doubt::Unconfirmed, .. }));
        }
        self.count(&trial.outcome, origin);
        if let SampleOutcome::Open { doubt, .. } = &trial.outcome
            && origin != Origin::Searched
            && blind::is_open(&trial.outcome)
        {
            self.open.push(blind::OpenSample { case: case.clone(), doubt: doubt.clone(), origin });
        }
        if let SampleOutcome::Open { doubt, .. } = &trial.outcome
            && !self.doubted_at.contains_key(doubt)
        {
            self.doubted_at.insert(doubt.clone(), self.solved(&case.values).unwrap_or_else(|| case.values.clone()));
        }
        if self.unconfirmed >= MAX_UNCONFIRMED { Err(Stop::GivenUp) } else { Ok(trial.outcome) }
    }

    fn count(&mut self, outcome: &SampleOutcome, origin: Origin) {
        match outcome {
            SampleOutcome::Outside(_) => {}
            SampleOutcome::Open { met, doubt } => {
                self.tally.met += usize::from(*met);
                self.tally.too_close += usize::from(*doubt == Doubt::TooClose);

                // A directed search heads for the thresholds, so being too close there is no sign of trouble.
                let is_telling =
                    matches!(doubt, Doubt::Suspected(_)) || (*doubt != Doubt::TooClose && self.tally.decided < ENOUGH);
                if origin != Origin::Searched || (*met && is_telling) {
                    *self.doubts.entry(doubt.clone()).or_default() += 1;
                }
            }
            SampleOutcome::Judged { .. } => {
                self.tally.met += 1;
                self.tally.decided += 1;
                self.drawn_decided += usize::from(origin != Origin::Searched);
                let margins =
                    outcome.margin().filter(|margin| *margin < 1.0).into_iter().chain(self.tally.smallest_margin);
                self.tally.smallest_margin = margins.reduce(f64::min);
            }
        }
    }
}
