use std::f64::consts::TAU;

use super::branches::cycle_diagram;
use super::outcome::{CycleDiagram, CycleKind, Cycles};
use super::search::find_cycles;
use crate::analysis::bifurcation::tests::{WHOLE_LINE, assert_close, model_of, sweep};
use crate::analysis::bifurcation::{End, bifurcate};
use crate::analysis::effort::Effort;
use crate::analysis::equilibria::find_equilibria;
use crate::analysis::linearise::Stability::{self, Stable, Undecided, Unstable};
use crate::random::Random;
use crate::reason::Reason;

const POSITIVE: &str = "[0, inf]";
const LORENZ: &str = "x = 10*(y - x); y = x*(p - z) - y; z = x*y - 8/3*z";

/// Both efforts must find cycles of these stabilities, and leave nothing open.
#[track_caller]
fn expect(rates: &str, range: &str, stabilities: &[Stability]) -> Cycles {
    let model = model_of(rates, range, "");
    let equilibria = find_equilibria(&model, Effort::Quick);
    let [_, thorough] = [Effort::Quick, Effort::Thorough].map(|effort| {
        let mut found = find_cycles(&model, &equilibria, effort);
        found.cycles.sort_by(|a, b| a.max[0].total_cmp(&b.max[0]));
        assert_eq!(found.unresolved, [], "{rates}");
        assert_eq!(found.cycles.iter().map(|cycle| cycle.stability).collect::<Vec<_>>(), stabilities, "{rates}");
        found
    });
    thorough
}

/// Turns at speed 1, with r' = r times this function of s = r².
fn radial(growth: &str) -> String {
    let growth = growth.replace('s', "(x^2 + y^2)");
    format!("x = x*({growth}) - y; y = y*({growth}) + x")
}

fn diagram(rates: &str, range: &str, from: f64, to: f64) -> CycleDiagram {
    let model = model_of(rates, range, "p = 1");
    let found = cycle_diagram(&model, &bifurcate(&model, sweep(0, from, to)).unwrap());
    assert_eq!(found.warnings, [""; 0]);
    found
}

#[test]
fn nested_circles_have_their_radii_periods_and_multipliers() {
    let mut random = Random::new(3, "circles");
    for _ in 0..10 {
        let inner = random.log_between(1e-3, 10.0);
        let (outer, rate) = (inner * random.between(1.1, 5.0), random.log_between(1e-3, 0.3) / (inner * inner));
        let found = expect(&radial(&format!("{rate}*(s - {inner})*({outer} - s)")), WHOLE_LINE, &[Unstable, Stable]);
        for (cycle, (square, sign)) in found.cycles.iter().zip([(inner, 1.0), (outer, -1.0)]) {
            assert_close(cycle.period, TAU, 1e-8);
            assert_close(cycle.max[0], square.sqrt(), 1e-5);
            assert_close(libm::log(cycle.multipliers[0][0]), sign * 2.0 * TAU * rate * square * (outer - inner), 1e-3);
            assert!(
                cycle.times.is_sorted()
                    && cycle.states[0][0] * cycle.states[1][1] > cycle.states[0][1] * cycle.states[1][0]
            );
        }
    }
}

#[test]
fn centres_and_slow_spirals_are_not_cycles() {
    assert!(expect("x = x*(1 - y); y = y*(0.4*x - 1)", POSITIVE, &[]).family);
    assert!(expect("x = y; y = x - x^3", WHOLE_LINE, &[]).family);
    assert!(!expect("x = x*(1 - y - 1e-6*x); y = y*(x - 1)", POSITIVE, &[]).family);
    assert!(!expect(&radial("-s"), WHOLE_LINE, &[]).family);
    assert!(!expect(&format!("{}; z = x - z", radial("-1e-3 - s")), WHOLE_LINE, &[]).family);
}

#[test]
fn a_trough_beyond_the_range_of_numbers_is_no_obstacle() {
    for (capacity, trough) in [(15.0, 1e-10), (2000.0, 1e-300)] {
        let rates = format!("x = x*(1 - x/{capacity}) - x*y/(1 + x); y = y*(0.5*x/(1 + x) - 0.25)");
        assert!(expect(&rates, POSITIVE, &[Stable]).cycles[0].min[0] < trough);
    }
}

#[test]
fn van_der_pol_cycles_have_their_known_periods_stiff_or_reversed() {
    assert_close(expect("x = y; y = (1 - x^2)*y - x", WHOLE_LINE, &[Stable]).cycles[0].period, 6.663_286_859_3, 1e-8);
    // Dorodnitsyn's expansion: (3 - 2 ln 2) m + 7.0143/m^(1/3), with a remainder of order ln(m)/m.
    let period = (3.0 - 2.0 * libm::log(2.0)) * 1000.0 + 0.70143;
    for (rates, stability) in
        [("x = y; y = 1000*(1 - x^2)*y - x", Stable), ("x = y; y = 1000*(x^2 - 1)*y - x", Unstable)]
    {
        assert_close(expect(rates, WHOLE_LINE, &[stability]).cycles[0].period, period, 1e-5);
    }
}

#[test]
fn a_cycle_round_three_equilibria_is_found() {
    // The energy of a double well tends to 1, above the saddle's 0.
    let found = expect("x = y; y = x - x^3 + 0.3*y*(1 - y^2/2 + x^2/2 - x^4/4)", WHOLE_LINE, &[Stable]);
    assert_close(found.cycles[0].max[0], (1.0 + 5.0_f64.sqrt()).sqrt(), 1e-5);
}

#[test]
fn a_cycle_on_a_face_has_the_multiplier_of_the_absent_state() {
    for (mean, stability) in [(-0.1, Stable), (0.1, Unstable)] {
        let model = model_of(&format!("{}; z = z*({mean} + x - z^2)", radial("1 - s")), WHOLE_LINE, "");
        let found = find_cycles(&model, &find_equilibria(&model, Effort::Quick), Effort::Quick);
        assert_eq!(found.cycles.len(), if stability == Stable { 1 } else { 3 });
        let cycle = found.cycles.iter().find(|cycle| cycle.max[2] == 0.0).unwrap();
        assert_close(cycle.multipliers[0][0], libm::exp(TAU * mean), 1e-7);
        assert_eq!(cycle.stability, stability);
    }
}

#[test]
fn cycles_in_space_are_found_whether_stable_or_of_saddle_type() {
    let cycle = &expect(&format!("{}; z = x - 0.5*z", radial("1 - s")), WHOLE_LINE, &[Stable]).cycles[0];
    assert_close(cycle.multipliers[0][0], libm::exp(-TAU / 2.0), 1e-6);
    // The divergence of the Lorenz equations is constant, which gives the product of the multipliers.
    for cycle in expect(&LORENZ.replace('p', "22"), WHOLE_LINE, &[Unstable; 2]).cycles {
        assert_close(cycle.multipliers[0][0] * cycle.multipliers[1][0], libm::exp(-41.0 / 3.0 * cycle.period), 1e-3);
    }
}

#[test]
fn a_conserved_total_leaves_the_cycle_isolated_in_its_level_set() {
    let (x, y) = ("(x*(1 - x/4) - x*y/(1 + x))", "y*(x/(1 + x) - 0.5)");
    let planar = expect(&format!("x = {x}; y = {y}"), POSITIVE, &[Stable]);
    let closed = expect(&format!("x = {x}; y = {y}; z = ({x} + {y})/4"), POSITIVE, &[Stable]);
    assert_close(closed.cycles[0].period, planar.cycles[0].period, 1e-7);
}

#[test]
fn a_jump_in_the_rates_leaves_the_stability_undecided() {
    let model = model_of("x = y; y = -x - 0.2*y + if(y + 0.3*x > 0, 1, -1)", WHOLE_LINE, "");
    let found = find_cycles(&model, &find_equilibria(&model, Effort::Quick), Effort::Quick);
    assert_eq!(found.cycles.iter().map(|cycle| cycle.stability).collect::<Vec<_>>(), [Undecided]);
}

#[test]
fn a_family_from_a_subcritical_hopf_point_turns_at_a_fold() {
    let found = diagram(&radial("p + 2*s - s^2"), WHOLE_LINE, -2.0, 1.0);
    let ([branch], [fold]) = (&found.branches[..], &found.points[..]) else { panic!("{:?}", found.points) };
    assert_eq!((fold.kind, branch.ends), (CycleKind::Fold, [End::Hopf, End::Interval]));
    assert_close(fold.at.value, -1.0, 1e-8);
    assert_eq!(branch.stretches.iter().map(|stretch| stretch.stability).collect::<Vec<_>>(), [Unstable, Stable]);
    for at in branch.stretches.iter().flat_map(|stretch| &stretch.points) {
        let square = at.max[0] * at.max[0];
        assert_close(at.value + 2.0 * square - square * square, 0.0, 1e-4);
    }
}

#[test]
fn families_end_at_a_second_hopf_point_at_a_homoclinic_orbit_or_where_they_began() {
    let ends = |found: &CycleDiagram| found.branches.iter().map(|branch| branch.ends).collect::<Vec<_>>();
    assert_eq!(ends(&diagram(&radial("1 - p^2 - s"), WHOLE_LINE, -2.0, 2.0)), [[End::Hopf; 2]]);
    let isola = diagram(&radial("0.1*(1 - p^2 - (s - 2)^2)"), WHOLE_LINE, -2.0, 2.0);
    assert_eq!((ends(&isola), isola.points.len()), (vec![[End::Closed; 2]], 2));
    // The level p of the energy is an orbit, from the centre's -1/6 up to the saddle's 0.
    let found = diagram("x = y; y = x - x^2 + y*(p - y^2/2 + x^2/2 - x^3/3)", "[-1, 3]", -0.3, 0.1);
    assert_eq!(ends(&found), [[End::Hopf, End::LongPeriod]]);
    assert_close(found.branches[0].stretches.last().unwrap().points.last().unwrap().value, 0.0, 1e-5);
}

#[test]
fn period_doubling_is_located() {
    // In a frame that turns by half an orbit each return, (u, z) grows at the rates p and -1.
    let (u, v) = ("(x^2 + y^2 - 1)", "((p - 1)/2)");
    let (grow, lift) =
        (format!("({v}*{u} + (p + 1)/2*(x*{u} + y*z) - z/2)/2"), format!("{v}*z + (p + 1)/2*(y*{u} - x*z) + {u}/2"));
    let model = model_of(&format!("x = x*{grow} - y; y = y*{grow} + x; z = {lift}"), "[-1.3, 1.3]", "p = 1");
    let found = cycle_diagram(&model, &bifurcate(&model, sweep(0, -0.5, 0.2)).unwrap());
    let doubling = found.points.iter().find(|point| point.kind == CycleKind::PeriodDoubling).unwrap();
    assert_close(doubling.at.value, 0.0, 1e-7);
}

#[test]
fn both_canard_explosions_of_a_symmetric_neuron_have_their_fold() {
    // The model is unchanged by (v, w, p) -> (-v, 1.75 - w, 1.75 - p).
    let found = diagram("v = v - v^3/3 - w + p; w = 0.08*(v + 0.7 - 0.8*w)", WHOLE_LINE, 0.0, 2.0);
    let [low, high] = &found.points[..] else { panic!("{:?}", found.points) };
    assert_close(low.at.value + high.at.value, 1.75, 1e-7);
    assert_close(low.at.period, high.at.period, 1e-3);
}

/// The periods are from SciPy's LSODA, in logarithms.
#[test]
fn cycles_that_hug_the_end_of_a_range_are_found() {
    let cases = [
        ("x = x*(1 - x/3) - y*(1 - exp(-2*x)); y = y*(1 - exp(-2*x) - 0.1)", POSITIVE, 91.3242),
        ("x = x*(1 - x/5) - x*y/(1 + x); j = 1.23*x*y/(1 + x) - 0.55*j; y = 0.05*j - 0.01*y", POSITIVE, 344.271),
        ("x = -x + 1/(1 + exp(-30*(x - 1.5*y + 0.1))); y = (x - y)/900", "[0, 1]", 2017.649),
    ];
    for (rates, range, period) in cases {
        let cycle = &expect(rates, range, &[Stable]).cycles[0];
        assert_close(cycle.period, period, 1e-5);
        assert!(cycle.min.iter().all(|least| *least >= 0.0), "{rates}: {:?}", cycle.min);
    }
}

/// The circle has the radius 1e-5.
#[test]
fn a_cycle_too_small_to_find_in_space_is_not_ruled_out() {
    let model = model_of(&format!("{}; z = x - z", radial("1e-10 - s")), WHOLE_LINE, "");
    let found = find_cycles(&model, &find_equilibria(&model, Effort::Quick), Effort::Thorough);
    assert!(found.cycles.len() == 1 || found.unresolved.contains(&Reason::NearHopf), "{found:?}");
}

/// The circle of radius 1 is a saddle cycle, round an equilibrium that is far from any Hopf point.
#[test]
fn two_attractors_in_space_are_not_left_without_a_divide() {
    let model = model_of(&format!("{}; z = x - z", radial("(s - 1)*(4 - s)")), WHOLE_LINE, "");
    let found = find_cycles(&model, &find_equilibria(&model, Effort::Quick), Effort::Quick);
    let has = |stability| found.cycles.iter().any(|cycle| cycle.stability == stability);
    assert!(has(Stable) && has(Unstable) && found.unresolved.is_empty(), "{:?}", found.unresolved);
}
