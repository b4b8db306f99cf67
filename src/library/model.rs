//! A study's equations at one set of values, and their equilibria.

use std::fmt;
use std::sync::Arc;

use super::error::{Error, ErrorKind};
use super::threads::on_own_threads;
use crate::analysis::equilibria::{Coverage, Point};
use crate::analysis::linearise;
use crate::analysis::stability::Local;
use crate::evaluate::CompiledStudy;
use crate::results::query::{EquilibriaQuery, ExaminedEquilibria, Query};

/// Equations with a value for each parameter, from [`Study::model`](crate::Study::model) or
/// [`Study::scenario`](crate::Study::scenario).
#[derive(Clone)]
pub struct Model {
    compiled: Arc<CompiledStudy>,
    values: Vec<f64>,
}

/// The equilibria within the states' ranges.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Equilibria {
    /// In the order of `nullcline analyse`.
    pub points: Vec<Equilibrium>,
    /// Whether interval arithmetic showed that the region searched holds no other.
    pub complete: bool,
}

/// A state at which every rate is zero.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Equilibrium {
    /// The study's names for it, the most particular first.
    pub names: Vec<String>,
    /// In the order of [`Model::states`].
    pub state: Vec<f64>,
    /// If not, it stands for a whole curve or surface of equilibria.
    pub isolated: bool,
    /// Real and imaginary parts, by falling real part, without the zeros that conserved totals add.
    /// `None` where there is no Jacobian.
    pub eigenvalues: Option<Vec<[f64; 2]>>,
    /// For nearby starts within the states' ranges that have the same conserved totals.
    pub stability: Stability,
}

/// What orbits do that start near an equilibrium.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stability {
    /// Locally asymptotically stable.
    Stable,
    /// Not stable in Lyapunov's sense.
    Unstable,
    /// Stable in Lyapunov's sense, and not asymptotically.
    Neutral,
    /// The numerics could not tell.
    Undecided,
}

impl Model {
    pub(super) fn new(compiled: Arc<CompiledStudy>, scenario: Option<&str>) -> Self {
        Self { values: compiled.study().values(scenario), compiled }
    }

    /// The names of the states, in the order of their equations.
    pub fn states(&self) -> impl Iterator<Item = &str> {
        self.compiled.study().states.keys().map(String::as_str)
    }

    /// Each parameter's name and value, in the file's order.
    pub fn parameters(&self) -> impl Iterator<Item = (&str, f64)> {
        self.compiled.study().parameters.keys().map(String::as_str).zip(self.values.iter().copied())
    }

    /// Finds the equilibria and their stability, as `nullcline analyse` does.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Unsupported`] if the equations depend on time.
    pub fn equilibria(&self) -> Result<Equilibria, Error> {
        let ExaminedEquilibria { found, names, locals } = on_own_threads(|| {
            EquilibriaQuery.answer(&self.compiled, &self.values).map_err(|failure| ErrorKind::Unsupported.of(failure))
        })?;
        let points = found.points.iter().zip(names).zip(&locals);
        let points = points.map(|((point, names), local)| Equilibrium::new(point, names, local)).collect();
        Ok(Equilibria { points, complete: found.coverage == Coverage::Proved })
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (states, parameters) = (Vec::from_iter(self.states()), Vec::from_iter(self.parameters()));
        out.debug_struct("Model").field("states", &states).field("parameters", &parameters).finish()
    }
}

impl Equilibrium {
    fn new(point: &Point, names: Vec<String>, local: &Local) -> Self {
        Self {
            names,
            state: point.state.clone(),
            isolated: point.continuum.is_none(),
            eigenvalues: local.eigenvalues().map(|all| all.iter().map(|value| [value.re, value.im]).collect()),
            stability: match local.stability {
                linearise::Stability::Stable => Stability::Stable,
                linearise::Stability::Unstable => Stability::Unstable,
                linearise::Stability::Neutral => Stability::Neutral,
                linearise::Stability::Undecided => Stability::Undecided,
            },
        }
    }
}
