//! The search and the checker, held to rational arithmetic at random points.

use dashu_ratio::RBig;
use serde_json::Value;

use super::checker::{Certificate, End, Facts, Tree, replay};
use super::formula::Formula;
use super::search::refute;
use super::signs::Signs;
use crate::algebra::exact::tests::{product_value, random_point, random_polynomial};
use crate::algebra::exact::{Polynomial, Product, VariableSet, budget};
use crate::claims::{ids, prove_alone};
use crate::evaluate::CompiledStudy;
use crate::random::Random;
use crate::study;

const RELATIONS: [Signs; 6] =
    [Signs::NEGATIVE, Signs::ZERO, Signs::NONPOSITIVE, Signs::POSITIVE, Signs::NONZERO, Signs::NONNEGATIVE];

fn sign_at(product: &Product, point: &[RBig]) -> Signs {
    Signs::of_integer(product_value(product, point).numerator())
}

fn is_true(formula: &Formula, point: &[RBig]) -> bool {
    match formula {
        Formula::Sign(product, signs) => sign_at(product, point).is_within(*signs),
        Formula::All(parts) => parts.iter().all(|part| is_true(part, point)),
        Formula::Any(parts) => parts.iter().any(|part| is_true(part, point)),
    }
}

fn random_formula(random: &mut Random) -> Formula {
    let atom = |random: &mut Random| Formula::polynomial(&random_polynomial(random, 3, 2), *random.pick(&RELATIONS));
    let clauses = 0..4 + random.below(3);
    Formula::all(clauses.map(|_| if random.chance(0.2) { atom(random) | atom(random) } else { atom(random) }))
}

fn refutation(formula: &Formula) -> Option<Tree> {
    budget::apart(100_000, || refute(formula, VariableSet::default())).ok()
}

fn is_accepted(formula: &Formula, tree: &Tree) -> bool {
    Facts::new(formula).is_ok_and(|facts| replay(facts, tree).is_ok())
}

/// Random formulas whose refutations take some work.
fn refuted_formulas(random: &mut Random) -> Vec<(Formula, Tree)> {
    let formulas = (0..5000).map(|_| random_formula(random));
    let refuted = formulas.filter_map(|formula| refutation(&formula).map(|tree| (formula, tree)));
    refuted.filter(|(_, tree)| *tree != Tree::default()).collect()
}

#[test]
fn a_sign_keeps_its_meaning_when_it_is_normalised_or_denied() {
    let mut random = Random::new(0, "signs");
    for _ in 0..3000 {
        let factors = (0..3).map(|_| (random_polynomial(&mut random, 2, 2), random.below(4) as u32));
        let (product, signs, point) = (Product(factors.collect()), *random.pick(&RELATIONS), random_point(&mut random));
        let (formula, truth) = (Formula::sign(&product, signs), sign_at(&product, &point).is_within(signs));
        assert_eq!((is_true(&formula, &point), is_true(&!&formula, &point)), (truth, !truth), "{product:?}");
    }
}

#[test]
fn what_is_refuted_has_no_solution() {
    let mut random = Random::new(0, "formulas");
    let (refuted, points) = (refuted_formulas(&mut random), [(); 300].map(|()| random_point(&mut random)));
    assert!(refuted.len() >= 100, "{}", refuted.len());
    for (formula, tree) in &refuted {
        assert!(is_accepted(formula, tree), "{formula:?}");
        assert!(!points.iter().any(|point| is_true(formula, point)), "{formula:?}");
    }
}

/// Each formula is made to hold at one point, often with equations, so that it may hold nowhere else.
#[test]
fn a_formula_with_a_solution_is_never_refuted() {
    let mut random = Random::new(0, "planted");
    for _ in 0..400 {
        let point = random_point(&mut random);
        let formula = Formula::all((0..5).map(|_| {
            let polynomial = random_polynomial(&mut random, 3, 2);
            let level = product_value(&polynomial.clone().into(), &point);
            let through = polynomial
                .scaled(&level.denominator().clone().into())
                .minus(&Polynomial::constant(level.numerator().clone()));
            Formula::polynomial(&through, *random.pick(&[Signs::ZERO, Signs::NONNEGATIVE, Signs::NONPOSITIVE]))
        }));
        assert!(is_true(&formula, &point) && refutation(&formula).is_none(), "{formula:?}");
    }
}

/// Every tree that differs by one step or one branch less.
fn shortened(tree: &Tree) -> Vec<Tree> {
    let without = |index: usize| [&tree.steps[..index], &tree.steps[index + 1..]].concat();
    let mut all: Vec<Tree> = (0..tree.steps.len()).map(|i| Tree { steps: without(i), end: tree.end.clone() }).collect();
    let ending = |end| Tree { steps: tree.steps.clone(), end };
    all.push(ending(End::False));
    match &tree.end {
        End::False => {}
        End::Cases { of, branches } => all.push(ending(End::Cases { of: of.clone(), branches: branches[1..].into() })),
        End::Split { on, branches } => all.push(ending(End::Split { on: on.clone(), branches: branches[1..].into() })),
    }
    all
}

/// The text of a tree with one digit or one sign of a relation changed, if that still is a tree.
fn misprinted(tree: &Tree, random: &mut Random) -> Option<Tree> {
    let mut text = serde_json::to_vec(tree).unwrap();
    let places: Vec<usize> = (0..text.len()).filter(|&i| b"0123456789<>+-".contains(&text[i])).collect();
    let place = *places.get(random.below(places.len()))?;
    text[place] = match text[place] {
        b'<' => b'>',
        b'>' => b'<',
        b'+' => b'-',
        b'-' => b'+',
        digit => b'0' + (digit - b'0' + 1 + random.below(2) as u8) % 4,
    };
    serde_json::from_slice(&text).ok()
}

/// A damaged tree may still be a proof of what is true. So the formula is weakened until it has a solution, and then
/// no tree at all may pass.
#[test]
fn no_damaged_certificate_proves_what_is_false() {
    let (mut random, mut tried) = (Random::new(1, "formulas"), 0);
    let (refuted, points) = (refuted_formulas(&mut random), [(); 100].map(|()| random_point(&mut random)));
    for (formula, tree) in &refuted {
        let mut trees = shortened(tree);
        trees.extend((0..10).filter_map(|_| misprinted(tree, &mut random)).chain([tree.clone()]));
        for (index, part) in formula.conjuncts().iter().enumerate() {
            let changed = match part {
                Formula::Sign(product, signs) => Formula::sign(product, *signs | *random.pick(&RELATIONS)),
                _ => !part,
            };
            let others = formula.conjuncts().iter().enumerate().filter(|(other, _)| *other != index);
            let weaker = Formula::all(others.map(|(_, part)| part.clone())) & changed;
            if points.iter().any(|point| is_true(&weaker, point)) {
                assert!(!trees.iter().any(|tree| is_accepted(&weaker, tree)), "{weaker:?}");
                tried += trees.len();
            }
        }
    }
    assert!(tried >= 1000, "{tried}");
}

/// The steps of a kind that open a refutation, so that the checker must reach them.
fn lines_mut<'a>(certificate: &'a mut Value, kind: &'a str) -> impl Iterator<Item = &'a mut Value> {
    let obligations = certificate["obligations"].as_array_mut().unwrap().iter_mut();
    obligations.filter_map(move |it| it["refutation"].as_array_mut().unwrap().first_mut()?.get_mut(kind))
}

#[test]
fn the_certificates_of_theorems_are_refused_when_a_part_is_spoilt() {
    let (mut spoilt, folder) = (0, std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/provable"));
    for name in ["sir", "seir", "predators", "lorenz", "counting", "holling"] {
        let compiled =
            CompiledStudy::new(&study::load(&study::Disk, &folder.join(format!("{name}.toml"))).unwrap()).unwrap();
        for certificate in ids(&compiled).iter().filter_map(|id| Some(prove_alone(&compiled, id).ok()?.certificate)) {
            let sound = serde_json::json!(certificate);
            assert_eq!(serde_json::from_value::<Certificate>(sound.clone()).unwrap().check(), Ok(()));
            assert!(Certificate { witnesses: Vec::new(), ..certificate.clone() }.check().is_err());
            let mut denied = certificate.clone();
            denied.witnesses[0].formula = !&denied.witnesses[0].formula;
            assert!(denied.check().is_err());
            for (kind, key) in
                [("solve", "coefficient"), ("sum", "total"), ("rewrite", "into"), ("change", "determinant")]
            {
                let mut damaged = sound.clone();
                let Some(line) = lines_mut(&mut damaged, kind).next() else { continue };
                let product: Product = serde_json::from_value(line[key].take()).unwrap();
                line[key] = serde_json::json!(Product::from(product.expand().unwrap().plus(&Polynomial::constant(1))));
                assert!(serde_json::from_value::<Certificate>(damaged).unwrap().check().is_err(), "{name}: {kind}");
                spoilt += 1;
            }
        }
    }
    assert!(spoilt >= 20, "{spoilt}");
}
