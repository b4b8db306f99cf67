//! The `[chains.ID]` tables. Each step becomes a claim.

use indexmap::{IndexMap, IndexSet};

use super::claims;
use crate::diagnostic::Place;
use crate::expr::ast::{Expr, Kind, Relation};
use crate::expr::function::{FormName, Function};
use crate::expr::predicate::Predicate;
use crate::study::check::{Checker, Use};
use crate::study::formula::Formula;
use crate::study::limits;
use crate::study::model::{Chain, Claim, ClaimRole, Proviso, Remarks, Step, Study};
use crate::study::problems::Problems;
use crate::study::table::{Item, Table};

/// The longer signs come first.
const RELATIONS: [&str; 12] = ["==", "<=", ">=", "!=", "=", "<", ">", "~", "≤", "≥", "≠", "≈"];

/// What all the steps of a chain are claimed under.
struct Hypothesis {
    given: Option<Formula>,
    constraints: IndexMap<String, Formula>,
    scenario: Option<String>,
    own: Proviso,
}

/// A step as it is written.
struct Link {
    relation: Relation,
    right: Expr,
    because: Option<String>,
    remarks: Remarks,
}

pub fn add(item: &Item, study: &mut Study, problems: &Problems) {
    let read = item.table_or("steps", |table| {
        let of = table.get("of").and_then(|item| item.member_of("claim", &study.claims));
        let theorem = of.as_ref().map(|id| &study.claims[id]);
        let hypothesis = hypothesis(table, theorem, study, problems);
        let (label, own) = (table.text("label"), table.flag("own") == Some(true));
        let (first, mut links) = links(&table.require("steps")?, study, problems)?;
        for Link { remarks, .. } in &mut links {
            remarks.label = remarks.label.take().or(label.clone());
            remarks.own |= own || theorem.is_some_and(|theorem| theorem.remarks.own);
        }
        Some((of, hypothesis, first, links))
    });
    let Some((of, hypothesis, first, links)) = read else { return };
    let mut chain = Chain { of, proviso: hypothesis.own.clone(), first, steps: Vec::new() };
    for Link { relation, right, because, remarks } in links {
        let (number, left) = (chain.steps.len() + 1, chain.steps.last().map_or(&chain.first, |step| &step.right));
        let [left_side, right_side] = [left, &right].map(|side| taken_at(hypothesis.own.at.as_deref(), side.clone()));
        let claim = Claim {
            then: Formula::made(Kind::Compare(left_side.into(), vec![(relation, right_side)]), &remarks.place),
            given: hypothesis.given.clone(),
            iff: None,
            constraints: hypothesis.constraints.clone(),
            scenario: hypothesis.scenario.clone(),
            start: None,
            lyapunov: None,
            dulac: None,
            role: ClaimRole::Step(item.name.clone(), number),
            remarks,
        };
        let id = format!("{}.{number}", item.name);
        claims::add(study, &id, claim, problems);
        chain.steps.push(Step { claim: id, relation, right, because });
    }
    study.chains.insert(item.name.clone(), chain);
}

/// The theorem's, with what the chain's own table adds.
fn hypothesis(table: &mut Table, theorem: Option<&Claim>, study: &Study, problems: &Problems) -> Hypothesis {
    let at = table.get("at").and_then(|item| item.member_of("equilibrium", &study.equilibria));
    let own = table.get("given").and_then(|item| item.formula_in(study, Use::Condition));
    let existing = theorem.into_iter().flat_map(|theorem| presupposed(study, theorem));
    let existing = existing.map(|name| call(Function::Predicate(Predicate::Exists), name, None));
    let stated = theorem.and_then(|theorem| theorem.given.clone()).map(|given| given.expr);
    let parts = stated.into_iter().chain(existing).chain(own.clone().map(|own| taken_at(at.as_deref(), own.expr)));
    let given = parts.reduce(|before, next| Expr::new(Kind::And(before.into(), next.into())));
    let mut constraints = theorem.map(|theorem| theorem.constraints.clone()).unwrap_or_default();
    let own = Proviso { at, constraints: claims::constraints(table, study), given: own };
    constraints.extend(own.constraints.clone());
    let scenario = table.get("scenario").and_then(|item| claims::scenario(&item, study));
    Hypothesis {
        given: given.map(|given| Formula::made(given.kind, &table.place)),
        constraints: claims::ordered(&constraints, &mut Checker::new(study, problems), problems),
        scenario: scenario.or(theorem.and_then(|theorem| theorem.scenario.clone())),
        own,
    }
}

/// The equilibria that a claim names without asking whether they exist, so that it is about the values where they do.
fn presupposed<'a>(study: &'a Study, claim: &'a Claim) -> IndexSet<&'a str> {
    let formulas = [&claim.then].into_iter().chain(&claim.given).chain(&claim.iff);
    let parts = study.parts_of(formulas.map(|formula| &formula.expr));
    let equilibrium = |expr: &'a Expr| expr.name().filter(|name| study.equilibria.contains_key(*name));
    let asked = parts.iter().filter_map(|part| match &part.kind {
        Kind::Call(Function::Predicate(Predicate::Exists), arguments) => equilibrium(arguments.first()?),
        _ => None,
    });
    let asked: IndexSet<&str> = asked.collect();
    parts.into_iter().filter_map(equilibrium).filter(|name| !asked.contains(name)).collect()
}

fn call(function: Function, equilibrium: &str, argument: Option<Expr>) -> Expr {
    Expr::new(Kind::Call(function, [Expr::new(Kind::Name(equilibrium.into()))].into_iter().chain(argument).collect()))
}

/// A literal stays one, since its last digit is the tolerance of `~`.
fn taken_at(equilibrium: Option<&str>, expr: Expr) -> Expr {
    match equilibrium.filter(|_| !expr.is_literal()) {
        Some(name) => call(Function::Form(FormName::At), name, Some(expr)),
        None => expr,
    }
}

/// The first expression, and the steps from it.
fn links(list: &Item, study: &Study, problems: &Problems) -> Option<(Expr, Vec<Link>)> {
    let (mut first, mut links, mut is_sound) = (None, Vec::new(), true);
    for (index, item) in list.one_or_more().iter().enumerate() {
        let (written, because, remarks) = item.table_or("then", |table| {
            let written = table.require("then").and_then(|item| line(&item, index == 0, study, problems));
            (written, table.text("because"), claims::remarks(table))
        });
        let Some(written) = written else {
            is_sound = false;
            continue;
        };
        let Kind::Compare(left, rest) = &written.expr.kind else {
            first = Some(written.expr);
            continue;
        };
        first = first.or(Some((**left).clone()));
        links.extend(rest.iter().enumerate().map(|(position, (relation, right))| Link {
            relation: *relation,
            right: right.clone(),
            because: because.clone().filter(|_| position + 1 == rest.len()),
            remarks: Remarks { place: step_place(&written, right, rest.len()), ..remarks.clone() },
        }));
    }
    if is_sound && !(1..=limits::STEPS).contains(&links.len()) {
        let message = format!("a chain has 1 to {} steps, and this has {}", limits::STEPS, links.len());
        return list.refuse(message, "write it like `steps = [\"rate(V)\", \"== -x^2\", \"<= 0\"]`");
    }
    first.filter(|_| is_sound).map(|first| (first, links))
}

fn step_place(written: &Formula, right: &Expr, steps: usize) -> Place {
    if steps == 1 { written.place.clone() } else { written.locate(&right.span) }
}

/// One entry of `steps`. A later one starts with its relation, and is read as if a 0 stood before that.
fn line(item: &Item, is_first: bool, study: &Study, problems: &Problems) -> Option<Formula> {
    let written = if is_first { item.formula()? } else { continued(item, problems)? };
    let purpose = if matches!(written.expr.kind, Kind::Compare(..)) { Use::Condition } else { Use::Number };
    study.accepts(&written, purpose, problems).then_some(written)
}

fn continued(item: &Item, problems: &Problems) -> Option<Formula> {
    let text = item.text()?;
    let Some(sign) = RELATIONS.into_iter().find(|sign| text.trim_start().starts_with(sign)) else {
        return item.refuse("this step does not start with a relation", "start it with `==`, `<=`, `<`, `>=` or `>`");
    };
    // Spaces take the sign's place, so that every byte keeps its position.
    let mut written = Formula::parse(&text.replacen(sign, &" ".repeat(sign.len()), 1), &item.place, problems)?;
    let lone = Formula::parse(&format!("0 {} 0", if sign == "=" { "==" } else { sign }), &item.place, problems)?;
    let Kind::Compare(zero, mut steps) = lone.expr.kind else { return None };
    match written.expr.kind {
        Kind::Compare(next, rest) => {
            steps[0].1 = *next;
            steps.extend(rest);
        }
        _ => steps[0].1 = written.expr,
    }
    written.expr = Expr::new(Kind::Compare(zero, steps));
    Some(written)
}
