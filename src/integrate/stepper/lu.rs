//! LU factors of `shift * I - J`, real or complex, in storage that is reused from step to step.

use crate::numeric::linear::Entry;

pub struct Shifted<T> {
    /// By rows, with the reciprocals of the pivots on the diagonal.
    factors: Vec<T>,
    swaps: Vec<usize>,
}

impl<T: Entry> Shifted<T> {
    pub fn new(n: usize) -> Self {
        Self { factors: vec![T::from(0.0); n * n], swaps: vec![0; n] }
    }

    /// Factors `shift * I - step * jacobian`. False when that is singular.
    pub fn factor(&mut self, shift: T, step: f64, jacobian: &[f64]) -> bool {
        let (n, a) = (self.swaps.len(), &mut self.factors);
        a.iter_mut().zip(jacobian).for_each(|(entry, value)| *entry = T::from(-step * value));
        (0..n).for_each(|i| a[i * n + i] = shift - T::from(step * jacobian[i * n + i]));
        for k in 0..n {
            let best =
                (k + 1..n).fold(k, |best, i| if a[i * n + k].size() > a[best * n + k].size() { i } else { best });
            self.swaps[k] = best;
            if best != k {
                (0..n).for_each(|j| a.swap(k * n + j, best * n + j));
            }
            let (above, below) = a.split_at_mut((k + 1) * n);
            let pivot_row = &mut above[k * n..];
            if !pivot_row[k].size().is_normal() {
                return false;
            }
            pivot_row[k] = T::from(1.0) / pivot_row[k];
            for row in below.chunks_exact_mut(n).filter(|row| row[k].size() != 0.0) {
                let multiple = row[k] * pivot_row[k];
                row[k] = multiple;
                row[k + 1..].iter_mut().zip(&pivot_row[k + 1..]).for_each(|(x, p)| *x = *x - multiple * *p);
            }
        }
        true
    }

    pub fn solve(&self, x: &mut [T]) {
        let n = x.len();
        self.swaps.iter().enumerate().for_each(|(k, &other)| x.swap(k, other));
        let reduce = |from: T, row: &[T], known: &[T]| row.iter().zip(known).fold(from, |sum, (a, x)| sum - *a * *x);
        for i in 1..n {
            x[i] = reduce(x[i], &self.factors[i * n..i * n + i], x);
        }
        for i in (0..n).rev() {
            let row = &self.factors[i * n..(i + 1) * n];
            x[i] = reduce(x[i], &row[i + 1..], &x[i + 1..]) * row[i];
        }
    }
}
