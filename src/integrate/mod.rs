//! Solutions in time.

mod closure;
mod compile;
mod equations;
mod orbit;
mod scheme;
mod solver;
mod stepper;
#[cfg(test)]
pub mod tests;

use std::cell::RefCell;
use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::expr::print::{Notation, number};
use crate::model::{Model, System};
use crate::reason::Reason;
pub use closure::integrate;
use compile::CompiledField;
pub use orbit::Orbit;
pub use scheme::{Convergence, Scheme};
pub use solver::Solver;

/// The error allowed in each step.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tolerance {
    pub relative: f64,
    /// For a model this is only an upper limit: small populations keep their relative accuracy.
    pub absolute: f64,
}

impl Tolerance {
    /// The tightest relative tolerance that rounding error leaves room for.
    pub const TIGHTEST: f64 = 1e-14;

    pub const fn new(relative: f64) -> Self {
        Self { relative, absolute: 1e-3 * relative }
    }
}

impl Default for Tolerance {
    fn default() -> Self {
        Self::new(1e-9)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Ending {
    Reached,
    /// By the observer.
    Stopped,
    BlowUp {
        time: f64,
        state: String,
    },
    Failed {
        time: f64,
        reason: Reason,
    },
}

impl Ending {
    pub fn reason(&self) -> Reason {
        let shown = |time: &f64| number(*time, 8, Notation::Text);
        match self {
            Self::Reached => Reason::Reached,
            Self::Stopped => Reason::Stopped,
            Self::BlowUp { time, state } => Reason::BlowsUp { state: state.clone(), time: shown(time) },
            Self::Failed { time, reason } => Reason::StopsAt { time: shown(time), why: Box::new(reason.clone()) },
        }
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.reason())
    }
}

/// The first time that the equations took a state out of its range.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Excursion {
    pub state: String,
    pub time: f64,
    pub edge: f64,
}

/// A step just taken.
pub struct Step<'a> {
    pub from: f64,
    pub to: f64,
    /// At `to`.
    pub state: &'a [f64],
    dense: &'a dyn Fn(f64, &mut [f64]),
}

impl Step<'_> {
    /// The state at a time within the step.
    pub fn at(&self, time: f64, out: &mut [f64]) {
        (self.dense)(if time == self.to { 1.0 } else { (time - self.from) / (self.to - self.from) }, out);
    }
}

pub type Observer<'a> = dyn FnMut(&Step) -> ControlFlow<()> + 'a;

/// A model, ready to be integrated from any start.
pub struct Flow {
    pub model: Model,
    compiled: Arc<CompiledField>,
    /// For a start at which the shares add up to 1.
    on_shares: Option<Arc<CompiledField>>,
}

impl Flow {
    pub fn new(model: &Model) -> Self {
        let compile = |system: &System| system.prepared(|| CompiledField::new(system));
        let on_shares = (!model.system.shares.is_empty()).then(|| compile(&model.keeping_shares()));
        Self { model: model.clone(), compiled: compile(&model.system), on_shares }
    }

    fn field_from(&self, start: &[f64]) -> &CompiledField {
        self.on_shares.as_ref().filter(|_| self.model.is_on_shares(start)).unwrap_or(&self.compiled)
    }

    pub fn system(&self) -> &System {
        &self.model.system
    }

    /// An orbit forwards from time 0, for a caller that takes the steps itself.
    pub fn solver(&self, start: &[f64], tolerance: Tolerance) -> Solver<'_> {
        Solver::new(self.field_from(start), &self.model, start, 1.0, tolerance)
    }

    /// Shows `observer` each step from time 0 to `until`, which may be negative.
    pub fn run(&self, start: &[f64], until: f64, tolerance: Tolerance, observer: &mut Observer) -> Ending {
        self.follow(start, until, tolerance, observer).0
    }

    fn follow(
        &self,
        start: &[f64],
        until: f64,
        tolerance: Tolerance,
        observer: &mut Observer,
    ) -> (Ending, Option<Excursion>) {
        let (direction, most_work) = (until.signum(), 100_000_000 / (start.len() + 7));
        let mut solver = Solver::new(self.field_from(start), &self.model, start, direction, tolerance);
        let mut state = start.to_vec();
        let ending = loop {
            let from = solver.time();
            if from >= until.abs() {
                break Ending::Reached;
            }
            if solver.work() > most_work {
                break solver.exhausted();
            }
            if let Some(ending) = solver.advance(until.abs()).err().or_else(|| solver.overflow()) {
                break ending;
            }
            state.copy_from_slice(solver.state());
            let (from, to, shared) = (direction * from, direction * solver.time(), RefCell::new(&mut solver));
            let dense = |fraction: f64, out: &mut [f64]| shared.borrow_mut().state_at(fraction, out);
            if observer(&Step { from, to, state: &state, dense: &dense }).is_break() {
                break Ending::Stopped;
            }
        };
        (ending, solver.left_range)
    }
}
