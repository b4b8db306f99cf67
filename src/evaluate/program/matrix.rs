//! Determinants and the like as expressions, so that they carry rounding errors and have derivatives.

use std::cell::RefCell;
use std::ops::{Add, Mul, Neg, Sub};

use super::Term;
use super::compile::Compiler;
use crate::expr::lower::Scope;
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

impl Compiler<'_> {
    fn charpoly(&mut self, entries: &[NodeId]) -> Result<Vec<NodeId>, String> {
        let n = entries.len().isqrt();
        if n > LARGEST_DETERMINANT {
            return Err(format!("determinants are expanded for at most {LARGEST_DETERMINANT} states"));
        }
        let units = [0.0, 1.0].map(|value| self.graph().constant(value));
        let graph = RefCell::new(self.graph());
        let symbol = |node| Symbol(&graph, node);
        Ok(expand_charpoly(n, |i, j| symbol(entries[i * n + j]), units.map(symbol)).iter().map(|c| c.1).collect())
    }

    fn determinant(&mut self, entries: &[NodeId]) -> Result<NodeId, String> {
        let constant = self.charpoly(entries)?[0];
        Ok(if entries.len().is_multiple_of(2) { constant } else { self.graph().neg(constant) })
    }

    fn jacobian(&mut self) -> Vec<NodeId> {
        self.system.jacobian_of(&mut self.program.graph, &self.system.rates)
    }

    /// `trace`, `det`, `charpoly` or `reproduction`.
    pub(super) fn of_jacobian(&mut self, name: &str, equilibrium: usize, k: Option<NodeId>) -> Result<NodeId, String> {
        let (n, jacobian, zero) = (self.system.dimension(), self.jacobian(), self.graph().constant(0.0));
        let body = match name {
            "trace" => jacobian.iter().step_by(n + 1).fold(zero, |sum, &entry| self.graph().add(sum, entry)),
            "det" => self.determinant(&jacobian)?,
            "charpoly" => {
                let k = k.and_then(|k| self.program.graph.as_constant(k)).filter(|k| k.fract() == 0.0 && *k >= 0.0);
                let k = k.ok_or("`charpoly` needs a whole number as its power")?;
                self.charpoly(&jacobian)?.get(k as usize).copied().unwrap_or(zero)
            }
            _ => {
                let [births, losses] = self.next_generation()?;
                self.term(Term::Radius { births, losses })
            }
        };
        let body = self.at(equilibrium, body);
        // On a switch the derivatives above are those of one side, which need not be a Jacobian.
        Ok(if self.system.switches.is_empty() { body } else { self.term(Term::Smooth { equilibrium, body }) })
    }

    /// F and V, row by row, as functions of the state.
    pub fn next_generation(&mut self) -> Result<[Vec<NodeId>; 2], String> {
        let split = self.study.reproduction.as_ref().ok_or("the study has no [reproduction] table")?;
        let states: Vec<usize> = split.compartments.iter().filter_map(|name| self.study.variable(name)).collect();
        let (mut births, mut losses) = (Vec::new(), Vec::new());
        for (name, &row) in split.compartments.iter().zip(&states) {
            let new = match split.new.get(name) {
                Some(new) => self.compile(&new.expr)?,
                None => self.graph().constant(0.0),
            };
            let lost = self.program.graph.sub(new, self.system.rates[row]);
            for &column in &states {
                births.push(self.through_terms(new, column)?);
                losses.push(self.through_terms(lost, column)?);
            }
        }
        Ok([births, losses])
    }

    /// det(F − u V), which vanishes where `u` is an eigenvalue of F V⁻¹.
    pub(super) fn pencil(&mut self, births: &[NodeId], losses: &[NodeId], variable: usize) -> Result<NodeId, String> {
        let graph = self.graph();
        let u = graph.variable(variable);
        let entry = |(&birth, &loss)| {
            let scaled = graph.mul(u, loss);
            graph.sub(birth, scaled)
        };
        let entries: Vec<NodeId> = births.iter().zip(losses).map(entry).collect();
        self.determinant(&entries)
    }

    /// How a coordinate of an equilibrium moves with a parameter, by Cramer's rule.
    pub(super) fn sensitivity(&mut self, equilibrium: usize, state: usize, by: usize) -> Result<NodeId, String> {
        let (n, mut matrix) = (self.system.dimension(), self.jacobian());
        let mut push = self.program.graph.derivatives(&self.system.rates, by);
        // A conserved total takes the place of the equation that it makes redundant.
        for total in &self.system.conserved {
            push[total.pivot] = self.graph().constant(0.0);
            for (column, &weight) in total.weights.iter().enumerate() {
                matrix[total.pivot * n + column] = self.graph().constant(weight);
            }
        }
        let denominator = self.determinant(&matrix)?;
        for (row, push) in push.into_iter().enumerate() {
            matrix[row * n + state] = self.graph().neg(push);
        }
        let ratio = self.determinant(&matrix).map(|numerator| self.graph().div(numerator, denominator))?;
        Ok(self.at(equilibrium, ratio))
    }
}
