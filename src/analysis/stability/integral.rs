//! First integrals that show a centre to be neutral, with no series.
//!
//! Each rests on an identity between analytic functions, which is tested at points in general position, near and far.

use crate::analysis::linearise::Linearisation;
use crate::expr::{Binary, Rounded, Scalar};
use crate::model::{Feature, Model};
use crate::numeric::sign::INPUT_ERROR;

/// An identity holds if its terms cancel to this share of their size, beyond their rounding errors.
const CANCELLATION: f64 = 1e3 * INPUT_ERROR;

/// Points in general position about an equilibrium in a plane, relative to its size.
const SHIFTS: [[f64; 2]; 3] = [[0.67, 0.31], [-0.43, 0.59], [0.23, -0.71]];

/// Terms of high order, or in large units, show only this much further out. There the rates need not be defined.
const STRETCHES: [f64; 4] = [1.0, 30.0, 1e4, 1e9];

/// Far out it is positive, so that a population stays so.
fn stretched(shift: f64, stretch: f64) -> f64 {
    if stretch > 1.0 { shift.abs() * stretch } else { shift }
}

/// Whether two values agree at each of the points that `pair` makes of the shifts.
fn are_equal(pair: impl Fn([f64; 2]) -> [[Rounded; 2]; 2]) -> bool {
    let agree = |[a, b]: [Rounded; 2], stretch: f64| {
        let error = a.error + b.error + CANCELLATION * a.value.abs();
        if error.is_finite() { (a.value - b.value).abs() <= error } else { stretch > 1.0 }
    };
    STRETCHES.into_iter().all(|stretch| {
        SHIFTS
            .iter()
            .flat_map(|shifts| pair(shifts.map(|shift| stretched(shift, stretch))))
            .all(|pair| agree(pair, stretch))
    })
}

/// The states that are present at an equilibrium, on the invariant face where the others are absent.
struct Face<'a> {
    model: &'a Model,
    state: &'a [f64],
    jacobian: &'a [f64],
    present: Vec<usize>,
    /// Whether the states are taken in logarithms.
    in_logarithms: bool,
}

/// Whether the `critical` eigenvalues are exactly those of the present states, and their flow is conservative.
pub fn has_first_integral(model: &Model, state: &[f64], linear: &Linearisation, critical: usize) -> bool {
    let slopes = model.system.jacobian_tape();
    let present: Vec<usize> = (0..state.len()).filter(|&i| !(slopes.can_be_absent[i] && state[i] == 0.0)).collect();
    if present.len() != critical || !model.system.has_only(&[Feature::Jumps]) {
        return false;
    }
    let mut face = Face { model, state, jacobian: &linear.jacobian, present, in_logarithms: true };
    [true, false].into_iter().any(|in_logarithms| {
        face.in_logarithms = in_logarithms;
        (!in_logarithms || face.present.iter().all(|&i| state[i] > 0.0))
            && (face.keeps_areas() || face.keeps_volterra_sum())
    }) || face.is_separable()
        || face.is_reversible()
}

impl Face<'_> {
    fn slope(&self, i: usize, j: usize) -> f64 {
        self.jacobian[i * self.state.len() + j]
    }

    fn divisor(&self, x: f64) -> f64 {
        if self.in_logarithms { x } else { 1.0 }
    }

    /// Whether the sum over the present states of `by_rate·fᵢ + by_slope·∂fᵢ/∂xᵢ` vanishes,
    /// where `factors` gives those two from the state's index and value.
    fn vanishes(&self, factors: impl Fn(usize, f64) -> [f64; 2]) -> bool {
        let (slopes, n) = (self.model.system.jacobian_tape(), self.state.len());
        let scales = self.model.scales(self.state);
        [1.0, 2.0, 3.0].into_iter().flat_map(|trial| STRETCHES.map(|stretch| (trial, stretch))).all(
            |(trial, stretch)| {
                let mut point = self.state.to_vec();
                self.present.iter().for_each(|&i| {
                    point[i] += scales[i] * stretched(0.7 * libm::sin(trial * (2.0 + 1.7 * i as f64)), stretch)
                });
                let here = slopes.at(&self.model.inputs_with_errors(&point));
                let terms = self
                    .present
                    .iter()
                    .flat_map(|&i| factors(i, point[i]).into_iter().zip([here.rates()[i], here.jacobian()[i * n + i]]));
                let (sum, error) = terms.fold((0.0, 0.0), |(sum, error), (factor, term)| {
                    (sum + factor * term.value, error + factor.abs() * (term.error + CANCELLATION * term.value.abs()))
                });
                if error.is_finite() { f64::abs(sum) <= error } else { stretch > 1.0 }
            },
        )
    }

    /// For two present states: their rates when they are moved by these shares of their sizes.
    fn planar_rates(&self, shifts: [f64; 2]) -> [Rounded; 2] {
        let (mut point, scales) = (self.state.to_vec(), self.model.scales(self.state));
        self.present.iter().zip(shifts).for_each(|(&i, shift)| point[i] += shift * scales[i]);
        let here = self.model.system.jacobian_tape().at(&self.model.inputs_with_errors(&point));
        [0, 1].map(|k| here.rates()[self.present[k]])
    }

    /// Rates that are each a function of x times a function of y have a first integral, by separation of variables.
    fn is_separable(&self) -> bool {
        self.present.len() == 2
            && are_equal(|[x, y]| {
                let [a, b, c, d] =
                    [[x, y], [0.8 * y, 0.5 * x], [x, 0.5 * x], [0.8 * y, y]].map(|shifts| self.planar_rates(shifts));
                [0, 1].map(|k| [Rounded::binary(Binary::Mul, a[k], b[k]), Rounded::binary(Binary::Mul, c[k], d[k])])
            })
    }

    /// A rotation that a mirror turns into its own reverse closes every orbit (Poincaré).
    fn is_reversible(&self) -> bool {
        let mirrors = |signs: [f64; 2]| {
            are_equal(|[x, y]| {
                let (own, image) = (self.planar_rates([x, y]), self.planar_rates([signs[0] * x, signs[1] * y]));
                [0, 1].map(|k| [Rounded::new(-signs[k] * own[k].value, own[k].error), image[k]])
            })
        };
        self.present.len() == 2 && (mirrors([1.0, -1.0]) || mirrors([-1.0, 1.0]))
    }

    /// A rotation in a plane with no divergence is Hamiltonian, like a pendulum.
    fn keeps_areas(&self) -> bool {
        let [a, b] = self.present[..] else { return false };
        let rotates = self.slope(a, a) * self.slope(b, b) > self.slope(a, b) * self.slope(b, a);
        rotates
            && self.slope(a, b) * self.slope(b, a) < 0.0
            && self.vanishes(|_, x| [if self.in_logarithms { -1.0 / x } else { 0.0 }, 1.0])
    }

    /// Volterra's `Σ dᵢ (xᵢ − xᵢ* ln xᵢ)`, or `Σ dᵢ (xᵢ − xᵢ*)²`, with the weights that make the interactions skew.
    fn keeps_volterra_sum(&self) -> bool {
        let interaction = |i: usize, j: usize| self.slope(i, j) / self.divisor(self.state[i]);
        let mut weights = vec![0.0; self.state.len()];
        for &first in &self.present {
            let mut reached = if weights[first] == 0.0 { vec![(first, 1.0)] } else { Vec::new() };
            while let Some((i, weight)) = reached.pop() {
                if !(weight > 0.0 && f64::is_finite(weight)) {
                    return false;
                }
                weights[i] = weight;
                let partners = self.present.iter().filter(|&&j| weights[j] == 0.0 && interaction(i, j) != 0.0);
                reached.extend(partners.map(|&j| (j, -weight * interaction(i, j) / interaction(j, i))));
            }
        }
        self.vanishes(|i, x| [weights[i] * (x - self.state[i]) / self.divisor(x), 0.0])
    }
}
