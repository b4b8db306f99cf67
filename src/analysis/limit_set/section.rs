//! A Poincaré section that finds itself: the state that swings most, on its way up through the middle of its swing.
//! A forced system is looked at once a period instead.

use super::attractors::Attractors;
use super::samples::{Extent, OrbitSample};
use crate::integrate::Solver;
use crate::numeric::roots::first_true;

/// The steps of the first survey. Most orbits have reached a trapping region by then.
const FIRST_SURVEY: usize = 30;

/// A passage through the section.
#[derive(Clone)]
pub struct Passage {
    pub at: OrbitSample,
    /// Since the passage before.
    pub extents: Vec<Extent>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Cut {
    Level { state: usize, level: f64 },
    Period(f64),
}

impl Cut {
    pub fn state(self) -> Option<usize> {
        if let Self::Level { state, .. } = self { Some(state) } else { None }
    }
}

pub struct Section {
    pub cut: Option<Cut>,
    /// Passages so far, through any cut.
    pub passages: usize,
    extents: Vec<Extent>,
    /// For each state, its largest rise and its largest fall since the last passage.
    swings: Vec<[f64; 2]>,
    is_below: bool,
    steps: usize,
    /// How many steps to wait for a passage before choosing another cut.
    patience: usize,
    passages_at_choice: usize,
}

impl Section {
    pub fn new(start: &OrbitSample, known: &Attractors) -> Self {
        Self {
            cut: known.forcing.as_ref().map(|forcing| Cut::Period(forcing.period)),
            passages: 0,
            extents: Extent::all_at(start),
            swings: vec![[0.0; 2]; start.ln.len()],
            is_below: false,
            steps: 0,
            patience: FIRST_SURVEY,
            passages_at_choice: 0,
        }
    }

    /// The time at which the next step has to stop for this section's sake.
    pub fn next_stop(&self) -> f64 {
        if let Some(Cut::Period(period)) = self.cut { (self.passages + 1) as f64 * period } else { f64::INFINITY }
    }

    pub fn observe(&mut self, now: &OrbitSample, solver: &mut Solver, known: &Attractors) -> Option<Passage> {
        self.steps += 1;
        let at = match self.cut {
            Some(Cut::Period(_)) => (now.time >= self.next_stop()).then(|| now.clone()),
            Some(Cut::Level { state, level }) => {
                let was_below = std::mem::replace(&mut self.is_below, now.state[state] < level);
                (was_below && !self.is_below).then(|| locate(now, solver, state, level))
            }
            None => None,
        };
        let Some(at) = at else {
            self.survey(now, known);
            return None;
        };
        Extent::include(&mut self.extents, &at);
        let extents = self.extents.clone();
        self.passages += 1;
        self.patience = self.patience.max(3 * self.steps);
        self.restart(&at);
        Extent::include(&mut self.extents, now);
        Some(Passage { at, extents })
    }

    /// Takes up from a point on the section.
    pub fn restart(&mut self, at: &OrbitSample) {
        (self.extents, self.steps, self.is_below) = (Extent::all_at(at), 0, false);
        self.swings.fill([0.0; 2]);
    }

    fn survey(&mut self, now: &OrbitSample, known: &Attractors) {
        Extent::include(&mut self.extents, now);
        for (([rise, fall], extent), x) in self.swings.iter_mut().zip(&self.extents).zip(&now.state) {
            (*rise, *fall) = (rise.max(x - extent.low), fall.max(extent.high - x));
        }
        if self.steps < self.patience || !known.flow.system().is_autonomous() {
            return;
        }
        let swing =
            |i: usize| self.swings[i][0].min(self.swings[i][1]) / self.extents[i].size().max(1e-3 * known.sizes[i][0]);
        let candidates = (0..self.swings.len()).filter(|&i| !known.is_counter(i) && swing(i) > 1e-10);
        self.cut = candidates.max_by(|&a, &b| swing(a).total_cmp(&swing(b))).map(|state| {
            let Extent { low, high, .. } = self.extents[state];
            Cut::Level { state, level: 0.5 * (low + high) }
        });
        if self.passages < self.passages_at_choice + 3 {
            self.patience += self.patience / 2;
        }
        self.passages_at_choice = self.passages;
        self.restart(now);
    }
}

fn locate(now: &OrbitSample, solver: &mut Solver, state: usize, level: f64) -> OrbitSample {
    let mut at = now.clone();
    let fraction = first_true(0.0, 1.0, 48, |fraction| {
        solver.state_at(fraction, &mut at.state);
        at.state[state] >= level
    });
    at.update_within(solver, fraction);
    at
}
