//! Study files as people save and type them, and files past the limits.

use crate::support::{Project, Run};

const MODEL: &str = "title = \"Décroissance\"\n[equations]\n\"é\" = \"-k*é\"\n[parameters]\nk = 2\n";

fn simulate(project: &Project, file: &str, more: &[&str]) -> Run {
    project.run(&[&["simulate", file, "--until", "1", "--points", "2"], more].concat())
}

#[track_caller]
fn assert_ends_at(run: Run, expected: f64) {
    let run = run.exits(0);
    let last: f64 = run.stdout.trim().rsplit(',').next().unwrap().parse().unwrap();
    assert!(run.stdout.starts_with("t,é") && (last - expected).abs() < 1e-6, "{}", run.stdout);
}

#[test]
fn encodings_and_folders_do_not_matter() {
    let windows = format!("\u{feff}{}", MODEL.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let legacy = encoding_rs::WINDOWS_1252.encode(MODEL).0.into_owned();
    for bytes in [windows.into_bytes(), utf16, legacy] {
        let project = Project::with("mes modèles/base.toml", bytes);
        project.write("ma thèse/étude.toml", "model = '..\\mes modèles\\base.toml'");
        assert_ends_at(simulate(&project, "ma thèse/étude.toml", &[]), libm::exp(-2.0));
    }
}

#[test]
fn a_scenario_wins_over_set() {
    let project = Project::with("a.toml", format!("{MODEL}[scenarios.fast]\nset = {{ k = 3 }}"));
    assert_ends_at(simulate(&project, "a.toml", &["--set", "k=1/2"]), libm::exp(-0.5));
    assert_ends_at(simulate(&project, "a.toml", &["--set", "k=1/2", "--scenario", "fast"]), libm::exp(-3.0));
    assert!(simulate(&project, "a.toml", &["--set", "K=1"]).exits(2).stderr.contains("did you mean `k`"));
    assert!(simulate(&project, "a.toml", &["--scenario", "fats"]).exits(2).stderr.contains("did you mean `fast`"));
}

#[test]
fn errors_give_file_line_column_and_hint() {
    let project = Project::with("a.toml", "[equations]\nS = \"-beta*SI\"\nI = \"2S\"\n[parameters]\nbeta = 0,5\n");
    let run = simulate(&project, "a.toml", &[]).exits(2);
    for expected in ["a.toml:2:12", "`S*I`", "a.toml:3:6", "`2*S`", "a.toml:5:9", "`0.5`"] {
        assert!(run.stderr.contains(expected), "{expected} in {}", run.stderr);
    }
    assert_eq!(run.stdout, "");
}

#[test]
fn a_warning_does_not_stop_the_work() {
    let run = simulate(&Project::with("a.toml", format!("{MODEL}spare = 1")), "a.toml", &[]);
    assert!(run.stderr.contains("nothing uses the parameter `spare`"), "{}", run.stderr);
    assert_ends_at(run, libm::exp(-2.0));
}

/// Past its cap on memory or on processor time, the program would be ended by a signal.
#[cfg(target_os = "linux")]
#[test]
fn refusals_need_little_memory_and_time() {
    let lines = |count: usize, line: &dyn Fn(usize) -> String| (1..=count).map(line).collect::<String>();
    let define = "[equations]\nx = 'd1'\n[define]\n";
    for (text, words) in [
        (format!("{define}{}d201 = 'x'", lines(200, &|n| format!("d{n} = 'd{0}*d{0}'\n", n + 1))), "operations"),
        (format!("{define}{}d9001 = 'x'", lines(9000, &|n| format!("d{n} = 'd{} + 1'\n", n + 1))), "deep"),
        (format!("{define}{}", lines(9000, &|n| format!("d{n} = 'typo{n}'\n"))), "more like these"),
        (format!("{define}d1 = '{}'", "(".repeat(1_000_000)), "deep"),
        (format!("{define}d1 = '{}'", "2x ".repeat(300_000)), "operator is missing"),
        (format!("{define}d1 = {}", "[".repeat(1_000_000)), "a.toml:4"),
        (format!("[equations]\n{}", lines(9000, &|n| format!("x{n} = '1'\n"))), "9000 states"),
        ("# long\n".repeat(1_000_000), "4 MiB"),
        ("model = './a.toml'".into(), "circle"),
    ] {
        let project = Project::with("a.toml", text);
        let mut capped = std::process::Command::new("sh");
        let script = "ulimit -d 1000000 && ulimit -t 20 && exec \"$0\" --jobs 1 simulate a.toml --until 1";
        capped.current_dir(project.path("")).args(["-c", script, env!("CARGO_BIN_EXE_nullcline")]);
        let run = Run::of(&mut capped).exits(2);
        assert!(run.stderr.contains(words) && run.stderr.len() < 100_000, "{words}: {} bytes", run.stderr.len());
    }
}
