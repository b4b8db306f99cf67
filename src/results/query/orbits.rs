//! Orbits from given starts: their course, where they end, and how well fixed-step schemes follow them.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::Query;
use crate::analysis::Effort;
use crate::analysis::limit_set::{Attractors, LimitSet, limit_set};
use crate::diagnostic::{Diagnostic, Failure};
use crate::evaluate::CompiledStudy;
use crate::integrate::{Convergence, Flow, Orbit, Scheme, Tolerance};

#[derive(Serialize)]
pub struct OrbitQuery {
    pub start: Vec<f64>,
    pub stepping: Stepping,
}

#[derive(Serialize)]
pub enum Stepping {
    Adaptive { times: Vec<f64>, tolerance: Tolerance },
    Fixed { scheme: Scheme, step: f64, until: f64 },
}

impl Query for OrbitQuery {
    type Answer = Orbit;

    fn answer(&self, compiled: &CompiledStudy, parameters: &[f64]) -> Result<Orbit, Failure> {
        let flow = Flow::new(&compiled.model().at(parameters));
        Ok(match self.stepping {
            Stepping::Adaptive { ref times, tolerance } => flow.sample(&self.start, times, tolerance),
            Stepping::Fixed { scheme, step, until } => flow.fixed(&self.start, scheme, step, until),
        })
    }

    fn title(&self) -> String {
        let time = match &self.stepping {
            Stepping::Adaptive { times, .. } => times.last().unwrap_or(&0.0),
            Stepping::Fixed { until, .. } => until,
        };
        format!("the orbit of {:?} at time {time}", self.start)
    }
}

#[derive(Serialize)]
pub struct FateQuery {
    pub starts: Vec<Vec<f64>>,
    /// A fate names an equilibrium by its position among these.
    pub equilibria: Vec<Vec<f64>>,
    pub effort: Effort,
}

#[derive(Serialize, Deserialize)]
pub struct OrbitFate {
    /// Without the points of its tail, for which a grid of starts has no room.
    pub limit: LimitSet,
    /// The states that start in their ranges and end beyond them.
    pub outside: Vec<usize>,
}

impl Query for FateQuery {
    type Answer = Vec<OrbitFate>;

    fn answer(&self, compiled: &CompiledStudy, parameters: &[f64]) -> Result<Vec<OrbitFate>, Failure> {
        let model = compiled.model().at(parameters);
        let attractors = Attractors::new(&model, &self.equilibria);
        let follow = |start: &Vec<f64>| {
            let mut limit = limit_set(&attractors, start, self.effort);
            let points = std::mem::take(&mut limit.tail.points);
            OrbitFate { outside: escaped(&model.system.ranges, start, points.last().unwrap_or(start)), limit }
        };
        Ok(self.starts.par_iter().map(follow).collect())
    }

    fn title(&self) -> String {
        match &self.starts[..] {
            [start] => format!("the fate of {start:?}"),
            starts => format!("the fates of {} starts", starts.len()),
        }
    }
}

fn escaped(ranges: &[[f64; 2]], start: &[f64], end: &[f64]) -> Vec<usize> {
    // Well above the solver's error, which may carry a state that tends to an end of its range just past it.
    let slack = 1e-6 * start.iter().chain(end).fold(0.0, |size: f64, value| size.max(value.abs()));
    let has_left = |&state: &usize| {
        let [low, high] = ranges[state];
        (low..=high).contains(&start[state]) && !(low - slack..=high + slack).contains(&end[state])
    };
    (0..ranges.len()).filter(has_left).collect()
}

#[derive(Serialize)]
pub struct SchemesQuery {
    pub start: Vec<f64>,
    pub schemes: Vec<Scheme>,
    pub steps: Vec<f64>,
    pub until: f64,
}

impl Query for SchemesQuery {
    type Answer = Vec<Convergence>;

    fn answer(&self, compiled: &CompiledStudy, parameters: &[f64]) -> Result<Vec<Convergence>, Failure> {
        let compared =
            Flow::new(&compiled.model().at(parameters)).compare(&self.start, &self.schemes, &self.steps, self.until);
        compared.map_err(|why| Diagnostic::error(why.to_string()).into())
    }

    fn title(&self) -> String {
        format!("errors of schemes at steps {:?}", self.steps)
    }
}
