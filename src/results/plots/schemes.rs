//! Fixed-step schemes against time, and their error against the step.

use super::data::{Axes, Axis, BLACK, Mark, Point, Role, Text};
use super::scene::{Plotted, Scene, Setup};
use super::series::Numbered;
use super::window::{extent, fitted, round_step};
use crate::diagnostic::Failure;
use crate::integrate::{Flow, Orbit, Scheme, Tolerance};

const MAX_STEPS: f64 = 1e6;
/// So many steps can each have a symbol.
const FEW_STEPS: usize = 60;

/// One scheme at one step.
struct SchemeRun {
    name: Text,
    orbit: Orbit,
    /// The adaptive solution at the same times, when errors are drawn.
    reference: Option<Orbit>,
}

impl SchemeRun {
    fn mark(&self, index: usize, path: Vec<Point>) -> Mark {
        let role = if path.len() <= FEW_STEPS { Role::Steps(index) } else { Role::Samples(index) };
        Mark::new(role, vec![path]).meaning_is(self.name.clone())
    }
}

fn name_of(scheme: Scheme) -> Text {
    Text::word(&scheme.name().replace('-', "_"))
}

impl Scene<'_> {
    /// The author's steps, or a step that suits the duration and some halvings of it.
    fn steps(&self, until: f64, halvings: i32) -> Result<Vec<f64>, Failure> {
        if let Some(step) = self.spec.steps.iter().find(|&&step| until / step > MAX_STEPS || step > until) {
            let hint = format!("give steps from {} to {until}", until / MAX_STEPS);
            return Err(self.error(format!("a step of {step} does not suit a duration of {until}"), hint));
        }
        let default = (0..=halvings).map(|times| libm::ldexp(round_step(until / 200.0), -times));
        Ok(if self.spec.steps.is_empty() { default.collect() } else { self.spec.steps.clone() })
    }

    fn schemes_or<'s>(&'s self, default: &'s [Scheme]) -> &'s [Scheme] {
        if self.spec.schemes.is_empty() { default } else { &self.spec.schemes }
    }

    pub fn schemes(&self, setups: &[Setup]) -> Result<Vec<Axes>, Failure> {
        let setup = &setups[0];
        let span = self.span(std::slice::from_ref(setup))?;
        let (steps, flow) = (self.steps(span[1], 0)?, Flow::new(&self.model.at(&setup.parameters)));
        let mut runs = Vec::new();
        for &scheme in self.schemes_or(&[Scheme::Euler, Scheme::Rk4]) {
            for &step in &steps {
                let orbit = flow.fixed(&setup.starts[0], scheme, step, span[1]);
                let sample = || flow.sample(&setup.starts[0], &orbit.times, Tolerance::new(1e-13));
                let name = Text::phrase("with_step", [name_of(scheme), Text::Number(step)]);
                runs.push(SchemeRun { name, reference: (self.spec.show.error == Some(true)).then(sample), orbit });
            }
        }
        let reference = self.trace(&setup.parameters, &setup.starts[0], span[1]);
        let curves = self.curves_in_time()?;
        let chart = |bundle: &Vec<Numbered>| {
            let (up, marks) = if self.spec.show.error == Some(true) {
                self.errors(bundle, setup, &runs)?
            } else {
                self.overlaid(bundle, setup, &runs, &reference)?
            };
            let chart = Axes { axes: vec![self.time_axis(setup, span, false)?, up], marks, ..Axes::default() };
            self.with_overlays(chart, &[Some(self.model.system.layout.time()), None], setup)
        };
        self.bundles(&curves, false).iter().map(chart).collect()
    }

    fn against_time(&self, curve: &Plotted, setup: &Setup, orbit: &Orbit) -> Vec<Point> {
        let moments = orbit.states.iter().zip(&orbit.times);
        moments.map(|(state, &time)| [time, self.value(&curve.quantity, state, time, &setup.parameters), 0.0]).collect()
    }

    fn overlaid(
        &self,
        bundle: &[Numbered],
        setup: &Setup,
        runs: &[SchemeRun],
        reference: &Orbit,
    ) -> Result<(Axis, Vec<Mark>), Failure> {
        let (mut marks, mut heights) = (Vec::new(), Vec::new());
        for &(_, curve) in bundle {
            let first = marks.len();
            let exact = self.against_time(curve, setup, reference);
            let [low, high] = extent(exact.iter().map(|point| point[1])).unwrap_or_default();
            if self.spec.show.reference != Some(false) {
                marks.push(
                    Mark::new(Role::Curve { colour: BLACK, dash: 0 }, vec![exact]).meaning_is(Text::word("reference")),
                );
            }
            for (index, run) in runs.iter().enumerate() {
                let path = self.against_time(curve, setup, &run.orbit);
                // A scheme that diverges may leave the window.
                heights.extend(
                    path.iter().map(|point| point[1].clamp(2.0 * low - high, 2.0 * high - low)).chain([low, high]),
                );
                marks.push(run.mark(index, path));
            }
            marks[first].label = (bundle.len() > 1).then(|| curve.name());
        }
        Ok((self.value_axis(bundle, setup, heights)?, marks))
    }

    /// The largest error among some curves, at each step.
    fn errors(&self, bundle: &[Numbered], setup: &Setup, runs: &[SchemeRun]) -> Result<(Axis, Vec<Mark>), Failure> {
        let mut marks = Vec::new();
        for (index, (run, reference)) in runs.iter().filter_map(|run| Some((run, run.reference.as_ref()?))).enumerate()
        {
            let mut path: Vec<Point> = reference.times.iter().map(|&time| [time, 0.0, 0.0]).collect();
            for &(_, curve) in bundle {
                let [ours, theirs] = [&run.orbit, reference].map(|orbit| self.against_time(curve, setup, orbit));
                for (point, (ours, theirs)) in path.iter_mut().zip(ours.iter().zip(&theirs)) {
                    point[1] = point[1].max((ours[1] - theirs[1]).abs());
                }
            }
            path.retain(|point| point[1] > 0.0);
            marks.push(run.mark(index, path));
        }
        let title =
            if let [(_, only)] = bundle { Text::phrase("error_in", [only.name()]) } else { Text::word("error") };
        Ok((self.log_axis(1, setup, title, &marks)?, marks))
    }

    fn log_axis(&self, index: usize, setup: &Setup, title: Text, marks: &[Mark]) -> Result<Axis, Failure> {
        let values = marks.iter().flat_map(|mark| mark.paths.iter().flatten()).map(|point| point[index]);
        self.axis_or(index, setup, true, |log| fitted(values, log, title))
    }

    pub fn convergence(&self, setups: &[Setup]) -> Result<Vec<Axes>, Failure> {
        setups.iter().map(|setup| self.convergence_axes(setup)).collect()
    }

    fn convergence_axes(&self, setup: &Setup) -> Result<Axes, Failure> {
        let [_, until] = self.span(std::slice::from_ref(setup))?;
        let mut steps = self.steps(until, 4)?;
        steps.sort_by(|a, b| b.total_cmp(a));
        let compared = Flow::new(&self.model.at(&setup.parameters)).compare(
            &setup.starts[0],
            self.schemes_or(&Scheme::ALL),
            &steps,
            until,
        );
        let mut marks = Vec::new();
        for (index, found) in
            compared.map_err(|why| self.error(why.to_string(), "try a shorter `until`"))?.iter().enumerate()
        {
            let path = steps.iter().zip(&found.errors).filter_map(|(&step, error)| Some([step, (*error)?, 0.0]));
            let order = found.order.map(|order| Text::Number((10.0 * order).round() / 10.0));
            let name =
                order.map_or(name_of(found.scheme), |order| Text::phrase("with_order", [name_of(found.scheme), order]));
            marks.push(Mark::new(Role::Steps(index), vec![path.collect()]).meaning_is(name));
        }
        let axes = vec![
            self.log_axis(0, setup, Text::word("step"), &marks)?,
            self.log_axis(1, setup, Text::word("error"), &marks)?,
        ];
        self.with_overlays(Axes { axes, marks, ..Axes::default() }, &[None, None], setup)
    }
}
