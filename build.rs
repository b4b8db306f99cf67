//! Fingerprints the program's own source, so that no result cached by another build is ever reused.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

/// Sources that only present results. No number depends on them, so editing them keeps the cached numerics.
const PRESENTATION: [&str; 4] = ["src/cli", "src/document", "src/figures", "templates"];

fn main() -> std::io::Result<()> {
    let mut sources = Vec::new();
    for top in ["Cargo.toml", "Cargo.lock", "src", "templates"] {
        collect(Path::new(top), &mut sources)?;
    }
    sources.sort();
    let (mut whole, mut numerics) = (DefaultHasher::new(), DefaultHasher::new());
    for path in &sources {
        // Files rather than folders: a new file matters only once a listed one names it.
        println!("cargo::rerun-if-changed={}", path.display());
        let source = (path, std::fs::read(path)?);
        source.hash(&mut whole);
        if !PRESENTATION.iter().any(|folder| path.starts_with(folder)) {
            source.hash(&mut numerics);
        }
    }
    println!("cargo::rustc-env=NULLCLINE_WHOLE={:016x}", whole.finish());
    println!("cargo::rustc-env=NULLCLINE_NUMERICS={:016x}", numerics.finish());
    Ok(())
}

fn collect(path: &Path, sources: &mut Vec<PathBuf>) -> std::io::Result<()> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if name == "tests" || name == "tests.rs" || name.starts_with('.') || name.ends_with('~') {
        return Ok(());
    }
    if path.is_dir() {
        for entry in path.read_dir()? {
            collect(&entry?.path(), sources)?;
        }
    } else if path.is_file() {
        sources.push(path.to_owned());
    }
    Ok(())
}
