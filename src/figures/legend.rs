//! Legends. One goes in a corner of its panel only if that corner is empty, and otherwise underneath.

use super::canvas::Canvas;
use super::geometry::{Area, Spot, spot};
use super::marks;
use super::measure::size_of;
use super::style::{AXIS, Style};
use super::text::Writer;
use crate::results::plots::{Axes, Text};
use crate::study::Look;

const SWATCH: Spot = spot(20.0, 8.0);

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub style: Style,
    pub markup: String,
    pub rank: (u8, usize),
}

pub fn entries(chart: &Axes, looks: &[Look], writer: &Writer) -> Vec<Entry> {
    let entries = chart.marks.iter().filter_map(|mark| {
        Some(Entry {
            style: Style::of(mark, looks),
            markup: writer.markup(&mark.meaning()?),
            rank: mark.role.rank_in_legend(),
        })
    });
    distinct(entries.filter(|entry| !entry.markup.is_empty()))
}

/// Tells the reader what is missing from a chart.
pub fn omissions(chart: &Axes, writer: &Writer) -> impl Iterator<Item = Entry> {
    let omitted = chart.omitted.iter().map(|text| Text::phrase("omitted", [Text::Formula(text.clone())]));
    let missed = chart.missed.iter().map(|texts| {
        let list = Text::List(texts.iter().cloned().map(Text::Formula).collect());
        Text::phrase("missed", [if texts.len() > 1 { Text::phrase("point", [list]) } else { list }])
    });
    omitted.chain(missed).map(|note| Entry { style: Style::Nothing, markup: writer.markup(&note), rank: (u8::MAX, 0) })
}

fn distinct(entries: impl Iterator<Item = Entry>) -> Vec<Entry> {
    let mut kept: Vec<Entry> = Vec::new();
    for entry in entries {
        if !kept.contains(&entry) {
            kept.push(entry);
        }
    }
    kept.sort_by_key(|entry| entry.rank);
    kept
}

/// One legend for several panels, if no style means two things and no thing has two styles.
pub fn merged(legends: &[Vec<Entry>]) -> Option<Vec<Entry>> {
    let all = distinct(legends.iter().flatten().cloned());
    let clash = |a: &Entry| all.iter().any(|b| (a.style == b.style) != (a.markup == b.markup));
    (!all.iter().any(clash)).then_some(all)
}

/// A corner of the frame that nothing is drawn in, as shares of the frame, and the point itself.
pub fn empty_corner(canvas: &Canvas, frame: Area, entries: &[Entry]) -> Option<(Spot, Spot)> {
    // Symbols alone would look like data, and regions leave no corner empty.
    let only_symbols = entries.iter().all(|entry| matches!(entry.style, Style::Symbol(..)));
    if only_symbols || entries.iter().any(|entry| matches!(entry.style, Style::Fill(_) | Style::Nothing)) {
        return None;
    }
    let sizes = entries.iter().map(|entry| size_of(&entry.markup));
    let text = sizes.fold(spot(0.0, 0.0), |sum, size| spot(sum.x.max(size.x), sum.y + size.y.max(SWATCH.y) + 3.5));
    let size = spot(1.05 * text.x + SWATCH.x + 13.0, text.y + 6.0);
    let room = frame.grown(-4.0);
    let slack = room.size() - size;
    let corners = [spot(1.0, 0.0), spot(0.0, 0.0), spot(1.0, 1.0), spot(0.0, 1.0), spot(1.0, 0.5), spot(0.0, 0.5)];
    let scaled = |share: Spot, by: Spot| room.min + spot(share.x * by.x, share.y * by.y);
    let is_empty = |&corner: &Spot| {
        let min = scaled(corner, slack);
        slack.x > 0.0 && slack.y > 0.0 && canvas.ink.under(Area { min, max: min + size }) == 0.0
    };
    corners.into_iter().find(is_empty).map(|corner| (corner, scaled(corner, room.size())))
}

/// A sample of a style, drawn as the marks themselves are.
pub fn swatch(style: Style) -> Canvas {
    let narrow = matches!(
        style,
        Style::Nothing | Style::Symbol(..) | Style::Fill(_) | Style::Hatch(..) | Style::Beaded { joined: false, .. }
    );
    let mut canvas = Canvas::new(if narrow { spot(12.0, SWATCH.y) } else { SWATCH });
    let (inner, centre) = (canvas.page.grown(-0.5), canvas.page.centre());
    let stroke = vec![spot(1.0, centre.y), spot(SWATCH.x - 1.0, centre.y)];
    match style {
        Style::Fill(_) | Style::Hatch(..) => {
            marks::draw(&mut canvas, style, &[inner.outline()]);
            canvas.line(&inner.outline(), AXIS);
        }
        Style::Beaded { pen, symbol, joined, .. } => {
            if joined {
                canvas.line(&stroke, pen);
            }
            canvas.symbol(centre, symbol, pen.colour);
        }
        Style::Symbol(symbol, colour) => canvas.symbol(centre, symbol, colour),
        _ => marks::draw(&mut canvas, style, &[stroke]),
    }
    canvas
}
