//! The rules of `docs/architecture.md` on which module may use which.

mod modules;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use modules::{Crate, ModulePath};

/// Each may use only those before it.
const LAYERS: [&str; 26] = [
    "diagnostic",
    "random",
    "reason",
    "spelling",
    "spreadsheet",
    "sync",
    "expr",
    "numeric",
    "algebra",
    "model",
    "integrate",
    "analysis",
    "import",
    "study",
    "symbolic",
    "evaluate",
    "proof",
    "claims",
    "derive",
    "repair",
    "results",
    "figures",
    "document",
    "build",
    "library",
    "cli",
];

type Edges = BTreeMap<ModulePath, BTreeSet<ModulePath>>;

fn faults(source: &Crate) -> Vec<String> {
    let layer = |module: &ModulePath| LAYERS.iter().position(|name| *name == module[0]);
    let (mut faults, mut siblings) = (Vec::new(), Edges::new());
    for module in source.modules().filter(|module| !module.is_empty()) {
        let name = module.join("::");
        if module.len() == 1 && layer(module).is_none() {
            faults.push(format!("{name} has no place among the layers"));
        }
        for used in source.used_by(module) {
            let shared = module.iter().zip(&used).take_while(|(a, b)| a == b).count();
            if shared == 0 && (used.is_empty() || layer(&used) > layer(module)) {
                faults.push(format!("{name} reaches up to {}", used.join("::")));
            } else if shared < module.len().min(used.len()) {
                siblings.entry(module[..=shared].into()).or_default().insert(used[..=shared].into());
            }
        }
        // A method is called without an import, so one that is written elsewhere would hide a circle.
        for (owner, home) in source.extended_by(module) {
            if !module.starts_with(source.folder_of(&home)) {
                faults.push(format!("{name} adds methods to {owner}, which is in another folder"));
            }
        }
    }
    let circles = siblings.keys().filter(|start| leads_back(&siblings, start));
    faults.extend(circles.map(|module| format!("{} is in a circle", module.join("::"))));
    faults
}

fn leads_back(edges: &Edges, start: &ModulePath) -> bool {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(module) = pending.pop() {
        pending.extend(edges.get(module).into_iter().flatten().filter(|next| seen.insert(*next)));
    }
    seen.contains(start)
}

#[test]
fn no_import_goes_upwards_or_in_a_circle() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let source = Crate::read(&|file| std::fs::read_to_string(folder.join(file)).ok());
    assert!(source.modules().count() > 200);
    assert_eq!(faults(&source), [""; 0]);
}

/// The faults of a small sound crate, after one more line in one of its files.
fn faults_with(changed: &str, line: &str) -> Vec<String> {
    let files = [
        ("lib.rs", "mod expr; mod analysis; pub use analysis::Root;"),
        ("expr.rs", "pub struct Graph;"),
        ("analysis/mod.rs", "mod roots; mod stability; pub use stability::judge; pub use roots::newton::Root;"),
        ("analysis/roots/mod.rs", "pub mod newton;"),
        ("analysis/roots/newton.rs", "use crate::expr::Graph; pub struct Root; impl Root {}"),
        ("analysis/stability.rs", "use super::roots::{self, newton::Root}; pub fn judge() {}"),
    ];
    let text = |(name, text): &(&str, &str)| format!("{text}\n{}", if *name == changed { line } else { "" });
    faults(&Crate::read(&|file| files.iter().find(|(name, _)| *name == file).map(text)))
}

#[test]
fn an_upward_import_is_seen_however_it_is_written() {
    for line in [
        "use crate::analysis::judge;",
        "use crate::{analysis::{stability::{judge as other}}};",
        "use super::analysis::stability::*;",
        "fn f() { assert!(crate::analysis::judge()) }",
        "#[cfg(test)] mod tests {} fn f() { use crate::analysis::stability; }",
    ] {
        assert_eq!(faults_with("expr.rs", line)[0], "expr reaches up to analysis::stability", "{line}");
    }
}

#[test]
fn a_circle_between_subfolders_is_seen_through_an_export() {
    for line in ["use crate::analysis::judge;", "use crate::analysis; fn f() { analysis::judge() }"] {
        let circle = ["analysis::roots is in a circle", "analysis::stability is in a circle"];
        assert_eq!(faults_with("analysis/roots/newton.rs", line), circle, "{line}");
    }
}

#[test]
fn methods_on_the_type_of_another_folder_are_seen() {
    let fault = "analysis::stability adds methods to Root, which is in another folder";
    assert_eq!(faults_with("analysis/stability.rs", "impl<'a> Root<'a> {}"), [fault]);
    assert_eq!(faults_with("analysis/stability.rs", "impl Clone for Root {}"), [""; 0]);
}

#[test]
fn tests_comments_and_strings_import_nothing() {
    let line =
        "// crate::analysis\nconst A: &str = \"crate::analysis\"; #[cfg(test)] mod tests { use crate::analysis; }";
    assert_eq!(faults_with("expr.rs", line), [""; 0]);
}
