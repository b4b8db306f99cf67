//! Exact derivatives of the rates up to the third, with what the error of the inputs does to them.

use std::sync::{Arc, OnceLock};

use crate::expr::{NodeId, Rounded, Tape};
use crate::model::{LevelSet, Model, System};
use crate::numeric::linear::Matrix;
use crate::numeric::numbers::{errors, values};
use crate::numeric::sign::with_input_error;

/// The relative error allowed in each input. Values this close to a bifurcation count as on it.
pub const PRECISION: f64 = 1e-11;

fn given(value: f64) -> Rounded {
    Rounded::new(value, PRECISION * value.abs())
}

/// For each parameter that may vary, the derivatives along one change; along it and another; and along it and
/// twice the other. The inputs are the system's, then each change of the states and of that parameter.
struct Directional(Vec<OnceLock<[Tape; 3]>>);

fn compile(system: &System, vary: usize) -> [Tape; 3] {
    let (mut graph, n) = (system.graph.clone(), system.dimension());
    let first_input = system.layout.count();
    let changes: Vec<NodeId> = (0..2 * (n + 1)).map(|k| graph.variable(first_input + k)).collect();
    let place = |variable: usize| {
        (variable < n).then_some(variable).or((variable == system.layout.parameter(vary)).then_some(n))
    };
    let mut along = |roots: &[NodeId], which: usize| {
        graph.directional(roots, &|variable| place(variable).map(|k| changes[which * (n + 1) + k]))
    };
    let first = along(&system.rates, 0);
    let second = along(&first, 1);
    let third = along(&second, 1);
    [first, second, third].map(|outputs| Tape::new(&graph, &outputs))
}

/// A change of the level set's coordinates and of the parameter.
#[derive(Clone, Copy)]
pub struct Direction<'a>(pub &'a [f64], pub f64);

/// A state and parameter values, one of which varies. Vectors and matrices are in the level set's coordinates.
#[derive(Clone)]
pub struct Site {
    pub state: Vec<f64>,
    pub model: Model,
    pub vary: usize,
    pub level: Arc<LevelSet>,
    directional: Arc<Directional>,
}

impl Site {
    pub fn new(model: &Model, state: &[f64], vary: usize) -> Self {
        let model = &if model.system.totals_depend_on(vary) { model.relaxed(state) } else { model.clone() };
        let level = Arc::new(model.level_set(state));
        let directional = model.system.prepared(|| Directional(vec![OnceLock::new(); model.parameters.len()]));
        Self { state: state.to_vec(), model: model.clone(), vary, level, directional }
    }

    pub fn value(&self) -> f64 {
        self.model.parameters[self.vary]
    }

    /// A coordinate that a step all but cancels is on its way to zero, and is put there.
    pub fn moved(&self, Direction(change, shift): Direction) -> Self {
        let add = |x: f64, step: f64| if (x + step).abs() < 1e-12 * x.abs() { 0.0 } else { x + step };
        let mut site = self.clone();
        site.state = self.state.iter().zip(self.level.lift(change)).map(|(&x, step)| add(x, step)).collect();
        site.model.parameters[self.vary] = add(self.value(), shift);
        site
    }

    fn inputs(&self, precision: f64) -> Vec<Rounded> {
        let blurred = |&value: &f64| Rounded::new(value, precision * value.abs());
        let parameter =
            |value: &f64| Some(with_input_error(*value)).filter(|whole| whole.error == 0.0).unwrap_or(blurred(value));
        let values = self.model.parameters.iter().chain(&self.model.totals).map(parameter);
        self.state.iter().chain([&self.model.start_time]).map(blurred).chain(values).collect()
    }

    pub fn rates(&self, precision: f64) -> Vec<Rounded> {
        self.level.coordinates(self.model.system.jacobian_tape().at(&self.inputs(precision)).rates())
    }

    /// The Jacobian and its errors, when the coordinates are also uncertain by `slack`.
    pub fn jacobian(&self, precision: f64, slack: &[f64]) -> (Matrix, Matrix) {
        let mut inputs = self.inputs(precision);
        self.level.free.iter().zip(slack).for_each(|(&state, slack)| inputs[state].error += slack);
        let at = self.model.system.jacobian_tape().at(&inputs);
        (self.level.restrict(&values(at.jacobian())), self.level.restrict_errors(&errors(at.jacobian())))
    }

    pub fn is_smooth(&self) -> bool {
        self.model.system.jacobian_tape().at(&self.inputs(PRECISION)).is_smooth()
    }

    /// The derivative of this order, once along `once` and otherwise along `rest`.
    pub fn derivative(&self, order: usize, once: Direction, rest: Direction) -> Vec<Rounded> {
        let mut inputs = self.inputs(PRECISION);
        for Direction(change, shift) in [once, rest] {
            inputs.extend(self.level.lift(change).into_iter().chain([shift]).map(given));
        }
        let tapes = self.directional.0[self.vary].get_or_init(|| compile(&self.model.system, self.vary));
        self.level.coordinates(&tapes[order - 1].values(&inputs))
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
