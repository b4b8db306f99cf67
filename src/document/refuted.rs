//! The refuted formulas that a figure draws.

use super::Subject;
use crate::claims::Finding;
use crate::diagnostic::Diagnostic;
use crate::expr::ast::{Expr, Kind, Relation};
use crate::expr::parse::parse;
use crate::expr::print;
use crate::results::query::conjuncts;
use crate::study::{ClaimRole, FigureSpec, Study, Verdict};

pub struct Refuted<'a> {
    pub claim: &'a str,
    /// An expression, or the name of an equilibrium.
    pub formula: String,
}

impl Refuted<'_> {
    pub fn warning(&self, id: &str, figure: &FigureSpec) -> Diagnostic {
        let Self { claim, formula } = self;
        let warning =
            Diagnostic::warning(format!("figure `{id}` draws `{formula}`, and the claim `{claim}` is refuted"));
        let hint = format!("mend the formula, or add `refuted = \"{claim}\"` if the figure is meant to show the error");
        Diagnostic { place: figure.panels.first().and_then(|panel| panel.place.clone()), ..warning.hint(hint) }
    }
}

/// Without those that the figure's own table lists.
pub fn drawn_in<'a>(subject: &'a Subject, figure: &FigureSpec) -> Vec<Refuted<'a>> {
    let study = &*subject.study;
    let refuted = subject.findings.iter().filter(|it| it.verdict == Verdict::Refuted && it.general);
    let mut refuted = refuted.filter(|finding| !figure.refuted.contains(&finding.id)).peekable();
    if refuted.peek().is_none() {
        return Vec::new();
    }
    let parts = study.parts_of(figure.panels.iter().flat_map(|panel| panel.terms()).map(|term| &term.0.expr));
    let texts: Vec<String> = parts.iter().map(|part| print::text(part)).collect();
    let drawn = |finding: &'a Finding| {
        let formula = match study.claims.get(&finding.id) {
            None => {
                let name = finding.id.trim_end_matches(".solves");
                let is_used = |part: &&Expr| matches!(part.kind, Kind::Coordinate { .. }) && part.name() == Some(name);
                parts.iter().any(is_used).then(|| name.to_owned())
            }
            Some(claim) if figure.panels.iter().any(|panel| panel.claim.as_ref() == Some(&finding.id)) => {
                Some(claim.iff.as_ref().or(claim.given.as_ref()).unwrap_or(&claim.then).text.clone())
            }
            // With `let` or `iff`, a claim says when two things are equal, and not what a formula is.
            Some(claim) if claim.role == ClaimRole::Stated && claim.constraints.is_empty() && claim.iff.is_none() => {
                blamed(subject, finding).into_iter().find(|formula| texts.contains(formula))
            }
            Some(_) => None,
        };
        formula.map(|formula| Refuted { claim: &finding.id, formula })
    };
    refuted.filter_map(drawn).collect()
}

/// The formulas in the equalities that failed, but for those which an equality that holds vouches for.
fn blamed(subject: &Subject, finding: &Finding) -> Vec<String> {
    let study = &*subject.study;
    let sound = subject.findings.iter().filter(|other| other.verdict == Verdict::Holds && other.general);
    let sound = sound.filter_map(|other| study.claims.get(&other.id));
    let sound = sound.flat_map(|claim| conjuncts(study, &claim.then.expr)).flat_map(|part| equated(study, part));
    let sound: Vec<String> = sound.collect();
    let failed = finding.counterexample.iter().flat_map(|found| &found.parts).filter(|part| !part.holds);
    let failed = failed.filter_map(|part| parse(&part.text).ok());
    failed.flat_map(|part| equated(study, &part)).filter(|formula| !sound.contains(formula)).collect()
}

/// The sides of an equality that are the author's formulas, and not a number, a variable or what the program computes.
fn equated(study: &Study, condition: &Expr) -> Vec<String> {
    let is_formula = |side: &&Expr| match &side.kind {
        Kind::Name(name) => study.definitions.contains_key(name),
        Kind::Arithmetic(..) | Kind::Neg(_) => !side.is_literal(),
        _ => false,
    };
    match &condition.kind {
        Kind::Compare(_, rest) if rest.iter().all(|(relation, _)| *relation == Relation::Equal) => {
            condition.children().into_iter().filter(is_formula).map(print::text).collect()
        }
        _ => Vec::new(),
    }
}
