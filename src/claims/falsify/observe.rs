//! What a claim says at given places, with no search and no verdict.

use rayon::prelude::*;

use super::{Falsifier, Samples};
use crate::analysis::Effort;
use crate::claims::finding::Counterexample;
use crate::evaluate::{Depth, SampleOutcome};
use crate::numeric::numbers::values;

/// A sample that meets the hypothesis.
#[derive(Clone)]
pub struct Observation {
    /// After `let` has had its say.
    pub parameters: Vec<f64>,
    /// The free states and time, if there are any. Of several that were tried, one at which the claim fails.
    pub state: Vec<f64>,
    /// The truth of the conclusion, where the numerics could tell.
    pub then: Option<bool>,
}

impl Falsifier<'_> {
    pub fn observe(&self, count: usize, shared: &Samples) -> Vec<Observation> {
        let home = self.compiled.single_set(&self.home);
        let one = |index: usize| {
            let set = if self.is_general() { shared.drawn(self.compiled, index) } else { &home };
            let (case, trial) = self.try_set(set, index, Depth::Normal);
            let then = match trial.outcome {
                SampleOutcome::Judged { then, .. } => Some(then.value),
                SampleOutcome::Open { met: true, .. } => None,
                _ => return None,
            };
            let parameters = self.parameter_set(&case.values, Effort::Quick).ok()?.values().to_vec();
            Some(Observation { parameters, state: values(&trial.state), then })
        };
        (0..if self.has_room() { count } else { 1 }).into_par_iter().filter_map(one).collect()
    }

    /// Whether it is seen to be true where another claim fails. None if that place is outside its hypothesis.
    pub fn holds_at(&self, found: &Counterexample) -> Option<bool> {
        let state = |index: usize| found.state.get(self.compiled.system().variable_name(index)).copied();
        let mut case = self.case_at(found.parameters.values().copied().collect(), state);
        case.setting.seed = self.options.seed;
        match self.attempt(&case, Depth::Normal).outcome {
            SampleOutcome::Outside(_) => None,
            outcome => Some(outcome.margin().is_some() && !outcome.fails()),
        }
    }
}
