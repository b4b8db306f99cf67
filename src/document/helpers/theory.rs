//! The table of theory against numerics.

use indexmap::IndexSet;

use super::call::{Call, Printed};
use super::claims::{claim_title, finding};
use super::equilibria;
use super::tables::{distinct_scenarios, heads, scenario_heading, titled};
use crate::diagnostic::Diagnostic;
use crate::document::markup::{Markup, Maths};
use crate::document::table::{Cell, Column, Row};
use crate::document::words::key_of;
use crate::results::query::Condition;
use crate::results::{self, Agreement, Equilibrium, Prediction};
use crate::study::Verdict;

/// Only the leading eigenvalues of a larger system are listed.
const MAX_EIGENVALUES: usize = 4;

pub fn table(call: &Call) -> Result<Printed, Diagnostic> {
    let mut table = titled(call, "theory");
    table.small = true;
    // The table is explained once in a report.
    let mut remarks: IndexSet<&str> =
        Some("captions.theory_more").filter(|key| call.context.is_first(key.to_string())).into_iter().collect();
    let text = Column::Text;
    let columns = [(text, "name"), (Column::Wrapped(1.0), "condition"), (text, "predicts"), (text, "eigenvalues")];
    heads(call, &mut table, &columns);
    heads(call, &mut table, &[(text, "hurwitz"), (text, "perturbed"), (text, "agree")]);
    let chosen = call.list_option("claims").map(|ids| ids.iter().map(|id| id.to_string()).collect::<Vec<_>>());
    for id in chosen.iter().flatten() {
        finding(call, id)?;
    }
    for (scenarios, parameters) in distinct_scenarios(call)? {
        call.situation(&parameters)?;
        let known = call.subject.results.scenarios.values().find(|known| known.situation.parameters == parameters);
        let known =
            known.ok_or_else(|| Diagnostic::error("`theory_table` takes no `set`").hint("declare a scenario"))?;
        let (small, predictions) =
            (call.with_tall_fractions(), known.theory.iter().map(|row| shown(call, row, chosen.as_deref())));
        let predictions: Vec<Vec<&Prediction>> = predictions.collect();
        let shared = shared_conditions(&predictions.concat());
        let standing =
            call.words.list_by(shared.iter().map(|condition| evaluated(&small, condition)), call.notation.separator());
        table.group(Markup::lines([scenario_heading(call, &scenarios, &parameters), standing]));
        remarks.extend(shared.first().map(|_| "captions.shared_conditions"));
        for (row, predictions) in known.theory.iter().zip(predictions) {
            let is_unpredicted = row.equilibrium.is_some() && predictions.first().is_none_or(|first| !first.applies);
            remarks.extend(is_unpredicted.then_some("captions.unpredicted"));
            let found = row.equilibrium.map(|index| (&known.situation.equilibria[index], index));
            table.rows.extend(rows(&small, row, found, predictions, &shared).into_iter().map(Row::Cells));
        }
    }
    table.more = Markup::join(remarks.iter().map(|key| call.words.word(key)), " ");
    Ok(Printed::Table(table.trimmed(), "theory"))
}

/// Standing hypotheses: those that several rows have, and that are never a row's last and own condition.
fn shared_conditions<'r>(predictions: &[&'r Prediction]) -> Vec<&'r Condition> {
    let all = || predictions.iter().flat_map(|prediction| &prediction.conditions);
    let is_own = |text: &str| {
        predictions.iter().filter_map(|prediction| prediction.conditions.last()).any(|last| last.text == text)
    };
    let is_second = |(index, condition): &(usize, &Condition)| {
        all().take(*index).filter(|other| other.text == condition.text).count() == 1
    };
    let repeated = all().enumerate().filter(is_second).map(|(_, condition)| condition);
    repeated.filter(|condition| condition.holds == Some(true) && !is_own(&condition.text)).collect()
}

/// The prediction that says most, and then every other one that the numerics contradict.
fn shown<'r>(call: &Call, row: &'r results::Row, chosen: Option<&[String]>) -> Vec<&'r Prediction> {
    let candidates =
        row.predictions.iter().filter(|prediction| chosen.is_none_or(|ids| ids.contains(&prediction.claim)));
    let is_refuted = |id: &str| finding(call, id).is_ok_and(|finding| finding.verdict != Verdict::Holds);
    let (wrong, right): (Vec<_>, Vec<_>) = candidates.partition(|prediction| prediction.agreement == Agreement::No);
    let rank = |prediction: &&Prediction| {
        let Prediction { property, applies, claim, conditions, .. } = prediction;
        (property.is_about_existence(), !applies, property.rank(), is_refuted(claim), conditions.len())
    };
    right.into_iter().min_by_key(rank).into_iter().chain(wrong).collect()
}

fn rows(
    call: &Call,
    row: &results::Row,
    found: Option<(&Equilibrium, usize)>,
    predictions: Vec<&Prediction>,
    shared: &[&Condition],
) -> Vec<Vec<Cell>> {
    let words = call.words;
    let mut predictions: Vec<Option<&Prediction>> = predictions.into_iter().map(Some).collect();
    if predictions.is_empty() && found.is_some() {
        predictions.push(None);
    }
    let name = match found {
        Some((found, index)) if found.names.is_empty() => equilibria::title(call, found, index),
        _ => call.notation.name(row.name.as_deref().unwrap_or_default()).inline(),
    };
    let numerics = found.map_or_else(
        || [words.word("absent"), Markup::default(), Markup::default()],
        |(found, _)| numerics(call, found),
    );
    let cells = |(position, prediction): (usize, Option<&Prediction>)| {
        let answer = agreement(call, prediction, row.methods);
        let theory = prediction.map(|prediction| theory(call, prediction, shared)).unwrap_or_default();
        let numerics = if position == 0 { numerics.clone() } else { Default::default() };
        [name.clone()].into_iter().chain(theory).chain(numerics).chain([answer]).map(Cell::from).collect()
    };
    predictions.into_iter().enumerate().map(cells).collect()
}

/// In brackets where nothing is predicted, so that only the computations are compared.
fn agreement(call: &Call, prediction: Option<&Prediction>, methods: Option<Agreement>) -> Markup {
    let predicted = prediction.filter(|prediction| prediction.applies).map(|prediction| prediction.agreement);
    let Some(agreement) = predicted.max(methods) else { return Markup::text("–") };
    let word = call.words.word(&format!("agreement.{}", key_of(&agreement)));
    let word = if agreement == Agreement::No { word.strong() } else { word };
    if predicted.is_some() { word } else { Markup::text("(") + word + Markup::text(")") }
}

fn theory(call: &Call, prediction: &Prediction, shared: &[&Condition]) -> [Markup; 2] {
    let title = claim_title(call, &prediction.claim).emphasised();
    let own = prediction.conditions.iter().filter(|condition| shared.iter().all(|other| other.text != condition.text));
    let conditions = own.map(|condition| evaluated(call, condition));
    let key = if prediction.applies { key_of(&prediction.property) } else { "nothing".into() };
    [Markup::lines([title].into_iter().chain(conditions)), call.words.word(&format!("predicts.{key}"))]
}

/// "a < kcW is true: 0.1 < 1"
fn evaluated(call: &Call, condition: &Condition) -> Markup {
    let truth = call.words.word(condition.holds.map_or("undefined", |holds| if holds { "true" } else { "false" }));
    let blanks = [("condition", call.notation.text(&condition.text)), ("truth", truth)];
    if condition.sides.is_empty() {
        return call.words.say("condition.bare", &blanks);
    }
    let sides = call.notation.ordered(&condition.sides).inline().unbroken();
    call.words.say("condition.evaluated", &[&blanks[..], &[("sides", sides)]].concat())
}

fn numerics(call: &Call, found: &Equilibrium) -> [Markup; 3] {
    let (words, notation) = (call.words, call.notation.with_digits(call.notation.digits.saturating_sub(1).max(1)));
    let eigenvalues = found.eigenvalues.as_ref().map_or(words.word("no_jacobian"), |values| {
        let mut listed: Vec<Markup> = notation.eigenvalues(values).into_iter().map(Markup::unbroken).collect();
        if listed.len() > MAX_EIGENVALUES {
            listed.truncate(MAX_EIGENVALUES - 1);
            listed.push(Markup::text("…"));
        }
        Markup::lines(listed)
    });
    let hurwitz = found.hurwitz.as_ref().map_or(Markup::text("–"), |test| {
        let first = test.determinants.iter().position(|&determinant| determinant < 0.0);
        let first = first.or(test.determinants.iter().position(|&determinant| determinant == 0.0));
        match (test.stable, first) {
            (None, _) => words.word("hurwitz.critical"),
            (Some(false), Some(index)) => {
                let name = Maths::plain(&(index + 1).to_string()).within("Delta_@", "\\Delta_{@}");
                let sign = Maths::plain(if test.determinants[index] < 0.0 { "< 0" } else { "= 0" });
                Markup::lines([words.word("hurwitz.fails"), (name + sign).inline().unbroken()])
            }
            _ => words.word("hurwitz.passes"),
        }
    });
    [eigenvalues, hurwitz, words.word(&format!("perturbed.{}", key_of(&found.perturbed)))]
}
