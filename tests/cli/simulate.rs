//! `simulate`, as a user meets it.
