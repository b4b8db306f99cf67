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
    scales: OnceLock<Vec<f64>>,
}

impl CompiledStudy {
    pub fn new(study: &Study) -> Result<Self, Failure> {
        Ok(Self { model: study.model()?, study: study.clone(), scales: OnceLock::new() })
    }

    pub fn study(&self) -> &Study {
        &self.study
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    pub fn compiler(&self) -> Compiler<'_> {
        Compiler::new(&self.study, &self.model.system)
    }

    pub fn set(&self, values: &[f64]) -> ParameterSet {
        self.set_with(decimals(values), Effort::Quick)
    }

    pub fn set_with(&self, parameters: Vec<Rounded>, effort: Effort) -> ParameterSet {
        let results = ResultCache::new(self.model.at(&values(&parameters)), effort);
        ParameterSet { parameters, results, named: self.study.equilibria.iter().map(|_| OnceLock::new()).collect() }
    }

    pub fn system(&self) -> &System {
        &self.model.system
    }

    /// The typical size of each state, then of time: its largest at an equilibrium, or else its initial value.
    pub fn scales(&self) -> &[f64] {
        once::<Vec<f64>>(&self.scales, || {
            let results = ResultCache::new(self.model.clone(), Effort::Quick);
            let mut sizes = self.model.largest_sizes(results.equilibria().isolated());
            sizes.push(1.0);
            sizes
        })
    }
}
