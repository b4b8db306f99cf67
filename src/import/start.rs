//! The value of everything at the start. A study's parameters are plain numbers.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::PI;

use super::model::{Model, Role};
use super::term::{Head, Term};
use crate::diagnostic::Diagnostic;
use crate::expr::ast::Expr;
use crate::expr::lower;

pub struct Start {
    /// Each quantity comes after those that its formula names.
    pub order: Vec<String>,
    pub values: BTreeMap<String, f64>,
    /// The states whose start is a formula in the parameters.
    pub with_formula: BTreeSet<String>,
}

/// The term with a stand-in for time, and with no name but the model's own.
pub fn at_time(term: &Term, time: Term) -> Expr {
    term.to_expr(&|head| match head {
        Head::Time => Some(time.clone()),
        Head::Pi => Some(Term::number(PI)),
        _ => None,
    })
}

pub fn evaluate(term: &Term, time: f64, values: &BTreeMap<String, f64>) -> Result<f64, String> {
    lower::evaluate(&at_time(term, Term::number(time)), &|name| values.get(name).copied())
}

/// Finds the values, and makes each `Derived` quantity a definition or a parameter.
pub fn settle(model: &mut Model) -> Result<Start, Diagnostic> {
    drop_unused_blanks(model);
    let order = order(model)?;
    let mut values = BTreeMap::new();
    let (mut varying, mut with_formula, mut pinned) = (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
    for name in &order {
        let quantity = &mut model.quantities[name];
        let error = |message: String| Diagnostic::error(message).at(&quantity.place);
        let term = quantity.role.start().ok_or_else(|| error(format!("`{name}` is used, and has no finite value")))?;
        let value = evaluate(term, model.start_time, &values).map_err(error)?;
        let varies = term.uses_time() || term.names().iter().any(|name| varying.contains(name));
        // A compartment's size is never varied, so a concentration that is an amount over it stays a number.
        let is_pinned = term.names().iter().all(|name| pinned.contains(name));
        match quantity.role {
            Role::State { .. } if !varies && !is_pinned => with_formula.insert(name.clone()),
            Role::Parameter { pinned: true, .. } => pinned.insert(name.as_str()),
            _ => false,
        };
        if let Role::Derived(term) = &quantity.role {
            quantity.role = if varies {
                Role::Parameter { value: Some(term.clone()), pinned: false }
            } else {
                Role::Definition(term.clone())
            };
        }
        let is_definition = matches!(quantity.role, Role::Definition(_));
        if !is_definition && !value.is_finite() {
            return Err(error(format!("`{name}` starts at {value}, which is not a finite number")));
        }
        if quantity.role.rate().is_some() || (is_definition && varies) {
            varying.insert(name.as_str());
        }
        values.insert(name.clone(), value);
    }
    Ok(Start { order, values, with_formula })
}

/// A parameter with no value cannot be written, and need not be if nothing uses it.
fn drop_unused_blanks(model: &mut Model) {
    let terms = model.quantities.values().flat_map(|quantity| quantity.role.terms());
    let used: BTreeSet<String> = terms.flat_map(Term::names).map(str::to_owned).collect();
    model.quantities.retain(|name, quantity| {
        let keep = quantity.role.start().is_some() || used.contains(name);
        if !keep {
            let note = format!("{name} has no finite value and nothing uses it, so it is left out.");
            model.notes.push(Diagnostic::warning(note).at(&quantity.place));
        }
        keep
    });
}

fn order(model: &Model) -> Result<Vec<String>, Diagnostic> {
    let quantities = &model.quantities;
    let indices = |term: &Term| term.names().into_iter().filter_map(|name| quantities.get_index_of(name)).collect();
    let needs: Vec<Vec<usize>> =
        quantities.values().map(|quantity| quantity.role.start().map(indices).unwrap_or_default()).collect();
    let mut users = vec![Vec::new(); needs.len()];
    for (user, needed) in needs.iter().enumerate() {
        needed.iter().for_each(|&index| users[index].push(user));
    }
    let mut waiting: Vec<usize> = needs.iter().map(Vec::len).collect();
    let mut ready: Vec<usize> = (0..needs.len()).filter(|&index| waiting[index] == 0).collect();
    let mut order = Vec::new();
    while let Some(index) = ready.pop() {
        order.push(quantities.keys()[index].clone());
        for &user in &users[index] {
            waiting[user] -= 1;
            if waiting[user] == 0 {
                ready.push(user);
            }
        }
    }
    let Some(mut stuck) = waiting.iter().position(|&count| count > 0) else { return Ok(order) };
    // Whatever is stuck needs something that is stuck too, so following that leads onto a cycle.
    let mut seen = BTreeSet::new();
    while seen.insert(stuck) {
        stuck = needs[stuck].iter().copied().find(|&index| waiting[index] > 0).unwrap_or(stuck);
    }
    let message = format!("`{}` depends on itself, which makes it an algebraic equation", quantities.keys()[stuck]);
    Err(Diagnostic::error(message).at(&quantities[stuck].place))
}
