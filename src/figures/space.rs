//! A panel with three axes: a box in parallel projection, of which the three far walls are drawn.

use super::canvas::{Canvas, Purpose};
use super::geometry::{Area, Spot, spot};
use super::ink::Ink;
use super::measure::size_of;
use super::style::{AXIS, GRID, Pen};
use super::text::Writer;
use super::ticks::Ticks;
use crate::results::plots::{Axes, Point, Role};
use crate::study::Dash;

/// Room around the box for ticks and titles.
const MARGIN: Area = Area { min: spot(42.0, 6.0), max: spot(26.0, 27.0) };

pub struct Space<'a> {
    chart: &'a Axes,
    /// Where the middle of the box is, and what each axis spans on the page.
    centre: Spot,
    spans: [Spot; 3],
    /// Along each axis, the end (0 or 1) that is far from the eye.
    far: Point,
}

impl<'a> Space<'a> {
    /// The eye is at `azimuth` degrees from the first axis, and `elevation` degrees above the floor.
    pub fn new(chart: &'a Axes, size: Spot, [azimuth, elevation]: [f64; 2]) -> Self {
        let (sin, cos) = libm::sincos(azimuth.to_radians());
        let (rise, run) = libm::sincos(elevation.to_radians());
        let spans = [spot(-sin, cos * rise), spot(cos, sin * rise), spot(0.0, -0.9 * run)];
        let extent = spans.iter().fold(spot(0.0, 0.0), |sum, span| sum + spot(span.x.abs(), span.y.abs()));
        let room = Area { min: MARGIN.min, max: size - MARGIN.max };
        let scale = spot(room.size().x / extent.x, room.size().y / extent.y);
        let scale = spot(scale.x.min(1.25 * scale.y), scale.y.min(1.25 * scale.x));
        let spans = spans.map(|span| spot(span.x * scale.x, span.y * scale.y));
        Self { chart, centre: room.centre(), spans, far: [f64::from(cos < 0.0), f64::from(sin < 0.0), 0.0] }
    }

    fn at(&self, shares: Point) -> Spot {
        (0..3).fold(self.centre, |sum, axis| sum + self.spans[axis] * (shares[axis] - 0.5))
    }

    pub fn project(&self, point: &Point) -> Spot {
        self.at([0, 1, 2].map(|axis| self.chart.axes[axis].share(point[axis])))
    }

    /// The far corner, moved along two axes.
    fn moved(&self, moves: [(usize, f64); 2]) -> Spot {
        let mut shares = self.far;
        moves.into_iter().for_each(|(axis, share)| shares[axis] = share);
        self.at(shares)
    }

    pub fn draw_box(&self, canvas: &mut Canvas, writer: &Writer) {
        let ticks = [0, 1, 2].map(|axis| Ticks::new(&self.chart.axes[axis], self.spans[axis].length(), 25.0));
        for (a, b) in [(0, 1), (0, 2), (1, 2)] {
            let corners = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0), (0.0, 0.0)];
            let wall = corners.map(|(first, second)| self.moved([(a, first), (b, second)]));
            canvas.fill(&wall, if b == 1 { [244; 3] } else { [250; 3] });
            for (along, other) in [(a, b), (b, a)] {
                let rule =
                    |&(share, _): &(f64, String)| [0.0, 1.0].map(|end| self.moved([(along, share), (other, end)]));
                canvas.lines(&ticks[along].major.iter().map(rule).map(Vec::from).collect::<Vec<_>>(), GRID);
            }
            canvas.line(&wall, Pen::solid([170; 3], 0.4));
        }
        for axis in [2, 0, 1] {
            self.draw_axis(canvas, axis, &ticks[axis], writer);
        }
        self.draw_plumb_lines(canvas);
    }

    /// The floor's axes run along its near edges, and the upright one along the left edge of the walls.
    fn draw_axis(&self, canvas: &mut Canvas, axis: usize, ticks: &Ticks, writer: &Writer) {
        let near = |other: usize| (other, 1.0 - self.far[other]);
        let leftmost = usize::from(self.moved([near(1), (2, 0.0)]).x < self.moved([near(0), (2, 0.0)]).x);
        let other = if axis == 2 { leftmost } else { 1 - axis };
        let at = |share: f64| self.moved([(axis, share), near(other)]);
        let normal = self.spans[axis].unit().normal();
        let outwards = normal * normal.dot(at(0.5) - self.centre).signum();
        canvas.line(&[at(0.0), at(1.0)], AXIS);
        let mut depth: f64 = 0.0;
        for (share, label) in &ticks.major {
            canvas.line(&[at(*share), at(*share) + outwards * 2.5], AXIS);
            let area = Area::beside(at(*share), outwards, 4.5, size_of(label));
            depth = depth.max(2.0 * (area.centre() - at(*share)).length() - 4.5);
            // Two axes meet at a corner, where only the first keeps its label.
            if canvas.ink.under(area.grown(2.0)) < 3.0 * Ink::SOLID {
                canvas.write_in(area, label.clone(), Purpose::Tick);
            }
        }
        let title = ticks.title(writer.markup(&self.chart.axes[axis].title));
        let size = size_of(&title);
        let upright = axis < 2 || size.x < 13.0;
        let area = Area::beside(at(0.5), outwards, depth + 3.0, if upright { size } else { spot(size.y, size.x) });
        canvas.write_in(area, title, Purpose::Title { upright, room: self.spans[axis].length() });
    }

    /// A dotted line from each equilibrium to the floor shows where in the box it is.
    fn draw_plumb_lines(&self, canvas: &mut Canvas) {
        let floor = self.chart.axes[2].range[0];
        let marks = self.chart.marks.iter().filter(|mark| matches!(mark.role, Role::Equilibrium(_)));
        for point in marks.flat_map(|mark| mark.paths.iter().flatten()) {
            let line = [self.project(point), self.project(&[point[0], point[1], floor])];
            canvas.line(&line, Pen::solid([90; 3], 0.6).with(Dash::Dotted));
        }
    }
}
