//! Adaptive steps through any field: explicit while that is cheaper, implicit while the problem is stiff.

mod explicit;
mod implicit;
mod lu;
mod tableau;

use explicit::Explicit;
use implicit::Implicit;
pub use lu::Shifted;

/// Shorter steps than this mean that the field is singular or undefined just ahead.
const SHORTEST_STEP: f64 = 1e-300;

pub trait Field {
    fn rates(&mut self, time: f64, point: &[f64], out: &mut [f64]);

    /// Fills in the Jacobian by rows, or returns false to have it estimated by differences.
    fn jacobian(&mut self, _time: f64, _point: &[f64], _out: &mut [f64]) -> bool {
        false
    }

    /// Whether the exact solution cannot have made this step, however small its estimated error.
    fn forbids(&mut self, _span: &Span, _weights: &[Weight]) -> bool {
        false
    }
}

/// The error allowed in one component in one step.
#[derive(Clone, Copy)]
pub struct Weight {
    pub absolute: f64,
    pub relative: f64,
    /// Whether to refuse a step in which the component loses nearly all of its size. A population that falls
    /// along a straight line would otherwise jump the thin layer near zero in which its loss slows down.
    pub falls_gently: bool,
}

impl Weight {
    pub fn at(self, size: f64) -> f64 {
        self.absolute + self.relative * size
    }
}

/// The last step.
pub struct Span {
    pub time: f64,
    pub length: f64,
    pub start: Vec<f64>,
    pub start_rates: Vec<f64>,
    pub end: Vec<f64>,
    pub end_rates: Vec<f64>,
}

/// No step, however short, was accurate.
pub struct Stuck;

/// Time only runs forwards here, from zero.
pub struct Stepper {
    pub span: Span,
    pub weights: Vec<Weight>,
    /// The time at the span's end.
    pub now: f64,
    /// What `now` has lost to rounding, so that steps too short to change it still add up.
    carry: f64,
    /// Attempts, both taken and rejected.
    pub attempts: usize,
    relative: f64,
    next_length: f64,
    /// The last step's length and error, if it can predict the next.
    previous: Option<(f64, f64)>,
    explicit: Explicit,
    implicit: Option<Box<Implicit>>,
    choice: Choice,
}

/// The evidence for changing method.
struct Choice {
    stiff: bool,
    votes: u32,
    steps_since_change: u32,
    /// Votes needed to turn implicit. It doubles when doing so did not pay.
    patience: u32,
}

impl Stepper {
    /// Call `restart` before the first step.
    pub fn new(start: &[f64], weights: Vec<Weight>, relative: f64) -> Self {
        let n = start.len();
        let zeros = || vec![0.0; n];
        let (start, end) = (start.to_vec(), start.to_vec());
        Self {
            span: Span { time: 0.0, length: 0.0, start, start_rates: zeros(), end, end_rates: zeros() },
            weights,
            now: 0.0,
            carry: 0.0,
            attempts: 0,
            relative,
            next_length: 0.0,
            previous: None,
            explicit: Explicit::new(n),
            implicit: None,
            choice: Choice { stiff: false, votes: 0, steps_since_change: 0, patience: 4 },
        }
    }

    /// Takes up again after the span's end or the field was changed. False if the rates there are not finite.
    pub fn restart(&mut self, field: &mut impl Field) -> bool {
        field.rates(self.now, &self.span.end, &mut self.span.end_rates);
        self.previous = None;
        if let Some(implicit) = &mut self.implicit {
            implicit.forget();
        }
        self.span.end_rates.iter().all(|rate| rate.is_finite())
    }

    /// Moves the present back to this fraction of the last step, where the solution is `point`.
    pub fn rewind(&mut self, fraction: f64, point: &[f64]) {
        self.pass((fraction - 1.0) * self.span.length);
        self.now = self.now.max(self.span.time);
        self.span.end.copy_from_slice(point);
        self.next_length = self.next_length.min(self.span.length);
    }

    /// Has the next step's length guessed anew.
    pub fn forget_length(&mut self) {
        self.next_length = 0.0;
    }

    /// Follows a change in the relative tolerance behind the weights.
    pub fn retune(&mut self, relative: f64) {
        (self.relative, self.previous) = (relative, None);
        if let Some(implicit) = &mut self.implicit {
            implicit.retune(relative);
        }
    }

    fn pass(&mut self, duration: f64) {
        let duration = duration + self.carry;
        let sum = self.now + duration;
        self.carry = duration - (sum - self.now);
        self.now = sum;
    }

    /// The length that the next step will try first.
    pub fn proposal(&mut self) -> f64 {
        if self.next_length == 0.0 {
            let (mut size, mut speed) = (1.0_f64, 0.0_f64);
            for ((y, rate), weight) in self.span.end.iter().zip(&self.span.end_rates).zip(&self.weights) {
                size = size.max(y.abs() / weight.at(y.abs()));
                // A state that grows from next to nothing says little about the time scale.
                if y * rate < 0.0 {
                    speed = speed.max(rate.abs() / weight.at(y.abs()));
                }
            }
            self.next_length = (0.05 * size / speed).clamp(1e-200, 0.1);
        }
        self.next_length
    }

    /// Takes one step, which ends at `limit` at the latest.
    pub fn step(&mut self, field: &mut impl Field, limit: f64) -> Result<(), Stuck> {
        self.choose_method();
        let wanted = self.proposal();
        let room = (limit - self.now - self.carry).max(SHORTEST_STEP);
        self.turn_span();
        (self.span.time, self.span.length) = (self.now, if 1.01 * wanted >= room { room } else { wanted });
        let mut rejected = false;
        loop {
            let error = self.attempt(field, rejected);
            if error <= 1.0 {
                self.accept(error, rejected);
                break;
            }
            rejected = true;
            self.span.length *= if error.is_nan() { 0.3 } else { (0.9 / self.root(error)).max(0.1) };
            if self.span.length < SHORTEST_STEP {
                self.turn_span();
                self.next_length = 0.0;
                return Err(Stuck);
            }
        }
        if self.span.length == room {
            (self.now, self.carry, self.previous) = (limit, 0.0, None);
            self.next_length = self.next_length.max(wanted);
        } else {
            self.pass(self.span.length);
        }
        Ok(())
    }

    fn turn_span(&mut self) {
        std::mem::swap(&mut self.span.start, &mut self.span.end);
        std::mem::swap(&mut self.span.start_rates, &mut self.span.end_rates);
    }

    fn attempt(&mut self, field: &mut impl Field, rejected: bool) -> f64 {
        self.attempts += 1;
        let span = &mut self.span;
        let error = match &mut self.implicit {
            Some(implicit) if self.choice.stiff => implicit.attempt(field, span, &self.weights, rejected),
            _ => self.explicit.attempt(field, span, &self.weights),
        };
        if error <= 1.0 {
            let plunges =
                |i: usize| span.start[i] > 1e3 * self.weights[i].absolute && span.end[i] / span.start[i] < 0.02;
            if (0..span.end.len()).any(|i| self.weights[i].falls_gently && plunges(i))
                || field.forbids(span, &self.weights)
            {
                return f64::NAN;
            }
            field.rates(span.time + span.length, &span.end, &mut span.end_rates);
            if !span.end.iter().chain(&span.end_rates).all(|value| value.is_finite()) {
                return f64::NAN;
            }
        }
        error
    }

    /// Square roots are exact on every machine, and the orders of both error estimates are powers of two.
    fn root(&self, error: f64) -> f64 {
        let fourth = error.sqrt().sqrt();
        if self.choice.stiff { fourth } else { fourth.sqrt() }
    }

    fn accept(&mut self, error: f64, rejected: bool) {
        let length = self.span.length;
        let mut growth = 0.9 / self.root(error);
        if let Some((last_length, last_error)) = self.previous {
            // Gustafsson's controller foresees a run of shrinking steps, each of which would first be rejected.
            growth *= (length / last_length * self.root(last_error / error)).min(1.0);
        }
        growth = growth.clamp(0.2, if rejected { 1.0 } else { 8.0 });
        self.previous = Some((length, error.max(1e-2)));
        let choice = &mut self.choice;
        choice.steps_since_change = choice.steps_since_change.saturating_add(1);
        match &mut self.implicit {
            Some(implicit) if choice.stiff => {
                if implicit.accept(length) && (1.0..1.2).contains(&growth) {
                    growth = 1.0;
                }
                if choice.steps_since_change.is_multiple_of(4) {
                    // Factoring makes an implicit step dearer as the system grows.
                    let break_even = 1.5 + self.weights.len() as f64 / 8.0;
                    choice.votes = if implicit.stiffness(length * growth) < break_even { choice.votes + 1 } else { 0 };
                }
            }
            _ if self.explicit.stiffness(&self.span, &self.weights) > 3.0 => choice.votes += 2,
            _ => choice.votes = choice.votes.saturating_sub(1),
        }
        self.next_length = (length * growth).min(1e300);
    }

    fn choose_method(&mut self) {
        let choice = &mut self.choice;
        if choice.votes < if choice.stiff { 2 } else { 2 * choice.patience } {
            return;
        }
        if choice.stiff {
            choice.patience = if choice.steps_since_change <= 16 { (2 * choice.patience).min(512) } else { 4 };
        } else {
            self.implicit.get_or_insert_with(|| Box::new(Implicit::new(self.weights.len(), self.relative))).forget();
        }
        (choice.stiff, choice.votes, choice.steps_since_change, self.previous) = (!choice.stiff, 0, 0, None);
    }

    /// The solution at a fraction of the last step. The field must not have changed since.
    pub fn interpolate(&mut self, field: &mut impl Field, fraction: f64, out: &mut [f64]) {
        match &self.implicit {
            _ if fraction <= 0.0 => out.copy_from_slice(&self.span.start),
            _ if fraction >= 1.0 => out.copy_from_slice(&self.span.end),
            Some(implicit) if self.choice.stiff => implicit.interpolate(&self.span, fraction, out),
            _ => self.explicit.interpolate(field, &self.span, fraction, out),
        }
    }
}
