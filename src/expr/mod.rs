//! The expression language: syntax, exact derivatives, evaluation and printing.

pub mod ast;
pub mod parse;
pub mod print;
