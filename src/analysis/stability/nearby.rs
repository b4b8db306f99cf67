//! Stability from the flow near an equilibrium that has no Jacobian, or no normal form that we can reach.

use super::outcome::Grounds;
use super::trial::{Limits, follow_nearby};
use super::{Judgement, undecided};
use crate::analysis::linearise::Stability;
use crate::expr::{Binary, Interval, Real, Scalar, Wide};
use crate::integrate::{Ending, Tolerance};
use crate::model::LevelSet;
use crate::model::{Feature, Model};
use crate::numeric::linear::largest;
use crate::numeric::linear::{Matrix, spectrum};
use crate::numeric::sign::with_input_error;
use crate::numeric::vector::{difference, inner, length, moved, times};
use crate::random::Random;
use crate::reason::Reason;

const MAX_STEPS: usize = 5_000;
const FOR_EVER: f64 = 1e60;
/// How many directions are looked at, and from how many of them an orbit is followed. A sector of growth that is
/// narrower than about a hundredth of a turn may be missed.
const DIRECTIONS: usize = 400;
const OUTWARD: usize = 3;

/// An entry of the Jacobian whose enclosure is wider than this, relatively, has no one limit, and invasion rates then
/// decide nothing.
const SHARP_ENTRY: f64 = 1e-6;

/// An orbit that ends within this share of its starting distance has returned. An attractor smaller than that round an
/// unstable equilibrium passes for the equilibrium.
const RETURNED_SHARE: f64 = 0.01;

/// How fast orbits may be expected to come and go.
#[derive(Clone, Copy)]
pub(super) enum Approach {
    /// At least exponentially, as on a switch: very near starts tell most.
    Fast,
    /// By terms of higher order, which rounding hides from very near starts. `drift` is the rate of growth that
    /// rounding alone may give, which must not be waited for.
    Slow { drift: f64 },
}

/// Distances are relative to each coordinate's scale.
struct TrialDistances {
    /// Largest first. To be called stable, all orbits must return from the first two.
    radii: &'static [f64],
    escape: f64,
    /// The least distance that the coordinates resolve.
    resolution: f64,
    until: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Returns,
    Escapes,
    Lingers,
}

/// An absent species whose growth rate has a definite sign nearby, even an infinite one as from
/// `-sqrt(S)`, invades or dies out whatever the others do. If all die out, the rest decides.
pub fn by_invasion(model: &Model, state: &[f64]) -> Option<Stability> {
    let (slopes, n) = (model.system.jacobian_tape(), state.len());
    if !model.system.has_only(&[Feature::Forcing, Feature::Switches]) {
        return None;
    }
    let mut inputs = model.inputs(&vec![Interval::ZERO; n], 0.0);
    for (i, [lo, hi]) in model.system.ranges.iter().enumerate() {
        inputs[i] = Interval::around(state[i], 1e-12 * state[i].abs() + 1e-80).intersect(Interval::new(*lo, *hi));
    }
    model
        .parameters
        .iter()
        .zip(&mut inputs[model.system.layout.parameter_range()])
        .for_each(|(&value, input)| *input = with_input_error(value).interval());
    let nearby = slopes.at(&inputs);
    let entry = |i: usize, j: usize| nearby.jacobian()[i * n + j];
    let (absent, rest): (Vec<usize>, Vec<usize>) = (0..n).partition(|&i| slopes.can_be_absent[i] && state[i] == 0.0);
    let per_capita = slopes.per_capita(&model.system, &inputs);
    // With all others absent too, an orbit stays on its axis.
    let soars = |i: usize| {
        let [_, deep, deepest] = growth_on_axis(model, state, i);
        rest.is_empty() && deep > 0.0 && (deepest > 1.001 * deep || deepest == f64::INFINITY)
    };
    if absent.iter().any(|&i| entry(i, i).lo > 0.0 || per_capita[i].is_some_and(|rate| rate.lo > 0.0) || soars(i)) {
        return Some(Stability::Unstable);
    }
    let block =
        |part: fn(Interval) -> f64| Matrix::from_fn(rest.len(), rest.len(), |i, j| part(entry(rest[i], rest[j])));
    let (middle, widths) = (block(Interval::middle), block(Interval::width));
    if absent.is_empty() || widths.iter().zip(&middle).any(|(width, value)| *width > SHARP_ENTRY * value.abs() + 1e-30)
    {
        return None;
    }
    let eigenvalues = spectrum(&middle, &widths)?;
    if eigenvalues.iter().any(|value| value.re > value.error) {
        return Some(Stability::Unstable);
    }
    let decays = absent.iter().all(|&i| entry(i, i).hi < 0.0);
    (decays && !eigenvalues.iter().any(|value| value.is_critical())).then_some(Stability::Stable)
}

/// Rate over state when the absent species `i` is as rare as in the nearest trial orbit, and far rarer.
fn growth_on_axis(model: &Model, state: &[f64], i: usize) -> [f64; 3] {
    let point: Vec<Wide> = state.iter().map(|&x| Wide::constant(x)).collect();
    let mut inputs = model.inputs(&point, 0.0);
    [-55.0, -1e5, -1e7].map(|ln| {
        inputs[i] = Wide::from_ln(ln);
        Wide::binary(Binary::Div, model.system.jacobian_tape().at(&inputs).rates()[i], inputs[i]).value()
    })
}

/// Whether an absent species' growth rate changes sign, or may yet, nearer to zero than any trial orbit starts.
fn trials_mislead(model: &Model, state: &[f64]) -> bool {
    (0..state.len()).filter(|&i| model.system.jacobian_tape().can_be_absent[i] && state[i] == 0.0).any(|i| {
        let [tried, deep, deepest] = growth_on_axis(model, state, i);
        tried * deepest < 0.0 || (deepest != 0.0 && deepest.abs() < 0.999 * deep.abs())
    })
}

pub fn by_flow(model: &Model, state: &[f64], approach: Approach) -> Judgement {
    if matches!(approach, Approach::Fast) && trials_mislead(model, state) {
        return undecided(Reason::GrowthChangesNearer);
    }
    let at_origin = state.iter().all(|&x| x == 0.0);
    let resolution = if at_origin { 0.0 } else { 1e-13 };
    let until = match approach {
        Approach::Fast => FOR_EVER,
        Approach::Slow { drift } => (1.0 / drift).min(FOR_EVER),
    };
    let trial = match approach {
        Approach::Fast if at_origin => TrialDistances { radii: &[1e-20, 1e-24], escape: 1e-13, resolution, until },
        Approach::Fast => TrialDistances { radii: &[1e-8, 1e-10], escape: 1e-4, resolution, until },
        Approach::Slow { .. } if at_origin => {
            TrialDistances { radii: &[1e-5, 1e-7, 1e-9], escape: 1e-2, resolution, until }
        }
        Approach::Slow { .. } => TrialDistances { radii: &[1e-3, 1e-4, 1e-6], escape: 3e-2, resolution, until },
    };
    let worst = |&radius: &f64| {
        let mut worst = Visit::Returns;
        // The search for outward directions costs more than an orbit, and the first orbit often settles it.
        let outward = std::iter::once_with(|| outward_starts(model, state, radius)).flatten();
        for start in starts_near(model, state, radius).into_iter().chain(outward) {
            match visit(model, state, &start, radius, &trial) {
                Visit::Escapes => return Visit::Escapes,
                Visit::Lingers => worst = Visit::Lingers,
                Visit::Returns => {}
            }
        }
        worst
    };
    let first = worst(&trial.radii[0]);
    match first {
        Visit::Escapes if trial.radii[1..].iter().all(|radius| worst(radius) == first) => {
            (Stability::Unstable, Grounds::Flow)
        }
        Visit::Returns if worst(&trial.radii[1]) == first => (Stability::Stable, Grounds::Flow),
        _ => undecided(match approach {
            Approach::Fast => Reason::UnclearWithoutJacobian,
            Approach::Slow { .. } => Reason::UnclearAtZero,
        }),
    }
}

/// Starts in range and with the same totals: along the diagonals, on each axis, and just off it.
pub fn starts_near(model: &Model, state: &[f64], radius: f64) -> Vec<Vec<f64>> {
    let level_set = model.level_set(state);
    let free = &level_set.free;
    let mut directions: Vec<Vec<f64>> = Vec::new();
    for sign in [1.0, -1.0] {
        directions.push(vec![sign; free.len()]);
        directions.push((0..free.len()).map(|k| if k % 2 == 0 { sign } else { -0.6 * sign }).collect());
        for (axis, rest) in (0..free.len()).flat_map(|axis| [(axis, 0.0), (axis, 1e-3)]) {
            directions.push((0..free.len()).map(|k| if k == axis { sign } else { rest }).collect());
        }
    }
    let mut starts: Vec<Vec<f64>> = Vec::new();
    for direction in directions {
        let start = displaced(model, &level_set, state, &times(&direction, radius));
        if model.system.in_range(&start) && !starts.contains(&start) {
            starts.push(start);
        }
    }
    starts
}

/// The state, with the level set's coordinates changed by these shares of their sizes, or the other way at an end.
fn displaced(model: &Model, level_set: &LevelSet, state: &[f64], shares: &[f64]) -> Vec<f64> {
    let (ranges, scales) = (&model.system.ranges, model.scales(state));
    let step = |(&i, share): (&usize, &f64)| {
        let step = share * scales[i];
        if (ranges[i][0]..=ranges[i][1]).contains(&(state[i] + step)) { step } else { -step }
    };
    moved(state, &level_set.lift(&level_set.free.iter().zip(shares).map(step).collect::<Vec<_>>()), 1.0)
}

/// Of many directions, those in which the flow points most nearly straight out. An unstable sector may be narrow.
fn outward_starts(model: &Model, state: &[f64], radius: f64) -> Vec<Vec<f64>> {
    let (level_set, scales, mut random) = (model.level_set(state), model.scales(state), Random::new(0, "directions"));
    let (count, mut best) = (level_set.free.len(), Vec::<(f64, Vec<f64>, Vec<f64>)>::new());
    for trial in 0..if count > 1 { DIRECTIONS } else { 0 } {
        let direction: Vec<f64> = match best.get(trial % OUTWARD).filter(|_| 2 * trial > DIRECTIONS) {
            Some((_, known, _)) => known.iter().map(|along| along * random.log_between(0.8, 1.25)).collect(),
            None => (0..count)
                .map(|_| random.sign() * random.log_between(if trial % 2 == 0 { 0.1 } else { 1e-3 }, 1.0))
                .collect(),
        };
        let start = displaced(model, &level_set, state, &times(&direction, radius / largest(&direction)));
        let (offset, rates) = (times(&difference(&start, state), 1.0 / radius), model.field(&start, 0.0));
        let rates = times(&rates, 1.0 / largest(&rates));
        let cosine = inner(&offset, &rates, &scales) / (length(&offset, &scales) * length(&rates, &scales));
        if cosine.is_finite() && model.system.in_range(&start) {
            best.insert(best.partition_point(|known| known.0 >= cosine), (cosine, direction, start));
            best.truncate(OUTWARD);
        }
    }
    best.into_iter().filter(|known| known.0 > 0.0).map(|known| known.2).collect()
}

fn visit(model: &Model, state: &[f64], start: &[f64], radius: f64, trial: &TrialDistances) -> Visit {
    let scales = model.scales(state);

    let home = (1e-6 * radius).max(trial.resolution);
    let smallest = scales.iter().copied().fold(f64::INFINITY, f64::min);
    let relative = if trial.resolution == 0.0 { 1e-6 } else { (1e-6 * radius).max(2e-14) };
    let tolerance = Tolerance { relative, absolute: 1e-3 * home * smallest };
    let limits = Limits { home, escape: trial.escape, until: trial.until, steps: MAX_STEPS + 1, tolerance };
    let (last, ending) = follow_nearby(model, start, state, &scales, &limits);
    if last > trial.escape || matches!(ending, Ending::BlowUp { .. }) {
        Visit::Escapes
    } else if last < RETURNED_SHARE * radius {
        Visit::Returns
    } else {
        Visit::Lingers
    }
}
