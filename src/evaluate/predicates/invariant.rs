//! `invariant`: looks along the region's edge for a place where the flow points out, then follows it.

use super::Ruling;
use super::edges::Exit;
use super::escape::{escape, pace};
use super::starts::Starts;
use crate::evaluate::doubt::Doubt;
use crate::evaluate::logic::{Decision, NoValue};
use crate::evaluate::program::{PredicateCall, Region};
use crate::evaluate::states::{Frame, StateSample};
use crate::evaluate::witness::Witness;
use crate::evaluate::{Depth, Evaluator};
use crate::expr::Rounded;
use crate::numeric::numbers::{decimals, simulated, values};
use crate::numeric::search::Evidence;
use crate::reason::Reason;

/// The relative length of the step that tests the flow's direction.
const PROBE: f64 = 1e-6;

/// A point this near a switch, relatively, is on it, and an open edge there makes the claim undecided. A switch that
/// misses the edge by more is not suspected.
const ON_SWITCH: f64 = 1e-12;

pub fn decide<'a>(evaluator: &mut Evaluator<'a>, call: &'a PredicateCall) -> Result<Ruling, NoValue> {
    let region = &call.regions[0];
    let mut starts = Starts::new(evaluator, Some(region), &[]);
    let (edge_points, orbits) = match evaluator.depth {
        Depth::Screening => (6, 0),
        Depth::Normal => (24, 1),
        Depth::Thorough => (600, 24),
    };
    evaluator.notes.screened |= evaluator.depth == Depth::Screening;
    let (mut suspects, mut margin) = (Vec::new(), 1.0_f64);
    let (tried, is_stopped);
    let (times, mut outflow) = (evaluator.model().trial_times(), None::<(Vec<f64>, f64)>);
    if let Some(given) = evaluator.start {
        suspects.extend(starts.admit(evaluator, decimals(given)).map(|x| values(&x)));
        tried = suspects.len();
        is_stopped = false;
    } else {
        let scales: Vec<f64> = starts.frame.axes.iter().map(|axis| axis.scale).collect();
        let everywhere = Frame::new(evaluator, &scales, None);
        let mut points = starts.edges(evaluator);
        points.extend((0..edge_points).map_while(|_| starts.draw(evaluator)));
        tried = points.len();
        let mut leaks = Vec::new();
        for (index, inside) in points.iter().enumerate() {
            let exit = exit_from(evaluator, inside, &everywhere, &mut starts);
            if let Some(exit) = exit.as_ref().filter(|_| outflow.is_none())
                && let Some(&time) = times.iter().find(|&&time| exit.leaks(evaluator, &call.edges, time))
            {
                outflow = Some((exit.inner.clone(), time));
            }
            for point in std::iter::once(values(inside)).chain(exit.map(|exit| exit.inner)) {
                let push = push(evaluator, &point, region);
                margin = margin.min(push.abs());
                leaks.extend((push < 0.0).then_some((push, point)));
            }
            suspects.extend((index + orbits >= points.len()).then(|| values(inside)));
        }
        is_stopped = leaks.iter().any(|leak| is_on_open_switch(evaluator, &leak.1, region));
        leaks.sort_by(|a, b| a.0.total_cmp(&b.0));
        suspects.splice(
            0..0,
            outflow.iter().map(|(start, _)| start.clone()).chain(leaks.into_iter().take(2 + orbits).map(|leak| leak.1)),
        );
    }

    let telling = outflow.as_ref().map_or(0.0, |(_, time)| *time);
    for start in suspects {
        // An orbit that is not seen to leave is no evidence either way: the flow on the edges is.
        let Some(ending) = escape(evaluator, &start, region, &call.edges, telling).found() else { continue };
        // An edge that repels is left for a rounding error. A true leak also drains the starts next to it.
        if starts
            .just_inside(evaluator, &start)
            .is_none_or(|inner| escape(evaluator, &inner, region, &call.edges, telling).found().is_some())
        {
            evaluator.notes.screened = false;
            return Ok(
                Ruling::new(Decision::plainly(false), Evidence::Simulation).seeing(Witness::Orbit { start, ending })
            );
        }
    }
    if is_stopped {
        return Err(Doubt::Suspected(Reason::SwitchOnOpenEdge).into());
    }
    if outflow.is_some() {
        return Err(Doubt::Suspected(Reason::FlowsOut).into());
    }
    if tried == 0 {
        return Err(Doubt::NoStart.into());
    }
    Ok(Ruling::new(Decision::new(true, margin), Evidence::Simulation).seeing(Witness::EveryOrbit { starts: tried }))
}

/// Whether the rates jump on an edge that the region leaves out, so that an orbit may slide along it.
fn is_on_open_switch(evaluator: &mut Evaluator, point: &[f64], region: &Region) -> bool {
    let (model, state) = (evaluator.model(), simulated(point, ON_SWITCH));
    let is_on_switch = || !model.system.jacobian_tape().at(&evaluator.model().inputs(&state, 0.0)).is_smooth();
    model.system.jacobian_tape().jumps
        && is_on_switch()
        && evaluator.at(&state, |at| at.truth(region.condition)).is_ok_and(|inside| !inside.value)
}

/// Where the way from a start to some state outside the region leaves it.
fn exit_from(evaluator: &mut Evaluator, inside: &[Rounded], everywhere: &Frame, starts: &mut Starts) -> Option<Exit> {
    let count = inside.len();
    let mut outside = (0..6).find_map(|_| {
        let mut state =
            everywhere.state(evaluator, &StateSample::on_edge(count, &mut starts.random, 5.0).picks, None)?;
        // Moving along one axis reaches the parts of the edge that lie near the other axes.
        if starts.random.chance(0.6) {
            let axis = starts.random.below(count);
            state = (0..count).map(|index| if index == axis { state[index] } else { inside[index] }).collect();
        }
        starts.admit(evaluator, state.clone()).is_none().then_some(state)
    })?;
    let (start, mut inside) = (values(inside), inside.to_vec());
    for _ in 0..44 {
        let middle: Vec<_> =
            inside.iter().zip(&outside).map(|(a, b)| Rounded::decimal(0.5 * (a.value + b.value))).collect();
        match starts.admit(evaluator, middle.clone()) {
            Some(admitted) => inside = admitted,
            None => outside = middle,
        }
    }
    // A refused point is taken on the level set of the totals too.
    starts.level(evaluator, &mut outside);
    Some(Exit { inside: start, inner: values(&inside), outer: values(&outside) })
}

/// How far a tiny step along the flow ends inside the region, against its length; negative if outside.
fn push(evaluator: &mut Evaluator, point: &[f64], region: &Region) -> f64 {
    let rates = evaluator.model().field(point, 0.0);
    let moved = pace(evaluator, point, &rates)
        .map(|time| point.iter().zip(&rates).map(|(x, rate)| x + PROBE * time * rate).collect::<Vec<_>>());
    let inside = moved.and_then(|moved| evaluator.in_closure(&simulated(&moved, 1e-14), region.condition).ok());
    inside.map_or(1.0, |inside| (inside.margin / PROBE).clamp(-1.0, 1.0))
}
