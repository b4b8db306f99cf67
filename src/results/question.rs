//! What a template may ask about a study, beyond what is computed for every one.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::situation::Situation;
use super::theory::{Condition, conjuncts};
use crate::analysis::Effort;
use crate::analysis::bifurcation::{Special, Sweep, bifurcate};
use crate::analysis::cycles::{Cycle, find_cycles};
use crate::analysis::equilibria::find_equilibria;
use crate::analysis::limit_set::{Attractors, Fate, limit_set};
use crate::diagnostic::{Diagnostic, Failure};
use crate::evaluate::CompiledStudy;
use crate::expr::ast::Expr;
use crate::expr::print;
use crate::integrate::{Convergence, Flow, Scheme, Tolerance};

#[derive(Clone, Debug, Serialize)]
pub struct Question {
    pub parameters: Vec<f64>,
    pub topic: Topic,
}

#[derive(Clone, Debug, Serialize)]
pub enum Topic {
    Equilibria,
    /// A number or a condition of the claim language.
    Value {
        text: String,
        state: Option<Vec<f64>>,
    },
    /// Each part of a condition, with its sides.
    Sides {
        text: String,
    },
    State {
        start: Vec<f64>,
        time: f64,
    },
    /// An equilibrium is answered by its position among those given.
    Fate {
        start: Vec<f64>,
        equilibria: Vec<Vec<f64>>,
    },
    Bifurcations(Sweep),
    Cycles,
    Schemes {
        start: Vec<f64>,
        schemes: Vec<Scheme>,
        steps: Vec<f64>,
        until: f64,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reply {
    Equilibria(Situation),
    /// NaN where it is undefined.
    Number(f64),
    Truth(Option<bool>),
    Sides(Vec<Condition>),
    /// None if the orbit ends before the time.
    State(Option<Vec<f64>>),
    Fate {
        fate: Fate,
        vanishing: Vec<bool>,
        /// The states that start in their ranges and end beyond them.
        outside: Vec<usize>,
    },
    Bifurcations(Vec<Special>),
    Cycles(Vec<Cycle>),
    Schemes(Vec<Convergence>),
}

pub fn answer(compiled: &CompiledStudy, question: &Question) -> Result<Reply, Failure> {
    let (study, model, parameters) = (compiled.study(), compiled.model(), &question.parameters[..]);
    Ok(match &question.topic {
        Topic::Equilibria => Reply::Equilibria(Situation::at(compiled, parameters)),
        Topic::Value { text, state } => evaluate(compiled, &study.formula(text)?.expr, parameters, state.as_deref())?,
        Topic::Sides { text } => {
            let formula = study.formula(text)?;
            let parts = conjuncts(study, &formula.expr).into_iter();
            Reply::Sides(parts.map(|part| Condition::new(compiled, part, parameters)).collect())
        }
        Topic::State { start, time } => {
            let orbit = Flow::new(&model.at(parameters)).sample(start, &[0.0, *time], Tolerance::default());
            Reply::State(orbit.states.get(1).map(|state| state.to_vec()))
        }
        Topic::Fate { start, equilibria } => {
            let attractors = Attractors::new(&model.at(parameters), equilibria);
            let outcome = limit_set(&attractors, start, Effort::Thorough);
            let outside = escaped(&model.system.ranges, start, outcome.tail.points.last().unwrap_or(start));
            Reply::Fate { fate: outcome.fate, vanishing: outcome.tail.vanishing, outside }
        }
        Topic::Bifurcations(sweep) => {
            Reply::Bifurcations(bifurcate(&model.at(parameters), *sweep).map_err(Diagnostic::error)?.points)
        }
        Topic::Cycles => {
            let equilibria = find_equilibria(&model.at(parameters), Effort::Quick);
            let found = find_cycles(&model.at(parameters), &equilibria, Effort::Thorough).cycles.into_iter();
            Reply::Cycles(found.map(|cycle| Cycle { times: Vec::new(), states: Vec::new(), ..cycle }).collect())
        }
        Topic::Schemes { start, schemes, steps, until } => Reply::Schemes(
            Flow::new(&model.at(parameters))
                .compare(start, schemes, steps, *until)
                .map_err(|why| Diagnostic::error(why.to_string()))?,
        ),
    })
}

fn escaped(ranges: &[[f64; 2]], start: &[f64], end: &[f64]) -> Vec<usize> {
    // Well above the solver's error, which may carry a state that tends to an end of its range just past it.
    let slack = 1e-6 * start.iter().chain(end).fold(0.0, |size: f64, value| size.max(value.abs()));
    let has_left = |&state: &usize| {
        let [low, high] = ranges[state];
        (low..=high).contains(&start[state]) && !(low - slack..=high + slack).contains(&end[state])
    };
    (0..ranges.len()).filter(has_left).collect()
}

/// A [`Reply::Number`] or a [`Reply::Truth`].
pub(super) fn evaluate(
    compiled: &CompiledStudy,
    expr: &Expr,
    parameters: &[f64],
    state: Option<&[f64]>,
) -> Result<Reply, Failure> {
    let question = compiled.question(expr).map_err(Diagnostic::error)?;
    if state.is_none() && question.has_free_state() {
        let error = Diagnostic::error(format!("`{}` depends on a state or on time", print::text(expr)));
        return Err(error.hint("take it at an equilibrium with `at(E, ...)`, or give `state={\"x\": 1}`").into());
    }
    let answer = compiled.answer(&question, parameters, state.unwrap_or(&compiled.model().initial));
    Ok(match question.is_condition() {
        true => Reply::Truth(answer.as_truth()),
        false => Reply::Number(answer.as_number().unwrap_or(f64::NAN)),
    })
}

impl fmt::Display for Question {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.topic {
            Topic::Equilibria => out.write_str("equilibria"),
            Topic::Value { text, .. } | Topic::Sides { text } => out.write_str(text),
            Topic::State { start, time } => write!(out, "the orbit of {start:?} at time {time}"),
            Topic::Fate { start, .. } => write!(out, "the fate of {start:?}"),
            Topic::Bifurcations(sweep) => write!(out, "bifurcations from {} to {}", sweep.from, sweep.to),
            Topic::Cycles => out.write_str("cycles"),
            Topic::Schemes { steps, .. } => write!(out, "errors of schemes at steps {steps:?}"),
        }
    }
}
