//! Puts each formula and conjecture through the check, and keeps those that pass.

use std::ops::Range;

use rayon::prelude::*;

use super::deriver::Deriver;
use super::draft::{Conjecture, Draft};
use super::outline::{Described, Gap, Theorem, Topic};
use crate::claims::{Finding, Options, Referee, check};
use crate::diagnostic::Failure;
use crate::evaluate::{CompiledClaim, CompiledStudy};
use crate::expr::parse::parse;
use crate::study::{Statement, Verdict, extended};

/// In microseconds of one core, as estimated: what the claims that have no proof may take to sample.
const SAMPLING_TIME: usize = 7_000_000;
/// The parameter sets that the check of one claim visits, and the microseconds that each takes for an entry of the Jacobian.
const VISITED: usize = 1500;
const ENTRY_TIME: usize = 5;
/// In a row of a large Jacobian, about so many entries count.
const MAX_COUPLED: usize = 12;
const SOLVING: usize = 6;
/// The searches with which a check looks for bifurcations, in a model that is small enough for that.
const SURFACE_SEARCHES: usize = 30;
const MAX_SURFACE_STATES: usize = 16;

fn mentions(formula: &str, name: &str) -> bool {
    parse(formula).is_ok_and(|expr| expr.parts().iter().any(|part| part.name() == Some(name)))
}

impl Deriver<'_> {
    pub fn verify(&mut self, seed: u64) -> Result<(), Failure> {
        let (study, draft) = (self.study, &mut self.draft);
        let mut compiled = CompiledStudy::new(&extended(study, &draft.tables(study))?)?;
        let formulas: Vec<String> = draft
            .equilibria
            .iter()
            .filter(|(_, it)| it.at.is_some())
            .map(|(name, _)| format!("{name}.solves"))
            .collect();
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
        let mut passed: Vec<_> = conjectures
            .par_iter()
            .with_max_len(1)
            .map(|it| first_that_holds(&referee, it, assumption.as_deref(), 0..1, false))
            .collect();
        let open: Vec<usize> = (0..passed.len()).filter(|&it| passed[it].is_none()).collect();
        let sampled = self.worth_sampling(&compiled, &conjectures, open);
        passed.par_iter_mut().zip(&conjectures).enumerate().with_max_len(1).for_each(|(place, (found, it))| {
            if found.is_none() {
                let is_sampled = sampled.contains(&place);
                *found = first_that_holds(
                    &referee,
                    it,
                    assumption.as_deref(),
                    usize::from(!is_sampled)..it.forms.len(),
                    is_sampled,
                );
            }
        });
        for (Conjecture { id, topic, equilibrium, forms, gap, .. }, passed) in conjectures.into_iter().zip(passed) {
            let Some((place, claim, finding)) = passed else {
                let is_its_own = |it: &&mut Described| topic == Topic::Root && Some(&it.name) == equilibrium.as_ref();
                if let Some(described) = self.draft.outline.equilibria.iter_mut().find(is_its_own) {
                    described.root = None;
                    self.draft.omit(Gap::NoFormula, equilibrium.iter().cloned().collect());
                }
                gap.into_iter().for_each(|gap| self.draft.omit(gap, equilibrium.iter().cloned().collect()));
                continue;
            };
            let Statement { given, iff, then, .. } = forms[place].clone();
            let topic = if then.starts_with("transcritical(") { Topic::Transcritical } else { topic };
            let (is_equivalence, is_proved) = (iff.is_some(), finding.proof.is_some());
            let tidied = finding.proof.iter().flat_map(|proof| self.tidied(proof)).collect();
            self.draft.outline.theorems.push(Theorem {
                id,
                topic,
                equilibrium,
                condition: iff.or(given),
                is_equivalence,
                is_proved,
                tidied,
            });
            self.draft.claims.push(claim);
        }
        Ok(())
    }

    /// Of the `open` conjectures, the most important that the time allows.
    fn worth_sampling(&self, compiled: &CompiledStudy, conjectures: &[Conjecture], mut open: Vec<usize>) -> Vec<usize> {
        let order =
            [Topic::Reproduction, Topic::Stability, Topic::Existence, Topic::Root, Topic::Backward, Topic::Hopf];
        open.retain(|&it| !conjectures[it].needs_proof);
        open.sort_by_key(|&it| order.iter().position(|topic| *topic == conjectures[it].topic).unwrap_or(order.len()));
        let mut left = SAMPLING_TIME;
        open.retain(|&place| {
            let Conjecture { forms, topic, .. } = &conjectures[place];
            let claim = forms.first().and_then(|it| CompiledClaim::new(compiled, &compiled.study.claim(it)?).ok());
            let Some(claim) = claim else { return false };
            let searches = *topic == Topic::Count || claim.program.named.values().any(|it| it.formula.is_none());
            let each =
                ENTRY_TIME * self.size() * self.size().min(MAX_COUPLED) + if searches { self.search_time() } else { 0 };
            // A set on a bifurcation must first be solved for, unless `let` gives it.
            let solving = if *topic >= Topic::Transcritical && claim.constraints.is_empty() { SOLVING } else { 1 };
            let surfaces = if self.size() <= MAX_SURFACE_STATES { SURFACE_SEARCHES * self.search_time() } else { 0 };
            let time = VISITED * each * solving + surfaces;
            // One claim makes these searches in turn, so they cannot be shared between two cores.
            2 * surfaces <= SAMPLING_TIME && left.checked_sub(time).map(|rest| left = rest).is_some()
        });
        open
    }
}

/// The position of the form, the form with the assumption, and what was found. Unless it `is_sampled`, it needs a proof.
fn first_that_holds(
    referee: &Referee,
    conjecture: &Conjecture,
    assumption: Option<&str>,
    mut forms: Range<usize>,
    is_sampled: bool,
) -> Option<(usize, Statement, Finding)> {
    forms.find_map(|place| {
        let form = conjecture.forms.get(place)?;
        let statement = form.clone().given(Statement::all(assumption.into_iter().chain(form.given.as_deref())));
        let claim = referee.compiled.study.claim(&statement)?;
        let finding =
            if is_sampled { referee.check(&conjecture.id, &claim) } else { referee.prove(&conjecture.id, &claim)? };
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
