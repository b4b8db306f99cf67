//! The shipped reports after a change of a value or of an equation. `tests/changes/` lists the changes, each with the
//! sentences that it makes false.

use std::path::Path;

use serde::Deserialize;

use crate::support::{Project, shipped};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Changes {
    changes: Vec<Change>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Change {
    about: String,
    /// A file, from the repository's root, a text that it has once, and what replaces that.
    edit: Option<[String; 3]>,
    /// For `--set`.
    set: Option<String>,
    /// Words of the templates that must stand in a marked passage.
    #[serde(default)]
    marked: Vec<String>,
    /// And those that are still true, and must not.
    #[serde(default)]
    unmarked: Vec<String>,
    /// In the PDF, apart from spaces.
    #[serde(default)]
    prints: Vec<String>,
    /// On the terminal.
    #[serde(default)]
    says: Vec<String>,
}

fn copy(project: &Project, folder: &str) {
    for entry in walkdir::WalkDir::new(shipped(folder)).into_iter().map(Result::unwrap) {
        if entry.file_type().is_file() {
            let name = Path::new(folder).join(entry.path().strip_prefix(shipped(folder)).unwrap());
            project.write(name.to_str().unwrap(), std::fs::read(entry.path()).unwrap());
        }
    }
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

/// The source of the passage that is marked at `FILE:LINE:COLUMN`. An `assuming` with no block has none.
fn passage(project: &Project, place: &str) -> String {
    let [column, line, file] = place.rsplitn(3, ':').collect::<Vec<_>>()[..] else { panic!("{place}") };
    let text = String::from_utf8(project.read(file)).unwrap();
    let line_start: usize = text.split_inclusive('\n').take(line.parse::<usize>().unwrap() - 1).map(str::len).sum();
    let at = line_start + text[line_start..].char_indices().nth(column.parse::<usize>().unwrap() - 1).unwrap().0;
    let after_tag = text[at..].split_once("=>>").map_or("", |(_, rest)| rest);
    let mut depth = 0;
    let block = after_tag.chars().take_while(|letter| {
        depth += i32::from(*letter == '[') - i32::from(*letter == ']');
        depth > 0
    });
    if ["assuming(", "figure("].iter().any(|helper| text[at..].starts_with(helper)) {
        return block.collect();
    }
    let start = text[..at].rfind("\n\n").unwrap_or(0);
    text[start..text[at..].find("\n\n").map_or(text.len(), |length| at + length)].into()
}

fn stays_true_or_is_marked(report: &str) {
    let (project, folder) = (Project::with(".git", ""), format!("reports/{report}"));
    copy(&project, &folder);
    copy(&project, "models");
    let shipped_run = project.run(&["build", &folder, "--lint"]).exits(0);
    assert!(!shipped_run.stderr.contains("warning"), "{}", shipped_run.stderr);
    let sources = walkdir::WalkDir::new(project.path(&folder)).into_iter();
    let sources: String = sources.filter_map(|entry| std::fs::read_to_string(entry.unwrap().path()).ok()).collect();
    let list = std::fs::read_to_string(shipped(&format!("tests/changes/{report}.toml"))).unwrap();
    let Changes { changes } = toml::from_str(&list).unwrap();
    assert!(changes.len() >= 6);
    let mut faults = Vec::new();
    for Change { about, edit, set, marked, unmarked, prints, says } in changes {
        assert!(marked.len() + prints.len() > 0, "{about}");
        if let Some([file, old, new]) = &edit {
            let text = String::from_utf8(project.read(file)).unwrap();
            assert_eq!(text.matches(old.as_str()).count(), 1, "{about}");
            project.write(file, text.replace(old.as_str(), new));
        }
        let flags = set.iter().flat_map(|set| ["--set", set]);
        let run = project.run(&["build", &folder].into_iter().chain(flags).collect::<Vec<_>>());
        assert!(run.status < 2 && (run.status == 1 || marked.is_empty()), "{about}: {}{}", run.stdout, run.stderr);
        let places = run.stdout.lines().filter(|line| line.contains(": this passage"));
        let places = places.map(|line| line.trim().split([',', ' ']).next().unwrap().trim_end_matches(':'));
        let passages: Vec<String> = places.map(|place| squeezed(&passage(&project, place))).collect();
        let is_marked = |words: &String| passages.iter().any(|passage| passage.contains(&squeezed(words)));
        let is_plain = |words: &String| squeezed(&sources).contains(&squeezed(words)) && !is_marked(words);
        let pdf = squeezed(&project.pdf_text(&format!("out/{report}/{report}.pdf")));
        let mut expect = |all: &[String], what: &str, test: &dyn Fn(&String) -> bool| {
            faults.extend(all.iter().filter(|it| !test(it)).map(|words| format!("{about}: {words:?} is not {what}")));
        };
        expect(&marked, "marked", &is_marked);
        expect(&unmarked, "there and unmarked", &is_plain);
        expect(&prints, "printed", &|words| pdf.contains(&squeezed(words)));
        expect(&says, "said", &|words| run.stdout.contains(words) || run.stderr.contains(words));
        if let Some([file, ..]) = &edit {
            project.write(file, std::fs::read(shipped(file)).unwrap());
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

macro_rules! reports {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            stays_true_or_is_marked(&stringify!($name).replace('_', "-"));
        }
    )*};
}

reports!(agro_ecology, allee_herd, holling_tanner, mating_disruption, population_schemes);
