//! `new`, `clean`, the global flags, and what CI uses.

use super::*;
use crate::support::{Run, shipped};

/// The arguments of the `build` command in a workflow.
fn build_step(workflow: &str) -> Vec<&str> {
    let starts = ["run: nullcline ", "run: cargo run --locked -- "];
    let command = workflow.lines().find_map(|line| starts.iter().find_map(|start| line.trim().strip_prefix(start)));
    command.unwrap().split(' ').collect()
}

#[test]
fn new_makes_a_report_that_its_own_workflow_builds() {
    for (language, heading) in [("en", "Contents"), ("fr", "Table des matières")] {
        let project = Project::new();
        project.run(&["new", "ma thèse", "--lang", language]).exits(0);
        let workflow = text(&project, "ma thèse/.github/workflows/report.yml");
        let run = Run::of(project.command(&build_step(&workflow)).current_dir(project.path("ma thèse"))).exits(0);
        assert!(!run.stderr.contains("warning"), "{}", run.stderr);
        assert!(project.pdf_text("ma thèse/out/ma thèse/ma thèse.pdf").contains(heading));
        assert_eq!(outputs(&project, "ma thèse/out/ma thèse/figures").len(), 2);
    }
}

#[test]
fn new_replaces_nothing() {
    let project = Project::with("taken/report.toml", "mine");
    assert!(project.run(&["new", "taken"]).exits(2).stderr.contains("already exists"));
    assert_eq!(files(&project.path("taken")), [("report.toml".to_owned(), b"mine".to_vec())].into());
    project.write(".gitignore", "mine");
    project.run(&["new", "."]).exits(0);
    assert_eq!(text(&project, ".gitignore"), "mine");
}

const MARKUP: &str = "<b>|*a* & [b](c) `d` \"e\"";

/// One claim fails, and its label is full of markup.
fn refuted_fishery() -> Project {
    let project = fishery();
    edit(&project, STUDY, "\"Theorem 1\"", &format!("'{MARKUP}'"));
    edit(&project, STUDY, "surplus < 0", "surplus < 1");
    project
}

#[test]
fn the_workflow_gets_its_pdfs_and_summary_when_a_verdict_differs() {
    let project = refuted_fishery();
    project.write("summary.md", "An earlier step.\n");
    let workflow = std::fs::read_to_string(shipped(".github/workflows/reports.yml")).unwrap();
    Run::of(project.command(&build_step(&workflow)).env("GITHUB_STEP_SUMMARY", "summary.md")).exits(1);
    assert!(project.path(PDF).exists());
    let summary = text(&project, "summary.md");
    assert!(summary.starts_with("An earlier step.\n"));
    let row = summary.lines().find(|line| line.contains("collapse")).unwrap();
    assert!(row.contains(r#"\<b\>\|\*a\* \& \[b\]\(c\) \`d\` "e""#) && row.contains("refuted"), "{row}");
}

#[test]
fn junit_has_a_case_for_each_claim_and_keeps_text_as_typed() {
    let project = refuted_fishery();
    project.run(&["check", "reports", "--junit", "verdicts.xml"]).exits(1);
    let xml = text(&project, "verdicts.xml");
    let xml = roxmltree::Document::parse(&xml).unwrap();
    let named = |tag: &'static str| xml.descendants().filter(move |node| node.has_tag_name(tag));
    assert_eq!((xml.root_element().attribute("tests"), named("testcase").count()), (Some("3"), 3));
    assert_eq!((xml.root_element().attribute("failures"), named("failure").count()), (Some("1"), 1));
    let failure = named("failure").next().unwrap();
    assert_eq!(failure.parent().unwrap().attribute("name"), Some("collapse"));
    assert!(failure.attribute("message").unwrap().contains(MARKUP));
}

#[test]
fn quiet_prints_only_what_went_wrong_and_a_pipe_gets_no_control_codes() {
    let project = fishery();
    let run = project.run(&["build", "reports", "--quiet"]).exits(0);
    assert_eq!(run.stdout + &run.stderr, "");
    edit(&project, MODEL, "h = 1", "h = 3");
    let run = project.run(&["build", "reports"]).exits(1);
    assert!(!(run.stdout + &run.stderr).contains(['\x1b', '\r']));
    let run = project.run(&["--quiet", "build", "reports"]).exits(1);
    assert!(run.stdout.contains("survives") && !run.stdout.contains("collapse"), "{}", run.stdout);
}

#[test]
fn clean_with_a_path_leaves_the_other_reports() {
    let project = built_fishery();
    project.run(&["build", MODEL]).exits(0);
    project.run(&["clean", MODEL]).exits(0);
    assert!(!project.path("out/fishery").exists());
    assert_eq!(rebuild(&project), [""; 0]);
    project.run(&["clean", "reports"]).exits(0);
    assert!(files(&project.path("out")).is_empty());
    project.run(&["clean"]).exits(0);
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(Project::new().run(&["completions", shell]).exits(0).stdout.contains("keep-typst"), "{shell}");
    }
}

#[test]
fn bad_flags_and_variables_are_refused_before_anything_is_written() {
    let project = fishery();
    project.run(&["build", "reports", "--jobs", "0"]).exits(2);
    project.run(&["build", "reports", "--root", "nowhere"]).exits(2);
    project.run(&["build", "nowhere"]).exits(2);
    project.run(&["watch", "nowhere"]).exits(2);
    let run = Run::of(project.command(&["build", "reports"]).env("SOURCE_DATE_EPOCH", "yesterday")).exits(2);
    assert!(run.stderr.contains("SOURCE_DATE_EPOCH"), "{}", run.stderr);
    assert!(!project.path("out").exists());
}

#[test]
fn the_kept_typst_tree_is_whole_and_is_not_taken_for_a_report() {
    let project = fishery();
    edit(&project, CHAPTER, "The surplus", "#toml(\"report.toml\").title: the surplus");
    project.run(&["build", ".", "--keep-typst"]).exits(0);
    let tree = outputs(&project, "out/fish/typst");
    for name in ["_main.typ", "reports/fish/stock.typ", "reports/fish/boat.svg", "reports/fish/works.bib"] {
        assert!(tree.contains_key(name), "no {name} in {:?}", tree.keys());
    }
    assert!(text(&project, "out/fish/typst/reports/fish/stock.typ").contains("Boats leave at dawn."));
    assert_eq!(project.run(&["check", ".", "--json"]).exits(0).json()["claims"].as_array().unwrap().len(), 3);
    project.run(&["build", "."]).exits(0);
    assert!(!project.path("out/fish/typst").exists());
}

#[test]
fn a_figure_follows_a_file_that_its_label_loads() {
    let project = fishery();
    edit(&project, STUDY, "kind = ", "title = '#read(\"/title.txt\")', kind = ");
    for title in ["Herring", "Sardine"] {
        project.write("title.txt", title);
        rebuild(&project);
        assert!(project.pdf_text("out/fish/figures/stock-growth.pdf").contains(title));
    }
}

/// What a failed build leaves in a restored folder would be uploaded as this commit's.
#[test]
fn the_workflows_restore_no_output_and_need_no_variable() {
    for path in [".github/workflows/reports.yml", "templates/new/workflow.yml"] {
        let workflow = std::fs::read_to_string(shipped(path)).unwrap();
        let cached = workflow.split("- name:").filter(|step| step.contains("actions/cache/"));
        let paths: Vec<&str> = cached.filter_map(|step| step.split("path: ").nth(1)?.lines().next()).collect();
        assert!(paths.contains(&"out/.nullcline") && !paths.contains(&"out"), "{paths:?}");
        assert!(!workflow.contains("@v4") && !workflow.contains("vars."));
    }
    let project = built_fishery();
    std::fs::remove_dir_all(project.path("out/fish")).unwrap();
    edit(&project, CHAPTER, "#image", "#imagine");
    project.run(&["build", "reports"]).exits(2);
    assert!(outputs(&project, "out").is_empty());
    edit(&project, CHAPTER, "#imagine", "#image");
    assert_eq!(rebuild(&project), ["typesetting fish"]);
}
