//! Figures, from their tables to the files that `build` writes.

use crate::support::Project;

const STUDY: &str = r#"
[equations]
x = "r*x*(1 - x/K) - x*y/(1 + x)"
y = "y*(x/(1 + x) - a)"
[states]
x = { initial = 0.5, about = "moths & *larvae*" }
[parameters]
r = 1
K = { value = 2, range = [0.5, 5] }
a = { value = 0.5, range = [0.3, 0.9] }
[equilibria]
E = { at = { x = "a/(1 - a)", y = "r*(1 - a/((1 - a)*K))/(1 - a)" } }
"#;

/// One figure of each kind, with words that only its drawing has.
const KINDS: [(&str, &str, &str); 11] = [
    ("series", "y = 'x'\nuntil = 20", "moths & *larvae*"),
    ("plane", "kind = 'phase'\nuntil = 20\nequilibria = ['E']\ncycles = false", "stable"),
    ("space", "kind = 'phase'\nz = { of = 'x + y', label = 'total' }\nuntil = 20", "total"),
    ("curves", "kind = 'curves'\nx = 'K'\ny = ['K', { of = '2*r', label = 'ceiling' }]", "ceiling"),
    ("diagram", "kind = 'bifurcation'\nx = 'K'\ncycles = false", "supercritical Hopf"),
    ("loci", "kind = 'bifurcation-curves'\nx = 'K'\ny = 'a'", "branch point"),
    ("map", "kind = 'map'\nx = 'K'\ny = 'a'\nregions = 'stable(E)'\nresolution = 8", "does not exist"),
    ("basins", "kind = 'basins'\nresolution = 8\ncycles = false\nuntil = 20", "tends to"),
    ("schemes", "kind = 'schemes'\nuntil = 5", "adaptive solver"),
    ("orders", "kind = 'convergence'\nuntil = 1\nschemes = 'heun'", "Heun (order 2"),
    ("flow", "kind = 'flow'\narrows = ['-> x: r', 'x -> y', 'y -> net: a']\nnodes.net = 'a net'", "a net"),
];

/// A report whose one chapter is a heading, so that only the figures cost time.
fn report(language: &str, figures: &str) -> Project {
    let project = Project::with("moths/study.toml", format!("{STUDY}{figures}"));
    let chapter = "[[chapters]]\ntemplate = 'text.typ'\nstudy = 'study'";
    project.write("moths/report.toml", format!("title = 'Moths'\nlang = '{language}'\n{chapter}"));
    project.write("moths/text.typ", "= Moths\n");
    project
}

#[test]
fn every_kind_is_typeset_with_its_words_as_text() {
    let tables: String = KINDS.iter().map(|(id, table, _)| format!("[figures.{id}]\n{table}\n")).collect();
    let project = report("en", &tables);
    project.run(&["build", "moths", "--samples", "5"]).exits(0);
    for (id, _, words) in KINDS {
        let text = project.pdf_text(&format!("out/moths/figures/study-{id}.pdf"));
        assert!(text.contains(words), "{id}: {text}");
    }
    let table = String::from_utf8(project.read("out/moths/data/study-diagram.csv")).unwrap();
    // The Hopf point of this model is at K = (1 + a)/(1 - a), where x = a/(1 - a).
    assert!(table.lines().any(|row| row.contains("hopf super") && row.ends_with(",3.0,1.0")), "{table}");
}

#[test]
fn a_french_figure_has_french_words_and_decimal_commas() {
    let project = report("fr", "[figures.f]\nuntil = 1\nset = { r = [0.25, 1] }\ny = 'y'\n");
    project.run(&["build", "moths", "--samples", "5"]).exits(0);
    let text = project.pdf_text("out/moths/figures/study-f.pdf").replace(' ', "");
    assert!(["temps", "0,2", "0,25"].iter().all(|part| text.contains(part)) && !text.contains('.'), "{text}");
}

#[test]
fn a_figure_with_something_missing_is_built_with_a_warning() {
    let project =
        report("en", "[figures.f]\nuntil = 1\nhorizontal = 'sqrt(-r)'\n[figures.g]\nuntil = 1\ny = 'ln(-x)'\n");
    let run = project.run(&["build", "moths", "--samples", "5"]).exits(0);
    assert!(
        run.stderr.contains("`sqrt(-r)` has no usable value") && run.stderr.contains("panel is empty"),
        "{}",
        run.stderr
    );
    assert!(project.pdf_text("out/moths/figures/study-f.pdf").contains("not drawn"));
}

#[test]
fn a_figure_that_cannot_be_drawn_is_refused_at_its_table() {
    for (table, message) in [("y = { log = true, range = [0, 1] }", "log scale"), ("title = '$nosuch$'", "nosuch")] {
        let run = report("en", &format!("[figures.f]\nuntil = 1\n{table}\n"))
            .run(&["build", "moths", "--samples", "5"])
            .exits(2);
        assert!(run.stderr.contains(message) && run.stderr.contains("study.toml:13"), "{}", run.stderr);
    }
}
