//! End-to-end tests of the real binary. They share one test program, which links once.

mod analyse;
mod assumptions;
mod automatic;
mod bifurcate;
mod build;
mod cases;
mod changes;
mod check;
mod derive;
mod document;
mod figures;
mod import;
mod inputs;
mod latex;
mod proofs;
mod prove;
mod simulate;
mod support;
mod text;
mod thesis;
mod totals;
