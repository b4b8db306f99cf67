//! The model: what it has, and its equations.

use minijinja::{Value, context};

use super::claims::main_claims;
use super::display::Display;
use super::{Call, Printed, constants};
use crate::diagnostic::Diagnostic;

fn names<'a>(names: impl IntoIterator<Item = &'a String>) -> Value {
    names.into_iter().map(|name| Value::from(name.as_str())).collect()
}

/// The names in the study, for loops.
pub fn model(call: &Call) -> Result<Printed, Diagnostic> {
    let (subject, study) = (call.subject, call.study);
    let dynamics = study.dynamics().map_err(|failure| Diagnostic::error(failure.to_string()))?;
    let checked = subject.findings.iter().map(|finding| &finding.id);
    Ok(Printed::Value(context! {
        name => subject.name.as_str(),
        title => call.context.title(subject),
        about => study.about.as_deref(),
        states => names(study.states.keys()),
        parameters => names(study.parameters.keys()),
        definitions => names(study.definitions.keys()),
        constants => names(constants(call, &call.parameters).into_iter().map(|(name, _)| name)),
        equilibria => names(study.equilibria.keys()),
        formulas => names(study.equilibria.iter().filter(|(_, named)| named.at.is_some()).map(|(name, _)| name)),
        scenarios => names(study.scenarios.keys()),
        claims => names(main_claims(study)),
        solves => names(checked.filter(|id| !study.claims.contains_key(*id))),
        figures => names(subject.figures.keys()),
        autonomous => dynamics.system.is_autonomous(),
        conserved => !dynamics.system.conserved.is_empty(),
        reproduction => study.reproduction.is_some(),
    }))
}

pub fn equations(call: &Call) -> Result<Printed, Diagnostic> {
    let (study, chosen) = (call.study, call.texts());
    let states = chosen.iter().map(|name| study.state_index(name)).collect::<Result<Vec<_>, _>>()?;
    let states = if chosen.is_empty() { (0..study.states.len()).collect() } else { states };
    let mut display = Display::braced(states.len() > 1);
    for (name, state) in states.into_iter().filter_map(|index| study.states.get_index(index)) {
        let rate = call.notation.name(name).within("frac(dif @, dif t)", "\\frac{\\mathrm{d}@}{\\mathrm{d}t}");
        display.equation(&call.notation, rate, &state.rate.expr);
    }
    Ok(display.set(call, chosen.is_empty())?.into())
}
