//! A claim with the values and the start that it is about, as the prover and the sampler both take it.

use super::Options;
use super::falsify::{Falsifier, Observation, Samples};
use super::finding::{Counterexample, Finding};
use crate::evaluate::{CompiledClaim, CompiledStudy, Doubt};
use crate::expr::constant::Constant;
use crate::proof::{Failure, Proved, Setting, Suspect, Unproved, prove};
use crate::reason::Reason;
use crate::study::{Claim, Initial, Verdict};

pub struct Posed<'a> {
    own: &'a CompiledStudy,
    written: Option<&'a Claim>,
    /// For a claim about one start, the study that has it as its initial state, so that it fixes any conserved totals.
    moved: Option<CompiledStudy>,
    pub claim: Result<CompiledClaim, String>,
    pub setting: Setting,
    options: Options,
}

impl<'a> Posed<'a> {
    /// `id` names a claim of the file, or is an equilibrium's `E.solves`.
    pub fn named(compiled: &'a CompiledStudy, id: &str, options: &Options) -> Self {
        Self::of(compiled, id, compiled.study.claims.get(id), options)
    }

    /// The claim need not be the file's. With none, `id` is an `E.solves`.
    pub fn of(compiled: &'a CompiledStudy, id: &str, written: Option<&'a Claim>, options: &Options) -> Self {
        let study = &compiled.study;
        let scenario = written.and_then(|claim| claim.scenario.as_deref());
        let values = (scenario.is_some() || options.here).then(|| study.constants(scenario).cloned().collect());
        let start = written.and_then(|claim| claim.start);
        let start = start.map(|start| study.starts_in(scenario, &study.values(scenario)).swap_remove(start));
        let compile = |compiled: &CompiledStudy| match written {
            Some(claim) => CompiledClaim::new(compiled, claim),
            None => CompiledClaim::solving(compiled, id.strip_suffix(".solves").unwrap_or(id)),
        };
        Self { written, ..Self::new(compiled, compile, values, start.as_deref(), options) }
    }

    /// A start also gives the free states their values.
    pub fn new(
        own: &'a CompiledStudy,
        compile: impl Fn(&CompiledStudy) -> Result<CompiledClaim, String>,
        values: Option<Vec<Constant>>,
        start: Option<&[f64]>,
        options: &Options,
    ) -> Self {
        let setting = Setting { values, states: start.into_iter().flatten().copied().enumerate().collect() };
        let Some(start) = start else {
            return Self { own, written: None, moved: None, claim: compile(own), setting, options: options.clone() };
        };
        let mut study = own.study.clone();
        study.states.values_mut().zip(start).for_each(|(state, &value)| state.initial = Initial::Number(value));
        let options =
            Options { state: study.states.keys().cloned().zip(start.iter().copied()).collect(), ..options.clone() };
        let moved = CompiledStudy::new(&study).map_err(|failure| failure.to_string());
        let claim = moved.as_ref().map_err(String::clone).and_then(compile).map(|mut claim| {
            claim.program.is_about_one_orbit = true;
            claim
        });
        Self { own, written: None, moved: moved.ok(), claim, setting, options }
    }

    pub fn study(&self) -> &CompiledStudy {
        self.moved.as_ref().unwrap_or(self.own)
    }

    pub fn prove(&self, steps: u64) -> Result<Proved, Failure> {
        let own = self.written.map(|claim| CompiledClaim::for_proof(self.study(), claim));
        match self.claim.as_ref().and_then(|plain| own.as_ref().map_or(Ok(plain), Result::as_ref)) {
            Ok(claim) => prove(self.study(), claim, &self.setting, steps),
            Err(message) => {
                Err(Failure { reason: Unproved::Unsupported(format!("this claim: {message}")), suspect: None })
            }
        }
    }

    fn falsifier<'s>(&'s self, id: &str, claim: &'s CompiledClaim) -> Falsifier<'s> {
        let fixed = self.setting.values.as_ref().map(|values| values.iter().map(|value| value.float).collect());
        Falsifier::new(self.study(), id, claim, fixed, &self.options)
    }

    pub fn sample(&self, id: &str, shared: &Samples) -> Finding {
        self.search(id, shared, Falsifier::run)
    }

    pub fn sample_briefly(&self, id: &str, shared: &Samples) -> Finding {
        self.search(id, shared, Falsifier::run_briefly)
    }

    fn search<'s>(&'s self, id: &str, shared: &Samples, run: fn(Falsifier<'s>, &str, &Samples) -> Finding) -> Finding {
        let claim = match &self.claim {
            Ok(claim) => claim,
            Err(message) => {
                let doubt = Doubt::Unsupported(Reason::NotCompiled { message: message.clone() });
                return Finding::undecided(id, self.setting.values.is_none(), doubt);
            }
        };
        let apart = self.moved.as_ref().map(|moved| Samples::new(moved, self.options.seed));
        let thresholds = self.falsifier(id, claim).thresholds().into_iter();
        let mut searches =
            thresholds.map(|it| run(self.falsifier(id, claim).on_thresholds(it), id, apart.as_ref().unwrap_or(shared)));
        let mut finding = searches.next().expect("there is always a first search");
        while finding.verdict != Verdict::Refuted
            && let Some(next) = searches.next()
        {
            finding = finding.and_on_threshold(next);
        }
        finding
    }

    pub fn observe(&self, count: usize, shared: &Samples) -> Vec<Observation> {
        self.claim.as_ref().map(|claim| self.falsifier("", claim).observe(count, shared)).unwrap_or_default()
    }

    pub fn holds_at(&self, found: &Counterexample) -> Option<bool> {
        self.claim.as_ref().map_or(Some(false), |claim| self.falsifier("", claim).holds_at(found))
    }

    pub fn follow_up(&self, id: &str, suspect: &Suspect) -> Option<Counterexample> {
        self.falsifier(id, self.claim.as_ref().ok()?).follow_up(suspect)
    }
}
