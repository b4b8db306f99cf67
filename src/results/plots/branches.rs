//! The branches of a bifurcation diagram, cut into pieces that each have one stability and one name.

use super::data::{Axis, Mark, Point, Text};
use super::landmarks::same_state;
use super::paths::{distance, distance_to_segment, shares};
use super::scene::Scene;
use crate::analysis::bifurcation::{Branch, BranchPoint, Diagram, End};
use crate::analysis::linearise::Stability;

/// Each name costs two searches for equilibria.
const MAX_NAMED: usize = 40;

pub struct Limb {
    pub stability: Stability,
    pub points: Vec<BranchPoint>,
    /// Whether it ends by growing without bound.
    pub runs_away: bool,
    /// A quarter of the way from each end.
    pub names: [Option<String>; 2],
}

/// A branch changes its name at a fold, and may keep its stability there, so stretches are cut where they turn.
fn limbs_of(branch: &Branch) -> Vec<Limb> {
    let mut limbs = Vec::new();
    for stretch in branch.stretches.iter().filter(|stretch| stretch.points.len() > 1) {
        let (points, last) = (&stretch.points, stretch.points.len() - 1);
        let by_value = |&a: &usize, &b: &usize| points[a].value.total_cmp(&points[b].value);
        let mut cuts: Vec<usize> = [(0..=last).min_by(by_value), (0..=last).max_by(by_value), Some(0), Some(last)]
            .into_iter()
            .flatten()
            .collect();
        cuts.sort_unstable();
        cuts.dedup();
        let limb = |ends: &[usize]| Limb {
            stability: stretch.stability,
            points: points[ends[0]..=ends[1]].to_vec(),
            runs_away: false,
            names: [None, None],
        };
        limbs.extend(cuts.windows(2).map(limb));
    }
    for (index, end) in [0, limbs.len().saturating_sub(1)].into_iter().zip(branch.ends) {
        if let Some(limb) = limbs.get_mut(index) {
            limb.runs_away |= end == End::Unbounded;
        }
    }
    limbs
}

impl Scene<'_> {
    /// The limbs to draw. Where the author lists equilibria, the diagram loses the points on the others.
    pub fn limbs(&self, diagram: &mut Diagram, parameters: &[f64]) -> Vec<Limb> {
        let mut limbs: Vec<Limb> = diagram.branches.iter().flat_map(limbs_of).collect();
        let name_at = |point: &BranchPoint| {
            let mut parameters = parameters.to_vec();
            parameters[diagram.sweep.parameter] = point.value;
            self.named_points(&parameters).into_iter().find(|(found, _)| same_state(&found.state, &point.state))?.1
        };
        for limb in limbs.iter_mut().take(if self.study.equilibria.is_empty() { 0 } else { MAX_NAMED }) {
            limb.names = [1, 3].map(|quarter| name_at(&limb.points[quarter * limb.points.len() / 4]));
        }
        let hidden = (self.spec.show.equilibria == Some(false)).then(Vec::new);
        if let Some(only) = self.spec.only.as_ref().or(hidden.as_ref()) {
            limbs.retain(|limb| limb.names.iter().flatten().any(|name| only.contains(name)));
            let drawn = || limbs.iter().flat_map(|limb| &limb.points);
            let near = 1e-6 * (diagram.sweep.to - diagram.sweep.from).abs();
            diagram.points.retain(|special| {
                drawn()
                    .any(|point| (point.value - special.value).abs() < near && same_state(&point.state, &special.state))
            });
        }
        limbs
    }
}

fn length(path: &[Point]) -> f64 {
    path.windows(2).map(|pair| distance(&pair[0], &pair[1])).sum()
}

/// Whether a good part of a path runs along others.
fn is_hidden(path: &[Point], others: &[Vec<Point>]) -> bool {
    let lies_on = |point: &Point, other: &[Point]| {
        other.windows(2).any(|ends| distance_to_segment(point, &ends[0], &ends[1]) < 2e-3)
    };
    let is_covered = |pair: &&[Point]| others.iter().any(|other| pair.iter().all(|end| lies_on(end, other)));
    path.windows(2).filter(is_covered).map(length).sum::<f64>() > 0.15 * length(path)
}

/// Writes each name once, by a stable limb if it can, and never by one that another hides.
pub fn name_limbs(limbs: &mut [(&Limb, Mark)], axes: &[Axis]) {
    let scaled = |mark: &Mark| mark.paths[0].iter().map(|point| shares(axes, point)).collect::<Vec<Point>>();
    let mut limbs: Vec<_> = limbs.iter_mut().take(MAX_NAMED).map(|(limb, mark)| (*limb, scaled(mark), mark)).collect();
    limbs.retain(|(_, path, _)| length(path) > 0.12);
    let is_stable = |limb: &Limb| limb.stability == Stability::Stable;
    limbs.sort_by(|a, b| is_stable(b.0).cmp(&is_stable(a.0)).then(length(&b.1).total_cmp(&length(&a.1))));
    let (mut used, mut earlier) = (Vec::new(), Vec::new());
    for (limb, path, mark) in limbs {
        if let [Some(name), Some(same)] = &limb.names
            && name == same
            && !used.contains(name)
            && !is_hidden(&path, &earlier)
        {
            mark.label = Some(Text::Formula(name.clone()));
            used.push(name.clone());
        }
        earlier.push(path);
    }
}
