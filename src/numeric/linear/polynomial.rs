//! The characteristic polynomial and its Hurwitz determinants.

use std::ops::{Add, Mul, Sub};

use super::eigen::eigenvalues;
use super::factor::determinant;
use super::{Complex, Matrix};

/// Expansion takes time in proportion to 2ⁿ.
const LARGEST_EXPANDED: usize = 8;

/// The coefficients of det(λI − A), that of λᵏ at index k. `None` if an entry is not finite.
pub fn charpoly(matrix: &Matrix) -> Option<Vec<f64>> {
    if matrix.nrows() <= LARGEST_EXPANDED {
        let coefficients = expand_charpoly(matrix.nrows(), |i, j| matrix[(i, j)], [0.0, 1.0]);
        return coefficients.iter().all(|coefficient| coefficient.is_finite()).then_some(coefficients);
    }
    let mut product = vec![Complex::from(1.0)];
    for root in eigenvalues(matrix)? {
        product.insert(0, Complex::from(0.0));
        for k in 0..product.len() - 1 {
            product[k] = product[k] - root * product[k + 1];
        }
    }
    Some(product.iter().map(|coefficient| coefficient.re).collect())
}

/// As [`charpoly`], by expansion in minors over any ring, such as intervals. No term appears only to cancel.
/// Time and memory grow as 2ⁿ.
pub fn expand_charpoly<T>(n: usize, entry: impl Fn(usize, usize) -> T, [zero, one]: [T; 2]) -> Vec<T>
where
    T: Copy + Add<Output = T> + Sub<Output = T> + Mul<Output = T>,
{
    // For each set of columns, the minor of λI − A on those columns and as many leading rows.
    let mut minors = vec![zero; (n + 1) << n];
    minors[0] = one;
    for set in 1..1_usize << n {
        let row = set.count_ones() as usize - 1;
        for column in (0..n).filter(|column| set >> column & 1 == 1) {
            let (to, from) = (set * (n + 1), (set ^ 1 << column) * (n + 1));
            let odd = (set >> column >> 1).count_ones() % 2 == 1;
            let add = |sum: T, term: T, negative: bool| if negative { sum - term } else { sum + term };
            let value = entry(row, column);
            for k in 0..=row {
                minors[to + k] = add(minors[to + k], value * minors[from + k], !odd);
                if row == column {
                    minors[to + k + 1] = add(minors[to + k + 1], minors[from + k], odd);
                }
            }
        }
    }
    minors.split_off(((1 << n) - 1) * (n + 1))
}

/// The leading minors Δ₁ … Δₙ of the Hurwitz matrix. All are positive exactly when every root has a negative real part.
pub fn hurwitz(charpoly: &[f64]) -> Vec<f64> {
    let n = charpoly.len().saturating_sub(1);
    let entry = |i: usize, j: usize| (n + i).checked_sub(2 * j + 1).and_then(|k| charpoly.get(k)).map_or(0.0, |a| *a);
    (1..=n).map(|size| determinant(&Matrix::from_fn(size, size, entry))).collect()
}
