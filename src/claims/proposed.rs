//! The checks of claims that no file states: derived theorems and repairs.

use super::falsify::{Observation, Samples};
use super::finding::{Counterexample, Finding};
use super::posed::Posed;
use super::{Options, check_one};
use crate::evaluate::CompiledStudy;
use crate::proof::STEPS;
use crate::study::{Claim, Verdict};

/// The claims that one referee sees share their parameter sets.
pub struct Referee<'a> {
    pub compiled: &'a CompiledStudy,
    options: Options,
    shared: Samples,
}

impl<'a> Referee<'a> {
    pub fn new(compiled: &'a CompiledStudy, seed: u64) -> Self {
        Self { compiled, options: Options { seed, ..Options::default() }, shared: Samples::new(compiled, seed) }
    }

    fn posed(&self, claim: &'a Claim) -> Posed<'a> {
        Posed::of(self.compiled, "", Some(claim), &self.options)
    }

    /// What `check` would find if the file had this claim.
    pub fn check(&self, id: &str, claim: &Claim) -> Finding {
        check_one(&self.posed(claim), id, &self.options, &self.shared)
    }

    /// The sampler alone, with the random stream of this id.
    pub fn search(&self, id: &str, claim: &Claim) -> Finding {
        self.posed(claim).sample(id, &self.shared)
    }

    /// The finding if it has a proof that a few samples bear out. It never costs a search.
    pub fn prove(&self, id: &str, claim: &Claim) -> Option<Finding> {
        let posed = self.posed(claim);
        let proof = posed.prove(STEPS).ok()?.proof;
        Some(posed.sample_briefly(id, &self.shared).with_proof(proof)).filter(|found| found.proof.is_some())
    }

    /// Whether a few samples refute it.
    pub fn is_plainly_false(&self, claim: &Claim) -> bool {
        self.posed(claim).sample_briefly("", &self.shared).verdict == Verdict::Refuted
    }

    /// Whether it is seen to be true where another claim fails. None if that place is outside its hypothesis.
    pub fn holds_at(&self, claim: &Claim, found: &Counterexample) -> Option<bool> {
        self.posed(claim).holds_at(found)
    }

    /// What it says in each of so many random sets, or in the one set that it is about.
    pub fn observe(&self, claim: &Claim, count: usize) -> Vec<Observation> {
        self.posed(claim).observe(count, &self.shared)
    }
}
