//! Phase portraits: a plane, a projection, or a view in space.

use super::data::{Axes, Axis, BLACK, Mark, Nature, Point, Role, Text};
use super::landmarks::{Landmark, same_state};
use super::paths::{at_shares, distance, is_within, shares};
use super::runs::Run;
use super::scene::{Plotted, Scene, Setup};
use super::window::extent;
use crate::analysis::Effort;
use crate::analysis::cycles::find_cycles;
use crate::analysis::equilibria::find_equilibria;
use crate::analysis::linearise::Stability;
use crate::diagnostic::Failure;
use crate::study::FigureKind;

/// An equilibrium is brought into view when it is within this many times the extent of the orbits: for two states,
/// and for more.
const NEARBY: [f64; 2] = [2.5, 1.0];

/// What the axes of a portrait show, for one case.
pub struct View<'a> {
    pub scene: &'a Scene<'a>,
    pub curves: &'a [Plotted],
    pub setup: &'a Setup,
}

impl View<'_> {
    pub fn at(&self, state: &[f64], time: f64) -> Point {
        let value = |curve: &Plotted| self.scene.value(&curve.quantity, state, time, &self.setup.parameters);
        [0, 1, 2].map(|axis| self.curves.get(axis).map_or(0.0, value))
    }

    pub fn path(&self, states: &[Vec<f64>], times: &[f64]) -> Vec<Point> {
        states.iter().zip(times).map(|(state, &time)| self.at(state, time)).collect()
    }

    /// The two states that the axes are, if they are.
    pub fn plane(&self) -> Option<[usize; 2]> {
        let state = |curve: &Plotted| curve.variable.filter(|&variable| variable < self.scene.study.states.len());
        if let [across, up] = self.curves { Some([state(across)?, state(up)?]) } else { None }
    }

    /// The state at a point of a plane, in the slice through the first start.
    pub fn state_at(&self, plane: [usize; 2], point: &Point) -> Vec<f64> {
        let mut state = self.setup.starts[0].clone();
        (state[plane[0]], state[plane[1]]) = (point[0], point[1]);
        state
    }
}

impl Scene<'_> {
    pub fn phase(&self, setups: &[Setup]) -> Result<Vec<Axes>, Failure> {
        Ok(vec![self.phase_portrait(setups)?])
    }

    fn phase_portrait(&self, setups: &[Setup]) -> Result<Axes, Failure> {
        if self.study.states.len() == 1 && self.spec.axes[1].of.is_empty() {
            return self.phase_line(setups);
        }
        let curves = self.phase_axes()?;
        let chart = self.portrait(&curves, setups)?;
        self.with_overlays(chart, &curves.iter().map(|curve| curve.variable).collect::<Vec<_>>(), &setups[0])
    }

    /// An axis that the author left open takes the first state that no other shows.
    pub fn phase_axes(&self) -> Result<Vec<Plotted>, Failure> {
        let named = |name: &String| {
            self.spec.axes.iter().flat_map(|axis| &axis.of).any(|trace| trace.term.name() == Some(name))
        };
        let mut unused = self.study.states.keys().enumerate().filter(|(_, name)| !named(name)).map(|(index, _)| index);
        let axis = |index: usize| {
            let curve = self.plotted(index, unused.by_ref().take(1))?.pop();
            curve.ok_or_else(|| self.error("there are too few states for these axes", "give each axis an expression"))
        };
        (0..self.spec.axes.len()).map(axis).collect()
    }

    pub fn portrait(&self, curves: &[Plotted], setups: &[Setup]) -> Result<Axes, Failure> {
        let views: Vec<View> = setups.iter().map(|setup| View { scene: self, curves, setup }).collect();
        let is_basins = self.spec.kind == FigureKind::Basins;
        let span = self.span(setups)?;
        let runs = self.runs(setups, span)?;
        let paths: Vec<Vec<Point>> =
            runs.iter().map(|run| views[run.case].path(&run.orbit.states, &run.orbit.times)).collect();
        let landmarks: Vec<Vec<Landmark>> = setups.iter().map(|setup| self.landmarks(&setup.parameters)).collect();
        let mut marks: Vec<Mark> = views.iter().flat_map(|view| self.cycles(view)).collect();
        let drawn = runs.iter().zip(&paths).flat_map(|(run, path)| &path[..run.worth_showing()]);
        let drawn: Vec<Point> =
            drawn.chain(marks.iter().flat_map(|mark| mark.paths.iter().flatten())).copied().collect();
        marks
            .extend(views.iter().zip(&landmarks).flat_map(|(view, landmarks)| self.equilibrium_marks(view, landmarks)));
        let axes = self.phase_window(&views[0], drawn, &marks)?;
        self.miss_equilibria(&views, &landmarks, &axes);
        let mut marks = merged_labels(marks, &axes);
        if self.spec.show.orbits.unwrap_or(!is_basins) {
            marks.extend(
                runs.iter()
                    .zip(paths)
                    .flat_map(|(run, path)| orbit_marks(run, path, setups.len(), &axes, span[0] == 0.0)),
            );
            marks.extend(self.added_orbits(&views, &axes, span));
        }
        marks.extend(self.planar_marks(&views, &axes, &landmarks[0])?);
        Ok(Axes { axes, marks, ..Axes::default() })
    }

    /// Notes those that the author lists, and that exist outside the window.
    fn miss_equilibria(&self, views: &[View], landmarks: &[Vec<Landmark>], axes: &[Axis]) {
        let found = views.iter().zip(landmarks).flat_map(|(view, all)| all.iter().map(move |one| (view, one)));
        let outside = found.filter(|(view, one)| !is_within(&shares(axes, &view.at(&one.state, 0.0)), 1e-6));
        let listed = |name: &String| self.spec.only.iter().flatten().any(|only| only == name);
        self.missed
            .borrow_mut()
            .extend(outside.filter_map(|(_, one)| one.name.clone()).filter(listed).map(|it| vec![it]));
    }

    /// Holds the orbits, and the equilibria that are not far from them.
    fn phase_window(&self, view: &View, mut points: Vec<Point>, marks: &[Mark]) -> Result<Vec<Axis>, Failure> {
        let extents = [0, 1, 2].map(|axis| extent(points.iter().map(|point| point[axis])).unwrap_or_default());
        let is_near = |point: &&Point| {
            extents.iter().zip(*point).all(|(&[low, high], value)| {
                let reach = NEARBY[usize::from(self.study.states.len() > 2)] * (high - low).max(0.3 * high.abs());
                reach == 0.0 || (low - reach..=high + reach).contains(value)
            })
        };
        // The initial values alone say little of what the author wants to see.
        let all = !view.setup.has_starts && view.curves.len() == 2 && self.study.states.len() == 2
            || self.spec.only.is_some();
        let equilibria =
            marks.iter().filter(|mark| matches!(mark.role, Role::Equilibrium(_))).map(|mark| &mark.paths[0][0]);
        let equilibria: Vec<Point> = equilibria.filter(|point| all || is_near(point)).copied().collect();
        points.extend(&equilibria);
        let axis = |(index, curve): (usize, &Plotted)| {
            // Room for the flow round an equilibrium, and for its name.
            let low = extent(points.iter().map(|point| point[index])).map_or(0.0, |[low, _]| low);
            let beyond = equilibria.iter().map(|point| point[index] + 0.1 * (point[index] - low));
            self.axis(index, view.setup, self.title_of(&[curve]), points.iter().map(|point| point[index]).chain(beyond))
        };
        view.curves.iter().enumerate().map(axis).collect()
    }

    fn equilibrium_marks(&self, view: &View, landmarks: &[Landmark]) -> Vec<Mark> {
        let is_basins = self.spec.kind == FigureKind::Basins;
        let slice = view.plane().filter(|&plane| is_basins || self.starts_in_invariant(view, plane));
        let in_slice =
            |state: &[f64]| slice.is_none_or(|plane| same_state(state, &view.state_at(plane, &view.at(state, 0.0))));
        let listed = |landmark: &Landmark| {
            self.spec.only.as_ref().is_none_or(|only| landmark.name.as_ref().is_some_and(|name| only.contains(name)))
        };
        let mut marks = Vec::new();
        for landmark in landmarks.iter().filter(|landmark| self.spec.show.equilibria != Some(false) && listed(landmark))
        {
            if !landmark.others.is_empty() {
                let dot = |state: &Vec<f64>| {
                    Mark::point(Role::Start(BLACK), view.at(state, 0.0)).meaning_is(Text::word("continuum"))
                };
                marks.extend(landmark.others.iter().map(dot));
            } else if in_slice(&landmark.state) || is_basins && landmark.nature == Nature::Stable {
                let mark = Mark::point(Role::Equilibrium(landmark.nature), view.at(&landmark.state, 0.0));
                marks.push(mark.labelled(landmark.text().filter(|_| self.spec.show.names != Some(false))));
            }
        }
        // Where a projection hides one behind another, the stable one shows.
        marks.sort_by_key(|mark| mark.role == Role::Equilibrium(Nature::Stable));
        marks
    }

    fn cycles(&self, view: &View) -> Vec<Mark> {
        if !self.spec.show.cycles.unwrap_or(self.study.states.len() == 2) || !self.model.system.is_autonomous() {
            return Vec::new();
        }
        let parameters = &view.setup.parameters;
        let found = find_cycles(
            &self.compiled.without_counters().at(parameters),
            &find_equilibria(&self.compiled.without_counters().at(parameters), Effort::Quick),
            Effort::Quick,
        );
        let marks = found.cycles.iter().map(|cycle| {
            let role = Role::Cycle { stable: cycle.stability == Stability::Stable };
            let undecided = (cycle.stability == Stability::Undecided).then(|| Text::word("cycle"));
            Mark::new(role, vec![view.path(&cycle.states, &cycle.times)]).meaning_is(undecided)
        });
        marks.collect()
    }

    /// For a plane that was given no starts: orbits from around its edge, unless one passes there already.
    fn added_orbits(&self, views: &[View], axes: &[Axis], [from, until]: [f64; 2]) -> Vec<Mark> {
        const STARTS: [[f64; 2]; 6] =
            [[0.95, 0.9], [0.06, 0.07], [0.12, 0.93], [0.94, 0.12], [0.55, 0.95], [0.45, 0.05]];
        let [view] = views else { return Vec::new() };
        let wanted = !view.setup.has_starts && self.study.states.len() == 2 && from == 0.0;
        let Some(plane) = view.plane().filter(|_| wanted) else { return Vec::new() };
        let mut paths: Vec<Vec<Point>> = Vec::new();
        for [across, up] in STARTS {
            let start = view.state_at(plane, &at_shares(axes, &[across, up]));
            let passes = |point: &Point| distance(&shares(axes, point), &[across, up, 0.0]) < 0.06;
            if self.model.system.in_range(&start) && !paths.iter().flatten().any(passes) {
                let orbit = self.trace(&view.setup.parameters, &start, until);
                paths.push(view.path(&orbit.states, &orbit.times));
            }
        }
        let starts = paths.iter().filter_map(|path| path.first()).map(|start| vec![*start]).collect();
        vec![Mark::new(Role::Orbit(0), paths), Mark::new(Role::Start(0), starts)]
    }
}

fn orbit_marks(run: &Run, path: Vec<Point>, cases: usize, axes: &[Axis], from_start: bool) -> Vec<Mark> {
    let start = path.first().filter(|_| from_start).map(|start| Mark::point(Role::Start(run.case), *start));
    let end = run.early_end(&path, |point| is_within(&shares(axes, point), 1e-6));
    let orbit = Mark::new(Role::Orbit(run.case), vec![path]).meaning_is((cases > 1).then(|| run.setup.name.clone()));
    [orbit].into_iter().chain(start).map(|mark| mark.looking(run.setup.look)).chain(end).collect()
}

/// Points that fall on one spot share one label.
pub fn merged_labels(mut marks: Vec<Mark>, axes: &[Axis]) -> Vec<Mark> {
    let spot = |mark: &Mark| mark.role.is_point().then(|| shares(axes, &mark.paths[0][0]));
    for later in 1..marks.len() {
        let coincides = |earlier: &Mark| {
            earlier.label.is_some()
                && spot(earlier).zip(spot(&marks[later])).is_some_and(|(a, b)| distance(&a, &b) < 0.01)
        };
        if let Some(earlier) = marks[..later].iter().position(coincides) {
            let mut names = match marks[earlier].label.take() {
                Some(Text::List(names)) => names,
                name => name.into_iter().collect(),
            };
            names.extend(marks[later].label.take().filter(|name| !names.contains(name)));
            marks[later].label = Some(Text::List(names));
        }
    }
    marks
}
