//! Compartment diagrams: boxes, and arrows labelled with their rates.

pub(super) mod layout;

use super::canvas::{Canvas, Purpose};
use super::geometry::{Area, Spot, along, heading, length, spot};
use super::ink::Ink;
use super::marks::alongside;
use super::measure::size_of;
use super::style::{BLACK, Pen};
use super::text::Writer;
use crate::study::{Arrow, Dash, Diagram};
use layout::Link;

/// Room around the boxes for loose arrows and labels; what stays empty is cropped.
const MARGIN: f64 = 220.0;
const LOOSE_ARROW: f64 = 27.0;
const HEAD: f64 = 6.0;

/// The first drawing in which no label covers an arrow: opposite arrows may change sides, and boxes move apart.
pub fn draw(diagram: &Diagram, writer: &Writer) -> Canvas {
    let names: Vec<String> = diagram.nodes.iter().map(|node| writer.node(node)).collect();
    let labels: Vec<String> = diagram.arrows.iter().map(|arrow| writer.arrow(arrow)).collect();
    let fixed: Vec<_> = diagram.nodes.iter().map(|node| node.at.map(|[x, y]| spot(x, -y))).collect();
    let cells = layout::arrange(&fixed, &diagram.arrows.iter().filter_map(link).collect::<Vec<_>>());
    let attempt = |stretch: f64, side: f64| {
        drawn(diagram, &names, &labels, &boxes(diagram, &cells, &names, &labels, stretch), side)
    };
    let is_clear = |canvas: &Canvas| canvas.labels.iter().all(|label| label.purpose != Purpose::Name { backed: true });
    let mut attempts = [1.0, 1.2, 1.45].into_iter().flat_map(|stretch| [1.0, -1.0].map(|side| (stretch, side)));
    attempts
        .find_map(|(stretch, side)| Some(attempt(stretch, side)).filter(is_clear))
        .unwrap_or_else(|| attempt(1.2, 1.0))
}

/// Opposite arrows each keep to their left when `side` is 1, and to their right when it is -1.
fn drawn(diagram: &Diagram, names: &[String], labels: &[String], boxes: &[Area], side: f64) -> Canvas {
    let corner = boxes.iter().fold(spot(0.0, 0.0), |far, area| spot(far.x.max(area.max.x), far.y.max(area.max.y)));
    let mut canvas = Canvas::new(corner + spot(MARGIN, MARGIN));
    let has_states = diagram.nodes.iter().any(|node| node.is_state);
    for ((node, name), &area) in diagram.nodes.iter().zip(names.iter().cloned()).zip(boxes) {
        let (fill, dash) =
            if node.is_state || !has_states { ([226, 238, 248], Dash::Solid) } else { ([253, 244, 220], Dash::Dashed) };
        canvas.fill(&rounded(area), node.colour.unwrap_or(fill));
        canvas.line(&rounded(area), Pen::solid(BLACK, 0.7).with(dash));
        canvas.write_in(area, name, Purpose::Name { backed: false });
    }
    // Arrows between boxes have least choice, so they and their labels come first.
    let (joining, loose): (Vec<_>, Vec<_>) =
        diagram.arrows.iter().zip(labels.iter().cloned()).partition(|(arrow, _)| link(arrow).is_some());
    let mut paths = Vec::new();
    for link in joining.iter().filter_map(|(arrow, _)| link(arrow)) {
        let twins = joining.iter().filter(|(other, _)| (other.from, other.to) == (Some(link.to), Some(link.from)));
        let twinned = twins.count() > 0;
        let path = route(&canvas, boxes[link.from], boxes[link.to], if twinned { 4.5 * side } else { 0.0 });
        draw_arrow(&mut canvas, &path, !link.strong);
        paths.push(path);
    }
    for (path, (_, label)) in paths.iter().zip(joining) {
        let choices =
            alongside(path, size_of(&label) + spot(4.0, 0.0), 3.0, &[0.5, 0.42, 0.58, 0.33, 0.67, 0.25, 0.75]);
        canvas.write_in_best(choices.into_iter(), label);
    }
    for (arrow, label) in loose {
        if let Some(node) = arrow.from.or(arrow.to) {
            draw_loose(&mut canvas, boxes[node], arrow, label);
        }
    }
    canvas.crop();
    canvas
}

fn link(arrow: &Arrow) -> Option<Link> {
    Some(Link { from: arrow.from?, to: arrow.to?, strong: !arrow.dashed }).filter(|link| link.from != link.to)
}

/// Columns are as far apart as the labels between them need.
fn boxes(diagram: &Diagram, cells: &[Spot], names: &[String], labels: &[String], stretch: f64) -> Vec<Area> {
    let sizes: Vec<Spot> = names.iter().map(|name| spot((size_of(name).x + 14.0).max(34.0), 26.0)).collect();
    let widest = sizes.iter().map(|size| size.x).fold(0.0, f64::max);
    let labelled =
        diagram.arrows.iter().zip(labels).filter_map(|(arrow, label)| Some((link(arrow)?, size_of(label).x)));
    let needs: Vec<(f64, f64, f64)> = labelled
        .map(|(link, width)| {
            (cells[link.from].x.min(cells[link.to].x), cells[link.from].x.max(cells[link.to].x), width)
        })
        .collect();
    let first = cells.iter().fold(spot(f64::MAX, f64::MAX), |min, cell| spot(min.x.min(cell.x), min.y.min(cell.y)));
    let gap = |column: f64| {
        let across = needs.iter().filter(|&&(left, right, _)| left < column + 1.0 && right > column);
        widest
            + across
                .map(|&(left, right, width)| (width + 26.0) / (right - left).max(1.0))
                .fold(58.0, f64::max)
                .min(200.0)
    };
    let across = |x: f64| -> f64 {
        let columns = (0..).map(|step| first.x + f64::from(step)).take_while(|&column| column < x);
        columns.map(|column| gap(column) * (x - column).min(1.0)).sum()
    };
    let tallest = labels.iter().map(|label| size_of(label).y).fold(0.0, f64::max);
    let row = (56.0 + 2.0 * tallest).clamp(72.0, 130.0);
    let centre = |cell: &Spot| spot(MARGIN + stretch * across(cell.x), MARGIN + row * (cell.y - first.y));
    cells.iter().zip(sizes).map(|(cell, size)| Area::around(centre(cell), size)).collect()
}

fn rounded(area: Area) -> Vec<Spot> {
    let Area { min, max } = area.grown(-4.0);
    let corners = [spot(max.x, min.y), min, spot(min.x, max.y), max].into_iter().zip([0.0, 90.0, 180.0, 270.0]);
    let arc = |(centre, from): (Spot, f64)| {
        (0..=4).map(move |step| centre + Spot::towards(from + 22.5 * f64::from(step)) * 4.0)
    };
    let mut outline: Vec<Spot> = corners.flat_map(arc).collect();
    outline.push(outline[0]);
    outline
}

/// The part of a cubic Bézier curve that is outside the boxes at its ends.
fn curve([a, b, c, d]: [Spot; 4], ends: [Area; 2]) -> Vec<Spot> {
    let point = |t: f64| {
        let s = 1.0 - t;
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    };
    let outside = |t: f64| !ends.iter().any(|area| area.grown(1.0).contains(point(t)));
    let fine = || (0..=1000).map(|step| f64::from(step) / 1000.0);
    let (from, to) = (fine().find(|&t| outside(t)).unwrap_or(0.0), fine().rfind(|&t| outside(t)).unwrap_or(1.0));
    (0..=32).map(|step| point(from + (to - from) * f64::from(step) / 32.0)).collect()
}

/// The straightest way that keeps clear of what is drawn.
fn route(canvas: &Canvas, from: Area, to: Area, shift: f64) -> Vec<Spot> {
    let step = to.centre() - from.centre();
    let left = step.unit().normal();
    let shift = left * shift;
    let (a, d) = (from.centre() + shift, to.centre() + shift);
    let bent = |bend: f64| {
        let path = curve([a, a + step * 0.25 + left * bend, d - step * 0.25 + left * bend, d], [from, to]);
        let clear_of_ends: Vec<Spot> = path
            .iter()
            .copied()
            .filter(|&point| !from.grown(7.0).contains(point) && !to.grown(7.0).contains(point))
            .collect();
        (canvas.ink.near(&clear_of_ends, 3.0) + 0.6 * bend.abs() + 2.0 * f64::from(left.y * bend > 0.0), path)
    };
    let choices = [0.0, 30.0, -30.0, 55.0, -55.0, 80.0, -80.0, 110.0, -110.0].map(bent);
    choices.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, path)| path).unwrap_or_default()
}

fn draw_arrow(canvas: &mut Canvas, path: &[Spot], dashed: bool) {
    let Some(&tip) = path.last() else { return };
    let total = length(path);
    let mut shaft: Vec<Spot> = path.iter().copied().filter(|&point| (point - tip).length() > HEAD * 0.7).collect();
    shaft.push(along(path, total - HEAD * 0.7));
    canvas.line(&shaft, Pen::solid(BLACK, 0.75).with(if dashed { Dash::Dashed } else { Dash::Solid }));
    canvas.arrowhead(tip, heading(path, total - HEAD / 2.0), HEAD, BLACK);
}

/// An arrow from outside, to outside or back to its own box, on the side with most room.
fn draw_loose(canvas: &mut Canvas, area: Area, arrow: &Arrow, label: String) {
    let turns = match (arrow.from, arrow.to) {
        (Some(_), None) => [270.0, 90.0, 0.0, 180.0, 315.0, 225.0, 45.0, 135.0],
        (None, _) => [180.0, 90.0, 270.0, 0.0, 135.0, 225.0, 45.0, 315.0],
        _ => [90.0, 180.0, 0.0, 270.0, 135.0, 45.0, 225.0, 315.0],
    };
    let (centre, size) = (area.centre(), size_of(&label));
    let choice = |(rank, turn): (usize, f64)| {
        let direction = Spot::towards(turn);
        let (path, far) = if arrow.from == arrow.to {
            let [b, c] = [32.0, -32.0].map(|spread| centre + Spot::towards(turn + spread) * 62.0);
            let path = curve([centre, b, c, centre], [area; 2]);
            let far = along(&path, length(&path) / 2.0);
            (path, far)
        } else {
            let edge = curve([0.0, 100.0, 200.0, 300.0].map(|reach| centre + direction * reach), [area; 2])[0];
            let far = edge + direction * LOOSE_ARROW;
            (if arrow.from.is_some() { vec![edge, far] } else { vec![far, edge] }, far)
        };
        let place = Area::beside(far, direction, 3.0, size);
        let stem = [along(&path, 9.0), along(&path, length(&path) / 2.0), along(&path, length(&path) - 9.0)];
        let cost = canvas.ink.near(&stem, 4.0) + canvas.ink.under(place.grown(5.0)) + Ink::SOLID * 0.1 * rank as f64;
        (cost, path, place)
    };
    if let Some((_, path, place)) = turns.into_iter().enumerate().map(choice).min_by(|a, b| a.0.total_cmp(&b.0)) {
        draw_arrow(canvas, &path, arrow.dashed);
        canvas.write_in(place, label, Purpose::Name { backed: false });
    }
}
