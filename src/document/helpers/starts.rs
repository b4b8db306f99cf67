//! The states from which a template starts an orbit.

use minijinja::Value;

use super::call::{Call, pairs};
use crate::diagnostic::Diagnostic;

/// One of the scenario's starts by its number, from 1; or `{"x": 1}`, with the other states at their initial values.
pub fn state_from(call: &Call, value: &Value) -> Result<Vec<f64>, Diagnostic> {
    if let Some(coordinates) = pairs(value) {
        let mut state = call.study.initial_state_at(&call.parameters);
        for (name, value) in coordinates {
            state[call.study.state_index(&name)?] = call.quantity(&value)?;
        }
        return Ok(state);
    }
    let starts = call.study.starts_in(call.scenario.as_deref(), &call.parameters);
    let chosen = value.as_usize().and_then(|number| starts.get(number.checked_sub(1)?));
    let hint = format!("give a number from 1 to {}, or the form {{\"x\": 1}}", starts.len());
    chosen.cloned().ok_or_else(|| Diagnostic::error(format!("there is no start `{value}`")).hint(hint))
}

pub fn chosen_start(call: &Call, value: Option<&Value>) -> Result<Vec<f64>, Diagnostic> {
    state_from(call, value.unwrap_or(&Value::from(1)))
}
