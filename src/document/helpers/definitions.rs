//! What the names of expressions and equilibria stand for.

use super::call::{Call, Printed};
use super::display::{Display, ROOM};
use crate::claims::Finding;
use crate::diagnostic::Diagnostic;
use crate::document::markup::{Markup, Maths};
use crate::document::notation::width;
use crate::expr::ast::{Expr, Kind};
use crate::expr::print::is_condition;
use crate::results::query::{Evaluated, ValueQuery};
use crate::study::{Extreme, NamedEquilibrium, Study, index_of};

pub fn definitions(call: &Call) -> Result<Printed, Diagnostic> {
    let chosen = call.texts();
    let names = match call.flag("missing", false) {
        true => not_yet_printed(call, chosen),
        false if chosen.is_empty() => call.study.definitions.keys().cloned().collect(),
        false => chosen,
    };
    Ok(defined(call, names)?.set(call, false)?.into())
}

/// The definitions that are one finite number at these values, which one that needs a state is not.
pub fn constants<'a>(call: &Call<'a>, parameters: &[f64]) -> Vec<(&'a String, f64)> {
    let numbers = call.study.definitions.iter().filter(|(_, formula)| !is_condition(&formula.expr));
    let valued = |(name, _): (&'a String, _)| match call.ask(parameters, ValueQuery { text: name.clone(), state: None })
    {
        Ok(Evaluated::Number(value)) if value.is_finite() => Some((name, value)),
        _ => None,
    };
    numbers.filter_map(valued).collect()
}

/// The expressions that give a name its meaning; none for a state or a parameter.
fn meaning<'a>(study: &'a Study, name: &str) -> Vec<&'a Expr> {
    let named = study.equilibria.get(name).into_iter();
    let parts = named.flat_map(|named| named.at.iter().flatten().chain(&named.condition));
    parts.chain(study.definitions.get(name)).map(|formula| &formula.expr).collect()
}

/// Notes that a name's meaning is printed, and tells whether this is the first time in any of the studies.
pub fn introduce(call: &Call, name: &str) -> bool {
    let printed: Vec<String> =
        meaning(call.study, name).into_iter().map(|expr| call.notation.expr(expr).typst).collect();
    call.context.is_first(format!("{} = {printed:?}", call.notation.name(name).typst))
}

/// The names that some claims use, directly or not, and whose meaning has not been printed yet.
pub fn missing_definitions(call: &Call, findings: &[&Finding]) -> Markup {
    let study = call.study;
    let claims = findings.iter().filter_map(|finding| study.claims.get(&finding.id));
    let formulas = claims.filter(|claim| claim.remarks.statement.is_none());
    let formulas = formulas.flat_map(|claim| {
        [&claim.then].into_iter().chain(&claim.given).chain(&claim.iff).chain(claim.constraints.values())
    });
    let names = formulas.flat_map(|formula| formula.expr.parts()).filter_map(Expr::name).map(String::from);
    defined(call, not_yet_printed(call, names.collect())).map(|display| display.before_table()).unwrap_or_default()
}

/// Of these names and of all that they use, those whose meaning has not been printed, in the study's order.
fn not_yet_printed(call: &Call, mut pending: Vec<String>) -> Vec<String> {
    let (study, mut needed) = (call.study, Vec::new());
    while let Some(name) = pending.pop() {
        let parts = meaning(study, &name);
        if !parts.is_empty() && introduce(call, &name) {
            pending.extend(parts.into_iter().flat_map(Expr::parts).filter_map(Expr::name).map(String::from));
            needed.push(name);
        }
    }
    study.definitions.keys().chain(study.equilibria.keys()).filter(|name| needed.contains(name)).cloned().collect()
}

fn defined(call: &Call, names: Vec<String>) -> Result<Display, Diagnostic> {
    let (study, notation) = (call.study, &call.notation);
    let mut display = Display::default();
    let short = |name: &String| Some((notation.name(name), &study.definitions.get(name)?.expr));
    let short: Option<Vec<_>> = names.iter().map(|name| short(name).filter(|(_, it)| !is_condition(it))).collect();
    let is_packed = short.is_some_and(|equations| display.side_by_side(notation, &equations));
    for name in names {
        introduce(call, &name);
        if is_packed {
            continue;
        }
        if let Some(equilibrium) = study.equilibria.get(&name) {
            define_equilibrium(call, &name, equilibrium, &mut display);
            continue;
        }
        let expr = &study.definitions[index_of("definition", &name, &study.definitions)?].expr;
        if is_condition(expr) {
            display.row(notation.name(&name), Maths::new("<==>") + notation.expr(expr));
        } else {
            display.equation(notation, notation.name(&name), expr);
        }
    }
    Ok(display)
}

fn define_equilibrium(call: &Call, name: &str, equilibrium: &NamedEquilibrium, display: &mut Display) {
    let notation = &call.notation;
    let words = |key: &str| Markup::text(&format!("{} ", call.words.plain(key))).in_maths();
    let condition = equilibrium.condition.as_ref().map(|condition| notation.expr(&condition.expr));
    let gap = Maths::new("quad");
    let Some(at) = &equilibrium.at else {
        let kept = equilibrium.keep.as_ref().map(|(extreme, formula)| {
            let key = if *extreme == Extreme::Largest { "model.largest" } else { "model.smallest" };
            Maths::new("space") + words(key) + notation.expr(&formula.expr)
        });
        let which = condition.map_or(words("model.any"), |condition| words("model.any_where") + condition);
        return display.row(notation.name(name), Maths::new("thin : quad") + which + kept.unwrap_or_default());
    };
    let proviso = condition.map(|condition| gap + words("model.where") + condition);
    if at.iter().map(|formula| width(&formula.expr) + 0.5).sum::<f64>()
        < ROOM - if proviso.is_some() { 14.0 } else { 5.0 }
    {
        let coordinates = notation.bracketed(at.iter().map(|formula| notation.expr(&formula.expr)));
        return display.row(notation.name(name), Maths::new("=") + coordinates + proviso.unwrap_or_default());
    }
    for (state, formula) in call.study.states.keys().zip(at) {
        let coordinate = Expr::new(Kind::Coordinate { equilibrium: name.into(), state: state.clone() });
        // The coordinate may have a definition of its own, by the same symbol.
        if notation.expr(&coordinate).typst != notation.expr(&formula.expr).typst {
            display.equation(notation, notation.expr(&coordinate), &formula.expr);
        }
    }
    proviso.into_iter().for_each(|proviso| display.row(Maths::default(), proviso));
}
