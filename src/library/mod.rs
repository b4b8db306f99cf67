//! What other programs may use. Each public item here is a promise, so none is a type of the folders below.

pub mod check;
pub mod error;
pub mod model;
pub mod reports;
pub mod study;
mod threads;
