//! Conditions on the signs of polynomials, found from samples and written as inequalities.

use super::logic::{Literal, fit, joined};
use super::symbols::{Meaning, Points};
use super::writer::{MAX_TERMS, Term, Writer, Written, replaced};
use crate::algebra::exact::{Budgeted, Fraction, Polynomial, TooLarge};
use crate::study::Study;

/// In symbols. A longer inequality is not used.
const MAX_LENGTH: usize = 45;
/// In characters, of a whole condition.
const MAX_CONDITION: usize = 280;
/// What a name that must be looked up costs, and a coordinate, against a symbol.
const NAME: usize = 9;
const COORDINATE: usize = 30;

#[derive(Clone)]
pub struct Inequality {
    /// It is positive where the inequality holds.
    pub polynomial: Polynomial,
    sides: [String; 2],
    is_greater: bool,
}

#[derive(Clone)]
pub struct Condition {
    /// One of them must hold, in all its parts.
    pub clauses: Vec<Vec<Inequality>>,
    /// Otherwise it is only sufficient.
    pub is_exact: bool,
}

impl Inequality {
    fn with(&self, relation: &str) -> String {
        format!("{} {relation} {}", self.sides[0], self.sides[1])
    }

    pub fn text(&self) -> String {
        self.with(if self.is_greater { ">" } else { "<" })
    }

    pub fn equality(&self) -> String {
        self.with("==")
    }

    pub fn reversed(&self) -> Self {
        Self { polynomial: self.polynomial.negated(), is_greater: !self.is_greater, ..self.clone() }
    }
}

impl Condition {
    pub fn is_never(&self) -> bool {
        self.clauses.is_empty()
    }

    /// None if it always holds.
    pub fn text(&self) -> Option<String> {
        joined(&self.clauses.iter().map(|clause| clause.iter().map(Inequality::text).collect()).collect::<Vec<_>>())
    }

    /// Its parts, if it has no `or`.
    pub fn parts(&self) -> Option<&[Inequality]> {
        if let [only] = &self.clauses[..] { Some(only) } else { None }
    }
}

/// With the coordinates of an equilibrium in place of the states.
pub fn at_equilibrium(study: &Study, formula: &str, name: &str) -> String {
    replaced(formula, &|state| study.states.contains_key(state).then(|| format!("{name}.{state}")))
}

impl Writer<'_> {
    fn cost(&self, polynomial: &Polynomial) -> usize {
        let variable = |(variable, _): (usize, u32)| match self.symbols.meaning(variable) {
            Meaning::Named(..) | Meaning::Measured(..) if !self.is_threshold(variable) => NAME,
            _ => 1,
        };
        let own: usize = polynomial.terms().iter().map(|term| term.0.powers().map(variable).sum::<usize>()).sum();
        own + if self.symbols.has_states(polynomial.variables()) { COORDINATE } else { 0 }
    }

    /// The condition on the signs of the `pool` under which the `target` is true, at these points. They are those of
    /// the equilibrium `name`, if the pool has states.
    pub fn condition(
        &self,
        target: &[Option<bool>],
        points: &Points,
        pool: &[Polynomial],
        name: &str,
    ) -> Option<Condition> {
        let mut pool = pool.to_vec();
        pool.retain(|it| it.len() <= MAX_TERMS);
        pool.sort();
        pool.dedup();
        let mut target = target.to_vec();
        let mut literal = |polynomial: &Polynomial| {
            let values = self.symbols.polynomial_values(polynomial, points);
            // Round values may lie on a threshold.
            if values.iter().filter(|value| **value == 0.0).count() * 10 < values.len() {
                target.iter_mut().zip(&values).filter(|(_, value)| **value == 0.0).for_each(|(row, _)| *row = None);
            }
            let truth = values.iter().map(|value| (value.abs() > 0.0).then_some(*value > 0.0)).collect();
            Literal { truth, cost: self.cost(polynomial) }
        };
        let mut literals: Vec<Literal> = pool.iter().map(&mut literal).collect();
        'fitting: loop {
            let (found, mut clauses) = (fit(&target, &literals)?, Vec::new());
            for clause in found.clauses {
                let mut parts = Vec::new();
                for (index, is_positive) in clause {
                    let Ok(mut part) = self.inequality(&pool[index]) else {
                        pool.remove(index);
                        literals.remove(index);
                        continue 'fitting;
                    };
                    part.sides = part.sides.map(|side| at_equilibrium(self.symbols.study, &side, name));
                    parts.push(if is_positive { part } else { part.reversed() });
                }
                clauses.push(parts);
            }
            let condition = Condition { clauses, is_exact: found.is_exact };
            return Some(condition).filter(|it| it.text().is_none_or(|text| text.len() <= MAX_CONDITION));
        }
    }

    /// That a polynomial is positive.
    pub fn inequality(&self, polynomial: &Polynomial) -> Budgeted<Inequality> {
        let mut options = Vec::new();
        for variant in self.variants(&polynomial.into()) {
            let [open] = &self.symbols.open_factors(&variant)[..] else { continue };
            let Some(is_kept) = self.symbols.sign(&variant.times(&Fraction::of_factor(open, -1))) else { continue };
            options.extend(self.sides(&if is_kept { open.clone() } else { open.negated() }));
        }
        options.extend(if options.is_empty() { self.sides(polynomial) } else { Vec::new() });
        let (_, sides, is_greater) = options.into_iter().min_by_key(|option| option.0).ok_or(TooLarge)?;
        if sides[0].length() + sides[1].length() > MAX_LENGTH {
            return Err(TooLarge);
        }
        Ok(Inequality { polynomial: polynomial.clone(), sides: sides.map(|side| side.text()), is_greater })
    }

    /// Ways to say that it is positive, each with its effort, its sides, and whether the left is the greater.
    fn sides(&self, polynomial: &Polynomial) -> Vec<(usize, [Written; 2], bool)> {
        let thresholds: Vec<usize> = polynomial.variables().iter().filter(|it| self.is_threshold(*it)).collect();
        let mut options = Vec::new();
        // To have one quantity alone on the left is worth a longer right side. Otherwise a threshold must save something.
        let mut offer = |sides: [Written; 2], is_greater: bool, is_solved: bool| {
            let weight = if is_solved {
                5
            } else if thresholds.is_empty() {
                10
            } else {
                12
            };
            options.push(((sides[0].effort() + sides[1].effort()) * weight, sides, is_greater));
        };
        let solved = |variable: usize| {
            let [rest, slope] = polynomial.linear(variable)?;
            let bound = Fraction::from(&rest.negated()).factored().ok()?.over(&(&slope).into()).ok()?;
            let sides = [self.fraction(&Fraction::variable(variable)).ok()?, self.fraction(&bound).ok()?];
            Some((sides, self.symbols.polynomial_sign(&slope)?))
        };
        let is_state = |it: &usize| matches!(self.symbols.meaning(*it), Meaning::State(_));
        let states: Vec<usize> = polynomial.variables().iter().filter(is_state).collect();
        let subject = if let [only] = states[..] {
            Some(only)
        } else {
            thresholds.first().copied().filter(|_| states.is_empty())
        };
        subject.and_then(solved).into_iter().for_each(|(sides, is_greater)| offer(sides, is_greater, true));
        if let Ok(sum) = self.sum(polynomial) {
            let (right, left): (Vec<Term>, Vec<Term>) = sum.0.into_iter().partition(|term| term.is_negative);
            let (left, right) = (Written(left), Written(right).negated());
            // A number, or the shorter side, goes on the right.
            let is_number = |side: &Written| side.text().parse::<f64>().is_ok();
            let is_turned = (!is_number(&left), left.effort()) < (!is_number(&right), right.effort());
            offer(if is_turned { [right, left] } else { [left, right] }, !is_turned, false);
        }
        options
    }
}
