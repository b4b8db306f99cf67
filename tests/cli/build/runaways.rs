//! What would take all the memory, or for ever, is refused at its line.

use super::*;

#[test]
fn typst_is_stopped_at_its_limits_and_no_other_report_is() {
    let project = fishery();
    project.write("reports/zebra/report.toml", "");
    project.write("reports/zebra/decay.toml", "equations.x = \"-x\"");
    project.write("reports/fish/plain.typ", "#text[a]\n#let s = \"x\"\n#for _ in range(60) { s += s }\n");
    for (code, place, limit) in [
        ("#for i in range(1000000000) {}", "aside.typ:2:3", "400 MiB"),
        ("#(\"x\"*10000000000)", "aside.typ:2:3", "400 MiB"),
        ("#context range(1000000000).len()", "aside.typ:2:3", "400 MiB"),
        ("#include \"plain.typ\"", "plain.typ:3:1", "400 MiB"),
        ("#block(height: 1e9pt)", "aside.typ:2:10", "1e6pt"),
    ] {
        project.write("reports/fish/aside.typ", format!("#emph[Before] $x$\na {code}\nb\n\n#emph[After]"));
        let run = project.run(&["build", "reports", "--max-memory", "400"]).exits(2);
        assert!(run.stderr.contains(place) && run.stderr.contains(limit), "{code}: {}", run.stderr);
        assert!(project.path("out/zebra/zebra.pdf").exists() && !project.path(PDF).exists());
    }
}

#[test]
fn a_loop_that_takes_no_memory_meets_the_limit_on_time() {
    let project = Project::with("r/report.toml", "chapters = \"c.typ\"");
    project.write("r/c.typ", "= Loops\n#for i in range(1000000) { for j in range(1000000) {} }\n#emph[After]");
    let run = project.run(&["build", "r", "--max-time", "4"]).exits(2);
    assert!(run.stderr.contains("limit of 4 s") && run.stderr.contains("c.typ:2:1"), "{}", run.stderr);
}

#[test]
fn an_end_that_is_out_of_reach_is_refused_unless_the_orbit_settles() {
    let study = |rate: &str| {
        format!(
            "equations = {{ x = 'y', y = '{rate}' }}\nstates.x.range = [-inf, inf]\nstates.y.range = [-inf, inf]\n[scenarios.s]\nuntil = 1e300"
        )
    };
    let project = Project::with("s.toml", study("-x"));
    assert!(project.run(&["simulate", "s.toml", "--scenario", "s"]).exits(2).stderr.contains("out of reach"));
    let run = project.run(&["build", "s.toml"]).exits(2);
    assert!(run.stderr.contains("out of reach") && run.stderr.contains("s.toml:5:"), "{}", run.stderr);
    project.write("s.toml", study("1 - x - y"));
    let run = project.run(&["simulate", "s.toml", "--until", "1e30"]).exits(0);
    let x: f64 = run.stdout.lines().last().unwrap().split(',').nth(1).unwrap().parse().unwrap();
    assert!((x - 1.0).abs() < 1e-8, "{x}");
}

#[cfg(unix)]
#[test]
fn a_named_pipe_is_refused_and_standard_input_is_read() {
    use std::process::Command;
    let project = fishery();
    assert!(Command::new("mkfifo").arg(project.path("reports/fish/pipe.toml")).status().unwrap().success());
    for arguments in [["check", "reports/fish/pipe.toml"], ["build", "reports"]] {
        assert!(project.run(&arguments).exits(2).stderr.contains("pipe.toml: it is a named pipe"));
    }
    let piped = "echo 'equations.x = \"-x\"' | \"$0\" analyse /dev/stdin";
    crate::support::Run::of(Command::new("sh").args(["-c", piped, env!("CARGO_BIN_EXE_nullcline")])).exits(0);
}
