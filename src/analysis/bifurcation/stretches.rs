//! Cuts a branch where its stability changes, for drawing.

use super::branch::TracedBranch;
use super::diagram::{Branch, BranchPoint, Stretch};
use super::family::Family;
use super::walk::Sample;
use crate::analysis::linearise::Stability;
use crate::analysis::stability::local_stability;
use crate::expr::Rounded;
use crate::numeric::sign::sign;

/// Points nearer than this to the one before add nothing to a drawing.
const CROWDED: f64 = 4e-3;
/// Where eigenvalues do not decide, the slower methods are asked once in this many steps.
const ASK_EVERY: usize = 40;

pub fn branch(family: &Family, branch: &TracedBranch) -> Branch {
    let mut stretches: Vec<Stretch> = Vec::new();
    let point = |sample: &Sample| {
        let (state, value) = sample.node.point.split_at(family.dimension());
        BranchPoint { value: value[0], state: family.model.system.clamped(state) }
    };
    for piece in &branch.pieces {
        let stabilities = of_steps(family, &piece.samples, piece.face.shape.free.len());
        let mut kept = &piece.samples[0];
        for (step, &stability) in stabilities.iter().enumerate() {
            let (from, to) = (&piece.samples[step], &piece.samples[step + 1]);
            if stretches.last().is_none_or(|last| last.stability != stability) {
                stretches.push(Stretch { stability, points: vec![point(from)] });
            }
            let is_corner = stabilities.get(step + 1) != Some(&stability);
            if is_corner || kept.node.distance(&to.node.point) > CROWDED {
                stretches.last_mut().expect("just made").points.push(point(to));
                kept = to;
            }
        }
    }
    Branch { stretches: without_specks(stretches), ends: branch.ends }
}

/// Where a branch ends on a singular point, its last step may have no length and any stability.
fn without_specks(mut stretches: Vec<Stretch>) -> Vec<Stretch> {
    if stretches.len() < 2 {
        return stretches;
    }
    let coordinates = |point: &BranchPoint| [&point.state[..], &[point.value]].concat();
    let all: Vec<Vec<f64>> = stretches.iter().flat_map(|stretch| &stretch.points).map(coordinates).collect();
    let size = |i: usize| all.iter().map(|point| point[i].abs()).fold(0.0, f64::max);
    let is_speck = |stretch: &Stretch| {
        let first = coordinates(&stretch.points[0]);
        let is_at_first = |(i, x): (usize, f64)| (x - first[i]).abs() <= 1e-12 * size(i);
        stretch.points.iter().all(|point| coordinates(point).into_iter().enumerate().all(is_at_first))
    };
    if is_speck(&stretches[0]) {
        stretches.remove(0);
    }
    if stretches.len() > 1 {
        stretches.pop_if(|last| is_speck(last));
    }
    stretches
}

/// The stability along each step. A step ends at any zero of a real part, so its clearer end speaks for it.
fn of_steps(family: &Family, samples: &[Sample], dimension: usize) -> Vec<Stability> {
    let linear = |pair: &[Sample]| {
        let clearer = pair.iter().filter(|sample| sample.tests.len() == dimension).map(|sample| sample.tests.first());
        let size = |test: &Option<&Rounded>| test.map_or(0.0, |test| test.value.abs());
        let rising = clearer.max_by(|a, b| size(a).total_cmp(&size(b)))?.map_or(Some(false), |&test| sign(test))?;
        Some(if rising { Stability::Unstable } else { Stability::Stable })
    };
    let known: Vec<Option<Stability>> = samples.windows(2).map(linear).collect();
    let mut all: Vec<Stability> = Vec::with_capacity(known.len());
    for run in known.chunk_by(|a, b| a.is_some() == b.is_some()) {
        let (first, last) = (all.len(), all.len() + run.len());
        let neighbour = all.last().copied().or(known.get(last).copied().flatten());
        match (run[0], neighbour) {
            (Some(_), _) => all.extend(run.iter().flatten()),
            (None, Some(stability)) if samples[first].node.distance(&samples[last].node.point) < CROWDED => {
                all.resize(last, stability);
            }
            (None, _) => all.extend(ask(family, &samples[first..last])),
        }
    }
    all
}

/// Asks at intervals, and bisects between answers that differ.
fn ask(family: &Family, samples: &[Sample]) -> Vec<Stability> {
    let at = |sample: &Sample| {
        let point = &sample.node.point;
        local_stability(&family.model_at(point), &point[..family.dimension()]).stability
    };
    let mut before = at(&samples[samples.len().min(4) - 1]);
    let mut all = Vec::with_capacity(samples.len());
    for chunk in samples.chunks(ASK_EVERY) {
        let after = at(&chunk[chunk.len() - 1]);
        let change = if after == before { 0 } else { chunk.partition_point(|sample| at(sample) != after) };
        all.extend((0..chunk.len()).map(|index| if index < change { before } else { after }));
        before = after;
    }
    all
}
