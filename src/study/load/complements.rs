//! Factors such as `1 - p`, which show that `p` is a share. A default range does not know that, and may take it past 1.

use crate::diagnostic::{Diagnostic, Place};
use crate::expr::ast::{Expr, Kind, Operator};
use crate::expr::print::{Notation, number};
use crate::expr::{Graph, Tape};
use crate::study::formula::Formula;
use crate::study::model::Study;

/// Those of the equations, each with its text.
pub fn complements(study: &Study) -> Vec<(&str, &Expr)> {
    let mut factors = Vec::new();
    study.states.values().for_each(|state| collect(&state.rate, &state.rate.expr, false, &mut factors));
    // Elsewhere, as in the formula for an equilibrium, a change of sign is a threshold and no mistake.
    let parts = study.parts_of(study.states.values().map(|state| &state.rate.expr));
    let used = study.definitions.iter().filter(|(name, _)| parts.iter().any(|part| part.name() == Some(name)));
    used.for_each(|(_, formula)| collect(formula, &formula.expr, true, &mut factors));
    factors.sort_by_key(|(text, _)| *text);
    factors.dedup_by_key(|(text, _)| *text);
    factors
}

/// `without_range` has the place of each parameter whose range is the default one.
pub fn check(study: &Study, without_range: &[Option<&Place>]) -> Vec<Diagnostic> {
    let (mut warnings, mut blamed) = (Vec::new(), vec![false; without_range.len()]);
    for (text, factor) in complements(study) {
        for index in culprits(study, factor, without_range).unwrap_or_default() {
            let Some(place) = without_range[index].filter(|_| !std::mem::replace(&mut blamed[index], true)) else {
                continue;
            };
            let (name, [low, high]) = (&study.parameters.keys()[index], study.parameters[index].range());
            let [low, high] = [low, high].map(|end| number(end, 6, Notation::Text));
            let message =
                format!("the default range [{low}, {high}] of `{name}` lets the factor `{text}` turn negative");
            let hint = format!("claims are tested there too; give `{name}` a `range`, such as [0, 1] for a share");
            warnings.push(Diagnostic::warning(message).at(place).hint(hint));
        }
    }
    warnings
}

/// The complements that are factors, with their text. A whole definition counts as a factor.
fn collect<'a>(formula: &'a Formula, expr: &'a Expr, is_factor: bool, found: &mut Vec<(&'a str, &'a Expr)>) {
    if is_factor && is_complement(expr) {
        let text = formula.text.get(expr.span.clone()).unwrap_or(&formula.text);
        found.push((text.strip_prefix('(').and_then(|text| text.strip_suffix(')')).unwrap_or(text), expr));
    }
    let is_product = matches!(expr.kind, Kind::Arithmetic(Operator::Mul | Operator::Div, ..));
    for (position, child) in expr.children().into_iter().enumerate() {
        let is_base = position == 0 && matches!(expr.kind, Kind::Neg(_) | Kind::Arithmetic(Operator::Pow, ..));
        collect(formula, child, is_product || (is_factor && is_base), found);
    }
}

/// A number, less one or more terms. A difference of two rates, as in `(b - d)*x`, may well change sign.
fn is_complement(expr: &Expr) -> bool {
    let Kind::Arithmetic(Operator::Sub, left, _) = &expr.kind else { return false };
    matches!(left.kind, Kind::Number { .. }) || is_complement(left)
}

/// The parameters whose default ranges make the factor negative, if it is of parameters alone and the ranges that
/// the author gave do not.
fn culprits(study: &Study, factor: &Expr, without_range: &[Option<&Place>]) -> Option<Vec<usize>> {
    let mut graph = Graph::default();
    let node = study.lower(&mut graph, factor).ok()?;
    let (tape, first) = (Tape::new(&graph, &[node]), study.states.len() + 1);
    let mut point = [vec![f64::NAN; first], study.values(None)].concat();
    let mut least = Some(tape.values(&point)[0]).filter(|value| *value >= 0.0)?;
    let mut lower_by = |index: usize, least: &mut f64| {
        let (before, mut best) = (*least, point[first + index]);
        for end in study.parameters[index].range() {
            point[first + index] = end;
            if let Some(value) = Some(tape.values(&point)[0]).filter(|value| value < least) {
                (*least, best) = (value, end);
            }
        }
        point[first + index] = best;
        *least < before
    };
    let (mut defaults, given): (Vec<usize>, _) = (0..without_range.len()).partition(|&i| without_range[i].is_some());
    for index in given {
        lower_by(index, &mut least);
    }
    (least >= 0.0).then_some(())?;
    defaults.retain(|&index| lower_by(index, &mut least));
    (least < 0.0).then_some(defaults)
}
