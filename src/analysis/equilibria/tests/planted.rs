//! Random systems whose roots were put there.

use super::{Example, is_close};
use crate::analysis::effort::Effort;
use crate::analysis::equilibria::find_equilibria;
use crate::analysis::equilibria::outcome::Coverage;
use crate::random::Random;

#[track_caller]
fn assert_finds(model: &Example, parameters: &[f64], wanted: &[Vec<f64>]) {
    let found = find_equilibria(&model.model.at(parameters), Effort::Quick);
    assert_eq!((found.points.len(), found.coverage), (wanted.len(), Coverage::Proved), "{parameters:?} {found:?}");
    for state in wanted {
        assert!(found.points.iter().any(|point| is_close(&point.state, state, 1e-9)), "{parameters:?} {found:?}");
    }
}

#[test]
fn roots_at_any_scale_are_found_by_both_methods() {
    let cubic = "(x - a)*(x - b)*(x - c)";
    let rational = format!("x = {cubic} + (y - k*x)*x; y = k*x - y");
    let other = "x = ln(x/a)*ln(x/b)*ln(x/c); y = k*x - y";
    let mut random = Random::new(1, "scales");
    for (equations, count) in [(&rational[..], 300), (other, 40)] {
        let model = Example::new(equations, "a = 1; b = 1; c = 1; k = 1");
        for _ in 0..count {
            let parameters: Vec<f64> = (0..3).map(|_| random.log_between(1e-9, 1e9)).chain([1e-9]).collect();
            let wanted: Vec<Vec<f64>> = parameters[..3].iter().map(|&x| vec![x, 1e-9 * x]).collect();
            let found = find_equilibria(&model.model.at(&parameters), Effort::Quick);
            assert_eq!((found.points.len(), found.coverage), (3, Coverage::Proved), "{parameters:?} {found:?}");
            for state in wanted {
                let is_it = |point: &&super::super::Point| (point.state[0] - state[0]).abs() <= point.errors[0];
                assert!(
                    found.points.iter().find(is_it).is_some_and(|point| is_close(&point.state, &state, 1e-4)),
                    "{parameters:?} {found:?}"
                );
            }
        }
    }
}

#[test]
fn a_grid_of_roots_seen_through_a_shear() {
    let (u, v) = ("(x + s*y)", "(y - s*x)");
    let mut random = Random::new(2, "grid");
    for (wrap, count) in [("", 100), ("atan", 15)] {
        let (f, g) = (format!("({u} - a)*({u} - b)"), format!("({v} - c)*({v} - d)"));
        let model =
            Example::new(&format!("~x = {wrap}({f} + {g}); ~y = {wrap}({f} - 2*{g})"), "a=1; b=1; c=1; d=1; s=1");
        for _ in 0..count {
            let p: Vec<f64> =
                (0..5).map(|k| if k % 2 == 1 { -1.0 } else { 1.0 } * random.log_between(0.2, 5.0)).collect();
            let root = |u: f64, v: f64| [u - p[4] * v, v + p[4] * u].map(|x| x / (1.0 + p[4] * p[4])).to_vec();
            assert_finds(&model, &p, &[root(p[0], p[2]), root(p[0], p[3]), root(p[1], p[2]), root(p[1], p[3])]);
        }
    }
}

#[test]
fn two_competitors_coexist_exactly_when_the_formula_is_positive() {
    let model = Example::new("x = x*(1 - x - a*y); y = y*(1 - y - b*x)", "a = 1; b = 1");
    let mut random = Random::new(3, "competition");
    for _ in 0..300 {
        let (a, b) = (random.log_between(1e-3, 1e3), random.log_between(1e-3, 1e3));
        let inside = vec![(1.0 - a) / (1.0 - a * b), (1.0 - b) / (1.0 - a * b)];
        let mut wanted = vec![vec![0.0, 0.0], vec![1.0, 0.0], vec![0.0, 1.0]];
        wanted.extend(Some(inside).filter(|state| state.iter().all(|x| *x > 0.0)));
        assert_finds(&model, &[a, b], &wanted);
    }
}
