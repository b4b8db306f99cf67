//! Where a canvas has been drawn on, so that labels and legends can keep clear.

use super::geometry::{Area, Spot, spot};

const CELL: f64 = 2.0;

pub struct Ink {
    columns: usize,
    rows: usize,
    cells: Vec<f32>,
    extent: Option<Area>,
}

impl Ink {
    /// The weight of symbols and words, which nothing should cover. A curve weighs 1.
    pub const SOLID: f64 = 8.0;

    pub fn new(size: Spot) -> Self {
        let (columns, rows) = ((size.x / CELL) as usize + 1, (size.y / CELL) as usize + 1);
        Self { columns, rows, cells: vec![0.0; columns * rows], extent: None }
    }

    fn cells_of(&self, area: Area) -> impl Iterator<Item = usize> + use<> {
        let columns = self.columns;
        let span = |from: f64, to: f64, count: usize| (from / CELL) as usize..count.min((to / CELL) as usize + 1);
        let across = span(area.min.x, area.max.x, columns);
        span(area.min.y, area.max.y, self.rows)
            .flat_map(move |row| across.clone().map(move |cell| row * columns + cell))
    }

    pub fn cover(&mut self, area: Area, weight: f64) {
        self.extent = Some(self.extent.map_or(area, |extent| extent.union(area)));
        for cell in self.cells_of(area) {
            self.cells[cell] = self.cells[cell].max(weight as f32);
        }
    }

    pub fn trace(&mut self, path: &[Spot], weight: f64) {
        steps(path).for_each(|point| self.cover(Area::around(point, spot(0.0, 0.0)), weight));
    }

    pub fn under(&self, area: Area) -> f64 {
        self.cells_of(area).map(|cell| f64::from(self.cells[cell])).sum()
    }

    /// How much lies within `margin` of a path.
    pub fn near(&self, path: &[Spot], margin: f64) -> f64 {
        steps(path).map(|point| self.under(Area::around(point, spot(margin, margin) * 2.0))).sum()
    }

    pub fn extent(&self) -> Option<Area> {
        self.extent
    }
}

/// Points along a path, at most a cell apart.
fn steps(path: &[Spot]) -> impl Iterator<Item = Spot> {
    path.windows(2).flat_map(|pair| {
        let (from, step) = (pair[0], pair[1] - pair[0]);
        let count = (step.length() / CELL) as usize + 1;
        (0..=count).map(move |index| from + step * (index as f64 / count as f64))
    })
}
