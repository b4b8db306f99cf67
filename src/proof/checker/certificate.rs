//! A proof as plain data.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::algebra::exact::{Polynomial, Product};
use crate::proof::formula::Formula;
use crate::proof::signs::Signs;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Certificate {
    /// What `v0`, `v1` and so on stand for.
    pub variables: Vec<String>,
    pub obligations: Vec<Obligation>,
    pub witnesses: Vec<Witness>,
}

/// A formula that no real values satisfy.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Obligation {
    /// What it shows, in English.
    pub about: String,
    pub formula: Formula,
    pub refutation: Tree,
}

/// Each step turns a solution of the facts before it into one of those after it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tree {
    pub steps: Vec<Step>,
    pub end: End,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum End {
    /// The facts contradict each other, by their signs alone.
    #[default]
    False,
    /// One tree for each alternative of a fact.
    Cases { of: Formula, branches: Arc<[Tree]> },
    /// One tree for each set of signs, and the sets cover all that the polynomial may have.
    Split { on: Polynomial, branches: Arc<[(Signs, Tree)]> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Step {
    /// Each product takes the place of the polynomial that it multiplies out to.
    Factor(Vec<Product>),
    /// The facts about these variables are dropped.
    Forget(Vec<usize>),
    Rewrite(Rewriting),
    /// The total has the signs that the sum of the terms may have.
    Sum {
        terms: Vec<Product>,
        total: Product,
    },
    /// An equation is linear in the variable, with this coefficient, and eliminates it.
    Solve {
        variable: usize,
        equation: Polynomial,
        coefficient: Product,
    },
    /// The quotient of two polynomials that are linear in the variable becomes the variable.
    Change {
        variable: usize,
        numerator: Polynomial,
        denominator: Polynomial,
        determinant: Product,
    },
}

/// `multiplier·of = into + quotient·equation`, where the multiplier is a sum of known sign and the equation is zero.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rewriting {
    pub of: Polynomial,
    pub multiplier: Vec<Product>,
    pub into: Product,
    pub quotient: Polynomial,
    pub equation: Polynomial,
}

/// A formula and a point that satisfies it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Witness {
    pub formula: Formula,
    /// Each may use the variables before it.
    pub point: Vec<(usize, Coordinate)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Coordinate {
    /// Such as `-7/20`.
    Rational(String),
    /// The polynomial changes sign between these ends.
    Root { of: Polynomial, between: [f64; 2] },
    /// An elementary function of a quotient.
    Function { name: String, of: [Polynomial; 2] },
}
