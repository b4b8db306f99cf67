//! How large a change of each state is, judged from the equilibria that were seen.

use crate::analysis::equilibria::Point;
use crate::model::Model;

#[derive(Clone, Copy)]
struct Scale {
    /// Above this size changes are relative, and below it they are absolute.
    floor: f64,
    /// The values seen lie within `spread` of `middle`.
    middle: f64,
    spread: f64,
    /// Beyond this size the state counts as unbounded.
    ceiling: f64,
}

#[derive(Clone)]
pub struct BranchScales(Vec<Scale>);

impl BranchScales {
    pub fn new<'a>(model: &Model, points: impl Iterator<Item = &'a Point> + Clone) -> Self {
        let scale = |i: usize| {
            let clear = points.clone().filter(|point| point.state[i].abs() > 1e7 * point.errors[i]);
            Scale::new(clear.map(|point| point.state[i]).collect(), model.initial[i])
        };
        Self((0..model.system.dimension()).map(scale).collect())
    }

    pub fn units(&self, state: &[f64]) -> Vec<f64> {
        let unit = |(scale, x): (&Scale, &f64)| (x.abs() + scale.floor).min((x - scale.middle).abs() + scale.spread);
        self.0.iter().zip(state).map(unit).collect()
    }

    pub fn is_unbounded(&self, state: &[f64]) -> bool {
        self.0.iter().zip(state).any(|(scale, x)| x.abs() > scale.ceiling)
    }

    /// The least and greatest size at which a state was seen, or is expected.
    pub fn sizes(&self, state: usize) -> [f64; 2] {
        let scale = self.0[state];
        [scale.floor, (scale.middle.abs() + scale.spread).max(scale.floor)]
    }
}

impl Scale {
    fn new(mut values: Vec<f64>, initial: f64) -> Self {
        if values.is_empty() {
            values.push(if initial == 0.0 { 1.0 } else { initial });
        }
        let (low, high) = values.iter().fold((values[0], values[0]), |(low, high), &x| (low.min(x), high.max(x)));
        values.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
        let size = values[values.len() - 1].abs();
        Self {
            floor: values[0].abs().max(1e-6 * values[values.len() / 2].abs()),
            middle: (low + high) / 2.0,
            // A state such as a temperature changes little for its size, and all that matters is in that change.
            spread: if high - low > 1e-4 * size { high - low } else { size },
            ceiling: 1e7 * size.max(initial.abs()),
        }
    }
}
