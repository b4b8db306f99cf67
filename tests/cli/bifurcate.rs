//! `bifurcate`, as a user meets it.
