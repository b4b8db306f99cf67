//! Dense linear algebra that never hangs.
