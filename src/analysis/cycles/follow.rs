//! Steps along a family of cycles, from a Hopf point or from any cycle.

use std::f64::consts::TAU;

use super::periodic_orbit::{Mesh, OrbitPoint, PeriodicOrbit};
use super::shooting::{CycleEquations, Shooting};
use crate::numeric::arclength::{CurveArc, CurveNode, StepControl, correct};
use crate::numeric::linear::{self, Complex, Matrix, modulus};
use crate::numeric::vector::moved;

const GUESS_POINTS: usize = 48;

/// A Hopf point in the coordinates of a face.
pub struct Onset {
    pub centre: Vec<f64>,
    pub value: f64,
    pub frequency: f64,
}

impl Onset {
    /// The cycle of this relative radius, from the ellipse of the linear equations.
    pub fn cycle(&self, equations: &CycleEquations, radius: f64) -> Option<PeriodicOrbit> {
        let (m, mut out) = (self.centre.len(), Vec::new());
        equations.linear(self.value)(&self.centre, &mut out);
        let jacobian = Matrix::from_column_slice(m, m, &out[m..m + m * m]);
        let (mode, _) = linear::eigenvectors(&jacobian, Complex::new(0.0, self.frequency))?;
        let sizes = equations.face.sizes(equations.model, &self.centre);
        let scale = radius / mode.iter().zip(sizes).map(|(z, size)| modulus(*z) / size).fold(0.0, f64::max);
        let sample = |k: usize| {
            let angle = TAU * k as f64 / GUESS_POINTS as f64;
            let change: Vec<f64> = mode.iter().map(|z| z.re * libm::cos(angle) - z.im * libm::sin(angle)).collect();
            OrbitPoint { time: angle / self.frequency, point: moved(&self.centre, &change, scale), change }
        };
        let samples = (0..GUESS_POINTS).map(sample).collect();
        let guess =
            PeriodicOrbit { period: TAU / self.frequency, value: self.value, push: 0.0, samples, segments: Vec::new() };
        let Mesh { shooting, unknowns, tangent } = guess.mesh(equations);
        let node = correct(&shooting, &unknowns, &tangent)?;
        shooting.orbit(&node.point, &node.tangent)
    }
}

pub struct Follower<'a> {
    equations: &'a CycleEquations<'a>,
    pub control: StepControl,
}

/// One step along the family. The sections are laid afresh for each.
pub struct Stride<'a> {
    shooting: Shooting<'a>,
    from: CurveNode,
    to: CurveNode,
}

impl<'a> Follower<'a> {
    pub fn new(equations: &'a CycleEquations<'a>, longest: f64) -> Self {
        Self {
            equations,
            control: StepControl { next: longest / 2.0, longest, shortest: 1e-6, crossing: f64::INFINITY },
        }
    }

    /// The next cycle in the direction of the orbit's own changes.
    pub fn advance(&mut self, orbit: &PeriodicOrbit) -> Option<(Stride<'a>, PeriodicOrbit)> {
        let Mesh { shooting, unknowns, tangent } = orbit.mesh(self.equations);
        let from = CurveNode::along(&shooting, unknowns, &tangent)?;
        let to = self.control.advance(&shooting, &from)?;
        let next = shooting.orbit(&to.point, &to.tangent)?;
        Some((Stride { shooting, from, to }, next))
    }
}

impl Stride<'_> {
    pub fn length(&self) -> f64 {
        self.from.distance(&self.to.point)
    }

    /// The cycle at which `function` is zero, given its values at the two ends.
    pub fn zero(&self, ends: [f64; 2], function: impl Fn(&PeriodicOrbit) -> f64) -> Option<PeriodicOrbit> {
        let orbit = |node: &CurveNode| self.shooting.orbit(&node.point, &node.tangent);
        let at = |node: &CurveNode| orbit(node).map_or(f64::NAN, |orbit| function(&orbit));
        orbit(&CurveArc(&self.from, &self.to).zero(&self.shooting, ends, at))
    }
}

impl PeriodicOrbit {
    /// The same cycle, facing the other way along its family.
    pub fn reverse(&mut self) {
        self.push = -self.push;
        self.samples.iter_mut().flat_map(|sample| &mut sample.change).for_each(|change| *change = -*change);
    }
}

/// The cycle with no shift, on the family that starts at the onset.
pub fn unshifted(equations: &CycleEquations, onset: &Onset, quick: bool) -> Option<PeriodicOrbit> {
    let short_of_zero = |orbit: &PeriodicOrbit| orbit.value * onset.value > 0.0;
    let mut orbit =
        [3e-2, 3e-3, 3e-4].into_iter().find_map(|radius| onset.cycle(equations, radius).filter(short_of_zero))?;
    let mut follower = Follower::new(equations, 0.3);
    for _ in 0..if quick { 20 } else { 80 } {
        // A family that sets out the other way must fold before it can come back.
        if quick && orbit.push * onset.value >= 0.0 {
            break;
        }
        follower.control.shortest = if quick { 0.03 } else { 1e-3 };
        let (stride, next) = follower.advance(&orbit)?;
        if !short_of_zero(&next) {
            return stride.zero([orbit.value, next.value], |orbit| orbit.value);
        }
        if next.period * onset.frequency > 200.0 || next.amplitude(equations) > 300.0 {
            break;
        }
        orbit = next;
    }
    None
}
