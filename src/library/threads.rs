//! The threads that do the library's work.

use std::sync::LazyLock;

use super::error::{Error, ErrorKind};
use crate::diagnostic::Failure;
use crate::sync::threads;

/// The caller's stack may be too small for a deep expression or a long document.
pub fn on_own_threads<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    static POOL: LazyLock<Result<rayon::ThreadPool, Failure>> = LazyLock::new(|| threads(None));
    POOL.as_ref().map_err(|failure| ErrorKind::System.of(failure.clone()))?.install(work)
}
