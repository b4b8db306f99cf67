//! Ties what a template printed to the helpers that computed it, and so to its study and scenario.

use minijinja::State;

use super::paragraphs::mark_paragraphs;
use crate::document::context::{Asked, Context};
use crate::document::helpers::{NO_RESULTS, mark_opening, scenario_mark};
use crate::document::printed::{Shown, Topic, plain};
use crate::document::tree::{Origin, Traced};
use crate::results::DEFAULT;
use crate::study::ClaimRole;

/// One value that a template printed.
pub struct Emitted {
    typst: String,
    asked: Vec<Asked>,
    /// The template's variables `study` and `scenario`, for a value that was computed earlier.
    setting: [Option<String>; 2],
}

impl Emitted {
    pub fn new(context: &Context, state: &State, typst: String) -> Self {
        let setting = ["study", "scenario"].map(|name| state.lookup(name)?.as_str().map(String::from));
        Self { typst, asked: std::mem::take(&mut context.notes().asked), setting }
    }

    /// The studies and scenarios whose values it rests on. A table or a figure sees to its own mark.
    fn scenarios(&self) -> Vec<(&str, &str)> {
        match (self.asked.last(), &self.setting) {
            (None, [Some(study), Some(scenario)]) => vec![(study, scenario)],
            (Some(last), _) if !last.rows.is_empty() || NO_RESULTS.contains(&last.helper) => Vec::new(),
            _ => {
                let asked = self.asked.iter().filter(|asked| asked.is_about_values);
                asked.map(|asked| (asked.study.as_str(), asked.scenario.as_str())).collect()
            }
        }
    }

    fn shows(&self, expression: &str) -> Vec<(usize, Shown)> {
        let (study, scenario) = match (self.asked.last(), &self.setting) {
            (Some(last), _) if NO_RESULTS.contains(&last.helper) => return Vec::new(),
            (Some(last), _) => (last.study.clone(), Some(last.scenario.clone())),
            (None, [study, scenario]) => (study.clone().unwrap_or_default(), scenario.clone()),
        };
        let topic = match self.asked.last().map(|last| last.helper) {
            Some("fate" | "fate_table") => Topic::Fate,
            _ => Topic::Value,
        };
        let shown = |scenario: Option<String>, subject: String, text: String| Shown {
            topic,
            study: study.clone(),
            scenario: scenario.filter(|name| name != DEFAULT),
            subject,
            text,
        };
        let Some(table) = self.asked.last().filter(|last| !last.rows.is_empty()) else {
            let subject = expression.split_whitespace().collect::<Vec<_>>().join(" ");
            return vec![(0, shown(scenario, subject, plain(&self.typst)))];
        };
        let mut offset = self.typst.find("cells:").unwrap_or(0);
        let rows = table.rows.iter().map(|row| {
            let start = offset + self.typst[offset..].find(&row.typst).unwrap_or(0);
            offset = start + self.typst[start..].find('\n').unwrap_or(0);
            (start, shown(row.scenario.clone(), format!("{}, row {}", table.helper, row.head), row.text.clone()))
        });
        rows.collect()
    }
}

/// `origins` are those of the whole `text` in order, each with whether it is the template's own text.
pub fn trace(context: &Context, text: String, origins: Vec<(Origin, bool)>, emitted: Vec<Emitted>) -> Traced {
    let (mut traced, mut emitted, mut doubts) = (Traced { text, origins: Vec::new() }, emitted.into_iter(), Vec::new());
    for (mut origin, is_raw) in origins {
        let output = &traced.text[origin.output.clone()];
        if !is_raw && let Some(value) = next_printing(&mut emitted, output) {
            origin.shows = value.shows(origin.place.source.text.get(origin.place.span.clone()).unwrap_or_default());
            let at = |(study, scenario): (&str, &str)| (traced.origins.len(), (study.to_owned(), scenario.to_owned()));
            doubts.extend(value.scenarios().into_iter().filter(|it| scenario_fails(context, *it)).map(at));
        }
        traced.origins.push(origin);
    }
    let traced = mark_paragraphs(traced, doubts, |(study, scenario), place| {
        let subject = context.subject(study)?;
        scenario_mark(context, subject, scenario, Some(place))
    });
    for (number, marked) in context.notes().marked.iter_mut().enumerate().filter(|(_, it)| it.place.is_none()) {
        let at = traced.text.find(&mark_opening(number));
        marked.place =
            at.and_then(|at| traced.origins.iter().rfind(|it| it.output.start <= at)).map(|it| it.place.clone());
    }
    traced
}

fn scenario_fails(context: &Context, (study, scenario): (&str, &str)) -> bool {
    let role = ClaimRole::ScenarioAssumption(scenario.into());
    context.subject(study).is_some_and(|subject| subject.failing(role).next().is_some())
}

/// What a macro prints comes before the macro's whole result, and is a part of it.
fn next_printing(emitted: &mut std::vec::IntoIter<Emitted>, output: &str) -> Option<Emitted> {
    let inner = emitted.as_slice().iter().position(|value| value.typst == output)?;
    let asked: Vec<Asked> = emitted.by_ref().take(inner).flat_map(|value| value.asked).collect();
    let mut value = emitted.next()?;
    value.asked.splice(..0, asked.into_iter().filter(|asked| asked.is_about_values));
    Some(value)
}
