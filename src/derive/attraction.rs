//! Global statements that the local picture suggests. Each is kept only if it is proved.

use super::deriver::Deriver;
use super::equilibria::Equilibrium;
use super::outline::{Gap, Topic};
use super::regimes::decided;
use super::reproduction::Invasion;
use crate::study::Statement;

impl Deriver<'_> {
    /// The hypotheses under which something is true in just these samples, or in some of them.
    fn hypothesis(&mut self, is_true: impl Fn(usize) -> bool, is_known: &[bool]) -> Option<Option<String>> {
        let target: Vec<Option<bool>> =
            is_known.iter().enumerate().map(|(sample, known)| known.then(|| is_true(sample))).collect();
        let found = self.attempt(|it| Ok(it.writer.condition(&target, &it.symbols().everywhere, &it.thresholds, "")));
        found.ok().flatten().filter(|it| !it.is_never()).map(|it| it.text())
    }

    pub fn attraction(&mut self, all: &[Equilibrium], invasion: Option<&Invasion>) {
        let count = |test: &dyn Fn(&Equilibrium, usize) -> bool| -> Vec<Vec<usize>> {
            all.iter().map(|it| it.count(|row| test(it, row))).collect()
        };
        let (stable, size) = (count(&|it, row| it.stable[row] == Some(true)), self.size());
        let inner = count(&|it, _| it.present.len() == size);
        let sum = |counts: &[Vec<usize>], sample: usize| counts.iter().map(|it| it[sample]).sum::<usize>();
        let is_known = decided(all, self.symbols().samples.len());

        for (index, Equilibrium { name, .. }) in all.iter().enumerate().filter(|(_, it)| it.stability.is_some()) {
            let is_alone = |it: usize| {
                stable[index][it] == 1 && sum(&stable, it) == 1 && sum(&inner, it) == inner[index][it].min(1)
            };
            let present = all[index]
                .present
                .iter()
                .filter(|&&it| self.may_be_absent(it))
                .map(|&it| format!("{} > 0", self.state(it)));
            let within = Statement::all(present.chain(self.bounds.iter().cloned())).filter(|_| !self.bounds.is_empty());
            let conclusions =
                [format!("attracts({name})")].into_iter().chain(within.map(|it| format!("attracts({name}, {it})")));
            let given = self.hypothesis(is_alone, &is_known);
            let forms = conclusions.filter_map(|then| Some(Statement::that(then).given(given.clone()?)));
            let gap = (0..is_known.len()).any(|it| is_known[it] && is_alone(it)).then_some(Gap::Attraction);
            self.draft.conjecture(format!("{name}-attracts"), Topic::Attraction, Some(name), forms.collect()).gap = gap;
        }

        let outer = count(&|it, row| it.present.len() < size && it.stable[row] != Some(false));
        let mut lasting = Vec::new();
        if (0..size).all(|state| self.may_be_absent(state)) && size > 1 {
            let given = self.hypothesis(|it| sum(&outer, it) == 0 && sum(&inner, it) > 0, &is_known);
            lasting.extend(given.map(|given| Statement::that("permanent()").given(given)));
        }
        if let Some(Invasion { name, compartments, .. }) = invasion {
            lasting.push(
                Statement::that(format!("persists({})", self.state_names(compartments).join(" + ")))
                    .given(Some(format!("{name} > 1"))),
            );
        }
        self.draft.conjecture("persistence".into(), Topic::Persistence, None, lasting);

        if self.compiled.system().dimension() - self.compiled.system().conserved.len() == 2 {
            let given = self.hypothesis(|it| sum(&stable, it) == 0 && sum(&inner, it) == 1, &is_known);
            let cycle = given.map(|given| Statement::that("cycle()").given(given));
            self.draft.conjecture(
                "cycles".into(),
                Topic::Cycles,
                None,
                vec![cycle.unwrap_or(Statement::that("not cycle()"))],
            );
        }
    }
}
