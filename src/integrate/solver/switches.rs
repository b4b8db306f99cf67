//! Finding where an orbit meets a switch, and going on from there: across it, or along it.

use super::Solver;
use crate::expr::{Interval, print};
use crate::integrate::Ending;
use crate::integrate::compile::{CompiledField, FieldOutput};
use crate::integrate::equations::Slide;
use crate::numeric::roots::{Probe, first_true, subdivide};
use crate::reason::Reason;

/// Crossings in a row with no time between them, after which the orbit is taken to chatter.
const MAX_HASTY: usize = 200;
const ANYWHERE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

pub struct Switching {
    /// For each guard, the arguments for which its side holds.
    cells: Vec<[f64; 2]>,
    arguments: Vec<f64>,
    /// Whether the sides have to be chosen again before the next step.
    pub is_due: bool,
    pub next_timed: Option<f64>,
    pub crossings: usize,
    /// The guard that switched last, and when.
    pub last: Option<usize>,
    last_time: f64,
    hasty: usize,
    /// Probes saved up for excursions inside a step. It keeps an orbit that hugs a switch cheap.
    credit: usize,
    /// The states at the start, middle and end of a stretch.
    samples: [Vec<f64>; 3],
}

impl Switching {
    pub fn new(compiled: &CompiledField) -> Self {
        let count = compiled.guards.len();
        let n = if count == 0 { 0 } else { compiled.system.dimension() };
        Self {
            cells: vec![[f64::NAN; 2]; count],
            arguments: vec![0.0; count],
            is_due: count > 0,
            next_timed: None,
            crossings: 0,
            last: None,
            last_time: 0.0,
            hasty: 0,
            credit: 128,
            samples: [(); 3].map(|()| vec![0.0; n]),
        }
    }

    /// An undefined argument leaves its side as it is.
    fn has_left(&self, guard: usize) -> bool {
        let ([lo, hi], argument) = (self.cells[guard], self.arguments[guard]);
        !(argument.is_nan() || (lo..=hi).contains(&argument))
    }

    pub fn surely_holds(&self, guard: usize, argument: Interval) -> bool {
        let [lo, hi] = self.cells[guard];
        argument.is_empty() || (lo <= argument.lo && argument.hi <= hi)
    }
}

impl Solver<'_> {
    pub(super) fn describe(&self, guard: usize) -> String {
        let system = &self.compiled.system;
        let names: Vec<String> = (0..self.compiled.first_side()).map(|i| system.variable_name(i).to_owned()).collect();
        let expr = print::from_graph(&system.graph, self.compiled.guards[guard].source, &names, system.dimension());
        expr.map_or_else(|| format!("number {}", guard + 1), |expr| format!("`{}`", print::text(&expr)))
    }

    /// Whether the point in `scratch` is past a switch in time or, if not `timed`, past one in the state.
    pub(super) fn has_switched(&mut self, time: f64, timed: bool) -> bool {
        let (equations, switching) = (&mut self.equations, &mut self.switching);
        equations.here.values(
            FieldOutput::Guards,
            (&equations.coordinates, time, &self.scratch),
            &mut switching.arguments,
        );
        self.compiled.guards.iter().enumerate().any(|(k, guard)| guard.timed == timed && switching.has_left(k))
            || (!timed
                && equations.pushes(time, &self.scratch).is_some_and(|[here, beyond]| here < 0.0 || beyond < 0.0))
    }

    fn has_switched_at(&mut self, fraction: f64) -> bool {
        let time = self.interpolate(fraction);
        self.has_switched(time, false)
    }

    /// Ends the step just taken at its first switch, if it has one.
    pub(super) fn cut_at_switch(&mut self) {
        if !self.compiled.guards.iter().all(|guard| guard.timed) {
            // The ends of the step may touch a switch, where no interval is ever clear.
            let margin = 1.0 / 256.0;
            let from = if self.switching.last_time == self.stepper.span.time { margin } else { 0.0 };
            self.switching.credit = (self.switching.credit + 3).min(128);
            let mut past = if self.has_switched_at(1.0) { Some(1.0) } else { self.excursion([from, 1.0]) };
            while let Some(fraction) = past {
                self.extent = first_true(0.0, fraction, 50, |fraction| self.has_switched_at(fraction));
                self.interpolate(self.extent);
                self.point.copy_from_slice(&self.scratch);
                (self.moved, self.switching.is_due) = (true, true);
                self.switching.credit += 24;
                let earlier = [from * self.extent, (1.0 - margin) * self.extent];
                past = if self.extent > 1e-9 { self.excursion(earlier) } else { None };
            }
        }
        if self.switching.next_timed.is_some_and(|time| time <= self.time()) {
            self.switching.is_due = true;
        }
    }

    /// A fraction of the step at which the orbit is past a switch, although it may be back by the end.
    fn excursion(&mut self, whole: [f64; 2]) -> Option<f64> {
        let mut credit = self.switching.credit;
        let found = subdivide(whole, &mut credit, |stretch| {
            if self.has_switched_at(stretch[1]) {
                Probe::Found
            } else if self.is_clear(stretch) {
                Probe::Clear
            } else {
                Probe::Unknown
            }
        });
        self.switching.credit = credit;
        found.found()
    }

    /// Whether no guard can switch in a box around this stretch of the step, padded by its curvature.
    fn is_clear(&mut self, stretch: [f64; 3]) -> bool {
        let mut times = Interval::EMPTY;
        for (k, fraction) in stretch.into_iter().enumerate() {
            let time = self.interpolate(fraction);
            times = times.hull(Interval::point(self.equations.coordinates.model_time(time)));
            self.switching.samples[k].copy_from_slice(&self.scratch);
        }
        let (guards, switching, signs) = (&self.compiled.guards, &self.switching, &self.equations.coordinates.signs);
        let [first, middle, last] = &switching.samples;
        let arguments = self.equations.here.enclose(FieldOutput::Guards, guards.len(), |varying| {
            varying.fill(times);
            for (i, &sign) in signs.iter().enumerate() {
                let pad = 2.0 * (middle[i] - 0.5 * (first[i] + last[i])).abs();
                let ends = [first[i].min(last[i]) - pad, first[i].max(last[i]) + pad];
                let [a, b] = if sign == 0.0 { ends } else { ends.map(|ln| sign * libm::exp(ln)) };
                varying[i] = Interval::new(a.min(b), a.max(b));
            }
        });
        (0..guards.len()).all(|k| guards[k].timed || switching.surely_holds(k, arguments[k]))
    }

    /// Chooses the sides on which to go on from the present point.
    pub(super) fn cross(&mut self) -> Result<(), Ending> {
        (self.moved, self.switching.is_due, self.switching.next_timed) = (true, false, None);
        let before = self.equations.here.sides().to_vec();
        self.settle();
        let after = self.equations.here.sides().to_vec();
        let changed: Vec<usize> = (0..before.len()).filter(|&k| (after[k] - before[k]).abs() > 0.0).collect();
        if let Some(slide) = &mut self.equations.slide {
            let mut beyond = slide.beyond.sides().to_vec();
            changed.iter().for_each(|&k| beyond[k] = after[k]);
            slide.beyond = slide.beyond.with_sides(&beyond);
            self.leave_slide();
        } else if changed.iter().any(|&k| self.compiled.guards[k].jumps) && !self.compiled.guards[changed[0]].timed {
            self.try_slide(&before, &changed);
        }
        self.count_crossing(changed.first().copied())
    }

    /// Has the sides chosen as at a start, with no crossing.
    pub(super) fn forget_sides(&mut self) {
        if !self.compiled.guards.is_empty() {
            self.equations.here = self.equations.here.with_sides(&vec![f64::NAN; self.compiled.guards.len()]);
            (self.equations.slide, self.switching.is_due) = (None, true);
            self.switching.cells.fill([f64::NAN; 2]);
        }
    }

    /// Moves each guard that has left its cell to its new side, from the innermost out.
    fn settle(&mut self) {
        let (equations, switching, guards) = (&mut self.equations, &mut self.switching, &self.compiled.guards);
        for _ in 0..=guards.len() {
            let at = (&equations.coordinates, self.stepper.now, &self.point[..]);
            equations.here.values(FieldOutput::Guards, at, &mut switching.arguments);
            let mut sides = equations.here.sides().to_vec();
            let left: Vec<usize> = (0..guards.len()).filter(|&k| switching.has_left(k)).collect();
            if left.is_empty() {
                return;
            }
            for k in left {
                sides[k] = guards[k].rule.side(switching.arguments[k]);
                switching.cells[k] = guards[k].rule.cell(sides[k]);
            }
            equations.here = equations.here.with_sides(&sides);
        }
    }

    /// Starts to slide if the side just reached pushes straight back.
    fn try_slide(&mut self, before: &[f64], changed: &[usize]) {
        let (equations, guard) = (&mut self.equations, changed[0]);
        let towards = (before[guard] - equations.here.sides()[guard]).signum();
        let (beyond, rates) = (equations.here.with_sides(before), self.point.clone());
        let level = self.switching.cells[guard][usize::from(towards > 0.0)];
        equations.slide = Some(Box::new(Slide { guard, towards, level, beyond, rates }));
        if equations.pushes(self.stepper.now, &self.point).is_some_and(|[here, beyond]| here > 0.0 && beyond > 0.0) {
            changed.iter().for_each(|&k| self.switching.cells[k] = ANYWHERE);
        } else {
            equations.slide = None;
        }
    }

    /// Puts a sliding orbit back on its switch, since nothing in the mixed field would.
    pub(super) fn hold_to_switch(&mut self) {
        let (equations, now, arguments) = (&mut self.equations, self.stepper.now, &mut self.switching.arguments);
        equations.here.values(FieldOutput::Guards, (&equations.coordinates, now, &self.point), arguments);
        let Some(shift) = equations.correction(now, &self.point, arguments) else { return };
        let share = |i: usize| shift[i].abs() / self.stepper.weights[i].at(self.point[i].abs());
        if (0..shift.len()).any(|i| share(i) > 0.3) && (0..shift.len()).all(|i| share(i) < 1e4) {
            self.point.iter_mut().zip(&shift).for_each(|(y, shift)| *y += shift);
            self.equations.coordinates.state(&self.point, &mut self.state);
            self.moved = true;
        }
    }

    /// Ends the slide if one side has stopped pushing, on that side.
    fn leave_slide(&mut self) {
        let (equations, switching, now) = (&mut self.equations, &mut self.switching, self.stepper.now);
        let Some([here, beyond]) = equations.pushes(now, &self.point) else { return };
        let Some(slide) = equations.slide.take_if(|_| here < 0.0 || beyond < 0.0) else { return };
        if here >= 0.0 {
            equations.here = slide.beyond;
        }
        equations.here.values(
            FieldOutput::Guards,
            (&equations.coordinates, now, &self.point),
            &mut switching.arguments,
        );
        for (k, cell) in switching.cells.iter_mut().enumerate().filter(|(_, cell)| **cell == ANYWHERE) {
            // The slide may have drifted off the switch by about the tolerance, which is no new crossing.
            let [lo, hi] = self.compiled.guards[k].rule.cell(equations.here.sides()[k]);
            *cell = [lo.min(switching.arguments[k]), hi.max(switching.arguments[k])];
        }
    }

    fn count_crossing(&mut self, guard: Option<usize>) -> Result<(), Ending> {
        let (switching, now) = (&mut self.switching, self.stepper.now);
        let is_hasty = now - switching.last_time <= 1e-10 * now.max(self.stepper.span.length);
        switching.hasty = if is_hasty { switching.hasty + 1 } else { 0 };
        (switching.last, switching.last_time) = (guard.or(switching.last), now);
        switching.crossings += 1;
        let Some(last) = switching.last.filter(|_| switching.hasty > MAX_HASTY) else { return Ok(()) };
        let switch = self.describe(last);
        Err(self.failure(match self.equations.slide.as_ref().filter(|slide| slide.guard != last) {
            Some(slide) => Reason::ChattersSliding { switch, slide: self.describe(slide.guard) },
            None => Reason::Chatters { switch },
        }))
    }
}
