//! The value of any expression of the claim language at one set of parameters.

use serde::{Deserialize, Serialize};

use super::claim::{CompiledClaim, SampleOutcome, SampleSetting};
use super::doubt::Doubt;
use super::logic::NoValue;
use super::parameter_set::ParameterSet;
use super::program::Term;
use super::states::{Pick, StateSample};
use super::study::CompiledStudy;
use super::{Depth, Evaluator};
use crate::analysis::Effort;
use crate::analysis::equilibria::Equilibria;
use crate::expr::ast::Expr;
use crate::expr::predicate::Cost;
use crate::expr::{Binary, Node, NodeId, Rounded, Unary};
use crate::numeric::numbers::decimals;
use crate::numeric::sign::is_tied;

/// Relative. A formula and a search agree on a double root to half its digits. Two equilibria that are nearer than this
/// get each other's names.
const SAME_AS_NAMED: f64 = 1e-7;

/// An expression, compiled once for many answers.
pub struct Question(CompiledClaim);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Answer {
    Number(f64),
    /// The margin has the sign of the truth, and passes through zero where a comparison or a stability changes.
    Truth {
        value: bool,
        margin: f64,
    },
    /// Also when it names an equilibrium that does not exist.
    Undefined,
    Unknown(Doubt),
}

pub struct NamedEquilibria {
    pub equilibria: Equilibria,
    /// For each of its points, the names that fit it, those with a formula first.
    pub names: Vec<Vec<String>>,
}

impl Question {
    pub fn is_condition(&self) -> bool {
        self.is_truth(self.0.then)
    }

    pub fn cost(&self) -> Cost {
        self.0.cost
    }

    /// Whether a state or time is free in it.
    pub fn has_free_state(&self) -> bool {
        !self.0.free.is_empty()
    }

    fn is_truth(&self, node: NodeId) -> bool {
        let program = &self.0.program;
        match (program.graph.node(node), program.term(node)) {
            (Node::If(_, inner, _), _) | (_, Some(&Term::Let { body: inner, .. })) => self.is_truth(inner),
            (Node::Unary(Unary::Not, _) | Node::Binary(Binary::And | Binary::Or, ..), _) => true,
            (_, term) => matches!(term, Some(Term::Compare { .. } | Term::Predicate(_))),
        }
    }
}

impl Answer {
    pub fn as_number(&self) -> Option<f64> {
        if let Self::Number(value) = self { Some(*value) } else { None }
    }

    pub fn as_truth(&self) -> Option<bool> {
        if let Self::Truth { value, .. } = self { Some(*value) } else { None }
    }
}

impl From<NoValue> for Answer {
    fn from(gap: NoValue) -> Self {
        match gap {
            NoValue::Undefined { .. } | NoValue::Unknown(Doubt::Undefined) => Self::Undefined,
            NoValue::Unknown(doubt) => Self::Unknown(doubt),
        }
    }
}

impl CompiledStudy {
    pub fn question(&self, expr: &Expr) -> Result<Question, String> {
        CompiledClaim::of_condition(self, expr).map(Question)
    }

    /// Free states take their values from `state`, and time is zero. A condition is about each equilibrium that fits.
    pub fn answer(&self, question: &Question, parameters: &[f64], state: &[f64]) -> Answer {
        self.answer_in(&self.single_set(parameters), question, state, Depth::Thorough)
    }

    /// For the many points of a map: the questions share one search for equilibria, and simulate few orbits.
    pub fn answers(&self, questions: &[Question], parameters: &[f64], state: &[f64]) -> Vec<Answer> {
        let set = self.set(parameters);
        questions.iter().map(|question| self.answer_in(&set, question, state, Depth::Normal)).collect()
    }

    fn answer_in(&self, set: &ParameterSet, question: &Question, state: &[f64], depth: Depth) -> Answer {
        let (claim, setting) = (&question.0, SampleSetting::default());
        let mut evaluator = claim.evaluator(self, set, &setting, depth);
        if !question.is_condition() {
            evaluator.set_state(&decimals(state));
            // What is left of terms that cancel is noise.
            let number = |x: Rounded| Answer::Number(if is_tied(x) { 0.0 } else { x.value });
            return evaluator.number(claim.then).map_or_else(Answer::from, number);
        }
        let picks = state.iter().chain([&0.0]).map(|&x| Pick::Exact(x)).collect();
        match claim.attempt(&mut evaluator, &StateSample { picks, landmark: None }).outcome {
            SampleOutcome::Judged { then, .. } => Answer::Truth { value: then.value, margin: then.margin },
            SampleOutcome::Outside(_) => Answer::Undefined,
            SampleOutcome::Open { doubt, .. } => NoValue::Unknown(doubt).into(),
        }
    }

    /// The equilibria that a search finds, with the study's names for them.
    pub fn named_equilibria(&self, parameters: &[f64], effort: Effort) -> NamedEquilibria {
        let (set, mut compiler) = (self.set_with(decimals(parameters), effort), self.compiler());

        let indices: Vec<usize> =
            self.study.equilibria.keys().filter_map(|name| compiler.equilibrium(name).ok()).collect();
        let program = compiler.finish();
        let mut evaluator = Evaluator::new(self, &program, &set);
        let members: Vec<_> = (indices.iter())
            .flat_map(|&name| {
                evaluator.presence(name).into_iter().flat_map(|p| &p.members).map(move |member| (name, member))
            })
            .collect();
        let equilibria = set.results.equilibria().equilibria.clone();
        let names_of = |state: &[f64]| {
            let mut names: Vec<usize> =
                members.iter().filter(|(_, member)| member.is_at(state, SAME_AS_NAMED)).map(|m| m.0).collect();
            names.sort_by_key(|&name| self.study.equilibria[name].at.is_none());
            names.into_iter().map(|name| self.study.equilibria.keys()[name].clone()).collect()
        };
        NamedEquilibria { names: equilibria.points.iter().map(|point| names_of(&point.state)).collect(), equilibria }
    }
}
