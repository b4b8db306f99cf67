//! Reads the boxes and arrows of a flow diagram.

use indexmap::IndexMap;

use super::keys::{Keys, checked_markup, colour, markup, pair, some_of};
use crate::expr::parse::normalise_name;
use crate::study::figure::{Arrow, Compartment, Diagram};
use crate::study::model::Study;
use crate::study::suggest::suggest;
use crate::study::table::Item;

const MAX_ARROWS: usize = 100;
const MAX_BOXES: usize = 30;
/// Of a box's column or row.
const FARTHEST: f64 = 12.0;

type Boxes = IndexMap<String, Compartment>;

pub fn read(keys: &mut Keys) -> Diagram {
    let study = keys.study;
    let declared = keys.get("nodes").map(|item| item.entries()).unwrap_or_default();
    let mut boxes: Boxes = declared.iter().map(|item| (item.name.clone(), compartment(item, study))).collect();
    let Some(list) = keys.require("arrows") else { return Diagram::default() };
    let arrows = some_of(&list, MAX_ARROWS).iter().filter_map(|item| arrow(item, study, &mut boxes)).collect();
    if boxes.len() > MAX_BOXES {
        list.error(format!("this diagram has {} boxes, and the limit is {MAX_BOXES}", boxes.len()));
    }
    for (index, item) in declared.iter().enumerate() {
        if boxes[index].at.is_some() && boxes.values().take(index).any(|earlier| earlier.at == boxes[index].at) {
            item.refuse::<()>("another box is already here", "give each box a column and row of its own");
        }
    }
    Diagram { nodes: boxes.into_values().collect(), arrows }
}

fn compartment(item: &Item, study: &Study) -> Compartment {
    let coordinate = |item: &Item| {
        let value = item.number()?;
        let refuse =
            || item.refuse("this is too far out", format!("give a column or row from -{FARTHEST} to {FARTHEST}"));
        if value.abs() <= FARTHEST { Some(value) } else { refuse() }
    };
    item.table_or(if item.is_text() { "label" } else { "at" }, |table| Compartment {
        name: item.name.clone(),
        is_state: study.states.contains_key(&item.name),
        label: table.get("label").and_then(|item| markup(&item)),
        colour: table.get("colour").and_then(|item| colour(&item)),
        at: table.get("at").and_then(|item| pair(&item, "[2, 0]", coordinate)),
    })
}

/// Reads `FROM -> TO: RATE`, or the same with `~>`.
fn arrow(item: &Item, study: &Study, boxes: &mut Boxes) -> Option<Arrow> {
    let text = item.text()?;
    let (ends, rate) = text.split_once(':').unwrap_or((&text, ""));
    let sides = ends.split_once("->").or_else(|| ends.split_once("~>"));
    let Some((from, to)) = sides.filter(|(from, to)| !from.trim().is_empty() || !to.trim().is_empty()) else {
        return item.refuse("this is not an arrow", "write it like `S -> I: beta*S*I`, `-> S: b` or `I ->: mu*I`");
    };
    let mut end = |name: &str| match normalise_name(name.trim()) {
        name if name.is_empty() => Some(None),
        name => box_named(name, item, study, boxes).map(Some),
    };
    let mut arrow = Arrow { from: end(from)?, to: end(to)?, dashed: !ends.contains("->"), ..Arrow::default() };
    match rate.trim() {
        "" => {}
        label if label.contains('$') => arrow.label = checked_markup(item, label.into()),
        rate => match study.formula(rate) {
            Ok(formula) => arrow.rate = Some(formula.expr),
            Err(failure) => failure.0.into_iter().for_each(|error| {
                item.report(error.at(&item.place).hint("a label with `$` in it is taken as Typst markup"));
            }),
        },
    }
    Some(arrow)
}

/// A state gets its box when an arrow first names it.
fn box_named(name: String, item: &Item, study: &Study, boxes: &mut Boxes) -> Option<usize> {
    if study.states.contains_key(&name) && !boxes.contains_key(&name) {
        boxes.insert(name.clone(), Compartment { name: name.clone(), is_state: true, ..Compartment::default() });
    }
    boxes.get_index_of(&name).or_else(|| {
        let hint = suggest(&name, study.states.keys().chain(boxes.keys()));
        let hint = hint.unwrap_or_else(|| format!("for a box that is no state, add `nodes.{name} = \"its label\"`"));
        item.refuse(format!("`{name}` is neither a state nor one of `nodes`"), hint)
    })
}
