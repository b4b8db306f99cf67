//! One step of Radau IIA of order 5, by simplified Newton iteration in the method's eigenbasis.

use nalgebra::Complex;

use super::lu::Shifted;
use super::{Field, Span, Weight};

const NODES: [f64; 3] = [0.155_051_025_721_682_2, 0.644_948_974_278_317_8, 1.0];
/// The eigenvalues of the inverse of the method's matrix, and the change to and from their basis.
const REAL: f64 = 3.637_834_252_744_496;
const COMPLEX: Complex<f64> = Complex::new(2.681_082_873_627_752_3, 3.050_430_199_247_410_5);
const FROM_BASIS: [[f64; 3]; 3] = [
    [0.091_232_394_870_892_95, -0.141_255_295_020_954_2, -0.030_029_194_105_147_424],
    [0.241_717_932_707_107, 0.204_129_352_293_799_94, 0.382_942_112_757_261_9],
    [0.966_048_182_615_093, 1.0, 0.0],
];
const TO_BASIS: [[f64; 3]; 3] = [
    [4.325_579_890_063_155, 0.339_199_251_815_809_84, 0.541_770_539_935_874_9],
    [-4.178_718_591_551_905, -0.327_682_820_761_062_37, 0.476_623_554_500_550_44],
    [-0.502_872_634_945_786_8, 2.571_926_949_855_605, -0.596_039_204_828_224_9],
];
const ERROR: [f64; 3] = [-10.048_809_399_827_416, 1.382_142_733_160_749, -1.0 / 3.0];
const MAX_ITERATIONS: i32 = 7;

pub struct Implicit {
    jacobian: Vec<f64>,
    /// Whether the Jacobian is that of the present point, and whether it is good enough to keep.
    fresh: bool,
    usable: bool,
    factored_for: f64,
    real: Shifted<f64>,
    complex: Shifted<Complex<f64>>,
    /// For each component, the stages less the step's start.
    stages: Vec<[f64; 3]>,
    stage_rates: Vec<[f64; 3]>,
    /// Divided differences of the last accepted step, whose length is `last_length` (0 if none).
    polynomial: Vec<[f64; 3]>,
    last_length: f64,
    /// How far the iteration still has to go, for each unit of its last correction.
    remainder: f64,
    contraction: f64,
    /// The estimate is of order 3 and the method of order 5, so it may exceed the tolerance by this factor.
    allowance: f64,
    newton_tolerance: f64,
    inverse_weights: Vec<f64>,
    point: Vec<f64>,
    rates: Vec<f64>,
    real_part: Vec<f64>,
    complex_part: Vec<Complex<f64>>,
}

fn dot(a: &[f64; 3], b: &[f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The collocation polynomial less its value at the step's end, at `s` steps past that end.
fn past_end([a, b, c]: &[f64; 3], s: f64) -> f64 {
    s * (a + (s - (NODES[1] - 1.0)) * (b + (s - (NODES[0] - 1.0)) * c))
}

impl Implicit {
    pub fn new(n: usize, relative: f64) -> Self {
        let mut implicit = Self {
            jacobian: vec![0.0; n * n],
            fresh: false,
            usable: false,
            factored_for: 0.0,
            real: Shifted::new(n),
            complex: Shifted::new(n),
            stages: vec![[0.0; 3]; n],
            stage_rates: vec![[0.0; 3]; n],
            polynomial: vec![[0.0; 3]; n],
            last_length: 0.0,
            remainder: 1.0,
            contraction: 0.0,
            allowance: 1.0,
            newton_tolerance: 0.0,
            inverse_weights: vec![0.0; n],
            point: vec![0.0; n],
            rates: vec![0.0; n],
            real_part: vec![0.0; n],
            complex_part: vec![Complex::from(0.0); n],
        };
        implicit.retune(relative);
        implicit
    }

    pub fn retune(&mut self, relative: f64) {
        self.allowance = (0.3 * libm::pow(relative, -0.2)).max(1.0);
        self.newton_tolerance = (10.0 * f64::EPSILON / relative).max(0.03) / self.allowance;
    }

    /// Drops what was learnt from earlier steps, when the field or the point has changed.
    pub fn forget(&mut self) {
        (self.fresh, self.usable, self.last_length, self.remainder) = (false, false, 0.0, 1.0);
    }

    /// Fills in the span's end, and returns the error as a share of what is allowed; NaN if Newton's method fails.
    pub fn attempt(&mut self, field: &mut impl Field, span: &mut Span, weights: &[Weight], doubtful: bool) -> f64 {
        for ((inverse, weight), start) in self.inverse_weights.iter_mut().zip(weights).zip(&span.start) {
            *inverse = 1.0 / (self.allowance * weight.at(start.abs()));
        }
        if !self.fresh && (doubtful || !self.usable) {
            self.update_jacobian(field, span, weights);
        }
        if self.factored_for != span.length {
            self.factored_for = 0.0;
            let h = span.length;
            if !(self.real.factor(REAL, h, &self.jacobian) && self.complex.factor(COMPLEX, h, &self.jacobian)) {
                return f64::NAN;
            }
            self.factored_for = h;
        }
        if !self.iterate(field, span) {
            self.remainder = 1.0;
            return f64::NAN;
        }
        for (i, stages) in self.stages.iter().enumerate() {
            span.end[i] = span.start[i] + stages[2];
        }
        self.rates.copy_from_slice(&span.start_rates);
        let error = self.estimate(span, weights);
        if error < 1.0 || !(doubtful || self.last_length == 0.0) {
            return error;
        }
        // The plain estimate overstates very stiff components; a second pass through the field damps them.
        (0..weights.len()).for_each(|i| self.point[i] = span.start[i] + self.real_part[i]);
        field.rates(span.time, &self.point, &mut self.rates);
        self.estimate(span, weights)
    }

    fn update_jacobian(&mut self, field: &mut impl Field, span: &Span, weights: &[Weight]) {
        let n = weights.len();
        if !field.jacobian(span.time, &span.start, &mut self.jacobian) {
            self.point.copy_from_slice(&span.start);
            for (j, weight) in weights.iter().enumerate() {
                let shift = (1.5e-8 * span.start[j].abs()).max(weight.absolute.min(1e-8));
                self.point[j] += shift;
                field.rates(span.time, &self.point, &mut self.rates);
                self.point[j] = span.start[j];
                (0..n).for_each(|i| self.jacobian[i * n + j] = (self.rates[i] - span.start_rates[i]) / shift);
            }
        }
        self.jacobian.iter_mut().filter(|entry| !entry.is_finite()).for_each(|entry| *entry = 0.0);
        // Rounding error in the elimination must not bring an absent species to life.
        for i in (0..n).filter(|&i| span.start[i] == 0.0 && span.start_rates[i] == 0.0) {
            let is_fed = (0..n).any(|j| span.start_rates[j] != 0.0 && self.jacobian[i * n + j] != 0.0);
            if !is_fed {
                (0..n).filter(|&j| j != i).for_each(|j| self.jacobian[j * n + i] = 0.0);
                self.jacobian[i * n + i] = self.jacobian[i * n + i].min(0.0);
            }
        }
        (self.fresh, self.factored_for) = (true, 0.0);
    }

    fn iterate(&mut self, field: &mut impl Field, span: &Span) -> bool {
        let ratio = if self.last_length > 0.0 { span.length / self.last_length } else { 0.0 };
        for (stages, polynomial) in self.stages.iter_mut().zip(&self.polynomial) {
            *stages = NODES.map(|node| past_end(polynomial, node * ratio));
        }
        // Earlier steps vouch for the first correction, less and less as long as none is checked.
        let root = self.remainder.max(f64::EPSILON).sqrt();
        self.remainder = root * root.sqrt();
        self.contraction = 0.0;
        let mut previous = 0.0;
        for iteration in 0..MAX_ITERATIONS {
            let size = self.correct(field, span);
            if iteration > 0 {
                self.contraction = size / previous;
                self.remainder = self.contraction / (1.0 - self.contraction);
            }
            if size < 1e-3 * self.newton_tolerance {
                self.remainder = self.remainder.abs().min(1.0);
                return true;
            }
            if !size.is_finite() || self.contraction >= 0.9 {
                return false;
            }
            if self.remainder * size <= self.newton_tolerance {
                return true;
            }
            previous = size;
        }
        false
    }

    /// One Newton correction of the stages, and its size.
    fn correct(&mut self, field: &mut impl Field, span: &Span) -> f64 {
        let (h, n) = (span.length, self.point.len());
        for (k, node) in NODES.iter().enumerate() {
            for ((point, start), stages) in self.point.iter_mut().zip(&span.start).zip(&self.stages) {
                *point = start + stages[k];
            }
            field.rates(span.time + node * h, &self.point, &mut self.rates);
            self.stage_rates.iter_mut().zip(&self.rates).for_each(|(row, rate)| row[k] = h * rate);
        }
        for i in 0..n {
            let f = TO_BASIS.map(|row| dot(&row, &self.stage_rates[i]));
            let w = TO_BASIS.map(|row| dot(&row, &self.stages[i]));
            self.real_part[i] = f[0] - REAL * w[0];
            self.complex_part[i] = Complex::new(f[1], f[2]) - COMPLEX * Complex::new(w[1], w[2]);
        }
        self.real.solve(&mut self.real_part);
        self.complex.solve(&mut self.complex_part);
        let mut sum = 0.0;
        for i in 0..n {
            let change = [self.real_part[i], self.complex_part[i].re, self.complex_part[i].im];
            let scaled = change.map(|part| part * self.inverse_weights[i]);
            sum += dot(&scaled, &scaled);
            self.stages[i].iter_mut().zip(&FROM_BASIS).for_each(|(stage, row)| *stage += dot(row, &change));
        }
        (sum / (3 * n) as f64).sqrt()
    }

    fn estimate(&mut self, span: &Span, weights: &[Weight]) -> f64 {
        for ((error, rate), stages) in self.real_part.iter_mut().zip(&self.rates).zip(&self.stages) {
            *error = span.length * rate + dot(&ERROR, stages);
        }
        self.real.solve(&mut self.real_part);
        let share = |i: usize| self.real_part[i] / weights[i].at(span.start[i].abs().max(span.end[i].abs()));
        ((0..weights.len()).map(|i| share(i) * share(i)).sum::<f64>() / weights.len() as f64).sqrt() / self.allowance
    }

    /// Records the attempt as taken. True if its factors are worth keeping for the next step.
    pub fn accept(&mut self, length: f64) -> bool {
        let [c1, c2, _] = NODES;
        for (polynomial, [z1, z2, z3]) in self.polynomial.iter_mut().zip(&self.stages) {
            let (last, middle) = ((z2 - z3) * (1.0 / (c2 - 1.0)), (z1 - z2) * (1.0 / (c1 - c2)));
            let second = (middle - last) * (1.0 / (c1 - 1.0));
            *polynomial = [last, second, second - (middle - z1 * (1.0 / c1)) * (1.0 / c2)];
        }
        (self.last_length, self.fresh, self.usable) = (length, false, self.contraction < 1e-3);
        self.usable
    }

    pub fn interpolate(&self, span: &Span, fraction: f64, out: &mut [f64]) {
        for ((out, end), polynomial) in out.iter_mut().zip(&span.end).zip(&self.polynomial) {
            *out = end + past_end(polynomial, fraction - 1.0);
        }
    }

    /// The step times the largest eigenvalue's size, by a few rounds of power iteration.
    pub fn stiffness(&mut self, length: f64) -> f64 {
        let n = self.point.len();
        (0..n).for_each(|i| self.point[i] = (1.0 + 0.37 * i as f64) / self.inverse_weights[i]);
        let mut growth = [0.0; 2];
        for round in 0..6 {
            for (out, row) in self.rates.iter_mut().zip(self.jacobian.chunks_exact(n)) {
                *out = length * row.iter().zip(&self.point).map(|(a, x)| a * x).sum::<f64>();
            }
            let size = self.rates.iter().zip(&self.inverse_weights).fold(0.0, |most, (x, w)| (x * w).abs().max(most));
            if size == 0.0 {
                return 0.0;
            }
            self.point.iter_mut().zip(&self.rates).for_each(|(point, x)| *point = x / size);
            growth[round % 2] = size;
        }
        (growth[0] * growth[1]).sqrt()
    }
}
