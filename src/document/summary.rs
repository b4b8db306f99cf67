//! What a report says of all its claims at once: the opening summary, and the appendix of those not yet shown.

use super::Subject;
use super::context::{Context, claim_label};
use super::helpers::{
    Call, KNOWS_PROOFS, about_study, claim_rows, claim_title, formula_rows, is_sound_formula, missing_definitions,
    own_label,
};
use super::markup::{Markup, array, named, string};
use super::words::key_of;
use crate::claims::Finding;
use crate::study::{Fault, Standing};

const FAULTS: [Fault; 4] = [Fault::Error, Fault::Wording, Fault::Misprint, Fault::Copy];
/// Claims named under one heading, so that the summary keeps to a page.
const MAX_NAMED: usize = 24;

/// The verdicts, and where any passage is marked.
pub fn summary(context: &Context) -> Markup {
    let is_marked = !context.notes().marked.is_empty();
    verdicts(context) + Markup::typst(if is_marked { "\n#nullcline-marks.notice" } else { "" })
}

/// A call of `summary` in `templates/parts.typ`; nothing for a report with no claims.
fn verdicts(context: &Context) -> Markup {
    let words = &context.words;
    let subjects: Vec<&Subject> =
        context.job.subjects_in_order().into_iter().filter(|subject| subject.statements().next().is_some()).collect();
    let all: Vec<(&Subject, &Finding)> =
        subjects.iter().flat_map(|&subject| subject.statements().map(move |finding| (subject, finding))).collect();
    if all.is_empty() {
        return Markup::default();
    }
    let counts = |findings: &[&Finding]| {
        Standing::ALL.map(|standing| findings.iter().filter(|finding| finding.standing() == standing).count())
    };
    let row = |title: Markup, findings: Vec<&Finding>| {
        let [proved, holds, others @ ..] = counts(&findings);
        let holding = format!("..if {KNOWS_PROOFS} {{ ({proved}, {holds}) }} else {{ ({},) }}", proved + holds);
        array(
            [title.content(), findings.len().to_string(), holding]
                .into_iter()
                .chain(others.map(|count| count.to_string())),
        )
    };
    let rows =
        subjects.iter().map(|subject| row(Markup::text(&context.title(subject)), subject.statements().collect()));
    let findings: Vec<&Finding> = all.iter().map(|(_, finding)| *finding).collect();
    let tallies = Standing::ALL.iter().zip(counts(&findings)).filter(|(_, count)| *count > 0);
    let tallies = tallies.map(|(verdict, count)| words.count(&format!("summary.{}", key_of(verdict)), count, &[]));
    let arguments = named([
        ("opening", words.count("summary.opening", all.len(), &[("tallies", words.list(tallies))]).content()),
        ("rows", array(rows)),
        ("total", row(words.word("summary.total"), findings)),
        ("lists", array(lists(context, &all))),
    ]);
    Markup::typst(format!("#nullcline.summary{arguments}"))
}

/// The claims that did not hold, by the kind of fault, after any whose verdict surprises the author.
fn lists(context: &Context, all: &[(&Subject, &Finding)]) -> Vec<String> {
    let heading = |subject: &Subject, finding: &Finding| match subject.fault(finding) {
        _ if subject.is_unexpected(finding) => "unexpected".into(),
        Some(fault) => key_of(&fault),
        None => key_of(&finding.verdict),
    };
    let has_several_studies = all.iter().any(|(subject, _)| subject.name != all[0].0.name);
    let faults = FAULTS.iter().map(key_of);
    let headings = ["unexpected".to_string()].into_iter().chain(faults).chain(Standing::ALL[2..].iter().map(key_of));
    let list = |key: String| {
        let members: Vec<_> = all.iter().filter(|(subject, finding)| heading(subject, finding) == key).collect();
        let entries = members.iter().take(MAX_NAMED).map(|(subject, finding)| {
            let mut title = claim_title(&Call::plain(context, subject), &finding.id);
            // A title that is made from an id tells nothing of its study, and two studies may share it.
            if has_several_studies && own_label(subject, &finding.id).is_none() {
                title = Markup::join([Markup::text(&context.title(subject)), title], ", ");
            }
            array([title.content(), string(&claim_label(subject, &finding.id))])
        });
        let left = members.len().saturating_sub(MAX_NAMED);
        let more = if left > 0 { context.words.count("summary.more", left, &[]) } else { Markup::default() };
        let title = context.words.word(&format!("summary.lists.{key}"));
        let fields = [
            ("title", title.content()),
            ("count", members.len().to_string()),
            ("entries", array(entries)),
            ("more", more.content()),
        ];
        (!members.is_empty()).then(|| named(fields))
    };
    headings.filter_map(list).collect()
}

/// An appendix with a table for each study that has claims which no chapter shows.
pub fn other_claims(context: &Context) -> Option<Markup> {
    let formulas = context.job.subjects_in_order().into_iter().map(|subject| {
        let sound = context.unshown(subject).into_iter().filter(|finding| is_sound_formula(subject, finding));
        (Call::plain(context, subject), sound.collect())
    });
    let formulas = formula_rows(&formulas.collect::<Vec<_>>()).map(|table| table.typst(None));
    let tables = context.job.subjects_in_order().into_iter().filter_map(|subject| {
        let findings = context.unshown(subject);
        let label = context.take_label(format!("tab:{}:other-claims", subject.name));
        let call = Call::plain(context, subject);
        let mut names = missing_definitions(&call, &findings).typst;
        if !names.is_empty() {
            let lead = about_study(&call, "other_claims.names");
            names.insert_str(0, &format!("#block(sticky: true, above: 1.6em){}\n", lead.content()));
        }
        (!findings.is_empty()).then(|| format!("{names}\n{}", claim_rows(&call, &findings).typst(label.as_deref())))
    });
    let tables: Vec<String> = formulas.into_iter().chain(tables).collect();
    let [title, text] = ["other_claims.title", "other_claims.text"].map(|key| context.words.word(key).typst);
    (!tables.is_empty()).then(|| Markup::typst(format!("= {title}\n\n{text}\n\n{}\n", tables.join("\n\n"))))
}
