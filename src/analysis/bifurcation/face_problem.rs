//! The equilibria on one face, as a curve to follow.

use super::face::{FaceEquations, Shape};
use super::family::Family;
use crate::expr::{Rounded, Tape};
use crate::model::with_limits;
use crate::numeric::arclength::{CurveProblem, Residual};
use crate::numeric::linear::{self, Complex, Eigenvalue, Matrix, largest};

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
        let matrix = self.family.level_at(self.face, point).restrict(&self.evaluate(&self.face.jacobian, point));
        if matrix.iter().all(|entry| entry.is_finite()) {
            return (matrix, true);
        }
        let Shape { pinned, free, .. } = &self.face.shape;
        (linear::submatrix(&matrix, &(0..free.len()).filter(|&k| !pinned[free[k]]).collect::<Vec<_>>()), false)
    }

    /// The eigenvalues, by falling real part. Errors are bounded with care only where a real part is small enough for
    /// them to matter.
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
