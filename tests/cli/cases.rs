//! Published models and known traps, each with the truth that its folder's `cases.json` states.

use serde_json::Value;

use crate::support::{Project, shipped};

/// Each case of a kind, with the path of its file.
fn cases(folder: &str, kind: &str) -> Vec<(String, Value)> {
    let index = std::fs::read(shipped(&format!("tests/{folder}/cases.json"))).unwrap();
    let all: Vec<Value> = serde_json::from_slice(&index).unwrap();
    let with_path = |case: Value| (shipped(&format!("tests/{folder}/{}", case["file"].as_str().unwrap())), case);
    let chosen: Vec<_> = all.into_iter().filter(|case| case["kind"] == kind).map(with_path).collect();
    assert!(!chosen.is_empty());
    chosen
}

fn run(command: &str, file: &str, case: &Value, more: &[String]) -> Value {
    let sets = case["set"].as_object().into_iter().flatten().map(|(name, value)| format!("--set={name}={value}"));
    let words: Vec<String> =
        [command, file, "--json"].map(String::from).into_iter().chain(sets).chain(more.to_vec()).collect();
    Project::new().run(&words.iter().map(String::as_str).collect::<Vec<_>>()).json()
}

#[track_caller]
fn assert_near(found: &Value, wanted: &Value, file: &str) {
    let (found, wanted) = (found.as_f64().unwrap(), wanted.as_f64().unwrap());
    assert!((found - wanted).abs() <= 1e-6 * wanted.abs() + 1e-12, "{file}: {found}, and not {wanted}");
}

fn assert_verdicts(folder: &str) {
    for (file, case) in cases(folder, "check") {
        let found = run("check", &file, &case, &[]);
        for (id, truth) in case["verdicts"].as_object().unwrap() {
            let claim = found["claims"].as_array().unwrap().iter().find(|claim| claim["id"] == *id).unwrap();
            let is_open = case["undecided"].as_array().is_some_and(|ids| ids.contains(&id.as_str().into()));
            assert_eq!(
                claim["verdict"],
                if is_open { "undecided" } else { truth.as_str().unwrap() },
                "{file}: {claim:#}"
            );
        }
    }
}

#[test]
fn the_published_theorems_get_their_verdicts() {
    assert_verdicts("published");
}

#[test]
fn the_pitfalls_get_their_verdicts() {
    assert_verdicts("pitfalls");
}

#[test]
fn the_traps_get_their_verdicts() {
    assert_verdicts("traps");
}

#[test]
fn the_traps_get_their_equilibria() {
    for (file, case) in cases("traps", "analyse") {
        let found = run("analyse", &file, &case, &[]);
        let (found, wanted) = (found["equilibria"].as_array().unwrap(), case["equilibria"].as_array().unwrap());
        assert_eq!(found.len(), wanted.len(), "{file}");
        for (found, wanted) in found.iter().zip(wanted) {
            assert_eq!(found["stability"], wanted["stability"], "{file}");
            assert_near(&found["eigenvalues"][0][0], &wanted["eigenvalues"][0][0], &file);
            wanted["state"]
                .as_object()
                .unwrap()
                .iter()
                .for_each(|(name, x)| assert_near(&found["state"][name], x, &file));
        }
    }
}

#[test]
fn the_traps_get_their_orbits() {
    for (file, case) in cases("traps", "simulate") {
        let found = run("simulate", &file, &case, &[format!("--until={}", case["until"])]);
        for (name, wanted) in case["final"].as_object().unwrap() {
            assert_near(found["columns"][name].as_array().unwrap().last().unwrap(), wanted, &file);
        }
    }
}

#[test]
fn the_traps_get_their_bifurcations() {
    for (file, case) in cases("traps", "bifurcate") {
        let sweep = [
            format!("--vary={}", case["vary"].as_str().unwrap()),
            format!("--from={}", case["from"]),
            format!("--to={}", case["to"]),
        ];
        let found = run("bifurcate", &file, &case, &sweep);
        let ([found], [wanted]) = (&found["points"].as_array().unwrap()[..], &case["points"].as_array().unwrap()[..])
        else {
            panic!("{file}: {found:#}")
        };
        assert_eq!(found["kind"], wanted["kind"], "{file}");
        assert_near(&found["value"], &wanted["value"], &file);
    }
}
