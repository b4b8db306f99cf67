//! The `simulate` command.

use serde_json::{Map, Value, json};

use super::flags::{finite, not_negative, positive, relative, scheme};
use super::forms::{exact, shown};
use super::input::Start;
use crate::cli::output;
use crate::diagnostic::{Diagnostic, Failure};
use crate::evaluate::CompiledStudy;
use crate::expr::Tape;
use crate::integrate::{Ending, Excursion, Orbit, Scheme, Tolerance};
use crate::model::{System, with_limits};
use crate::results::query::{OrbitQuery, Stepping};
use crate::spreadsheet::csv;
use crate::study::{Study, Use};

/// A table of more numbers than this would not fit in memory as text.
const MAX_CELLS: usize = 50_000_000;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    start: Start,
    /// The last time; negative to go backwards [default: the scenario's]
    #[arg(long, value_name = "T", value_parser = finite, allow_hyphen_values = true)]
    until: Option<f64>,
    /// How many evenly spaced rows, from 0 to T [default: 101, or one a step with --scheme]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(2..))]
    points: Option<u32>,
    /// The relative error allowed in each step
    #[arg(long, value_name = "R", value_parser = relative, default_value = "1e-9", conflicts_with = "scheme")]
    rtol: f64,
    /// The absolute error allowed in each step, at most [default: R/1000]
    #[arg(long, value_name = "A", value_parser = not_negative, conflicts_with = "scheme")]
    atol: Option<f64>,
    /// Expressions to print instead of the states, separated by commas
    #[arg(long, value_name = "A,B", allow_hyphen_values = true)]
    columns: Option<String>,
    /// Use a fixed-step scheme [default: the scenario's, else the adaptive solver]
    #[arg(long, value_parser = scheme())]
    scheme: Option<Scheme>,
    /// The scheme's step [default: the scenario's]
    #[arg(long, value_name = "H", value_parser = positive)]
    step: Option<f64>,
    /// Use the adaptive solver, although the scenario names a scheme
    #[arg(long, conflicts_with_all = ["scheme", "step"])]
    adaptive: bool,
}

/// Splits at the commas that are inside no bracket.
fn split_columns(text: &str) -> Vec<String> {
    let mut depth = 0;
    let is_separator = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth == 0
    };
    text.split(is_separator).map(|column| column.trim().to_owned()).collect()
}

fn compile(study: &Study, system: &System, columns: &[String]) -> Result<Tape, Failure> {
    let (mut graph, mut nodes) = (system.graph.clone(), Vec::new());
    for column in columns {
        let formula = study.formula_as(column, Use::Plain)?;
        nodes.push(study.lower(&mut graph, &formula.expr).map_err(|why| Diagnostic::error(why).at(&formula.place))?);
    }
    Ok(Tape::new(&graph, &nodes))
}

impl Arguments {
    fn scheme(&self, study: &Study) -> Result<Option<(Scheme, f64)>, Diagnostic> {
        let scenario = self.start.scenario(study).filter(|_| !self.adaptive);
        let scheme = self.scheme.or(scenario.and_then(|scenario| scenario.scheme));
        match (scheme, self.step.or(scenario.and_then(|scenario| scenario.step))) {
            (Some(scheme), Some(step)) => Ok(Some((scheme, step))),
            (Some(_), None) => Err(Diagnostic::error("a scheme needs a step").hint("add --step H")),
            (None, _) if self.step.is_some() => {
                Err(Diagnostic::error("--step needs a --scheme").hint("the adaptive solver chooses its own steps"))
            }
            (None, _) => Ok(None),
        }
    }

    fn orbit(&self, compiled: &CompiledStudy) -> Result<Orbit, Failure> {
        let study = compiled.study();
        let (start, until) = (self.start.all(study)?.remove(0), self.start.until(study, self.until)?);
        let solve = |stepping| self.start.input.ask(compiled, OrbitQuery { start, stepping });
        let Some((scheme, step)) = self.scheme(study)? else {
            let gaps = self.points.unwrap_or(101) - 1;
            let times: Vec<f64> = (0..gaps).map(|k| until * f64::from(k) / f64::from(gaps)).chain([until]).collect();
            let absolute = self.atol.unwrap_or(Tolerance::new(self.rtol).absolute);
            return solve(Stepping::Adaptive { times, tolerance: Tolerance { relative: self.rtol, absolute } });
        };
        let stride = self.points.map_or(1.0, |points| until.abs() / step / f64::from(points - 1));
        if stride < 0.5 || (stride - stride.round()).abs() > 1e-9 * stride {
            let error = Diagnostic::error(format!("the rows of --points do not fall on steps of {step}"));
            return Err(error.hint("leave out --points for one row a step").into());
        }
        let (orbit, stride) = (solve(Stepping::Fixed { scheme, step, until })?, stride.round() as usize);
        let (times, states) = orbit.times.into_iter().zip(orbit.states).step_by(stride).unzip();
        Ok(Orbit { times, states, ..orbit })
    }
}

/// Prints the rows that there are, even when the solution ends early.
pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let input = &arguments.start.input;
    let study = input.load()?;
    let compiled = CompiledStudy::new(&study)?;
    let model = input.model(&compiled);
    let system = &model.system;
    let names = arguments.columns.as_deref().map_or_else(|| system.state_names.clone(), split_columns);
    let columns = arguments.columns.is_some().then(|| compile(&study, system, &names)).transpose()?;
    if arguments.points.is_some_and(|points| points as usize > MAX_CELLS / (4 + names.len() + system.dimension())) {
        return Err(Diagnostic::error("--points asks for too large a table").hint("ask for fewer rows").into());
    }
    let mut orbit = arguments.orbit(&compiled)?;
    if let Some(tape) = columns {
        for (row, &time) in orbit.states.iter_mut().zip(&orbit.times) {
            *row = with_limits(row, &system.ranges, |state| tape.values(&model.inputs(state, time)));
        }
    }
    print(&orbit, &names, input.json)?;
    if let Some(Excursion { state, time, edge }) = &orbit.left_range {
        let (time, edge) = (shown(*time, 8), exact(*edge));
        output::report(&[Diagnostic::warning(format!("`{state}` leaves its range at t = {time}, past {edge}"))]);
    }
    if orbit.ending == Ending::Reached { Ok(()) } else { Err(Diagnostic::error(orbit.ending.to_string()).into()) }
}

fn print(orbit: &Orbit, names: &[String], as_json: bool) -> Result<(), Failure> {
    if as_json {
        let column = |(i, name): (usize, &String)| (name.clone(), orbit.states.iter().map(|row| row[i]).collect());
        let columns: Map<String, Value> = names.iter().enumerate().map(column).collect();
        let Orbit { times, ending, left_range, .. } = orbit;
        return output::print_json(
            &json!({ "t": times, "columns": columns, "ending": ending, "left_range": left_range }),
        );
    }
    let line = |(time, row): (&f64, &Vec<f64>)| std::iter::once(time).chain(row).map(|&value| exact(value)).collect();
    output::print(&csv(&[&["t".to_owned()], names].concat(), orbit.times.iter().zip(&orbit.states).map(line)))
}
