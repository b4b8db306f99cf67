//! Bifurcation diagrams over one parameter, and bifurcation curves over two.

use super::landmarks::same_state;
use super::paths::{distance, distance_to_segment, shares};
use super::scene::{Plotted, Scene, Setup};
use super::{Axis, BLACK, Chart, Mark, Point, Role, Text};
use crate::diagnostic::Failure;
use crate::dynamics::continuation::{self, Criticality, Crossing, Curve, Diagram, Kind, Special, Stretch, Sweep};
use crate::dynamics::cycles::{CycleDiagram, CycleKind, Envelope};
use crate::dynamics::stability::Stability;
use crate::study::FigureKind;

/// With more points than this, their values would crowd the picture.
const MOST_LABELS: usize = 6;

/// What continuation found for one case.
struct Followed<'a> {
    setup: &'a Setup,
    diagram: Diagram,
    cycles: CycleDiagram,
}

impl Followed<'_> {
    fn parameters(&self, value: f64) -> Vec<f64> {
        let mut parameters = self.setup.parameters.clone();
        parameters[self.diagram.sweep.parameter] = value;
        parameters
    }

    fn point(&self, scene: &Scene, curve: &Plotted, value: f64, state: &[f64]) -> Point {
        [value, scene.value(&curve.quantity, state, 0.0, &self.parameters(value)), 0.0]
    }

    fn stretches(&self) -> impl Iterator<Item = &Stretch> {
        self.diagram.branches.iter().flat_map(|branch| &branch.stretches)
    }
}

fn sweep(parameter: usize, axis: &Axis) -> Sweep {
    let scale = if axis.log { continuation::Axis::Log } else { continuation::Axis::Linear };
    Sweep { parameter, from: axis.range[0], to: axis.range[1], axis: scale }
}

impl Scene<'_> {
    pub fn bifurcation(&self, setups: &[Setup]) -> Result<Vec<Chart>, Failure> {
        let (parameter, across) = self.parameter_axis(0, &setups[0])?;
        let mut cases = Vec::new();
        for setup in setups {
            let diagram = self.dynamics.bifurcate(&setup.parameters, sweep(parameter, &across));
            let diagram = diagram.map_err(|why| self.error(why, "try another range for `x`"))?;
            let wanted =
                self.spec.show.cycles.unwrap_or_else(|| diagram.points.iter().any(|point| point.kind == Kind::Hopf));
            let cycles =
                if wanted { self.dynamics.cycle_diagram(&setup.parameters, &diagram) } else { CycleDiagram::default() };
            cases.push(Followed { setup, diagram, cycles });
        }
        let variables = |curve: &Plotted| [Some(self.dynamics.system.parameter_variable(parameter)), curve.variable];
        let chart = |curve: &Plotted| {
            self.with_overlays(self.diagram_chart(curve, &cases, &across)?, &variables(curve), &setups[0])
        };
        self.plotted(1, 0..1)?.iter().map(chart).collect()
    }

    fn diagram_chart(&self, curve: &Plotted, cases: &[Followed], across: &Axis) -> Result<Chart, Failure> {
        if self.spec.show.cycles == Some(true) && self.state_index(curve).is_none() {
            return Err(
                self.error("cycles can be drawn only when `y` is a state", "make `y` a state, or remove `cycles`")
            );
        }
        let mut marks = Vec::new();
        for (index, case) in cases.iter().enumerate() {
            let several = (cases.len() > 1).then_some(index);
            marks.extend(case.stretches().map(|stretch| self.branch_mark(curve, case, stretch, several)));
        }
        let branches = marks.len();
        marks.extend(cases.iter().flat_map(|case| self.envelopes(curve, &case.cycles)));
        let mut heights = self.heights_of(across, &marks);
        // A branch at zero would be lost in the frame.
        let [low, high] = super::window::extent(heights.iter().copied()).unwrap_or_default();
        heights.extend([low - 0.002 * (high - low), high + 0.05 * (high - low)]);
        let axes = vec![across.clone(), self.value_axis(&[(0, curve)], cases[0].setup, heights)?];
        if let [case] = cases
            && self.spec.show.names != Some(false)
        {
            self.name_branches(case, &mut marks[..branches], &axes);
        }
        let mut points: Vec<Mark> = cases.iter().flat_map(|case| self.special_marks(curve, case)).collect();
        points.dedup_by(|a, b| {
            a.role == b.role && distance(&shares(&axes, &a.paths[0][0]), &shares(&axes, &b.paths[0][0])) < 1e-3
        });
        if self.spec.show.names != Some(false) && points.len() <= MOST_LABELS {
            let name = Text::Formula(self.dynamics.system.parameter_names[cases[0].diagram.sweep.parameter].clone());
            // What is left of an exact zero after continuation.
            let tidy = |value: f64| {
                if !across.log && value.abs() < 1e-7 * (across.range[1] - across.range[0]) { 0.0 } else { value }
            };
            let is_crowded = points.len() > 2;
            for mark in &mut points {
                let value = Text::Number(tidy(mark.paths[0][0][0]));
                mark.label = Some(if is_crowded { value } else { name.clone().equals(value) });
            }
        }
        marks.extend(points.into_iter().chain(cases.iter().flat_map(|case| self.loose_ends(curve, case))));
        Ok(Chart { axes, marks, ..Chart::default() })
    }

    /// `case` is the position of the case, when there are several.
    fn branch_mark(&self, curve: &Plotted, followed: &Followed, stretch: &Stretch, case: Option<usize>) -> Mark {
        let path = stretch.points.iter().map(|point| followed.point(self, curve, point.value, &point.state)).collect();
        let stable = stretch.stability == Stability::Stable;
        let decided = stable || stretch.stability == Stability::Unstable;
        let word = Text::word(&stretch.stability.to_string());
        let (role, legend) = match case {
            None if decided => (Role::Branch { stable }, word),
            None => (Role::Curve { colour: BLACK, dash: 3 }, word),
            Some(colour) => {
                let dash = if decided { usize::from(!stable) } else { 3 };
                (Role::Curve { colour, dash }, Text::List(vec![followed.setup.name.clone(), word]))
            }
        };
        Mark::new(role, vec![path]).meaning_is(legend).looking(followed.setup.look)
    }

    /// Writes each name once, stable stretches first, and never by a stretch that another hides.
    fn name_branches(&self, case: &Followed, marks: &mut [Mark], axes: &[Axis]) {
        let scaled = |mark: &Mark| mark.paths[0].iter().map(|point| shares(axes, point)).collect::<Vec<Point>>();
        let length = |path: &[Point]| path.windows(2).map(|pair| distance(&pair[0], &pair[1])).sum::<f64>();
        let mut stretches: Vec<_> =
            marks.iter_mut().zip(case.stretches()).map(|(mark, stretch)| (scaled(mark), mark, stretch)).collect();
        stretches.retain(|(path, ..)| length(path) > 0.12);
        stretches.sort_by(|a, b| {
            let is_stable = |stretch: &Stretch| stretch.stability == Stability::Stable;
            is_stable(b.2).cmp(&is_stable(a.2)).then(length(&b.0).total_cmp(&length(&a.0)))
        });
        let (mut used, mut earlier) = (Vec::new(), Vec::<Vec<Point>>::new());
        for (path, mark, stretch) in stretches.into_iter().take(if self.study.equilibria.is_empty() { 0 } else { 12 }) {
            let is_covered = |pair: &&[Point]| {
                let lies_on = |other: &[Point]| {
                    pair.iter()
                        .all(|end| other.windows(2).any(|ends| distance_to_segment(end, &ends[0], &ends[1]) < 2e-3))
                };
                earlier.iter().any(|other| lies_on(other))
            };
            let is_hidden = path.windows(2).filter(is_covered).map(length).sum::<f64>() > 0.15 * length(&path);
            earlier.push(path);
            if is_hidden {
                continue;
            }
            // Near both ends, since a stretch may round a fold and change its name there.
            let [first, second] = [1, 3].map(|quarter| {
                let point = &stretch.points[quarter * stretch.points.len() / 4];
                self.named_points(&case.parameters(point.value))
                    .into_iter()
                    .find(|(found, _)| same_state(&found.state, &point.state))?
                    .1
            });
            if let Some(name) = first.filter(|name| Some(name) == second.as_ref() && !used.contains(name)) {
                mark.label = Some(Text::Formula(name.clone()));
                used.push(name);
            }
        }
    }

    /// A branch that the numerics lost must not seem to end.
    fn loose_ends(&self, curve: &Plotted, case: &Followed) -> Vec<Mark> {
        let ends = case.diagram.branches.iter().flat_map(|branch| {
            let mut points = branch.stretches.iter().flat_map(|stretch| &stretch.points);
            [points.next(), points.next_back()]
                .into_iter()
                .zip(branch.ends)
                .filter_map(|(point, end)| point.filter(|_| end.is_failure()))
        });
        ends.map(|end| {
            Mark::point(Role::Dot, case.point(self, curve, end.value, &end.state)).meaning_is(Text::word("lost"))
        })
        .collect()
    }

    fn state_index(&self, curve: &Plotted) -> Option<usize> {
        curve.variable.filter(|&variable| variable < self.study.states.len())
    }

    fn envelopes(&self, curve: &Plotted, cycles: &CycleDiagram) -> Vec<Mark> {
        let Some(state) = self.state_index(curve) else { return Vec::new() };
        let marks = cycles.branches.iter().flat_map(|branch| &branch.stretches).map(|stretch| {
            let side = |pick: fn(&Envelope) -> &Vec<f64>| {
                stretch.points.iter().map(|at| [at.value, pick(at)[state], 0.0]).collect()
            };
            let paths = vec![side(|at| &at.min), side(|at| &at.max)];
            match stretch.stability {
                Stability::Undecided => Mark::new(Role::Guide(0), paths).meaning_is(Text::word("cycle")),
                stability => Mark::new(Role::Envelope { stable: stability == Stability::Stable }, paths),
            }
        });
        marks.collect()
    }

    fn special_marks(&self, curve: &Plotted, case: &Followed) -> Vec<Mark> {
        let mark = |(symbol, word): (usize, &str), point: Point| {
            Mark::point(Role::Bifurcation(symbol), point).meaning_is(Text::word(word))
        };
        let of_equilibria = case
            .diagram
            .points
            .iter()
            .map(|point| mark(special_name(point), case.point(self, curve, point.value, &point.state)));
        let of_cycles = case.cycles.points.iter().filter_map(|point| {
            let name = match point.kind {
                CycleKind::Fold => (7, "cycle_fold"),
                CycleKind::Branch => (8, "cycle_branch"),
                CycleKind::PeriodDoubling => (9, "period_doubling"),
                CycleKind::Torus => (10, "torus"),
            };
            Some(mark(name, [point.at.value, point.at.max[self.state_index(curve)?], 0.0]))
        });
        of_equilibria.chain(of_cycles).collect()
    }

    pub fn bifurcation_curves(
        &self,
        parameters: [usize; 2],
        axes: &[Axis],
        setup: &Setup,
    ) -> Result<Vec<Mark>, Failure> {
        let found = self.dynamics.curves(&setup.parameters, [0, 1].map(|axis| sweep(parameters[axis], &axes[axis])));
        Ok(found
            .map_err(|why| self.error(why, "try other ranges for `x` and `y`"))?
            .curves
            .iter()
            .flat_map(|curve| curve_marks(curve, self.spec.kind == FigureKind::Map))
            .collect())
    }
}

/// A symbol's number, and the key of a word.
fn special_name(point: &Special) -> (usize, &'static str) {
    match (point.kind, point.crossing) {
        (Kind::Branch, Some(Crossing::Transcritical)) => (1, "transcritical"),
        (Kind::Branch, Some(Crossing::Pitchfork)) => (3, "pitchfork"),
        (kind, _) => kind_name(kind, point.criticality),
    }
}

fn kind_name(kind: Kind, criticality: Option<Criticality>) -> (usize, &'static str) {
    match (kind, criticality) {
        (Kind::Fold, _) => (0, "fold"),
        (Kind::Branch, _) => (1, "branch_point"),
        (Kind::Hopf, Some(Criticality::Super)) => (2, "hopf_super"),
        (Kind::Hopf, Some(Criticality::Sub)) => (6, "hopf_sub"),
        (Kind::Hopf, None) => (2, "hopf"),
        (Kind::Border, _) => (4, "border"),
    }
}

/// A Hopf curve is cut where its criticality changes. Over colours, all are black.
fn curve_marks(curve: &Curve, over_colours: bool) -> Vec<Mark> {
    let mut marks: Vec<Mark> = Vec::new();
    let mut criticality = curve.points.iter().find_map(|point| point.criticality);
    for pair in curve.points.windows(2) {
        criticality = pair[0].criticality.or(criticality);
        let (index, word) = kind_name(curve.kind, criticality);
        let style = if index == 6 { 3 } else { index };
        let role = Role::Curve { colour: if over_colours { BLACK } else { style }, dash: style };
        let [from, to] = [&pair[0], &pair[1]].map(|point| [point.values[0], point.values[1], 0.0]);
        match marks.last_mut().filter(|mark| mark.role == role) {
            Some(mark) => mark.paths[0].push(to),
            None => marks.push(Mark::new(role, vec![vec![from, to]]).meaning_is(Text::word(word))),
        }
    }
    marks
}
