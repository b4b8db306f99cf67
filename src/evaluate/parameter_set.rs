//! One set of parameter values, with all that has been computed for it. Claims share these.

use std::sync::{Arc, OnceLock};

use super::logic::{Decision, NoValue};
use crate::analysis::Effort;
use crate::analysis::cache::{KnownEquilibrium, ResultCache};
use crate::expr::Rounded;
use crate::model::Model;

/// Whether a named equilibrium exists, and which equilibria fit the name.
pub struct Presence {
    pub exists: Result<Decision, NoValue>,
    pub members: Vec<Arc<KnownEquilibrium>>,
    /// Whether others may fit, which the search did not reach.
    pub is_open: bool,
    pub has_blurred_roots: bool,
    /// How many ties it took to tell.
    pub ties: u32,
}

/// The values at which a claim is tried.
pub struct ParameterSet {
    pub parameters: Vec<Rounded>,
    pub results: ResultCache,
    /// By the position of the name in the study.
    pub named: Vec<OnceLock<Presence>>,
    pub(super) with_counters: OnceLock<Box<ParameterSet>>,
}

impl ParameterSet {
    pub fn model(&self) -> &Model {
        &self.results.model
    }

    pub fn values(&self) -> &[f64] {
        &self.model().parameters
    }

    /// Whether this set confirms a counterexample, and so takes the surer and slower methods.
    pub fn is_thorough(&self) -> bool {
        self.results.effort == Effort::Thorough
    }
}
