//! Shows that a hypothesis can be met within the declared ranges, so that the claim says something.

use std::collections::BTreeMap;

use super::checker::{Coordinate, Point, Witness};
use super::formula::Formula;
use super::outcome::{Attempt, Unproved};
use super::prover::Prover;
use super::search::witness::Quest;
use super::signs::Signs;
use super::variables::Role;
use crate::algebra::exact::{Fraction, VariableSet, budget};

const STEPS: u64 = 400_000;

impl Prover<'_> {
    /// A point in the ranges that satisfies a formula. Some parameters may be `held` at given values.
    pub fn find_point(&mut self, formula: &Formula, held: &BTreeMap<usize, f64>) -> Attempt<Option<(Witness, Point)>> {
        let (study, mut whole) = (self.translator.study(), formula.clone());
        let used = self.translator.variables.closure(formula.variables()) | self.translator.variables.parameters();
        let (mut drawn, mut suggestions) = (Vec::new(), vec![BTreeMap::new(); 1 + study.scenarios.len().min(30)]);
        for variable in used.iter() {
            let range = match self.translator.variables.all[variable].role {
                Role::Parameter(index) => {
                    let scenarios = [None].into_iter().chain(study.scenarios.keys().map(|name| Some(name.as_str())));
                    let values = scenarios.map(|scenario| study.values(scenario)[index]);
                    suggestions.iter_mut().zip(values).for_each(|(set, value)| set.extend([(variable, value)]));
                    study.parameters[index].range()
                }
                Role::State(state) => study.states.get_index(state).map_or([0.0, f64::INFINITY], |(_, it)| it.range()),
                _ => continue,
            };
            whole = whole & self.translator.range_of(variable)?;
            drawn.push((variable, held.get(&variable).map_or(range, |&value| [value; 2])));
        }
        suggestions.iter_mut().for_each(|set| set.extend(held));
        let variables = &self.translator.variables;
        let [states, unknowns, coordinates] = [
            variables.having(|it| matches!(it.role, Role::State(_))),
            variables.having(|it| it.role == Role::Unknown),
            variables.having(|it| it.role == Role::Coordinate),
        ];
        let (defining, mut equations) = (self.translator.defining(), Vec::new());
        formula.visit(&mut |product, signs| {
            let own: VariableSet =
                product.factors().filter(|it| !defining.contains(it)).map(|it| it.variables()).collect();
            if signs == Signs::ZERO && !own.meets(unknowns) {
                let all = variables.closure(own) | if own.meets(coordinates) { variables.parameters() } else { own };
                let options = if all.meets(states) { all & states } else { all & variables.parameters() };
                equations.push(options - held.keys().copied().collect());
            }
        });
        let formula = variables.closed(&whole, |role| matches!(role, Role::Function(..)));
        let quest = Quest { variables, formula, drawn, suggestions, equations };
        Ok(budget::within(STEPS, || quest.search()))
    }

    /// Lets floats at a point guide the choices that follow.
    pub fn take_sample(&mut self, point: &Point) {
        point.fixed.iter().for_each(|variable| self.translator.sample[variable] = point.enclosures[variable].middle());
    }

    /// `wish` is a further condition that the witness should meet if it can, since it will serve as the sample.
    pub fn show_possible(&mut self, formula: &Formula, wish: &Formula) -> Attempt<()> {
        let held = BTreeMap::new();
        let wished =
            (!wish.is(true) && !wish.is(false)).then(|| self.find_point(&(formula.clone() & wish.clone()), &held));
        let found = match wished.transpose()?.flatten() {
            None => self.find_point(formula, &held)?,
            found => found,
        };
        let (witness, point) = found.ok_or(Unproved::NoWitness)?;
        self.show_regardless(formula, &point)?;
        self.take_sample(&point);
        self.certificate.witnesses.push(witness);
        Ok(())
    }

    /// Whether the hypothesis is refuted. A search for a counterexample then has nothing to find.
    pub fn is_vacuous(&mut self) -> bool {
        let has_level_set = self.translator.has_level_set().is_ok_and(|it| it.is(true));
        let is_refuted =
            has_level_set && budget::within(STEPS, || self.exclude("the hypothesis is never met", true.into())).is_ok();
        self.failing = None;
        is_refuted && self.certificate.check_obligations().is_ok()
    }

    /// A witness picks its own values for unknowns, such as any root for the smallest. So what uses an unknown is
    /// proved for all that it can be there.
    pub fn show_regardless(&mut self, formula: &Formula, point: &Point) -> Attempt<()> {
        let variables = &self.translator.variables;
        let unknowns = variables.having(|it| it.role == Role::Unknown);
        let existence = Formula::all(self.translator.existence.iter().cloned());
        let is_doubtful = |part: &&Formula| {
            variables.closure(part.variables()).meets(unknowns) && !existence.conjuncts().contains(part)
        };
        let (doubtful, mut known): (Vec<&Formula>, Vec<_>) = formula.conjuncts().iter().partition(is_doubtful);
        if doubtful.is_empty() {
            return Ok(());
        }
        let mut values = Vec::new();
        for (variable, coordinate) in &point.coordinates {
            if let (Role::Parameter(_) | Role::State(_), Coordinate::Rational(text)) =
                (&variables.all[*variable].role, coordinate)
            {
                let value: dashu_ratio::RBig = text.parse().map_err(|_| Unproved::NoWitness)?;
                values.push(Formula::fraction(&Fraction::variable(*variable).minus(&value.into())?, Signs::ZERO));
            }
        }
        known.extend(&values);
        let denial = Formula::all(known.into_iter().cloned()) & !&Formula::all(doubtful.into_iter().cloned());
        let closed = variables.closed(&denial, |_| false);
        self.refute("the witness meets the hypothesis", (closed, false), STEPS).map_err(|_| Unproved::NoWitness)
    }
}
