//! A claim's mathematics in words.

use super::call::Call;
use crate::document::markup::Markup;
use crate::document::notation::Notation;
use crate::study::Claim;

/// A claim's mathematics as a clause, without its scenario.
pub fn formal(call: &Call, claim: &Claim) -> Markup {
    let scenario = claim.scenario.as_deref();
    let start =
        claim.start.map(|start| call.study.starts_in(scenario, &call.study.values(scenario)).swap_remove(start));
    call.notation.about_start(start.as_deref(), |notation| clause(notation, claim))
}

fn clause(notation: &Notation, claim: &Claim) -> Markup {
    let words = notation.words;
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
    sentence
}
