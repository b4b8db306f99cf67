//! Finds and names the bifurcations on a branch that has been followed.

use super::branch::BranchPiece;
use super::derivatives::Site;
use super::diagram::{Bifurcation, BifurcationKind, Crossing, Special};
use super::face_problem::FaceProblem;
use super::family::Family;
use super::present::hopf_coefficient;
use super::reduction::Reduction;
use super::walk::{Path, Sample};
use crate::analysis::linearise::linearisation;
use crate::expr::print::{self, from_graph};
use crate::numeric::arclength::{CurveArc, CurveNode};
use crate::numeric::sign::{Size, sign};
use crate::numeric::vector::{difference, length};

/// A bifurcation, with the directions in which branches leave it.
pub struct Located {
    pub special: Special,
    pub tangents: Vec<Vec<f64>>,
}

impl Special {
    fn new(kind: BifurcationKind, point: &[f64]) -> Self {
        let (value, state) = (point[point.len() - 1] + 0.0, point[..point.len() - 1].iter().map(|x| x + 0.0).collect());
        Self {
            kind,
            value,
            state,
            criticality: None,
            frequency: None,
            crossing: None,
            coefficient: None,
            invasion: None,
            switch: None,
        }
    }

    /// The state, then the parameter.
    pub fn point(&self) -> Vec<f64> {
        self.state.iter().copied().chain([self.value]).collect()
    }
}

/// Adds a sample to the piece at each zero of a real part, and returns the bifurcations among them.
pub fn locate(family: &Family, piece: &mut BranchPiece, warnings: &mut Vec<String>) -> Vec<Located> {
    let on = FaceProblem { family, face: &piece.face };
    let (mut found, mut zeros) = (Vec::new(), Vec::new());
    for k in 0..on.face.shape.free.len() {
        for [before, step, after] in sign_changes(&piece.samples, k) {
            let (a, b) = (&piece.samples[step], &piece.samples[step + 1]);
            let ends = [a.tests[k].value, b.tests[k].value];
            let real_part = |node: &CurveNode| on.tests(&node.point).get(k).map_or(f64::NAN, |test| test.value);
            let zero = Sample::new(&on, CurveArc(&a.node, &b.node).zero(&on, ends, real_part));
            // A real part that passes through a pole has no zero.
            let small = 0.01 * (ends[0] - ends[1]).abs();
            if !zero.tests.get(k).is_some_and(|&test| test.value.abs() <= small || sign(test).is_none()) {
                continue;
            }
            let rises = |index: usize| piece.samples[index].node.tangent[family.dimension()] > 0.0;
            found.extend(name(on, &zero.node, k, rises(before) != rises(after), warnings));
            zeros.push((step, a.node.distance(&zero.node.point), zero));
        }
    }
    zeros.sort_by(|a, b| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)));
    zeros.into_iter().for_each(|(step, _, zero)| piece.samples.insert(step + 1, zero));
    found
}

/// For each change of sign of test `k`: the last sample with the old sign, the step of the change, and the first
/// sample with the new sign. Values within rounding error of zero have no sign.
fn sign_changes(samples: &[Sample], k: usize) -> Vec<[usize; 3]> {
    let (mut changes, mut last) = (Vec::new(), None);
    for (after, sample) in samples.iter().enumerate() {
        let Some(&test) = sample.tests.get(k) else {
            last = None;
            continue;
        };
        let Some(positive) = sign(test) else { continue };
        if let Some((before, was)) = last.replace((after, positive)).filter(|&(_, was)| was != positive) {
            let step = (before..after).find(|&step| (samples[step + 1].tests[k].value > 0.0) != was);
            changes.extend(step.map(|step| [before, step, after]));
        }
    }
    changes
}

fn name(on: FaceProblem, node: &CurveNode, k: usize, turns: bool, warnings: &mut Vec<String>) -> Option<Located> {
    let family = on.family;
    let (state, model) = (&node.point[..family.dimension()], family.model_at(&node.point));
    let eigenvalue = *on.spectrum(&node.point).get(k)?;
    let face = on_face(on, node, node.point.clone());
    if face != node.point && linearisation(&model, &face[..family.dimension()]).is_none() {
        warnings.push(format!("a branch meets a point that has no Jacobian near {}", family.place(&face)));
        return None;
    }
    if eigenvalue.im.abs() > 100.0 * (eigenvalue.error + eigenvalue.re.abs()) {
        let frequency = eigenvalue.im.abs();
        let (coefficient, criticality) = hopf_coefficient(&model, state, frequency);
        let special = Special {
            frequency: Some(frequency),
            coefficient,
            criticality,
            ..Special::new(BifurcationKind::Hopf, &node.point)
        };
        return Some(Located { special, tangents: Vec::new() });
    }
    let reduction = Reduction::new(Site::new(&model, state, family.sweeps[0].parameter));
    let reduction = reduction.filter(|reduction| reduction.others == Size::Clear);
    if turns {
        let coefficient = reduction.map(|reduction| reduction.xx.value / 2.0);
        return Some(Located {
            special: Special { coefficient, ..Special::new(BifurcationKind::Fold, &node.point) },
            tangents: Vec::new(),
        });
    }
    let point = |found: &Reduction| found.site.state.iter().copied().chain([found.site.value()]).collect::<Vec<_>>();
    let refined =
        reduction.and_then(|start| start.critical_point()).filter(|found| node.distance(&point(found)) < 1e-2);
    let Some(refined) = refined else {
        return Some(Located { special: Special::new(BifurcationKind::Branch, &node.point), tangents: Vec::new() });
    };
    if Size::of(refined.g) == Size::Clear {
        warnings.push(format!("two branches pass too close to be told apart near {}", family.place(&node.point)));
        return None;
    }
    let invasion = if let Bifurcation::Transcritical { invasion, .. } = refined.crossing() { invasion } else { None };
    let (crossing, coefficient) = match refined.crossing() {
        Bifurcation::Transcritical { coefficient, .. } => (Some(Crossing::Transcritical), Some(coefficient)),
        Bifurcation::Pitchfork { coefficient, .. } => (Some(Crossing::Pitchfork), Some(coefficient)),
        _ => (None, None),
    };
    let special = Special {
        crossing,
        coefficient,
        invasion,
        ..Special::new(BifurcationKind::Branch, &on_face(on, node, point(&refined)))
    };
    Some(Located { special, tangents: refined.tangents().into() })
}

/// A refined point, with the states that are absent, or all but absent, put back on their face.
fn on_face(on: FaceProblem, node: &CurveNode, mut point: Vec<f64>) -> Vec<f64> {
    for (i, range) in on.family.system.ranges.iter().enumerate() {
        let held = on.face.shape.pinned[i].then_some(node.point[i]);
        let edge = range.iter().chain(&[0.0]).copied().find(|edge| (point[i] - edge).abs() < 1e-9 * node.units[i]);
        point[i] = held.or(edge).unwrap_or(point[i]);
    }
    point
}

pub fn border(family: &Family, switch: usize, point: &[f64]) -> Special {
    let system = &family.system;
    let varied = &system.parameter_names[family.sweeps[0].parameter..=family.sweeps[0].parameter];
    let names = [&system.state_names, varied, &system.parameter_names].concat();
    let text = |node| from_graph(&system.graph, node, &names, system.dimension()).map(|expr| print::text(&expr));
    let [left, right] = system.switches[switch].operands.map(text);
    let switch = left.zip(right).map(|(left, right)| format!("{left} = {right}"));
    Special { switch, ..Special::new(BifurcationKind::Border, point) }
}

/// Adds a point unless it is known. A branch point is seen from each of its branches, and from one that
/// turns there it can pass for a fold, so the best account of it is kept.
pub fn merge(family: &Family, points: &mut Vec<Special>, new: Special) -> bool {
    let rank = |special: &Special| (special.kind == BifurcationKind::Branch, special.crossing.is_some());
    let same = |old: &&mut Special| {
        let distance = length(&difference(&old.point(), &new.point()), &family.units(&new.point()));
        match (old.kind, new.kind) {
            (BifurcationKind::Hopf, BifurcationKind::Hopf) => {
                distance < 1e-6 && old.frequency.zip(new.frequency).is_some_and(|(a, b)| (a - b).abs() < 1e-4 * a)
            }
            (BifurcationKind::Branch, BifurcationKind::Branch) if old.crossing.and(new.crossing).is_some() => {
                distance < 1e-6
            }
            (BifurcationKind::Branch, BifurcationKind::Branch | BifurcationKind::Fold)
            | (BifurcationKind::Fold, BifurcationKind::Branch) => distance < 2e-4,
            (old, new) => old == new && distance < 1e-6,
        }
    };
    match points.iter_mut().find(same) {
        Some(old) if rank(old) >= rank(&new) => return false,
        Some(old) => *old = new,
        None => points.push(new),
    }
    true
}
