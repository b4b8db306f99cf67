//! A model as the text of a study file.

use super::start::Start;
use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::PI;
use std::path::Path;

use indexmap::IndexMap;

use super::model::{Model, Names, Quantity, Role, Scenario};
use super::term::{Head, Term, literal};
use crate::expr::parse::{continues_name, is_name, normalise_name};
use crate::expr::print;
use crate::spelling::{inline, key, one_line, string};

struct Writer<'a> {
    model: &'a Model,
    /// Our spelling of the names that a formula could not hold.
    renamed: BTreeMap<&'a str, String>,
}

pub fn study(model: &Model, start: &Start, signed: &BTreeSet<&str>, path: &Path) -> String {
    let writer = Writer { model, renamed: renamed(model) };
    let mut tables = ["equations", "states", "parameters", "define"].map(|table| vec![format!("[{table}]")]);
    let [equations, states, parameters, definitions] = &mut tables;
    for (name, quantity) in &model.quantities {
        let (key, value) = (writer.key(name), literal(start.values[name]));
        match &quantity.role {
            Role::State { rate, start: formula, .. } => {
                let value = if start.with_formula.contains(name) { writer.formula(formula) } else { value };
                equations.push(format!("{key} = {}", writer.formula(rate)));
                let range = signed.contains(name.as_str()).then(|| "[-inf, inf]".to_owned());
                states.push(format!("{key} = {}", inline(fields(("initial", value), range, quantity))));
            }
            Role::Parameter { pinned, .. } => {
                let fields = fields(("value", value.clone()), pinned.then(|| format!("[{value}, {value}]")), quantity);
                parameters.push(format!("{key} = {}", if fields.len() == 1 { value } else { inline(fields) }));
            }
            Role::Derived(term) | Role::Definition(term) => {
                let remark = quantity.about.as_ref().map(|about| format!("  # {}", one_line(about)));
                definitions.push(format!("{key} = {}{}", writer.formula(term), remark.unwrap_or_default()));
            }
        }
    }
    let mut blocks = vec![writer.heading(path)];
    blocks.extend(tables.into_iter().filter(|lines| lines.len() > 1));
    let mut scenario_names = Names::default();
    scenario_names.reserve("default");
    for scenario in &model.scenarios {
        blocks.push(writer.scenario(&scenario_names.fresh(&id(&scenario.name)), scenario));
    }
    blocks.iter().map(|lines| lines.join("\n") + "\n").collect::<Vec<_>>().join("\n")
}

fn renamed(model: &Model) -> BTreeMap<&str, String> {
    let mut names = model.names.clone();
    let unfit = model.quantities.keys().filter(|name| !is_name(name) || normalise_name(name) != **name);
    let mend = |name: &str| {
        let mended = normalise_name(name).replace(|c| !continues_name(c), "_");
        [mended.clone(), format!("{mended}_")].into_iter().find(|name| is_name(name)).unwrap_or(format!("_{mended}"))
    };
    unfit.map(|name| (name.as_str(), names.fresh(&mend(name)))).collect()
}

impl Writer<'_> {
    fn heading(&self, path: &Path) -> Vec<String> {
        let file = path.file_name().unwrap_or_default().to_string_lossy();
        let origin = format!("Imported from {file} ({}).", self.model.format);
        let renamed = self.renamed.iter().map(|(old, new)| format!("The source's {old} is {new} here."));
        let notes = [origin].into_iter().chain(self.model.notes.iter().map(|note| note.message.clone())).chain(renamed);
        let title = self.model.title.iter().map(|title| format!("title = {}", string(title)));
        notes.map(|note| format!("# {}", one_line(&note))).chain(title).collect()
    }

    fn spelling<'a>(&'a self, name: &'a str) -> &'a str {
        self.renamed.get(name).map_or(name, String::as_str)
    }

    fn key(&self, name: &str) -> String {
        key(self.spelling(name))
    }

    fn formula(&self, term: &Term) -> String {
        let model = self.model;
        string(&print::text(&term.to_expr(&|head| match (head, &model.clock) {
            (Head::Name(name), _) => Some(Term::name(self.spelling(name))),
            (Head::Time, Some(clock)) => Some(Term::name(clock)),
            (Head::Time, None) if model.start_time != 0.0 => Some(Term::time() + Term::number(model.start_time)),
            (Head::Pi, _) if model.quantities.contains_key("pi") => Some(Term::number(PI)),
            _ => None,
        })))
    }

    fn scenario(&self, name: &str, scenario: &Scenario) -> Vec<String> {
        let table = |values: &IndexMap<String, f64>| {
            let entries = values.iter().map(|(name, value)| (self.key(name), literal(*value)));
            (!values.is_empty()).then(|| inline(entries.collect()))
        };
        let mut lines = vec![format!("[scenarios.{}]", key(name))];
        lines.extend(table(&scenario.set).map(|set| format!("set = {set}")));
        lines.extend(table(&scenario.start).map(|start| format!("starts = [{start}]")));
        lines.extend(scenario.until.map(|until| format!("until = {}", literal(until))));
        lines
    }
}

fn fields(first: (&str, String), range: Option<String>, quantity: &Quantity) -> Vec<(String, String)> {
    let text = |text: &Option<String>| text.as_deref().map(string);
    let all =
        [(first.0, Some(first.1)), ("range", range), ("about", text(&quantity.about)), ("unit", text(&quantity.unit))];
    all.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))).collect()
}

/// A scenario's id may become the name of a file.
fn id(name: &str) -> String {
    name.chars().take(28).map(|c| if c.is_alphanumeric() || c == '-' { c } else { '_' }).collect()
}
