//! Follows one orbit until a trapping region, its trend or its recurrence tells its fate.

mod rest;

use super::attractors::Attractors;
use super::outcome::{Fate, LimitSet, Tail};
use super::recurrence::{Advice, Loop, NEAR, Recurrence, Skip};
use super::samples::{Extent, OrbitSample, TailRecorder};
use super::section::Section;
use super::trend::{ESCAPED, Trend, TrendSignal};
use super::{SUPPORTED, lyapunov};
use crate::analysis::equilibria::refine;
use crate::analysis::linearise::Stability;
use crate::analysis::stability::local_stability;
use crate::integrate::{Ending, Solver, Tolerance};
use crate::model::Model;
use crate::reason::Reason;
use rest::VISIBLE_GROWTH;

const HORIZON: f64 = 1e140;
/// A population may be overtaken after a long run of exponential growth, so it is followed for this many e-folds.
const LONGEST_RUN: f64 = 2000.0;
/// For this many, while a slower state is on its way.
const ENDLESS_RUN: f64 = 1e13;
/// Or for this many steps, if others oscillate meanwhile.
const LONGEST_STAY: usize = 2000;

/// A start this near an equilibrium, relatively, stays there. One that truly lies that near a saddle is not seen to
/// leave.
const STARTS_AT_REST: f64 = 1e-14;

/// On a heteroclinic cycle, a state whose peaks are below e to this power is dying out. A later recovery is missed.
const LN_VANISHED: f64 = -1e4;

/// On a heteroclinic cycle, a state whose troughs are below e to this power comes arbitrarily near zero.
const LN_TOUCHES_ZERO: f64 = -1e3;

/// The steps allowed for one more turn of a heteroclinic cycle.
const LAST_LOOP: usize = 1500;

type Classification = (Fate, Tail);

pub struct LimitSetClassifier<'a> {
    model: &'a Model,
    known: &'a Attractors,
    start: &'a [f64],
    solver: Solver<'a>,
    now: OrbitSample,
    trend: Trend,
    section: Section,
    recurrence: Recurrence<'a>,
    /// Whether the orbit came to rest where it should not be able to.
    is_suspect: bool,
    /// Whether this is followed for the sake of another orbit.
    is_copy: bool,
    /// For how many steps some state has been far above its ordinary sizes.
    steps_far_out: usize,
}

impl<'a> LimitSetClassifier<'a> {
    pub fn new(start: &'a [f64], known: &'a Attractors, tolerance: f64) -> Self {
        let now = OrbitSample::at_rest(start);
        Self {
            model: &known.flow.model,
            known,
            start,
            solver: known.flow.solver(start, Tolerance::new(tolerance)),
            trend: Trend::new(&now, known),
            section: Section::new(&now, known),
            recurrence: Recurrence::new(known, tolerance),
            is_suspect: false,
            is_copy: false,
            steps_far_out: 0,
            now,
        }
    }

    /// The outcome, and whether a tighter tolerance might change it.
    pub fn run(mut self, budget: usize) -> (LimitSet, bool) {
        let refusal = self.model.system.unsupported(SUPPORTED).map(|_| self.unresolved(Reason::UnsupportedFeature));
        let mut classification = refusal.or_else(|| self.starts_at_rest());
        let (fate, tail) = loop {
            classification = match classification {
                Some((Fate::Equilibrium { .. } | Fate::Unbounded { .. } | Fate::Heteroclinic, _))
                    if self.recurrence.is_nudged() =>
                {
                    break self.fragile();
                }
                Some((Fate::Equilibrium { state, .. }, _)) if self.would_recover(&state) => {
                    break self.unresolved(Reason::SlowRecovery);
                }
                Some(classification) => break classification,
                None if self.solver.work() > budget => Some(self.last_resort(budget)),
                None => self.step(),
            }
        };
        match self.recurrence.unconfirmed.take().filter(|skip| self.may_have_overshot(skip, &fate)) {
            Some(skip) => self.run_again_from(&skip, budget),
            None => (LimitSet { fate, time: self.solver.time(), steps: self.solver.work(), tail }, self.is_suspect),
        }
    }

    /// Whether the orbit left its loop straight after a skip, which may thus have carried it into another basin.
    fn may_have_overshot(&self, skip: &Skip, fate: &Fate) -> bool {
        let is_outside = |(x, extent): (&f64, &Extent)| *x < extent.low || extent.high < *x;
        let has_left = match fate {
            Fate::Equilibrium { state, .. } => state.iter().zip(&skip.extents).any(is_outside),
            other => matches!(other, Fate::Unbounded { .. }),
        };
        has_left && self.model.system.is_autonomous()
    }

    /// With shorter skips, so that in the end the orbit leaves by itself or not at all.
    fn run_again_from(&self, skip: &Skip, budget: usize) -> (LimitSet, bool) {
        let mut again =
            Self { is_copy: self.is_copy, ..Self::new(self.start, self.known, self.recurrence.usual_tolerance) };
        again.go_to(&skip.from);
        again.trend = Trend::new(&again.now, self.known);
        (again.recurrence.reach, again.recurrence.extrapolated_from) =
            (skip.size / 4.0, self.recurrence.extrapolated_from);
        let (outcome, is_suspect) = again.run(budget);
        let (time, steps) = (outcome.time + skip.from.time, outcome.steps + self.solver.work());
        (LimitSet { time, steps, ..outcome }, is_suspect)
    }

    /// A start that is an equilibrium to its last digits stays there, although rounding would push it off a saddle.
    fn starts_at_rest(&self) -> Option<Classification> {
        let is_start =
            |point: &Vec<f64>| point.iter().zip(self.start).all(|(at, x)| (at - x).abs() <= STARTS_AT_REST * at.abs());
        let index = self.known.equilibria.iter().position(is_start).filter(|_| self.model.system.is_autonomous());
        index.map(|index| self.at_known(index))
    }

    fn step(&mut self) -> Option<Classification> {
        if let Some(index) = self.known.trapping(&self.now.state) {
            return Some(self.at_known(index));
        }
        if self.now.time >= HORIZON {
            return Some(self.unresolved(Reason::TooSlow));
        }
        let advanced = self.solver.advance(self.section.next_stop().min(HORIZON));
        self.now.update(&self.solver);
        let run = if self.trend.may_turn_back(&self.now) { ENDLESS_RUN } else { LONGEST_RUN };
        let room = |i: usize| if self.solver.growth(i).is_some() { run } else { ESCAPED + 1.0 };
        match advanced {
            // A state that is far out and falling may have got there by one faulty step.
            Err(Ending::BlowUp { state, .. }) if !self.is_coming_back() => return Some(self.unbounded(Some(&state))),
            Err(_) if self.is_beyond(|_| ESCAPED) && !self.is_coming_back() => return Some(self.unbounded(None)),
            Err(ending) => return Some(self.unresolved(ending.reason())),
            Ok(()) if self.is_beyond(room) && !self.is_coming_back() => return Some(self.unbounded(None)),
            Ok(()) => {}
        }
        self.steps_far_out = if self.is_beyond(|_| ESCAPED) { self.steps_far_out + 1 } else { 0 };
        if self.steps_far_out > LONGEST_STAY && !self.is_coming_back() {
            return Some(self.unbounded(None));
        }
        self.follow_trend().or_else(|| self.follow_recurrence())
    }

    /// Whether some state is more e-folds above its ordinary sizes than it has room for.
    fn is_beyond(&self, room: impl Fn(usize) -> f64) -> bool {
        (0..self.start.len()).any(|i| self.now.ln[i] > self.trend.ceilings[i] + room(i))
    }

    /// Whether the state that is furthest above its ordinary sizes is falling.
    fn is_coming_back(&self) -> bool {
        let height = |i: &usize| self.now.ln[*i] - self.trend.ceilings[*i];
        let highest = (0..self.start.len()).max_by(|a, b| height(a).total_cmp(&height(b)));
        highest.and_then(|i| self.solver.growth(i)).is_some_and(|growth| growth < 0.0)
    }

    fn follow_trend(&mut self) -> Option<Classification> {
        match self.trend.observe(&self.now, &self.solver, self.known)? {
            TrendSignal::Rest(limit) => {
                (!self.is_under_way(&limit, 1e3) && !self.is_leaving(&limit)).then(|| self.at_rest(limit))
            }
            TrendSignal::Creep(index) => {
                let growth = self.fastest_growth(&self.known.equilibria[index], |i| self.now.ln[i].is_finite());
                (growth * self.now.time < VISIBLE_GROWTH).then(|| self.at_known(index))
            }
            TrendSignal::Escape => Some(self.unbounded(None)),
            TrendSignal::Gone(states) => {
                states.into_iter().for_each(|i| self.now.set(i, 0.0));
                self.solver.place(&self.now.state, &self.now.ln);
                self.trend = Trend::new(&self.now, self.known);
                None
            }
        }
    }

    fn follow_recurrence(&mut self) -> Option<Classification> {
        let passage = self.section.observe(&self.now, &mut self.solver, self.known);
        if self.section.cut != self.recurrence.cut {
            self.recurrence.change_cut(self.section.cut);
        }
        let (passage, tolerance) = (passage?, self.recurrence.tolerance);
        let at = &passage.at;
        if self.known.forcing.as_ref().is_some_and(|forcing| !forcing.is_steady(self.model, &at.state, at.time)) {
            return None;
        }
        let advice = self.recurrence.observe(passage);
        self.section.cut = self.recurrence.cut;
        if self.recurrence.tolerance != tolerance {
            self.solver.retune(Tolerance::new(self.recurrence.tolerance));
        }
        match advice? {
            Advice::Move(point) => {
                self.go_to(&point);
                None
            }
            Advice::Isolated(closed) => Some(self.on_loop(closed, true)),
            Advice::Family(closed) => Some(self.in_family(closed)),
            Advice::Fragile => Some(self.fragile()),
            Advice::Widening(extents) => Some(self.widening(extents)),
        }
    }

    fn go_to(&mut self, point: &OrbitSample) {
        self.solver.place(&point.state, &point.ln);
        self.now.update(&self.solver);
        self.section.restart(&self.now);
    }

    fn unresolved(&self, reason: Reason) -> Classification {
        (Fate::Unresolved { reason }, TailRecorder::new(&self.now).finish(vec![false; self.start.len()]))
    }

    fn fragile(&self) -> Classification {
        self.unresolved(Reason::NearRepellingCycle)
    }

    fn unbounded(&self, named: Option<&str>) -> Classification {
        let names = &self.model.system.state_names;
        let has_left =
            |i: usize| self.now.ln[i] > self.trend.ceilings[i] + if self.trend.rising[i] >= 8 { 2.0 } else { 20.0 };
        self.growing((0..names.len()).filter(|&i| has_left(i) || named == Some(&names[i])).collect())
    }

    /// The tail has an earlier point too, which shows the way that the orbit is going.
    fn growing(&self, states: Vec<usize>) -> Classification {
        let mut recorder = TailRecorder::new(&self.trend.earlier);
        recorder.add(&self.now);
        let mut tail = recorder.finish(vec![false; self.start.len()]);
        tail.points =
            vec![self.trend.within_numbers(&self.trend.earlier, 1.0), self.trend.within_numbers(&self.now, 1.5)];
        (Fate::Unbounded { states }, tail)
    }

    fn at_known(&self, index: usize) -> Classification {
        equilibrium(Some(index), self.known.equilibria[index].clone())
    }

    /// Goes once more round a closed orbit, to measure it.
    fn on_loop(&mut self, closed: Loop, isolated: bool) -> Classification {
        if !closed.counting.is_empty() {
            return self.growing(closed.counting);
        }
        if closed.period < 1e-8 * self.now.time && self.model.system.is_autonomous() {
            return self.with_a_new_clock(&closed);
        }
        self.go_to(&closed.at);
        let (mut recorder, until) = (TailRecorder::new(&self.now), self.now.time + closed.period);
        let most_work = 2 * self.solver.work() + 1000;
        if let Err(ending) =
            lyapunov::advance_to(&mut self.solver, until, most_work, |solver| recorder.add_step(solver, 8))
        {
            return self.unresolved(ending.reason());
        }
        let tail = recorder.finish(closed.vanishing);
        let state = tail.points[0].clone();
        match self.unforced_rest(&tail) {
            Some(rest) => self
                .known
                .identify(&rest, |_| 0.0)
                .map_or_else(|| equilibrium(None, rest), |index| self.at_known(index)),
            None => (Fate::Cycle { period: closed.period, state, isolated }, tail),
        }
    }

    /// After a long wait in a trough, the time has too few digits left to measure a period.
    fn with_a_new_clock(&self, closed: &Loop) -> Classification {
        let at = &closed.at;
        let is_lost = |i: usize| at.ln[i].is_finite() && !at.state[i].is_normal() && !closed.vanishing[i];
        if self.is_copy || (0..at.state.len()).any(is_lost) {
            return self.unresolved(Reason::LongWait);
        }
        let (outcome, _) = self.copy_from(&at.state).run(self.solver.work() + 20_000);
        (outcome.fate, outcome.tail)
    }

    fn copy_from<'s>(&'s self, start: &'s [f64]) -> LimitSetClassifier<'s> {
        LimitSetClassifier { is_copy: true, ..LimitSetClassifier::new(start, self.known, 1e-9) }
    }

    /// Forcing may leave the limit untouched, as seasons do a population without the disease.
    fn unforced_rest(&self, tail: &Tail) -> Option<Vec<f64>> {
        let (period, point) = (self.known.forcing.as_ref()?.period, &tail.points[0]);
        let rest = refine(self.model, point).unwrap_or_else(|| point.clone());
        let scale = |i: usize| rest[i].abs().max(1e-3 * self.known.sizes[i][0]);
        let is_near =
            |i: usize| tail.high[i] - tail.low[i] <= 1e-5 * scale(i) && (rest[i] - point[i]).abs() <= 1e-2 * scale(i);
        let stays = |phase: f64| {
            let rates = self.model.field(&rest, self.now.time + phase * period);
            rates.iter().enumerate().all(|(i, rate)| rate.abs() * period <= 1e-10 * scale(i))
        };
        ((0..rest.len()).all(is_near) && (0..16).all(|k| stays(f64::from(k) / 16.0 + 0.01))).then_some(rest)
    }

    /// Near a focus with no linear damping, orbits close to within the solver's error although they are spirals.
    fn in_family(&mut self, closed: Loop) -> Classification {
        let has_shrunk = self.recurrence.extrapolated_from.is_some_and(|amplitude| amplitude > 10.0 * closed.amplitude);
        if !has_shrunk && (closed.amplitude >= 0.05 || self.is_in_wide_family(&closed)) {
            return self.on_loop(closed, false);
        }
        let attracts = |index: usize| {
            has_shrunk || local_stability(self.model, &self.known.equilibria[index]).stability == Stability::Stable
        };
        match self.known.nearest(&closed.at.state) {
            Some((index, distance, next)) if distance < 0.03 && next > 10.0 * distance && attracts(index) => {
                self.at_known(index)
            }
            _ => self.unresolved(Reason::CirclesTooNear),
        }
    }

    /// Whether the orbits are still closed far from the centre, where any damping would show.
    fn is_in_wide_family(&self, closed: &Loop) -> bool {
        let inflate =
            |(x, extent): (&f64, &Extent)| x + (x - 0.5 * (extent.low + extent.high)) * 0.2 / closed.amplitude;
        let start: Vec<f64> = closed.at.state.iter().zip(&closed.extents).map(inflate).collect();
        !self.is_copy && matches!(self.copy_from(&start).run(5000).0.fate, Fate::Cycle { isolated: false, .. })
    }

    /// Goes on until each state has peaked again, so that the tail has points of the whole loop.
    fn widening(&mut self, extents: Vec<Extent>) -> Classification {
        let mut recorder = TailRecorder::new(&self.now);
        let vanishing: Vec<bool> = extents.iter().map(|extent| extent.ln_high < LN_VANISHED).collect();
        let has_peaked =
            |seen: &[Extent]| (0..seen.len()).all(|i| vanishing[i] || seen[i].ln_high >= extents[i].ln_high - 1e-3);
        let most_work = self.solver.work() + LAST_LOOP;
        while !has_peaked(&recorder.extents)
            && self.solver.work() < most_work
            && self.solver.time() < HORIZON
            && self.solver.advance(HORIZON).is_ok()
        {
            recorder.add_step(&mut self.solver, 2);
        }
        recorder.extents = extents;
        recorder
            .extents
            .iter_mut()
            .filter(|extent| extent.ln_low < LN_TOUCHES_ZERO)
            .for_each(|extent| extent.ln_low = f64::NEG_INFINITY);
        (Fate::Heteroclinic, recorder.finish(vanishing))
    }

    /// The dimension of the space in which the orbit moves.
    fn freedom(&self) -> usize {
        let moves = |i: &usize| self.now.ln[*i] > f64::NEG_INFINITY;
        (0..self.start.len()).filter(moves).count().saturating_sub(self.model.system.conserved.len())
    }

    /// For an orbit that has used up its steps.
    fn last_resort(&mut self, budget: usize) -> Classification {
        let is_forced = !self.model.system.is_autonomous();
        if self.section.passages < 50 && (!is_forced || self.known.forcing.is_some()) {
            return self.unresolved(Reason::Unsettled { steps: budget });
        }
        // A chaotic orbit nearly repeats itself now and then, but not for long.
        let (is_near, is_planar) = (self.recurrence.least_gap() < NEAR, !is_forced && self.freedom() <= 2);
        if is_near && (is_planar || self.recurrence.lingers()) {
            return self.unresolved(Reason::NearlyRepeats);
        }
        let revolutions = if self.section.passages == 0 { budget / 30 } else { self.section.passages };
        let (mut companion, interval) = (self.solver.twin(), self.now.time / revolutions as f64);
        let examined = lyapunov::examine([&mut self.solver, &mut companion], self.known, interval, budget);
        self.now.update(&self.solver);
        match (self.known.trapping(&self.now.state), examined) {
            (Some(index), _) => self.at_known(index),
            (None, _) if self.is_beyond(|_| ESCAPED) => self.unbounded(None),
            (None, Ok((fate, _))) if is_near && !lyapunov::is_chaotic(&fate, interval) => {
                self.unresolved(Reason::NearlyRepeats)
            }
            // By Poincaré and Bendixson, a bounded orbit in a plane cannot wander for ever.
            (None, Ok((Fate::Aperiodic { .. }, _))) if is_planar => self.unresolved(Reason::SlowSpiral),
            (None, Ok(classification)) => classification,
            (None, Err(ending)) => self.unresolved(ending.reason()),
        }
    }
}

fn equilibrium(index: Option<usize>, state: Vec<f64>) -> Classification {
    let tail = TailRecorder::new(&OrbitSample::at_rest(&state)).finish(vec![false; state.len()]);
    (Fate::Equilibrium { index, state }, tail)
}
