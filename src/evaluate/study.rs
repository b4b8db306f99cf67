//! A study with its equations compiled.

use std::sync::OnceLock;

use super::parameter_set::ParameterSet;
use super::program::Compiler;
use crate::analysis::Effort;
use crate::analysis::cache::ResultCache;
use crate::diagnostic::Failure;
use crate::expr::Rounded;
use crate::model::{Model, System};
use crate::numeric::numbers::{decimals, values};
use crate::study::Study;
use crate::sync::once;

pub struct CompiledStudy {
    pub study: Study,
    model: Model,
    without_counters: Model,
    counters: Vec<usize>,
    scales: OnceLock<Vec<f64>>,
}

impl CompiledStudy {
    pub fn new(study: &Study) -> Result<Self, Failure> {
        let model = study.model()?;
        Ok(Self {
            without_counters: model.without_counters(),
            counters: model.counters(),
            model,
            study: study.clone(),
            scales: OnceLock::new(),
        })
    }

    pub fn study(&self) -> &Study {
        &self.study
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The model whose equilibria, cycles and limits are meant.
    pub fn without_counters(&self) -> &Model {
        &self.without_counters
    }

    pub fn counters(&self) -> &[usize] {
        &self.counters
    }

    pub fn compiler(&self) -> Compiler<'_> {
        Compiler::new(&self.study, self.system())
    }

    pub fn set(&self, values: &[f64]) -> ParameterSet {
        self.set_with(decimals(values), Effort::Quick)
    }

    /// For values that many results are about: a search that runs out is made again in full, as `analyse` makes it.
    pub fn single_set(&self, values: &[f64]) -> ParameterSet {
        let mut set = self.set(values);
        set.results.insists = true;
        set
    }

    /// The same set with the counters running, for what a claim says of them.
    pub(super) fn with_counters<'s>(&self, set: &'s ParameterSet) -> &'s ParameterSet {
        once::<Box<ParameterSet>>(&set.with_counters, || {
            Box::new(self.set_of(&self.model, set.parameters.clone(), set.results.effort))
        })
    }

    pub fn set_with(&self, parameters: Vec<Rounded>, effort: Effort) -> ParameterSet {
        self.set_of(&self.without_counters, parameters, effort)
    }

    fn set_of(&self, model: &Model, parameters: Vec<Rounded>, effort: Effort) -> ParameterSet {
        let results = ResultCache::new(model.at(&values(&parameters)), effort);
        ParameterSet {
            parameters,
            results,
            named: self.study.equilibria.iter().map(|_| OnceLock::new()).collect(),
            with_counters: OnceLock::new(),
        }
    }

    pub fn system(&self) -> &System {
        &self.without_counters.system
    }

    /// The typical size of each state, then of time: its largest at an equilibrium, or else its initial value.
    pub fn scales(&self) -> &[f64] {
        once::<Vec<f64>>(&self.scales, || {
            let results = ResultCache::new(self.without_counters.clone(), Effort::Quick);
            let mut sizes = self.model.largest_sizes(results.equilibria().isolated());
            sizes.push(1.0);
            sizes
        })
    }
}
