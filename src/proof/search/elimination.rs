//! Moves that use up a fact which is linear in a variable: an equation removes the variable, and an inequality
//! becomes one.

use std::collections::BTreeSet;

use super::action::{Action, Move, cost_of_size};
use crate::algebra::exact::{Budgeted, Polynomial, Product, factor};
use crate::proof::checker::{Facts, Step};
use crate::proof::signs::Signs;

/// A longer coefficient is not factored to learn its sign.
const MAX_FACTORED: usize = 150;

/// A fact `a*variable + b`, turned so that it is not negative.
struct Linear<'a> {
    facts: &'a Facts,
    variable: usize,
    polynomial: Polynomial,
    signs: Signs,
    a: Product,
    b: Product,
    /// The cost of putting `-b/a` in place of the variable.
    growth: f64,
}

pub fn moves(facts: &Facts, telling: &[(Polynomial, Signs)], live: &BTreeSet<Polynomial>) -> Budgeted<Vec<Move>> {
    let (mut solving, mut slack) = (Vec::new(), Vec::new());
    for (fact, signs) in telling.iter().filter(|(_, signs)| signs.is_one_sided()) {
        let is_turned = signs.meets(Signs::NEGATIVE);
        let (polynomial, signs) = if is_turned { (fact.negated(), -*signs) } else { (fact.clone(), *signs) };
        for variable in fact.variables().iter() {
            let Some([b, a]) = polynomial.linear(variable) else { continue };
            let spread = (a.len() + b.len() - usize::from(signs == Signs::ZERO)) as f64;
            let growth = |other: &Polynomial| {
                other.len() as f64 * libm::pow(spread, libm::pow(other.degree(variable).into(), 0.8))
            };
            let others = live.iter().filter(|other| *other != fact && other.degree(variable) > 0);
            let growth = libm::log2(1.0 + others.map(growth).sum::<f64>()) / 2.0 + cost_of_size(fact.len()) / 2.0;
            let factored = |part: Polynomial| if part.len() <= MAX_FACTORED { factor(&part) } else { Ok(part.into()) };
            let (a, b, polynomial) = (factored(a)?, factored(b)?, polynomial.clone());
            let linear = Linear { facts, variable, polynomial, signs, a, b, growth };
            if signs == Signs::ZERO { solving.extend(linear.solve()?) } else { slack.extend(linear.slack()?) }
        }
    }
    // A slack variable may leave an equation linear in nothing, so equations come first.
    let first = solving.iter().filter(|it| !it.is_guess).map(|it| it.cost).reduce(f64::min).unwrap_or(0.0);
    slack.iter_mut().for_each(|it| it.cost = it.cost.max(first + it.cost / 10.0));
    Ok([solving, slack].concat())
}

impl Linear<'_> {
    fn split(&self, on: &Product, cost: f64) -> Budgeted<Option<Move>> {
        let size = on.factors().map(Polynomial::len).sum();
        let cost = cost + self.growth + cost_of_size(size) / 2.0;
        Ok(Action::on_a_factor(self.facts, on)?.map(|action| Move::guess(cost, action)))
    }

    fn solve(self) -> Budgeted<Option<Move>> {
        let (a, b) = (self.facts.sign_of_product(&self.a)?, self.facts.sign_of_product(&self.b)?);
        if a.meets(Signs::ZERO) {
            return self.split(&self.a, 9.0);
        }
        // Otherwise the variable's own sign stays behind as a new fact.
        let is_clean = (-b * a).is_within(self.facts.variables[self.variable]);
        let step = Step::Solve { variable: self.variable, equation: self.polynomial, coefficient: self.a };
        Ok(Some(Move::sure(self.growth + if is_clean { 0.0 } else { 2.0 }, Action::Steps(vec![step]))))
    }

    fn slack(self) -> Budgeted<Option<Move>> {
        let (facts, variable) = (self.facts, self.variable);
        let (a, b, own) = (facts.sign_of_product(&self.a)?, facts.sign_of_product(&self.b)?, facts.variables[variable]);
        if !a.is_strict() {
            return self.split(&self.a, 12.0);
        }
        let change =
            |numerator, denominator, determinant| Step::Change { variable, numerator, denominator, determinant };
        let shift = Action::Steps(vec![change(self.polynomial.clone(), Polynomial::constant(1), self.a.clone())]);
        if !own.is_one_sided() {
            return Ok(Some(Move::sure(2.5 + self.growth, shift)));
        }
        if (a * own).meets(Signs::POSITIVE) {
            // The fact and the variable's sign bound it from the same side, and only the tighter bound need stay.
            let is_tighter = !b.meets(Signs::POSITIVE);
            return if is_tighter { Ok(Some(Move::sure(2.0 + self.growth, shift))) } else { self.split(&self.b, 10.0) };
        }
        // They bound it from both sides, so their ratio can be any positive number.
        let itself = Polynomial::variable(variable);
        let minus = |product: &Product| Product::from(Polynomial::constant(-1)).times(product);
        let last = if own.is_strict() {
            change(self.polynomial.clone(), itself.clone(), minus(&self.b))
        } else if self.signs.is_strict() {
            change(itself.clone(), self.polynomial.clone(), self.b.clone())
        } else {
            return Ok(Some(Move::sure(5.0 + self.growth, Action::on_each_sign(facts, &itself)?)));
        };
        let mut steps = vec![last];
        if b != Signs::POSITIVE {
            let terms = vec![self.polynomial.into(), minus(&self.a).times(&itself.into())];
            steps.insert(0, Step::Sum { terms, total: self.b });
        }
        Ok(Some(Move::sure(if steps.len() == 1 { 2.7 } else { 5.0 } + self.growth, Action::Steps(steps))))
    }
}
