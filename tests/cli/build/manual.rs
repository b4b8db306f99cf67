//! The manual says what the program does.

use super::*;
use crate::support::shipped;

fn page(name: &str) -> String {
    std::fs::read_to_string(shipped(name)).unwrap().replace("\r\n", "\n")
}

/// Each fenced block's info string and text.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("\n```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

/// Runs each `$` line. What follows it, apart from `...`, must be in its output in that order.
fn run_transcript(project: &Project, transcript: &str) {
    let mut status = 0;
    for step in format!("\n{transcript}").split("\n$ ").skip(1) {
        let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
        if command == "echo $?" {
            assert_eq!(std::mem::take(&mut status).to_string(), expected);
            continue;
        }
        assert_eq!(status, 0);
        let run = project.run(&command.strip_prefix("nullcline ").unwrap().split(' ').collect::<Vec<_>>());
        let mut rest = run.stdout.as_str();
        for piece in expected.split("...").map(str::trim) {
            rest = rest.split_once(piece).unwrap_or_else(|| panic!("no {piece:?} in\n{}{}", run.stdout, run.stderr)).1;
        }
        status = run.status;
    }
    assert_eq!(status, 0);
}

fn follow(name: &str) -> Project {
    let project = Project::new();
    for (info, block) in blocks(&page(name)) {
        match info.split([' ', '=']).collect::<Vec<_>>()[..] {
            [_, "save", path] => project.write(path, format!("{block}\n")),
            [_, "append", path] => project.write(path, format!("{}{block}\n", text(&project, path))),
            ["console"] => run_transcript(&project, block),
            _ => panic!("a block marked {info:?} is not tested"),
        }
    }
    project
}

#[test]
fn the_page_on_deriving_works_as_written() {
    assert!(follow("docs/derive.md").pdf_text("out/seir/seir.pdf").contains("Conclusion"));
}

#[test]
fn the_tutorial_works_as_written() {
    let pdf = follow("docs/tutorial.md").pdf_text("out/epidemic/chapters/threshold.pdf");
    for phrase in ["0.75 cases", "disease-free state is stable", "forgets that the infectious also die"] {
        assert!(pdf.replace(' ', "").contains(&phrase.replace(' ', "")), "no {phrase:?} in {pdf}");
    }
}

#[test]
fn every_toml_example_parses_and_every_whole_study_loads() {
    let mut pages =
        files(Path::new(&shipped("docs"))).into_keys().map(|name| format!("docs/{name}")).collect::<Vec<_>>();
    pages.retain(|name| name.ends_with(".md"));
    let mut studies = 0;
    for name in pages {
        // The tutorial's own test covers the pieces that it appends.
        for (_, block) in blocks(&page(&name)).filter(|(info, _)| info.starts_with("toml") && !info.contains("append"))
        {
            // A study, unlike TOML, may have a Greek letter as a bare key.
            let plain: String =
                block.chars().map(|it| if it.is_ascii() { it.into() } else { format!("u{}", it as u32) }).collect();
            let table: toml::Table = plain.parse().unwrap_or_else(|error| panic!("{name}: {error}"));
            if table.contains_key("equations") && !table.contains_key("model") {
                let run = Project::with("example.toml", block).run(&["check", "example.toml"]);
                assert_eq!(run.status, 0, "{name}: {}{}", run.stdout, run.stderr);
                studies += 1;
            }
        }
    }
    assert!(studies >= 2);
}

fn flags<'a>(lines: impl Iterator<Item = &'a str>) -> BTreeSet<&'a str> {
    let flag = |line: &'a str| line.split([' ', '`', ',', '[']).find(|word| word.starts_with("--"));
    lines.filter_map(flag).collect()
}

#[test]
fn the_page_of_commands_has_every_command_and_flag_and_no_other() {
    let (page, project) = (page("docs/commands.md"), Project::new());
    let help = |arguments: &[&str]| project.run(arguments).exits(0).stdout;
    let overview = help(&["--help"]);
    let listed = overview.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let commands: BTreeSet<&str> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|it| *it != "help").collect();
    let sections: BTreeMap<&str, &str> = page.split("\n## ").filter_map(|section| section.split_once('\n')).collect();
    let documented = sections.keys().copied().filter(|title| title.starts_with(char::is_lowercase));
    assert_eq!(documented.collect::<BTreeSet<_>>(), commands);

    let rows = |title: &str| sections[title].lines().filter(|line| line.starts_with("| `-"));
    for command in commands {
        // A section may take in the flags of another, by a link to it.
        let takes = |title: &&&str| {
            let link = format!("flags of [{title}](#{})", title.to_lowercase().replace(' ', "-"));
            sections[command].replace('\n', " ").to_lowercase().contains(&link.to_lowercase())
        };
        let shared = sections.keys().filter(takes).copied();
        let documented = flags(shared.chain([command, "Every command"]).flat_map(rows));
        let help = help(&[command, "-h"]);
        assert_eq!(documented, flags(help.lines().filter(|line| line.trim_start().starts_with('-'))), "{command}");
    }
}
