//! The `schemes` command.

use serde_json::json;

use super::flags::{finite, positive, scheme};
use super::forms::exact;
use super::input::Start;
use crate::cli::output;
use crate::diagnostic::{Diagnostic, Failure};
use crate::evaluate::CompiledStudy;
use crate::integrate::{Convergence, Scheme};
use crate::results::query::SchemesQuery;
use crate::spreadsheet::csv;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    start: Start,
    /// The last time [default: the scenario's]
    #[arg(long, value_name = "T", value_parser = finite, allow_hyphen_values = true)]
    until: Option<f64>,
    /// The steps to try [default: the scenario's step, or T/1000, then its half and its quarter]
    #[arg(long, value_name = "H,H", value_parser = positive, value_delimiter = ',')]
    steps: Vec<f64>,
    /// The schemes to compare [default: all]
    #[arg(long, value_name = "NAME,NAME", value_parser = scheme(), value_delimiter = ',')]
    schemes: Vec<Scheme>,
    /// Print CSV, with a row for each scheme and step
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

pub fn run(Arguments { start, until, mut steps, mut schemes, csv: as_csv }: Arguments) -> Result<(), Failure> {
    let study = start.input.load()?;
    let until = start.until(&study, until)?;
    if until == 0.0 {
        return Err(Diagnostic::error("there is nothing to compare up to t = 0").into());
    }
    if steps.is_empty() {
        let step = start.scenario(&study).and_then(|scenario| scenario.step).unwrap_or(until.abs() / 1000.0);
        steps = vec![step, step / 2.0, step / 4.0];
    }
    if schemes.is_empty() {
        schemes = Scheme::ALL.to_vec();
    }
    let query = SchemesQuery { start: start.all(&study)?.remove(0), schemes, steps: steps.clone(), until };
    let rows = start.input.ask(&CompiledStudy::new(&study)?, query)?;
    if start.input.json {
        output::print_json(&json!({ "until": until, "steps": steps, "schemes": rows }))
    } else {
        output::print(&if as_csv { table(&steps, &rows) } else { text(&steps, &rows) })
    }
}

fn table(steps: &[f64], rows: &[Convergence]) -> String {
    let cell = |value: Option<f64>| value.map(exact).unwrap_or_default();
    let lines = rows.iter().flat_map(|row| {
        let line = move |(&step, &error)| vec![row.scheme.name().to_owned(), exact(step), cell(error), cell(row.order)];
        steps.iter().zip(&row.errors).map(line)
    });
    csv(&["scheme", "step", "error", "order"].map(String::from), lines)
}

fn text(steps: &[f64], rows: &[Convergence]) -> String {
    let line = |first: &str, cells: Vec<String>, observed: &str, theory: &str| {
        let cells: String = cells.iter().map(|cell| format!("  {cell:>12}")).collect();
        format!("{first:<14}{cells}  {observed:>8}  {theory:>6}\n")
    };
    let mut text = String::from("Largest error over all states and steps, and order of convergence\n\n");
    text += &line("scheme", steps.iter().map(|&step| format!("h = {}", exact(step))).collect(), "observed", "theory");
    for row in rows {
        let errors = row.errors.iter().map(|error| error.map_or("diverges".into(), |error| format!("{error:.2e}")));
        let observed = row.order.map_or("-".into(), |order| format!("{order:.2}"));
        text += &line(row.scheme.name(), errors.collect(), &observed, &row.scheme.order().to_string());
    }
    text
}
