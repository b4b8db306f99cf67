//! The `bifurcate` command.

mod table;
mod text;

use serde_json::json;

use super::flags::finite;
use super::forms::named;
use super::input::Input;
use crate::analysis::bifurcation::{Spacing, Sweep};
use crate::cli::output;
use crate::diagnostic::{Diagnostic, Failure};
use crate::evaluate::CompiledStudy;
use crate::results::query::{BifurcationQuery, Bifurcations, Query};
use crate::study::Study;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The parameter to vary
    #[arg(long, value_name = "P")]
    vary: String,
    /// One end of its interval [default: the start of its range]
    #[arg(long, value_name = "A", value_parser = finite, allow_hyphen_values = true)]
    from: Option<f64>,
    /// The other end [default: the end of its range]
    #[arg(long, value_name = "B", value_parser = finite, allow_hyphen_values = true)]
    to: Option<f64>,
    /// Spread the steps evenly over the decades of the interval
    #[arg(long)]
    log: bool,
    /// Also follow the periodic orbits
    #[arg(long, conflicts_with = "second")]
    cycles: bool,
    /// Also follow the bifurcations as this second parameter varies
    #[arg(long, value_name = "Q")]
    second: Option<String>,
    /// As --from, for the second parameter
    #[arg(long, value_name = "A", value_parser = finite, allow_hyphen_values = true, requires = "second")]
    second_from: Option<f64>,
    /// As --to, for the second parameter
    #[arg(long, value_name = "B", value_parser = finite, allow_hyphen_values = true, requires = "second")]
    second_to: Option<f64>,
    /// As --log, for the second parameter
    #[arg(long, requires = "second")]
    second_log: bool,
    /// Print the branches as CSV, or with --second the curves
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

fn sweep(study: &Study, name: &str, ends: [Option<f64>; 2], log: bool) -> Result<Sweep, Diagnostic> {
    let parameter = study.parameter_index(name)?;
    let range = study.parameters[parameter].range();
    let [a, b] = [0, 1].map(|end| ends[end].unwrap_or(range[end]));
    if a == b || (a > b && ends.contains(&None)) {
        let error = Diagnostic::error(format!("the interval of `{name}`, from {a} to {b}, is empty"));
        return Err(error.hint("give two different ends; one that is left out comes from the parameter's range"));
    }
    Ok(Sweep { parameter, from: a.min(b), to: a.max(b), axis: if log { Spacing::Log } else { Spacing::Linear } })
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let Arguments { input, vary, from, to, log, second, second_from, second_to, second_log, .. } = &arguments;
    let study = input.load()?;
    let compiled = CompiledStudy::new(&study)?;

    let first = sweep(&study, vary, [*from, *to], *log)?;
    let other = second.as_ref().map(|name| sweep(&study, name, [*second_from, *second_to], *second_log)).transpose()?;
    let found = input.ask(&compiled, BifurcationQuery { sweep: first, cycles: arguments.cycles, second: other })?;
    let (warnings, system) = (BifurcationQuery::warnings(&found), compiled.system());
    let Bifurcations { diagram, cycles, curves } = found;
    if input.json {
        let interval =
            |name: &str, Sweep { from, to, axis, .. }| json!({ "name": name, "from": from, "to": to, "axis": axis });
        let all = json!({
            "parameter": interval(vary, first),
            "points": diagram.points,
            "branches": diagram.branches,
            "cycles": cycles.map(|found| json!({ "points": found.points, "branches": found.branches })),
            "second": second.as_deref().zip(other).map(|(name, sweep)| interval(name, sweep)),
            "curves": curves.map(|found| found.curves),
            "warnings": warnings,
        });
        return output::print_json(&named(all, system));
    }
    output::print(&match (arguments.csv, &curves) {
        (true, Some(curves)) => table::curves(system, curves),
        (true, None) => table::branches(system, &diagram, cycles.as_ref()),
        (false, _) => text::all(system, &diagram, cycles.as_ref(), curves.as_ref()),
    })
}
