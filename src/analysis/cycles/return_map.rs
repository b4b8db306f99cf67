//! Cycles in a plane, from the return map on a ray that leaves an equilibrium.
//!
//! Every cycle surrounds an equilibrium. Time runs in the sense in which orbits spiral outwards, so a return that
//! comes back further in has a cycle behind it, which attracts in that sense. Time is then reversed and the
//! search goes on outside it. No transient is waited for, so weak damping costs nothing.

use std::f64::consts::{PI, TAU};
use std::ops::ControlFlow;

use super::OVERSHOOT;
use super::periodic_orbit::PeriodicOrbit;
use super::shooting::CycleEquations;
use crate::analysis::effort::Effort;
use crate::integrate::{Step, Tolerance, integrate};
use crate::numeric::linear::largest;
use crate::numeric::roots::bracketed_root;
use crate::numeric::vector::difference;
use crate::reason::Reason;

const FIRST_RADIUS: f64 = 4e-3;
const MIN_RADIUS: f64 = 1e-6;
const MAX_RETURNS: usize = 400;
const MAX_STEPS: usize = 30_000;

/// A return this near its start, relatively, is handed to shooting as a cycle. Otherwise the sign change was a jump of
/// the map.
const CLOSED: f64 = 1e-6;
/// A least gain below this share of a neighbour is searched for a dip through zero, in so many steps.
const DIP: f64 = 0.7;
const SECTIONS: usize = 16;

/// What the search round one equilibrium finds.
#[derive(Default)]
pub struct ClosedOrbits {
    /// Each closed orbit, with the sense of time in which it attracts.
    pub orbits: Vec<(PeriodicOrbit, f64)>,
    pub family: bool,
    pub doubt: Option<Reason>,
}

pub struct ReturnMap<'a> {
    pub equations: &'a CycleEquations<'a>,
    pub centre: Vec<f64>,
    /// The point at radius r is r times the first size from the centre, along the first coordinate.
    pub sizes: Vec<f64>,
    /// The face's other equilibria that an orbit could wind round.
    pub others: Vec<Vec<f64>>,
    pub effort: Effort,
}

enum Return {
    Back {
        radius: f64,
        period: f64,
        noise: f64,
    },
    /// The orbit settles elsewhere, leaves the ranges or grows without bound.
    Gone,
    Lost,
}

/// The angle that an orbit has swept round a point.
struct Winding {
    about: Vec<f64>,
    angle: f64,
    swept: f64,
}

impl Winding {
    fn new(about: Vec<f64>, start: &[f64]) -> Self {
        Self { angle: libm::atan2(start[1] - about[1], start[0] - about[0]), about, swept: 0.0 }
    }

    fn turns(&mut self, at: &[f64]) -> f64 {
        let angle = libm::atan2(at[1] - self.about[1], at[0] - self.about[0]);
        self.swept += (angle - std::mem::replace(&mut self.angle, angle) + PI).rem_euclid(TAU) - PI;
        self.swept.abs() / TAU
    }
}

/// What is known of the ray in the present sense of time.
struct March {
    sense: f64,
    /// The last return that came back further out: its radius and its gain.
    outward: Option<(f64, f64)>,
    /// The search is complete up to this radius, and orbits from `ceiling` do not come back.
    reach: f64,
    ceiling: f64,
    /// Whether the returns that came back further out have given way to ones that close.
    stalled: bool,
}

impl March {
    fn new(sense: f64, reach: f64) -> Self {
        Self { sense, outward: None, reach, ceiling: f64::INFINITY, stalled: false }
    }
}

impl ReturnMap<'_> {
    fn point(&self, scaled: &[f64]) -> [f64; 2] {
        [0, 1].map(|k| self.centre[k] + self.sizes[k] * scaled[k])
    }

    fn has_escaped(&self, scaled: &[f64]) -> bool {
        let CycleEquations { face, model, .. } = self.equations;
        let far =
            |k: usize| if face.is_logarithm(k) { !(-1e7..25.0).contains(&scaled[k]) } else { scaled[k].abs() > 1e7 };
        // An orbit that hugs the end of a range passes it by the solver's error.
        let is_outside = |(i, &x): (usize, &f64)| {
            let plain = (0..2).find(|&k| face.active[k] == i && !face.is_logarithm(k));
            let slack = plain.map_or(0.0, |k| OVERSHOOT * self.sizes[k].abs() * scaled[k].abs());
            !(x.is_finite() && model.system.keeps_to_range(i, [x; 2], slack))
        };
        far(0) || far(1) || face.state(&self.point(scaled), &model.parameters).iter().enumerate().any(is_outside)
    }

    /// Follows the orbit from a radius until it has gone once round the centre. `path` receives its points.
    fn first_return(&self, radius: f64, sense: f64, mut path: Option<&mut Vec<(f64, Vec<f64>)>>) -> Return {
        let CycleEquations { face, model, .. } = self.equations;
        let mut tape = face.bind(&face.rates, &model.parameters);
        let mut field = |_: f64, y: &[f64], rates: &mut [f64]| {
            tape(&self.point(y), rates);
            (0..2).for_each(|k| rates[k] *= sense / self.sizes[k]);
        };
        let (start, mut velocity) = ([radius, 0.0], [0.0; 2]);
        field(0.0, &start, &mut velocity);
        let relative = if self.effort == Effort::Quick && path.is_none() { 1e-9 } else { 1e-11 };
        let tolerance = Tolerance { relative, absolute: (relative * radius.min(1.0)).max(1e-15) };
        let scaled =
            |other: &Vec<f64>| difference(other, &self.centre).iter().zip(&self.sizes).map(|(x, s)| x / s).collect();
        let mut others: Vec<Winding> = self.others.iter().map(|other| Winding::new(scaled(other), &start)).collect();
        let (mut own, mut before, mut extent, mut steps) = (Winding::new(vec![0.0; 2], &start), 0.0, radius, 0);
        let (mut outcome, mut y) = (Return::Gone, [0.0; 2]);
        let mut watch = |step: &Step| {
            let ends = [std::mem::replace(&mut before, step.state[1]), before];
            (extent, steps) = (extent.max(largest(step.state)), steps + 1);
            let noise = 100.0 * (tolerance.absolute + relative * extent.min(100.0 * radius.max(1.0)));
            if let Some(path) = &mut path {
                path.extend([0.0, 0.5].map(|fraction| step.from + fraction * (step.to - step.from)).map(|time| {
                    step.at(time, &mut y);
                    (time, self.point(&y).into())
                }));
            }
            if own.turns(step.state) >= 1.0 {
                let period = bracketed_root([step.from, step.to], ends, 1e-14 * step.to, |time| {
                    step.at(time, &mut y);
                    y[1]
                });
                step.at(period, &mut y);
                outcome = Return::Back { radius: y[0], period, noise };
            } else if largest(step.state) < 1e-5 * radius.min(1.0) && others.is_empty() {
                outcome = Return::Back { radius: 0.0, period: f64::INFINITY, noise };
            } else if steps == MAX_STEPS {
                outcome = Return::Lost;
            } else if !self.has_escaped(step.state) && others.iter_mut().all(|other| other.turns(step.state) < 3.0) {
                return ControlFlow::Continue(());
            }
            ControlFlow::Break(())
        };
        let until = 1e14 * radius / largest(&velocity);
        if until.is_finite() && !self.has_escaped(&start) {
            integrate(&mut field, &start, until, tolerance, 4 * MAX_STEPS, &mut watch);
        }
        outcome
    }

    /// Searches outwards, first in this sense of time. If `repels`, the centre is known to repel in that sense.
    pub fn closed_orbits(&self, sense: f64, mut repels: bool) -> ClosedOrbits {
        let (mut found, mut radius, mut closed) = (ClosedOrbits::default(), FIRST_RADIUS, 0);
        let (mut march, mut reversed_at) = (March::new(sense, radius), 0.0);
        let mut earlier: Option<(f64, f64)> = None;
        for _ in 0..MAX_RETURNS {
            match self.first_return(radius, march.sense, None) {
                Return::Lost => {
                    return ClosedOrbits { doubt: Some(Reason::ReturnUnfinished), ..found };
                }
                Return::Gone if radius <= march.reach => march.ceiling = radius,
                Return::Gone => (march.ceiling, radius) = (radius, march.reach),
                // An orbit that loses in both senses of time loses only to the solver's error.
                Return::Back { radius: back, noise, .. }
                    if (back - radius).abs() <= noise || (back < radius && radius == reversed_at) =>
                {
                    closed += usize::from(radius > 0.02);
                    found.family |= closed >= 4;
                    march.reach = radius * if march.outward.is_some() { 1.0 + 1e-7 } else { 1.001 };
                    march.stalled = march.outward.is_some();
                    radius = self.next_radius(&march, radius, f64::INFINITY);
                }
                Return::Back { radius: back, .. } if back > radius => {
                    let (gain, last) = (back - radius, march.outward.replace((radius, back - radius)));
                    if let Some((inner, dip)) = std::mem::replace(&mut earlier, last)
                        .zip(last)
                        .and_then(|(first, second)| self.dip([first, second, (radius, gain)], march.sense))
                    {
                        (march.outward, march.reach, radius, earlier) = (Some(inner), inner.0, dip, None);
                        continue;
                    }
                    // A gain that is falling may just touch zero, so its zero is not stepped over by much.
                    let fall = last.map_or(0.0, |(old, old_gain)| (old_gain / old - gain / radius) / (radius - old));
                    let limit = if fall > 0.0 { 1.005 * radius + 1.2 * gain / radius / fall } else { f64::INFINITY };
                    (march.reach, march.stalled, repels, closed) = (back, false, false, 0);
                    radius = self.next_radius(&march, radius, limit);
                }
                Return::Back { .. } if repels && radius == march.reach && radius > MIN_RADIUS => {
                    radius /= 16.0;
                    march.reach = radius;
                }
                Return::Back { radius: back, .. } => {
                    match march.outward.map(|inner| self.closed_orbit(inner, (radius, back - radius), march.sense)) {
                        Some(Some(orbit)) => found.orbits.push((orbit, march.sense)),
                        Some(None) => found.doubt = Some(Reason::ReturnMapJumps),
                        None => {}
                    }
                    found.doubt = found.doubt.or(repels.then_some(Reason::NearHopf));
                    earlier = None;
                    (march, reversed_at, repels, closed) = (March::new(-march.sense, radius), radius, false, 0);
                }
            }
            if march.reach >= march.ceiling * (1.0 - 1e-9) {
                return self.conclude(found, &march, repels);
            }
        }
        ClosedOrbits { doubt: Some(Reason::ReturnsSpent), ..found }
    }

    /// Of three returns that came back further out, the middle one may gain so little that two cycles lie beside it.
    /// Gives the first return and a radius between those cycles, by golden sections.
    fn dip(&self, mut returns: [(f64, f64); 3], sense: f64) -> Option<((f64, f64), f64)> {
        let (inner, [a, b, c]) = (returns[0], returns.map(|(radius, gain)| gain / radius));
        for _ in 0..if b < DIP * a.max(c) && b < a.min(c) { SECTIONS } else { 0 } {
            let wider = if returns[2].0 - returns[1].0 > returns[1].0 - returns[0].0 { 2 } else { 0 };
            let radius = returns[1].0 + 0.382 * (returns[wider].0 - returns[1].0);
            let Return::Back { radius: back, noise, .. } = self.first_return(radius, sense, None) else { return None };
            match back - radius {
                gain if gain < -noise => return Some((inner, radius)),
                gain if gain < returns[1].1 => (returns[2 - wider], returns[1]) = (returns[1], (radius, gain)),
                gain => returns[wider] = (radius, gain),
            }
        }
        None
    }

    fn conclude(&self, mut found: ClosedOrbits, march: &March, repels: bool) -> ClosedOrbits {
        if repels && found.family {
            (found.doubt, found.family) = (Some(Reason::NearHopf), false);
        }
        // At the end of a range the orbits tend to a chain of saddles, which is no cycle.
        if march.stalled && !self.has_escaped(&[march.reach * 1.001, 0.0]) {
            found.doubt = Some(Reason::NearHomoclinic);
        }
        found
    }

    fn next_radius(&self, march: &March, radius: f64, limit: f64) -> f64 {
        let ratio = match self.effort {
            _ if radius > 30.0 => 2.0,
            Effort::Quick if radius < 0.1 => 2.0,
            Effort::Quick => 1.4,
            Effort::Thorough => 1.12,
        };
        (ratio * radius).min(limit).min((march.reach + march.ceiling) / 2.0).max(march.reach)
    }

    /// The closed orbit between two radii whose gains differ in sign.
    fn closed_orbit(&self, inner: (f64, f64), outer: (f64, f64), sense: f64) -> Option<PeriodicOrbit> {
        let gain = |radius: f64| match self.first_return(radius, sense, None) {
            Return::Back { radius: back, .. } => back - radius,
            Return::Gone | Return::Lost => f64::NAN,
        };
        let radius = bracketed_root([inner.0, outer.0], [inner.1, outer.1], 1e-10 * inner.0, gain);
        let mut path = Vec::new();
        match self.first_return(radius, sense, Some(&mut path)) {
            Return::Back { radius: back, period, .. } if (back - radius).abs() < CLOSED * radius => {
                Some(PeriodicOrbit::guess(period, path))
            }
            _ => None,
        }
    }
}
