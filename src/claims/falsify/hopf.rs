//! Cycles may live only in a narrow band beside a Hopf point, so a claim that they bear on is tried on both its sides.

use std::collections::HashMap;

use super::{Case, Falsifier, Stop};
use crate::analysis::Effort;
use crate::analysis::cache::KnownEquilibrium;
use crate::analysis::stability::{Local, first_lyapunov};
use crate::evaluate::{Depth, Evaluator, SampleOutcome};
use crate::expr::predicate::Concern;

/// How many Hopf points are sought between samples, and how many of each kind get their simulations.
const PAIRS: usize = 40;
const EACH_KIND: usize = 5;
/// How many more are sought along one parameter from a sample.
const LINES: usize = 100;

type Sample = (Case, SampleOutcome);

impl Falsifier<'_> {
    pub(super) fn cross_hopf_points(&mut self) -> Result<(), Stop> {
        let asks_for_cycles = self.is_about(Concern::Cycles);
        if !self.is_general() || !(asks_for_cycles || self.is_about(Concern::EveryOrbit)) {
            return Ok(());
        }
        let (unstable, stable): (Vec<_>, Vec<_>) = self.seen.iter().cloned().partition(|seen| self.repels(&seen.0));
        let pairs =
            [self.pairs_from_home(), self.pairs_of(&stable, &unstable), self.pairs_along_axes(&unstable)].concat();
        // Which side has the cycle, and whether it attracts, depends on the kind of the point. A kind may be rare.
        let mut tried = HashMap::<Option<bool>, usize>::new();
        for pair in pairs {
            let near = self.narrowed(pair);
            let nearer = self.narrowed(near.clone());
            let kind = self.within(&nearer[1], Depth::Screening, Effort::Quick, |evaluator| is_subcritical(evaluator));
            // Only an unstable cycle takes starts away from a stable equilibrium.
            if !asks_for_cycles && kind != Ok(Some(true)) {
                continue;
            }
            let count = tried.entry(kind.ok().flatten()).or_default();
            *count += 1;
            for case in near.iter().chain(&nearer).filter(|_| *count <= EACH_KIND) {
                self.visit(case, Depth::Normal)?;
            }
        }
        Ok(())
    }

    fn narrowed(&self, mut ends: [Case; 2]) -> [Case; 2] {
        for _ in 0..6 {
            let middle = Case { values: self.space.halfway(&ends[0].values, &ends[1].values), ..ends[0].clone() };
            let end = usize::from(self.repels(&middle));
            ends[end] = middle;
        }
        ends
    }

    fn repels(&self, case: &Case) -> bool {
        self.within(case, Depth::Screening, Effort::Quick, |evaluator| has_repelling_plane(evaluator)) == Ok(true)
    }

    /// In each pair, the second repels and the first does not. One of them meets the hypothesis.
    fn pairs_of(&mut self, stable: &[Sample], unstable: &[Sample]) -> Vec<[Case; 2]> {
        let count = if unstable.is_empty() || stable.is_empty() { 0 } else { 4 * PAIRS };
        let pairs = (0..count).map(|_| [self.random.pick(stable), self.random.pick(unstable)]);
        let met = pairs.filter(|pair| pair.iter().any(|seen| !matches!(seen.1, SampleOutcome::Outside(_))));
        met.take(PAIRS).map(|pair| pair.map(|seen| seen.0.clone())).collect()
    }

    /// The way between two samples runs through the middle of the ranges. Changing one parameter reaches their corners.
    fn pairs_along_axes(&mut self, unstable: &[Sample]) -> Vec<[Case; 2]> {
        let lines: Vec<_> = (0..if unstable.is_empty() { 0 } else { LINES })
            .map(|_| (self.random.pick(unstable), *self.random.pick(&self.space.varied)))
            .collect();
        lines.into_iter().filter_map(|(seen, index)| self.pair_along(&seen.0, true, index)).collect()
    }

    /// Authors choose their values near what is interesting.
    fn pairs_from_home(&self) -> Vec<[Case; 2]> {
        let is_in_ranges = self.space.varied.iter().all(|&index| self.space.admits(index, self.home[index]));
        let Some((first, _)) = self.seen.first().filter(|_| is_in_ranges) else { return Vec::new() };
        let home = Case { values: self.home.clone(), ..first.clone() };
        let repels = self.repels(&home);
        self.space
            .varied
            .iter()
            .filter_map(|&index| self.pair_along(&home, repels, index))
            .take(EACH_KIND - 1)
            .collect()
    }

    fn pair_along(&self, from: &Case, repels: bool, parameter: usize) -> Option<[Case; 2]> {
        let mut moved = [0.4, 0.6, 0.2, 0.8, 0.0, 1.0].into_iter().map(|share| {
            let mut case = from.clone();
            case.values[parameter] = self.space.value(parameter, share);
            case
        });
        let other = moved.find(|case| self.repels(case) != repels)?;
        Some(if repels { [other, from.clone()] } else { [from.clone(), other] })
    }
}

/// Whether some equilibrium repels in two directions, as it does on one side of a Hopf point.
fn has_repelling_plane(evaluator: &Evaluator) -> bool {
    let repels =
        |local: &Local| local.eigenvalues().is_some_and(|all| all.iter().filter(|value| value.re > 0.0).count() >= 2);
    // Absent species that invade are no sign of one.
    let counts = |member: &KnownEquilibrium| !member.point.contains(&0.0) || evaluator.local(member).turns();
    evaluator.known_equilibria().into_iter().any(|member| counts(member) && repels(evaluator.local(member)))
}

/// Next to a Hopf point, whether it is subcritical, if that can be told.
fn is_subcritical(evaluator: &Evaluator) -> Option<bool> {
    let pairs = evaluator.known_equilibria().into_iter().flat_map(|member| {
        let upper =
            evaluator.local(member).eigenvalues().unwrap_or_default().iter().filter(|value| value.im > value.error);
        upper.map(move |value| (member, value))
    });
    let nearest = pairs.min_by(|a, b| (a.1.re / a.1.im).abs().total_cmp(&(b.1.re / b.1.im).abs()));
    let (member, pair) = nearest.filter(|(_, pair)| pair.re.abs() < 0.1 * pair.im)?;
    let coefficient = first_lyapunov(evaluator.model(), &member.point, pair.im)?;
    Some(coefficient.value > 0.0)
}
