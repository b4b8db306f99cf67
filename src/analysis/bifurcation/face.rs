//! The equations for equilibria on one face and one side of each switch, where they are smooth.
//!
//! A state that is absent is held fixed, and one that is present is divided out of its own rate.
//! Branches that cross on a face then lie on different faces, and neither is singular there.

use super::family::Family;
use crate::expr::{Binary, NodeId, Rounded, Tape};
use crate::model::{LevelSet, divide_out, tied_state, with_limits};
use crate::numeric::arclength::{CurveProblem, Residual};
use crate::numeric::linear::{self, Complex, Eigenvalue, Matrix, largest};

#[derive(Clone, PartialEq)]
pub struct Shape {
    pub pinned: Vec<bool>,
    /// `None` for a switch on which the equilibria lie.
    pub sides: Vec<Option<bool>>,
    /// The states that the conserved totals leave free.
    pub free: Vec<usize>,
}

pub struct FaceEquations {
    pub shape: Shape,
    pub level: LevelSet,
    /// The residuals, then their derivatives column by column.
    equations: Tape,
    jacobian: Tape,
    surfaces: Tape,
}

impl FaceEquations {
    pub fn new(family: &Family, shape: Shape, level: LevelSet) -> Self {
        let system = &family.system;
        let mut graph = system.graph.clone();
        let piece = system.piece(&mut graph, &shape.sides);
        let zero = graph.constant(0.0);
        let residual = |(i, &rate): (usize, &NodeId)| match shape.pinned[i] {
            true => zero,
            false if !level.free.contains(&i) => {
                let (state, value) = (graph.variable(i), tied_state(&mut graph, &level, &family.model.initial, i));
                graph.sub(state, value)
            }
            false => divide_out(&mut graph, rate, i, false).unwrap_or(rate),
        };
        let residuals: Vec<NodeId> = piece.rates.iter().enumerate().map(residual).collect();
        let mut outputs = residuals.clone();
        for variable in family.variables() {
            match shape.pinned.get(variable) {
                Some(true) => outputs.extend((0..residuals.len()).map(|i| graph.constant(f64::from(i == variable)))),
                _ => outputs.extend(graph.derivatives(&residuals, variable)),
            }
        }
        let mut jacobian = system.jacobian_of(&mut graph, &piece.rates);
        // An absent state's own slope is its per-capita rate, which has a value where the product rule meets 0·∞.
        for i in (0..residuals.len()).filter(|&i| shape.pinned[i]) {
            if let Some(per_capita) = divide_out(&mut graph, piece.rates[i], i, false) {
                let (state, slope) = (graph.variable(i), &mut jacobian[i * residuals.len() + i]);
                let is_absent = graph.binary(Binary::Equal, state, zero);
                *slope = graph.branch(is_absent, per_capita, *slope);
            }
        }
        Self {
            equations: Tape::new(&graph, &outputs),
            jacobian: Tape::new(&graph, &jacobian),
            surfaces: Tape::new(&graph, &piece.surfaces),
            shape,
            level,
        }
    }
}

/// A face with its parameter values.
#[derive(Clone, Copy)]
pub struct FaceProblem<'a> {
    pub family: &'a Family<'a>,
    pub face: &'a FaceEquations,
}

impl FaceProblem<'_> {
    fn evaluate(&self, tape: &Tape, point: &[f64]) -> Vec<f64> {
        let family = self.family;
        with_limits(&point[..family.dimension()], &family.system.ranges, |x| tape.values(&family.inputs(x, point)))
    }

    pub fn surfaces(&self, point: &[f64]) -> Vec<Rounded> {
        self.face.surfaces.values(&self.family.rounded_inputs(point))
    }

    /// The Jacobian within the level set, or its part within the face and `false` where the rest has no value.
    pub fn jacobian(&self, point: &[f64]) -> (Matrix, bool) {
        let matrix = self.face.level.restrict(&self.evaluate(&self.face.jacobian, point));
        if matrix.iter().all(|entry| entry.is_finite()) {
            return (matrix, true);
        }
        let Shape { pinned, free, .. } = &self.face.shape;
        (linear::submatrix(&matrix, &(0..free.len()).filter(|&k| !pinned[free[k]]).collect::<Vec<_>>()), false)
    }

    /// The eigenvalues, by falling real part. Errors are bounded with care only where a real part is small enough for them to matter.
    pub fn spectrum(&self, point: &[f64]) -> Vec<Eigenvalue> {
        let (matrix, whole) = self.jacobian(point);
        let plain = linear::eigenvalues(&matrix).unwrap_or_default();
        let size = largest(&plain).max(largest(matrix.diagonal().as_slice()));
        let rough = |z: &Complex| Eigenvalue { re: z.re, im: z.im, error: 1e-14 * size, sensitivity: 0.0 };
        let careful = || {
            let entries = self.face.jacobian.values(&self.family.rounded_inputs(point));
            let errors: Vec<f64> = entries.iter().map(|x| if x.error.is_finite() { x.error } else { 0.0 }).collect();
            linear::spectrum(&matrix, &self.face.level.restrict_errors(&errors))
        };
        let doubtful = whole && plain.iter().any(|z| z.re.abs() < 1e-7 * size);
        doubtful.then(careful).flatten().unwrap_or_else(|| plain.iter().map(rough).collect())
    }
}

impl CurveProblem for FaceProblem<'_> {
    fn equations(&self, point: &[f64]) -> Option<Residual> {
        let n = self.family.dimension();
        let mut residual = self.evaluate(&self.face.equations, point);
        if !residual.iter().all(|value| value.is_finite()) {
            return None;
        }
        let jacobian = Matrix::from_vec(n, n + self.family.sweeps.len(), residual.split_off(n));
        Some(Residual { residual, jacobian })
    }

    fn units(&self, point: &[f64]) -> Vec<f64> {
        self.family.units(point)
    }
}
