//! Whether the rates vanish at a point, at all times.

use super::{Doubt, Evaluator, NoValue};
use crate::expr::{Interval, Rounded, Scalar};
use crate::model::Forcing;
use crate::numeric::numbers::values;
use crate::numeric::roots::{Probe, subdivide};
use crate::numeric::search::Search;
use crate::numeric::sign::{SLACK, is_tied};
use crate::reason::Reason;

/// How many stretches of time are examined where the forcing switches.
const STRETCHES: usize = 400;
/// A switch later than this is looked for only if it is a transition.
const LAST_TIME: f64 = 1e9;

/// A state whose rate is not zero, with that rate.
type Moving = (usize, f64);

impl Evaluator<'_> {
    /// The first state that moves at a point, if any does at any time.
    pub fn residual(&mut self, state: &[Rounded]) -> Result<Option<Moving>, NoValue> {
        let (ties, mut doubt, mut noise) = (self.notes.ties, None, vec![0.0_f64; state.len()]);
        for time in self.model().trial_times() {
            for (index, rate) in self.rates_at(state, time)?.into_iter().enumerate() {
                if is_clear(rate) {
                    return Ok(Some((index, rate.value)));
                }
                doubt = doubt.or((!is_tied(rate)).then_some(Doubt::TooClose));
                noise[index] = noise[index].max(SLACK * SLACK * rate.error);
            }
        }
        // A smooth forcing that vanishes at so many times does so at all. One that switches may not.
        let system = &self.model().system;
        let switches = system.switches.iter().map(|switch| switch.surface).chain(system.staircases.iter().copied());
        let found = match switches.into_iter().any(|node| system.graph.depends_on(node, system.layout.time())) {
            true => self.between_trial_times(state, &noise)?,
            false => None,
        };
        self.notes.ties = ties;
        doubt.filter(|_| found.is_none()).map_or(Ok(found), |doubt| Err(doubt.into()))
    }

    /// Halves the stretches of time over which intervals do not keep each rate within its `noise`.
    fn between_trial_times(&mut self, state: &[Rounded], noise: &[f64]) -> Result<Option<Moving>, NoValue> {
        let (model, tape) = (self.model(), self.model().system.jacobian_tape());
        let mut inputs = model.inputs(&state.iter().map(|x| x.interval()).collect::<Vec<_>>(), 0.0);
        let settled = model.transition_times(&model.initial).pop().unwrap_or(0.0);
        let until = Forcing::new(model)
            .filter(|forcing| forcing.is_steady(model, &model.initial, 1.01 * settled))
            .map_or(LAST_TIME, |forcing| settled + 2.0 * forcing.period);
        let (mut found, mut budget) = (None, STRETCHES);
        let search = subdivide([0.0, until], &mut budget, |[from, middle, to]| {
            inputs[state.len()] = Interval::new(model.start_time + from, model.start_time + to);
            if tape.at(&inputs).rates().iter().zip(noise).all(|(rate, noise)| rate.magnitude() <= noise + 1e-290) {
                return Probe::Clear;
            }
            let rates = self.rates_at(state, middle).unwrap_or_default();
            found = rates.iter().position(|rate| is_clear(*rate)).map(|index| (index, rates[index].value));
            if found.is_some() { Probe::Found } else { Probe::Unknown }
        });
        if let Search::Open(_) = search { Err(Doubt::Unsupported(Reason::FewTimes).into()) } else { Ok(found) }
    }

    /// Up to the first that is clearly not zero. 0/0 takes its limit.
    fn rates_at(&mut self, state: &[Rounded], time: f64) -> Result<Vec<Rounded>, NoValue> {
        let (point, mut rates) = ([state, &[Rounded::decimal(time)]].concat(), Vec::new());
        for (index, &rate) in self.program.rates.iter().enumerate() {
            rates.push(
                self.at(&point, |at| at.number(rate))
                    .or_else(|gap| self.limit_with_error(state, time, index).ok_or(gap))?,
            );
            if is_clear(rates[index]) {
                break;
            }
        }
        Ok(rates)
    }

    /// A rate where it has only a limit, with the spread that moving the state in its last digits gives.
    fn limit_with_error(&self, state: &[Rounded], time: f64, index: usize) -> Option<Rounded> {
        let value = self.model().field(&values(state), time)[index];
        if value == 0.0 {
            return Some(Rounded::constant(0.0));
        }
        let moved = |moved: usize| {
            let shift = |(i, x): (usize, &Rounded)| x.value * if moved == i { 1.0 + 1e-9 } else { 1.0 };
            self.model().field(&state.iter().enumerate().map(shift).collect::<Vec<_>>(), time)[index]
        };
        let spread: f64 = (0..state.len()).map(|i| (moved(i) - value).abs()).sum();
        (value + spread).is_finite().then(|| Rounded::new(value, 1e-3 * spread))
    }
}

fn is_clear(rate: Rounded) -> bool {
    rate.value.abs() > SLACK * SLACK * rate.error
}
