//! That states stay positive and bounded, and the regions that orbits enter.

use indexmap::IndexSet;

use super::deriver::Deriver;
use super::outline::{Gap, Topic};
use super::symbols::Meaning;
use super::writer::{Term, Written, replaced};
use crate::algebra::exact::{Budgeted, Fraction, TooLarge};
use crate::expr::ast::{Expr, Kind, Operator};
use crate::study::Statement;

/// The edges of a larger model are not listed, and its states get no bounds of their own.
const MAX_LISTED: usize = 10;
/// More bounds than this make one region.
const MAX_PARTS: usize = 3;

fn region(condition: &str) -> Vec<Statement> {
    [format!("invariant({condition}) and eventually({condition})"), format!("eventually({condition})")]
        .map(Statement::that)
        .into()
}

impl Deriver<'_> {
    pub fn bound_orbits(&mut self) {
        let positive: Vec<usize> = (0..self.size()).filter(|&state| self.may_be_absent(state)).collect();
        if let Some(orthant) = Statement::all(positive.iter().map(|&state| format!("{} >= 0", self.state(state)))) {
            self.draft.conjecture(
                "positivity".into(),
                Topic::Positivity,
                None,
                vec![Statement::that(format!("invariant({orthant})"))],
            );
            let edges = positive
                .iter()
                .filter(|_| positive.len() <= MAX_LISTED)
                .map(|&state| self.attempt(|it| it.edge(state)));
            self.draft.outline.edges = edges.collect::<Budgeted<_>>().unwrap_or_default();
        }
        let counted = self.state_names(&(0..self.size()).collect::<Vec<_>>());
        let whole = if self.compiled.counters().is_empty() { String::new() } else { counted.join(" + ") };
        self.draft
            .conjecture("boundedness".into(), Topic::Bounds, None, vec![Statement::that(format!("bounded({whole})"))])
            .gap = Some(Gap::Bounds);
        let mut regions: Vec<Vec<String>> = Vec::new();
        for group in self.populations().into_iter().filter(|_| counted.len() <= MAX_LISTED) {
            match self.attempt(|it| if group.len() > 1 { it.bound_total(&group) } else { Err(TooLarge) }) {
                Ok(bound) => regions.push(vec![bound]),
                Err(_) => {
                    regions.extend(group.into_iter().filter_map(|state| self.attempt(|it| it.bound_state(state)).ok()))
                }
            }
        }
        self.bounds = regions.iter().filter_map(|bounds| bounds.first().cloned()).collect();
        if self.bounds.len() > MAX_PARTS {
            regions = vec![Statement::all(&self.bounds).into_iter().collect()];
        }
        for bounds in regions {
            self.draft.conjecture(
                "region".into(),
                Topic::Bounds,
                None,
                bounds.iter().flat_map(|it| region(it)).collect(),
            );
        }
    }

    /// The rate of a state where it is zero.
    fn edge(&mut self, state: usize) -> Budgeted<[String; 2]> {
        let others: Vec<usize> = (0..self.size()).filter(|it| *it != state).collect();
        let rate = self.writer.symbols.of_node(self.rates[state], &self.on_face(&others))?;
        Ok([self.state(state).clone(), self.writer.write(&rate)?.text()])
    }

    /// A population whose rate is at most an inflow less a multiple of its size.
    fn bound_total(&mut self, group: &[usize]) -> Budgeted<String> {
        let rates: Vec<_> = group.iter().map(|&state| self.rates[state]).collect();
        let rate = Fraction::sum(self.writer.symbols.of_nodes(&rates, &[])?)?;
        let variables =
            group.iter().map(|&it| self.writer.symbols.variable(Meaning::State(it))).collect::<Budgeted<Vec<_>>>()?;
        let inflow =
            variables.iter().try_fold(rate.clone(), |rest, &it| rest.substituted(it, &0.into())?.ok_or(TooLarge))?;
        let size = Fraction::sum(variables.iter().map(|&it| Fraction::variable(it)))?;
        let is_rate =
            |it: &Fraction| !self.symbols().has_states(it.variables()) && self.symbols().sign(it) == Some(true);
        let losses = variables.iter().map(|&it| Ok(rate.derivative(it)?.negated())).collect::<Budgeted<Vec<_>>>()?;
        // What is left is a loss, or nothing.
        let rest = |loss: &Fraction| inflow.minus(&loss.times(&size))?.minus(&rate);
        let is_shared = |loss: &&Fraction| {
            is_rate(loss) && rest(loss).is_ok_and(|it| it.is_zero() || self.symbols().sign(&it) == Some(true))
        };
        let written = |it: &Fraction| self.writer.write(it);
        let (terms, bound) = match losses.iter().find(is_shared) {
            _ if !is_rate(&inflow) => return Err(TooLarge),
            Some(loss) => {
                (Some((written(loss)?.text(), written(&rest(loss)?)?.negated())), written(&inflow.over(loss)?)?.text())
            }
            None if losses.iter().all(is_rate) => {
                let rates = losses.iter().map(|it| Ok(written(it)?.text())).collect::<Budgeted<IndexSet<_>>>()?;
                (None, format!("({})/min({})", written(&inflow)?.text(), Vec::from_iter(rates).join(", ")))
            }
            None => return Err(TooLarge),
        };
        let (inflow, whole) = (written(&inflow)?, written(&rate)?);
        let name = self.total_name(group, &size);
        let rate = terms.map_or(whole, |(loss, rest)| {
            let own = Term { is_negative: true, text: format!("({loss})*{name}"), effort: 0 };
            Written([inflow.0, vec![own], rest.0].concat())
        });
        self.draft.outline.totals.push([name.clone(), rate.text()]);
        Ok(replaced(&format!("{name} <= {bound}"), &|_| None))
    }

    /// The author's, or else an `N` with the index that the states share.
    fn total_name(&mut self, group: &[usize], size: &Fraction) -> String {
        let study = self.study;
        if let Some((name, _)) =
            study.definitions.iter().find(|(_, it)| self.writer.symbols.of_expr(&it.expr, &[]).as_ref() == Ok(size))
        {
            return name.clone();
        }
        let states = self.state_names(group);
        let index = |name: &str| name.chars().skip(1).collect::<String>().trim_start_matches('_').to_owned();
        let shared = Some(index(&states[0])).filter(|own| !own.is_empty() && states.iter().all(|it| index(it) == *own));
        let name = self
            .names
            .take(&["N", "M", "W"].map(|letter| shared.as_ref().map_or(letter.into(), |it| format!("{letter}_{it}"))));
        self.draft.define(&name, states.join(" + "));
        name
    }

    /// The level at which a difference in its equation turns negative when it is alone, as `K` in `1 - x/K`.
    fn bound_state(&mut self, state: usize) -> Budgeted<Vec<String>> {
        let (study, at) = (self.study, self.on_face(&[state]));
        let variable = self.writer.symbols.variable(Meaning::State(state))?;
        let is_difference = |part: &&Expr| matches!(part.kind, Kind::Arithmetic(Operator::Sub, ..));
        let mut levels = Vec::new();
        for part in study.parts_of([&study.states[state].rate.expr]).into_iter().filter(is_difference) {
            let Ok(value) = self.writer.symbols.of_expr(part, &at) else { continue };
            for [rest, slope] in value.factored()?.numerator().factors().filter_map(|factor| factor.linear(variable)) {
                let Ok(level) = Fraction::from(&rest.negated()).over(&(&slope).into()) else { continue };
                if !self.symbols().has_states(level.variables())
                    && self.symbols().sign(&level.factored()?) == Some(true)
                {
                    levels.push(self.writer.write(&level)?.text());
                }
            }
        }
        levels.dedup();
        Ok(levels.iter().take(2).map(|level| format!("{} <= {level}", self.state(state))).collect())
    }
}
