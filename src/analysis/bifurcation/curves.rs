//! Curves of folds, branch points, Hopf points and border points in a plane of two parameters.
//!
//! Each is the equilibria of a face with one more equation, whose gradient comes from central differences.

use std::cell::Cell;
use std::rc::Rc;

use super::branch::settle;
use super::diagram::{BifurcationKind, Curve, CurvePoint, Curves, End, Special, Sweep};
use super::face::FaceEquations;
use super::face_problem::FaceProblem;
use super::family::Family;
use super::present::hopf_coefficient;
use super::survey::Survey;
use super::walk::{self, Path, Sample, walk};
use crate::expr::Rounded;
use crate::model::Model;
use crate::numeric::arclength::{CurveNode, CurveProblem, Residual};
use crate::numeric::linear::{self, Complex, Matrix, determinant, modulus};
use crate::numeric::vector::{axis, moved};

/// Diagrams in each parameter, at this many values of the other, give the starting points.
const SLICES: [usize; 2] = [7, 4];

#[derive(Clone, Copy)]
enum Condition {
    /// The Jacobian is singular: a fold, or a branch point where a species invades.
    Singular,
    /// Two minors vanish, one of them in the place of this state's equation, which then holds by itself.
    Crossing(usize),
    /// Two eigenvalues add up to zero.
    Pair,
    /// The equilibrium is on this switch.
    Surface(usize),
}

struct Locus<'a> {
    family: Rc<Family<'a>>,
    face: Rc<FaceEquations>,
    kind: BifurcationKind,
    condition: Condition,
    /// Tells the critical pair from the other eigenvalues.
    frequency: Cell<f64>,
}

/// Follows the bifurcations of equilibria through a rectangle of two parameters.
pub fn bifurcation_curves(model: &Model, sweeps: [Sweep; 2]) -> Result<Curves, String> {
    sweeps.iter().try_for_each(|sweep| sweep.check(&model.system))?;
    if sweeps[0].parameter == sweeps[1].parameter {
        return Err("the two parameters must differ".into());
    }
    let (mut followed, mut curves, mut warnings) = (Vec::<(Locus, Vec<Sample>)>::new(), Vec::new(), Vec::new());
    for (free, held) in [(0, 1), (1, 0)] {
        for value in sweeps[held].spread(SLICES[free]) {
            let slice = model.with_parameter(sweeps[held].parameter, value);
            let survey = Survey::new(&slice, sweeps[free], 3);
            let family = Rc::new(Family::new(model, sweeps.into(), survey.family.scales.clone()));
            for special in &survey.points {
                let mut point = special.point();
                point.insert(special.state.len() + held, value);
                if followed.iter().any(|(locus, samples)| locus.has(samples, special, &point)) {
                    continue;
                }
                let Some((locus, start)) = Locus::through(&family, special, &point) else {
                    let place = family.place(&point);
                    warnings.push(format!("the {} at {place} could not be followed", special.describe()));
                    continue;
                };
                let (samples, ends) = locus.follow(start, &mut warnings);
                curves.push(locus.curve(&samples, ends));
                followed.push((locus, samples));
            }
        }
    }
    Ok(Curves { sweeps, curves, warnings })
}

impl<'a> Locus<'a> {
    fn through(family: &Rc<Family<'a>>, special: &Special, point: &[f64]) -> Option<(Self, CurveNode)> {
        let face = family.face_at(point);
        let on = FaceProblem { family, face: &face };
        let start = |face: Rc<FaceEquations>, condition| {
            let frequency = Cell::new(special.frequency.unwrap_or(0.0));
            let locus = Self { family: family.clone(), face, kind: special.kind, condition, frequency };
            let node = settle(&locus, point).filter(|node| node.distance(point) < 1e-4)?;
            Some((locus, node))
        };
        match special.kind {
            BifurcationKind::Fold => start(face, Condition::Singular),
            BifurcationKind::Hopf => start(face, Condition::Pair),
            BifurcationKind::Branch => {
                let (right, left) = linear::eigenvectors(&on.jacobian(point).0, 0.0)?;
                let share = |k: &usize| (right[*k] * left[*k]).abs();
                let state = face.shape.free[(0..right.len()).max_by(|a, b| share(a).total_cmp(&share(b)))?];
                let invades = face.shape.pinned[state];
                start(face, if invades { Condition::Singular } else { Condition::Crossing(state) })
            }
            BifurcationKind::Border => {
                let nearness = on.surfaces(point).into_iter().map(|surface| surface.value.abs() / surface.error);
                let (switch, _) =
                    nearness.map(|ratio| ratio.max(0.0)).enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
                [true, false].into_iter().find_map(|side| {
                    let mut sides = face.shape.sides.clone();
                    sides[switch] = Some(side);
                    start(family.face(point, sides), Condition::Surface(switch))
                })
            }
        }
    }

    fn has(&self, samples: &[Sample], special: &Special, point: &[f64]) -> bool {
        self.frequency.set(special.frequency.unwrap_or(0.0));
        self.kind == special.kind && walk::passes_through(self, samples, point)
    }

    fn follow(&self, start: CurveNode, warnings: &mut Vec<String>) -> (Vec<Sample>, [End; 2]) {
        let mut half = |start: CurveNode| {
            let home = start.point.clone();
            self.arrive(&home);
            let (samples, stop) = walk(self, start, &home);
            if stop.end().is_failure() {
                let place = self.family.place(&samples[samples.len() - 1].node.point);
                warnings.push(format!("at {place} a {} curve {}", self.kind.name(), stop.end().describe()));
            }
            (samples, stop.end())
        };
        let (ahead, last) = half(start.clone());
        if last == End::Closed {
            return (ahead, [last; 2]);
        }
        let (behind, first) = half(start.reversed());
        (walk::join(behind, ahead), [first, last])
    }

    fn curve(&self, samples: &[Sample], ends: [End; 2]) -> Curve {
        let point = |sample: &Sample| {
            let point = &sample.node.point;
            self.arrive(point);
            let (state, values) = point.split_at(self.family.dimension());
            let frequency = (self.kind == BifurcationKind::Hopf).then(|| self.frequency.get());
            let criticality = frequency
                .filter(|&frequency| frequency > 0.0)
                .and_then(|frequency| hopf_coefficient(&self.family.model_at(point), state, frequency).1);
            CurvePoint { values: [values[0], values[1]], state: state.to_vec(), frequency, criticality }
        };
        Curve { kind: self.kind, points: samples.iter().map(point).collect(), ends }
    }

    /// Of the pairs of eigenvalues with a real sum, the one for which `cost` is least.
    fn pair(&self, point: &[f64], cost: impl Fn(Complex, Complex) -> f64) -> Option<(Complex, Complex)> {
        let values = linear::eigenvalues(&self.face_problem().jacobian(point).0)?;
        let pairs = values.iter().enumerate().flat_map(|(i, &a)| values[i + 1..].iter().map(move |&b| (a, b)));
        let real = pairs.filter(|(a, b)| (a.im == 0.0 && b.im == 0.0) || *a == b.conj());
        real.min_by(|x, y| cost(x.0, x.1).total_cmp(&cost(y.0, y.1)))
    }

    fn critical_pair(&self, point: &[f64]) -> Option<(Complex, Complex)> {
        let known = Complex::new(0.0, self.frequency.get());
        self.pair(point, |a, b| modulus(a - known) + modulus(b + known))
    }

    /// The extra equation, and after it the one that replaces a state's.
    fn conditions(&self, point: &[f64]) -> Option<Vec<f64>> {
        let (on, n) = (self.face_problem(), self.family.dimension());
        Some(match self.condition {
            Condition::Singular => vec![determinant(&on.jacobian(point).0)],
            Condition::Pair => self.critical_pair(point).map(|(a, b)| vec![a.re + b.re])?,
            Condition::Surface(switch) => vec![on.surfaces(point)[switch].value],
            Condition::Crossing(state) => {
                let whole = on.equations(point)?.jacobian;
                // The parameter whose derivative is taken must be one that the curve does not run along.
                let blend = |i: usize| whole[(i, n)] * self.family.sweeps[0].unit(point[n]);
                let other = |i: usize| whole[(i, n + 1)] * self.family.sweeps[1].unit(point[n + 1]);
                let by_parameter = |i, j| if j == state { blend(i) + 0.618 * other(i) } else { whole[(i, j)] };
                vec![determinant(&whole.columns(0, n).into()), determinant(&Matrix::from_fn(n, n, by_parameter))]
            }
        })
    }
}

impl CurveProblem for Locus<'_> {
    fn equations(&self, point: &[f64]) -> Option<Residual> {
        let Residual { mut residual, jacobian } = self.face_problem().equations(point)?;
        let n = residual.len();
        let rows = if let Condition::Crossing(state) = self.condition { vec![n, state] } else { vec![n] };
        let mut jacobian = jacobian.insert_row(n, 0.0);
        residual.push(0.0);
        rows.iter().zip(self.conditions(point)?).for_each(|(&row, value)| residual[row] = value);
        for (j, unit) in self.units(point).into_iter().enumerate() {
            let step = if self.face.shape.pinned.get(j) == Some(&true) { 0.0 } else { 3e-6 * unit };
            let at = |by: f64| self.conditions(&moved(point, &axis(n + 2, j), by));
            let (above, below) = (at(step)?, at(-step)?);
            for (k, &row) in rows.iter().enumerate() {
                jacobian[(row, j)] = if step == 0.0 { 0.0 } else { (above[k] - below[k]) / (2.0 * step) };
            }
        }
        Some(Residual { residual, jacobian })
    }

    fn units(&self, point: &[f64]) -> Vec<f64> {
        self.family.units(point)
    }
}

impl Path for Locus<'_> {
    fn face_problem(&self) -> FaceProblem<'_> {
        FaceProblem { family: &self.family, face: &self.face }
    }

    fn own_limit(&self, point: &[f64]) -> Option<(Rounded, End)> {
        match self.condition {
            // Beyond the zero of the product, the pair is that of a neutral saddle.
            Condition::Pair => {
                let square = self.critical_pair(point).map_or(f64::NAN, |(a, b)| (a * b).re);
                Some((Rounded::new(square, 0.0), End::ZeroFrequency))
            }
            // Without a symmetry to keep it, a crossing breaks up as soon as the second parameter moves.
            Condition::Crossing(state) => {
                let (state_now, model) = (&point[..self.family.dimension()], self.family.model_at(point));
                let unit = self.family.units(point)[state];
                let rate = |x: &[f64]| model.field(x, 0.0)[state].abs();
                let aside = rate(&moved(state_now, &axis(state_now.len(), state), 1e-3 * unit));
                Some((Rounded::new(aside - 10.0 * rate(state_now), 1e-3 * aside), End::Stalled))
            }
            Condition::Singular | Condition::Surface(_) => None,
        }
    }

    fn arrive(&self, point: &[f64]) {
        if let Condition::Pair = self.condition {
            let pair = self.pair(point, |a, b| modulus(a + b) / (modulus(a) + modulus(b)));
            self.frequency.set(pair.map_or(0.0, |(a, _)| a.im.abs()));
        }
    }
}
