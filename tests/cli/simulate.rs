//! `simulate`, `schemes` and `fate`.

use crate::support::{Project, Run, shipped};

const DECAY: &str = r#"
[equations]
x = "-k*x"
[parameters]
k = 2
[define]
twice = "2*x"
[scenarios.coarse]
starts = [{ x = 1 }, { x = 8 }]
until = 1
scheme = "euler"
step = 0.25
"#;

/// Runs a command line, whose words have no spaces, on a study.
fn run(study: &str, line: &str) -> Run {
    let mut words: Vec<&str> = line.split(' ').collect();
    words.insert(1, "m.toml");
    Project::with("m.toml", study).run(&words)
}

fn rows(run: &Run) -> Vec<Vec<f64>> {
    run.stdout.lines().skip(1).map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect()).collect()
}

#[test]
fn rows_are_evenly_spaced_and_follow_the_flags() {
    let table =
        run(DECAY, "simulate --until 2 --points 5 --set k=1 --state x=3 --columns max(x,1),twice*t,x'").exits(0);
    assert_eq!(table.stdout.lines().next(), Some("t,\"max(x,1)\",twice*t,x'"));
    assert_eq!(rows(&table).len(), 5);
    for (row, time) in rows(&table).iter().zip([0.0, 0.5, 1.0, 1.5, 2.0]) {
        let x = 3.0 * libm::exp(-time);
        assert!(row.iter().zip([time, x.max(1.0), 2.0 * x * time, -x]).all(|(a, b)| (a - b).abs() < 1e-8), "{row:?}");
    }
    let json = run(DECAY, "simulate --until -1 --points 2 --json").exits(0).json();
    assert_eq!((&json["t"][1], &json["ending"]["kind"]), (&(-1.0).into(), &"reached".into()));
    assert!((json["columns"]["x"][1].as_f64().unwrap() - libm::exp(2.0)).abs() < 1e-7);
}

#[test]
fn a_scenario_brings_its_start_and_scheme() {
    let euler = run(DECAY, "simulate --scenario coarse --start 2").exits(0);
    assert_eq!(euler.stdout, "t,x\n0,8\n0.25,4\n0.5,2\n0.75,1\n1,0.5\n");
    assert_eq!(run(DECAY, "simulate --scenario coarse --points 3").exits(0).stdout, "t,x\n0,1\n0.5,0.25\n1,0.0625\n");
    let adaptive = run(DECAY, "simulate --scenario coarse --adaptive --points 2").exits(0);
    assert!((rows(&adaptive)[1][1] - libm::exp(-2.0)).abs() < 1e-8);
}

#[test]
fn an_early_end_keeps_its_rows_and_a_left_range_is_a_warning() {
    let blown = run("[equations]\nx = 'x^2'", "simulate --until 3 --points 5").exits(2);
    assert!(rows(&blown).len() == 2 && blown.stderr.contains("`x` blows up at t = 1"), "{}", blown.stderr);
    let harvested = run("[equations]\nx = '-1'", "simulate --until 3 --points 2").exits(0);
    assert!((rows(&harvested)[1][1] + 2.0).abs() < 1e-8);
    assert!(harvested.stderr.contains("`x` leaves its range at t = 1"), "{}", harvested.stderr);
}

#[test]
fn bad_flags_are_explained() {
    for (line, words) in [
        ("simulate", "no last time"),
        ("simulate --until inf", "finite"),
        ("simulate --until 1 --points 1", "--points"),
        ("simulate --until 1 --points 4000000000", "too large"),
        ("simulate --until 1 --rtol 0", "1e-14"),
        ("simulate --until 1 --columns twise", "twice"),
        ("simulate --until 1 --state y=1", "`y`"),
        ("simulate --until 1 --scheme rk4", "needs a step"),
        ("simulate --until 1 --scheme rk4 --step 1e-12", "more than"),
        ("simulate --scenario coarse --points 4", "do not fall on steps"),
        ("simulate --scenario coarse --start 3", "only 2"),
        ("fate --grid x=0:1", "NAME=FROM:TO:N"),
        ("fate --grid x=0:1:5:log", "positive"),
    ] {
        let refused = run(DECAY, line).exits(2);
        assert!(refused.stderr.contains(words), "{line}: {}", refused.stderr);
    }
}

#[test]
fn the_schemes_have_their_independently_computed_errors_and_orders() {
    let file = shipped("reports/population-schemes/two-predators.toml");
    let arguments = ["schemes", &file, "--scenario", "schemes", "--steps", "0.02,0.01,0.005", "--json"];
    let json = Project::new().run(&arguments).exits(0).json();
    let expected = [
        ("euler", [1.38, 6.18e-1, 2.93e-1], 1.1),
        ("midpoint", [7.99e-3, 2.00e-3, 5.02e-4], 2.0),
        ("heun", [7.12e-3, 1.79e-3, 4.50e-4], 2.0),
        ("crank-nicolson", [4.43e-3, 1.11e-3, 2.77e-4], 2.0),
        ("rk4", [4.68e-7, 2.93e-8, 1.83e-9], 4.0),
    ];
    for (k, (name, errors, order)) in expected.into_iter().enumerate() {
        let row = &json["schemes"][k];
        assert!(row["scheme"] == name && (row["order"].as_f64().unwrap() - order).abs() < 0.05, "{row}");
        assert!((0..3).all(|j| (row["errors"][j].as_f64().unwrap() / errors[j] - 1.0).abs() < 5e-3), "{row}");
    }
}

#[test]
fn an_orbit_that_looks_periodic_for_a_long_time_ends_at_the_equilibrium() {
    let file = shipped("reports/agro-ecology/three-species.toml");
    let json =
        Project::new().run(&["fate", &file, "--scenario", "figure-4-7", "--state", "x2=3", "--json"]).exits(0).json();
    let orbit = &json["orbits"][0];
    assert_eq!(orbit["start"], serde_json::json!({ "x1": 1.0, "x2": 3.0, "x3": 1.0 }));
    assert!(orbit["fate"] == "equilibrium" && orbit["name"] == "E4m", "{orbit}");
}

#[test]
fn a_grid_shows_the_basins() {
    let rivals =
        "[equations]\nx = 'x*(1 - x - 2*y)'\ny = 'y*(1 - y - 2*x)'\n[equilibria]\nX = { at = { x = '1', y = '0' } }";
    let text = run(rivals, "fate --grid x=0.1:0.5:3 --grid y=0.2:0.4:2").exits(0).stdout;
    assert!(text.starts_with("AAB\nABB\n") && text.contains("B       3 of 6  tends to the equilibrium X at"), "{text}");
    let table = run(rivals, "fate --grid x=0.01:100:2:log --csv").exits(0).stdout;
    assert_eq!(table.lines().nth(2), Some("100,1,equilibrium,X,,,1,1,0,0"));
}
