use crate::algebra::isolation::{positive_roots, real_roots};
use crate::algebra::polynomial::Polynomial;
use crate::expr::Interval;
use crate::random::Random;

fn with_roots(roots: &[f64]) -> Vec<Interval> {
    let mut product = vec![Interval::point(1.0)];
    for &root in roots {
        product.insert(0, Interval::ZERO);
        for k in 0..product.len() - 1 {
            product[k] = product[k] - product[k + 1].scaled(root);
        }
    }
    product
}

#[test]
fn every_planted_root_is_enclosed_and_a_simple_enclosure_holds_one() {
    let mut random = Random::new(4, "roots");
    for _ in 0..500 {
        let span = *random.pick(&[3.0, 1e3, 1e9]);
        let mut planted: Vec<f64> =
            (0..=random.below(7)).map(|_| random.sign() * random.log_between(1.0 / span, span)).collect();
        planted.extend(random.chance(0.3).then_some(planted[0]));
        let found = real_roots(&with_roots(&planted));
        assert!(planted.iter().all(|&x| found.iter().any(|root| root.enclosure.contains(x))), "{planted:?} {found:?}");
        for root in &found {
            let inside = planted.iter().filter(|&&x| root.enclosure.contains(x)).count();
            assert!(inside > 0 && root.is_simple == (inside == 1), "{planted:?} {found:?}");
        }
    }
}

#[test]
fn a_double_root_keeps_its_digits() {
    let found = positive_roots(&with_roots(&[0.3, 0.3, 7.0, -1.0]));
    assert!(found.len() == 2 && !found[0].is_simple && (found[0].estimate - 0.3).abs() < 1e-14, "{found:?}");
}

#[test]
fn division_is_exact_or_refused() {
    let (x, y) = (Polynomial::power_of(0, 1), Polynomial::power_of(1, 1));
    let (sum, difference) = (x.plus(&y).unwrap(), x.plus(&y.clone().negated()).unwrap());
    let squares = Polynomial::power_of(0, 2).plus(&Polynomial::power_of(1, 2).negated()).unwrap();
    assert_eq!(squares.over(&sum), Some(difference.clone()));
    assert_eq!(sum.times(&sum).unwrap().over(&difference), None);
    assert_eq!(sum.remainder(&difference, 0), y.plus(&y));
}
