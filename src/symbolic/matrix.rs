//! Determinants and the like as expressions, so that they carry rounding errors and have derivatives.

use std::cell::RefCell;
use std::ops::{Add, Mul, Neg, Sub};

use crate::expr::{Binary, Graph, NodeId};
use crate::numeric::linear::expand_charpoly;

/// The expansion grows as 2ⁿ.
const LARGEST_DETERMINANT: usize = 12;

#[derive(Clone, Copy)]
struct Symbol<'a>(&'a RefCell<&'a mut Graph>, NodeId);

macro_rules! operator {
    ($name:ident, $method:ident) => {
        impl $name for Symbol<'_> {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self(self.0, self.0.borrow_mut().binary(Binary::$name, self.1, other.1))
            }
        }
    };
}
operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);

impl Neg for Symbol<'_> {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0, self.0.borrow_mut().neg(self.1))
    }
}

impl PartialEq for Symbol<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.1 == other.1
    }
}

pub fn charpoly(graph: &mut Graph, entries: &[NodeId]) -> Result<Vec<NodeId>, String> {
    let n = entries.len().isqrt();
    if n > LARGEST_DETERMINANT {
        return Err(format!("determinants are expanded for at most {LARGEST_DETERMINANT} states"));
    }
    let units = [0.0, 1.0].map(|value| graph.constant(value));
    let graph = RefCell::new(graph);
    let symbol = |node| Symbol(&graph, node);
    Ok(expand_charpoly(n, |i, j| symbol(entries[i * n + j]), units.map(symbol)).iter().map(|c| c.1).collect())
}

pub fn determinant(graph: &mut Graph, entries: &[NodeId]) -> Result<NodeId, String> {
    let constant = charpoly(graph, entries)?[0];
    Ok(if entries.len().is_multiple_of(2) { constant } else { graph.neg(constant) })
}

/// det(F − u V), which vanishes where `u` is an eigenvalue of F V⁻¹.
pub fn pencil(graph: &mut Graph, births: &[NodeId], losses: &[NodeId], variable: usize) -> Result<NodeId, String> {
    let u = graph.variable(variable);
    let entry = |(&birth, &loss)| {
        let scaled = graph.mul(u, loss);
        graph.sub(birth, scaled)
    };
    let entries: Vec<NodeId> = births.iter().zip(losses).map(entry).collect();
    determinant(graph, &entries)
}
