//! The one way in for a user's files, whatever their encoding.

use std::ffi::OsStr;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

use super::limits;
use crate::diagnostic::{Diagnostic, Source};

/// Everything is read through this, so that a build can record its inputs.
pub trait Files: Send + Sync {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
}

pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let path = &spelt_as_on_disk(path);
        // Opening a named pipe waits for a writer, for ever if none comes.
        if !is_stream(path) && path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir()) {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "it is a named pipe or a device, and not a file"));
        }
        let mut bytes = Vec::new();
        std::fs::File::open(path)?.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        if bytes.len() > limits::FILE_BYTES {
            let message = format!("it is larger than the limit of {} MiB", limits::FILE_BYTES >> 20);
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
        }
        Ok(bytes)
    }
}

/// Whether the path names a stream that the shell has opened, as `/dev/stdin` and `<(…)` do.
pub fn is_stream(path: &Path) -> bool {
    ["/dev/stdin", "/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"].iter().any(|name| path.starts_with(name))
}

/// The path of the file that is meant. An accent may be one character or two, and Linux tells the two names apart
/// where macOS and a reader do not.
pub fn spelt_as_on_disk(path: &Path) -> PathBuf {
    if path.as_os_str().is_ascii() || path.exists() {
        return path.into();
    }
    let composed = |name: &OsStr| name.to_string_lossy().nfc().collect::<String>();
    path.components().fold(PathBuf::new(), |folder, part| {
        let as_typed = folder.join(part);
        let twin = || {
            let names = Path::new(".").join(&folder).read_dir().ok()?.flatten().map(|entry| entry.file_name());
            names.filter(|name| composed(name) == composed(part.as_os_str())).min()
        };
        (!as_typed.exists()).then(twin).flatten().map_or(as_typed, |name| folder.join(name))
    })
}

pub fn read_source(files: &dyn Files, path: &Path) -> Result<Arc<Source>, Diagnostic> {
    let refuse = |reason: String| Diagnostic::error(format!("cannot read {}: {reason}", path.display()));
    let bytes = files.read(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => refuse("there is no such file".into()),
        io::ErrorKind::IsADirectory => refuse("it is a folder, and a file is needed here".into()),
        _ => refuse(error.to_string()),
    })?;
    Ok(Arc::new(Source { path: path.into(), text: decode(&bytes).map_err(refuse)? }))
}

/// UTF-8, UTF-16 or, failing those, Windows-1252, with every line ending turned into `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    if let Some(line) = (encoding == WINDOWS_1252).then(|| garbled_line(bytes)).flatten() {
        return Err(format!("the encoding of line {line} cannot be told; save the file as UTF-8"));
    }
    let text = encoding
        .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
        .ok_or_else(|| format!("it is not valid {}; save it as UTF-8", encoding.name()))?;
    if text.contains('\0') {
        return Err("it is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8".into());
    }
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"))
}

/// The line of the first byte that is not UTF-8, if reading the file as Windows-1252 would garble it: when most of
/// its accented text is UTF-8 after all, or when it has whole words that are not ASCII, as other alphabets do.
fn garbled_line(bytes: &[u8]) -> Option<usize> {
    let valid = std::str::from_utf8(bytes).err()?.valid_up_to();
    let accented = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    let strays = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    let has_foreign_word = bytes.windows(5).any(|run| run.iter().all(|&byte| byte > 0xa0));
    (accented > strays || has_foreign_word).then(|| 1 + bytes[..valid].iter().filter(|&&byte| byte == b'\n').count())
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    // In UTF-16 every other byte of Latin text is zero.
    let mostly_zero = |first: usize| 4 * bytes.iter().skip(first).step_by(2).filter(|&&b| b == 0).count() > bytes.len();
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}
