//! `document`, as a user meets it.
