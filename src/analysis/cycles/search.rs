//! Looks for cycles on every face: by the return map in a plane, and in more dimensions by simulation and
//! by continuation from the nearest Hopf point.

use super::coordinates::Role;
use crate::analysis::equilibria::{Point, find_equilibria};
use crate::analysis::linearise::linearisation;
use crate::integrate::Flow;
use std::ops::ControlFlow;
use std::sync::Arc;

use super::coordinates::{FaceCoordinates, coordinates_for_troughs, face_coordinates};
use super::follow::{Onset, unshifted};
use super::outcome::{Cycle, Cycles};
use super::periodic_orbit::PeriodicOrbit;
use super::return_map::ReturnMap;
use super::shooting::{CycleEquations, Drive};
use super::{OVERSHOOT, SUPPORTED, starts};
use crate::analysis::effort::Effort;
use crate::analysis::equilibria::{Coverage, Equilibria};
use crate::analysis::limit_set::{Attractors, Fate, LimitSet, Tail, limit_set};
use crate::analysis::linearise::Stability;
use crate::analysis::stability::first_lyapunov;
use crate::expr::Interval;
use crate::integrate::{Step, Tolerance, integrate};
use crate::model::Model;
use crate::numeric::linear::{self, Complex, modulus};
use crate::reason::Reason;

/// A population that falls this many e-folds below its peak is shot at in logarithms.
const TROUGH: f64 = 9.0;

/// Real over imaginary part. Below it a cycle may be too small to find, so its absence is doubted. Above it, one that
/// shooting misses is taken to be absent.
const NEAR_HOPF: f64 = 1e-4;
/// For how many periods driven states follow a cycle before shooting takes over.
const LIFTING_PERIODS: usize = 6;

/// The isolated periodic orbits in the states' ranges, given all the equilibria.
pub fn find_cycles(model: &Model, equilibria: &Equilibria, effort: Effort) -> Cycles {
    let model = &*model.without_idle_forcing();
    let mut search = CycleSearch { model, equilibria, effort, found: Cycles::default() };
    if !model.system.has_only(SUPPORTED) {
        search.doubt(Reason::DependsOnTime);
    } else if model.system.dimension() - model.system.conserved.len() >= 2 {
        match model.planar_core() {
            Some((driven, core)) => search.through_core(&driven, &core),
            None => search.everywhere(),
        }
    }
    search.found.cycles.sort_by(|a, b| a.period.total_cmp(&b.period));
    search.found
}

struct CycleSearch<'a> {
    model: &'a Model,
    equilibria: &'a Equilibria,
    effort: Effort,
    found: Cycles,
}

impl CycleSearch<'_> {
    fn doubt(&mut self, reason: Reason) {
        if !self.found.unresolved.contains(&reason) {
            self.found.unresolved.push(reason);
        }
    }

    /// The return map of a plane finds the cycles that no orbit tends to, and shows when there is none.
    fn through_core(&mut self, driven: &[usize], core: &Model) {
        let mut planar = CycleSearch {
            model: core,
            equilibria: &find_equilibria(core, self.effort),
            effort: self.effort,
            found: Cycles::default(),
        };
        planar.everywhere();
        let Cycles { cycles, family, unresolved, simulated } = planar.found;
        if !cycles.is_empty() || family || simulated.is_some() {
            self.everywhere();
            self.found.unresolved.retain(|reason| *reason != Reason::MissingDivide);
        }
        unresolved.into_iter().for_each(|reason| self.doubt(reason));
        for cycle in cycles {
            let agrees = |known: &Cycle, i: usize| {
                (known.max[i] - cycle.max[i]).abs() + (known.min[i] - cycle.min[i]).abs()
                    <= 1e-3 * (cycle.max[i] - cycle.min[i])
            };
            let is_lifted = |found: &Cycles| {
                found.cycles.iter().any(|known| (0..known.max.len()).all(|i| driven.contains(&i) || agrees(known, i)))
            };
            if !is_lifted(&self.found) {
                self.lift(&cycle, driven);
            }
            if !is_lifted(&self.found) {
                self.doubt(if cycle.stability == Stability::Unstable {
                    Reason::MissingDivide
                } else {
                    Reason::ShootingFails
                });
            }
        }
    }

    /// Lets the driven states settle on their response to a cycle of the core, which is put back on its course at each
    /// of its points, since it may repel.
    fn lift(&mut self, cycle: &Cycle, driven: &[usize]) {
        let (flow, mut state) = (Flow::new(self.model), cycle.states[0].clone());
        let mut path = Vec::new();
        for _ in 0..LIFTING_PERIODS {
            path.clear();
            for (times, on_cycle) in cycle.times.windows(2).zip(&cycle.states) {
                let start: Vec<f64> =
                    (0..state.len()).map(|i| if driven.contains(&i) { state[i] } else { on_cycle[i] }).collect();
                flow.run(&start, times[1] - times[0], Tolerance::default(), &mut |step| {
                    state.copy_from_slice(step.state);
                    ControlFlow::Continue(())
                });
                path.push((times[0], start));
            }
        }
        let equations = self.equations(&face_coordinates(self.model, &state, None), 1.0);
        let path: Vec<_> = path.into_iter().map(|(time, state)| (time, equations.face.coordinates(&state))).collect();
        let is_usable = path.len() > 4 && path.iter().flat_map(|(_, point)| point).all(|x| x.is_finite());
        if let Some(orbit) = is_usable.then(|| PeriodicOrbit::guess(cycle.period, path).close(&equations)).flatten() {
            let lifted = orbit.cycle(&equations);
            // What repels in the plane repels in the whole, however well the multipliers are known.
            let stability = if cycle.stability == Stability::Unstable { Stability::Unstable } else { lifted.stability };
            self.keep(Cycle { stability, ..lifted });
        }
    }

    fn everywhere(&mut self) {
        let system = &self.model.system;
        let states = self.equilibria.states();
        // Across a jump of the rates, a cycle need surround no equilibrium.
        let is_smooth = system.switches.is_empty() && system.staircases.is_empty();
        let (mut simulated, mut spaces) = (Vec::new(), Vec::new());
        for face in starts::faces(self.model, &states) {
            if !face.has_feedback || (is_smooth && self.has_one_divergence(&face)) {
                continue;
            }
            let on_face = |state: &&Vec<f64>| face_coordinates(self.model, state, None).is_same_face(&face);
            let inside: Vec<&Vec<f64>> = states.iter().filter(on_face).collect();
            let before = self.found.cycles.len();
            if face.dimension() == 2 {
                self.in_plane(&face, &inside);
            } else {
                inside.iter().for_each(|state| self.near_hopf(&face, state));
            }
            if face.dimension() > 2 || !is_smooth {
                simulated.extend(starts::on_face(self.model, &face, &inside, &states, self.effort));
            } else if self.effort == Effort::Thorough && self.found.cycles.len() == before {
                // A source with no cycle round it gets a second opinion, from where its orbits go.
                let sources: Vec<_> =
                    inside.iter().copied().filter(|state| self.repulsion(&face, state) == 2).collect();
                simulated.extend(starts::beside(self.model, &face, &sources, &states));
            }
            spaces.extend((face.dimension() > 2).then_some((face, inside)));
        }
        let (mut escapes, mut spirals_out) = (false, false);
        if !simulated.is_empty() {
            let attractors = Attractors::new(self.model, &states);
            for start in simulated {
                let outcome = limit_set(&attractors, &start, self.effort);
                escapes |= matches!(outcome.fate, Fate::Unbounded { .. });
                spirals_out |= outcome.fate == Fate::Heteroclinic;
                self.account_for(outcome);
            }
        }
        if spaces.iter().any(|(face, inside)| self.lacks_a_divide(face, inside, [escapes, spirals_out])) {
            self.doubt(Reason::MissingDivide);
        }
    }

    /// In how many directions within the face an equilibrium repels.
    fn repulsion(&self, face: &FaceCoordinates, state: &[f64]) -> usize {
        self.eigenvalues(face, &face.coordinates(state)).iter().filter(|z| z.re > 1e-12 * modulus(**z)).count()
    }

    /// Whether a face has several attractors, or shares them with its edges, and no saddle of either kind between them.
    /// Orbits that escape tell nothing of the cycles that they leave behind.
    fn lacks_a_divide(&self, face: &FaceCoordinates, inside: &[&Vec<f64>], [escapes, spirals_out]: [bool; 2]) -> bool {
        let on_face =
            self.found.cycles.iter().filter(|cycle| face_coordinates(self.model, &cycle.max, None).is_same_face(face));
        let (stable, others): (Vec<_>, Vec<_>) = on_face.partition(|cycle| cycle.stability == Stability::Stable);
        let count = |directions| inside.iter().filter(|state| self.repulsion(face, state) == directions).count();
        let attracts = |point: &&Point| {
            !inside.contains(&&point.state)
                && (0..point.state.len()).all(|i| face.roles[i] != Role::Absent || point.state[i] == 0.0)
                && linearisation(self.model, &point.state)
                    .is_some_and(|linear| linear.stability() == Some(Stability::Stable))
        };
        let on_edges = self.equilibria.points.iter().filter(attracts).count() + usize::from(spirals_out);
        let attractors = stable.len() + count(0);
        others.is_empty() && (escapes || (attractors > 0 && attractors + on_edges > 1 && count(1) == 0))
    }

    /// Bendixson's criterion: a plane has no cycle if the divergence keeps one sign over all of the ranges.
    fn has_one_divergence(&self, face: &FaceCoordinates) -> bool {
        let (system, n) = (&self.model.system, self.model.system.dimension());
        if face.dimension() != 2 || !system.conserved.is_empty() {
            return false;
        }
        let ranges: Vec<Interval> = system.ranges.iter().map(|&[lo, hi]| Interval::new(lo, hi)).collect();
        let everywhere = self.model.system.jacobian_tape().at(&self.model.inputs(&ranges, 0.0));
        let divergence = face.active.iter().fold(Interval::ZERO, |sum, &i| sum + everywhere.jacobian()[i * n + i]);
        divergence.hi < 0.0 || divergence.lo > 0.0
    }

    fn equations(&self, face: &Arc<FaceCoordinates>, sense: f64) -> CycleEquations<'_> {
        CycleEquations::fixed(self.model, face.clone(), sense)
    }

    fn eigenvalues(&self, face: &FaceCoordinates, centre: &[f64]) -> Vec<Complex> {
        linear::eigenvalues(&face.jacobian(centre, &self.model.parameters)).unwrap_or_default()
    }

    fn in_plane(&mut self, face: &Arc<FaceCoordinates>, inside: &[&Vec<f64>]) {
        let system = &self.model.system;
        if self.equilibria.coverage == Coverage::Partial {
            self.doubt(Reason::SearchUnfinished);
        }
        let is_interior = |state: &&&Vec<f64>| face.active.iter().all(|&i| !system.ranges[i].contains(&state[i]));
        let centres: Vec<Vec<f64>> = inside.iter().filter(is_interior).map(|state| face.coordinates(state)).collect();
        for centre in &centres {
            let others: Vec<Vec<f64>> = centres.iter().filter(|other| *other != centre).cloned().collect();
            // A cycle round a saddle surrounds two more equilibria, and one of the separatrices leads to it.
            let rays: &[(f64, f64, bool)] = match self.eigenvalues(face, centre)[..] {
                [a, b] if a.re > 0.0 && b.re < 0.0 && others.len() < 2 => &[],
                [a, b] if a.re > 0.0 && b.re < 0.0 => {
                    &[(1.0, 1.0, false), (-1.0, 1.0, false), (1.0, -1.0, false), (-1.0, -1.0, false)]
                }
                [_, b] if b.re > 1e-12 * modulus(b) => &[(1.0, 1.0, true)],
                [a, _] if a.re < -1e-12 * modulus(a) => &[(1.0, -1.0, true)],
                _ => &[(1.0, 1.0, false), (1.0, -1.0, false)],
            };
            for &(side, sense, repels) in rays {
                let (mut sizes, equations) = (face.sizes(self.model, centre), self.equations(face, 1.0));
                sizes[0] *= side;
                let map = ReturnMap {
                    equations: &equations,
                    centre: centre.clone(),
                    sizes,
                    others: others.clone(),
                    effort: self.effort,
                };
                let closed = map.closed_orbits(sense, repels);
                self.found.family |= closed.family;
                closed.doubt.into_iter().for_each(|doubt| self.doubt(doubt));
                for (guess, sense) in closed.orbits {
                    let equations = self.equations(face, sense);
                    match guess.measure(&equations).map(|orbit| (is_isolated(&orbit), orbit.cycle(&equations))) {
                        Some((false, _)) if closed.family => {}
                        Some((is_isolated, cycle)) => self.keep_if(is_isolated, cycle),
                        None => self.doubt(Reason::NoMultipliers),
                    }
                }
            }
        }
    }

    /// Moves a pair of eigenvalues onto the imaginary axis by adding a linear term to the rates, and follows
    /// the cycles that are born there until that term is gone. It finds saddle cycles, which no orbit tends to.
    fn near_hopf(&mut self, face: &Arc<FaceCoordinates>, state: &[f64]) {
        let (centre, quick) = (face.coordinates(state), self.effort == Effort::Quick);
        let is_near = |z: &Complex| z.re.abs() < z.im * if quick { 0.3 } else { 1.0 } && z.re.abs() > 1e-12 * z.im;
        for pair in self.eigenvalues(face, &centre).into_iter().filter(is_near) {
            let drive = Drive::Shift { centre: centre.clone(), unit: pair.re.abs() };
            let shifted = CycleEquations { drive, ..self.equations(face, 1.0) };
            let onset = Onset { centre: centre.clone(), value: -pair.re, frequency: pair.im };
            let fixed = self.equations(face, 1.0);
            let closed = unshifted(&shifted, &onset, quick)
                .and_then(|orbit| PeriodicOrbit { value: 0.0, ..orbit }.close(&fixed));
            let closed = closed.filter(PeriodicOrbit::is_accurate);
            if let Some((is_isolated, cycle)) = closed.map(|orbit| (is_isolated(&orbit), orbit.cycle(&fixed))) {
                self.keep_if(is_isolated, cycle);
            } else if pair.re.abs() < NEAR_HOPF * pair.im {
                let coefficient = first_lyapunov(self.model, state, pair.im);
                if coefficient.is_none_or(|cubic| cubic.value * pair.re.signum() <= cubic.error) {
                    self.doubt(Reason::NearHopf);
                }
            }
        }
    }

    fn account_for(&mut self, outcome: LimitSet) {
        match outcome.fate {
            Fate::Cycle { isolated: false, .. } => self.found.family = true,
            Fate::Cycle { period, mut state, .. } => {
                let Tail { vanishing, ln_first, .. } = &outcome.tail;
                for (i, x) in state.iter_mut().enumerate() {
                    // A state in a deep trough may have underflowed, and is not absent for that.
                    let is_present = !vanishing[i] && ln_first[i].is_some();
                    *x = if is_present { x.abs().max(f64::MIN_POSITIVE).copysign(*x) } else { 0.0 };
                }
                if !self.found.cycles.iter().any(|cycle| cycle.may_hold(period, &state)) {
                    self.refine(period, &state, &outcome.tail);
                }
            }
            Fate::Aperiodic { .. } => self.doubt(Reason::AperiodicOrbit),
            Fate::Unresolved { .. } if linear::largest(&outcome.tail.high) > 1e100 => {}
            Fate::Unresolved { reason } => self.doubt(reason),
            Fate::Equilibrium { .. } | Fate::Heteroclinic | Fate::Unbounded { .. } => {}
        }
    }

    fn refine(&mut self, period: f64, state: &[f64], tail: &Tail) {
        let dips = |&i: &usize| {
            state[i] > 0.0
                && tail.low[i] >= 0.0
                && tail.ln_low[i].is_some_and(|low| low < libm::log(tail.high[i]) - TROUGH)
        };
        let deep: Vec<usize> = (0..state.len()).filter(dips).collect();
        let equations = self.equations(&coordinates_for_troughs(self.model, state, None, &deep), 1.0);
        let coordinate =
            |(k, &i): (usize, &usize)| tail.ln_first[i].filter(|_| equations.face.is_logarithm(k)).unwrap_or(state[i]);
        let start: Vec<f64> = equations.face.active.iter().enumerate().map(coordinate).collect();
        let guess = guess_from_point(&equations, 0.0, period, &start);
        // Where the rates jump, the derivatives are wrong and Newton's method fails, but the orbit is closed.
        let closes = |orbit: &PeriodicOrbit| self.model.system.jacobian_tape().jumps && !orbit.is_accurate();
        let orbit =
            guess.and_then(|guess| guess.close(&equations).or_else(|| guess.measure(&equations).filter(closes)));
        match orbit.map(|orbit| (is_isolated(&orbit), orbit.cycle(&equations))) {
            Some((is_isolated, cycle)) => self.keep_if(is_isolated, cycle),
            None => {
                // Shooting knows nothing of slides. The simulation does, and saw a nudged orbit come back.
                if self.model.system.jacobian_tape().jumps && equations.face.absent_count() == 0 {
                    self.found.simulated.get_or_insert((period, state.to_vec()));
                }
                self.doubt(Reason::ShootingFails);
            }
        }
    }

    fn keep_if(&mut self, is_isolated: bool, cycle: Cycle) {
        match is_isolated {
            true => self.keep(cycle),
            false => self.doubt(Reason::MayNotBeIsolated),
        }
    }

    fn keep(&mut self, mut cycle: Cycle) {
        let system = &self.model.system;
        let slack = |i: usize| {
            OVERSHOOT * (cycle.max[i] - cycle.min[i])
                + 1e-9 * self.model.initial[i].abs().max(linear::largest(&cycle.max))
        };
        let in_range = |i: usize| system.keeps_to_range(i, [cycle.min[i], cycle.max[i]], slack(i));
        // Next to a fold, a stable and an unstable cycle are all but alike.
        let is_same = |known: &Cycle| known.is(&cycle) && known.stability.sign() * cycle.stability.sign() >= 0.0;
        if (0..system.dimension()).all(in_range) && !self.found.cycles.iter().any(is_same) {
            for state in cycle.states.iter_mut().chain([&mut cycle.min, &mut cycle.max]) {
                *state = system.clamped(state);
            }
            self.found.cycles.push(cycle);
        }
    }
}

/// Multipliers that are not accurate say nothing against an orbit that was seen to attract.
fn is_isolated(orbit: &PeriodicOrbit) -> bool {
    !orbit.is_accurate()
        || orbit.inner_multipliers().iter().all(|multiplier| modulus(multiplier - 1.0) > 10.0 * orbit.resolution())
}

/// The orbit of a point over one period, as a guess.
pub fn guess_from_point(equations: &CycleEquations, value: f64, period: f64, start: &[f64]) -> Option<PeriodicOrbit> {
    let mut path = Vec::new();
    let (sizes, mut linear, mut out) =
        (equations.face.sizes(equations.model, start), equations.linear(value), Vec::new());
    let point = |y: &[f64]| (0..y.len()).map(|k| start[k] + sizes[k] * y[k]).collect::<Vec<f64>>();
    let mut field = |_: f64, y: &[f64], rates: &mut [f64]| {
        linear(&point(y), &mut out);
        (0..y.len()).for_each(|k| rates[k] = out[k] / sizes[k]);
    };
    let mut y = vec![0.0; start.len()];
    let mut record = |step: &Step| {
        for time in [step.from, (step.from + step.to) / 2.0] {
            step.at(time, &mut y);
            path.push((time, point(&y)));
        }
        ControlFlow::Continue(())
    };
    let tolerance = Tolerance { relative: 1e-10, absolute: 1e-12 };
    integrate(&mut field, &vec![0.0; start.len()], period, tolerance, 100_000, &mut record);
    (path.len() > 4).then(|| PeriodicOrbit { value, ..PeriodicOrbit::guess(period, path) })
}
