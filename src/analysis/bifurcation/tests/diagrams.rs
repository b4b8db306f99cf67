use super::{WHOLE_LINE, assert_close, model_of, sweep};
use crate::analysis::bifurcation::diagram::BifurcationKind::{self, Border, Branch, Fold, Hopf};
use crate::analysis::bifurcation::diagram::{Criticality, Crossing, Diagram, End, Spacing, Sweep};
use crate::analysis::bifurcation::survey::bifurcate;
use crate::analysis::linearise::Stability::{self, Neutral, Stable, Unstable};
use crate::random::Random;

const POSITIVE: &str = "[0, inf]";

/// The diagram in `p`, which must have exactly these points to 8 digits, and no warning.
#[track_caller]
fn expect(rates: &str, range: &str, sweep: Sweep, points: &[(BifurcationKind, f64)]) -> Diagram {
    let model = model_of(rates, range, "p = 1");
    let diagram = bifurcate(&model, sweep).unwrap();
    let kinds: Vec<BifurcationKind> = diagram.points.iter().map(|point| point.kind).collect();
    assert_eq!(kinds, points.iter().map(|point| point.0).collect::<Vec<_>>(), "{rates}: {:?}", diagram.points);
    diagram.points.iter().zip(points).for_each(|(found, expected)| assert_close(found.value, expected.1, 1e-8));
    assert_eq!(diagram.warnings, [""; 0], "{rates}");
    diagram
}

fn stabilities(diagram: &Diagram) -> Vec<Vec<Stability>> {
    diagram.branches.iter().map(|branch| branch.stretches.iter().map(|stretch| stretch.stability).collect()).collect()
}

#[test]
fn normal_forms_have_their_points_and_coefficients() {
    let around = sweep(0, -1.0, 1.0);
    let fold = expect("x = p - 3*x^2", WHOLE_LINE, around, &[(Fold, 0.0)]);
    assert_close(fold.points[0].coefficient.unwrap(), -3.0, 1e-8);
    assert_eq!(fold.branches.len(), 1);
    let crossing = expect("x = p*x - 2*x^2", WHOLE_LINE, around, &[(Branch, 0.0)]);
    assert_eq!(
        (crossing.points[0].crossing, crossing.points[0].coefficient),
        (Some(Crossing::Transcritical), Some(-2.0))
    );
    assert_eq!(stabilities(&crossing), [[Stable, Unstable], [Unstable, Stable]].map(Vec::from));
    let fork = expect("x = p*x - 5*x^3", WHOLE_LINE, around, &[(Branch, 0.0)]);
    assert_eq!((fork.points[0].crossing, fork.points[0].coefficient), (Some(Crossing::Pitchfork), Some(-5.0)));
    assert_eq!(stabilities(&fork), [vec![Stable, Unstable], vec![Stable]]);
    for (sign, criticality) in [("-", Criticality::Super), ("+", Criticality::Sub)] {
        let rates = format!("x = p*x - 2*y {sign} x*(x^2 + y^2); y = 2*x + p*y {sign} y*(x^2 + y^2)");
        let hopf = &expect(&rates, WHOLE_LINE, around, &[(Hopf, 0.0)]).points[0];
        assert_eq!(hopf.criticality, Some(criticality));
        assert_close(hopf.frequency.unwrap(), 2.0, 1e-10);
    }
}

#[test]
fn the_lorenz_equations_have_a_pitchfork_and_two_subcritical_hopf_points() {
    let rates = "x = 10*(y - x); y = x*(p - z) - y; z = x*y - 8/3*z";
    let at = 470.0 / 19.0;
    let diagram = expect(rates, WHOLE_LINE, sweep(0, 0.0, 30.0), &[(Branch, 1.0), (Hopf, at), (Hopf, at)]);
    assert_eq!(diagram.points[0].crossing, Some(Crossing::Pitchfork));
    assert!(diagram.points[1..].iter().all(|point| point.criticality == Some(Criticality::Sub)));
}

#[test]
fn a_pitchfork_of_a_symmetry_that_no_face_shows_is_one_point() {
    // On x = y the eigenvalue across the diagonal vanishes at x = 1, where p = x (1 + x²).
    let diagram = expect("x = p/(1 + y^2) - x; y = p/(1 + x^2) - y", POSITIVE, sweep(0, 0.5, 5.0), &[(Branch, 2.0)]);
    assert_eq!((diagram.points[0].crossing, diagram.branches.len()), (Some(Crossing::Pitchfork), 2));
}

#[test]
fn points_a_twentieth_of_a_percent_apart_are_all_found() {
    let mut random = Random::new(1, "close points");
    for _ in 0..4 {
        let (a, unit) = (random.between(0.1, 0.9), sweep(0, 0.0, 1.0));
        let (b, bump) = (a + 5e-4, format!("(p - {a})*({a} + 5e-4 - p)"));
        let hopf = format!("x = {bump}*x - y - x^3; y = x + {bump}*y");
        expect(&hopf, WHOLE_LINE, unit, &[(Hopf, a), (Hopf, b)]);
        let window = expect(&format!("x = x*({bump} - x)"), POSITIVE, unit, &[(Branch, a), (Branch, b)]);
        assert_eq!(window.branches.len(), 2);
        let isola = expect(&format!("x = 1e6*{bump} - (x - 2)^2"), POSITIVE, unit, &[(Fold, a), (Fold, b)]);
        assert_eq!(isola.branches[0].ends, [End::Closed; 2]);
        let swap = format!("x = x*(p - {a}) + x^2 + x^3; y = y*({b} - p) + y^2 + y^3");
        let model = model_of(&swap, POSITIVE, "p = 1");
        let points = bifurcate(&model, unit).unwrap().points;
        assert_eq!(points.iter().filter(|point| point.state == [0.0, 0.0]).count(), 2);
    }
}

#[test]
fn two_pairs_that_cross_at_once_are_two_hopf_points() {
    let rates = "x = p*x - y - x^3; y = x + p*y; u = p*u - 3*v - u^3; v = 3*u + p*v";
    let model = model_of(rates, "[-0.1, 0.1]", "p = 1");
    let points = bifurcate(&model, sweep(0, -0.5, 0.3)).unwrap().points;
    let mut frequencies: Vec<f64> = points.iter().map(|point| point.frequency.unwrap().round()).collect();
    frequencies.sort_by(f64::total_cmp);
    assert_eq!(frequencies, [1.0, 3.0]);
}

#[test]
fn the_units_of_the_states_do_not_matter() {
    // Rosenzweig and MacArthur's model: the predator enters at K = 1, and cycles begin at K = 3.
    for (u, v) in [(1e-9, 1e9), (1e9, 1e-9), (1e-9, 1e-9), (1e9, 1e9)] {
        let rates = format!("x = x*(1 - x/({u:e}*p)) - x*y/{v:e}/(1 + x/{u:e}); y = y*(x/({u:e} + x) - 0.5)");
        let diagram = expect(&rates, POSITIVE, sweep(0, 0.2, 8.0), &[(Branch, 1.0), (Hopf, 3.0)]);
        assert_eq!(diagram.points[0].crossing, Some(Crossing::Transcritical));
        assert_eq!(diagram.points[1].criticality, Some(Criticality::Super));
        assert_close(diagram.points[1].state[0], u, 1e-8);
    }
}

#[test]
fn an_epidemic_threshold_is_found_within_the_conserved_total() {
    // The total is 4, so R0 = 4 p/2.
    let rates = "S = R - p*S*I; E = p*S*I - 3*E; I = 3*E - 2*I; R = 2*I - R";
    let diagram = expect(rates, POSITIVE, sweep(0, 0.1, 2.0), &[(Branch, 0.5)]);
    assert_eq!(diagram.points[0].state[1..], [0.0; 3]);
    assert_eq!(stabilities(&diagram), [vec![Stable, Unstable], vec![Stable]]);
    assert_eq!(diagram.branches[1].ends, [End::Range, End::Interval]);
}

#[test]
fn a_narrow_gap_between_branches_is_no_crossing() {
    let diagram = expect("x = 1e-9 + x*(p - 1 - x)", POSITIVE, sweep(0, 0.0, 2.0), &[]);
    assert_eq!(stabilities(&diagram), [[Stable]]);
    expect("x = 1e-7 + (x - 1)*(p - x)", POSITIVE, sweep(0, 0.0, 2.0), &[]);
}

#[test]
fn a_log_axis_finds_points_decades_apart() {
    let points = [(Branch, 1e-6), (Branch, 3e-6), (Branch, 1e5)];
    let rates = "x = x*(ln(p/1e-6)*ln(p/3e-6)*ln(p/1e5) - x)";
    expect(rates, POSITIVE, Sweep { axis: Spacing::Log, ..sweep(0, 1e-8, 1e8) }, &points);
}

#[test]
fn a_branch_crosses_a_kink_turns_at_one_and_ends_at_a_jump() {
    let through = expect("x = p - x - max(x - 1, 0)", POSITIVE, sweep(0, 0.0, 3.0), &[(Border, 1.0)]);
    assert_eq!((through.branches.len(), through.points[0].switch.as_deref()), (1, Some("x - 1 = 0")));
    let turning = expect("x = p - abs(x)", WHOLE_LINE, sweep(0, -1.0, 1.0), &[(Border, 0.0)]);
    assert_eq!((turning.branches.len(), turning.branches[0].stretches.len()), (1, 2));
    let jump = expect("x = p - x + if(x > 2, 1, 0)", POSITIVE, sweep(0, 0.0, 3.0), &[(Border, 1.0), (Border, 2.0)]);
    assert!(jump.branches.iter().all(|branch| branch.ends.contains(&End::Switch)));
    expect("x = min(p, 2) - x", POSITIVE, sweep(0, 0.0, 3.0), &[(Border, 2.0)]);
    expect("x = p - x - if(x < 1, 0, max(x - 1, -0.5))", POSITIVE, sweep(0, 0.0, 2.0), &[(Border, 1.0)]);
}

#[test]
fn centres_and_asymptotes_have_no_bifurcations() {
    let centres = expect("x = x*(p - 0.7*y); y = y*(0.3*x - 1.1)", POSITIVE, sweep(0, 0.5, 3.0), &[]);
    assert_eq!(stabilities(&centres), [[Unstable], [Neutral]]);
    let pole = expect("x = 1 - (p - 1)*x", POSITIVE, sweep(0, 0.0, 2.0), &[]);
    assert_eq!(pole.branches[0].ends, [End::Unbounded, End::Interval]);
}

#[test]
fn a_branch_that_cannot_go_on_says_where_and_keeps_the_rest() {
    let model = model_of("x = 1 + sqrt(1 - p) + floor(2*p) - x", POSITIVE, "p = 0");
    let diagram = bifurcate(&model, sweep(0, 0.1, 0.9)).unwrap();
    assert_eq!(diagram.branches.len(), 2);
    assert!(diagram.warnings[0].starts_with("at p = 0.5, x = 1.707107 a branch stalls"), "{:?}", diagram.warnings);
}

#[test]
fn stability_changes_where_the_jacobian_ceases_to_exist() {
    // Near zero the power outweighs the loss exactly when p < 1.
    let model = model_of("x = 2*x^p - x/3 - x^4", POSITIVE, "p = 2");
    let diagram = bifurcate(&model, sweep(0, 0.5, 3.0)).unwrap();
    let stretches = diagram.branches.iter().flat_map(|branch| &branch.stretches);
    let mut at_zero = stretches.filter(|stretch| stretch.points.iter().all(|point| point.state == [0.0]));
    let stable = at_zero.find(|stretch| stretch.stability == Stable).unwrap();
    assert_close(stable.points.iter().map(|point| point.value).fold(3.0, f64::min), 1.0, 1e-3);
}

#[test]
fn a_branch_that_runs_into_a_singular_origin_has_no_fold_there() {
    // Ratio-dependent predation: the coexistence is x = y = 1 - p/2, with a Hopf point at p = 3/2.
    let model = model_of("x = x*(1 - x) - p*x*y/(x + y); y = y*(x/(x + y) - 1/2)/2", POSITIVE, "p = 1");
    let diagram = bifurcate(&model, sweep(0, 0.2, 4.0)).unwrap();
    assert_eq!(diagram.points.iter().map(|point| point.kind).collect::<Vec<_>>(), [Hopf]);
    assert_close(diagram.points[0].value, 1.5, 1e-8);
}
