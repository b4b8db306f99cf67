//! Proposes weights for which V′ is a negative quadratic form, and writes it as a sum of squares.

use super::candidates::Kinds;
use super::goal::{Goal, Kind};
use super::knowledge::{Orbits, Target};
use super::terms::Weights;
use crate::algebra::exact::{Fraction, VariableSet};
use crate::proof::outcome::Attempt;

/// The part of V′ that a state gives is its offset from the equilibrium times this: its rate, or its rate per head.
fn growth(rates: &Target, variable: usize, kind: Kind) -> Attempt<Fraction> {
    let rate = &rates[&variable];
    Ok(if kind == Kind::Square { rate.clone() } else { rate.factored()?.over(&Fraction::variable(variable))? })
}

impl Orbits<'_, '_> {
    pub fn rates_of(&mut self, block: VariableSet) -> Attempt<Target> {
        block.iter().map(|variable| Ok((variable, self.speed_of(&[(variable, 1.into())].into())?))).collect()
    }

    /// Those that make the cross terms at the equilibrium cancel or match, those that even out the squares, and ones.
    pub fn quadratic_weights(&self, rates: &Target, goal: &Goal, kinds: &Kinds) -> Attempt<Vec<Weights>> {
        let mut sizes = std::collections::BTreeMap::new();
        for (&variable, &kind) in kinds {
            let growth = growth(rates, variable, kind)?;
            for &by in kinds.keys() {
                let slope = goal.at(&growth.derivative(by)?)?;
                sizes.insert((variable, by), if self.estimate(&slope) < 0.0 { slope.negated() } else { slope });
            }
        }
        let is_there = |i: usize, j: usize| self.estimate(&sizes[&(i, j)]) > 0.0;
        let mut paired: Weights = kinds.keys().take(1).map(|&first| (first, 1.into())).collect();
        while let Some(&next) = kinds.keys().find(|it| !paired.contains_key(it)) {
            let mut pairs = paired.keys().flat_map(|&i| kinds.keys().map(move |&j| (i, j)));
            let (next, weight) =
                match pairs.find(|&(i, j)| !paired.contains_key(&j) && is_there(i, j) && is_there(j, i)) {
                    Some((i, j)) => (j, paired[&i].times(&sizes[&(i, j)]).over(&sizes[&(j, i)])?),
                    None => (next, 1.into()),
                };
            paired.insert(next, weight);
        }
        let even = kinds.keys().map(|&it| Some((it, sizes[&(it, it)].power(-1).ok()?))).collect::<Option<Weights>>();
        let mut all = vec![paired];
        for weights in even.into_iter().chain([kinds.keys().map(|&it| (it, 1.into())).collect()]) {
            all.extend((!all.contains(&weights)).then_some(weights));
        }
        Ok(all)
    }

    pub fn by_squares(&self, rates: &Target, goal: &Goal, kinds: &Kinds, weights: &Weights) -> Attempt<Vec<Fraction>> {
        let (mut form, mut parts) = (Vec::new(), Vec::new());
        for (&variable, &kind) in kinds {
            let growth = growth(rates, variable, kind)?;
            let (offset, there) = (
                Fraction::variable(variable).minus(&goal.symbols[&variable])?.times(&weights[&variable]),
                goal.at(&growth)?,
            );
            // At the equilibrium, only an absent state has a growth that need not be zero.
            form.push(offset.times(&growth.minus(&there)?));
            parts.extend((kind == Kind::Linear).then(|| offset.times(&there)));
        }
        let form = Fraction::sum(form)?;
        // Where every term falls, as among competitors that all die out, completing squares would only hide it.
        let squares = self.squares(&form, kinds.keys().copied().collect())?;
        let points =
            self.draw_points(&self.region(), Some(&goal.target), 8, &mut crate::random::Random::new(0, "squares"))?;
        let is_fit = squares.iter().all(|square| points.iter().all(|point| square.estimate(point) <= 0.0));
        Ok([if is_fit { squares } else { vec![form] }, parts].concat())
    }

    /// Completes the square in one state after another. The last part is what is left.
    pub fn squares(&self, form: &Fraction, states: VariableSet) -> Attempt<Vec<Fraction>> {
        let (mut rest, mut parts) = (form.factored()?, Vec::new());
        for variable in states.iter() {
            let own = rest.factors().find(|(factor, power)| *power % 2 == 1 && factor.degree(variable) == 2);
            let Some(quadratic) = own.map(|(factor, _)| factor.clone()) else { continue };
            let (outside, leading) = (rest.over(&(&quadratic).into())?, &quadratic.coefficients(variable)[2]);
            let square = Fraction::from(&quadratic.derivative(variable))
                .factored()?
                .power(2)?
                .over(&(&leading.scaled(&4.into())).into())?;
            rest = Fraction::from(&quadratic).minus(&square)?.times(&outside).factored()?;
            parts.push(square.times(&outside));
        }
        parts.push(rest);
        Ok(parts)
    }
}
