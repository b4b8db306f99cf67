//! What simulation says of an equilibrium. It uses no eigenvalue, so it is a check on them.

use serde::{Deserialize, Serialize};

use super::trial::{Limits, follow_nearby};
use crate::integrate::{Ending, Tolerance};
use crate::model::Model;
use crate::random::Random;

/// Distances from the equilibrium, relative to each state's own size.
const NUDGE: f64 = 1e-5;
const RETURNED: f64 = 1e-8;
const DEPARTED: f64 = 1e-2;
const STARTS: usize = 4;
const STEPS: usize = 20_000;
/// Long enough for a return like 1/t; an adaptive step makes it cheap.
const UNTIL: f64 = 1e13;

/// Ordered so that the greatest outcome of several orbits speaks for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Perturbed {
    Returns,
    /// It neither came back nor went away within the steps allowed.
    Stays,
    /// It could not be followed.
    Lost,
    Departs,
}

/// Follows a few starts near `state`, inside the ranges and with the same conserved totals.
pub fn perturb(model: &Model, state: &[f64], others: &[Vec<f64>]) -> Perturbed {
    let system = &model.system;
    // An absent species is measured by the least amount at which it is seen elsewhere.
    let least = |index: usize| model.size_span(index, others)[0];
    let sizes: Vec<f64> = state.iter().enumerate().map(|(i, &x)| if x == 0.0 { least(i) } else { x.abs() }).collect();
    let level_set = model.level_set(state);
    let mut random = Random::new(0, "perturbation");
    let mut draw = |attempt: usize| {
        let change = (0..state.len()).map(|index| {
            let [low, high] = system.ranges[index];
            let either = if attempt < 2 { 1.0 - 2.0 * attempt as f64 } else { random.sign() };
            let sign = if state[index] <= low {
                1.0
            } else if state[index] >= high {
                -1.0
            } else {
                either
            };
            sign * NUDGE * sizes[index] * random.between(0.5, 1.0)
        });
        let change = level_set.lift(&level_set.coordinates(&change.collect::<Vec<f64>>()));
        // A state that a total ties to larger ones must not start far away either.
        let excess = change.iter().zip(&sizes).map(|(change, size)| change.abs() / (NUDGE * size)).fold(1.0, f64::max);
        state.iter().zip(change).map(|(value, change)| value + change / excess).collect::<Vec<f64>>()
    };
    let starts = (0..8 * STARTS).map(&mut draw).filter(|start| system.in_range(start)).take(STARTS);
    let mut worst = None;
    for start in starts {
        worst = worst.max(Some(follow(model, &start, state, &sizes)));
        if worst == Some(Perturbed::Departs) {
            break;
        }
    }
    worst.unwrap_or(Perturbed::Lost)
}

fn follow(model: &Model, start: &[f64], state: &[f64], sizes: &[f64]) -> Perturbed {
    let limits =
        Limits { home: RETURNED, escape: DEPARTED, until: UNTIL, steps: STEPS, tolerance: Tolerance::new(1e-11) };
    let (distance, ending) = follow_nearby(model, start, state, sizes, &limits);
    match ending {
        _ if distance >= DEPARTED => Perturbed::Departs,
        _ if distance < RETURNED => Perturbed::Returns,
        Ending::Reached | Ending::Stopped => Perturbed::Stays,
        _ => Perturbed::Lost,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn simulation_alone_tells_the_textbook_cases_apart() {
        let cases: [(&str, &[f64], Perturbed); 7] = [
            ("x = 'x*(1 - x)'", &[1.0], Perturbed::Returns),
            ("x = 'x*(1 - x)'", &[0.0], Perturbed::Departs),
            ("x = '-x^2'", &[0.0], Perturbed::Returns),
            ("x = '-(x - 1)^2'", &[1.0], Perturbed::Departs),
            ("x = 'x*(1 - y)'\ny = 'y*(x - 1)'", &[1.0, 1.0], Perturbed::Stays),
            ("x = '-100*x'\ny = '1e-4*y'", &[0.0, 0.0], Perturbed::Departs),
            ("x = 'y - x'\ny = 'x - y'", &[1.0, 1.0], Perturbed::Returns),
        ];
        for (equations, state, expected) in cases {
            let model = crate::study::from_text(&format!("[equations]\n{equations}")).unwrap().model().unwrap();
            assert_eq!(perturb(&model, state, &[]), expected, "{equations}");
        }
    }
}
