//! The forms in which the commands print numbers and states.

use serde_json::Value;

use crate::expr::print::{Notation, number};
use crate::model::System;

/// The fewest digits that read back as the same number.
pub fn exact(value: f64) -> String {
    let text = format!("{:?}", value + 0.0);
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}

pub fn ranges(system: &System, min: &[f64], max: &[f64]) -> Vec<String> {
    let range = |(i, name): (usize, &String)| match [min[i], max[i]].map(|x| shown(x, 5)) {
        [low, high] if low == high => format!("{name} = {low}"),
        [low, high] => format!("{name} from {low} to {high}"),
    };
    system.state_names.iter().enumerate().map(range).collect()
}

pub fn shown(value: f64, digits: usize) -> String {
    number(value, digits, Notation::Text)
}

pub fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("No {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

/// Turns each list of values of the states into an object keyed by their names.
pub fn named(value: Value, system: &System) -> Value {
    let state = |values: Value| match values {
        Value::Array(values) => Value::Object(system.state_names.iter().cloned().zip(values).collect()),
        other => other,
    };
    let field = |(key, value): (String, Value)| match (key.as_str(), value) {
        ("state" | "min" | "max", value) => (key, state(value)),
        ("states", Value::Array(states)) => (key, states.into_iter().map(state).collect()),
        (_, value) => (key, named(value, system)),
    };
    match value {
        Value::Array(items) => items.into_iter().map(|item| named(item, system)).collect(),
        Value::Object(fields) => Value::Object(fields.into_iter().map(field).collect()),
        other => other,
    }
}

/// Such as `x = 1, y = 0.5`.
pub fn point(names: &[String], state: &[f64], digits: usize) -> String {
    names.iter().zip(state).map(|(name, &x)| format!("{name} = {}", shown(x, digits))).collect::<Vec<_>>().join(", ")
}

/// A state as an object keyed by names.
pub fn by_name(names: &[String], state: &[f64]) -> Value {
    names.iter().cloned().zip(state.iter().copied()).collect()
}
