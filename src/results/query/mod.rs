//! One query for each result. Commands, templates and the library all ask these, so they cannot disagree.

mod assumption;
mod bifurcations;
mod cycles;
mod equilibria;
mod orbits;
mod value;

use crate::diagnostic::Failure;
use crate::evaluate::CompiledStudy;
pub use assumption::AssumptionQuery;
pub use bifurcations::{BifurcationQuery, Bifurcations, SpecialPointsQuery};
pub use cycles::CyclesQuery;
pub use equilibria::{EquilibriaQuery, ExaminedEquilibria};
pub use orbits::{FateQuery, OrbitFate, OrbitQuery, SchemesQuery, Stepping};
pub use value::{Condition, Evaluated, SidesQuery, ValueQuery, conjuncts};

/// All that an answer depends on besides the study and its parameters is in the query's fields.
pub trait Query {
    type Answer;

    fn answer(&self, compiled: &CompiledStudy, parameters: &[f64]) -> Result<Self::Answer, Failure>;

    /// What `build --explain` calls it.
    fn title(&self) -> String;

    /// What the answer may have missed. Whoever shows the answer shows these too.
    fn warnings(_answer: &Self::Answer) -> Vec<String> {
        Vec::new()
    }
}
