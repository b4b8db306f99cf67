//! Bounded orbits: a weighted total of some states falls wherever it is large.

use std::collections::BTreeMap;

use super::knowledge::Orbits;
use super::terms::{Terms, Weights, combined};
use crate::algebra::exact::matrix::Matrix;
use crate::algebra::exact::{Fraction, Monomial, Polynomial, VariableSet};
use crate::proof::formula::Formula;
use crate::proof::outcome::{Argument, Attempt, Method};
use crate::proof::signs::Signs;

const ABOUT: &str = "a total falls wherever it is large";

impl Orbits<'_, '_> {
    /// Whether every coordinate is bounded. Each total that has served is given back.
    pub fn bound_all(&mut self) -> Attempt<Option<Vec<Weights>>> {
        self.bound_by_gaps()?;
        let (mut used, mut tried) = (Vec::new(), Vec::new());
        'progress: while self.bounded != self.flow.variables() {
            for effort in 0..3 {
                for variable in (self.flow.variables() - self.bounded).iter() {
                    for weights in self.totals_for(variable, effort).unwrap_or_default() {
                        let problem = (weights.clone(), self.bounded);
                        if !tried.contains(&problem) && self.attempt(|it| it.bound(&weights)) {
                            used.push(weights);
                            continue 'progress;
                        }
                        tried.push(problem);
                    }
                }
            }
            return Ok(None);
        }
        let totals = used.iter().map(|weights| Ok(self.total_text(weights))).collect::<Attempt<Option<Vec<_>>>>()?;
        if let Some(totals) = totals.filter(|totals| !totals.is_empty()) {
            self.note(Method::Comparison, Argument::Bounded { totals });
        }
        self.prover.translator.methods.insert(Method::Comparison);
        Ok(Some(used))
    }

    pub fn total_text(&self, weights: &Weights) -> Option<String> {
        let variables = &self.prover.translator.variables;
        let term = |(variable, weight): (&usize, _)| {
            crate::proof::text::times(variables, weight, variables.all[*variable].text.as_ref()?)
        };
        crate::proof::text::short(weights.iter().map(term).collect::<Option<_>>().map(crate::proof::text::sum))
    }

    fn is_nonnegative(&self, variable: usize) -> bool {
        !self.prover.translator.variables.all[variable].signs.meets(Signs::NEGATIVE)
    }

    /// A state whose range has two ends is bounded, and so is one that only lowers a flat gap.
    fn bound_by_gaps(&mut self) -> Attempt<()> {
        for coordinate in &self.flow.coordinates {
            if self.prover.translator.study().states[coordinate.state].range().iter().all(|end| end.is_finite()) {
                self.bounded = self.bounded | VariableSet::of(coordinate.variable);
            }
        }
        for gap in self.flow.gaps.clone() {
            let own = self.used_by(gap.variables()) - self.bounded;
            if self.flow.has_degree(&self.prover.translator, &gap, 1) && own.iter().all(|it| self.is_nonnegative(it)) {
                let rises = own.iter().map(|it| self.sign(&gap.derivative(it)?, Signs::NONNEGATIVE));
                let rises =
                    self.prover.translator.variables.simplified(&Formula::any(rises.collect::<Attempt<Vec<_>>>()?))?;
                if !own.is_empty() && !rises.is(true) && self.prover.excludes("the region is bounded", rises)? {
                    self.bounded = self.bounded | own;
                }
            }
        }
        Ok(())
    }

    fn bound(&mut self, weights: &Weights) -> Attempt<bool> {
        let new = weights.keys().copied().collect::<VariableSet>() - self.bounded;
        let is_signed = !new.iter().all(|it| self.is_nonnegative(it));
        if is_signed && weights.len() > 1 {
            return Ok(false);
        }
        for weight in weights.values() {
            let is_weight = self.prover.translator.variables.is_finite(weight)?
                & self.prover.translator.variables.guard(weight, Signs::POSITIVE)?;
            if !self.prover.excludes("a weight is positive", !&is_weight)? {
                return Ok(false);
            }
        }
        let gradient: Vec<Fraction> =
            self.flow.coordinates.iter().map(|it| weights.get(&it.variable).cloned().unwrap_or_default()).collect();
        for (guard, speed) in self.flow.along(&mut self.prover.translator, &gradient, |it| &it.written)?.cases {
            let (mut above, below) = (speed.numerator().expand()?, speed.denominator());
            let there = self.region() & guard;
            if !self
                .prover
                .excludes("a divisor keeps its sign", there.clone() & Formula::sign(&below, Signs::NEGATIVE))?
            {
                if !self.prover.excludes("a divisor keeps its sign", there & Formula::sign(&below, Signs::POSITIVE))? {
                    return Ok(false);
                }
                above = above.negated();
            }
            if !self.is_negative_far_out(&above, new)? {
                return Ok(false);
            }
            // A state of either sign must also rise wherever it is very negative.
            if let Some(variable) = new.only().filter(|_| is_signed) {
                let mirrored =
                    above.substituted(variable, &Polynomial::variable(variable).negated(), &Polynomial::constant(1))?;
                if !self.is_negative_far_out(&mirrored.negated(), new)? {
                    return Ok(false);
                }
            }
        }
        self.bounded = self.bounded | new;
        Ok(true)
    }

    /// Whether a polynomial is not positive wherever the `new` variables are large and not negative, whatever the
    /// other unbounded ones are.
    ///
    /// Each of its parts, by the powers of those others, must have no positive term that is not outgrown by negative
    /// pure powers. Their coefficients are continuous in what is bounded, so they keep away from zero.
    fn is_negative_far_out(&mut self, polynomial: &Polynomial, new: VariableSet) -> Attempt<bool> {
        let unbounded = self.flow.variables() - self.bounded;
        let others =
            ((unbounded | self.prover.translator.variables.depending_on(unbounded)) - new) & polynomial.variables();
        let near = self.flow.gaps.iter().filter(|gap| self.used_by(gap.variables()).is_within(self.bounded));
        let near = Formula::all(near.map(|gap| self.sign(gap, Signs::NONNEGATIVE)).collect::<Attempt<Vec<_>>>()?);
        // A root or a function of bounded states is continuous only as far as the region shows.
        let inner = self.prover.translator.variables.depending_on(self.bounded) & (polynomial.variables() - others);
        if !others.iter().all(|it| self.is_nonnegative(it)) || !(inner.is_empty() || self.has_box()) {
            return Ok(false);
        }
        for part in polynomial.collected(others).values() {
            let terms = part.collected(new);
            let is_never = |it: &mut Self, size: &Polynomial, signs| {
                it.prover.excludes(ABOUT, near.clone() & Formula::polynomial(size, signs))
            };
            let mut leading = Vec::new();
            for variable in new.iter() {
                let pure = terms.iter().rev().find(|(monomial, _)| monomial.variables() == VariableSet::of(variable));
                if let Some((monomial, size)) = pure
                    && is_never(self, size, Signs::NONNEGATIVE)?
                {
                    leading.push((variable, f64::from(monomial.power(variable))));
                }
            }
            let is_outgrown = |monomial: &Monomial| {
                let height: f64 =
                    leading.iter().map(|(variable, degree)| f64::from(monomial.power(*variable)) / degree).sum();
                leading.len() == new.len() && height < 1.0 - 1e-9
            };
            for (_, size) in terms.iter().filter(|(monomial, _)| !is_outgrown(monomial)) {
                if !is_never(self, size, Signs::POSITIVE)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Whether each gap has one coordinate at most, so that the region's shadow on some of them is closed.
    fn has_box(&self) -> bool {
        self.flow.gaps.iter().all(|gap| self.used_by(gap.variables()).len() <= 1)
    }

    /// Totals that may bound a state: itself, then with the states that it feeds on, then with all that act on it.
    fn totals_for(&mut self, variable: usize, effort: u32) -> Attempt<Vec<Weights>> {
        let mut weights = Weights::from([(variable, 1.into())]);
        if effort == 0 {
            return Ok(vec![weights]);
        }
        let rows = self.terms()?;
        if effort == 2 {
            let group = self.upstream(VariableSet::of(variable)) - self.bounded;
            let ones = |set: VariableSet| set.iter().map(|it| (it, 1.into())).collect();
            return Ok([ones(group), ones(self.flow.variables())]
                .into_iter()
                .chain(self.linear_weights(&rows, group)?)
                .collect());
        }
        let mut found = Vec::new();
        for _ in 1..rows.len() {
            let sum = combined(weights.iter().map(|(variable, weight)| (weight, &rows[variable])))?;
            let is_gain = |(shape, size): &(&Fraction, &Fraction)| {
                let is_linear = self.flow.has_degree(&self.prover.translator, shape, 1);
                !is_linear && !self.used_by(shape.variables()).is_within(self.bounded) && self.estimate(size) > 0.0
            };
            let cancelling = sum.iter().filter(is_gain).find_map(|(shape, gain)| {
                let mut others = rows.iter().filter(|(other, _)| !weights.contains_key(other));
                others.find_map(|(other, row)| {
                    Some((*other, gain, row.get(shape).filter(|loss| self.estimate(loss) < 0.0)?))
                })
            });
            let Some((other, gain, loss)) = cancelling else { break };
            weights.insert(other, gain.over(&loss.negated())?);
            found.push(weights.clone());
        }
        found.reverse();
        Ok(found)
    }

    /// With these weights, the linear terms among a group of states add up to minus their plain sum.
    fn linear_weights(&self, rows: &BTreeMap<usize, Terms>, group: VariableSet) -> Attempt<Option<Weights>> {
        let entry =
            |row: usize, column: usize| rows[&row].get(&Fraction::variable(column)).cloned().unwrap_or_default();
        let matrix = Matrix(group.iter().map(|column| group.iter().map(|row| entry(row, column)).collect()).collect());
        let weights =
            matrix.solve(&vec![(-1).into(); group.len()])?.filter(|all| all.iter().all(|it| self.estimate(it) > 0.0));
        Ok(weights.map(|weights| group.iter().zip(weights).collect()))
    }
}
