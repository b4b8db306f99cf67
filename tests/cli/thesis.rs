//! A thesis to hand in: numbers, editions, a university's pages, floats and PDF/A.

use crate::document::assert_says;
use crate::support::{Project, Run, shipped};

/// The endemic state has S = 1/R0, with R0 = beta/(gamma + mu).
pub const SIR: &str = r#"
time = { symbol = "tau", unit = "day" }
equations = { S = "mu - beta*S*I - mu*S", I = "beta*S*I - (gamma + mu)*I" }
reproduction = { compartments = ["I"], new = { I = "beta*S*I" } }
[parameters]
beta = { value = 0.6, about = "transmission", unit = "day^-1", source = "Table 2 of @late" }
gamma = { value = 0.18, about = "recovery, by a@b.org @nobody" }
mu = 0.02
[equilibria]
E0.at = { S = "1", I = "0" }
E_star.where = "I > 0"
[claims]
zebra = "stable(E_star)"
yak = { then = "E_star.S == (gamma + mu)/beta", kind = "lemma" }
xerus = { then = "stable(E0)", iff = "beta < gamma + mu" }
wombat = { then = "stable(E0)", expect = "refuted" }
vole = "sin(S)^2 + cos(S)^2 > 0.5"
urchin = "beta > 0"
[figures]
one = { caption = "Firstcaption after @second. More words." }
two = { kind = "phase", caption = "Secondcaption.", alt = "Orbits spiral in." }
"#;

const WORKS: &str = "@book{first, author={First, A.}, title={Alpha}, year={2000}}\n\
    @book{second, author={Second, B.}, title={Bravo}, year={2001}}\n\
    @book{late, author={Late, C. and others}, title={Charlie}, year={in press}}";

const THEOREMS: &str = r#"
= Chapter
Early: @claim:s:xerus, @claim:s:urchin, @thm:own and @thm:after.
#definition[Plain.]
<<= theorem("yak") =>> <thm:after>
<<= theorem("vole", "xerus", label="thm:own") =>>
#lemma[Plain too.]
<<= theorem("zebra", kind="corollary") =>>
<<= theorem("wombat") =>>
"#;

pub fn thesis(manifest: &str, template: &str) -> Project {
    let project = Project::with("r/s.toml", SIR);
    project.write(
        "r/report.toml",
        format!("bibliography = 'r.bib'\n{manifest}\n[[chapters]]\ntemplate = 'c.typ'\nstudy = 's'"),
    );
    project.write("r/r.bib", WORKS);
    project.write("r/c.typ", template);
    project
}

pub fn build(project: &Project, more: &[&str]) -> Run {
    project.run(&[&["build", "r", "--samples", "20"], more].concat())
}

fn text(project: &Project) -> String {
    build(project, &[]).exits(0);
    project.pdf_text("out/r/r.pdf")
}

#[test]
fn checked_statements_are_numbered_with_the_plain_ones_and_print_no_id() {
    let text = text(&thesis("", THEOREMS));
    let early = "Early: Theorem 1.3 (b), Claim A.1, Theorem 1.3 and Lemma 1.2.";
    assert_says(
        &text,
        &[early, "Definition 1.1.", "Lemma 1.2. S∗", "Lemma 1.4. Plain", "Corollary 1.5.", "Theorem 1.6."],
    );
    for id in ["zebra", "yak", "xerus", "wombat", "vole", "urchin"] {
        assert!(!text.to_lowercase().contains(id), "{id}: {text}");
    }
}

#[test]
fn numbers_go_on_from_one_that_the_author_gives() {
    let text = text(&thesis("", "= C\n<<= theorem('yak', title='Lemma 1.7') =>>\n<<= theorem('zebra') =>>"));
    assert_says(&text, &["Lemma 1.7.", "Theorem 1.8."]);
}

#[test]
fn the_final_edition_marks_what_holds_and_hides_nothing_else() {
    let text = text(&thesis("edition = 'final'", THEOREMS));
    let (chapter, appendix) =
        text.split_once("Early:").unwrap().1.split_once("Verification of the statements").unwrap();
    let (chapter, repair) = chapter.split_once("Computed repair").unwrap();
    assert_says(repair, &["If β < γ + μ, then E0 is locally asymptotically stable. Proved."]);
    assert_eq!(
        ["proved", "tested", "Proved", "Refuted"].map(|word| chapter.matches(word).count()),
        [2, 1, 0, 1],
        "{chapter}"
    );
    assert_says(
        appendix,
        &["Corollary 1.5 (p. 1). Proved. By the Routh", "No counterexample", "Theorem 1.6 Refuted 1"],
    );
}

#[test]
fn a_university_s_pages_need_no_programming() {
    let project = Project::new();
    project.run(&["build", &shipped("tests/thesis"), "--samples", "20"]).exits(0);
    let phrases = [
        "Thèse de doctorat en mathématiques appliquées",
        "le 30 juin 2027, devant le jury composé de Nom 1 Professeur Président",
        "À mes parents. Remerciements",
        "6,882",
        "Mots-clés",
        "Abstract We study two models. In the first, a cycle is born at k = 6.882.",
        "Liste des symboles",
        "densité des proies ind. km−2",
        "β(μ + θ + σφ) μ + θ + φ",
        "dx dτ",
    ];
    assert_says(&project.pdf_text("out/thesis/thesis.pdf"), &phrases);
}

#[test]
fn the_page_is_as_report_toml_asks() {
    let probe = "= C\n#context [Size #text.size.pt(), margin #calc.round(page.margin.inside.length.mm()), \
        leading #calc.round(par.leading.em * 100), side #calc.rem(here().page(), 2).]";
    let manifest = "font_size = 12\nline_spacing = 1.5\ntwo_sided = true\nmargins = { inner = '3,5 cm' }";
    assert_says(&text(&thesis(manifest, probe)), &["Size 12, margin 35, leading 112, side 1."]);
    for (manifest, says) in [
        ("margins = 3", "needs its unit"),
        ("margins = '25 cm'", "no room"),
        ("font_size = 120", "give 8 to 18"),
        ("logo = 'none.png'", "cannot read none.png"),
        ("keywords = 'a'", "no abstract"),
        ("abstracts = { lang = 'zu', text = 'a' }", "`heading`"),
    ] {
        let said = build(&thesis(manifest, "= C"), &[]).exits(2).stderr;
        assert!(said.contains(says) && said.contains("report.toml:2:"), "{said}");
    }
}

#[test]
fn citations_are_numbered_where_they_stand_under_any_style() {
    let template = "= Fish\nStart @first.\n<<= figure('one') =>>\n#pagebreak()\n<<= parameter_table() =>>";
    for manifest in ["", "style = 'own.typ'"] {
        let project = thesis(manifest, template);
        project.write("r/own.typ", "#let style(report, body) = { outline(target: figure); body }");
        let text = text(&project);
        let phrases =
            ["Start [1]", "after [2]. More", "day−1", "Table 2 of [3]", "by a@b.org @nobody", "Chapter 1 Fish"];
        assert_says(&text, &phrases);
        assert_says(&text, &["Chapter 1. Fish"]);
        assert_eq!([text.matches("Firstcaption").count(), text.matches("More words").count()], [2, 1]);
    }
}

/// Whatever room is left on the page where a figure is typed.
#[test]
fn a_figure_stays_in_its_section_and_off_a_proof() {
    let section = |room: usize| {
        format!(
            "== Opening\n#v({room}pt)\nBefore.\n\n#lemma[Stated.]\n<<= figure('two') =>>\n#proof[Shown.]\n\n\
             #lorem({})\n\n== Closing\nAfter.\n#pagebreak()\n",
            room % 3 * 150 + 1
        )
    };
    let sections: String = (0..14).map(|step| section(47 * step)).collect();
    let landscape = "<<= figure('two') =>>\n\nText.\n\n#[#set page(flipped: true)\nWide.]\n\nEnd.";
    let project = thesis("", &format!("= C\n{sections}{landscape}"));
    build(&project, &[]).exits(0);
    let text = project.pdf_text("out/r/chapters/c.pdf");
    let sections: Vec<&str> = text.split("Opening").skip(1).collect();
    assert_eq!(sections.len(), 14);
    for section in sections {
        let [stated, shown, figure, end] =
            ["Stated", "Shown", "Secondcaption", "Closing"].map(|it| section.find(it).unwrap());
        assert!(figure < end && !(stated..shown).contains(&figure), "{section}");
    }
}

#[test]
fn the_reproduction_number_prints_as_a_formula() {
    let text = text(&thesis(
        "",
        "= C\nIt is <<= formula('reproduction(E0)') =>>, or <<= formula('reproduction(E0)*(gamma + mu)') =>>.",
    ));
    assert_says(&text, &["It is β γ + μ, or β."]);
    let said = build(&thesis("", "<<= formula('reproduction(E_star)') =>>"), &[]).exits(2).stderr;
    assert!(said.contains("the equilibrium has no formula"), "{said}");
}

#[test]
fn the_pdf_is_tagged_and_may_be_archival() {
    let project = thesis("date = 2027-01-01", "= C\n<<= figure('one') =>>\n<<= figure('two') =>>");
    let has = |path: &str, words: &str| String::from_utf8_lossy(&project.read(path)).contains(words);
    for (flag, part, is_attached) in
        [("--lint", "", true), ("--pdf-a", "2", false), ("--pdf-a=1b", "1", false), ("--pdf-a=3u", "3", true)]
    {
        build(&project, &[flag]).exits(0);
        for path in ["out/r/r.pdf", "out/r/chapters/c.pdf"] {
            assert!(
                has(path, "/StructTreeRoot") && has(path, "Orbits spiral in.") && has(path, "Time series of S and I")
            );
            assert_eq!(has(path, &format!("<pdfaid:part>{part}")), !part.is_empty(), "{flag}");
        }
        assert_eq!(has("out/r/r.pdf", "/EmbeddedFile"), is_attached, "{flag}");
    }
    assert!(build(&thesis("", "= C"), &["--pdf-a"]).exits(0).stderr.contains("PDF/A needs a date"));
}
