//! The next-generation matrix, and the conditions under which its spectral radius is a threshold.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Evaluator;
use super::program::Term;
use super::study::CompiledStudy;
use crate::numeric::linear::{Matrix, eigenvalues};
use crate::numeric::sign::SLACK;
use crate::symbolic::{self, next_generation};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NextGeneration {
    pub equilibrium: String,
    pub compartments: Vec<String>,
    /// F, as rows.
    pub births: Vec<Vec<f64>>,
    /// V, as rows.
    pub losses: Vec<Vec<f64>>,
    /// R₀; `None` if V is singular.
    pub radius: Option<f64>,
    pub faults: Vec<SplitFault>,
}

/// A sign condition of the method that the split into new cases and transitions breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum SplitFault {
    NegativeBirth,
    PositiveTransfer,
    NoDecay,
}

impl fmt::Display for SplitFault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::NegativeBirth => "F has a negative entry",
            Self::PositiveTransfer => "V has a positive entry off its diagonal",
            Self::NoDecay => "V has an eigenvalue whose real part is not positive",
        })
    }
}

impl CompiledStudy {
    /// At each named equilibrium at which the compartments are empty; none without a `[reproduction]` table.
    pub fn next_generations(&self, parameters: &[f64]) -> Vec<NextGeneration> {
        self.study.equilibria.keys().filter_map(|name| self.next_generation(parameters, name)).collect()
    }

    /// `None` unless the equilibrium exists, has empty compartments, and F and V are defined there.
    pub fn next_generation(&self, parameters: &[f64], name: &str) -> Option<NextGeneration> {
        let compartments = self.study.reproduction.as_ref()?.compartments.clone();
        let mut compiler = self.compiler();
        let (index, [births, losses]) =
            (compiler.equilibrium(name).ok()?, next_generation(&self.study, &mut compiler.program.graph).ok()?);
        let radius = compiler.term(Term::Radius { births: births.clone(), losses: losses.clone() });
        let (program, set) = (compiler.finish(), self.single_set(parameters));
        let mut evaluator = Evaluator::new(self, &program, &set);
        let member = evaluator.member(index).ok()?;
        if symbolic::compartments(&self.study).into_iter().any(|state| member.point[state] != 0.0) {
            return None;
        }
        evaluator.set_state(&member.state);
        let ([f, f_errors], [v, v_errors]) = (evaluator.matrix(&births).ok()?, evaluator.matrix(&losses).ok()?);
        let mut transfers = &v - v_errors * SLACK;
        transfers.fill_diagonal(0.0);
        let faults = [
            (SplitFault::NegativeBirth, (&f + f_errors * SLACK).min() < 0.0),
            (SplitFault::PositiveTransfer, transfers.max() > 0.0),
            (SplitFault::NoDecay, eigenvalues(&v)?.iter().any(|value| value.re <= 0.0)),
        ];
        let rows =
            |matrix: &Matrix| matrix.row_iter().map(|row| row.iter().map(|entry| entry + 0.0).collect()).collect();
        Some(NextGeneration {
            equilibrium: name.into(),
            compartments,
            births: rows(&f),
            losses: rows(&v),
            radius: evaluator.number(radius).ok().map(|radius| radius.value),
            faults: faults.into_iter().filter_map(|(fault, broken)| broken.then_some(fault)).collect(),
        })
    }
}
