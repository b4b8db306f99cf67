//! Solutions in time.

mod scheme;

pub use scheme::Scheme;
