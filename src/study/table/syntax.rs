//! TOML as people type it: what is harmless is accepted, and the rest is explained.

use std::ops::Range;
use std::sync::Arc;

use toml::de::{DeTable, Error};

use crate::diagnostic::{Diagnostic, Place, Source};
use crate::expr::parse::{continues_name, is_blank, is_decimal_comma};
use crate::study::limits;
use crate::study::problems::Problems;

/// Gives `build` the file's table, and where each value starts that could not be read.
pub fn parse<T>(source: &Arc<Source>, problems: &Problems, build: impl Fn(&DeTable, &[usize]) -> T) -> Option<T> {
    let mut text = plain_signs(&source.text);
    let (mut broken, mut is_whole) = (Vec::new(), true);
    // One mistake confuses the parser about what follows, so each is blanked out before looking for the next.
    // Large files get fewer rounds, since each reads the whole text.
    for _ in 0..(4 * limits::TOML_BYTES / text.len().max(1)).min(limits::ERRORS) {
        let (table, errors) = DeTable::parse_recoverable(&text);
        let real = errors.iter().filter(|error| !is_letter_in_key(error, &text));
        let Some(error) = real.min_by_key(|error| error.span().map_or(usize::MAX, |span| span.start)) else {
            return is_whole.then(|| build(table.get_ref(), &broken));
        };
        let span = whole_characters(&source.text, error.span().unwrap_or(0..0));
        let line = line_around(&source.text, span.start);
        problems.report(
            explain(error, &source.text[line.clone()]).at(&Place { source: source.clone(), span: span.clone() }),
        );
        let value = lone_value(&text, line.clone()).filter(|value| !broken.contains(&value.start))?;
        let (blanked, filler) = if value.start <= span.start {
            broken.push(value.start);
            (value, "0")
        } else if ["'", "’", "′"].contains(&text.get(span.clone()).unwrap_or_default()) {
            (span, "")
        } else {
            // A name is lost with its line, unless it was given twice.
            is_whole &= error.message().contains("duplicate");
            (line, "")
        };
        drop(table);
        text.replace_range(blanked.clone(), &(filler.to_string() + &" ".repeat(blanked.len() - filler.len())));
    }
    None
}

pub fn whole_characters(text: &str, span: Range<usize>) -> Range<usize> {
    text.floor_char_boundary(span.start)..text.ceil_char_boundary(span.end.max(span.start).min(text.len()))
}

fn line_around(text: &str, at: usize) -> Range<usize> {
    text[..at].rfind('\n').map_or(0, |end| end + 1)..text[at..].find('\n').map_or(text.len(), |end| at + end)
}

/// The value on a line `key = value`, unless it goes on to further lines.
fn lone_value(text: &str, line: Range<usize>) -> Option<Range<usize>> {
    let (key, value) = text.get(line.clone())?.split_once('=')?;
    let value = value.trim_start();
    let is_open = value.matches(['[', '{']).count() > value.matches([']', '}']).count();
    let is_long = value.contains("\"\"\"") || value.contains("'''");
    let is_whole = !(key.contains(['{', '[']) || value.is_empty() || is_open || is_long);
    is_whole.then(|| line.end - value.len()..line.end)
}

/// TOML wants `"β" = 0.5`, but the bare letter can mean nothing else.
fn is_letter_in_key(error: &Error, text: &str) -> bool {
    let is_word = |span| text[whole_characters(text, span)].chars().all(continues_name);
    error.message().starts_with("invalid unquoted key")
        && error.span().is_some_and(|span| !span.is_empty() && is_word(span))
}

fn explain(error: &Error, line: &str) -> Diagnostic {
    let (key, value) = line.split_once('=').unwrap_or((line, ""));
    let (key, value) = (key.trim(), value.trim());
    let is_quoted = value.starts_with(['"', '\'']);
    let has_decimal_comma = (0..value.len()).any(|at| is_decimal_comma(value, at));
    let (message, hint) = if error.message().contains("duplicate") {
        ("this key is given twice", "keep one of the two")
    } else if key.contains(['“', '”', '‘', '„'])
        || (!is_quoted || value.matches('"').count() == 1) && value.contains(['“', '”', '‘', '’', '„', '«'])
    {
        ("curly quotes cannot enclose text", "use straight quotes: \"…\"")
    } else if error.message().contains("escape") || error.message().contains("unicode") {
        (
            "a backslash in double quotes starts an escape",
            "put text with backslashes in single quotes; in an expression, write `beta` and `a/b` in place of LaTeX",
        )
    } else if key.ends_with(['\'', '’', '′']) || key.ends_with("/dt") {
        ("an equation's key is the state's name alone", "write `x = \"…\"` for dx/dt")
    } else if has_decimal_comma && !is_quoted && !value.starts_with('[') {
        (
            "a comma cannot stand in a number",
            "write decimals with a point, as in `0.5`, and thousands with no separator",
        )
    } else if value.starts_with('.') || value.starts_with("-.") {
        ("a number needs a digit before its point", "write `0.5`, not `.5`")
    } else if value.is_empty() || is_quoted || value.starts_with(['[', '{']) {
        (error.message(), "a line is `[table]` or `key = value`, with text and expressions in straight quotes")
    } else {
        ("this value is not a number, and is not in quotes", "put text and expressions in quotes, as in `a = \"1/10\"`")
    };
    Diagnostic::error(message).hint(hint)
}

/// Outside strings and comments, turns unusual spaces and minus signs into plain ones. No byte offset moves.
fn plain_signs(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let ends_word = |c: char| is_blank(c) || "\"'#=,[]{}".contains(c);
        let length = match first {
            '#' => rest.find('\n').unwrap_or(rest.len()),
            '"' | '\'' => string_length(rest),
            _ => rest.find(ends_word).unwrap_or(rest.len()).max(first.len_utf8()),
        };
        let (piece, after) = rest.split_at(length);
        let end = plain.len() + length;
        if !ends_word(first) {
            plain.push_str(&piece.replace(['−', '–'], "-"));
        } else if first.is_ascii() {
            plain.push_str(piece);
        }
        plain.extend(std::iter::repeat_n(' ', end - plain.len()));
        rest = after;
    }
    plain
}

/// The length of the string that starts the text, quotes included.
fn string_length(text: &str) -> usize {
    let (bytes, quote) = (text.as_bytes(), text.as_bytes()[0]);
    let width = if bytes.starts_with(&[quote; 3]) { 3 } else { 1 };
    let mut at = width;
    while at < bytes.len() && (width == 3 || bytes[at] != b'\n') {
        if bytes[at..].starts_with(&bytes[..width]) {
            // Up to two more quotes may belong to a multi-line string.
            return at + bytes[at..].iter().take(2 * width - 1).take_while(|&&byte| byte == quote).count();
        }
        at += if quote == b'"' && bytes[at] == b'\\' { 2 } else { 1 };
    }
    at.min(text.len())
}
