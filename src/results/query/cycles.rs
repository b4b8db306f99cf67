//! The periodic orbits.

use serde::Serialize;

use super::Query;
use crate::analysis::Effort;
use crate::analysis::cycles::{Cycles, find_cycles};
use crate::analysis::equilibria::find_equilibria;
use crate::diagnostic::Failure;
use crate::evaluate::CompiledStudy;

#[derive(Serialize)]
pub struct CyclesQuery;

impl Query for CyclesQuery {
    type Answer = Cycles;

    fn answer(&self, compiled: &CompiledStudy, parameters: &[f64]) -> Result<Cycles, Failure> {
        let model = compiled.without_counters().at(parameters);
        Ok(find_cycles(&model, &find_equilibria(&model, Effort::Thorough), Effort::Thorough))
    }

    fn title(&self) -> String {
        "cycles".into()
    }

    fn warnings(found: &Cycles) -> Vec<String> {
        found.unresolved.iter().map(|reason| format!("a cycle may be missing: {reason}")).collect()
    }
}
