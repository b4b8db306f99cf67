//! The structure of a matrix: its block-triangular form, and the scaling that balances it.

use nalgebra::DMatrix;

use super::{Matrix, power_of_two};

/// The index sets of the diagonal blocks in the finest block-triangular form of an `n` by `n` matrix.
pub fn irreducible_blocks(n: usize, is_nonzero: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let mut reaches: Vec<bool> = (0..n * n).map(|k| k / n == k % n || is_nonzero(k / n, k % n)).collect();
    for via in 0..n {
        for from in 0..n {
            if reaches[from * n + via] {
                for to in 0..n {
                    reaches[from * n + to] |= reaches[via * n + to];
                }
            }
        }
    }
    let linked = |a: usize, b: usize| reaches[a * n + b] && reaches[b * n + a];
    let leaders = (0..n).filter(|&i| !(0..i).any(|j| linked(i, j)));
    leaders.map(|i| (i..n).filter(|&j| linked(i, j)).collect()).collect()
}

/// The rows and columns with these indices.
pub fn submatrix<T: nalgebra::Scalar + Copy>(matrix: &DMatrix<T>, indices: &[usize]) -> DMatrix<T> {
    DMatrix::from_fn(indices.len(), indices.len(), |i, j| matrix[(indices[i], indices[j])])
}

/// Osborne's balancing: replaces `A` by `D⁻¹ A D`, with rows and columns of like size, and returns `D`.
pub(super) fn balance(matrix: &mut Matrix) -> Vec<f64> {
    const SWEEPS: usize = 40;
    let n = matrix.nrows();
    let mut scales = vec![1.0; n];
    for _ in 0..SWEEPS {
        let mut changed = false;
        for i in 0..n {
            let (column, row) = (0..n)
                .filter(|&j| j != i)
                .fold((0.0, 0.0), |(column, row), j| (column + matrix[(j, i)].abs(), row + matrix[(i, j)].abs()));
            let factor = power_of_two((2.0 * row / column).sqrt());
            if column * factor + row / factor < 0.9 * (column + row) {
                for j in (0..n).filter(|&j| j != i) {
                    matrix[(j, i)] *= factor;
                    matrix[(i, j)] /= factor;
                }
                scales[i] *= factor;
                changed = true;
            }
        }
        if !changed {
            break;
        }
    }
    scales
}
