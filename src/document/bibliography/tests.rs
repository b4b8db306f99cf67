use hayagriva::Library;

use super::*;
use crate::diagnostic::Severity;
use crate::random::Random;

fn source(path: &str, text: &str) -> Arc<Source> {
    Arc::new(Source { path: path.into(), text: text.into() })
}

/// What Typst's reader makes of the rewritten file.
#[track_caller]
fn read(text: &str) -> (Library, Remarks) {
    let Bibliography { files, remarks, .. } = rewrite(&[source("a.bib", text)], 9000..);
    let written = files[0].as_deref().unwrap();
    (hayagriva::io::from_biblatex_str(written).unwrap_or_else(|errors| panic!("{errors:?} in {written}")), remarks)
}

#[track_caller]
fn entry(fields: &str) -> hayagriva::Entry {
    let (library, remarks) = read(&format!("@article{{a, {fields}}}"));
    assert_eq!(remarks, Remarks::new());
    library.get("a").unwrap().clone()
}

fn lines(remarks: &[Diagnostic]) -> Vec<(Severity, usize)> {
    remarks.iter().map(|remark| (remark.severity, remark.place.as_ref().unwrap().line_and_column().0)).collect()
}

#[test]
fn dates_are_read_as_typed() {
    for (fields, expected) in [
        ("year = { 2011 }, month = { feb }", (2011, Some(2), None)),
        ("year = {Oct./1991}", (1991, Some(10), None)),
        ("year = 2003, month = {Jan-Feb}", (2003, Some(1), None)),
        ("year = {2003a}, month = {Spring}", (2003, None, None)),
        ("year = {1999/2000}, month = 13", (1999, None, None)),
        ("year = \"{1995}\", month = nov # \"~12\"", (1995, Some(11), Some(12))),
        ("year = 2020, month = {d\\'ecembre}", (2020, Some(12), None)),
        ("year = 2020, month = {0}, day = 40", (2020, None, None)),
        ("date = {2019-03-07}, year = 2018", (2019, Some(3), Some(7))),
        ("year = {in press}", (9000, None, None)),
    ] {
        let date = *entry(fields).date().unwrap();
        assert_eq!((date.year, date.month.map(|it| it + 1), date.day.map(|it| it + 1)), expected, "{fields}");
    }
}

#[test]
fn latex_becomes_the_text_that_it_prints() {
    for (latex, printed) in [
        (r#"{\"U}ber \c{c}a \v Skoda \'{\i}\ss{} {\o}\H o"#, "Über ça Škoda íß øő"),
        (r"50\% \& \$5, or $ alone_#", "50% & $5, or $ alone_#"),
        (r"a--b---c~d ``e''", "a–b—c d “e”"),
        (r"\textalpha{}-cells \textendash{} 5\,\textdegree C", "α-cells – 5 °C"),
        (r"{\textless}i{\textgreater}Aedes{\textless}/i{\textgreater} &amp; <sub>2</sub> x<y", "Aedes & 2 x<y"),
        (r"\emph{a {\bf b}} {\em c} d \href{https://x.org}{e}", "a b c d e"),
        (r"\(\beta\) $\mathcal{R}_0 > 1$", "β R0>1"),
    ] {
        let text = text::Text::new(latex);
        assert_eq!((text.plain().as_str(), &text.unknown[..]), (printed, &[][..]));
        entry(&format!("title = {{{latex}}}"));
    }
}

#[test]
fn formulas_and_styles_become_typst() {
    for (latex, typst) in [
        (r"$\beta$", "$β$"),
        (r"$\mathcal{R}_0$", "$attach(cal(R), br: \"0\")$"),
        (r"$\frac{a}{xy}$", "$frac(a, x y)$"),
        (r"\emph{A \textbf{b}} c", "$#emph(\"A \")$\u{2060}$#emph(strong(\"b\"))$ c"),
    ] {
        assert_eq!(text::Text::new(latex).biblatex(true), typst);
    }
}

#[test]
fn names_are_split_as_bibtex_splits_them() {
    let entry =
        entry(r#"author = "M{\"u}ller, J.~A. AND Ludwig van Beethoven and {Barnes and Noble} and {\'E}. Cartan""#);
    let names = entry.authors().unwrap().iter().map(|it| (it.given_name.as_deref(), it.prefix.as_deref(), &*it.name));
    let expected = [
        (Some("J. A."), None, "Müller"),
        (Some("Ludwig"), Some("van"), "Beethoven"),
        (None, None, "Barnes and Noble"),
        (Some("É."), None, "Cartan"),
    ];
    assert_eq!(Vec::from_iter(names), expected);
}

const LIBRARY: &str = r#"Made by me@example.org
@preamble{"\newcommand{\species}[1]{#1 sp.}"}
@STRING(Press = "Some " # {Press})
% @book{commented, title = {No}}
@comment{ @book{inside, title = {No}} }
@book(round, title = "\species{Aedes}", publisher = PRESS, year = 1999,)
@book{open, title = {Never {closed, year = 2000}
@InCollection{part, title = {Part}, crossref = {WHOLE}}
@book{whole, title = {Whole}, year = 2001, crossref = {part}}
@misc{page, howpublished = "\url{www.example.org/a\_b}", doi = {https://doi.org/10.1/x}}
@phdthesis{thesis, school = {Arts and Sciences}, abstract = {costs $ 5}}
@book{round, title = {Again}}
"#;

#[test]
fn a_mistake_spoils_one_entry_and_no_other() {
    let (library, remarks) = read(LIBRARY);
    assert_eq!(Vec::from_iter(library.keys()), ["round", "open", "part", "whole", "page", "thesis"]);
    let publisher = |key: &str| library.get(key).unwrap().publisher().unwrap().name().unwrap().to_string();
    assert_eq!([publisher("round"), publisher("thesis")], ["Some Press", "Arts and Sciences"]);
    assert_eq!(library.get("round").unwrap().title().unwrap().to_string(), "Aedes sp.");
    let (part, page) = (library.get("part").unwrap(), library.get("page").unwrap());
    assert_eq!((part.parents()[0].title().unwrap().to_string(), part.date().unwrap().year), ("Whole".into(), 2001));
    assert_eq!((page.url().unwrap().value.as_str(), page.doi()), ("https://www.example.org/a_b", Some("10.1/x")));
    let said: Vec<_> = remarks.iter().map(|(key, remarks)| (key.as_str(), lines(remarks))).collect();
    assert_eq!(said, [("open", vec![(Severity::Error, 7)]), ("round", vec![(Severity::Error, 12)])]);
}

#[test]
fn files_share_abbreviations_and_keys() {
    let sources = [
        source("a.bib", "@string{j = {Journal}} @book{copy, title = {T}}"),
        source("b.bib", "@book{own, title = j}\n@book{copy, title = \"T\"}\n@book{twin, title = {T}}"),
        source("c.yml", "twin:\n  type: book\n"),
    ];
    let Bibliography { files, remarks, .. } = rewrite(&sources, 9000..);
    assert_eq!(files[1..], [Some("@book{own,\n  title = {Journal},\n}\n".into()), None]);
    assert_eq!([lines(&remarks["copy"]), lines(&remarks["twin"])], [[(Severity::Warning, 2)], [(Severity::Error, 3)]]);
}

#[test]
fn any_damaged_file_gives_one_that_typst_reads() {
    let pieces: Vec<&str> = r#"{ } " $ \ @ , # = ( ) % é ^ _ ~ <i> </i> & ; \emph \' \url \frac \species \left and - 0
        99999999999 ,author={ ,year={ ,pages={ ,volume={ ,date={ ,edition={ ,editor={, \def\x{\x\x}"#
        .split_whitespace()
        .chain([" ", "\n", " and "])
        .collect();
    let mut random = Random::new(0, "bibliography");
    for _ in 0..std::env::var("NULLCLINE_FUZZ").map_or(3000, |count| count.parse().unwrap()) {
        let mut text = LIBRARY.to_owned();
        for _ in 0..1 + random.below(6) {
            let at = text.floor_char_boundary(random.below(text.len()));
            let run: String = (0..1 + random.below(5)).map(|_| pieces[random.below(pieces.len())]).collect();
            let field = ["author", "title", "pages", "volume", "language", "url"][random.below(6)];
            text.insert_str(at, &run);
            text += &format!("@article{{k{at}, {field} = {{{run}}}}}\n");
        }
        read(&text);
    }
}
