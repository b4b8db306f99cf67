//! Repairs of the hypothesis: the exact threshold, or a condition that is missing.

use indexmap::IndexMap;
use rayon::prelude::*;

use super::misprints::{neighbours, reversed};
use super::trial::{Repaired, Trial};
use crate::claims::{Observation, RepairKind};
use crate::derive::Algebra;
use crate::derive::logic::{Literal, fit, joined};
use crate::evaluate::Question;
use crate::expr::ast::{Expr, Kind, Relation};
use crate::expr::function::Function;
use crate::expr::parse::parse;
use crate::expr::predicate::{Cost, Predicate};
use crate::expr::print::{is_condition, text};
use crate::study::{ClaimRole, Statement, Use};
use crate::symbolic::cost;

/// The sets that are drawn, for a claim of formulas, one that searches for equilibria, and one that simulates.
const DRAWN: [usize; 3] = [600, 300, 60];
/// A repair must apply to this share of the samples that the claim applied to, and to so many. One that applies to
/// fewer excludes nearly everything.
const MIN_SHARE: f64 = 0.1;
const MIN_SAMPLES: usize = 6;
/// Of the comparisons on offer, the shortest.
const MAX_COMPARISONS: usize = 60;

type Truths = Vec<Option<bool>>;

/// Each strict, with its opposite.
fn comparisons(condition: &Expr) -> Vec<[String; 2]> {
    match &condition.kind {
        Kind::And(..) | Kind::Or(..) | Kind::Not(_) => condition.children().into_iter().flat_map(comparisons).collect(),
        Kind::Compare(first, rest) => {
            let lefts = std::iter::once(&**first).chain(rest.iter().map(|(_, side)| side));
            let link = |(left, (relation, right)): (&Expr, &(Relation, Expr))| {
                reversed(*relation).map(|_| ["<", ">"].map(|sign| format!("{} {sign} {}", text(left), text(right))))
            };
            lefts.zip(rest).filter_map(link).collect()
        }
        _ => Vec::new(),
    }
}

fn is_wide(truths: &[Option<bool>]) -> bool {
    let count = truths.iter().filter(|it| **it == Some(true)).count();
    count >= MIN_SAMPLES && count as f64 >= MIN_SHARE * truths.len() as f64
}

impl Trial<'_> {
    fn observe(&self, statement: &Statement) -> Vec<Observation> {
        let claim = self.compiled(statement);
        claim.map(|claim| self.referee.observe(&claim, DRAWN[self.cost as usize])).unwrap_or_default()
    }

    /// Each condition in each sample. One that needs what the samples lack is nowhere true or false.
    fn truths(&self, conditions: &[String], seen: &[Observation]) -> Vec<Truths> {
        let (compiled, size) = (self.referee.compiled, self.study.states.len());
        let has_states = seen.iter().all(|it| !it.state.is_empty());
        let question = |condition: &String| {
            let question = compiled.question(&self.study.formula_as(condition, Use::Condition).ok()?.expr).ok()?;
            (question.cost() <= self.cost.min(Cost::Search) && (has_states || !question.has_free_state()))
                .then_some(question)
        };
        let (places, questions): (Vec<usize>, Vec<Question>) =
            conditions.iter().enumerate().filter_map(|(place, it)| Some((place, question(it)?))).unzip();
        let answers = |one: &Observation| {
            compiled.answers(&questions, &one.parameters, one.state.get(..size).unwrap_or(&compiled.model().initial))
        };
        let mut columns = vec![vec![None; seen.len()]; conditions.len()];
        for (row, answers) in seen.par_iter().map(answers).collect::<Vec<_>>().into_iter().enumerate() {
            places.iter().zip(answers).for_each(|(&place, answer)| columns[place][row] = answer.as_truth());
        }
        columns
    }

    /// Those that the author makes anywhere in the study, those of the algebra, and the signs of the states.
    fn comparisons_on_offer(&self, thresholds: &[String]) -> Vec<([String; 2], usize)> {
        let (study, then) = (self.study, parse(&self.claim.then).ok());
        let stated = study.claims.values().filter(|claim| claim.role == ClaimRole::Stated);
        let mut authored: Vec<Expr> =
            stated.flat_map(|claim| claim.given.iter().chain(&claim.iff)).map(|it| it.expr.clone()).collect();
        let mut computed = thresholds.to_vec();
        for (name, formula) in &study.definitions {
            match is_condition(&formula.expr) {
                true => authored.push(formula.expr.clone()),
                // A reproduction number is compared with 1, by custom.
                false => authored.extend(parse(&format!("{name} > {}", u8::from(name.starts_with('R')))).ok()),
            }
        }
        let own: Vec<[String; 2]> = then.iter().flat_map(comparisons).collect();
        for difference in
            own.iter().filter_map(|[less, _]| parse(&format!("({})", less.replacen(" < ", ") - (", 1))).ok())
        {
            computed.extend(Algebra::new(self.referee.compiled).signs(&difference, &self.claim));
        }
        computed.extend(study.states.keys().map(|name| format!("{name} > 0")));
        // That its coordinates have values would be to suppose that an equilibrium exists.
        let asks_existence = |it: &&Expr| matches!(it.kind, Kind::Call(Function::Predicate(Predicate::Exists), _));
        let parts = then.iter().filter(|it| !it.parts().iter().any(asks_existence)).flat_map(Expr::parts);
        let names: Vec<&str> = parts.filter_map(Expr::name).collect();
        // A hypothesis that repeats the conclusion is no repair, and one about another equilibrium changes the subject.
        let is_apt = |[less, greater]: &[String; 2]| {
            let mirrored = greater.split_once(" > ").map(|(left, right)| format!("{right} < {left}"));
            let is_foreign = |part: &&Expr| {
                part.name().is_some_and(|it| study.equilibria.contains_key(it) && !names.contains(&it))
                    || matches!(part.kind, Kind::Call(Function::Form(_), _))
            };
            !own.iter().any(|it| it[0] == *less || Some(&it[0]) == mirrored.as_ref())
                && parse(less).is_ok_and(|it| !it.parts().iter().any(is_foreign))
        };
        let mut all = IndexMap::new();
        let computed = computed.iter().filter_map(|it| parse(it).ok()).map(|it| (it, 1));
        for (condition, surcharge) in authored.into_iter().map(|it| (it, 0)).chain(computed) {
            for pair in comparisons(&condition).into_iter().filter(is_apt) {
                let length = parse(&pair[0]).map_or(0, |it| cost(&it));
                all.entry(pair).or_insert(2 * length + surcharge);
            }
        }
        all.sort_by(|_, a, _, b| a.cmp(b));
        all.into_iter().take(MAX_COMPARISONS).collect()
    }

    /// The condition under which the conclusion is true in these samples, and whether it is so only then.
    fn fitted(&self, offered: &[([String; 2], usize)], seen: &[Observation]) -> Option<(String, bool)> {
        let columns = self.truths(&offered.iter().flat_map(|(pair, _)| pair.clone()).collect::<Vec<_>>(), seen);
        let literal = |(pair, (_, cost)): (&[Truths], &(_, usize))| {
            let side =
                |(less, greater): (&Option<bool>, &Option<bool>)| (less != greater).then_some(*less == Some(true));
            Literal { truth: pair[0].iter().zip(&pair[1]).map(side).collect(), cost: *cost }
        };
        let literals: Vec<Literal> = columns.chunks(2).zip(offered).map(literal).collect();
        let target: Truths = seen.iter().map(|it| it.then).collect();
        let found = fit(&target, &literals)?;
        let written = |clause: &Vec<(usize, bool)>| {
            clause.iter().map(|&(place, is_less)| offered[place].0[usize::from(!is_less)].clone()).collect()
        };
        let condition = joined(&found.clauses.iter().map(written).collect::<Vec<_>>())?;
        is_wide(&self.truths(std::slice::from_ref(&condition), seen)[0]).then_some((condition, found.is_exact))
    }

    /// The hypothesis with the condition, and without the parts that it then implies.
    fn with_condition(&self, condition: &str) -> (Statement, bool) {
        let old = self.claim.given.as_ref().and_then(|it| parse(it).ok());
        let mut parts: Vec<String> = old.iter().flat_map(Expr::conjuncts).map(text).collect();
        let count = parts.len();
        for place in (0..count).rev() {
            let others = parts.iter().enumerate().filter(|it| it.0 != place).map(|it| it.1.as_str());
            let implication = Statement {
                then: parts[place].clone(),
                iff: None,
                given: Statement::all(others.chain([condition])),
                ..self.claim.clone()
            };
            // A part that names an equilibrium also says that it exists.
            let is_plain = parse(&parts[place]).is_ok_and(|it| {
                it.parts().iter().all(|it| it.name().is_none_or(|it| !self.study.equilibria.contains_key(it)))
            });
            if is_plain && self.compiled(&implication).is_some_and(|it| self.referee.prove("", &it).is_some()) {
                parts.remove(place);
            }
        }
        let is_replaced = parts.len() < count;
        (self.claim.clone().given(Statement::all(parts.iter().map(String::as_str).chain([condition]))), is_replaced)
    }

    /// A slip in the hypothesis, if mending it makes the hypothesis necessary too.
    fn misprinted_hypothesis(&mut self, seen: &[Observation]) -> Repaired {
        let (claim, mut candidates) = (self.claim.clone(), neighbours(self.study, self.claim.given.as_ref()?));
        let telling = [true, false].map(|it| seen.iter().filter(move |one| one.then == Some(it)).take(MIN_SAMPLES));
        let telling: Vec<Observation> = telling.into_iter().flatten().cloned().collect();
        for rows in [&telling[..], seen] {
            let is_exact = |truths: &Truths| {
                truths.iter().zip(rows).all(|(own, one)| one.then.is_none_or(|it| it == (*own == Some(true))))
                    && is_wide(truths)
            };
            let columns = self.truths(&candidates, rows);
            candidates =
                candidates.into_iter().zip(columns).filter(|(_, truths)| is_exact(truths)).map(|it| it.0).collect();
        }
        self.first_that_holds(
            candidates.into_iter().map(|given| claim.clone().given(Some(given))),
            RepairKind::Misprint,
        )
    }

    pub fn other_hypothesis<'t>(&mut self, thresholds: &(dyn Fn() -> &'t [String] + Sync)) -> Repaired {
        let claim = self.claim.clone();
        let seen = self.observe(&claim.clone().iff(None));
        if seen.len() < MIN_SAMPLES {
            return None;
        }
        let is_simple = claim.iff.is_none() && claim.given.is_some() && self.cost < Cost::Orbits;
        let free = if is_simple { self.observe(&claim.clone().given(None)) } else { Vec::new() };
        if let Some(mended) = self.misprinted_hypothesis(&free) {
            return Some(mended);
        }
        if seen.iter().chain(&free).all(|it| it.then != Some(true)) {
            return None;
        }
        let offered = self.comparisons_on_offer(thresholds());
        let added = self.fitted(&offered, &seen).and_then(|(condition, is_exact)| match claim.iff {
            Some(_) => {
                self.first_that_holds(is_exact.then(|| claim.clone().iff(Some(condition))), RepairKind::Threshold)
            }
            None => {
                let (statement, is_replaced) = self.with_condition(&condition);
                let kind = if is_replaced && is_exact { RepairKind::Threshold } else { RepairKind::Hypothesis };
                // The few samples of a claim that simulates cannot tell a sufficient condition from one that happens
                // to miss the failures.
                let needs_proof = !is_exact && self.cost == Cost::Orbits;
                self.first_that_holds([statement], kind).filter(|(_, repair)| !needs_proof || repair.proof.is_some())
            }
        });
        added.or_else(|| {
            let (condition, _) = self.fitted(&offered, &free).filter(|(_, is_exact)| *is_exact)?;
            self.first_that_holds([claim.given(Some(condition))], RepairKind::Threshold)
        })
    }
}
