//! Numbers as XPPAUT reads them, its `@` options, and named sets.

use super::formulas::{Meaning, Symbols};
use super::lines::Line;
use super::statement::{Kind, Pairs};
use super::syntax::number_length;
use crate::diagnostic::Diagnostic;
use crate::import::model::{Model, Role, Scenario, unsupported};
use crate::import::term::literal;

/// XPPAUT takes the number that a value starts with, or 0, and drops the rest without a word. So that our
/// results are those which the file's author saw, we read the same and say so.
pub fn number((name, text): &(String, String), line: &Line, notes: &mut Vec<Diagnostic>) -> Result<f64, Diagnostic> {
    let sign = usize::from(text.starts_with(['+', '-']));
    let length = sign + number_length(&text[sign..]);
    let value: f64 = text[..length].parse().unwrap_or(0.0);
    if !value.is_finite() {
        return Err(line.error(format!("`{text}` is too large")));
    }
    if length < text.len() {
        notes.push(line.warning(format!("XPPAUT reads {name}={text} as {}, and so it is here.", literal(value))));
    }
    Ok(value)
}

/// The first letters by which XPPAUT knows its methods of integration.
const METHODS: &str = "emragvbqsc582y";

/// The options that bear on the model or on a scenario.
#[derive(Clone, Copy, Default)]
pub struct Options {
    pub total: Option<f64>,
    pub t0: f64,
}

impl Options {
    pub fn set(&mut self, pair: &(String, String), line: &Line, notes: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
        match pair.0.to_lowercase().as_str() {
            "total" => self.total = Some(number(pair, line, notes)?.abs()).filter(|total| *total > 0.0),
            "t0" => self.t0 = number(pair, line, notes)?,
            "fold" => {
                notes.push(line.warning(format!("XPPAUT shows {} on a circle; here it is not wrapped round.", pair.1)))
            }
            "dt" if pair.1.starts_with('-') => notes.push(line.warning("XPPAUT runs this model backwards in time.")),
            key if key.starts_with("meth") && pair.1.starts_with(['d', 'D', '0']) => {
                return Err(unsupported(&format!("a difference equation (`meth={}`)", pair.1), &line.place));
            }
            key if key.starts_with("meth") && !pair.1.to_lowercase().starts_with(|c| METHODS.contains(c)) => {
                let method = &pair.1;
                notes.push(line.warning(format!(
                    "XPPAUT knows no method `{method}`, and iterates the file as a map. Here it holds ODEs."
                )));
            }
            _ => {}
        }
        Ok(())
    }
}

/// A set may hold parameters, initial values and options.
pub fn scenario(
    (name, pairs, line): (&str, &Pairs, &Line),
    mut options: Options,
    symbols: &Symbols,
    model: &mut Model,
) -> Result<Scenario, Diagnostic> {
    let mut scenario = Scenario { name: name.to_owned(), ..Scenario::default() };
    for pair in pairs {
        let Some(symbol) = symbols.get(&pair.0.to_lowercase()) else {
            options.set(pair, line, &mut model.notes)?;
            continue;
        };
        let value = number(pair, line, &mut model.notes)?;
        match (symbol.meaning, model.quantities.get(symbol.name).map(|quantity| &quantity.role)) {
            (Meaning::Formula(Kind::Equation, _), _) => scenario.start.insert(symbol.name.to_owned(), value),
            (_, Some(Role::Parameter { .. })) => scenario.set.insert(symbol.name.to_owned(), value),
            (Meaning::Parameter { value: own, .. }, _) if own != value => {
                return Err(
                    line.error(format!("cannot import a set that changes `{}`, which counts terms", symbol.name))
                );
            }
            // XPPAUT works out anything else again before it uses it.
            _ => None,
        };
    }
    if options.t0 != model.start_time {
        return Err(line.error("cannot import a set that changes `t0`: every scenario starts at the same time"));
    }
    Ok(Scenario { until: options.total, ..scenario })
}
