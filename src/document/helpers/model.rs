//! The model in symbols: its equations, Jacobian and next-generation matrix; and its figures.

use minijinja::{Value, context};

use super::display::{Display, ROOM, matrix};
use super::{Call, Printed};
use crate::diagnostic::Diagnostic;
use crate::document::markup::{Markup, Maths, named, optional, string};
use crate::document::notation::width;
use crate::expr::ast::{Expr, Kind};
use crate::expr::{Graph, NodeId};
use crate::study::index_of;

/// A matrix may be shrunk by this factor before its long entries are named and written below it.
const SHRINK: f64 = 1.2;
/// A larger matrix is only listed, entry by entry.
const MOST_COLUMNS: usize = 12;

/// The names in the study, for loops.
pub fn model(call: &Call) -> Result<Printed, Diagnostic> {
    let study = call.study;
    let names =
        |names: &mut dyn Iterator<Item = &String>| names.map(|name| Value::from(name.as_str())).collect::<Value>();
    let corrections: Vec<&String> =
        study.claims.values().filter_map(|claim| claim.remarks.corrected.as_ref()).collect();
    let dynamics = study.dynamics().map_err(|failure| Diagnostic::error(failure.to_string()))?;
    Ok(Printed::Value(context! {
        name => call.subject.name.as_str(),
        title => call.subject.title(),
        about => study.about.as_deref(),
        states => names(&mut study.states.keys()),
        parameters => names(&mut study.parameters.keys()),
        definitions => names(&mut study.definitions.keys()),
        equilibria => names(&mut study.equilibria.keys()),
        scenarios => names(&mut study.scenarios.keys()),
        claims => names(&mut study.claims.keys().filter(|id| !corrections.contains(id))),
        figures => names(&mut call.subject.figures.keys()),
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

pub fn jacobian(call: &Call) -> Result<Printed, Diagnostic> {
    let (study, notation) = (call.study, &call.notation);
    let at = call.argument(0).map(|name| index_of("equilibrium", &name.to_string(), &study.equilibria)).transpose()?;
    let at = at.and_then(|index| study.equilibria.get_index(index));
    let title = at.map_or(Maths::plain("J"), |(name, _)| notation.name(name).within("J(@)", "J(@)"));
    let mut display = Display::default();
    let numeric = call.flag("numeric", false);
    if let Some((name, _)) = at.filter(|(_, equilibrium)| numeric || equilibrium.at.is_none()) {
        for found in super::equilibria::fitting(call, name)? {
            let entries: Option<Vec<Maths>> =
                found.jacobian.map(|entries| entries.iter().map(|&entry| notation.number(entry)).collect());
            let value = entries.map_or(notation.number(f64::NAN), |entries| matrix(&entries, study.states.len()));
            display.row(title.clone(), Maths::plain("=") + value);
        }
        return Ok(display.set(call, false)?.into());
    }
    let mut graph = Graph::default();
    let rates = lowered(call, &mut graph, study.states.values().map(|state| &state.rate.expr))?;
    let mut entries = derivatives(&mut graph, &rates, &(0..rates.len()).collect::<Vec<_>>());
    if let Some(formulas) = at.and_then(|(_, equilibrium)| equilibrium.at.as_ref()) {
        let point = lowered(call, &mut graph, formulas.iter().map(|formula| &formula.expr))?;
        entries = graph.substitute(&entries, &|variable| point.get(variable).copied());
    }
    Ok(Display::set_all(call, symbolic_matrix(call, title, "J", &graph, &entries).into())?.into())
}

/// The matrices F and V of the next-generation method, in symbols.
pub fn reproduction(call: &Call) -> Result<Printed, Diagnostic> {
    let study = call.study;
    let split =
        study.reproduction.as_ref().ok_or_else(|| Diagnostic::error("this study has no [reproduction] table"))?;
    let compartments = split.compartments.iter().map(|name| study.state_index(name)).collect::<Result<Vec<_>, _>>()?;
    let mut graph = Graph::default();
    let zero = Expr::new(Kind::Number { value: 0.0, text: "0".into() });
    let new = lowered(
        call,
        &mut graph,
        split.compartments.iter().map(|name| split.new.get(name).map_or(&zero, |term| &term.expr)),
    )?;
    let rates = lowered(call, &mut graph, compartments.iter().map(|&state| &study.states[state].rate.expr))?;
    let moved: Vec<NodeId> = new.iter().zip(rates).map(|(&new, rate)| graph.sub(new, rate)).collect();
    let at = call.argument(0).map(|name| index_of("equilibrium", &name.to_string(), &study.equilibria)).transpose()?;
    if let Some((name, _)) =
        at.and_then(|index| study.equilibria.get_index(index)).filter(|_| call.flag("numeric", false))
    {
        return numeric_reproduction(call, name);
    }
    let formulas = at.and_then(|index| study.equilibria[index].at.as_ref());
    let point = lowered(call, &mut graph, formulas.into_iter().flatten().map(|formula| &formula.expr))?;
    let absent = graph.constant(0.0);
    let mut displays = Vec::new();
    for (letter, terms) in [("F", new), ("V", moved)] {
        let entries = derivatives(&mut graph, &terms, &compartments);
        let value =
            |variable: usize| point.get(variable).copied().or(compartments.contains(&variable).then_some(absent));
        let entries = graph.substitute(&entries, &value);
        displays.extend(symbolic_matrix(call, Maths::plain(letter), letter, &graph, &entries));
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
        display.row(Maths::plain(letter), Maths::plain("=") + matrix(&entries, rows.len()));
    }
    Ok(display.set(call, false)?.into())
}

pub fn lowered<'e>(
    call: &Call,
    graph: &mut Graph,
    exprs: impl Iterator<Item = &'e Expr>,
) -> Result<Vec<NodeId>, Diagnostic> {
    exprs.map(|expr| call.study.lower(graph, expr).map_err(Diagnostic::error)).collect()
}

/// Row by row.
fn derivatives(graph: &mut Graph, functions: &[NodeId], variables: &[usize]) -> Vec<NodeId> {
    let columns: Vec<Vec<NodeId>> = variables.iter().map(|&variable| graph.derivatives(functions, variable)).collect();
    (0..functions.len()).flat_map(|row| columns.iter().map(move |column| column[row])).collect()
}

/// A square matrix, and below it the entries that it has no room for.
fn symbolic_matrix(call: &Call, title: Maths, letter: &str, graph: &Graph, nodes: &[NodeId]) -> [Display; 2] {
    let (notation, size) = (&call.notation, nodes.len().isqrt());
    let entries: Vec<Option<Expr>> = nodes.iter().map(|&node| call.study.expression(graph, node)).collect();
    let widths: Vec<f64> = entries.iter().map(|entry| entry.as_ref().map_or(f64::INFINITY, width)).collect();
    let is_named =
        |index: usize, limit: f64| widths[index] > limit || (size > MOST_COLUMNS && !graph.is_zero(nodes[index]));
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
    let mut below = Display::default();
    let mut printed = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        let (i, j) = (index / size + 1, index % size + 1);
        let indices = if size < 10 { format!("{i}{j}") } else { format!("{i},{j}") };
        let name = Maths::new(format!("{letter}_({indices})"), format!("{letter}_{{{indices}}}"));
        match entry {
            Some(entry) if !is_named(index, limit) => {
                printed.push(notation.expr(entry));
                continue;
            }
            Some(entry) => below.equation(notation, name.clone(), entry),
            None => {
                below.row(name.clone(), Maths::new("quad", "\\quad") + call.words.word("model.unprintable").in_maths())
            }
        }
        printed.push(name);
    }
    let mut above = Display::default();
    match size {
        1 => above.row(title, Maths::plain("=") + printed.remove(0)),
        ..=MOST_COLUMNS => above.row(title, Maths::plain("=") + matrix(&printed, size)),
        _ => below.row(
            Maths::new(format!("{letter}_(i j)"), format!("{letter}_{{ij}}")),
            Maths::new("= 0 quad", "= 0 \\quad") + call.words.word("maths.otherwise").in_maths(),
        ),
    }
    [above, below]
}

pub fn figure(call: &Call) -> Result<Printed, Diagnostic> {
    let id = call.text(0, "a figure's id")?;
    let figures = &call.subject.figures;
    let index = figures.get_index_of(id).ok_or_else(|| super::call::refusal("figure", id, figures.keys()))?;
    let [drawing, caption] = call.context.figure_paths(call.subject, index);
    let source = call.text_option("source").or(figures[index].0.label.clone()).filter(|source| !source.is_empty());
    let key = if call.context.job.report.follows.is_some() { "source_figure" } else { "labelled_figure" };
    let arguments =
        named([
            ("name", optional(call.label("fig", id)?.as_deref().map(string))),
            ("drawing", format!("include {}", string(&drawing))),
            ("caption", format!("include {}", string(&caption))),
            (
                "source",
                optional(source.map(|label| {
                    call.words.say(key, &[("label", Markup::text(&label.replace(' ', "\u{a0}")))]).content()
                })),
            ),
            ("float", call.flag("float", true).to_string()),
        ]);
    Ok(Markup::typst(format!("#nullcline.illustration{arguments}")).into())
}
