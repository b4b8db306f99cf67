//! A mutation test. True claims of the reports are spoilt, a little or by another predicate, and must be refuted
//! by the sampler alone, and never proved.

use crate::expr::predicate::Predicate;
use rayon::prelude::*;

use super::{Options, check, prove_alone};
use crate::evaluate::CompiledStudy;
use crate::expr::ast::{Expr, Kind, Operator, Relation};
use crate::expr::function::Function;
use crate::expr::{Unary, print};
use crate::random::Random;
use crate::study::{self, Claim, Disk, Study, Verdict};

#[derive(Clone, Copy, PartialEq)]
enum Within {
    /// A `then`, of which only the equalities are spoilt.
    Conclusion,
    /// An `iff`.
    Condition,
    /// A side of a comparison that may be spoilt.
    Number,
}

/// Arithmetic that may be spoilt: not an exponent, nor a name or index that a form takes.
fn sites<'a>(expr: &'a mut Expr, within: Within, flip: bool, found: &mut Vec<&'a mut Expr>) {
    let is_site = match &expr.kind {
        Kind::Arithmetic(Operator::Add | Operator::Sub, ..) | Kind::Neg(_) => flip,
        Kind::Number { value, .. } => !flip && *value != 0.0,
        Kind::Name(_) | Kind::Coordinate { .. } => !flip,
        _ => false,
    };
    if is_site && within == Within::Number {
        return found.push(expr);
    }
    match &mut expr.kind {
        Kind::Neg(a) | Kind::Not(a) | Kind::Arithmetic(Operator::Pow, a, _) => sites(a, within, flip, found),
        Kind::Arithmetic(_, a, b) | Kind::And(a, b) | Kind::Or(a, b) => {
            [a, b].into_iter().for_each(|operand| sites(operand, within, flip, found));
        }
        Kind::Compare(first, rest) => {
            let is_equality = rest.iter().all(|(relation, _)| *relation == Relation::Equal);
            let within = if is_equality || within == Within::Condition { Within::Number } else { within };
            sites(first, within, flip, found);
            rest.iter_mut().for_each(|(_, next)| sites(next, within, flip, found));
        }
        Kind::Call(
            Function::Elementary(Unary::Sqrt | Unary::Exp | Unary::Ln | Unary::Abs) | Function::Min | Function::Max,
            arguments,
        ) => {
            arguments.iter_mut().for_each(|argument| sites(argument, within, flip, found));
        }
        _ => {}
    }
}

/// One sign flipped, or one constant or name moved by 1%.
fn mutate(claim: &Claim, flip: bool, random: &mut Random) -> Option<Claim> {
    let (mut mutant, mut found) = (claim.clone(), Vec::new());
    match &mut mutant.iff {
        Some(iff) => sites(&mut iff.expr, Within::Condition, flip, &mut found),
        None => sites(&mut mutant.then.expr, Within::Conclusion, flip, &mut found),
    }
    let index = random.below(found.len());
    let site = found.into_iter().nth(index)?;
    site.kind = match site.kind.clone() {
        Kind::Neg(inner) => inner.kind,
        Kind::Arithmetic(Operator::Add, a, b) => Kind::Arithmetic(Operator::Sub, a, b),
        Kind::Arithmetic(_, a, b) => Kind::Arithmetic(Operator::Add, a, b),
        leaf => {
            let factor = Expr::new(Kind::Number { value: 1.01, text: "1.01".into() });
            Kind::Arithmetic(Operator::Mul, Box::new(factor), Box::new(Expr::new(leaf)))
        }
    };
    Some(mutant)
}

fn is_refuted(study: &Study, claim: &Claim, options: &Options) -> bool {
    let study = Study { claims: [("mutant".to_owned(), claim.clone())].into(), ..study.clone() };
    let (compiled, options) = (CompiledStudy::new(&study).unwrap(), Options { samples_only: true, ..options.clone() });
    let is_refuted = check(&compiled, &["mutant".into()], &options)[0].verdict == Verdict::Refuted;
    let text = print::text(&claim.iff.as_ref().unwrap_or(&claim.then).expr);
    assert!(!is_refuted || prove_alone(&compiled, "mutant").is_err(), "refuted and proved: {text}");
    is_refuted
}

/// A predicate that is false wherever this one is true.
fn opposite(predicate: Predicate) -> Option<Predicate> {
    use Predicate::*;
    let pairs = [
        (Stable, Unstable),
        (Saddle, Node),
        (Focus, Node),
        (Neutral, Stable),
        (Hopf, Fold),
        (Transcritical, Pitchfork),
        (Supercritical, Subcritical),
        (Backward, Forward),
    ];
    pairs.into_iter().find_map(|(a, b)| if predicate == a { Some(b) } else { (predicate == b).then_some(a) })
}

/// Swaps the first predicate that has an opposite and that the conclusion asserts outright.
fn swap(expr: &mut Expr) -> bool {
    match &mut expr.kind {
        Kind::And(a, b) => swap(a) || swap(b),
        Kind::Call(Function::Predicate(predicate), _) => opposite(*predicate).map(|other| *predicate = other).is_some(),
        _ => false,
    }
}

fn report_studies() -> Vec<Study> {
    let reports = study::discover(&std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("reports")).unwrap();
    reports.iter().flat_map(|report| &report.studies).map(|file| study::load(&Disk, &file.path).unwrap()).collect()
}

/// Such a mutant is false wherever its original was decided, so none may survive.
#[test]
fn swapped_predicates_are_refuted() {
    let (studies, mut mutants) = (report_studies(), Vec::new());
    for (study, (id, claim)) in studies.iter().flat_map(|study| study.claims.iter().map(move |claim| (study, claim))) {
        let mut mutant = claim.clone();
        if claim.remarks.expect.verdict() == Verdict::Holds && swap(&mut mutant.then.expr) {
            mutants.push((study, id, mutant));
        }
    }
    let survivors: Vec<_> = mutants
        .par_iter()
        .filter(|(study, _, claim)| !is_refuted(study, claim, &Options::default()))
        .map(|mutant| mutant.1)
        .collect();
    println!("{} mutants with a swapped predicate", mutants.len());
    assert!(mutants.len() >= 50 && survivors.is_empty(), "{survivors:?}");
}

#[test]
fn false_mutants_are_refuted() {
    let studies = report_studies();
    let mut mutants = Vec::new();
    for study in &studies {
        for (id, claim) in study.claims.iter().filter(|(_, claim)| claim.remarks.expect.verdict() == Verdict::Holds) {
            let mut random = Random::new(0, id);
            let spoilt = [false, true].into_iter().filter_map(|flip| mutate(claim, flip, &mut random));
            mutants.extend(spoilt.map(|mutant| (study, id, mutant)));
        }
    }
    let survivors: Vec<_> =
        mutants.par_iter().filter(|(study, _, claim)| !is_refuted(study, claim, &Options::default())).collect();
    // A survivor may be as true as its original. It counts as false if a far longer search says so.
    let patient = Options { samples: Some(20_000), seed: 1, ..Options::default() };
    let mut missed = 0;
    for (study, id, claim) in &survivors {
        let is_false = is_refuted(study, claim, &patient);
        missed += usize::from(is_false);
        let text = print::text(&claim.iff.as_ref().unwrap_or(&claim.then).expr);
        println!("{} {id}: {text}", if is_false { "missed" } else { "still true" });
    }
    let refuted = mutants.len() - survivors.len();
    println!("{} mutants: {refuted} refuted, {missed} missed, {} still true", mutants.len(), survivors.len() - missed);
    assert!(refuted >= 250 && missed * 50 <= refuted + missed);
    // A checker that refuted little would excuse itself above.
    assert!(survivors.len() * 8 <= mutants.len());
}
