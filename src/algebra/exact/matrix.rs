//! Small square matrices of rational functions.

use std::collections::BTreeMap;

use super::budget::{Budgeted, TooLarge, spend};
use super::fraction::Fraction;
use crate::numeric::linear::irreducible_blocks;

/// Expansion by minors takes a time that doubles with each row.
const MAX_ROWS: usize = 12;

/// Row by row.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix(pub Vec<Vec<Fraction>>);

/// A polynomial in λ, from the zeroth power up.
pub type Coefficients = Vec<Fraction>;

impl Matrix {
    pub fn from_rows(entries: &[Fraction]) -> Self {
        Self(entries.chunks(entries.len().isqrt().max(1)).map(<[Fraction]>::to_vec).collect())
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn part(&self, indices: &[usize]) -> Self {
        Self(indices.iter().map(|&i| indices.iter().map(|&j| self.0[i][j].clone()).collect()).collect())
    }

    pub fn transposed(&self) -> Self {
        Self((0..self.size()).map(|j| self.0.iter().map(|row| row[j].clone()).collect()).collect())
    }

    /// The diagonal blocks of its block-triangular form, which share out its eigenvalues.
    pub fn blocks(&self) -> Vec<Self> {
        irreducible_blocks(self.size(), |i, j| !self.0[i][j].is_zero()).iter().map(|block| self.part(block)).collect()
    }

    pub fn determinant(&self) -> Budgeted<Fraction> {
        Ok(self.expanded(|i, j| vec![self.0[i][j].clone()])?.swap_remove(0))
    }

    /// det(λI − A).
    pub fn charpoly(&self) -> Budgeted<Coefficients> {
        self.expanded(|i, j| [self.0[i][j].negated()].into_iter().chain((i == j).then(|| 1.into())).collect())
    }

    /// The determinant of a matrix of polynomials in λ, from the minors of its first rows.
    fn expanded(&self, entry: impl Fn(usize, usize) -> Coefficients) -> Budgeted<Coefficients> {
        let n = Some(self.size()).filter(|n| *n <= MAX_ROWS).ok_or(TooLarge)?;
        let mut minors: BTreeMap<u32, Coefficients> = [(0, vec![1.into()])].into();
        for row in 0..n {
            let mut terms = BTreeMap::<u32, Vec<Vec<Fraction>>>::new();
            for (columns, minor) in &minors {
                for column in (0..n).filter(|column| columns >> column & 1 == 0) {
                    let sign = Fraction::from(if (columns >> column).count_ones() % 2 == 0 { 1 } else { -1 });
                    for (power, size) in entry(row, column).iter().enumerate().filter(|(_, size)| !size.is_zero()) {
                        spend(4 * minor.len())?;
                        let sums = terms.entry(columns | 1 << column).or_insert_with(|| vec![Vec::new(); row + 2]);
                        sums[power..].iter_mut().zip(minor).for_each(|(sum, it)| sum.push(it.times(size).times(&sign)));
                    }
                }
            }
            let total = |sums: Vec<Vec<Fraction>>| sums.into_iter().map(Fraction::sum).collect::<Budgeted<_>>();
            minors = terms.into_iter().map(|(columns, sums)| Ok((columns, total(sums)?))).collect::<Budgeted<_>>()?;
        }
        Ok(minors.into_values().next().unwrap_or_else(|| vec![0.into(); n + 1]))
    }

    /// By Cramer's rule. It is valid where the determinant is not zero; `None` if that is nowhere.
    pub fn solve(&self, right: &[Fraction]) -> Budgeted<Option<Vec<Fraction>>> {
        let determinant = self.determinant()?;
        if determinant.is_zero() {
            return Ok(None);
        }
        let unknown = |column: usize| {
            let mut replaced = self.clone();
            replaced.0.iter_mut().zip(right).for_each(|(row, entry)| row[column] = entry.clone());
            replaced.determinant()?.over(&determinant)?.factored()
        };
        (0..self.size()).map(unknown).collect::<Budgeted<_>>().map(Some)
    }

    /// The solution of `A x = right` without equation `left_out`, in which that unknown is `value`.
    pub fn solve_without(
        &self,
        left_out: usize,
        value: Fraction,
        right: &[Fraction],
    ) -> Budgeted<Option<Vec<Fraction>>> {
        let others: Vec<usize> = (0..self.size()).filter(|&i| i != left_out).collect();
        let moved = others.iter().map(|&i| right[i].minus(&self.0[i][left_out].times(&value)));
        Ok(self.part(&others).solve(&moved.collect::<Budgeted<Vec<_>>>()?)?.map(|mut solution| {
            solution.insert(left_out, value);
            solution
        }))
    }
}

pub fn dot(a: &[Fraction], b: &[Fraction]) -> Budgeted<Fraction> {
    Fraction::sum(a.iter().zip(b).map(|(a, b)| a.times(b)))
}

/// The Hurwitz matrix of a polynomial, as the power whose coefficient stands in each place.
pub fn hurwitz_powers(degree: usize, order: usize) -> impl Iterator<Item = Option<usize>> {
    let power = move |i: usize, j: usize| (degree + i).checked_sub(2 * j + 1).filter(|power| *power <= degree);
    (0..order).flat_map(move |i| (0..order).map(move |j| power(i, j)))
}

/// The Hurwitz determinant of this order.
pub fn hurwitz(polynomial: &[Fraction], order: usize) -> Budgeted<Fraction> {
    let entry = |power: Option<usize>| power.map(|power| polynomial[power].clone()).unwrap_or_default();
    Matrix::from_rows(&hurwitz_powers(polynomial.len() - 1, order).map(entry).collect::<Vec<_>>()).determinant()
}

/// By Horner's rule.
pub fn value_at(polynomial: &[Fraction], at: &Fraction) -> Budgeted<Fraction> {
    polynomial.iter().rev().try_fold(Fraction::default(), |sum, size| sum.times(at).plus(size))
}
