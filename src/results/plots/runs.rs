//! The solutions that a panel draws, and how long to follow them when the author does not say.

use super::scene::{Plotted, Scene, Setup};
use super::window::{extent, round_step};
use super::{Mark, Point, Role, Text};
use crate::diagnostic::Failure;
use crate::dynamics::fate::{Fate, Outcome, Patience};
use crate::dynamics::flow::{Ending, Orbit, Tolerance};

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

    /// A solution that ends early must not pass for one that has settled.
    pub fn early_end(&self, path: &[Point], in_view: impl Fn(&Point) -> bool) -> Option<Mark> {
        let (key, time) = match self.orbit.ending {
            Ending::BlowUp { time, .. } => ("blow_up", time),
            Ending::Failed { time, .. } => ("stopped", time),
            _ => return None,
        };
        let last = path.iter().rfind(|point| in_view(point))?;
        Some(Mark::point(Role::Dot, *last).labelled(Text::phrase(key, [Text::Number(time)])))
    }
}

impl Scene<'_> {
    pub fn trace(&self, parameters: &[f64], start: &[f64], until: f64) -> Orbit {
        self.dynamics.flow().trace(parameters, start, until, Tolerance::default())
    }

    /// The first and last time shown.
    pub fn span(&self, setups: &[Setup]) -> Result<[f64; 2], Failure> {
        let moment = setups[0].moment();
        let from = self.spec.from.as_ref().map_or(Ok(0.0), |from| self.number(from, &moment))?;
        let until = |setup: &Setup| setup.until.unwrap_or_else(|| from + self.horizon(setup));
        let until = setups.iter().map(until).fold(f64::MIN, f64::max);
        if from < 0.0 || until <= from {
            return Err(self.error(
                format!("time cannot run from {from} to {until}"),
                "give `until` a value above `from`, and above 0",
            ));
        }
        Ok([from, until])
    }

    pub fn runs<'a>(&self, setups: &'a [Setup], [from, until]: [f64; 2]) -> Vec<Run<'a>> {
        let mut runs = Vec::new();
        for (case, setup) in setups.iter().enumerate() {
            for (start, state) in setup.starts.iter().enumerate() {
                let mut orbit = self.trace(&setup.parameters, state, until);
                let hidden = orbit.times.partition_point(|&time| time <= from).saturating_sub(1);
                orbit.times.drain(..hidden);
                orbit.states.drain(..hidden);
                runs.push(Run { setup, case, start, orbit });
            }
        }
        runs
    }

    /// A round time by which the solutions have shown what they do.
    fn horizon(&self, setup: &Setup) -> f64 {
        let known =
            if self.dynamics.system.is_autonomous() { self.equilibrium_states(&setup.parameters) } else { Vec::new() };
        let attractors = self.dynamics.attractors(&setup.parameters, &known);
        let needed = |start: &Vec<f64>| {
            let outcome = self.dynamics.fate(&setup.parameters, start, &attractors, Patience::Quick);
            time_to_show(&outcome, |until| self.trace(&setup.parameters, start, until))
        };
        let longest = setup.starts.iter().take(12).map(needed).fold(0.0, f64::max);
        if longest == 0.0 {
            return 10.0;
        }
        let step = round_step(longest / 12.0);
        (longest / step).ceil() * step
    }

    /// "x(0) = 1, y(0) = 2", for the first few of the chosen states.
    pub fn start_name(&self, start: &[f64], chosen: impl Fn(usize) -> bool) -> Text {
        let names = &self.dynamics.system.state_names;
        let value = |index: usize| Text::Initial(names[index].clone()).equals(Text::Number(start[index]));
        Text::List((0..start.len()).filter(|&index| chosen(index)).take(4).map(value).collect())
    }
}

fn time_to_show(outcome: &Outcome, trace: impl Fn(f64) -> Orbit) -> f64 {
    let until = if outcome.time > 0.0 && outcome.time.is_finite() { outcome.time } else { 1.0 };
    let until_peak = |until: f64, peaks: usize| time_of_peak(&trace(until), peaks).unwrap_or(until);
    match &outcome.fate {
        // A fate may be certain long before the solution is near it.
        Fate::Equilibrium { state, .. } => {
            let shown = |until: f64| {
                let orbit = trace(until);
                let settled = settling_time(&orbit, state).map(|time| 1.4 * time);
                settled.into_iter().chain(time_of_peak(&orbit, 12)).reduce(f64::min)
            };
            (0..8).find_map(|times| shown(libm::ldexp(until, 2 * times))).unwrap_or(until)
        }
        Fate::Cycle { period, .. } => until_peak(until.max(10.0 * period), 8),
        Fate::Aperiodic { .. } => until_peak(until, 40),
        Fate::Unbounded { .. } => until_peak(escape_time(&trace(until)).unwrap_or(until), 12),
        Fate::Heteroclinic | Fate::Unresolved { .. } => until_peak(until, 12),
    }
}

/// The position, values and spread of each state that moves.
fn columns(orbit: &Orbit) -> impl Iterator<Item = (usize, Vec<f64>, f64)> {
    (0..orbit.states.first().map_or(0, Vec::len)).filter_map(|index| {
        let values: Vec<f64> = orbit.states.iter().map(|state| state[index]).collect();
        let [low, high] = extent(values.iter().copied())?;
        (high - low > 1e-7 * high.abs().max(low.abs())).then_some((index, values, high - low))
    })
}

/// When every state has come to stay within a hundredth of its spread of its limit, if it has.
fn settling_time(orbit: &Orbit, limit: &[f64]) -> Option<f64> {
    let last_away = |(state, values, spread): (usize, Vec<f64>, f64)| {
        values.iter().rposition(|value| (value - limit[state]).abs() > 0.01 * spread)
    };
    columns(orbit).filter_map(last_away).max().map_or(Some(0.0), |index| orbit.times.get(index + 1).copied())
}

/// When the solution has grown to thirty times its size at the start.
fn escape_time(orbit: &Orbit) -> Option<f64> {
    let size = |state: &Vec<f64>| state.iter().fold(0.0, |size: f64, value| size.max(value.abs()));
    let first = orbit.states.iter().map(size).find(|size| *size > 0.0)?;
    let first = if size(&orbit.states[0]) > 0.0 { first } else { 1.0 };
    orbit.states.iter().position(|state| size(state) > 30.0 * first).map(|index| orbit.times[index])
}

/// When some state has its `count`-th maximum.
fn time_of_peak(orbit: &Orbit, count: usize) -> Option<f64> {
    let nth_peak = |(_, values, spread): (usize, Vec<f64>, f64)| {
        let (mut rising, mut extreme, mut peaks) = (true, values[0], 0);
        values.iter().position(|&value| {
            if (value > extreme) == rising {
                extreme = value;
            } else if (value - extreme).abs() > 1e-5 * spread {
                (peaks, rising, extreme) = (peaks + usize::from(rising), !rising, value);
            }
            peaks >= count
        })
    };
    columns(orbit).filter_map(nth_peak).min().map(|index| orbit.times[index])
}
