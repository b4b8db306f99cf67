//! Rules about the limit set of a bounded orbit, which is compact and invariant.

use std::collections::BTreeMap;

use super::knowledge::{Orbits, substituted};
use crate::algebra::exact::{Fraction, TooLarge, VariableSet};
use crate::proof::formula::Formula;
use crate::proof::outcome::Attempt;
use crate::proof::signs::Signs;

impl Orbits<'_, '_> {
    pub fn on_limit_set(&self) -> Formula {
        assert!(self.bounded == self.flow.variables(), "an orbit that may be unbounded may have no limit set");
        self.limit.facts.clone()
    }

    pub fn is_known(&mut self, value: &Fraction, signs: Signs) -> Attempt<bool> {
        self.excludes_on_limit_set("the facts about the limit set give another", self.sign(value, !signs)?)
    }

    /// With the settled coordinates at their values, where that leaves nothing that depends on them.
    pub fn excludes_on_limit_set(&mut self, about: &str, denial: Formula) -> Attempt<bool> {
        let (whole, variables) = (self.on_limit_set() & denial, &self.prover.translator.variables);
        let settled = self.flow.variables() - self.unsettled();
        let (is_plain, mut values) = (!whole.variables().meets(variables.depending_on(settled)), BTreeMap::new());
        for polynomial in whole.polynomials().into_iter().filter(|it| is_plain && it.variables().meets(settled)) {
            let value = substituted(&(&polynomial).into(), &self.limit.settled)?;
            let value = variables.reduced(&value)?.ok_or(TooLarge)?;
            values.insert(polynomial, value.numerator().times(&value.denominator()));
        }
        self.prover.excludes(about, whole.replacing(&values)?)
    }

    /// Whether a polynomial in the coordinates has one of these signs all over the set. Its speed is zero where it is
    /// largest, and where it is smallest.
    pub fn confine(&mut self, value: &Fraction, signs: Signs) -> Attempt<bool> {
        if !signs.is_one_sided() || !self.flow.has_degree(&self.prover.translator, value, u32::MAX) {
            return Ok(false);
        }
        let denial = self.sign(value, !signs)? & self.may_move(value, Signs::ZERO)?;
        if !self.excludes_on_limit_set("a number is confined on the limit set", denial)? {
            return Ok(false);
        }
        self.limit.facts = self.on_limit_set() & self.sign(value, signs)?;
        if signs == Signs::ZERO {
            self.add_zero(value)?;
        }
        Ok(true)
    }

    /// The speed of what vanishes on an invariant set vanishes too.
    pub fn add_zero(&mut self, value: &Fraction) -> Attempt<()> {
        self.limit.facts =
            self.limit.facts.clone() & self.sign(value, Signs::ZERO)? & self.may_move(value, Signs::ZERO)?;
        if let [(guard, speed)] = &self.flow.speed(&mut self.prover.translator, value)?.cases[..]
            && guard.is(true)
        {
            self.limit.zeros.extend((!self.limit.zeros.contains(speed)).then(|| speed.clone()));
        }
        Ok(())
    }

    pub fn settle(&mut self, variable: usize, value: &Fraction) -> Attempt<()> {
        self.limit.settled.insert(variable, value.clone());
        self.add_zero(&Fraction::variable(variable).minus(value)?)?;
        // What is about settled coordinates alone says no more than their values do, and only lengthens the algebra.
        let is_telling = |variables: VariableSet| self.used_by(variables).meets(self.unsettled());
        let mut facts: Vec<Formula> =
            self.limit.facts.conjuncts().iter().filter(|it| is_telling(it.variables())).cloned().collect();
        for (&variable, value) in &self.limit.settled {
            facts.push(self.sign(&Fraction::variable(variable).minus(value)?, Signs::ZERO)?);
        }
        self.limit.facts = Formula::all(facts);
        Ok(())
    }

    /// Differentiates the equations of the set once more. It tells whether there were any.
    pub fn differentiate(&mut self) -> Attempt<bool> {
        let mut has_learnt = false;
        for zero in std::mem::take(&mut self.limit.zeros) {
            let above = Fraction::from(&zero.numerator().expand()?).factored()?;
            let moves = above.variables().meets(self.unsettled());
            if moves && self.flow.has_degree(&self.prover.translator, &above, u32::MAX) {
                // A repeated factor would make the derivative vanish by itself.
                let simple = above.factors().fold(Fraction::from(1), |all, (factor, _)| all.times(&factor.into()));
                self.add_zero(&simple)?;
                has_learnt = true;
            }
        }
        Ok(has_learnt)
    }

    /// Whether a flat gap plainly changes with one of these coordinates, so that its zeros are a line at most.
    pub fn has_slope(&self, gap: &Fraction, among: VariableSet) -> Attempt<bool> {
        for variable in among.iter() {
            if self.prover.translator.variables.guard(&gap.derivative(variable)?, Signs::ZERO)?.is(false) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
