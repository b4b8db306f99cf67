//! The directed search: into the hypothesis, towards the edge of the conclusion, and across each threshold.

use super::{Case, ENOUGH, Falsifier, Stop};
use super::{Samples, Threshold, UNSOLVED};
use crate::evaluate::{Depth, Doubt, SampleOutcome};

/// Which side of the claim's thresholds a sample is on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Outside,
    True,
    /// Both the conclusion and the `iff` are false.
    False,
}

fn side(outcome: &SampleOutcome) -> Option<Side> {
    match outcome {
        SampleOutcome::Outside(_) => Some(Side::Outside),
        SampleOutcome::Open { .. } => None,
        SampleOutcome::Judged { iff, .. } => {
            Some(if iff.is_none_or(|iff| iff.value) { Side::True } else { Side::False })
        }
    }
}

fn conclusion(outcome: &SampleOutcome) -> Option<f64> {
    if let SampleOutcome::Judged { then, .. } = outcome { Some(then.margin) } else { None }
}

impl Falsifier<'_> {
    pub(super) fn direct(&mut self, shared: &Samples) -> Result<(), Stop> {
        self.enter_hypothesis()?;
        self.approach_edge()?;

        self.try_beside_bifurcations(shared)?;

        let rim = self.cross_thresholds()?;
        // A theorem is tightest on the rim of its hypothesis, so that is where a slightly wrong one fails.
        for start in rim.into_iter().filter(|start| start.1.margin() != Some(1.0)).take(self.steps(8)) {
            let sign = if side(&start.1) == Some(Side::True) { 1.0 } else { -1.0 };
            self.descend(start, self.steps(200), |outcome| conclusion(outcome).map(|margin| sign * margin))?;
        }
        Ok(())
    }

    /// A number of steps, fewer where some of them simulate or solve for a bifurcation.
    fn steps(&self, usual: usize) -> usize {
        if self.simulates() || self.thresholds.iter().any(Threshold::is_bifurcation) { usual / 3 } else { usual }
    }

    fn on(&self, wanted: Side) -> Vec<(Case, SampleOutcome)> {
        self.seen.iter().filter(|(_, outcome)| side(outcome) == Some(wanted)).cloned().collect()
    }

    fn neighbour(&mut self, case: &Case, size: f64) -> Case {
        let mut next = case.clone();
        let moves_state = !self.claim.free.is_empty() && (!self.is_general() || self.random.chance(0.6));
        if moves_state {
            next.setting.state_sample.nudge(size, &mut self.random);
        }
        if !moves_state || self.random.chance(0.4) {
            self.space.nudge(&mut next.values, size, &mut self.random);
        }
        next
    }

    /// A (1+1) evolution strategy: lowers `height` until it is negative, stalls, or the steps run out.
    fn descend(
        &mut self,
        start: (Case, SampleOutcome),
        steps: usize,
        height: impl Fn(&SampleOutcome) -> Option<f64>,
    ) -> Result<(Case, SampleOutcome), Stop> {
        let (mut best, mut size, mut open) = (start, 0.25_f64, 0);
        // Far out, terms that cancel make every margin look small. Most walks are kept from going there.
        let mut reach = *self.random.pick(&[0.5, 1.5, f64::INFINITY]);
        let mut confined = best.0.clone();
        confined.setting.state_sample.confine(reach);
        if confined != best.0 {
            let outcome = self.visit(&confined, Depth::Screening)?;
            if side(&outcome) == side(&best.1) { best = (confined, outcome) } else { reach = f64::INFINITY }
        }
        for _ in 0..steps {
            let Some(lowest) = height(&best.1).filter(|lowest| *lowest >= 0.0 && size > 1e-6) else { break };
            // A margin that only ever shrinks belongs to a tight theorem, and the numerics are slowest on its edge.
            if open >= 4 || (lowest < 1e-6 && self.claim.free.is_empty() && best.1.margin().is_some()) {
                break;
            }
            // Steps of other sizes get off a plateau, and on past a narrow place.
            let jump = if self.random.chance(0.3) { self.random.log_between(0.003, 0.8) } else { size };
            let mut case = self.neighbour(&best.0, jump);
            case.setting.state_sample.confine(reach);
            if case == best.0 {
                continue;
            }
            let outcome = self.visit(&case, Depth::Screening)?;
            open += usize::from(
                self.claim.free.is_empty()
                    && matches!(&outcome, SampleOutcome::Open { doubt, .. } if *doubt != Doubt::Undefined),
            );
            match height(&outcome) {
                Some(new) if new <= lowest => {
                    size = (size * if new < lowest { 1.5 } else { 1.05 }).min(0.6);
                    best = (case, outcome);
                }
                _ => size *= if jump == size { 0.9 } else { 1.0 },
            }
        }
        self.keep(best.clone())?;
        Ok(best)
    }

    /// Remembers a sample for later phases. One that was only screened gets its simulations first.
    fn keep(&mut self, (mut case, mut outcome): (Case, SampleOutcome)) -> Result<(), Stop> {
        if self.simulates() && !matches!(outcome, SampleOutcome::Outside(_)) {
            case.setting.seed = self.random.below(1 << 30) as u64;
            outcome = self.visit(&case, Depth::Normal)?;
        }
        self.seen.push((case, outcome));
        Ok(())
    }

    /// Climbs into a rare hypothesis from several places, and wanders about in it from each.
    fn enter_hypothesis(&mut self) -> Result<(), Stop> {
        let shortfall = |outcome: &SampleOutcome| match outcome {
            SampleOutcome::Outside(margin) => Some(-margin),
            SampleOutcome::Open { met: false, .. } => None,
            _ => Some(-1.0),
        };
        let mut outside = self.on(Side::Outside);
        outside.retain(|seen| seen.1 != SampleOutcome::Outside(UNSOLVED));
        outside.sort_by(|a, b| shortfall(&a.1).partial_cmp(&shortfall(&b.1)).unwrap_or(std::cmp::Ordering::Equal));
        let wanted = if self.simulates() { 2 * ENOUGH } else { 8 * ENOUGH };
        let mut inside: Vec<Case> =
            [Side::True, Side::False].iter().flat_map(|side| self.on(*side)).map(|seen| seen.0).collect();
        for climb in 0..24 {
            if self.tally.met >= wanted || outside.is_empty() {
                break;
            }
            // The nearest misses may all be on one hill that is too low, so every other climb starts anywhere.
            let start = outside.remove(if climb % 2 == 0 { 0 } else { self.random.below(outside.len()) });
            let (reached, outcome) = self.descend(start, self.steps(600), shortfall)?;
            inside.extend((shortfall(&outcome) == Some(-1.0)).then_some(reached));
            if let Some(start) = inside.pop() {
                self.wander(start, wanted / 8)?;
            }
        }
        Ok(())
    }

    /// A random walk that stays within the hypothesis, and keeps `count` samples.
    fn wander(&mut self, mut case: Case, count: usize) -> Result<(), Stop> {
        let stride = if self.simulates() { 4 } else { 1 };
        let (mut size, mut moves) = (0.1_f64, 0);
        for _ in 0..12 * count * stride {
            let next = self.neighbour(&case, size);
            let outcome = self.visit(&next, Depth::Screening)?;
            if matches!(outcome, SampleOutcome::Outside(_) | SampleOutcome::Open { met: false, .. }) {
                size *= 0.8;
                continue;
            }
            (case, size, moves) = (next, (size * 1.5).min(0.6), moves + 1);
            if moves % stride == 0 {
                self.keep((case.clone(), outcome))?;
            }
            if moves == count * stride {
                break;
            }
        }
        Ok(())
    }

    /// Lowers the margin of the conclusion. For an `iff` it does so from both sides, and for the condition too,
    /// which is how a side that few samples are on gets found.
    fn approach_edge(&mut self) -> Result<(), Stop> {
        let sides = [self.on(Side::True), self.on(Side::False)];
        let lopsided = self.claim.iff.is_some() && sides.iter().any(|side| side.len() < ENOUGH);
        let walks = if self.claim.iff.is_some() && !lopsided { 2 } else { 6 };
        for (mut starts, sign) in sides.into_iter().zip([1.0, -1.0]) {
            // An identity has no margin to lower.
            starts.retain(|(_, outcome)| outcome.margin().is_some_and(|margin| margin != 1.0) || lopsided);
            starts.sort_by(|a, b| a.1.margin().partial_cmp(&b.1.margin()).unwrap_or(std::cmp::Ordering::Equal));
            for walk in 0..walks.min(starts.len()) {
                let start = starts.remove(if walk % 3 == 0 { 0 } else { self.random.below(starts.len()) });
                let height = |outcome: &SampleOutcome| match outcome {
                    SampleOutcome::Judged { iff: Some(iff), .. } if walk % 2 == 1 => Some(sign * iff.margin),
                    _ => conclusion(outcome).map(|margin| sign * margin),
                };
                self.descend(start, self.steps(if lopsided { 400 } else { 200 }), height)?;
            }
        }
        Ok(())
    }

    /// Bisects between samples on different sides, which tests ever closer to the threshold from both.
    /// Gives the samples that ended up just inside the hypothesis.
    fn cross_thresholds(&mut self) -> Result<Vec<(Case, SampleOutcome)>, Stop> {
        let mut rim = Vec::new();
        let [outside, true_side, false_side] = [Side::Outside, Side::True, Side::False].map(|side| self.on(side));
        for (here, there, count) in
            [(&true_side, &false_side, 24), (&true_side, &outside, 16), (&false_side, &outside, 8)]
        {
            let count = if self.simulates() { count / 4 } else { self.steps(count) };
            for _ in 0..if here.is_empty() || there.is_empty() { 0 } else { count } {
                let ends = [self.random.pick(here).clone(), self.random.pick(there).clone()];
                let [inner, outer] = self.bisect(ends)?;
                rim.extend((side(&outer.1) == Some(Side::Outside)).then_some(inner));
            }
        }
        Ok(rim)
    }

    fn bisect(&mut self, mut ends: [(Case, SampleOutcome); 2]) -> Result<[(Case, SampleOutcome); 2], Stop> {
        for step in 0..16 {
            let [(near, _), (far, _)] = &ends;
            let mut middle = Case { values: self.space.halfway(&near.values, &far.values), ..near.clone() };
            middle.setting.state_sample =
                near.setting.state_sample.towards(&far.setting.state_sample).unwrap_or(middle.setting.state_sample);
            let outcome = self.visit(&middle, Depth::Screening)?;
            let end = usize::from(side(&outcome) != side(&ends[0].1));
            ends[end] = (middle, outcome);
            // Orbits slow down next to a threshold, so they are tried a little way off.
            if step == 5 || step == 10 {
                self.keep(ends[0].clone())?;
            }
        }
        Ok(ends)
    }
}
