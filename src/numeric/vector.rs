//! Arithmetic on lists of numbers.

pub fn difference(to: &[f64], from: &[f64]) -> Vec<f64> {
    to.iter().zip(from).map(|(to, from)| to - from).collect()
}

pub fn moved(point: &[f64], direction: &[f64], by: f64) -> Vec<f64> {
    point.iter().zip(direction).map(|(x, d)| x + by * d).collect()
}

pub fn times(vector: &[f64], factor: f64) -> Vec<f64> {
    vector.iter().map(|x| x * factor).collect()
}

pub fn inner(a: &[f64], b: &[f64], units: &[f64]) -> f64 {
    a.iter().zip(b).zip(units).map(|((a, b), unit)| (a / unit) * (b / unit)).sum()
}

pub fn length(vector: &[f64], units: &[f64]) -> f64 {
    inner(vector, vector, units).sqrt()
}

/// The direction of one unknown among `count`.
pub fn axis(count: usize, index: usize) -> Vec<f64> {
    (0..count).map(|i| f64::from(i == index)).collect()
}

/// Weights between 0.3 and 1 that are in no simple ratio, and differ with `which`.
pub fn mixed_direction(count: usize, which: usize) -> Vec<f64> {
    (1..=count).map(|i| 0.3 + 0.7 * (0.618_034 * (i * (which + 1)) as f64).fract()).collect()
}
