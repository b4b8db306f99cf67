//! Exact algebra, held to plain rational arithmetic at random points.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::matrix::{Matrix, hurwitz, value_at};
use super::triangular::Problem;
use super::{Fraction, Polynomial, Product, TooLarge, VariableSet, budget, factor};
use crate::random::Random;

pub const VARIABLES: usize = 3;

fn whole(random: &mut Random, most: i32) -> i32 {
    random.below(2 * most as usize + 1) as i32 - most
}

/// With at most so many terms, each of at most that degree.
pub fn random_polynomial(random: &mut Random, terms: usize, degree: usize) -> Polynomial {
    (0..1 + random.below(terms)).fold(Polynomial::constant(0), |sum, _| {
        let size = Polynomial::constant(whole(random, 3));
        let factors = 0..random.below(degree + 1);
        sum.plus(&factors.fold(size, |term, _| term.times(&Polynomial::variable(random.below(VARIABLES))).unwrap()))
    })
}

pub fn random_point(random: &mut Random) -> Vec<RBig> {
    (0..VARIABLES).map(|_| RBig::from(whole(random, 4)) / RBig::from(1 + random.below(3))).collect()
}

pub fn value(polynomial: &Polynomial, point: &[RBig]) -> RBig {
    polynomial.terms().iter().fold(RBig::ZERO, |sum, (monomial, size)| {
        let factors = monomial.powers().flat_map(|(variable, power)| (0..power).map(move |_| &point[variable]));
        sum + factors.fold(RBig::from(size.clone()), |term, factor| term * factor)
    })
}

pub fn product_value(product: &Product, point: &[RBig]) -> RBig {
    let factors = product.0.iter().flat_map(|(factor, power)| (0..*power).map(|_| value(factor, point)));
    factors.fold(RBig::ONE, |product, factor| product * factor)
}

/// `None` at a pole.
fn fraction_value(fraction: &Fraction, point: &[RBig]) -> Option<RBig> {
    let below = product_value(&fraction.denominator(), point);
    (below != RBig::ZERO).then(|| product_value(&fraction.numerator(), point) / below)
}

#[test]
fn polynomials_compute_as_their_values_do() {
    let mut random = Random::new(0, "polynomials");
    for _ in 0..500 {
        let [a, b, c] = [(); 3].map(|()| random_polynomial(&mut random, 4, 3));
        let point = random_point(&mut random);
        let at = |polynomial: &Polynomial| value(polynomial, &point);
        assert_eq!(at(&a.plus(&b).minus(&c)), at(&a) + at(&b) - at(&c));
        assert_eq!(at(&a.times(&b).unwrap()), at(&a) * at(&b));
        assert_eq!(at(&a.power(3).unwrap()), at(&a) * at(&a) * at(&a));
        let by_parts = a.derivative(0).times(&b).unwrap().plus(&a.times(&b.derivative(0)).unwrap());
        assert_eq!(a.times(&b).unwrap().derivative(0), by_parts);
        if at(&c) != RBig::ZERO {
            let moved = [at(&b) / at(&c), point[1].clone(), point[2].clone()];
            let cleared = at(&c.power(a.degree(0)).unwrap());
            assert_eq!(at(&a.substituted(0, &b, &c).unwrap()), value(&a, &moved) * cleared);
        }
        assert_eq!(serde_json::from_value::<Polynomial>(serde_json::json!(a)).unwrap(), a);
    }
}

#[test]
fn division_undoes_multiplication() {
    let mut random = Random::new(0, "division");
    for _ in 0..500 {
        let [a, b] = [(); 2].map(|()| random_polynomial(&mut random, 4, 3));
        if b.degree(0) == 0 {
            continue;
        }
        let product = a.times(&b).unwrap();
        assert_eq!(product.over(&b).unwrap(), Some(a.clone()));
        assert_eq!(product.plus(&Polynomial::constant(1)).over(&b).unwrap(), None);
        let (count, quotient, rest) = a.pseudo_divided(&b, 0).unwrap();
        let multiplier = b.coefficients(0).pop().unwrap().power(count).unwrap();
        assert_eq!(multiplier.times(&a).unwrap(), quotient.times(&b).unwrap().plus(&rest));
        assert!(rest.degree(0) < b.degree(0));
    }
}

#[test]
fn factors_multiply_out_to_what_was_factored() {
    let mut random = Random::new(0, "factors");
    for _ in 0..300 {
        let [a, b] = [(); 2].map(|()| random_polynomial(&mut random, 3, 2));
        let product = a.times(&b).unwrap().times(&b).unwrap();
        assert_eq!(factor(&product).unwrap().expand().unwrap(), product);
    }
}

#[test]
fn the_hurwitz_determinant_of_three_decay_rates_is_the_product_of_their_sums() {
    let rates = [0, 1, 2].map(Fraction::variable);
    let entry = |index: usize| if index.is_multiple_of(4) { rates[index / 4].negated() } else { 0.into() };
    let charpoly = Matrix::from_rows(&(0..9).map(entry).collect::<Vec<_>>()).charpoly().unwrap();
    let sum = |i: usize| rates[i].plus(&rates[(i + 1) % 3]).unwrap();
    assert_eq!(hurwitz(&charpoly, 2).unwrap().factored().unwrap(), sum(0).times(&sum(1)).times(&sum(2)));
}

#[test]
fn fractions_compute_as_their_values_do() {
    let (mut random, mut compared) = (Random::new(0, "fractions"), 0);
    for _ in 0..500 {
        let parts = [(); 4].map(|()| random_polynomial(&mut random, 3, 2));
        let point = random_point(&mut random);
        let [a, b, c, d] = parts.each_ref().map(|part| value(part, &point));
        if b == RBig::ZERO || d == RBig::ZERO {
            continue;
        }
        let [left, right] = [0, 2].map(|i| Fraction::from(&parts[i]).over(&(&parts[i + 1]).into()).unwrap());
        assert_eq!(fraction_value(&left.minus(&right).unwrap(), &point), Some(&a / &b - &c / &d));
        assert_eq!(fraction_value(&left.times(&right).factored().unwrap(), &point), Some(a / b * c / d));
        compared += 1;
    }
    assert!(compared > 200);
}

#[test]
fn a_triangular_matrix_has_its_diagonal_as_eigenvalues_in_any_order_of_the_states() {
    let mut random = Random::new(0, "matrices");
    for _ in 0..50 {
        let mut entry = |i: usize| {
            if i / 4 > i % 4 { 0.into() } else { Fraction::from(&random_polynomial(&mut random, 2, 2)) }
        };
        let matrix = Matrix::from_rows(&(0..16).map(&mut entry).collect::<Vec<_>>());
        let charpoly = matrix.part(&[2, 0, 3, 1]).charpoly().unwrap();
        assert!((0..4).all(|i| value_at(&charpoly, &matrix.0[i][i]).unwrap().is_zero()));
        let product = (0..4).fold(Fraction::from(1), |product, i| product.times(&matrix.0[i][i]));
        assert!(matrix.transposed().determinant().unwrap().minus(&product).unwrap().is_zero());
    }
}

#[test]
fn the_equilibria_of_two_competitors_are_all_found() {
    let ([x, y], number) = ([0, 1].map(Polynomial::variable), |n: i32| Polynomial::constant(n));
    let rates = [
        x.times(&number(3).minus(&x).minus(&y.scaled(&IBig::from(2)))).unwrap(),
        y.times(&number(2).minus(&x).minus(&y)).unwrap(),
    ];
    let problem = Problem { unknowns: [0, 1].into_iter().collect::<VariableSet>(), is_nonzero: &|_| false };
    let families = problem.solve(&rates).unwrap();
    let mut found: Vec<_> =
        families.iter().map(|it| [0, 1].map(|i| it.value(i).as_rational().unwrap().clone())).collect();
    found.sort();
    found.dedup();
    assert_eq!(found, [[0, 0], [0, 2], [1, 1], [3, 0]].map(|point| point.map(RBig::from)));
}

#[test]
fn work_ends_with_its_budget() {
    let sum = (0..8).fold(Polynomial::constant(1), |sum, i| sum.plus(&Polynomial::variable(i)));
    assert_eq!(budget::apart(10_000, || sum.power(12)), Err(TooLarge));
    // The monomials of degree 2 or less in 8 variables.
    assert_eq!(budget::apart(10_000, || sum.power(2)).unwrap().len(), 45);
}
