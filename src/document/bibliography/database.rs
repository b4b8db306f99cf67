//! Reads `.bib` files as BibTeX does: a mistake spoils one entry and no other.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexMap;

use crate::diagnostic::{Diagnostic, Place, Source};

/// Abbreviations that repeat each other could grow without end.
const LONGEST_VALUE: usize = 1 << 20;

#[derive(Clone)]
pub struct Entry {
    /// In lower case, as are the names of fields.
    pub kind: String,
    pub key: String,
    /// Of the key.
    pub place: Place,
    pub fields: IndexMap<String, Field>,
    /// What to say if it is cited.
    pub remarks: Vec<Diagnostic>,
}

#[derive(Clone)]
pub struct Field {
    /// LaTeX, with abbreviations written out and white space tidied.
    pub value: String,
    pub place: Place,
}

/// What one file passes on to the next.
#[derive(Default)]
pub struct Database {
    abbreviations: HashMap<String, String>,
    pub preamble: String,
    pub entries: Vec<Entry>,
}

impl Database {
    pub fn read(&mut self, source: &Arc<Source>) {
        let mut at = 0;
        while let Some(found) = source.text[at..].find('@') {
            at += found + 1;
            let line = source.text[..at].rsplit(['\n', '}']).next().unwrap_or_default();
            // BibTeX has no comments, but people and Biber take `%` for one.
            if !line.contains('%') {
                let mut reader = Reader { source, at, database: self, remarks: Vec::new() };
                reader.item();
                at = reader.at;
            }
        }
    }
}

struct Reader<'a> {
    source: &'a Arc<Source>,
    at: usize,
    database: &'a mut Database,
    remarks: Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.source.text[self.at..]
    }

    fn place(&self, span: Range<usize>) -> Place {
        Place { source: self.source.clone(), span }
    }

    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|letter| !belongs(letter)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn skip_blanks(&mut self) {
        let is_blank = |letter: char| letter.is_whitespace() || ['\u{feff}', '\u{200b}'].contains(&letter);
        self.take(is_blank);
        while self.rest().starts_with('%') {
            self.take(|letter| letter != '\n');
            self.take(is_blank);
        }
    }

    fn eat(&mut self, sign: char) -> bool {
        self.skip_blanks();
        let is_next = self.rest().starts_with(sign);
        self.at += if is_next { sign.len_utf8() } else { 0 };
        is_next
    }

    fn name(&mut self) -> &'a str {
        self.skip_blanks();
        self.take(|letter| !letter.is_whitespace() && !"\"#%'(),={}@".contains(letter))
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let length = self.rest().chars().next().map_or(0, char::len_utf8);
        Diagnostic::error(format!("expected {what} in this entry")).at(&self.place(self.at..self.at + length))
    }

    /// What follows an `@`. Anything that is no entry is a comment.
    fn item(&mut self) {
        let kind = self.name().to_lowercase();
        let Some((_, closing)) = [('{', '}'), ('(', ')')].into_iter().find(|(opening, _)| self.eat(*opening)) else {
            return;
        };
        match kind.as_str() {
            "comment" => self.at += closing_brace(self.rest(), closing, |_| false).unwrap_or(0),
            "preamble" => {
                let text = self.value().unwrap_or_default();
                self.database.preamble += &text;
            }
            "string" => {
                if let Ok((name, field)) = self.field() {
                    self.database.abbreviations.insert(name, field.value);
                }
            }
            _ => self.entry(kind, closing),
        }
    }

    fn entry(&mut self, kind: String, closing: char) {
        self.skip_blanks();
        let start = self.at;
        let key = self.take(|letter| ![',', closing, '}', '='].contains(&letter) && !letter.is_whitespace());
        let (place, body, mut fields) = (self.place(start..self.at), self.at, IndexMap::new());
        if let Err(error) = self.fields(closing, &mut fields) {
            self.remarks.push(error);
            self.at = body;
        }
        if !key.is_empty() && !key.contains(char::is_control) {
            let remarks = std::mem::take(&mut self.remarks);
            self.database.entries.push(Entry { kind, key: key.into(), place, fields, remarks });
        }
    }

    fn fields(&mut self, closing: char, fields: &mut IndexMap<String, Field>) -> Result<(), Diagnostic> {
        loop {
            // A forgotten comma, or a last brace, leaves no doubt about what is meant.
            while self.eat(',') {}
            if self.eat(closing) || self.rest().is_empty() || self.rest().starts_with('@') {
                return Ok(());
            }
            let (name, Field { value, place }) = self.field()?;
            let value = value.split_whitespace().collect::<Vec<_>>().join(" ");
            if !value.is_empty() {
                fields.entry(name).or_insert(Field { value, place });
            }
        }
    }

    fn field(&mut self) -> Result<(String, Field), Diagnostic> {
        let name = self.name().to_lowercase();
        if name.is_empty() || !self.eat('=') {
            return Err(self.expected("a field such as `title = {…}`"));
        }
        self.skip_blanks();
        let start = self.at;
        let value = self.value()?;
        let end = start + self.source.text[start..self.at].trim_end().len();
        Ok((name, Field { value, place: self.place(start..end) }))
    }

    fn value(&mut self) -> Result<String, Diagnostic> {
        let mut value = self.part()?;
        while self.eat('#') {
            value += &self.part()?;
            if value.len() > LONGEST_VALUE {
                return Err(self.expected("a shorter value"));
            }
        }
        Ok(value)
    }

    fn part(&mut self) -> Result<String, Diagnostic> {
        if let Some((_, closing)) = [('{', '}'), ('"', '"'), ('“', '”')].into_iter().find(|(it, _)| self.eat(*it)) {
            let rest = self.rest();
            let Some(length) = closing_brace(rest, closing, opens_entry) else {
                let opening = self.place(self.source.text.floor_char_boundary(self.at - 1)..self.at);
                return Err(Diagnostic::error("this value is never closed").at(&opening).hint("count its braces"));
            };
            self.at += length + closing.len_utf8();
            return Ok(rest[..length].into());
        }
        let name = self.name();
        if name.is_empty() {
            return Err(self.expected("a value"));
        }
        if let Some(text) = self.database.abbreviations.get(&name.to_lowercase()) {
            return Ok(text.clone());
        }
        if !name.starts_with(|letter: char| letter.is_ascii_digit()) && super::dates::month(name).is_none() {
            let warning = Diagnostic::warning(format!("no @string defines `{name}`, so it prints as it is"));
            self.remarks.push(warning.at(&self.place(self.at - name.len()..self.at)));
        }
        Ok(name.into())
    }
}

/// The position of the first `closing` outside any braces, unless a line that `is_too_far` comes first.
fn closing_brace(text: &str, closing: char, is_too_far: fn(&str) -> bool) -> Option<usize> {
    let mut depth = 0_usize;
    for (at, letter) in text.char_indices() {
        match letter {
            '"' if text[..at].ends_with('\\')
                && text[at + 1..].starts_with(|c: char| c.is_alphabetic() || c == '{') => {}
            _ if letter == closing && depth == 0 => return Some(at),
            '{' => depth += 1,
            '}' => depth = depth.checked_sub(1)?,
            '\n' if is_too_far(&text[at + 1..]) => return None,
            _ => {}
        }
    }
    None
}

/// A value that reaches the next entry is not closed, even if a stray brace further on would close it.
fn opens_entry(line: &str) -> bool {
    let kind = line.trim_start_matches([' ', '\t']).strip_prefix('@');
    kind.is_some_and(|kind| {
        kind.trim_start_matches(char::is_alphabetic).trim_start_matches(' ').starts_with(['{', '('])
    })
}
