use super::*;
use crate::random::Random;

fn square(entries: &[f64]) -> Matrix {
    let n = entries.len().isqrt();
    Matrix::from_row_slice(n, n, entries)
}

fn bounded(matrix: &Matrix) -> Vec<Eigenvalue> {
    spectrum(matrix, &(matrix.abs() * f64::EPSILON)).unwrap()
}

/// The matrix whose eigenvalues are these, with its states in very different units.
fn companion(roots: &[f64]) -> Matrix {
    let n = roots.len();
    let polynomial = charpoly(&Matrix::from_fn(n, n, |i, j| if i == j { roots[i] } else { 0.0 })).unwrap();
    let plain = |i: usize, j: usize| if i == n - 1 { -polynomial[j] } else { f64::from(j == i + 1) };
    Matrix::from_fn(n, n, |i, j| plain(i, j) * libm::pow(1e5, i as f64 - j as f64))
}

#[test]
fn every_small_integer_matrix_gives_the_roots_of_its_polynomial() {
    for code in 0..19_683_u32 {
        let matrix = Matrix::from_fn(3, 3, |i, j| f64::from(code / 3_u32.pow((3 * i + j) as u32) % 3) - 1.0);
        let c = charpoly(&matrix).unwrap();
        let values = bounded(&matrix);
        assert_eq!(values.len(), 3, "{matrix}");
        for z in values.iter().map(Eigenvalue::value) {
            assert!(modulus(((z + c[2]) * z + c[1]) * z + c[0]) < 1e-12, "{matrix} {z}");
        }
        assert!((values.iter().map(|z| z.re).sum::<f64>() - matrix.trace()).abs() < 1e-7, "{matrix}");
        let stable = c[2] > 0.0 && c[0] > 0.0 && c[2] * c[1] > c[0];
        assert_eq!(values.iter().all(|z| z.re < -z.error), stable, "{matrix} {values:?}");
        assert!(c[0] != 0.0 || values.iter().any(Eigenvalue::is_critical), "{matrix} {values:?}");
    }
}

#[test]
fn tiny_eigenvalues_keep_their_digits_beside_huge_ones() {
    for roots in [&[2e-9, -3e9][..], &[3e-9, -2.0, -5e9], &[1e-9, -4e-9, -7.0, -1e9]] {
        for (found, root) in bounded(&companion(roots)).iter().zip(roots) {
            assert!((found.re - root).abs() <= found.error && found.error < 1e-10 * root.abs(), "{found:?} {root}");
        }
    }
}

#[test]
fn the_error_covers_a_defective_eigenvalue() {
    for found in bounded(&companion(&[-0.1, -0.1, -0.1])) {
        assert!(modulus(found.value() + 0.1) <= found.error && found.error < 1e-3, "{found:?}");
    }
}

#[test]
fn a_network_with_many_repeated_eigenvalues_converges() {
    for n in [10, 20, 50] {
        let matrix = Matrix::from_fn(n, n, |i, j| f64::from(j == (7 * i + 1) % n) - f64::from(j == (i + 3) % n));
        let squares: Complex = eigenvalues(&matrix).unwrap().iter().map(|z| z * z).sum();
        assert!(modulus(squares - matrix.dot(&matrix.transpose())) < 1e-8, "{n} {squares}");
    }
}

#[test]
fn input_that_is_not_finite_is_refused() {
    let matrix = square(&[1.0, f64::NAN, 2.0, 3.0]);
    assert!(eigenvalues(&matrix).is_none() && solve(&matrix, &[1.0, 1.0]).is_none() && charpoly(&matrix).is_none());
}

#[test]
fn solves_a_badly_scaled_system_and_refuses_a_singular_one() {
    let x = solve(&square(&[1e-9, 1e9, 1e-20, 3e-2]), &[3.0, 7e-11]).unwrap();
    assert!((x[0] / 1e9 - 1.0).abs() < 1e-14 && (x[1] / 2e-9 - 1.0).abs() < 1e-14, "{x:?}");
    assert!(solve(&square(&[1.0, 2.0, 2.0, 4.0]), &[1.0, 1.0]).is_none());
}

#[test]
fn eigenvectors_of_a_rotation() {
    let (right, left) = eigenvectors(&square(&[0.0, -4.0, 1.0, 0.0]), Complex::new(0.0, 2.0)).unwrap();
    assert!(modulus(right[0] / right[1] - Complex::new(0.0, 2.0)) < 1e-15);
    assert!(modulus(left[1] / left[0] - Complex::new(0.0, 2.0)) < 1e-15);
}

#[test]
fn hurwitz_determinants_of_a_cubic() {
    let polynomial = charpoly(&companion(&[-1.0, -2.0, -3.0])).unwrap();
    let found = polynomial.iter().copied().chain(hurwitz(&polynomial));
    for (found, wanted) in found.zip([6.0, 11.0, 6.0, 1.0, 6.0, 60.0, 360.0]) {
        assert!((found - wanted).abs() < 1e-12, "{found} {wanted}");
    }
}

#[test]
fn a_large_polynomial_agrees_with_the_expansion() {
    let matrix = Matrix::from_fn(9, 9, |i, j| libm::sin((i * i + 3 * j * j + i * j) as f64));
    let expanded = expand_charpoly(9, |i, j| matrix[(i, j)], [0.0, 1.0]);
    for (found, wanted) in charpoly(&matrix).unwrap().iter().zip(expanded) {
        assert!((found - wanted).abs() < 1e-9, "{found} {wanted}");
    }
}

#[test]
fn entries_of_every_size_give_eigenvalues_or_none() {
    let mut random = Random::new(0, "wild entries");
    for _ in 0..3000 {
        let matrix = Matrix::from_fn(3, 3, |_, _| random.sign() * libm::exp10(random.between(-320.0, 300.0)));
        assert!(eigenvalues(&matrix).is_none_or(|values| values.len() == 3), "{matrix}");
    }
}
