//! Whether the orbit of one start leaves a region.

use super::edges::{at_time, clear_value};
use crate::evaluate::program::Edge;
use crate::integrate::Step;
use crate::model::Forcing;
use crate::numeric::numbers::{decimals, simulated, values};
use crate::numeric::roots::first_true;
use std::ops::ControlFlow;

use crate::evaluate::Evaluator;
use crate::evaluate::program::Region;
use crate::evaluate::witness::OrbitEnd;
use crate::expr::Rounded;
use crate::integrate::{Ending, Flow, Tolerance};
use crate::numeric::search::{Evidence, Search};
use crate::reason::Reason;

const MAX_STEPS: usize = 300;
/// The steps allowed until a forcing has shown all its forms.
const MAX_FORCED_STEPS: usize = 50_000;

/// How long an orbit is followed, in units of its time scale at the start. One that leaves later is missed.
const HORIZON: f64 = 1e9;

/// Adds to each state's error what the errors of the others have fed into it.
fn with_inherited_errors(evaluator: &Evaluator, state: &[Rounded], time: f64) -> Vec<Rounded> {
    let (model, n) = (evaluator.model(), state.len());
    let here = model.system.jacobian_tape().at(&evaluator.model().inputs(state, time));
    let widened = |(i, x): (usize, &Rounded)| {
        let slope = |j: usize| here.jacobian()[i * n + j].value;
        let fed: f64 = (0..n).filter(|&j| j != i).map(|j| slope(j).abs() * state[j].error).sum();
        let inherited = fed * time.min(1.0 / slope(i).abs());
        Rounded::new(x.value, x.error + if x.error > 0.0 && inherited.is_finite() { inherited } else { 0.0 })
    };
    state.iter().enumerate().map(widened).collect()
}

/// The time in which the fastest state changes by its own size; `None` at rest or where the rates are undefined.
pub fn pace(evaluator: &Evaluator, point: &[f64], rates: &[f64]) -> Option<f64> {
    let speed = |((x, rate), scale): ((&f64, &f64), &f64)| rate.abs() / (x.abs() + 1e-6 * scale);
    let speeds = point.iter().zip(rates).zip(evaluator.compiled.scales()).map(speed);
    Some(1.0 / speeds.sum::<f64>()).filter(|time| time.is_normal())
}

/// Whether a state can reach zero in finite time: next to zero, its rate is far more than proportional to it.
fn can_die_out(evaluator: &Evaluator, state: &[f64], index: usize, time: f64) -> bool {
    let mut almost = state.to_vec();
    almost[index] = 1e-280;
    evaluator.model().field(&almost, time)[index] < -1e-270
}

/// Where a step that ends inside a region has passed through an edge that is not in it, as that of `x != 1`.
/// `sides` keeps the last clear sign of each edge's gap.
fn crossing(
    evaluator: &mut Evaluator,
    step: &Step,
    end: &[Rounded],
    edges: &[Edge],
    sides: &mut [Option<bool>],
    region: &Region,
) -> Option<OrbitEnd> {
    let mut state = values(end);
    for (edge, side) in edges.iter().zip(sides) {
        let Some(now) = clear_value(evaluator, end, step.to, edge.gap).map(|gap| gap > 0.0) else { continue };
        if side.replace(now) != Some(!now)
            || !evaluator.at(&at_time(end, step.to), |at| at.truth(region.condition)).ok()?.value
        {
            continue;
        }
        let time = first_true(step.from, step.to, 80, |time| {
            step.at(time, &mut state);
            evaluator
                .at(&at_time(&decimals(&state), time), |at| at.number(edge.gap))
                .is_ok_and(|gap| (gap.value > 0.0) == now)
        });
        step.at(time, &mut state);
        if !evaluator.at(&at_time(&simulated(&state, 1e-13), time), |at| at.truth(region.condition)).ok()?.value {
            return Some(OrbitEnd::Leaves { time, state });
        }
    }
    None
}

/// Where the orbit of a start is furthest outside the region on its first excursion, if it clearly leaves.
/// It is followed at least to the time `telling`.
pub fn escape(
    evaluator: &mut Evaluator,
    start: &[f64],
    region: &Region,
    edges: &[Edge],
    telling: f64,
) -> Search<OrbitEnd> {
    let set = evaluator.set;

    let pace = pace(evaluator, start, &set.model().field(start, 0.0)).unwrap_or(1.0);
    let tolerance = if set.is_thorough() { 1e-11 } else { 1e-8 };
    let (mut largest, mut steps) = (start.to_vec(), 0);
    let (mut worst, mut state) = (None::<(f64, OrbitEnd)>, start.to_vec());
    // An orbit that leaves a line or surface does so at once; later on, only rounding errors would have grown.
    let (model, mut sides) = (set.model(), vec![None; edges.len()]);
    let forced = 1.2 * model.transition_times(start).pop().unwrap_or(0.0).max(telling)
        + Forcing::new(model).map_or(0.0, |forcing| 3.0 * forcing.period);
    let until = if region.equalities.is_empty() { (pace * HORIZON).max(forced) } else { pace };
    let ending = Flow::new(set.model()).run(start, until, Tolerance::new(tolerance), &mut |step| {
        // An excursion from the edge may be over within the first step.
        for share in if steps == 0 { &[1e-3, 0.03, 0.3, 1.0][..] } else { &[1.0] } {
            let time = step.from + share * (step.to - step.from);
            if *share == 1.0 {
                state.copy_from_slice(step.state)
            } else {
                step.at(time, &mut state)
            }
            let mut blurred = Vec::new();
            for (index, &x) in state.iter().enumerate() {
                largest[index] = largest[index].abs().max(x.abs());
                // An exact zero stands, unless it is a decay that has underflowed.
                let exact = x == 0.0 && (start[index] == 0.0 || can_die_out(evaluator, &state, index, time));
                blurred.push(Rounded::new(x, if exact { 0.0 } else { 3.0 * tolerance * largest[index] }));
            }
            if *share == 1.0
                && worst.is_none()
                && let Some(end) = crossing(evaluator, step, &blurred, edges, &mut sides, region)
            {
                worst = Some((-1.0, end));
                return ControlFlow::Break(());
            }
            let mut inside = evaluator.in_closure(&at_time(&blurred, time), region.condition);
            if inside.as_ref().is_ok_and(|inside| !inside.value) {
                inside = evaluator
                    .in_closure(&at_time(&with_inherited_errors(evaluator, &blurred, time), time), region.condition);
            }
            match inside {
                Ok(out) if !out.value && worst.as_ref().is_none_or(|worst| out.margin < worst.0) => {
                    worst = Some((out.margin, OrbitEnd::Leaves { time, state: state.clone() }));
                }
                _ if worst.is_some() => return ControlFlow::Break(()),
                _ => {}
            }
        }
        steps += 1;
        let plain = worst.as_ref().is_some_and(|worst| worst.0 < -0.05);
        if plain || steps >= if step.to < forced { MAX_FORCED_STEPS } else { MAX_STEPS } {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    match (worst, ending) {
        (Some((_, end)), _) => Search::Found(end, Evidence::Simulation),
        (None, Ending::Reached) => Search::Excluded(Evidence::Simulation),
        (None, Ending::Stopped) => Search::Open(Reason::StepsSpent { steps }),
        (None, ending) => Search::Open(ending.reason()),
    }
}
