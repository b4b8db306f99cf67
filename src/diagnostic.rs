//! Errors and warnings as values, each with its place in a user's file.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A file of the user's, decoded.
#[derive(Debug, PartialEq, Eq)]
pub struct Source {
    pub path: PathBuf,
    pub text: String,
}

/// A run of bytes in a source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub source: Arc<Source>,
    pub span: Range<usize>,
}

impl Place {
    /// The text before and after the place, as far as the ends of its lines.
    fn margins(&self) -> (&str, &str) {
        let text = &self.source.text;
        let (before, after) = (text.get(..self.span.start), text.get(self.span.end..));
        let before = before.and_then(|text| text.rsplit('\n').next());
        (before.unwrap_or_default(), after.and_then(|text| text.lines().next()).unwrap_or_default())
    }

    /// Both from 1; the column counts characters.
    pub fn line_and_column(&self) -> (usize, usize) {
        let line = 1 + self.source.text.bytes().take(self.span.start).filter(|&byte| byte == b'\n').count();
        (line, 1 + self.margins().0.chars().count())
    }

    /// Generated files can be one enormous line.
    fn is_fit_to_quote(&self) -> bool {
        let (before, after) = self.margins();
        before.len() + self.span.len() + after.len() <= 2000
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.line_and_column();
        write!(out, "{}:{line}:{column}", self.source.path.display())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub place: Option<Place>,
    pub hints: Vec<String>,
}

impl Diagnostic {
    pub fn new(severity: Severity, message: impl Into<String>) -> Self {
        Self { severity, message: message.into(), place: None, hints: Vec::new() }
    }

    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message)
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message)
    }

    pub fn at(mut self, place: &Place) -> Self {
        self.place = Some(place.clone());
        self
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    /// The message with its file, line, column and an excerpt, as for a terminal.
    pub fn render(&self, colour: bool) -> String {
        use codespan_reporting::{diagnostic as report, files::SimpleFile, term};
        let mut shown = report::Diagnostic::new(match self.severity {
            Severity::Error => report::Severity::Error,
            Severity::Warning => report::Severity::Warning,
            Severity::Note => report::Severity::Note,
        })
        .with_message(&self.message)
        .with_notes(self.hints.clone());
        let file = match &self.place {
            Some(place) if !place.is_fit_to_quote() => {
                shown.notes.insert(0, format!("at {place}"));
                SimpleFile::new(String::new(), "")
            }
            Some(place) => {
                shown.labels.push(report::Label::primary((), place.span.clone()));
                SimpleFile::new(place.source.path.display().to_string(), place.source.text.as_str())
            }
            None => SimpleFile::new(String::new(), ""),
        };
        let mut buffer = if colour { term::termcolor::Buffer::ansi() } else { term::termcolor::Buffer::no_color() };
        match term::emit_to_write_style(&mut buffer, &term::Config::default(), &file, &shown) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => format!("{}: {}\n", file.name(), self.message),
        }
    }
}

/// Everything that went wrong in one step.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Failure(pub Vec<Diagnostic>);

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(vec![diagnostic])
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|diagnostic| out.write_str(&diagnostic.render(false)))
    }
}

/// The failure of something done to a file, such as "cannot write a.pdf: disk full".
pub fn cannot(verb: &str, path: &Path, error: &std::io::Error) -> Failure {
    Diagnostic::error(format!("cannot {verb} {}: {error}", path.display())).into()
}

/// Every value, or every error.
pub fn all<T>(results: impl IntoIterator<Item = Result<T, Failure>>) -> Result<Vec<T>, Failure> {
    let (mut values, mut errors) = (Vec::new(), Vec::new());
    for result in results {
        match result {
            Ok(value) => values.push(value),
            // Studies that share a model share its errors.
            Err(failure) => {
                errors.extend(failure.0.into_iter().filter(|error| !errors.contains(error)).collect::<Vec<_>>())
            }
        }
    }
    if errors.is_empty() { Ok(values) } else { Err(Failure(errors)) }
}

pub fn both<A, B>(first: Result<A, Failure>, second: Result<B, Failure>) -> Result<(A, B), Failure> {
    all([first.as_ref().map(drop), second.as_ref().map(drop)].map(|result| result.map_err(Failure::clone)))?;
    Ok((first?, second?))
}
