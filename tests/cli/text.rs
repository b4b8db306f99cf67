//! The user's own words: bibliographies, strings in templates, languages and characters.

use crate::support::{Project, Run};

const PDF: &str = "out/r/chapters/c.pdf";

/// A logistic model, whose E0 is unstable and whose E1 is stable, with one chapter.
fn report(keys: &str, chapter: &str) -> Project {
    let project = Project::with("r/report.toml", format!("{keys}\nchapters = [{{ template = 'c.typ', study = 'm' }}]"));
    project.write("r/m.toml", "equations.x = 'x*(1 - x)'\nequilibria = { E0.at.x = '0', E1.at.x = '1' }");
    project.write("r/c.typ", format!("= Words\n{chapter}"));
    project
}

fn build(project: &Project) -> Run {
    project.run(&["build", "r"])
}

#[track_caller]
fn assert_prints(project: &Project, expected: &[&str]) {
    let run = build(project).exits(0);
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    let squeeze = |text: &str| text.replace(' ', "");
    let text = project.pdf_text(PDF);
    assert!(expected.iter().all(|words| squeeze(&text).contains(&squeeze(words))), "{text}");
}

const WORKS: &str = r"@article{a, author = {Doe, Jane and others}, title = {\emph{Aedes} and $\beta$}, year = {in press}}
@phdthesis{b, author = {Roe, R.}, title = {Mine}, school = {Some University}, year = { 2011 }}
@misc{c, title = {Page}, howpublished = {\url{https://example.org/a_b}}}
@book{open, title = {Never {closed}
@book{twin, title = {One}}
@book{twin, title = {Two}}
";

#[test]
fn a_bibliography_prints_as_meant_and_uncited_entries_never_matter() {
    for (style, author) in
        [("ieee", "J. Doe et al."), ("APA", "Doe, J. et al. (in press)"), ("vancouver", "Doe J et al.")]
    {
        let project = report(&format!("bibliography = 'w.bib'\ncitation_style = '{style}'"), "@a @b @c");
        project.write("r/w.bib", WORKS);
        assert_prints(&project, &[author, "Aedes and 𝛽", "in press", "Some University", "2011", "example.org/a_b"]);
    }
}

#[test]
fn a_fault_in_what_is_cited_is_shown_at_the_users_line() {
    for (keys, chapter, place) in [
        ("bibliography = 'w.bib'", "@open", "w.bib:4:"),
        ("bibliography = 'w.bib'", "@twin", "w.bib:6:"),
        ("", "#bibliography(\"w.bib\", full: true)", "w.bib:6:"),
        ("bibliography = 'w.bib'\ncitation_style = 'vancover'", "@a", "report.toml:2:"),
    ] {
        let project = report(keys, chapter);
        project.write("r/w.bib", WORKS);
        let run = build(&project).exits(2);
        assert!(run.stderr.contains(place), "{}", run.stderr);
    }
}

#[test]
fn helpers_behave_as_the_text_that_they_print() {
    let cases = [
        ("stability('E0') == 'unstable' and equilibria()[1].stability == 'stable'", "true"),
        ("'node' in kind('E1') and '#' not in kind('E1') and fate({'x': 2}) is startingwith('converges')", "true"),
        ("point('E0') != point('E1') and point('E0') == point('E0')", "true"),
        ("stability('E0') | length", "8"),
        ("[point('E0'), point('E1')] | join(' and ')", "0 and 1"),
        ("kind('E1') | replace('a ', '*the* ')", "*the* stable node"),
        ("fate({'x': 2}) | upper", "CONVERGES TO 𝐸1"),
        ("stability('E0') | capitalize ~ ' at ' ~ point('E0')", "Unstable at 0"),
        ("('#strong[' ~ point('E1') ~ ']') | safe", "1"),
        ("value('1/3', digits=2) | digits(5)", "0.33333"),
        ("\u{a0}stability(“E1”)\u{202f}~ « ! »", "stable!"),
    ];
    let project = report("", &cases.map(|(code, _)| format!("(<<= {code} =>>)\n\n")).concat());
    let expected = cases.map(|(_, printed)| format!("({printed})"));
    assert_prints(&project, &[&expected.concat()]);
    assert!(project.pdf_text(PDF).contains("0 and 1"));
}

#[test]
fn what_would_go_wrong_in_silence_is_warned_of() {
    for (keys, chapter, words, place) in [
        ("authors = ['王小明']", "", "no font has `王`, `小`", "report.toml:1:13"),
        ("", "A horse: 马.", "no font has `马`", "c.typ:2:10"),
        ("", "<% if fate() == 'converges to E1' %><% endif %>", "can never match", "c.typ:2:17"),
        ("", "<<= value('maximum(x, t, 0, 9)', state=1) =>>", "does not depend on `t`", "maximum(x, t, 0, 9)"),
    ] {
        let run = build(&report(keys, chapter)).exits(0);
        assert!(run.stderr.contains(words) && run.stderr.contains(place), "{}", run.stderr);
    }
}

#[test]
fn a_regions_words_overlay_those_of_its_language() {
    let project = report("lang = 'pt-BR'", "<<= true =>> <<= false =>> #context text.region");
    project.write("r/templates/lang/pt-BR.toml", "true = 'verdade'");
    assert_prints(&project, &["verdade false BR"]);
    project.write("r/templates/lang/pt.toml", "true = 'verdadeiro'\nfalse = 'falso'");
    assert_prints(&project, &["verdade falso BR"]);
}

#[test]
fn an_accent_in_a_name_may_be_one_character_or_two() {
    for (typed, saved) in [("\u{e9}", "e\u{301}"), ("e\u{301}", "\u{e9}")] {
        let project = report("", &format!("<% include '{typed}/{typed}.typ' %> #read(\"{typed}.txt\")"));
        project.write(&format!("r/{saved}/{saved}.typ"), "First");
        for words in ["second", "third"] {
            project.write(&format!("r/{saved}.txt"), words);
            assert_prints(&project, &[&format!("First {words}")]);
        }
    }
}
