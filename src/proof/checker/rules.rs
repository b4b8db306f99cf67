//! The rules of inference.

use std::collections::BTreeMap;

use super::certificate::{End, Rewriting, Step, Tree};
use super::facts::Facts;
use crate::algebra::exact::{Budgeted, MAX_VARIABLES, Polynomial, Product, TooLarge};
use crate::proof::formula::Formula;
use crate::proof::signs::Signs;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rejection {
    TooLarge,
    /// What is wrong, in English.
    Invalid(&'static str),
}

impl From<TooLarge> for Rejection {
    fn from(_: TooLarge) -> Self {
        Self::TooLarge
    }
}

pub(super) fn require(condition: bool, otherwise: &'static str) -> Result<(), Rejection> {
    if condition { Ok(()) } else { Err(Rejection::Invalid(otherwise)) }
}

/// Follows a tree until each branch has met a contradiction, which `None` stands for.
pub fn replay(mut facts: Option<Facts>, tree: &Tree) -> Result<(), Rejection> {
    for step in &tree.steps {
        let Some(before) = facts else { return Ok(()) };
        facts = apply(&before, step)?;
    }
    let Some(facts) = facts else { return Ok(()) };
    match &tree.end {
        End::False => Err(Rejection::Invalid("a branch ends without a contradiction")),
        End::Cases { of, branches } => {
            require(facts.open.conjuncts().contains(of), "the cases are not those of a fact")?;
            require(of.disjuncts().len() == branches.len(), "a case is missing")?;
            of.disjuncts().iter().zip(&**branches).try_for_each(|(case, tree)| replay(facts.clone().and(case)?, tree))
        }
        End::Split { on, branches } => {
            let covered = branches.iter().fold(Signs::NONE, |covered, (signs, _)| covered | *signs);
            require(facts.sign(on)?.is_within(covered), "a sign is missing from a split")?;
            let supposing = |signs: Signs| facts.clone().and(&Formula::polynomial(on, signs));
            branches.iter().try_for_each(|(signs, tree)| replay(supposing(*signs)?, tree))
        }
    }
}

fn total(terms: &[Product]) -> Budgeted<Polynomial> {
    terms.iter().try_fold(Polynomial::constant(0), |sum, term| Ok(sum.plus(&term.expand()?)))
}

/// The facts after a step; `None` if they contradict each other.
pub fn apply(facts: &Facts, step: &Step) -> Result<Option<Facts>, Rejection> {
    let replacing = |new: BTreeMap<Polynomial, Product>| facts.formula().replacing(&new);
    let formula = match step {
        Step::Factor(products) => {
            replacing(products.iter().map(|it| Ok((it.expand()?, it.clone()))).collect::<Budgeted<_>>()?)?
        }
        Step::Forget(variables) => {
            return Ok(Some(facts.without(variables.iter().copied().filter(|&it| it < MAX_VARIABLES).collect())));
        }
        Step::Rewrite(Rewriting { of, multiplier, into, quotient, equation }) => {
            let sign = facts.sign_of_sum(multiplier)?;
            require(sign.is_strict(), "a multiplier has no known sign")?;
            require(facts.sign(equation)? == Signs::ZERO, "a rewriting uses no equation")?;
            let right = into.expand()?.plus(&quotient.times(equation)?);
            require(total(multiplier)?.times(of)? == right, "a rewriting is no identity")?;
            let unit = Polynomial::constant(if sign == Signs::POSITIVE { 1 } else { -1 });
            replacing([(of.clone(), Product::from(unit).times(into))].into())?
        }
        Step::Sum { terms, total: sum } => {
            require(total(terms)? == sum.expand()?, "a sum is wrong")?;
            return Ok(facts.clone().and(&Formula::sign(sum, facts.sign_of_sum(terms)?))?);
        }
        Step::Solve { variable, equation, coefficient } => {
            require(facts.sign(equation)? == Signs::ZERO, "what is solved is no equation")?;
            require(coefficient.expand()? == linear(equation, *variable)?[1], "a coefficient is wrong")?;
            require(!facts.sign_of_product(coefficient)?.meets(Signs::ZERO), "a coefficient may be zero")?;
            substituted(facts, step, coefficient)?
        }
        Step::Change { variable, numerator, denominator, determinant } => {
            let ([p0, p1], [q0, q1]) = (linear(numerator, *variable)?, linear(denominator, *variable)?);
            require(determinant.expand()? == p1.times(&q0)?.minus(&p0.times(&q1)?), "a determinant is wrong")?;
            let signs = facts.sign_of_product(determinant)? * facts.sign(denominator)?;
            require(!signs.meets(Signs::ZERO), "a change of variable may have no inverse")?;
            // The divisor of the inverse is the determinant over the denominator.
            let is_plain = *denominator == Polynomial::constant(1);
            let divisor = if is_plain { determinant.clone() } else { substitution(step)?.2.into() };
            substituted(facts, step, &divisor)? & Formula::sign(&divisor, signs)
        }
    };
    Ok(Facts::new(&formula)?)
}

fn linear(polynomial: &Polynomial, variable: usize) -> Result<[Polynomial; 2], Rejection> {
    let parts = (variable < MAX_VARIABLES).then(|| polynomial.linear(variable)).flatten();
    parts.ok_or(Rejection::Invalid("a polynomial is not linear in its variable"))
}

/// The variable that a step replaces, and the numerator and denominator of its old value in terms of the new ones.
pub fn substitution(step: &Step) -> Result<(usize, Polynomial, Polynomial), Rejection> {
    match step {
        Step::Solve { variable, equation, .. } => {
            let [constant, coefficient] = linear(equation, *variable)?;
            Ok((*variable, constant.negated(), coefficient))
        }
        Step::Change { variable, numerator, denominator, .. } => {
            let ([p0, p1], [q0, q1]) = (linear(numerator, *variable)?, linear(denominator, *variable)?);
            let new = Polynomial::variable(*variable);
            Ok((*variable, q0.times(&new)?.minus(&p0), p1.minus(&q1.times(&new)?)))
        }
        Step::Factor(_) | Step::Forget(_) | Step::Rewrite(_) | Step::Sum { .. } => {
            Err(Rejection::Invalid("this replaces no variable"))
        }
    }
}

/// A factor of degree k becomes a polynomial over the k-th power of the divisor, which is not zero.
fn substituted(facts: &Facts, step: &Step, divisor: &Product) -> Result<Formula, Rejection> {
    let ((variable, above, below), formula) = (substitution(step)?, facts.formula());
    let mut new = BTreeMap::new();
    for factor in formula.polynomials().into_iter().filter(|factor| factor.degree(variable) > 0) {
        let product = Product::from(factor.substituted(variable, &above, &below)?);
        let product = product.times(&divisor.power(factor.degree(variable) % 2));
        new.insert(factor, product);
    }
    Ok(formula.replacing(&new)?)
}
