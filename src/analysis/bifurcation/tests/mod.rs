mod curves;
mod diagrams;
mod present;

use super::diagram::{Spacing, Sweep};
use crate::model::Model;
use crate::study;

pub const WHOLE_LINE: &str = "[-inf, inf]";

/// From rates such as `x = -x; y = x`, the range of all states, and values such as `p = 1; q = 2`.
pub fn model_of(rates: &str, range: &str, values: &str) -> Model {
    let rates: Vec<(&str, &str)> = rates.split(';').map(|rate| rate.split_once(" = ").unwrap()).collect();
    let equations: String = rates.iter().map(|(name, rate)| format!("{name} = \"{rate}\"\n")).collect();
    let states: String = rates.iter().map(|(name, _)| format!("{name} = {{ range = {range} }}\n")).collect();
    let text = format!("[equations]\n{equations}[states]\n{states}[parameters]\n{}", values.replace(';', "\n"));
    let study = study::from_text(&text).unwrap();
    study.model().unwrap()
}

pub fn sweep(parameter: usize, from: f64, to: f64) -> Sweep {
    Sweep { parameter, from, to, axis: Spacing::Linear }
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, relative: f64) {
    let scale = if expected == 0.0 { 1.0 } else { expected.abs() };
    assert!((found - expected).abs() <= relative * scale, "found {found}, expected {expected}");
}
