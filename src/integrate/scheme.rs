//! Fixed-step schemes, for those who study the schemes themselves.

use serde::{Deserialize, Serialize};

use super::orbit::Orbit;
use super::stepper::Shifted;
use super::{Ending, Excursion, Flow, Tolerance};
use crate::expr::Tape;
use crate::model::Model;
use crate::reason::Reason;

const MAX_STEPS: f64 = 5e6;
const REFERENCE: Tolerance = Tolerance::new(Tolerance::TIGHTEST);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scheme {
    Euler,
    Midpoint,
    Heun,
    CrankNicolson,
    Rk4,
}

impl Scheme {
    pub const ALL: [Self; 5] = [Self::Euler, Self::Midpoint, Self::Heun, Self::CrankNicolson, Self::Rk4];

    /// As written in files and flags.
    pub fn name(self) -> &'static str {
        match self {
            Self::Euler => "euler",
            Self::Midpoint => "midpoint",
            Self::Heun => "heun",
            Self::CrankNicolson => "crank-nicolson",
            Self::Rk4 => "rk4",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|scheme| scheme.name() == name)
    }

    /// The order of convergence in theory.
    pub fn order(self) -> u32 {
        match self {
            Self::Euler => 1,
            Self::Midpoint | Self::Heun | Self::CrankNicolson => 2,
            Self::Rk4 => 4,
        }
    }
}

/// How one scheme's error falls with its step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Convergence {
    pub scheme: Scheme,
    /// For each step, the largest error over all states and times; `None` where the scheme broke down.
    pub errors: Vec<Option<f64>>,
    /// The slope of error against step on logarithmic axes, between the two smallest steps above rounding error.
    pub order: Option<f64>,
}

struct Problem<'a> {
    model: &'a Model,
    /// The Jacobian, for an implicit scheme.
    tape: Tape,
}

fn moved(state: &[f64], step: f64, rates: &[f64]) -> Vec<f64> {
    state.iter().zip(rates).map(|(x, rate)| x + step * rate).collect()
}

impl Problem<'_> {
    fn step(&self, scheme: Scheme, time: f64, state: &[f64], h: f64) -> Option<Vec<f64>> {
        let field = |part: f64, rates: &[f64]| self.model.field(&moved(state, part * h, rates), time + part * h);
        let first = self.model.field(state, time);
        Some(match scheme {
            Scheme::Euler => moved(state, h, &first),
            Scheme::Midpoint => moved(state, h, &field(0.5, &first)),
            Scheme::Heun => moved(&moved(state, 0.5 * h, &first), 0.5 * h, &field(1.0, &first)),
            Scheme::CrankNicolson => self.solve(&moved(state, 0.5 * h, &first), 0.5 * h, time + h, state.to_vec())?,
            Scheme::Rk4 => {
                let second = field(0.5, &first);
                let third = field(0.5, &second);
                let fourth = field(1.0, &third);
                (0..state.len())
                    .map(|i| state[i] + h / 6.0 * (first[i] + 2.0 * (second[i] + third[i]) + fourth[i]))
                    .collect()
            }
        })
    }

    /// Solves `x = known + h f(time, x)` by Newton's method.
    fn solve(&self, known: &[f64], h: f64, time: f64, mut x: Vec<f64>) -> Option<Vec<f64>> {
        let (mut matrix, mut previous) = (Shifted::new(x.len()), f64::INFINITY);
        for _ in 0..50 {
            let target = moved(known, h, &self.model.field(&x, time));
            let mut change = moved(&target, -1.0, &x);
            matrix.factor(1.0, h, &self.slopes(time, &x)).then(|| matrix.solve(&mut change))?;
            x = moved(&x, 1.0, &change);
            let share = |i: usize| (change[i] / (x[i].abs() + known[i].abs() + f64::MIN_POSITIVE)).abs();
            let size = (0..x.len()).map(share).fold(0.0, f64::max);
            if size < 1e-14 || (size < 1e-9 && size >= previous) {
                return Some(x);
            }
            previous = size;
        }
        None
    }

    fn slopes(&self, time: f64, state: &[f64]) -> Vec<f64> {
        let jacobian = self.tape.values(&self.model.inputs(state, time));
        jacobian.into_iter().map(|entry: f64| if entry.is_finite() { entry } else { 0.0 }).collect()
    }
}

/// Whole steps from 0, and a shorter last one if they do not fit.
fn grid(step: f64, until: f64) -> Result<Vec<f64>, Reason> {
    let count = (until.abs() / step * (1.0 - 1e-12)).ceil();
    if !(step > 0.0 && count <= MAX_STEPS) {
        return Err(Reason::StepTooSmall {
            step: step.to_string(),
            most: MAX_STEPS as usize,
            until: until.to_string(),
        });
    }
    Ok((0..count as usize).map(|k| k as f64 * step.copysign(until) + 0.0).chain([until]).collect())
}

impl Flow {
    /// The scheme's own points, one a step. Nothing guards against its errors: they are what is being studied.
    pub fn fixed(&self, start: &[f64], scheme: Scheme, step: f64, until: f64) -> Orbit {
        match grid(step, until) {
            Ok(times) => self.march(start, scheme, &times),
            Err(reason) => Orbit { ending: Ending::Failed { time: 0.0, reason }, ..Orbit::empty() },
        }
    }

    fn march(&self, start: &[f64], scheme: Scheme, times: &[f64]) -> Orbit {
        let system = self.system();
        let mut graph = system.graph.clone();
        let entries =
            if scheme == Scheme::CrankNicolson { system.jacobian_of(&mut graph, &system.rates) } else { Vec::new() };
        let problem = Problem { model: &self.model, tape: Tape::new(&graph, &entries) };
        let mut orbit = Orbit::empty();
        orbit.push(0.0, start);
        for (k, pair) in times.windows(2).enumerate() {
            let next = problem.step(scheme, pair[0], &orbit.states[k], pair[1] - pair[0]);
            let Some(next) = next.filter(|next| next.iter().all(|x| x.is_finite())) else {
                let reason = Reason::SchemeFails { scheme: scheme.name().into() };
                orbit.ending = Ending::Failed { time: pair[0], reason };
                break;
            };
            let edge = |i: usize| next[i].clamp(system.ranges[i][0], system.ranges[i][1]);
            if let (None, Some(i)) = (&orbit.left_range, (0..next.len()).find(|&i| edge(i) != next[i])) {
                orbit.left_range =
                    Some(Excursion { state: system.state_names[i].clone(), time: pair[1], edge: edge(i) });
            }
            orbit.push(pair[1], &next);
        }
        orbit
    }

    /// Each scheme at each step, against the adaptive solution at its tightest tolerance.
    pub fn compare(
        &self,
        start: &[f64],
        schemes: &[Scheme],
        steps: &[f64],
        until: f64,
    ) -> Result<Vec<Convergence>, Reason> {
        let mut rows: Vec<_> =
            schemes.iter().map(|&scheme| Convergence { scheme, errors: Vec::new(), order: None }).collect();
        let mut size = 0.0_f64;
        for &step in steps {
            let reference = self.sample(start, &grid(step, until)?, REFERENCE);
            if reference.ending != Ending::Reached {
                return Err(Reason::NoReference { why: Box::new(reference.ending.reason()) });
            }
            size = reference.states.iter().flatten().fold(size, |most, x| most.max(x.abs()));
            for row in &mut rows {
                let orbit = self.march(start, row.scheme, &reference.times);
                let pairs = orbit.states.iter().flatten().zip(reference.states.iter().flatten());
                let error = pairs.fold(0.0_f64, |most, (a, b)| most.max((a - b).abs()));
                row.errors.push((orbit.ending == Ending::Reached).then_some(error));
            }
        }
        rows.iter_mut().for_each(|row| row.order = observed_order(steps, &row.errors, 1e-12 * size));
        Ok(rows)
    }
}

fn observed_order(steps: &[f64], errors: &[Option<f64>], noise: f64) -> Option<f64> {
    let mut points: Vec<(f64, f64)> = steps
        .iter()
        .zip(errors)
        .filter_map(|(&step, error)| Some((step, error.filter(|error| *error > noise)?)))
        .collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    points.dedup_by_key(|point| point.0);
    let [(fine, small), (coarse, large)] = *points.first_chunk()?;
    Some(libm::log(large / small) / libm::log(coarse / fine))
}
