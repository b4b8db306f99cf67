//! A claim, compiled, and its outcome at one sample.

use super::doubt::Doubt;
use super::logic::{Decision, NoValue, both};
use super::parameter_set::ParameterSet;
use super::program::{Compiler, Program, Region, Term};
use super::states::{Frame, Landmark, StateSample};
use super::study::CompiledStudy;
use super::witness::Witness;
use super::{Depth, Evaluator, Notes};
use crate::analysis::Effort;
use crate::expr::ast::{Expr, Kind};
use crate::expr::function::Function;
use crate::expr::predicate::{Cost, Predicate};
use crate::expr::{NodeId, Rounded, print};
use crate::study::{Claim, StudyScope};

/// The most combinations of equilibria that one sample is checked for.
const MAX_CHOICES: usize = 4096;

pub struct CompiledClaim {
    pub program: Program,
    pub given: Option<Region>,
    pub then: NodeId,
    pub iff: Option<NodeId>,
    /// `let`: a parameter and its formula.
    pub constraints: Vec<(usize, NodeId)>,
    /// The equilibria that it names, each with whether samples without it are skipped.
    pub names: Vec<(usize, bool)>,
    /// For `E.solves`, the equilibrium.
    pub solves: Option<usize>,
    /// The free states, and time.
    pub free: Vec<usize>,
    pub cost: Cost,
    pub lyapunov: Option<NamedFunction>,
    pub dulac: Option<NamedFunction>,
}

/// A function of the states that the author offers to the prover.
pub struct NamedFunction {
    pub value: NodeId,
    pub gradient: Vec<NodeId>,
    pub text: String,
}

/// What a sample is, apart from its parameters.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SampleSetting {
    pub state_sample: StateSample,
    pub seed: u64,
    /// The one start to try, in place of sampled ones.
    pub start: Option<Vec<f64>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SampleOutcome {
    /// The hypothesis fails, by this negative margin.
    Outside(f64),
    /// It counts for neither side.
    Open {
        met: bool,
        doubt: Doubt,
    },
    Judged {
        then: Decision,
        iff: Option<Decision>,
    },
}

#[derive(Clone, Debug)]
pub struct SampleResult {
    pub outcome: SampleOutcome,
    pub notes: Notes,
    pub chosen: Vec<(usize, usize)>,
    pub state: Vec<Rounded>,
}

impl SampleOutcome {
    pub fn fails(&self) -> bool {
        matches!(self, Self::Judged { then, iff } if then.value != iff.is_none_or(|iff| iff.value))
    }

    /// How far the conclusion is from failing.
    pub fn margin(&self) -> Option<f64> {
        let Self::Judged { then, iff } = self else { return None };
        Some(iff.map_or(1.0, |iff| iff.margin.abs()).min(then.margin.abs()))
    }

    /// The larger of two outcomes is the one that speaks for both.
    fn weight(&self) -> (u8, f64) {
        match self {
            Self::Outside(margin) => (0, *margin),
            Self::Open { doubt: Doubt::Undefined | Doubt::TooClose, met } => (1, f64::from(*met)),
            Self::Judged { .. } if !self.fails() => (2, -self.margin().unwrap_or_default()),
            Self::Open { .. } => (3, 0.0),
            Self::Judged { .. } => (4, 0.0),
        }
    }

    pub fn outweighs(&self, other: &Self) -> bool {
        self.weight() > other.weight()
    }

    fn of_hypothesis(gap: NoValue) -> Self {
        match gap {
            NoValue::Undefined { margin } => Self::Outside(margin - 4.0),
            NoValue::Unknown(doubt) => Self::Open { met: false, doubt },
        }
    }
}

impl From<SampleOutcome> for SampleResult {
    fn from(outcome: SampleOutcome) -> Self {
        Self { outcome, notes: Notes::default(), chosen: Vec::new(), state: Vec::new() }
    }
}

impl SampleResult {
    /// Whether this is a counterexample, as far as one evaluation tells.
    pub fn fails(&self) -> bool {
        self.outcome.fails() && !self.notes.screened
    }

    /// The start of the orbit that decided a predicate.
    pub fn start(&self) -> Option<&[f64]> {
        self.notes.witnesses.iter().rev().find_map(|(_, witness)| match witness {
            Witness::Orbit { start, .. } => Some(&start[..]),
            _ => None,
        })
    }
}

impl NamedFunction {
    fn new(compiler: &mut Compiler, expr: &Expr) -> Result<Self, String> {
        let value = compiler.compile(expr)?;
        let gradient = (0..compiler.study().states.len()).map(|state| compiler.partial(value, state));
        Ok(Self { value, gradient: gradient.collect::<Result<_, _>>()?, text: print::text(expr) })
    }
}

impl CompiledClaim {
    pub fn new(compiled: &CompiledStudy, claim: &Claim) -> Result<Self, String> {
        Self::compile(compiled, &Claim { lyapunov: None, dulac: None, ..claim.clone() }, false)
    }

    /// With the functions that it names, and with what its derivatives were taken of.
    pub fn for_proof(compiled: &CompiledStudy, claim: &Claim) -> Result<Self, String> {
        Self::compile(compiled, claim, true)
    }

    fn compile(compiled: &CompiledStudy, claim: &Claim, keeps_origins: bool) -> Result<Self, String> {
        let mut compiler = compiled.compiler();
        compiler.keeps_origins = keeps_origins;
        let mut constraints = Vec::new();
        for (name, formula) in &claim.constraints {
            let parameter = compiled.study.parameters.get_index_of(name).ok_or("`let` needs a parameter")?;
            constraints.push((parameter, compiler.compile(&formula.expr)?));
        }
        let given = claim.given.as_ref().map(|given| compiler.compile(&given.expr)).transpose()?;
        let then = compiler.compile(&claim.then.expr)?;
        let iff = claim.iff.as_ref().map(|iff| compiler.compile(&iff.expr)).transpose()?;
        // What a proof may use is no part of what is claimed.
        let names = (compiler.mentioned.clone(), compiler.asked.clone());
        compiler.keeps_origins = false;
        let [lyapunov, dulac] =
            [&claim.lyapunov, &claim.dulac].map(|it| it.as_ref().map(|it| NamedFunction::new(&mut compiler, &it.expr)));
        (compiler.mentioned, compiler.asked) = names;
        let (lyapunov, dulac) = (lyapunov.transpose()?, dulac.transpose()?);
        Ok(Self { constraints, lyapunov, dulac, ..Self::assemble(compiler, given, then, iff) })
    }

    /// A condition on its own, as a claim with no hypothesis.
    pub fn of_condition(compiled: &CompiledStudy, condition: &Expr) -> Result<Self, String> {
        let mut compiler = compiled.compiler();
        compiler.compile(condition).map(|then| Self::assemble(compiler, None, then, None))
    }

    /// The claim `E.solves`.
    pub fn solving(compiled: &CompiledStudy, name: &str) -> Result<Self, String> {
        let mut compiler = compiled.compiler();
        let index = compiler.equilibrium(name)?;
        let then = compiler.term(Term::Solves(index));
        let written = Kind::Call(Function::Predicate(Predicate::Exists), vec![Expr::new(Kind::Name(name.into()))]);
        compiler.program.written.insert(then, Expr::new(written));
        Ok(Self { names: Vec::new(), solves: Some(index), ..Self::assemble(compiler, None, then, None) })
    }

    fn assemble(compiler: Compiler, given: Option<NodeId>, then: NodeId, iff: Option<NodeId>) -> Self {
        let names: Vec<_> = compiler.mentioned.iter().map(|name| (*name, !compiler.asked.contains(name))).collect();
        let program = compiler.finish();
        let roots: Vec<NodeId> = [given, Some(then), iff].into_iter().flatten().collect();
        let searches = program.named.values().any(|named| named.formula.is_none());
        Self {
            given: given.map(|given| program.region(given)),
            free: program.free_states(&roots),
            cost: program.needs(&roots).cost.max(if searches { Cost::Search } else { Cost::Formulas }),
            program,
            then,
            iff,
            constraints: Vec::new(),
            names,
            solves: None,
            lyapunov: None,
            dulac: None,
        }
    }

    pub fn is_constrained(&self, parameter: usize) -> bool {
        self.constraints.iter().any(|constraint| constraint.0 == parameter)
    }

    /// The parameter set in which `let` has had its say, or the outcome if there is none.
    pub fn constrain(
        &self,
        compiled: &CompiledStudy,
        mut parameters: Vec<Rounded>,
        effort: Effort,
    ) -> Result<ParameterSet, SampleOutcome> {
        for &(parameter, formula) in &self.constraints {
            let before = compiled.set_with(parameters.clone(), Effort::Quick);
            let value = Evaluator::new(compiled, &self.program, &before).number(formula).map_err(|gap| match gap {
                NoValue::Undefined { margin } => SampleOutcome::Outside(margin - 100.0),
                unknown => SampleOutcome::of_hypothesis(unknown),
            })?;
            let [lo, hi] = compiled.study.parameters[parameter].range();
            let keeps_sign = |x: f64, lo: f64, hi: f64| x > 0.0 || lo < 0.0 || (lo == 0.0 && (x == 0.0 || hi == 0.0));
            // A plain `0` switches a term off, whatever the range.
            let is_off = self.program.graph.is_zero(formula);
            if !(is_off || (keeps_sign(value.value, lo, hi) && keeps_sign(-value.value, -hi, -lo))) {
                let size = value.value.abs();
                return Err(SampleOutcome::Outside(-50.0 - size / (size + lo.abs().max(hi.abs()))));
            }
            parameters[parameter] = value;
        }
        let set = compiled.set_with(parameters, effort);
        // Where an initial value is undefined, so are the totals.
        if set.model().totals.iter().all(|total| total.is_finite()) {
            Ok(set)
        } else {
            Err(SampleOutcome::Outside(-100.0))
        }
    }

    pub fn evaluator<'a>(
        &'a self,
        compiled: &'a CompiledStudy,
        set: &'a ParameterSet,
        setting: &'a SampleSetting,
        depth: Depth,
    ) -> Evaluator<'a> {
        let mut evaluator = Evaluator::new(compiled, &self.program, set);
        (evaluator.depth, evaluator.seed, evaluator.start) =
            (depth, setting.seed, evaluator.start.or(setting.start.as_deref()));
        evaluator
    }

    /// Every way to pick one equilibrium for each name.
    pub fn choices(&self, evaluator: &mut Evaluator) -> Result<Vec<Vec<(usize, usize)>>, SampleOutcome> {
        let mut choices = vec![Vec::new()];
        for (position, &(name, required)) in self.names.iter().enumerate() {
            let presence = evaluator.presence(name).map_err(SampleOutcome::of_hypothesis)?;
            let exists = presence.exists.clone().map_err(SampleOutcome::of_hypothesis)?;
            if required && !exists.value {
                return Err(SampleOutcome::Outside(exists.margin - 10.0 - 4.0 * (self.names.len() - position) as f64));
            }
            let members = 0..presence.members.len().max(1);
            if choices.len() * members.len() > MAX_CHOICES {
                return Err(SampleOutcome::Open { met: false, doubt: Doubt::Several });
            }
            choices = members
                .flat_map(|member| choices.iter().map(move |rest| [&rest[..], &[(name, member)]].concat()))
                .collect();
        }
        Ok(choices)
    }

    /// The claim at one state sample for its free states, for each equilibrium that fits its names.
    pub fn attempt(&self, evaluator: &mut Evaluator, state_sample: &StateSample) -> SampleResult {
        evaluator.take_notes();
        let choices = match self.choices(evaluator) {
            Ok(choices) => choices,
            Err(outcome) => return SampleResult { notes: evaluator.take_notes(), ..outcome.into() },
        };
        let (shared, mut best) = (evaluator.take_notes(), None::<SampleResult>);
        for chosen in choices {
            evaluator.choose(&chosen);
            evaluator.notes = shared.clone();
            let state = self.state(evaluator, state_sample);
            let outcome = state.as_ref().map_or(SampleOutcome::Outside(-9.0), |state| self.judge(evaluator, state));
            // One equilibrium can refute a claim about each, and cannot bear it out.
            let outcome = match outcome {
                SampleOutcome::Outside(_) | SampleOutcome::Judged { .. }
                    if evaluator.notes.may_miss_members && !outcome.fails() =>
                {
                    SampleOutcome::Open { met: outcome.margin().is_some(), doubt: Doubt::SearchIncomplete }
                }
                outcome => outcome,
            };
            let trial =
                SampleResult { outcome, notes: evaluator.take_notes(), chosen, state: state.unwrap_or_default() };
            best = best.filter(|best| !trial.outcome.outweighs(&best.outcome)).or(Some(trial));
        }
        best.expect("there is always a choice")
    }

    /// Empty if no state is free.
    pub fn state(&self, evaluator: &mut Evaluator, state_sample: &StateSample) -> Option<Vec<Rounded>> {
        if self.free.is_empty() {
            return Some(Vec::new());
        }
        let landmark = match state_sample.landmark {
            None => None,
            Some(Landmark::Named(index)) => Some(evaluator.member(self.names[index % self.names.len()].0).ok()?),
            Some(Landmark::Found(index)) => {
                let members = &evaluator.set.results.equilibria().members;
                Some(&*members[index.checked_rem(members.len())?])
            }
        };
        let frame = Frame::new(evaluator, evaluator.compiled.scales(), self.given.as_ref());
        frame.state(evaluator, &state_sample.picks, landmark.map(|member| &member.state[..]))
    }

    fn judge(&self, evaluator: &mut Evaluator, state: &[Rounded]) -> SampleOutcome {
        evaluator.set_state(state);
        let placed = match self.solves {
            Some(name) => evaluator.place(&self.program.named[&name]).map(|placed| placed.1),
            None => Ok(Decision::plainly(true)),
        };
        let given =
            || self.given.as_ref().map_or(Ok(Decision::plainly(true)), |given| evaluator.truth(given.condition));
        match both(placed, given) {
            Ok(met) if met.value => {}
            Ok(unmet) => return SampleOutcome::Outside(unmet.margin),
            Err(gap) => return SampleOutcome::of_hypothesis(gap),
        }
        let judged =
            self.iff.map(|iff| evaluator.truth(iff)).transpose().and_then(|iff| Ok((evaluator.truth(self.then)?, iff)));
        match judged {
            Ok((then, iff)) => SampleOutcome::Judged { then, iff },
            Err(NoValue::Undefined { .. }) => SampleOutcome::Open { met: true, doubt: Doubt::Undefined },
            Err(NoValue::Unknown(doubt)) => SampleOutcome::Open { met: true, doubt },
        }
    }
}
