//! What each state does over windows of time that grow fourfold. A settled orbit takes about a step a window,
//! so it is cheap to wait for a motion that is millions of times slower than any seen so far.

use super::attractors::Attractors;
use super::samples::{Extent, OrbitSample};
use crate::expr::Rounded;
use crate::integrate::Solver;

const WINDOW_GROWTH: f64 = 4.0;
/// The relative change over a window below which a state is still.
const STILL: f64 = 1e-6;
/// Quiet windows that settle the matter: at a known equilibrium, where rounding error would tell on a longer wait,
/// and anywhere else.
const QUIET_WINDOWS: [u32; 3] = [2, 5, 10];
/// A falling state has vanished when it is this many e-folds below its least usual size.
const VANISHED: f64 = 46.0;
/// And when it is this many below, it no longer feeds one that is on its way out.
const LONG_GONE: f64 = 200.0;
/// A state that keeps rising is unbounded when it is this many e-folds above its greatest usual size and its start.
pub const ESCAPED: f64 = 70.0;
/// Nothing is expected of a system that depends on time after this.
const LAST_SURPRISE: f64 = 1e18;

/// A falling state below e to this power has reached a known equilibrium's zero, if the others have reached theirs. The
/// growth rate there is checked before it is believed.
const LN_EXTINCT: f64 = -1e3;

/// The logarithm of a ratio that changes by less than this over a window has settled. A slower drift is missed.
const RATIO_DRIFT: f64 = 1e-4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Motion {
    Still,
    Falling,
    Rising,
    Other,
}

pub enum TrendSignal {
    /// The orbit has stopped at this point.
    Rest(Vec<f64>),
    /// It nears this known equilibrium as a power of time.
    Creep(usize),
    Escape,
    /// These states are so far gone that their logarithms lose their digits, while others are still on their way.
    Gone(Vec<usize>),
}

pub struct Trend {
    /// The starts of the window before, and of this one.
    pub earlier: OrbitSample,
    opening: OrbitSample,
    extents: Vec<Extent>,
    quiet: u32,
    /// For each state, the windows in a row in which it has risen.
    pub rising: Vec<u32>,
    /// For each state, the windows in a row in which it has been still, or has vanished.
    settled: Vec<u32>,
    /// The equilibrium being crept towards, and for how many windows.
    creep: (usize, u32),
    /// For each state, the logarithm of the size that counts as ordinary at most.
    pub ceilings: Vec<f64>,
}

impl Trend {
    pub fn new(start: &OrbitSample, known: &Attractors) -> Self {
        Self {
            earlier: start.clone(),
            opening: start.clone(),
            extents: Extent::all_at(start),
            quiet: 0,
            rising: vec![0; start.ln.len()],
            settled: vec![0; start.ln.len()],
            creep: (0, 0),
            ceilings: start.ln.iter().zip(&known.sizes).map(|(ln, [_, most])| ln.max(libm::log(*most))).collect(),
        }
    }

    pub fn observe(&mut self, now: &OrbitSample, solver: &Solver, known: &Attractors) -> Option<TrendSignal> {
        Extent::include(&mut self.extents, now);
        if now.time < WINDOW_GROWTH * self.opening.time {
            return None;
        }
        let motions: Vec<Motion> = (0..now.ln.len()).map(|i| self.motion(i, now, solver)).collect();
        let is_quiet = motions.iter().all(|motion| matches!(motion, Motion::Still | Motion::Falling));
        self.quiet = if is_quiet { self.quiet + 1 } else { 0 };
        for (count, motion) in self.rising.iter_mut().zip(&motions) {
            *count = if *motion == Motion::Rising { *count + 1 } else { 0 };
        }
        for (i, count) in self.settled.iter_mut().enumerate() {
            let is_gone = motions[i] == Motion::Falling && now.ln[i] < libm::log(known.sizes[i][0]) - LONG_GONE;
            *count = if is_gone || motions[i] == Motion::Still { *count + 1 } else { 0 };
        }
        let sign =
            self.escape(now).or_else(|| self.rest(now, &motions, solver, known)).or_else(|| self.creep(now, known));
        self.extents = Extent::all_at(now);
        self.earlier = std::mem::replace(&mut self.opening, now.clone());
        sign
    }

    fn motion(&self, i: usize, now: &OrbitSample, solver: &Solver) -> Motion {
        let (extent, change) = (self.extents[i], now.ln[i] - self.opening.ln[i]);
        match solver.growth(i) {
            // So deep, a logarithm can be on its way back without yet showing it.
            Some(growth) if now.ln[i] < -700.0 => {
                if growth < 0.0 && change <= 0.0 {
                    Motion::Falling
                } else {
                    Motion::Other
                }
            }
            _ if change < -0.02
                && now.ln[i] == extent.ln_low
                && solver.resolution(i) <= 1e-100
                && now.ln[i].is_finite() =>
            {
                Motion::Falling
            }
            _ if extent.high - extent.low <= STILL * extent.size() + 1e3 * solver.resolution(i) => Motion::Still,
            _ if change > 0.0 && now.ln[i] == extent.ln_high && extent.avoids_zero() => Motion::Rising,
            _ => Motion::Other,
        }
    }

    /// The state, scaled down if it is more than `reach` times 100 e-folds above its ordinary sizes.
    /// States that grow together keep their ratios, and none that has escaped comes back to an ordinary size.
    pub fn within_numbers(&self, sample: &OrbitSample, reach: f64) -> Vec<f64> {
        let heights = sample.ln.iter().zip(&self.ceilings).map(|(ln, ceiling)| ln - ceiling);
        let excess = heights.fold(0.0, f64::max) - 100.0 * reach;
        let scaled = |(i, &x): (usize, &f64)| match self.ceilings[i] + 20.0 * reach {
            floor if excess > 0.0 && sample.ln[i] > floor => libm::exp((sample.ln[i] - excess).max(floor)).copysign(x),
            _ => x,
        };
        sample.state.iter().enumerate().map(scaled).collect()
    }

    /// Whether some state of an ordinary size has yet to settle, and so may still stop the growth of a faster one.
    pub fn may_turn_back(&self, now: &OrbitSample) -> bool {
        (0..now.ln.len()).any(|i| now.ln[i] <= self.ceilings[i] + ESCAPED && self.settled[i] < QUIET_WINDOWS[1])
    }

    fn escape(&self, now: &OrbitSample) -> Option<TrendSignal> {
        // Growth as slow as a logarithm never gets far, but it outlasts every time scale.
        let escapes = |(i, &count): (usize, &u32)| {
            count >= 150 || (count >= 8 && now.ln[i] > self.ceilings[i] + ESCAPED && !self.may_turn_back(now))
        };
        self.rising.iter().enumerate().any(escapes).then_some(TrendSignal::Escape)
    }

    fn rest(&self, now: &OrbitSample, motions: &[Motion], solver: &Solver, known: &Attractors) -> Option<TrendSignal> {
        let is_autonomous = known.flow.system().is_autonomous();
        if self.quiet < QUIET_WINDOWS[0] {
            return None;
        }
        let falling = || (0..motions.len()).filter(|&i| motions[i] == Motion::Falling);
        let mut limit = now.state.clone();
        falling().for_each(|i| limit[i] = 0.0);
        // Where the rates are 0/0 they hang on ratios, so the rarer of two vanishing states may yet take over.
        let gains = |i: usize, j: usize| {
            let [first, before, gap] = [&self.earlier, &self.opening, now].map(|sample| sample.ln[j] - sample.ln[i]);
            // A slow drift gains more in each window than in the last, and a ratio that settles gains less.
            gap > -VANISHED && before - gap > RATIO_DRIFT.max((first - before).abs())
        };
        let is_indeterminate = || {
            known
                .flow
                .system()
                .jacobian_tape()
                .at(&known.flow.model.inputs(&limit, 0.0))
                .rates()
                .iter()
                .any(|rate: &f64| rate.is_nan())
        };
        if falling().any(|i| falling().any(|j| gains(i, j))) && is_indeterminate() {
            return None;
        }
        // Once an epidemic has burnt out in a closed population, no term is left that could move the rest, however slowly.
        let is_inert = || {
            is_autonomous
                && falling().next().is_some()
                && known
                    .flow
                    .model
                    .system
                    .jacobian_tape()
                    .at(&known.flow.model.inputs_with_errors(&limit))
                    .rates()
                    .iter()
                    .all(|rate| *rate == Rounded::new(0.0, 0.0))
        };
        let is_known = falling().all(|i| now.ln[i] < LN_EXTINCT)
            && (known.identify(&limit, |i| 1e3 * solver.resolution(i)).is_some() || is_inert());
        // States that feed one another hang on the differences of their logarithms, which cannot go much deeper.
        let gone: Vec<usize> =
            falling().filter(|&i| now.ln[i] < -1e5 && known.flow.system().per_capita[i].is_none()).collect();
        // Nothing pulls back an error in a conserved total, or across a slide.
        let is_delicate = !gone.is_empty() || solver.is_sliding() || !known.flow.system().conserved.is_empty();
        if !is_known && self.quiet < QUIET_WINDOWS[if is_delicate { 1 } else { 2 }] {
            return None;
        }
        let have_vanished = falling().all(|i| now.ln[i] < libm::log(known.sizes[i][0]) - VANISHED);
        if have_vanished && (is_autonomous || now.time > LAST_SURPRISE) {
            return Some(TrendSignal::Rest(limit));
        }
        (is_autonomous && !gone.is_empty()).then_some(TrendSignal::Gone(gone))
    }

    /// Rounding error would stop such an orbit short of the equilibrium, or carry it past one that attracts from one
    /// side.
    fn creep(&mut self, now: &OrbitSample, known: &Attractors) -> Option<TrendSignal> {
        let (index, distance, next) = known.nearest(&now.state).filter(|_| known.flow.system().is_autonomous())?;
        let nears = |(i, &at): (usize, &f64)| match at {
            0.0 => now.ln[i] <= self.opening.ln[i],
            _ => (now.state[i] - at).abs() <= (self.opening.state[i] - at).abs().max(1e-12 * at.abs()),
        };
        let power =
            libm::log(known.distance(index, &self.opening.state) / distance) / libm::log(now.time / self.opening.time);
        let creeps = (0.1..2.5).contains(&power) && known.equilibria[index].iter().enumerate().all(nears);
        self.creep = (index, if creeps && self.creep.0 == index { self.creep.1 + 1 } else { 0 });
        (self.creep.1 >= 4 && distance < 1e-4 && next > 100.0 * distance).then_some(TrendSignal::Creep(index))
    }
}
