//! The project's benchmark: `cargo bench --profile dev --bench timings [-- build|check|derive|numerics|scale]`.
//!
//! Every figure is for a whole run of the real binary. Processor time and peak memory need Linux.
//! `EARLIER` may name a checkout of another release, after `cargo build` in it, for `check` to be compared with.

mod measure;
mod models;

use std::fs;
use std::path::Path;

use measure::Bench;

fn main() {
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let groups = [
        ("build", build as fn(&Bench)),
        ("check", check),
        ("derive", derive),
        ("numerics", numerics),
        ("scale", scale),
    ];
    println!("| Case | Wall time | Processor time | Peak memory |\n|---|--:|--:|--:|");
    for (_, group) in groups.iter().filter(|(name, _)| filter.as_ref().is_none_or(|filter| name.contains(filter))) {
        group(&Bench::new());
    }
}

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

fn copy_reports(bench: &Bench, project: &Path) {
    for entry in ["models", "reports"].into_iter().flat_map(|top| walkdir::WalkDir::new(project.join(top))) {
        let path = entry.unwrap().into_path();
        if path.is_file() {
            bench.write(path.strip_prefix(project).unwrap(), fs::read(&path).unwrap());
        }
    }
    // Marks the project's root.
    bench.write(".git", "");
}

fn build(bench: &Bench) {
    copy_reports(bench, PROJECT.as_ref());
    let build = "build reports";
    bench.time("All reports, cold", build, |_| bench.remove("out"));
    bench.time("All reports, nothing changed", build, |_| ());
    let chapter = bench.largest("reports", "typ");
    let text = fs::read_to_string(bench.path(&chapter)).unwrap();
    bench.time("One paragraph edited", build, |run| bench.write(&chapter, format!("{text}\nParagraph {run}.\n")));
    // The study with the most claims and figures is the dearest to change.
    let study = bench.largest("reports", "toml");
    let (name, value) = first_parameter(bench, &study);
    let original: toml::Table = fs::read_to_string(bench.path(&study)).unwrap().parse().unwrap();
    bench.time("One parameter changed", build, |run| {
        let value = value * (1.0 + 1e-4 * (run + 1) as f64);
        bench.write(&study, with_parameter(original.clone(), &name, value).to_string());
    });
}

/// The first that is not zero, as the last build saw it.
fn first_parameter(bench: &Bench, study: &Path) -> (String, f64) {
    let report = study.parent().unwrap().file_name().unwrap();
    let results = fs::read(bench.path("out").join(report).join("results.json")).unwrap();
    let results: serde_json::Value = serde_json::from_slice(&results).unwrap();
    let own = &results["studies"][study.file_stem().unwrap().to_str().unwrap()];
    let names: Vec<String> = serde_json::from_value(own["parameters"].clone()).unwrap();
    let values: Vec<f64> = serde_json::from_value(own["scenarios"]["default"]["parameters"].clone()).unwrap();
    names.into_iter().zip(values).find(|(_, value)| *value != 0.0).unwrap()
}

fn with_parameter(mut study: toml::Table, name: &str, value: f64) -> toml::Table {
    let parameters = study.entry("parameters").or_insert(toml::Table::new().into()).as_table_mut().unwrap();
    match parameters.entry(name).or_insert(value.into()) {
        toml::Value::Table(fields) => drop(fields.insert("value".into(), value.into())),
        other => *other = value.into(),
    }
    study
}

fn check(bench: &Bench) {
    copy_reports(bench, PROJECT.as_ref());
    bench.time("Check all claims", "check reports", |_| ());
    if let Some(checkout) = std::env::var_os("EARLIER").map(|path| fs::canonicalize(path).unwrap()) {
        let earlier = Bench::of(checkout.join("target/debug/nullcline"));
        copy_reports(&earlier, &checkout);
        earlier.time("The same in the earlier release, on its own reports", "check reports", |_| ());
    }
    let tests = Path::new(PROJECT).join("tests");
    let files = ["published", "traps"]
        .into_iter()
        .flat_map(|folder| walkdir::WalkDir::new(tests.join(folder)).sort_by_file_name());
    for file in files.map(|entry| entry.unwrap().into_path()).filter(|path| path.extension() == Some("toml".as_ref())) {
        let text = fs::read_to_string(&file).unwrap();
        if text.contains("[claims") {
            bench.write("study.toml", text);
            bench.time(&format!("Check {}", file.file_stem().unwrap().display()), "check study.toml", |_| ());
        }
    }
}

fn derive(bench: &Bench) {
    let files = walkdir::WalkDir::new(Path::new(PROJECT).join("tests/bare")).sort_by_file_name().min_depth(1);
    let files = files.into_iter().map(|entry| entry.unwrap().into_path());
    let files = files.map(|path| (path.file_stem().unwrap().display().to_string(), fs::read_to_string(path).unwrap()));
    for (name, text) in files.chain([4, 25].map(|count| (format!("{count} patches"), models::patches(count)))) {
        bench.write("bare.toml", text);
        bench.time(&format!("Derive {name}"), "derive bare.toml", |_| ());
        bench.time(&format!("Build {name}, cold"), "build bare.toml", |_| bench.remove("out"));
    }
}

fn numerics(bench: &Bench) {
    bench.write("chain.toml", models::FOOD_CHAIN);
    bench.write("stiff.toml", models::VAN_DER_POL);
    bench.write("sweep.toml", models::SWEEP);
    bench.write("patches.toml", models::patches(25));
    let tolerance = "--points 101 --rtol 1e-8 --atol 1e-10";
    for (case, command) in [
        ("A long orbit: food chain to t = 200000", format!("simulate chain.toml --until 200000 {tolerance}")),
        ("A stiff orbit: van der Pol to t = 100000", format!("simulate stiff.toml --until 100000 {tolerance}")),
        ("All equilibria at 1000 parameter sets", "check sweep.toml --samples 1000".into()),
        ("50 states: an orbit to t = 1000", format!("simulate patches.toml --until 1000 {tolerance}")),
        ("50 states: equilibria", "analyse patches.toml".into()),
    ] {
        bench.time(case, &command, |_| ());
    }
}

/// Each job at its usual size and at ten times that.
fn scale(bench: &Bench) {
    bench.write("chain.toml", models::FOOD_CHAIN);
    for times in [1, 10] {
        let claims = 30 * times;
        bench.write("claims.toml", models::with_claims(claims));
        bench.time(&format!("Build {claims} claims, cold"), "build claims.toml", |_| bench.remove("out"));
    }
    for reports in [5, 50] {
        for index in 0..reports {
            let folder = format!("many/report-{index}");
            bench.write(format!("{folder}/report.toml"), "title = \"A report\"\n");
            // No two are alike, or they would share their results.
            bench.write(format!("{folder}/study.toml"), models::with_claims(5) + &models::scenario(index));
        }
        bench.time(&format!("Build {reports} small reports, cold"), "build many", |_| bench.remove("out"));
        bench.time(&format!("Build {reports} small reports, nothing changed"), "build many", |_| ());
    }
    for points in [100_000, 1_000_000] {
        let command = format!("simulate chain.toml --until 1000 --points {points}");
        bench.time(&format!("Write {points} points"), &command, |_| ());
    }
}
