//! Formulas that differ from a given one by one slip of the pen.

use std::convert::Infallible;

use indexmap::IndexSet;

use super::trial::{Repaired, Trial};
use crate::claims::RepairKind;
use crate::expr::ast::{Expr, Kind, Operator, Relation};
use crate::expr::function::{FormName, Function};
use crate::expr::parse::parse;
use crate::expr::predicate::{Predicate, Slot};
use crate::expr::print::{is_condition, text};
use crate::study::{Statement, Study};
use crate::symbolic::cost;

/// In symbols. A longer formula has too many neighbours, and a longer definition is not written out.
const MAX_LENGTH: usize = 80;

/// From the likeliest slip down.
#[derive(Clone, Copy, PartialEq)]
enum Slip {
    Sign,
    Index,
    Number,
    Name,
    ExtraPart,
    MissingExponent,
    MissingFactor,
}

const SLIPS: [Slip; 7] =
    [Slip::Sign, Slip::Index, Slip::Number, Slip::Name, Slip::ExtraPart, Slip::MissingExponent, Slip::MissingFactor];

fn number(value: f64) -> Expr {
    Expr::new(Kind::Number { value, text: value.to_string() })
}

fn arithmetic(operator: Operator, a: &Expr, b: &Expr) -> Expr {
    Expr::new(Kind::Arithmetic(operator, a.clone().into(), b.clone().into()))
}

/// `mu` for `mu_F`, and `e` for `e1`.
fn stem(name: &str) -> &str {
    name.split(['_', '0', '1', '2', '3', '4', '5', '6', '7', '8', '9']).next().unwrap_or(name)
}

pub fn reversed(relation: Relation) -> Option<Relation> {
    use Relation::*;
    let pairs = [(Less, Greater), (LessOrEqual, GreaterOrEqual)];
    pairs.into_iter().find_map(|(a, b)| if relation == a { Some(b) } else { (relation == b).then_some(a) })
}

/// With `new` in place of the very part `old`.
fn with_part(whole: &Expr, old: &Expr, new: &Expr) -> Expr {
    let Ok(expr) = whole.rewriting(&mut |part| std::ptr::eq(part, old).then(|| Ok::<_, Infallible>(new.clone())));
    expr
}

/// The parts that may be mistyped: not what a derivative is taken of, nor the name of an equilibrium.
fn sites(expr: &Expr) -> Vec<&Expr> {
    let inner = match &expr.kind {
        Kind::Call(Function::Diff | Function::Rate, _) => Vec::new(),
        Kind::Call(Function::Form(FormName::At) | Function::Predicate(Predicate::Eigenvalue), arguments) => {
            arguments[1..].iter().collect()
        }
        Kind::Call(Function::Form(_) | Function::Predicate(_), _) => Vec::new(),
        _ => expr.children(),
    };
    std::iter::once(expr).chain(inner.into_iter().flat_map(sites)).collect()
}

fn alternatives(study: &Study, part: &Expr, slip: Slip) -> Vec<Expr> {
    let named = |name: &String| Expr::new(Kind::Name(name.clone()));
    let is_asked = |old: &str, new: &&String| old != *new && (stem(old) == stem(new)) == (slip == Slip::Index);
    match (slip, &part.kind) {
        (Slip::Sign, Kind::Arithmetic(Operator::Add, a, b)) => vec![arithmetic(Operator::Sub, a, b)],
        (Slip::Sign, Kind::Arithmetic(Operator::Sub, a, b)) => {
            vec![arithmetic(Operator::Add, a, b), arithmetic(Operator::Sub, b, a)]
        }
        (Slip::Sign, Kind::Neg(a)) => vec![(**a).clone()],
        (Slip::Sign, Kind::Compare(first, rest)) if let [(relation, right)] = &rest[..] => {
            let turned = reversed(*relation).map(|it| (it, right.clone()));
            let negated = (*relation == Relation::Equal).then(|| parse(&format!("-{}", text(right))).ok()).flatten();
            turned
                .into_iter()
                .chain(negated.map(|it| (*relation, it)))
                .map(|link| Expr::new(Kind::Compare(first.clone(), vec![link])))
                .collect()
        }
        (Slip::Index | Slip::Name, Kind::Name(old)) => {
            let states = study.states.keys().filter(|_| study.states.contains_key(old) || slip == Slip::Name);
            let defined =
                study.definitions.keys().filter(|_| study.definitions.contains_key(old) && slip == Slip::Index);
            // The author's `X_corrected` is no neighbour of `X_printed`.
            let is_near = |new: &&String| study.parameters.contains_key(*new) || new.len().abs_diff(old.len()) <= 1;
            study
                .parameters
                .keys()
                .chain(states)
                .chain(defined)
                .filter(|new| is_asked(old, new))
                .filter(is_near)
                .map(named)
                .collect()
        }
        (Slip::Index, Kind::Coordinate { equilibrium, state }) => {
            let coordinate =
                |new: &String| Expr::new(Kind::Coordinate { equilibrium: equilibrium.clone(), state: new.clone() });
            study.states.keys().filter(|new| *new != state).map(coordinate).collect()
        }
        (Slip::Number, Kind::Number { value, .. }) if value.fract() == 0.0 && (1.0..10.0).contains(value) => {
            [value + 1.0, value - 1.0, value * 2.0, value / 2.0]
                .into_iter()
                .filter(|it| it.fract() == 0.0 && *it > 0.0)
                .map(number)
                .collect()
        }
        (Slip::Number, Kind::Arithmetic(Operator::Mul, a, b)) => vec![arithmetic(Operator::Div, a, b)],
        (Slip::Number, Kind::Arithmetic(Operator::Div, a, b)) => {
            vec![arithmetic(Operator::Div, b, a), arithmetic(Operator::Mul, a, b)]
        }
        (Slip::ExtraPart, Kind::Arithmetic(Operator::Add | Operator::Mul, a, b)) => vec![(**a).clone(), (**b).clone()],
        (Slip::ExtraPart, Kind::Arithmetic(_, a, _)) => vec![(**a).clone()],
        (
            Slip::MissingExponent,
            Kind::Name(_) | Kind::Coordinate { .. } | Kind::Arithmetic(Operator::Add | Operator::Sub, ..),
        ) => {
            vec![arithmetic(Operator::Pow, part, &number(2.0))]
        }
        (Slip::MissingFactor, Kind::Name(_) | Kind::Coordinate { .. }) => [number(2.0)]
            .into_iter()
            .chain(study.parameters.keys().map(named))
            .map(|factor| arithmetic(Operator::Mul, &factor, part))
            .collect(),
        _ => Vec::new(),
    }
}

/// `a` for `1*a` and `a^1`.
fn tidied(expr: &Expr) -> Expr {
    let is_one = |it: &Expr| matches!(it.kind, Kind::Number { value: 1.0, .. });
    let Ok(expr) = expr.rewriting(&mut |part| match &part.kind {
        Kind::Arithmetic(Operator::Mul, a, b) if is_one(a) => Some(Ok::<_, Infallible>(tidied(b))),
        Kind::Arithmetic(Operator::Pow | Operator::Mul | Operator::Div, a, b) if is_one(b) => Some(Ok(tidied(a))),
        _ => None,
    });
    expr
}

/// The likeliest first. The slip may also lie in a definition, which is then written out.
pub fn neighbours(study: &Study, formula: &str) -> Vec<String> {
    let Ok(whole) = parse(formula) else { return Vec::new() };
    let opened = |part: &Expr| {
        Some(&study.definitions.get(part.name()?)?.expr)
            .filter(|it| cost(it) <= MAX_LENGTH && !is_condition(it) && sites(it).len() == it.parts().len())
    };
    let mut all = IndexSet::new();
    for is_inside in [false, true].into_iter().filter(|_| cost(&whole) <= MAX_LENGTH) {
        // What is claimed mostly stands on the right.
        for (slip, site) in
            SLIPS.into_iter().flat_map(|slip| sites(&whole).into_iter().rev().map(move |site| (slip, site)))
        {
            let others = match opened(site) {
                _ if !is_inside => alternatives(study, site, slip),
                Some(meaning) => {
                    let each = |part| {
                        alternatives(study, part, slip).into_iter().map(move |new| with_part(meaning, part, &new))
                    };
                    sites(meaning).into_iter().flat_map(each).collect()
                }
                None => Vec::new(),
            };
            all.extend(
                others
                    .iter()
                    .map(|new| tidied(&with_part(&whole, site, new)))
                    .filter(says_something)
                    .map(|it| text(&it)),
            );
        }
    }
    all.into_iter().collect()
}

/// Not `a == a`.
fn says_something(expr: &Expr) -> bool {
    expr.parts().iter().all(|part| !matches!(&part.kind, Kind::Compare(first, rest) if text(first) == text(&rest[0].1)))
}

impl Trial<'_> {
    /// On either side of an `iff`, which a wrong change cannot make true by chance.
    pub fn misprinted_condition(&mut self) -> Repaired {
        let (claim, study) = (self.claim.clone(), self.study);
        let conditions = neighbours(study, claim.iff.as_ref()?).into_iter().map(|it| claim.clone().iff(Some(it)));
        let conclusions = neighbours(study, &claim.then).into_iter().map(|then| Statement { then, ..claim.clone() });
        self.first_that_holds(
            conditions.chain(conclusions).filter(|it| it.iff.as_ref() != Some(&it.then)),
            RepairKind::Misprint,
        )
    }

    /// In the `let` that is to put the claim on a bifurcation.
    pub fn misprinted_constraint(&mut self) -> Repaired {
        let (claim, study) = (self.claim.clone(), self.study);
        let is_bifurcation = |part: &&Expr| matches!(&part.kind, Kind::Call(Function::Predicate(it), _) if it.row().slots.contains(&Slot::Parameter));
        parse(&claim.then).ok()?.parts().iter().find(|it| is_bifurcation(it))?;
        let mended = |(name, value): (&String, &String)| {
            let with = |value: String| {
                let mut constraints = claim.constraints.clone();
                constraints[name] = value;
                Statement { constraints, ..claim.clone() }
            };
            let is_free = |value: &String| {
                parse(value).is_ok_and(|it| {
                    it.parts().iter().all(|it| it.name().is_none_or(|it| !claim.constraints.contains_key(it)))
                })
            };
            neighbours(study, value).into_iter().filter(is_free).map(with).collect::<Vec<_>>()
        };
        self.first_that_holds(claim.constraints.iter().flat_map(mended), RepairKind::Misprint)
    }
}
