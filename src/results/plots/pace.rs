//! How long a solution takes to show what it does.

use super::window::{extent, round_step};
use crate::analysis::limit_set::{Fate, LimitSet};
use crate::integrate::Orbit;

pub fn time_to_show(outcome: &LimitSet, trace: impl Fn(f64) -> Orbit) -> f64 {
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

/// What the solutions look like from afar, where that calls for another axis of time than the plain one.
pub enum Pace {
    Even,
    /// An outburst that is over by this time, and much later more of them.
    Outburst(f64),
    /// A quick phase and a much slower one.
    Stiff,
}

pub fn round_time(least: f64) -> f64 {
    let step = round_step(least / 12.0);
    (least / step).ceil() * step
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

pub fn oscillates(orbit: &Orbit, times: usize) -> bool {
    time_of_peak(orbit, times).is_some()
}

pub fn pace(orbit: &Orbit) -> Pace {
    let (times, columns) = (&orbit.times, columns(orbit).collect::<Vec<_>>());
    let moves = |part: std::ops::Range<usize>, share: f64| {
        let far = |(_, values, spread): &(usize, Vec<f64>, f64)| {
            extent(values[part.clone()].iter().copied()).is_some_and(|[low, high]| high - low > share * spread)
        };
        columns.iter().any(far)
    };
    let until = |time: f64| times.partition_point(|&at| at <= time);
    let end = times.last().copied().unwrap_or(0.0);
    let is_over_early = |(_, values, spread): &(usize, Vec<f64>, f64)| {
        extent(values[until(end / 100.0).saturating_sub(1)..].iter().copied())
            .is_some_and(|[low, high]| high - low < 0.03 * spread)
    };
    let mut early = (0..100).rev().map(|step| end / 30.0 * libm::pow(0.8, step.into()));
    match early.find(|&time| {
        moves(0..until(time), 0.5) && !moves(until(time) - 1..times.len().min(until(2.0 * time) + 1), 0.03)
    }) {
        None if !oscillates(orbit, 3) && columns.iter().any(is_over_early) => Pace::Stiff,
        None => Pace::Even,
        Some(time) if oscillates(orbit, 3) => Pace::Outburst(round_time(1.4 * time)),
        Some(_) => Pace::Stiff,
    }
}

/// When some state has visibly moved.
pub fn first_motion(orbit: &Orbit) -> Option<f64> {
    let first = |(_, values, spread): (usize, Vec<f64>, f64)| {
        values.iter().position(|value| (value - values[0]).abs() > 0.02 * spread)
    };
    columns(orbit).filter_map(first).min().map(|index| orbit.times[index])
}
