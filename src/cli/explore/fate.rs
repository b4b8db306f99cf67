//! The `fate` command.

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::flags::finite;
use super::forms::{by_name, exact, point, shown};
use super::input::Start;
use crate::analysis::Effort;
use crate::analysis::limit_set::{Fate, LimitSet};
use crate::cli::output;
use crate::diagnostic::{Diagnostic, Failure};
use crate::evaluate::CompiledStudy;
use crate::results::query::FateQuery;
use crate::spreadsheet::csv;
use crate::study::Study;

const MAX_STARTS: usize = 250_000;
const LETTERS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ";

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    start: Start,
    /// Start from N values of a state, evenly spaced or, with `:log` added, in equal ratios (repeatable)
    #[arg(long, value_name = "NAME=FROM:TO:N", value_parser = Axis::parse)]
    grid: Vec<Axis>,
    /// Print CSV, with a row for each start
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

#[derive(Clone)]
struct Axis {
    state: String,
    values: Vec<f64>,
}

impl Axis {
    fn parse(text: &str) -> Result<Self, String> {
        let usage = "expected NAME=FROM:TO:N or NAME=FROM:TO:N:log";
        let (state, range) = text.split_once('=').ok_or(usage)?;
        let (range, is_logarithmic) = range.strip_suffix(":log").map_or((range, false), |range| (range, true));
        let [from, to, count] = range.split(':').collect::<Vec<_>>().try_into().map_err(|_| usage)?;
        let (from, to) = (finite(from)?, finite(to)?);
        let count = count.parse::<usize>().ok().filter(|count| (2..=MAX_STARTS).contains(count));
        let gaps = count.ok_or(format!("N must be a whole number from 2 to {MAX_STARTS}"))? - 1;
        if is_logarithmic && from.min(to) <= 0.0 {
            return Err("both ends must be positive for `:log`".into());
        }
        let value = |k: usize| match k as f64 / gaps as f64 {
            share if is_logarithmic => libm::pow(from, 1.0 - share) * libm::pow(to, share),
            share => from * (1.0 - share) + to * share,
        };
        Ok(Self { state: state.trim().to_owned(), values: (0..=gaps).map(value).collect() })
    }
}

/// Every combination of the axes' values, the last axis varying fastest.
fn grid(study: &Study, base: &[f64], axes: &[Axis]) -> Result<Vec<Vec<f64>>, Diagnostic> {
    let mut starts = vec![base.to_vec()];
    for (k, axis) in axes.iter().enumerate() {
        let state = study.state_index(&axis.state)?;
        if axes[..k].iter().any(|earlier| earlier.state == axis.state) {
            return Err(Diagnostic::error(format!("--grid names `{}` twice", axis.state)));
        }
        if starts.len() * axis.values.len() > MAX_STARTS {
            return Err(Diagnostic::error(format!("the grid has more than {MAX_STARTS} starts")));
        }
        let with = |start: &[f64], value: f64| [&start[..state], &[value], &start[state + 1..]].concat();
        starts = starts.iter().flat_map(|start| axis.values.iter().map(move |&value| with(start, value))).collect();
    }
    Ok(starts)
}

/// The orbits, with the names needed to tell of them.
struct Survey<'a> {
    states: &'a [String],
    /// For each known equilibrium, the study's names for it.
    names: Vec<Vec<String>>,
    orbits: Vec<(Vec<f64>, LimitSet)>,
}

pub fn run(Arguments { start, grid: axes, csv: as_csv }: Arguments) -> Result<(), Failure> {
    let study = start.input.load()?;
    let (compiled, parameters) = (CompiledStudy::new(&study)?, start.input.values(&study));
    let model = compiled.model().at(&parameters);
    let (mut starts, mut effort) = (start.all(&study)?, Effort::Thorough);
    if !axes.is_empty() {
        (starts, effort) = (grid(&study, &starts[0], &axes)?, Effort::Quick);
    }
    let known = (!model.is_forced()).then(|| compiled.named_equilibria(&parameters, Effort::Quick));
    let (equilibria, names) = known.map(|known| (known.equilibria.states(), known.names)).unwrap_or_default();
    let fates = start.input.ask(&compiled, FateQuery { starts: starts.clone(), equilibria, effort })?;
    let orbits = starts.into_iter().zip(fates.into_iter().map(|fate| fate.limit)).collect();
    let survey = Survey { states: &model.system.state_names, names, orbits };
    match &axes[..] {
        _ if start.input.json => output::print_json(&survey.json()),
        _ if as_csv => output::print(&survey.table()),
        [] => output::print(&survey.list()),
        _ => output::print(&survey.basins(&axes)),
    }
}

impl Survey<'_> {
    fn name(&self, fate: &Fate) -> Option<&String> {
        if let Fate::Equilibrium { index: Some(index), .. } = fate { self.names[*index].first() } else { None }
    }

    fn listed(&self, states: impl Iterator<Item = usize>) -> Vec<&str> {
        states.map(|i| self.states[i].as_str()).collect()
    }

    /// In brief, orbits that share an attractor, or a family of them, get the same words.
    fn describe(&self, fate: &Fate, in_brief: bool) -> String {
        let digits = if in_brief { 4 } else { 7 };
        match fate {
            Fate::Equilibrium { index: None, .. } if in_brief => {
                "comes to rest at a point that is not an isolated equilibrium".into()
            }
            Fate::Equilibrium { state, .. } => {
                let name = self.name(fate).map_or(String::new(), |name| format!(" {name}"));
                format!("tends to the equilibrium{name} at {}", point(self.states, state, digits))
            }
            Fate::Cycle { period, isolated: true, .. } => {
                format!("tends to a cycle of period {}", shown(*period, digits - 1))
            }
            Fate::Cycle { .. } if in_brief => "tends to one of a family of closed orbits".into(),
            Fate::Cycle { period, .. } => {
                format!("tends to one of a family of closed orbits, of period {}", shown(*period, 6))
            }
            Fate::Heteroclinic => "spirals out to the boundary, with ever longer pauses".into(),
            Fate::Unbounded { states } => {
                format!("grows without bound in {}", self.listed(states.iter().copied()).join(", "))
            }
            Fate::Aperiodic { .. } if in_brief => "is bounded and aperiodic".into(),
            Fate::Aperiodic { exponent } => {
                format!("is bounded and aperiodic, with largest Lyapunov exponent {}", shown(*exponent, 3))
            }
            Fate::Unresolved { .. } if in_brief => "is unresolved".into(),
            Fate::Unresolved { reason } => format!("is unresolved: {reason}"),
        }
    }

    fn list(&self) -> String {
        let mut text = String::new();
        for (start, LimitSet { fate, tail, .. }) in &self.orbits {
            text += &format!("The orbit from {}\n  {}\n", point(self.states, start, 7), self.describe(fate, false));
            for (i, name) in self.states.iter().enumerate() {
                text += &match fate {
                    Fate::Equilibrium { .. } | Fate::Unbounded { .. } | Fate::Unresolved { .. } => continue,
                    _ if tail.vanishing[i] => format!("  {name} tends to 0\n"),
                    _ => format!("  {name} stays between {} and {}\n", shown(tail.low[i], 3), shown(tail.high[i], 3)),
                };
            }
        }
        text
    }

    /// How many starts share each fate, under a map of them if the grid is small enough to draw.
    fn basins(&self, axes: &[Axis]) -> String {
        let mut counts: IndexMap<String, usize> = IndexMap::new();
        let letter = |kind: usize| LETTERS.get(kind).map_or('?', |&letter| char::from(letter));
        let mut letters = Vec::new();
        for (_, outcome) in &self.orbits {
            let entry = counts.entry(self.describe(&outcome.fate, true));
            letters.push(letter(entry.index()));
            *entry.or_default() += 1;
        }
        let mut text = String::new();
        if axes.len() <= 2 && axes.iter().all(|axis| axis.values.len() <= 120) {
            let rows = letters.len() / axes[0].values.len();
            for row in (0..rows).rev() {
                text.extend(letters.iter().skip(row).step_by(rows).chain(&['\n']));
            }
            for (Axis { state, values }, way) in axes.iter().zip(["left to right", "bottom to top"]) {
                text += &format!(
                    "{state} runs from {} to {}, {way}\n",
                    shown(values[0], 4),
                    shown(values[values.len() - 1], 4)
                );
            }
            text.push('\n');
        }
        for (kind, (words, count)) in counts.iter().enumerate() {
            text += &format!("{}  {count:>6} of {}  {words}\n", letter(kind), letters.len());
        }
        text
    }

    fn record(&self, start: &[f64], LimitSet { fate, tail, time, .. }: &LimitSet) -> Value {
        let (kind, details) = match fate {
            Fate::Equilibrium { state, .. } => {
                ("equilibrium", json!({ "name": self.name(fate), "state": by_name(self.states, state) }))
            }
            Fate::Cycle { period, state, isolated } => {
                ("cycle", json!({ "period": period, "isolated": isolated, "state": by_name(self.states, state) }))
            }
            Fate::Heteroclinic => ("heteroclinic", json!({})),
            Fate::Unbounded { states } => ("unbounded", json!({ "growing": self.listed(states.iter().copied()) })),
            Fate::Aperiodic { exponent } => ("aperiodic", json!({ "exponent": exponent })),
            Fate::Unresolved { reason } => ("unresolved", json!({ "reason": reason })),
        };
        let vanishing = self.listed((0..start.len()).filter(|&i| tail.vanishing[i]));
        let tail = json!({ "low": by_name(self.states, &tail.low), "high": by_name(self.states, &tail.high), "vanishing": vanishing, "time": time });
        let parts = [json!({ "start": by_name(self.states, start), "fate": kind }), details, tail];
        parts.iter().filter_map(Value::as_object).flatten().map(|(key, value)| (key.clone(), value.clone())).collect()
    }

    fn json(&self) -> Value {
        json!({ "orbits": self.orbits.iter().map(|(start, outcome)| self.record(start, outcome)).collect::<Vec<_>>() })
    }

    fn table(&self) -> String {
        let keys = ["fate", "name", "period", "exponent"];
        let ends = self.states.iter().flat_map(|name| [format!("low({name})"), format!("high({name})")]);
        let header: Vec<String> = self.states.iter().cloned().chain(keys.map(String::from)).chain(ends).collect();
        let line = |(start, outcome): &(Vec<f64>, LimitSet)| {
            let record = self.record(start, outcome);
            let cell =
                |key| record[key].as_f64().map(exact).or(record[key].as_str().map(String::from)).unwrap_or_default();
            let ends =
                outcome.tail.low.iter().zip(&outcome.tail.high).flat_map(|(&low, &high)| [exact(low), exact(high)]);
            start.iter().map(|&x| exact(x)).chain(keys.map(cell)).chain(ends).collect()
        };
        csv(&header, self.orbits.iter().map(line))
    }
}
