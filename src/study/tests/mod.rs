use super::*;

#[test]
fn only_equations_are_required() {
    let study = from_text("[equations]\nx = '-x'").unwrap();
    assert_eq!((study.states["x"].initial, study.states["x"].range), (1.0, [0.0, f64::INFINITY]));
}
