//! Whether a condition on which some text rests is true.

use serde::Serialize;

use super::Query;
use crate::claims::{Finding, check_condition};
use crate::diagnostic::Failure;
use crate::evaluate::CompiledStudy;
use crate::study::Use;

/// It is checked as a claim is, so a free state means every value of it.
#[derive(Serialize)]
pub struct AssumptionQuery {
    pub text: String,
    /// The one start that it is about.
    pub start: Option<Vec<f64>>,
}

impl Query for AssumptionQuery {
    type Answer = Finding;

    fn answer(&self, compiled: &CompiledStudy, parameters: &[f64]) -> Result<Finding, Failure> {
        let condition = compiled.study().formula_as(&self.text, Use::Condition)?;
        Ok(check_condition(compiled, &condition.expr, parameters, self.start.as_deref()))
    }

    fn title(&self) -> String {
        format!("assuming {}", self.text)
    }
}
