//! A template reads nothing outside its project, and no name leads a write outside the output folder.

use super::*;

const SECRET: &str = "Xyzzy";

/// The project is `inner`, and the secret lies beside it.
fn beside_a_secret() -> Project {
    let project = Project::with("secret.txt", SECRET);
    fishery_in(&project, "inner");
    project
}

#[track_caller]
fn assert_refused(project: &Project, template: &str) {
    project.write("inner/reports/fish/aside.typ", template);
    let run = project.run(&["build", "inner/reports"]).exits(2);
    assert!(run.stderr.contains("root") && !run.stderr.contains(SECRET), "{template}: {}", run.stderr);
}

#[test]
fn dots_do_not_lead_out_of_the_root() {
    let project = beside_a_secret();
    assert_refused(&project, "<% include \"../../../secret.txt\" %>");
    assert_refused(&project, "#read(\"../../../secret.txt\")");
    project.run(&["build", "inner/reports", "--root", "."]).exits(0);
    assert!(project.pdf_text(PDF).contains(SECRET));
    // What was allowed under one root is not remembered under another.
    project.run(&["build", "inner/reports"]).exits(2);
    assert!(project.run(&["build", "inner/reports", "--root", "inner/models"]).exits(2).stderr.contains("outside"));
}

#[test]
fn without_a_repository_the_root_is_the_folder_of_the_report() {
    let project = beside_a_secret();
    project.write("inner/reports/fish/aside.typ", "#read(\"../../models/fishery.toml\")");
    project.run(&["build", "inner/reports"]).exits(0);
    std::fs::remove_file(project.path("inner/.git")).unwrap();
    assert_refused(&project, "#read(\"../../models/fishery.toml\")");
}

#[cfg(unix)]
#[test]
fn links_do_not_lead_out_of_the_root() {
    use std::os::unix::fs::symlink;
    let project = beside_a_secret();
    symlink(project.path("."), project.path("inner/reports/fish/door")).unwrap();
    assert_refused(&project, "#read(\"door/secret.txt\")");
    assert_refused(&project, "<% include \"door/secret.txt\" %>");

    // A link inside the root is followed, until it is turned to an equal file outside.
    let link = project.path("inner/reports/fish/note.txt");
    project.write("inner/note.txt", SECRET);
    symlink("../../note.txt", &link).unwrap();
    project.write("inner/reports/fish/aside.typ", "#read(\"note.txt\")");
    project.run(&["build", "inner/reports"]).exits(0);
    std::fs::remove_file(&link).unwrap();
    symlink("../../../secret.txt", &link).unwrap();
    assert_refused(&project, "#read(\"note.txt\")");
}

#[cfg(unix)]
#[test]
fn no_name_leads_out_of_the_output_folder() {
    let project = fishery();
    let decay = "equations.y = \"-y\"";
    let lone = ["...toml".to_owned(), ".nullcline.toml".to_owned(), format!("{}.toml", "long".repeat(62))];
    for name in &lone {
        project.write(name, decay);
    }
    project.write(r"reports/fish/a\..\..\..\..\b.toml", decay);
    let sources = files(&project.path("."));
    for path in lone.iter().map(String::as_str).chain(["reports"]) {
        project.run(&["build", path, "--out", "out/inner", "--latex", "--keep-typst"]).exits(0);
    }
    assert_eq!(outputs(&project, "out/inner").keys().filter(|name| name.ends_with("/results.json")).count(), 4);
    let mut after = files(&project.path("."));
    after.retain(|name, _| !name.starts_with("out/inner/"));
    assert_same(&sources, &after);

    edit(&project, STUDY, "figures.growth", "figures.\"/../../../../far\".kind = \"series\"\nfigures.growth");
    assert!(project.run(&["build", "reports"]).exits(2).stderr.contains("cannot be an id"));
}

#[cfg(unix)]
#[test]
fn a_link_among_the_outputs_is_not_written_through() {
    let project = fishery();
    project.write("elsewhere/precious.txt", "precious");
    std::fs::create_dir_all(project.path("out/fish")).unwrap();
    std::os::unix::fs::symlink("../../elsewhere/precious.txt", project.path(PDF)).unwrap();
    std::os::unix::fs::symlink("../../elsewhere", project.path("out/fish/figures")).unwrap();
    assert!(project.run(&["build", "reports"]).exits(2).stderr.contains("outside the output folder"));
    std::fs::remove_file(project.path("out/fish/figures")).unwrap();
    project.run(&["build", "reports"]).exits(0);
    assert_eq!(files(&project.path("elsewhere")), [("precious.txt".to_owned(), b"precious".to_vec())].into());
}

#[test]
fn outputs_never_replace_inputs() {
    let project = fishery();
    assert!(project.run(&["build", "reports", "--out", "reports"]).exits(2).stderr.contains("among the sources"));
    project.write("out/fish/results.json", "the user's own");
    project.write("reports/fish/aside.typ", "#read(\"/out/fish/results.json\")");
    assert!(project.run(&["build", "reports"]).exits(2).stderr.contains("both an input and an output"));
    assert_eq!(text(&project, "out/fish/results.json"), "the user's own");
}

#[test]
fn what_we_never_wrote_is_set_aside_and_outlives_clean() {
    let project = fishery();
    project.write("docs/fish/fish.pdf", "mine");
    project.write("docs/fish/fish.saved.pdf", "mine too");
    let build = || project.run(&["build", "reports", "--out", "docs"]).exits(0).stderr;
    assert!(build().contains("set aside as docs/fish/fish.saved-2.pdf"));
    assert!(!build().contains("warning"));
    edit(&project, MODEL, "K = 5", "K = 6");
    assert!(!build().contains("warning"));
    project.write("docs/fish/results.json", "annotated");
    assert!(build().contains("results.saved.json"));
    project.run(&["clean", "--out", "docs"]).exits(0);
    let kept = [("fish.saved-2.pdf", "mine"), ("fish.saved.pdf", "mine too"), ("results.saved.json", "annotated")];
    assert_eq!(files(&project.path("docs/fish")), kept.map(|(name, text)| (name.into(), text.into())).into());
}

#[test]
fn check_writes_over_no_file_of_the_users() {
    let project = fishery();
    let before = files(&project.path("."));
    for flag in ["--junit", "--markdown"] {
        for input in [STUDY, MODEL, MANIFEST, CHAPTER, "reports/../reports/fish/works.bib"] {
            assert!(project.run(&["check", "reports", flag, input]).exits(2).stderr.contains("is an input"));
        }
    }
    project.run(&["check", "reports", "--junit", "both", "--markdown", "./both"]).exits(2);
    assert_same(&before, &files(&project.path(".")));

    project.write("notes.md", "mine");
    let check = || project.run(&["check", "reports", "--junit", "a.xml", "--markdown", "notes.md"]).exits(0).stderr;
    assert!(check().contains("set aside") && !check().contains("warning"));
    assert_eq!(text(&project, "notes.saved.md"), "mine");
}
