//! Points and boxes on the page, in typographic points, with y growing downwards.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spot {
    pub x: f64,
    pub y: f64,
}

pub const fn spot(x: f64, y: f64) -> Spot {
    Spot { x, y }
}

impl Add for Spot {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        spot(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Spot {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        spot(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Spot {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        spot(self.x * factor, self.y * factor)
    }
}

impl Spot {
    /// The unit vector at this many degrees, anticlockwise from the right.
    pub fn towards(degrees: f64) -> Self {
        spot(libm::cos(degrees.to_radians()), -libm::sin(degrees.to_radians()))
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn unit(self) -> Self {
        let length = self.length();
        if length > 0.0 { self * (1.0 / length) } else { spot(1.0, 0.0) }
    }

    /// A quarter turn to the left.
    pub fn normal(self) -> Self {
        spot(self.y, -self.x)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub min: Spot,
    pub max: Spot,
}

impl Area {
    pub fn around(centre: Spot, size: Spot) -> Self {
        Self { min: centre - size * 0.5, max: centre + size * 0.5 }
    }

    /// The box of this size that lies `gap` away from `point` in a direction.
    pub fn beside(point: Spot, direction: Spot, gap: f64, size: Spot) -> Self {
        let reach = (direction.x.abs() * size.x + direction.y.abs() * size.y) / 2.0;
        Self::around(point + direction * (gap + reach), size)
    }

    pub fn size(self) -> Spot {
        self.max - self.min
    }

    pub fn centre(self) -> Spot {
        (self.min + self.max) * 0.5
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { min: self.min - spot(margin, margin), max: self.max + spot(margin, margin) }
    }

    pub fn contains(self, point: Spot) -> bool {
        (self.min.x..=self.max.x).contains(&point.x) && (self.min.y..=self.max.y).contains(&point.y)
    }

    pub fn nearest(self, point: Spot) -> Spot {
        spot(point.x.clamp(self.min.x, self.max.x), point.y.clamp(self.min.y, self.max.y))
    }

    pub fn holds(self, other: Self) -> bool {
        self.contains(other.min) && self.contains(other.max)
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            min: spot(self.min.x.min(other.min.x), self.min.y.min(other.min.y)),
            max: spot(self.max.x.max(other.max.x), self.max.y.max(other.max.y)),
        }
    }

    /// Clockwise, ending where it began.
    pub fn outline(self) -> Vec<Spot> {
        vec![self.min, spot(self.max.x, self.min.y), self.max, spot(self.min.x, self.max.y), self.min]
    }
}

pub fn length(path: &[Spot]) -> f64 {
    path.windows(2).map(|pair| (pair[1] - pair[0]).length()).sum()
}

/// The point at a distance along a path, or its end.
pub fn along(path: &[Spot], mut distance: f64) -> Spot {
    for pair in path.windows(2) {
        let step = pair[1] - pair[0];
        if distance <= step.length() {
            return pair[0] + step.unit() * distance.max(0.0);
        }
        distance -= step.length();
    }
    path.last().copied().unwrap_or_default()
}

/// The direction of a path, averaged over a few points so that it suits an arrowhead.
pub fn heading(path: &[Spot], distance: f64) -> Spot {
    (along(path, distance + 2.0) - along(path, distance - 2.0)).unit()
}

/// Parallel strokes across the points that an odd number of outlines surround.
pub fn hatching(outlines: &[Vec<Spot>], direction: Spot, spacing: f64) -> Vec<Vec<Spot>> {
    let across = direction.normal();
    let mut crossings: Vec<(i64, f64)> = Vec::new();
    for outline in outlines {
        for (&a, &b) in outline.iter().zip(outline.iter().cycle().skip(1)) {
            let (from, to) = (a.dot(across) / spacing, b.dot(across) / spacing);
            // Half-open, so that a stroke through a corner is counted once.
            for stroke in from.min(to).ceil() as i64..from.max(to).ceil() as i64 {
                let point = a + (b - a) * ((stroke as f64 - from) / (to - from));
                crossings.push((stroke, point.dot(direction)));
            }
        }
    }
    crossings.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let point = |&(stroke, distance): &(i64, f64)| across * (stroke as f64 * spacing) + direction * distance;
    crossings.chunks_exact(2).map(|pair| pair.iter().map(point).collect()).collect()
}
