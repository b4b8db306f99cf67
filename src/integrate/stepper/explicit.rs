//! One step of DOP853, an explicit Runge-Kutta pair of order 8.

use super::tableau::{DENSE, FIFTH_ORDER_ERROR, NODES, STAGES, THIRD_ORDER_ERROR};
use super::{Field, Span, Weight};

pub struct Explicit {
    /// For each component, its rate at each stage.
    stages: Vec<[f64; 16]>,
    polynomial: Vec<[f64; 4]>,
    has_polynomial: bool,
    point: Vec<f64>,
    rates: Vec<f64>,
}

/// Inlined with constant weights, this unrolls and drops the zeros.
#[inline(always)]
fn combine(weights: &[f64], stages: &[f64; 16]) -> f64 {
    let mut sum = weights[0] * stages[0];
    for j in 1..weights.len() {
        if weights[j] != 0.0 {
            sum += weights[j] * stages[j];
        }
    }
    sum
}

impl Explicit {
    pub fn new(n: usize) -> Self {
        Self {
            stages: vec![[0.0; 16]; n],
            polynomial: vec![[0.0; 4]; n],
            has_polynomial: false,
            point: vec![0.0; n],
            rates: vec![0.0; n],
        }
    }

    fn store<const STAGE: usize>(stages: &mut [[f64; 16]], rates: &[f64]) {
        stages.iter_mut().zip(rates).for_each(|(row, rate)| row[STAGE] = *rate);
    }

    #[inline(always)]
    fn stage<const STAGE: usize>(&mut self, field: &mut impl Field, span: &Span) {
        for ((point, start), row) in self.point.iter_mut().zip(&span.start).zip(&self.stages) {
            *point = start + span.length * combine(STAGES[STAGE], row);
        }
        field.rates(span.time + NODES[STAGE] * span.length, &self.point, &mut self.rates);
        Self::store::<STAGE>(&mut self.stages, &self.rates);
    }

    /// Fills in the span's end, and returns the error as a share of what is allowed.
    pub fn attempt(&mut self, field: &mut impl Field, span: &mut Span, weights: &[Weight]) -> f64 {
        self.has_polynomial = false;
        Self::store::<0>(&mut self.stages, &span.start_rates);
        macro_rules! stages {
            ($($stage:literal)*) => { $(self.stage::<$stage>(field, span);)* };
        }
        stages!(1 2 3 4 5 6 7 8 9 10 11);
        let (mut fifth, mut third) = (0.0, 0.0);
        for (((end, start), row), weight) in span.end.iter_mut().zip(&span.start).zip(&self.stages).zip(weights) {
            *end = start + span.length * combine(STAGES[12], row);
            let scale = span.length / weight.at(start.abs().max(end.abs()));
            let (a, b) = (scale * combine(FIFTH_ORDER_ERROR, row), scale * combine(THIRD_ORDER_ERROR, row));
            fifth += a * a;
            third += b * b;
        }
        if fifth == 0.0 { 0.0 } else { fifth / ((fifth + 0.01 * third) * weights.len() as f64).sqrt() }
    }

    /// The step times the largest eigenvalue's size, from the two evaluations at the step's end.
    pub fn stiffness(&self, span: &Span, weights: &[Weight]) -> f64 {
        let (mut rates, mut points) = (0.0, 0.0);
        for (i, weight) in weights.iter().enumerate() {
            let scale = 1.0 / weight.at(span.end[i].abs());
            let rate = (span.end_rates[i] - self.stages[i][11]) * span.length * scale;
            let point = (span.end[i] - self.point[i]) * scale;
            rates += rate * rate;
            points += point * point;
        }
        if points > 0.0 { (rates / points).sqrt() } else { 0.0 }
    }

    /// Dense output costs three more evaluations, which are spent only on steps that ask for it.
    pub fn interpolate(&mut self, field: &mut impl Field, span: &Span, fraction: f64, out: &mut [f64]) {
        if !self.has_polynomial {
            Self::store::<12>(&mut self.stages, &span.end_rates);
            self.stage::<13>(field, span);
            self.stage::<14>(field, span);
            self.stage::<15>(field, span);
            for (polynomial, row) in self.polynomial.iter_mut().zip(&self.stages) {
                let terms = DENSE.map(|weights| span.length * combine(weights, row));
                // Without its higher terms this is still Hermite's cubic.
                *polynomial = if terms.iter().all(|term| term.is_finite()) { terms } else { [0.0; 4] };
            }
            self.has_polynomial = true;
        }
        let (s, rest) = (fraction, 1.0 - fraction);
        for (i, (out, [a, b, c, d])) in out.iter_mut().zip(&self.polynomial).enumerate() {
            let change = span.end[i] - span.start[i];
            let bend = span.length * span.start_rates[i] - change;
            let twist = change - span.length * span.end_rates[i] - bend;
            let higher = a + s * (b + rest * (c + s * d));
            *out = span.start[i] + s * (change + rest * (bend + s * (twist + rest * higher)));
        }
    }
}
