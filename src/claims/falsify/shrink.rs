//! Makes a counterexample easy to verify: few parameters away from the file's values, and round numbers.

use super::{Case, Falsifier};
use crate::evaluate::{Depth, Pick, SampleResult};

/// The value at 1, 2, 3 ... significant digits, each rounded both ways, as far as that changes it.
fn roundings(value: f64) -> impl Iterator<Item = f64> {
    let at = move |digits: usize| {
        let round = |x: f64| format!("{x:.digits$e}").parse::<f64>().unwrap_or(value);
        let unit = libm::exp10(libm::log10(value.abs()).floor() - digits as f64);
        [round(value), round(round(value) + unit * (value - round(value)).signum())]
    };
    (0..12).flat_map(at).take_while(move |rounded| *rounded != value)
}

struct Shrinker<'s, 'a> {
    search: &'s Falsifier<'a>,
    depth: Depth,
    case: Case,
    trial: SampleResult,
}

impl Shrinker<'_, '_> {
    /// Keeps a change if the sample is still a counterexample.
    fn accept(&mut self, change: impl FnOnce(&mut Case)) -> bool {
        let mut case = self.case.clone();
        change(&mut case);
        if case == self.case {
            return true;
        }
        let trial = self.search.attempt(&case, self.depth);
        let still = trial.fails() && self.search.is_off_thresholds(&case, &trial, self.depth);
        if still {
            (self.case, self.trial) = (case, trial);
        }
        still
    }

    fn moved(&self) -> Vec<usize> {
        let search = self.search;
        search.space.varied.iter().copied().filter(|&index| self.case.values[index] != search.home[index]).collect()
    }

    fn bring_home(&mut self) {
        let Falsifier { home, space, .. } = self.search;
        let can_return = |index: &usize| space.admits(*index, home[*index]);
        for _ in 0..2 {
            for index in self.moved().into_iter().filter(can_return) {
                self.accept(|case| case.values[index] = home[index]);
            }
        }
        if self.search.simulates() || self.moved().len() < 2 || !space.varied.iter().all(can_return) {
            return;
        }
        // One parameter may do, if it goes further than the sample has it.
        for share in [0.5, 0.25, 0.75, 0.375, 0.625, 0.125, 0.875, 0.0, 1.0] {
            for &index in &space.varied {
                let alone = |case: &mut Case| {
                    space.varied.iter().for_each(|&other| case.values[other] = home[other]);
                    case.values[index] = space.value(index, share);
                };
                if self.accept(alone) {
                    return;
                }
            }
        }
    }

    fn round_parameters(&mut self) {
        for index in self.moved() {
            let space = &self.search.space;
            roundings(self.case.values[index])
                .any(|x| space.admits(index, x) && self.accept(|case| case.values[index] = x));
        }
    }

    fn round_state(&mut self) {
        for &state in &self.search.claim.free {
            let value = self.trial.state[state].value;
            // A tie that is exact for the state sample would not be for its digits.
            if value != 0.0 && self.case.setting.state_sample.picks[state] != Pick::Offset(0.0) {
                std::iter::once(1.0)
                    .chain(roundings(value))
                    .any(|x| self.accept(|case| case.setting.state_sample.picks[state] = Pick::Exact(x)));
            }
        }
    }

    fn round_start(&mut self) {
        let Some(mut start) = self.trial.start().map(<[f64]>::to_vec) else { return };
        if !self.search.fails_from_start_alone(&self.case, &self.trial) {
            return;
        }
        self.case.setting.start = Some(start.clone());
        for state in 0..start.len() {
            let usual = (start[state] != 0.0).then_some([self.search.compiled.model().initial[state], 1.0]);
            for x in usual.into_iter().flatten().chain(roundings(start[state]).take(12)) {
                let rounded = [&start[..state], &[x], &start[state + 1..]].concat();
                if self.accept(|case| case.setting.start = Some(rounded.clone())) {
                    start = rounded;
                    break;
                }
            }
        }
    }
}

impl Falsifier<'_> {
    pub(super) fn shrink(&self, case: &Case, trial: &SampleResult, depth: Depth) -> Case {
        let mut shrinker = Shrinker { search: self, depth, case: case.clone(), trial: trial.clone() };
        shrinker.bring_home();
        shrinker.round_parameters();
        if self.options.state.is_empty() {
            shrinker.round_state();
            shrinker.round_start();
        }
        shrinker.case
    }
}
