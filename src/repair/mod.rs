//! The nearest claim that holds, for one that is refuted.
//!
//! Candidates come from the nearest outwards. Each must be true at the counterexample or leave it out, and then pass the
//! same check as an author's claim.

mod conclusion;
mod coordinates;
mod hypothesis;
mod misprints;
#[cfg(test)]
mod tests;
mod trial;

use std::sync::OnceLock;

use indexmap::IndexMap;
use rayon::prelude::*;

use crate::claims::{Finding, Referee, Repair, RepairKind, Suggested};
use crate::derive::Algebra;
use crate::evaluate::CompiledStudy;
use crate::study::{ClaimRole, Statement, Study};
use trial::Trial;

/// The keys of a claim's table that change, and what that rests on.
pub type Suggestion = (IndexMap<String, Option<Suggested>>, Repair);

/// Whether a repair is looked for. The steps of a proof and the assumptions of a text get none.
pub fn is_repairable(study: &Study, finding: &Finding) -> bool {
    finding.counterexample.is_some() && finding.doubt.is_none() && *study.role(&finding.id) == ClaimRole::Stated
}

/// The same, unless the author has a correction already.
pub fn needs_repair(study: &Study, finding: &Finding) -> bool {
    is_repairable(study, finding) && study.remarks_on(&finding.id).is_some_and(|it| it.corrected.is_none())
}

/// One for each finding, which must be repairable.
pub fn suggestions(compiled: &CompiledStudy, findings: &[&Finding], seed: u64) -> Vec<Option<Suggestion>> {
    if findings.is_empty() {
        return Vec::new();
    }
    let (referee, thresholds) = (Referee::new(compiled, seed), OnceLock::new());
    // It starts no parallel work, so a thread may wait for it.
    let thresholds = || &thresholds.get_or_init(|| Algebra::new(compiled).thresholds())[..];
    let suggest = |finding: &&Finding| {
        if !compiled.study.claims.contains_key(&finding.id) {
            return coordinates::mended(compiled, finding, seed);
        }
        let mut trial = Trial::new(&referee, finding)?;
        let (statement, repair) = nearest(&mut trial, &thresholds)?;
        Some((changes(&trial.claim, statement), repair))
    };
    findings.par_iter().with_max_len(1).map(suggest).collect()
}

fn nearest<'a>(trial: &mut Trial, thresholds: &(dyn Fn() -> &'a [String] + Sync)) -> Option<(Statement, Repair)> {
    let claim = trial.claim.clone();
    let one_way = claim.iff.as_ref().map(|condition| claim.clone().iff(None).supposing(condition));
    (trial.misprinted_condition())
        .or_else(|| trial.mended_conclusion(RepairKind::Misprint))
        .or_else(|| trial.misprinted_constraint())
        .or_else(|| trial.mended_conclusion(RepairKind::Recomputed))
        .or_else(|| trial.mended_conclusion(RepairKind::Region))
        .or_else(|| trial.other_hypothesis(thresholds))
        .or_else(|| trial.first_that_holds(one_way, RepairKind::Weakened))
        .or_else(|| trial.mended_conclusion(RepairKind::Weakened))
        .or_else(|| trial.mended_conclusion(RepairKind::Opposite))
}

fn changes(old: &Statement, new: Statement) -> IndexMap<String, Option<Suggested>> {
    let conditions = old.conditions().into_iter().zip(new.conditions()).filter(|(old, new)| old != new);
    let conditions = conditions.map(|(_, (key, text))| (key.to_owned(), text.cloned().map(Suggested::Condition)));
    let constraints = (old.constraints != new.constraints).then(|| Suggested::Table(new.constraints.clone()));
    constraints.map(|table| ("let".to_owned(), Some(table))).into_iter().chain(conditions).collect()
}

/// Gives each finding its suggestion.
pub fn attach<'a>(findings: impl IntoIterator<Item = &'a mut Finding>, suggestions: Vec<Option<Suggestion>>) {
    for (finding, suggestion) in findings.into_iter().zip(suggestions) {
        (finding.suggestion, finding.repair) = suggestion.unzip();
    }
}
