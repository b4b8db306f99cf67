//! Puts each formula and conjecture through the check, and keeps those that pass.

use rayon::prelude::*;

use super::draft::{Conjecture, Draft};
use super::outline::{Gap, Theorem, Topic};
use crate::claims::{Finding, Options, Referee, check};
use crate::diagnostic::Failure;
use crate::evaluate::{CompiledClaim, CompiledStudy};
use crate::expr::parse::parse;
use crate::expr::predicate::Cost;
use crate::study::{Statement, Study, Verdict, extended};

/// In a larger model, only a proof is waited for: the samples of one claim would take seconds.
const MAX_SAMPLED_STATES: usize = 12;
/// The same for a claim that searches for equilibria in each sample.
const MAX_SEARCHED_STATES: usize = 8;

fn mentions(formula: &str, name: &str) -> bool {
    parse(formula).is_ok_and(|expr| expr.parts().iter().any(|part| part.name() == Some(name)))
}

pub fn verify(study: &Study, draft: &mut Draft, seed: u64) -> Result<(), Failure> {
    let mut compiled = CompiledStudy::new(&extended(study, &draft.tables(study))?)?;
    let formulas: Vec<String> =
        draft.equilibria.iter().filter(|(_, it)| it.at.is_some()).map(|(name, _)| format!("{name}.solves")).collect();
    let findings = check(&compiled, &formulas, &Options { seed, ..Options::default() });
    for finding in findings.iter().filter(|finding| finding.verdict != Verdict::Holds) {
        withdraw(draft, finding.id.trim_end_matches(".solves"));
        compiled = CompiledStudy::new(&extended(study, &draft.tables(study))?)?;
    }

    let mut conjectures = std::mem::take(&mut draft.conjectures);
    for conjecture in &mut conjectures {
        while study.claims.contains_key(&conjecture.id) {
            conjecture.id += "-derived";
        }
    }
    conjectures.sort_by_key(|it| if it.topic == Topic::Instability { Topic::Stability } else { it.topic });
    let (referee, assumption) = (Referee::new(&compiled, seed), draft.outline.assumption.clone());
    let passed: Vec<_> = conjectures
        .par_iter()
        .with_max_len(1)
        .map(|it| first_that_holds(&referee, it, assumption.as_deref()))
        .collect();
    for (Conjecture { id, topic, equilibrium, forms, gap, .. }, passed) in conjectures.into_iter().zip(passed) {
        let Some((place, claim, finding)) = passed else {
            gap.into_iter().for_each(|gap| draft.omit(gap, equilibrium.iter().cloned().collect()));
            continue;
        };
        let Statement { given, iff, then, .. } = forms[place].clone();
        let topic = if then.starts_with("transcritical(") { Topic::Transcritical } else { topic };
        let (is_equivalence, is_proved) = (iff.is_some(), finding.proof.is_some());
        draft.outline.theorems.push(Theorem {
            id,
            topic,
            equilibrium,
            condition: iff.or(given),
            is_equivalence,
            is_proved,
        });
        draft.claims.push(claim);
    }
    Ok(())
}

/// The position of the form, the form with the assumption, and what was found.
fn first_that_holds(
    referee: &Referee,
    conjecture: &Conjecture,
    assumption: Option<&str>,
) -> Option<(usize, Statement, Finding)> {
    let compiled = referee.compiled;
    conjecture.forms.iter().enumerate().find_map(|(place, form)| {
        let statement = form.clone().given(Statement::all(assumption.into_iter().chain(form.given.as_deref())));
        let claim = compiled.study.claim(&statement)?;
        let searches = CompiledClaim::new(compiled, &claim).ok()?.cost > Cost::Formulas;
        let is_slow = compiled.study.states.len() > if searches { MAX_SEARCHED_STATES } else { MAX_SAMPLED_STATES };
        let finding = match conjecture.needs_proof || is_slow {
            true => referee.prove(&conjecture.id, &claim)?,
            false => referee.check(&conjecture.id, &claim),
        };
        (finding.verdict == Verdict::Holds).then_some((place, statement, finding))
    })
}

/// Takes out an equilibrium, and all that is about it.
fn withdraw(draft: &mut Draft, name: &str) {
    draft.equilibria.shift_remove(name);
    draft.definitions.retain(|_, it| !mentions(&it.value, name));
    let outline = &mut draft.outline;
    let present = outline.equilibria.iter().find(|it| it.name == name).map(|it| it.present.clone());
    outline.equilibria.retain(|it| it.name != name);
    outline.omitted.retain(|it| it.names != [name]);
    outline.regimes.retain(|it| !it.stable.iter().any(|own| own == name));
    outline.is_complete = false;
    if outline.reproduction.take_if(|it| it.at == name).is_some() {
        outline.diagram = None;
    }
    draft.conjectures.retain(|it| it.equilibrium.as_deref() != Some(name));
    draft.omit(Gap::Unconfirmed, present.unwrap_or_default());
}
