//! The sign of a polynomial from those of its coefficients in one variable, or by completing a square.

use crate::algebra::exact::{Budgeted, Polynomial, Product, budget, factor};
use crate::expr::Interval;
use crate::proof::checker::{Facts, Step, sign_by_terms};
use crate::proof::signs::Signs;
use crate::random::Random;

/// A longer polynomial is taken apart once only.
const SHORT: usize = 40;
/// Of a polynomial whose square is completed.
const MAX_SQUARED: usize = 120;

thread_local! {
    /// Seeding takes longer than the few numbers that are drawn.
    static RANDOM: Random = Random::new(0, "signs");
}

pub struct Derivation {
    /// On one side of zero.
    pub signs: Signs,
    pub steps: Vec<Step>,
    /// A factor of one of its terms, which may be zero.
    pub may_vanish: Option<Polynomial>,
}

/// It takes no notice of what the facts say of the polynomial itself.
pub fn derive(facts: &Facts, polynomial: &Polynomial) -> Budgeted<Option<Derivation>> {
    let signs = sign_by_terms(polynomial, &facts.variables)?;
    if signs.is_one_sided() {
        let is_weak = |variable: &usize| facts.variables[*variable].meets(Signs::ZERO);
        let weak = polynomial.terms().iter().map(|term| term.0.variables().iter().filter(is_weak).collect::<Vec<_>>());
        let may_vanish = weak.min_by_key(Vec::len).and_then(|it| it.first().map(|&it| Polynomial::variable(it)));
        return Ok(Some(Derivation { signs, steps: Vec::new(), may_vanish }));
    }
    nested(facts, polynomial, if polynomial.len() <= SHORT { 2 } else { 0 })
}

fn nested(facts: &Facts, polynomial: &Polynomial, depth: usize) -> Budgeted<Option<Derivation>> {
    if changes_sign(facts, polynomial) {
        return Ok(None);
    }
    for variable in polynomial.variables().iter() {
        let coefficients = polynomial.coefficients(variable);
        let powers = coefficients.iter().zip(0..).filter(|(coefficient, _)| !coefficient.is_zero());
        let power = |power| Product(vec![(Polynomial::variable(variable), power)]);
        let terms: Vec<_> = powers.map(|(coefficient, exponent)| (power(exponent), coefficient.clone())).collect();
        if let Some(found) = of_sum(facts, terms, polynomial.clone().into(), Signs::POSITIVE, depth)? {
            return Ok(Some(found));
        }
        let [c, b, a] = &coefficients[..] else { continue };
        let leading = factor(&a.scaled(&4.into()))?;
        let sign = facts.sign_of_product(&leading)?;
        if sign.is_strict() && !b.is_zero() && polynomial.len() <= MAX_SQUARED {
            // 4a(av² + bv + c) = (2av + b)² + 4ac − b²
            let square = factor(&polynomial.derivative(variable))?.power(2);
            let rest = a.times(c)?.scaled(&4.into()).minus(&b.times(b)?);
            let terms = vec![(square, Polynomial::constant(1)), (Product::default(), rest)];
            if let Some(found) = of_sum(facts, terms, leading.times(&polynomial.clone().into()), sign, depth)? {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

/// Whether floats show both signs at points that fit the shorter facts in its variables. Nothing can then be derived.
fn changes_sign(facts: &Facts, polynomial: &Polynomial) -> bool {
    let is_related = |other: &Polynomial| other != polynomial && other.variables().is_within(polynomial.variables());
    let related: Vec<_> = facts.known.iter().filter(|(other, _)| is_related(other)).collect();
    let (mut random, mut seen) = (RANDOM.with(Random::clone), Signs::NONE);
    for _ in 0..if budget::spend(60 + 4 * polynomial.len()).is_ok() { 12 } else { 0 } {
        let point = super::sampling::draw(facts, polynomial.variables(), &mut random);
        let sign = |it: &Polynomial| Signs::of_interval(Interval::point(it.margin(&point)));
        if related.iter().all(|(other, signs)| sign(other).meets(**signs)) {
            seen = seen | sign(polynomial);
        }
        if !seen.is_one_sided() {
            return true;
        }
    }
    false
}

/// Each term is a product times a polynomial. Their total is the polynomial in question times one of sign `multiple`.
fn of_sum(
    facts: &Facts,
    mut parts: Vec<(Product, Polynomial)>,
    total: Product,
    multiple: Signs,
    depth: usize,
) -> Budgeted<Option<Derivation>> {
    parts.sort_by_key(|(_, rest)| rest.len());
    let (mut sum, mut steps, mut terms, mut may_vanish) = (Signs::ZERO, Vec::new(), Vec::new(), None);
    for (known, rest) in parts {
        let is_plain = sign_by_terms(&rest, &facts.variables)?.is_strict();
        let term = known.times(&if is_plain { rest.into() } else { factor(&rest)? });
        let mut signs = Signs::POSITIVE;
        for (factor, power) in term.0.iter().filter(|(_, power)| *power > 0) {
            let mut own = facts.sign(factor)?;
            if !own.power(*power).is_one_sided() && depth > 0 && factor.len() > 1 {
                let Some(inner) = nested(facts, factor, depth - 1)? else { return Ok(None) };
                own = own & inner.signs;
                steps.extend(inner.steps);
            }
            if own.meets(Signs::ZERO) && own != Signs::ZERO && may_vanish.as_ref().is_none_or(|other| factor < other) {
                may_vanish = Some(factor.clone());
            }
            signs = signs * own.power(*power);
        }
        sum = sum + signs;
        if !sum.is_one_sided() {
            return Ok(None);
        }
        terms.push(term);
    }
    steps.push(Step::Sum { terms, total });
    Ok(Some(Derivation { signs: sum * multiple, steps, may_vanish }))
}
