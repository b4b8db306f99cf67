//! The ends of an axis.

use super::data::{Axis, Text};

/// Room left around the data, as a share of its span.
const PADDING: f64 = 0.05;
/// A log axis that fits itself to the data spans at most this factor.
const DEEPEST: f64 = 1e-16;

/// The least of 1, 2 and 5 times a power of ten that is not below `least`.
pub fn round_step(least: f64) -> f64 {
    let power = libm::exp10(libm::log10(least).floor());
    [1.0, 2.0, 5.0]
        .map(|digit| digit * power)
        .into_iter()
        .find(|step| *step >= least * (1.0 - 1e-9))
        .unwrap_or(10.0 * power)
}

/// The least and greatest of the finite values.
pub fn extent(values: impl IntoIterator<Item = f64>) -> Option<[f64; 2]> {
    let finite = values.into_iter().filter(|value| value.is_finite());
    finite.fold(None, |ends, value| {
        Some(ends.map_or([value; 2], |[low, high]: [f64; 2]| [low.min(value), high.max(value)]))
    })
}

/// An axis that shows the values with a little room, and shows zero when that costs little.
pub fn fitted(values: impl IntoIterator<Item = f64>, log: bool, title: Text) -> Axis {
    let values = values.into_iter().filter(|value| value.abs() < 1e290 && (!log || *value > 1e-290));
    let [low, high] = extent(values).unwrap_or([1.0, 1.0]);
    if log {
        let low = low.max(high * DEEPEST);
        let margin = libm::pow(high / low, PADDING).max(if high / low < 1.001 { 3.0 } else { 1.0 });
        return Axis { range: [low / margin, high * margin], log, title };
    }
    let size = low.abs().max(high.abs());
    let range = if size < 1e-290 {
        [0.0, 1.0]
    } else if high - low < 1e-6 * size {
        [(1.5 * low).min(0.0), (1.5 * high).max(0.0)]
    } else if low > -1e-7 * size && low < 0.3 * high {
        [0.0, high * (1.0 + PADDING)]
    } else {
        [low - PADDING * (high - low), high + PADDING * (high - low)]
    };
    Axis { range, log, title }
}

/// The values that matter among those of curves that may have poles. Each comes with the width over which it is taken.
pub fn without_poles(mut samples: Vec<(f64, f64)>) -> Vec<f64> {
    samples.retain(|(value, _)| value.is_finite());
    samples.sort_by(|a, b| a.0.total_cmp(&b.0));
    let total: f64 = samples.iter().map(|(_, width)| width).sum();
    let quantile = |share: f64| {
        let mut below = 0.0;
        let reached = |(_, width): &&(f64, f64)| {
            below += width;
            below >= share * total
        };
        samples.iter().find(reached).map_or(0.0, |(value, _)| *value)
    };
    let (low, high) = (quantile(0.05), quantile(0.95));
    let span = high - low;
    let tamed = |&(end, _): &(f64, f64)| {
        let is_pole = span > 0.0 && (end > high + 8.0 * span || end < low - 8.0 * span);
        if is_pole { end.clamp(low - span / 2.0, high + span / 2.0) } else { end }
    };
    samples.first().into_iter().chain(samples.last()).map(tamed).collect()
}
