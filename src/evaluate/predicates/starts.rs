//! The starts from which a predicate simulates.

use crate::analysis::cache::KnownEquilibrium;
use crate::analysis::linearise::Stability;
use crate::analysis::stability::Local;
use crate::evaluate::program::Region;
use crate::evaluate::states::{Frame, Landmark, Pick, StateSample};
use crate::evaluate::{Depth, Evaluator};
use crate::expr::{Binary, Rounded, Scalar};
use crate::model::largest_coordinates;
use crate::numeric::linear::Eigenvalue;
use crate::numeric::numbers::{decimals, simulated, values};
use crate::numeric::sign::is_tied;
use crate::random::Random;

/// The most powers of ten between a start and the typical size.
const REACH: f64 = 4.0;

/// A start this near an equilibrium, relatively, is that equilibrium: rounding alone would decide where it went. No
/// orbit is followed from it.
const AT_REST: f64 = 1e-12;
/// Real over imaginary part. Screening follows no orbit round a focus with less, and looks for a cycle instead.
const WEAK_DAMPING: f64 = 1e-2;

/// Beside an equilibrium with no Jacobian, one state starts this much nearer than the others. A sector along an axis
/// that is thinner still is missed.
const LOPSIDED: f64 = 1e-12;

pub enum Start<'a> {
    /// An equilibrium, which needs no simulation; an unstable one would not survive it.
    Resting(&'a KnownEquilibrium),
    Moving(Vec<f64>),
}

/// The region's part of the ranges, ends included; with no region, the inside of the ranges.
pub struct Starts<'a> {
    region: Option<&'a Region>,
    pub frame: Frame<'a>,
    pub random: Random,
}

impl Start<'_> {
    pub fn point(&self) -> &[f64] {
        match self {
            Self::Resting(member) => &member.point,
            Self::Moving(point) => point,
        }
    }
}

impl<'a> Starts<'a> {
    pub fn new(evaluator: &mut Evaluator<'a>, region: Option<&'a Region>, equilibria: &[&KnownEquilibrium]) -> Self {
        let (model, isolated) = (evaluator.model(), equilibria.iter().filter(|member| !member.on_continuum));
        let largest = largest_coordinates(model.initial.len(), isolated.map(|member| &member.point));
        let sizes = largest.into_iter().zip(evaluator.compiled.scales());
        let scales: Vec<f64> = sizes.map(|(here, &usual)| if here > 0.0 { here } else { usual }).collect();
        let frame = Frame::new(evaluator, &scales, region).within_totals(model);
        Self { region, frame, random: Random::new(evaluator.seed, "starts") }
    }

    /// Moves a state onto the level set of the conserved totals.
    pub fn level(&self, evaluator: &Evaluator, state: &mut [Rounded]) {
        for (total, value) in evaluator.model().conserved() {
            let others = total.weights.iter().zip(&*state).enumerate().filter(|(index, _)| *index != total.pivot);
            let rest = others.fold(Rounded::decimal(value), |rest, (_, (&weight, &x))| {
                Rounded::binary(Binary::Sub, rest, Rounded::binary(Binary::Mul, Rounded::decimal(weight), x))
            });
            state[total.pivot] = if is_tied(rest) { Rounded::constant(0.0) } else { rest };
        }
    }

    /// The state as a start, on the level set of the conserved totals, if it is one.
    pub fn admit(&self, evaluator: &mut Evaluator, mut state: Vec<Rounded>) -> Option<Vec<Rounded>> {
        let system = &evaluator.model().system;
        self.level(evaluator, &mut state);
        let admitted = match self.region {
            None if evaluator.program.is_about_one_orbit => system.in_range(&values(&state)),
            None => {
                let is_held =
                    |i: usize| evaluator.compiled.counters().contains(&i) && system.graph.is_zero(system.rates[i]);
                (0..state.len()).all(|i| {
                    (system.ranges[i][0] < state[i].value && state[i].value < system.ranges[i][1]) || is_held(i)
                })
            }
            Some(region) => {
                system.in_range(&values(&state))
                    && evaluator.at(&state, |at| at.truth(region.condition)).is_ok_and(|inside| inside.value)
            }
        };
        admitted.then_some(state)
    }

    fn follow(
        &self,
        evaluator: &mut Evaluator,
        state_sample: &StateSample,
        landmark: Option<&[Rounded]>,
    ) -> Option<Vec<Rounded>> {
        self.frame.state(evaluator, &state_sample.picks, landmark).and_then(|state| self.admit(evaluator, state))
    }

    /// A start well short of every other equilibrium, if some are so close that a start at the usual distance is not.
    fn huddled(
        &mut self,
        evaluator: &mut Evaluator,
        member: &KnownEquilibrium,
        all: &[&KnownEquilibrium],
    ) -> Option<Vec<Rounded>> {
        let room = |(i, &x): (usize, &f64)| {
            let unit = if x == 0.0 { self.frame.axes[i].scale } else { x.abs() };
            let gaps = all.iter().filter(|other| !other.on_continuum).map(|other| (other.point[i] - x).abs());
            gaps.filter(|gap| *gap > 1e-9 * x.abs()).fold(unit, f64::min) / unit
        };
        let rooms: Vec<f64> = member.point.iter().enumerate().map(room).collect();
        if rooms.iter().all(|room| *room > 0.01) {
            return None;
        }
        let picks = rooms.iter().map(|room| Pick::Offset(0.01 * room * self.random.sign())).collect();
        self.follow(evaluator, &StateSample { picks, landmark: Some(Landmark::Found(0)) }, Some(&member.state))
    }

    /// Where the rates are 0/0, the ratios of the vanishing states decide the fate, and the sector that is drawn in
    /// may lie along an axis.
    fn lopsided(&self, evaluator: &mut Evaluator, member: &KnownEquilibrium) -> Vec<Vec<Rounded>> {
        let absent: Vec<usize> = (0..member.point.len()).filter(|&i| member.point[i] == 0.0).collect();
        if absent.len() < 2 || evaluator.outline(member).linearisation.is_some() {
            return Vec::new();
        }
        let start = |&rare: &usize| {
            let picks = (0..member.point.len()).map(|i| Pick::Offset(1e-3 * if i == rare { LOPSIDED } else { 1.0 }));
            self.follow(
                evaluator,
                &StateSample { picks: picks.collect(), landmark: Some(Landmark::Found(0)) },
                Some(&member.state),
            )
        };
        absent.iter().filter_map(start).collect()
    }

    /// A random start, if one can be found: a thin region is climbed into along its margin.
    pub fn draw(&mut self, evaluator: &mut Evaluator) -> Option<Vec<Rounded>> {
        let (count, on_edge) = (self.frame.axes.len(), self.region.is_some() && self.random.chance(0.5));
        let mut best: Option<(f64, StateSample)> = None;
        for attempt in 0..240 {
            let state_sample = match best.clone() {
                Some((_, mut state_sample)) if attempt >= 60 => {
                    state_sample.nudge(self.random.log_between(0.003, 0.5), &mut self.random);
                    state_sample
                }
                _ if on_edge && attempt < 20 => StateSample::on_edge(count, &mut self.random, REACH),
                _ => StateSample::inside(count, &mut self.random, REACH),
            };
            let Some(mut state) = self.frame.state(evaluator, &state_sample.picks, None) else { continue };
            self.level(evaluator, &mut state);
            let is_in_range = evaluator.model().system.in_range(&values(&state));
            let inside = self.region.and_then(|region| evaluator.at(&state, |at| at.truth(region.condition)).ok());
            if let Some(start) = self.admit(evaluator, state) {
                return Some(start);
            }
            if let Some(inside) = inside.filter(|inside| {
                is_in_range && !inside.value && best.as_ref().is_none_or(|best| inside.margin > best.0)
            }) {
                best = Some((inside.margin, state_sample));
            }
        }
        None
    }

    /// Another start, with one coordinate changed by a factor.
    pub fn vary(&mut self, evaluator: &mut Evaluator, start: &[f64]) -> Option<Start<'a>> {
        let mut state = decimals(start);
        let (index, step) = (self.random.below(start.len()), self.random.sign() * self.random.log_between(0.05, 4.0));
        state[index] = Rounded::decimal(start[index] * libm::exp(step));
        self.admit(evaluator, state).map(|state| Start::Moving(values(&state)))
    }

    /// A start that is clear of the region's edge, next to one that is on it. A line or a surface has none.
    pub fn just_inside(&mut self, evaluator: &mut Evaluator, start: &[f64]) -> Option<Vec<f64>> {
        let condition = self.region?.condition;
        let is_clear = |evaluator: &mut Evaluator, state: &[f64]| {
            evaluator.clearly(&simulated(state, 1e-9), condition).is_ok_and(|inside| inside.value)
        };
        if is_clear(evaluator, start) {
            return None;
        }
        (0..64).find_map(|_| {
            let moved: Vec<f64> = start.iter().map(|x| x * (1.0 + self.random.between(-1e-6, 1e-6))).collect();
            let state = values(&self.admit(evaluator, decimals(&moved))?);
            is_clear(evaluator, &state).then_some(state)
        })
    }

    /// On each axis and each face of the frame, where an orbit can be trapped, and at its corners.
    pub fn edges(&mut self, evaluator: &mut Evaluator) -> Vec<Vec<Rounded>> {
        let count = self.frame.axes.len();
        let mut state_samples = vec![vec![Pick::Low; count], vec![Pick::High; count]];
        for state in 0..count {
            let (mut axis, mut face) =
                (vec![Pick::Low; count], StateSample::inside(count, &mut self.random, 1.5).picks);
            std::mem::swap(&mut axis[state], &mut face[state]);
            state_samples.extend([axis, face]);
        }
        state_samples
            .into_iter()
            .filter_map(|picks| self.follow(evaluator, &StateSample { picks, landmark: None }, None))
            .collect()
    }
}

/// A pair of eigenvalues that turns many times while it grows or decays by a factor of e.
pub fn weak_pair(local: &Local) -> Option<&Eigenvalue> {
    local.eigenvalues()?.iter().find(|value| value.re.abs() < WEAK_DAMPING * value.im)
}

/// The likeliest counterexamples come first. In screening there are only the equilibria and their neighbourhoods.
pub fn first_starts<'a>(evaluator: &mut Evaluator<'a>, region: Option<&'a Region>) -> Vec<Start<'a>> {
    let equilibria = evaluator.known_equilibria();
    let mut starts = Starts::new(evaluator, region, &equilibria);
    if let Some(given) = evaluator.start {
        let start = match equilibria.iter().find(|member| member.is_at(given, 1e-13)) {
            Some(member) => starts.admit(evaluator, member.state.clone()).map(|_| Start::Resting(member)),
            None => starts.admit(evaluator, decimals(given)).map(|x| Start::Moving(values(&x))),
        };
        return start.into_iter().collect();
    }
    let (count, thorough) = (starts.frame.axes.len(), evaluator.depth == Depth::Thorough);
    let mut moving = Vec::new();
    for member in &equilibria {
        let distances: &[f64] = match evaluator.outline(member).stability {
            _ if thorough => &[1e-3, 1e-2, 0.1],
            _ if evaluator.depth == Depth::Screening && weak_pair(evaluator.outline(member)).is_some() => &[],
            Stability::Unstable if evaluator.depth == Depth::Screening || !starts.random.chance(0.25) => &[],
            _ => &[1e-3],
        };
        for &distance in distances {
            let state_sample = StateSample::near(count, Landmark::Found(0), distance, &mut starts.random);
            moving.extend(starts.follow(evaluator, &state_sample, Some(&member.state)));
        }
        if evaluator.outline(member).stability != Stability::Unstable && !distances.is_empty() {
            moving.extend(starts.huddled(evaluator, member, &equilibria));
        }
    }
    if evaluator.depth == Depth::Screening {
        evaluator.notes.screened = true;
    } else {
        let mut edges = if region.is_some() { starts.edges(evaluator) } else { Vec::new() };
        if !thorough && !edges.is_empty() {
            edges = vec![edges.swap_remove(starts.random.below(edges.len()))];
        }
        moving.extend(edges);
        for member in &equilibria {
            moving.extend(starts.lopsided(evaluator, member));
        }
        moving.extend((0..if thorough { 48 } else { 2 }).map_while(|_| starts.draw(evaluator)));
    }
    let at_rest = |state: &Vec<Rounded>| equilibria.iter().any(|member| member.is_at(&values(state), AT_REST));
    let moving = moving.iter().filter(|state| !at_rest(state)).map(|state| Start::Moving(values(state)));
    let resting = equilibria.iter().filter(|member| starts.admit(evaluator, member.state.clone()).is_some());
    // An orbit that moves makes a more telling counterexample than a start on an equilibrium.
    moving.chain(resting.map(|member| Start::Resting(member))).collect()
}
