//! The repair that was computed for a refuted claim, in sentences.

use super::call::{Call, Printed, finding};
use super::clauses::formal;
use super::proofs;
use crate::claims::Finding;
use crate::diagnostic::Diagnostic;
use crate::document::markup::Markup;
use crate::document::words::key_of;

/// The repaired claim as a sentence. It is empty if there is none.
pub fn suggestion(call: &Call) -> Result<Printed, Diagnostic> {
    Ok(repaired(call, finding(call, call.text(0, "a claim's id")?)?).unwrap_or_default().into())
}

fn repaired(call: &Call, finding: &Finding) -> Option<Markup> {
    if let Some(changed) = finding.repaired_coordinates(call.study) {
        let name = finding.id.trim_end_matches(".solves");
        let values =
            call.words.list(changed.iter().map(|[state, _, new]| call.notation.text(&format!("{state} == {new}"))));
        return Some(
            call.words.say("repairs.coordinates", &[("name", call.notation.name(name).inline()), ("values", values)]),
        );
    }
    let claim = call.study.claim(&finding.repaired(call.study.claims.get(&finding.id)?)?)?;
    Some(formal(call, &claim).capitalised() + Markup::text("."))
}

/// The same, marked as the program's and with its verdict.
pub fn remark(call: &Call, finding: &Finding) -> Option<Markup> {
    let (words, repair) = (call.words, finding.repair.as_ref()?);
    let kind = words.word(&format!("repairs.kinds.{}", key_of(&repair.kind)));
    let verdict = match &repair.proof {
        Some(proof) => words.word("verdicts.proved") + Markup::text(". ") + proofs::grounds(call, &[(None, proof)]),
        None if repair.samples > 1 => words.count("evidence.holds_everywhere", repair.samples, &[]),
        None => words.word("evidence.holds_here"),
    };
    Some(Markup::join([words.say("repairs.title", &[("kind", kind)]).strong(), repaired(call, finding)?, verdict], " "))
}
