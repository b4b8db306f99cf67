//! `invariant`: looks along the region's edge for a place where the flow points out, then follows it.

use std::ops::ControlFlow;

use super::Seen;
use super::starts::Starts;
use crate::evaluate::doubt::Doubt;
use crate::evaluate::logic::Decision;
use crate::evaluate::program::Region;
use crate::evaluate::states::{Frame, StateSample};
use crate::evaluate::witness::{OrbitEnd, Witness};
use crate::evaluate::{Depth, Evaluator};
use crate::expr::Rounded;
use crate::integrate::{Flow, Tolerance};
use crate::numeric::numbers::{decimals, simulated, values};
use crate::numeric::search::Evidence;

/// The relative length of the step that tests the flow's direction.
const PROBE: f64 = 1e-6;
const MAX_STEPS: usize = 300;

impl<'a> Evaluator<'a> {
    pub(super) fn invariant(&mut self, region: &'a Region) -> Seen {
        let mut starts = Starts::new(self, Some(region), &[]);
        let (edge_points, orbits) = match self.depth {
            Depth::Screening => (6, 0),
            Depth::Normal => (24, 1),
            Depth::Thorough => (600, 24),
        };
        self.notes.screened |= self.depth == Depth::Screening;
        let (mut suspects, mut margin) = (Vec::new(), 1.0_f64);
        let (tried, is_stopped);
        if let Some(given) = self.start {
            suspects.extend(starts.admit(self, decimals(given)).map(|x| values(&x)));
            tried = suspects.len();
            is_stopped = false;
        } else {
            let scales: Vec<f64> = starts.frame.axes.iter().map(|axis| axis.scale).collect();
            let everywhere = Frame::new(self, &scales, None);
            let mut points = starts.edges(self);
            points.extend((0..edge_points).map_while(|_| starts.draw(self)));
            tried = points.len();
            let mut leaks = Vec::new();
            for (index, inside) in points.iter().enumerate() {
                let edge = self.edge_from(inside, &everywhere, &mut starts);
                for point in std::iter::once(inside).chain(&edge).map(|point| values(point)) {
                    let push = self.push(&point, region);
                    margin = margin.min(push.abs());
                    leaks.extend((push < 0.0).then_some((push, point)));
                }
                suspects.extend((index + orbits >= points.len()).then(|| values(inside)));
            }
            is_stopped = leaks.iter().any(|leak| self.is_on_open_switch(&leak.1, region));
            leaks.sort_by(|a, b| a.0.total_cmp(&b.0));
            suspects.splice(0..0, leaks.into_iter().take(2 + orbits).map(|leak| leak.1));
        }
        self.rests_on(Evidence::Simulation);
        for start in suspects {
            let Some(ending) = self.escape(&start, region) else { continue };
            // An edge that repels is left for a rounding error. A true leak also drains the starts next to it.
            if starts.just_inside(self, &start).is_none_or(|inner| self.escape(&inner, region).is_some()) {
                self.notes.screened = false;
                return Ok((Decision::plainly(false), Some(Witness::Orbit { start, ending })));
            }
        }
        if is_stopped {
            return Err(
                Doubt::Suspected("the flow runs into a switch on an edge that the region leaves out".into()).into()
            );
        }
        if tried == 0 {
            return Err(Doubt::NoStart.into());
        }
        Ok((Decision::new(true, margin), Some(Witness::EveryOrbit { starts: tried })))
    }

    /// Whether the rates jump on an edge that the region leaves out, so that an orbit may slide along it.
    fn is_on_open_switch(&mut self, point: &[f64], region: &Region) -> bool {
        let (model, state) = (self.compiled.model(), simulated(point, 1e-12));
        let is_on_switch = || !model.system.jacobian_tape().at(&self.model().inputs(&state, 0.0)).is_smooth();
        model.system.jacobian_tape().jumps
            && is_on_switch()
            && self.at(&state, |at| at.truth(region.condition)).is_ok_and(|inside| !inside.value)
    }

    /// Adds to each state's error what the errors of the others have fed into it.
    fn with_inherited_errors(&self, state: &[Rounded], time: f64) -> Vec<Rounded> {
        let (model, n) = (self.compiled.model(), state.len());
        let here = model.system.jacobian_tape().at(&self.model().inputs(state, time));
        let widened = |(i, x): (usize, &Rounded)| {
            let slope = |j: usize| here.jacobian()[i * n + j].value;
            let fed: f64 = (0..n).filter(|&j| j != i).map(|j| slope(j).abs() * state[j].error).sum();
            let inherited = fed * time.min(1.0 / slope(i).abs());
            Rounded::new(x.value, x.error + if x.error > 0.0 && inherited.is_finite() { inherited } else { 0.0 })
        };
        state.iter().enumerate().map(widened).collect()
    }

    /// The last point of the region on the way from a start to some state outside it.
    fn edge_from(&mut self, inside: &[Rounded], everywhere: &Frame, starts: &mut Starts) -> Option<Vec<Rounded>> {
        let count = inside.len();
        let mut outside = (0..6).find_map(|_| {
            let mut state =
                everywhere.state(self, &StateSample::on_edge(count, &mut starts.random, 5.0).picks, None)?;
            // Moving along one axis reaches the parts of the edge that lie near the other axes.
            if starts.random.chance(0.6) {
                let axis = starts.random.below(count);
                state = (0..count).map(|index| if index == axis { state[index] } else { inside[index] }).collect();
            }
            starts.admit(self, state.clone()).is_none().then_some(state)
        })?;
        let mut inside = inside.to_vec();
        for _ in 0..44 {
            let middle: Vec<_> =
                inside.iter().zip(&outside).map(|(a, b)| Rounded::decimal(0.5 * (a.value + b.value))).collect();
            match starts.admit(self, middle.clone()) {
                Some(admitted) => inside = admitted,
                None => outside = middle,
            }
        }
        Some(inside)
    }

    /// How far a tiny step along the flow ends inside the region, against its length; negative if outside.
    fn push(&mut self, point: &[f64], region: &Region) -> f64 {
        let rates = self.model().field(point, 0.0);
        let moved = self
            .pace(point, &rates)
            .map(|time| point.iter().zip(&rates).map(|(x, rate)| x + PROBE * time * rate).collect::<Vec<_>>());
        let inside = moved.and_then(|moved| self.in_closure(&simulated(&moved, 1e-14), region.condition).ok());
        inside.map_or(1.0, |inside| (inside.margin / PROBE).clamp(-1.0, 1.0))
    }

    /// The time in which the fastest state changes by its own size; `None` at rest or where the rates are undefined.
    fn pace(&self, point: &[f64], rates: &[f64]) -> Option<f64> {
        let speed = |((x, rate), scale): ((&f64, &f64), &f64)| rate.abs() / (x.abs() + 1e-6 * scale);
        let speeds = point.iter().zip(rates).zip(self.compiled.scales()).map(speed);
        Some(1.0 / speeds.sum::<f64>()).filter(|time| time.is_normal())
    }

    /// Whether a state can reach zero in finite time: next to zero, its rate is far more than proportional to it.
    fn can_die_out(&self, state: &[f64], index: usize, time: f64) -> bool {
        let mut almost = state.to_vec();
        almost[index] = 1e-280;
        self.model().field(&almost, time)[index] < -1e-270
    }

    /// Where the orbit of a start is furthest outside the region on its first excursion, if it clearly leaves.
    pub(super) fn escape(&mut self, start: &[f64], region: &Region) -> Option<OrbitEnd> {
        let (model, set) = (self.compiled.model(), self.set);
        let system = &model.system;
        let pace = self.pace(start, &set.model().field(start, 0.0)).unwrap_or(1.0);
        let tolerance = if set.is_thorough() { 1e-11 } else { 1e-8 };
        let (mut largest, mut steps) = (start.to_vec(), 0);
        let (mut worst, mut state) = (None::<(f64, OrbitEnd)>, start.to_vec());
        // An orbit that leaves a line or surface does so at once; later on, only rounding errors would have grown.
        let until = pace * if region.equalities.is_empty() { 1e9 } else { 1.0 };
        Flow::new(set.model()).run(start, until, Tolerance::new(tolerance), &mut |step| {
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
                    let exact = x == 0.0 && (start[index] == 0.0 || self.can_die_out(&state, index, time));
                    blurred.push(Rounded::new(x, if exact { 0.0 } else { 3.0 * tolerance * largest[index] }));
                }
                let mut inside = self.in_closure(&blurred, region.condition);
                if inside.as_ref().is_ok_and(|inside| !inside.value) {
                    inside = self.in_closure(&self.with_inherited_errors(&blurred, time), region.condition);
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
            if plain || steps >= MAX_STEPS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        worst.map(|worst| worst.1)
    }
}
