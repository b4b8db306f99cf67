//! The `[rescalings.ID]` tables. Each equation of the rescaled model becomes a claim about this one.

use std::sync::Arc;

use indexmap::IndexMap;

use super::claims;
use crate::diagnostic::Diagnostic;
use crate::expr::ast::{Expr, Kind, Operator, Relation};
use crate::expr::function::Function;
use crate::expr::{Graph, Unary};
use crate::study::check::Use;
use crate::study::formula::Formula;
use crate::study::model::{Claim, ClaimRole, NewTime, Proviso, Remarks, Rescaling, Study};
use crate::study::problems::Problems;
use crate::study::suggest::listed;
use crate::study::table::{Item, Table};

/// `other` loads the model that a path names.
pub fn add(item: &Item, study: &mut Study, other: &dyn Fn(&Item) -> Option<Study>, problems: &Problems) {
    let read = item.table(|table| {
        let (to, states, parameters) = (table.require("to"), table.entries("states"), table.entries("parameters"));
        let time = table.get("time").map(|item| new_time(&item, study));
        let given = table.get("given").and_then(|item| item.formula_in(study, Use::Condition));
        let remarks = claims::remarks(table);
        let to = other(&to?)?;
        let states = substitutions(table, &states, "state", &to.states, &study.states, (study, Use::Plain));
        let parameters =
            substitutions(table, &parameters, "parameter", &to.parameters, &study.parameters, (study, Use::Initial));
        let (states, parameters) = (states?, parameters?);
        let time = time.map_or(Some(None), |time| time.map(Some))?;
        Some((to, states.into_iter().chain(parameters).collect::<IndexMap<_, _>>(), time, given, remarks))
    });
    let Some((to, written, time, given, remarks)) = read.flatten() else { return };
    let substitutions = written.iter().map(|(name, formula)| (name.clone(), formula.expr.clone())).collect();
    let proviso = Proviso { given: given.clone(), ..Proviso::default() };
    let mut rescaling = Rescaling { to: Arc::new(to), substitutions, time, proviso, claims: Vec::new() };
    for state in rescaling.to.clone().states.keys() {
        let place = written.get(state).map_or(&remarks.place, |formula| &formula.place).clone();
        let then = match identity(&rescaling, state, study) {
            Ok(then) => Formula::made(then, &place),
            Err(message) => return problems.report(Diagnostic::error(message).at(&place)),
        };
        let claim = Claim {
            then,
            given: given.clone(),
            iff: None,
            constraints: IndexMap::new(),
            scenario: None,
            start: None,
            lyapunov: None,
            dulac: None,
            role: ClaimRole::Rescaling(item.name.clone(), state.clone()),
            remarks: Remarks { place, ..remarks.clone() },
        };
        let id = format!("{}.{state}", item.name);
        claims::add(study, &id, claim, problems);
        rescaling.claims.push(id);
    }
    study.rescalings.insert(item.name.clone(), rescaling);
}

fn new_time(item: &Item, study: &Study) -> Option<NewTime> {
    if !item.is_table() {
        return Some(NewTime::Formula(item.formula_in(study, Use::Plain)?.expr));
    }
    item.table(|table| Some(NewTime::Rate(table.require("rate")?.formula_in(study, Use::Plain)?.expr)))?
}

/// The formulas for the `new` names of one kind. A name that is also among the `old` needs none.
fn substitutions<T>(
    table: &Table,
    items: &[Item],
    what: &str,
    new: &IndexMap<String, T>,
    old: &IndexMap<String, T>,
    (study, purpose): (&Study, Use),
) -> Option<Vec<(String, Formula)>> {
    let read =
        |item: &Item| item.key_in(what, new).and(item.formula_in(study, purpose)).map(|it| (item.name.clone(), it));
    let formulas = items.iter().map(read).collect::<Vec<_>>().into_iter().collect::<Option<Vec<_>>>()?;
    let is_missing = |name: &&String| !old.contains_key(*name) && items.iter().all(|item| item.name != **name);
    let missing: Vec<&String> = new.keys().filter(is_missing).collect();
    if let Some(first) = missing.first() {
        let error = Diagnostic::error(format!("this rescaling has no formula for {}", listed(&missing)));
        table.report(error.at(&table.place).hint(format!("add `{what}s.{first} = \"…\"`, in this study's names")));
    }
    missing.is_empty().then_some(formulas)
}

/// That the new state's rate, along this model's flow, is the rescaled model's times that of the new time, which
/// runs forwards.
fn identity(rescaling: &Rescaling, state: &str, study: &Study) -> Result<Kind, String> {
    let (to, mut graph) = (&rescaling.to, Graph::default());
    let node = to.lower(&mut graph, &to.states[state].rate.expr)?;
    let new_rate = to.expression(&graph, node).ok_or(format!("the equation of `{state}` is too large to rescale"))?;
    let is_declared =
        |study: &Study, name: &str| study.states.contains_key(name) || study.parameters.contains_key(name);
    let is_time = |name: &str| name == "t" && !is_declared(to, name);
    let is_forced = to.parts_of([&new_rate]).iter().any(|part| part.name().is_some_and(is_time));
    if is_forced && matches!(rescaling.time, Some(NewTime::Rate(_))) {
        return Err("the rescaled equations depend on time, so `time` needs a formula such as \"r*t\"".into());
    }
    let number = |value: f64| Expr::new(Kind::Number { value, text: value.to_string() });
    let product = |a: Expr, b: Expr| Expr::new(Kind::Arithmetic(Operator::Mul, a.into(), b.into()));
    let replaced = |name: &str| match &rescaling.time {
        Some(NewTime::Formula(time)) if is_time(name) => Some(time.clone()),
        // This study may have taken the name of π for something else.
        _ if name == "pi" && !is_declared(to, name) && study.description(name).is_some() => {
            Some(product(number(4.0), Expr::new(Kind::Call(Function::Elementary(Unary::Atan), vec![number(1.0)]))))
        }
        _ => rescaling.substitutions.get(name).cloned(),
    };
    let rate = |of: Expr| Expr::new(Kind::Call(Function::Rate, vec![of]));
    let compare = |a: Expr, relation, b: Expr| Kind::Compare(a.into(), vec![(relation, b)]);
    let (left, right) = (rate(Expr::new(Kind::Name(state.into())).replacing(&replaced)), new_rate.replacing(&replaced));
    let speed = match &rescaling.time {
        None => return Ok(compare(left, Relation::Equal, right)),
        Some(NewTime::Formula(time)) => rate(time.clone()),
        Some(NewTime::Rate(speed)) => speed.clone(),
    };
    let equal = compare(left, Relation::Equal, product(speed.clone(), right));
    Ok(Kind::And(Expr::new(equal).into(), Expr::new(compare(speed, Relation::Greater, number(0.0))).into()))
}
