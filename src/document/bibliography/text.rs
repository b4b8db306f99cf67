//! The LaTeX of a field, as the text that it prints.

use unicode_normalization::UnicodeNormalization;

use super::macros::{argument, command};
use super::maths::{Formula, formula, quoted};
use super::signs;

/// Of groups within groups. What lies deeper prints as typed.
const DEPTH: usize = 32;

/// How some words are set.
#[derive(Clone, Default, PartialEq)]
struct Look {
    /// Typst functions, outermost first.
    styles: Vec<&'static str>,
    /// In braces, so that a citation style leaves its capitals alone, and a name is not split there.
    is_protected: bool,
}

enum Piece {
    Words(String, Look),
    Formula(Formula),
}

#[derive(Default)]
pub struct Text {
    pieces: Vec<Piece>,
    /// Those of `\url` and `\href`.
    pub links: Vec<String>,
    /// The commands and formulas that were not understood.
    pub unknown: Vec<String>,
}

impl Text {
    pub fn new(latex: &str) -> Self {
        // Exporters escape the HTML that they were given.
        let escapes =
            [("{\\textless}", "<"), ("{\\textgreater}", ">"), ("$<$", "<"), ("$>$", ">"), ("{\\&}", "&"), ("\\&", "&")];
        let latex = escapes.iter().fold(latex.to_owned(), |latex, (escaped, sign)| latex.replace(escaped, sign));
        let mut text = Self::default();
        text.read(&latex, Look::default(), 0);
        text
    }

    fn push(&mut self, words: &str, look: &Look) {
        match self.pieces.last_mut() {
            Some(Piece::Words(before, other)) if other == look => before.push_str(words),
            _ if words.is_empty() => {}
            _ => self.pieces.push(Piece::Words(words.into(), look.clone())),
        }
    }

    fn read(&mut self, mut rest: &str, mut look: Look, depth: usize) {
        if depth > DEPTH {
            return self.push(rest, &look);
        }
        let ligatures = [("---", "—"), ("--", "–"), ("``", "“"), ("''", "”"), ("`", "‘"), ("~", " "), ("}", "")];
        while let Some(next) = rest.chars().next() {
            rest = if let Some(after) = self.markup(rest, &mut look, depth) {
                after
            } else if let Some((typed, sign)) = ligatures.iter().find(|(typed, _)| rest.starts_with(typed)) {
                self.push(sign, &look);
                &rest[typed.len()..]
            } else {
                self.push(&rest[..next.len_utf8()], &look);
                &rest[next.len_utf8()..]
            };
        }
    }

    /// Reads the command, group, formula, tag or entity that the text starts with, and gives what follows.
    fn markup<'a>(&mut self, text: &'a str, look: &mut Look, depth: usize) -> Option<&'a str> {
        let (first, rest) = text.split_at_checked(1)?;
        let up_to =
            |sign: char| rest[..rest.floor_char_boundary(12)].find(sign).map(|at| (&rest[..at], &rest[at + 1..]));
        match first {
            "\\" => Some(self.command(rest, look, depth)),
            "{" => {
                let (inside, rest) = argument(text);
                // To BibTeX, `{\"u}` is one letter like any other.
                let is_protected = look.is_protected || !inside.starts_with('\\');
                self.read(inside, Look { is_protected, ..look.clone() }, depth + 1);
                Some(rest)
            }
            "$" => {
                let end = rest.match_indices('$').map(|(at, _)| at).find(|&at| !rest[..at].ends_with('\\'))?;
                self.maths(&rest[..end], look, depth);
                Some(&rest[end + 1..])
            }
            "<" => {
                let (name, rest) = up_to('>')?;
                let (style, (inside, rest)) = (signs::tag(name)?, rest.split_once(&format!("</{name}>"))?);
                self.read(inside, look.with(style), depth + 1);
                Some(rest)
            }
            "&" => {
                let (name, rest) = up_to(';')?;
                self.push(&signs::entity(name)?, look);
                Some(rest)
            }
            _ => None,
        }
    }

    fn maths(&mut self, latex: &str, look: &Look, depth: usize) {
        match formula(latex) {
            Some(formula) if formula.plain.trim().is_empty() => {}
            Some(formula) => self.pieces.push(Piece::Formula(formula)),
            None => {
                self.unknown.push(format!("${latex}$"));
                self.read(latex, look.clone(), depth + 1);
            }
        }
    }

    fn command<'a>(&mut self, text: &'a str, look: &mut Look, depth: usize) -> &'a str {
        let (name, rest) = command(text);
        let (inside, after) = argument(rest);
        if let Some(accent) = signs::accent(name) {
            let mut letters = Self::default();
            letters.read(inside, Look::default(), depth + 1);
            let letters = letters.plain().replace('ı', "i").replace('ȷ', "j");
            let (first, others) = letters.split_at(letters.chars().next().map_or(0, char::len_utf8));
            self.push(&if first.is_empty() { name.into() } else { format!("{first}{accent}{others}") }, look);
            return after;
        }
        if let Some(style) = signs::style(name) {
            self.read(inside, look.with(style), depth + 1);
            return after;
        }
        if let Some(style) = signs::declaration(name) {
            *look = look.with(style);
            return rest;
        }
        let protected = Look { is_protected: true, ..look.clone() };
        match (name, signs::sign(name)) {
            (_, Some(sign)) => self.push(sign, look),
            ("url" | "doi" | "path" | "nolinkurl", _) => {
                self.links.extend((name == "url").then(|| verbatim(inside)));
                self.push(&verbatim(inside), &protected);
                return after;
            }
            ("href", _) => {
                self.links.push(verbatim(inside));
                return after;
            }
            ("enquote" | "mkbibquote", _) => {
                self.read(&format!("“{inside}”"), look.clone(), depth + 1);
                return after;
            }
            ("ensuremath", _) => {
                self.maths(inside, look, depth);
                return after;
            }
            ("noopsort" | "hspace" | "vspace" | "label" | "index" | "selectlanguage" | "foreignlanguage", _) => {
                return after;
            }
            ("(", _) if let Some((latex, after)) = rest.split_once("\\)") => {
                self.maths(latex, look, depth);
                return after;
            }
            _ if !name.starts_with(|letter: char| letter.is_ascii_alphabetic()) => self.push(name, look),
            _ => {
                // `\textbeta` and `\upbeta` are upright, but the same letter.
                let bare = name.strip_prefix("text").or(name.strip_prefix("up")).unwrap_or(name);
                match [name, bare].iter().find_map(|name| formula(&format!("\\{name}"))) {
                    Some(sign) => self.push(&sign.plain, &protected),
                    None => {
                        self.unknown.push(format!("\\{name}"));
                        self.push(&if rest.starts_with('{') { String::new() } else { format!("{name} ") }, look);
                    }
                }
            }
        }
        rest
    }

    pub fn plain(&self) -> String {
        let piece = |piece: &Piece| match piece {
            Piece::Words(text, _) | Piece::Formula(Formula { plain: text, .. }) => text.nfc().collect::<String>(),
        };
        self.pieces.iter().map(piece).collect::<String>().trim().into()
    }

    /// As Typst's own reader takes it. A field that is not `rich` can hold no formula or style.
    ///
    /// That reader knows no styles, but evaluates a formula, so styled words travel as one. `templates/citations.typ`
    /// makes text of them again.
    pub fn biblatex(&self, is_rich: bool) -> String {
        let mut written = String::new();
        for piece in &self.pieces {
            let typst = match piece {
                Piece::Formula(formula) if is_rich => formula.typst.clone(),
                Piece::Words(words, Look { styles, .. })
                    if is_rich && !styles.is_empty() && !words.trim().is_empty() =>
                {
                    // `raw` takes a string, so it must be innermost.
                    let (raw, others): (Vec<&str>, Vec<&str>) = styles.iter().partition(|style| **style == "raw");
                    let within = |inner: String, style: &&str| format!("{style}({inner})");
                    let words = quoted(&words.nfc().collect::<String>());
                    format!("#{}", raw.iter().take(1).chain(others.iter().rev()).fold(words, within))
                }
                Piece::Words(words, Look { is_protected: false, .. }) => {
                    written += &escaped(words);
                    continue;
                }
                Piece::Words(words, _) | Piece::Formula(Formula { plain: words, .. }) => {
                    written += &format!("{{{}}}", escaped(words));
                    continue;
                }
            };
            // Two formulas in a row would be joined into one.
            let gap = if written.ends_with('$') { "\u{2060}" } else { "" };
            written += &format!("{gap}${typst}$");
        }
        written.trim().into()
    }
}

impl Look {
    fn with(&self, style: &'static str) -> Self {
        Self { styles: [&self.styles[..], &[style]].concat(), ..self.clone() }
    }
}

fn escaped(words: &str) -> String {
    let letter = |letter: char| if "\\{}$".contains(letter) { format!("\\{letter}") } else { letter.into() };
    words.nfc().map(letter).collect()
}

/// An address or a DOI, without the escapes that people add to please LaTeX.
pub fn verbatim(latex: &str) -> String {
    let bare =
        ["\\url", "\\doi"].iter().find_map(|name| latex.strip_prefix(name)).map_or(latex, |rest| argument(rest).0);
    let named = [
        ("\\textunderscore", "_"),
        ("\\textasciitilde", "~"),
        ("$\\sim$", "~"),
        ("\\textless", "<"),
        ("\\textgreater", ">"),
    ];
    named.iter().fold(bare.to_owned(), |text, (name, sign)| text.replace(name, sign)).replace(['\\', '{', '}', ' '], "")
}
