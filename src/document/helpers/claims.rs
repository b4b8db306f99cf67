//! Claims with their verdicts: in boxes, and in a table.

use indexmap::IndexSet;

use super::call::{Call, Printed, refusal};
use super::evidence::{evidence, fault, fixed_values, remarks};
use super::tables::{changes, heads, scenario_name, titled};
use crate::claims::Finding;
use crate::diagnostic::Diagnostic;
use crate::document::Subject;
use crate::document::context::claim_label;
use crate::document::markup::{Markup, array, named, optional, string};
use crate::document::table::{Column, Table};
use crate::document::words::key_of;
use crate::study::{Claim, Study, Verdict};

/// Letters in an id such as `c12` or `T3.1`.
const SHORT_ID: usize = 4;

pub fn finding<'a>(call: &Call<'a>, id: &str) -> Result<&'a Finding, Diagnostic> {
    let findings = &call.subject.findings;
    let found = findings.iter().find(|finding| finding.id == id);
    found.ok_or_else(|| refusal("claim", id, findings.iter().map(|finding| &finding.id)))
}

pub fn own_label<'a>(subject: &'a Subject, id: &str) -> Option<&'a str> {
    subject.study.remarks_on(id)?.label.as_deref()
}

pub fn claim_title(call: &Call, id: &str) -> Markup {
    match (own_label(call.subject, id), id.strip_suffix(".solves")) {
        (Some(label), _) => call.authored(label),
        (None, Some(name)) => call.words.say("claim.formula", &[("name", call.notation.name(name).inline())]),
        (None, None) => unlabelled(call, id),
    }
}

/// "Claim 3 (prey persists)", "Theorem 2, corrected", or "Claim c3" for an id that is itself a kind of number.
fn unlabelled(call: &Call, id: &str) -> Markup {
    if id.chars().count() <= SHORT_ID && id.contains(|letter: char| letter.is_ascii_digit()) {
        return call.words.say("claim.untitled", &[("id", Markup::text(id))]);
    }
    let corrects = |other: &&String| call.study.claims[*other].remarks.corrected.as_deref() == Some(id);
    let main = main_claims(call.study);
    if let Some(label) = main.iter().find(|other| corrects(other)).and_then(|other| own_label(call.subject, other)) {
        return call.words.say("claim.correction", &[("title", call.authored(label))]);
    }
    let own = main.iter().position(|other| *other == id).map(|index| (index + 1).to_string());
    let number = own.or_else(|| main.iter().position(corrects).map(|index| format!("{}′", index + 1)));
    let name = Markup::text(&in_words(id));
    match number {
        Some(number) => call.words.say("claim.numbered", &[("n", Markup::text(&number)), ("name", name)]),
        None => name.capitalised(),
    }
}

/// The ids of those that are not corrections of others.
pub fn main_claims(study: &Study) -> Vec<&String> {
    let corrections: Vec<&String> =
        study.claims.values().filter_map(|claim| claim.remarks.corrected.as_ref()).collect();
    study.claims.keys().filter(|id| !corrections.contains(id)).collect()
}

/// An id with spaces for its hyphens, but for those inside a number such as 3-1.
fn in_words(id: &str) -> String {
    let letters: Vec<char> = id.chars().collect();
    let is_digit = |index: usize| letters.get(index).is_some_and(char::is_ascii_digit);
    let is_space = |index: usize| letters[index] == '-' && !(is_digit(index.wrapping_sub(1)) && is_digit(index + 1));
    (0..letters.len()).map(|index| if is_space(index) { ' ' } else { letters[index] }).collect()
}

pub fn verdict(call: &Call) -> Result<Printed, Diagnostic> {
    Ok(Printed::Value(key_of(&finding(call, call.text(0, "a claim's id")?)?.verdict).into()))
}

pub fn statement(call: &Call) -> Result<Printed, Diagnostic> {
    Ok(stated(call, &finding(call, call.text(0, "a claim's id")?)?.id).into())
}

/// The author's own words, or else the claim's mathematics as a sentence.
fn stated(call: &Call, id: &str) -> Markup {
    if let Some(prose) = call.subject.study.remarks_on(id).and_then(|remarks| remarks.statement.as_ref()) {
        return call.authored(prose);
    }
    match call.study.claims.get(id) {
        Some(claim) => formal(call, claim),
        None => {
            call.words.say("claim.solves", &[("name", call.notation.name(id.trim_end_matches(".solves")).inline())])
        }
    }
}

fn formal(call: &Call, claim: &Claim) -> Markup {
    let (words, notation) = (call.words, &call.notation);
    let mut sentence = notation.prose(&claim.then.expr);
    if let Some(iff) = &claim.iff {
        sentence = words.say("claim.iff", &[("then", sentence), ("iff", notation.prose(&iff.expr))]);
    }
    if let Some(given) = &claim.given {
        sentence = words.say("claim.given", &[("given", notation.prose(&given.expr)), ("then", sentence)]);
    }
    if !claim.constraints.is_empty() {
        let ties = claim
            .constraints
            .iter()
            .map(|(name, formula)| notation.inline(notation.name(name).equals(notation.expr(&formula.expr))));
        sentence = words.say("claim.with", &[("values", words.list(ties)), ("then", sentence)]);
    }
    if let Some(scenario) = &claim.scenario {
        let values = changes(call, &call.study.values(Some(scenario)));
        let key = if values.is_empty() { "claim.at_reference" } else { "claim.in_scenario" };
        sentence =
            words.say(key, &[("scenario", scenario_name(call, scenario)), ("values", values), ("then", sentence)]);
    }
    sentence.capitalised() + Markup::text(".")
}

/// What the labels have in common, as "Theorem 3" is to "Theorem 3(a)" and "Theorem 3(b)".
fn common_title(labels: &[&str]) -> Option<String> {
    let first = labels.first()?;
    let ends =
        first.char_indices().filter(|(_, letter)| " ,(".contains(*letter)).map(|(end, _)| end).chain([first.len()]);
    let is_shared = |start: &&str| {
        labels.iter().all(|label| {
            label.strip_prefix(*start).is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', ',', '(']))
        })
    };
    let shared = ends.rev().map(|end| first[..end].trim_end_matches([' ', ','])).filter(is_shared);
    let mut whole = shared.filter(|start| start.matches('(').count() == start.matches(')').count());
    whole.next().map(|start| start.split_once(',').filter(|_| start != *first).map_or(start, |(head, _)| head).into())
}

pub fn theorem(call: &Call) -> Result<Printed, Diagnostic> {
    let (subject, ids) = (call.subject, call.texts());
    let findings = ids.iter().map(|id| finding(call, id)).collect::<Result<Vec<_>, _>>()?;
    let first = ids.first().ok_or_else(|| Diagnostic::error("`theorem` needs a claim's id, in quotes"))?;
    let labels: Vec<&str> = ids.iter().filter_map(|id| own_label(subject, id)).collect();
    let title =
        call.text_option("title").or_else(|| common_title(&labels)).or(labels.first().map(|label| label.to_string()));
    let corrections = corrections(call, &ids)?;
    let notes = call.flag("notes", true);
    let roomy = call.with_tall_fractions();
    let group = |findings: &[&Finding]| {
        let part =
            |finding: &Finding| (findings.len() > 1).then(|| part_name(call, &finding.id, title.as_deref(), &labels));
        let statements = findings
            .iter()
            .map(|finding| Markup::join([part(finding).unwrap_or_default(), stated(&roomy, &finding.id)], " "));
        let lines = findings.iter().map(|finding| line(call, finding, part(finding), notes));
        (Markup::lines(statements).content(), array(lines))
    };
    let ((statement, lines), (correction, corrected_lines)) = (group(&findings), group(&corrections));
    let arguments = named([
        ("title", title.as_deref().map_or_else(|| claim_title(call, first), |title| call.authored(title)).content()),
        ("name", optional(call.text_option("name").map(|name| call.authored(&name).content()))),
        ("statement", statement),
        ("findings", lines),
        (
            "worded",
            ids.iter()
                .any(|id| subject.study.remarks_on(id).is_some_and(|remarks| remarks.statement.is_some()))
                .to_string(),
        ),
        ("correction", correction),
        ("corrections", corrected_lines),
    ]);
    Ok(Markup::typst(format!("#nullcline.checked{arguments}")).into())
}

/// Of some claims, each once, unless it is among them.
fn corrections<'a>(call: &Call<'a>, ids: &[String]) -> Result<Vec<&'a Finding>, Diagnostic> {
    let named: IndexSet<&String> =
        ids.iter().filter_map(|id| call.subject.study.remarks_on(id)?.corrected.as_ref()).collect();
    named.into_iter().filter(|id| !ids.contains(id)).map(|id| finding(call, id)).collect()
}

/// What tells one claim of a box from the others.
fn part_name(call: &Call, id: &str, title: Option<&str>, labels: &[&str]) -> Markup {
    let label = own_label(call.subject, id).unwrap_or_default();
    let is_unique = labels.iter().filter(|other| **other == label).count() == 1;
    let rest = title.and_then(|title| label.strip_prefix(title)).unwrap_or(label).trim_start_matches([' ', ',']);
    match rest {
        "" if is_unique || !call.study.claims.contains_key(id) => claim_title(call, id) + call.words.word("colon"),
        "" => Markup::text(&in_words(id)).capitalised() + call.words.word("colon"),
        _ if rest.starts_with('(') && rest.ends_with(')') => call.authored(rest),
        _ => call.authored(rest).capitalised() + call.words.word("colon"),
    }
}

/// The values of a claim about one scenario, which its author's own wording may leave out.
fn setting(call: &Call, finding: &Finding) -> Markup {
    let Some(parameters) = fixed_values(call, finding) else { return Markup::default() };
    let changed = parameters.iter().zip(call.study.values(None)).filter(|(own, usual)| *own != usual).count();
    let key = match changed {
        0 if finding.verdict == Verdict::Holds => return Markup::default(),
        0 => "claim.reference_setting",
        _ if changed == parameters.len() => "claim.whole_setting",
        _ => "claim.setting",
    };
    call.words.say(key, &[("values", changes(call, &parameters))])
}

/// A dictionary for `evidence` in `templates/parts.typ`.
fn line(call: &Call, finding: &Finding, part: Option<Markup>, notes: bool) -> String {
    let label = call.context.take_label(claim_label(call.subject, &finding.id));
    named([
        ("name", optional(label.as_deref().map(string))),
        ("title", claim_title(call, &finding.id).content()),
        ("part", optional(part.map(|part| part.content()))),
        ("setting", setting(call, finding).content()),
        ("verdict", string(&key_of(&finding.verdict))),
        ("evidence", (fault(call, finding) + Markup::text(". ") + evidence(call, finding)).content()),
        ("remarks", array(remarks(call, finding, notes).iter().map(Markup::content))),
    ])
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
    table.more = call.words.word("captions.claims_more");
    heads(
        call,
        &mut table,
        &[(Column::Wrapped(1.0), "claim"), (Column::Wrapped(2.7), "statement"), (Column::Text, "verdict")],
    );
    heads(call, &mut table, &[(Column::Decimal, "samples")]);
    for finding in findings {
        let title = claim_title(call, &finding.id);
        let label = call.context.take_label(claim_label(call.subject, &finding.id));
        let anchor =
            label.map(|label| Markup::typst(format!("#nullcline.anchor({}){};", string(&label), title.content())));
        let key = key_of(&finding.verdict);
        let verdict = call.words.word(&format!("verdicts.{key}"));
        let verdict = Markup { typst: format!("#nullcline.verdict({});", string(&key)), ..verdict };
        let mut story = remarks(call, finding, true);
        if finding.verdict != Verdict::Holds {
            let kind = call
                .subject
                .fault(finding)
                .map(|kind| call.words.word(&format!("faults.{}", key_of(&kind))).capitalised().strong());
            story.insert(0, Markup::join([kind.unwrap_or_default(), evidence(call, finding)], ". "));
        }
        let text = Markup::lines([stated(call, &finding.id), Markup::join(story, " ").faint()]);
        let samples = if finding.general && finding.verdict == Verdict::Holds {
            call.notation.cell(finding.tally.decided as f64)
        } else {
            Markup::text("–").into()
        };
        table.row([(title + anchor.unwrap_or_default()).into(), text.into(), verdict.into(), samples]);
    }
    table
}

#[cfg(test)]
mod tests {
    use super::common_title;

    #[test]
    fn a_box_is_named_by_what_its_labels_share() {
        let cases: [(&[&str], Option<&str>); 5] = [
            (&["Theorem 3.6 (1)", "Theorem 3.6 (2)"], Some("Theorem 3.6")),
            (&["Theorem 3(a)", "Theorem 3(b)"], Some("Theorem 3")),
            (&["Theorem 19, item 4", "Theorem 19, item 5"], Some("Theorem 19")),
            (&["Theorem 3.3, proof"], Some("Theorem 3.3, proof")),
            (&["Lemma 1", "Remark 2"], None),
        ];
        for (labels, title) in cases {
            assert_eq!(common_title(labels).as_deref(), title);
        }
    }
}
