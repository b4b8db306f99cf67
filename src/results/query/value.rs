//! The value of an expression of the claim language.

use serde::{Deserialize, Serialize};

use super::Query;
use crate::diagnostic::{Diagnostic, Failure};
use crate::evaluate::CompiledStudy;
use crate::expr::ast::{Expr, Kind};
use crate::expr::print;
use crate::study::Study;

#[derive(Serialize)]
pub struct ValueQuery {
    pub text: String,
    pub state: Option<Vec<f64>>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Evaluated {
    /// NaN where it is undefined.
    Number(f64),
    Truth(Option<bool>),
}

impl Query for ValueQuery {
    type Answer = Evaluated;

    fn answer(&self, compiled: &CompiledStudy, parameters: &[f64]) -> Result<Evaluated, Failure> {
        evaluate(compiled, &compiled.study().formula(&self.text)?.expr, parameters, self.state.as_deref())
    }

    fn title(&self) -> String {
        self.text.clone()
    }
}

/// Each part of a condition, with its sides.
#[derive(Serialize)]
pub struct SidesQuery {
    pub text: String,
}

impl Query for SidesQuery {
    type Answer = Vec<Condition>;

    fn answer(&self, compiled: &CompiledStudy, parameters: &[f64]) -> Result<Vec<Condition>, Failure> {
        let formula = compiled.study().formula(&self.text)?;
        let parts = conjuncts(compiled.study(), &formula.expr).into_iter();
        Ok(parts.map(|part| Condition::new(compiled, part, parameters)).collect())
    }

    fn title(&self) -> String {
        self.text.clone()
    }
}

fn evaluate(
    compiled: &CompiledStudy,
    expr: &Expr,
    parameters: &[f64],
    state: Option<&[f64]>,
) -> Result<Evaluated, Failure> {
    let question = compiled.question(expr).map_err(Diagnostic::error)?;
    if state.is_none() && question.has_free_state() {
        let error = Diagnostic::error(format!("`{}` depends on a state or on time", print::text(expr)));
        return Err(error.hint("take it at an equilibrium with `at(E, ...)`, or give `state={\"x\": 1}`").into());
    }
    let answer = compiled.answer(&question, parameters, state.unwrap_or(&compiled.model().at(parameters).initial));
    Ok(match question.is_condition() {
        true => Evaluated::Truth(answer.as_truth()),
        false => Evaluated::Number(answer.as_number().unwrap_or(f64::NAN)),
    })
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Condition {
    pub text: String,
    /// The values of a comparison's sides.
    pub sides: Vec<f64>,
    pub holds: Option<bool>,
}

impl Condition {
    pub fn new(compiled: &CompiledStudy, expr: &Expr, parameters: &[f64]) -> Self {
        let number = |side: &Expr| match evaluate(compiled, side, parameters, None) {
            Ok(Evaluated::Number(value)) if !value.is_nan() => Some(value),
            _ => None,
        };
        let sides = matches!(expr.kind, Kind::Compare(..)).then(|| expr.children().into_iter().map(number).collect());
        let holds = match evaluate(compiled, expr, parameters, None) {
            Ok(Evaluated::Truth(truth)) => truth,
            _ => None,
        };
        Self { text: print::text(expr), sides: sides.flatten().unwrap_or_default(), holds }
    }

    /// The single comparisons and predicates that make a condition true, or that make it false.
    pub fn deciding(compiled: &CompiledStudy, expr: &Expr, parameters: &[f64]) -> Vec<Self> {
        Self::new(compiled, expr, parameters).taken_apart(compiled, expr, parameters)
    }

    /// This is `expr`, evaluated.
    fn taken_apart(self, compiled: &CompiledStudy, expr: &Expr, parameters: &[f64]) -> Vec<Self> {
        let parts: Vec<Expr> = match &expr.kind {
            Kind::Name(name) if let Some(defined) = compiled.study().definitions.get(name) => {
                vec![defined.expr.clone()]
            }
            Kind::Not(inner) => return Self::deciding(compiled, inner, parameters),
            Kind::And(..) | Kind::Or(..) => expr.children().into_iter().cloned().collect(),
            Kind::Compare(_, rest) if rest.len() > 1 => {
                let pair = |(left, next): (&Expr, &(_, Expr))| Kind::Compare(left.clone().into(), vec![next.clone()]);
                expr.children().into_iter().zip(rest).map(pair).map(Expr::new).collect()
            }
            _ => return vec![self],
        };
        let evaluated = parts.iter().map(|part| (Self::new(compiled, part, parameters), part));
        let settling = evaluated.filter(|(condition, _)| condition.holds == self.holds);
        settling.flat_map(|(condition, part)| condition.taken_apart(compiled, part, parameters)).collect()
    }
}

/// The parts that `and` joins, with conditions that have a name written out.
pub fn conjuncts<'a>(study: &'a Study, expr: &'a Expr) -> Vec<&'a Expr> {
    match &expr.kind {
        Kind::And(a, b) => [conjuncts(study, a), conjuncts(study, b)].concat(),
        Kind::Name(name) if let Some(defined) = study.definitions.get(name) => conjuncts(study, &defined.expr),
        _ => vec![expr],
    }
}
