//! All the equilibria of a system, with no starting guess.
//!
//! The problem is split by the sides of the switches, then by the sets of absent states. Each part is solved by
//! exact elimination where it is rational, and by a search of boxes where it is not.

mod algebraic;
mod beyond;
mod boxes;
mod continuum;
mod face;
mod gather;
mod outcome;
mod pieces;
mod plan;
mod refine;
#[cfg(test)]
pub mod tests;

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Arc, PoisonError, RwLock};

use super::effort::Effort;
use super::linearise::{linearisation, may_be_noise};
use crate::integrate::{Flow, Step, Tolerance};
use crate::model::{Feature, Model};
use crate::numeric::linear::largest;
use crate::random::Random;
use algebraic::{Candidate, ChainSolver};

pub use continuum::surrounding_dimension;
use face::{OnFace, RootSet, unconfirmed};
use gather::{Gathered, distinct, merge_continua, sort_out, without_noise};
pub use outcome::{Coverage, Equilibria, Point, SearchBounds, Tie};
use plan::{Pattern, Plan};
pub use refine::{enclose, is_equilibrium, refine};

const SUPPORTED: &[Feature] = &[Feature::Switches, Feature::Jumps, Feature::Totals];

/// The sizes that the region always covers.
const SMALLEST: f64 = 1e-30;
const LARGEST: f64 = 1e12;
/// The size up to which the search goes on where there are signs of a larger root.
const FURTHEST: f64 = 1e100;
/// More points than this that may be rounding error are taken to be so.
const SWARM: usize = 8;
const MAX_PLANS: usize = 256;

/// A plan for each pattern of values, kept from one model of a system to the next.
#[derive(Default)]
struct Plans(RwLock<BTreeMap<Pattern, Arc<Plan>>>);

impl Plans {
    fn of(&self, model: &Model) -> Arc<Plan> {
        let pattern = Pattern::of(model);
        if let Some(plan) = self.0.read().unwrap_or_else(PoisonError::into_inner).get(&pattern) {
            return plan.clone();
        }
        let mut plans = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if plans.len() >= MAX_PLANS {
            plans.clear();
        }
        plans.entry(pattern).or_insert_with_key(|pattern| Arc::new(Plan::new(&model.system, pattern))).clone()
    }
}

/// The equilibria in the states' ranges, with the conserved totals of the initial state.
/// Equations that depend on time give none, and `Coverage::Partial`.
pub fn find_equilibria(model: &Model, effort: Effort) -> Equilibria {
    let model = &*model.without_idle_forcing();
    let search = |largest: f64| {
        let found = search_up_to(model, effort, largest);
        let [below, above] = beyond::signs_beyond(model, &found);
        (Equilibria { may_lie_beyond: below || above, ..found }, above)
    };
    match search(reach(model)) {
        (found, true) if found.region.largest < FURTHEST => search(FURTHEST).0,
        (found, _) => found,
    }
}

fn search_up_to(model: &Model, effort: Effort, largest: f64) -> Equilibria {
    let system = &model.system;
    let (coverage, budget) = (Coverage::Proved, budget(effort));
    let mut roots = RootSet { points: Vec::new(), coverage, tie: None, largest, decided: largest, budget, effort };
    let mut gathered = Gathered::default();
    if system.has_only(SUPPORTED) {
        search_faces(model, &mut roots, &mut gathered);
    } else {
        (roots.coverage, roots.decided) = (Coverage::Partial, 0.0);
    }
    if gathered.points.iter().any(|point| point.continuum.is_some()) {
        roots.lower(Coverage::Searched);
        merge_continua(model, &mut gathered.points);
    }
    let noisy = gathered.points.iter().filter(|point| may_be_noise(model, &point.state));
    // A few such points are more likely true roots that are badly conditioned.
    if roots.coverage == Coverage::Partial && noisy.count() > SWARM {
        gathered.points = gathered.points.into_iter().filter_map(|point| without_noise(model, point)).collect();
    }
    let points = distinct(gathered.points, &[]);
    points.iter().filter_map(|point| point.tie).for_each(|tie| roots.flag(tie));
    let region = SearchBounds { smallest: SMALLEST, largest: roots.decided };
    let virtual_points = distinct(gathered.virtual_points, &points);
    Equilibria {
        points,
        virtual_points,
        coverage: roots.coverage,
        region,
        tie: roots.tie,
        work: budget - roots.budget,
        may_lie_beyond: false,
    }
}

fn search_faces(model: &Model, roots: &mut RootSet, gathered: &mut Gathered) {
    let system = &model.system;

    let (plan, inputs) = (system.prepared(Plans::default).of(model), model.inputs_with_errors(&model.initial));
    for planned in &plan.pieces {
        let piece = &planned.piece;
        let mut solvers: Vec<_> =
            planned.algebras.iter().map(|algebra| ChainSolver::new(model, algebra, &inputs)).collect();
        for face in &planned.faces {
            let candidates =
                face.chains.as_ref().and_then(|(algebra, chains)| Some(solvers[*algebra].as_mut()?.solve(chains)));
            let problem = || plan.problem(system, piece, face);
            let mut on_face = OnFace { model, absent: &face.absent, problem, roots };
            on_face.follow(candidates.unwrap_or_else(|| vec![Candidate::Unsolved]));
        }
        sort_out(model, piece, roots, gathered);
    }
    if !plan.is_whole {
        (roots.coverage, roots.decided) = (Coverage::Partial, 0.0);
    }
    if roots.coverage == Coverage::Partial && roots.decided < 10.0 * largest(&model.initial).max(1.0) {
        gathered.points.extend(by_guessing(model, roots.effort).into_iter().map(|state| unconfirmed(state, None)));
    } else if roots.budget < budget(roots.effort) && beyond::are_all_invaded(model, &gathered.points) {
        // Bounded orbits imply an equilibrium that nothing can invade (Hofbauer 1990). Boxes miss one that is tiny.
        let end = end_of_orbit(model);
        match refine(model, &end).filter(|root| root.iter().any(|x| *x != 0.0 && x.abs() < SMALLEST)) {
            Some(root) => {
                roots.lower(Coverage::Searched);
                gathered.points.push(unconfirmed(root, None));
            }
            None if largest(&end) < roots.largest && end.iter().any(|x| *x != 0.0 && x.abs() < SMALLEST) => {
                roots.lower(Coverage::Partial)
            }
            None => {}
        }
    }
}

/// Where the orbit of the initial state is after a thousand steps.
fn end_of_orbit(model: &Model) -> Vec<f64> {
    let (mut end, mut steps) = (model.initial.clone(), 0);
    Flow::new(model).run(&model.initial, 1e15, Tolerance::new(1e-6), &mut |step: &Step| {
        end.copy_from_slice(step.state);
        steps += 1;
        if steps < 1_000 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    end
}

/// Where the search was cut short: what Newton's method finds from both ends of the initial orbit, and around them.
fn by_guessing(model: &Model, effort: Effort) -> Vec<Vec<f64>> {
    let (start, end) = (&model.initial, end_of_orbit(model));
    let mut random = Random::new(0, "guesses");
    let mut around = |centre: &[f64]| {
        let scatter = |(size, &[lo, hi]): (f64, &[f64; 2])| {
            (size * random.log_between(0.05, 5.0) * if lo < 0.0 { random.sign() } else { 1.0 }).clamp(lo, hi)
        };
        model.scales(centre).into_iter().zip(&model.system.ranges).map(scatter).collect::<Vec<f64>>()
    };
    let count = (budget(effort) / (200 * (1_000 + start.len().pow(3)))).min(300);
    let scattered = [start, &end].into_iter().cycle().take(count).map(|centre| around(centre));
    let guesses = [start.clone(), end.clone()].into_iter().chain(scattered);
    let roots = guesses.filter_map(|guess| refine(model, &guess));
    // Only a simple root is sure to be new when it differs from those already found.
    let is_simple = |root: &[f64]| linearisation(model, root).is_some_and(|linear| linear.is_hyperbolic());
    roots.filter(|root| model.system.in_range(root) && is_simple(root)).collect()
}

/// The largest size searched: far beyond any number in the model.
fn reach(model: &Model) -> f64 {
    let ends =
        model.system.ranges.iter().flatten().map(|end| end.abs()).filter(|end| end.is_finite()).fold(0.0, f64::max);
    let size = largest(&model.parameters).max(largest(&model.initial)).max(ends);
    std::iter::successors(Some(LARGEST), |reach| Some(reach * 1e3))
        .take(30)
        .find(|reach| *reach >= 1e3 * size)
        .unwrap_or(FURTHEST)
}

/// In rough operations, of which a processor does 10⁸ a second. A search that runs out is `Coverage::Partial`.
fn budget(effort: Effort) -> usize {
    match effort {
        Effort::Quick => 30_000_000,
        Effort::Thorough => 400_000_000,
    }
}
