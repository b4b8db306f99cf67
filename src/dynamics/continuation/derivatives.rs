//! Exact derivatives of the rates up to the third, with what the error of the inputs does to them.

use std::sync::Arc;

use crate::dynamics::linear::Matrix;
use crate::dynamics::system::LevelSet;
use crate::dynamics::{Dynamics, System};
use crate::expr::{NodeId, Rounded, Tape};

/// The relative error allowed in each input. Values this close to a bifurcation count as on it.
pub const PRECISION: f64 = 1e-11;
/// A number is clearly not zero once it exceeds its error by this factor.
pub const CLEAR: f64 = 1e3;

/// What a number is, given its error.
#[derive(Clone, Copy, PartialEq)]
pub enum Size {
    Zero,
    Doubtful,
    Clear,
}

impl Size {
    pub fn of(number: Rounded) -> Self {
        match number.value.abs() {
            size if size <= number.error && number.error.is_finite() => Self::Zero,
            size if size > CLEAR * number.error => Self::Clear,
            _ => Self::Doubtful,
        }
    }
}

pub fn given(value: f64) -> Rounded {
    Rounded::new(value, PRECISION * value.abs())
}

pub fn values(numbers: &[Rounded]) -> Vec<f64> {
    numbers.iter().map(|number| number.value).collect()
}

pub fn errors(numbers: &[Rounded]) -> Vec<f64> {
    numbers.iter().map(|number| number.error).collect()
}

/// The inputs of the directional tapes are the system's variables, then a change of each, then another.
struct Tapes {
    rates: Tape,
    jacobian: Tape,
    surfaces: Tape,
    /// Along the first change; along both; and along the first and twice the second.
    directional: [Tape; 3],
}

impl Tapes {
    fn new(system: &System) -> Self {
        let mut graph = system.graph.clone();
        let count = system.parameter_variable(system.parameter_names.len());
        let changes: Vec<NodeId> = (count..3 * count).map(|variable| graph.variable(variable)).collect();
        let mut along = |roots: &[NodeId], which: usize| {
            graph.directional(roots, &|variable| (variable < count).then(|| changes[which * count + variable]))
        };
        let first = along(&system.rates, 0);
        let second = along(&first, 1);
        let third = along(&second, 1);
        let jacobian = system.jacobian_of(&mut graph, &system.rates);
        let surfaces: Vec<NodeId> = system.switches.iter().map(|switch| switch.surface).collect();
        Self {
            rates: Tape::new(&graph, &system.rates),
            jacobian: Tape::new(&graph, &jacobian),
            surfaces: Tape::new(&graph, &surfaces),
            directional: [first, second, third].map(|outputs| Tape::new(&graph, &outputs)),
        }
    }
}

/// A change of the level set's coordinates and of the parameter.
#[derive(Clone, Copy)]
pub struct Direction<'a>(pub &'a [f64], pub f64);

/// A state and parameter values, one of which varies. Vectors and matrices are in the level set's coordinates.
#[derive(Clone)]
pub struct Site<'a> {
    pub system: &'a System,
    pub state: Vec<f64>,
    pub parameters: Vec<f64>,
    pub vary: usize,
    pub level: Arc<LevelSet>,
    tapes: Arc<Tapes>,
}

impl<'a> Site<'a> {
    pub fn new(dynamics: &'a Dynamics, parameters: &[f64], state: &[f64], vary: usize) -> Self {
        let system = &dynamics.system;
        let (tapes, level) = (dynamics.prepared(|| Tapes::new(system)), Arc::new(system.level_set(state)));
        Self { system, state: state.to_vec(), parameters: parameters.to_vec(), vary, level, tapes }
    }

    pub fn value(&self) -> f64 {
        self.parameters[self.vary]
    }

    /// A coordinate that a step all but cancels is on its way to zero, and is put there.
    pub fn moved(&self, Direction(change, shift): Direction) -> Self {
        let add = |x: f64, step: f64| if (x + step).abs() < 1e-12 * x.abs() { 0.0 } else { x + step };
        let mut site = self.clone();
        site.state = self.state.iter().zip(self.level.lift(change)).map(|(&x, step)| add(x, step)).collect();
        site.parameters[self.vary] = add(self.value(), shift);
        site
    }

    fn inputs(&self, precision: f64) -> Vec<Rounded> {
        let all = self.state.iter().chain(&[0.0]).chain(&self.parameters);
        all.map(|&value| Rounded::new(value, precision * value.abs())).collect()
    }

    pub fn rates(&self, precision: f64) -> Vec<Rounded> {
        self.level.coordinates(&self.tapes.rates.values(&self.inputs(precision)))
    }

    /// The Jacobian and its errors, when the coordinates are also uncertain by `slack`.
    pub fn jacobian(&self, precision: f64, slack: &[f64]) -> (Matrix, Matrix) {
        let mut inputs = self.inputs(precision);
        self.level.free.iter().zip(slack).for_each(|(&state, slack)| inputs[state].error += slack);
        let entries = self.tapes.jacobian.values(&inputs);
        (self.level.restrict(&values(&entries)), self.level.restrict_errors(&errors(&entries)))
    }

    pub fn is_on_switch(&self) -> bool {
        self.tapes.surfaces.values(&self.inputs(PRECISION)).into_iter().any(|surface| Size::of(surface) != Size::Clear)
    }

    /// The derivative of this order, once along `once` and otherwise along `rest`.
    pub fn derivative(&self, order: usize, once: Direction, rest: Direction) -> Vec<Rounded> {
        let mut inputs = self.inputs(PRECISION);
        for Direction(change, shift) in [once, rest] {
            let parameters = (0..self.parameters.len()).map(|k| if k == self.vary { shift } else { 0.0 });
            inputs.extend(self.level.lift(change).into_iter().chain([0.0]).chain(parameters).map(given));
        }
        self.level.coordinates(&self.tapes.directional[order - 1].values(&inputs))
    }

    /// The derivative by the parameter alone.
    pub fn drift(&self) -> Vec<Rounded> {
        let still = vec![0.0; self.level.free.len()];
        self.derivative(1, Direction(&still, 1.0), Direction(&still, 0.0))
    }
}

pub fn product(matrix: &Matrix, vector: &[f64]) -> Vec<f64> {
    (0..matrix.nrows()).map(|i| vector.iter().enumerate().map(|(j, x)| matrix[(i, j)] * x).sum()).collect()
}

/// How much of a determinant the errors of the entries could take away, to first order.
pub fn fragility(inverse: &Matrix, errors: &Matrix) -> f64 {
    let n = errors.nrows();
    let entries = (0..n).flat_map(|i| (0..n).map(move |j| (i, j))).filter(|&(i, j)| inverse[(j, i)] != 0.0);
    entries.map(|(i, j)| inverse[(j, i)].abs() * errors[(i, j)]).sum()
}
