//! The order in which the rules are tried, to show that every orbit tends to an equilibrium.

use super::goal::Goal;
use super::knowledge::{Orbits, Target, substituted};
use super::lyapunov::Lyapunov;
use super::terms::{Weights, total};
use crate::algebra::exact::triangular::Problem;
use crate::algebra::exact::{Fraction, Polynomial, VariableSet};
use crate::proof::formula::Formula;
use crate::proof::outcome::{Argument, Attempt, Method, Unproved};
use crate::proof::signs::Signs;
use crate::proof::text;

/// How often the equations of a limit set are differentiated when nothing else follows from them.
const MAX_DERIVATIVES: usize = 2;

impl Orbits<'_, '_> {
    /// Applies each function that does not rise along whole orbits: the author's, or one for each leading block.
    pub fn descend_all(&mut self, goal: Option<&Goal>, smallest_block: usize) -> Attempt<Vec<Lyapunov>> {
        let mut used = Vec::new();
        let mut take = |it: &mut Self, function: &Lyapunov| {
            let is_through = it.attempt(|it| it.descend(function));
            used.extend(is_through.then(|| function.clone()));
            is_through
        };
        if self.named_functions(goal).unwrap_or_default().iter().any(|function| take(self, function)) {
            return Ok(used);
        }
        for block in self.leading_blocks().into_iter().filter(|block| block.len() >= smallest_block) {
            if let Some(goal) = goal {
                self.attempt(|it| it.find_function(block, goal, &it.region(), &mut take));
            }
        }
        Ok(used)
    }

    pub fn show_bounded(&mut self) -> Attempt<Vec<Weights>> {
        self.bound_all()?.ok_or_else(|| Unproved::NotShown("every orbit is bounded".into()))
    }

    /// Shows that a number has one of these signs on the limit set, and says so.
    pub fn confine_noting(&mut self, [left, right]: [&Fraction; 2], signs: Signs, texts: [Option<String>; 2]) -> bool {
        self.attempt(|it| {
            let gap = left.minus(right)?;
            if it.sign(&gap, signs)?.conjuncts().iter().all(|part| it.limit.facts.conjuncts().contains(part)) {
                return Ok(false);
            }
            let is_news = signs == Signs::ZERO || !it.is_known(&gap, signs)?;
            let relation = String::from(signs).replace("= 0", "=").replace(" 0", "");
            if let ([Some(left), Some(right)], true) = (texts, is_news) {
                let relation = if signs == Signs::ZERO { "==" } else { &relation };
                it.note(Method::Comparison, Argument::Limit { conditions: vec![format!("{left} {relation} {right}")] });
            }
            Ok(is_news && it.confine(&gap, signs)?)
        })
    }

    /// The two sides of `gap <= 0`: the terms with states, and the rest.
    pub fn sides(&self, gap: &Fraction) -> [Option<String>; 2] {
        let zero = self.flow.variables().iter().map(|it| (it, Fraction::default())).collect();
        let Ok(rest) = substituted(gap, &zero) else { return [None, None] };
        let weights =
            self.flow.variables().iter().map(|it| Some((it, gap.derivative(it).ok()?))).collect::<Option<Weights>>();
        let left = match weights.filter(|_| self.flow.has_degree(&self.prover.translator, gap, 1)) {
            Some(weights) => self.total_text(&weights.into_iter().filter(|(_, weight)| !weight.is_zero()).collect()),
            None => gap.minus(&rest).ok().and_then(|it| self.text(&it)),
        };
        [left, self.text(&rest.negated())]
    }

    /// Whether any state has been shown to end up below a level at which it would rest without the others.
    pub fn cap_any(&mut self) -> Attempt<bool> {
        for variable in self.unsettled().iter() {
            let others = (self.flow.variables() - VariableSet::of(variable))
                .iter()
                .map(|it| (it, Fraction::default()))
                .collect();
            let Ok(alone) = self.speed_of(&[(variable, 1.into())].into()).and_then(|rate| substituted(&rate, &others))
            else {
                continue;
            };
            for (factor, _) in
                alone.factored()?.factors().filter(|(it, power)| *power > 0 && it.degree(variable) == 1 && it.len() > 1)
            {
                let [constant, slope] = factor.linear(variable).expect("its degree is 1");
                let (state, level) =
                    (Fraction::variable(variable), Fraction::from(&constant.negated()).over(&(&slope).into())?);
                let is_level = self.prover.translator.variables.is_finite(&level)?.is(true)
                    && !level.variables().meets(self.moving());
                if is_level
                    && self.confine_noting([&state, &level], Signs::NONPOSITIVE, [self.text(&state), self.text(&level)])
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn compare(&mut self, weights: &Weights, goal: &Goal, signs: Signs) -> Attempt<bool> {
        let own = total(weights)?;
        let texts =
            [self.total_text(weights), text::short(text::fraction(&self.prover.translator.variables, &goal.at(&own)?))];
        let is_through = self.confine_noting([&own, &substituted(&own, &goal.target)?], signs, texts);
        if is_through && signs == Signs::ZERO && weights.len() > 1 {
            self.limit.totals.push(weights.clone());
        }
        Ok(is_through)
    }

    /// Settles each coordinate that the facts leave no choice, and differentiates them where that stops.
    fn narrow(&mut self, goal: &Goal, wanted: VariableSet) -> Attempt<()> {
        let mut derivatives = 0;
        while self.unsettled().meets(wanted) {
            let before = self.unsettled();
            for variable in before.iter() {
                let value = &goal.target[&variable];
                if self.is_known(&Fraction::variable(variable).minus(value)?, Signs::ZERO)?
                    || self.compare(&[(variable, 1.into())].into(), goal, Signs::ZERO)?
                {
                    self.settle(variable, value)?;
                }
            }
            if self.unsettled() == before {
                derivatives += 1;
                if derivatives > MAX_DERIVATIVES || !self.attempt(Self::differentiate) {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Whether any gap has been shown to stay away from zero. With a target, only those that are positive there.
    pub fn persist_any(&mut self, target: Option<&Target>) -> Attempt<bool> {
        for gap in self.flow.gaps.clone() {
            let is_wanted =
                target.map_or(Ok(true), |target| substituted(&gap, target).map(|it| self.estimate(&it) > 0.0))?;
            if is_wanted
                && gap.variables().meets(self.unsettled())
                && self.attempt(|it| Ok(!it.is_known(&gap, Signs::POSITIVE)? && it.persist(&gap)?))
            {
                return Ok(true);
            }
        }
        for group in self.groups().unwrap_or_default() {
            let is_wanted = target.is_none_or(|target| group.iter().all(|it| self.estimate(&target[&it]) > 0.0));
            if is_wanted
                && self.attempt(|it| {
                    Ok(!it.is_known(&Fraction::sum(group.iter().map(Fraction::variable))?, Signs::POSITIVE)?
                        && it.invade(group)?)
                })
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Tries whether a group persists, where the other states have one equilibrium without it.
    fn invade(&mut self, group: VariableSet) -> Attempt<bool> {
        let mut target: Target =
            group.iter().map(|it| (it, Fraction::default())).chain(self.limit.settled.clone()).collect();
        let (others, mut equations) = (self.unsettled() - group, Vec::new());
        for variable in others.iter() {
            equations
                .push(substituted(&self.speed_of(&[(variable, 1.into())].into())?, &target)?.numerator().expand()?);
        }
        let is_nonzero =
            |it: &Polynomial| self.limit.facts.conjuncts().contains(&Formula::polynomial(it, Signs::POSITIVE));
        let families = Problem { unknowns: others, is_nonzero: &is_nonzero }.solve(&equations)?;
        let [family] = &families[..] else { return Ok(false) };
        if family.root.is_some() || !family.free(others).is_empty() {
            return Ok(false);
        }
        target.extend(family.values.iter().cloned());
        let finite =
            target.values().map(|it| self.prover.translator.variables.is_finite(it)).collect::<Result<Vec<_>, _>>()?;
        let goal = Goal { symbols: target.clone(), target };
        let narrow = |it: &mut Self| {
            let notes = it.prover.translator.argument.len();
            it.narrow(&goal, others)?;
            // States that exchange with each other settle once their sum has.
            if it.unsettled().len() > 1
                && it.compare(&it.unsettled().iter().map(|it| (it, 1.into())).collect(), &goal, Signs::ZERO)?
            {
                it.narrow(&goal, others)?;
            }
            it.prover.translator.argument.truncate(notes);
            Ok(())
        };
        Ok(self.prover.excludes("the equilibrium without them is defined", !&Formula::all(finite))?
            && self.persist_together(group, &goal.target, narrow)?)
    }

    /// One step that brings the limit set nearer to the target.
    fn advance(&mut self, goal: &Goal, totals: &[Weights]) -> Attempt<bool> {
        let singles = self.unsettled().iter().map(|variable| Weights::from([(variable, 1.into())]));
        let everyone = self.flow.variables().iter().map(|it| (it, 1.into())).collect();
        let sums = totals.iter().chain((!totals.contains(&everyone)).then_some(&everyone));
        let sums = sums
            .filter(|it| {
                it.len() > 1 && it.keys().any(|it| self.unsettled().contains(*it)) && !self.limit.totals.contains(it)
            })
            .cloned();
        for weights in singles.chain(sums).collect::<Vec<_>>() {
            let is_absent = weights.keys().all(|it| goal.target[it].is_zero());
            let is_sum = weights.len() > 1;
            for signs in [Signs::ZERO, Signs::NONPOSITIVE, Signs::NONNEGATIVE].into_iter().skip(usize::from(!is_sum)) {
                if !is_absent && self.compare(&weights, goal, signs)? {
                    return Ok(true);
                }
            }
        }
        if self.persist_any(Some(&goal.target))? {
            return Ok(true);
        }
        let mut take = |it: &mut Self, function: &Lyapunov| {
            it.attempt(|it| {
                let narrow = |it: &mut Self| {
                    let notes = it.prover.translator.argument.len();
                    it.narrow(goal, function.variables()).map(|()| it.prover.translator.argument.truncate(notes))
                };
                it.descend_on_limit_set(function, &goal.target, narrow)
            })
        };
        let named = self
            .named_functions(Some(goal))
            .unwrap_or_default()
            .into_iter()
            .filter(|it| it.variables().meets(self.unsettled()));
        if named
            .collect::<Vec<_>>()
            .iter()
            .chain(&self.linear_functions(goal).unwrap_or_default())
            .any(|function| take(self, function))
        {
            return Ok(true);
        }
        // A divisor such as S + I + R ties all its states together, until it is known to be constant.
        let mut blocks = self.leading_blocks();
        blocks.extend(self.without_sinks(goal).ok().filter(|it| !self.limit.totals.is_empty() && !blocks.contains(it)));
        for block in blocks.into_iter().rev().filter(|block| block.len() > 1) {
            let has_news = self.limit.facts != self.region();
            if self.attempt(|it| it.settle_plane(block, &goal.target))
                || has_news && self.attempt(|it| it.find_function(block, goal, &it.on_limit_set(), &mut take))
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Gives back the functions that do not rise along whole orbits.
    pub fn show_attracted(&mut self, goal: &Goal, smallest_block: usize, about: &str) -> Attempt<Vec<Lyapunov>> {
        let functions = self.descend_all(Some(goal), smallest_block)?;
        let totals = self.show_bounded()?;
        // LaSalle's principle is one step for a reader.
        let (notes, covered) =
            (self.prover.translator.argument.len(), functions.iter().map(Lyapunov::variables).collect());
        self.narrow(goal, covered)?;
        if !self.unsettled().meets(covered) && !covered.is_empty() {
            let variables = &self.prover.translator.variables;
            let is_covered = |condition: &String| {
                covered.iter().any(|it| {
                    variables.all[it].text.as_ref().is_some_and(|name| condition.starts_with(&format!("{name} ==")))
                })
            };
            let mut later = self.prover.translator.argument.split_off(notes);
            later.retain(|step| !matches!(step, Argument::Limit { conditions } if conditions.iter().all(is_covered)));
            let states = covered.iter().filter_map(|it| variables.all[it].text.clone()).collect();
            self.prover.translator.argument.extend([Argument::LaSalle { states }].into_iter().chain(later));
        }
        loop {
            self.narrow(goal, self.flow.variables())?;
            if self.unsettled().is_empty() {
                return Ok(functions);
            }
            if !self.advance(goal, &totals)? {
                return Err(Unproved::NotShown(about.into()));
            }
        }
    }
}
