//! The expression language: syntax, exact derivatives, evaluation and printing.

pub mod ast;
pub mod constant;
pub mod function;
mod graph;
mod interval;
pub mod lower;
mod operation;
pub mod parse;
pub mod predicate;
pub mod print;
mod rounded;
mod scalar;
mod tape;
#[cfg(test)]
mod tests;
mod wide;

pub use graph::{Exact, Graph, Node, NodeId};
pub use interval::Interval;
pub use operation::{Binary, Unary};
pub use rounded::Rounded;
pub use scalar::Scalar;
pub use tape::{Bound, Tape};
pub use wide::{Real, Wide};
