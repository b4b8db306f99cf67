//! Moves that use an equation which is not linear: remainders by it, and the removal of square roots.

use std::collections::BTreeSet;

use super::action::{Action, Move, cost_of_size};
use crate::algebra::exact::{Budgeted, Polynomial, Product, budget, factor};
use crate::proof::checker::{Facts, Rewriting, Step};
use crate::proof::signs::Signs;

/// The most steps that one move may take to prepare.
const MAX_PREPARATION: u64 = 150_000;

pub fn moves(facts: &Facts, telling: &[(Polynomial, Signs)], live: &BTreeSet<Polynomial>) -> Budgeted<Vec<Move>> {
    let mut found = Vec::new();
    for (equation, _) in telling.iter().filter(|(_, signs)| *signs == Signs::ZERO) {
        let is_solvable = equation.variables().iter().any(|variable| equation.degree(variable) == 1);
        for variable in equation.variables().iter().filter(|&variable| equation.degree(variable) > 1) {
            let coefficients = equation.coefficients(variable);
            let is_pure = coefficients[1..coefficients.len() - 1].iter().all(Polynomial::is_zero);
            // The root that a surd stands for is the last of its equation's variables.
            let is_surd = is_pure && equation.variables().iter().last() == Some(variable);
            let others: Vec<_> = live.iter().filter(|it| *it != equation && it.degree(variable) > 0).collect();
            if !others.is_empty() && (is_surd || !is_solvable) {
                let root = Root { facts, equation, variable, leading: factor(&coefficients[coefficients.len() - 1])? };
                let steps = MAX_PREPARATION.min(budget::left() / 8);
                found.extend(budget::within(steps, || root.step(&others, is_pure, is_surd)).ok().flatten());
            }
        }
    }
    Ok(found)
}

/// A variable as a root of an equation.
struct Root<'a> {
    facts: &'a Facts,
    equation: &'a Polynomial,
    variable: usize,
    leading: Product,
}

impl Root<'_> {
    fn step(&self, others: &[&Polynomial], is_pure: bool, is_surd: bool) -> Budgeted<Option<Move>> {
        let (facts, variable, degree) = (self.facts, self.variable, self.equation.degree(self.variable));
        let size = cost_of_size(others.iter().map(|it| it.len()).sum()) / 2.0;
        if facts.sign_of_product(&self.leading)?.meets(Signs::ZERO) {
            return Ok(Action::on_a_factor(facts, &self.leading)?.map(|action| Move::guess(16.0 + size, action)));
        }
        let higher: Vec<_> = others.iter().filter(|it| it.degree(variable) >= degree).collect();
        if !higher.is_empty() {
            // An equation that is reduced is a step of Euclid's algorithm.
            let has_equation = higher.iter().any(|it| facts.known.get(it) == Some(&Signs::ZERO));
            let steps = higher.into_iter().map(|it| self.remainder(it)).collect::<Budgeted<_>>()?;
            let cost = if is_surd {
                2.0
            } else if has_equation {
                5.0
            } else {
                11.0
            };
            return Ok(Some(Move::sure(cost + size, Action::Steps(steps))));
        }
        if degree > 2 {
            return Ok(None);
        }
        if !is_pure {
            // The derivative is the square root of the discriminant.
            let (numerator, two) = (self.equation.derivative(variable), Product::from(Polynomial::constant(2)));
            let (denominator, determinant) = (Polynomial::constant(1), two.times(&self.leading));
            let step = Step::Change { variable, numerator, denominator, determinant };
            return Ok(Some(Move::guess(13.0 + size, Action::Steps(vec![step]))));
        }
        let known_first = others.iter().min_by_key(|it| (!facts.known.contains_key(it), it.len()));
        let action = known_first.map(|polynomial| self.conjugate(polynomial)).transpose()?.flatten();
        Ok(action.map(|action| Move::sure(if is_surd { 7.0 } else { 11.0 } + size, action)))
    }

    fn remainder(&self, of: &Polynomial) -> Budgeted<Step> {
        let (mut count, mut quotient, mut rest) = of.pseudo_divided(self.equation, self.variable)?;
        if count % 2 == 1 && !self.facts.sign_of_product(&self.leading)?.is_strict() {
            let leading = self.leading.expand()?;
            (count, quotient, rest) = (count + 1, quotient.times(&leading)?, rest.times(&leading)?);
        }
        let (of, multiplier, equation) = (of.clone(), vec![self.leading.power(count)], self.equation.clone());
        Ok(Step::Rewrite(Rewriting { of, multiplier, into: rest.into(), quotient, equation }))
    }

    /// Where a and bw have opposite signs, a + bw has that of a² − b²w², up to the sign of a.
    fn conjugate(&self, of: &Polynomial) -> Budgeted<Option<Action>> {
        let (facts, root) = (self.facts, Polynomial::variable(self.variable));
        let Some([a, b]) = of.linear(self.variable) else { return Ok(None) };
        let terms = [factor(&a)?, factor(&b.negated())?.times(&root.into())];
        let multiplier: Vec<Product> = terms.iter().map(|term| term.clone().times(&self.leading)).collect();
        if !facts.sign_of_sum(&multiplier)?.is_strict() {
            let open = terms.into_iter().fold(self.leading.clone(), |all, term| all.times(&term));
            return Action::on_a_factor(facts, &open);
        }
        let [constant, _, leading] = &self.equation.coefficients(self.variable)[..] else { return Ok(None) };
        let square = b.times(&b)?;
        let into = leading.times(&a.times(&a)?)?.plus(&constant.times(&square)?).into();
        let (of, quotient, equation) = (of.clone(), square.negated(), self.equation.clone());
        Ok(Some(Action::Steps(vec![Step::Rewrite(Rewriting { of, multiplier, into, quotient, equation })])))
    }
}
