//! `analyse`, as a user meets it.
