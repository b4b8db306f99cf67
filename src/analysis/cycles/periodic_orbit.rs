//! One turn of an orbit that is closed or nearly so: where to put sections on it, and what it says of the cycle.

use super::outcome::Cycle;
use super::shooting::{CycleEquations, Section, Shooting, ShootingSegment};
use crate::analysis::linearise::Stability;
use crate::numeric::arclength::correct;
use crate::numeric::linear::{self, Complex, Matrix, dot, modulus};
use crate::numeric::vector::{axis, difference, length, moved, times};

/// Errors may grow by about e to this power between two sections.
const GROWTH: f64 = 3.0;
const MAX_SECTIONS: f64 = 40.0;
const LARGEST_MULTIPLIER: f64 = 1e300;

/// The multiplier along the flow is 1. If it is computed further off than this, the cycle's stability is undecided.
const TRIVIAL_ERROR: f64 = 1e-3;

/// A multiplier nearer the unit circle is never told from it, and the cycle's stability is undecided.
const MIN_RESOLUTION: f64 = 1e-7;

pub struct OrbitPoint {
    pub time: f64,
    pub point: Vec<f64>,
    /// How the point moves along the family of cycles.
    pub change: Vec<f64>,
}

pub struct PeriodicOrbit {
    pub period: f64,
    /// The drive, and how it moves along the family.
    pub value: f64,
    pub push: f64,
    /// From time 0 to just before the period.
    pub samples: Vec<OrbitPoint>,
    /// Empty for a guess.
    pub segments: Vec<ShootingSegment>,
}

/// The equations of shooting near an orbit, with the unknowns and the tangent that the orbit gives.
pub struct Mesh<'a> {
    pub shooting: Shooting<'a>,
    pub unknowns: Vec<f64>,
    pub tangent: Vec<f64>,
}

impl PeriodicOrbit {
    /// A guess from the times and points of an orbit.
    pub fn guess(period: f64, path: Vec<(f64, Vec<f64>)>) -> Self {
        let sample = |(time, point): (f64, Vec<f64>)| OrbitPoint { time, change: vec![0.0; point.len()], point };
        let samples = path.into_iter().filter(|(time, _)| *time < period).map(sample).collect();
        Self { period, value: 0.0, push: 0.0, samples, segments: Vec::new() }
    }

    fn span(&self, index: usize) -> f64 {
        self.samples.get(index + 1).map_or(self.period, |next| next.time) - self.samples[index].time
    }

    /// The middle of each coordinate's range, and its width.
    pub fn bounds(&self) -> (Vec<f64>, Vec<f64>) {
        let range = |k: usize| {
            let values = self.samples.iter().map(|sample| sample.point[k]);
            let (low, high) = (values.clone().fold(f64::INFINITY, f64::min), values.fold(f64::NEG_INFINITY, f64::max));
            ((low + high) / 2.0, high - low)
        };
        (0..self.samples[0].point.len()).map(range).unzip()
    }

    /// The largest width of a coordinate's range, against the size of that coordinate.
    pub fn amplitude(&self, equations: &CycleEquations) -> f64 {
        let (centre, widths) = self.bounds();
        let sizes = equations.face.sizes(equations.model, &centre);
        widths.iter().zip(sizes).map(|(width, size)| width / size).fold(0.0, f64::max)
    }

    /// How far the second half of the turn is from repeating the first, against the size of the orbit.
    pub fn doubling(&self) -> f64 {
        let widths: Vec<f64> = self.bounds().1.iter().map(|width| width.max(f64::MIN_POSITIVE)).collect();
        let gap = |sample: &OrbitPoint| {
            let time = (sample.time + self.period / 2.0) % self.period;
            let index = self.samples.partition_point(|other| other.time <= time).saturating_sub(1);
            let (before, after) = (&self.samples[index], &self.samples[(index + 1) % self.samples.len()]);
            let chord = difference(&after.point, &before.point);
            let later = moved(&before.point, &chord, (time - before.time) / self.span(index));
            length(&difference(&later, &sample.point), &widths)
        };
        self.samples.iter().map(|sample| gap(sample) * gap(sample)).sum::<f64>().sqrt()
            / (self.samples.len() as f64).sqrt()
    }

    pub fn mesh<'a>(&self, equations: &'a CycleEquations<'a>) -> Mesh<'a> {
        let (centre, widths) = self.bounds();
        // A coordinate that stands still must not make its noise look large.
        let least = times(&equations.face.sizes(equations.model, &centre), 1e-3 * self.amplitude(equations).min(1.0));
        let extent = widths.iter().zip(least).map(|(width, least)| width.max(least)).collect();
        let most_steps = 1500 + 3 * self.samples.len();
        let mut shooting = Shooting { equations, centre, extent, sections: Vec::new(), most_steps };
        let places = self.places(&shooting);
        let (mut unknowns, mut tangent) = (Vec::new(), Vec::new());
        for (k, &place) in places.iter().enumerate() {
            let OrbitPoint { time, point, change } = &self.samples[place];
            let until = self.samples[places[(k + 1) % places.len()]].time;
            let velocity = shooting.velocity(point, self.value);
            let normal = times(&velocity, 1.0 / dot(&velocity, &velocity).sqrt());
            let along: Vec<f64> = normal.iter().zip(&shooting.extent).map(|(x, extent)| x * extent).collect();
            let ahead: f64 = (0..point.len()).map(|i| normal[i] * change[i] / shooting.extent[i]).sum();
            unknowns.extend(point);
            tangent.extend(moved(change, &along, -ahead));
            let duration = until - time + if until > *time { 0.0 } else { self.period };
            shooting.sections.push(Section { point: shooting.scaled(point), normal, duration });
        }
        unknowns.push(self.value);
        tangent.push(self.push);
        Mesh { shooting, unknowns, tangent }
    }

    /// The samples that get a section. The first is faster than most of the orbit, so it is neither next to a
    /// saddle nor in a jump; another follows wherever errors have had time to grow.
    fn places(&self, shooting: &Shooting) -> Vec<usize> {
        let (m, count) = (shooting.extent.len(), self.samples.len());
        let (mut linear, mut out) = (shooting.equations.linear(self.value), Vec::new());
        let (mut speeds, mut growths, mut rate) = (Vec::new(), Vec::new(), 0.0);
        for (index, sample) in self.samples.iter().enumerate() {
            linear(&sample.point, &mut out);
            speeds.push(length(&out[..m], &shooting.extent));
            if index % 4 == 0 {
                let jacobian = Matrix::from_column_slice(m, m, &out[m..m + m * m]) * shooting.equations.sense;
                rate = linear::eigenvalues(&jacobian).map_or(0.0, |values| values[0].re.max(0.0));
            }
            growths.push(rate * self.span(index));
        }
        let mut by_speed: Vec<usize> = (0..count).collect();
        by_speed.sort_by(|&a, &b| speeds[a].total_cmp(&speeds[b]));
        let mut slower = 0.0;
        let first = by_speed.into_iter().find(|&index| {
            slower += self.span(index);
            slower >= 0.85 * self.period
        });
        let total: f64 = growths.iter().sum();
        let share = total / (total / GROWTH).round().clamp(1.0, MAX_SECTIONS);
        let (mut places, mut grown) = (vec![first.unwrap_or(0)], 0.0);
        for index in (0..count).map(|k| (first.unwrap_or(0) + k) % count) {
            if grown > share * places.len() as f64 && grown < total - 0.3 * share {
                places.push(index);
            }
            grown += growths[index];
        }
        places
    }

    /// Newton's method with the drive held. `None` if it fails, or slides down a spiral to its equilibrium.
    pub fn close(&self, equations: &CycleEquations) -> Option<Self> {
        let Mesh { shooting, unknowns, .. } = self.mesh(equations);
        let node = correct(&shooting, &unknowns, &axis(unknowns.len(), unknowns.len() - 1))?;
        shooting
            .orbit(&node.point, &node.tangent)
            .filter(|orbit| orbit.amplitude(equations) > 0.1 * self.amplitude(equations))
    }

    /// The same orbit with its derivatives, for a guess that is closed already.
    pub fn measure(&self, equations: &CycleEquations) -> Option<Self> {
        let Mesh { shooting, unknowns, tangent } = self.mesh(equations);
        shooting.orbit(&unknowns, &tangent)
    }

    pub fn trivial_multiplier(&self) -> f64 {
        self.segments.iter().map(|segment| segment.trivial).product()
    }

    pub fn is_accurate(&self) -> bool {
        (self.trivial_multiplier() - 1.0).abs() < TRIVIAL_ERROR
    }

    /// How near the unit circle a multiplier may be and still be told from it.
    pub fn resolution(&self) -> f64 {
        (30.0 * (self.trivial_multiplier() - 1.0).abs()).max(MIN_RESOLUTION)
    }

    fn exponential(&self, integral: usize) -> Complex {
        let total: f64 = self.segments.iter().map(|segment| segment.integrals[integral]).sum();
        libm::exp(total).min(LARGEST_MULTIPLIER).into()
    }

    /// The multipliers within the face. In a plane Liouville's formula gives the one there is, however extreme.
    pub fn inner_multipliers(&self) -> Vec<Complex> {
        let m = self.samples[0].point.len();
        if m == 2 {
            return vec![self.exponential(0)];
        }
        let apply = |product: Matrix, segment: &ShootingSegment| {
            Matrix::from_fn(m, m, |i, j| (0..m).map(|k| segment.map[(i, k)] * product[(k, j)]).sum())
        };
        let mut values =
            linear::eigenvalues(&self.segments.iter().fold(Matrix::identity(m, m), apply)).unwrap_or_default();
        values.sort_by(|a, b| modulus(*b).total_cmp(&modulus(*a)));
        // The map onto a section sends the direction of the flow to zero.
        values.pop();
        values
    }

    /// Those within the face and those of the absent states, largest first.
    pub fn multipliers(&self) -> Vec<Complex> {
        let mut all = self.inner_multipliers();
        all.extend((1..self.segments[0].integrals.len()).map(|integral| self.exponential(integral)));
        all.sort_by(|a, b| modulus(*b).total_cmp(&modulus(*a)));
        all
    }

    pub fn stability(&self) -> Stability {
        let is_accurate = self.is_accurate();
        match self.multipliers().first().map(|&largest| modulus(largest) - 1.0) {
            Some(excess) if is_accurate && excess > self.resolution() => Stability::Unstable,
            Some(excess) if is_accurate && excess < -self.resolution() => Stability::Stable,
            _ => Stability::Undecided,
        }
    }

    /// The least and the greatest value of each state.
    pub fn extremes(&self, equations: &CycleEquations) -> [Vec<f64>; 2] {
        let states: Vec<Vec<f64>> =
            self.samples.iter().map(|sample| equations.state(&sample.point, self.value)).collect();
        let count = states.len();
        let extreme = |i: usize, sign: f64| {
            let best = (0..count).max_by(|&a, &b| (sign * states[a][i]).total_cmp(&(sign * states[b][i]))).unwrap_or(0);
            let (before, after) = ((best + count - 1) % count, (best + 1) % count);
            let values = [before, best, after].map(|index| states[index][i]);
            vertex(values, [self.span(before), self.span(best)])
        };
        [-1.0, 1.0].map(|sign| (0..states[0].len()).map(|i| extreme(i, sign)).collect())
    }

    pub fn cycle(&self, equations: &CycleEquations) -> Cycle {
        let [min, max] = self.extremes(equations);
        let widths: Vec<f64> = difference(&max, &min).iter().map(|width| width.max(f64::MIN_POSITIVE)).collect();
        let (mut times, mut states) = (Vec::<f64>::new(), Vec::<Vec<f64>>::new());
        for OrbitPoint { time, point, .. } in &self.samples {
            let state = equations.state(point, self.value);
            let moved = states.last().is_none_or(|last| length(&difference(&state, last), &widths) > 5e-3);
            if moved || time - times[times.len() - 1] > self.period / 200.0 {
                times.push(*time);
                states.push(state);
            }
        }
        times.push(self.period);
        states.push(states[0].clone());
        if equations.sense < 0.0 {
            times = times.into_iter().rev().map(|time| self.period - time).collect();
            states.reverse();
        }
        Cycle {
            period: self.period,
            multipliers: self.multipliers().iter().map(|z| [z.re, z.im]).collect(),
            trivial_multiplier: self.trivial_multiplier(),
            stability: self.stability(),
            min,
            max,
            times,
            states,
        }
    }
}

/// The extreme of the parabola through three values, the middle one outermost, at these distances in time.
fn vertex([before, middle, after]: [f64; 3], [back, ahead]: [f64; 2]) -> f64 {
    let (rise, fall) = ((middle - before) / back, (after - middle) / ahead);
    let (curvature, slope) = ((fall - rise) / (back + ahead), (rise * ahead + fall * back) / (back + ahead));
    let gain = -slope * slope / (4.0 * curvature);
    // In a deep trough no parabola fits, and the sample is the better value.
    if gain.abs() < 0.1 * middle.abs() { middle + gain } else { middle }
}

impl Shooting<'_> {
    /// The whole orbit through these unknowns, and how it changes when they change along `tangent`.
    pub fn orbit(&self, unknowns: &[f64], tangent: &[f64]) -> Option<PeriodicOrbit> {
        let (m, value) = (self.extent.len(), unknowns[unknowns.len() - 1]);
        let (push, mut samples, mut segments) = (tangent[tangent.len() - 1], Vec::new(), Vec::<ShootingSegment>::new());
        for (index, (start, change)) in unknowns.chunks_exact(m).zip(tangent.chunks_exact(m)).enumerate() {
            let elapsed: f64 = segments.iter().map(|segment| segment.duration).sum();
            let mut weights: Vec<f64> = change.iter().zip(&self.extent).map(|(x, extent)| x / extent).collect();
            weights.push(push / self.equations.unit(value));
            let mut record = |time: f64, y: &[f64]| {
                let mut point = vec![0.0; m];
                self.unscale(y, &mut point);
                let change = |i: usize| self.extent[i] * (0..=m).map(|j| y[m + j * m + i] * weights[j]).sum::<f64>();
                samples.push(OrbitPoint { time: elapsed + time, point, change: (0..m).map(change).collect() });
            };
            segments.push(self.shoot(index, start, value, Some(&mut record))?);
        }
        Some(PeriodicOrbit {
            period: segments.iter().map(|segment| segment.duration).sum(),
            value,
            push,
            samples,
            segments,
        })
    }
}
