//! Gaussian elimination with complete pivoting, for real or complex matrices of any shape and rank.

use std::ops::{Add, Div, Mul, Sub};

use nalgebra::DMatrix;

use super::{Complex, Matrix, largest, power_of_two};

/// A real or complex number.
pub trait Entry:
    nalgebra::Scalar + Copy + From<f64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// Within a factor of √2 of the modulus.
    fn size(self) -> f64;
    fn times(self, factor: f64) -> Self;
}

impl Entry for f64 {
    fn size(self) -> f64 {
        self.abs()
    }

    fn times(self, factor: f64) -> Self {
        self * factor
    }
}

impl Entry for Complex {
    fn size(self) -> f64 {
        self.re.abs() + self.im.abs()
    }

    fn times(self, factor: f64) -> Self {
        self * factor
    }
}

/// `P R A C Q = L U`, where `R` and `C` scale and `P` and `Q` permute.
pub struct Factors<T> {
    /// `L` below the diagonal and `U` from it, by rows.
    entries: Vec<T>,
    rows: Vec<usize>,
    columns: Vec<usize>,
    row_scales: Vec<f64>,
    column_scales: Vec<f64>,
    rank: usize,
    odd: bool,
}

impl<T: Entry> Factors<T> {
    /// Scales rows and then columns to size 1, and eliminates until no pivot exceeds `tolerance`.
    /// `None` if an entry is not finite.
    pub fn new(matrix: &DMatrix<T>, tolerance: f64) -> Option<Self> {
        let (m, n) = matrix.shape();
        let scale = |sizes: &mut dyn Iterator<Item = f64>| 1.0 / power_of_two(sizes.fold(0.0, f64::max));
        let rows: Vec<f64> = (0..m).map(|i| scale(&mut (0..n).map(|j| matrix[(i, j)].size()))).collect();
        let columns = (0..n).map(|j| scale(&mut (0..m).map(|i| matrix[(i, j)].size() * rows[i]))).collect();
        Self::scaled(matrix, rows, columns, tolerance)
    }

    /// As [`Self::new`], with the caller's own factors for the rows and columns.
    pub fn scaled(matrix: &DMatrix<T>, row_scales: Vec<f64>, column_scales: Vec<f64>, tolerance: f64) -> Option<Self> {
        let (m, n) = matrix.shape();
        let mut entries = Vec::with_capacity(m * n);
        for (i, &row_scale) in row_scales.iter().enumerate() {
            entries.extend((0..n).map(|j| matrix[(i, j)].times(row_scale).times(column_scales[j])));
        }
        if !entries.iter().all(|entry| entry.size().is_finite()) {
            return None;
        }
        let (rows, columns) = ((0..m).collect(), (0..n).collect());
        let mut factors = Self { entries, rows, columns, row_scales, column_scales, rank: 0, odd: false };
        while factors.eliminate_one(tolerance) {}
        Some(factors)
    }

    fn eliminate_one(&mut self, tolerance: f64) -> bool {
        let (m, n, k) = (self.rows.len(), self.columns.len(), self.rank);
        let (mut best, mut place) = (tolerance, None);
        for i in k..m {
            for j in k..n {
                if self.at(i, j).size() > best {
                    (best, place) = (self.at(i, j).size(), Some((i, j)));
                }
            }
        }
        let Some((row, column)) = place else { return false };
        (0..n).for_each(|j| self.entries.swap(k * n + j, row * n + j));
        (0..m).for_each(|i| self.entries.swap(i * n + k, i * n + column));
        self.rows.swap(k, row);
        self.columns.swap(k, column);
        self.odd ^= (row != k) ^ (column != k);
        let (above, below) = self.entries.split_at_mut((k + 1) * n);
        let pivot_row = &above[k * n..];
        for row in below.chunks_exact_mut(n).filter(|row| row[k].size() != 0.0) {
            let factor = row[k] / pivot_row[k];
            row[k] = factor;
            for (entry, &above) in row[k + 1..].iter_mut().zip(&pivot_row[k + 1..]) {
                *entry = *entry - factor * above;
            }
        }
        self.rank += 1;
        true
    }

    fn at(&self, i: usize, j: usize) -> T {
        self.entries[i * self.columns.len() + j]
    }

    pub fn rank(&self) -> usize {
        self.rank
    }

    /// Rows that are independent, as many as the rank.
    pub fn pivot_rows(&self) -> &[usize] {
        &self.rows[..self.rank]
    }

    /// The columns with no pivot, in the order of [`Self::kernel`].
    pub fn free_columns(&self) -> &[usize] {
        &self.columns[self.rank..]
    }

    /// Solves the pivot rows of `A x = b`, with zero for each unknown that has no pivot.
    pub fn solve(&self, right: &[T]) -> Vec<T> {
        let mut y = vec![T::from(0.0); self.columns.len()];
        for (i, &row) in self.pivot_rows().iter().enumerate() {
            y[i] = (0..i).fold(right[row].times(self.row_scales[row]), |sum, j| sum - self.at(i, j) * y[j]);
        }
        self.substitute_back(y, self.rank)
    }

    fn substitute_back(&self, mut y: Vec<T>, pivots: usize) -> Vec<T> {
        for i in (0..pivots).rev() {
            y[i] = (i + 1..y.len()).fold(y[i], |sum, j| sum - self.at(i, j) * y[j]) / self.at(i, i);
        }
        let mut x = y.clone();
        for (&column, value) in self.columns.iter().zip(y) {
            x[column] = value.times(self.column_scales[column]);
        }
        x
    }

    /// The vector that the first `pivots` pivot rows send to zero, with a 1 at the `free`th pivot column.
    fn kernel_vector(&self, pivots: usize, free: usize) -> Vec<T> {
        let unit = (0..self.columns.len()).map(|j| T::from(f64::from(j == free))).collect();
        normalised(self.substitute_back(unit, pivots))
    }

    /// A basis of the null space.
    pub fn kernel(&self) -> Vec<Vec<T>> {
        (self.rank..self.columns.len()).map(|free| self.kernel_vector(self.rank, free)).collect()
    }

    /// The vector that the matrix comes nearest to sending to zero.
    pub fn right_null(&self) -> Vec<T> {
        let pivots = self.rank.min(self.columns.len().saturating_sub(1));
        self.kernel_vector(pivots, pivots)
    }

    /// The same for the transpose.
    pub fn left_null(&self) -> Vec<T> {
        let m = self.rows.len();
        let pivots = self.rank.min(m.saturating_sub(1));
        let mut y: Vec<T> = (0..m).map(|i| T::from(f64::from(i == pivots))).collect();
        for j in (0..pivots).rev() {
            y[j] = (j + 1..m).fold(y[j], |sum, i| sum - self.at(i, j) * y[i]);
        }
        let mut x = y.clone();
        for (&row, value) in self.rows.iter().zip(y) {
            x[row] = value.times(self.row_scales[row]);
        }
        normalised(x)
    }
}

impl Factors<f64> {
    /// Whether the determinant of a square matrix of full rank is positive.
    pub fn is_positive(&self) -> bool {
        (0..self.rank).fold(!self.odd, |positive, i| positive == (self.at(i, i) > 0.0))
    }

    /// With a square matrix of full rank, its inverse. In general, the matrix by which [`Self::solve`] multiplies.
    pub fn inverse(&self) -> Matrix {
        let m = self.rows.len();
        let mut unit = vec![0.0; m];
        let mut inverse = Matrix::zeros(self.columns.len(), m);
        for &row in self.pivot_rows() {
            unit[row] = 1.0;
            inverse.column_mut(row).copy_from_slice(&self.solve(&unit));
            unit[row] = 0.0;
        }
        inverse
    }
}

fn normalised<T: Entry>(vector: Vec<T>) -> Vec<T> {
    let factor = 1.0 / largest(&vector);
    vector.into_iter().map(|entry| entry.times(factor)).collect()
}

/// The solution of a square system; `None` if it is singular or not finite.
pub fn solve<T: Entry>(matrix: &DMatrix<T>, right: &[T]) -> Option<Vec<T>> {
    let factors = Factors::new(matrix, 0.0).filter(|factors| factors.rank == matrix.ncols())?;
    Some(factors.solve(right)).filter(|x| x.iter().all(|entry| entry.size().is_finite()))
}

pub fn inverse(matrix: &Matrix) -> Option<Matrix> {
    let factors = Factors::new(matrix, 0.0).filter(|factors| factors.rank == matrix.ncols())?;
    Some(factors.inverse()).filter(|inverse| inverse.iter().all(|entry| entry.is_finite()))
}

/// NaN if an entry is not finite.
pub fn determinant(matrix: &Matrix) -> f64 {
    let Some(factors) = Factors::new(matrix, 0.0) else { return f64::NAN };
    if factors.rank < matrix.nrows() {
        return 0.0;
    }
    let pivot =
        |i: usize| factors.at(i, i) / factors.row_scales[factors.rows[i]] / factors.column_scales[factors.columns[i]];
    (0..factors.rank).map(pivot).product::<f64>() * if factors.odd { -1.0 } else { 1.0 }
}
