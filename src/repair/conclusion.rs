//! Repairs of the conclusion, part by part.

use super::misprints::{neighbours, reversed};
use super::trial::{Repaired, Trial};
use crate::claims::RepairKind;
use crate::derive::Algebra;
use crate::expr::ast::{Expr, Kind, Operator, Relation};
use crate::expr::function::{FormName, Function};
use crate::expr::parse::parse;
use crate::expr::predicate::{Cost, Predicate};
use crate::expr::print::text;
use crate::study::Statement;

/// A conclusion with more false parts has no near repair.
const MAX_FALSE: usize = 4;

/// What may be true where a predicate is not.
fn rivals(predicate: Predicate) -> &'static [Predicate] {
    use Predicate::*;
    match predicate {
        Stable => &[Unstable, Neutral],
        Unstable | Neutral => &[Stable, Unstable],
        Saddle | Node | Focus => &[Saddle, Node, Focus],
        Supercritical | Subcritical => &[Supercritical, Subcritical],
        Backward | Forward => &[Backward, Forward],
        Hopf | Fold | Transcritical | Pitchfork => &[Transcritical, Pitchfork, Fold, Hopf],
        StableCycle | UnstableCycle => &[StableCycle, UnstableCycle],
        _ => &[],
    }
}

fn is_equality(part: &Expr) -> bool {
    match &part.kind {
        Kind::Compare(first, rest) => !is_count(first) && rest.iter().all(|(relation, _)| *relation == Relation::Equal),
        kind => matches!(kind, Kind::Call(Function::Predicate(Predicate::Eigenvalue), _)),
    }
}

fn is_count(side: &Expr) -> bool {
    matches!(side.kind, Kind::Call(Function::Form(FormName::Count | FormName::Cycles), _))
}

/// With as many digits as the number that was typed.
fn as_precise(value: f64, typed: &Expr) -> String {
    let typed = text(typed);
    let (mantissa, exponent) = typed.split_once(['e', 'E']).map_or((&typed[..], None), |(a, b)| (a, Some(b)));
    let decimals = mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    if exponent.is_some() { format!("{value:.decimals$e}") } else { format!("{value:.decimals$}") }
}

impl Trial<'_> {
    fn alone(&self, part: &str) -> Statement {
        Statement { then: part.into(), ..self.claim.clone() }
    }

    /// Each false part gives way to the first alternative of this kind that seems true.
    pub fn mended_conclusion(&mut self, kind: RepairKind) -> Repaired {
        let whole = parse(&self.claim.then).ok().filter(|_| self.claim.iff.is_none())?;
        let parts = whole.conjuncts();
        let is_false = |part: &&Expr| {
            let Some(claim) = self.compiled(&self.alone(&text(part))).filter(|_| parts.len() > 1) else { return true };
            let is_blamed =
                self.counterexample.parts.iter().any(|blamed| part.parts().iter().any(|it| text(it) == blamed.text));
            is_blamed || (self.cost < Cost::Orbits && self.referee.is_plainly_false(&claim))
        };
        let verdicts: Vec<bool> = parts.iter().map(is_false).collect();
        let count = verdicts.iter().filter(|it| **it).count();
        if count == 0 || count > MAX_FALSE {
            return None;
        }
        let mut mended = Vec::new();
        for (part, is_false) in parts.into_iter().zip(verdicts) {
            if !is_false {
                mended.push(text(part));
            } else if kind != RepairKind::Weakened {
                let alternatives = self.alternatives(part, kind);
                mended.push(alternatives.into_iter().find(|it| self.is_borne_out(&self.alone(it)))?);
            }
        }
        self.checked(self.alone(&Statement::all(mended)?), kind)
    }

    fn alternatives(&self, part: &Expr, kind: RepairKind) -> Vec<String> {
        match kind {
            // A slip is looked for only where a wrong change cannot be true by chance.
            RepairKind::Misprint if is_equality(part) => neighbours(self.study, &text(part)),
            RepairKind::Recomputed => self.recomputed(part).unwrap_or_default(),
            RepairKind::Region => self.smaller_regions(part),
            RepairKind::Opposite => self.opposites(part),
            _ => Vec::new(),
        }
    }

    /// Whether it is something to be worked out, and not yet a result.
    fn is_task(&self, side: &Expr) -> bool {
        let is_form = |it: &&Expr| {
            matches!(
                it.kind,
                Kind::Prime(_)
                    | Kind::Coordinate { .. }
                    | Kind::Call(Function::Diff | Function::Rate | Function::Form(_), _)
            )
        };
        self.study.parts_of([side]).iter().any(is_form)
    }

    fn recomputed(&self, part: &Expr) -> Option<Vec<String>> {
        let (algebra, written) = (|| Algebra::new(self.referee.compiled), text(part));
        let sides = self.counterexample.parts.iter().find(|it| it.text == written).and_then(|it| it.sides);
        Some(match &part.kind {
            Kind::Compare(left, rest) if let [(relation, right)] = &rest[..] => match relation {
                Relation::Equal if is_count(left) => {
                    vec![format!("{} == {}", text(left), sides?[0]), format!("{} <= {}", text(left), text(right))]
                }
                Relation::About if right.is_literal() => {
                    vec![format!("{} ~ {}", text(left), as_precise(sides?[0], right))]
                }
                Relation::Equal => {
                    let kept = [&**left, right].into_iter().find(|side| self.is_task(side))?;
                    vec![format!("{} == {}", text(kept), algebra().formula(kept, &self.claim)?)]
                }
                _ => return None,
            },
            Kind::Call(Function::Predicate(Predicate::Eigenvalue), arguments) => {
                let name = text(&arguments[0]);
                let mut values = algebra().eigenvalues(&arguments[0], &self.claim);
                let others =
                    parse(&self.claim.then).map(|it| it.conjuncts().into_iter().map(text).collect::<Vec<_>>()).ok()?;
                values.sort_by_key(|value| strsim::levenshtein(value, &text(&arguments[1])));
                values
                    .iter()
                    .map(|value| format!("eigenvalue({name}, {value})"))
                    .filter(|it| !others.contains(it))
                    .collect()
            }
            _ => return None,
        })
    }

    /// Starts on an edge are the usual oversight.
    fn smaller_regions(&self, part: &Expr) -> Vec<String> {
        let Kind::Call(Function::Predicate(Predicate::Attracts), arguments) = &part.kind else { return Vec::new() };
        let [name, region] = &arguments[..] else { return Vec::new() };
        // It must be one that holds the whole interior, or the repair would claim more.
        let is_sign = |it: &&Expr| match &it.kind {
            Kind::Compare(_, rest) => {
                matches!(&rest[..], [(Relation::Greater | Relation::GreaterOrEqual, zero)] if text(zero) == "0")
            }
            kind => !matches!(kind, Kind::Arithmetic(Operator::Sub, ..) | Kind::Neg(_) | Kind::Not(_)),
        };
        let positive = self
            .study
            .states
            .iter()
            .filter(|(_, state)| state.range()[0] == 0.0)
            .map(|(name, _)| format!("{name} > 0"));
        match Statement::all([text(region)].into_iter().chain(positive)) {
            _ if region.parts().iter().all(is_sign) => vec![format!("attracts({})", text(name))],
            within => within.map(|it| format!("attracts({}, {it})", text(name))).into_iter().collect(),
        }
    }

    fn opposites(&self, part: &Expr) -> Vec<String> {
        let call = |predicate: Predicate, arguments: &[Expr]| {
            text(&Expr::new(Kind::Call(Function::Predicate(predicate), arguments.to_vec())))
        };
        match &part.kind {
            Kind::Not(inner) => vec![text(inner)],
            Kind::Call(Function::Predicate(Predicate::Eigenvalue), _) => Vec::new(),
            Kind::Call(Function::Predicate(own), arguments) => {
                let others = rivals(*own).iter().filter(|it| *it != own).map(|it| call(*it, arguments));
                // That a general claim is false is known already. At one set of values, that is the result.
                others.chain(self.claim.scenario.as_ref().map(|_| format!("not {}", text(part)))).collect()
            }
            Kind::Compare(first, rest)
                if let [(relation, right)] = &rest[..]
                    && !is_count(first) =>
            {
                let weak = [(Relation::Less, Relation::LessOrEqual), (Relation::Greater, Relation::GreaterOrEqual)];
                let relations =
                    weak.into_iter().filter(|it| it.0 == *relation).map(|it| it.1).chain(reversed(*relation));
                relations.map(|it| text(&Expr::new(Kind::Compare(first.clone(), vec![(it, right.clone())])))).collect()
            }
            _ => Vec::new(),
        }
    }
}
