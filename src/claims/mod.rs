//! The theorem checker.
