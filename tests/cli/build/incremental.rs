//! Only what changed is redone, and the result is always that of a clean build.

use std::fs;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::*;
use crate::support::Run;

fn numerics(tasks: Vec<String>) -> Vec<String> {
    tasks.into_iter().filter(|task| !task.starts_with("typesetting") && !task.starts_with("export")).collect()
}

#[test]
fn a_build_writes_each_kind_of_output_and_then_has_nothing_to_do() {
    let project = built_fishery();
    let names: Vec<String> = outputs(&project, "out/fish").into_keys().collect();
    let expected = "chapters/claims.pdf chapters/stock.pdf data/stock-growth.csv figures/stock-growth.pdf \
                    figures/stock-growth.svg fish.pdf results.json";
    assert_eq!(names.join(" "), expected);
    let results: serde_json::Value = serde_json::from_slice(&project.read("out/fish/results.json")).unwrap();
    assert_eq!(results["claims"], project.run(&["check", "reports", "--json"]).exits(0).json()["claims"]);

    let written = || project.path(PDF).metadata().unwrap().modified().unwrap();
    let before = written();
    project.write(STUDY, project.read(STUDY));
    assert_eq!(rebuild(&project), [""; 0]);
    assert_eq!(written(), before);
    assert!(project.run(&["build", "reports"]).exits(0).stdout.contains("3 claims: 3 proved"));
}

#[test]
fn words_and_moves_rerun_no_numerics() {
    let project = built_fishery();
    edit(&project, STUDY, "The stock in time.", "A new caption.");
    edit(&project, STUDY, "label = \"Theorem 1\"", "label = \"Lemma 2\", note = \"A note.\", expect = \"refuted\"");
    edit(&project, MODEL, "A harvested stock.", "Another comment.");
    edit(&project, MODEL, "- h*x", "-   (h * x)");
    edit(&project, MODEL, "r = 2", "r = { value = 2, about = \"growth\", symbol = \"rho\" }");
    assert_eq!(numerics(rebuild(&project)), [""; 0]);
    assert_same(&outputs(&project, "out"), &clean_outputs(&project));

    fs::rename(project.path("reports/fish"), project.path("reports/cod")).unwrap();
    assert_eq!(numerics(rebuild(&project)), [""; 0]);
    assert!(project.path("out/cod/cod.pdf").exists() && !project.path("out/fish").exists());
}

#[test]
fn a_claim_is_checked_again_only_when_something_that_it_uses_changes() {
    let project = built_fishery();
    edit(&project, STUDY, "\"r - h\"", "\"2*(r - h)\"");
    let run = project.run(&["build", "reports", "--explain"]).exits(0);
    let claims: Vec<&str> = run.stderr.lines().filter(|line| line.starts_with("claim ")).collect();
    assert_eq!(claims, ["claim fish/stock/collapse: the names that it uses changed"]);
    assert!(run.stderr.contains("typesetting fish: stock.toml changed"), "{}", run.stderr);

    let run = project.run(&["build", "reports", "--explain", "--force"]).exits(0);
    assert!(run.stderr.contains("claim fish/stock/survives: --force was given"), "{}", run.stderr);
}

#[test]
fn the_summary_says_what_a_new_value_changed() {
    let project = built_fishery();
    edit(&project, MODEL, "h = 1", "h = 3");
    let run = project.run(&["build", "reports"]).exits(1);
    for change in ["claim survives: holds -> refuted", "equilibrium E0: unstable -> stable", "stable -> absent"] {
        assert!(run.stdout.contains(change), "{}", run.stdout);
    }
    // The status is remembered, but the changes are news only once.
    assert!(!project.run(&["build", "reports"]).exits(1).stdout.contains("->"));
    assert!(project.run(&["build", "reports", "--set", "h=1"]).exits(0).stdout.contains("refuted -> holds"));
    assert!(project.run(&["build", "reports", "--set", "hh=1"]).exits(2).stderr.contains("hh"));
}

/// Each edit swaps two texts in a file, so that any sequence of them is a valid report.
const EDITS: [(&str, &str, &str); 14] = [
    (MODEL, "h = 1", "h = 3"),
    (MODEL, "K = 5", "K = { value = 5, range = [4, 6], unit = \"kt\" }"),
    (MODEL, "x/K)", "x^2/K)"),
    (MODEL, "A harvested", "A fished"),
    (STUDY, "\"r - h\"", "\"r - 2*h\""),
    (STUDY, "surplus < 0", "0 < surplus"),
    (STUDY, "Theorem 1", "Theorem 2"),
    (STUDY, "figures.growth", "figures.more.kind = \"series\"\nfigures. growth"),
    (STUDY, "claims.survives", "scenarios.heavy.set.h = 4\nclaims. survives"),
    (MANIFEST, "title = ", "lang = \"fr\"\ntitle=  "),
    (CHAPTER, "value(\"surplus\")", "value(\"r*K\")"),
    ("reports/fish/aside.typ", "dawn", "dusk"),
    ("reports/fish/boat.svg", "r=\"4\"", "r=\"7\""),
    ("reports/fish/works.bib", "1954", "1957"),
];

/// Keeps the file's time, and for some edits its size too.
fn swap(project: &Project, (path, one, other): (&str, &str, &str)) {
    let modified = project.path(path).metadata().unwrap().modified().unwrap();
    let (old, new) = if text(project, path).contains(one) { (one, other) } else { (other, one) };
    edit(project, path, old, new);
    fs::File::options().write(true).open(project.path(path)).unwrap().set_modified(modified).unwrap();
}

#[test]
fn after_random_edits_an_incremental_build_equals_a_clean_one() {
    let (project, mut random) = (built_fishery(), ChaCha8Rng::seed_from_u64(6));
    // Each edit once, in a random order, and then a few that undo earlier ones.
    let mut edits = EDITS.to_vec();
    edits.sort_by_cached_key(|_| random.next_u32());
    edits.extend((0..4).map(|_| EDITS[random.next_u32() as usize % EDITS.len()]));
    for edit in edits {
        let before = outputs(&project, "out");
        swap(&project, edit);
        rebuild(&project);
        println!("after {edit:?}");
        let after = outputs(&project, "out");
        assert!(before != after, "the edit changed nothing");
        assert_same(&after, &clean_outputs(&project));
    }
}

#[test]
fn outputs_are_the_same_in_any_folder_time_zone_locale_and_number_of_threads() {
    let project = Project::new();
    let build = |folder: &str, zone: &str, locale: &str, jobs: &str| {
        fishery_in(&project, folder);
        edit(&project, &format!("{folder}/{MANIFEST}"), "date = \"2020-02-02\"\n", "");
        let (reports, out) = (format!("{folder}/reports"), format!("{folder}/out"));
        let mut command =
            project.command(&["build", &reports, "--out", &out, "--jobs", jobs, "--latex", "--keep-typst"]);
        Run::of(command.env("TZ", zone).env("LC_ALL", locale).env("SOURCE_DATE_EPOCH", "1700000000")).exits(0);
        outputs(&project, &out)
    };
    assert_same(&build("a", "UTC", "C", "1"), &build("thèse finale/b", "Pacific/Kiritimati", "fr_FR.UTF-8", "5"));
    assert!(project.pdf_text(&format!("a/{PDF}")).contains("14 November 2023"));

    // Nor do they depend on where the root is, or on the working folder.
    std::fs::remove_file(project.path("a/.git")).unwrap();
    let mut command = project.command(&["build", ".", "--out", "../../../b", "--latex"]);
    Run::of(command.current_dir(project.path("a/reports/fish")).env("SOURCE_DATE_EPOCH", "1700000000")).exits(0);
    let mut first = outputs(&project, "a/out");
    first.retain(|name, _| !name.starts_with("fish/typst/"));
    assert_same(&first, &outputs(&project, "b"));
}

#[test]
fn only_our_own_stale_outputs_are_removed() {
    let project = fishery();
    edit(&project, STUDY, "figures.growth", "figures.more.kind = \"series\"\nfigures.growth");
    rebuild(&project);
    project.write("out/fish/figures/mine.svg", "the user's");
    project.write("out/fish/figures/stock-more.svg", "retouched by the user");
    edit(&project, STUDY, "figures.more.kind = \"series\"\n", "");
    rebuild(&project);
    let figures: Vec<String> = outputs(&project, "out/fish/figures").into_keys().collect();
    assert_eq!(figures, ["mine.svg", "stock-growth.pdf", "stock-growth.svg", "stock-more.svg"]);

    project.run(&["clean"]).exits(0);
    let left: Vec<String> = files(&project.path("out")).into_keys().collect();
    assert_eq!(left, ["fish/figures/mine.svg", "fish/figures/stock-more.svg"]);
}

#[test]
fn a_missing_or_altered_output_is_written_again() {
    let project = built_fishery();
    let before = outputs(&project, "out");
    fs::remove_file(project.path("out/fish/data/stock-growth.csv")).unwrap();
    rebuild(&project);
    project.write(PDF, vec![0; before["fish/fish.pdf"].len()]);
    assert_eq!(rebuild(&project), ["typesetting fish"]);
    let mut after = outputs(&project, "out");
    assert_eq!(after.remove("fish/fish.saved.pdf"), Some(vec![0; before["fish/fish.pdf"].len()]));
    assert_same(&before, &after);
}

#[test]
fn the_cache_stops_growing_and_still_remembers_the_last_edit() {
    let project = fishery();
    let entries = |capacity: usize| {
        project.run(&["build", "reports", "--set", &format!("K={capacity}")]).exits(0);
        files(&project.path("out/.nullcline")).len()
    };
    let sizes: Vec<usize> = (1..=5).map(entries).collect();
    assert!(sizes[1] < sizes[2] && sizes[2] == sizes[4], "{sizes:?}");
    let run = project.run(&["build", "reports", "--set", "K=4", "--explain"]).exits(0);
    assert!(!run.stderr.contains("claim "), "{}", run.stderr);
}
