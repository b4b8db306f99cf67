//! Whatever goes wrong, the last good outputs stay whole and the next build is right.

use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use super::*;
use crate::support::Run;

fn start(project: &Project, arguments: &[&str]) -> Child {
    project.command(arguments).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
}

#[test]
fn bad_input_leaves_earlier_output_as_it_was_and_stops_no_other_report() {
    let project = built_fishery();
    let before = outputs(&project, "out/fish");
    project.write("reports/decay/report.toml", "title = \"Decay\"");
    project.write("reports/decay/decay.toml", "equations.x = \"-x\"");
    for (path, good, bad, place) in [
        (MODEL, "x/K)", "x/Q)", "fishery.toml:2:"),
        (MANIFEST, "title", "titel", "report.toml:1:"),
        (CHAPTER, "\"surplus\"", "\"surpluss\"", "stock.typ:2:"),
        (CHAPTER, "#image", "#imagine", "stock.typ:4:"),
    ] {
        edit(&project, path, good, bad);
        let run = project.run(&["build", "reports"]).exits(2);
        assert!(run.stderr.contains(place), "{}", run.stderr);
        assert_same(&before, &outputs(&project, "out/fish"));
        assert!(project.path("out/decay/decay.pdf").exists());
        edit(&project, path, bad, good);
    }
    assert_eq!(rebuild(&project), [""; 0]);
}

#[test]
fn a_mistake_in_a_template_does_not_waste_the_numerics() {
    let project = fishery();
    edit(&project, CHAPTER, "#image", "#imagine");
    project.run(&["build", "reports"]).exits(2);
    edit(&project, CHAPTER, "#imagine", "#image");
    assert_eq!(rebuild(&project), ["typesetting fish"]);
}

#[test]
fn a_damaged_cache_is_not_believed() {
    let project = built_fishery();
    let good = outputs(&project, "out");
    let damages: [fn(&mut Vec<u8>); 2] = [
        |bytes| bytes.truncate(bytes.len() / 2),
        |bytes| {
            let middle = bytes.len() / 2;
            bytes.iter_mut().skip(middle).take(1).for_each(|byte| *byte ^= 1);
        },
    ];
    for damage in damages {
        for (name, mut bytes) in files(&project.path("out/.nullcline")) {
            damage(&mut bytes);
            project.write(&format!("out/.nullcline/{name}"), bytes);
        }
        assert!(rebuild(&project).contains(&"claim fish/stock/collapse".to_owned()));
        assert_same(&good, &outputs(&project, "out"));
    }
    std::fs::remove_dir_all(project.path("out/.nullcline")).unwrap();
    project.write("out/.nullcline", "not a folder");
    rebuild(&project);
    assert_same(&good, &outputs(&project, "out"));
}

#[test]
fn a_kill_at_any_moment_leaves_whole_files() {
    let project = built_fishery();
    let old = outputs(&project, "out");
    edit(&project, MODEL, "K = 5", "K = 6");
    let began = Instant::now();
    let new = clean_outputs(&project);
    let whole_build = began.elapsed();
    let kill_when = |moment: &dyn Fn() -> bool| {
        let mut child = start(&project, &["build", "reports", "--force"]);
        while !moment() && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_micros(200));
        }
        child.kill().unwrap();
        child.wait().unwrap();
        let left = outputs(&project, "out");
        assert!(left.keys().eq(old.keys()));
        assert!(left.iter().all(|(name, bytes)| *bytes == old[name] || *bytes == new[name]));
    };
    for share in [0.1, 0.4, 0.7] {
        let deadline = Instant::now() + whole_build.mul_f64(share);
        kill_when(&|| Instant::now() > deadline);
    }
    // Then as the outputs start to be replaced.
    let records = project.read("out/.nullcline/records/fish");
    kill_when(&|| project.read("out/.nullcline/records/fish") != records);
    rebuild(&project);
    assert_same(&new, &outputs(&project, "out"));
    assert!(files(&project.path("out/.nullcline/staging")).is_empty());
}

/// A limit on the size of files makes writes fail part of the way through, as a full disk does.
#[cfg(unix)]
#[test]
fn a_full_disk_changes_no_output() {
    let project = built_fishery();
    let before = outputs(&project, "out");
    edit(&project, CHAPTER, "The surplus", "The excess");
    let mut command = Command::new("sh");
    command.args(["-c", "trap '' XFSZ; ulimit -f 16; exec \"$0\" build reports", env!("CARGO_BIN_EXE_nullcline")]);
    let run = Run::of(command.current_dir(project.path(".")).env_remove("GITHUB_STEP_SUMMARY")).exits(2);
    assert!(run.stderr.contains("cannot write out/fish/"), "{}", run.stderr);
    assert_same(&before, &outputs(&project, "out"));
    rebuild(&project);
    assert_same(&clean_outputs(&project), &outputs(&project, "out"));
}

#[test]
fn of_two_builds_at_once_one_waits_and_finds_nothing_to_do() {
    let project = fishery();
    let tasks =
        std::thread::scope(|scope| [(); 2].map(|()| scope.spawn(|| rebuild(&project))).map(|it| it.join().unwrap()));
    assert!(tasks[0].is_empty() != tasks[1].is_empty(), "{tasks:?}");
    assert_same(&clean_outputs(&project), &outputs(&project, "out"));
}
