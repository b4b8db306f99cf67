//! Names as symbols: `mu_F` is μ with the index F, `e1` is e with the index 1, and `x_star` is x*.

use super::{Level, Notation, Piece, Printer};

/// The names of the Greek letters, in the order of their characters. The gap is the final sigma.
const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
    "omicron", "pi", "rho", "", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];
/// The capitals that LaTeX has no command for, since they look like these Latin ones.
const LATIN_TWINS: &str = "AB..EZH.IK.MN.O.P..T..X..";
/// Accents, in Typst and in LaTeX; the first is also the ending of a name that asks for one.
const ACCENTS: [[&str; 3]; 4] =
    [["hat", "hat", "hat"], ["bar", "macron", "bar"], ["tilde", "tilde", "tilde"], ["dot", "dot", "dot"]];

/// A Greek letter, from its name or its character: its place in the alphabet, and whether it is a capital.
pub(super) fn greek(word: &str) -> Option<(usize, bool)> {
    let first = word.chars().next()?;
    let lower = first.to_lowercase().collect::<String>() + &word[first.len_utf8()..];
    let is_it = |(name, letter): (&&str, char)| !name.is_empty() && (lower == *name || lower == letter.to_string());
    GREEK.iter().zip('α'..='ω').position(is_it).map(|index| (index, first.is_uppercase()))
}

#[derive(Default)]
struct Parts<'a> {
    base: &'a str,
    indices: Vec<&'a str>,
    /// A last index, already printed.
    taken_at: Option<String>,
    accents: Vec<[&'static str; 3]>,
    stars: usize,
}

fn parts(name: &str) -> Parts<'_> {
    if name.split('_').any(str::is_empty) {
        return Parts { base: name, ..Parts::default() };
    }
    let mut words = name.split('_');
    let head = words.next().unwrap_or_default();
    let letters = &head[..head.find(char::is_numeric).unwrap_or(head.len())];
    // In `betaH` and `μm`, what follows the Greek letter is an index.
    let mut cuts =
        letters.char_indices().skip(1).filter(|(at, next)| next.is_uppercase() || !letters[..*at].is_ascii());
    let end = cuts.find(|(at, _)| greek(&letters[..*at]).is_some()).map_or(letters.len(), |(at, _)| at);
    let mut parts = Parts { base: &head[..end], ..Parts::default() };
    parts.indices.extend(Some(&head[end..]).filter(|index| !index.is_empty()));
    for word in words {
        match word {
            "star" => parts.stars += 1,
            "2star" => parts.stars += 2,
            _ if let Some(accent) = ACCENTS.iter().find(|accent| accent[0] == word) => parts.accents.push(*accent),
            _ => parts.indices.push(word),
        }
    }
    parts
}

impl Printer<'_> {
    pub(super) fn symbol(&self, name: &str) -> Piece {
        self.own_symbol(name).unwrap_or_else(|| self.assembled(&parts(name)))
    }

    /// The rate of a state: with a dot where one letter can carry it.
    pub(super) fn dotted(&self, state: &str) -> Piece {
        let mut parts = parts(state);
        let is_letter = parts.base.chars().count() == 1 || greek(parts.base).is_some();
        if is_letter && parts.accents.is_empty() && self.own_symbol(state).is_none() {
            parts.accents.push(ACCENTS[3]);
            return self.assembled(&parts);
        }
        self.in_time(&self.name(state))
    }

    /// A state at an equilibrium, whose name is its last index.
    pub(super) fn coordinate(&self, state: &str, equilibrium: &str) -> Piece {
        let index = self.name(equilibrium);
        let Some(own) = self.own_symbol(state) else {
            return self.assembled(&Parts { taken_at: Some(index), ..parts(state) });
        };
        let base = if own.text.contains('_') { self.brackets(&own.text) } else { self.raise_to(Level::Atom, own).text };
        Level::Atom.of(self.fill("@1_(@2)", "@1_{@2}", &[&base, &index]))
    }

    fn assembled(&self, parts: &Parts) -> Piece {
        let mut text = self.letters(parts.base);
        for [_, typst, latex] in &parts.accents {
            text = self.fill("@1(@2)", "\\@1{@2}", &[self.pick(typst, latex), &text]);
        }
        let indices: Vec<_> =
            parts.indices.iter().map(|index| self.index(index)).chain(parts.taken_at.clone()).collect();
        if !indices.is_empty() {
            let is_simple = indices.len() == 1 && indices[0].chars().all(char::is_alphanumeric);
            text = self.fill(if is_simple { "@1_@2" } else { "@1_(@2)" }, "@1_{@2}", &[&text, &indices.join(",")]);
        }
        if parts.stars == 0 {
            return Level::Atom.of(text);
        }
        Level::Factor.of(self.fill("@1^(@2)", "@1^{@2}", &[&text, &vec!["*"; parts.stars].join(self.pick(" ", ""))]))
    }

    fn index(&self, word: &str) -> String {
        let lowered = |c: char| ('₀'..='₉').zip('0'..='9').find(|(low, _)| *low == c).map_or(c, |(_, digit)| digit);
        let word: String = word.chars().map(lowered).collect();
        let (digits, rest) = word.split_at(word.find(|c: char| !c.is_ascii_digit()).unwrap_or(word.len()));
        match (digits, rest) {
            (_, "") => digits.into(),
            ("", "plus") => "+".into(),
            ("", "minus") => "-".into(),
            ("", "inf") => self.pick("infinity", "\\infty").into(),
            ("", _) => self.letters(rest),
            _ if rest.chars().count() == 1 => format!("{digits} {}", self.letters(rest)),
            _ => format!("{digits},{}", self.letters(rest)),
        }
    }

    /// One letter in italics, or a word upright.
    fn letters(&self, word: &str) -> String {
        match greek(word) {
            Some((index, is_capital)) => self.greek_letter(index, is_capital),
            None if word.chars().count() == 1
                && word != "_"
                && (word.is_ascii() || self.notation == Notation::Typst) =>
            {
                word.into()
            }
            None if self.notation == Notation::Typst => format!("upright({})", self.quoted(word)),
            None if word.chars().all(|c| c.is_ascii_alphanumeric()) => format!("\\mathrm{{{word}}}"),
            None => self.quoted(word),
        }
    }

    pub(super) fn greek_letter(&self, index: usize, is_capital: bool) -> String {
        let name = GREEK[index];
        let cased = if is_capital { name[..1].to_uppercase() + &name[1..] } else { name.into() };
        match (self.notation, &LATIN_TWINS[index..=index], cased.as_str()) {
            (Notation::Latex, twin, _) if is_capital && twin != "." => format!("\\mathrm{{{twin}}}"),
            (Notation::Latex, _, "omicron") => "o".into(),
            (Notation::Latex, _, "epsilon" | "phi") => format!("\\var{name}"),
            (Notation::Latex, ..) => format!("\\{cased}"),
            _ => cased,
        }
    }

    fn own_symbol(&self, name: &str) -> Option<Piece> {
        let typst = (self.symbols)(name)?;
        let level = match typst.trim() {
            loose if loose.contains([' ', '/']) => Level::Product,
            raised if raised.contains(['^', '\'']) => Level::Factor,
            _ => Level::Atom,
        };
        Some(level.of(if self.notation == Notation::Latex { self.translated(&typst)? } else { typst.trim().into() }))
    }

    /// The LaTeX for a symbol in Typst maths, if it keeps to letters, indices, accents and styles.
    fn translated(&self, typst: &str) -> Option<String> {
        let (mut latex, mut closers, mut rest) = (String::new(), Vec::new(), typst.trim());
        while let Some(first) = rest.chars().next() {
            let run = |fits: fn(&char) -> bool| rest.find(|c| !fits(&c)).unwrap_or(rest.len());
            let length = match first {
                '"' => rest[1..].find('"')? + 2,
                'a'..='z' | 'A'..='Z' => run(char::is_ascii_alphabetic),
                _ => run(char::is_ascii_digit).max(first.len_utf8()),
            };
            let (token, after) = rest.split_at(length);
            let opener = if first == '_' || first == '^' { Some(token.into()) } else { latex_command(token) };
            rest = after;
            latex += &match (opener, first) {
                (Some(opener), _) if after.starts_with('(') => {
                    rest = &after[1..];
                    closers.push("}");
                    opener + "{"
                }
                (_, '_' | '^' | ',' | '+' | '-' | '*' | '\'' | ' ' | '/') => token.into(),
                (_, '(') => {
                    closers.push(")");
                    token.into()
                }
                (_, ')') => closers.pop()?.into(),
                (_, '"') => format!("{{{}}}", self.quoted(token.trim_matches('"'))),
                _ => format!("{{{}}}", self.translated_word(token)?),
            };
        }
        closers.is_empty().then_some(latex)
    }

    fn translated_word(&self, word: &str) -> Option<String> {
        match word {
            "star" | "ast" | "max" | "min" | "ell" => Some(format!("\\{word}")),
            "oo" | "infinity" => Some("\\infty".into()),
            _ if word.chars().all(|c| c.is_ascii_digit()) => Some(word.into()),
            _ => (greek(word).is_some() || word.len() == 1 && word.starts_with(char::is_alphabetic))
                .then(|| self.letters(word)),
        }
    }
}

fn latex_command(typst: &str) -> Option<String> {
    let styles = [("cal", "mathcal"), ("bold", "mathbf"), ("upright", "mathrm"), ("overline", "overline")];
    let mut commands = ACCENTS.iter().map(|[_, typst, latex]| (*typst, *latex)).chain(styles);
    commands.find(|(name, _)| *name == typst).map(|(_, latex)| format!("\\{latex}"))
}
