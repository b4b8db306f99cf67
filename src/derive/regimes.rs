//! The ways in which the model may behave, told apart by which equilibria are stable, and values that show each.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::deriver::Deriver;
use super::draft::{Scenario, decimal, list};
use super::equilibria::Equilibrium;
use super::outline::{Diagram, Regime};
use super::reproduction::Invasion;
use super::samples::{Line, rounded};
use super::symbols::Meaning;
use crate::spelling::{inline, string};
use crate::study::Initial;

const MAX_REGIMES: usize = 5;
/// The diagram of a larger model takes long.
const MAX_DRAWN_STATES: usize = 12;
/// A scenario lies so many steps of a line inside its regime, where there is room, so that its orbits settle soon.
const INSIDE: usize = 3;
/// A regime that no single parameter reaches must be met by so many pairs.
const MIN_PAIRS: usize = 3;

/// The positions of the stable equilibria.
type Stable = Vec<usize>;
/// In place of a position.
const NO_OUTBREAK: usize = usize::MAX;

/// For each sample, whether it lies on no threshold and all its equilibria are known.
pub fn decided(all: &[Equilibrium], samples: usize) -> Vec<bool> {
    let mut is_decided = vec![true; samples];
    for equilibrium in all.iter().filter(|it| it.is_surveyed()) {
        let is_usual = equilibrium.stable.iter().flatten().count() * 10 >= equilibrium.stable.len() * 9;
        let open = equilibrium.count(|row| is_usual && equilibrium.stable[row].is_none());
        (0..samples).for_each(|sample| is_decided[sample] &= equilibrium.exists[sample].is_some() && open[sample] == 0);
    }
    is_decided
}

/// The stretches of a line over which the regime stays the same.
fn stretches<'r>(line: &Line, regimes: &'r [Option<Stable>]) -> Vec<(&'r Stable, Vec<usize>)> {
    let known: Vec<usize> = line.sets.iter().copied().filter(|&set| regimes[set].is_some()).collect();
    known
        .chunk_by(|&a, &b| regimes[a] == regimes[b])
        .filter_map(|sets| Some((regimes[sets[0]].as_ref()?, sets.to_vec())))
        .collect()
}

impl Deriver<'_> {
    /// Gives the parameter along which the most happens.
    pub fn regimes(&mut self, all: &[Equilibrium], invasion: Option<&Invasion>) -> Option<usize> {
        let samples = &self.writer.symbols.samples;
        let counts: Vec<Vec<usize>> =
            all.iter().map(|it| it.count(|row| it.is_surveyed() && it.stable[row] == Some(true))).collect();
        // Where nothing is ever asymptotically stable, as in a closed epidemic, the threshold still parts two regimes.
        let threshold = invasion.filter(|_| counts.iter().flatten().all(|count| *count == 0));
        let stable = |sample: usize| {
            let own = (0..all.len()).flat_map(|it| std::iter::repeat_n(it, counts[it][sample]));
            own.chain(threshold.filter(|it| it.values[sample] < 1.0).map(|_| NO_OUTBREAK)).collect::<Stable>()
        };
        let regimes: Vec<Option<Stable>> =
            decided(all, samples.len()).iter().enumerate().map(|(it, known)| known.then(|| stable(it))).collect();

        // A parameter that sets the level of a resource is the usual one to vary.
        let is_level = |index: usize| {
            let levels =
                all.iter().filter(|it| it.present.len() == 1).flat_map(|it| it.coordinates().into_iter().flatten());
            levels
                .filter_map(|it| it.variables().only())
                .any(|it| *self.symbols().meaning(it) == Meaning::Parameter(index))
        };
        let mut lines: Vec<&Line> = samples.lines.iter().collect();
        lines.sort_by_cached_key(|line| {
            let seen: BTreeSet<_> = stretches(line, &regimes).into_iter().map(|it| it.0).collect();
            let is_own = invasion.is_some_and(|it| it.parameter == Some(line.parameter)) && seen.len() > 1;
            (!is_own, usize::MAX - seen.len(), !is_level(line.parameter))
        });

        let mut chosen: IndexMap<&Stable, usize> = regimes[0].iter().map(|regime| (regime, 0)).collect();
        for (line, least) in [2, 1].into_iter().flat_map(|least| lines.iter().map(move |line| (line, least))) {
            let own = samples.sets[0][line.parameter];
            for (regime, mut sets) in stretches(line, &regimes).into_iter().filter(|it| it.1.len() >= least) {
                if samples.sets[sets[0]][line.parameter] < own {
                    sets.reverse();
                }
                chosen.entry(regime).or_insert(sets[INSIDE.min(sets.len() / 2)]);
            }
        }
        let distance = |set: &usize| {
            samples.sets[*set]
                .iter()
                .zip(&samples.sets[0])
                .map(|(a, b)| (a - b).abs() / (a.abs() + b.abs()).max(f64::MIN_POSITIVE))
                .sum::<f64>()
        };
        for (_, regime) in samples.pairs.clone().filter_map(|set| Some((set, regimes[set].as_ref()?))) {
            if !chosen.contains_key(regime) {
                let mut alike: Vec<usize> =
                    samples.pairs.clone().filter(|&set| regimes[set].as_ref() == Some(regime)).collect();
                alike.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
                chosen.extend((alike.len() >= MIN_PAIRS).then(|| (regime, alike[alike.len() / 3])));
            }
        }
        chosen.truncate(MAX_REGIMES);
        chosen.sort_by(|a, _, b, _| {
            (a.is_empty(), a.last(), usize::MAX - a.len()).cmp(&(b.is_empty(), b.last(), usize::MAX - b.len()))
        });

        let main = lines
            .first()
            .map(|line| (line.parameter, stretches(line, &regimes).into_iter().map(|it| it.1).collect::<Vec<_>>()));
        for (regime, sample) in chosen {
            self.scenario(all, regime, sample, invasion);
        }
        let (parameter, stretches) = main?;
        if threshold.is_none() && self.size() <= MAX_DRAWN_STATES {
            self.diagram(parameter, &stretches, invasion);
        }
        Some(parameter)
    }

    fn scenario(&mut self, all: &[Equilibrium], regime: &Stable, sample: usize, invasion: Option<&Invasion>) {
        let (sets, study) = (&self.symbols().samples.sets, self.study);
        let set: Vec<(usize, f64)> =
            sets[sample].iter().copied().enumerate().filter(|&(it, value)| value != sets[0][it]).collect();
        let has_start = study.states.values().any(|state| !matches!(state.initial, Initial::Number(1.0)));
        // Another start would have other totals.
        let is_kept =
            self.compiled.system().conserved.len() > self.compiled.counters().len() || (has_start && regime.len() < 2);
        let starts = if is_kept { Vec::new() } else { self.starts(all, regime, sample, invasion) };
        let is_own = set.is_empty() && (starts.is_empty() || !study.scenarios.is_empty());
        let is_free = |id: &String| !study.scenarios.contains_key(id) && !self.draft.scenarios.contains_key(id);
        let id =
            ('A'..='Z').map(String::from).chain((1..).map(|it| format!("A{it}"))).find(is_free).filter(|_| !is_own);
        let mut stable: Vec<String> = regime.iter().filter_map(|&it| Some(all.get(it)?.name.clone())).collect();
        // An equilibrium that is slow to find tells no regimes apart, but it is known at the file's own values.
        let (found, unknown): (Vec<_>, Vec<_>) =
            all.iter().filter(|it| !it.is_surveyed()).partition(|it| it.exists[sample].is_some());
        let is_stable = |it: &&Equilibrium| it.count(|row| it.stable[row] == Some(true))[sample] > 0;
        stable.extend(found.into_iter().filter(is_stable).map(|it| it.name.clone()));
        let changed = set.iter().map(|it| study.parameters.keys()[it.0].clone()).collect();
        let mut remark =
            format!("seen to be stable: {}", if stable.is_empty() { "none".into() } else { stable.join(", ") });
        if !unknown.is_empty() {
            remark += &format!("; not looked for: {}", Vec::from_iter(unknown.iter().map(|it| &*it.name)).join(", "));
        }
        self.draft.scenarios.extend(id.clone().map(|id| (id, Scenario { set, starts, remark })));
        self.draft.outline.regimes.push(Regime { scenario: id.unwrap_or("default".into()), stable, changed });
    }

    /// One beside each of several attractors. Else a few cases among the susceptible, or a point of the usual size.
    fn starts(
        &self,
        all: &[Equilibrium],
        regime: &Stable,
        sample: usize,
        invasion: Option<&Invasion>,
    ) -> Vec<Vec<f64>> {
        let rows = |index: usize| {
            (0..all[index].stable.len())
                .filter(move |&row| all[index].points.samples[row] == sample)
                .map(move |row| (index, row))
        };
        let here: Vec<(usize, usize)> = (0..all.len()).flat_map(rows).collect();
        let point = |&(index, row): &(usize, usize)| &all[index].points.states[row];
        let usual = |state: usize| {
            let sizes = here.iter().map(|it| point(it)[state].abs()).filter(|size| *size > 0.0);
            let elsewhere = all.iter().map(|it| it.points.states[0][state].abs()).find(|size| *size > 0.0);
            [sizes.clone().reduce(f64::min), sizes.reduce(f64::max)].map(|size| size.or(elsewhere).unwrap_or(1.0))
        };
        let placed = |value: &dyn Fn(usize) -> f64| -> Vec<f64> {
            let within = |state: usize| {
                let ([lo, hi], value) = (self.study.states[state].range(), rounded(value(state)));
                if self.compiled.counters().contains(&state) {
                    self.compiled.model().initial[state]
                } else {
                    value.clamp(lo, hi)
                }
            };
            (0..self.size()).map(within).collect()
        };
        if regime.len() > 1 {
            let attractors = here.iter().filter(|(index, row)| all[*index].stable[*row] == Some(true)).map(point);
            return attractors
                .map(|at| placed(&|state| if at[state] == 0.0 { 0.2 * usual(state)[0] } else { 0.8 * at[state] }))
                .collect();
        }
        let base = invasion.and_then(|it| here.iter().find(|(index, _)| all[*index].name == it.at)).map(point);
        let largest = base.map_or(0.0, |base| base.iter().copied().fold(0.0, f64::max));
        vec![match base.filter(|_| largest > 0.0) {
            Some(base) => placed(&|state| {
                if base[state] == 0.0 { (0.5 * usual(state)[1]).min(0.02 * largest) } else { base[state] }
            }),
            None => placed(&|state| 0.5 * usual(state)[1]),
        }]
    }

    /// Over the stretch in which the regime changes.
    fn diagram(&mut self, parameter: usize, stretches: &[Vec<usize>], invasion: Option<&Invasion>) {
        let ([first, .., last], sets) = (stretches, &self.symbols().samples.sets) else { return };
        let (name, [lo, hi]) =
            (self.study.parameters.keys()[parameter].clone(), self.study.parameters[parameter].range());
        let ends = [first[first.len() - 1], last[0]];
        let [from, to] = ends.map(|set| sets[set][parameter]);
        let (own, gap) = (sets[0][parameter], 0.5 * (to - from).max(from.abs()).max(to.abs()));
        let [from, to] = if lo > 0.0 {
            [from.min(own) / 4.0, to.max(own.min(4.0 * to)) * 1.5]
        } else {
            [from.min(own) - gap, to.max(own) + gap]
        };
        let range = [rounded(from).max(lo), rounded(to).min(hi)];
        let mut axis = vec![("of".to_owned(), string(&name)), ("range".to_owned(), list(range.map(decimal)))];
        let mut shown: Vec<usize> = (0..self.size()).filter(|it| !self.compiled.counters().contains(it)).collect();
        if let Some(invasion) = invasion {
            shown = Vec::from_iter(
                invasion.compartments.iter().copied().rev().min_by_key(|&it| !self.is_called_infected(it)),
            );
            let values = ends.map(|set| invasion.values[set]);
            if invasion.parameter == Some(parameter)
                && values[0] < values[1]
                && self.draft.outline.reproduction.as_ref().is_some_and(|it| it.has_formula)
            {
                let top = rounded(1.3 * values[1].max(1.5).max(invasion.values[0].min(4.0)));
                axis = vec![
                    ("of".into(), string(&invasion.name)),
                    ("through".into(), string(&name)),
                    ("range".into(), list(["0".into(), decimal(top)])),
                ];
            }
        }
        let shown = self.state_names(&shown[shown.len().saturating_sub(3)..]);
        self.draft.figure =
            vec![("kind", string("bifurcation")), ("x", inline(axis)), ("y", list(shown.iter().map(|it| string(it))))];
        let figure = ["bifurcation".into()]
            .into_iter()
            .chain((2..).map(|it| format!("bifurcation-{it}")))
            .find(|id: &String| !self.study.figures.contains_key(id));
        self.draft.outline.diagram = figure.map(|figure| Diagram { figure, parameter: name, range });
    }
}
