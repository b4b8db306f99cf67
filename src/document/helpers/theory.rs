//! The table of theory against numerics.

use super::call::{Call, Printed, finding};
use super::equilibria::{self, kind_phrase};
use super::tables::{distinct_scenarios, heads, scenario_heading, titled};
use super::titles::claim_reference;
use super::values::both_sides;
use crate::diagnostic::Diagnostic;
use crate::document::markup::{Ink, Markup};
use crate::document::table::{Cell, Column};
use crate::document::words::key_of;
use crate::expr::ast::{Expr, Kind, Relation};
use crate::expr::parse::parse;
use crate::results::query::Condition;
use crate::results::{self, Agreement, Equilibrium, Prediction, Property};
use crate::study::Verdict;

/// Only the leading eigenvalues of a larger system are listed.
const MAX_EIGENVALUES: usize = 4;
/// The disagreements that the opening sentence names.
const MAX_NAMED: usize = 4;

/// One row's equilibrium and prediction.
struct Comparison<'a> {
    name: Markup,
    found: Option<&'a Equilibrium>,
    prediction: Option<&'a Prediction>,
    /// Of the three computations with one another.
    methods: Option<Agreement>,
}

impl Comparison<'_> {
    /// None where nothing is predicted. What the computations do not bear out alike is no agreement, and no disproof.
    fn agreement(&self) -> Option<Agreement> {
        let predicted = self.prediction.filter(|prediction| prediction.applies)?;
        let is_disputed = self.methods == Some(Agreement::No) && !predicted.property.is_about_existence();
        Some(if is_disputed { Agreement::Open } else { predicted.agreement })
    }
}

pub fn table(call: &Call) -> Result<Printed, Diagnostic> {
    let mut table = titled(call, "theory");
    table.small = true;
    // The table is explained once in a report.
    if call.context.is_first("captions.theory_more".into()) {
        table.more = call.words.word("captions.theory_more");
    }
    let (text, wrapped) = (Column::Text, Column::Wrapped);
    heads(call, &mut table, &[(text, "name"), (wrapped(1.9), "condition"), (wrapped(0.6), "predicts")]);
    heads(call, &mut table, &[(wrapped(1.15), "found"), (text, "name")]);
    let chosen = call.list_option("claims").map(|ids| ids.iter().map(|id| id.to_string()).collect::<Vec<_>>());
    for id in chosen.iter().flatten() {
        finding(call, id)?;
    }
    let (small, mut all) = (call.with_tall_fractions(), Vec::new());
    for (scenarios, parameters) in distinct_scenarios(call)? {
        call.situation(&parameters)?;
        let known = call.subject.results.scenarios.values().find(|known| known.situation.parameters == parameters);
        let known =
            known.ok_or_else(|| Diagnostic::error("`theory_table` takes no `set`").hint("declare a scenario"))?;
        let rows =
            known.theory.iter().map(|row| comparisons(call, row, &known.situation.equilibria, chosen.as_deref()));
        let rows: Vec<Comparison> = rows.flatten().collect();
        let shared = shared_conditions(&rows);
        let standing = shared.iter().map(|condition| evaluated(&small, condition));
        let standing = call.words.list_by(standing, call.notation.separator());
        let standing = (!standing.is_empty()).then(|| call.words.say("theory.throughout", &[("conditions", standing)]));
        scenarios.iter().rev().for_each(|scenario| table.begin(scenario));
        table.group(Markup::lines([scenario_heading(call, &scenarios, &parameters)].into_iter().chain(standing)));
        rows.iter().for_each(|row| table.row(cells(&small, row, &shared)));
        all.extend(rows);
    }
    table.lead = tally(call, &all);
    Ok(Printed::Table(table.trimmed(), "theory"))
}

/// "Of the 8 predictions, the numerics contradict 1 (Theorem 2, of E₁)."
fn tally(call: &Call, rows: &[Comparison]) -> Markup {
    let words = call.words;
    let with = |agreement| rows.iter().filter(move |row| row.agreement() == agreement);
    let [wrong, open, silent] = [Some(Agreement::No), Some(Agreement::Open), None].map(|it| with(it).count());
    let mut culprits: Vec<Markup> = Vec::new();
    for (row, prediction) in with(Some(Agreement::No)).filter_map(|row| Some((row, row.prediction?))) {
        let title = claim_reference(call, &prediction.claim);
        let culprit = words.say("theory.culprit", &[("title", title), ("name", row.name.clone())]);
        culprits.extend((!culprits.contains(&culprit) && culprits.len() < MAX_NAMED).then_some(culprit));
    }
    let culprits = Markup::join(culprits, &format!("{} ", words.plain("semicolon")));
    let counted = words.count("theory.wrong", wrong, &[]);
    let counted =
        if wrong > 0 { counted.inked(Ink::Bad) + Markup::text(" (") + culprits + Markup::text(")") } else { counted };
    let first = words.count("theory.lead", rows.len() - silent, &[("wrong", counted)]);
    let further = [("theory.open", open), ("theory.silent", if silent < rows.len() { silent } else { 0 })];
    let further = further.into_iter().filter(|(_, count)| *count > 0).map(|(key, count)| words.count(key, count, &[]));
    Markup::join([first].into_iter().chain(further), " ")
}

/// Standing hypotheses: those that several rows have, and that are never a row's last and own condition.
fn shared_conditions<'r>(rows: &[Comparison<'r>]) -> Vec<&'r Condition> {
    let predictions = || rows.iter().filter_map(|row| row.prediction);
    let all = || predictions().flat_map(|prediction| &prediction.grounds);
    let is_own = |text: &str| {
        predictions().any(|it| {
            let own = if it.applies { it.grounds.len().saturating_sub(1) } else { 0 };
            it.grounds[own..].iter().any(|condition| condition.text == text)
        })
    };
    let is_second = |(index, condition): &(usize, &Condition)| {
        all().take(*index).filter(|other| other.text == condition.text).count() == 1
    };
    let repeated = all().enumerate().filter(is_second).map(|(_, condition)| condition);
    repeated.filter(|condition| condition.holds == Some(true) && !is_own(&condition.text)).collect()
}

/// Every prediction that the numerics contradict, and then the one of the others that says most.
fn comparisons<'r>(
    call: &Call,
    row: &'r results::Row,
    equilibria: &'r [Equilibrium],
    chosen: Option<&[String]>,
) -> Vec<Comparison<'r>> {
    let candidates =
        row.predictions.iter().filter(|prediction| chosen.is_none_or(|ids| ids.contains(&prediction.claim)));
    let is_refuted = |id: &str| finding(call, id).is_ok_and(|finding| finding.verdict != Verdict::Holds);
    let (wrong, right): (Vec<_>, Vec<_>) = candidates.partition(|prediction| prediction.agreement == Agreement::No);
    let rank = |prediction: &&Prediction| {
        let Prediction { property, applies, claim, conditions, .. } = prediction;
        (property.is_about_existence(), !applies, property.rank(), is_refuted(claim), conditions.len())
    };
    let best = right.into_iter().min_by_key(rank).filter(|best| best.applies || wrong.is_empty());
    let found = row.equilibrium.map(|index| &equilibria[index]);
    let mut predictions: Vec<Option<&Prediction>> = wrong.into_iter().chain(best).map(Some).collect();
    if predictions.is_empty() && found.is_some() {
        predictions.push(None);
    }
    let name = match found.zip(row.equilibrium) {
        Some((found, index)) if found.names.is_empty() => equilibria::title(call, found, index),
        _ => call.notation.name(row.name.as_deref().unwrap_or_default()).inline(),
    };
    let comparison = |prediction| Comparison { name: name.clone(), found, prediction, methods: row.methods };
    predictions.into_iter().map(comparison).collect()
}

fn cells(call: &Call, row: &Comparison, shared: &[&Condition]) -> [Cell; 5] {
    let words = call.words;
    let statement = row.prediction.map_or(words.word("theory.no_statement").faint(), |prediction| {
        let own = prediction.grounds.iter().filter(|condition| shared.iter().all(|other| other.text != condition.text));
        let mut conditions: Vec<Markup> = own.map(|condition| evaluated(call, condition)).collect();
        if let Some(first) = conditions.first_mut().filter(|_| !prediction.applies) {
            *first = words.say("theory.unmet", &[("conditions", first.clone())]);
        }
        Markup::lines([claim_reference(call, &prediction.claim).emphasised()].into_iter().chain(conditions))
    });
    let predicted = match row.prediction.filter(|prediction| prediction.applies).map(|prediction| prediction.property) {
        None => Markup::text("–"),
        Some(Property::NotStable) if row.found.is_none() => words.word("predicts.absent_or_not_stable"),
        Some(property) => words.word(&format!("predicts.{}", key_of(&property))),
    };
    let found = row.found.map_or(words.word("absent"), |found| numerics(call, found, row.methods));
    let mark = match row.agreement() {
        None => words.word("agreement.none").inked(Ink::Open),
        Some(agreement) => {
            let ink = match agreement {
                Agreement::Yes => Ink::Good,
                Agreement::Open => Ink::Open,
                Agreement::No => Ink::Bad,
            };
            (ink.sign() + Markup::text(" ") + words.word(&format!("agreement.{}", key_of(&agreement)))).inked(ink)
        }
    };
    [row.name.clone(), statement, predicted, found, mark.unbroken()].map(Cell::from)
}

/// What is true at these values: "a = 0.1 < 1 = kcW", or else the condition or its negation in words.
fn evaluated(call: &Call, condition: &Condition) -> Markup {
    let Ok(expr) = parse(&condition.text) else { return Markup::code(&condition.text) };
    let is_count = |expr: &Expr| call.notation.prose(expr) != call.notation.inline(call.notation.expr(expr));
    let is_tie = matches!(&expr.kind, Kind::Compare(_, rest) if rest[0].0 == Relation::About);
    match condition.holds {
        Some(true) if condition.sides.is_empty() || is_count(&expr) || is_tie => call.notation.prose(&expr),
        // "a = 2 > 0" reads better than "0 < 2 = a".
        Some(_) if let (Kind::Compare(left, rest), &[a, b]) = (&expr.kind, &condition.sides[..]) => {
            let (sides, values) =
                if left.is_literal() { ([&rest[0].1, &**left], [b, a]) } else { ([&**left, &rest[0].1], [a, b]) };
            both_sides(call, &sides, &values)
        }
        Some(_) => call.notation.prose(&Expr::new(Kind::Not(expr.into()))),
        None => call.words.say("theory.unknown", &[("condition", call.notation.prose(&expr))]),
    }
}

/// The kind and the eigenvalues; and what the other two computations say, unless they confirm those.
fn numerics(call: &Call, found: &Equilibrium, methods: Option<Agreement>) -> Markup {
    let (words, notation) = (call.words, call.notation.with_digits(call.notation.digits.saturating_sub(1).max(1)));
    let eigenvalues = found.eigenvalues.as_ref().map_or(words.word("no_jacobian"), |values| {
        let mut listed: Vec<Markup> = notation.eigenvalues(values).into_iter().map(Markup::unbroken).collect();
        if listed.len() > MAX_EIGENVALUES {
            listed.truncate(MAX_EIGENVALUES - 1);
            listed.push(Markup::text("…"));
        }
        Markup::join(listed, notation.separator())
    });
    let hurwitz = found.hurwitz.as_ref().and_then(|test| test.stable).filter(|_| methods == Some(Agreement::No));
    let hurwitz = hurwitz.map(|passes| words.word(if passes { "hurwitz.passes" } else { "hurwitz.fails" }));
    let perturbed =
        (methods != Some(Agreement::Yes)).then(|| words.word(&format!("perturbed.{}", key_of(&found.perturbed))));
    let evidence = [eigenvalues].into_iter().chain(hurwitz).chain(perturbed).map(Markup::faint);
    Markup::lines([kind_phrase(call, found)].into_iter().chain(evidence))
}
