//! `figures`, as a user meets it.
