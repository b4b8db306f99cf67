//! All equilibria, with their names and their local stability.

use crate::analysis::equilibria::Point;
use rayon::prelude::*;

use super::Query;
use crate::analysis::Effort;
use crate::analysis::equilibria::Equilibria;
use crate::analysis::stability::{Local, local_stability};
use crate::diagnostic::{Diagnostic, Failure};
use crate::evaluate::{CompiledStudy, NamedEquilibria};
use crate::expr::print;
use crate::model::Model;
use crate::study::{NamedEquilibrium, Study};

pub struct EquilibriaQuery;

pub struct ExaminedEquilibria {
    pub found: Equilibria,
    /// For each point, the study's names for it, the most particular first.
    pub names: Vec<Vec<String>>,
    pub locals: Vec<Local>,
}

impl Query for EquilibriaQuery {
    type Answer = ExaminedEquilibria;

    fn answer(&self, compiled: &CompiledStudy, parameters: &[f64]) -> Result<ExaminedEquilibria, Failure> {
        let (study, model) = (compiled.study(), compiled.without_counters().at(parameters));
        if model.is_forced() {
            refuse_time(study, &model)?;
        }
        let NamedEquilibria { equilibria: found, mut names } = compiled.named_equilibria(parameters, Effort::Thorough);
        for names in &mut names {
            names.sort_by_key(|name| study.equilibria.get(name).map(particularity));
        }
        let (whole, counters) = (compiled.model().at(parameters), compiled.model().counters());
        let examine = |point: &Point| {
            let (mut local, n) = (local_stability(&model, &point.state), point.state.len());
            // A counter has no part in the stability, but it has its row in the Jacobian.
            if let Some(linear) = local.linearisation.as_mut().filter(|_| !counters.is_empty()) {
                let jacobian = whole.jacobian(&point.state);
                let entries = counters.iter().flat_map(|&i| i * n..(i + 1) * n);
                entries.filter(|&k| jacobian[k].is_finite()).for_each(|k| linear.jacobian[k] = jacobian[k]);
            }
            local
        };
        let locals = found.points.par_iter().map(examine).collect();
        Ok(ExaminedEquilibria { found, names, locals })
    }

    fn title(&self) -> String {
        "equilibria".into()
    }
}

fn refuse_time(study: &Study, model: &Model) -> Result<(), Diagnostic> {
    let system = &model.system;
    let forced =
        study.states.iter().zip(&system.rates).find(|(_, rate)| system.graph.depends_on(**rate, system.layout.time()));
    let Some(((name, state), _)) = forced else { return Ok(()) };
    Err(Diagnostic::error(format!(
        "the equation of `{name}` depends on time, so the system has no equilibria to analyse"
    ))
    .at(&state.rate.place)
    .hint("to analyse it with the forcing held still, declare `t` under [parameters]")
    .hint("to see what the forced system does, use `nullcline simulate`"))
}

/// Least for a name with a formula, then for one that keeps a single equilibrium, then for the longest condition.
fn particularity(named: &NamedEquilibrium) -> impl Ord {
    let length = named.condition.as_ref().map_or(0, |condition| print::text(&condition.expr).len());
    (named.at.is_none(), named.keep.is_none(), std::cmp::Reverse(length))
}
