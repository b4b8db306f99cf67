//! Looks for a point that surely satisfies a formula: round values for the parameters and the free states, and roots
//! for the rest.

use std::collections::BTreeMap;

use crate::algebra::exact::triangular::Problem;
use crate::algebra::exact::{Budgeted, Fraction, MAX_VARIABLES, Polynomial, VariableSet, budget, factor, round_number};
use crate::expr::constant::Constant;
use crate::expr::{Interval, Unary};
use crate::proof::checker::{Coordinate, Facts, Point, Witness};
use crate::proof::formula::Formula;
use crate::proof::signs::Signs;
use crate::proof::variables::{Role, Variables};
use crate::random::Random;

/// How many points are tried in floats, and how many of those exactly.
const MAX_DRAWS: usize = 3000;
const MAX_EXACT: usize = 40;
/// So many random points come before those suggested, whose round values often make terms cancel.
const GENERIC: usize = 12;
/// A climb starts afresh after so many draws.
const CLIMB: usize = 150;

pub struct Quest<'a> {
    pub variables: &'a Variables,
    /// With the axioms of its variables, but for those of functions.
    pub formula: Formula,
    /// Each variable that is given a round value, with its range.
    pub drawn: Vec<(usize, [f64; 2])>,
    /// Values for them that are tried early. One that is missing is drawn.
    pub suggestions: Vec<BTreeMap<usize, f64>>,
    /// For each equation that may have to hold, the variables that it may be solved for.
    pub equations: Vec<VariableSet>,
}

impl Quest<'_> {
    pub fn search(&self) -> Option<(Witness, Point)> {
        let (mut random, mut exact) = (Random::new(0, "witness"), 0);
        let mut best: Option<(f64, Vec<f64>)> = None;
        for draw in 0..if self.drawn.is_empty() { 1 } else { MAX_DRAWS } {
            let suggestion = draw.checked_sub(GENERIC).and_then(|later| self.suggestions.get(later / 2));
            let near = best.as_ref().filter(|_| draw > CLIMB / 3 && draw % CLIMB > 5).map(|best| &best.1[..]);
            let mut values = self.draw(suggestion, near, draw > 3 * GENERIC, &mut random);
            let mut solved = VariableSet::EMPTY;
            for options in self.equations.iter().filter(|_| draw % 4 != 3) {
                let options: Vec<usize> = (*options - solved).iter().collect();
                if !options.is_empty() && (draw % 4 != 2 || random.chance(0.5)) {
                    solved = solved | VariableSet::of(*random.pick(&options));
                }
            }
            let given = self.drawn.iter().map(|(variable, _)| *variable).collect::<VariableSet>() - solved;
            let known = self.variables.complete(&mut values, given);
            let violation = violation(&self.formula, &values, known).ok()?;
            if violation > 0.0 {
                let is_better = draw % CLIMB == 0 || best.as_ref().is_none_or(|best| violation <= best.0);
                best = if is_better { Some((violation, values)) } else { best };
                continue;
            }
            let mut point = Point::default();
            for variable in given.iter() {
                point
                    .fix(variable, Coordinate::Rational(Constant::from(values[variable]).rational?.to_string()))
                    .ok()?;
            }
            let extended = budget::within(budget::left() / 3, || self.extend(point, &self.formula, &mut random));
            if let Ok(Some(point)) = extended {
                return Some((Witness { formula: self.formula.clone(), point: point.coordinates.clone() }, point));
            }
            (exact, best) = (exact + 1, None);
            if exact == MAX_EXACT {
                break;
            }
        }
        None
    }

    fn draw(
        &self,
        suggestion: Option<&BTreeMap<usize, f64>>,
        near: Option<&[f64]>,
        may_end: bool,
        random: &mut Random,
    ) -> Vec<f64> {
        let (mut values, step) = (vec![1.0; MAX_VARIABLES], *random.pick(&[1.03, 1.3, 2.0]));
        let reach = *random.pick(&[3.0, 30.0, 1e4]);
        for &(variable, [lo, hi]) in &self.drawn {
            let value = match (suggestion.and_then(|it| it.get(&variable)), near) {
                (Some(&value), _) => {
                    values[variable] = value;
                    continue;
                }
                (None, Some(near)) if near[variable] != 0.0 => near[variable] * random.log_between(1.0 / step, step),
                _ if may_end && random.chance(0.05) => {
                    *random.pick(&[lo, hi].map(|end| if end.is_finite() { end } else { 0.0 }))
                }
                _ if lo > 0.0 && hi.is_finite() => random.log_between(lo, hi),
                _ if (hi - lo).is_finite() => random.between(lo, hi),
                _ if lo.is_finite() => lo + random.log_between(1.0 / reach, reach),
                _ if hi.is_finite() => hi - random.log_between(1.0 / reach, reach),
                _ => random.sign() * random.log_between(1.0 / reach, reach),
            };
            values[variable] = round_number(value, 3).to_f64().value().clamp(lo, hi);
        }
        values
    }

    /// Fixes the remaining variables, one after another.
    fn extend(&self, mut point: Point, formula: &Formula, random: &mut Random) -> Budgeted<Option<Point>> {
        budget::spend(100)?;
        let all = self.variables.closure(self.formula.variables());
        for variable in (all - point.fixed).iter() {
            let coordinate = match &self.variables.all[variable].role {
                Role::Rounded(value) => Coordinate::Rational(value.to_string()),
                Role::Function(function, of) if of.variables().is_within(point.fixed) => {
                    let name =
                        Unary::FUNCTIONS.iter().find(|(_, known)| known == function).map_or("", |(name, _)| name);
                    Coordinate::Function {
                        name: name.into(),
                        of: [of.numerator().expand()?, of.denominator().expand()?],
                    }
                }
                _ => continue,
            };
            if point.fix(variable, coordinate).is_err() {
                return Ok(None);
            }
        }
        let rest = formula.simplified(&mut |factor| point.sign(factor))?;
        let open = rest.polynomials().into_iter().map(|it| Ok((it.clone(), factor(&point.with_rationals(&it)?)?)));
        let rest = rest.replacing(&open.collect::<Budgeted<_>>()?)?.simplified(&mut |factor| point.sign(factor))?;
        let Some(facts) = Facts::new(&rest)? else { return Ok(None) };
        let functions = self.variables.having(|it| matches!(it.role, Role::Function(..)));
        let (rest, unknowns) = (facts.formula(), all - point.fixed - functions);
        if unknowns.is_empty() {
            return Ok(self.formula.simplified(&mut |factor| point.sign(factor))?.is(true).then_some(point));
        }
        let mut equations: Vec<Polynomial> = Vec::new();
        for fact in rest.conjuncts() {
            if let Formula::Sign(product, Signs::ZERO) = fact
                && let [(equation, _)] = &product.0[..]
            {
                equations.extend((equation.variables() - point.fixed).is_within(unknowns).then(|| equation.clone()));
            }
        }
        equations.retain(|equation| equation.variables().meets(unknowns));
        let single = equations.iter().find_map(|it| Some(((it.variables() & unknowns).only()?, it)));
        let mut options: Vec<(Option<(usize, Coordinate)>, Formula)> = Vec::new();
        if let Some((variable, equation)) = single {
            options.extend(roots(&point, variable, equation).map(|root| (Some((variable, root)), true.into())));
        } else if let Some(fact) =
            facts.open.conjuncts().iter().filter(|it| it.variables().meets(unknowns)).find(|it| is_choice(it))
        {
            options.extend(alternatives(fact).into_iter().map(|case| (None, case)));
        } else if !equations.is_empty() {
            let is_nonzero = |factor: &Polynomial| facts.sign(factor).is_ok_and(|signs| !signs.meets(Signs::ZERO));
            let used = unknowns & equations.iter().map(Polynomial::variables).collect();
            for family in (Problem { unknowns: used, is_nonzero: &is_nonzero }).solve(&equations)? {
                let known = family.values.iter().map(|(variable, value)| Fraction::variable(*variable).minus(value));
                let known = known.map(|gap| Ok(Formula::fraction(&gap?, Signs::ZERO))).collect::<Budgeted<Vec<_>>>()?;
                let root = family.root.iter().map(|(_, polynomial)| Formula::polynomial(polynomial, Signs::ZERO));
                let free = family.free(used).iter().next().map(|variable| any_value(&facts, variable, random));
                options.push((free, Formula::all(known.into_iter().chain(root))));
            }
        } else if let Some(variable) = unknowns.iter().next() {
            let tries = if rest.polynomials().iter().any(|it| it.len() > 1 && it.degree(variable) > 0) { 3 } else { 1 };
            options.extend((0..tries).map(|_| (Some(any_value(&facts, variable, random)), true.into())));
        }
        for (coordinate, more) in options {
            let mut next = point.clone();
            let has_moved = coordinate.is_some() || !more.conjuncts().iter().all(|it| rest.conjuncts().contains(it));
            if has_moved
                && coordinate.is_none_or(|(variable, coordinate)| next.fix(variable, coordinate).is_ok())
                && let Some(found) = self.extend(next, &(rest.clone() & more), random)?
            {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}

/// Whether a fact leaves open which equation is to hold.
fn is_choice(fact: &Formula) -> bool {
    let mut has_equation = false;
    fact.visit(&mut |_, signs| has_equation |= signs == Signs::ZERO);
    has_equation
}

fn alternatives(fact: &Formula) -> Vec<Formula> {
    match fact {
        Formula::Sign(product, _) => product.factors().map(|it| Formula::polynomial(it, Signs::ZERO)).collect(),
        _ => fact.disjuncts().to_vec(),
    }
}

fn any_value(facts: &Facts, variable: usize, random: &mut Random) -> (usize, Coordinate) {
    let value = super::sampling::draw(facts, VariableSet::of(variable), random)[variable];
    (variable, Coordinate::Rational(round_number(value, 2).to_string()))
}

/// The largest first, since an equilibrium with every species present is the one most often meant.
fn roots(point: &Point, variable: usize, equation: &Polynomial) -> impl Iterator<Item = Coordinate> {
    let mut found = Vec::new();
    if let Some([constant, slope]) = equation.linear(variable).filter(|_| equation.variables().len() == 1) {
        let root = Fraction::from(&constant.negated()).over(&(&slope).into()).ok();
        found.extend(root.map(|root| Coordinate::Rational(root.coefficient().to_string())));
        return found.into_iter();
    }
    for root in equation.roots(variable, &point.enclosures).iter().rev().filter(|root| root.is_simple) {
        let bracket = |share: f64| {
            let Interval { lo, hi } =
                root.enclosure + Interval::around(0.0, share * root.enclosure.magnitude().max(1e-200));
            Coordinate::Root { of: equation.clone(), between: [lo, hi] }
        };
        found.extend(
            [1e-15, 1e-13, 1e-11, 1e-8]
                .map(bracket)
                .into_iter()
                .find(|it| point.clone().fix(variable, it.clone()).is_ok()),
        );
    }
    found.into_iter()
}

/// How far floats are from satisfying a formula; zero if they may. Conditions on other variables count as met.
fn violation(formula: &Formula, values: &[f64], known: VariableSet) -> Budgeted<f64> {
    Ok(match formula {
        Formula::Sign(product, signs) => {
            let (mut whole, mut nearest) = (Signs::POSITIVE, 1.0_f64);
            for (factor, power) in &product.0 {
                budget::spend(1 + factor.len() / 4)?;
                let margin = if factor.variables().is_within(known) { factor.margin(values) } else { return Ok(0.0) };
                whole = whole * Signs::of_interval(Interval::point(margin)).power(*power);
                nearest = nearest.min(margin.abs());
            }
            if whole.meets(*signs) { 0.0 } else { 0.01 + nearest }
        }
        Formula::All(parts) => parts.iter().map(|part| violation(part, values, known)).sum::<Budgeted<_>>()?,
        Formula::Any(parts) => {
            parts.iter().try_fold(1e3, |least: f64, part| Budgeted::Ok(least.min(violation(part, values, known)?)))?
        }
    })
}
