//! The parameters that a claim ranges over.

use crate::random::Random;
use crate::study::Study;

#[derive(Clone)]
pub struct Space {
    ranges: Vec<[f64; 2]>,
    pub varied: Vec<usize>,
}

impl Space {
    /// Every parameter that has a range and is not `tied`.
    pub fn new(study: &Study, tied: &[usize]) -> Self {
        let ranges: Vec<[f64; 2]> = study.parameters.values().map(|parameter| parameter.range()).collect();
        let varied = (0..ranges.len()).filter(|index| ranges[*index][0] < ranges[*index][1] && !tied.contains(index));
        Self { varied: varied.collect(), ranges }
    }

    pub fn point(values: &[f64]) -> Self {
        Self { ranges: values.iter().map(|&value| [value; 2]).collect(), varied: Vec::new() }
    }

    pub fn admits(&self, index: usize, value: f64) -> bool {
        self.ranges[index][0] <= value && value <= self.ranges[index][1]
    }

    pub fn nearest(&self, values: &[f64]) -> Vec<f64> {
        values.iter().zip(&self.ranges).map(|(value, [lo, hi])| value.max(*lo).min(*hi)).collect()
    }

    fn is_logarithmic(&self, index: usize) -> bool {
        self.ranges[index][0] > 0.0 || self.ranges[index][1] < 0.0
    }

    /// The value that lies `share` of the way through a range.
    pub fn value(&self, index: usize, share: f64) -> f64 {
        let [lo, hi] = self.ranges[index];
        match share {
            ..=0.0 => lo,
            1.0.. => hi,
            _ if self.is_logarithmic(index) => (lo * libm::pow(hi / lo, share)).clamp(lo, hi),
            _ => (lo * (1.0 - share) + hi * share).clamp(lo, hi),
        }
    }

    fn share(&self, index: usize, value: f64) -> f64 {
        let [lo, hi] = self.ranges[index];
        if self.is_logarithmic(index) { libm::log(value / lo) / libm::log(hi / lo) } else { (value - lo) / (hi - lo) }
    }

    /// The share of each parameter that varies.
    pub fn place(&self, values: &[f64]) -> Vec<f64> {
        self.varied.iter().map(|&index| self.share(index, values[index]).clamp(0.0, 1.0)).collect()
    }

    /// `values`, with the parameters that vary at these shares.
    pub fn at(&self, values: &[f64], place: &[f64]) -> Vec<f64> {
        let mut values = values.to_vec();
        for (&index, &share) in self.varied.iter().zip(place) {
            let (value, [lo, hi]) = (self.value(index, share), self.ranges[index]);
            // Zero has no relative error to be found within.
            values[index] = if lo < 0.0 && hi > 0.0 && value.abs() < 1e-13 * (hi - lo) { 0.0 } else { value };
        }
        values
    }

    /// Whether a parameter that varies may have either sign.
    pub fn has_signs(&self) -> bool {
        self.varied.iter().any(|&index| self.ranges[index][0] < 0.0 && self.ranges[index][1] > 0.0)
    }

    /// The line along one parameter.
    pub fn along(&self, index: usize) -> Self {
        Self { ranges: self.ranges.clone(), varied: vec![index] }
    }

    /// A `cornered` set has about half its values on an end of their range.
    pub fn draw(&self, random: &mut Random, cornered: bool) -> Vec<f64> {
        let value = |index: usize| {
            if cornered && random.chance(0.5) {
                return self.ranges[index][random.below(2)];
            }
            // A range that holds zero holds many orders of magnitude next to it.
            let small = !self.is_logarithmic(index) && random.chance(0.25);
            self.value(index, random.unit()) * if small { random.log_between(1e-4, 1.0) } else { 1.0 }
        };
        (0..self.ranges.len()).map(value).collect()
    }

    /// Moves some of the values, each by up to `size` of its range.
    pub fn nudge(&self, values: &mut [f64], size: f64, random: &mut Random) {
        let chance = *random.pick(&[1.0, 0.5, 1.5 / self.varied.len() as f64]);
        for &index in &self.varied {
            if random.chance(chance) {
                let (step, [lo, hi]) = (size * random.between(-1.0, 1.0), self.ranges[index]);
                values[index] = if self.is_logarithmic(index) || values[index] == 0.0 || random.chance(0.5) {
                    self.value(index, self.share(index, values[index]) + step)
                } else {
                    (values[index] * libm::exp(6.0 * step)).clamp(lo, hi)
                };
            }
        }
    }

    pub fn halfway(&self, a: &[f64], b: &[f64]) -> Vec<f64> {
        let mut middle = a.to_vec();
        for &index in self.varied.iter().filter(|&&index| a[index] != b[index]) {
            middle[index] = self.value(index, 0.5 * (self.share(index, a[index]) + self.share(index, b[index])));
        }
        middle
    }

    /// Two sets on opposite sides of `values`, a relative `size` away, which no threshold passes through by chance.
    pub fn either_side(&self, values: &[f64], size: f64, random: &mut Random) -> [Vec<f64>; 2] {
        let steps: Vec<f64> = self.varied.iter().map(|_| size * random.sign() * random.between(0.3, 1.0)).collect();
        [1.0, -1.0].map(|side| {
            let mut moved = values.to_vec();
            for (&index, step) in self.varied.iter().zip(&steps) {
                let (value, [lo, hi]) = (values[index], self.ranges[index]);
                let step = side * step * if value == 0.0 { hi - lo } else { value.abs() };
                moved[index] = if self.admits(index, value + step) { value + step } else { value - 0.7 * step };
            }
            moved
        })
    }
}
