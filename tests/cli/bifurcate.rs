//! `bifurcate` and `cycles`.

use serde_json::Value;

use crate::support::{Project, Run, shipped};

const THREE_SPECIES: &str = "reports/agro-ecology/three-species.toml";
const BRUSSELATOR: &str = "[equations]\nx = 'a - (b + 1)*x + x^2*y'\ny = 'b*x - x^2*y'\n[parameters]\na = 1\nb = 3\n";

fn run(command: &str, file: &str, flags: &str) -> Run {
    let project = Project::with("b.toml", BRUSSELATOR);
    let file = if file == "b.toml" { file.to_owned() } else { shipped(file) };
    project.run(&[command, &file].into_iter().chain(flags.split_whitespace()).collect::<Vec<_>>())
}

fn json(command: &str, file: &str, flags: &str) -> Value {
    let run = run(command, file, &format!("{flags} --json")).exits(0);
    assert_eq!(run.stderr, "");
    run.json()
}

#[track_caller]
fn near(found: &Value, expected: f64, tolerance: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() <= tolerance, "found {found}, expected {expected}");
}

/// The diagram has just these points: kind, value, tolerance and criticality.
#[track_caller]
fn has_points(diagram: &Value, expected: &[(&str, f64, f64, Option<&str>)]) {
    let points = diagram["points"].as_array().unwrap();
    assert_eq!(points.len(), expected.len(), "{points:?}");
    for (point, &(kind, value, tolerance, criticality)) in points.iter().zip(expected) {
        assert_eq!((point["kind"].as_str(), point["criticality"].as_str()), (Some(kind), criticality));
        near(&point["value"], value, tolerance);
    }
}

#[test]
fn three_species_coexist_stably_between_two_subcritical_hopf_points() {
    let diagram = json("bifurcate", THREE_SPECIES, "--scenario figure-4-7 --vary c --from 0.1 --to 0.25");
    let hopf = |value| ("hopf", value, 1e-9, Some("sub"));
    // The spiders can live on the woodland insects alone from c = a/(k W).
    has_points(&diagram, &[hopf(0.131_898_130_3), ("branch", 0.2, 1e-9, None), hopf(0.242_204_639_3)]);
}

#[test]
fn three_species_have_an_unstable_cycle_that_no_orbit_tends_to() {
    let found = json("cycles", THREE_SPECIES, "--scenario figure-4-7");
    let [cycle] = &found["cycles"].as_array().unwrap()[..] else { panic!("{found}") };
    assert_eq!(cycle["stability"], "unstable");
    near(&cycle["period"], 21.108, 5e-4);
    near(&cycle["multipliers"][0][0], 1.082, 5e-4);
    near(&cycle["trivial_multiplier"], 1.0, 1e-7);
}

#[test]
fn mating_disruption_has_a_border_point_and_a_fold_on_either_axis() {
    for (alpha, border, fold) in [(0.0, 5673.0, 987_735.0), (0.1, 588.5, 102_462.0)] {
        for interval in ["--from 10 --to 1e7 --log", "--from 0 --to 2e6"] {
            let flags = format!("--set alpha={alpha} --vary Y_p {interval}");
            let diagram = json("bifurcate", "reports/mating-disruption/control.toml", &flags);
            has_points(&diagram, &[("border", border, 1e-4 * border, None), ("fold", fold, 0.5, None)]);
        }
    }
}

#[test]
fn the_predator_of_the_food_chain_enters_and_then_oscillates() {
    let diagram = json("bifurcate", "reports/holling-tanner/plane-xy.toml", "--vary c --from 0.4 --to 2.5 --cycles");
    has_points(&diagram, &[("branch", 0.75, 1e-9, None), ("hopf", 1.5, 1e-9, Some("super"))]);
    assert_eq!(diagram["points"][0]["state"], serde_json::json!({ "x": 1.0, "y": 0.0 }));
    let [family] = &diagram["cycles"]["branches"].as_array().unwrap()[..] else { panic!("{}", diagram["cycles"]) };
    assert_eq!(family["ends"], serde_json::json!(["hopf", "interval"]));
    assert_eq!(family["stretches"][0]["stability"], "stable");
}

#[test]
fn a_neutral_saddle_is_no_hopf_point_and_a_ring_of_genes_has_one() {
    has_points(&json("bifurcate", "tests/pitfalls/neutral-saddle.toml", "--vary p --from -1 --to 1"), &[]);
    let ring = json("bifurcate", "tests/pitfalls/gene-ring.toml", "--vary v --from=1 --to=20");
    has_points(&ring, &[("hopf", 6.0 * libm::cbrt(2.0), 1e-9, Some("super"))]);
}

#[test]
fn text_names_the_points_and_says_why_branches_end() {
    let text = run("bifurcate", "b.toml", "--vary b --from 3 --to 1 --cycles").exits(0).stdout;
    for part in [
        "1 bifurcation for b from 1 to 3",
        "b = 2: supercritical Hopf point",
        "frequency 1;",
        "the end of the interval",
    ] {
        assert!(text.contains(part), "{text}");
    }
    assert!(run("cycles", "b.toml", "").exits(0).stdout.contains("Cycle 1: stable, period 7.15"));
    assert!(run("cycles", "b.toml", "--set b=1").exits(0).stdout.starts_with("No isolated cycles"));
}

#[test]
fn csv_has_a_row_for_each_point_of_a_branch_a_curve_or_a_cycle() {
    let rows = |command: &str, flags: &str, header: &str| {
        let text = run(command, "b.toml", flags).exits(0).stdout;
        assert_eq!(text.lines().next(), Some(header));
        assert!(text.lines().count() > 50);
        text.lines().skip(1).map(|line| line.split(',').map(String::from).collect()).collect::<Vec<Vec<String>>>()
    };
    let number = |cell: &String| cell.parse::<f64>().unwrap();
    for row in rows("bifurcate", "--vary b --csv", "branch,kind,stability,period,b,x,y") {
        assert!((number(&row[4]) - number(&row[6])).abs() < 1e-9);
        assert!((number(&row[4]) - 2.0).abs() < 1e-9 || (row[2] == "stable") == (number(&row[4]) < 2.0));
    }
    for row in rows("bifurcate", "--vary b --second a --second-log --csv", "curve,kind,criticality,frequency,b,a,x,y") {
        assert!((number(&row[4]) - 1.0 - number(&row[5]) * number(&row[5])).abs() < 1e-7);
    }
    let turn = rows("cycles", "--csv", "cycle,stability,t,x,y");
    assert_eq!(turn[0][3..], turn[turn.len() - 1][3..]);
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let with =
        |jobs| run("bifurcate", "b.toml", &format!("--vary b --to 4 --cycles --json --jobs {jobs}")).exits(0).stdout;
    assert_eq!(with(1), with(3));
}

#[test]
fn requests_that_make_no_sense_are_refused_with_a_reason() {
    let cases = [
        ("--vary B", "`b`"),
        ("--vary b --from 1 --to 1", "is empty"),
        ("--vary b --from 100", "is empty"),
        ("--vary b --from 0 --log", "above zero"),
        ("--vary b --from 1 --to 1.000000001", "too narrow"),
        ("--vary b --from -1e308 --to 1e308", "must be finite"),
        ("--vary b --second b", "must differ"),
    ];
    for (flags, reason) in cases {
        let refused = run("bifurcate", "b.toml", flags).exits(2);
        assert!(refused.stderr.contains(reason), "{}", refused.stderr);
    }
    assert!(run("cycles", "tests/pitfalls/short-pulse.toml", "").exits(2).stderr.contains("depend on time"));
}
