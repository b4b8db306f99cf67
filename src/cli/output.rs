//! Results go to standard output, and messages to standard error.

use std::io::{ErrorKind, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use crate::diagnostic::{Diagnostic, Failure, Severity};

static QUIET: AtomicBool = AtomicBool::new(false);

/// Silences all messages but errors.
pub fn set_quiet(quiet: bool) {
    QUIET.store(quiet, Ordering::Relaxed);
}

pub fn is_quiet() -> bool {
    QUIET.load(Ordering::Relaxed)
}

/// Writes a result. A reader that has closed the pipe wants no more, which is no error.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut out = std::io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Diagnostic::error(format!("cannot write to standard output: {error}")).into())
        }
        _ => Ok(()),
    }
}

pub fn print_json(value: &impl serde::Serialize) -> Result<(), Failure> {
    let text = serde_json::to_string_pretty(value).map_err(|error| Diagnostic::error(error.to_string()))?;
    print(&(text + "\n"))
}

pub fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

pub fn report(diagnostics: &[Diagnostic]) {
    let colour = wants_colour(&std::io::stderr());
    for diagnostic in diagnostics.iter().filter(|it| it.severity == Severity::Error || !is_quiet()) {
        message(&diagnostic.render(colour));
    }
}

/// Says something that `--quiet` silences.
pub fn inform(line: &str) {
    if !is_quiet() {
        message(&format!("{line}\n"));
    }
}

pub fn message(text: &str) {
    // With standard error gone, there is nowhere left to complain.
    let _ = std::io::stderr().write_all(text.as_bytes());
}
