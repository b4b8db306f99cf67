//! A sheet to draw on. Geometry goes to SVG through plotters; words are kept apart, for Typst to set.

use plotters::prelude::{Color, DrawingBackend, RGBColor, SVGBackend};

use super::geometry::{Area, Spot, spot};
use super::ink::Ink;
use super::style::{Colour, Pen, Symbol, WHITE};

/// Plotters takes whole coordinates, so a point is divided until curves look smooth.
const UNITS: f64 = 20.0;

/// Markup, and where it goes.
#[derive(Clone, Debug)]
pub struct Label {
    pub at: Spot,
    /// The share of its width and height that lies left of and above `at`.
    pub anchor: Spot,
    pub markup: String,
    pub purpose: Purpose,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Tick,
    /// The title of an axis, shrunk to `room` if it is longer.
    Title {
        upright: bool,
        room: f64,
    },
    /// With `backed`, on a pale ground, since there was no clear place for it.
    Name {
        backed: bool,
    },
}

pub struct Canvas {
    /// The part that is shown.
    pub page: Area,
    pub ink: Ink,
    pub labels: Vec<Label>,
    body: String,
}

fn whole(point: Spot) -> (i32, i32) {
    ((point.x * UNITS).round() as i32, (point.y * UNITS).round() as i32)
}

fn rgb([red, green, blue]: Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

impl Canvas {
    pub fn new(size: Spot) -> Self {
        Self {
            page: Area { min: spot(0.0, 0.0), max: size },
            ink: Ink::new(size),
            labels: Vec::new(),
            body: String::new(),
        }
    }

    /// Plotters writes whole documents and knows no dashes, so its elements are lifted out and grouped here.
    fn plot(&mut self, dashes: &[f64], draw: impl FnOnce(&mut SVGBackend)) {
        let mut document = String::new();
        draw(&mut SVGBackend::with_string(&mut document, (1, 1)));
        let elements: String = document.lines().filter(|line| line.ends_with("/>")).collect();
        let elements = elements.replace(" opacity=\"1\"", "").replace('"', "'");
        if dashes.is_empty() {
            self.body += &elements;
        } else {
            let lengths: Vec<String> = dashes.iter().map(|length| (length * UNITS).round().to_string()).collect();
            self.body += &format!("<g stroke-dasharray='{}'>{elements}</g>", lengths.join(" "));
        }
    }

    pub fn lines(&mut self, paths: &[Vec<Spot>], pen: Pen) {
        let style = rgb(pen.colour).stroke_width((pen.width * UNITS).round() as u32);
        self.plot(&pen.dashes(), |backend| {
            for path in paths.iter().filter(|path| path.len() > 1) {
                // Writing to a string cannot fail.
                backend.draw_path(path.iter().copied().map(whole), &style).ok();
            }
        });
        paths.iter().for_each(|path| self.ink.trace(path, pen.weight()));
    }

    pub fn line(&mut self, path: &[Spot], pen: Pen) {
        self.lines(&[path.to_vec()], pen);
    }

    pub fn fill(&mut self, outline: &[Spot], colour: Colour) {
        self.plot(&[], |backend| {
            backend.fill_polygon(outline.iter().copied().map(whole), &rgb(colour)).ok();
        });
    }

    fn disc(&mut self, centre: Spot, radius: f64, colour: Colour) {
        self.plot(&[], |backend| {
            backend.draw_circle(whole(centre), (radius * UNITS).round() as u32, &rgb(colour), true).ok();
        });
    }

    pub fn arrowhead(&mut self, tip: Spot, direction: Spot, size: f64, colour: Colour) {
        let (base, side) = (tip - direction * size, direction.normal() * (0.38 * size));
        self.fill(&[tip, base + side, tip - direction * (0.75 * size), base - side], colour);
        self.ink.cover(Area::around(tip - direction * (size / 2.0), spot(size, size) * 0.7), 1.0);
    }

    pub fn symbol(&mut self, centre: Spot, symbol: Symbol, colour: Colour) {
        let Symbol { corners, turn, radius, .. } = symbol;
        let corner = |index: usize, count: usize, sweep: f64| {
            centre + Spot::towards(turn + sweep * index as f64 / count as f64) * radius
        };
        let inside = if symbol.filled { colour } else { WHITE };
        if corners == 0 {
            self.disc(centre, radius + 0.35, colour);
            self.disc(centre, radius - 0.35, inside);
        } else {
            let outline: Vec<Spot> = (0..=corners).map(|index| corner(index, corners, 360.0)).collect();
            self.fill(&outline, inside);
            self.line(&outline, Pen::solid(colour, 0.7));
        }
        if symbol.half {
            self.fill(&(0..=12).map(|index| corner(index, 12, 180.0)).collect::<Vec<_>>(), colour);
        }
        self.ink.cover(Area::around(centre, spot(radius, radius) * 2.0), Ink::SOLID);
    }

    pub fn label(&mut self, at: Spot, anchor: Spot, markup: String, purpose: Purpose) {
        if !markup.is_empty() {
            self.labels.push(Label { at, anchor, markup, purpose });
        }
    }

    /// Writes in the middle of an area, and keeps later labels out of it.
    pub fn write_in(&mut self, area: Area, markup: String, purpose: Purpose) {
        self.ink.cover(area, Ink::SOLID);
        self.label(area.centre(), spot(0.5, 0.5), markup, purpose);
    }

    /// Writes in the clearest of some areas, each of which comes with a cost of its own.
    pub fn write_in_best(&mut self, choices: impl Iterator<Item = (Area, f64)>, markup: String) -> Option<Area> {
        let costed = choices.map(|(area, cost)| (area, cost + self.ink.under(area)));
        let (area, _) = costed.min_by(|a, b| a.1.total_cmp(&b.1))?;
        let backed = self.ink.under(area.grown(-2.0)) > 0.1;
        self.write_in(area, markup, Purpose::Name { backed });
        Some(area)
    }

    /// Shows only what was drawn on.
    pub fn crop(&mut self) {
        self.page = self.ink.extent().unwrap_or(self.page).grown(2.0);
    }

    /// On one line and without double quotes, so that it can stand in a Typst string.
    pub fn svg(&self) -> String {
        let ((left, top), (width, height)) = (whole(self.page.min), whole(self.page.size()));
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='{left} {top} {width} {height}' \
             stroke-linejoin='round' stroke-linecap='round'>{}</svg>",
            self.body
        )
    }
}
