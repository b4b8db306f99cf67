//! What changes as a parameter moves.

use serde::{Deserialize, Serialize};

use super::Query;
use crate::analysis::bifurcation::{Curves, Diagram, Special, Sweep, bifurcate, bifurcation_curves};
use crate::analysis::cycles::{CycleDiagram, cycle_diagram};
use crate::diagnostic::{Diagnostic, Failure};
use crate::evaluate::CompiledStudy;

pub struct BifurcationQuery {
    pub sweep: Sweep,
    /// Whether to follow the periodic orbits too.
    pub cycles: bool,
    /// A second parameter, in which to follow the bifurcations.
    pub second: Option<Sweep>,
}

pub struct Bifurcations {
    pub diagram: Diagram,
    pub cycles: Option<CycleDiagram>,
    pub curves: Option<Curves>,
}

impl Query for BifurcationQuery {
    type Answer = Bifurcations;

    fn answer(&self, compiled: &CompiledStudy, parameters: &[f64]) -> Result<Bifurcations, Failure> {
        let model = compiled.without_counters().at(parameters);
        let curves = self.second.map(|second| bifurcation_curves(&model, [self.sweep, second]));
        let curves = curves.transpose().map_err(Diagnostic::error)?;
        let diagram = bifurcate(&model, self.sweep).map_err(Diagnostic::error)?;
        Ok(Bifurcations { cycles: self.cycles.then(|| cycle_diagram(&model, &diagram)), diagram, curves })
    }

    fn title(&self) -> String {
        format!("bifurcations from {} to {}", self.sweep.from, self.sweep.to)
    }

    fn warnings(Bifurcations { diagram, cycles, curves }: &Bifurcations) -> Vec<String> {
        let more =
            cycles.iter().flat_map(|found| &found.warnings).chain(curves.iter().flat_map(|found| &found.warnings));
        diagram.warnings.iter().chain(more).cloned().collect()
    }
}

/// A [`BifurcationQuery`] whose answer is small enough to cache, as it leaves out the branches.
#[derive(Serialize)]
pub struct SpecialPointsQuery(pub Sweep);

#[derive(Serialize, Deserialize)]
pub struct SpecialPoints {
    pub points: Vec<Special>,
    warnings: Vec<String>,
}

impl SpecialPointsQuery {
    fn whole(&self) -> BifurcationQuery {
        BifurcationQuery { sweep: self.0, cycles: false, second: None }
    }
}

impl Query for SpecialPointsQuery {
    type Answer = SpecialPoints;

    fn answer(&self, compiled: &CompiledStudy, parameters: &[f64]) -> Result<SpecialPoints, Failure> {
        let found = self.whole().answer(compiled, parameters)?;
        Ok(SpecialPoints { warnings: BifurcationQuery::warnings(&found), points: found.diagram.points })
    }

    fn title(&self) -> String {
        self.whole().title()
    }

    fn warnings(found: &SpecialPoints) -> Vec<String> {
        found.warnings.clone()
    }
}
