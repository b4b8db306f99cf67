//! Drawing states: over many orders of magnitude, on the ends of their ranges, and near equilibria.
//!
//! A [`StateSample`] says where a state lies in terms that stay meaningful when the parameters move,
//! so a search can change them and still be "on this edge" or "at that equilibrium".

use super::Evaluator;
use super::logic::NoValue;
use super::program::Region;
use crate::expr::ast::Relation;
use crate::expr::{Node, NodeId, Rounded};
use crate::model::Model;
use crate::numeric::roots::{LAST_DIGIT, bracketed_root, shares};
use crate::random::Random;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pick {
    /// The lower end, or zero on the whole line.
    Low,
    High,
    /// So many powers of ten from the typical size; the sign is used where the range has no end.
    Spread {
        decades: f64,
        sign: f64,
    },
    /// The landmark's coordinate, moved by this share of itself.
    Offset(f64),
    Exact(f64),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct StateSample {
    pub picks: Vec<Pick>,
    pub landmark: Option<Landmark>,
}

/// An index, taken modulo the number that there are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Landmark {
    /// Among the equilibria that the claim names.
    Named(usize),
    /// Among all.
    Found(usize),
}

#[derive(Clone, Copy)]
pub struct Axis {
    pub ends: [Rounded; 2],
    pub closed: [bool; 2],
    pub scale: f64,
}

/// The box that the ranges and a region's simple bounds leave.
#[derive(Clone)]
pub struct Frame<'a> {
    pub axes: Vec<Axis>,
    region: Option<&'a Region>,
}

impl Pick {
    /// `reach` is the most decades from the typical size.
    pub fn spread(random: &mut Random, reach: f64) -> Self {
        let reach = *random.pick(&[0.7, 1.5, 1.5, 0.5 * reach, reach]);
        Self::Spread { decades: random.between(-reach, reach), sign: random.sign() }
    }
}

impl StateSample {
    pub fn inside(count: usize, random: &mut Random, reach: f64) -> Self {
        let mut picks: Vec<Pick> = (0..count).map(|_| Pick::spread(random, reach)).collect();
        // Independent draws are seldom all small or all large together.
        if random.chance(0.25) {
            let common = random.between(-reach, reach);
            picks.fill_with(|| Pick::Spread { decades: common + random.between(-0.5, 0.5), sign: random.sign() });
        }
        Self { picks, landmark: None }
    }

    pub fn on_edge(count: usize, random: &mut Random, reach: f64) -> Self {
        let (mut state_sample, chance) = (Self::inside(count, random, reach), random.between(0.0, 0.8));
        let surely = random.below(count);
        for (index, pick) in state_sample.picks.iter_mut().enumerate() {
            if index == surely || random.chance(chance) {
                *pick = if random.chance(0.65) { Pick::Low } else { Pick::High };
            }
        }
        state_sample
    }

    /// At a relative `distance` from a landmark, which may be zero.
    pub fn near(count: usize, landmark: Landmark, distance: f64, random: &mut Random) -> Self {
        let picks = (0..count).map(|_| Pick::Offset(distance * random.sign() * random.between(0.1, 1.0))).collect();
        Self { picks, landmark: Some(landmark) }
    }

    pub fn nudge(&mut self, size: f64, random: &mut Random) {
        for pick in &mut self.picks {
            let step = size * random.between(-1.0, 1.0);
            // No small step changes a sign, or gets on or off an edge.
            let leap = size > 0.1 && random.chance(0.15);
            match pick {
                Pick::Spread { sign, .. } if leap && step > 0.0 => *sign = -*sign,
                Pick::Spread { .. } if leap => *pick = Pick::Low,
                Pick::Low | Pick::High if leap => *pick = Pick::spread(random, 3.0),
                Pick::Spread { decades, .. } => *decades = (*decades + 4.0 * step).clamp(-9.0, 9.0),
                Pick::Offset(offset) if *offset != 0.0 => {
                    *offset = offset.signum() * (offset.abs() * libm::exp(6.0 * step)).clamp(1e-5, 1e3);
                }
                _ => {}
            }
        }
    }

    /// Keeps within so many decades of the typical size.
    pub fn confine(&mut self, reach: f64) {
        for pick in &mut self.picks {
            match pick {
                Pick::Spread { decades, .. } => *decades = decades.clamp(-reach, reach),
                Pick::Offset(offset) => *offset = offset.clamp(-libm::exp10(reach), libm::exp10(reach)),
                _ => {}
            }
        }
    }

    /// Halfway to another state sample, if it is of the same kind.
    pub fn towards(&self, other: &Self) -> Option<Self> {
        let halfway = |(a, b): (&Pick, &Pick)| match (*a, *b) {
            (Pick::Spread { decades: a, sign }, Pick::Spread { decades: b, .. }) => {
                Some(Pick::Spread { decades: 0.5 * (a + b), sign })
            }
            (a, b) => (a == b).then_some(a),
        };
        Some(Self { picks: self.picks.iter().zip(&other.picks).map(halfway).collect::<Option<_>>()?, ..*self })
    }
}

impl Axis {
    fn spread(&self, decades: f64, sign: f64) -> f64 {
        let ([lo, hi], size) = (self.ends.map(|end| end.value), libm::exp10(decades));
        match (lo.is_finite(), hi.is_finite()) {
            (true, true) => lo + (hi - lo) * size / (1.0 + size),
            (true, false) => lo + self.scale * size,
            (false, true) => hi - self.scale * size,
            (false, false) => sign * self.scale * size,
        }
    }

    fn value(&self, pick: Pick, landmark: Option<Rounded>) -> Option<Rounded> {
        let [lo, hi] = self.ends.map(|end| end.value);
        let value = match pick {
            Pick::Exact(value) => return Some(Rounded::decimal(value)),
            _ if lo == hi => return Some(self.ends[0]),
            Pick::Low if lo == f64::NEG_INFINITY && hi == f64::INFINITY => 0.0,
            Pick::Low | Pick::High => {
                let side = usize::from(pick == Pick::High);
                let outward = if pick == Pick::High { 1.0 } else { -1.0 };
                match (self.ends[side].value.is_finite(), self.closed[side]) {
                    (true, true) => return Some(self.ends[side]),
                    (true, false) => self.spread(if (hi - lo).is_finite() { 3.0 * outward } else { -3.0 }, 1.0),
                    (false, _) => self.spread(2.0, outward),
                }
            }
            Pick::Spread { decades, sign } => self.spread(decades, sign),
            Pick::Offset(0.0) => return landmark,
            Pick::Offset(offset) => {
                let centre = landmark?.value;
                let step = offset * if centre == 0.0 { self.scale } else { centre.abs() };
                [centre + step, centre - step].into_iter().find(|x| lo < *x && *x < hi)?
            }
        };
        Some(Rounded::decimal(value))
    }
}

impl<'a> Frame<'a> {
    /// With one scale more than there are states, the last axis is time.
    pub fn new(evaluator: &mut Evaluator, scales: &[f64], region: Option<&'a Region>) -> Self {
        let ranges = evaluator.compiled.system().ranges.iter().chain([&[0.0, f64::INFINITY]]);
        let end = |value: f64| if value.is_finite() { Rounded::decimal(value) } else { Rounded::new(value, 0.0) };
        let mut axes: Vec<Axis> =
            ranges.zip(scales).map(|(range, &scale)| Axis { ends: range.map(end), closed: [true; 2], scale }).collect();
        for &(state, relation, node) in region.iter().flat_map(|region| &region.bounds) {
            let (Some(axis), Ok(bound)) = (axes.get_mut(state), evaluator.number(node)) else { continue };
            let (sides, closed): (&[usize], _) = match relation {
                Relation::Greater | Relation::GreaterOrEqual => (&[0], relation == Relation::GreaterOrEqual),
                Relation::Less | Relation::LessOrEqual => (&[1], relation == Relation::LessOrEqual),
                Relation::Equal => (&[0, 1], true),
                Relation::NotEqual | Relation::About => continue,
            };
            for &side in sides {
                let tighter = (bound.value - axis.ends[side].value) * if side == 0 { 1.0 } else { -1.0 };
                if tighter > 0.0 || (tighter == 0.0 && !closed) {
                    (axis.ends[side], axis.closed[side]) = (bound, closed);
                }
            }
        }
        Self { axes, region }
    }

    /// Keeps to what the conserved totals allow of each state.
    pub fn within_totals(mut self, model: &Model) -> Self {
        let system = &model.system;
        for (total, value) in model.conserved() {
            let terms = || total.weights.iter().zip(&system.ranges).filter(|(weight, _)| **weight != 0.0);
            let spare = value - terms().map(|(weight, range)| weight * range[0]).sum::<f64>();
            if terms().all(|(weight, _)| *weight > 0.0) && spare.is_finite() {
                for ((axis, weight), range) in self.axes.iter_mut().zip(&total.weights).zip(&system.ranges) {
                    if *weight > 0.0 && range[0] + spare / weight < axis.ends[1].value {
                        axis.ends[1] = Rounded::decimal(range[0] + spare / weight);
                    }
                }
            }
        }
        self
    }

    /// The state of a state sample, with the region's equalities solved. It need not satisfy the region's other
    /// conditions.
    pub fn state(
        &self,
        evaluator: &mut Evaluator,
        picks: &[Pick],
        landmark: Option<&[Rounded]>,
    ) -> Option<Vec<Rounded>> {
        let value = |(index, (axis, pick)): (usize, (&Axis, &Pick))| {
            axis.value(*pick, landmark.map(|landmark| landmark.get(index).copied().unwrap_or(Rounded::decimal(1.0))))
        };
        let mut state: Vec<Rounded> = self.axes.iter().zip(picks).enumerate().map(value).collect::<Option<_>>()?;
        for &(unknown, sides) in self.region.iter().flat_map(|region| &region.equalities) {
            if unknown < state.len() && !matches!(picks[unknown], Pick::Exact(_) | Pick::Offset(0.0)) {
                state[unknown] = self.solve(evaluator, &state, unknown, sides).unwrap_or(state[unknown]);
            }
        }
        let ranges = &evaluator.compiled.system().ranges;
        state.iter().zip(ranges).all(|(x, [lo, hi])| *lo <= x.value && x.value <= *hi).then_some(state)
    }

    /// The solution nearest to the drawn value, so that each of several gets its turn.
    fn solve(
        &self,
        evaluator: &mut Evaluator,
        state: &[Rounded],
        unknown: usize,
        sides: [NodeId; 2],
    ) -> Option<Rounded> {
        let program = evaluator.program;
        for [alone, other] in [sides, [sides[1], sides[0]]] {
            if program.graph.node(alone) == Node::Variable(unknown) && !program.free_states(&[other]).contains(&unknown)
            {
                return evaluator.at(state, |at| at.number(other)).ok();
            }
        }
        let (axis, mut trial, ties) = (self.axes[unknown], state.to_vec(), evaluator.notes.ties);
        let mut gap = |x: f64| {
            trial[unknown] = Rounded::decimal(x);
            let gap =
                evaluator.at(&trial, |at| Ok::<_, NoValue>(at.number(sides[0])?.value - at.number(sides[1])?.value));
            gap.unwrap_or(f64::NAN)
        };
        let signs: &[f64] = if axis.ends.iter().any(|end| end.value.is_finite()) { &[1.0] } else { &[1.0, -1.0] };
        let even = shares(false).iter().filter(|share| (*share * 48.0).fract() == 0.0);
        let mut places: Vec<f64> =
            even.flat_map(|share| signs.iter().map(move |&sign| axis.spread(16.0 * share - 8.0, sign))).collect();
        places.sort_by(f64::total_cmp);
        let probes: Vec<(f64, f64)> = places.into_iter().map(|x| (x, gap(x))).collect();
        let distance = |pair: &&[(f64, f64)]| (pair[0].0 - state[unknown].value).abs();
        let brackets = probes.windows(2).filter(|pair| pair[0].1 * pair[1].1.signum() <= 0.0);
        let nearest = brackets.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let root =
            nearest.map(|pair| bracketed_root([pair[0].0, pair[1].0], [pair[0].1, pair[1].1], LAST_DIGIT, &mut gap));
        evaluator.notes.ties = ties;
        root.map(|root| Rounded::new(root, 2.0 * f64::EPSILON * root.abs()))
    }
}
