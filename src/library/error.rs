//! What went wrong, and where.

use std::fmt;
use std::path::PathBuf;

use crate::diagnostic::{Diagnostic, Failure};

/// Everything that went wrong in one call. It prints as the command line would print it.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    messages: Vec<Message>,
}

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A study's file cannot be read, or has mistakes.
    Study,
    /// The study has no parameter or scenario of that name.
    UnknownName,
    /// A number is not allowed, as NaN is not for a parameter.
    InvalidValue,
    /// The question has no sense for this model, as equilibria have none when the equations depend on time.
    Unsupported,
    /// A report could not be built.
    Build,
    /// The operating system would not start threads.
    System,
}

/// One error or warning.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Message {
    /// What is wrong, in English.
    pub text: String,
    /// Where it is, if it is in a file.
    pub location: Option<Location>,
    /// What might mend it.
    pub hints: Vec<String>,
    rendered: String,
}

/// A place in one of the user's files.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file.
    pub path: PathBuf,
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
}

impl Error {
    /// What it is about.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// There is at least one.
    pub fn messages(&self) -> &[Message] {
        &self.messages
    }
}

impl ErrorKind {
    pub(super) fn of(self, failure: impl Into<Failure>) -> Error {
        Error { kind: self, messages: failure.into().0.iter().map(Message::new).collect() }
    }
}

impl Message {
    pub(super) fn new(diagnostic: &Diagnostic) -> Self {
        let location = diagnostic.place.as_ref().map(|place| {
            let (line, column) = place.line_and_column();
            Location { path: place.source.path.clone(), line, column }
        });
        let (text, hints) = (diagnostic.message.clone(), diagnostic.hints.clone());
        Self { text, location, hints, rendered: diagnostic.render(false) }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.rendered)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.messages.iter().try_for_each(|message| message.fmt(out))
    }
}

impl std::error::Error for Error {}
