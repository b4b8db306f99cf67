//! Models from several fields.

use std::f64::consts::PI;

use libm::{cosh, exp, pow, tanh};

use super::{Example, bisect, is_close};
use crate::analysis::equilibria::outcome::Coverage;
use crate::analysis::linearise::Stability::{Neutral, Stable, Unstable};

#[test]
fn lorenz_on_both_sides_of_its_hopf_point() {
    for (rho, wings) in [(24.7, Stable), (24.8, Unstable)] {
        let model =
            Example::new("~x = s*(y - x); ~y = x*(r - z) - y; ~z = x*y - b*z", &format!("s = 10; r = {rho}; b = 8/3"));
        let a = (8.0_f64 / 3.0 * (rho - 1.0)).sqrt();
        model.provably_has(&[(&[0.0; 3], Unstable), (&[a, a, rho - 1.0], wings), (&[-a, -a, rho - 1.0], wings)]);
    }
}

#[test]
fn robertson_ends_with_all_mass_in_the_product() {
    let model = Example::new("A@1 = -0.04*A + 1e4*B*C; B@0 = 0.04*A - 1e4*B*C - 3e7*B^2; C@0 = 3e7*B^2", "");
    model.has(&[(&[0.0, 0.0, 1.0], Stable)]);
}

#[test]
fn seir_with_ten_million_hosts_and_a_conserved_total() {
    let model = Example::new(
        "S@9999999 = m*(E + I + R) - b*S*I/(S + E + I + R); E@0 = b*S*I/(S + E + I + R) - (s + m)*E; \
         I@1 = s*E - (g + m)*I; R@0 = g*I - m*R",
        "m = 4e-5; b = 1.5; s = 0.125; g = 0.1",
    );
    let (m, s, g, hosts) = (4e-5, 0.125, 0.1, 1e7);
    let susceptible = hosts * (s + m) * (g + m) / (1.5 * s);
    let exposed = m * (hosts - susceptible) / (s + m);
    let infected = s * exposed / (g + m);
    model.provably_has(&[
        (&[hosts, 0.0, 0.0, 0.0], Unstable),
        (&[susceptible, exposed, infected, g * infected / m], Stable),
    ]);
}

#[test]
fn a_gene_switch_with_a_fractional_hill_exponent() {
    let model = Example::new("u = a/(1 + v^n) - u; v = a/(1 + u^n) - v", "a = 10; n = 2.5");
    let hill = |x: f64| 10.0 / (1.0 + pow(x, 2.5));
    let (middle, high) = (bisect(|x| hill(x) - x, 0.0, 10.0), bisect(|x| hill(hill(x)) - x, 5.0, 11.0));
    model.provably_has(&[(&[middle, middle], Unstable), (&[high, hill(high)], Stable), (&[hill(high), high], Stable)]);
}

#[test]
fn a_gene_that_activates_itself_is_off_or_on() {
    let model = Example::new("m = 3*p^n/(1 + p^n) - m; p = m - p", "n = 1.7");
    let balance = |x: f64| 3.0 * pow(x, 1.7) / (1.0 + pow(x, 1.7)) - x;
    let (low, high) = (bisect(balance, 0.01, 1.0), bisect(balance, 1.0, 3.0));
    model.provably_has(&[(&[0.0, 0.0], Stable), (&[low, low], Unstable), (&[high, high], Stable)]);
}

#[test]
fn fitzhugh_nagumo_at_rest_and_firing() {
    for (current, stability) in [(0.0, Stable), (0.5, Unstable)] {
        let model = Example::new("~v = v - v^3/3 - w + I; ~w = 0.08*(v + 0.7 - 0.8*w)", &format!("I = {current}"));
        let v = bisect(|v| v - v * v * v / 3.0 - (v + 0.7) / 0.8 + current, -3.0, 3.0);
        model.provably_has(&[(&[v, (v + 0.7) / 0.8], stability)]);
    }
}

#[test]
fn morris_lecar_has_a_node_a_saddle_and_a_source() {
    let model = Example::new(
        "~V = (-2*(V + 60) - 4*(1 + tanh((V + 1.2)/18))/2*(V - 120) - 8*w*(V + 84))/20; \
         w = 0.067*((1 + tanh((V - 12)/17.4))/2 - w)/(1/cosh((V - 12)/34.8))",
        "",
    );
    let open = |v: f64| exp((v - 12.0) / 17.4) / cosh((v - 12.0) / 17.4) / 2.0;
    let current =
        |v: f64| 2.0 * (v + 60.0) + 2.0 * (1.0 + tanh((v + 1.2) / 18.0)) * (v - 120.0) + 8.0 * open(v) * (v + 84.0);
    let [rest, threshold, top] = [(-80.0, -30.0), (-30.0, -4.0), (-4.0, 20.0)].map(|(lo, hi)| bisect(current, lo, hi));
    model.provably_has(&[
        (&[rest, open(rest)], Stable),
        (&[threshold, open(threshold)], Unstable),
        (&[top, open(top)], Unstable),
    ]);
}

#[test]
fn hodgkin_huxley_despite_its_removable_singularities() {
    let gates = |v: f64| {
        let share = |opening: f64, closing: f64| opening / (opening + closing);
        [
            share(0.1 * (v + 40.0) / (1.0 - exp(-(v + 40.0) / 10.0)), 4.0 * exp(-(v + 65.0) / 18.0)),
            share(0.07 * exp(-(v + 65.0) / 20.0), 1.0 / (1.0 + exp(-(v + 35.0) / 10.0))),
            share(0.01 * (v + 55.0) / (1.0 - exp(-(v + 55.0) / 10.0)), 0.125 * exp(-(v + 65.0) / 80.0)),
        ]
    };
    for (current, stability) in [(0.0, Stable), (12.0, Unstable)] {
        let model = Example::new(
            "~V@-65 = I - 120*m^3*h*(V - 50) - 36*n^4*(V + 77) - 0.3*(V + 54.4); \
             m = 0.1*(V + 40)/(1 - exp(-(V + 40)/10))*(1 - m) - 4*exp(-(V + 65)/18)*m; \
             h = 0.07*exp(-(V + 65)/20)*(1 - h) - h/(1 + exp(-(V + 35)/10)); \
             n = 0.01*(V + 55)/(1 - exp(-(V + 55)/10))*(1 - n) - 0.125*exp(-(V + 65)/80)*n",
            &format!("I = {current}"),
        );
        let net = |v: f64| {
            let [m, h, n] = gates(v);
            current - 120.0 * pow(m, 3.0) * h * (v - 50.0) - 36.0 * pow(n, 4.0) * (v + 77.0) - 0.3 * (v + 54.4)
        };
        let v = bisect(net, -70.0, -56.0);
        let found = model.has(&[(&[&[v][..], &gates(v)].concat(), stability)]);
        assert!(found.coverage >= Coverage::Searched && found.tie.is_none(), "{found:?}");
    }
}

#[test]
fn a_pendulum_has_equilibria_without_end() {
    let model = Example::new("~x = y; ~y = -sin(x)", "");
    let found = model.find();
    assert!(found.coverage == Coverage::Partial && found.region.largest > 10.0, "{found:?}");
    let turns = (found.region.largest / PI).floor() as i32;
    for turn in -turns..=turns {
        let point = found.points.iter().find(|point| is_close(&point.state, &[f64::from(turn) * PI, 0.0], 1e-13));
        let state = &point.unwrap_or_else(|| panic!("{turn} {found:?}")).state;
        assert_eq!(model.local(state).stability, if turn % 2 == 0 { Neutral } else { Unstable });
    }
}

#[test]
fn ten_weak_competitors_have_every_subset_as_an_equilibrium() {
    let all = (0..10).map(|i| format!("x{i}")).collect::<Vec<_>>().join(" + ");
    let equations: String = (0..10).map(|i| format!("x{i} = {}*x{i}*(1 - (1 - c)*x{i} - c*({all}));", i + 1)).collect();
    let model = Example::new(&equations, "c = 0.3");
    let found = model.find();
    assert_eq!((found.points.len(), found.coverage), (1024, Coverage::Proved));
    for point in found.points.iter().step_by(31) {
        let present = point.state.iter().filter(|x| **x > 0.0).count() as f64;
        assert!(point.state.iter().all(|&x| x == 0.0 || (x * (0.7 + 0.3 * present) - 1.0).abs() < 1e-13), "{point:?}");
        assert_eq!(model.local(&point.state).stability, if present == 10.0 { Stable } else { Unstable });
    }
}

#[test]
fn fifty_competitors_get_a_best_effort() {
    let equations: String = (0..50).map(|i| format!("x{i} = x{i}*(1 - x{i} - x{}/4);", (i + 1) % 50)).collect();
    let found = Example::new(&equations, "").find();
    assert_eq!(found.coverage, Coverage::Partial);
    assert!(found.points.iter().any(|point| is_close(&point.state, &[0.8; 50], 1e-13)));
}

#[test]
fn a_chain_of_fifty_compartments_is_proved() {
    let chain: String = (1..50).map(|i| format!("x{i} = x{} - x{i};", i - 1)).collect();
    Example::new(&format!("x0 = 2/(1 + x49^2) - x0; {chain}"), "").provably_has(&[(&[1.0; 50], Stable)]);
}
