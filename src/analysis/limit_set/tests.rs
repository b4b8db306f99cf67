//! Fates of systems whose long-run behaviour is known.

use std::f64::consts::TAU;

use super::*;
use crate::integrate::tests::{LORENZ, model};
use crate::random::Random;

fn outcome(equations: &str, known: &[&[f64]], start: &[f64], effort: Effort) -> LimitSet {
    let model = model(equations);
    let known: Vec<Vec<f64>> = known.iter().map(|state| state.to_vec()).collect();
    limit_set(&Attractors::new(&model, &known), start, effort)
}

fn quick(equations: &str, known: &[&[f64]], start: &[f64]) -> LimitSet {
    outcome(equations, known, start, Effort::Quick)
}

/// Asserts that the orbit ends at the last of the known equilibria, and returns the steps that it took to tell.
#[track_caller]
fn settles(equations: &str, known: &[&[f64]], start: &[f64]) -> usize {
    let LimitSet { fate, steps, .. } = quick(equations, known, start);
    let expected = Fate::Equilibrium { index: Some(known.len() - 1), state: known[known.len() - 1].to_vec() };
    assert_eq!(fate, expected, "{equations} from {start:?}, after {steps} steps");
    steps
}

#[track_caller]
fn cycles(equations: &str, start: &[f64], expected: f64, is_isolated: bool) -> Tail {
    let LimitSet { fate, tail, steps, .. } = quick(equations, &[], start);
    let fits = matches!(fate, Fate::Cycle { period, isolated, .. } if isolated == is_isolated && (period / expected - 1.0).abs() < 1e-4);
    assert!(fits, "{equations} from {start:?}, after {steps} steps: {fate:?}");
    tail
}

/// A rotation of period 2π whose radius has the given relative rate in `r2`, its square.
fn rotor(growth: &str) -> String {
    let growth = growth.replace("r2", "(x^2 + y^2)");
    format!("x: -y + x*({growth}); y: x + y*({growth})")
}

#[test]
fn a_trap_ends_the_orbit_early() {
    assert!(settles("X: X*(1 - X - Y); Y: Y*(2*X - 1)", &[&[0.0, 0.0], &[1.0, 0.0], &[0.5, 0.5]], &[1.0, 1.0]) < 40);
}

#[test]
fn predators_and_prey_settle_from_any_start_at_any_rates() {
    let mut random = Random::new(0, "fates");
    for _ in 0..60 {
        let (speed, need) = (random.log_between(1e-6, 1e3), random.log_between(1e-3, 3.0));
        let equations = format!("X: X*(1 - X - Y); Y: {speed:e}*Y*(X - {need:e})");
        let known: [&[f64]; 3] = [&[0.0, 0.0], &[1.0, 0.0], &[need, 1.0 - need]];
        let start = [random.log_between(1e-12, 1e3), random.log_between(1e-12, 1e3)];
        settles(&equations, &known[..if need < 1.0 { 3 } else { 2 }], &start);
    }
}

#[test]
fn a_saddle_attracts_its_face_and_nothing_else() {
    let equations = "X: X*(1 - X - Y); Y: Y*(X - 0.999999)";
    settles(equations, &[&[0.999999, 1.0 - 0.999999], &[1.0, 0.0]], &[0.1, 0.0]);
    settles(equations, &[&[1.0, 0.0], &[0.999999, 1.0 - 0.999999]], &[0.1, 1e-200]);
    let rivals = "X: X*(1 - X - 2*Y); Y: Y*(1 - Y - 2*X)";
    settles(rivals, &[&[1.0 / 3.0; 2], &[0.0, 1.0], &[1.0, 0.0]], &[0.3 + 1e-9, 0.3]);
    settles(rivals, &[&[1.0 / 3.0; 2]], &[1.0 / 3.0; 2]);
    let fate = quick(rivals, &[&[1.0 / 3.0; 2]], &[0.1, 0.1]).fate;
    assert!(matches!(fate, Fate::Unresolved { .. }), "{fate:?}");
}

#[test]
fn an_epidemic_returns_from_a_trough_below_the_smallest_number() {
    let equations = "S: 1e-6*(1 - S) - 10*S*I; E: 10*S*I - E; I: E - I";
    let fate = outcome(equations, &[&[1.0, 0.0, 0.0], &[0.1, 9e-7, 9e-7]], &[1.0, 0.0, 1e-3], Effort::Thorough).fate;
    assert!(matches!(fate, Fate::Equilibrium { index: Some(1), .. }), "{fate:?}");
}

#[test]
fn slowly_damped_spirals_are_no_cycles() {
    assert!(settles(&rotor("-1e-5 - 1e-4*r2"), &[&[0.0, 0.0]], &[1.0, 0.0]) < 5000);
    settles(&rotor("-r2"), &[&[0.0, 0.0]], &[1.0, 0.0]);
    // Exactly at a Hopf point, and already so near the focus that a revolution changes next to nothing.
    settles("X: X*(1 - X/3) - X*Y/(1 + X); Y: Y*(X/(1 + X) - 1/2)", &[&[1.0, 4.0 / 3.0]], &[1.0001, 4.0 / 3.0]);
    // The ghost of two cycles that have just merged.
    settles(&rotor("-1e-5 - (r2 - 1)^2"), &[&[0.0, 0.0]], &[2.0, 0.0]);
    let fate = quick(&rotor("-1e-4"), &[], &[1.0, 0.0]).fate;
    assert_eq!(fate, Fate::Equilibrium { index: None, state: vec![0.0, 0.0] });
}

#[test]
fn equilibria_with_a_zero_eigenvalue_or_no_jacobian_are_reached() {
    settles("X: X*(1 - X) - 1/4", &[&[0.5]], &[2.0]);
    settles("x: -x^3", &[&[0.0]], &[-2.0]);
    settles("U: U*(1 - U - V); V: V*(U - 1)", &[&[0.0, 0.0], &[1.0, 0.0]], &[0.3, 2.0]);
    settles("U: U*(1 - U - V); V: V*(U - 1)", &[&[0.0, 0.0], &[1.0, 0.0]], &[0.3, 1e-9]);
    settles("X: X*(1e-7 - X)", &[&[0.0], &[1e-7]], &[1.0]);
    settles("S: S*(S - 1) - sqrt(S)*P; P: P*(1 - P) + sqrt(S)*P", &[&[0.0, 1.0]], &[0.5, 0.1]);
    settles("A: min(B, 2*A) - 3*A; B: A - B", &[&[0.0, 0.0]], &[5.0, 1.0]);
    settles("X: X*(1 - X) - if(X > 0.5, 1, 0)", &[&[0.5]], &[0.1]);
}

#[test]
fn a_sliding_orbit_comes_to_rest_on_its_switch() {
    let equations = "X: X*(1 - X/13.7 - Y); Y: Y*(X - 0.21) - if(Y > 0.87, 3*Y, 0)";
    for start in [[5.0, 6.0], [1e-4, 2.5e-8]] {
        settles(equations, &[&[13.7 * 0.13, 0.87]], &start);
    }
}

#[test]
fn a_limit_on_a_line_of_equilibria_keeps_its_totals() {
    let fate = quick("S: -3*S*I; I: 3*S*I - I; R: I", &[], &[0.999, 0.001, 0.0]).fate;
    let Fate::Equilibrium { index: None, state } = fate else { panic!("{fate:?}") };
    assert!((libm::log(0.999 / state[0]) - 3.0 * state[2]).abs() < 1e-5 && state[1] == 0.0);
    settles("A: 1e5*(B - 2*A); B: 1e5*(2*A - B) + C - B; C: B - C", &[&[0.2, 0.4, 0.4]], &[1.0, 0.0, 0.0]);
}

#[test]
fn cycles_have_their_periods_and_extents() {
    let tail = cycles(&rotor("4 - r2"), &[1e-9, 0.0], TAU, true);
    assert!((tail.high[0] - 2.0).abs() < 1e-2 && (tail.low[1] + 2.0).abs() < 1e-2);
    cycles(&rotor("1e-4*(1 - r2)"), &[0.01, 0.0], TAU, true);
    cycles(&rotor("1e-4 - (r2 - 1)^2"), &[2.0, 0.0], TAU, true);
    cycles("x: y; y: (1 - x^2)*y - x", &[1e3, 0.0], 6.6632868593, true);
    cycles("x: y; y: 1000*(1 - x^2)*y - x", &[2.0, 0.0], 1614.401126, true);
    // Two loops to a period.
    cycles("x: -y - z; y: x + 0.2*y; z: 0.2 + z*(x - 3.5)", &[1.0; 3], 11.54522, true);
}

#[test]
fn a_cycle_tells_which_species_it_loses() {
    let tail =
        cycles(&(rotor("1 - r2") + "; Z: Z*(x - 1e-3); W: W*(x + 1e-3 - W)"), &[0.5, 0.0, 1.0, 1e-40], TAU, true);
    assert_eq!(tail.vanishing, [false, false, true, false]);
    assert!(tail.low[3] > 1e-5);
}

#[test]
fn closed_orbits_around_a_centre_are_not_isolated() {
    cycles(&rotor("0"), &[3.0, 1.0], TAU, false);
    for start in [[1.0001, 1.0], [2.0, 1.0], [1e4, 1e-6]] {
        let LimitSet { fate, tail, .. } = quick("X: X*(1 - Y); Y: Y*(X - 1)", &[], &start);
        assert!(matches!(fate, Fate::Cycle { isolated: false, .. }), "{start:?}: {fate:?}");
        let energy = start.iter().map(|x| x - libm::log(*x)).sum::<f64>();
        let trough = tail.ln_low[0].unwrap();
        assert!(((libm::exp(trough) - trough + 1.0) / energy - 1.0).abs() < 1e-2, "{trough}");
    }
}

#[test]
fn may_and_leonard_spiral_out_to_the_boundary() {
    for (a, b) in [(0.8, 1.3), (0.5, 1.51), (0.9, 4.0), (0.99, 4.0)] {
        let equations =
            format!("X: X*(1 - X - {a}*Y - {b}*Z); Y: Y*(1 - Y - {a}*Z - {b}*X); Z: Z*(1 - Z - {a}*X - {b}*Y)");
        let LimitSet { fate, tail, .. } = quick(&equations, &[&[1.0, 0.0, 0.0], &[0.0, 1.0, 0.0]], &[0.5, 0.3, 0.2]);
        assert_eq!((fate, tail.ln_low), (Fate::Heteroclinic, vec![None; 3]), "{a} {b}");
    }
}

#[test]
fn unbounded_growth_names_its_states() {
    let cases = ["X: X", "X: 1", "X: X^2", "X: 1/X", "X: exp(-X)", "x: -1 + x/2"];
    for equations in cases.map(|case| format!("{case}; Y: 1 - Y")) {
        assert_eq!(quick(&equations, &[], &[1.0, 3.0]).fate, Fate::Unbounded { states: vec![0] }, "{equations}");
    }
    assert_eq!(quick(&rotor("0.01"), &[], &[1.0, 0.0]).fate, Fate::Unbounded { states: vec![0, 1] });
    assert_eq!(quick(&(rotor("1 - r2") + "; C: x^2"), &[], &[1.0, 0.0, 0.0]).fate, Fate::Unbounded { states: vec![2] });
    let swaying = rotor("1 - r2") + "; z: z*(0.1 + x)";
    assert_eq!(quick(&swaying, &[], &[1.0, 1.0, -1.0]).fate, Fate::Unbounded { states: vec![2] });
    settles("X: X*(1 - X/1e25)", &[&[1e25]], &[1e-20]);
}

#[test]
fn a_slow_predator_overtakes_prey_that_has_outgrown_every_number() {
    // The prey peaks near e^100000. Korobeinikov's Lyapunov function shows that every orbit settles.
    let fate =
        outcome("H: H*(60 - P/10); P: 3e-3*P*(1 - 2.5*P/H)", &[&[1500.0, 600.0]], &[1.0; 2], Effort::Thorough).fate;
    assert!(matches!(fate, Fate::Equilibrium { index: Some(0), .. } | Fate::Unresolved { .. }), "{fate:?}");
    let fate = quick("P: P*(8 - X/1000); X: 0.02*X*P/(P + 1000)", &[], &[1.0; 2]).fate;
    assert!(matches!(&fate, Fate::Equilibrium { state, .. } if state[0] == 0.0), "{fate:?}");
}

#[test]
fn a_spiral_with_very_deep_troughs_ends_nowhere_else() {
    // With logistic prey, Volterra's function falls along every orbit.
    let mut random = Random::new(0, "deep troughs");
    for _ in 0..12 {
        let (room, gain) = (random.log_between(1e4, 1e7), random.log_between(0.1, 10.0));
        let equations = format!("x: x*(1 - x/{room:e} - y); y: {gain:e}*y*(x - 1)");
        let fate = quick(&equations, &[&[1.0, 1.0 - 1.0 / room], &[0.0, 0.0], &[room, 0.0]], &[0.8 * room, 0.01]).fate;
        assert!(
            matches!(fate, Fate::Equilibrium { index: Some(0), .. } | Fate::Unresolved { .. }),
            "{equations}: {fate:?}"
        );
    }
}

#[test]
fn a_start_beside_a_weak_repeller_gets_away() {
    settles("p: 1e-3*p*(1 - p)*(p - 0.5)", &[&[0.5], &[0.0], &[1.0]], &[0.500003]);
}

#[test]
fn a_dosed_tumour_turns_resistant_on_a_cycle() {
    let equations =
        "S: S*((1 - S - R)/10 - C/2 - 1e-6); R: 0.08*R*(1 - S - R) + 1e-6*S; C: if(mod(t, 7) < 1, 2, 0) - 0.7*C";
    let tail = cycles(equations, &[1e-3, 0.0, 1.0], 7.0, true);
    assert!(tail.vanishing[0] && (tail.low[1] - 1.0).abs() < 1e-6, "{tail:?}");
}

#[test]
fn forced_systems_follow_their_forcing() {
    let tail = cycles("x: sin(t) - x", &[5.0], TAU, true);
    assert!((tail.high[0] - 0.5_f64.sqrt()).abs() < 1e-2);
    cycles("X: if(mod(t, 3) < 1, 1, 0) + if(mod(t, 2) < 1, 1, 0) - 1e-3*X", &[0.0], 6.0, true);
    settles("S: 0.01*(1 - S) - S*I*(1 + sin(6*t)); I: I*(S*(1 + sin(6*t)) - 0.5)", &[&[1.0, 0.0]], &[6.0, 0.0]);
    settles("S: 1 - S - S*I; I: I*(0.9*(1 + sin(t))*S - 1)", &[&[1.0, 0.0]], &[0.5, 0.5]);
    settles("X: X*(1 - X)*(X - 0.5) + if(1e6 < t < 1e6 + 1, 1, 0)", &[&[0.0], &[1.0]], &[0.1]);
}

#[test]
fn lorenz_is_chaotic_and_two_rotors_are_not() {
    let fate = outcome(LORENZ, &[], &[1.0; 3], Effort::Thorough).fate;
    assert!(matches!(fate, Fate::Aperiodic { exponent } if (exponent - 0.906).abs() < 0.015), "{fate:?}");
    let fate = quick(&(rotor("1 - r2") + "; u: -sqrt(2)*v; v: sqrt(2)*u"), &[], &[1.0, 0.0, 1.0, 0.0]).fate;
    assert!(matches!(fate, Fate::Aperiodic { exponent } if exponent.abs() < 2e-3), "{fate:?}");
}

#[test]
fn a_gate_that_is_fast_beyond_all_scales_does_not_freeze_the_orbit() {
    settles("v: 1 - v; w: (1 - w)*cosh(v)", &[&[1.0, 1.0]], &[150.0, 0.5]);
}

/// The predator dies out, so the prey loses only a bounded factor and then recovers, however slowly.
#[test]
fn a_population_that_recovers_too_slowly_to_follow_is_not_extinct() {
    for predators in [4.0, 40.0, 100.0, 400.0] {
        let known: &[&[f64]] = &[&[0.0, 0.0], &[1.0, 0.0]];
        let fate = quick("X: X^2*(1 - X) - X*Y; Y: 0.04*Y*(X - 1.7)", known, &[1.0, predators]).fate;
        assert!(matches!(fate, Fate::Unresolved { .. } | Fate::Equilibrium { index: Some(1), .. }), "{fate:?}");
    }
}

/// The period is SciPy's, from a start near the cycle.
#[test]
fn a_period_is_measured_after_a_long_wait() {
    cycles("X: X^2/(X + 0.2)*(1 - X) - X*Y/(0.5 + X); Y: Y*(X/(0.5 + X) - 0.4)", &[0.5, 10.0], 42.3738, true);
}

/// The radius grows steadily up to a cycle where the bell is one half, and blows up just beyond that.
#[test]
fn skipped_revolutions_do_not_carry_an_orbit_past_a_separatrix() {
    let mut random = Random::new(0, "separatrix");
    for _ in 0..8 {
        let start = [0.2 + 0.05 * random.below(10) as f64, 0.0];
        let tail = cycles(&rotor("0.001*(1 - 2*exp(-((r2 - 1)/0.02)^2)) + 50*max(r2 - 1.03, 0)"), &start, TAU, true);
        let radius = (1.0 - 0.02 * std::f64::consts::LN_2.sqrt()).sqrt();
        assert!((tail.high[0] - radius).abs() < 1e-3, "{start:?}: {}", tail.high[0]);
        let escapes = quick(&rotor("0.001 + 50*max(r2 - 1.03, 0)"), &[], &start).fate;
        assert!(matches!(escapes, Fate::Unbounded { .. }), "{start:?}: {escapes:?}");
    }
}
