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
use crate::integrate::{Step, Tolerance};
use crate::model::{Dynamics, System};
use crate::numeric::linear::largest;
use crate::random::Random;
use algebraic::{Candidate, ChainSolver};
use face::{OnFace, RootSet, unconfirmed};
use gather::{Gathered, distinct};
pub use outcome::{Coverage, Equilibria, Point, SearchBounds, Tie};
use pieces::SmoothPiece;
use plan::{Class, Plan};

/// The sizes that the region always covers.
const SMALLEST: f64 = 1e-30;
const LARGEST: f64 = 1e12;
/// More points than this that may be rounding error are taken to be so.
const SWARM: usize = 8;
const MAX_PLANS: usize = 256;

/// What is kept from one parameter set to the next.
struct Finder {
    pieces: Vec<SmoothPiece>,
    plans: RwLock<BTreeMap<Vec<Class>, Arc<Plan>>>,
}

impl Finder {
    fn plan(&self, system: &System, parameters: &[f64]) -> Arc<Plan> {
        let classes: Vec<Class> = parameters.iter().map(|&value| Class::of(value)).collect();
        if let Some(plan) = self.plans.read().unwrap_or_else(PoisonError::into_inner).get(&classes) {
            return plan.clone();
        }
        let mut plans = self.plans.write().unwrap_or_else(PoisonError::into_inner);
        if plans.len() >= MAX_PLANS {
            plans.clear();
        }
        plans.entry(classes).or_insert_with_key(|classes| Arc::new(Plan::new(system, &self.pieces, classes))).clone()
    }
}

impl Dynamics {
    /// The equilibria in the states' ranges, with the conserved totals of the initial state.
    /// Equations that depend on time give none, and `Coverage::Partial`.
    pub fn equilibria(&self, parameters: &[f64], effort: Effort) -> Equilibria {
        if let Some(unforced) = self.unforced(parameters) {
            return unforced.equilibria(parameters, effort);
        }
        let system = &self.system;
        let largest = reach(system, parameters);
        let (coverage, budget) = (Coverage::Proved, budget(effort));
        let mut roots = RootSet { points: Vec::new(), coverage, tie: None, largest, decided: largest, budget, effort };
        let mut gathered = Gathered::default();
        if system.is_autonomous() {
            self.search_faces(parameters, &mut roots, &mut gathered);
        } else {
            (roots.coverage, roots.decided) = (Coverage::Partial, 0.0);
        }
        if gathered.points.iter().any(|point| point.continuum.is_some()) {
            roots.lower(Coverage::Searched);
            self.merge_continua(parameters, &mut gathered.points);
        }
        let noisy = gathered.points.iter().filter(|point| self.may_be_noise(parameters, &point.state));
        // A few such points are more likely true roots that are badly conditioned.
        if roots.coverage == Coverage::Partial && noisy.count() > SWARM {
            gathered.points =
                gathered.points.into_iter().filter_map(|point| self.without_noise(parameters, point)).collect();
        }
        let points = distinct(gathered.points, &[]);
        points.iter().filter_map(|point| point.tie).for_each(|tie| roots.flag(tie));
        let region = SearchBounds { smallest: SMALLEST, largest: roots.decided };
        let virtual_points = distinct(gathered.virtual_points, &points);
        Equilibria { points, virtual_points, coverage: roots.coverage, region, tie: roots.tie }
    }

    fn search_faces(&self, parameters: &[f64], roots: &mut RootSet, gathered: &mut Gathered) {
        let system = &self.system;
        let finder = self.prepared(|| Finder { pieces: pieces::pieces(system), plans: RwLock::default() });
        let (plan, inputs) = (finder.plan(system, parameters), system.inputs_with_errors(&system.initial, parameters));
        for (piece, planned) in finder.pieces.iter().zip(&plan.pieces) {
            let mut solver = planned.algebra.as_ref().and_then(|algebra| ChainSolver::new(system, algebra, &inputs));
            for face in &planned.faces {
                let candidates = solver.as_mut().zip(face.chains.as_ref()).map(|(solver, chains)| solver.solve(chains));
                let problem = || plan.problem(system, piece, face);
                let mut on_face = OnFace { dynamics: self, parameters, absent: &face.absent, problem, roots };
                on_face.follow(candidates.unwrap_or_else(|| vec![Candidate::Unsolved]));
            }
            self.sort_out(parameters, piece, roots, gathered);
        }
        if !plan.is_whole {
            (roots.coverage, roots.decided) = (Coverage::Partial, 0.0);
        }
        if roots.coverage == Coverage::Partial && roots.decided < 10.0 * largest(&system.initial).max(1.0) {
            gathered
                .points
                .extend(self.by_guessing(parameters, roots.effort).into_iter().map(|state| unconfirmed(state, None)));
        }
    }

    /// Where the search was cut short: what Newton's method finds from both ends of the initial orbit, and around them.
    fn by_guessing(&self, parameters: &[f64], effort: Effort) -> Vec<Vec<f64>> {
        let (start, mut steps) = (&self.system.initial, 0);
        let mut end = start.clone();
        self.flow().run(parameters, start, 1e15, Tolerance::new(1e-6), &mut |step: &Step| {
            end.copy_from_slice(step.state);
            steps += 1;
            if steps < 1_000 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        let mut random = Random::new(0, "guesses");
        let mut around = |centre: &[f64]| {
            let scatter = |(size, &[lo, hi]): (f64, &[f64; 2])| {
                (size * random.log_between(0.05, 5.0) * if lo < 0.0 { random.sign() } else { 1.0 }).clamp(lo, hi)
            };
            self.system.scales(centre).into_iter().zip(&self.system.ranges).map(scatter).collect::<Vec<f64>>()
        };
        let count = (budget(effort) / (200 * (1_000 + start.len().pow(3)))).min(300);
        let scattered = [start, &end].into_iter().cycle().take(count).map(|centre| around(centre));
        let guesses = [start.clone(), end.clone()].into_iter().chain(scattered);
        let roots = guesses.filter_map(|guess| self.refine(parameters, &guess));
        // Only a simple root is sure to be new when it differs from those already found.
        let is_simple =
            |root: &[f64]| self.linearisation(parameters, root).is_some_and(|linear| linear.is_hyperbolic());
        roots.filter(|root| self.system.in_range(root) && is_simple(root)).collect()
    }
}

/// The largest size searched: far beyond any number in the model.
fn reach(system: &System, parameters: &[f64]) -> f64 {
    let ends = system.ranges.iter().flatten().map(|end| end.abs()).filter(|end| end.is_finite()).fold(0.0, f64::max);
    let size = largest(parameters).max(largest(&system.initial)).max(ends);
    std::iter::successors(Some(LARGEST), |reach| Some(reach * 1e3))
        .take(30)
        .find(|reach| *reach >= 1e3 * size)
        .unwrap_or(1e100)
}

/// In rough operations, of which a processor does 10⁸ a second. A search that runs out is `Coverage::Partial`.
fn budget(effort: Effort) -> usize {
    match effort {
        Effort::Quick => 30_000_000,
        Effort::Thorough => 400_000_000,
    }
}
