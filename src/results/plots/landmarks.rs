//! Equilibria, as figures show them.

use super::data::{Nature, Text};
use super::scene::Scene;
use crate::analysis::Effort;
use crate::analysis::equilibria::{Point, find_equilibria};
use crate::analysis::linearise::{EquilibriumKind, Stability};
use crate::analysis::stability::local_stability;
use crate::evaluate::NamedEquilibria;

pub struct Landmark {
    pub state: Vec<f64>,
    pub nature: Nature,
    pub name: Option<String>,
    /// Other points of a continuum that it stands for.
    pub others: Vec<Vec<f64>>,
}

impl Landmark {
    pub fn text(&self) -> Option<Text> {
        self.name.clone().map(Text::Formula)
    }
}

pub fn same_state(a: &[f64], b: &[f64]) -> bool {
    let size = a.iter().chain(b).fold(0.0, |size: f64, value| size.max(value.abs()));
    a.iter().zip(b).all(|(a, b)| (a - b).abs() <= 1e-5 * a.abs().max(b.abs()) + 1e-11 * size)
}

impl Scene<'_> {
    pub fn equilibrium_states(&self, parameters: &[f64]) -> Vec<Vec<f64>> {
        find_equilibria(&self.compiled.without_counters().at(parameters), Effort::Quick).states()
    }

    fn nature(&self, parameters: &[f64], state: &[f64]) -> Nature {
        let local = local_stability(&self.compiled.without_counters().at(parameters), state);
        match local.stability {
            Stability::Stable => Nature::Stable,
            Stability::Unstable if local.kind == EquilibriumKind::Saddle => Nature::Saddle,
            Stability::Unstable => Nature::Unstable,
            Stability::Neutral => Nature::Neutral,
            Stability::Undecided => Nature::Undecided,
        }
    }

    /// Each equilibrium with a name that it has to itself, or one that the author listed.
    pub fn named_points(&self, parameters: &[f64]) -> Vec<(Point, Option<String>)> {
        let NamedEquilibria { equilibria, names, .. } = self.compiled.named_equilibria(parameters, Effort::Quick);
        let listed = |name: &&String| self.spec.only.as_ref().is_some_and(|only| only.contains(name));
        let is_own = |name: &&String| names.iter().filter(|others| others.contains(name)).count() == 1;
        let best = |fitting: &Vec<String>| fitting.iter().find(listed).or_else(|| fitting.iter().find(is_own)).cloned();
        equilibria.points.into_iter().zip(names.iter().map(best)).collect()
    }

    pub fn landmarks(&self, parameters: &[f64]) -> Vec<Landmark> {
        if !self.model.system.is_autonomous() {
            return Vec::new();
        }
        let landmarks = self.named_points(parameters).into_iter().map(|(point, name)| Landmark {
            nature: self.nature(parameters, &point.state),
            name,
            others: point.continuum.map(|continuum| continuum.samples).unwrap_or_default(),
            state: point.state,
        });
        landmarks.collect()
    }
}
