//! `analyse`, from a study file to its text and JSON.

use serde_json::{Value, json};

use crate::support::{Project, shipped};

const PREDATOR: &str =
    "[equations]\nx = 'x*(1 - x/K) - x*y'\ny = 'y*(x - 1)'\n[parameters]\nK = 2\n[scenarios.poor]\nset = { K = 0.5 }\n";

fn analyse(study: &str, flags: &[&str]) -> Value {
    Project::with("model.toml", study).run(&[&["analyse", "model.toml", "--json"], flags].concat()).exits(0).json()
}

fn column(result: &Value, key: &str) -> Value {
    result["equilibria"].as_array().unwrap().iter().map(|entry| entry[key].clone()).collect()
}

#[track_caller]
fn assert_close(found: &Value, wanted: &[f64]) {
    let numbers: Vec<&Value> =
        found.as_array().map_or_else(|| found.as_object().unwrap().values().collect(), |list| list.iter().collect());
    assert_eq!(numbers.len(), wanted.len());
    for (number, wanted) in numbers.iter().zip(wanted) {
        assert!((number.as_f64().unwrap() - wanted).abs() <= 1e-12 * wanted.abs(), "{found} {wanted}");
    }
}

#[test]
fn json_has_each_equilibrium_with_its_linear_analysis() {
    let result = analyse(PREDATOR, &[]);
    assert_eq!((&result["complete"], &result["virtual"]), (&json!(true), &json!([])));
    assert_eq!(column(&result, "stability"), json!(["unstable", "unstable", "stable"]));
    assert_eq!(column(&result, "type"), json!(["saddle", "saddle", "focus"]));
    let inside = &result["equilibria"][2];
    assert_close(&inside["state"], &[1.0, 0.5]);
    assert_close(&inside["eigenvalues"][0], &[-0.25, 7.0_f64.sqrt() / 4.0]);
    assert_close(&inside["charpoly"], &[0.5, 0.5, 1.0]);
    assert_close(&inside["hurwitz"], &[0.5, 0.25]);
}

#[test]
fn overrides_and_scenarios_change_the_values() {
    for flags in [["--set", "K=0.5"], ["--scenario", "poor"]] {
        assert_eq!(column(&analyse(PREDATOR, &flags), "stability"), json!(["unstable", "stable"]));
    }
}

#[test]
fn text_names_the_region_and_says_what_a_threshold_rests_on() {
    let project = Project::with("model.toml", PREDATOR);
    let text = project.run(&["analyze", "model.toml"]).exits(0).stdout;
    for part in [
        "3 equilibria",
        "Complete",
        "1e-30 to 1e12",
        "x = 1, y = 0.5",
        "stable focus",
        "-0.25 ± 0.661438i",
        "Δ2 = 0.25",
    ] {
        assert!(text.contains(part), "{part}\n{text}");
    }
    let text = project.run(&["analyse", "model.toml", "--set", "K=1"]).exits(0).stdout;
    assert!(text.contains("Not proved complete") && text.contains("order 2 on the centre manifold"), "{text}");
}

#[test]
fn a_switch_gives_virtual_equilibria_and_no_eigenvalues_on_it() {
    let result = analyse("[equations]\nx = '3 - x - min(x, 1)'", &[]);
    assert_close(&result["virtual"][0]["state"], &[1.5]);
    let result = analyse("[equations]\nx = 'y - 3*x'\ny = 'min(x, y) - y'", &[]);
    assert_eq!((column(&result, "eigenvalues"), column(&result, "stability")), (json!([null]), json!(["stable"])));
}

#[test]
fn a_continuum_is_one_entry_and_not_complete() {
    let study = shipped("tests/pitfalls/closed-epidemic.toml");
    let result = Project::new().run(&["analyse", &study, "--json"]).exits(0).json();
    assert_eq!((&result["complete"], column(&result, "continuum").as_array().unwrap().len()), (&json!(false), 1));
    let samples = result["equilibria"][0]["continuum"]["samples"].as_array().unwrap();
    let is_below = |sample: &&Value| sample["state"]["S"].as_f64().unwrap() < 1.0 / 3.0;
    let (below, above): (Vec<&Value>, Vec<&Value>) = samples.iter().partition(is_below);
    for (part, stability) in [(below, "neutral"), (above, "unstable")] {
        assert!(part.len() > 1 && part.iter().all(|sample| sample["stability"] == stability), "{result}");
    }
}

#[test]
fn conserved_totals_come_from_the_initial_state() {
    let result =
        Project::new().run(&["analyse", &shipped("tests/pitfalls/conserved-totals.toml"), "--json"]).exits(0).json();
    assert_close(&result["equilibria"][0]["state"], &[2.0 / 3.0, 4.0 / 3.0, 8.0 / 3.0, 4.0 / 3.0]);
    assert_eq!(column(&result, "eigenvalues"), json!([[[-3.0, 0.0], [-3.0, 0.0]]]));
}

#[test]
fn a_forced_system_is_refused_at_its_equation() {
    let project = Project::with("model.toml", "[equations]\nx = '-x'\ny = 'sin(t) - y'\n");
    let run = project.run(&["analyse", "model.toml"]).exits(2);
    assert!(
        run.stdout.is_empty() && run.stderr.contains("`y` depends on time") && run.stderr.contains("model.toml:3"),
        "{}",
        run.stderr
    );
}

#[test]
fn the_side_of_a_threshold_does_not_depend_on_the_units() {
    // At R0 = 1 the infection dies out, for a population of any size.
    for births in ["4e-5", "1000", "1e6"] {
        let study = format!(
            "[equations]\nS = 'L - b*S*I - mu*S'\nE = 'b*S*I - (s + mu)*E'\nI = 's*E - (g + mu)*I'\n\
             [parameters]\nL = {births}\nb = {:e}\nmu = 4e-5\ns = 0.2\ng = 0.1\n",
            4e-5 * (0.2 + 4e-5) * (0.1 + 4e-5) / (births.parse::<f64>().unwrap() * 0.2)
        );
        assert_eq!(column(&analyse(&study, &[]), "stability"), json!(["stable"]), "{births}");
    }
}

#[test]
fn an_infinite_slope_is_not_given_a_finite_value() {
    for rate in ["0.01*x*ln(1e9/x) - x", "x^0.99/(1 + x^0.99) - 10*x"] {
        let result = analyse(&format!("[equations]\nx = '{rate}'\n"), &[]);
        let origin = &result["equilibria"][0];
        assert_close(&origin["state"], &[0.0]);
        assert_eq!((&origin["eigenvalues"], &origin["stability"]), (&Value::Null, &json!("unstable")), "{rate}");
    }
}

#[test]
fn an_absent_species_has_its_per_capita_rate_as_eigenvalue() {
    for power in ["0.2", "0.01"] {
        let result = analyse(&format!("[equations]\nx = 'x*(1 - (x/100)^{power}) - 0.5*x'\n"), &[]);
        assert_close(&result["equilibria"][0]["eigenvalues"][0], &[0.5, 0.0]);
    }
}

#[test]
fn a_steep_sigmoid_keeps_its_jacobian() {
    let result = analyse("[equations]\nu = '0.01 - u + 1/(1 + exp(-g*(u - 0.5)))'\n[parameters]\ng = 1000\n", &[]);
    assert_eq!(column(&result, "stability"), json!(["stable", "unstable", "stable"]));
    assert_close(&result["equilibria"][0]["eigenvalues"][0], &[-1.0, 0.0]);
}
