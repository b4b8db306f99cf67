//! The Jacobian and the next-generation matrices.

use std::collections::BTreeMap;

use super::call::{Call, Printed};
use super::display::{Display, ROOM, matrix};
use super::equilibria::fitting;
use crate::diagnostic::Diagnostic;
use crate::document::markup::Maths;
use crate::document::notation::width;
use crate::expr::ast::{Expr, Kind};
use crate::expr::print::{from_graph, is_condition};
use crate::expr::{Graph, NodeId};
use crate::study::{NamedEquilibrium, index_of};
use crate::symbolic;

/// A matrix may be shrunk by this factor before its long entries are named and written below it.
const SHRINK: f64 = 1.2;
/// A larger matrix is only listed, entry by entry.
const MAX_COLUMNS: usize = 12;

/// The equilibrium that the first argument names, if there is one.
fn chosen<'a>(call: &Call<'a>) -> Result<Option<(&'a String, &'a NamedEquilibrium)>, Diagnostic> {
    let equilibria = &call.study.equilibria;
    let index = call.argument(0).map(|name| index_of("equilibrium", &name.to_string(), equilibria)).transpose()?;
    Ok(index.and_then(|index| equilibria.get_index(index)))
}

pub fn jacobian(call: &Call) -> Result<Printed, Diagnostic> {
    let (study, notation) = (call.study, &call.notation);
    let (at, expand) = (chosen(call)?, call.flag("expand", true));
    let title = at.map_or(Maths::new("J"), |(name, _)| notation.name(name).within("J(@)"));
    let mut display = Display::default();
    let numeric = call.flag("numeric", false);
    if let Some((name, _)) = at.filter(|(_, equilibrium)| numeric || equilibrium.at.is_none()) {
        for found in fitting(call, name)? {
            let entries: Option<Vec<Maths>> =
                found.jacobian.map(|entries| entries.iter().map(|&entry| notation.number(entry)).collect());
            let value = entries.map_or(notation.number(f64::NAN), |entries| matrix(&entries, study.states.len()));
            display.row(title.clone(), Maths::new("=") + value);
        }
        return Ok(display.set(call, false)?.into());
    }
    let mut graph = Graph::default();
    let entries = symbolic::jacobian(study, &mut graph).map_err(Diagnostic::error)?;
    let point = at.map_or(Ok(Vec::new()), |(_, named)| symbolic::coordinates(study, &mut graph, named));
    let point = point.map_err(Diagnostic::error)?;
    let entries = graph.substitute(&entries, &|variable| point.get(variable).copied());
    let entries = written(call, &mut graph, &entries, expand);
    Ok(Display::set_all(call, symbolic_matrix(call, title, "J", &entries).into())?.into())
}

/// The matrices F and V of the next-generation method, in symbols.
pub fn reproduction(call: &Call) -> Result<Printed, Diagnostic> {
    let study = call.study;
    if study.reproduction.is_none() {
        return Err(Diagnostic::error("this study has no [reproduction] table"));
    }
    let (at, expand) = (chosen(call)?, call.flag("expand", true));
    if let Some((name, _)) = at.filter(|_| call.flag("numeric", false)) {
        return numeric_reproduction(call, name);
    }
    let mut graph = Graph::default();
    let matrices = symbolic::next_generation_at(study, &mut graph, at.map(|(_, named)| named));
    let mut displays = Vec::new();
    for (letter, entries) in ["F", "V"].into_iter().zip(matrices.map_err(Diagnostic::error)?) {
        displays.extend(symbolic_matrix(
            call,
            Maths::new(letter),
            letter,
            &written(call, &mut graph, &entries, expand),
        ));
    }
    Ok(Display::set_all(call, displays)?.into())
}

fn numeric_reproduction(call: &Call, name: &str) -> Result<Printed, Diagnostic> {
    let situation = call.situation(&call.parameters)?;
    let next = situation.reproduction.iter().find(|next| next.equilibrium == name);
    let next =
        next.ok_or_else(|| Diagnostic::error(format!("`{name}` is absent here, or its compartments are not empty")))?;
    let mut display = Display::default();
    for (letter, rows) in [("F", &next.births), ("V", &next.losses)] {
        let entries: Vec<Maths> = rows.iter().flatten().map(|&entry| call.notation.number(entry)).collect();
        display.row(Maths::new(letter), Maths::new("=") + matrix(&entries, rows.len()));
    }
    Ok(display.set(call, false)?.into())
}

/// None for an entry that cannot be printed. Unless `expand`, each uses the study's definitions if that is shorter.
fn written(call: &Call, graph: &mut Graph, nodes: &[NodeId], expand: bool) -> Vec<Option<Expr>> {
    let study = call.study;
    let simplest = |entry: Option<Expr>| entry.map(|entry| symbolic::simplest(study, &entry, !expand));
    let expanded: Vec<Option<Expr>> = nodes.iter().map(|&node| simplest(study.expression(graph, node))).collect();
    if expand {
        return expanded;
    }
    let mut names = study.variable_names();
    // The graph holds each expression once, so a definition is known by its node.
    let mut variables = BTreeMap::new();
    for (name, formula) in study.definitions.iter().filter(|(_, formula)| !is_condition(&formula.expr)) {
        let Ok(node) = study.lower(graph, &formula.expr) else { continue };
        if graph.node(node).operands().next().is_some() {
            variables.entry(node).or_insert(names.len());
            names.push(name.clone());
        }
    }
    let named = graph.rewrite(nodes, |graph, node, _| variables.get(&node).map(|&index| graph.variable(index)));
    let named = named.into_iter().map(|node| simplest(from_graph(graph, node, &names, study.states.len())));
    named.zip(expanded).map(|(named, full)| if room_for(&named) < room_for(&full) { named } else { full }).collect()
}

fn room_for(entry: &Option<Expr>) -> f64 {
    entry.as_ref().map_or(f64::INFINITY, width)
}

/// Which entries must give way to a name, the widest first, for the matrix to fit the page.
fn entries_to_name(entries: &[Option<Expr>], size: usize) -> Vec<bool> {
    let widths: Vec<f64> = entries.iter().map(room_for).collect();
    let is_zero = |index: usize| matches!(entries[index], Some(Expr { kind: Kind::Number { value: 0.0, .. }, .. }));
    let is_named = |index: usize, limit: f64| widths[index] > limit || (size > MAX_COLUMNS && !is_zero(index));
    let total = |limit: f64| {
        let column = |j: usize| {
            (0..size)
                .map(|i| if is_named(i * size + j, limit) { 1.5 } else { widths[i * size + j] })
                .fold(0.0, f64::max)
        };
        (0..size).map(|j| column(j) + 1.1).sum::<f64>()
    };
    let limit = [f64::MAX, 16.0, 12.0, 8.0, 5.0, 3.0]
        .into_iter()
        .find(|&limit| total(limit) <= SHRINK * (ROOM - 4.0))
        .unwrap_or(1.5);
    (0..entries.len()).map(|index| is_named(index, limit)).collect()
}

/// A square matrix, and below it the entries that it has no room for.
pub fn symbolic_matrix(call: &Call, title: Maths, letter: &str, entries: &[Option<Expr>]) -> [Display; 2] {
    let (notation, size) = (&call.notation, entries.len().isqrt());
    let named = entries_to_name(entries, size);
    let mut below = Display::default();
    let mut printed = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        let (i, j) = (index / size + 1, index % size + 1);
        let indices = if size < 10 { format!("{i}{j}") } else { format!("{i},{j}") };
        let name = Maths::new(format!("{letter}_({indices})"));
        match entry {
            Some(entry) if !named[index] => {
                printed.push(notation.expr(entry));
                continue;
            }
            Some(entry) => below.equation(notation, name.clone(), entry),
            None => below.row(name.clone(), Maths::new("quad") + call.words.word("model.unprintable").in_maths()),
        }
        printed.push(name);
    }
    let mut above = Display::default();
    match size {
        1 => above.row(title, Maths::new("=") + printed.remove(0)),
        ..=MAX_COLUMNS => above.row(title, Maths::new("=") + matrix(&printed, size)),
        _ => below.row(
            Maths::new(format!("{letter}_(i j)")),
            Maths::new("= 0 quad") + call.words.word("maths.otherwise").in_maths(),
        ),
    }
    [above, below]
}
