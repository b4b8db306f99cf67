//! Definite integrals by the tanh-sinh rule, which copes with singular ends. A panel that does not settle is halved.

use std::f64::consts::FRAC_PI_2;
use std::sync::LazyLock;

use crate::expr::Rounded;

const LEVELS: usize = 6;
const MAX_PANELS: usize = 200;

/// An integral that still changes by more than this share of its size has no usable error, and a claim about it is
/// undecided.
const CONVERGED: f64 = 1e-7;

/// For each halving of the step, the new nodes as (distance from an end, weight), on a panel of length 1.
static NODES: LazyLock<Vec<Vec<(f64, f64)>>> = LazyLock::new(|| {
    let node = |t: f64| {
        let distance = 1.0 / (1.0 + libm::exp(2.0 * FRAC_PI_2 * libm::sinh(t)));
        (distance, 2.0 * FRAC_PI_2 * libm::cosh(t) * distance * (1.0 - distance) * if t == 0.0 { 0.5 } else { 1.0 })
    };
    let level = |level: usize| {
        let is_new = move |index: &usize| level == 0 || index % 2 == 1;
        (0..=4 << level).filter(is_new).map(|index| node(index as f64 / (1 << level) as f64)).collect()
    };
    (0..LEVELS).map(level).collect()
});

/// The integral and the integral of the absolute value, and the last change of the first.
fn panel(function: &mut impl FnMut(f64) -> f64, lo: f64, hi: f64) -> [f64; 3] {
    let (mut sum, mut size, mut estimate) = (0.0, 0.0, [f64::NAN; 3]);
    for (level, nodes) in NODES.iter().enumerate() {
        for &(distance, weight) in nodes {
            for x in [lo + (hi - lo) * distance, hi - (hi - lo) * distance].into_iter().filter(|&x| x != lo && x != hi)
            {
                let term = weight * function(x);
                (sum, size) = (sum + term, size + term.abs());
            }
        }
        let step = (hi - lo) / (1 << level) as f64;
        estimate = [sum * step, size * step.abs(), (sum * step - estimate[0]).abs()];
        if level >= 3 && estimate[2] <= 1e-14 * estimate[1] {
            break;
        }
    }
    estimate
}

/// From the first of the `cuts` to the last. Nodes crowd towards each cut, so a pulse there is seen however narrow.
/// NaN where the function is undefined, and an infinite error where the integral does not settle.
pub fn integral(mut function: impl FnMut(f64) -> f64, cuts: &[f64]) -> Rounded {
    let mut panels: Vec<_> =
        cuts.windows(2).map(|ends| (ends[0], ends[1], panel(&mut function, ends[0], ends[1]))).collect();
    loop {
        let [value, size, change] = [0, 1, 2].map(|part| panels.iter().map(|panel| panel.2[part]).sum::<f64>());
        if value.is_nan() || change <= 1e-13 * size || panels.len() >= MAX_PANELS + cuts.len() {
            // Nodes round onto the ends, which costs digits on a short panel far from zero.
            let at_ends = |(lo, hi, sums): &(f64, f64, [f64; 3])| {
                if hi == lo { 0.0 } else { sums[1] * (lo.abs() + hi.abs()) / (hi - lo).abs() }
            };
            let error = change + f64::EPSILON * (16.0 * size + panels.iter().map(at_ends).sum::<f64>());
            return Rounded::new(value, if change <= CONVERGED * size { error } else { f64::INFINITY });
        }
        panels.sort_by(|a, b| a.2[2].total_cmp(&b.2[2]));
        let (lo, hi, _) = panels.pop().expect("there is always a panel");
        let middle = 0.5 * (lo + hi);
        panels.extend([(lo, middle), (middle, hi)].map(|(lo, hi)| (lo, hi, panel(&mut function, lo, hi))));
    }
}
