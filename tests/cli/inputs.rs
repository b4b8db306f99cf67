//! `inputs`, as a user meets it.
