//! The numerics of one system of ODEs. Nothing here knows of files, claims or documents.

pub mod continuation;
pub mod cycles;
pub mod equilibria;
pub mod fate;
pub mod flow;
pub mod linear;
pub mod stability;
