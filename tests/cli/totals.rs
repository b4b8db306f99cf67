//! Initial values and conserved totals that depend on parameters, shares, and states that only count.

use serde_json::Value;

use crate::support::{Project, shipped};

/// S + w·I is conserved. With I = (N - S)/w, the disease invades where N = g/b, whatever w is.
const WEIGHTED: &str = "[equations]\nS = 'w*(g*I - b*S*I)'\nI = 'b*S*I - g*I'\n[states]\nS = 'N - w*I0'\nI = 'I0'\n\
    [parameters]\nN = 4\nI0 = 0.1\nw = 2\nb = 0.5\ng = 1\n[scenarios.large]\nset = { N = 9 }\nstarts = [{ I = 1 }]\n";

fn json(study: &str, command: &str) -> Value {
    let mut words: Vec<&str> = command.split(' ').collect();
    words.extend(["s.toml", "--json"]);
    Project::with("s.toml", study).run(&words).exits(0).json()
}

#[track_caller]
fn assert_near(found: &Value, wanted: f64) {
    assert!((found.as_f64().unwrap() - wanted).abs() <= 1e-8 * wanted.abs().max(1.0), "{found}, and not {wanted}");
}

#[test]
fn an_initial_value_follows_a_flag_and_a_scenario() {
    assert_near(&json(WEIGHTED, "simulate --until=1 --set=N=7")["columns"]["S"][0], 6.8);
    let large = json(WEIGHTED, "simulate --until=1 --scenario=large --set=w=3");
    assert_near(&large["columns"]["S"][0], 8.7);
    assert_near(&large["columns"]["I"][0], 1.0);
}

#[test]
fn a_total_follows_its_weights_and_its_initial_values() {
    let found = json(WEIGHTED, "analyse --set=N=8 --set=w=3");
    assert_near(&found["conserved"][0]["weights"]["I"], 3.0);
    assert_near(&found["conserved"][0]["total"], 8.0);
    assert_near(&found["equilibria"][1]["state"]["I"], 2.0);
    // Within the level set I' = I*(b*(N - w*I) - g).
    assert_near(&found["equilibria"][1]["eigenvalues"][0][0], -3.0);
}

#[test]
fn a_branch_point_in_a_total_has_its_coefficients() {
    let point = &json(WEIGHTED, "bifurcate --vary=N --from=0.5 --to=5")["points"][0];
    assert_near(&point["value"], 2.0);
    assert_eq!(point["invasion"]["direction"], "forward");
    assert_near(&point["invasion"]["a"], -2.0);
    assert_near(&point["invasion"]["b"], 0.5);
}

#[test]
fn a_weight_that_divides_by_zero_gives_no_total() {
    let study = "[equations]\nx = 'a*(y - x)'\ny = 'b*(x - y)'\n[parameters]\na = 1\nb = 2\n";
    for off in ["a", "b"] {
        let found = json(study, &format!("analyse --set={off}=0"));
        let state = &found["equilibria"][0]["state"];
        assert_near(&state["x"], state["y"].as_f64().unwrap());
    }
}

#[test]
fn an_initial_value_that_cannot_be_is_refused_at_its_line() {
    for (initial, words) in
        [("N - I", "changes along an orbit"), ("N - IO", "IO"), ("N/(w - 2)", "not a finite number")]
    {
        let run = Project::with("s.toml", WEIGHTED.replace("N - w*I0", initial)).run(&["analyse", "s.toml"]).exits(2);
        assert!(run.stderr.contains(words) && run.stderr.contains("s.toml:5"), "{}", run.stderr);
    }
}

#[test]
fn a_changed_initial_formula_is_built_again() {
    let project = Project::with(
        "s.toml",
        format!("{WEIGHTED}[claims]\nendemic = {{ scenario = 'default', then = 'count(I > 0) == 1' }}\n"),
    );
    project.run(&["build", "s.toml"]).exits(0);
    project.write("s.toml", String::from_utf8(project.read("s.toml")).unwrap().replace("N - w*I0", "N/4 - w*I0"));
    project.run(&["build", "s.toml"]).exits(1);
}

#[test]
fn shares_are_held_to_their_sum_and_other_starts_are_not() {
    let study = std::fs::read_to_string(shipped("tests/traps/shares-drift.toml")).unwrap();
    let found = json(&study, "analyse");
    let mixed = &found["equilibria"][2];
    assert_near(&mixed["state"]["h"], 1.0 / 3.0);
    assert_eq!(mixed["stability"], "stable");
    // With no hawks, d' = -d*(1 - d)*(2 - d), so d falls to zero from any start below 1.
    let off = json(&study, "simulate --until=60 --state=h=0 --state=d=0.9");
    assert_near(off["columns"]["d"].as_array().unwrap().last().unwrap(), 0.0);
}

#[test]
fn a_counter_runs_in_a_simulation_and_hides_no_equilibrium() {
    let study = std::fs::read_to_string(shipped("tests/theorems/counted.toml")).unwrap();
    let found = json(&study, "analyse");
    assert_eq!(
        (&found["counters"], &found["equilibria"][1]["stability"]),
        (&serde_json::json!(["C"]), &"stable".into())
    );
    assert_near(&found["equilibria"][1]["state"]["S"], 0.35);
    // At the endemic state, new cases come at the rate mu*(1 - S).
    let orbit = json(&study, &format!("simulate --until=10 --state=S=0.35 --state=I={}", 0.13 / 0.7));
    assert_near(orbit["columns"]["C"].as_array().unwrap().last().unwrap(), 1.3);
}

#[test]
fn shares_need_not_be_neighbours() {
    let study = "[equations]\nx = 'x*(a - f)'\nw = '1 - w'\ny = 'y*(b - f)'\n[define]\nf = 'a*x + b*y'\n\
        [states]\nx = 0.3\ny = 0.7\n[parameters]\na = -1\nb = -2\n";
    assert_near(json(study, "simulate --until=80")["columns"]["x"].as_array().unwrap().last().unwrap(), 1.0);
}
