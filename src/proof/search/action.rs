//! A way to go on from some facts, and how promising it is.

use crate::algebra::exact::{Budgeted, Polynomial, Product};
use crate::proof::checker::{Facts, Step};
use crate::proof::formula::Formula;
use crate::proof::signs::Signs;

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Steps(Vec<Step>),
    Cases(Formula),
    Split(Polynomial, Vec<Signs>),
    /// Two splits at once, at the ends of a narrow interval for a variable.
    Bracket(usize, [Polynomial; 2]),
}

#[derive(Clone)]
pub struct Move {
    /// It only orders the moves. One unit is about a doubling of the work.
    pub cost: f64,
    /// Whether it may leave the problem no simpler.
    pub is_guess: bool,
    pub action: Action,
}

pub fn cost_of_size(terms: usize) -> f64 {
    libm::log2(terms.max(1) as f64)
}

impl Move {
    pub fn sure(cost: f64, action: Action) -> Self {
        Self { cost, is_guess: false, action }
    }

    pub fn guess(cost: f64, action: Action) -> Self {
        Self { cost, is_guess: true, action }
    }
}

impl Action {
    pub fn on_each_sign(facts: &Facts, polynomial: &Polynomial) -> Budgeted<Self> {
        let mut signs: Vec<Signs> = facts.sign(polynomial)?.each().collect();
        // A point that ends the search is more likely off the zero set.
        signs.sort_by_key(|sign| *sign == Signs::ZERO);
        Ok(Self::Split(polynomial.clone(), signs))
    }

    /// A split on the shortest factor whose sign is open.
    pub fn on_a_factor(facts: &Facts, product: &Product) -> Budgeted<Option<Self>> {
        let mut factors: Vec<&Polynomial> = product.factors().collect();
        factors.sort();
        for factor in factors {
            if facts.sign(factor)?.each().count() > 1 {
                return Self::on_each_sign(facts, factor).map(Some);
            }
        }
        Ok(None)
    }
}
