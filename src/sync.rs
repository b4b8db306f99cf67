//! Locks and cells for work that threads share.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

/// A panic in one report must not spread to the others through a lock.
pub fn held<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Unlike `get_or_init` this never waits, so it cannot deadlock with work that a thread has stolen.
pub fn once<T>(cell: &OnceLock<T>, make: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = make();
        cell.get_or_init(|| value)
    })
}
