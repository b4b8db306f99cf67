//! Where to cut a box whose sides may span any number of decades.

use super::interval_newton::IntervalNewton;
use crate::analysis::equilibria::SMALLEST;
use crate::expr::Interval;

/// Sides are not cut below this width, relative to their size: rounding blurs a double root nearly as much.
const FINEST: f64 = 1e-6;

/// Halves a narrow side, and the decades of a wide one. The odd factors keep cuts off round numbers, where roots lie.
pub fn cut(side: Interval) -> f64 {
    let Interval { lo, hi } = side;
    match side {
        _ if lo < 0.0 && hi > 0.0 => 0.0,
        _ if lo < 0.0 => -cut(-side),
        _ if lo < SMALLEST && hi > 100.0 => 1.13,
        _ if lo < SMALLEST && hi > 1e-3 => hi / 7.3,
        _ if lo < SMALLEST && hi > 1e4 * SMALLEST => hi / 1.3e3,
        _ if lo == 0.0 => hi / 7.3,
        _ if hi > 8.0 * lo => 0.97 * lo.sqrt() * hi.sqrt(),
        _ => lo + 0.49 * (hi - lo),
    }
}

impl IntervalNewton<'_> {
    /// The state whose side moves the equations most, each equation having one vote to share out.
    /// `None` if every side is narrow, or lost in the noise of rounding.
    pub(super) fn side_to_cut(&self, region: &[Interval]) -> Option<usize> {
        let (unknowns, equations) = (&self.problem.unknowns, self.problem.equations);
        let smear = |i: usize, j: usize| {
            let smear = self.slope(i, j).magnitude() * region[unknowns[j]].width();
            if smear.is_nan() { 1e300 } else { smear.min(1e300) }
        };
        let is_open = |&j: &usize| {
            let side = region[unknowns[j]];
            let is_noise = |i: usize| self.noise[i].width().is_finite() && smear(i, j) <= 4.0 * self.noise[i].width();
            side.width() > FINEST * side.magnitude()
                && !(side.contains(0.0) && side.magnitude() < SMALLEST)
                && !(0..equations).all(is_noise)
        };
        let open: Vec<usize> = (0..unknowns.len()).filter(is_open).collect();
        let totals: Vec<f64> = (0..equations).map(|i| open.iter().map(|&j| smear(i, j)).sum()).collect();
        let score = |j: usize| {
            let votes: f64 = (0..equations).filter(|&i| totals[i] > 0.0).map(|i| smear(i, j) / totals[i]).sum();
            let side = region[unknowns[j]];
            // So that no side is starved by one that is already narrow.
            (votes + 0.05) * (side.width() / side.magnitude()).min(1.0).sqrt()
        };
        open.into_iter().max_by(|&a, &b| score(a).total_cmp(&score(b))).map(|j| unknowns[j])
    }
}
