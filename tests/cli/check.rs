//! `check`, as a user meets it.
