//! The solutions that a panel draws.

use super::data::{BLACK, Mark, Point, Role, Text};
use super::pace::{round_time, time_to_show};
use super::scene::{Plotted, Scene, Setup};
use crate::analysis::Effort;
use crate::analysis::limit_set::{Attractors, limit_set};
use crate::diagnostic::Failure;
use crate::integrate::{Ending, Flow, Orbit, Tolerance};
use crate::reason::Reason;
use crate::study::KindTrait;

pub struct Run<'a> {
    pub setup: &'a Setup,
    /// Its position among the cases, and among its case's starts.
    pub case: usize,
    pub start: usize,
    pub orbit: Orbit,
}

impl Run<'_> {
    pub fn values(&self, scene: &Scene, curve: &Plotted) -> Vec<f64> {
        let moments = self.orbit.states.iter().zip(&self.orbit.times);
        moments.map(|(state, &time)| scene.value(&curve.quantity, state, time, &self.setup.parameters)).collect()
    }

    /// How many of its points a window should hold: not those of the last rush to infinity.
    pub fn worth_showing(&self) -> usize {
        match self.orbit.ending {
            Ending::BlowUp { time, .. } => self.orbit.times.partition_point(|&at| at <= 0.95 * time),
            _ => self.orbit.times.len(),
        }
    }

    /// A solution that ends early must not pass for one that has settled, nor its end for an equilibrium.
    pub fn early_end(&self, path: &[Point], in_view: impl Fn(&Point) -> bool) -> Option<Mark> {
        let (key, time) = match self.orbit.ending {
            Ending::BlowUp { time, .. } => ("blow_up", time),
            Ending::Failed { time, .. } => ("stopped", time),
            _ => return None,
        };
        let last = path.iter().rfind(|point| in_view(point))?;
        Some(Mark::point(Role::Start(BLACK), *last).labelled(Text::phrase(key, [Text::Number(time)])))
    }
}

impl Scene<'_> {
    pub fn trace(&self, parameters: &[f64], start: &[f64], until: f64) -> Orbit {
        Flow::new(&self.model.at(parameters)).trace(start, until, Tolerance::default())
    }

    /// The first and last time shown.
    pub fn span(&self, setups: &[Setup]) -> Result<[f64; 2], Failure> {
        let moment = setups[0].moment();
        let from = self.numbers(&self.spec.from, &moment)?.pop().unwrap_or(0.0);
        // A range for the axis of time says how long is wanted.
        let is_in_time = self.spec.kind.has(KindTrait::AcrossTime);
        let end =
            self.given_range(0, &setups[0])?.filter(|_| is_in_time && self.spec.until.is_none()).map(|[_, end]| end);
        let marked = if is_in_time { self.requested(0, &setups[0])? } else { Vec::new() };
        let open = |setup: &Setup| marked.iter().fold(from + self.horizon(setup), |end, time| end.max(1.1 * time));
        let until = |setup: &Setup| end.or(setup.until).unwrap_or_else(|| open(setup));
        let until = setups.iter().map(until).fold(f64::MIN, f64::max);
        // The scenario's duration may have been shortened since the figure was written.
        if let Some(term) =
            self.spec.from.as_ref().filter(|_| self.spec.until.is_none() && end.is_none() && until <= from)
        {
            self.miss([term]);
            return Ok([0.0, until]);
        }
        if from < 0.0 || until <= from {
            return Err(self.error(
                format!("time cannot run from {from} to {until}"),
                "give `until` a value above `from`, and above 0",
            ));
        }
        Ok([from, until])
    }

    pub fn runs<'a>(&self, setups: &'a [Setup], [from, until]: [f64; 2]) -> Result<Vec<Run<'a>>, Failure> {
        let mut runs = Vec::new();
        for (case, setup) in setups.iter().enumerate() {
            for (start, state) in setup.starts.iter().enumerate() {
                let mut orbit = self.trace(&setup.parameters, state, until);
                if let Ending::Failed { reason: reason @ Reason::OutOfReach { .. }, .. } = &orbit.ending {
                    return Err(self.error(reason.to_string(), "give the figure or its scenario a smaller `until`"));
                }
                let hidden = orbit.times.partition_point(|&time| time <= from).saturating_sub(1);
                orbit.times.drain(..hidden);
                orbit.states.drain(..hidden);
                runs.push(Run { setup, case, start, orbit });
            }
        }
        Ok(runs)
    }

    /// A round time by which the solutions have shown what they do.
    fn horizon(&self, setup: &Setup) -> f64 {
        let known = if self.model.at(&setup.parameters).is_forced() {
            Vec::new()
        } else {
            self.equilibrium_states(&setup.parameters)
        };
        let attractors = Attractors::new(&self.model.at(&setup.parameters), &known);
        let needed = |start: &Vec<f64>| {
            let outcome = limit_set(&attractors, start, Effort::Quick);
            time_to_show(&outcome, |until| self.trace(&setup.parameters, start, until))
        };
        // Fast oscillations of its own must not hide what the forcing does to a solution.
        let forced = attractors.forcing_period().map_or(0.0, |period| 3.0 * period);
        let longest = setup.starts.iter().take(12).map(needed).fold(forced, f64::max);
        if longest == 0.0 { 10.0 } else { round_time(longest) }
    }

    /// "x(0) = 1, y(0) = 2" for the chosen states, or the whole start as a point if they are many.
    pub fn start_name(&self, start: &[f64], chosen: impl Fn(usize) -> bool) -> Text {
        let chosen: Vec<usize> = (0..start.len()).filter(|&index| chosen(index)).collect();
        if chosen.len() > 2 && start.len() <= 8 {
            return Text::phrase("from", [Text::point(start)]);
        }
        let names = &self.model.system.state_names;
        let value = |&index: &usize| Text::Initial(names[index].clone()).equals(Text::Number(start[index]));
        Text::List(chosen.iter().take(2).map(value).collect())
    }
}
