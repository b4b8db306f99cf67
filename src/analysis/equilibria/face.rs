//! The roots on one face of one piece, from the candidates of elimination or from a search of boxes.

use super::algebraic::Candidate;
use super::boxes::{BranchAndPrune, FaceSystem, IntervalBox, IntervalNewton, STAND_IN_ERROR, inner_point, nearest};
use super::continuum::{continuum_dimension, touches_continuum};
use super::outcome::{Continuum, Coverage, Point, Tie};
use super::refine::is_equilibrium;
use crate::analysis::effort::Effort;
use crate::analysis::linearise::linearisation;
use crate::expr::{Interval, Rounded};
use crate::model::Model;
use crate::numeric::linear::{Factors, determinant};
use crate::numeric::newton::{Evaluation, is_solved, newton};

/// The work after which a search is first asked whether only clusters remain.
const FIRST_LOOK: usize = 300_000;
/// A cluster may be this wide, against the size of the states, and be taken for one root.
const WIDEST_CLUSTER: f64 = 1e-2;
/// An enclosure of this relative width needs no more work.
const TIGHT: f64 = 1e-11;
/// The relative error of a root that Newton's method found and intervals could not confirm.
const UNCONFIRMED_ERROR: f64 = 1e-6;

/// What the faces have given so far, and how far that can be trusted.
pub struct RootSet {
    pub points: Vec<Point>,
    pub coverage: Coverage,
    pub tie: Option<Tie>,
    /// The largest size of a coordinate searched.
    pub largest: f64,
    /// The size up to which nothing was left undecided.
    pub decided: f64,
    /// The work that searches may still do, in rough operations.
    pub budget: usize,
    pub effort: Effort,
}

pub struct OnFace<'a, P> {
    pub model: &'a Model,
    pub absent: &'a [bool],
    /// Gives the equations, which are compiled only when needed.
    pub problem: P,
    pub roots: &'a mut RootSet,
}

impl RootSet {
    pub fn lower(&mut self, coverage: Coverage) {
        self.coverage = self.coverage.min(coverage);
    }

    fn leave_open(&mut self, region: &[Interval]) {
        self.lower(Coverage::Partial);
        self.decided = self.decided.min(nearest(region));
    }

    pub fn flag(&mut self, tie: Tie) {
        self.tie.get_or_insert(tie);
        self.lower(Coverage::Searched);
    }
}

fn enclosed(state: Vec<f64>, enclosure: &[Interval], tie: Option<Tie>) -> Point {
    let errors = state.iter().zip(enclosure).map(|(x, side)| (side.hi - x).max(x - side.lo)).collect();
    Point { state, errors, tie, continuum: None }
}

/// The place where roots coincide is known far better than the cluster that rounding spreads them over.
fn multiple(state: Vec<f64>, cluster: &[Interval]) -> Point {
    let mut point = enclosed(state, cluster, Some(Tie::Multiple));
    point
        .errors
        .iter_mut()
        .zip(&point.state)
        .filter(|(_, x)| **x != 0.0)
        .for_each(|(error, x)| *error = error.min(1e-7 * x.abs()));
    point
}

pub fn unconfirmed(state: Vec<f64>, tie: Option<Tie>) -> Point {
    let errors = state.iter().map(|x| UNCONFIRMED_ERROR * x.abs()).collect();
    Point { state, errors, tie, continuum: None }
}

fn holds(region: &[Interval], state: &[f64], stretch: f64) -> bool {
    let is_near = |(side, &x): (&Interval, &f64)| {
        (side.lo - x).max(x - side.hi) <= stretch * (side.width() + UNCONFIRMED_ERROR * x.abs())
    };
    region.iter().zip(state).all(is_near)
}

impl<'a, P: Fn() -> &'a FaceSystem> OnFace<'a, P> {
    fn evaluate(&self, state: &[f64]) -> Evaluation {
        let mut inputs = self.model.inputs_with_errors(state);
        inputs[state.len()] = Rounded::new(0.0, STAND_IN_ERROR);
        let (mut residuals, mut jacobian) = (self.problem)().at(&inputs);
        // An equation of which only the stand-in for zero is left must not steer Newton's method.
        for (residual, mut row) in residuals.iter_mut().zip(jacobian.row_iter_mut()) {
            if residual.error >= STAND_IN_ERROR && residual.value.abs() + row.abs().sum() < STAND_IN_ERROR {
                residual.value = 0.0;
                row.fill(0.0);
            }
        }
        (residuals, jacobian)
    }

    fn newton(&self, start: &[f64]) -> Option<Vec<f64>> {
        newton(start, &(self.problem)().unknowns, &self.model.system.ranges, |state| self.evaluate(state))
    }

    /// Whether the state is positive on this face, rather than absent or free to change sign.
    fn is_positive(&self, state: usize) -> bool {
        !self.absent[state] && self.model.system.ranges[state][0] == 0.0
    }

    fn is_inside(&self, state: &[f64]) -> bool {
        (0..state.len()).all(|i| !self.is_positive(i) || state[i] > 0.0)
    }

    fn whole(&self) -> IntervalBox {
        let side = |(&absent, &[lo, hi]): (&bool, &[f64; 2])| match absent {
            true => Interval::ZERO,
            false => Interval::new(lo.max(-self.roots.largest), hi.min(self.roots.largest)),
        };
        self.absent.iter().zip(&self.model.system.ranges).map(side).collect()
    }

    pub fn follow(&mut self, candidates: Vec<Candidate>) {
        if candidates.iter().any(|candidate| matches!(candidate, Candidate::Unsolved)) {
            return self.search(self.whole());
        }
        for candidate in candidates {
            match candidate {
                Candidate::Root { state, enclosure, is_simple } => self.accept(state, enclosure, is_simple),
                Candidate::Samples { dimension, states } => self.add_continuum(dimension, states),
                Candidate::Unclear(region) => self.search(region),
                Candidate::Escaping => self.roots.flag(Tie::Boundary),
                Candidate::Unsolved => {}
            }
        }
    }

    /// Elimination can cost digits. Where it has, the equations as written have the last word.
    fn accept(&mut self, state: Vec<f64>, enclosure: IntervalBox, is_simple: bool) {
        let point = if !is_simple {
            is_solved(&self.evaluate(&state).0).then(|| multiple(state, &enclosure))
        } else if enclosure.iter().all(|side| side.width() <= TIGHT * side.magnitude()) {
            Some(enclosed(state, &enclosure, None))
        } else {
            self.newton(&state).filter(|root| holds(&enclosure, root, 1.0)).map(|root| {
                let tighter = self.interval_newton().verify_at(&root);
                enclosed(root, tighter.as_ref().unwrap_or(&enclosure), None)
            })
        };
        match point {
            Some(point) => self.roots.points.push(point),
            None => self.search(enclosure),
        }
    }

    fn interval_newton(&self) -> IntervalNewton<'a> {
        let system = &self.model.system;
        IntervalNewton::new((self.problem)(), &self.model.inputs_with_errors(&self.model.initial), system.dimension())
    }

    fn add_continuum(&mut self, dimension: usize, samples: Vec<Vec<f64>>) {
        let point = unconfirmed(samples[0].clone(), None);
        self.roots.points.push(Point { continuum: Some(Continuum { dimension, samples }), ..point });
    }

    fn search(&mut self, region: IntervalBox) {
        let region: IntervalBox = region.iter().zip(self.whole()).map(|(side, whole)| side.intersect(whole)).collect();
        if region.iter().any(|side| side.is_empty()) {
            return;
        }
        let (problem, n) = ((self.problem)(), region.len());
        let mut interval_newton = self.interval_newton();
        let positive: Vec<bool> = (0..n).map(|state| self.is_positive(state)).collect();
        let mut search = BranchAndPrune::new(&mut interval_newton, &positive, region);
        let most = if problem.equations < problem.unknowns.len() { FIRST_LOOK } else { self.roots.budget / 2 };
        let mut limit = FIRST_LOOK.min(most);
        let clusters = loop {
            search.run(limit);
            let clusters =
                search.clusters().filter(|all| search.is_exhausted() || all.iter().all(|one| self.is_small(one)));
            let is_patient = self.roots.effort == Effort::Thorough && limit < 30 * FIRST_LOOK;
            if search.is_finished() || limit >= most || (clusters.is_some() && !is_patient) {
                break clusters;
            }
            limit = (4 * limit).min(most);
        };
        self.roots.budget = self.roots.budget.saturating_sub(search.work());
        for enclosure in std::mem::take(&mut search.roots) {
            self.add_simple(&mut search, &enclosure);
        }
        match clusters {
            Some(clusters) => clusters.iter().for_each(|cluster| self.resolve(&mut search, cluster)),
            None => self.salvage(&mut search),
        }
    }

    fn is_small(&self, cluster: &[Interval]) -> bool {
        let scales = self.model.usual_sizes();
        let scale = |(side, scale): (&Interval, f64)| {
            if side.width() > side.magnitude() / 2.0 { scale / 10.0 } else { side.magnitude() }
        };
        cluster.iter().zip(scales).all(|pair| pair.0.width() <= WIDEST_CLUSTER * scale(pair))
    }

    fn add_simple(&mut self, search: &mut BranchAndPrune, enclosure: &[Interval]) {
        let at_edge: Vec<usize> =
            (0..enclosure.len()).filter(|&i| self.is_positive(i) && enclosure[i].lo <= 0.0).collect();
        if at_edge.is_empty() {
            let ranges = self.model.system.ranges.iter();
            let estimate = |(side, &[lo, hi]): (&Interval, &[f64; 2])| {
                if side.contains(0.0) { 0.0 } else { side.middle().clamp(lo, hi) }
            };
            let state: Vec<f64> = enclosure.iter().zip(ranges).map(estimate).collect();
            let state = self.newton(&state).filter(|root| holds(enclosure, root, 1.0)).unwrap_or(state);
            return self.roots.points.push(enclosed(state, enclosure, None));
        }
        // The root belongs to a smaller face, and is there for all parameters if as many equations vanish there.
        let mut edge: IntervalBox =
            enclosure.iter().map(|&side| side * Interval::around(1.0, UNCONFIRMED_ERROR)).collect();
        at_edge.iter().for_each(|&i| edge[i] = Interval::ZERO);
        if search.vanishing(&edge) < at_edge.len() && !self.add_minute(enclosure) {
            self.roots.flag(Tie::Boundary);
        }
    }

    /// Adds a root that intervals cannot part from the edge, if its small coordinates have digits of their own.
    fn add_minute(&mut self, region: &[Interval]) -> bool {
        let is_small = |i: usize| self.is_positive(i) && region[i].lo < 1e-6 * region[i].hi;
        let start: Vec<f64> =
            (0..region.len()).map(|i| if is_small(i) { region[i].hi } else { region[i].middle() }).collect();
        let is_own = |root: &Vec<f64>| {
            let halved: Vec<f64> = (0..root.len()).map(|i| if is_small(i) { 0.5 * root[i] } else { root[i] }).collect();
            let is_simple = || linearisation(self.model, root).is_some_and(|linear| linear.is_hyperbolic());
            self.is_inside(root) && holds(region, root, 3.0) && !is_equilibrium(self.model, &halved) && is_simple()
        };
        let root = self.newton(&start).filter(is_own);
        root.map(|root| self.roots.points.push(unconfirmed(root, None))).is_some()
    }

    /// A cluster holds a multiple root, a root at the edge of the face, or only a singularity of the equations.
    fn resolve(&mut self, search: &mut BranchAndPrune, cluster: &[Interval]) {
        self.roots.lower(Coverage::Searched);
        if let Some(root) = self.removable_root(cluster) {
            return self.roots.points.push(enclosed(root, cluster, None));
        }
        let root = self.newton(&inner_point(cluster)).filter(|root| holds(cluster, root, 3.0));
        if let Some(enclosure) = root.as_ref().and_then(|root| search.verify(root)) {
            // Where the Jacobian turns singular in the cluster, the root may have a twin beside it.
            let corners = [|side: &Interval| side.lo, |side: &Interval| side.hi]
                .map(|end: fn(&Interval) -> f64| self.evaluate(&cluster.iter().map(end).collect::<Vec<_>>()).1);
            if corners[0].is_square() && determinant(&corners[0]) * determinant(&corners[1]) < 0.0 {
                self.roots.flag(Tie::Multiple);
            }
            return self.add_simple(search, &enclosure);
        }
        let scales = self.model.usual_sizes();
        let is_near_zero =
            |i: usize| self.is_positive(i) && cluster[i].lo < 1e-6 * cluster[i].hi && cluster[i].hi < 1e-3 * scales[i];
        let is_at_edge = (0..cluster.len()).any(is_near_zero);
        match root {
            _ if is_at_edge && self.is_small(cluster) => {
                self.add_minute(cluster);
                self.roots.flag(Tie::Boundary);
            }
            Some(root) if touches_continuum(self.model, &root) => self.salvage(search),
            _ if is_at_edge => self.roots.flag(Tie::Boundary),
            Some(_) if search.is_singular(cluster) && self.fades_towards(cluster) => self.roots.leave_open(cluster),
            Some(root) if self.is_inside(&root) => {
                let root = self.sharpened(&root).unwrap_or(root);
                self.roots.points.push(enclosed(root, cluster, Some(Tie::Multiple)));
            }
            Some(_) => self.roots.flag(Tie::Boundary),
            None if !self.is_small(cluster) => self.salvage(search),
            None if search.is_continuous(cluster) => self.roots.flag(Tie::Multiple),
            None if self.fades_towards(cluster) => self.roots.leave_open(cluster),
            None => {}
        }
    }

    /// The roundest point of a cluster, if the rates are 0/0 there, tend to zero, and have a regular Jacobian.
    fn removable_root(&self, cluster: &[Interval]) -> Option<Vec<f64>> {
        let roundest = |side: &Interval| {
            let rounded = (0..17).filter_map(|digits| format!("{:.digits$e}", side.middle()).parse().ok());
            std::iter::once(0.0).chain(rounded).find(|&x| side.contains(x))
        };
        let point: Vec<f64> = cluster.iter().map(roundest).collect::<Option<_>>()?;
        let is_indeterminate = self.evaluate(&point).0.iter().any(|residual| residual.value.is_nan());
        let is_simple = || linearisation(self.model, &point).is_some_and(|linear| linear.is_hyperbolic());
        (is_indeterminate
            && self.is_small(cluster)
            && self.is_inside(&point)
            && is_equilibrium(self.model, &point)
            && is_simple())
        .then_some(point)
    }

    /// Whether the equations tend to zero at a singularity, as they may at 0/0 and cannot at a pole or a jump.
    fn fades_towards(&self, cluster: &[Interval]) -> bool {
        let size = |widths: f64| {
            let beside: Vec<f64> = cluster.iter().map(|side| side.middle() + widths * side.width()).collect();
            self.evaluate(&beside).0.iter().map(|residual| residual.value.abs()).sum::<f64>()
        };
        [1.0, -1.0].into_iter().all(|side| size(side) < 0.1 * size(100.0 * side))
    }

    /// A double root is blurred along its null vector, but the zero of the determinant there is sharp.
    fn sharpened(&self, root: &[f64]) -> Option<Vec<f64>> {
        let (unknowns, scales) = (&(self.problem)().unknowns, self.model.scales(root));
        let jacobian = Some(self.evaluate(root).1).filter(|jacobian| jacobian.is_square())?;
        let columns: Vec<f64> = unknowns.iter().map(|&i| scales[i]).collect();
        let null = Factors::scaled(&jacobian, vec![1.0; columns.len()], columns, 0.0)?.right_null();
        let size = unknowns.iter().zip(&null).map(|(&i, x)| x.abs() / scales[i]).fold(0.0, f64::max);
        let moved = |distance: f64| {
            let mut state = root.to_vec();
            unknowns.iter().zip(&null).for_each(|(&i, x)| state[i] += distance * x / size);
            state
        };
        let at = |distance: f64| determinant(&self.evaluate(&moved(distance)).1);
        let distance = -determinant(&jacobian) * 2e-5 / (at(1e-5) - at(-1e-5));
        self.newton(&moved(distance)).filter(|sharp| distance.abs() < 1e-5 && is_solved(&self.evaluate(sharp).0))
    }

    /// With the budget spent, Newton's method from the boxes that are left finds what it can.
    fn salvage(&mut self, search: &mut BranchAndPrune) {
        let (problem, known) = ((self.problem)(), self.roots.points.len());
        if !search.is_endless() {
            self.try_left_over(search);
        }
        // With too few equations, a continuum is all that there can be.
        let is_continuum = matches!(&self.roots.points[known..], [point] if point.continuum.is_some());
        if is_continuum && problem.equations < problem.unknowns.len() {
            return;
        }
        self.roots.lower(Coverage::Partial);
        self.roots.decided = search.left_over().map(|region| nearest(region)).fold(self.roots.decided, f64::min);
    }

    fn try_left_over(&mut self, search: &mut BranchAndPrune) {
        let tries = match self.roots.effort {
            _ if self.roots.budget < FIRST_LOOK => 1,
            Effort::Quick => 24,
            Effort::Thorough => 200,
        };
        let spread = search.left_over().step_by(search.left_over().count().div_ceil(tries).max(1));
        let starts: Vec<Vec<f64>> = spread.map(|region| inner_point(region)).collect();
        let (mut samples, mut dimension) = (Vec::new(), 1);
        for start in starts {
            self.roots.budget = self.roots.budget.saturating_sub(10 * (self.problem)().cost);
            let Some(root) = self.newton(&start).filter(|root| self.is_inside(root)) else { continue };
            if let Some(enclosure) = search.verify(&root) {
                self.add_simple(search, &enclosure);
            } else if touches_continuum(self.model, &root) {
                dimension = dimension.max(continuum_dimension(self.model, &root));
                samples.push(root);
            } else if root.iter().zip(self.absent).all(|(x, &absent)| absent || *x == 0.0 || x.abs() > 1e-12) {
                self.roots.points.push(unconfirmed(root, Some(Tie::Multiple)));
            }
        }
        if !samples.is_empty() {
            self.add_continuum(dimension, samples);
        }
    }
}
