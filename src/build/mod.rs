//! Tasks, their cache, and output that is replaced atomically.
