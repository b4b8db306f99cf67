//! Confirms a counterexample by the surer methods, and gathers what a reader needs to verify it.

use super::{Case, Falsifier};
use crate::analysis::Effort;
use crate::analysis::bifurcation::{Bifurcation, bifurcation_at};
use crate::analysis::cache::KnownEquilibrium;
use crate::claims::Coefficients;
use crate::claims::finding::{Counterexample, Direction, Shown};
use crate::evaluate::program::Term;
use crate::evaluate::{
    CompiledStudy, Depth, Doubt, Evaluator, ParameterSet, Role, SampleOutcome, SampleResult, Witness,
};
use crate::expr::NodeId;
use crate::expr::predicate::Predicate;
use crate::numeric::search::Evidence;

impl Falsifier<'_> {
    /// Shrinks a counterexample and checks it by the surer methods. If they disagree, their outcome is the error.
    pub(super) fn confirm(
        &self,
        case: &Case,
        trial: &SampleResult,
        depth: Depth,
    ) -> Result<Counterexample, SampleOutcome> {
        let mut as_found = case.clone();
        as_found.setting.start =
            trial.start().map(<[f64]>::to_vec).filter(|_| self.fails_from_start_alone(case, trial));
        let unshrunk = self.surely(&as_found).map_err(|outcome| match outcome {
            // Few starts can miss what many find: the claim may simply hold here.
            SampleOutcome::Judged { .. } if trial.start().is_none() && depth < Depth::Thorough && self.simulates() => {
                outcome
            }
            SampleOutcome::Open { doubt, met } if doubt != Doubt::Unconfirmed && self.has_room() => {
                SampleOutcome::Open { doubt, met }
            }
            _ => SampleOutcome::Open { met: true, doubt: Doubt::Unconfirmed },
        })?;
        let shrunk = self.shrink(case, trial, depth);
        Ok(if shrunk == as_found { unshrunk } else { self.surely(&shrunk).unwrap_or(unshrunk) })
    }

    /// Whether the start that a trial reports is all that a replay needs. Another predicate may need its own starts.
    pub(super) fn fails_from_start_alone(&self, case: &Case, trial: &SampleResult) -> bool {
        let mut alone = case.clone();
        alone.setting.start = trial.start().map(<[f64]>::to_vec);
        let again = self.attempt(&alone, Depth::Normal);
        again.fails() && !again.notes.witnesses.iter().any(|seen| matches!(seen.1, Witness::EveryOrbit { .. }))
    }

    /// Those of each `backward` and `forward`, at the values that the claim has at home.
    pub(super) fn coefficients(&self) -> Vec<Coefficients> {
        let (study, program) = (&self.compiled.study, &self.claim.program);
        let is_heading = |node: &NodeId| matches!(program.term(*node), Some(Term::Predicate(call)) if matches!(call.predicate, Predicate::Backward | Predicate::Forward));
        let mut nodes: Vec<NodeId> = program.written.keys().copied().filter(is_heading).collect();
        nodes.sort_unstable();
        let of = |node: NodeId| {
            let Term::Predicate(call) = program.term(node)? else { return None };
            let set = self.parameter_set(&self.home, Effort::Quick).ok()?;
            let (member, parameter) =
                (Evaluator::new(self.compiled, program, &set).member(call.equilibria[0]).ok()?, call.parameters[0]);
            let Bifurcation::Transcritical { invasion, .. } = bifurcation_at(set.model(), &member.point, parameter)
            else {
                return None;
            };
            Some(Coefficients {
                equilibrium: study.equilibria.keys()[call.equilibria[0]].clone(),
                parameter: study.parameters.keys()[parameter].clone(),
                value: set.values()[parameter],
                invasion: invasion?,
            })
        };
        let mut found: Vec<Coefficients> = nodes.into_iter().filter_map(of).collect();
        found.dedup();
        found
    }

    /// A failure that exact arithmetic has shown, where floats only see sides that are equal.
    pub(super) fn as_exactly_known(&self, case: &Case) -> Option<Counterexample> {
        let report = |evaluator: &mut Evaluator| {
            let trial = self.claim.attempt(evaluator, &case.setting.state_sample);
            trial
                .outcome
                .fails()
                .then(|| Counterexample { evidence: Evidence::Exact, ..self.report(evaluator, case, &trial) })
        };
        self.within(case, Depth::Normal, Effort::Quick, report).ok()?
    }

    fn surely(&self, case: &Case) -> Result<Counterexample, SampleOutcome> {
        self.within(case, Depth::Thorough, Effort::Thorough, |evaluator| {
            let trial = self.claim.attempt(evaluator, &case.setting.state_sample);
            if trial.fails() { Ok(self.report(evaluator, case, &trial)) } else { Err(trial.outcome) }
        })?
    }

    fn report(&self, evaluator: &mut Evaluator, case: &Case, trial: &SampleResult) -> Counterexample {
        let (study, claim, set) = (&self.compiled.study, self.claim, evaluator.set);
        evaluator.choose(&trial.chosen);
        evaluator.set_state(&trial.state);
        let mut parts = Vec::new();
        evaluator.blame(claim.then, Role::Then, &mut parts);
        if let Some(iff) = claim.iff {
            evaluator.blame(iff, Role::Iff, &mut parts);
        }
        let system = self.compiled.system();
        let state: Vec<(usize, f64)> = match &case.setting.start {
            // The orbit's own start has the conserved totals, which rounding the given one may have spoilt.
            Some(start) if claim.free.is_empty() => {
                trial.start().unwrap_or(start).iter().copied().enumerate().collect()
            }
            _ => claim.free.iter().map(|&state| (state, trial.state[state].value)).collect(),
        };

        let direction = match trial.outcome {
            SampleOutcome::Judged { iff: Some(iff), .. } if iff.value => Some(Direction::NotSufficient),
            _ => claim.iff.map(|_| Direction::NotNecessary),
        };
        let shown = |&(name, _): &(usize, bool)| {
            evaluator.member(name).ok().map(|member| show(self.compiled, name, member, set))
        };
        Counterexample {
            parameters: study.parameters.keys().cloned().zip(set.values().iter().copied()).collect(),
            changed: self
                .changed(set.values())
                .into_iter()
                .map(|index| study.parameters.keys()[index].clone())
                .collect(),
            state: state.into_iter().map(|(state, x)| (system.variable_name(state).to_owned(), x)).collect(),
            direction,
            parts,
            equilibria: claim.names.iter().filter_map(shown).collect(),
            // What has declared nothing gets the weakest.
            evidence: trial.notes.evidence.unwrap_or(Evidence::Simulation),
        }
    }
}

fn show(compiled: &CompiledStudy, name: usize, member: &KnownEquilibrium, set: &ParameterSet) -> Shown {
    let local = member.local(set.model());
    Shown {
        name: compiled.study.equilibria.keys()[name].clone(),
        state: member.point.clone(),
        eigenvalues: local
            .eigenvalues()
            .map(|all| all.iter().map(|value| [if value.is_critical() { 0.0 } else { value.re }, value.im]).collect()),
        stability: local.stability,
    }
}
