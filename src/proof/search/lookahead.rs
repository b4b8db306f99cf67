//! Takes steps, and ranks moves by what is left after them.

use super::action::{Action, Move, cost_of_size};
use crate::algebra::exact::{Polynomial, Product, TooLarge, budget, factor};
use crate::proof::checker::{Facts, Rejection, Step, apply};
use crate::proof::signs::Signs;

/// How many moves are tried out, and the steps that each may take.
const TRIED: usize = 10;
const STEPS: u64 = 20_000;

/// What is always worth doing: to factor, and to put in a variable that is zero.
fn tidying(facts: &Facts) -> Result<Option<Step>, TooLarge> {
    let polynomials = facts.formula().polynomials();
    let is_used = |variable: usize| polynomials.iter().any(|it| it.degree(variable) > 0);
    if let Some(variable) = (0..facts.variables.len()).find(|&it| facts.variables[it] == Signs::ZERO && is_used(it)) {
        let equation = Polynomial::variable(variable);
        return Ok(Some(Step::Solve { variable, equation, coefficient: Product::default() }));
    }
    let mut products = Vec::new();
    for polynomial in polynomials.iter().filter(|it| it.len() > 1) {
        // One that is too long to factor may still have a sign.
        let product = budget::within(budget::left() / 4, || factor(polynomial));
        products.extend(product.ok().filter(|product| *product != polynomial.clone().into()));
    }
    Ok((!products.is_empty()).then_some(Step::Factor(products)))
}

/// The steps that were taken, with those that tidy up, and the facts after them unless they are contradictory.
pub fn advance(facts: &Facts, mut steps: Vec<Step>) -> Result<(Vec<Step>, Option<Facts>), Rejection> {
    let (mut facts, mut taken) = (facts.clone(), 0);
    loop {
        if taken == steps.len() {
            let Some(step) = tidying(&facts)? else { return Ok((steps, Some(facts))) };
            steps.push(step);
        }
        // One step that swells the polynomials must leave something for the other moves.
        let next = budget::within(budget::left() / 3, || apply(&facts, &steps[taken]))?;
        taken += 1;
        let Some(next) = next else { return Ok((steps[..taken].into(), None)) };
        facts = next;
    }
}

/// Each polynomial whose sign is open counts, and a long one, or one that is linear in no variable, counts for more.
fn difficulty(facts: &Facts) -> f64 {
    let telling =
        facts.known.iter().filter(|(_, signs)| **signs != Signs::NONZERO).map(|(polynomial, _)| polynomial.clone());
    let own = |polynomial: Polynomial| {
        let is_linear = polynomial.variables().iter().any(|variable| polynomial.degree(variable) == 1);
        1.0 + cost_of_size(polynomial.len()) / 2.0 + if is_linear { 0.0 } else { 1.5 }
    };
    telling.chain(facts.open.polynomials()).collect::<std::collections::BTreeSet<_>>().into_iter().map(own).sum()
}

/// With the first moves that take steps ranked by what they leave.
pub fn look_ahead(facts: &Facts, moves: &[Move]) -> Vec<Move> {
    let (mut ranked, now) = (moves.to_vec(), difficulty(facts));
    let is_step = |index: &usize| matches!(moves[*index].action, Action::Steps(_)) && !moves[*index].is_guess;
    for index in (0..moves.len()).filter(is_step).take(TRIED) {
        let Action::Steps(steps) = &moves[index].action else { continue };
        ranked[index].cost = match budget::within(STEPS, || advance(facts, steps.clone())) {
            Ok((_, None)) => return vec![moves[index].clone()],
            Ok((_, Some(after))) => 8.0 + 1.5 * (difficulty(&after) - now) + moves[index].cost / 4.0,
            Err(_) => moves[index].cost + 10.0,
        };
    }
    ranked.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    ranked
}
