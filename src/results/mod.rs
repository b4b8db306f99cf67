//! What a report says about a study, as plain data.

pub mod plots;
