//! `build`, as a user meets it.
