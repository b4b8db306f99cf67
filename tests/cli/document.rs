//! What the PDFs say. Expected numbers come from the closed forms of a harvested logistic population,
//! whose positive equilibrium is K(1 - h/r), with eigenvalue h - r.

use crate::support::{Project, Run, shipped};

const HARVEST: &str = r#"
title = "Harvested cod"
[equations]
N = "r*N*(1 - N/K) - h*N"
[states]
N = { initial = 20, about = "cod" }
[parameters]
r = { value = 0.8, about = "growth rate" }
K = { value = 1000, about = "carrying capacity" }
h = { value = 0.25, about = "fishing effort" }
[equilibria]
E0 = { at = { N = "0" } }
E1 = { at = { N = "K*(1 - h/r)" }, where = "N > 0" }
[scenarios.overfishing]
set = { h = 1.2 }
starts = [{ N = 900 }]
until = 20
[claims.persistence]
label = "Theorem 7"
iff = "h < r"
then = "exists(E1) and stable(E1)"
[claims.collapse]
label = "Theorem 8"
given = "h > r/2"
then = "stable(E0)"
expect = "refuted"
fault = "misprint"
note = "The half is a slip."
[claims.collapse-corrected]
label = "Theorem 8, corrected"
given = "h > r"
then = "stable(E0)"
[figures.stock]
kind = "series"
until = 30
label = "Figure 9.4"
caption = "The stock nears <<= value('E1.N') =>> fish."
"#;

const ONE_CHAPTER: &str = "[[chapters]]\ntemplate = 'one.typ'\nstudy = 'cod'\n";

fn report(manifest: &str, template: &str) -> Project {
    let project = Project::with("r/cod.toml", HARVEST);
    project.write("r/report.toml", manifest);
    project.write("r/one.typ", template);
    project
}

fn build(project: &Project, more: &[&str]) -> Run {
    project.run(&[&["build", "r", "--samples", "20"], more].concat())
}

/// Compares without spaces, which a PDF does not always keep, and with mathematical letters as plain ones.
#[track_caller]
pub fn assert_says(text: &str, phrases: &[&str]) {
    let squeezed = squeeze(text);
    for phrase in phrases {
        assert!(squeezed.contains(&squeeze(phrase)), "no `{phrase}` in:\n{text}");
    }
}

fn squeeze(text: &str) -> String {
    use unicode_normalization::UnicodeNormalization;
    // Neither a soft hyphen nor the selector of a script letter's shape is seen.
    text.nfkc().filter(|letter| !letter.is_whitespace() && !['\u{ad}', '\u{fe00}'].contains(letter)).collect()
}

#[test]
fn a_changed_parameter_changes_prose_table_and_figure_together() {
    let template = r#"= Cod
Here <<= compare("h < r") =>>, so the stock <% if value("stable(E0)") %>collapses<% else %>persists<% endif %>.
The orbit <<= fate(point=true) =>>, and the origin is <<= kind("E0") =>>.
<<= equilibrium_table(scenario="default") =>>
<<= figure("stock") =>>"#;
    let project = report(ONE_CHAPTER, template);
    let last_point = || {
        let csv = String::from_utf8(project.read("out/r/data/cod-stock.csv")).unwrap();
        csv.lines().last().unwrap().split(',').filter_map(|cell| cell.parse::<f64>().ok()).fold(0.0, f64::max)
    };
    let mut drawings = Vec::new();
    for (effort, stock) in [("0.25", "687.5"), ("0.1", "875")] {
        project.write("r/cod.toml", HARVEST.replace("value = 0.25", &format!("value = {effort}")));
        build(&project, &[]).exits(0);
        let prose = format!("h = {effort} < 0.8 = r, so the stock persists. The orbit converges to E1 = {stock}");
        let (row, caption) = (format!("E1 {stock} a stable node"), format!("nears {stock} fish. [Figure 9.4]"));
        assert_says(&project.pdf_text("out/r/r.pdf"), &[&prose, &row, &caption, "origin is an unstable node"]);
        assert!((last_point() - stock.parse::<f64>().unwrap()).abs() < 0.1);
        drawings.push(project.read("out/r/figures/cod-stock.svg"));
    }
    assert_ne!(drawings[0], drawings[1]);

    let run = build(&project, &["--set", "h=0.9"]).exits(0);
    let prose = "h = 0.9 > 0.8 = r, so the stock collapses. The orbit converges to E0 = 0, and the origin is a stable";
    assert_says(&project.pdf_text("out/r/r.pdf"), &[prose]);
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
}

#[test]
fn what_has_no_answer_shows_in_print_and_warns() {
    let template = "= Cod\nIt is <<= point('E1', scenario='overfishing') =>>, or <<= value('sqrt(-h)') =>>.";
    let project = report(ONE_CHAPTER, template);
    let run = build(&project, &[]).exits(0);
    assert_says(&project.pdf_text("out/r/r.pdf"), &["It is absent, or undefined."]);
    assert!(run.stderr.contains("`E1` does not exist") && run.stderr.contains("is undefined"), "{}", run.stderr);
}

#[test]
fn a_rounded_number_can_be_rounded_otherwise_and_parts_of_a_box_are_told_apart() {
    let template = "= Cod\nIt is <<= value('h/3', digits=2) =>>, or <<= value('h/3', digits=2) | digits(5) =>>!\n\
                    <<= theorem('collapse', 'persistence', title='Theorem 8') =>>";
    let project = report(ONE_CHAPTER, template);
    project.write("r/cod.toml", HARVEST.replace("Theorem 7", "Theorem 8"));
    build(&project, &[]).exits(0);
    assert_says(&project.pdf_text("out/r/r.pdf"), &["It is 0.083, or 0.083333!", "(a) If h >", "(b) E1 exists"]);
}

#[test]
fn the_digest_follows_a_picture() {
    let project = report(ONE_CHAPTER, "= Cod\n#include \"parts/plate.typ\"");
    project.write("r/parts/plate.typ", "#image(\"../boat.svg\")");
    let digests = [10, 20].map(|side| {
        project.write("r/boat.svg", format!("<svg xmlns='http://www.w3.org/2000/svg' width='{side}' height='9'/>"));
        build(&project, &[]).exits(0);
        project.pdf_text("out/r/r.pdf").rsplit_once("SHA-256").unwrap().1.to_string()
    });
    assert_ne!(digests[0], digests[1]);
}

#[test]
fn a_lone_study_gets_a_whole_chapter() {
    let project = Project::with("cod.toml", HARVEST);
    project.run(&["build", "cod.toml", "--samples", "20", "--seed", "77"]).exits(0);
    let phrases = [
        "5 statements were checked by computation: 4 are proved and 1 is refuted",
        "Misprints (1) Theorem 8 Refuted",
        "Chapter 1 Harvested cod",
        "K carrying capacity 1000 [100, 10000]",
        "Theorem 7. E1 exists and E1 is locally asymptotically stable if and only if h < r. Proved. By the Routh–Hurwitz criterion",
        "Refuted (misprint). Counterexample:",
        "The half is a slip. Corrected statement. If h > r, then E0 is locally asymptotically stable. Proved.",
        "E1 Theorem 7 h = 0.25 < 0.8 = r stable a stable node −0.55 ✓ agrees",
        "E1 Theorem 7 h = 1.2 > 0.8 = r absent, unstable or neutral absent ✓ agrees",
        "900 converges to E0",
        "Seed 77",
        "Attached files cod.toml",
    ];
    assert_says(&project.pdf_text("out/cod/cod.pdf"), &phrases);
}

#[test]
fn the_theory_table_shows_where_a_statement_is_wrong() {
    let project = report(ONE_CHAPTER, "= Cod\n<<= theory_table(scenario='default') =>>");
    build(&project, &["--set", "h=0.6"]).exits(0);
    assert_says(
        &project.pdf_text("out/r/chapters/one.pdf"),
        &["h = 0.6 > 0.4 = r2 stable an unstable node 0.2 ✗ disagrees"],
    );
}

#[test]
fn a_condition_on_several_equilibria_predicts_nothing_of_one() {
    let study = "[equations]\nx = 'x*(x - 1)*(2 - x)'\n[equilibria]\nE = { where = 'x > 0' }\n\
                 [claims.upper]\nlabel = 'Lemma 5'\niff = 'E.x > 1.5'\nthen = 'stable(E)'";
    let project = report(ONE_CHAPTER, "= Allee\n<<= theory_table() =>>");
    project.write("r/cod.toml", study);
    build(&project, &[]).exits(0);
    let text = project.pdf_text("out/r/chapters/one.pdf");
    assert_says(&text, &["E no statement – a stable node −2 no prediction", "No statement predicts anything"]);
    assert!(!text.contains("Lemma 5"), "{text}");
}

#[test]
fn french_has_its_own_words_and_decimal_commas() {
    let project = report("lang = 'fr'\ndate = 2026-08-01\n", "");
    build(&project, &[]).exits(0);
    let text = project.pdf_text("out/r/r.pdf");
    let phrases = ["1er août 2026", "Table des matières", "Tableau 1.1", "(1.1)", "687,5 un nœud stable", "[0,08 ; 8]"];
    assert_says(&text, &phrases);
    for english in ["687.5", "0.25", "Table 1", "Chapter", "Holds", "Proved", "converges", " and "] {
        assert!(!text.contains(english), "`{english}` in:\n{text}");
    }
}

#[test]
fn a_new_language_is_one_file() {
    let project = report("lang = 'de'\n", "");
    assert!(build(&project, &[]).exits(2).stderr.contains("unknown language `de`"));
    project.write("r/templates/lang/de.toml", "chapter = 'Kapitel'\n[format]\ndecimal = ','\n");
    build(&project, &[]).exits(0);
    assert_says(&project.pdf_text("out/r/r.pdf"), &["Kapitel 1", "687,5"]);
}

#[test]
fn text_prints_as_typed() {
    let hostile = r#"a #b *c* $d$ _e_ @f <g> [h] \i "j" // k -- <<= l =>> `m` {n}"#;
    let project = report(&format!("title = '''T {hostile}'''\nauthors = '''A {hostile}'''\n"), "");
    let mut study = HARVEST.to_string();
    for (old, tag) in
        [("\"Harvested cod\"", "S"), ("\"growth rate\"", "P"), ("\"Theorem 7\"", "L"), ("\"The half is a slip.\"", "N")]
    {
        study = study.replace(old, &format!("'''{tag} {hostile}'''"));
    }
    project.write("r/cod.toml", study);
    build(&project, &[]).exits(0);
    let text = project.pdf_text("out/r/r.pdf");
    ["T", "A", "S", "P", "L", "N"].iter().for_each(|tag| assert_says(&text, &[&format!("{tag} {hostile}")]));
}

#[test]
fn a_report_may_let_its_notes_hold_maths() {
    let project = report("maths_in_text = true", "");
    project.write("r/cod.toml", HARVEST.replace("The half is a slip.", "Take $mu*K = h$ at $(0, oo)$."));
    build(&project, &[]).exits(0);
    assert_says(&project.pdf_text("out/r/r.pdf"), &["Take μK = h at (0, ∞)."]);
}

#[test]
fn a_chapter_alone_has_the_numbers_of_the_whole() {
    let manifest = "bibliography = 'b.bib'\nchapters = [{ template = 'zero.typ', numbered = false }, \
                    { template = 'one.typ', study = 'cod' }, 'two.typ', { template = 'end.typ', appendix = true }]";
    let project = report(manifest, "= Model\n<<= equations() =>>\n<<= theorem('persistence') =>>[Cod persist.]");
    project.write("r/zero.typ", "= Foreword\nNothing yet.");
    let two = "= Results\n$ a $\n#numbered(\"4.18\", $ b $) <b>\n#numbered(\"2.6\", $ b $)\n$ c $ <c>\n<<= parameter_table() =>>\n\
               See @eq:cod, @b, @c, @tab:cod:parameters, @claim:cod:persistence, @end and @v.";
    project.write("r/two.typ", two);
    project.write("r/end.typ", "= Data <end>\n#lemma[Trivial.]");
    project.write("r/b.bib", b"@book{v, author = {P. Verhulst}, title = {\xc9tude}, year = 1838}");
    build(&project, &[]).exits(0);
    let references = "See (1.1), (4.18), (2.7), Table 2.1, Theorem 7, Appendix A and [1].";
    let alone = project.pdf_text("out/r/chapters/two.pdf");
    assert_says(&alone, &["Chapter 2 Results", references, "[1]. 3 Bibliography", "Étude"]);
    assert!(!alone.contains("Cod persist") && !project.pdf_text("out/r/chapters/one.pdf").contains("Verhulst"));
    let whole = project.pdf_text("out/r/r.pdf");
    assert_says(&whole, &[references, "Theorem 7. Cod persist. Proved", "Lemma A.1", "Appendix B Further statements"]);
}

#[test]
fn a_mistake_points_at_the_users_own_line() {
    let cases = [
        ("<<= value('hh') =>>", "unknown name `hh`"),
        ("<<= equatons() =>>", "did you mean `equations`"),
        ("<<= value('h', senario='x') =>>", "did you mean `scenario`"),
        ("<<= value(h) =>>", "goes in quotes"),
        ("<<= value('N') =>>", "depends on a state"),
        ("<<= theorem('colapse') =>>", "did you mean `collapse`"),
        ("<% if %>", "syntax error"),
        ("<% for i in range(9999) %><% for j in range(9999) %><% endfor %><% endfor %>", "loop that is too long"),
        ("$ alpa $", "unknown variable: alpa"),
        ("@nowhere", "does not exist"),
        ("<<= theorem('collapse') =>>[#nope]", "unknown variable: nope"),
        ("#import \"@preview/absent:1.0.0\"", "nothing is downloaded"),
        ("#read(\"../secret.txt\")", "root"),
        ("<% include '../secret.txt' %>", "outside the project's root"),
    ];
    let project = report(ONE_CHAPTER, "");
    project.write("secret.txt", "hidden");
    for (mistake, message) in cases {
        project.write("r/one.typ", format!("= Cod\n<<= parameter_table() =>>\n\n{mistake}\n"));
        let run = build(&project, &[]).exits(2);
        assert!(run.stderr.contains("one.typ:4:") && run.stderr.contains(message), "{mistake}\n{}", run.stderr);
    }
}

#[test]
fn a_university_style_comes_from_a_local_package() {
    let project = report("title = 'Mine'\nstyle = 'look.typ'\n", "");
    project.write(
        "r/look.typ",
        "#import \"@local/uni:1.0.0\": cover\n#let style(report, body) = cover(report.title) + body",
    );
    project.write(
        "packages/local/uni/1.0.0/typst.toml",
        "[package]\nname = 'uni'\nversion = '1.0.0'\nentrypoint = 'lib.typ'",
    );
    project.write("packages/local/uni/1.0.0/lib.typ", "#let cover(title) = [Faculty thesis: #title]");
    project.write("r/templates/automatic.typ", "Only <<= value('K') =>> fish.");
    let mut command = project.command(&["build", "r", "--samples", "20"]);
    Run::of(command.env("TYPST_PACKAGE_PATH", project.path("packages"))).exits(0);
    let text = project.pdf_text("out/r/r.pdf");
    assert_says(&text, &["Faculty thesis: Mine", "Only 1000 fish."]);
    assert!(!text.contains("Contents"));
}

/// x' = mx - y - x(x² + y²), y' = x + my - y(x² + y²) has a Hopf point at m = 0, and then a cycle of radius √m.
#[test]
fn helpers_agree_with_the_hopf_normal_form() {
    let study = "[equations]\nx = 'm*x - y - x*(x^2 + y^2)'\ny = 'x + m*y - y*(x^2 + y^2)'\n\
                 [states]\nx = { range = [-inf, inf], initial = 0.5 }\ny = { range = [-inf, inf], initial = 0 }\n\
                 [parameters]\nm = 0.25\n[equilibria]\nO = { at = { x = '0', y = '0' } }";
    let template = r#"= Hopf
<% for b in bifurcations("m", -1, 1) %>There is <<= b.name =>> of period <<= b.period =>>.<% endfor %>
It <<= fate({"x": 2}) =>>; radius <<= cycles()[0].max.x | digits(3) =>>; x is <<= orbit("x", "pi") =>>.
<<= eigenvalues("O") =>> and <<= stability("O", set={"m": -1}) =>>, <<= formula("diff(x', y)") =>>.
Order <<= scheme_errors(steps=[0.02, 0.01], until=2).rk4.order | digits(2) =>>!"#;
    let project = report(ONE_CHAPTER, template);
    project.write("r/cod.toml", study);
    build(&project, &[]).exits(0);
    let phrases = [
        "a supercritical Hopf bifurcation of period 6.283",
        "tends to a limit cycle of period 6.283; radius 0.5; x is −0.5.",
        "0.25 ± 1 i and stable, −1 − 2xy.",
        "Order 4!",
    ];
    assert_says(&project.pdf_text("out/r/r.pdf"), &phrases);
}

#[test]
fn equations_that_depend_on_time_get_a_chapter_without_equilibria() {
    let project = Project::with("forced.toml", "[equations]\nx = '2 + sin(t) - x'");
    project.run(&["build", "forced.toml", "--latex"]).exits(0);
    let text = project.pdf_text("out/forced/forced.pdf");
    assert!(text.contains("Simulations") && !text.contains("Equilibria"), "{text}");
    assert_says(&text, &["{x ≥ 0} is positively invariant. Proved."]);
    project.write("forced.toml", "derive = false\n[equations]\nx = '2 + sin(t) - x'");
    project.run(&["build", "forced.toml"]).exits(0);
    let text = project.pdf_text("out/forced/forced.pdf");
    assert!(text.contains("Simulations") && !text.contains("Equilibria") && !text.contains("Summary"), "{text}");
}

#[test]
fn latex_fragments_hold_the_same_numbers() {
    let project = report("", "");
    project.write("r/cod.toml", HARVEST.replace("growth rate", "50% of r_max & more"));
    build(&project, &["--latex"]).exits(0);
    let fragment = |name: &str| String::from_utf8(project.read(&format!("out/r/latex/cod-{name}.tex"))).unwrap();
    assert!(fragment("parameters").contains(r"50\% of r\_max \& more"));
    assert!(fragment("equations").contains(r"\frac{\mathrm{d} N}{\mathrm{d} t}"));
    assert!(fragment("numbers").contains(r"{cod/default/E1.N}\endcsname{\ensuremath{687.5}}"));
}

#[test]
fn the_manual_describes_every_helper() {
    let read = |path: &str| std::fs::read_to_string(shipped(path)).unwrap();
    let (source, manual) = (read("src/document/helpers/mod.rs"), read("docs/templates.md"));
    let names: Vec<&str> =
        source.lines().filter_map(|line| Some(line.strip_prefix("    (\"")?.split_once('"')?.0)).collect();
    assert!(names.len() > 30);
    for name in names {
        assert!(manual.contains(&format!("{name}(")), "{name}");
    }
}

#[test]
fn the_reason_for_an_undecided_claim_is_in_the_report_s_language() {
    let project = report(&format!("lang = 'fr'\n{ONE_CHAPTER}"), "<<= theorem(\"share\") =>>");
    let claim = "share = { then = 'eventually(x/(x + y) == 0)', expect = 'undecided' }";
    project.write("r/cod.toml", format!("[equations]\nx = '-2*x'\ny = '-y'\n[claims]\n{claim}"));
    build(&project, &[]).exits(0);
    assert_says(&project.pdf_text("out/r/r.pdf"), &["pas de valeur en sa limite"]);
}

/// The circle of radius 1 is a saddle cycle, between a stable origin and the stable circle of radius 2.
#[test]
fn a_template_is_warned_of_a_missing_cycle_as_the_command_is() {
    let project = report(ONE_CHAPTER, "<<= cycles() | length =>>");
    let equations = "[equations]\nx = 'g*x - y + z/100'\ny = 'g*y + x'\nz = 'x - z'\n[define]\ng = '(x^2 + y^2 - 1)*(4 - x^2 - y^2)'\n";
    let ranges = ["x", "y", "z"].map(|state| format!("{state} = {{ range = [-inf, inf] }}\n")).concat();
    project.write("r/cod.toml", format!("{equations}[states]\n{ranges}"));
    let warning = "a cycle may be missing: something unstable must part the basins";
    assert!(project.run(&["cycles", "r/cod.toml"]).exits(0).stderr.contains(warning));
    assert!(build(&project, &[]).exits(0).stderr.contains(warning));
}
