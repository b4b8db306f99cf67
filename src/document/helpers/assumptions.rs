//! Text that rests on a condition, and the mark that it gets when the condition fails.

use indexmap::IndexSet;
use minijinja::value::ValueKind;

use super::call::{Call, Printed, finding, subject};
use super::clauses::formal;
use super::evidence::failure;
use super::starts::state_from;
use super::tables::scenario_name;
use super::titles::claim_title;
use crate::claims::Finding;
use crate::claims::explain::details;
use crate::diagnostic::{Diagnostic, Place};
use crate::document::Subject;
use crate::document::context::Context;
use crate::document::markup::{Ink, Markup};
use crate::document::printed::Marked;
use crate::document::refuted;
use crate::document::words::key_of;
use crate::expr::ast::Expr;
use crate::results::query::AssumptionQuery;
use crate::study::{ClaimRole, FigureSpec, Verdict};

/// Why a passage is marked: for the page, and in English for the terminal.
struct Reason {
    printed: Markup,
    told: String,
    details: Vec<String>,
}

/// How the mark with this number starts.
pub fn mark_opening(number: usize) -> String {
    format!("#nullcline-marks.passage(number: {number},")
}

/// A call of `passage` in `templates/marks.typ`, which a content block may follow.
fn mark(context: &Context, Reason { printed, told, details }: Reason, place: Option<&Place>) -> String {
    let mut notes = context.notes();
    notes.marked.push(Marked { reason: told, details, place: place.cloned() });
    format!("{} reason: {})", mark_opening(notes.marked.len() - 1), printed.content())
}

pub fn assuming(call: &Call) -> Result<Printed, Diagnostic> {
    let (conditions, claims) = (call.values(), call.list_option("claims").unwrap_or_default());
    if conditions.is_empty() && claims.is_empty() {
        return Err(Diagnostic::error("`assuming` needs a condition, in quotes, or `claims=[…]`"));
    }
    let start = call.option("start").map(|start| state_from(call, start)).transpose()?;
    let wording = call.text_option("that");
    // To minijinja, an undefined number is greater than any other.
    let has_gap = call.context.notes().asked.iter().any(|asked| asked.is_undefined);
    let mut reasons = Vec::new();
    for condition in conditions {
        reasons.extend(match (condition.as_str(), condition.kind()) {
            (Some(text), _) => failed_condition(call, text, start.as_deref())?,
            (_, ValueKind::Bool) => (has_gap || !condition.is_true()).then(|| failed_test(call, wording.as_deref())),
            _ => return Err(Diagnostic::error(format!("`{condition}` is not a condition"))),
        });
    }
    for id in claims {
        reasons.extend(changed_verdict(call, &id.to_string())?);
    }
    // All are checked, so that a mistake in any shows, and the first that fails tells the reader enough.
    let marked = reasons.into_iter().next().map(|reason| mark(call.context, reason, None));
    Ok(Markup::typst(marked.unwrap_or_else(|| "#nullcline-marks.passage()".into())).into())
}

/// For an assumption at values that cannot be worked out.
pub fn undefined(context: &Context) -> Markup {
    let (printed, told) =
        (context.words.word("marks.untrue"), "this passage rests on a value that is undefined".into());
    Markup::typst(mark(context, Reason { printed, told, details: Vec::new() }, None))
}

fn failed_condition(call: &Call, text: &str, start: Option<&[f64]>) -> Result<Option<Reason>, Diagnostic> {
    let expr = call.formula(text)?.expr;
    let finding = call.ask(&call.parameters, AssumptionQuery { text: text.into(), start: start.map(Vec::from) })?;
    let condition = call.notation.about_start(start, |notation| notation.prose(&expr));
    Ok((finding.verdict != Verdict::Holds).then(|| Reason {
        printed: with_evidence(
            &call.about(start.is_some()),
            call.words.say("marks.assumes", &[("condition", condition)]),
            &expr,
            &finding,
        ),
        told: format!("this passage assumes `{text}`, which {}", outcome(&finding)),
        details: details(&finding),
    }))
}

/// For a condition that the template has worked out itself.
fn failed_test(call: &Call, wording: Option<&str>) -> Reason {
    let printed = match wording {
        Some(words) => call.words.say("marks.assumes", &[("condition", call.authored(words))]),
        None => call.words.word("marks.untrue"),
    };
    let told = wording.map_or("something".into(), |words| format!("that {words},"));
    Reason { printed, told: format!("this passage assumes {told} which does not hold"), details: Vec::new() }
}

/// `id` may start with a study's name and a slash. That of a chain or a rescaling stands for all its claims.
fn changed_verdict(call: &Call, id: &str) -> Result<Option<Reason>, Diagnostic> {
    let (study, id) = match id.split_once('/') {
        Some((study, id)) => (subject(call.context, Some(study.into()))?, id),
        None => (call.subject, id),
    };
    let call = &Call::plain(call.context, study);
    let is_part = |finding: &&Finding| match call.study.role(&finding.id) {
        ClaimRole::Step(whole, _) | ClaimRole::Rescaling(whole, _) => whole == id || id == "*",
        role => id == "*" && !role.is_assumption(),
    };
    let mut findings: Vec<&Finding> = study.findings.iter().filter(is_part).collect();
    if findings.is_empty() || call.study.claims.contains_key(id) {
        findings.insert(0, finding(call, id)?);
    }
    Ok(findings.into_iter().find(|finding| study.is_unexpected(finding)).map(|finding| {
        let verdict = call.words.word(&format!("verdicts.{}", key_of(&finding.standing())));
        Reason {
            printed: call
                .words
                .say("marks.verdict", &[("title", claim_title(call, &finding.id)), ("verdict", verdict)]),
            told: format!(
                "this passage rests on the claim `{}`, whose verdict is now: {}",
                finding.id,
                finding.standing().word()
            ),
            details: Vec::new(),
        }
    }))
}

fn outcome(finding: &Finding) -> &'static str {
    if finding.verdict == Verdict::Undecided { "could not be decided" } else { "does not hold" }
}

fn with_evidence(call: &Call, sentence: Markup, condition: &Expr, finding: &Finding) -> Markup {
    Markup::join([sentence, failure(call, finding, condition)], " ")
}

/// The first assumption of a scenario or a figure that fails.
fn failed(call: &Call, role: ClaimRole) -> Option<Reason> {
    let reason = |finding: &Finding| {
        let claim = &call.study.claims[&finding.id];
        let (key, name, told) = match &role {
            ClaimRole::ScenarioAssumption(id) => {
                ("marks.scenario", scenario_name(call, id).capitalised(), format!("scenario `{id}`"))
            }
            _ => ("marks.assumes", Markup::default(), "its figure".into()),
        };
        let sentence = call.words.say(key, &[("scenario", name), ("condition", formal(call, claim))]);
        Reason {
            printed: with_evidence(&call.about(claim.start.is_some()), sentence, &claim.then.expr, finding),
            told: format!(
                "this passage is marked, since {told} assumes `{}`, which {}",
                claim.then.text,
                outcome(finding)
            ),
            details: Vec::new(),
        }
    };
    call.subject.failing(role.clone()).next().map(reason)
}

/// For a passage that uses a scenario's values.
pub fn scenario_mark(context: &Context, subject: &Subject, scenario: &str, place: Option<&Place>) -> Option<String> {
    let reason = failed(&Call::plain(context, subject), ClaimRole::ScenarioAssumption(scenario.into()))?;
    Some(mark(context, reason, place))
}

/// What follows the caption of a table or a figure of these scenarios.
pub fn caption_marks<'a>(call: &Call, scenarios: impl Iterator<Item = &'a str>) -> Markup {
    let scenarios: IndexSet<&str> = scenarios.collect();
    let mut marks =
        scenarios.into_iter().filter_map(|scenario| scenario_mark(call.context, call.subject, scenario, None));
    marks.next().map(|mark| Markup::typst(mark + ";")).unwrap_or_default()
}

/// What follows a figure's caption, if it rests on something false.
pub fn figure_marks(call: &Call, id: &str, figure: &FigureSpec) -> Markup {
    let own = failed(call, ClaimRole::FigureAssumption(id.into()));
    let own = own.map(|reason| Markup::typst(mark(call.context, reason, None) + ";"));
    let refuted = refuted::drawn_in(call.subject, figure).into_iter().map(|found| {
        let blanks = [("formula", call.notation.text(&found.formula)), ("title", claim_title(call, found.claim))];
        call.words.say("marks.refuted", &blanks).inked(Ink::Bad)
    });
    Markup::join([own.unwrap_or_else(|| caption_marks(call, figure.scenarios()))].into_iter().chain(refuted), " ")
}
