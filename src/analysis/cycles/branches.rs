//! Families of cycles over the interval of a bifurcation diagram.

use std::f64::consts::TAU;

use rayon::prelude::*;

use super::OVERSHOOT;
use super::coordinates::face_coordinates;
use super::crossings::{crossings, halving};
use super::follow::{Follower, Onset, Stride};
use super::outcome::{Cycle, CycleBranch, CycleDiagram, CycleSpecial, CycleStretch, Envelope};
use super::periodic_orbit::PeriodicOrbit;
use super::search::{find_cycles, guess_from_point};
use super::shooting::{CycleEquations, Drive};
use crate::analysis::bifurcation::{BifurcationKind, Diagram, End, Special, Sweep, short};
use crate::analysis::effort::Effort;
use crate::analysis::equilibria::find_equilibria;
use crate::analysis::linearise::Stability;
use crate::model::Model;
use crate::reason::Reason;

const MAX_STEPS: usize = 400;
/// Steps of the integrator for one family.
const MAX_WORK: usize = 600_000;
/// Families that no Hopf point leads to are sought at about this many values.
const SEARCHES: usize = 5;
const MAX_BRANCHES: usize = 24;

/// Follows the cycles that are born at the diagram's Hopf points, and any others that a search finds.
pub fn cycle_diagram(model: &Model, diagram: &Diagram) -> CycleDiagram {
    let hopfs: Vec<&Special> = diagram.points.iter().filter(|point| point.kind == BifurcationKind::Hopf).collect();
    let mut continuation =
        CycleContinuation { model, sweep: diagram.sweep, waiting: hopfs, found: CycleDiagram::default() };
    while !continuation.waiting.is_empty() {
        let hopf = continuation.waiting.remove(0);
        continuation.start_at_hopf(hopf);
    }
    let search = |value: f64| {
        let model = model.with_parameter(diagram.sweep.parameter, value);
        (value, find_cycles(&model, &find_equilibria(&model, Effort::Quick), Effort::Quick))
    };
    for (value, found) in diagram.sweep.spread(SEARCHES).into_par_iter().map(search).collect::<Vec<_>>() {
        found.cycles.iter().for_each(|cycle| continuation.start_at_cycle(value, cycle));
        if found.cycles.is_empty() && found.unresolved.contains(&Reason::ShootingFails) {
            continuation.warn(value, &Reason::ShootingFails.to_string());
        }
    }
    continuation.found.points.sort_by(|a, b| a.at.value.total_cmp(&b.at.value));
    continuation.found
}

struct CycleContinuation<'a> {
    model: &'a Model,
    sweep: Sweep,
    /// The Hopf points that no family has reached yet.
    waiting: Vec<&'a Special>,
    found: CycleDiagram,
}

/// A cycle of a family, with the stability of the cycles that lead up to it.
type Mark = (Envelope, Stability);

fn envelope(equations: &CycleEquations, orbit: &PeriodicOrbit) -> Envelope {
    let [min, max] = orbit.extremes(equations);
    Envelope { value: orbit.value, period: orbit.period, min, max }
}

fn newborn(hopf: &Special) -> Envelope {
    let period = TAU / hopf.frequency.unwrap_or(f64::NAN);
    Envelope { value: hopf.value, period, min: hopf.state.clone(), max: hopf.state.clone() }
}

impl<'a> CycleContinuation<'a> {
    fn equations(&self, state: &[f64]) -> CycleEquations<'a> {
        let face = face_coordinates(self.model, state, Some(self.sweep.parameter));
        CycleEquations { drive: Drive::Parameter(self.sweep), ..CycleEquations::fixed(self.model, face, 1.0) }
    }

    fn warn(&mut self, value: f64, what: &str) {
        let name = &self.model.system.parameter_names[self.sweep.parameter];
        self.found.warnings.push(format!("at {name} = {} {what}", short(value)));
    }

    fn start_at_hopf(&mut self, hopf: &Special) {
        let equations = self.equations(&hopf.state);
        let centre = equations.face.coordinates(&hopf.state);
        let onset = Onset { centre, value: hopf.value, frequency: hopf.frequency.unwrap_or(f64::NAN) };
        let is_near = |orbit: &PeriodicOrbit| (orbit.value - hopf.value).abs() < 0.02 * self.sweep.unit(hopf.value);
        match [1e-2, 1e-3, 1e-4].into_iter().find_map(|radius| onset.cycle(&equations, radius).filter(is_near)) {
            Some(orbit) => {
                let (marks, end) = self.follow(&equations, orbit);
                self.add(newborn(hopf), marks, [End::Hopf, end]);
            }
            None => self.warn(hopf.value, "no cycle could be started from the Hopf point"),
        }
    }

    fn start_at_cycle(&mut self, value: f64, cycle: &Cycle) {
        if self.found.branches.len() >= MAX_BRANCHES
            || self.found.branches.iter().any(|branch| branch.has(value, cycle))
        {
            return;
        }
        // In a deep trough a state underflows, and would pass for absent.
        let present = |state: &&Vec<f64>| state.iter().filter(|x| x.is_normal()).count();
        let state = cycle.states.iter().max_by_key(present).unwrap_or(&cycle.max);
        let equations = self.equations(state);
        let start =
            || guess_from_point(&equations, value, cycle.period, &equations.face.coordinates(state))?.close(&equations);
        let (Some(rising), Some(mut falling)) = (start(), start()) else {
            return self.warn(value, "a cycle was found, but could not be followed");
        };
        let (ahead, last) = self.follow(&equations, rising);
        if last == End::Closed {
            return self.add(ahead[0].0.clone(), ahead[1..].to_vec(), [last; 2]);
        }
        falling.reverse();
        let (behind, first) = self.follow(&equations, falling);
        let back = behind.windows(2).rev().map(|pair| (pair[0].0.clone(), pair[1].1));
        self.add(behind[behind.len() - 1].0.clone(), back.chain(ahead.into_iter().skip(1)).collect(), [first, last]);
    }

    fn add(&mut self, mut previous: Envelope, marks: Vec<Mark>, ends: [End; 2]) {
        let mut stretches: Vec<CycleStretch> = Vec::new();
        for (at, stability) in marks {
            let from = std::mem::replace(&mut previous, at.clone());
            match stretches.last_mut().filter(|last| last.stability == stability) {
                Some(last) => last.points.push(at),
                None => stretches.push(CycleStretch { stability, points: vec![from, at] }),
            }
        }
        if !stretches.is_empty() {
            self.found.branches.push(CycleBranch { stretches, ends });
        }
    }

    /// The family from an orbit onwards, that orbit included.
    fn follow(&mut self, equations: &CycleEquations, mut orbit: PeriodicOrbit) -> (Vec<Mark>, End) {
        let mut marks = vec![(envelope(equations, &orbit), orbit.stability())];
        let mut follower = Follower::new(equations, 0.12);
        let end = loop {
            let Some((stride, next)) = follower.advance(&orbit) else {
                break if self.soars(&marks) { End::LongPeriod } else { End::Stalled };
            };
            if let Some(merged) = halving(&stride, &orbit, &next) {
                marks.extend(merged.map(|at| (envelope(equations, &at), orbit.stability())));
                break End::PeriodDoubling;
            }
            let (found, is_plain) = crossings(&stride, &orbit, &next);
            if !is_plain && stride.length() > 1e-4 && equations.work.get() < MAX_WORK {
                follower.control.next = 0.3 * stride.length();
                continue;
            }
            let Some(next) = self.within_interval(&stride, &orbit, next) else { break End::Interval };
            for (kind, at) in found.into_iter().filter(|(_, at)| self.sweep.holds(at.value, 0.0)) {
                let at = envelope(equations, &at);
                marks.push((at.clone(), orbit.stability()));
                self.found.points.push(CycleSpecial { kind, at });
            }
            marks.push((envelope(equations, &next), next.stability()));
            let is_shrinking = next.amplitude(equations) < orbit.amplitude(equations).min(0.03);
            if let Some(hopf) = is_shrinking.then(|| self.arrival(&marks[marks.len() - 1].0)).flatten() {
                marks.push((newborn(hopf), next.stability()));
                break End::Hopf;
            }
            if let Some(end) = self.end(equations, &marks, &next, follower.control.next) {
                break end;
            }
            orbit = next;
        };
        if end.is_failure() {
            self.warn(marks[marks.len() - 1].0.value, &format!("a branch of cycles {}", end.describe()));
        }
        (marks, end)
    }

    /// Whether the period has grown, and of late far faster than the parameter has changed.
    fn soars(&self, marks: &[Mark]) -> bool {
        let last = &marks[marks.len() - 1].0;
        let earlier = marks.iter().rev().map(|(at, _)| at).find(|at| 1.1 * at.period < last.period);
        is_slowing(marks, 1.5)
            && earlier.is_some_and(|at| {
                (last.value - at.value).abs() < 0.03 * last.value.abs().max(self.sweep.unit(last.value))
            })
    }

    /// The next cycle, or the one on the end of the interval if the step passes that.
    fn within_interval(&self, stride: &Stride, orbit: &PeriodicOrbit, next: PeriodicOrbit) -> Option<PeriodicOrbit> {
        let edge = next.value.clamp(self.sweep.from, self.sweep.to);
        if edge == next.value {
            return Some(next);
        }
        let on_edge = stride.zero([orbit.value - edge, next.value - edge], |orbit| orbit.value - edge)?;
        Some(PeriodicOrbit { value: edge, ..on_edge })
    }

    /// The Hopf point that a small cycle is about to vanish in.
    fn arrival(&mut self, cycle: &Envelope) -> Option<&'a Special> {
        let is_inside = |hopf: &&Special| {
            let within = |(i, x): (usize, &f64)| {
                let room = cycle.max[i] - cycle.min[i] + 1e-2 * x.abs() + 1e-12;
                (cycle.min[i] - room..=cycle.max[i] + room).contains(x)
            };
            (hopf.value - cycle.value).abs() < 0.02 * self.sweep.unit(hopf.value)
                && (newborn(hopf).period / cycle.period - 1.0).abs() < 0.02
                && hopf.state.iter().enumerate().all(within)
        };
        self.waiting.iter().position(is_inside).map(|index| self.waiting.remove(index))
    }

    fn end(&self, equations: &CycleEquations, marks: &[Mark], orbit: &PeriodicOrbit, step: f64) -> Option<End> {
        let (model, (last, _)) = (self.model, &marks[marks.len() - 1]);
        let highest = |i: usize| marks.iter().map(|(at, _)| at.max[i].abs()).fold(0.0, f64::max);
        let has_faded = |k: usize| {
            let i = equations.face.active[k];
            equations.face.is_logarithm(k) && last.max[i].abs().max(last.min[i].abs()) < 1e-4 * highest(i)
        };
        let slack = |i: usize| OVERSHOOT * (last.max[i] - last.min[i]) + 1e-9 * model.initial[i].abs();
        let is_outside = |i: usize| !model.system.keeps_to_range(i, [last.min[i], last.max[i]], slack(i));
        let is_home = marks.len() > 12 && marks[marks.len() - 2].0.leads_past(last, &marks[0].0, 0.02);
        let is_upright = (last.value - marks[marks.len() - 2].0.value).abs() < 1e-6 * self.sweep.unit(last.value);
        let is_spent = step < 1e-4 || (is_upright && equations.work.get() > MAX_WORK / 2);
        let reasons = [
            (!self.sweep.holds(last.value, 0.0), End::Interval),
            ((0..last.min.len()).any(is_outside), End::Range),
            ((0..equations.face.dimension()).any(has_faded), End::Face),
            (orbit.amplitude(equations) < 3e-5, End::Hopf),
            (
                is_slowing(marks, if is_upright { 30.0 } else { 300.0 }) || (is_spent && self.soars(marks)),
                End::LongPeriod,
            ),
            (orbit.amplitude(equations) > 1e6, End::Unbounded),
            (is_home, End::Closed),
            (marks.len() > MAX_STEPS || equations.work.get() > MAX_WORK, End::Budget),
        ];
        reasons.into_iter().find_map(|(applies, end)| applies.then_some(end))
    }
}

/// Whether the period is the longest yet, and this many times the shortest.
fn is_slowing(marks: &[Mark], factor: f64) -> bool {
    let (periods, last) = (marks.iter().map(|(at, _)| at.period), marks[marks.len() - 1].0.period);
    periods.clone().all(|period| period <= 1.001 * last) && periods.into_iter().any(|period| factor * period < last)
}

impl Envelope {
    /// Whether `other` lies between this cycle and the next, to within a share of their size.
    fn leads_past(&self, next: &Self, other: &Self, share: f64) -> bool {
        let between = |a: f64, b: f64, x: f64, room: f64| (a.min(b) - room..=a.max(b) + room).contains(&x);
        let state = |i: usize| {
            let room = share * (other.max[i] - other.min[i]) + 1e-3 * other.max[i].abs() + 1e-12;
            between(self.min[i], next.min[i], other.min[i], room)
                && between(self.max[i], next.max[i], other.max[i], room)
        };
        between(self.value, next.value, other.value, 0.0)
            && between(self.period, next.period, other.period, share * other.period)
            && (0..other.min.len()).all(state)
    }
}

impl CycleBranch {
    fn has(&self, value: f64, cycle: &Cycle) -> bool {
        let at = Envelope { value, period: cycle.period, min: cycle.min.clone(), max: cycle.max.clone() };
        let mut steps = self.stretches.iter().flat_map(|stretch| stretch.points.windows(2));
        steps.any(|pair| pair[0].leads_past(&pair[1], &at, 0.05))
    }
}
