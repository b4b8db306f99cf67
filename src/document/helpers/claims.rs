//! Claims as sentences, and in a table with their verdicts.

use indexmap::IndexMap;

use super::call::{Call, Printed, finding};
use super::clauses::formal;
use super::evidence::{evidence, remarks};
use super::proofs;
use super::tables::{changes, heads, scenario_name, titled};
use super::titles::{claim_title, row_title};
use crate::claims::Finding;
use crate::diagnostic::Diagnostic;
use crate::document::Subject;
use crate::document::context::claim_label;
use crate::document::markup::{Markup, string};
use crate::document::notation::Notation;
use crate::document::table::{Cell, Column, Table};
use crate::document::words::key_of;
use crate::study::{Claim, ClaimRole, Remarks, Standing, Verdict};

/// In Typst: whether `parts.typ` tells a proof from samples. A report's own copy may be too old for that.
pub const KNOWS_PROOFS: &str = "\"standings\" in nullcline";

pub fn verdict(call: &Call) -> Result<Printed, Diagnostic> {
    Ok(Printed::Value(key_of(&finding(call, call.text(0, "a claim's id")?)?.verdict).into()))
}

pub fn statement(call: &Call) -> Result<Printed, Diagnostic> {
    Ok(stated(call, &finding(call, call.text(0, "a claim's id")?)?.id).into())
}

/// The author's own words, or else the claim's mathematics as a sentence.
pub fn stated(call: &Call, id: &str) -> Markup {
    if let Some(prose) = call.subject.study.remarks_on(id).and_then(|remarks| remarks.statement.as_ref()) {
        return call.authored(prose);
    }
    match call.study.claims.get(id) {
        Some(Claim { role: ClaimRole::Rescaling(rescaling, state), .. }) => {
            let to = Notation::new(&call.study.rescalings[rescaling].to, call.words, call.notation.digits);
            call.words.say("claim.rescaled", &[("state", to.name(state).inline())])
        }
        Some(claim) => in_setting(call, claim, formal(call, claim)).capitalised() + Markup::text("."),
        None => {
            call.words.say("claim.solves", &[("name", call.notation.name(id.trim_end_matches(".solves")).inline())])
        }
    }
}

fn in_setting(call: &Call, claim: &Claim, clause: Markup) -> Markup {
    let Some(scenario) = &claim.scenario else { return clause };
    let values = changes(call, &call.study.values(Some(scenario)));
    let key = if values.is_empty() { "claim.at_reference" } else { "claim.in_scenario" };
    call.words.say(key, &[("scenario", scenario_name(call, scenario)), ("values", values), ("then", clause)])
}

/// The claims named; or else all that nothing has shown yet.
pub fn table(call: &Call) -> Result<Printed, Diagnostic> {
    let findings = call.texts().iter().map(|id| finding(call, id)).collect::<Result<Vec<_>, _>>()?;
    let table = if findings.is_empty() {
        claim_rows(call, &call.context.unshown(call.subject))
    } else {
        claim_rows(call, &findings)
    };
    Ok(if table.rows.is_empty() { Markup::default().into() } else { Printed::Table(table, "claims") })
}

pub fn claim_rows(call: &Call, findings: &[&Finding]) -> Table {
    let call = &call.with_tall_fractions();
    let mut table = titled(call, "claims");
    (table.small, table.wordy) = (true, true);
    if !findings.is_empty() && call.context.is_first("captions.claims_more".into()) {
        table.more = call.words.word("captions.claims_more");
    }
    heads(
        call,
        &mut table,
        &[(Column::Wrapped(1.2), "claim"), (Column::Wrapped(2.7), "statement"), (Column::Text, "verdict")],
    );
    heads(call, &mut table, &[(Column::Decimal, "samples")]);
    let (formulas, others): (Vec<&Finding>, Vec<_>) =
        findings.iter().partition(|it| is_sound_formula(call.subject, it));
    for formulas in alike(&formulas) {
        let fewest = formulas.iter().min_by_key(|finding| finding.tally.decided).expect("a group is not empty");
        let statement = call.words.count("claim.solve", formulas.len(), &[("names", formula_names(call, &formulas))]);
        let title = call.words.count("claim.formulas", formulas.len(), &[]);
        table.row([title.into(), statement.into(), verdict_word(fewest.standing()).into(), extent(call, fewest)]);
    }
    for finding in others {
        let (title, verdict) = (row_title(call, &finding.id), verdict_word(finding.standing()));
        let mut story = remarks(call, finding, true);
        let exception = finding.proof.as_ref().and_then(|proof| proofs::exception(call, proof));
        story.splice(..0, exception.map(|except| call.words.say("proofs.proved_except", &[("except", except)])));
        if finding.verdict != Verdict::Holds {
            let kind = call
                .subject
                .fault(finding)
                .map(|kind| call.words.word(&format!("faults.{}", key_of(&kind))).capitalised().strong());
            story.insert(0, Markup::join([kind.unwrap_or_default(), evidence(call, finding)], ". "));
        }
        let text = Markup::lines([stated(call, &finding.id), Markup::join(story, " ").faint()]);
        table.row([(title + anchor(call, &finding.id)).into(), text.into(), verdict.into(), extent(call, finding)]);
    }
    table
}

/// The domain of a proof, or else the number of samples.
fn extent(call: &Call, finding: &Finding) -> Cell {
    match &finding.proof {
        _ if !finding.general || finding.verdict != Verdict::Holds => Markup::text("–").into(),
        Some(proof) => call.words.word(&format!("proofs.extents.{}", key_of(&proof.domain))).into(),
        None => call.notation.cell(finding.tally.decided as f64),
    }
}

/// Those that are proved on one domain, and those that are only sampled.
fn alike<'a>(findings: &[&'a Finding]) -> Vec<Vec<&'a Finding>> {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    findings
        .iter()
        .for_each(|it| groups.entry(it.proof.as_ref().map(|proof| key_of(&proof.domain))).or_default().push(*it));
    groups.into_values().collect()
}

/// The formulas for equilibria that hold, a study to a row.
pub fn formula_rows(calls: &[(Call, Vec<&Finding>)]) -> Option<Table> {
    let (first, _) = calls.iter().find(|(_, findings)| !findings.is_empty())?;
    let mut table = Table { small: true, ..Table::new(first.words.word("captions.formulas")) };
    table.more = first.words.word("captions.formulas_more");
    heads(first, &mut table, &[(Column::Text, "model"), (Column::Text, "formulas"), (Column::Text, "verdict")]);
    heads(first, &mut table, &[(Column::Decimal, "samples")]);
    for (call, findings) in calls {
        for group in alike(findings) {
            let fewest = group.iter().min_by_key(|finding| finding.tally.decided).expect("a group is not empty");
            let cells = [
                Markup::text(&call.context.title(call.subject)),
                formula_names(call, &group),
                verdict_word(fewest.standing()),
            ];
            table.row(cells.map(Cell::from).into_iter().chain([extent(call, fewest)]));
        }
    }
    Some(table)
}

/// Whether it is an `E.solves` of which there is no more to say than that it holds.
pub fn is_sound_formula(subject: &Subject, finding: &Finding) -> bool {
    let is_bare = |it: &Remarks| it.label.is_none() && it.note.is_none() && it.statement.is_none();
    !subject.study.claims.contains_key(&finding.id)
        && finding.verdict == Verdict::Holds
        && finding.proof.as_ref().is_none_or(|proof| proof.excluded.is_empty())
        && !subject.is_unexpected(finding)
        && subject.study.remarks_on(&finding.id).is_some_and(is_bare)
}

fn formula_names(call: &Call, findings: &[&Finding]) -> Markup {
    let name = |it: &&Finding| call.notation.name(it.id.trim_end_matches(".solves")).inline() + anchor(call, &it.id);
    call.words.list(findings.iter().map(name))
}

/// What references to a claim lead to, if nothing has shown the claim yet.
pub fn anchor(call: &Call, id: &str) -> Markup {
    let label = call.context.take_label(claim_label(call.subject, id));
    let call_for = |label: String| format!("#nullcline.anchor({}){};", string(&label), claim_title(call, id).content());
    Markup::typst(label.map(call_for).unwrap_or_default())
}

pub fn verdict_word(standing: Standing) -> Markup {
    let key = key_of(&standing);
    let name = match standing {
        Standing::Proved => format!("if {KNOWS_PROOFS} {{ \"proved\" }} else {{ \"holds\" }}"),
        _ => string(&key),
    };
    Markup::typst(format!("#nullcline.verdict({name});"))
}
