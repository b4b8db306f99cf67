//! What the flow does at the edges of a region.

use crate::evaluate::Evaluator;
use crate::evaluate::program::Edge;
use crate::expr::ast::Relation;
use crate::expr::{NodeId, Rounded};
use crate::numeric::numbers::decimals;
use crate::numeric::sign::Size;

/// The shares of the way from an edge to a point inside at which the speed is compared.
const DEPTHS: [f64; 3] = [1e-5, 1e-8, 1e-11];
/// An edge is reached in finite time if the speed towards it goes as the distance to a power below this. One with a
/// power between this and 1 is taken to be out of reach.
const ARRIVING: f64 = 0.9;
/// Below this power the speed does not vanish on the edge, so the orbit goes through it.
const CROSSING: f64 = 0.1;

/// A number at a state and a time, unless it cannot be told from zero.
pub fn clear_value(evaluator: &mut Evaluator, state: &[Rounded], time: f64, node: NodeId) -> Option<f64> {
    let value = evaluator.at(&at_time(state, time), |at| at.number(node)).ok()?;
    (Size::of(value) == Size::Clear).then_some(value.value)
}

pub fn at_time(state: &[Rounded], time: f64) -> Vec<Rounded> {
    [state, &[Rounded::decimal(time)]].concat()
}

/// A start in a region, and two points next to each other on its way out: the last in it, and the first outside.
pub struct Exit {
    pub inside: Vec<f64>,
    pub inner: Vec<f64>,
    pub outer: Vec<f64>,
}

impl Exit {
    /// Whether, at this time, the flow takes orbits out of the region here (Nagumo's condition, and its like for an
    /// edge that the region leaves out).
    pub fn leaks(&self, evaluator: &mut Evaluator, edges: &[Edge], time: f64) -> bool {
        edges.iter().any(|edge| self.leaks_through(evaluator, edge, time) == Some(true))
    }

    /// Whether the flow points out on both sides of the edge itself, and far faster than the `rate` at which a
    /// distance from it changes further in would make it.
    fn crosses(&self, evaluator: &mut Evaluator, edge: &Edge, time: f64, rate: f64) -> Option<bool> {
        let [inner, outer] = [&self.inner, &self.outer].map(|point| decimals(point));
        let [speed, beyond] = [&inner, &outer].map(|point| clear_value(evaluator, point, time, edge.speed));
        let [from, to] =
            [&inner, &outer].map(|point| evaluator.at(&at_time(point, time), |at| at.number(edge.gap)).ok());
        let (speed, across) = (speed?, to?.value - from?.value);
        Some(
            speed * across > 0.0
                && (0.5..2.0).contains(&(beyond? / speed))
                && speed.abs() > 1e3 * (rate * across).abs(),
        )
    }

    fn leaks_through(&self, evaluator: &mut Evaluator, edge: &Edge, time: f64) -> Option<bool> {
        let [inner, outer] = [&self.inner, &self.outer].map(|point| at_time(&decimals(point), time));
        let [holds, beyond] = [&inner, &outer].map(|point| evaluator.at(point, |at| at.truth(edge.comparison)).ok());
        let holds = holds?.value;
        (holds != beyond?.value).then_some(())?;
        let mut seen = Vec::new();
        for depth in DEPTHS {
            let point: Vec<f64> = self.inner.iter().zip(&self.inside).map(|(a, b)| a + depth * (b - a)).collect();
            let [gap, speed] = [edge.gap, edge.speed].map(|node| clear_value(evaluator, &decimals(&point), time, node));
            seen.extend(gap.zip(speed));
        }
        if let Some(&(gap, speed)) = seen.first()
            && self.crosses(evaluator, edge, time, speed / gap) == Some(true)
        {
            return Some(true);
        }
        let power = |pair: &[(f64, f64)]| libm::log(pair[0].1 / pair[1].1) / libm::log(pair[0].0 / pair[1].0);
        let are_apart = seen.len() >= 2 && seen.windows(2).all(|pair| pair[0].0 / pair[1].0 > 30.0);
        (are_apart && seen.iter().all(|(gap, speed)| gap.signum() != speed.signum())).then_some(())?;
        let steepest = seen.windows(2).map(power).fold(0.0, f64::max);
        let is_left_out = matches!(edge.relation, Relation::Less | Relation::Greater | Relation::NotEqual) == holds;
        // Where the rates jump on the edge, the other side may push back.
        let goes_on = clear_value(evaluator, &decimals(&self.outer), time, edge.speed)
            .is_some_and(|speed| speed.signum() == seen[0].1.signum());
        Some(if is_left_out { steepest < ARRIVING } else { steepest < CROSSING && goes_on })
    }
}
