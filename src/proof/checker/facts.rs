//! What is supposed at one place in a refutation, and what follows from it by the rules of signs.

use std::collections::BTreeMap;

use dashu_int::Sign;

use crate::algebra::exact::{Budgeted, MAX_VARIABLES, Polynomial, Product, VariableSet, budget};
use crate::proof::formula::Formula;
use crate::proof::signs::Signs;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Facts {
    pub variables: [Signs; MAX_VARIABLES],
    /// Of longer polynomials, where their terms do not show as much.
    pub known: BTreeMap<Polynomial, Signs>,
    /// The rest: alternatives, and the signs of products.
    pub open: Formula,
}

/// The signs that a polynomial may have, term by term, from those of its variables.
pub fn sign_by_terms(polynomial: &Polynomial, variables: &[Signs]) -> Budgeted<Signs> {
    let doubtful: Vec<usize> = polynomial.variables().iter().filter(|&it| variables[it] != Signs::POSITIVE).collect();
    if doubtful.is_empty() && polynomial.has_both_signs() {
        return Ok(Signs::ANY);
    }
    let mut sum = Signs::ZERO;
    for (monomial, size) in polynomial.terms() {
        budget::spend(1)?;
        let own = if size.sign() == Sign::Positive { Signs::POSITIVE } else { Signs::NEGATIVE };
        sum = sum + doubtful.iter().fold(own, |term, &it| term * variables[it].power(monomial.power(it)));
        if sum == Signs::ANY || doubtful.is_empty() {
            break;
        }
    }
    Ok(sum)
}

impl Facts {
    /// `None` if the formula contradicts itself.
    pub fn new(formula: &Formula) -> Budgeted<Option<Self>> {
        Self { variables: [Signs::ANY; MAX_VARIABLES], known: BTreeMap::new(), open: true.into() }.and(formula)
    }

    pub fn sign(&self, polynomial: &Polynomial) -> Budgeted<Signs> {
        let known = |it: &Polynomial| self.known.get(it).copied().unwrap_or(Signs::ANY);
        let is_negated = polynomial.terms().first().is_some_and(|term| term.1.sign() == Sign::Negative);
        let known = if is_negated { -known(&polynomial.negated()) } else { known(polynomial) };
        Ok(known & sign_by_terms(polynomial, &self.variables)?)
    }

    pub fn sign_of_product(&self, product: &Product) -> Budgeted<Signs> {
        product.0.iter().try_fold(Signs::POSITIVE, |all, (factor, power)| Ok(all * self.sign(factor)?.power(*power)))
    }

    pub fn sign_of_sum(&self, terms: &[Product]) -> Budgeted<Signs> {
        terms.iter().try_fold(Signs::ZERO, |sum, term| Ok(sum + self.sign_of_product(term)?))
    }

    /// With one more fact, and all that follows; `None` if that is a contradiction.
    pub fn and(mut self, formula: &Formula) -> Budgeted<Option<Self>> {
        self.open = self.open & formula.clone();
        loop {
            let open = self.open.simplified(&mut |factor| self.sign(factor))?;
            let mut has_learnt = false;
            for conjunct in open.conjuncts() {
                let Formula::Sign(product, signs) = conjunct else { continue };
                for (factor, power) in &product.0 {
                    let fits = |sign: &Signs| match product.0.len() {
                        1 => sign.power(*power).meets(*signs),
                        _ => sign.meets(Signs::NONZERO) || *power == 0 || signs.meets(Signs::ZERO),
                    };
                    has_learnt |= self.narrow(factor, Signs::ANY.each().filter(fits).fold(Signs::NONE, |a, b| a | b));
                }
            }
            self.open = open;
            let mut telling = BTreeMap::new();
            for (polynomial, signs) in std::mem::take(&mut self.known) {
                let own = sign_by_terms(&polynomial, &self.variables)?;
                if !own.meets(signs) {
                    return Ok(None);
                }
                telling.extend((!own.is_within(signs)).then_some((polynomial, signs & own)));
            }
            self.known = telling;
            if self.open.is(false) || self.variables.contains(&Signs::NONE) {
                return Ok(None);
            }
            if !has_learnt {
                return Ok(Some(self));
            }
        }
    }

    /// Whether that is news.
    fn narrow(&mut self, polynomial: &Polynomial, signs: Signs) -> bool {
        let is_plain = sign_by_terms(polynomial, &self.variables).map_or(true, |own| own.is_within(signs));
        let known = match polynomial.as_variable() {
            _ if is_plain => return false,
            Some(variable) => &mut self.variables[variable],
            None => self.known.entry(polynomial.clone()).or_insert(Signs::ANY),
        };
        std::mem::replace(known, *known & signs) != *known
    }

    /// The variables keep their signs.
    pub fn without(&self, variables: VariableSet) -> Self {
        let known = self.known.iter().filter(|(polynomial, _)| !polynomial.variables().meets(variables));
        let open = self.open.conjuncts().iter().filter(|fact| !fact.variables().meets(variables));
        let known = known.map(|(polynomial, signs)| (polynomial.clone(), *signs)).collect();
        Self { variables: self.variables, known, open: Formula::all(open.cloned()) }
    }

    /// All of them as one formula.
    pub fn formula(&self) -> Formula {
        let variables = self.variables.iter().enumerate().filter(|(_, signs)| **signs != Signs::ANY);
        let variables = variables.map(|(variable, signs)| (Polynomial::variable(variable), *signs));
        let known =
            variables.chain(self.known.clone()).map(|(it, signs)| Formula::Sign(Product::from(it).into(), signs));
        Formula::all(known.chain([self.open.clone()]))
    }
}
