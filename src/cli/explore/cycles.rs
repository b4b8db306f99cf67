//! The `cycles` command.

use serde_json::json;

use super::forms::{counted, exact, named, ranges, shown};
use super::input::Input;
use crate::analysis::cycles::{Cycle, Cycles};
use crate::cli::output;
use crate::diagnostic::{Diagnostic, Failure};
use crate::evaluate::CompiledStudy;
use crate::model::System;
use crate::results::query::CyclesQuery;
use crate::spreadsheet::csv;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Print one turn of each cycle as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

pub fn run(Arguments { input, csv }: Arguments) -> Result<(), Failure> {
    let study = input.load()?;
    let compiled = CompiledStudy::new(&study)?;
    let model = input.model(&compiled);
    if model.is_forced() {
        let error = Diagnostic::error("the equations depend on time, and `cycles` is for those that do not");
        return Err(error.hint("`simulate` and `fate` take such equations").into());
    }
    let found = input.ask(&compiled, CyclesQuery)?;
    match (input.json, csv) {
        (true, _) => output::print_json(&named(json!(found), &model.system)),
        (_, true) => output::print(&table(&model.system, &found)),
        _ => output::print(&text(&model.system, &found)),
    }
}

fn table(system: &System, found: &Cycles) -> String {
    let rows = (1..).zip(&found.cycles).flat_map(|(number, cycle)| {
        cycle.times.iter().zip(&cycle.states).map(move |(time, state)| {
            let numbers = std::iter::once(time).chain(state).map(|&x| exact(x));
            [number.to_string(), cycle.stability.to_string()].into_iter().chain(numbers).collect()
        })
    });
    csv(&[&["cycle", "stability", "t"].map(String::from)[..], &system.state_names].concat(), rows)
}

fn text(system: &System, found: &Cycles) -> String {
    let mut lines = vec![format!("{} found", counted(found.cycles.len(), "isolated cycle"))];
    if found.family {
        lines.push("There are closed orbits that are not isolated, as round a centre.".into());
    }
    for (number, cycle) in (1..).zip(&found.cycles) {
        lines.push(format!("\nCycle {number}: {}, period {}", cycle.stability, shown(cycle.period, 8)));
        lines.push(format!("  multipliers {} (trivial: {})", multipliers(cycle), shown(cycle.trivial_multiplier, 8)));
        lines.extend(ranges(system, &cycle.min, &cycle.max).iter().map(|range| format!("  {range}")));
    }
    lines.join("\n") + "\n"
}

fn multipliers(cycle: &Cycle) -> String {
    let upper = cycle.multipliers.iter().filter(|[_, im]| *im >= 0.0);
    let one =
        |&[re, im]: &[f64; 2]| if im == 0.0 { shown(re, 6) } else { format!("{} ± {}i", shown(re, 6), shown(im, 6)) };
    upper.map(one).collect::<Vec<_>>().join(", ")
}
