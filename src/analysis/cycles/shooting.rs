//! Multiple shooting between Poincaré sections.
//!
//! The unknowns are a point on each section, and the value of the drive. Each segment lasts until it meets the
//! next section, so the timing of a fast jump never enters Newton's method.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::Arc;

use super::coordinates::FaceCoordinates;
use crate::analysis::bifurcation::Sweep;
use crate::integrate::{Step, Tolerance, integrate};
use crate::model::Model;
use crate::numeric::arclength::{CurveProblem, Residual};
use crate::numeric::linear::{Matrix, dot, largest};
use crate::numeric::roots::bracketed_root;
use crate::numeric::vector::{difference, moved, times};

const TOLERANCE: f64 = 1e-10;
/// Points recorded in each step of the integrator.
const POINTS_A_STEP: usize = 4;

/// Sees the time and all variables.
pub type Recorder<'a> = dyn FnMut(f64, &[f64]) + 'a;

/// What the last unknown changes.
#[derive(Clone)]
pub enum Drive {
    Parameter(Sweep),
    /// Adds `value * (point - centre)` to the rates, which moves every eigenvalue at the centre by `value`.
    Shift {
        centre: Vec<f64>,
        unit: f64,
    },
}

#[derive(Clone)]
pub struct CycleEquations<'a> {
    pub model: &'a Model,
    pub face: Arc<FaceCoordinates>,

    pub drive: Drive,
    /// 1, or -1 to run time backwards.
    pub sense: f64,
    /// The integrator's steps so far.
    pub work: Cell<usize>,
}

impl<'a> CycleEquations<'a> {
    /// For a cycle at the given values, with the drive held at 0.
    pub fn fixed(model: &'a Model, face: Arc<FaceCoordinates>, sense: f64) -> Self {
        let drive = Drive::Shift { centre: vec![0.0; face.dimension()], unit: 1.0 };
        Self { model, face, drive, sense, work: Cell::new(0) }
    }

    fn parameters(&self, value: f64) -> Vec<f64> {
        let mut parameters = self.model.parameters.clone();
        if let Drive::Parameter(sweep) = self.drive {
            parameters[sweep.parameter] = value;
        }
        parameters
    }

    /// The whole state at a point, at one value of the drive.
    pub fn state(&self, point: &[f64], value: f64) -> Vec<f64> {
        self.face.state(point, &self.parameters(value))
    }

    /// Evaluates the coordinates' `linear` tape, drive included, at one value of the drive.
    pub fn linear(&self, value: f64) -> impl FnMut(&[f64], &mut Vec<f64>) {
        let (m, parameters) = (self.face.dimension(), self.parameters(value));
        let mut tape = self.face.bind(&self.face.linear, &parameters);
        let count = m * (m + 2) + self.face.absent_count();
        move |point, out| {
            out.resize(count, 0.0);
            tape(point, out);
            if let Drive::Shift { centre, .. } = &self.drive {
                for i in 0..m {
                    out[i] += value * (point[i] - centre[i]);
                    out[m + i * m + i] += value;
                    out[m + m * m + i] = point[i] - centre[i];
                }
            }
        }
    }

    pub fn unit(&self, value: f64) -> f64 {
        match self.drive {
            Drive::Parameter(sweep) => 2.0 * sweep.unit(value),
            Drive::Shift { unit, .. } => unit + value.abs(),
        }
    }
}

/// In scaled coordinates.
pub struct Section {
    pub point: Vec<f64>,
    pub normal: Vec<f64>,
    /// How long the segment that leaves this section is expected to take.
    pub duration: f64,
}

pub struct Shooting<'a> {
    pub equations: &'a CycleEquations<'a>,
    /// Scaled coordinates are `(point - centre)/extent`.
    pub centre: Vec<f64>,
    pub extent: Vec<f64>,
    pub sections: Vec<Section>,
    /// A segment that takes more steps than this has strayed from the orbit.
    pub most_steps: usize,
}

/// The orbit from one section to the next, in scaled coordinates.
pub struct ShootingSegment {
    pub duration: f64,
    pub arrival: Vec<f64>,
    /// The derivatives of the arrival, within its section, by the start and then by the drive.
    pub map: Matrix,
    /// What the derivative makes of the velocity, against the true velocity on arrival.
    pub trivial: f64,
    /// The integrals of the divergence and of the absent states' rates of growth.
    pub integrals: Vec<f64>,
}

impl Shooting<'_> {
    pub fn scaled(&self, point: &[f64]) -> Vec<f64> {
        difference(point, &self.centre).iter().zip(&self.extent).map(|(x, extent)| x / extent).collect()
    }

    pub fn unscale(&self, scaled: &[f64], point: &mut [f64]) {
        point.iter_mut().enumerate().for_each(|(i, z)| *z = self.centre[i] + self.extent[i] * scaled[i]);
    }

    pub fn velocity(&self, point: &[f64], value: f64) -> Vec<f64> {
        let mut out = Vec::new();
        self.equations.linear(value)(point, &mut out);
        self.extent.iter().zip(out).map(|(extent, rate)| self.equations.sense * rate / extent).collect()
    }

    /// The rates of the scaled point, of its derivatives column by column, and of the integrals.
    fn variational(&self, value: f64) -> impl FnMut(f64, &[f64], &mut [f64]) {
        let (m, sense, unit) = (self.extent.len(), self.equations.sense, self.equations.unit(value));
        let (mut linear, mut point, mut out) = (self.equations.linear(value), vec![0.0; m], Vec::new());
        move |_, y, rates| {
            self.unscale(y, &mut point);
            linear(&point, &mut out);
            let integrals = m * (m + 2);
            rates[integrals] = (0..m).map(|i| out[m + i * m + i]).sum();
            rates[integrals + 1..].copy_from_slice(&out[integrals..]);
            for i in 0..m {
                let factor = sense / self.extent[i];
                rates[i] = factor * out[i];
                for column in 0..=m {
                    let change = &y[m + column * m..];
                    let forced = if column == m { out[m + m * m + i] * unit } else { 0.0 };
                    let image = (0..m).map(|j| out[m + j * m + i] * self.extent[j] * change[j]).sum::<f64>();
                    rates[m + column * m + i] = factor * (image + forced);
                }
            }
        }
    }

    /// Flies from a point near section `index` to the next section.
    pub fn shoot(
        &self,
        index: usize,
        start: &[f64],
        value: f64,
        mut record: Option<&mut Recorder>,
    ) -> Option<ShootingSegment> {
        let (m, expected) = (start.len(), self.sections[index].duration);
        let target = &self.sections[(index + 1) % self.sections.len()];
        let height = |y: &[f64]| (0..m).map(|i| target.normal[i] * (y[i] - target.point[i])).sum::<f64>();
        let mut y = self.scaled(start);
        y.extend((0..m * (m + 1)).map(|k| f64::from(k / m == k % m)));
        y.resize(y.len() + 1 + self.equations.face.absent_count(), 0.0);
        let (first, mut before, mut duration) = (y.clone(), height(&y), None);
        let mut watch = |step: &Step| {
            let ends = [std::mem::replace(&mut before, height(step.state)), before];
            if ends[0] < 0.0 && ends[1] >= 0.0 && step.to > 0.6 * expected {
                let time = bracketed_root([step.from, step.to], ends, 1e-14 * step.to, |time| {
                    step.at(time, &mut y);
                    height(&y)
                });
                step.at(time, &mut y);
                duration = (largest(&difference(&y[..m], &target.point)) < 0.5).then_some(time);
            }
            if let Some(record) = &mut record {
                let (span, mut between) = (duration.unwrap_or(step.to) - step.from, y.clone());
                for time in (0..POINTS_A_STEP).map(|k| step.from + span * k as f64 / POINTS_A_STEP as f64) {
                    step.at(time, &mut between);
                    record(time, &between);
                }
            }
            self.equations.work.update(|steps| steps + 1);
            let is_lost = largest(&step.state[..m]) > 20.0;
            if duration.is_some() || is_lost { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let tolerance = Tolerance { relative: TOLERANCE, absolute: TOLERANCE };
        let most_steps = (40_000_000 / (first.len() * first.len())).max(400).min(self.most_steps);
        integrate(&mut self.variational(value), &first, 4.0 * expected, tolerance, most_steps, &mut watch);
        Some(self.land(start, &y, value, &target.normal, duration?))
    }

    fn land(&self, start: &[f64], y: &[f64], value: f64, normal: &[f64], duration: f64) -> ShootingSegment {
        let m = start.len();
        let mut arrival = vec![0.0; m];
        self.unscale(y, &mut arrival);
        let (leaving, arriving) = (self.velocity(start, value), self.velocity(&arrival, value));
        let column = |j: usize| &y[m + j * m..m + (j + 1) * m];
        let lead = |j: usize| dot(normal, column(j)) / dot(normal, &arriving);
        let within = (0..=m).flat_map(|j| moved(column(j), &arriving, -lead(j)));
        ShootingSegment {
            map: Matrix::from_iterator(m, m + 1, within),
            trivial: (0..m).map(|j| lead(j) * leaving[j]).sum(),
            integrals: y[m * (m + 2)..].to_vec(),
            arrival: y[..m].to_vec(),
            duration,
        }
    }
}

impl CurveProblem for Shooting<'_> {
    fn equations(&self, unknowns: &[f64]) -> Option<Residual> {
        let (m, size) = (self.extent.len(), unknowns.len() - 1);
        let (mut residual, mut jacobian, value) = (Vec::new(), Matrix::zeros(size, size + 1), unknowns[size]);
        for (index, start) in unknowns.chunks_exact(m).enumerate() {
            let (segment, here, next) = (self.shoot(index, start, value, None)?, index * m, (index + 1) * m % size);
            residual.extend(difference(&segment.arrival, &self.scaled(&unknowns[next..next + m])));
            for i in 0..m {
                (0..m).for_each(|j| jacobian[(here + i, here + j)] = segment.map[(i, j)] / self.extent[j]);
                jacobian[(here + i, next + i)] -= 1.0 / self.extent[i];
                jacobian[(here + i, size)] = segment.map[(i, m)] / self.equations.unit(value);
            }
        }
        Some(Residual { residual, jacobian })
    }

    /// A length is the root mean square over the sections, against the orbit's own extent.
    fn units(&self, unknowns: &[f64]) -> Vec<f64> {
        let count = self.sections.len();
        let mut units = times(&self.extent, (count as f64).sqrt()).repeat(count);
        units.push(self.equations.unit(unknowns[unknowns.len() - 1]));
        units
    }

    fn tolerance(&self) -> f64 {
        1e3 * TOLERANCE
    }
}
