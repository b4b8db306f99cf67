//! The drawn samples that the numerics left open. A claim may be false just there.

use super::{Case, ENOUGH, Falsifier, Origin, Stop};
use crate::analysis::Effort;
use crate::evaluate::{Depth, Doubt, Evaluator, SampleOutcome, SampleResult};

/// A claim holds only with this many decided samples for each that stays open, as one with a slow orbit does. A
/// failure confined to those is missed.
const DECIDED_PER_OPEN: usize = 20;
/// How many open samples get the slower methods.
const MAX_RETRIES: usize = 12;
/// Relative. A search that is open this far to both sides of a sample is open in a region, and not on a threshold.
const REGION: f64 = 1e-3;

pub struct OpenSample {
    pub case: Case,
    pub doubt: Doubt,
    pub origin: Origin,
}

impl Falsifier<'_> {
    /// Tries the open samples again, and keeps those that stand in the way of the verdict `holds`.
    pub(super) fn retry_open_samples(&mut self) -> Result<(), Stop> {
        let mut open = std::mem::take(&mut self.open);
        let allowed = self.drawn_decided.max(ENOUGH) / DECIDED_PER_OPEN;
        if !self.has_room() || self.tally.decided == 0 {
            return Ok(());
        }
        // Orbits come last, since they need a second try only if they are many.
        open.sort_by_key(|sample| matches!(sample.doubt, Doubt::Orbit(_)));
        let mut left = Vec::new();
        for (index, sample) in open.iter().enumerate() {
            let is_too_many = left.len() + open.len() - index > allowed;
            let may_be_region = !matches!(sample.doubt, Doubt::Orbit(_)) && sample.origin == Origin::Drawn;
            let is_retried = index < MAX_RETRIES && (is_too_many || may_be_region);
            if is_retried && self.is_decided_with_effort(&sample.case)? {
                continue;
            }
            left.push(sample);
            if left.len() > allowed || (is_retried && may_be_region && self.is_open_nearby(&sample.case)) {
                self.doubted_at.insert(sample.doubt.clone(), self.solved(&sample.case.values).unwrap_or_default());
                self.blind_region = Some(sample.doubt.clone());
                break;
            }
        }
        Ok(())
    }

    fn is_decided_with_effort(&mut self, case: &Case) -> Result<bool, Stop> {
        let attempt = |evaluator: &mut Evaluator| self.claim.attempt(evaluator, &case.setting.state_sample);
        let trial = self.within(case, Depth::Normal, Effort::Thorough, attempt).unwrap_or_else(SampleResult::from);
        Ok(!is_open(&self.record(case, trial, Depth::Normal, Origin::Searched)?))
    }

    fn is_open_nearby(&self, case: &Case) -> bool {
        self.either_side(case, REGION, 0).iter().all(|moved| is_open(&self.attempt(moved, Depth::Normal).outcome))
    }
}

/// Whether a search, and not a tie or a value that does not exist, left it open.
pub fn is_open(outcome: &SampleOutcome) -> bool {
    matches!(outcome, SampleOutcome::Open { doubt, .. } if !matches!(doubt, Doubt::TooClose | Doubt::Undefined))
}
