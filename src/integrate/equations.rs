//! The field that the stepper sees: one parameter set, in the present coordinates, on the present sides.

use super::compile::{CompiledField, FieldOutput, OUTPUTS};
use super::stepper::{Field, Span, Weight};
use crate::expr::{Binary, Bound, Interval, Real, Rounded, Scalar, Wide};
use crate::model::Model;

/// Beyond this logarithm, a product of a few states could leave the range of plain numbers.
const DEEP: f64 = 150.0;

/// How the stepper's coordinates and time stand to the model's.
pub struct Coordinates {
    /// 0 for a state that is its own coordinate; else the sign of one whose coordinate is the logarithm of its size.
    pub signs: Vec<f64>,
    pub logarithms: usize,
    /// -1 when time runs backwards.
    pub direction: f64,
    /// The time that the equations see at the start.
    pub start_time: f64,
}

impl Coordinates {
    /// The time that the equations see, at a time of the stepper's.
    pub fn model_time(&self, time: f64) -> f64 {
        self.start_time + self.direction * time
    }

    pub fn state<T: Real>(&self, point: &[f64], out: &mut [T]) {
        for ((out, &y), &sign) in out.iter_mut().zip(point).zip(&self.signs) {
            *out = if sign == 0.0 { T::constant(y) } else { T::binary(Binary::Mul, T::constant(sign), T::from_ln(y)) };
        }
    }

    /// The logarithm of a state's size.
    pub fn ln(&self, point: &[f64], i: usize) -> f64 {
        if self.signs[i] == 0.0 { libm::log(point[i].abs()) } else { point[i] }
    }

    fn is_deep(&self, point: &[f64]) -> bool {
        self.logarithms > 0 && point.iter().zip(&self.signs).any(|(y, sign)| (y * sign).abs() > DEEP)
    }
}

/// The programs on one kind of number, each bound on first use.
struct BoundTapes<'a, T> {
    bound: [Option<Bound<'a, T>>; OUTPUTS],
    /// The states, then time.
    varying: Vec<T>,
    values: Vec<T>,
}

impl<'a, T: Scalar> BoundTapes<'a, T> {
    fn new() -> Self {
        Self { bound: Default::default(), varying: Vec::new(), values: Vec::new() }
    }

    fn bound<'b>(slot: &'b mut Option<Bound<'a, T>>, held: &Held<'a>, program: FieldOutput) -> &'b mut Bound<'a, T> {
        slot.get_or_insert_with(|| {
            held.compiled.tape(program).bind(&held.inputs.iter().map(|&value| T::constant(value)).collect::<Vec<_>>())
        })
    }

    fn run(&mut self, held: &Held<'a>, program: FieldOutput, count: usize, load: impl FnOnce(&mut [T])) {
        self.varying.resize(held.compiled.system.dimension() + 1, T::constant(0.0));
        self.values.resize(count, T::constant(0.0));
        load(&mut self.varying);
        Self::bound(&mut self.bound[program as usize], held, program).eval(&self.varying, &mut self.values);
    }
}

impl<'a, T: Real> BoundTapes<'a, T> {
    fn run_at(&mut self, held: &Held<'a>, program: FieldOutput, count: usize, (coordinates, time, point): At) {
        self.run(held, program, count, |varying| {
            coordinates.state(point, varying);
            varying[point.len()] = T::constant(coordinates.model_time(time));
        });
    }

    fn in_coordinates(&self, coordinates: &Coordinates, i: usize, value: T) -> f64 {
        coordinates.direction
            * if coordinates.signs[i] == 0.0 { value } else { T::binary(Binary::Div, value, self.varying[i]) }.value()
    }

    fn rates(&mut self, held: &Held<'a>, at: At, out: &mut [f64]) {
        self.run_at(held, FieldOutput::Rates, out.len(), at);
        out.iter_mut().enumerate().for_each(|(i, out)| *out = self.in_coordinates(at.0, i, self.values[i]));
    }

    fn jacobian(&mut self, held: &Held<'a>, at: At, out: &mut [f64]) {
        let (coordinates, n) = (at.0, at.2.len());
        self.run_at(held, FieldOutput::Jacobian, n + n * n, at);
        for (i, row) in out.chunks_exact_mut(n).enumerate() {
            for (j, out) in row.iter_mut().enumerate() {
                let entry = self.values[n + i * n + j];
                let entry =
                    if coordinates.signs[j] == 0.0 { entry } else { T::binary(Binary::Mul, entry, self.varying[j]) };
                *out = self.in_coordinates(coordinates, i, entry);
            }
            if coordinates.signs[i] != 0.0 {
                let rate = self.in_coordinates(coordinates, i, self.values[i]);
                // What is left of two equal terms is rounding error, which a long step would magnify.
                row[i] = if (row[i] - rate).abs() < 1e-14 * rate.abs() { 0.0 } else { row[i] - rate };
            }
        }
    }
}

/// A point in the stepper's coordinates, at a time of the stepper's.
type At<'p> = (&'p Coordinates, f64, &'p [f64]);

struct Held<'a> {
    compiled: &'a CompiledField,
    /// A place for every variable; the parameters and sides are filled in.
    inputs: Vec<f64>,
}

/// The equations with each switch on a given side.
pub struct HeldField<'a> {
    held: Held<'a>,
    plain: BoundTapes<'a, f64>,
    wide: BoundTapes<'a, Wide>,
    boxes: BoundTapes<'a, Interval>,
}

impl<'a> HeldField<'a> {
    fn new(compiled: &'a CompiledField, inputs: Vec<f64>) -> Self {
        Self {
            held: Held { compiled, inputs },
            plain: BoundTapes::new(),
            wide: BoundTapes::new(),
            boxes: BoundTapes::new(),
        }
    }

    pub fn sides(&self) -> &[f64] {
        &self.held.inputs[self.held.compiled.first_side()..]
    }

    pub fn with_sides(&self, sides: &[f64]) -> Self {
        let compiled = self.held.compiled;
        Self::new(compiled, [&self.held.inputs[..compiled.first_side()], sides].concat())
    }

    /// The first `out.len()` outputs of a program.
    pub fn values(&mut self, program: FieldOutput, at: At, out: &mut [f64]) {
        if at.0.is_deep(at.2) {
            self.wide.run_at(&self.held, program, out.len(), at);
            out.iter_mut().zip(&self.wide.values).for_each(|(out, value)| *out = value.signed_value());
        } else {
            self.plain.run_at(&self.held, program, out.len(), at);
            out.copy_from_slice(&self.plain.values);
        }
    }

    /// The first `count` outputs of a program over the box of states and model time that `load` fills in.
    pub fn enclose(&mut self, program: FieldOutput, count: usize, load: impl FnOnce(&mut [Interval])) -> &[Interval] {
        self.boxes.run(&self.held, program, count, load);
        &self.boxes.values
    }

    /// How fast a guard's argument changes in the stepper's time.
    pub fn speed(&mut self, guard: usize, at: At) -> f64 {
        let value = if at.0.is_deep(at.2) {
            self.wide.run_at(&self.held, FieldOutput::Speeds, guard + 1, at);
            self.wide.values[guard].signed_value()
        } else {
            self.plain.run_at(&self.held, FieldOutput::Speeds, guard + 1, at);
            self.plain.values[guard]
        };
        at.0.direction * value
    }

    /// For each state, the rounding error of its rate and the rate's derivative by it.
    pub fn noise(&self, state: &[f64], time: f64) -> Vec<[f64; 2]> {
        let mut inputs: Vec<Rounded> = self.held.inputs.iter().map(|&value| Rounded::new(value, 0.0)).collect();
        for (input, &value) in inputs.iter_mut().zip(state.iter().chain([&time])) {
            *input = Rounded::new(value, 0.5 * f64::EPSILON * value.abs());
        }
        let (n, values) = (state.len(), self.held.compiled.tape(FieldOutput::Jacobian).values(&inputs));
        (0..n).map(|i| [values[i].error, values[n + i * n + i].value]).collect()
    }

    #[inline]
    fn rates(&mut self, at: At, out: &mut [f64]) {
        let (coordinates, time, point) = at;
        if coordinates.logarithms == 0 && coordinates.direction > 0.0 {
            let rates =
                BoundTapes::bound(&mut self.plain.bound[FieldOutput::Rates as usize], &self.held, FieldOutput::Rates);
            rates.eval_with(point, coordinates.start_time + time, out);
        } else if coordinates.is_deep(point) {
            self.wide.rates(&self.held, at, out);
        } else {
            self.plain.rates(&self.held, at, out);
        }
        if out.iter().any(|rate| rate.is_nan()) {
            self.extend(at, out);
        }
    }

    /// Gives the undefined rates a value: their limit at 0/0, that of the other side where this piece ends at its
    /// switch, or that on the edge of the ranges, which a trial stage may overshoot.
    #[cold]
    fn extend(&self, (coordinates, time, point): At, out: &mut [f64]) {
        let system = &self.held.compiled.system;
        let mut state = point.to_vec();
        coordinates.state(point, &mut state);
        if !state.iter().all(|x| x.is_finite()) {
            return;
        }
        let parameters = &self.held.inputs[system.layout.parameter_range()];
        let inside = system.clamped(&state);
        for state in [&state, &inside].into_iter().skip(usize::from(state == inside)) {
            let rates = system.field(state, coordinates.model_time(time), parameters);
            for (i, out) in out.iter_mut().enumerate().filter(|(_, out)| out.is_nan()) {
                *out = coordinates.direction * rates[i] / if coordinates.signs[i] == 0.0 { 1.0 } else { state[i] };
            }
        }
    }
}

/// Motion along a switch that the fields on both of its sides push against.
pub struct Slide<'a> {
    pub guard: usize,
    /// 1 if the guard's argument is larger in the piece beyond, else -1.
    pub towards: f64,
    /// The argument's value on the switch.
    pub level: f64,
    pub beyond: HeldField<'a>,
    pub rates: Vec<f64>,
}

pub struct Equations<'a> {
    pub coordinates: Coordinates,
    pub here: HeldField<'a>,
    pub slide: Option<Box<Slide<'a>>>,
}

impl<'a> Equations<'a> {
    pub fn new(compiled: &'a CompiledField, model: &Model, direction: f64) -> Self {
        let n = compiled.system.dimension();
        let mut inputs = vec![f64::NAN; compiled.first_side() + compiled.guards.len()];
        inputs[compiled.system.layout.parameter_range()].copy_from_slice(&model.parameters);
        let coordinates = Coordinates { signs: vec![0.0; n], logarithms: 0, direction, start_time: model.start_time };
        Self { coordinates, here: HeldField::new(compiled, inputs), slide: None }
    }

    /// How fast the piece here, and the one beyond, each move towards the switch of the slide.
    pub fn pushes(&mut self, time: f64, point: &[f64]) -> Option<[f64; 2]> {
        let (slide, at) = (self.slide.as_mut()?, (&self.coordinates, time, point));
        Some([slide.towards * self.here.speed(slide.guard, at), -slide.towards * slide.beyond.speed(slide.guard, at)])
    }

    /// What to add to a point that has drifted off the switch of the slide, given the guards' arguments there.
    pub fn correction(&mut self, time: f64, point: &[f64], arguments: &[f64]) -> Option<Vec<f64>> {
        let ([here, beyond], slide) = (self.pushes(time, point)?, self.slide.as_mut()?);
        let (at, mut rates) = ((&self.coordinates, time, point), point.to_vec());
        self.here.rates(at, &mut rates);
        slide.beyond.rates(at, &mut slide.rates);
        let duration = (slide.level - arguments[slide.guard]) / (slide.towards * (here + beyond));
        Some(rates.iter().zip(&slide.rates).map(|(here, beyond)| duration * (here - beyond)).collect())
    }

    /// Filippov's rule: the mixture of the two fields that is tangent to the switch.
    #[cold]
    fn mix(&mut self, time: f64, point: &[f64], out: &mut [f64]) {
        let (Some([here, beyond]), Some(slide)) = (self.pushes(time, point), &mut self.slide) else { return };
        slide.beyond.rates((&self.coordinates, time, point), &mut slide.rates);
        let share = if here == 0.0 { 0.0 } else { here / (here + beyond) };
        out.iter_mut().zip(&slide.rates).for_each(|(out, other)| *out += share * (other - *out));
    }
}

impl Field for Equations<'_> {
    fn rates(&mut self, time: f64, point: &[f64], out: &mut [f64]) {
        self.here.rates((&self.coordinates, time, point), out);
        if self.slide.is_some() {
            self.mix(time, point, out);
        }
    }

    fn jacobian(&mut self, time: f64, point: &[f64], out: &mut [f64]) -> bool {
        let (piece, at) = (&mut self.here, (&self.coordinates, time, point));
        match self.slide {
            Some(_) => return false,
            None if self.coordinates.is_deep(point) => piece.wide.jacobian(&piece.held, at, out),
            None => piece.plain.jacobian(&piece.held, at, out),
        }
        true
    }

    /// A saturated rate is constant up to a thin layer at the end of a range, and again beyond a pole just outside.
    fn forbids(&mut self, span: &Span, weights: &[Weight]) -> bool {
        let ranges = &self.here.held.compiled.system.ranges;
        (0..ranges.len()).any(|i| {
            let [lo, hi] = ranges[i];
            if (lo..=hi).contains(&span.end[i])
                || !(lo..=hi).contains(&span.start[i])
                || self.coordinates.signs[i] != 0.0
            {
                return false;
            }
            let edge = span.end[i].clamp(lo, hi);
            let overshoot = span.end[i] - edge;
            let holds = |(time, point): (f64, &Vec<f64>)| {
                let (mut point, mut rates) = (point.clone(), point.clone());
                point[i] = edge;
                self.rates(time, &point, &mut rates);
                rates[i] * overshoot <= 0.0
            };
            overshoot.abs() > weights[i].at(edge.abs())
                && [(span.time, &span.start), (span.time + span.length, &span.end)].into_iter().all(holds)
        })
    }
}
