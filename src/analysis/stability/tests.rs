use super::confirm::confirm_stability;
use super::local_stability;
use super::normal_form::first_lyapunov;
use super::outcome::{Grounds, Local};
use crate::analysis::equilibria::tests::Example;
use crate::analysis::linearise::EquilibriumKind;
use crate::analysis::linearise::Stability::{self, Neutral, Stable, Undecided, Unstable};
use crate::random::Random;

#[track_caller]
fn assert_is(stability: Stability, equations: &str, parameters: &str, state: &[f64]) -> Local {
    let local = Example::new(equations, parameters).local(state);
    assert_eq!(local.stability, stability, "{equations}: {local:?}");
    local
}

#[test]
fn one_zero_eigenvalue_depends_on_the_order_and_the_range() {
    for (stability, equation) in [
        (Stable, "x = -x^2"),
        (Unstable, "~x = -x^2"),
        (Unstable, "x = x^2"),
        (Stable, "~x = -x^3"),
        (Unstable, "~x = x^3"),
        (Stable, "~x = -x^15"),
        (Stable, "~x = sin(x) - x"),
        (Unstable, "~x = tan(x) - x"),
        (Stable, "x = ln(1 + x) - x"),
        (Stable, "~x = atan(x) - tanh(x) - x^5/10"),
        (Unstable, "~x = atan(x) - tanh(x) - x^5/20"),
    ] {
        assert_is(stability, equation, "", &[0.0]);
    }
}

#[test]
fn the_centre_manifold_curves() {
    // On it y = -x², so x' = (a - 1)x³, although x' = ax³ along the eigenvector.
    for (stability, a) in [(Stable, "a = 0.9"), (Unstable, "a = 1.1")] {
        let local = assert_is(stability, "~x = x*y + a*x^3; ~y = -y - x^2", a, &[0.0, 0.0]);
        assert_eq!(local.reason, Grounds::CentreManifold { order: 3, one_sided: false });
    }
}

#[test]
fn an_eigenvalue_that_is_zero_up_to_rounding_is_not_trusted() {
    let model = Example::new("x = r*x*(1 - x/W) - c*x*y; y = y*(k*c*x - a)", "r = 1; W = 1; c = 1; k = 1; a = 1");
    let mut random = Random::new(5, "threshold");
    for _ in 0..100 {
        let [r, capacity, c, k] = [(); 4].map(|()| random.log_between(1e-4, 1e4));
        let local = local_stability(&model.model.at(&[r, capacity, c, k, capacity * k * c]), &[capacity, 0.0]);
        assert_eq!((local.stability, local.kind), (Stable, EquilibriumKind::NonHyperbolic), "{local:?}");
    }
}

#[test]
fn a_double_root_known_to_half_its_digits_is_still_one() {
    for x in [0.5 - 1e-8, 0.5, 0.5 + 1e-8] {
        assert_is(Unstable, "x = x*(1 - x) - 0.25", "", &[x]);
    }
}

#[test]
fn lyapunov_coefficients_of_any_order() {
    for (power, index) in [(1, 1), (2, 2), (5, 5)] {
        for (stability, a) in [(Stable, "a = -0.01"), (Unstable, "a = 0.01")] {
            let equations = format!("~x = -y + a*x*(x^2 + y^2)^{power}; ~y = x + a*y*(x^2 + y^2)^{power}");
            assert_eq!(assert_is(stability, &equations, a, &[0.0, 0.0]).reason, Grounds::Lyapunov { index });
        }
    }
}

#[test]
fn the_first_lyapunov_coefficient_of_known_hopf_points() {
    let Example { model } = Example::new("~x = -2*y - x*(x^2 + y^2); ~y = 2*x - y*(x^2 + y^2)", "");
    assert!((first_lyapunov(&model, &[0.0, 0.0], 2.0).unwrap().value + 1.0).abs() < 1e-13);
    // Here z = r² on the centre manifold, so r' = r³.
    let Example { model } = Example::new("~x = -y + x*z; ~y = x + y*z; ~z = x^2 + y^2 - z", "");
    assert!((first_lyapunov(&model, &[0.0; 3], 1.0).unwrap().value - 2.0).abs() < 1e-13);
    assert_is(Stable, "x = a - (b + 1)*x + x^2*y; y = b*x - x^2*y", "a = 1.3; b = 1 + 1.3^2", &[1.3, 2.69 / 1.3]);
}

#[test]
fn centres_are_neutral_for_all_parameters() {
    let mut random = Random::new(6, "centres");
    for speed in ["1", "(1 + x*y)"] {
        let equations = format!("x = x*(a - b*y - z)*{speed}; y = y*(d*x - c)*{speed}; z = -z*(1 + y)");
        let model = Example::new(&equations, "a = 1; b = 1; c = 1; d = 1");
        for _ in 0..20 {
            let p = [(); 4].map(|()| random.log_between(1e-2, 1e2));
            let local = local_stability(&model.model.at(&p), &[p[2] / p[3], p[0] / p[1], 0.0]);
            assert_eq!((local.stability, local.kind), (Neutral, EquilibriumKind::Centre), "{p:?} {local:?}");
        }
    }
}

#[test]
fn a_food_chain_is_neutral_only_without_crowding() {
    let chain = |crowding: &str| {
        format!("x = x*(1 - y{crowding}); y = y*(x - 0.5 - z); z = z*(y - 0.3 - 2*w); w = w*(z - 0.4)")
    };
    assert_eq!(assert_is(Neutral, &chain(""), "", &[0.9, 1.0, 0.4, 0.35]).reason, Grounds::FirstIntegral);
    let local = Example::new(&chain(" + (x - 0.9)^3"), "").local(&[0.9, 1.0, 0.4, 0.35]);
    assert!(matches!(local.stability, Unstable | Undecided), "{local:?}");
}

#[test]
fn a_line_of_equilibria_is_neutral_where_it_attracts() {
    let epidemic = "S = -3*S*I; I = 3*S*I - I; R = I";
    assert_eq!(assert_is(Neutral, epidemic, "", &[0.2, 0.0, 0.8]).reason, Grounds::Continuum);
    assert_is(Unstable, epidemic, "", &[0.5, 0.0, 0.5]);
    assert_is(Neutral, "x = -x*z; y = y*z; z = -z", "", &[1.0, 2.0, 0.0]);
}

#[test]
fn several_zero_eigenvalues_go_to_the_flow() {
    assert_is(Stable, "~x = -x^3; ~y = -y^3 + x^4", "", &[0.0, 0.0]);
    assert_is(Unstable, "~x = -x^3; ~y = y^3", "", &[0.0, 0.0]);
    assert_is(Unstable, "~x = y; ~y = x^2", "", &[0.0, 0.0]);
    assert_is(Undecided, "~x = y; ~y = -x^3", "", &[0.0, 0.0]);
}

#[test]
fn a_square_root_has_no_jacobian_at_zero() {
    for (stability, sign) in [(Stable, '-'), (Unstable, '+')] {
        let local =
            assert_is(stability, &format!("S = 5*S {sign} sqrt(S)*P; P = P*(1 - P) + sqrt(S)*P"), "", &[0.0, 1.0]);
        assert!(local.eigenvalues().is_none());
    }
    assert!(assert_is(Unstable, "S = -S - sqrt(S)*P; P = P", "", &[0.0, 0.0]).eigenvalues().is_none());
    assert!(assert_is(Stable, "x = x*sqrt(x) - x", "", &[0.0]).eigenvalues().is_some());
}

#[test]
fn on_a_switch_the_flow_decides() {
    // Growth needs both sexes, and happens exactly when b/2 > 1.
    for (stability, b) in [(Stable, "b = 1.99"), (Unstable, "b = 2.01")] {
        let local = assert_is(stability, "F = b*min(F, M) - F; M = b*min(F, M) - 2*M", b, &[0.0, 0.0]);
        assert_eq!((local.kind, local.reason), (EquilibriumKind::NonSmooth, Grounds::Flow));
    }
    assert_is(Unstable, "x = max(1 - x, (x - 1)/100)", "", &[1.0]);
    assert_is(Stable, "x = max(1 - x, (1 - x)/100)", "", &[1.0]);
}

#[test]
fn a_switch_whose_sides_agree_has_a_jacobian() {
    let local = assert_is(Stable, "~x = x*abs(x) - 2*x", "", &[0.0]);
    assert_eq!(local.eigenvalues().unwrap()[0].re, -2.0);
    assert_is(Stable, "~x = -x*abs(x)", "", &[0.0]);
    assert_is(Unstable, "x = max(x, 0)*3 - 2*x", "", &[0.0]);
}

#[test]
fn slow_rates_are_judged_on_their_own_scale() {
    for (stability, gain) in [(Stable, "g = 0.999"), (Unstable, "g = 1.001")] {
        let local = assert_is(stability, "~x = 1e9*(y - x); ~y = z - y; ~z = 1e-9*(g*x - z)", gain, &[0.0; 3]);
        assert!(local.is_hyperbolic() && (1e-4..1e-3).contains(&local.margin.abs()), "{local:?}");
    }
}

#[test]
fn rouths_test_on_intervals_agrees_with_the_eigenvalues() {
    let model = Example::new("~x = s*(y - x); ~y = x*(r - z) - y; ~z = x*y - b*z", "s = 1; r = 1; b = 1");
    let mut random = Random::new(7, "lorenz");
    for _ in 0..60 {
        let [s, r, b] = [random.between(5.0, 15.0), random.between(2.0, 60.0), random.between(1.0, 3.0)];
        let wing = [(b * (r - 1.0)).sqrt(), (b * (r - 1.0)).sqrt(), r - 1.0];
        let wanted = if r < s * (s + b + 3.0) / (s - b - 1.0) { Stable } else { Unstable };
        let local = local_stability(&model.model.at(&[s, r, b]), &wing);
        assert_eq!((local.stability, local.margin > 0.0), (wanted, wanted == Stable));
        assert_eq!(confirm_stability(&model.model.at(&[s, r, b]), &wing), Some(wanted));
    }
    assert_eq!(confirm_stability(&Example::new("x = x*(1 - y); y = y*(x - 1)", "").model, &[1.0, 1.0]), None);
}

#[test]
fn forcing_leaves_it_undecided() {
    assert_is(Undecided, "x = x*(sin(t) - 0.1)", "", &[0.0]);
}
