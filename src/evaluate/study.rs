//! A study with its equations compiled.

use std::sync::OnceLock;

use super::parameter_set::{ParameterSet, largest_size};
use super::program::Compiler;
use crate::diagnostic::Failure;
use crate::model::Dynamics;
use crate::study::Study;
use crate::sync::once;

pub struct CompiledStudy {
    pub study: Study,
    pub dynamics: Dynamics,
    scales: OnceLock<Vec<f64>>,
}

impl CompiledStudy {
    pub fn new(study: &Study) -> Result<Self, Failure> {
        Ok(Self { dynamics: study.dynamics()?, study: study.clone(), scales: OnceLock::new() })
    }

    pub fn study(&self) -> &Study {
        &self.study
    }

    pub fn dynamics(&self) -> &Dynamics {
        &self.dynamics
    }

    pub fn compiler(&self) -> Compiler<'_> {
        Compiler::new(&self.study, &self.dynamics.system)
    }

    pub fn set(&self, values: &[f64]) -> ParameterSet {
        ParameterSet::new(values, self.study.equilibria.len())
    }

    /// The typical size of each state, then of time: its largest at an equilibrium, or else its initial value.
    pub fn scales(&self) -> &[f64] {
        once::<Vec<f64>>(&self.scales, || {
            let set = self.set(&self.study.values(None));
            let members = &set.found(&self.dynamics).members;
            let scale = |(state, initial): (usize, &f64)| {
                let largest = largest_size(members.iter().map(|member| &**member), state);
                largest.unwrap_or(if *initial == 0.0 { 1.0 } else { initial.abs() })
            };
            self.dynamics.system.initial.iter().enumerate().map(scale).chain([1.0]).collect()
        })
    }
}
