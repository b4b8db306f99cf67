//! Pseudo-arclength continuation of a curve given by m equations in m + 1 unknowns.
//!
//! Lengths are measured in units that the problem chooses afresh at each point, so one step can be
//! a tenth of 1e-9 in one unknown and a tenth of 1e9 in another.

use super::linear::{Factors, Matrix, largest};
use super::roots::bracketed_root;
use super::vector::{axis, difference, inner, length, moved, times};

const NEWTON_STEPS: usize = 9;
/// A step may turn the tangent by about 14 degrees.
const MIN_COSINE: f64 = 0.97;

pub struct Residual {
    pub residual: Vec<f64>,
    pub jacobian: Matrix,
}

pub trait CurveProblem {
    /// `None` where the equations are undefined.
    fn equations(&self, point: &[f64]) -> Option<Residual>;

    /// The change of each unknown that counts as length 1 near a point.
    fn units(&self, point: &[f64]) -> Vec<f64>;

    /// The length of a Newton step that counts as convergence.
    fn tolerance(&self) -> f64 {
        1e-10
    }
}

/// A point of the curve.
#[derive(Clone, Debug)]
pub struct CurveNode {
    pub point: Vec<f64>,
    /// Of length 1 in `units`.
    pub tangent: Vec<f64>,
    pub units: Vec<f64>,
    /// The sign of the Jacobian bordered by the tangent. It changes at a branch point, and on a jump to another curve.
    orientation: bool,
}

/// Factors a matrix whose columns go with unknowns of these units.
pub fn factor(matrix: &Matrix, units: &[f64]) -> Option<Factors<f64>> {
    let size = |i: usize| (0..units.len()).map(|j| (matrix[(i, j)] * units[j]).abs()).fold(0.0, f64::max);
    let rows = (0..matrix.nrows()).map(size).map(|size| if size.is_normal() { 1.0 / size } else { 1.0 }).collect();
    Factors::scaled(matrix, rows, units.to_vec(), 0.0).filter(|factors| factors.rank() == matrix.nrows())
}

/// Newton's method in the plane through `guess` that is normal to `direction`, which the tangent then follows.
pub fn correct(problem: &impl CurveProblem, guess: &[f64], direction: &[f64]) -> Option<CurveNode> {
    let (units, tolerance, last) = (problem.units(guess), problem.tolerance(), guess.len() - 1);
    let (mut point, mut previous) = (guess.to_vec(), f64::INFINITY);
    for _ in 0..NEWTON_STEPS {
        let Residual { mut residual, jacobian } = problem.equations(&point)?;
        let mut bordered = jacobian.insert_row(last, 0.0);
        (0..=last).for_each(|j| bordered[(last, j)] = direction[j] / units[j] / units[j]);
        let factors = factor(&bordered, &units)?;
        residual.push(0.0);
        let step = factors.solve(&residual);
        let size = length(&step, &units);
        point = moved(&point, &step, -1.0);
        // Steps that stop shrinking have reached the rounding error, or are lost.
        let stagnant = size > 0.7 * previous;
        if size <= tolerance || (stagnant && size <= 300.0 * tolerance) {
            return CurveNode::new(problem, point, &factors.solve(&axis(last + 1, last)), factors.is_positive());
        }
        if stagnant || !size.is_finite() {
            return None;
        }
        previous = size;
    }
    None
}

/// Newton's method with the shortest steps, which finds some point of the curve from far away.
pub fn approach(problem: &impl CurveProblem, start: &[f64], allowed: impl Fn(&[f64]) -> bool) -> Option<CurveNode> {
    let mut point = start.to_vec();
    for _ in 0..40 {
        let (units, Residual { residual, jacobian }) = (problem.units(&point), problem.equations(&point)?);
        let factors = factor(&jacobian, &units)?;
        let (step, along) = (factors.solve(&residual), factors.right_null());
        let step = moved(&step, &along, -inner(&step, &along, &units) / inner(&along, &along, &units));
        let size = length(&step, &units);
        if size < 1e-6 {
            return correct(problem, &point, &along);
        }
        point = moved(&point, &step, -(0.8 / size).min(1.0));
        if !allowed(&point) {
            break;
        }
    }
    None
}

impl CurveNode {
    fn new(problem: &impl CurveProblem, point: Vec<f64>, direction: &[f64], orientation: bool) -> Option<Self> {
        let units = problem.units(&point);
        let direction = times(direction, 1.0 / largest(direction));
        let tangent = times(&direction, 1.0 / length(&direction, &units));
        tangent.iter().all(|x| x.is_finite()).then_some(Self { point, tangent, units, orientation })
    }

    /// A node from a point and a tangent that are known already.
    pub fn along(problem: &impl CurveProblem, point: Vec<f64>, direction: &[f64]) -> Option<Self> {
        Self::new(problem, point, direction, true)
    }

    pub fn reversed(&self) -> Self {
        Self { tangent: times(&self.tangent, -1.0), orientation: !self.orientation, ..self.clone() }
    }

    pub fn distance(&self, point: &[f64]) -> f64 {
        length(&difference(point, &self.point), &self.units)
    }

    fn cosine(&self, direction: &[f64]) -> f64 {
        inner(&self.tangent, direction, &self.units) / length(direction, &self.units)
    }
}

/// Chooses the lengths of steps.
#[derive(Clone, Copy)]
pub struct StepControl {
    pub next: f64,
    pub longest: f64,
    pub shortest: f64,
    /// The longest step that may change the orientation, so that a narrow gap is not taken for a crossing.
    pub crossing: f64,
}

impl StepControl {
    /// The next point, or `None` if even the shortest step fails.
    pub fn advance(&mut self, problem: &impl CurveProblem, from: &CurveNode) -> Option<CurveNode> {
        while self.next >= self.shortest {
            let step = self.next;
            let guess = moved(&from.point, &from.tangent, step);
            let found = correct(problem, &guess, &from.tangent).filter(|node| {
                length(&difference(&node.point, &guess), &from.units) <= 0.2 * step
                    && from.cosine(&node.tangent) >= MIN_COSINE
                    && (node.orientation == from.orientation || step <= self.crossing)
            });
            if let Some(node) = found {
                let growth = if from.cosine(&node.tangent) > 0.993 { 1.7 } else { 1.0 };
                self.next = (step * growth).min(self.longest);
                return Some(node);
            }
            self.next *= 0.4;
        }
        None
    }
}

/// The part of a curve between two neighbouring nodes.
#[derive(Clone, Copy)]
pub struct CurveArc<'a>(pub &'a CurveNode, pub &'a CurveNode);

impl CurveArc<'_> {
    /// The point and the derivative of Hermite's cubic at a fraction of the way.
    fn interpolate(self, s: f64) -> (Vec<f64>, Vec<f64>) {
        let Self(a, b) = self;
        let span = a.distance(&b.point);
        let span_at_b = span / length(&b.tangent, &a.units);
        let coordinate = |i: usize| {
            let (chord, start, end) = (b.point[i] - a.point[i], a.tangent[i] * span, b.tangent[i] * span_at_b);
            let (square, cube) = (3.0 * chord - 2.0 * start - end, start + end - 2.0 * chord);
            (a.point[i] + s * (start + s * (square + s * cube)), start + s * (2.0 * square + 3.0 * s * cube))
        };
        (0..a.point.len()).map(coordinate).unzip()
    }

    /// The point at a fraction of the way. Next to a branch point the cubic is better than Newton's method.
    pub fn at(self, problem: &impl CurveProblem, fraction: f64) -> CurveNode {
        let (guess, direction) = self.interpolate(fraction);
        let room = 0.02 * self.0.distance(&self.1.point);
        correct(problem, &guess, &direction)
            .filter(|node| node.distance(&guess) <= room && node.cosine(&direction) >= MIN_COSINE)
            .or_else(|| CurveNode::new(problem, guess, &direction, self.0.orientation))
            .unwrap_or_else(|| self.0.clone())
    }

    /// The point where `function` is zero, given its values of opposite sign at the two ends.
    pub fn zero(self, problem: &impl CurveProblem, ends: [f64; 2], function: impl Fn(&CurveNode) -> f64) -> CurveNode {
        let tolerance = 1e-3 * problem.tolerance() / self.0.distance(&self.1.point);
        let fraction = bracketed_root([0.0, 1.0], ends, tolerance, |s| function(&self.at(problem, s)));
        self.at(problem, fraction)
    }

    /// Whether the curve passes through a point here.
    pub fn contains(self, problem: &impl CurveProblem, point: &[f64]) -> bool {
        let Self(a, b) = self;
        let span = a.distance(&b.point);
        if a.distance(point) > 1.05 * span + 1e-9 {
            return false;
        }
        let chord = difference(&b.point, &a.point);
        let fraction = inner(&difference(point, &a.point), &chord, &a.units) / (span * span);
        if !(-1e-6..=1.0 + 1e-6).contains(&fraction) {
            return false;
        }
        let near = self.interpolate(fraction).0;
        let ahead = inner(&difference(point, &near), &chord, &a.units) / (span * span);
        let guess = moved(&near, &chord, ahead);
        length(&difference(point, &guess), &a.units) <= 0.02 * span + 1e-9
            && correct(problem, &guess, &chord).is_none_or(|node| node.distance(point) < 1e4 * problem.tolerance())
    }
}
