//! Collects the obligations of one claim, and widens its hypothesis where one needs the ranges or a threshold left out.

use std::collections::{BTreeMap, BTreeSet};

use super::checker::{Certificate, Obligation};
use super::formula::Formula;
use super::outcome::{Attempt, Domain, Unproved};
use super::search::{Failure, refute};
use super::signs::Signs;
use super::text;
use super::translate::{Frame, Mode, Translator};
use super::variables::Role;
use crate::algebra::exact::{Fraction, Polynomial, VariableSet, budget, factor};
use crate::expr::ast::{Expr, Kind, Relation};
use crate::expr::{Binary, Node, NodeId, print};
use crate::model::Variable;

/// For an obligation on which the proof depends, and for one that is only worth trying.
const NEEDED: u64 = 1_000_000;
const TRIED: u64 = 60_000;
/// For a first look without the hypothesis, which many obligations do not need.
const UNCONDITIONAL: u64 = 6_000;
/// For writing out one condition.
pub const TRANSLATION: u64 = 1_000_000;
/// How often an obligation is tried again with a range or a threshold more.
const MAX_ROUNDS: usize = 8;
/// In characters, of a threshold that is left out.
const MAX_TIE: usize = 400;
/// Relative. A point that the search has found this near a threshold lies on it.
const ON_THRESHOLD: f64 = 1e-9;

pub struct Prover<'a> {
    pub translator: Translator<'a>,
    /// It holds wherever the claim says anything.
    pub hypothesis: Formula,
    pub certificate: Certificate,
    /// Polynomials in the parameters that are supposed not to vanish, each with its equation as text.
    pub ties: Vec<(Polynomial, String)>,
    /// Those that may not become ties; `None` where none may.
    pub untied: Option<BTreeSet<Polynomial>>,
    /// The last values at which an obligation seemed to fail, and which variables they are for.
    pub failing: Option<(Vec<f64>, VariableSet)>,
    /// What is supposed of a parameter besides its sign.
    pub bounds: BTreeMap<usize, Formula>,
    /// For each obligation, whether it needs any of them.
    is_bounded: Vec<bool>,
}

impl<'a> Prover<'a> {
    pub fn new(translator: Translator<'a>) -> Self {
        let (certificate, ties, untied, failing, bounds, is_bounded) = Default::default();
        Self { translator, hypothesis: true.into(), certificate, ties, untied, failing, bounds, is_bounded }
    }

    pub fn translated(&mut self, node: NodeId, truth: bool, mode: Mode) -> Attempt<Formula> {
        budget::within(TRANSLATION, || self.translator.condition(node, Frame::default(), truth, mode))
    }

    /// All that the claim supposes: `let`, the equilibria that it names, and `given`.
    pub fn supposed(&mut self, mode: Mode) -> Attempt<Formula> {
        let (claim, translator) = (self.translator.claim, &mut self.translator);
        let mut all = translator.constraints(mode)? & translator.has_initial_values(mode)?;
        for &(name, _) in claim.names.iter().filter(|(_, is_required)| *is_required) {
            all = all & translator.member(name)?.exists(mode);
        }
        if let Some(name) = claim.solves {
            all = all & translator.is_formula_placed(name, mode)?;
        }
        Ok(all & claim.given.as_ref().map_or(Ok(true.into()), |given| self.translated(given.condition, true, mode))?)
    }

    /// A parameter that stands in `1 - p` is a share, if its range says so.
    pub fn bound_shares(&mut self) -> Attempt<()> {
        let Translator { graph, variables, .. } = &self.translator;
        for node in graph.nodes() {
            let Node::Binary(Binary::Sub, one, share) = *node else { continue };
            let (Some(1.0), Node::Variable(share)) = (graph.as_constant(one), graph.node(share)) else { continue };
            let layout = self.translator.program().layout;
            let Some(Variable::Parameter(index)) = (share < layout.count()).then(|| layout.meaning(share)) else {
                continue;
            };
            let most = &self.translator.study().parameters[index].ends[1].rational;
            if let (Some(variable), Some(most)) = (variables.find(&Role::Parameter(index)), most)
                && *most <= 1.into()
            {
                let signs = if *most < 1.into() { Signs::NEGATIVE } else { Signs::NONPOSITIVE };
                self.bounds.insert(variable, Formula::fraction(&Fraction::variable(variable).minus(&1.into())?, signs));
            }
        }
        Ok(())
    }

    pub fn domain(&self) -> Domain {
        let (translator, parameters) = (&self.translator, self.translator.variables.parameters());
        match () {
            _ if translator.setting.values.is_some() => Domain::Values,
            _ if self.is_bounded.contains(&true)
                || translator.study().parameters.values().any(|it| it.range() == [0.0; 2]) =>
            {
                Domain::Ranges
            }
            _ if parameters.iter().all(|it| translator.variables.all[it].signs == Signs::POSITIVE) => Domain::Positive,
            _ => Domain::Signs,
        }
    }

    pub fn off_the_ties(&self) -> Formula {
        Formula::all(self.ties.iter().map(|(tie, _)| Formula::polynomial(tie, Signs::NONZERO)))
    }

    /// How many obligations and notes there are, so that those of a rule that does not get through can be taken back.
    pub fn mark(&self) -> [usize; 2] {
        [self.certificate.obligations.len(), self.translator.argument.len()]
    }

    pub fn undo(&mut self, [obligations, notes]: [usize; 2]) {
        self.certificate.obligations.truncate(obligations);
        self.is_bounded.truncate(obligations);
        self.translator.argument.truncate(notes);
    }

    /// Drops obligations that the proof turns out not to need.
    pub fn forget(&mut self, obligations: std::ops::Range<usize>) {
        self.certificate.obligations.drain(obligations.clone());
        self.is_bounded.drain(obligations);
    }

    /// With all that is known of its variables, and with or without the hypothesis. It tells if that includes bounds.
    fn closed(&mut self, denial: &Formula, is_conditional: bool) -> Attempt<(Formula, bool)> {
        let mut formula =
            denial.clone() & if is_conditional { self.hypothesis.clone() & self.off_the_ties() } else { true.into() };
        let mut is_bounded = false;
        for variable in self.translator.variables.closure(formula.variables()).iter() {
            if matches!(self.translator.variables.all[variable].role, Role::State(_)) {
                formula = formula & self.translator.range_of(variable)?;
            } else if let Some(bound) = self.bounds.get(&variable).filter(|_| is_conditional) {
                (formula, is_bounded) = (formula & bound.clone(), true);
            }
        }
        Ok((self.translator.variables.closed(&formula, |_| false), is_bounded))
    }

    pub fn refute(&mut self, about: &str, (formula, is_bounded): (Formula, bool), steps: u64) -> Result<(), Failure> {
        let refutation = budget::within(steps, || refute(&formula, self.translator.variables.constants()))?;
        self.certificate.obligations.push(Obligation { about: about.into(), formula, refutation });
        self.is_bounded.push(is_bounded);
        Ok(())
    }

    fn is_plain(&mut self, about: &str, denial: &Formula, steps: u64) -> Attempt<bool> {
        let is_conditional = !(self.hypothesis.is(true) && self.bounds.is_empty() && self.ties.is_empty());
        Ok(denial.is(false)
            || is_conditional && self.closed(denial, false).map(|it| self.refute(about, it, steps))?.is_ok())
    }

    /// Whether a little effort shows that the denial never holds under the hypothesis.
    pub fn excludes(&mut self, about: &str, denial: Formula) -> Attempt<bool> {
        budget::spend(100)?;
        // The hypothesis has a witness.
        if denial.is(true) {
            return Ok(false);
        }
        Ok(self.is_plain(about, &denial, UNCONDITIONAL)?
            || self.closed(&denial, true).map(|it| self.refute(about, it, TRIED))?.is_ok())
    }

    /// The same with every effort. `about` is what that shows.
    pub fn exclude(&mut self, about: &str, denial: Formula) -> Attempt<()> {
        // Without their formulas, equilibria bring equations that say all that the hypothesis does, and more briefly.
        let steps = if self.translator.uses_formulas { UNCONDITIONAL } else { NEEDED / 3 };
        if self.is_plain(about, &denial, steps)? {
            return Ok(());
        }
        for _ in 0..MAX_ROUNDS {
            let closed = self.closed(&denial, true)?;
            let formula = closed.0.clone();
            match self.refute(about, closed, NEEDED) {
                Ok(()) => return Ok(()),
                Err(Failure::Stuck) => break,
                Err(Failure::Point(point)) if self.leave_out_tie(&formula, &point)? => {}
                Err(Failure::Point(point)) if self.keep_to_range(formula.variables(), &point)? => {}
                Err(Failure::Point(point)) => {
                    self.failing = Some((point, formula.variables()));
                    return Err(Unproved::MayFail(about.into()));
                }
            }
        }
        Err(Unproved::NotShown(about.into()))
    }

    /// Whether the point lies on a threshold that can be left out.
    fn leave_out_tie(&mut self, formula: &Formula, point: &[f64]) -> Attempt<bool> {
        let Some(untied) = &self.untied else { return Ok(false) };
        let variables = &self.translator.variables;
        let is_zero = |it: &Polynomial| {
            let [value, scale] = it.estimate(point);
            value.abs() <= ON_THRESHOLD * scale
        };
        let mut found = BTreeSet::new();
        for polynomial in formula.polynomials().into_iter().filter(is_zero) {
            let polynomial = variables.without_surds(&polynomial)?;
            let is_tie = |it: &&Polynomial| it.variables().is_within(variables.parameters()) && is_zero(it);
            found.extend(factor(&polynomial)?.factors().filter(is_tie).cloned());
        }
        found.retain(|it| !untied.contains(it) && self.ties.iter().all(|(tie, _)| tie != it));
        for tie in found {
            // The reader must be able to see what is left out.
            if let Some(text) = self
                .as_written(&tie)?
                .or_else(|| text::equation(&self.translator.variables, &tie))
                .filter(|it| it.len() <= MAX_TIE)
            {
                self.ties.push((tie, text));
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The threshold in the author's own terms, such as `R0 == 1`, if a comparison of the hypothesis has it alone.
    fn as_written(&mut self, tie: &Polynomial) -> Attempt<Option<String>> {
        let (claim, program) = (self.translator.claim, self.translator.program());
        let conditions: Vec<NodeId> =
            claim.iff.into_iter().chain(claim.given.as_ref().map(|given| given.condition)).collect();
        for node in program.graph.reachable(&conditions) {
            let (Some((_, sides, None)), Some(Kind::Compare(left, rest))) =
                (self.translator.comparison(node), program.written.get(&node).map(|it| &it.kind))
            else {
                continue;
            };
            let [first, second] = sides.map(|side| self.translator.number(side, Frame::default()));
            let gap = self.translator.difference(first?, second?)?;
            let is_tied = self.translator.has_sign(&gap, Signs::ZERO, Mode::Surely)?;
            if self.translator.variables.simplified(&is_tied)? == Formula::polynomial(tie, Signs::ZERO) {
                return Ok(Some(print::text(&Expr::new(Kind::Compare(
                    left.clone(),
                    vec![(Relation::Equal, rest[0].1.clone())],
                )))));
            }
        }
        Ok(None)
    }

    /// Whether the point lies outside the ranges. The parameter that is furthest out is then kept within its own.
    fn keep_to_range(&mut self, used: VariableSet, point: &[f64]) -> Attempt<bool> {
        let excess = |variable: usize| {
            let Role::Parameter(index) = self.translator.variables.all[variable].role else { return None };
            let ([lo, hi], value) = (self.translator.study().parameters[index].range(), point[variable]);
            let nearest = value.max(lo).min(hi);
            let excess = (value - nearest).abs() / value.abs().min(nearest.abs()).max(f64::MIN_POSITIVE);
            (excess > ON_THRESHOLD).then_some((excess, variable))
        };
        let Some((_, variable)) = used.iter().filter_map(excess).max_by(|a, b| a.0.total_cmp(&b.0)) else {
            return Ok(false);
        };
        let range = self.translator.range_of(variable)?;
        Ok(self.bounds.insert(variable, range.clone()) != Some(range))
    }
}
