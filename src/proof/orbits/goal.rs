//! The equilibrium that orbits should tend to, and the equations once their settled totals have its values.

use super::knowledge::{Orbits, Target, substituted};
use super::terms::total;
use crate::algebra::exact::{Fraction, TooLarge, VariableSet};
use crate::proof::outcome::Attempt;
use crate::proof::signs::Signs;
use crate::proof::variables::Role;

/// How a state enters V.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// `x`, for a state that is absent at the equilibrium.
    Linear,
    /// `x - e - e*ln(x/e)`
    Volterra,
    /// `(x - e)^2/2`
    Square,
}

/// An equilibrium that orbits should tend to.
pub struct Goal {
    pub target: Target,
    /// The same, with a variable for each value that is no mere product, so that formulas stay short.
    pub symbols: Target,
}

impl Goal {
    pub fn new(orbits: &mut Orbits, name: &str, target: Target) -> Attempt<Self> {
        let mut symbols = target.clone();
        for (&variable, value) in symbols.iter_mut().filter(|(_, value)| value.factors().any(|(it, _)| it.len() > 1)) {
            let (size, translator) = (orbits.estimate(value), &mut orbits.prover.translator);
            let text = translator.variables.all[variable].text.as_ref().map(|state| format!("{name}.{state}"));
            let symbol = translator.variables.add(text, Role::Coordinate, Signs::ANY)?;
            (translator.sample[symbol], *value) = (size, Fraction::variable(symbol));
        }
        Ok(Self { target, symbols })
    }

    /// With the values in place of their symbols.
    pub fn expanded(&self, orbits: &Orbits, value: &Fraction) -> Attempt<Fraction> {
        let pairs = self.symbols.values().zip(self.target.values()).filter(|(symbol, own)| symbol != own);
        let symbols = pairs.filter_map(|(symbol, own)| Some((symbol.variables().only()?, own.clone())));
        let value = substituted(value, &symbols.collect())?;
        Ok(orbits.prover.translator.variables.reduced(&value)?.ok_or(TooLarge)?)
    }

    /// A function of the coordinates at the equilibrium.
    pub fn at(&self, value: &Fraction) -> Attempt<Fraction> {
        substituted(value, &self.symbols)
    }

    pub fn slope(&self, variable: usize, kind: Kind) -> Attempt<Fraction> {
        let offset = Fraction::variable(variable).minus(&self.symbols[&variable])?;
        Ok(match kind {
            Kind::Linear => 1.into(),
            Kind::Volterra => offset.over(&Fraction::variable(variable))?,
            Kind::Square => offset,
        })
    }
}

impl Orbits<'_, '_> {
    /// With each factor that is a settled total at its value.
    pub fn with_totals(&self, value: &Fraction, goal: &Goal) -> Attempt<Fraction> {
        let mut rest = value.clone();
        for weights in &self.limit.totals {
            let own = total(weights)?;
            let ratio = substituted(&own, &goal.target)?.over(&own)?;
            let power = rest.factors().find(|(factor, _)| own.factors().any(|(it, _)| it == *factor && it.len() > 1));
            rest = rest.times(&ratio.power(power.map_or(0, |(_, power)| power))?);
        }
        Ok(rest)
    }

    /// The unsettled coordinates that act on another, once the settled totals are put in.
    pub fn without_sinks(&mut self, goal: &Goal) -> Attempt<VariableSet> {
        let mut acting = VariableSet::EMPTY;
        for (variable, row) in self.terms()? {
            for shape in row.keys() {
                acting =
                    acting | (self.used_by(self.with_totals(shape, goal)?.variables()) - VariableSet::of(variable));
            }
        }
        Ok(acting & self.unsettled())
    }
}
