//! The lines of a file, with continuations joined and arrays written out.

use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Place, Source};
use crate::import::limits::EXPANDED_TEXT;

#[derive(Clone)]
pub struct Line {
    pub text: String,
    pub place: Place,
    /// Whether the line has a range of its own, as `x[1..3](0)=…` does.
    pub is_ranged: bool,
}

impl Line {
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(&self.place)
    }

    pub fn warning(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(message).at(&self.place)
    }

    /// As it stands in the file, with its comment and its continuations.
    pub fn written(&self) -> &str {
        self.place.source.text[self.place.span.clone()].trim()
    }

    fn is_comment(&self) -> bool {
        self.text.starts_with(['#', '"'])
    }

    /// `done`, or any other lone word that starts with d.
    fn is_last(&self) -> bool {
        let (word, rest) = self.text.split_once(char::is_whitespace).unwrap_or((&self.text, ""));
        word.starts_with(['d', 'D'])
            && word.chars().all(char::is_alphabetic)
            && !rest.trim_start().starts_with(['=', '/', '\'', '('])
    }
}

/// Up to `done`, with blank lines left out.
pub fn read(source: &Arc<Source>) -> Result<Vec<Line>, Diagnostic> {
    let mut joined = join(source).into_iter().take_while(|line| !line.is_last());
    let mut lines = Vec::new();
    let mut size = 0;
    while let Some(line) = joined.next() {
        let (indices, templates) = match split_range(&line)? {
            Some((range, _)) if line.text.starts_with('%') => {
                (Some(range), joined.by_ref().take_while(|line| !line.text.starts_with('%')).collect())
            }
            Some((range, text)) => (Some(range), vec![Line { text, is_ranged: true, ..line }]),
            // XPPAUT takes this for an array's initial values and, finding no range, sets none.
            None if line.text.contains("](0)") && !line.is_comment() => {
                return Err(line.error("XPPAUT ignores an initial value with one subscript").hint("write `x1(0)=…`"));
            }
            None => (None, vec![line]),
        };
        let [first, last] = indices.unwrap_or([0, 0]);
        let count = if templates.is_empty() { 0 } else { (last - first).abs() + 1 };
        for index in (0..count).map(|step| first + step * (last - first).signum()) {
            for template in &templates {
                size += template.text.len() + 8;
                if size > EXPANDED_TEXT {
                    let limit = EXPANDED_TEXT >> 20;
                    return Err(template.error(format!("with its arrays written out, the file exceeds {limit} MiB")));
                }
                lines.push(Line { text: subscripted(template, indices.map(|_| index))?, ..template.clone() });
            }
        }
    }
    Ok(lines)
}

/// A backslash anywhere, even in a comment, ends its line there and joins the next one on. XPPAUT reads the first
/// line of a file by itself, so a comment there is the exception.
fn join(source: &Arc<Source>) -> Vec<Line> {
    let mut lines = Vec::new();
    let (mut text, mut start, mut end) = (String::new(), 0, 0);
    for physical in source.text.split_inclusive('\n') {
        let is_opening_comment = end == 0 && physical.trim_start().starts_with('#');
        let halves = physical.split_once('\\').filter(|_| !is_opening_comment);
        let (kept, is_continued) = halves.map_or((physical, false), |(kept, _)| (kept, true));
        text.push_str(kept);
        let span = start..end + physical.trim_end().len();
        end += physical.len();
        if is_continued && end < source.text.len() {
            continue;
        }
        let whole = text.trim();
        // `#` also marks a convolution, inside braces.
        let code = if whole.starts_with('#') || whole.contains('{') { None } else { whole.split('#').next() };
        if !whole.is_empty() {
            let place = Place { source: source.clone(), span };
            lines.push(Line { text: code.unwrap_or(whole).trim_end().to_owned(), place, is_ranged: false });
        }
        (text, start) = (String::new(), end);
    }
    lines
}

/// The ends of `[1..n]`, and the line with `[j]` in its place.
fn split_range(line: &Line) -> Result<Option<([i64; 2], String)>, Diagnostic> {
    let parts = line.text.split_once("..").filter(|_| !line.is_comment());
    let parts = parts.and_then(|(left, right)| Some((left.rsplit_once('[')?, right.split_once(']')?)));
    let Some(((before, first), (last, after))) = parts else { return Ok(None) };
    match (first.trim().parse::<i32>(), last.trim().parse::<i32>()) {
        (Ok(first), Ok(last)) => Ok(Some(([first.into(), last.into()], format!("{before}[j]{after}")))),
        _ => Err(line.error(format!("the ends of the range `[{first}..{last}]` must be whole numbers"))),
    }
}

/// The line with each subscript replaced by its digits.
fn subscripted(line: &Line, index: Option<i64>) -> Result<String, Diagnostic> {
    if line.is_comment() || line.text.starts_with('%') || is_integral(&line.text) {
        return Ok(line.text.clone());
    }
    let mut pieces = line.text.split('[');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (subscript, rest) = piece.split_once(']').ok_or_else(|| line.error("a `[` is not closed"))?;
        let value = subscript_value(&subscript.replace(' ', ""), index).ok_or_else(|| {
            let error = line.error(format!("cannot read the subscript `[{subscript}]`"));
            error.hint("a subscript is a whole number n or, in an array, one of j, j+n, j-n and j*n")
        })?;
        text += &format!("{value}{rest}");
    }
    Ok(text)
}

fn subscript_value(subscript: &str, index: Option<i64>) -> Option<i64> {
    let whole = |text: &str| text.parse::<i32>().ok().map(i64::from);
    let Some(rest) = subscript.strip_prefix('j') else { return whole(subscript) };
    match rest.split_at_checked(1) {
        None if rest.is_empty() => index,
        Some(("*", factor)) => Some(index? * whole(factor)?),
        Some(("+" | "-", _)) => Some(index? + whole(rest)?),
        _ => None,
    }
}

/// Whether the text holds `int{…}` or `int[…]{…}`.
pub fn is_integral(text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    text.contains("int{") || (text.contains("int[") && text.contains("]{"))
}
