//! Draws the marks of a chart and writes their labels, whatever the projection.

use super::canvas::Canvas;
use super::geometry::{Area, Spot, along, hatching, heading, length, spot};
use super::measure::size_of;
use super::style::{BLACK, Pen, Style, WHITE};
use crate::results::plots::Role;

const ARROWHEAD: f64 = 5.0;
const MAX_BEADS: f64 = 80.0;

/// A mark on the page.
pub struct Shape {
    pub role: Role,
    pub style: Style,
    pub paths: Vec<Vec<Spot>>,
    pub label: String,
}

impl Shape {
    /// Regions and hatching, which go under the frame.
    pub fn is_ground(&self) -> bool {
        matches!(self.style, Style::Fill(_) | Style::Hatch(..))
    }
}

pub fn draw(canvas: &mut Canvas, style: Style, paths: &[Vec<Spot>]) {
    match style {
        Style::Line(pen) => canvas.lines(paths, thinned(pen, paths)),
        Style::Opaque(pen) => {
            canvas.lines(paths, Pen::solid(WHITE, pen.width));
            canvas.lines(paths, pen);
        }
        Style::Directed(pen) => {
            canvas.lines(paths, thinned(pen, paths));
            paths.iter().for_each(|path| draw_arrowheads(canvas, path, pen));
        }
        Style::Beaded { pen, symbol, joined, spacing } => {
            if joined {
                canvas.lines(paths, pen);
            }
            // Curves that coincide keep their symbols apart.
            let phase = (symbol.corners as f64 * 0.37 + symbol.turn / 130.0).fract();

            for bead in paths.iter().flat_map(|path| beads(path, spacing, phase)) {
                canvas.symbol(bead, symbol, pen.colour);
            }
        }
        Style::Symbol(symbol, colour) => paths.iter().flatten().for_each(|&at| canvas.symbol(at, symbol, colour)),
        Style::Fill(colour) => {
            paths.iter().for_each(|outline| canvas.fill(outline, colour));
            // Without an edge of its own, the paper shows between two regions.
            canvas.lines(paths, Pen::solid(colour, 0.3));
        }
        Style::Hatch(pen, degrees) => canvas.lines(&hatching(paths, Spot::towards(degrees), 5.0), pen),
        Style::Field(pen) => {
            canvas.lines(&spaced(directions(paths)).into_iter().map(field_arrow).collect::<Vec<_>>(), pen)
        }
        Style::Heading(colour) => {
            directions(paths)
                .for_each(|(at, direction)| canvas.arrowhead(at + direction * 3.0, direction, 6.5, colour));
        }
        Style::Nothing => {}
    }
}

/// A line that winds back and forth many times would fill its panel with a pen of the usual width.
fn thinned(pen: Pen, paths: &[Vec<Spot>]) -> Pen {
    let longest = paths.iter().map(|path| length(path)).fold(0.0, f64::max);
    Pen { width: (pen.width * (2500.0 / longest).sqrt()).max(0.5).min(pen.width), ..pen }
}

fn directions(paths: &[Vec<Spot>]) -> impl Iterator<Item = (Spot, Spot)> {
    paths.iter().filter(|path| path.len() == 2).map(|path| (path[0], (path[1] - path[0]).unit()))
}

/// In a small panel, only some of a field's arrows have room.
fn spaced(arrows: impl Iterator<Item = (Spot, Spot)>) -> Vec<(Spot, Spot)> {
    let mut kept: Vec<(Spot, Spot)> = Vec::new();
    for arrow in arrows {
        if kept.iter().all(|other| (other.0 - arrow.0).length() > 8.5) {
            kept.push(arrow);
        }
    }
    kept
}

fn field_arrow((centre, direction): (Spot, Spot)) -> Vec<Spot> {
    let tip = centre + direction * 3.4;
    let barb = |side: f64| tip - direction * 2.2 + direction.normal() * side;
    vec![centre - direction * 3.4, tip, barb(1.1), tip, barb(-1.1)]
}

/// One arrowhead early on a path, and a second on a long one, each where it has most room.
fn draw_arrowheads(canvas: &mut Canvas, path: &[Spot], pen: Pen) {
    let total = length(path);
    let size = ARROWHEAD + 1.5 * (pen.width - 0.75).max(0.0);
    let first = (total >= 14.0).then_some((0.5 * total).min(45.0));
    let second = (total > 260.0).then_some((0.6 * total).min(240.0));
    for distance in first.into_iter().chain(second) {
        let crowding =
            |distance: &f64| (canvas.ink.under(Area::around(along(path, *distance), spot(9.0, 9.0))) / 5.0) as u32;
        let choices = [1.0, 0.8, 1.2, 0.6, 1.4].map(|factor| factor * distance);
        let distance = choices.into_iter().min_by_key(crowding).unwrap_or(distance);
        let direction = heading(path, distance);
        canvas.arrowhead(along(path, distance) + direction * (size / 2.0), direction, size, pen.colour);
    }
}

fn beads(path: &[Spot], spacing: Option<f64>, phase: f64) -> Vec<Spot> {
    let Some(spacing) = spacing else { return path.to_vec() };
    let spacing = spacing.max(length(path) / MAX_BEADS);
    let count = (length(path) / spacing - phase).ceil() as u32;
    (0..count).map(|index| along(path, (f64::from(index) + phase) * spacing)).collect()
}

/// Writes a shape's label in the clearest place near it, within `frame` if it can. `rivals` are the points that a
/// reader might take it to name.
pub fn write_label(canvas: &mut Canvas, shape: &Shape, frame: Area, rivals: &[Spot]) {
    let Some(path) = shape.paths.iter().max_by(|a, b| length(a).total_cmp(&length(b))) else { return };
    let Some(&point) = path.first().filter(|_| !shape.label.is_empty()) else { return };
    let size = size_of(&shape.label) + spot(1.0, 1.0);
    let choices: Vec<(Area, f64)> = match shape.style {
        Style::Nothing => {
            [(Area::around(point, size), -1.0)].into_iter().chain(ring(point, size, &[0.0, 5.0])).collect()
        }
        Style::Symbol(symbol, _) => {
            let gaps = [2.0, 5.0, 12.0, 20.0, 30.0].map(|gap| gap + symbol.radius);
            let gap = |area: Area, from: Spot| (area.nearest(from) - from).length();
            let misleads = |area: Area| {
                rivals
                    .iter()
                    .any(|&rival| (rival - point).length() > 3.0 && gap(area, rival) < gap(area, point).min(10.0) + 2.0)
            };
            ring(point, size, &gaps)
                .map(|(area, cost)| (area, cost + if misleads(area) { 12.0 } else { 0.0 }))
                .collect()
        }
        // By its end, a branch's name would seem to be that of the bifurcation.
        _ if matches!(shape.role, Role::Branch { .. }) => {
            alongside(path, size, 2.5, &[0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8])
        }
        _ => alongside(path, size, 2.5, &[0.85, 0.75, 0.92, 0.65, 0.55, 0.45, 0.35, 0.25, 0.15]),
    };
    let outside = |area: Area| if frame.holds(area) { 0.0 } else { 1000.0 };
    let choices = choices.into_iter().map(|(area, cost)| (area, cost + outside(area)));
    let chosen = canvas.write_in_best(choices, shape.label.clone());
    // A label that had to move away is tied to its point.
    if let (Style::Symbol(symbol, _), Some(area)) = (shape.style, chosen) {
        let way = area.nearest(point) - point;
        if way.length() > symbol.radius + 10.0 {
            let ends = [point + way.unit() * (symbol.radius + 1.5), point + way - way.unit()];
            canvas.line(&ends, Pen::solid(BLACK, 0.35));
        }
    }
}

/// Places around a point, the nearest and the upper right ones being cheapest.
fn ring(point: Spot, size: Spot, gaps: &[f64]) -> impl Iterator<Item = (Area, f64)> {
    const TURNS: [f64; 12] = [45.0, 135.0, 90.0, 0.0, 315.0, 225.0, 180.0, 270.0, 20.0, 160.0, 70.0, 110.0];
    gaps.iter().enumerate().flat_map(move |(step, &gap)| {
        TURNS.iter().enumerate().map(move |(rank, &turn)| {
            (Area::beside(point, Spot::towards(turn), gap, size), 2.2 * step as f64 + 0.03 * rank as f64)
        })
    })
}

/// Places on both sides of a path at some shares of its length, the earlier ones being cheaper.
pub fn alongside(path: &[Spot], size: Spot, gap: f64, shares: &[f64]) -> Vec<(Area, f64)> {
    let total = length(path);
    let mut choices = Vec::new();
    for (rank, share) in shares.iter().enumerate() {
        let (point, normal) = (along(path, share * total), heading(path, share * total).normal());
        for direction in [normal, normal * -1.0] {
            let below_or_left = 0.05 * (direction.y - 0.5 * direction.x);
            choices.push((Area::beside(point, direction, gap, size), 0.2 * rank as f64 + below_or_left));
        }
    }
    choices
}
