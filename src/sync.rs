//! Threads, and the locks and cells that they share.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use crate::diagnostic::{Diagnostic, Failure};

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

/// Deep expressions and long documents recurse. A stack costs only address space until it is used,
/// and the smaller sizes are for systems that limit address space.
const STACK_SIZES: [usize; 3] = [128 << 20, 32 << 20, 8 << 20];

/// One thread for each core, unless `jobs` says otherwise.
pub fn threads(jobs: Option<u16>) -> Result<rayon::ThreadPool, Failure> {
    let start =
        |size| rayon::ThreadPoolBuilder::new().num_threads(jobs.map_or(0, usize::from)).stack_size(size).build();
    let [large, medium, small] = STACK_SIZES;
    let pool = start(large).or_else(|_| start(medium)).or_else(|_| start(small));
    pool.map_err(|error| Diagnostic::error(format!("cannot start threads: {error}")).hint("try fewer --jobs").into())
}
