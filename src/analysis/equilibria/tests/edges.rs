//! Thresholds, switches, continua and extreme scales.

use super::{Example, is_close};
use crate::analysis::equilibria::find_equilibria;
use crate::analysis::equilibria::outcome::{Coverage, Tie};
use crate::analysis::equilibria::refine::{enclose, refine};
use crate::analysis::linearise::Stability::{Neutral, Stable, Unstable};

/// The equations as written, and in a form that only the search of boxes can solve.
fn both_ways(equations: &str, parameters: &str) -> [Example; 2] {
    let hide = |equation: &str| equation.replacen('=', "= (1 + exp(-x^2))*(", 1) + ")";
    let hidden: Vec<String> = equations.split(';').map(hide).collect();
    [Example::new(equations, parameters), Example::new(&hidden.join(";"), parameters)]
}

#[test]
fn a_double_root_is_one_point() {
    for model in both_ways("x = r*x*(1 - x/K) - r*K/4", "r = 0.3; K = 7.1") {
        model.ties(Tie::Multiple, &[(&[3.55], Unstable)]);
    }
    for model in both_ways("x = y - x^2 - a^2; y = 2*a*x - y", "a = 0.3") {
        model.ties(Tie::Multiple, &[(&[0.3, 0.18], Unstable)]);
    }
}

#[test]
fn roots_just_past_a_fold_are_told_apart() {
    for model in both_ways("x = x*(1 - x) - h", "h = 0.25 - 1e-10") {
        let found = model.find();
        assert_eq!((found.points.len(), found.coverage), (2, Coverage::Proved));
        assert!(is_close(&found.points[1].state, &[0.50001], 1e-10));
    }
    for model in both_ways("x = x*(1 - x) - h", "h = 0.25 + 1e-12") {
        model.provably_has(&[]);
    }
}

#[test]
fn a_triple_root_attracts() {
    Example::new("x = -(x - a)^3", "a = 0.7").ties(Tie::Multiple, &[(&[0.7], Stable)]);
    Example::new("~x = sin(x) - x", "").has(&[(&[0.0], Stable)]);
}

#[test]
fn a_root_on_the_boundary_up_to_rounding_is_the_boundary_root() {
    for model in both_ways("x = x*(1 - x/W) - c*x*y; y = y*(k*c*x - a)", "W = 1.1; c = 0.7; k = 0.3; a = 0.3*0.7*1.1") {
        model.ties(Tie::Boundary, &[(&[0.0, 0.0], Unstable), (&[1.1, 0.0], Stable)]);
    }
    for model in both_ways("x = 0.1 - 0.1*x - b*x*z; y = b*x*z - 0.3*y; z = 0.2*y - 0.7*z", "b = 0.3*0.7/0.2") {
        model.ties(Tie::Boundary, &[(&[1.0, 0.0, 0.0], Stable)]);
    }
}

#[test]
fn scales_eighteen_decades_apart() {
    for model in both_ways("x = 1e6*x*(1 - x/K) - 5e14*x*y; y = 1e-6*y*(2*x/K - 1)", "K = 1e9") {
        model.provably_has(&[(&[0.0, 0.0], Unstable), (&[1e9, 0.0], Unstable), (&[5e8, 1e-9], Stable)]);
    }
}

#[test]
fn a_trace_species_in_a_huge_conserved_total() {
    let model = Example::new("A@1e9 = k*C - A*B; B@1e-9 = k*C - A*B; C@0 = A*B - k*C", "k = 1e-3");
    model.provably_has(&[(&[1e9, 1e-21, 1e-9], Stable)]);
}

#[test]
fn each_side_of_a_switch_has_its_regular_or_virtual_root() {
    let found = Example::new("x = 3 - x - min(x, 1)", "").provably_has(&[(&[2.0], Stable)]);
    assert!(matches!(&found.virtual_points[..], [point] if is_close(&point.state, &[1.5], 1e-14)));
    Example::new("x = a - x - min(x, a/2)", "a = 0.3").ties(Tie::Switch, &[(&[0.15], Stable)]);
}

#[test]
fn a_jump_is_a_root_only_if_the_rate_is_zero_on_it() {
    Example::new("~x = -sign(x - 2)", "").has(&[(&[2.0], Stable)]);
    Example::new("x = if(x < 1, 1 - x, -5)", "").has(&[]);
    Example::new("x = 0.3 + floor(x)/2 - x", "").has(&[(&[0.3], Stable)]);
}

#[test]
fn a_pole_is_not_a_root() {
    for model in both_ways("x = (x - 3)/(x - 1) - (x - 3)", "") {
        model.has(&[(&[2.0], Unstable), (&[3.0], Stable)]);
    }
}

#[test]
fn zero_over_zero_takes_its_limit() {
    for model in both_ways("x = x*(1 - x) - x*y/(x + y); y = y*(x/(x + y) - 0.6)", "") {
        let found = model.has(&[(&[0.0, 0.0], Unstable), (&[1.0, 0.0], Unstable), (&[0.6, 0.4], Stable)]);
        assert!(found.coverage >= Coverage::Searched && found.tie.is_none(), "{found:?}");
    }
}

#[test]
fn the_ends_of_a_range_are_roots_of_the_replicator_equation() {
    let model = Example::from_toml(
        "[equations]\nx = 'x*(1 - x)*(0.3 - y)'\ny = 'y*(1 - y)*(x - 0.6)'\n\
         [states]\nx = { range = [0, 1] }\ny = { range = [0, 1] }",
    );
    let corners = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]];
    let mut wanted: Vec<_> = corners.iter().map(|corner| (&corner[..], Unstable)).collect();
    wanted.push((&[0.6, 0.3], Neutral));
    model.provably_has(&wanted);
}

#[test]
fn a_parameter_that_is_zero_or_negative_gets_its_own_plan() {
    let model = Example::new("~x = x*(m - x^2)", "m = 1");
    let count = |m: f64| find_equilibria(&model.model.at(&[m]), super::Effort::Quick).points.len();
    assert_eq!([count(4.0), count(0.0), count(-4.0), count(1e-12)], [3, 1, 1, 3]);
}

#[test]
fn a_continuum_is_one_entry() {
    let closed_epidemic = Example::new("S@0.9 = -3*S*I; I@0.1 = 3*S*I - I; R@0 = I", "");
    let [circle, hidden] = both_ways("~x = y*(x^2 + y^2 - 1); ~y = (x^2 + y^2 - 1)*(x^2 + 2)", "");
    for model in [closed_epidemic, circle, hidden, Example::new("x = n*x - m*x", "n = 0.3; m = 0.1 + 0.2")] {
        let found = model.find();
        let [point] = &found.points[..] else { panic!("{found:?}") };
        let continuum = point.continuum.as_ref().unwrap();
        assert!(found.coverage != Coverage::Proved && continuum.dimension == 1, "{found:?}");
        assert!(continuum.samples.iter().all(|state| model.model.field(state, 0.0)[0].abs() < 1e-9));
    }
}

#[test]
fn an_isolated_root_is_kept_beside_a_continuum() {
    let found = Example::new("x = x*y*(2 - y); y = y*(x - 3)", "").find();
    let (continua, points): (Vec<_>, Vec<_>) = found.points.iter().partition(|point| point.continuum.is_some());
    assert!(
        continua.len() == 1 && matches!(points[..], [point] if is_close(&point.state, &[3.0, 2.0], 1e-14)),
        "{found:?}"
    );
}

#[test]
fn refine_and_enclose_agree_with_the_closed_form() {
    let Example { model } = Example::new("x = 2 - x^2 - x*y; y = y*(x - 5)", "");
    let root = refine(&model, &[1.0, 0.1]).unwrap();
    assert!(is_close(&root, &[std::f64::consts::SQRT_2, 0.0], 1e-15), "{root:?}");
    let enclosure = enclose(&model, &root).unwrap();
    assert!(enclosure[0].contains(std::f64::consts::SQRT_2) && enclosure[0].width() < 1e-12);
    assert!(refine(&Example::new("x = x^2 + 1", "").model, &[1.0]).is_none());
    assert!(enclose(&Example::new("x = (x - 1)^2", "").model, &[1.0]).is_none());
}
