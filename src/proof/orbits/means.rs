//! Proposes the weights of a Volterra function, and writes its derivative for the inequality of the means.
//!
//! With z for a term over its value at the equilibrium, V′ is a sum of multiples of z − 1. The weights are chosen so
//! that no multiple is positive. Self-limitation is taken out first, since it only adds a negative square.

use std::collections::BTreeMap;

use super::candidates::Kinds;
use super::goal::{Goal, Kind};
use super::knowledge::{Orbits, substituted};
use super::lyapunov::Lyapunov;
use super::terms::Weights;
use super::terms::{Terms, add, by_shape, combined};
use crate::algebra::exact::{Fraction, Polynomial, VariableSet};
use crate::proof::outcome::Attempt;
use crate::proof::text;

/// What one state adds to V′ for a weight of 1.
struct Row {
    terms: Terms,
    squares: Vec<Fraction>,
}

fn degree(shape: &Fraction, states: VariableSet) -> i32 {
    let own = |factor: &Polynomial| {
        factor.terms().iter().map(|term| states.iter().map(|it| term.0.power(it)).sum::<u32>()).max()
    };
    shape.factors().map(|(factor, power)| own(factor).unwrap_or(0) as i32 * power).sum()
}

impl Orbits<'_, '_> {
    fn row(&self, goal: &Goal, variable: usize, kind: Kind, written: &Terms) -> Attempt<Row> {
        let settled = self.limit.settled.keys().map(|it| (*it, goal.symbols[it].clone())).collect();
        let summands =
            written.iter().map(|(shape, size)| substituted(&self.with_totals(&shape.times(size), goal)?, &settled));
        let rate = by_shape(summands.collect::<Attempt<Vec<_>>>()?, self.moving())?;
        if kind == Kind::Linear {
            return Ok(Row { terms: rate, squares: Vec::new() });
        }
        let (itself, value, slope) =
            (Fraction::variable(variable), &goal.symbols[&variable], goal.slope(variable, kind)?);
        let mut row = Row { terms: Terms::new(), squares: Vec::new() };
        for (shape, size) in &rate {
            let (mut shape, mut size, own) = (shape.clone(), size.clone(), shape.separated(VariableSet::of(variable)));
            let power = degree(&own[0], VariableSet::of(variable));
            let is_power = own[0] == itself.power(power)?;
            let kept = match own[1] == 1.into() {
                true => Some(itself.clone()).filter(|_| power > 1),
                false => Some(own[1].clone())
                    .filter(|feed| power > 0 && rate.get(feed).is_some_and(|it| self.estimate(it) > 0.0)),
            };
            if let Some(kept) = kept.filter(|_| is_power && self.estimate(&size) < 0.0) {
                let held = value.power(power - degree(&kept, VariableSet::of(variable)))?;
                row.squares.push(shape.minus(&kept.times(&held))?.times(&size).times(&slope));
                (shape, size) = (kept, size.times(&held));
            }
            add(&mut row.terms, shape.over(&itself)?, &size.times(value).negated())?;
            add(&mut row.terms, shape, &size)?;
        }
        Ok(row)
    }

    /// Weights that cancel the terms which might otherwise be positive, from the highest degree down.
    fn cancelling(&self, rows: &BTreeMap<usize, Row>) -> Attempt<Weights> {
        let mut shapes: Vec<&Fraction> =
            rows.values().flat_map(|row| row.terms.keys()).filter(|it| it.as_rational().is_none()).collect();
        shapes.sort_by_key(|shape| (-degree(shape, self.moving()), shape.factors().count() == 1, *shape));
        shapes.dedup();
        // Each weight, as a combination of those that are still free.
        let mut weights: BTreeMap<usize, Terms> =
            rows.keys().map(|&it| (it, [(Fraction::variable(it), 1.into())].into())).collect();
        for shape in shapes {
            let sizes: Vec<(usize, &Fraction)> =
                rows.iter().filter_map(|(it, row)| Some((*it, row.terms.get(shape)?))).collect();
            let mut equation = combined(sizes.iter().map(|(variable, size)| (*size, &weights[variable])))?;
            equation.retain(|_, size| self.estimate(size) != 0.0);
            let with_sign = |sign: f64| equation.iter().filter(move |(_, size)| self.estimate(size) * sign > 0.0);
            let (gains, losses): (Vec<_>, Vec<_>) = (with_sign(1.0).collect(), with_sign(-1.0).collect());
            // A weight that stands alone on its side is a positive combination of the others.
            let alone = [&gains, &losses].into_iter().filter(|side| side.len() == 1).map(|side| side[0]).min();
            let Some((solved, size)) = alone.filter(|_| !gains.is_empty() && !losses.is_empty()) else { continue };
            for weight in weights.values_mut() {
                let Some(share) = weight.remove(solved) else { continue };
                for (other, own) in equation.iter().filter(|(other, _)| *other != solved) {
                    add(weight, other.clone(), &own.times(&share).over(size)?.negated())?;
                }
            }
        }
        let plain: Weights = weights
            .into_iter()
            .map(|(it, weight)| Ok((it, Fraction::sum(weight.into_values())?)))
            .collect::<Attempt<_>>()?;
        let first = plain.values().next().cloned().unwrap_or_default();
        plain.iter().map(|(&it, weight)| Ok((it, weight.over(&first)?))).collect()
    }

    /// The weights, unless they are `given`, and the reason that goes with them.
    pub fn by_means(
        &mut self,
        goal: &Goal,
        kinds: &Kinds,
        given: Option<&Weights>,
    ) -> Attempt<Option<(Weights, Lyapunov)>> {
        if kinds.values().any(|kind| *kind == Kind::Square) || self.moving() != self.flow.variables() {
            return Ok(None);
        }
        let written = self.terms()?;
        let rows = kinds
            .iter()
            .map(|(&it, &kind)| Ok((it, self.row(goal, it, kind, &written[&it])?)))
            .collect::<Attempt<BTreeMap<_, _>>>()?;
        let weights = given.map_or_else(|| self.cancelling(&rows), |given| Ok(given.clone()))?;
        let mut parts: Vec<Fraction> =
            rows.iter().flat_map(|(it, row)| row.squares.iter().map(|square| square.times(&weights[it]))).collect();
        // The multiple of each z − 1, and the terms that vanish at the equilibrium.
        let (mut multiples, mut vanishing) = (Terms::new(), Vec::new());
        for (shape, size) in combined(rows.iter().map(|(it, row)| (&weights[it], &row.terms)))? {
            let there = goal.at(&shape)?;
            if there.is_zero() {
                vanishing.push(size.times(&shape));
            } else if shape.as_rational().is_none() && self.estimate(&size) != 0.0 {
                add(&mut multiples, shape.over(&there)?, &size.times(&there))?;
            }
        }
        // A saturating term rises more slowly than the state in it: z lies between 1 and that state's ratio u.
        while let Some((z, size)) =
            multiples.iter().find(|(_, size)| self.estimate(size) > 0.0).map(|(z, size)| (z.clone(), size.clone()))
        {
            let is_partner = |(u, other): &(&Fraction, &Fraction)| {
                self.estimate(other) < 0.0 && self.used_by(u.variables()) == self.used_by(z.variables())
            };
            let partner = multiples
                .iter()
                .filter(is_partner)
                .max_by_key(|(u, _)| degree(u, self.moving()))
                .map(|(u, _)| u.clone());
            let Some(u) = partner.filter(|u| degree(u, self.moving()) > degree(&z, self.moving())) else {
                return Ok(None);
            };
            parts.push(z.minus(&u)?.times(&z.minus(&1.into())?).over(&z)?.times(&size));
            add(&mut multiples, u.over(&z)?, &size.negated())?;
            add(&mut multiples, u, &size)?;
            multiples.remove(&z);
            multiples.retain(|_, size| self.estimate(size) != 0.0);
        }
        let is_negative = |term: &Fraction| self.estimate(&term.separated(self.moving())[1]) <= 0.0;
        parts.extend(if vanishing.iter().all(is_negative) { vanishing } else { vec![Fraction::sum(vanishing)?] });
        // A ratio and its inverse make a square.
        for (z, size) in multiples.clone() {
            let inverse = z.power(-1)?;
            let is_even = |other: &Fraction| other.minus(&size).is_ok_and(|gap| self.estimate(&gap) == 0.0);
            if multiples.get(&inverse).is_some_and(is_even)
                && multiples.remove(&z).and(multiples.remove(&inverse)).is_some()
            {
                parts.push(z.minus(&1.into())?.power(2)?.over(&z)?.times(&size));
            }
        }
        let mut reason = self.with_parts(Some(goal), parts)?;
        let variables = &self.prover.translator.variables;
        let term = |(z, size): (&Fraction, &Fraction)| {
            text::times(variables, &size.negated(), &format!("(1 - {})", text::fraction(variables, z)?))
        };
        let terms = reason
            .derivative
            .take()
            .map(|first| [first].into_iter().filter(|it| it != "0").map(Some).chain(multiples.iter().map(term)));
        reason.derivative = terms
            .and_then(|terms| terms.collect::<Option<_>>())
            .map(text::sum)
            .filter(|it| it.len() <= 3 * text::MAX_PRINTED);
        for (z, size) in &multiples {
            reason.means.push([goal.expanded(self, &size.negated())?, goal.expanded(self, z)?]);
        }
        Ok(Some((weights, reason)))
    }
}
