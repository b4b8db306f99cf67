//! Eigenvalues, with bounds on their errors that do not depend on the units of the states.

use nalgebra::{DMatrix, Schur};
use serde::{Deserialize, Serialize};

use super::blocks::{balance, irreducible_blocks, submatrix};
use super::factor::{Entry, Factors, inverse};
use super::{Complex, Matrix, dot, largest, modulus, power_of_two};

/// Larger blocks get a bound from the norm alone, since eigenvectors cost one factorisation each.
const LARGEST_WITH_VECTORS: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Eigenvalue {
    pub re: f64,
    pub im: f64,
    /// A bound on the distance to the true eigenvalue, to first order in the errors of the entries.
    pub error: f64,
    /// The part of `error` that those errors cause. Unlike the rest, it varies smoothly with the matrix.
    pub sensitivity: f64,
}

impl Eigenvalue {
    pub fn value(&self) -> Complex {
        Complex::new(self.re, self.im)
    }

    /// Whether the real part cannot be told from zero.
    pub fn is_critical(&self) -> bool {
        self.re.abs() <= self.error
    }

    /// Whether the imaginary part cannot be told from zero.
    pub fn is_real(&self) -> bool {
        self.im.abs() <= self.error
    }
}

/// All eigenvalues, by falling real part, the upper one of a pair first. `None` if an entry is not finite.
pub fn eigenvalues(matrix: &Matrix) -> Option<Vec<Complex>> {
    let mut all = Vec::with_capacity(matrix.nrows());
    for indices in finite_blocks(matrix, |i, j| matrix[(i, j)] != 0.0)? {
        let mut block = submatrix(matrix, &indices);
        balance(&mut block);
        all.extend(block_eigenvalues(&block)?);
    }
    all.sort_by(|a, b| order(*a, *b));
    Some(all)
}

/// As [`eigenvalues`], for a matrix whose entries are known to within `errors`.
pub fn spectrum(matrix: &Matrix, errors: &Matrix) -> Option<Vec<Eigenvalue>> {
    let mut all = Vec::with_capacity(matrix.nrows());
    for indices in finite_blocks(matrix, |i, j| matrix[(i, j)] != 0.0 || errors[(i, j)] != 0.0)? {
        if let [i] = indices[..] {
            let error = errors[(i, i)];
            all.push(Eigenvalue { re: matrix[(i, i)] + 0.0, im: 0.0, error, sensitivity: error });
            continue;
        }
        let mut block = submatrix(matrix, &indices);
        let scales = balance(&mut block);
        let n = indices.len();
        let errors = Matrix::from_fn(n, n, |i, j| errors[(indices[i], indices[j])] * scales[j] / scales[i]);
        let values = block_eigenvalues(&block)?;
        for (index, _) in values.iter().enumerate().filter(|(_, value)| value.im >= 0.0) {
            let bounded = bound(&block, &errors, &values, index);
            all.push(bounded);
            if values[index].im > 0.0 {
                all.push(Eigenvalue { im: -bounded.im, ..bounded });
            }
        }
    }
    all.sort_by(|a, b| order(a.value(), b.value()));
    Some(all)
}

/// Right and left vectors `(x, y)` with `A x = λ x` and `yᵀ A = λ yᵀ`. Nothing is conjugated.
pub fn eigenvectors<T: Entry>(matrix: &Matrix, eigenvalue: T) -> Option<(Vec<T>, Vec<T>)> {
    let mut balanced = matrix.clone();
    let scales = balance(&mut balanced);
    let (right, left) = balanced_eigenvectors(&balanced, eigenvalue)?;
    Some((
        right.iter().zip(&scales).map(|(x, scale)| x.times(*scale)).collect(),
        left.iter().zip(&scales).map(|(y, scale)| y.times(1.0 / scale)).collect(),
    ))
}

fn balanced_eigenvectors<T: Entry>(matrix: &Matrix, eigenvalue: T) -> Option<(Vec<T>, Vec<T>)> {
    let n = matrix.nrows();
    let shifted = DMatrix::from_fn(n, n, |i, j| T::from(matrix[(i, j)]) - eigenvalue.times(f64::from(i == j)));
    let factors = Factors::scaled(&shifted, vec![1.0; n], vec![1.0; n], 0.0)?;
    Some((factors.right_null(), factors.left_null()))
}

fn order(a: Complex, b: Complex) -> std::cmp::Ordering {
    b.re.total_cmp(&a.re).then(b.im.abs().total_cmp(&a.im.abs())).then(b.im.total_cmp(&a.im))
}

fn finite_blocks(matrix: &Matrix, is_nonzero: impl Fn(usize, usize) -> bool) -> Option<Vec<Vec<usize>>> {
    matrix.iter().all(|entry| entry.is_finite()).then(|| irreducible_blocks(matrix.nrows(), is_nonzero))
}

fn block_eigenvalues(block: &Matrix) -> Option<Vec<Complex>> {
    let size = power_of_two(largest(block.as_slice()));
    let unit = block / size;
    let values = match block.nrows() {
        1 => vec![Complex::from(unit[(0, 0)])],
        2 => pair(&unit, 0).to_vec(),
        _ => graded(&unit)?,
    };
    Some(values.into_iter().map(|value| value * size + Complex::from(0.0)).collect())
}

/// The eigenvalues of the 2 by 2 block at `k`. The smaller real one comes from the determinant, so keeps its digits.
fn pair(matrix: &Matrix, k: usize) -> [Complex; 2] {
    let (a, b, c, d) = (matrix[(k, k)], matrix[(k, k + 1)], matrix[(k + 1, k)], matrix[(k + 1, k + 1)]);
    let (mean, half_gap) = ((a + d) / 2.0, (a - d) / 2.0);
    let discriminant = half_gap * half_gap + b * c;
    if discriminant < 0.0 {
        let im = (-discriminant).sqrt();
        return [Complex::new(mean, im), Complex::new(mean, -im)];
    }
    let large = mean + discriminant.sqrt().copysign(mean);
    let small =
        if large == 0.0 || large.is_nan() { large } else { ((a * d - b * c) / large).clamp(-large.abs(), large.abs()) };
    [large.into(), small.into()]
}

/// QR is accurate relative to the largest eigenvalue, so much smaller ones are taken from the inverse.
fn graded(block: &Matrix) -> Option<Vec<Complex>> {
    let by_size = |mut values: Vec<Complex>| {
        values.sort_by(|a, b| a.size().total_cmp(&b.size()));
        values
    };
    let mut values = by_size(schur(block)?);
    let top = values[values.len() - 1].size();
    if values[0].size() > 1e-7 * top {
        return Some(values);
    }
    let Some(reciprocals) = inverse(block).and_then(|inverse| schur(&inverse)) else { return Some(values) };
    let small = by_size(reciprocals.iter().filter(|value| value.size() > 0.0).map(|value| value.inv()).collect());
    let middle = small.first().map_or(0.0, |least| (least.size() * top).sqrt().min(1e-7 * top));
    let count = small.iter().take_while(|value| value.size() < middle).count();
    let keeps_pairs = values[..count].iter().map(|value| value.im).sum::<f64>() == 0.0;
    if keeps_pairs && values[..count].iter().all(|value| value.size() < 1e-6 * top) {
        values[..count].copy_from_slice(&small[..count]);
    }
    Some(values)
}

/// Francis's QR. It can cycle on matrices with much symmetry, which a reflection and a shift destroy, and
/// can stall on repeated eigenvalues, for which each attempt asks a little less.
fn schur(block: &Matrix) -> Option<Vec<Complex>> {
    let n = block.nrows();
    (0..6).find_map(|attempt| {
        let shift = 0.37 * f64::from(attempt) * largest(block.as_slice());
        let start = if attempt == 0 { block.clone() } else { reflected(block, attempt, shift) };
        let (_, triangle) = Schur::try_new(start, libm::scalbn(f64::EPSILON, 3 * attempt as i32), 40 * n)?.unpack();
        let mut values = Vec::with_capacity(n);
        while values.len() < n {
            match values.len() {
                k if k + 1 < n && triangle[(k + 1, k)] != 0.0 => values.extend(pair(&triangle, k)),
                k => values.push(triangle[(k, k)].into()),
            }
        }
        let values: Vec<Complex> = values.into_iter().map(|value| value - shift).collect();
        values.iter().all(|value| value.size().is_finite()).then_some(values)
    })
}

fn reflected(block: &Matrix, attempt: u32, shift: f64) -> Matrix {
    let n = block.nrows();
    let normal: Vec<f64> = (0..n).map(|i| libm::sin((i * i + 1) as f64 * f64::from(attempt))).collect();
    let length = dot(&normal, &normal);
    let mirror = Matrix::from_fn(n, n, |i, j| f64::from(i == j) - 2.0 * normal[i] * normal[j] / length);
    // nalgebra's product picks its instructions by processor, and so would change the last bits.
    let product = |a: &Matrix, b: &Matrix| Matrix::from_fn(n, n, |i, j| (0..n).map(|k| a[(i, k)] * b[(k, j)]).sum());
    product(&mirror, &product(block, &mirror)) + Matrix::identity(n, n) * shift
}

/// Corrects one eigenvalue by its two-sided Rayleigh quotient, and bounds its error entry by entry.
fn bound(block: &Matrix, errors: &Matrix, values: &[Complex], index: usize) -> Eigenvalue {
    let (n, value) = (block.nrows(), values[index]);
    let norm = largest(block.as_slice()) * n as f64;
    let perturbation = (largest(errors.as_slice()) + f64::EPSILON * norm) * n as f64;
    let estimate = match n {
        n if n > LARGEST_WITH_VECTORS => None,
        _ if value.im == 0.0 => first_order(block, errors, value.re).map(|(step, rest)| (step.into(), rest)),
        _ => first_order(block, errors, value),
    };
    let distances = || values.iter().enumerate().filter(|&(k, _)| k != index).map(|(_, other)| modulus(other - value));
    let gap = distances().fold(f64::INFINITY, f64::min);
    let unknown = if n > LARGEST_WITH_VECTORS { 1e3 * perturbation } else { f64::INFINITY };
    let (step, [sensitivity, rounding]) = estimate.unwrap_or((Complex::from(0.0), [unknown, 0.0]));
    let moved = modulus(step);
    if sensitivity + rounding + moved < gap / 20.0 {
        let error = sensitivity + rounding + 4.0 * moved * moved / gap;
        return Eigenvalue { re: value.re + step.re, im: value.im + step.im, error, sensitivity };
    }
    // In a cluster of m, an eigenvalue moves by at most the m-th root of the perturbation.
    let radius = |m: usize| 2.0 * norm * libm::pow(perturbation / norm, 1.0 / m as f64);
    let holds = |m: &usize| distances().filter(|&distance| distance <= radius(*m)).count() + 1 >= *m;
    let cluster = (2..=n.min(5)).rev().find(holds).unwrap_or(2);
    let cluster = (cluster + 1..=n).take_while(holds).last().unwrap_or(cluster);
    let error = (20.0 * (sensitivity + rounding + moved)).min(radius(cluster));
    Eigenvalue { re: value.re, im: value.im, error, sensitivity: sensitivity.min(error) }
}

/// The Rayleigh correction, and how far the entries' errors and rounding can move the eigenvalue.
fn first_order<T: Entry>(block: &Matrix, errors: &Matrix, value: T) -> Option<(T, [f64; 2])> {
    let n = block.nrows();
    let (right, left) = balanced_eigenvectors(block, value)?;
    let (mut residual, mut moved, mut size) = (T::from(0.0), 0.0, 0.0);
    for i in 0..n {
        let image = (0..n).fold(T::from(0.0), |sum, j| sum + right[j].times(block[(i, j)]));
        residual = residual + left[i] * (image - value * right[i]);
        for j in 0..n {
            let weight = left[i].size() * right[j].size();
            moved += weight * errors[(i, j)];
            size += weight * block[(i, j)].abs();
        }
    }
    let overlap = dot(&left, &right);
    let condition = std::f64::consts::SQRT_2 / overlap.size();
    let bounds = [moved * condition, (n + 2) as f64 * f64::EPSILON * size * condition];
    bounds.iter().all(|bound| bound.is_finite()).then(|| (residual / overlap, bounds))
}
