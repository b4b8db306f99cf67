//! Keeps a user's file that stands where an output is to go.

use std::fs;
use std::path::Path;

use crate::diagnostic::{Diagnostic, Failure, cannot};

/// Renames `notes.pdf` to the first free one of `notes.saved.pdf`, `notes.saved-2.pdf` and so on, and says so.
pub fn set_aside(path: &Path) -> Result<Diagnostic, Failure> {
    let ending = path.extension().map(|ending| format!(".{}", ending.display())).unwrap_or_default();
    let names = (1..).map(|n| if n == 1 { format!("saved{ending}") } else { format!("saved-{n}{ending}") });
    let free = names.map(|name| path.with_extension(name)).find(|name| name.symlink_metadata().is_err());
    let free = free.unwrap_or_default();
    fs::rename(path, &free).map_err(|error| cannot("set aside", path, &error))?;
    let message = format!("{} is not as nullcline wrote it, so it was set aside as {}", path.display(), free.display());
    Ok(Diagnostic::warning(message).hint("delete that file if you do not need it"))
}
