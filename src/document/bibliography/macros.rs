//! The commands that a `@preamble` defines.

use std::collections::HashMap;

/// In one field, so that a command that calls itself comes to an end.
const EXPANSIONS: usize = 200;
const LONGEST: usize = 1 << 20;

/// Each command's number of arguments, and its text.
pub struct Macros(HashMap<String, (usize, String)>);

impl Macros {
    pub fn new(preamble: &str) -> Self {
        let mut known = HashMap::new();
        for (at, _) in preamble.match_indices('\\') {
            let (word, rest) = command(&preamble[at + 1..]);
            if !["newcommand", "renewcommand", "providecommand", "DeclareRobustCommand", "def"].contains(&word) {
                continue;
            }
            let (name, rest) = argument(rest.trim_start_matches('*'));
            let (signature, rest) = rest.split_at(rest.find('{').unwrap_or(rest.len()));
            let count = signature.chars().filter_map(|digit| digit.to_digit(10)).next_back().unwrap_or(0);
            let name = name.trim().trim_start_matches('\\');
            // Such a definition is a stand-in for when LaTeX lacks the command, and we have it.
            if !["url", "href", "doi"].contains(&name) {
                known.insert(name.into(), (count as usize, argument(rest).0.into()));
            }
        }
        Self(known)
    }

    pub fn expand(&self, latex: &str) -> String {
        let (mut text, mut at, mut left) = (latex.to_owned(), 0, EXPANSIONS);
        while let Some(start) = text[at..].find('\\').map(|found| at + found).filter(|_| left > 0) {
            let (name, mut rest) = command(&text[start + 1..]);
            let Some((count, body)) = self.0.get(name).filter(|_| text.len() < LONGEST) else {
                at = start + 1 + name.len();
                continue;
            };
            let mut body = body.clone();
            for number in 1..=*count {
                let given;
                (given, rest) = argument(rest);
                if body.len().saturating_mul(given.len()) < 64 * LONGEST {
                    body = body.replace(&format!("#{number}"), given);
                }
            }
            text = format!("{}{{{body}}}{rest}", &text[..start]);
            (at, left) = (start, left - 1);
        }
        text
    }
}

/// The name of the command after a backslash, and what follows. LaTeX drops the spaces after a word.
pub fn command(text: &str) -> (&str, &str) {
    match text.find(|letter: char| !letter.is_ascii_alphabetic()).unwrap_or(text.len()) {
        0 => text.split_at(text.chars().next().map_or(0, char::len_utf8)),
        end => (&text[..end], text[end..].trim_start()),
    }
}

/// The inside of a group, a command or one letter; and what follows.
pub fn argument(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    if let Some(name) = text.strip_prefix('\\') {
        let (name, rest) = command(name);
        return (&text[..1 + name.len()], rest);
    }
    let Some(inside) = text.strip_prefix('{') else {
        return text.split_at(text.chars().next().map_or(0, char::len_utf8));
    };
    let (mut depth, mut letters) = (1, inside.char_indices());
    while let Some((at, letter)) = letters.next() {
        match letter {
            '\\' => drop(letters.next()),
            '{' => depth += 1,
            '}' if depth == 1 => return (&inside[..at], &inside[at + 1..]),
            '}' => depth -= 1,
            _ => {}
        }
    }
    (inside, "")
}
