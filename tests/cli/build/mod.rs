//! The build system, and the command line as a whole.

mod commands;
mod guards;
mod incremental;
mod manual;
mod runaways;
mod safety;
mod watch;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::Project;

const MODEL: &str = "models/fishery.toml";
const MANIFEST: &str = "reports/fish/report.toml";
const STUDY: &str = "reports/fish/stock.toml";
const CHAPTER: &str = "reports/fish/stock.typ";
const PDF: &str = "out/fish/fish.pdf";

/// A small report that reads one file of each kind. The stock survives exactly when h < r.
const FISHERY: [(&str, &str); 8] = [
    (".git", ""),
    (MODEL, "# A harvested stock.\nequations.x = \"r*x*(1 - x/K) - h*x\"\n\n[parameters]\nr = 2\nK = 5\nh = 1\n"),
    (
        MANIFEST,
        "title = \"Fish\"\ndate = \"2020-02-02\"\nbibliography = \"works.bib\"\n\n\
         [[chapters]]\ntemplate = \"stock.typ\"\nstudy = \"stock\"\n",
    ),
    (
        STUDY,
        r#"model = "../../models/fishery.toml"
define.surplus = "r - h"
equilibria.E0.at.x = "0"
claims.collapse = { label = "Theorem 1", then = "stable(E0)", iff = "surplus < 0" }
claims.survives = { scenario = "default", then = "unstable(E0)" }
figures.growth = { kind = "series", caption = "The stock in time." }
"#,
    ),
    (
        CHAPTER,
        r#"= The stock
The surplus is <<= value("surplus") =>>, as in @schaefer.
<% include "aside.typ" %>
#image("boat.svg", width: 1cm)
<<= theorem("collapse") =>>
<<= figure("growth") =>>
"#,
    ),
    ("reports/fish/aside.typ", "Boats leave at dawn.\n"),
    ("reports/fish/boat.svg", r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><circle r="4"/></svg>"#),
    ("reports/fish/works.bib", "@book{schaefer, title = {Yield}, author = {Schaefer, M.}, year = {1954}}\n"),
];

type Snapshot = BTreeMap<String, Vec<u8>>;

fn fishery_in(project: &Project, folder: &str) {
    for (path, text) in FISHERY {
        project.write(&format!("{folder}/{path}"), text);
    }
}

fn fishery() -> Project {
    let project = Project::new();
    fishery_in(&project, ".");
    project
}

fn built_fishery() -> Project {
    let project = fishery();
    project.run(&["build", "reports"]).exits(0);
    project
}

fn text(project: &Project, path: &str) -> String {
    String::from_utf8(project.read(path)).unwrap()
}

#[track_caller]
fn edit(project: &Project, path: &str, old: &str, new: &str) {
    let text = text(project, path);
    assert!(text.contains(old), "{path} has no {old}");
    project.write(path, text.replacen(old, new, 1));
}

fn files(folder: &Path) -> Snapshot {
    let paths = walkdir::WalkDir::new(folder).into_iter().map(|entry| entry.unwrap().into_path());
    let name = |path: &Path| path.strip_prefix(folder).unwrap().to_str().unwrap().replace('\\', "/");
    paths.filter(|path| path.is_file()).map(|path| (name(&path), std::fs::read(&path).unwrap())).collect()
}

/// All files but the hidden folder's.
fn outputs(project: &Project, out: &str) -> Snapshot {
    files(&project.path(out)).into_iter().filter(|(name, _)| !name.starts_with('.')).collect()
}

#[track_caller]
fn assert_same(left: &Snapshot, right: &Snapshot) {
    let differing: BTreeSet<_> = left.keys().chain(right.keys()).filter(|it| left.get(*it) != right.get(*it)).collect();
    assert!(!left.is_empty() && differing.is_empty(), "these differ: {differing:?}");
}

/// What a build into an empty folder writes.
fn clean_outputs(project: &Project) -> Snapshot {
    let run = project.run(&["build", "reports", "--out", "clean"]);
    assert!(run.status < 2, "{}", run.stderr);
    let clean = outputs(project, "clean");
    std::fs::remove_dir_all(project.path("clean")).unwrap();
    clean
}

/// Builds, and returns the tasks that ran, each as its kind and name.
fn rebuild(project: &Project) -> Vec<String> {
    let run = project.run(&["build", "reports", "--json"]);
    assert!(run.status < 2, "{}", run.stderr);
    let reports = run.json()["reports"].as_array().unwrap().clone();
    let tasks = reports.iter().flat_map(|report| report["tasks"].as_array().unwrap());
    tasks.map(|task| format!("{} {}", task["kind"].as_str().unwrap(), task["name"].as_str().unwrap())).collect()
}
