//! `import`, as a user meets it.
