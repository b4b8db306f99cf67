//! From an equilibrium to a nearby bifurcation, with any number of parameters free.
//!
//! The Gauss-Newton method solves the equations and one test function, with the shortest step in the states and the
//! parameters together. States that are absent stay so. Every row is scaled by the size of its terms, so that no
//! step gains by merely slowing the system down.

use super::derivatives::Site;
use super::diagram::BifurcationKind;
use super::reduction::Reduction;
use crate::analysis::stability::lyapunov_phase;
use crate::expr::Rounded;
use crate::model::JacobianValues;
use crate::model::Model;
use crate::numeric::linear::{self, Complex, Matrix, irreducible_blocks, largest, submatrix};
use crate::numeric::numbers::values;

const MAX_STEPS: usize = 24;
/// The step of the differences, in e-folds.
const DIFFERENCE: f64 = 1e-7;
/// The whole range of a parameter counts as this many e-folds of a state, as a default range nearly is.
const RANGE: f64 = 5.0;
/// A residual below this is solved. The steps go on while they still gain digits.
const SOLVED: f64 = 1e-9;
/// After so many steps that were cut to their limit, the bifurcation is taken to be out of reach.
const MAX_LONG_STEPS: usize = 9;

/// The model at a place: for each free parameter, the share of the way through its range.
pub type Models<'a> = &'a dyn Fn(&[f64]) -> Option<Model>;
/// A function of the place that is to vanish too.
pub type Constraint<'a> = &'a dyn Fn(&[f64]) -> Option<f64>;

/// One surface of bifurcations.
#[derive(Clone, Debug, PartialEq)]
pub struct Surface {
    pub kind: BifurcationKind,
    /// The states that are not at an end of their range, nor at zero.
    present: Vec<usize>,
    /// At a branch point, the other states that invade together.
    invaders: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct SurfacePoint {
    pub state: Vec<f64>,
    pub place: Vec<f64>,
}

/// The sizes of the states, of the terms of their rates, and of the terms on the Jacobian's diagonal.
struct Sizes {
    states: Vec<f64>,
    rates: Vec<f64>,
    growths: Vec<f64>,
}

impl Sizes {
    fn at(model: &Model, state: &[f64]) -> (Self, JacobianValues<Rounded>) {
        // With one relative error for every input, the error of a result is the size of its terms.
        let inputs: Vec<Rounded> =
            model.inputs(state, 0.0).into_iter().map(|x| Rounded::new(x, SOLVED * x.abs())).collect();
        let here = model.system.jacobian_tape().at(&inputs);
        let size = |entry: &Rounded| (entry.error / SOLVED).max(f64::MIN_POSITIVE);
        let growths = here.jacobian().iter().step_by(state.len() + 1).map(size).collect();
        (Self { states: model.scales(state), rates: here.rates().iter().map(size).collect(), growths }, here)
    }
}

impl Surface {
    /// Those that an equilibrium might meet.
    pub fn all_from(model: &Model, state: &[f64]) -> Vec<Self> {
        let (n, free, jacobian) = (state.len(), model.level_set(state).free, model.jacobian(state));
        let is_present = |&i: &usize| state[i] != 0.0 && !model.system.ranges[i].contains(&state[i]);
        let present: Vec<usize> = (0..n).filter(|i| is_present(i) || (state[*i] != 0.0 && !free.contains(i))).collect();
        let (moving, absent): (Vec<usize>, Vec<usize>) = free.into_iter().partition(is_present);
        let surface = |kind, invaders| Self { kind, present: present.clone(), invaders };
        let blocks = irreducible_blocks(absent.len(), |i, j| jacobian[absent[i] * n + absent[j]] != 0.0);
        let branches = blocks
            .into_iter()
            .map(|block| surface(BifurcationKind::Branch, block.into_iter().map(|k| absent[k]).collect()));
        let fold = (!moving.is_empty()).then(|| surface(BifurcationKind::Fold, Vec::new()));
        let hopf = (moving.len() > 1).then(|| surface(BifurcationKind::Hopf, Vec::new()));
        let mut all: Vec<Self> = branches.chain(fold).chain(hopf).collect();
        // A state that may change sign need not stay at zero.
        let signed: Vec<usize> = absent.into_iter().filter(|&i| model.system.ranges[i][0] < 0.0).collect();
        let kinds = if signed.is_empty() { 0 } else { (signed.len() + moving.len()).min(2) };
        let mut present = [present, signed].concat();
        present.sort_unstable();
        all.extend([BifurcationKind::Fold, BifurcationKind::Hopf].into_iter().take(kinds).map(|kind| Self {
            kind,
            present: present.clone(),
            invaders: Vec::new(),
        }));
        all
    }

    /// The point of the surface that the method reaches from `start`, with each share between 0 and 1.
    /// `has_signs` says whether a free parameter may pass through zero.
    pub fn locate(
        &self,
        start: &SurfacePoint,
        models: Models,
        constraint: Option<Constraint>,
        has_signs: bool,
    ) -> Option<SurfacePoint> {
        let first = models(&start.place)?;
        // Where a state or a parameter can pass through zero, so can all the terms. Their sizes are then those at the start.
        let is_signed = has_signs || first.system.ranges.iter().any(|range| range[0] < 0.0);
        let fixed = is_signed.then(|| {
            let usual = |(i, x): (usize, &f64)| {
                if first.system.ranges[i][0] < 0.0 { x.abs().max(first.usual_size(i)) } else { *x }
            };
            Sizes::at(&first, &start.state.iter().enumerate().map(usual).collect::<Vec<_>>()).0
        });
        let (scales, ranges, k) = (first.scales(&start.state), &first.system.ranges, self.present.len());
        let moved = |point: &mut SurfacePoint, column: usize, step: f64| match self.present.get(column) {
            Some(&i) if ranges[i][0] >= 0.0 => point.state[i] *= libm::exp(step),
            Some(&i) => point.state[i] += step * scales[i].max(first.usual_size(i)),
            None => point.place[column - k] = (point.place[column - k] + step / RANGE).clamp(0.0, 1.0),
        };
        let residuals = |point: &SurfacePoint, model: &Model, extra: Option<f64>| {
            let rows = self.residuals(model, &point.state, fixed.as_ref())?;
            Some([&rows[..], extra.as_slice()].concat()).filter(|rows| rows.iter().all(|row| row.is_finite()))
        };
        let extra = |place: &[f64]| constraint.map_or(Some(None), |constraint| constraint(place).map(Some));
        let (mut point, mut long_steps, mut best) = (start.clone(), 0, None::<(f64, SurfacePoint)>);
        for _ in 0..MAX_STEPS {
            let (model, own) = (models(&point.place)?, extra(&point.place)?);
            let here = residuals(&point, &model, own)?;
            let size = largest(&here);
            if best.as_ref().is_some_and(|best| size > 0.3 * best.0) {
                break;
            }
            best = (size < SOLVED).then(|| (size, point.clone()));
            if size < 4.0 * f64::EPSILON {
                break;
            }
            let mut slopes = Matrix::zeros(here.len(), k + point.place.len());
            for column in 0..slopes.ncols() {
                let step = if column >= k && point.place[column - k] > 0.5 { -DIFFERENCE } else { DIFFERENCE };
                let mut near = point.clone();
                moved(&mut near, column, step);
                let there = match column < k {
                    true => residuals(&near, &model, own)?,
                    false => residuals(&near, &models(&near.place)?, extra(&near.place)?)?,
                };
                (0..here.len()).for_each(|row| slopes[(row, column)] = (there[row] - here[row]) / step);
            }
            let is_blocked = |column: usize, step: f64| {
                column >= k && point.place[column - k] == f64::from(step > 0.0) && step != 0.0
            };
            let step = shortest_step(slopes, &here, is_blocked)?;
            let length = largest(&step).max(1.0);
            long_steps += usize::from(length > 1.0);
            if long_steps > MAX_LONG_STEPS || length > 1e4 {
                return None;
            }
            step.iter().enumerate().for_each(|(column, step)| moved(&mut point, column, step / length));
        }
        best.map(|best| best.1).filter(|found| first.system.in_range(&found.state))
    }

    /// The rates of the present states, the totals, and last the test function.
    fn residuals(&self, model: &Model, state: &[f64], fixed: Option<&Sizes>) -> Option<Vec<f64>> {
        let ((own, here), level) = (Sizes::at(model, state), model.level_set(state));
        let sizes = fixed.unwrap_or(&own);
        let size = |i: usize| sizes.rates[i];
        let positions =
            |states: &[usize]| (0..level.free.len()).filter(|&k| states.contains(&level.free[k])).collect::<Vec<_>>();
        let (moving, jacobian) = (positions(&self.present), level.restrict(&values(here.jacobian())));
        let mut rows: Vec<f64> =
            moving.iter().map(|&k| here.rates()[level.free[k]].value / size(level.free[k])).collect();
        for (total, value) in model.conserved() {
            let size: f64 = total.weights.iter().zip(state).map(|(weight, x)| (weight * x).abs()).sum();
            rows.extend((size > 0.0).then(|| (total.at(state) - value) / size));
        }
        rows.push(match self.kind {
            BifurcationKind::Hopf => least_damped(&linear::eigenvalues(&submatrix(&jacobian, &moving))?)?.0,
            BifurcationKind::Branch => {
                let terms = self.invaders.iter().map(|&i| sizes.growths[i]);
                let growth = linear::eigenvalues(&submatrix(&jacobian, &positions(&self.invaders)))?.first()?.re;
                libm::asinh(
                    growth / terms.fold(f64::INFINITY, f64::min).max(1e-3 * growth.abs()).max(f64::MIN_POSITIVE),
                )
            }
            BifurcationKind::Fold | BifurcationKind::Border => {
                let entry = |i: usize, j: usize| {
                    jacobian[(moving[i], moving[j])] * sizes.states[level.free[moving[j]]] / size(level.free[moving[i]])
                };
                let elasticities = Matrix::from_fn(moving.len(), moving.len(), entry);
                // Each row is at most 1, so the determinant of many is small anywhere.
                linear::determinant(&elasticities) * libm::pow(3.0, moving.len() as f64)
            }
        });
        Some(rows)
    }

    /// The coefficient of the normal form against the size of its terms. It is positive at a backward branch point and
    /// at a subcritical Hopf point. That of a fold has no sign of its own.
    pub fn coefficient(&self, model: &Model, state: &[f64]) -> Option<f64> {
        match self.kind {
            BifurcationKind::Hopf => {
                let jacobian = model.level_set(state).restrict(&model.jacobian(state));
                lyapunov_phase(model, state, least_damped(&linear::eigenvalues(&jacobian)?)?.1)
            }
            BifurcationKind::Branch => Reduction::new(Site::new(model, state, 0))?.inward_curvature(),
            BifurcationKind::Fold | BifurcationKind::Border => None,
        }
    }
}

/// Of the neighbouring eigenvalues that are a complex pair, or real with one sign: the least damping, which is zero
/// at a Hopf point, and its frequency.
fn least_damped(eigenvalues: &[Complex]) -> Option<(f64, f64)> {
    let pairs = eigenvalues.windows(2).filter(|pair| pair[0].im == -pair[1].im && (pair[0] * pair[1]).re > 0.0);
    let damping = |pair: &[Complex]| {
        (libm::asinh(0.5 * (pair[0].re + pair[1].re) / (pair[0] * pair[1]).re.sqrt()), pair[0].im.abs())
    };
    pairs.map(damping).min_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))
}

/// The shortest step that zeroes the linearised residuals, without the columns that would go past an end.
fn shortest_step(mut slopes: Matrix, residuals: &[f64], is_blocked: impl Fn(usize, f64) -> bool) -> Option<Vec<f64>> {
    loop {
        let (rows, columns) = slopes.shape();
        let product = |a: usize, b: usize| (0..columns).map(|j| slopes[(a, j)] * slopes[(b, j)]).sum::<f64>();
        // A little damping lets one equation repeat another, as it does under a `let` on the surface.
        let gram =
            Matrix::from_fn(
                rows,
                rows,
                |a, b| if a == b { product(a, a) * (1.0 + 1e-13) + 1e-15 } else { product(a, b) },
            );
        let weights = linear::solve(&gram, residuals)?;
        let step: Vec<f64> =
            (0..columns).map(|j| -(0..rows).map(|i| slopes[(i, j)] * weights[i]).sum::<f64>()).collect();
        let blocked: Vec<usize> = (0..columns).filter(|&j| is_blocked(j, step[j])).collect();
        if blocked.is_empty() {
            return step.iter().all(|x| x.is_finite()).then_some(step);
        }
        blocked.into_iter().for_each(|j| slopes.column_mut(j).fill(0.0));
    }
}
