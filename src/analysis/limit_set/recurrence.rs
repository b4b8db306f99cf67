//! What the passages through a section say: a closed orbit, a widening spiral, or a slow drift that can be skipped.

use super::attractors::Attractors;
use super::metric::OrbitMetric;
use super::samples::{Extent, OrbitSample};
use super::section::{Cut, Passage};

/// The most passages in one period: the spikes of a burst, say.
const LONGEST_LAG: usize = 64;
/// The share of its swing by which a closed orbit is displaced, to see whether it comes back.
const NUDGE: f64 = 1e-3;
/// A gap between passages of this many tolerances is the solver's own error.
const NOISE: f64 = 300.0;
/// The tolerance for closing an orbit of amplitude 1, and for calling it one of a family.
const CLOSING: [f64; 2] = [1e-9, 1e-12];
const TIGHTEST: f64 = 1e-13;
/// Passages this close together nearly repeat.
pub const NEAR: f64 = 1e-4;
/// In e-folds, from a peak to a trough 1e-40000 below it.
const HETEROCLINIC_SWING: f64 = 1e5;

/// An orbit is closed only if it repeats to within the solver's noise, and that is below this share of its size. A
/// spiral that drifts by less in a turn passes for a cycle.
const MAX_CLOSING_NOISE: f64 = 1e-5;

/// The largest share of its swing by which an orbit is moved to skip revolutions.
const REACH: f64 = 0.25;
/// A skip may have crossed a separatrix, until the orbit has come round this often after it.
const CONFIRMING_PASSAGES: usize = 2;

/// An orbit that has closed.
#[derive(Clone)]
pub struct Loop {
    pub at: OrbitSample,
    pub period: f64,
    pub amplitude: f64,
    pub vanishing: Vec<bool>,
    /// The counters that grow with every revolution.
    pub counting: Vec<usize>,
    pub extents: Vec<Extent>,
}

pub enum Advice {
    /// Go on from this point.
    Move(OrbitSample),
    Isolated(Loop),
    /// Its neighbours are closed too, as far as can be told.
    Family(Loop),
    /// A small push sends it elsewhere.
    Fragile,
    Widening(Vec<Extent>),
}

/// A move that stood for several revolutions.
pub struct Skip {
    pub from: OrbitSample,
    pub extents: Vec<Extent>,
    /// As a share of the swing.
    pub size: f64,
    passages_since: usize,
}

struct NudgedOrbit {
    of: Loop,
    nudge: f64,
}

pub struct Recurrence<'a> {
    known: &'a Attractors,
    pub cut: Option<Cut>,
    passages: Vec<Passage>,
    /// The tolerance in force, which tightens as the passages draw together.
    pub tolerance: f64,
    pub usual_tolerance: f64,
    is_strict: bool,
    /// Passages in a row that nearly repeat an earlier one. Many show a cycle that magnifies the solver's error,
    /// by the `sensitivity` that is then assumed.
    near_misses: usize,
    sensitivity: f64,
    nudged: Option<NudgedOrbit>,
    /// The last extrapolation: the drift a revolution, and how many revolutions it skipped.
    last_extrapolation: Option<(Vec<f64>, f64)>,
    /// The amplitude at the first extrapolation, and the largest at any passage.
    pub extrapolated_from: Option<f64>,
    widest: f64,
    /// The largest size of a skip.
    pub reach: f64,
    pub unconfirmed: Option<Skip>,
}

impl<'a> Recurrence<'a> {
    pub fn new(known: &'a Attractors, tolerance: f64) -> Self {
        Self {
            known,
            cut: None,
            passages: Vec::new(),
            tolerance,
            usual_tolerance: tolerance,
            is_strict: false,
            near_misses: 0,
            sensitivity: 1.0,
            nudged: None,
            last_extrapolation: None,
            extrapolated_from: None,
            widest: 0.0,
            reach: REACH,
            unconfirmed: None,
        }
    }

    /// Whether the orbit being followed is a nudged one, whose fate is not the start's unless it comes back.
    pub fn is_nudged(&self) -> bool {
        self.nudged.is_some()
    }

    /// Whether many passages in a row have nearly repeated earlier ones.
    pub fn lingers(&self) -> bool {
        self.near_misses >= 10
    }

    pub fn change_cut(&mut self, cut: Option<Cut>) {
        (self.cut, self.last_extrapolation) = (cut, None);
        self.passages.clear();
    }

    fn lead(&self) -> Option<usize> {
        self.cut.and_then(Cut::state)
    }

    /// The passage `lag` before the last.
    fn back(&self, lag: usize) -> &Passage {
        &self.passages[self.passages.len() - 1 - lag]
    }

    pub fn observe(&mut self, passage: Passage) -> Option<Advice> {
        if self.passages.len() > 4 * LONGEST_LAG {
            self.passages.drain(..LONGEST_LAG);
        }
        self.passages.push(passage);
        self.unconfirmed.take_if(|skip| {
            skip.passages_since += 1;
            skip.passages_since >= CONFIRMING_PASSAGES
        });
        if let Some(nudged) = self.nudged.take_if(|nudged| offset(self.known, self.cut, nudged, &self.passages) < 0.05)
        {
            return Some(Advice::Isolated(nudged.of));
        }
        if self.passages.len() < 2 || self.retune() {
            return None;
        }
        match self.closed() {
            Some(closed) => Some(self.judge(closed)),
            None => self.widening().or_else(|| self.extrapolate(1)).or_else(|| self.extrapolate(2)),
        }
    }

    /// How near the last passage is to the nearest of those before it, as a share of the swing.
    pub fn least_gap(&self) -> f64 {
        let gap = |lag: usize| {
            let metric = OrbitMetric::new(self.known, &self.back(0).extents, self.lead());
            metric.size(|i| {
                if metric.depth(i) > 7.0 { 0.0 } else { metric.change(i, &self.back(lag).at, &self.back(0).at) }
            })
        };
        (1..self.passages.len().min(LONGEST_LAG + 1)).map(gap).fold(f64::INFINITY, f64::min)
    }

    fn closing_tolerance(&self) -> f64 {
        CLOSING[usize::from(self.is_strict)] / self.sensitivity
    }

    /// Fits the tolerance to the oscillation. True if the passages so far are too rough to go on with.
    fn retune(&mut self) -> bool {
        let (amplitude, gap) =
            (OrbitMetric::new(self.known, &self.back(0).extents, self.lead()).amplitude, self.least_gap());
        let is_near = gap < (3e3 * self.tolerance / amplitude).max(NEAR);
        self.near_misses = if is_near { self.near_misses + 1 } else { 0 };
        if self.near_misses == 50 && self.closing_tolerance() * amplitude > 100.0 * TIGHTEST {
            self.sensitivity = 100.0;
        }
        self.widest = self.widest.max(amplitude);
        if amplitude < 1e-6 && amplitude < 0.1 * self.widest {
            // What is left of a damped spiral is best damped by the solver's long steps.
            self.tolerance = 1e-6;
            return true;
        }
        let wanted = if is_near { self.closing_tolerance() } else { 100.0 * self.usual_tolerance };
        let wanted = (wanted * amplitude).clamp(TIGHTEST, self.usual_tolerance);
        let is_rough = self.tolerance > 4.0 * wanted;
        if is_rough {
            self.tolerance = wanted;
            // The step that passed the section was taken at the old tolerance too.
            self.passages.clear();
        }
        is_rough
    }

    fn noise(&self, metric: &OrbitMetric) -> f64 {
        NOISE * self.sensitivity * self.tolerance / metric.amplitude
    }

    /// The extents over the last `lag` passages.
    fn extents(&self, lag: usize) -> Vec<Extent> {
        let mut extents = self.back(0).extents.clone();
        (1..lag).for_each(|back| join(&mut extents, &self.back(back).extents));
        extents
    }

    fn closed(&self) -> Option<Loop> {
        let mut extents = self.back(0).extents.clone();
        for lag in (1..=LONGEST_LAG).take_while(|lag| 2 * lag < self.passages.len()) {
            join(&mut extents, &self.back(lag - 1).extents);
            let metric = OrbitMetric::new(self.known, &extents, self.lead());
            let [first, second, third] = [2 * lag, lag, 0].map(|lag| &self.back(lag).at);
            let noise = self.noise(&metric);
            let vanishes = |i: usize| {
                let (before, drift) = (metric.change(i, first, second), metric.change(i, second, third));
                let deep_enough = if self.known.flow.system().per_capita[i].is_some() { 30.0 } else { 200.0 };
                drift < -noise * metric.unit(i)
                    && (drift - before).abs() < -1e-2 * drift
                    && metric.depth(i) > deep_enough
            };
            let gap = |from: &OrbitSample, to: &OrbitSample| {
                metric.size(|i| if vanishes(i) { 0.0 } else { metric.change(i, from, to) })
            };
            let is_tight = self.tolerance <= 4.0 * (self.closing_tolerance() * metric.amplitude).max(TIGHTEST);
            if is_tight && noise < MAX_CLOSING_NOISE && gap(second, third) < noise && gap(first, second) < 30.0 * noise
            {
                // With a multiplier near -1, every second passage agrees long before neighbours do.
                let repeats = |part: &usize| lag.is_multiple_of(*part) && gap(&self.back(*part).at, third) < NEAR;
                let parts = lag / (1..lag).find(repeats).unwrap_or(lag);
                let counts = |&i: &usize| {
                    self.known.is_counter(i)
                        && (third.state[i] - second.state[i]).abs()
                            > 1e-5 * (extents[i].high - extents[i].low) + noise * extents[i].size()
                };
                return Some(Loop {
                    at: third.clone(),
                    period: (third.time - second.time) / parts as f64,
                    amplitude: metric.amplitude,
                    vanishing: (0..extents.len()).map(vanishes).collect(),
                    counting: (0..extents.len()).filter(counts).collect(),
                    extents,
                });
            }
        }
        None
    }

    /// Nudges an orbit that has closed, and judges it by where the nudged one closes.
    fn judge(&mut self, closed: Loop) -> Advice {
        let Some(nudged) = self.nudged.take() else {
            let metric = OrbitMetric::new(self.known, &closed.extents, self.lead());
            let push = |i: usize| match self.lead() {
                lead if lead == Some(i) || closed.vanishing[i] || closed.at.ln[i] == f64::NEG_INFINITY => 0.0,
                _ if metric.is_high(i, &closed.at) => -NUDGE * metric.unit(i).min(1.0),
                _ => NUDGE * metric.unit(i),
            };
            let nudged = metric.shifted(&closed.at, push);
            let nudge = metric.size(|i| metric.change(i, &closed.at, &nudged));
            if nudge == 0.0 {
                return Advice::Isolated(closed);
            }
            self.nudged = Some(NudgedOrbit { of: closed, nudge });
            return self.go_to(nudged);
        };
        let recent = self.passages.len().saturating_sub(LONGEST_LAG)..self.passages.len();
        match recent
            .map(|last| offset(self.known, self.cut, &nudged, &self.passages[..=last]))
            .fold(f64::INFINITY, f64::min)
        {
            ..0.1 => Advice::Isolated(nudged.of),
            _ if !std::mem::replace(&mut self.is_strict, true) => self.go_to(nudged.of.at),
            ..30.0 => Advice::Family(nudged.of),
            _ => Advice::Fragile,
        }
    }

    fn go_to(&mut self, point: OrbitSample) -> Advice {
        self.near_misses = 0;
        self.passages.clear();
        Advice::Move(point)
    }

    /// Periods that grow by no less each time, between peaks that stay and troughs far below any number.
    fn widening(&self) -> Option<Advice> {
        let [c, d] = self.passages.last_chunk()?;
        let swing = |passage: &Passage, i: usize| passage.extents[i].ln_high - passage.extents[i].ln_low;
        let grows = self.passages.last_chunk().is_some_and(|[a, b, c, d]| {
            let periods = [b.at.time - a.at.time, c.at.time - b.at.time, d.at.time - c.at.time];
            periods[1] > 1.0001 * periods[0] && periods[2] - periods[1] >= 0.9999 * (periods[1] - periods[0])
        });
        // A spiral that widens this fast would run out of digits before its fourth passage.
        let races = |i: usize| swing(c, i) > HETEROCLINIC_SWING && swing(d, i) > (100.0 * swing(c, i)).max(1e15);
        let peak_change = |i: usize| d.extents[i].ln_high - c.extents[i].ln_high;
        let dips = |i: usize| peak_change(i) > -1.0 && (HETEROCLINIC_SWING..f64::INFINITY).contains(&swing(d, i));
        let is_bounded =
            (0..d.extents.len()).all(|i| self.known.is_counter(i) || peak_change(i).is_nan() || peak_change(i) < 0.01);
        (is_bounded && (0..d.extents.len()).any(|i| dips(i) && (grows || races(i))))
            .then(|| Advice::Widening(d.extents.clone()))
    }

    /// Skips revolutions while each moves the orbit much as the one before. An extrapolation changes the drift by less
    /// than half, so it does not pass a closed orbit, where the drift is zero. Near a saddle the drift turns too sharply
    /// for that, so the skip stays unconfirmed until the orbit has come round again.
    fn extrapolate(&mut self, lag: usize) -> Option<Advice> {
        let extents = (self.passages.len() > 2 * lag).then(|| self.extents(lag))?;
        let metric = OrbitMetric::new(self.known, &extents, self.lead());
        let [first, second, third] = [2 * lag, lag, 0].map(|lag| &self.back(lag).at);
        let (before, drift) = (metric.changes(first, second), metric.changes(second, third));
        // A rare population may go far without touching the others.
        let weighed = |i: usize, change: f64| change / (metric.depth(i) / metric.unit(i)).max(1.0);
        let speed = metric.size(|i| weighed(i, drift[i]));
        let variation = |other: &[f64]| metric.size(|i| weighed(i, drift[i] - other[i])) / speed;
        let steady_for = match &self.last_extrapolation {
            Some((last, count)) => count * (0.4 / variation(last)).min(4.0),
            None => 8.0,
        };
        let rising = (0..drift.len()).filter(|&i| drift[i] > 0.0 && self.lead() != Some(i));
        let count = rising
            .map(|i| metric.headroom(i, third) / drift[i])
            .fold(steady_for.max(8.0).min(self.reach / speed), f64::min);
        let count = if variation(&before) * speed > 0.1 * self.noise(&metric) {
            count.min(0.4 / variation(&before))
        } else {
            count
        };
        // A spiral this wide gets the four passages by which it can be known as heteroclinic.
        let is_wide = self.passages.len() < 4 && (0..drift.len()).any(|i| metric.swing(i) > HETEROCLINIC_SWING);
        if is_wide || !(count >= 4.0 && variation(&before) < 0.1) {
            return None;
        }
        let lead = self.lead();
        // A state whose own drift dies out sooner would be carried past its limit.
        let stride = |i: usize| {
            let slowing = (drift[i] - before[i]).abs() - 0.1 * self.noise(&metric) * metric.unit(i);
            drift[i] * count.min(drift[i].abs() / slowing.max(0.0))
        };
        let landing = metric.shifted(third, |i| if lead == Some(i) { 0.0 } else { stride(i) });
        let skip = Skip { from: third.clone(), extents: extents.clone(), size: count * speed, passages_since: 0 };
        self.unconfirmed = Some(skip);
        self.extrapolated_from.get_or_insert(metric.amplitude);
        if let Some(Cut::Level { state, level }) = &mut self.cut {
            let Extent { low, high, .. } = extents[*state];
            if self.nudged.is_none() && !(0.25..0.75).contains(&((*level - low) / (high - low))) {
                *level = 0.5 * (low + high);
            }
        }
        self.last_extrapolation = Some((drift, count));
        Some(self.go_to(landing))
    }
}

fn join(extents: &mut [Extent], others: &[Extent]) {
    extents.iter_mut().zip(others).for_each(|(extent, other)| extent.join(*other));
}

/// How far the last passage is from the orbit that was nudged, as a share of the nudge.
fn offset(known: &Attractors, cut: Option<Cut>, nudged: &NudgedOrbit, passages: &[Passage]) -> f64 {
    let lead = cut.and_then(Cut::state);
    let (metric, last) = (OrbitMetric::new(known, &nudged.of.extents, lead), &passages[passages.len() - 1].at);
    metric.size(|i| if nudged.of.vanishing[i] { 0.0 } else { metric.change(i, &nudged.of.at, last) }) / nudged.nudge
}
