//! The flow on the centre manifold of one zero eigenvalue or one imaginary pair, order by order.
//!
//! The parameterisation method: find `x = W(z, z̄)` and `z' = λz + Σ cₘ z^(m+1) z̄^m` (for a real eigenvalue,
//! `s' = λs + Σ cₘ s^(m+1)`) such that `W` carries the second flow onto the first.

use nalgebra::DMatrix;

use crate::expr::Rounded;
use crate::model::{LevelSet, Model, System};
use crate::numeric::linear::{Complex, Entry, Matrix, dot, eigenvalues, eigenvectors, largest, modulus, solve};
use crate::numeric::series::{self, Series};
use crate::numeric::sign::with_input_error;

/// A coefficient counts as zero unless it is this many times its change under a perturbation of the data.
const SIGNIFICANCE: f64 = 30.0;
const STATE_PERTURBATION: f64 = 1e-10;
const PARAMETER_PERTURBATION: f64 = 1e-12;

/// The error of a Lyapunov coefficient, against the size of its terms. A smaller coefficient counts as zero, and the
/// next one decides.
const COEFFICIENT_ERROR: f64 = 1e-12;

/// Three expansions in step: one at the data, and two at data that were perturbed, to show what is noise.
pub(super) struct NormalForm<'a>([Expansion<'a>; 3]);

struct Expansion<'a> {
    system: &'a System,
    level_set: &'a LevelSet,
    /// `W` for each state, then time and the parameters.
    inputs: Vec<Series>,
    perturbation: f64,
    jacobian: Matrix,
    eigenvalue: Complex,
    right: Vec<Complex>,
    /// Scaled so that its product with `right` is 1.
    left: Vec<Complex>,
    /// The length of the whole right eigenvector.
    length: f64,
    coefficients: Vec<Complex>,
    degree: usize,
}

/// Moves a number by about `amount` of itself, differently for each number.
fn perturbed(value: f64, amount: f64) -> f64 {
    let mixed = (value.to_bits() ^ amount.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40;
    value * (1.0 + amount * (0.5 + mixed as f64 / f64::from(1 << 24)))
}

/// Another length of the eigenvector changes the rounding even where all the data are exact.
fn stretch(perturbation: f64) -> f64 {
    1.0 + 0.1 * perturbation
}

fn perturbed_parameter(value: f64, perturbation: f64) -> f64 {
    if with_input_error(value).error == 0.0 { value } else { perturbed(value, perturbation * PARAMETER_PERTURBATION) }
}

impl<'a> NormalForm<'a> {
    /// For the eigenvalue nearest to `frequency`·i. `blur` is the relative error of the state.
    pub fn new(model: &'a Model, level_set: &'a LevelSet, state: &[f64], frequency: f64, blur: f64) -> Option<Self> {
        let expansion = |perturbation: f64, like: Option<&[Complex]>| {
            let state: Vec<f64> =
                state.iter().map(|&x| perturbed(x, perturbation * STATE_PERTURBATION.max(blur))).collect();
            let parameters: Vec<f64> =
                model.parameters.iter().map(|&value| perturbed_parameter(value, perturbation)).collect();
            Expansion::new((&model.system, &model.at(&parameters)), level_set, &state, frequency, perturbation, like)
        };
        let exact = expansion(0.0, None)?;
        let (up, down) = (expansion(1.0, Some(&exact.left))?, expansion(-1.0, Some(&exact.left))?);
        Some(Self([exact, up, down]))
    }

    /// The real part of the next coefficient `cₘ`, for an eigenvector of length 1.
    pub fn next_coefficient(&mut self) -> Option<Rounded> {
        let [exact, up, down] = self.0.each_mut().map(Expansion::next_coefficient);
        let (exact, up, down) = (exact?, up?, down?);
        let spread = (up.value - exact.value).abs().max((down.value - exact.value).abs());
        Some(Rounded::new(exact.value, SIGNIFICANCE * spread + exact.error)).filter(|c| c.error.is_finite())
    }

    /// The coordinate `s` of the orbit that a nearby start follows is this vector times its displacement.
    /// Entries that are only noise are zero, by tests that do not depend on the units of the states:
    /// a perturbation moves them, or in `jacobian` their state does not act on those that carry the eigenvalue.
    pub fn left(&self, jacobian: &Matrix) -> Vec<f64> {
        let [exact, up, down] = &self.0;
        let n = exact.left.len();
        let share = |k: usize| (exact.left[k] * exact.right[k]).size();
        let mut acting: Vec<usize> = (0..n).max_by(|&a, &b| share(a).total_cmp(&share(b))).into_iter().collect();
        while let Some(k) = (0..n).find(|&k| !acting.contains(&k) && acting.iter().any(|&i| jacobian[(i, k)] != 0.0)) {
            acting.push(k);
        }
        let entry = |k: usize| {
            let value = exact.left[k].re;
            let change = |other: &Expansion| (other.left[k].re * stretch(other.perturbation) - value).abs();
            if acting.contains(&k) && value.abs() > SIGNIFICANCE * change(up).max(change(down)) { value } else { 0.0 }
        };
        (0..n).map(entry).collect()
    }
}

impl<'a> Expansion<'a> {
    fn new(
        (system, model): (&'a System, &Model),
        level_set: &'a LevelSet,
        state: &[f64],
        frequency: f64,
        perturbation: f64,
        like: Option<&[Complex]>,
    ) -> Option<Self> {
        let jacobian = level_set.restrict(&model.jacobian(state));
        let distance = |value: &Complex| modulus(value - Complex::new(0.0, frequency));
        let eigenvalue = eigenvalues(&jacobian)?.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        if (eigenvalue.im == 0.0) != (frequency == 0.0) {
            return None;
        }
        let (right, left) = eigenvectors(&jacobian, eigenvalue)?;
        let size = like.map_or(largest(&right).into(), |like| dot(like, &right)) / stretch(perturbation);
        let right: Vec<Complex> = right.iter().map(|entry| entry / size).collect();
        let overlap = dot(&left, &right);
        let left = left.iter().map(|entry| entry / overlap).collect();
        let length = level_set.lift(&right).iter().map(Complex::norm_sqr).sum::<f64>().sqrt();
        let inputs = model.inputs(state, 0.0).into_iter().map(Series::constant).collect();
        let (coefficients, degree) = (Vec::new(), 1);
        let mut expansion = Self {
            system,
            level_set,
            inputs,
            perturbation,
            jacobian,
            eigenvalue,
            right,
            left,
            length,
            coefficients,
            degree,
        };
        expansion.store([1, 0], &expansion.right.clone());
        Some(expansion)
    }

    fn is_real(&self) -> bool {
        self.eigenvalue.im == 0.0
    }

    fn store(&mut self, [j, k]: [usize; 2], term: &[Complex]) {
        let mirrored = !self.is_real() && j != k;
        for (series, value) in self.inputs.iter_mut().zip(self.level_set.lift(term)) {
            series.set([j, k], value);
            if mirrored {
                series.set([k, j], value.conj());
            }
        }
    }

    fn next_coefficient(&mut self) -> Option<Rounded> {
        loop {
            self.degree += 1;
            let constant = |value| perturbed_parameter(value, self.perturbation);
            let rates = series::evaluate(&self.system.graph, &self.system.rates, &self.inputs, self.degree, constant);
            let mut found = None;
            for k in 0..=if self.is_real() { 0 } else { self.degree / 2 } {
                found = self.solve_term([self.degree - k, k], &rates)?.or(found);
            }
            if let Some(Rounded { value, error }) = found {
                let unit = libm::pow(self.length, 1.0 - self.degree as f64);
                return Some(Rounded::new(value * unit, error * unit));
            }
        }
    }

    /// Solves the homological equation of `z^j z̄^k`, and gives the coefficient if the term is resonant.
    fn solve_term(&mut self, [j, k]: [usize; 2], rates: &[Series]) -> Option<Option<Rounded>> {
        let n = self.right.len();
        let (mut known, mut size) = (Vec::with_capacity(n + 1), 0.0);
        for (&state, left) in self.level_set.free.iter().zip(&self.left) {
            let (carried, nonlinear) = (self.carried([j, k], &self.inputs[state]), rates[state].get([j, k]));
            size += left.size() * (carried.size() + nonlinear.size());
            known.push(carried - nonlinear);
        }
        let is_resonant = self.is_real() || j == k + 1;
        let shift = self.eigenvalue * j as f64 + self.eigenvalue.conj() * k as f64;
        let rows = n + usize::from(is_resonant);
        let bordered = DMatrix::from_fn(rows, rows, |row, column| match (row < n, column < n) {
            (true, true) => self.jacobian[(row, column)] - shift * f64::from(row == column),
            (true, false) => -self.right[row],
            (false, true) => self.left[column],
            (false, false) => Complex::default(),
        });
        known.resize(rows, Complex::default());
        let solution = solve(&bordered, &known)?;
        self.store([j, k], &solution[..n]);
        self.coefficients.extend(solution.get(n));
        Some(solution.get(n).map(|coefficient| Rounded::new(coefficient.re, COEFFICIENT_ERROR * size)))
    }

    /// The term in `z^j z̄^k` of the time derivative of `series`, from the coefficients known so far.
    fn carried(&self, [j, k]: [usize; 2], series: &Series) -> Complex {
        let from = |(m, c): (usize, &Complex)| {
            let lower = [j.checked_sub(m)?, if self.is_real() { 0 } else { k.checked_sub(m)? }];
            Some((c * lower[0] as f64 + c.conj() * lower[1] as f64) * series.get(lower))
        };
        (1..).zip(&self.coefficients).filter_map(from).sum()
    }
}

/// The first Lyapunov coefficient of the pair ±`frequency`·i, for an eigenvector of length 1; negative
/// at a supercritical Hopf point. It cannot be told from zero if it is within its error.
pub fn first_lyapunov(model: &Model, state: &[f64], frequency: f64) -> Option<Rounded> {
    let level_set = model.level_set(state);
    let frequency = Some(frequency.abs()).filter(|frequency| *frequency > 0.0)?;
    let c = NormalForm::new(model, &level_set, state, frequency, 0.0)?.next_coefficient()?;
    Some(Rounded::new(c.value / frequency, c.error / frequency))
}

/// The real part of the cubic coefficient against its modulus: it has the sign of the first Lyapunov coefficient, and
/// depends on no units.
pub fn lyapunov_phase(model: &Model, state: &[f64], frequency: f64) -> Option<f64> {
    let level_set = model.level_set(state);
    let mut expansion =
        Expansion::new((&model.system, model), &level_set, state, frequency, 0.0, None).filter(|_| frequency > 0.0)?;
    let real = expansion.next_coefficient()?;
    let cubic = *expansion.coefficients.last()?;
    (real.value.abs() > real.error).then(|| cubic.re / modulus(cubic))
}

/// The size, relative to the state, of the cycle that the normal form of the pair with this `frequency` predicts.
pub fn predicted_amplitude(model: &Model, state: &[f64], frequency: f64) -> Option<f64> {
    let level_set = model.level_set(state);
    let mut expansion = Expansion::new((&model.system, model), &level_set, state, frequency, 0.0, None)?;
    expansion.next_coefficient()?;
    let radius = (-expansion.eigenvalue.re / expansion.coefficients.last()?.re).sqrt();
    let swings = level_set.lift(&expansion.right).into_iter().zip(model.scales(state));
    let widest = swings.map(|(entry, scale)| 2.0 * radius * modulus(entry) / scale).fold(0.0, f64::max);
    radius.is_finite().then_some(widest)
}
