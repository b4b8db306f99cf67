//! Cuts paths to the window of a chart, and drops the points that the eye cannot see.

use super::data::{Axis, Point, Role};

/// As a share of the window: under a tenth of a point across a page.
const TOLERANCE: f64 = 2.5e-4;
/// A path that runs along the frame stays in, whatever the rounding.
const SLACK: f64 = 1e-6;

pub fn shares(axes: &[Axis], point: &Point) -> Point {
    // Zero is far below a log axis, but a line towards it must still have a direction.
    let share = |axis: &Axis, value: f64| if axis.log && value <= 0.0 { -1e3 } else { axis.share(value) };
    [0, 1, 2].map(|index| axes.get(index).map_or(0.0, |axis| share(axis, point[index])))
}

pub fn at_shares(axes: &[Axis], shares: &[f64]) -> Point {
    [0, 1, 2].map(|index| axes.get(index).map_or(0.0, |axis| axis.value(shares[index])))
}

pub fn is_within(shares: &Point, slack: f64) -> bool {
    shares.iter().all(|share| (-slack..=1.0 + slack).contains(share))
}

pub fn distance(a: &Point, b: &Point) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]) * (a[axis] - b[axis])).sum::<f64>().sqrt()
}

/// The parts of a path that are in view.
pub fn trimmed(axes: &[Axis], role: Role, path: &[Point]) -> Vec<Vec<Point>> {
    let scaled: Vec<Point> = path.iter().map(|point| shares(axes, point)).collect();
    if role.is_point() || path.len() == 1 || matches!(role, Role::Field | Role::Heading) {
        let finite = path.iter().flatten().all(|value| value.is_finite());
        return scaled
            .first()
            .filter(|first| finite && is_within(first, SLACK))
            .map(|_| path.to_vec())
            .into_iter()
            .collect();
    }
    // Each step of a coarse scheme is shown, even where they lie on a line.
    let keep_all = matches!(role, Role::Steps(_));
    let thin = |part: Vec<Point>| if keep_all { part } else { simplified(&part) };
    let unscale = |part: Vec<Point>| part.iter().map(|point| at_shares(axes, point)).collect();
    clipped(&scaled).into_iter().map(thin).map(unscale).collect()
}

fn between(a: &Point, b: &Point, share: f64) -> Point {
    [0, 1, 2].map(|axis| a[axis] + share * (b[axis] - a[axis]))
}

/// Liang and Barsky's clipping to the unit cube. A point that is not finite breaks the path.
fn clipped(path: &[Point]) -> Vec<Vec<Point>> {
    let mut parts: Vec<Vec<Point>> = Vec::new();
    let mut open = false;
    for pair in path.windows(2) {
        let (a, b) = (&pair[0], &pair[1]);
        let (mut enter, mut leave): (f64, f64) = (0.0, 1.0);
        for axis in (0..3).filter(|&axis| [a, b].iter().any(|end| !(-SLACK..=1.0 + SLACK).contains(&end[axis]))) {
            let [first, second] = [0.0, 1.0].map(|side| (side - a[axis]) / (b[axis] - a[axis]));
            (enter, leave) = (enter.max(first.min(second)), leave.min(first.max(second)));
        }
        if enter >= leave || !a.iter().chain(b).all(|share| share.is_finite()) {
            open = false;
            continue;
        }
        match parts.last_mut() {
            Some(part) if open => part.push(between(a, b, leave)),
            _ => parts.push(vec![between(a, b, enter), between(a, b, leave)]),
        }
        open = leave == 1.0;
    }
    parts
}

/// From the segment, and not its line, so that a path that turns back on itself keeps its turn.
pub fn distance_to_segment(point: &Point, a: &Point, b: &Point) -> f64 {
    let dot = |p: &Point| (0..3).map(|axis| (p[axis] - a[axis]) * (b[axis] - a[axis])).sum::<f64>();
    let share = if a == b { 0.0 } else { (dot(point) / dot(b)).clamp(0.0, 1.0) };
    distance(point, &between(a, b, share))
}

/// Douglas and Peucker's simplification, on runs short enough that its worst case does not matter.
fn simplified(path: &[Point]) -> Vec<Point> {
    const RUN: usize = 4096;
    let mut keep = vec![false; path.len()];
    let last = path.len() - 1;
    let mut spans: Vec<(usize, usize)> = (0..last).step_by(RUN).map(|from| (from, last.min(from + RUN))).collect();
    while let Some((from, to)) = spans.pop() {
        (keep[from], keep[to]) = (true, true);
        let gaps = (from + 1..to).map(|index| (index, distance_to_segment(&path[index], &path[from], &path[to])));
        if let Some((index, _)) = gaps.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|&(_, gap)| gap > TOLERANCE) {
            spans.extend([(from, index), (index, to)]);
        }
    }
    path.iter().zip(keep).filter(|(_, keep)| *keep).map(|(point, _)| *point).collect()
}
