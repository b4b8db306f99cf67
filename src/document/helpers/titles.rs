//! The one name by which a statement goes.

use super::call::Call;
use crate::document::Subject;
use crate::document::context::claim_label;
use crate::document::markup::{Markup, string};
use crate::document::notation::Notation;
use crate::study::{ClaimRole, Study};

/// Letters in an id such as `c12` or `T3.1`.
const SHORT_ID: usize = 4;

pub fn own_label<'a>(subject: &'a Subject, id: &str) -> Option<&'a str> {
    subject.study.remarks_on(id)?.label.as_deref()
}

/// The name that its box gave it, if one has so far; or else its own.
pub fn claim_title(call: &Call, id: &str) -> Markup {
    if let Some(given) = call.context.notes().titles.get(&claim_label(call.subject, id)).cloned() {
        return given;
    }
    let label = own_label(call.subject, id).map(|label| tagged(call, label, id));
    match (call.study.role(id), label, id.strip_suffix(".solves")) {
        (ClaimRole::Step(chain, number), label, _) => {
            let title = label.unwrap_or_else(|| chain_title(call, chain));
            let blanks = [("title", title.clone()), ("n", Markup::text(&number.to_string()))];
            if call.study.chains[chain].steps.len() == 1 { title } else { call.words.say("claim.step", &blanks) }
        }
        (ClaimRole::Rescaling(rescaling, state), label, _) => {
            let name = Notation::new(&call.study.rescalings[rescaling].to, call.words, call.notation.digits)
                .name(state)
                .inline();
            let title = label.unwrap_or_else(|| call.words.word("claim.rescaling"));
            call.words.say("claim.equation", &[("title", title), ("state", name)])
        }
        (_, Some(label), _) => label,
        (_, None, Some(name)) => call.words.say("claim.formula", &[("name", call.notation.name(name).inline())]),
        (_, None, None) => unlabelled(call, id),
    }
}

/// As [`claim_title`], for a table that may stand before the claim's box.
pub fn claim_reference(call: &Call, id: &str) -> Markup {
    Markup { typst: format!("#ref(label({}));", string(&claim_label(call.subject, id))), ..claim_title(call, id) }
}

fn chain_title(call: &Call, id: &str) -> Markup {
    match &call.study.chains[id].of {
        Some(theorem) => call.words.say("claim.proof", &[("title", claim_title(call, theorem))]),
        None => Markup::text(&in_words(id)).capitalised(),
    }
}

/// A name for the claim `id`. A number that is the source's is followed by the report's tag for that work.
pub fn tagged(call: &Call, name: &str, id: &str) -> Markup {
    let is_own = call.study.remarks_on(id).is_some_and(|remarks| remarks.own);
    let (head, rest) = name.split_at(end_of_number(name));
    let head =
        &head.rsplit_once(' ').filter(|_| !head.contains('$')).map_or(head.into(), |(a, b)| format!("{a}\u{a0}{b}"));
    let has_number = head.split('$').step_by(2).any(|words| words.contains(|letter: char| letter.is_ascii_digit()));
    match call.context.job.report.source_tag.as_deref().filter(|_| has_number && !is_own) {
        Some(tag) => {
            call.authored(head) + call.words.say("claim.tag", &[("tag", Markup::text(tag))]) + call.authored(rest)
        }
        None => call.authored(name),
    }
}

/// At the first comma that is in no bracket and no formula.
fn end_of_number(name: &str) -> usize {
    let is_outside = |at: &usize| {
        let count = |sign: char| name[..*at].matches(sign).count();
        count('(') == count(')') && count('$') % 2 == 0
    };
    name.match_indices(", ").map(|(at, _)| at).find(is_outside).unwrap_or(name.len())
}

/// "Claim 3 (prey persists)", "Theorem 2, corrected", or "Claim c3" for an id that is itself a kind of number.
fn unlabelled(call: &Call, id: &str) -> Markup {
    if id.chars().count() <= SHORT_ID && id.contains(|letter: char| letter.is_ascii_digit()) {
        return call.words.say("claim.untitled", &[("id", Markup::text(id))]);
    }
    let corrects = |other: &&String| call.study.claims[*other].remarks.corrected.as_deref() == Some(id);
    let main = main_claims(call.study);
    if let Some(other) = main.iter().find(|other| corrects(other) && own_label(call.subject, other).is_some()) {
        return call.words.say("claim.correction", &[("title", claim_title(call, other))]);
    }
    let own = main.iter().position(|other| *other == id).map(|index| (index + 1).to_string());
    let number = own.or_else(|| main.iter().position(corrects).map(|index| format!("{}′", index + 1)));
    let name = Markup::text(&in_words(id));
    match number {
        Some(number) => call.words.say("claim.numbered", &[("n", Markup::text(&number)), ("name", name)]),
        None => name.capitalised(),
    }
}

/// The ids of those that the file states, and that are not corrections of others.
pub fn main_claims(study: &Study) -> Vec<&String> {
    let corrections: Vec<&String> =
        study.claims.values().filter_map(|claim| claim.remarks.corrected.as_ref()).collect();
    study.claims.keys().filter(|id| !corrections.contains(id) && *study.role(id) == ClaimRole::Stated).collect()
}

/// An id with spaces for its hyphens, but for those inside a number such as 3-1.
fn in_words(id: &str) -> String {
    let letters: Vec<char> = id.chars().collect();
    let is_digit = |index: usize| letters.get(index).is_some_and(char::is_ascii_digit);
    let is_space = |index: usize| letters[index] == '-' && !(is_digit(index.wrapping_sub(1)) && is_digit(index + 1));
    (0..letters.len()).map(|index| if is_space(index) { ' ' } else { letters[index] }).collect()
}

/// What the labels have in common, as "Theorem 3" is to "Theorem 3(a)" and "Theorem 3(b)".
pub fn common_title(labels: &[&str]) -> Option<String> {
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

/// What tells one claim of a box from the others.
pub fn part_name(call: &Call, id: &str, title: Option<&str>, labels: &[&str]) -> Markup {
    let label = own_label(call.subject, id).unwrap_or_default();
    let is_unique = labels.iter().filter(|other| **other == label).count() == 1;
    let rest = title.and_then(|title| label.strip_prefix(title)).unwrap_or(label).trim_start_matches([' ', ',']);
    match rest {
        "" if is_unique || !call.study.claims.contains_key(id) => claim_title(call, id) + call.words.word("colon"),
        "" => Markup::text(&in_words(id)).capitalised() + call.words.word("colon"),
        _ if rest == label => claim_title(call, id) + call.words.word("colon"),
        _ if rest.starts_with('(') && rest.ends_with(')') => call.authored(rest),
        _ => call.authored(rest).capitalised() + call.words.word("colon"),
    }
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
