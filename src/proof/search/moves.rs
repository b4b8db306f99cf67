//! The ways to go on from some facts, with the most promising first.

use std::collections::BTreeSet;

use super::action::{Action, Move, cost_of_size};
use super::derivation::derive;
use super::{bisection, elimination, surds};
use crate::algebra::exact::{Budgeted, Polynomial, VariableSet, budget};
use crate::proof::checker::Facts;
use crate::proof::formula::Formula;
use crate::proof::signs::Signs;

pub fn moves(facts: &Facts, narrow: VariableSet) -> Budgeted<Vec<Move>> {
    let mut found = Vec::new();
    // A fact that follows from shorter ones is no use as a hypothesis.
    let mut telling: Vec<(Polynomial, Signs)> = Vec::new();
    let undecided: BTreeSet<Polynomial> = facts.open.polynomials().into_iter().filter(|it| it.len() > 1).collect();
    for polynomial in facts.known.keys().chain(undecided.iter().filter(|it| !facts.known.contains_key(it))) {
        let known = facts.sign(polynomial)?;
        let derived = budget::within(budget::left() / 16, || derive(facts, polynomial)).ok().flatten();
        match derived {
            Some(derived) if !derived.signs.meets(known) => {
                return Ok(vec![Move::sure(0.0, Action::Steps(derived.steps))]);
            }
            Some(derived) if !known.is_within(derived.signs) => {
                found.push(Move::sure(cost_of_size(polynomial.len()) / 4.0, Action::Steps(derived.steps)));
            }
            Some(derived) if derived.signs.is_within(known) => continue,
            // A sum of terms of one sign is zero only if each is.
            Some(derived) if known == Signs::ZERO => {
                let split = |on| Move::sure(1.0, Action::Split(on, vec![Signs::NONZERO, Signs::ZERO]));
                found.extend(derived.may_vanish.map(split));
            }
            _ => {}
        }
        telling.extend(facts.known.get(polynomial).map(|_| (polynomial.clone(), known)));
    }
    let mut live: BTreeSet<Polynomial> = undecided;
    live.extend(telling.iter().map(|(polynomial, _)| polynomial.clone()));
    found.extend(on_open_facts(facts)?);
    found.extend(elimination::moves(facts, &telling, &live)?);
    found.extend(surds::moves(facts, &telling, &live)?);
    found.extend(bisection::moves(facts, &telling, &live, narrow));
    found.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut distinct: Vec<Move> = Vec::new();
    for option in found {
        if distinct.iter().all(|other| other.action != option.action) {
            distinct.push(option);
        }
    }
    Ok(distinct)
}

/// Cases for alternatives, and splits for products.
fn on_open_facts(facts: &Facts) -> Budgeted<Vec<Move>> {
    let mut found = Vec::new();
    for fact in facts.open.conjuncts() {
        let Formula::Sign(product, signs) = fact else {
            // Alternatives that are all equations each remove a variable.
            let is_equation = |it: &Formula| matches!(it, Formula::Sign(_, Signs::ZERO));
            let solving = fact.disjuncts().iter().filter(|case| case.conjuncts().iter().any(is_equation)).count();
            let is_weak = fact.disjuncts().iter().any(|case| matches!(case, Formula::Sign(_, Signs::NONZERO)));
            let others = (fact.disjuncts().len() - solving) as f64;
            let cost = 9.0 + others.sqrt() + if is_weak { 4.0 } else { 0.0 } - if solving > 0 { 2.0 } else { 0.0 };
            found.push(Move::sure(cost, Action::Cases(fact.clone())));
            continue;
        };
        let Some(factor) = product.factors().min() else { continue };
        found.push(match *signs {
            Signs::ZERO => Move::sure(
                3.0 + cost_of_size(factor.len()),
                Action::Split(factor.clone(), vec![Signs::ZERO, Signs::NONZERO]),
            ),
            _ => Move::sure(7.0 + cost_of_size(factor.len()), Action::on_each_sign(facts, factor)?),
        });
    }
    Ok(found)
}
