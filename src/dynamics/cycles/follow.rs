//! Steps along a family of cycles, from a Hopf point or from any cycle.

use std::f64::consts::TAU;

use super::shooting::{Setting, Shooting};
use super::turn::{Mesh, Moment, Turn};
use crate::dynamics::continuation::arclength::{Arc, Node, Pace, correct, moved};
use crate::dynamics::linear::{self, Complex, Matrix, modulus};

const GUESS_POINTS: usize = 48;

/// A Hopf point in a chart.
pub struct Onset {
    pub centre: Vec<f64>,
    pub value: f64,
    pub frequency: f64,
}

impl Onset {
    /// The cycle of this relative radius, from the ellipse of the linear equations.
    pub fn cycle(&self, setting: &Setting, radius: f64) -> Option<Turn> {
        let (m, mut out) = (self.centre.len(), Vec::new());
        setting.linear(self.value)(&self.centre, &mut out);
        let jacobian = Matrix::from_column_slice(m, m, &out[m..m + m * m]);
        let (mode, _) = linear::eigenvectors(&jacobian, Complex::new(0.0, self.frequency))?;
        let sizes = setting.chart.sizes(setting.system, &self.centre);
        let scale = radius / mode.iter().zip(sizes).map(|(z, size)| modulus(*z) / size).fold(0.0, f64::max);
        let moment = |k: usize| {
            let angle = TAU * k as f64 / GUESS_POINTS as f64;
            let change: Vec<f64> = mode.iter().map(|z| z.re * libm::cos(angle) - z.im * libm::sin(angle)).collect();
            Moment { time: angle / self.frequency, point: moved(&self.centre, &change, scale), change }
        };
        let moments = (0..GUESS_POINTS).map(moment).collect();
        let guess = Turn { period: TAU / self.frequency, value: self.value, push: 0.0, moments, flights: Vec::new() };
        let Mesh { shooting, unknowns, tangent } = guess.mesh(setting);
        let node = correct(&shooting, &unknowns, &tangent)?;
        shooting.turn(&node.point, &node.tangent)
    }
}

pub struct Follower<'a> {
    setting: &'a Setting<'a>,
    pub pace: Pace,
}

/// One step along the family. The sections are laid afresh for each.
pub struct Stride<'a> {
    shooting: Shooting<'a>,
    from: Node,
    to: Node,
}

impl<'a> Follower<'a> {
    pub fn new(setting: &'a Setting<'a>, longest: f64) -> Self {
        Self { setting, pace: Pace { next: longest / 2.0, longest, shortest: 1e-6, crossing: f64::INFINITY } }
    }

    /// The next cycle in the direction of the turn's own changes.
    pub fn advance(&mut self, turn: &Turn) -> Option<(Stride<'a>, Turn)> {
        let Mesh { shooting, unknowns, tangent } = turn.mesh(self.setting);
        let from = Node::along(&shooting, unknowns, &tangent)?;
        let to = self.pace.advance(&shooting, &from)?;
        let next = shooting.turn(&to.point, &to.tangent)?;
        Some((Stride { shooting, from, to }, next))
    }
}

impl Stride<'_> {
    pub fn length(&self) -> f64 {
        self.from.distance(&self.to.point)
    }

    /// The cycle at which `function` is zero, given its values at the two ends.
    pub fn zero(&self, ends: [f64; 2], function: impl Fn(&Turn) -> f64) -> Option<Turn> {
        let turn = |node: &Node| self.shooting.turn(&node.point, &node.tangent);
        let at = |node: &Node| turn(node).map_or(f64::NAN, |turn| function(&turn));
        turn(&Arc(&self.from, &self.to).zero(&self.shooting, ends, at))
    }
}

impl Turn {
    /// The same cycle, facing the other way along its family.
    pub fn reverse(&mut self) {
        self.push = -self.push;
        self.moments.iter_mut().flat_map(|moment| &mut moment.change).for_each(|change| *change = -*change);
    }
}

/// The cycle with no shift, on the family that starts at the onset.
pub fn unshifted(setting: &Setting, onset: &Onset, quick: bool) -> Option<Turn> {
    let short_of_zero = |turn: &Turn| turn.value * onset.value > 0.0;
    let mut turn =
        [3e-2, 3e-3, 3e-4].into_iter().find_map(|radius| onset.cycle(setting, radius).filter(short_of_zero))?;
    let mut follower = Follower::new(setting, 0.3);
    for _ in 0..if quick { 20 } else { 80 } {
        // A family that sets out the other way must fold before it can come back.
        if quick && turn.push * onset.value >= 0.0 {
            break;
        }
        follower.pace.shortest = if quick { 0.03 } else { 1e-3 };
        let (stride, next) = follower.advance(&turn)?;
        if !short_of_zero(&next) {
            return stride.zero([turn.value, next.value], |turn| turn.value);
        }
        if next.period * onset.frequency > 200.0 || next.amplitude(setting) > 300.0 {
            break;
        }
        turn = next;
    }
    None
}
