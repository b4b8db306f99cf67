//! Solutions against closed forms and published values.

use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::ControlFlow;

use super::*;
use crate::random::Random;

const TIGHT: Tolerance = Tolerance::new(1e-10);

/// A system from `name: rate` pairs. States whose names start with a capital are never negative.
pub fn model(equations: &str) -> Model {
    let (mut rates, mut states) = (String::from("[equations]\n"), String::from("[states]\n"));
    for (name, rate) in equations.split(';').map(|pair| pair.trim().split_once(": ").unwrap()) {
        rates += &format!("{name} = \"{rate}\"\n");
        if name.starts_with(char::is_lowercase) {
            states += &format!("{name} = {{ range = [-inf, inf] }}\n");
        }
    }
    crate::study::from_text(&(rates + &states)).unwrap().model().unwrap()
}

fn orbit(equations: &str, start: &[f64], until: f64) -> Orbit {
    Flow::new(&model(equations)).sample(start, &[until], TIGHT)
}

#[track_caller]
fn ends_at(equations: &str, start: &[f64], until: f64, expected: &[f64], relative: f64) {
    let orbit = orbit(equations, start, until);
    assert_eq!((&orbit.ending, &orbit.left_range), (&Ending::Reached, &None), "{equations}");
    for (found, expected) in orbit.states[0].iter().zip(expected) {
        assert!((found - expected).abs() <= relative * expected.abs(), "{equations}: {found} is not {expected}");
    }
}

fn work(equations: &str, start: &[f64], until: f64) -> usize {
    let flow = Flow::new(&model(equations));
    let mut solver = flow.solver(start, Tolerance::new(1e-8));
    while solver.time() < until {
        solver.advance(until).unwrap();
    }
    solver.work()
}

const ROBERTSON: &str = "A: -0.04*A + 1e4*B*C; B: 0.04*A - 1e4*B*C - 3e7*B^2; C: 3e7*B^2";
const RELAXATION: &str = "x: y; y: 1000*(1 - x^2)*y - x";
pub const LORENZ: &str = "x: 10*(y - x); y: x*(28 - z) - y; z: x*y - 8/3*z";

#[test]
fn stiff_problems_match_the_published_test_set() {
    ends_at(ROBERTSON, &[1.0, 0.0, 0.0], 1e11, &[2.083340149701255e-8, 8.333360770334713e-14, 0.999999979166505], 1e-7);
    ends_at(RELAXATION, &[2.0, 0.0], 2000.0, &[1.706167732170469, -0.8928097010248125e-3], 1e-7);
}

#[test]
fn the_steps_taken_on_stiff_and_smooth_problems_are_pinned() {
    let counts =
        [work(ROBERTSON, &[1.0, 0.0, 0.0], 1e11), work(RELAXATION, &[2.0, 0.0], 2000.0), work(LORENZ, &[1.0; 3], 10.0)];
    assert_eq!(counts, [738, 458, 251]);
}

#[test]
fn lorenz_matches_a_taylor_series_solution() {
    ends_at(LORENZ, &[1.0; 3], 1.0, &[-9.378570010925383, -8.357033788427014, 29.36232533736376], 1e-8);
}

#[test]
fn an_epidemic_among_ten_million_obeys_the_final_size_relation() {
    let end = &orbit("S: -0.5*S*I/1e7; I: 0.5*S*I/1e7 - 0.2*I; R: 0.2*I", &[1e7 - 1.0, 1.0, 0.0], 2000.0).states[0];
    assert!((libm::log((1e7 - 1.0) / end[0]) - 2.5 * end[2] / 1e7).abs() < 1e-8);
    assert!((end[0] + end[2] - 1e7).abs() < 0.01 && end[1] > 0.0 && end[1] < 1e-100);
}

#[test]
fn a_theta_neuron_fires_with_its_known_period() {
    ends_at("x: 1 - cos(x) + (1 + cos(x))*0.04", &[0.0], 10.0 * PI / 0.2, &[20.0 * PI], 1e-8);
}

#[test]
fn dense_output_and_backward_time_follow_the_logistic_curve() {
    let mut random = Random::new(0, "logistic");
    for _ in 0..30 {
        let (rate, capacity) = (random.log_between(1e-6, 1e6), random.log_between(1e-9, 1e9));
        let (share, until) = (random.log_between(1e-12, 0.9), random.sign() * 40.0 / rate);
        let times: Vec<f64> = (0..=50).map(|k| until * f64::from(k) / 50.0).collect();
        let flow = Flow::new(&model(&format!("N: {rate:e}*N - {rate:e}*N^2/{capacity:e}")));
        let orbit = flow.sample(&[share * capacity], &times, TIGHT);
        assert_eq!(orbit.times, times);
        for (time, state) in times.iter().zip(&orbit.states) {
            let exact = capacity / (1.0 + (1.0 / share - 1.0) * libm::exp(-rate * time));
            assert!((state[0] / exact - 1.0).abs() < 1e-7, "{rate} {capacity} {share} {time}: {state:?} {exact}");
        }
    }
}

#[test]
fn no_pulse_is_stepped_over() {
    ends_at("U: if(1000 < t < 1000.001, 1000, 0)", &[0.0], 1e6, &[1.0], 1e-8);
    ends_at("U: if(mod(t, 7) < 0.01, 100, 0)", &[0.0], 699.0, &[100.0], 1e-9);
    ends_at("U: if(t - floor(t) > 0.999, 1, 0) + ceil(t)", &[0.0], 10.0, &[55.01], 1e-10);
    ends_at("U: if(sin(t) > 0.9999, 1, 0)", &[0.0], 200.0 * PI, &[200.0 * libm::acos(0.9999)], 1e-8);
    ends_at("U: max(0, 1 - 100*abs(t - 500))", &[0.0], 1e4, &[0.01], 1e-8);
    ends_at("U: exp(-((t - 500)/0.01)^2)", &[1.0], 1e4, &[1.0 + 0.01 * PI.sqrt()], 1e-8);
    ends_at("U: if((C - 500)^2 < 1e-4, 1, 0); C: 1", &[0.0, 0.0], 1e4, &[0.02], 1e-7);
    ends_at("u: if(-5.01 < t < -5, 100, 0)", &[0.0], -100.0, &[-1.0], 1e-9);
}

#[test]
fn a_dose_revives_a_state_that_had_all_but_vanished() {
    ends_at("U: -U + if(900 < t < 901, 1, 0)", &[1.0], 902.0, &[libm::exp(-1.0) - libm::exp(-2.0)], 1e-8);
}

#[test]
fn switches_in_the_state_are_located() {
    ends_at("X: if(X < 2, X, 1)", &[1.0], 3.0, &[5.0 - libm::log(2.0)], 1e-9);
    ends_at("X: min(X, 2)", &[1.0], 3.0, &[8.0 - 2.0 * libm::log(2.0)], 1e-9);
    ends_at("X: 1 + floor(X)", &[0.0], 2.0, &[3.0 + 4.0 / 6.0], 1e-9);
    ends_at("x: v; v: -sign(x)", &[0.0, 1.0], 40.5, &[0.375, 0.5], 1e-8);
}

#[test]
fn an_orbit_slides_along_a_switch_and_leaves_it() {
    // The push of t/4 overcomes the relay at t = 4.
    ends_at("x: t/4 - sign(x)", &[0.5], 6.0, &[0.5], 1e-8);
    // Harvesting above 1/2 holds the stock there, and takes its growth of 1/4.
    ends_at("X: X*(1 - X) - if(X > 0.5, 1, 0); H: if(0.5 < X, 1, 0)", &[0.5, 0.0], 100.0, &[0.5, 25.0], 1e-8);
    let circle = "x: -y - x*sign(x^2 + y^2 - 1); y: x - y*sign(x^2 + y^2 - 1)";
    ends_at(circle, &[2.0, 0.0], 20.0, &[libm::cos(20.0), libm::sin(20.0)], 1e-7);
}

#[test]
fn chattering_that_cannot_slide_names_the_switch() {
    let ending = orbit("x: -sign(x); y: -sign(y)", &[1.0, 2.0], 5.0).ending.to_string();
    assert!(ending.contains("t = 2") && ending.contains("`sign(y)`") && ending.contains("`sign(x)`"), "{ending}");
}

#[test]
fn extinction_in_finite_time_reaches_zero_and_stays() {
    ends_at("S: -sqrt(S)", &[1.0], 1.9, &[0.0025], 1e-7);
    ends_at("S: -sqrt(S); R: sqrt(S)", &[1.0, 0.0], 50.0, &[0.0, 1.0], 1e-8);
    ends_at("S: -S^0.9", &[1.0], 9.9, &[1e-20], 1e-6);
    ends_at("S: -S^0.9", &[1.0], 10.1, &[0.0], 0.0);
    ends_at("S: if(S > 0, -1, 0)", &[1.0], 3.0, &[0.0], 0.0);
}

#[test]
fn populations_come_back_from_below_the_smallest_number() {
    ends_at("X: X*(t - 100)", &[1.0], 200.0, &[1.0], 1e-6);
    // Neither is a factor of its own rate; their sum falls to exp(-5000).
    ends_at("E: I - E + E*(t - 100); I: E - I + I*(t - 100)", &[1.5, 0.5], 200.0, &[1.0, 1.0], 1e-5);
    ends_at("X: (1 - exp(-X))*(t - 20)", &[1e-3], 40.0, &[1e-3], 1e-7);
}

#[test]
fn a_straight_fall_does_not_jump_the_layer_in_which_it_slows() {
    // X + K ln X falls at unit speed.
    ends_at("X: -X/(X + 1e-9)", &[1.0], 1.0 + 1e-7, &[libm::exp(-100.0)], 0.5);
    ends_at("S: 0.5 - S/(S + 1e-12)", &[1.0], 10.0, &[1e-12], 1e-8);
}

#[test]
fn a_rate_that_is_all_rounding_error_does_not_stall() {
    assert!(work("A: 0.3 - 3*A; B: 0.7 - 7*B; X: 1e3*(A - B) - X", &[1.0, 0.05, 1.0], 1e6) < 2000);
}

#[test]
fn an_absent_species_stays_absent_in_a_stiff_system() {
    ends_at("X: 1e6*X*(1 - X) - X*Y; Y: Y*(5*X - 1)", &[0.5, 0.0], 1e9, &[1.0, 0.0], 1e-9);
}

#[test]
fn blow_up_is_reported_with_its_time() {
    for (equation, start, expected) in
        [("X: X^2", 1.0, 1.0), ("x: 1 + x^2", 0.0, FRAC_PI_2), ("x: exp(x)", 0.0, 1.0), ("x: -x^2", -2.0, 0.5)]
    {
        let ending = orbit(equation, &[start], 5.0).ending;
        assert!(
            matches!(ending, Ending::BlowUp { time, .. } if (time - expected).abs() < 1e-8),
            "{equation}: {ending}"
        );
    }
    for equation in ["X: X", "x: -1/x", "x: 1/(1 - t)^2", "X: ln(X - 2)"] {
        let ending = orbit(equation, &[1.0], 1000.0).ending;
        let is_pole = equation.contains('t') && matches!(ending, Ending::BlowUp { .. });
        assert!(is_pole || matches!(ending, Ending::Failed { .. }), "{equation}: {ending}");
    }
}

#[test]
fn leaving_the_range_is_reported_and_never_clamped() {
    let harvested = orbit("X: -1", &[2.0], 5.0);
    assert!((harvested.states[0][0] + 3.0).abs() < 1e-8);
    assert!((harvested.left_range.unwrap().time - 2.0).abs() < 1e-8);
    let ending = orbit("X: -1 - sqrt(X)", &[1.0], 5.0).ending;
    assert!(matches!(ending, Ending::Failed { time, .. } if (time - (2.0 - libm::log(4.0))).abs() < 1e-7), "{ending}");
}

#[test]
fn zero_over_zero_takes_its_limit() {
    ends_at("S: 1 - S*I/(S + I); I: S*I/(S + I)", &[0.0, 0.0], 2.0, &[2.0, 0.0], 1e-9);
    ends_at("Y: M - min(M/Y, 1)*Y; M: 0", &[0.0, 0.0], 2.0, &[0.0, 0.0], 0.0);
}

#[test]
fn a_closure_is_integrated_stiffly_and_backwards() {
    let mut stiff = |time: f64, y: &[f64], out: &mut [f64]| out[0] = -1e7 * (y[0] - libm::sin(time)) + libm::cos(time);
    let (end, ending) = integrate(&mut stiff, &[0.0], 10.0, TIGHT, 2000, &mut |_| ControlFlow::Continue(()));
    assert!(ending == Ending::Reached && (end[0] - libm::sin(10.0)).abs() < 1e-8, "{ending} {end:?}");
    let mut halfway = [0.0];
    integrate(&mut |_, y, out| out[0] = y[0], &[1.0], -2.0, TIGHT, 100, &mut |step| {
        if step.to > -1.0 {
            return ControlFlow::Continue(());
        }
        step.at(-1.0, &mut halfway);
        ControlFlow::Break(())
    });
    assert!((halfway[0] - libm::exp(-1.0)).abs() < 1e-9);
}

#[test]
fn straight_lines_through_a_trace_stay_on_the_curve() {
    let orbit = Flow::new(&model("x: -y; y: x")).trace(&[1.0, 0.0], 20.0, TIGHT);
    assert!(orbit.times.len() < 1500 && orbit.times.last() == Some(&20.0));
    for (times, states) in orbit.times.windows(2).zip(orbit.states.windows(2)) {
        assert!((0.5 * (states[0][0] + states[1][0]) - libm::cos(0.5 * (times[0] + times[1]))).abs() < 1e-3);
    }
}

#[test]
fn each_scheme_has_its_textbook_growth_factor() {
    let flow = Flow::new(&model("X: -X"));
    for (scheme, factor) in Scheme::ALL.into_iter().zip([0.5, 0.625, 0.625, 0.6, 233.0 / 384.0]) {
        let orbit = flow.fixed(&[1.0], scheme, 0.5, 1.0);
        assert!((orbit.states[2][0] - factor * factor).abs() < 1e-15, "{scheme:?}");
    }
}
