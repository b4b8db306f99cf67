//! The equilibria at one set of parameter values, each examined in three ways.

use serde::{Deserialize, Serialize};

use super::query::{EquilibriaQuery, ExaminedEquilibria, Query};
use crate::analysis::equilibria::{Coverage, Point};
use crate::analysis::linearise::{EquilibriumKind, Linearisation, Stability};
use crate::analysis::stability::{Local, Perturbed, perturb};
use crate::diagnostic::Failure;
use crate::evaluate::{CompiledStudy, NextGeneration};
use crate::numeric::linear::{Eigenvalue, Matrix, charpoly, hurwitz};

/// Above this many states, rounding decides the signs of the Routh-Hurwitz determinants.
const MAX_HURWITZ: usize = 12;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Situation {
    pub parameters: Vec<f64>,
    pub coverage: Coverage,
    pub equilibria: Vec<Equilibrium>,
    /// F, V and R₀ at each named equilibrium whose compartments are empty.
    pub reproduction: Vec<NextGeneration>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Equilibrium {
    /// Those that the study gives it, the most particular first.
    pub names: Vec<String>,
    pub state: Vec<f64>,
    /// Whether it stands for a whole continuum of equilibria.
    pub continuum: bool,
    /// Row by row. Here and in the eigenvalues, what cannot be told from zero is zero.
    pub jacobian: Option<Vec<f64>>,
    pub eigenvalues: Option<Vec<[f64; 2]>>,
    pub kind: EquilibriumKind,
    pub stability: Stability,
    pub hurwitz: Option<Hurwitz>,
    pub perturbed: Perturbed,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Hurwitz {
    pub determinants: Vec<f64>,
    /// Whether all are positive. None where the deciding eigenvalue is on the axis, so that one is zero.
    pub stable: Option<bool>,
}

#[derive(Serialize)]
pub struct SituationQuery;

impl Query for SituationQuery {
    type Answer = Situation;

    fn answer(&self, compiled: &CompiledStudy, parameters: &[f64]) -> Result<Situation, Failure> {
        let (study, model) = (compiled.study(), compiled.without_counters().at(parameters));
        let ExaminedEquilibria { found, names, locals } = EquilibriaQuery.answer(compiled, parameters)?;
        let states = found.states();
        let examine = |((point, names), local): ((&Point, Vec<String>), &Local)| {
            let linear = local.linearisation.as_ref();
            Equilibrium {
                names,
                state: cleaned(&point.state, &point.errors),
                continuum: point.continuum.is_some(),
                jacobian: linear.map(|linear| cleaned(&linear.jacobian, &linear.errors)),
                eigenvalues: linear.map(|linear| linear.eigenvalues.iter().map(parts).collect()),
                kind: local.kind,
                stability: local.stability,
                hurwitz: linear.and_then(Hurwitz::of),
                perturbed: perturb(&model, &point.state, &states),
            }
        };
        let mut equilibria: Vec<Equilibrium> = found.points.iter().zip(names).zip(&locals).map(examine).collect();
        let rank = |names: &[String]| names.first().and_then(|name| study.equilibria.get_index_of(name));
        equilibria.sort_by_key(|equilibrium| rank(&equilibrium.names).unwrap_or(usize::MAX));
        Ok(Situation {
            parameters: parameters.into(),
            coverage: found.coverage,
            equilibria,
            reproduction: compiled.next_generations(parameters),
        })
    }

    fn title(&self) -> String {
        EquilibriaQuery.title()
    }
}

impl Situation {
    /// The positions of those that fit a name.
    pub fn named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = usize> + 'a {
        (0..self.equilibria.len()).filter(move |&index| self.equilibria[index].names.iter().any(|own| own == name))
    }
}

impl Hurwitz {
    fn of(linear: &Linearisation) -> Option<Self> {
        let mut determinants = (linear.eigenvalues.len() <= MAX_HURWITZ).then(|| linear.hurwitz())?;
        if linear.stability() == Some(Stability::Unstable) {
            // Eigenvalues of the same sizes, all real and negative, give determinants in which nothing cancels.
            let sizes: Vec<f64> = linear.eigenvalues.iter().map(|value| -libm::hypot(value.re, value.im)).collect();
            let scales = hurwitz(&charpoly(&Matrix::from_diagonal(&nalgebra::DVector::from_vec(sizes)))?);
            determinants = cleaned(&determinants, &scales.iter().map(|scale| 1e-13 * scale).collect::<Vec<_>>());
        }
        let stable = linear.stability().map(|_| determinants.iter().all(|&determinant| determinant > 0.0));
        let usable = !determinants.is_empty() && determinants.iter().all(|determinant| determinant.is_finite());
        usable.then_some(Self { determinants, stable })
    }
}

fn cleaned(values: &[f64], errors: &[f64]) -> Vec<f64> {
    values
        .iter()
        .zip(errors)
        .map(|(&value, &error)| if error.is_finite() && value.abs() <= error { 0.0 } else { value })
        .collect()
}

fn parts(value: &Eigenvalue) -> [f64; 2] {
    [if value.is_critical() { 0.0 } else { value.re }, if value.is_real() { 0.0 } else { value.im }]
}
