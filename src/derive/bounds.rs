//! That states stay positive and bounded, and the regions that orbits enter.

use super::deriver::Deriver;
use super::outline::{Gap, Topic};
use super::symbols::Meaning;
use super::writer::replaced;
use crate::algebra::exact::{Budgeted, Fraction, TooLarge};
use crate::expr::ast::{Expr, Kind, Operator};
use crate::study::Statement;

/// The edges of a larger model are not listed, and its states get no bounds of their own.
const MAX_LISTED: usize = 10;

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
        for group in self.populations().into_iter().take(MAX_LISTED) {
            if group.len() > 1 && self.attempt(|it| it.bound_total(&group)).is_ok() {
                continue;
            }
            for state in group.into_iter().filter(|_| counted.len() <= MAX_LISTED) {
                self.attempt(|it| it.bound_state(state)).ok();
            }
        }
    }

    /// The rate of a state where it is zero.
    fn edge(&mut self, state: usize) -> Budgeted<[String; 2]> {
        let others: Vec<usize> = (0..self.size()).filter(|it| *it != state).collect();
        let rate = self.writer.symbols.of_node(self.rates[state], &self.on_face(&others))?;
        Ok([self.state(state).clone(), self.writer.write(&rate)?.text()])
    }

    /// A population whose rate is an inflow less linear losses.
    fn bound_total(&mut self, group: &[usize]) -> Budgeted<()> {
        let rates: Vec<_> = group.iter().map(|&state| self.rates[state]).collect();
        let rate = Fraction::sum(self.writer.symbols.of_nodes(&rates, &[])?)?;
        let (mut inflow, mut losses) = (rate.clone(), Vec::new());
        for &state in group {
            let variable = self.writer.symbols.variable(Meaning::State(state))?;
            losses.push(rate.derivative(variable)?.negated());
            inflow = inflow.substituted(variable, &0.into())?.ok_or(TooLarge)?;
        }
        let is_rate =
            |it: &Fraction| !self.symbols().has_states(it.variables()) && self.symbols().sign(it) == Some(true);
        if !losses.iter().chain([&inflow]).all(is_rate) {
            return Err(TooLarge);
        }
        let mut least: Vec<&Fraction> = losses
            .iter()
            .filter(|own| !losses.iter().any(|other| own.minus(other).is_ok_and(|it| is_rate(&it))))
            .collect();
        least.sort();
        least.dedup();
        let bound = match least[..] {
            [only] => self.writer.write(&inflow.over(only)?)?.text(),
            _ => {
                let rates = least.iter().map(|it| Ok(self.writer.write(it)?.text())).collect::<Budgeted<Vec<_>>>()?;
                replaced(&format!("({})/min({})", self.writer.write(&inflow)?.text(), rates.join(", ")), &|_| None)
            }
        };
        let total = self.state_names(group).join(" + ");
        self.draft.outline.totals.push([total.clone(), self.writer.write(&rate)?.text()]);
        self.bounds.push(format!("{total} <= {bound}"));
        self.draft.conjecture("region".into(), Topic::Bounds, None, region(&format!("{total} <= {bound}")));
        Ok(())
    }

    /// The level at which a difference in its equation turns negative when it is alone, as `K` in `1 - x/K`.
    fn bound_state(&mut self, state: usize) -> Budgeted<()> {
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
        self.bounds.extend(levels.first().map(|level| format!("{} <= {level}", study.states.keys()[state])));
        let forms =
            levels.iter().take(2).flat_map(|level| region(&format!("{} <= {level}", self.state(state)))).collect();
        self.draft.conjecture(format!("bound-{}", self.state(state)), Topic::Bounds, None, forms);
        Ok(())
    }
}
