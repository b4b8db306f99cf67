//! Cycles may live only in a narrow band beside a Hopf point, so a claim about them is tried on both its sides.

use std::collections::HashMap;

use super::{Case, Search, Stop};
use crate::claims::claim::Outcome;
use crate::claims::evaluate::Depth;
use crate::claims::program::{Predicate, Term};

/// How many Hopf points are sought between samples, and how many of each kind get their simulations.
const PAIRS: usize = 60;
const EACH_KIND: usize = 5;

impl Search<'_> {
    pub(super) fn cross_hopf_points(&mut self) -> Result<(), Stop> {
        let program = &self.claim.program;
        let asks = |node: &_| matches!(program.term(*node), Some(Term::Predicate(Predicate::Cycle(_))));
        if !self.is_general() || !program.written.keys().any(asks) {
            return Ok(());
        }
        // Which side has the cycle, and whether it attracts, depends on the kind of the point. A kind may be rare.
        let mut tried = HashMap::<Option<bool>, usize>::new();
        for pair in [self.pairs_from_home(), self.pairs_of_samples()].concat() {
            let near = self.narrowed(pair);
            let nearer = self.narrowed(near.clone());
            let kind = self.within(&nearer[1], Depth::Glance, false, |evaluator| evaluator.is_subcritical());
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
        self.within(case, Depth::Glance, false, |evaluator| evaluator.has_repelling_plane()) == Ok(true)
    }

    /// In each pair, the second repels and the first does not.
    fn pairs_of_samples(&mut self) -> Vec<[Case; 2]> {
        let inside = self.seen.iter().filter(|seen| !matches!(seen.1, Outcome::Outside(_))).map(|seen| seen.0.clone());
        let (unstable, stable): (Vec<Case>, Vec<Case>) = inside.partition(|case| self.repels(case));
        let count = if unstable.is_empty() || stable.is_empty() { 0 } else { PAIRS };
        (0..count).map(|_| [self.random.pick(&stable).clone(), self.random.pick(&unstable).clone()]).collect()
    }

    /// Authors choose their values near what is interesting.
    fn pairs_from_home(&self) -> Vec<[Case; 2]> {
        let is_in_ranges = self.space.varied.iter().all(|&index| self.space.admits(index, self.home[index]));
        let Some((first, _)) = self.seen.first().filter(|_| is_in_ranges) else { return Vec::new() };
        let home = Case { values: self.home.clone(), ..first.clone() };
        let repels = self.repels(&home);
        let along = |&index: &usize| {
            let mut moved = [0.4, 0.6, 0.2, 0.8, 0.0, 1.0].into_iter().map(|share| {
                let mut case = home.clone();
                case.values[index] = self.space.value(index, share);
                case
            });
            let other = moved.find(|case| self.repels(case) != repels)?;
            Some(if repels { [other, home.clone()] } else { [home.clone(), other] })
        };
        self.space.varied.iter().filter_map(along).take(EACH_KIND - 1).collect()
    }
}
