//! The code inside a template's tags, as a word processor or a French keyboard leaves it.

use std::ops::Range;

/// Each opening quote, and those that may close it.
const CURLY: [(char, &[char]); 5] =
    [('“', &['”', '“', '"']), ('”', &['”', '"']), ('„', &['“', '”', '"']), ('«', &['»']), ('‘', &['’', '\''])];

/// A template with plain quotes and spaces in its code. Every byte keeps its position, so that errors do.
pub struct Tidied {
    pub text: String,
    /// What stands between the delimiters of each tag.
    pub tags: Vec<Range<usize>>,
}

pub fn tidy(template: &str) -> Tidied {
    let (mut text, mut tags) = (String::with_capacity(template.len()), Vec::<Range<usize>>::new());
    let mut is_raw = false;
    while let Some(next) = template[text.len()..].chars().next() {
        let rest = &template[text.len()..];
        let says = |word: &str| {
            let tag = rest.strip_prefix("<%").and_then(|tag| tag.split_once("%>"));
            tag.is_some_and(|(tag, _)| tag.trim_matches(['-', '+']).trim() == word)
        };
        is_raw &= !(next == '<' && says("endraw"));
        let delimiters = [("<<=", "=>>"), ("<%", "%>")].into_iter().find(|(opening, _)| rest.starts_with(opening));
        match delimiters.filter(|_| !is_raw) {
            Some((opening, closing)) => {
                is_raw = says("raw");
                text.push_str(opening);
                let start = text.len();
                code(template, closing, &mut text);
                tags.push(start..text.len());
            }
            None if rest.starts_with("<#") && !is_raw => text.push_str(&rest[..rest.find("#>").unwrap_or(rest.len())]),
            None => text.push(next),
        }
    }
    Tidied { text, tags }
}

/// Goes on from the end of `text` to the `closing` delimiter.
fn code(template: &str, closing: &str, text: &mut String) {
    while let Some(next) =
        template[text.len()..].chars().next().filter(|_| !template[text.len()..].starts_with(closing))
    {
        let rest = &template[text.len()..];
        if let Some(length) = literal_length(rest) {
            text.push_str(&rest[..length]);
        } else if let Some(straight) = straightened(rest, closing) {
            text.push_str(&straight);
        } else if !next.is_ascii() && (next.is_whitespace() || next == '\u{200b}') {
            text.push_str(&" ".repeat(next.len_utf8()));
        } else {
            text.push(next);
        }
    }
}

/// Of the string in straight quotes that the text starts with.
fn literal_length(text: &str) -> Option<usize> {
    let mut letters = text.char_indices();
    let (_, quote) = letters.next().filter(|(_, quote)| ['"', '\''].contains(quote))?;
    while let Some((at, letter)) = letters.next() {
        match letter {
            '\\' => drop(letters.next()),
            _ if letter == quote => return Some(at + 1),
            _ => {}
        }
    }
    Some(text.len())
}

/// The string in curly quotes that the text starts with, in straight ones and padded to the same length.
fn straightened(text: &str, closing: &str) -> Option<String> {
    let (opening, closers) = CURLY.iter().find(|(opening, _)| text.starts_with(*opening))?;
    let tag = &text[opening.len_utf8()..text.find(closing).unwrap_or(text.len())];
    let (inside, after) = tag.split_once(*closers)?;
    let length = opening.len_utf8() + tag.len() - after.len();
    // French sets a space inside its quotes.
    let inside = if *opening == '«' { inside.trim() } else { inside };
    let quote = if inside.contains('"') { '\'' } else { '"' };
    Some(format!("{quote}{inside}{quote}{}", " ".repeat(length - inside.len() - 2)))
}

impl Tidied {
    /// Those of each tag.
    pub fn tokens(&self) -> impl Iterator<Item = Vec<Range<usize>>> {
        self.tags.iter().map(|tag| tokens(&self.text, tag.clone()))
    }

    /// Each string that is compared with the result of one of these helpers, or looked for in it, with its place.
    pub fn compared_with<'a>(&'a self, helpers: &'a [&str]) -> impl Iterator<Item = (&'a str, Range<usize>)> {
        self.tokens().flat_map(move |tokens| {
            let word = |index: Option<usize>| index.and_then(|i| tokens.get(i)).map_or("", |it| &self.text[it.clone()]);
            let mut found = Vec::new();
            for name in (0..tokens.len()).filter(|&i| helpers.contains(&word(Some(i))) && word(Some(i + 1)) == "(") {
                let mut depth = 0;
                let closes = |&index: &usize| {
                    depth += i32::from(word(Some(index)) == "(") - i32::from(word(Some(index)) == ")");
                    depth == 0
                };
                let end = (name + 1..tokens.len()).find(closes).unwrap_or(tokens.len());
                for (sign, other) in [(name.checked_sub(1), name.checked_sub(2)), (Some(end + 1), Some(end + 2))] {
                    if ["==", "!=", "in"].contains(&word(sign)) && literal_length(word(other)).is_some() {
                        found.extend(other.map(|index| (word(other).trim_matches(['"', '\'']), tokens[index].clone())));
                    }
                }
            }
            found
        })
    }
}

/// Strings, names, `==`, `!=` and single signs.
fn tokens(text: &str, mut tag: Range<usize>) -> Vec<Range<usize>> {
    let mut tokens = Vec::new();
    while let Some(next) = text[tag.clone()].chars().next() {
        let rest = &text[tag.clone()];
        let name = rest.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(rest.len());
        let sign = if rest.starts_with("==") || rest.starts_with("!=") { 2 } else { next.len_utf8() };
        let length = literal_length(rest).unwrap_or(name.max(sign));
        tokens.extend((!next.is_whitespace()).then_some(tag.start..tag.start + length));
        tag.start += length;
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_is_tidied_and_prose_is_not() {
        for (typed, tidied) in [
            ("“a” <<=\u{a0}f(“x”)=>>", "“a” <<=  f(\"x\"    )=>>"),
            ("<% if « a b » %>\u{a0}", "<% if \"a b\"     %>\u{a0}"),
            ("<<= ‘a’ ~ \"“b”\u{a0}=>>\" =>>", "<<= \"a\"     ~ \"“b”\u{a0}=>>\" =>>"),
            ("<% raw %><<= “a” =>><% endraw %><<= “a” =>>", "<% raw %><<= “a” =>><% endraw %><<= \"a\"     =>>"),
            ("<# <<= ' #><<= “a =>> ”", "<# <<= ' #><<= “a =>> ”"),
        ] {
            assert_eq!(tidy(typed).text, tidied);
            assert_eq!(typed.len(), tidied.len());
        }
    }

    #[test]
    fn comparisons_are_found_on_either_side() {
        let tidied = tidy("fate(1) == 'a' <% if fate(f(1), ')') == 'b' or 'c' in fate() or kind() == 'd' %>");
        assert_eq!(Vec::from_iter(tidied.compared_with(&["fate"]).map(|(text, _)| text)), ["b", "c"]);
    }
}
