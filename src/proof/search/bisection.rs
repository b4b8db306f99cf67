//! Moves that cut a variable's range at a number. On each piece, Descartes's rule of signs says more.

use std::collections::BTreeSet;

use dashu_ratio::RBig;

use super::action::{Action, Move};
use crate::algebra::exact::{MAX_VARIABLES, Polynomial, VariableSet, between, round_number};
use crate::expr::Interval;
use crate::proof::checker::Facts;
use crate::proof::signs::Signs;

/// With more variables, the pieces would be too many.
const MAX_CUT: usize = 3;
/// Relative, about a root.
const BRACKET: f64 = 1e-7;

fn less(variable: usize, value: &RBig) -> Polynomial {
    let scaled = Polynomial::variable(variable).scaled(&value.denominator().clone().into());
    scaled.minus(&Polynomial::constant(value.numerator().clone()))
}

/// Each `narrow` variable hardly moves what it stands for, so that 1 is as good a value for it as any.
pub fn moves(
    facts: &Facts,
    telling: &[(Polynomial, Signs)],
    live: &BTreeSet<Polynomial>,
    narrow: VariableSet,
) -> Vec<Move> {
    let mut found = Vec::new();
    let is_cut =
        |(it, signs): &&(Polynomial, Signs)| signs.is_one_sided() && (it.variables() - narrow).len() <= MAX_CUT;
    for (polynomial, signs) in telling.iter().filter(is_cut) {
        let ones: Vec<Interval> = (0..MAX_VARIABLES)
            .map(|it| Interval::point(if facts.variables[it].meets(Signs::POSITIVE) { 1.0 } else { -1.0 }))
            .collect();
        let wide = polynomial.variables() - narrow;
        for variable in
            polynomial.variables().iter().filter(|&it| polynomial.variables().len() > 1 || polynomial.degree(it) > 1)
        {
            let (own, itself) = (facts.variables[variable], Polynomial::variable(variable));
            if !own.is_one_sided() {
                found.push(Move::sure(15.0, Action::Split(itself, vec![Signs::NEGATIVE, Signs::NONNEGATIVE])));
                continue;
            }
            let roots = |of: &Polynomial| -> Vec<f64> {
                let all = of.roots(variable, &ones).into_iter().map(|root| root.estimate);
                all.filter(|root| root * ones[variable].lo > 0.0).collect()
            };
            let is_shared = live.iter().any(|other| other != polynomial && other.degree(variable) > 0);
            let (crossings, turns) = (roots(polynomial), roots(&polynomial.derivative(variable)));
            let is_determined = *signs == Signs::ZERO && is_shared && wide.is_within(itself.variables());
            if let Some(&root) = crossings.first().filter(|_| is_determined) {
                let mut ends = [1.0 - BRACKET, 1.0 + BRACKET].map(|share| round_number(root * share, 8));
                ends.sort();
                let bracket = Action::Bracket(variable, ends.map(|end| less(variable, &end)));
                found.push(if wide.is_empty() { Move::guess(17.0, bracket) } else { Move::sure(6.0, bracket) });
                continue;
            }
            if narrow.contains(variable) {
                continue;
            }
            let mut all: Vec<f64> =
                live.iter().filter(|it| it.variables() - narrow == itself.variables()).flat_map(roots).collect();
            all.sort_by(f64::total_cmp);
            let middle = all.windows(2).nth(all.len().saturating_sub(1) / 2).filter(|pair| pair[0] < pair[1]);
            let cut = match middle {
                Some(pair) => between(pair[0], pair[1]),
                None if let Some(&turn) = turns.last() => round_number(turn, 4),
                None if wide.len() > 1 => round_number(ones[variable].lo, 1),
                // Descartes's rule is sharp for what is monotone.
                None => continue,
            };
            let cost = 7.0 + 5.0 * wide.len() as f64;
            let halves = vec![Signs::NEGATIVE, Signs::NONNEGATIVE];
            // In one variable, cutting comes to an end.
            found.push(Move { cost, is_guess: wide.len() > 1, action: Action::Split(less(variable, &cut), halves) });
        }
    }
    found
}
