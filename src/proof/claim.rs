//! The proof of one claim: its hypothesis, a witness for that, and each part of its conclusion.

use std::collections::BTreeSet;

use super::checker::Certificate;
use super::formula::Formula;
use super::orbits;
use super::outcome::{Attempt, Method, Proof, Unproved};
use super::prover::{Prover, TRANSLATION};
use super::signs::Signs;
use super::suspect::Suspect;
use super::translate::{Frame, Mode, Setting, Translator};
use super::variables::Role;
use crate::algebra::exact::{Polynomial, budget, factor, forget_factors};
use crate::evaluate::program::Term;
use crate::evaluate::{CompiledClaim, CompiledStudy};
use crate::expr::NodeId;
use crate::expr::ast::Relation;
use crate::expr::predicate::{Cost, Predicate};
use crate::expr::print;

/// For one claim. A million steps take about a twentieth of a second, which most failed proofs use up. Twice as many
/// would prove under 1% more claims.
pub const STEPS: u64 = 1_200_000;
/// In a study with more parameters, only those that a claim uses get a variable.
const FEW_PARAMETERS: usize = 32;

pub struct Proved {
    pub proof: Proof,
    pub certificate: Certificate,
}

pub struct Failure {
    pub reason: Unproved,
    pub suspect: Option<Suspect>,
}

pub fn prove(
    compiled: &CompiledStudy,
    claim: &CompiledClaim,
    setting: &Setting,
    steps: u64,
) -> Result<Proved, Failure> {
    forget_factors();
    let attempt = |uses_formulas: bool| {
        let mut prover = Prover::new(Translator::new(compiled, claim, setting));
        prover.translator.uses_formulas = uses_formulas;
        match argue(&mut prover) {
            Ok(()) => conclude(prover).map_err(|reason| (Failure { reason, suspect: None }, false)),
            Err(reason) => {
                let is_worth_retrying = prover.translator.has_used_formulas
                    && prover.failing.is_none()
                    && !matches!(reason, Unproved::NoWitness | Unproved::Vacuous);
                Err((Failure { reason, suspect: prover.suspect() }, is_worth_retrying))
            }
        }
    };
    let outcome = budget::apart(steps, || match attempt(true) {
        Err((first, true)) => attempt(false).map_err(|_| first),
        ended => ended.map_err(|(failure, _)| failure),
    });
    forget_factors();
    outcome
}

fn conclude(mut prover: Prover) -> Attempt<Proved> {
    let Translator { variables, methods, .. } = &prover.translator;
    let name =
        |(index, it): (usize, &super::variables::Variable)| it.text.clone().unwrap_or(format!("unknown {index}"));
    prover.certificate.variables = variables.all.iter().enumerate().map(name).collect();
    prover.certificate.check()?;
    let obligations = prover.certificate.obligations.len();
    let (claim, program) = (prover.translator.claim, prover.translator.program());
    let is_equation =
        |&part: &NodeId| matches!(program.term(part), Some(Term::Compare { relation: Relation::Equal, .. }));
    let is_identity =
        claim.solves.is_some() || (claim.iff.is_none() && program.conjuncts(claim.then).iter().all(is_equation));
    let plainest = if obligations == 0 && is_identity { Method::Identity } else { Method::Signs };
    let proof = Proof {
        method: methods.last().copied().unwrap_or(plainest),
        domain: prover.domain(),
        excluded: prover.ties.iter().map(|(_, text)| text.clone()).collect(),
        argument: prover.translator.argument,
        obligations,
    };
    Ok(Proved { proof, certificate: prover.certificate })
}

fn argue(prover: &mut Prover) -> Attempt<()> {
    let (claim, program) = (prover.translator.claim, prover.translator.program());
    for index in program.layout.parameter_range().filter(|_| program.layout.parameters <= FEW_PARAMETERS) {
        let node = prover.translator.graph.variable(index);
        // A value that is not rational matters only if the claim uses it.
        prover.translator.number(node, Frame::default()).ok();
    }
    prover.hypothesis = prover.supposed(Mode::Maybe)?;
    let mut possible = prover.supposed(Mode::Surely)?;
    for node in [claim.then].into_iter().chain(claim.iff) {
        possible = possible & budget::within(TRANSLATION, || prover.translator.is_defined(node, Frame::default()))?;
    }
    let unknowns = prover.translator.variables.having(|it| it.role == Role::Unknown);
    let cautions = prover
        .translator
        .cautions
        .iter()
        .filter(|it| !prover.translator.variables.closure(it.variables()).meets(unknowns));
    possible = possible & Formula::all(cautions.cloned());
    let parts = program.conjuncts(claim.then);
    let (global, local): (Vec<NodeId>, Vec<NodeId>) =
        parts.iter().partition(|&&part| orbits::assertion(program, part).is_some());
    if let Some(part) = local.iter().find_map(|&part| orbits::out_of_reach(program, part)) {
        return Err(Unproved::Unsupported(part));
    }
    let wish = claim.iff.map_or(Ok(true.into()), |iff| prover.translated(iff, true, Mode::Surely))?;
    prover.bound_shares()?;
    prover
        .show_possible(&possible, &wish)
        .map_err(|reason| if prover.is_vacuous() { Unproved::Vacuous } else { reason })?;
    prover.untied = untied(prover, &local)?;
    show_level_set(prover)?;
    // What the hypothesis needed is no part of the argument.
    prover.translator.argument.clear();
    let supposed = prover.hypothesis.clone();
    if let Some(iff) = claim.iff {
        let denial = prover.translated(iff, false, Mode::Maybe)? & prover.translated(claim.then, true, Mode::Maybe)?;
        prover.exclude("the condition is necessary", denial)?;
        prover.hypothesis = supposed & prover.translated(iff, true, Mode::Maybe)?;
    }
    for &part in &local {
        show_locally(prover, part)?;
    }
    for &part in &global {
        let starts = orbits::show(prover, part, &described(prover, part))?;
        prover.show_possible(&(possible.clone() & prover.off_the_ties() & starts), &wish)?;
    }
    if !prover.ties.is_empty() {
        prover.certificate.witnesses.drain(..1);
        // An `iff` whose condition holds only on the thresholds would be left with nothing to say.
        prover.show_possible(&(possible & wish & prover.off_the_ties()), &true.into())?;
    }
    Ok(())
}

/// Equilibria and orbits are written on the level set, so where that is missing, their formulas would say nothing. This
/// may therefore rest only on the parts of the hypothesis that are plain comparisons.
fn show_level_set(prover: &mut Prover) -> Attempt<()> {
    let (claim, program) = (prover.translator.claim, prover.translator.program());
    let is_plain =
        |term: &Term| matches!(term, Term::Compare { .. } | Term::Derived { .. } | Term::Bound(_) | Term::Form(_));
    if prover.translator.compiled.system().conserved.is_empty()
        || (program.named.is_empty() && program.terms().all(is_plain))
    {
        return Ok(());
    }
    let mut plain = prover.translator.constraints(Mode::Maybe)? & prover.translator.has_initial_values(Mode::Maybe)?;
    for part in claim.given.iter().flat_map(|given| program.conjuncts(given.condition)) {
        if program.needs(&[part]).cost == Cost::Formulas && matches!(program.term(part), Some(Term::Compare { .. })) {
            plain = plain & prover.translated(part, true, Mode::Maybe)?;
        }
    }
    let (whole, denial) = (std::mem::replace(&mut prover.hypothesis, plain), !&prover.translator.has_level_set()?);
    prover.exclude("the conserved totals are defined, and in the ranges", denial)?;
    prover.hypothesis = whole;
    Ok(())
}

fn show_locally(prover: &mut Prover, part: NodeId) -> Attempt<()> {
    let (about, denial) = (described(prover, part), prover.translated(part, false, Mode::Maybe)?);
    let (mark, ties) = (prover.mark(), prover.ties.len());
    let shown = prover.exclude(&about, denial.clone());
    // With a zero eigenvalue, a Lyapunov function may still decide. That is better than to leave a threshold out.
    let is_borderline = prover.ties.len() > ties || matches!(shown, Err(Unproved::MayFail(_)));
    if let Some(Term::Predicate(call)) = prover.translator.term(part)
        && call.predicate == Predicate::Stable
        && is_borderline
    {
        let (linear, tied) = (prover.mark(), prover.ties.split_off(ties));
        if orbits::show_stable(prover, call.equilibria[0]).is_ok() {
            prover.forget(mark[0]..linear[0]);
            prover.failing = None;
            return Ok(());
        }
        prover.undo(linear);
        prover.ties.extend(tied);
    }
    shown
}

fn described(prover: &Prover, part: NodeId) -> String {
    let written = prover.translator.program().written.get(&part);
    written.map_or("the conclusion holds".into(), |expr| format!("`{}` holds", print::text(expr)))
}

/// The thresholds that the claim is about, and that a proof therefore may not leave out. `None` stands for all.
fn untied(prover: &mut Prover, conclusions: &[NodeId]) -> Attempt<Option<BTreeSet<Polynomial>>> {
    let (claim, program) = (prover.translator.claim, prover.translator.program());
    let is_threshold = |node: &NodeId| match program.term(*node) {
        Some(Term::Predicate(call)) => {
            !call.parameters.is_empty() || matches!(call.predicate, Predicate::Eigenvalue | Predicate::Neutral)
        }
        Some(&Term::Compare { relation: Relation::Equal | Relation::NotEqual, left, right, .. }) => {
            let counts = [left, right].iter().any(|side| matches!(program.term(*side), Some(Term::Count(_))));
            !counts && program.free_states(&[*node]).is_empty()
        }
        _ => false,
    };
    let conditions: Vec<NodeId> = claim.given.iter().map(|given| given.condition).chain(claim.iff).collect();
    let denied = conclusions.iter().copied().filter(|&part| program.term(part).is_none());
    if program.graph.reachable(&conditions.into_iter().chain(denied).collect::<Vec<_>>()).iter().any(is_threshold) {
        return Ok(None);
    }
    // Without `iff`, `a > b` is false where the sides are equal, and that is no threshold.
    let mut own = BTreeSet::new();
    for &part in conclusions.iter().filter(|_| claim.iff.is_none()) {
        for node in program.graph.reachable(&[part]) {
            let Some((_, sides, _)) = prover.translator.comparison(node) else { continue };
            let [left, right] = sides.map(|side| prover.translator.number(side, Frame::default()));
            for (_, gap) in prover.translator.difference(left?, right?)?.cases {
                for polynomial in prover.translator.variables.sign(&gap, Signs::ZERO).polynomials() {
                    own.extend(factor(&prover.translator.variables.without_surds(&polynomial)?)?.factors().cloned());
                }
            }
        }
    }
    // Where a square root vanishes, two solutions meet. That is a threshold, whatever is said of them.
    for variable in &prover.translator.variables.all {
        if let Role::Root(_, radicand) = &variable.role {
            factor(radicand)?.factors().for_each(|it| own.retain(|other| other != it));
        }
    }
    Ok(Some(own))
}
