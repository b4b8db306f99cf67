//! Proposes Lyapunov functions: the author's own, Volterra's, quadratic and linear ones.

use std::collections::BTreeMap;

use super::goal::{Goal, Kind};
use super::knowledge::{Orbits, Target, substituted};
use super::lyapunov::Lyapunov;
use super::terms::{Weights, total};
use crate::algebra::exact::matrix::Matrix;
use crate::algebra::exact::{Fraction, VariableSet, budget};
use crate::evaluate::NamedFunction;
use crate::expr::Interval;
use crate::proof::formula::Formula;
use crate::proof::outcome::{Attempt, Unproved};
use crate::proof::signs::Signs;
use crate::proof::text;
use crate::proof::translate::{Number, Regularity};
use crate::random::Random;

/// Some coordinates, each with its kind.
pub type Kinds = BTreeMap<usize, Kind>;

impl Orbits<'_, '_> {
    /// Floats that satisfy a formula, about an equilibrium if there is one. Settled coordinates have their values.
    pub fn draw_points(
        &self,
        within: &Formula,
        about: Option<&Target>,
        count: usize,
        random: &mut Random,
    ) -> Attempt<Vec<Vec<f64>>> {
        let (translator, mut points) = (&self.prover.translator, Vec::new());
        let sample = translator.completed_sample();
        let given = translator.variables.having(|_| true) - (self.moving() - self.flow.variables());
        let centre = |variable: usize| about.map_or(0.0, |target| target[&variable].estimate(&sample));
        let usual = self.flow.variables().iter().map(|it| centre(it).abs()).fold(0.0, f64::max);
        for _ in 0..6 * count {
            budget::spend(20)?;
            let (mut point, reach) = (sample.clone(), *random.pick(&[1.5, 10.0, 1000.0]));
            for variable in self.flow.variables().iter() {
                let size = [centre(variable), usual, 1.0].into_iter().find(|size| *size != 0.0).unwrap_or(1.0);
                let sign = if translator.variables.all[variable].signs == Signs::ANY { random.sign() } else { 1.0 };
                let settled = self.limit.settled.get(&variable).map(|value| value.estimate(&sample));
                point[variable] = settled.unwrap_or(sign * size * random.log_between(1.0 / reach, reach));
            }
            translator.variables.complete(&mut point, given);
            let there =
                within.simplified(&mut |factor| Ok(Signs::of_interval(Interval::point(factor.margin(&point)))))?;
            points.extend(there.is(true).then_some(point));
            if points.len() == count {
                break;
            }
        }
        Ok(points)
    }

    /// Whether floats show a point of the region at which V rises.
    fn rises(&self, gradient: &BTreeMap<usize, Fraction>, goal: &Goal, within: &Formula) -> Attempt<bool> {
        let rises_at = |point: &Vec<f64>| {
            let holds = |guard: &Formula| {
                guard
                    .simplified(&mut |it| Ok(Signs::of_interval(Interval::point(it.margin(point)))))
                    .is_ok_and(|it| it.is(true))
            };
            let term = |it: &super::flow::Coordinate| {
                let (_, rate) = it.written.cases.iter().find(|(guard, _)| holds(guard))?;
                Some(gradient.get(&it.variable)?.estimate(point) * rate.estimate(point))
            };
            let terms: Vec<f64> = self.flow.coordinates.iter().filter_map(term).collect();
            terms.iter().sum::<f64>() > 1e-7 * terms.iter().map(|term| term.abs()).sum::<f64>()
        };
        Ok(self.draw_points(within, Some(&goal.target), 40, &mut Random::new(0, "Lyapunov"))?.iter().any(rises_at))
    }

    /// By the coordinates, of a function that the author has named. The rules would hold for any gradient, but the
    /// reader is shown the function, so it must be smooth inside the region.
    pub fn gradient_of(&mut self, named: &NamedFunction) -> Attempt<BTreeMap<usize, Fraction>> {
        let (translator, frame) = (&mut self.prover.translator, self.flow.frame);
        let (is_plain, slopes) = Number::on_one_case(&translator.numbers(&named.gradient, frame)?, &true.into())?;
        let is_smooth = match translator.has_form(named.value) {
            true => translator.are_regular(&named.gradient, frame, Regularity::Smooth)?,
            false => translator.are_regular(&[named.value], frame, Regularity::Smooth)?,
        };
        let has_time =
            translator.program().needs(&[named.value]).variables.contains(&translator.program().layout.time());
        let inside = self.flow.region(translator, Signs::POSITIVE);
        if has_time || !self.prover.excludes("the named function is smooth", inside & !&(is_plain & is_smooth))? {
            return Err(Unproved::NotShown("the named function is smooth".into()));
        }
        let mut gradient = BTreeMap::new();
        for variable in self.flow.variables().iter() {
            let chain =
                slopes.iter().zip(&self.flow.point).map(|(slope, state)| Ok(slope.times(&state.derivative(variable)?)));
            let slope = Fraction::sum(chain.collect::<Attempt<Vec<_>>>()?)?;
            gradient.extend((!slope.is_zero()).then_some((variable, slope)));
        }
        Ok(gradient)
    }

    /// The ways to see that the author's function does not rise.
    pub fn named_functions(&mut self, goal: Option<&Goal>) -> Attempt<Vec<Lyapunov>> {
        let Some(named) = &self.prover.translator.claim.lyapunov else { return Ok(Vec::new()) };
        let gradient = self.gradient_of(named)?;
        let function = Lyapunov { gradient, text: Some(named.text.clone()), ..Lyapunov::default() };
        let mut found = Vec::new();
        if let Some(goal) = goal {
            let kinds = self.kinds(function.variables(), goal);
            // It may be one of Volterra's, with weights of the author's own.
            let weight = |(&variable, &kind): (&usize, &Kind)| {
                let weight = function.gradient[&variable]
                    .factored()?
                    .over(&goal.expanded(self, &goal.slope(variable, kind)?)?)?;
                Ok((!weight.variables().meets(self.flow.variables())).then_some((variable, weight)))
            };
            if let Some(weights) = kinds.iter().map(weight).collect::<Attempt<Option<Weights>>>()? {
                found.extend(self.by_means(goal, &kinds, Some(&weights)).ok().flatten().map(|(_, it)| it));
            }
        }
        let speed = self.speed_of(&function.gradient)?;
        found.extend(self.with_parts(None, self.squares(&speed, self.flow.variables())?).ok());
        found.push(self.with_parts(None, vec![speed])?);
        Ok(found
            .into_iter()
            .map(|it| Lyapunov { gradient: function.gradient.clone(), text: function.text.clone(), ..it })
            .collect())
    }

    /// On the first side of any kink, with the settled coordinates at their values.
    pub fn speed_of(&mut self, gradient: &BTreeMap<usize, Fraction>) -> Attempt<Fraction> {
        let slopes: Vec<Fraction> =
            self.flow.coordinates.iter().map(|it| gradient.get(&it.variable).cloned().unwrap_or_default()).collect();
        let speed = self.flow.along(&mut self.prover.translator, &slopes, |it| &it.written)?.cases.into_iter().next();
        substituted(&speed.map(|(_, speed)| speed).unwrap_or_default(), &self.limit.settled)
    }

    fn kinds(&self, block: VariableSet, goal: &Goal) -> Kinds {
        let kind = |variable: usize| match (
            self.prover.translator.variables.all[variable].signs,
            goal.target[&variable].is_zero(),
        ) {
            (Signs::NONNEGATIVE, true) => Kind::Linear,
            (Signs::NONNEGATIVE, false) => Kind::Volterra,
            _ => Kind::Square,
        };
        block.iter().map(|variable| (variable, kind(variable))).collect()
    }

    /// Calls `take` with one function after another, until it accepts one.
    pub fn find_function(
        &mut self,
        block: VariableSet,
        goal: &Goal,
        within: &Formula,
        take: &mut dyn FnMut(&mut Self, &Lyapunov) -> bool,
    ) -> Attempt<bool> {
        let usual = self.kinds(block, goal);
        if let Ok(Some((weights, reason))) = self.by_means(goal, &usual, None)
            && let Some(function) = self.function(goal, &usual, &weights, within)?
            && take(self, &Lyapunov { gradient: function.gradient, text: function.text, ..reason })
        {
            return Ok(true);
        }
        let rates = self.rates_of(block)?;
        let squares =
            usual.iter().map(|(&variable, &kind)| (variable, if kind == Kind::Volterra { Kind::Square } else { kind }));
        for kinds in [usual.clone(), squares.collect()]
            .iter()
            .enumerate()
            .filter(|(index, it)| *index == 0 || **it != usual)
            .map(|(_, it)| it)
        {
            for weights in self.quadratic_weights(&rates, goal, kinds).unwrap_or_default() {
                if let Some(function) = self.function(goal, kinds, &weights, within)?
                    && let Ok(reason) = self
                        .by_squares(&rates, goal, kinds, &weights)
                        .and_then(|parts| self.with_parts(Some(goal), parts))
                    && take(self, &Lyapunov { gradient: function.gradient, text: function.text, ..reason })
                {
                    return Ok(true);
                }
            }
        }
        Ok(self.with_total(block, goal, within)?.is_some_and(|function| take(self, &function)))
    }

    /// With the sum of the states in place of the first, as where immunity wanes. A state enters by its square unless it
    /// is a factor of its own rate. If that sum has settled, the function has no need of it.
    fn with_total(&mut self, block: VariableSet, goal: &Goal, within: &Formula) -> Attempt<Option<Lyapunov>> {
        let Some(first) = block.iter().next().filter(|_| block.len() > 2) else { return Ok(None) };
        let (others, ones) =
            (block - VariableSet::of(first), block.iter().map(|it| (it, 1.into())).collect::<Weights>());
        let (sum, rest, mut rates) =
            (total(&ones)?, Fraction::sum(others.iter().map(Fraction::variable))?, self.rates_of(block)?);
        let mut moved = Goal { target: goal.target.clone(), symbols: goal.symbols.clone() };
        moved.symbols.insert(first, goal.at(&sum)?);
        rates.insert(first, Fraction::sum(rates.values().cloned())?);
        let is_settled = self.limit.totals.contains(&ones);
        let own = if is_settled { substituted(&sum, &goal.target)? } else { Fraction::variable(first) };
        let (forth, back) = (Target::from([(first, own.minus(&rest)?)]), Target::from([(first, sum.clone())]));
        let mut kinds = Kinds::new();
        for (&variable, rate) in rates.iter_mut().filter(|(it, _)| !is_settled || **it != first) {
            *rate = substituted(rate, &forth)?.factored()?;
            let is_per_head = rate.factors().any(|(it, power)| it.as_variable() == Some(variable) && power > 0);
            kinds.insert(
                variable,
                if is_per_head && variable != first { self.kinds(block, goal)[&variable] } else { Kind::Square },
            );
        }
        let weights = self.quadratic_weights(&rates, &moved, &kinds)?.swap_remove(0);
        let mut gradient = Target::new();
        let of_total =
            weights.get(&first).map(|weight| substituted(&moved.slope(first, Kind::Square)?.times(weight), &back));
        let of_total = of_total.transpose()?.unwrap_or_default();
        for variable in block.iter() {
            let own = weights
                .get(&variable)
                .filter(|_| variable != first)
                .map(|it| moved.slope(variable, kinds[&variable]).map(|slope| slope.times(it)));
            gradient.extend(
                Some((variable, own.transpose()?.unwrap_or_default().plus(&of_total)?)).filter(|(_, it)| !it.is_zero()),
            );
        }
        if !weights.values().all(|weight| self.estimate(weight) > 0.0)
            || (!is_settled && self.rises(&gradient, goal, within)?)
        {
            return Ok(None);
        }
        let parts = self.by_squares(&rates, &moved, &kinds, &weights)?;
        let reason =
            self.with_parts(Some(goal), parts.iter().map(|part| substituted(part, &back)).collect::<Attempt<_>>()?)?;
        let name = |variable: usize| {
            if variable == first {
                self.total_text(&ones)
            } else {
                self.prover.translator.variables.all[variable].text.clone()
            }
        };
        let text = self.function_text(&moved, &kinds, &weights, &name);
        let gradient = gradient
            .iter()
            .map(|(&variable, slope)| Ok((variable, goal.expanded(self, slope)?)))
            .collect::<Attempt<_>>()?;
        Ok(Some(Lyapunov { gradient, text, ..reason }))
    }

    /// For each group of absent states that act on each other at the equilibrium, the sum weighted by a left vector of
    /// their Jacobian. Its linear terms all cancel but one, which has the sign of R₀ − 1.
    pub fn linear_functions(&mut self, goal: &Goal) -> Attempt<Vec<Lyapunov>> {
        let kinds = self.kinds(self.unsettled(), goal);
        let absent: Vec<usize> = kinds.iter().filter(|(_, kind)| **kind == Kind::Linear).map(|(it, _)| *it).collect();
        let mut rows = Vec::new();
        for &variable in &absent {
            let rate = self.speed_of(&[(variable, 1.into())].into())?;
            rows.push(absent.iter().map(|&by| goal.at(&rate.derivative(by)?)).collect::<Attempt<Vec<_>>>()?);
        }
        let (jacobian, mut found) = (Matrix(rows), Vec::new());
        for block in crate::numeric::linear::irreducible_blocks(absent.len(), |i, j| !jacobian.0[i][j].is_zero()) {
            let zero = vec![Fraction::default(); block.len()];
            for left_out in (0..block.len()).rev().filter(|_| block.len() > 1) {
                let Some(weights) = jacobian.part(&block).transposed().solve_without(left_out, 1.into(), &zero)? else {
                    continue;
                };
                let weights: Weights = block.iter().map(|&i| absent[i]).zip(weights).collect();
                if let Some(function) = self.function(goal, &kinds, &weights, &self.on_limit_set())? {
                    let speed = self.speed_of(&weights)?;
                    found.push(Lyapunov {
                        gradient: function.gradient,
                        text: function.text,
                        ..self.with_parts(Some(goal), vec![speed])?
                    });
                }
            }
        }
        found.truncate(2);
        Ok(found)
    }

    /// Its gradient and its text, unless floats show that it is of no use.
    fn function(&self, goal: &Goal, kinds: &Kinds, weights: &Weights, within: &Formula) -> Attempt<Option<Lyapunov>> {
        let slope = |(&variable, weight): (&usize, &Fraction)| {
            Ok((variable, weight.times(&goal.slope(variable, kinds[&variable])?)))
        };
        let gradient: BTreeMap<usize, Fraction> = weights.iter().map(slope).collect::<Attempt<_>>()?;
        if !weights.values().all(|weight| self.estimate(weight) > 0.0) || self.rises(&gradient, goal, within)? {
            return Ok(None);
        }
        let text = self.function_text(goal, kinds, weights, &|variable| {
            self.prover.translator.variables.all[variable].text.clone()
        });
        let gradient = gradient
            .iter()
            .map(|(&variable, slope)| Ok((variable, goal.expanded(self, slope)?)))
            .collect::<Attempt<_>>()?;
        Ok(Some(Lyapunov { gradient, text, ..Lyapunov::default() }))
    }

    fn function_text(
        &self,
        goal: &Goal,
        kinds: &Kinds,
        weights: &Weights,
        name: &dyn Fn(usize) -> Option<String>,
    ) -> Option<String> {
        let variables = &self.prover.translator.variables;
        let term = |(variable, weight): (&usize, &Fraction)| {
            let (state, value) = (name(*variable)?, &goal.symbols[variable]);
            let offset = text::sum(
                [state.clone(), text::fraction(variables, &value.negated())?]
                    .into_iter()
                    .filter(|it| it != "0")
                    .collect(),
            );
            let ratio = text::fraction(variables, &Fraction::variable(*variable).over(value).ok().unwrap_or_default())?;
            match kinds[variable] {
                Kind::Linear => text::times(variables, weight, &state),
                Kind::Square => text::times(variables, &weight.over(&2.into()).ok()?, &format!("({offset})^2")),
                Kind::Volterra => {
                    let whole =
                        text::sum(vec![offset, text::times(variables, &value.negated(), &format!("ln({ratio})"))?]);
                    if *weight == 1.into() {
                        Some(whole)
                    } else {
                        text::times(variables, weight, &format!("({whole})"))
                    }
                }
            }
        };
        weights.iter().map(term).collect::<Option<_>>().map(text::sum).filter(|it| it.len() <= 3 * text::MAX_PRINTED)
    }

    /// A reason that consists of these parts. They may have the goal's symbols.
    pub fn with_parts(&self, goal: Option<&Goal>, parts: Vec<Fraction>) -> Attempt<Lyapunov> {
        let (mut texts, mut expanded) = (Vec::new(), Vec::new());
        for part in parts {
            let own = goal.map_or(Ok(part.clone()), |goal| goal.expanded(self, &part))?;
            if !own.is_zero() {
                texts.push(text::fraction(&self.prover.translator.variables, &part.factored()?));
                expanded.push(own);
            }
        }
        let derivative =
            texts.into_iter().collect::<Option<_>>().map(text::sum).filter(|it| it.len() <= 2 * text::MAX_PRINTED);
        Ok(Lyapunov { parts: expanded, derivative, ..Lyapunov::default() })
    }
}
