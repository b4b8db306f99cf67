//! Gathers every branch: from the equilibria at many values of the parameter, from scattered starts,
//! and from each branch point on the way.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::branch::{TracedBranch, settle};
use super::diagram::{Diagram, End, Special, Sweep};
use super::face_problem::FaceProblem;
use super::family::{Family, short};
use super::scales::BranchScales;
use super::special::{self, Located};
use super::stretches;
use crate::analysis::effort::Effort;
use crate::analysis::equilibria::{Coverage, Equilibria, find_equilibria};
use crate::model::Model;
use crate::numeric::arclength::{approach, correct};
use crate::numeric::vector::{length, moved};
use crate::random::Random;

const SCATTERED_STARTS: usize = 96;
const MAX_BRANCHES: usize = 400;

/// The branches found so far.
pub struct Survey<'a> {
    pub family: Family<'a>,
    pub branches: Vec<TracedBranch>,
    pub points: Vec<Special>,
    pub warnings: Vec<String>,
    seeds: VecDeque<Vec<f64>>,
}

/// Follows every equilibrium in the states' ranges over an interval of one parameter.
pub fn bifurcate(model: &Model, sweep: Sweep) -> Result<Diagram, String> {
    sweep.check(&model.system)?;
    let count = if model.system.dimension() <= 6 { 16 } else { 4 };
    let Survey { family, branches, points, warnings, .. } = Survey::new(model, sweep, count);
    let branches = branches.iter().map(|branch| stretches::branch(&family, branch));
    let branches = branches.filter(|branch| !branch.stretches.is_empty()).collect();
    Ok(Diagram { sweep, points, branches, warnings })
}

impl<'a> Survey<'a> {
    /// Searches for equilibria at about `count` values, and follows all that they lead to.
    pub fn new(model: &'a Model, sweep: Sweep, count: usize) -> Self {
        let search =
            |value: f64| (value, find_equilibria(&model.with_parameter(sweep.parameter, value), Effort::Quick));
        let searches: Vec<(f64, Equilibria)> = sweep.spread(count).into_par_iter().map(search).collect();
        let isolated = searches.iter().flat_map(|(value, found)| {
            found.points.iter().filter(|point| point.continuum.is_none()).map(move |point| (*value, point))
        });
        let scales = BranchScales::new(model, isolated.clone().map(|(_, point)| point));
        let mut survey = Self {
            family: Family::new(model, vec![sweep], scales),
            seeds: isolated.map(|(value, point)| point.state.iter().copied().chain([value]).collect()).collect(),
            warnings: doubts(&model.system.parameter_names[sweep.parameter], &searches),
            branches: Vec::new(),
            points: Vec::new(),
        };
        survey.follow_seeds();
        survey.seeds = scatter(&survey.family).into();
        survey.follow_seeds();
        survey.points.sort_by(|a, b| a.value.total_cmp(&b.value));
        survey
    }

    fn follow_seeds(&mut self) {
        while let Some(seed) = self.seeds.pop_front() {
            let family = &self.family;
            let face = family.face_at(&seed);
            let is_new = |point: &[f64]| {
                !self.branches.iter().any(|branch| branch.passes_through(family, point, &face.shape.pinned))
            };
            if !family.holds(&seed, 1e-11) || !is_new(&seed) {
                continue;
            }
            if self.branches.len() == MAX_BRANCHES {
                self.warnings.push(format!("there are more than {MAX_BRANCHES} branches, and the rest are left out"));
                return;
            }
            match settle(&FaceProblem { family, face: &face }, &seed).filter(|node| node.distance(&seed) < 1e-3) {
                Some(node) if is_new(&node.point) => self.add(TracedBranch::new(family, face, &node)),
                Some(_) => {}
                None => self.warnings.push(format!("no branch could be started at {}", family.place(&seed))),
            }
        }
    }

    fn add(&mut self, mut branch: TracedBranch) {
        let family = &self.family;
        let mut found: Vec<Located> = Vec::new();
        for piece in &mut branch.pieces {
            found.extend(special::locate(family, piece, &mut self.warnings));
        }
        let border = |(switch, point): &(usize, Vec<f64>)| special::border(family, *switch, point);
        found.extend(branch.borders.iter().map(border).map(|special| Located { special, tangents: Vec::new() }));
        for Located { special, tangents } in found {
            let point = special.point();
            if family.sweeps[0].holds(special.value, 1e-7) && special::merge(family, &mut self.points, special) {
                self.seeds.extend(tangents.iter().flat_map(|tangent| leave(family, &point, tangent)));
            }
        }
        for (end, node) in branch.ends.into_iter().zip(branch.extremes()) {
            if end.is_failure() {
                self.warnings.push(format!("at {} a branch {}", family.place(&node.point), end.describe()));
            }
            // A branch that reaches an invariant face meets another there.
            let (face, at_edge) = (family.face_at(&node.point), end == End::Range);
            if at_edge && face.shape.pinned.contains(&true) {
                let on_face = settle(&FaceProblem { family, face: &face }, &node.point);
                let inward = on_face.map(|on_face| leave(family, &on_face.point, &on_face.tangent));
                self.seeds.extend(inward.into_iter().flatten());
            }
        }
        self.branches.push(branch);
    }
}

/// Points of the branch that leaves `point` along a tangent, one on each side.
fn leave(family: &Family, point: &[f64], tangent: &[f64]) -> Vec<Vec<f64>> {
    let units = family.units(point);
    let size = length(tangent, &units);
    let kept = |(slope, unit): (&f64, &f64)| if slope.abs() > 1e-11 * size * unit { slope / size } else { 0.0 };
    let tangent: Vec<f64> = tangent.iter().zip(&units).map(kept).collect();
    let step = |by: f64| {
        let guess = moved(point, &tangent, by);
        let node = correct(&FaceProblem { family, face: &family.face_at(&guess) }, &guess, &tangent)?;
        (node.distance(&guess) < 0.5 * by.abs()).then_some(node.point)
    };
    [1.0, -1.0].into_iter().filter_map(|side| [1e-3, 1e-4, 1e-2].into_iter().find_map(|by| step(side * by))).collect()
}

/// Points that Newton's method reaches from scattered starts, with the parameter free. They find an isola
/// that is too narrow for any of the searches to cut it.
fn scatter(family: &Family) -> Vec<Vec<f64>> {
    let mut random = Random::new(0, "isolas");
    let mut start = || {
        let coordinate = |(i, &[lo, hi]): (usize, &[f64; 2])| {
            let [small, large] = family.scales.sizes(i);
            let x = random.log_between(0.3 * small.max(1e-4 * large), 3.0 * large) * random.sign();
            [x, -x].into_iter().find(|&x| lo < x && x < hi).unwrap_or_else(|| match hi - lo {
                width if width.is_finite() => random.between(lo, hi),
                _ if lo.is_finite() => lo + x.abs(),
                _ => hi - x.abs(),
            })
        };
        let mut point: Vec<f64> = family.system.ranges.iter().enumerate().map(coordinate).collect();
        point.push(family.sweeps[0].at(random.unit()));
        point
    };
    let land = |start: Vec<f64>| {
        let face = family.face_at(&start);
        let node = approach(&FaceProblem { family, face: &face }, &start, |point| family.holds(point, 1.0))?;
        // A point next to a face belongs to the face, whose branches the searches find exactly.
        let clear_of_zero = (0..family.dimension()).all(|i| node.point[i].abs() > 1e-7 * node.units[i]);
        let is_real = family.holds(&node.point, -1e-7) && family.face_at(&node.point).shape.sides == face.shape.sides;
        (clear_of_zero && is_real).then_some(node.point)
    };
    (0..SCATTERED_STARTS).map(|_| start()).filter_map(land).collect()
}

fn doubts(name: &str, searches: &[(f64, Equilibria)]) -> Vec<String> {
    let first = |test: fn(&Equilibria) -> bool| {
        searches.iter().find(|(_, found)| test(found)).map(|(value, _)| format!("{name} = {}", short(*value)))
    };
    let partial = first(|found| found.coverage == Coverage::Partial)
        .map(|at| format!("the search for equilibria at {at} could not be finished, so a branch may be missing"));
    let continuum = first(Equilibria::has_continuum)
        .map(|at| format!("at {at} there is a continuum of equilibria, which is not followed"));
    partial.into_iter().chain(continuum).collect()
}
