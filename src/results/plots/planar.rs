//! What only a plane of two states has: a direction field, nullclines, level lines and the manifolds of saddles.

use std::ops::ControlFlow;

use super::data::{Axis, Mark, Nature, Point, Role, Text};
use super::landmarks::Landmark;
use super::overlays::in_window;
use super::partition::{Mesh, zeros};
use super::paths::{at_shares, distance, is_within, shares};
use super::phase::View;
use super::scene::Scene;
use crate::diagnostic::Failure;
use crate::integrate::{Flow, Step, Tolerance};
use crate::numeric::linear::{Matrix, eigenvalues, eigenvectors};
use crate::study::FigureKind;

/// Arrows across and up.
const FIELD: [u32; 2] = [17, 13];
/// A manifold is followed for this many widths of the window, or this many steps.
const LONGEST: f64 = 5.0;
const MAX_STEPS: usize = 2000;

impl Scene<'_> {
    /// Whether all starts lie in one slice along the plane, and the other states do not move at them.
    pub fn starts_in_invariant(&self, view: &View, plane: [usize; 2]) -> bool {
        let others = || (0..self.study.states.len()).filter(|state| !plane.contains(state));
        let stays = |start: &Vec<f64>| {
            // A second point tells an invariant slice from a start that happens to be at rest.
            let moved = view.state_at(plane, &[1.37 * start[plane[0]] + 0.11, 0.83 * start[plane[1]] + 0.07, 0.0]);
            let rates = [start, &moved].map(|state| self.model.system.field(state, 0.0, &view.setup.parameters));
            others()
                .all(|state| start[state] == view.setup.starts[0][state] && rates.iter().all(|rate| rate[state] == 0.0))
        };
        view.setup.starts.iter().all(stays)
    }

    /// Of the first case. Where there are several, only what the author asks for.
    pub fn planar_marks(&self, views: &[View], axes: &[Axis], landmarks: &[Landmark]) -> Result<Vec<Mark>, Failure> {
        let (show, view, is_alone) = (self.spec.show, &views[0], views.len() == 1);
        let has_manifolds = self.study.states.len() == 2 && (is_alone || show.manifolds == Some(true));
        let mut marks = if has_manifolds { self.manifolds(view, axes, landmarks) } else { Vec::new() };
        let Some(plane) = view.plane() else {
            if is_alone && ([show.field, show.nullclines].contains(&Some(true)) || self.spec.levels.is_some()) {
                return Err(
                    self.error("a field, nullclines and levels need two states on the axes", "make `x` and `y` states")
                );
            }
            return Ok(marks);
        };
        let system = &self.model.system;
        let unasked = is_alone
            && self.spec.kind == FigureKind::Phase
            && system.is_autonomous()
            && self.starts_in_invariant(view, plane);
        let rates = |shares: [f64; 2]| {
            let state = view.state_at(plane, &at_shares(axes, &shares));
            let rates = system.field(&state, 0.0, &view.setup.parameters);
            plane.map(|index| if system.in_range(&state) { rates[index] } else { f64::NAN })
        };
        if show.field.unwrap_or(unasked && self.spec.levels.is_none()) {
            marks.push(field(axes, rates));
        }
        for axis in (0..2).filter(|_| show.nullclines.unwrap_or(unasked)) {
            let name = Text::Formula(format!("{}' == 0", view.curves[axis].text));
            marks
                .push(Mark::new(Role::Nullcline(axis), nullcline(axes, |shares| rates(shares)[axis])).meaning_is(name));
        }
        marks.extend(self.level_lines(view, plane, axes)?);
        Ok(marks)
    }

    fn level_lines(&self, view: &View, plane: [usize; 2], axes: &[Axis]) -> Result<Option<Mark>, Failure> {
        let Some(levels) = &self.spec.levels else { return Ok(None) };
        let quantity = self.quantity(&levels.of.term)?;
        let height = |shares: [f64; 2]| {
            self.value(&quantity, &view.state_at(plane, &at_shares(axes, &shares)), 0.0, &view.setup.parameters)
        };
        let mut values = self.numbers(&levels.at, &view.setup.moment())?;
        if values.is_empty() {
            // Squares of evenly spaced shares of the area put the rings round an extremum evenly apart.
            let mut sorted: Vec<f64> = grid([24, 24]).map(height).filter(|value| value.is_finite()).collect();
            sorted.sort_by(f64::total_cmp);
            let ranks = [0.015, 0.06, 0.14, 0.26, 0.41, 0.59, 0.74, 0.86, 0.94, 0.985];
            values =
                ranks.iter().filter_map(|rank| sorted.get((rank * sorted.len() as f64) as usize).copied()).collect();
        }
        let lines = values.iter().flat_map(|value| zeros(quantity.mesh(), |shares| height(shares) - value));
        let name = Text::phrase("levels", [Text::Formula(levels.of.term.0.text.clone())]).unless(levels.of.look);
        Ok(Some(Mark::new(Role::Level, in_window(axes, lines)).meaning_is(name).looking(levels.of.look)))
    }

    fn manifolds(&self, view: &View, axes: &[Axis], landmarks: &[Landmark]) -> Vec<Mark> {
        let system = &self.model.system;
        let is_inner = |state: &[f64]| state.iter().zip(&system.ranges).all(|(value, range)| !range.contains(value));
        let mut sides = [Vec::new(), Vec::new()];
        for saddle in landmarks.iter().filter(|landmark| landmark.nature == Nature::Saddle) {
            if !self.spec.show.manifolds.unwrap_or_else(|| is_inner(&saddle.state)) {
                continue;
            }
            let jacobian = Matrix::from_row_slice(2, 2, &self.model.at(&view.setup.parameters).jacobian(&saddle.state));
            let rates: Vec<f64> = eigenvalues(&jacobian).unwrap_or_default().iter().map(|value| value.re).collect();
            let until = 300.0 / rates.iter().fold(f64::MAX, |slowest, rate| slowest.min(rate.abs()));
            for rate in rates {
                let Some((direction, _)) = eigenvectors(&jacobian, rate) else { continue };
                for start in self.steps_off(view, axes, &saddle.state, &direction) {
                    let mut path = self.follow(view, axes, &start, until.copysign(rate));
                    if rate < 0.0 {
                        path.reverse();
                    }
                    sides[usize::from(rate > 0.0)].push(path);
                }
            }
        }
        let shown = if self.spec.kind == FigureKind::Basins { 1 } else { 2 };
        sides
            .into_iter()
            .zip([true, false])
            .take(shown)
            .map(|(paths, stable)| Mark::new(Role::Manifold { stable }, paths))
            .collect()
    }

    /// The states just off a saddle on both sides along a direction, where those are in range.
    fn steps_off(&self, view: &View, axes: &[Axis], saddle: &[f64], direction: &[f64]) -> Vec<Vec<f64>> {
        let largest = direction.iter().fold(0.0, |size: f64, value| size.max(value.abs()));
        // Rounding must not push a manifold that runs along an axis out of range.
        let direction = direction.iter().map(|value| if value.abs() < 1e-12 * largest { 0.0 } else { value / largest });
        let moved =
            |step: f64| saddle.iter().zip(direction.clone()).map(|(at, along)| at + step * along).collect::<Vec<_>>();
        let spot = |state: &[f64]| shares(axes, &view.at(state, 0.0));
        let mut steps = std::iter::successors(Some(1e12), |step| Some(step / 4.0)).take(60);
        let step = steps.find(|&step| distance(&spot(&moved(step)), &spot(saddle)) < 1e-4);
        step.into_iter()
            .flat_map(|step| [moved(step), moved(-step)])
            .filter(|state| self.model.system.in_range(state))
            .collect()
    }

    fn follow(&self, view: &View, axes: &[Axis], start: &[f64], until: f64) -> Vec<Point> {
        let (mut path, mut state) = (vec![view.at(start, 0.0)], start.to_vec());
        let (mut travelled, mut last) = (0.0, shares(axes, &path[0]));
        let mut observe = |step: &Step| {
            for part in 1..=12 {
                step.at(step.from + (step.to - step.from) * f64::from(part) / 12.0, &mut state);
                let point = view.at(&state, 0.0);
                let spot = shares(axes, &point);
                (travelled, last) = (travelled + distance(&spot, &last), spot);
                path.push(point);
            }
            let goes_on = travelled < LONGEST && path.len() < 12 * MAX_STEPS && is_within(&last, 1.0);
            if goes_on && self.model.system.in_range(&state) {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        };
        Flow::new(&self.model.at(&view.setup.parameters)).run(start, until, Tolerance::default(), &mut observe);
        path
    }
}

/// The middles of the cells of a grid over the unit square.
pub fn grid([across, up]: [u32; 2]) -> impl Iterator<Item = [f64; 2]> {
    let middle = |cell: u32, count: u32| (f64::from(cell) + 0.5) / f64::from(count);
    (0..up).flat_map(move |row| (0..across).map(move |column| [middle(column, across), middle(row, up)]))
}

fn field(axes: &[Axis], rates: impl Fn([f64; 2]) -> [f64; 2]) -> Mark {
    let arrow = |spot: [f64; 2]| {
        let (point, rates) = (at_shares(axes, &spot), rates(spot));
        let speed = |axis: usize| rates[axis] / (axes[axis].value(spot[axis] + 1e-3) - point[axis]);
        let size = libm::hypot(speed(0), speed(1));
        (size > 0.0).then(|| vec![point, at_shares(axes, &[0, 1].map(|axis| spot[axis] + 0.01 * speed(axis) / size))])
    };
    Mark::new(Role::Field, grid(FIELD).filter_map(arrow).collect())
}

/// With each side of the window on which the rate vanishes, where no change of sign can be seen.
fn nullcline(axes: &[Axis], rate: impl Fn([f64; 2]) -> f64) -> Vec<Vec<Point>> {
    let sides =
        [[[0.0, 0.0], [1.0, 0.0]], [[0.0, 0.0], [0.0, 1.0]], [[0.0, 1.0], [1.0, 1.0]], [[1.0, 0.0], [1.0, 1.0]]];
    let vanishes = |[a, b]: &[[f64; 2]; 2]| {
        [0.13, 0.41, 0.67, 0.93]
            .iter()
            .all(|share| rate([0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis]))) == 0.0)
    };
    in_window(axes, zeros(Mesh::CHEAP, &rate).into_iter().chain(sides.into_iter().filter(vanishes).map(Vec::from)))
}
