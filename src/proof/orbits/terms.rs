//! The equations as sums of terms, such as a coefficient times `S*I/(1 + k*I)`. They only suggest what to try.

use std::collections::BTreeMap;

use super::knowledge::Orbits;
use crate::algebra::exact::{Fraction, TooLarge, VariableSet};
use crate::expr::{Binary, Node, NodeId, Unary};
use crate::proof::outcome::Attempt;

const MAX_TERMS: usize = 60;

/// From the part of each term that has the states, its shape, to its coefficient.
pub type Terms = BTreeMap<Fraction, Fraction>;

/// By the variables of the coordinates.
pub type Weights = BTreeMap<usize, Fraction>;

pub fn total(weights: &Weights) -> Attempt<Fraction> {
    Ok(Fraction::sum(weights.iter().map(|(&variable, weight)| Fraction::variable(variable).times(weight)))?)
}

pub fn add(terms: &mut Terms, shape: Fraction, size: &Fraction) -> Attempt<()> {
    let sum = terms.remove(&shape).unwrap_or_default().plus(size)?;
    terms.extend((!sum.is_zero()).then_some((shape, sum)));
    Ok(())
}

pub fn combined<'a>(rows: impl IntoIterator<Item = (&'a Fraction, &'a Terms)>) -> Attempt<Terms> {
    let mut sum = Terms::new();
    for (weight, row) in rows {
        row.iter().try_for_each(|(shape, size)| add(&mut sum, shape.clone(), &size.times(weight)))?;
    }
    Ok(sum)
}

/// Multiplies out the numerators.
pub fn by_shape(summands: impl IntoIterator<Item = Fraction>, states: VariableSet) -> Attempt<Terms> {
    let mut terms = Terms::new();
    for summand in summands {
        let [shape, size] = summand.separated(states);
        let above = Fraction::from(&shape.numerator().expand()?);
        let below = shape.over(&above)?.factored()?;
        for (monomial, own) in shape.numerator().expand()?.collected(states) {
            add(&mut terms, Fraction::from(&monomial).times(&below), &size.times(&Fraction::from(&own).factored()?))?;
        }
    }
    Ok(terms)
}

impl Orbits<'_, '_> {
    /// The coordinates, with the roots and functions of them.
    pub fn moving(&self) -> VariableSet {
        self.flow.variables() | self.prover.translator.variables.depending_on(self.flow.variables())
    }

    /// By the variables of the coordinates. At a kink they are those of the first side.
    pub fn terms(&mut self) -> Attempt<BTreeMap<usize, Terms>> {
        let mut rows = BTreeMap::new();
        for coordinate in self.flow.coordinates.clone() {
            let summands = self.summands(coordinate.node, 0)?;
            rows.insert(coordinate.variable, by_shape(summands, self.moving())?);
        }
        Ok(rows)
    }

    fn summands(&mut self, node: NodeId, depth: usize) -> Attempt<Vec<Fraction>> {
        let whole = |it: &mut Self, node: NodeId| {
            let cases = it.prover.translator.number(node, it.flow.frame)?.cases;
            Attempt::Ok(cases.into_iter().next().map(|(_, value)| value).unwrap_or_default())
        };
        let graph = &self.prover.translator.graph;
        let has_states = graph.variables(&[node]).first().is_some_and(|&first| first < self.flow.point.len());
        let negated = |all: Vec<Fraction>| all.iter().map(Fraction::negated).collect::<Vec<_>>();
        let summands = match graph.node(node) {
            _ if !has_states || depth > MAX_TERMS => vec![whole(self, node)?],
            Node::Unary(Unary::Neg, a) => negated(self.summands(a, depth + 1)?),
            Node::Binary(Binary::Add, a, b) => [self.summands(a, depth + 1)?, self.summands(b, depth + 1)?].concat(),
            Node::Binary(Binary::Sub, a, b) => {
                [self.summands(a, depth + 1)?, negated(self.summands(b, depth + 1)?)].concat()
            }
            Node::Binary(Binary::Mul, a, b) => {
                let (a, b) = (self.summands(a, depth + 1)?, self.summands(b, depth + 1)?);
                a.iter().flat_map(|a| b.iter().map(|b| a.times(b))).collect()
            }
            Node::Binary(Binary::Div, a, b) => {
                let inverse = whole(self, b)?.power(-1)?;
                self.summands(a, depth + 1)?.iter().map(|a| a.times(&inverse)).collect()
            }
            _ => vec![whole(self, node)?],
        };
        if summands.len() > MAX_TERMS { Err(TooLarge.into()) } else { Ok(summands) }
    }
}
