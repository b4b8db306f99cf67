//! Follows a curve until it meets a limit, in steps fine enough to show every sign change of some test functions.

use super::diagram::End;
use super::face_problem::FaceProblem;
use crate::expr::Rounded;
use crate::numeric::arclength::{CurveArc, CurveNode, CurveProblem, StepControl};
use crate::numeric::sign::{SIGNED, sign};

const MAX_STEPS: usize = 6000;
const MAX_SAMPLES: usize = 20_000;
/// No step is halved below this length, which is a hundred-thousandth of the interval or less.
const FINEST: f64 = 1e-4;

/// A curve on a face. The first unknowns are those of the face.
pub trait Path: CurveProblem + Sized {
    fn face_problem(&self) -> FaceProblem<'_>;

    /// Functions whose zeros are wanted.
    fn tests(&self, _point: &[f64]) -> Vec<Rounded> {
        Vec::new()
    }

    /// A function that must stay positive, and what its zero means.
    fn own_limit(&self, _point: &[f64]) -> Option<(Rounded, End)> {
        None
    }

    /// Called with each point in turn, for equations that must remember where they are.
    fn arrive(&self, _point: &[f64]) {}
}

#[derive(Clone)]
pub struct Sample {
    pub node: CurveNode,
    pub tests: Vec<Rounded>,
    limits: Vec<(Rounded, Stop)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stop {
    /// This unknown has reached this end of its interval.
    Bound {
        unknown: usize,
        at: f64,
        end: End,
    },
    Switch(usize),
    Other(End),
}

impl Stop {
    pub fn end(self) -> End {
        match self {
            Self::Bound { end, .. } | Self::Other(end) => end,
            Self::Switch(_) => End::Switch,
        }
    }
}

/// Each is positive while the curve may go on.
fn limits(path: &impl Path, node: &CurveNode) -> Vec<(Rounded, Stop)> {
    let on = path.face_problem();
    let mut limits = Vec::new();
    for (unknown, ([lo, hi], end)) in on.family.bounds().enumerate() {
        let (x, error) = (node.point[unknown], 1e-11 * node.units[unknown]);
        for (at, room) in [(lo, x - lo), (hi, hi - x)].into_iter().filter(|(at, _)| at.is_finite()) {
            limits.push((Rounded::new(room, error), Stop::Bound { unknown, at, end }));
        }
    }
    if !on.face.shape.sides.is_empty() {
        for (index, (side, surface)) in on.face.shape.sides.iter().zip(on.surfaces(&node.point)).enumerate() {
            let room = side.map(|positive| if positive { surface.value } else { -surface.value });
            limits.extend(room.map(|room| (Rounded::new(room, surface.error), Stop::Switch(index))));
        }
    }
    limits.extend(path.own_limit(&node.point).map(|(room, end)| (room, Stop::Other(end))));
    limits
}

impl Sample {
    pub fn new(path: &impl Path, node: CurveNode) -> Self {
        Self { tests: path.tests(&node.point), limits: limits(path, &node), node }
    }

    fn is_outside(&self) -> bool {
        self.limits.iter().any(|(room, _)| sign(*room) == Some(false))
    }

    fn watched(&self) -> impl Iterator<Item = Rounded> {
        self.limits.iter().map(|(room, _)| *room).chain(self.tests.iter().copied())
    }
}

/// The samples from `start` up to where the curve stops. It is closed if it comes to `home`.
pub fn walk(path: &impl Path, start: CurveNode, home: &[f64]) -> (Vec<Sample>, Stop) {
    let (mut samples, end) = march(path, start, home);
    subdivide(path, &mut samples);
    match samples.iter().skip(1).position(Sample::is_outside) {
        Some(inside) => {
            samples.truncate(inside + 2);
            let (exit, stop) = exit(path, &samples[inside], &samples[inside + 1]);
            samples[inside + 1] = exit;
            (samples, stop)
        }
        None if end == End::Stalled => {
            let stop = nearby_bound(&samples[samples.len() - 1]);
            (samples, Stop::Other(stop.unwrap_or(end)))
        }
        None => (samples, Stop::Other(end)),
    }
}

fn march(path: &impl Path, start: CurveNode, home: &[f64]) -> (Vec<Sample>, End) {
    let mut control = StepControl { next: 1e-3, longest: 0.07, shortest: 1e-9, crossing: 3.0 * FINEST };
    let mut samples = vec![Sample::new(path, start)];
    while samples.len() < MAX_STEPS {
        let last = &samples[samples.len() - 1].node;
        path.arrive(&last.point);
        let Some(node) = control.advance(path, last) else { return (samples, End::Stalled) };
        if last.distance(home) > 1e-7 && CurveArc(last, &node).contains(path, home) {
            let mut node = node;
            node.point = home.to_vec();
            samples.push(Sample::new(path, node));
            return (samples, End::Closed);
        }
        let sample = Sample::new(path, node);
        let done = sample.is_outside() || path.face_problem().family.scales.is_unbounded(&sample.node.point);
        samples.push(sample);
        if done {
            return (samples, End::Unbounded);
        }
    }
    (samples, End::Budget)
}

/// Halves each step in which a watched function could reach zero, going by its slopes there and on both sides.
/// That finds two zeros close together, and two eigenvalues that cross in opposite directions.
fn subdivide(path: &impl Path, samples: &mut Vec<Sample>) {
    while samples.len() < MAX_SAMPLES {
        let spans: Vec<f64> = samples.windows(2).map(|pair| pair[0].node.distance(&pair[1].node.point)).collect();
        let values: Vec<Vec<Rounded>> = samples.iter().map(|sample| sample.watched().collect()).collect();
        let slope = |step: usize, k: usize| match (values[step].get(k), values[step + 1].get(k)) {
            (Some(a), Some(b)) => ((b.value - a.value).abs() - SIGNED * (a.error + b.error)) / spans[step],
            _ => 0.0,
        };
        let may_vanish = |step: usize, k: usize, a: Rounded, b: Rounded| {
            let around = step.saturating_sub(1)..(step + 2).min(spans.len());
            let steepest = around.map(|step| slope(step, k)).fold(0.0, f64::max);
            sign(a).or(sign(b)).is_some() && a.value.abs() + b.value.abs() < 2.0 * steepest * spans[step]
        };
        let doubtful = |&step: &usize| {
            let mut pairs = values[step].iter().zip(&values[step + 1]).enumerate();
            // Stability may also change where the Jacobian ceases to exist, and with it the tests.
            let breaks = values[step].len() != values[step + 1].len();
            spans[step] > 2.0 * FINEST && (breaks || pairs.any(|(k, (&a, &b))| may_vanish(step, k, a, b)))
        };
        let halved: Vec<usize> = (0..spans.len()).filter(doubtful).collect();
        if halved.is_empty() {
            break;
        }
        for &step in halved.iter().rev() {
            path.arrive(&samples[step].node.point);
            // Off centre, since the zero of a symmetric problem is often in the very middle.
            let middle = CurveArc(&samples[step].node, &samples[step + 1].node).at(path, 0.487);
            samples.insert(step + 1, Sample::new(path, middle));
        }
    }
}

/// Where the curve first meets a limit, between a sample inside and one outside.
fn exit(path: &impl Path, inside: &Sample, outside: &Sample) -> (Sample, Stop) {
    path.arrive(&inside.node.point);
    let crossing = |k: usize| {
        let ends = [inside.limits[k].0.value.max(0.0), outside.limits[k].0.value];
        let node = CurveArc(&inside.node, &outside.node).zero(path, ends, |node| limits(path, node)[k].0.value);
        (node, outside.limits[k].1)
    };
    let crossed = (0..outside.limits.len()).filter(|&k| sign(outside.limits[k].0) == Some(false));
    let nearest = |a: &(CurveNode, Stop), b: &(CurveNode, Stop)| {
        inside.node.distance(&a.0.point).total_cmp(&inside.node.distance(&b.0.point))
    };
    let (mut node, stop) = crossed.map(crossing).min_by(nearest).expect("the sample is outside");
    if let Stop::Bound { unknown, at, .. } = stop {
        node.point[unknown] = at;
    }
    (Sample::new(path, node), stop)
}

/// Equations are often singular on a bound, as `sqrt(x)` is at 0, so a stall next to one is an arrival.
fn nearby_bound(sample: &Sample) -> Option<End> {
    sample.limits.iter().rev().find_map(|&(room, stop)| match stop {
        Stop::Bound { unknown, end, .. } if sample.node.tangent[unknown] != 0.0 => {
            (room.value < 1e-3 * sample.node.units[unknown]).then_some(end)
        }
        _ => None,
    })
}

/// Joins the walks in the two directions from one start.
pub fn join(backward: Vec<Sample>, forward: Vec<Sample>) -> Vec<Sample> {
    reverse(backward).into_iter().chain(forward.into_iter().skip(1)).collect()
}

pub fn reverse(samples: Vec<Sample>) -> Vec<Sample> {
    samples.into_iter().rev().map(|sample| Sample { node: sample.node.reversed(), ..sample }).collect()
}

pub fn passes_through(path: &impl Path, samples: &[Sample], point: &[f64]) -> bool {
    samples.windows(2).any(|pair| CurveArc(&pair[0].node, &pair[1].node).contains(path, point))
}
