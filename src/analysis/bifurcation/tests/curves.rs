use super::{WHOLE_LINE, assert_close, model_of, sweep};
use crate::analysis::bifurcation::curves::bifurcation_curves;
use crate::analysis::bifurcation::diagram::{BifurcationKind, Criticality, Curve, End};

fn curves(rates: &str, range: &str, first: [f64; 2], second: [f64; 2]) -> Vec<Curve> {
    let model = model_of(rates, range, "p = 1; q = 1");
    let found = bifurcation_curves(&model, [sweep(0, first[0], first[1]), sweep(1, second[0], second[1])]).unwrap();
    assert_eq!(found.warnings, [""; 0]);
    found.curves
}

/// The one curve of this kind, on all of which p is this function of q.
#[track_caller]
fn only(curves: &[Curve], kind: BifurcationKind, p: impl Fn(f64) -> f64) -> &Curve {
    let of_kind: Vec<&Curve> = curves.iter().filter(|curve| curve.kind == kind).collect();
    assert_eq!(of_kind.len(), 1, "{kind:?}");
    assert!(of_kind[0].points.len() > 20);
    of_kind[0].points.iter().for_each(|point| assert_close(point.values[0] - p(point.values[1]), 0.0, 1e-8));
    of_kind[0]
}

#[test]
fn the_brusselator_has_one_supercritical_hopf_curve() {
    let found = curves("x = q - (p + 1)*x + x^2*y; y = p*x - x^2*y", "[0, inf]", [0.5, 6.0], [0.3, 3.0]);
    let hopf = only(&found, BifurcationKind::Hopf, |a| 1.0 + a * a);
    assert_eq!((found.len(), hopf.ends), (1, [End::Interval; 2]));
    for point in &hopf.points {
        assert_close(point.frequency.unwrap(), point.values[1], 1e-8);
        assert_eq!(point.criticality, Some(Criticality::Super));
    }
}

#[test]
fn a_hopf_curve_ends_on_the_fold_curve_where_its_frequency_vanishes() {
    let found = curves("x = y; y = p + q*x + x^2 - x*y", WHOLE_LINE, [-1.0, 1.0], [-1.0, 1.3]);
    only(&found, BifurcationKind::Fold, |q| q * q / 4.0);
    let hopf = only(&found, BifurcationKind::Hopf, |_| 0.0);
    assert!(hopf.ends.contains(&End::ZeroFrequency) && hopf.ends.contains(&End::Interval));
    assert_close(hopf.points.iter().map(|point| point.values[1]).fold(-1.0, f64::max), 0.0, 1e-8);
}

#[test]
fn a_fold_curve_passes_through_its_cusp() {
    let found = curves("x = p + q*x - x^3", WHOLE_LINE, [-1.0, 1.0], [-1.0, 1.0]);
    assert_eq!(found.len(), 1);
    for [p, q] in found[0].points.iter().map(|point| point.values) {
        assert_close(27.0 * p * p - 4.0 * q * q * q, 0.0, 1e-8);
    }
    assert!(found[0].points[0].values[0] * found[0].points.last().unwrap().values[0] < -0.1);
}

#[test]
fn invasion_symmetry_breaking_and_borders_have_curves() {
    let found = curves("x = x*(1 - x/p) - x*y/(1 + x); y = y*(x/(1 + x) - q)", "[0, inf]", [0.1, 8.0], [0.1, 0.9]);
    only(&found, BifurcationKind::Branch, |d| d / (1.0 - d));
    only(&found, BifurcationKind::Hopf, |d| (1.0 + d) / (1.0 - d));
    let found = curves("x = p/(1 + y^q) - x; y = p/(1 + x^q) - y", "[0, inf]", [1.0, 5.0], [1.6, 4.0]);
    only(&found, BifurcationKind::Branch, |n| n / libm::pow(n - 1.0, 1.0 + 1.0 / n));
    only(&curves("x = p - x - max(x - q^2, 0)", "[0, inf]", [0.0, 3.0], [0.5, 1.5]), BifurcationKind::Border, |q| {
        q * q
    });
}
