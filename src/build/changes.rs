//! What a build found, in enough detail to tell what the next one changes.

use std::collections::BTreeMap;
use std::fmt;

use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};

use super::reprinted::{Printed, Reprinted, reprinted};
use crate::claims::Entry;
use crate::document::{Marked, Pages, Shown, Subject, Topic, Tree, TypedNumber};
use crate::results::{DEFAULT, Equilibrium};
use crate::study::{Found, Override, Standing, Study};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Summary {
    pub claims: Vec<Entry>,
    pub marked: Vec<Passage>,
    pub typed: Vec<Typed>,
    /// By study and scenario.
    equilibria: IndexMap<(String, String), Faces>,
    /// By study and id.
    claim_pages: BTreeMap<(String, String), String>,
    printed: Vec<Printed>,
    /// Each parameter that a scenario or a figure sets, with the file's value unless `--set` replaced that.
    overridden: Vec<(Override, Option<f64>)>,
}

/// A passage that is marked in the PDF.
#[derive(Clone, Serialize, Deserialize)]
pub struct Passage {
    pub place: Option<String>,
    pub page: Option<String>,
    pub reason: String,
}

impl fmt::Display for Passage {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let page = self.page.as_ref().map(|page| format!("p. {page}"));
        write!(out, "{}: {}", Vec::from_iter(self.place.clone().into_iter().chain(page)).join(", "), self.reason)
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Typed {
    pub place: String,
    pub number: String,
    pub equals: String,
}

/// Equilibria move with the parameters, so they are known from build to build by which states are zero: `(x, 0)`.
type Faces = IndexMap<String, Face>;

#[derive(Clone, Default, Serialize, Deserialize)]
struct Face {
    names: IndexSet<String>,
    /// In the order of the equilibria's coordinates.
    stabilities: Vec<String>,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct Change {
    pub study: String,
    pub subject: String,
    pub before: String,
    pub after: String,
    pub kind: Topic,
    /// The template's file and line, for what a template printed.
    pub place: Option<String>,
    pub pages: Vec<String>,
}

impl Summary {
    pub fn new(found: &Found, subjects: &[Subject], is_set: impl Fn(&str) -> bool) -> Self {
        let mut summary = Self::default();
        for (file, Subject { study, findings, results, .. }) in found.studies.iter().zip(subjects) {
            let entry = |((_, remarks), finding)| Entry::new(&file.id, remarks, finding);
            summary.claims.extend(study.remarks().zip(findings.iter().cloned()).map(entry));
            for (scenario, results) in &results.scenarios {
                let faces = faces(study, &results.situation.equilibria);
                summary.equilibria.insert((file.id.clone(), scenario.clone()), faces);
            }
            let values = study
                .parameters
                .iter()
                .map(|(name, parameter)| (name, (!is_set(name)).then_some(parameter.value.float)));
            summary
                .overridden
                .extend(values.filter_map(|(name, value)| Some((study.overriding(&file.id, name)?, value))));
        }
        summary
    }

    /// Takes in what the document prints, and where.
    pub fn note_pages(&mut self, found: &Found, tree: &Tree, pages: &Pages, marked: &[Marked], typed: &[TypedNumber]) {
        for Entry { study, finding, .. } in &self.claims {
            let stem = found.studies.iter().find(|file| file.id == *study).map_or("", |file| &file.stem);
            let page = pages.of_claim(stem, &finding.id);
            self.claim_pages.extend(page.map(|page| ((study.clone(), finding.id.clone()), page.into())));
        }
        // What is on no page is the caption of a figure that no chapter places.
        for (shown, place, page) in tree.shown(pages).filter(|(.., page)| page.is_some()) {
            let study = found.studies.iter().find(|file| file.stem == shown.study).map_or(&found.name, |file| &file.id);
            self.printed.push(Printed {
                shown: Shown { study: study.clone(), ..shown.clone() },
                file: place.source.path.file_name().unwrap_or_default().to_string_lossy().into(),
                line: place.line_and_column().0,
                page: page.map(String::from),
            });
        }
        let passage = |(number, Marked { reason, place, .. }): (usize, &Marked)| Passage {
            place: place.as_ref().map(ToString::to_string),
            page: pages.of_mark(number).map(String::from),
            reason: reason.clone(),
        };
        self.marked = marked.iter().enumerate().map(passage).collect();
        self.marked.sort_by_key(|passage| passage.page.as_deref().map(rank));
        let typed = typed.iter().map(|it| Typed {
            place: it.place.to_string(),
            number: it.text.clone(),
            equals: it.equals.clone(),
        });
        self.typed = typed.collect();
    }

    /// Verdicts, stabilities, fates and printed values, in that order. What only one of the builds has is no change.
    pub fn changes_since<'a>(&'a self, before: &Self) -> Vec<Change> {
        let verdicts: BTreeMap<_, _> =
            before.claims.iter().map(|it| ((&it.study, &it.finding.id), it.finding.standing())).collect();
        let claims = self.claims.iter().filter_map(|Entry { study, finding, .. }| {
            let standings = [*verdicts.get(&(study, &finding.id))?, finding.standing()];
            // As in `check --json`, what is proved holds, unless only the proof has been lost.
            let is_lost = standings == [Standing::Proved, Standing::Holds];
            let [before, after] = standings.map(|it| if is_lost { it } else { it.verdict().into() }.word().into());
            let pages = self.claim_pages.get(&(study.clone(), finding.id.clone())).into_iter().cloned().collect();
            let subject = format!("claim {}", finding.id);
            Some(Change { study: study.clone(), subject, before, after, kind: Topic::Verdict, place: None, pages })
        });
        let change = |Reprinted { now, before, after }: Reprinted<'a>| {
            let Printed { shown, file, line, page } = now;
            let (study, subject) = (shown.study.clone(), in_scenario(&shown.subject, shown.scenario.as_deref()));
            let (place, pages) = (Some(format!("{file}:{line}")), page.iter().cloned().collect());
            (shown, Change { study, subject, before, after, kind: shown.topic, place, pages })
        };
        let mut reprinted: Vec<_> = reprinted(&before.printed, &self.printed).into_iter().map(change).collect();
        let scenarios = self.equilibria.iter().filter_map(|(key, now)| Some((key, before.equilibria.get(key)?, now)));
        let equilibria = scenarios.flat_map(|((study, scenario), before, now)| {
            let is_about =
                |shown: &Shown| shown.study == *study && shown.scenario.as_deref().unwrap_or(DEFAULT) == scenario;
            let pages =
                reprinted.iter().filter(|(shown, _)| is_about(shown)).flat_map(|(_, change)| change.pages.clone());
            compare(study, scenario, [before, now], &in_order(pages))
        });
        let mut changes: Vec<Change> = claims.chain(equilibria).filter(|it| it.before != it.after).collect();
        reprinted.sort_by_key(|(shown, change)| (shown.topic != Topic::Fate, change.pages.first().map(|it| rank(it))));
        changes.extend(reprinted.into_iter().map(|(_, change)| change));
        changes
    }

    /// The parameters that `--set` names, or that have another value than `before`, where they do not take effect.
    pub fn overridden(&self, before: Option<&Self>) -> Vec<Override> {
        let is_changed = |(now, value): &&(Override, Option<f64>)| {
            let mut earlier = before.iter().flat_map(|before| &before.overridden);
            let was = earlier.find(|(old, _)| old.study == now.study && old.parameter == now.parameter);
            value.is_none_or(|value| was.and_then(|(_, was)| *was).is_some_and(|was| was != value))
        };
        self.overridden.iter().filter(is_changed).map(|(found, _)| found.clone()).collect()
    }
}

/// Roman numbers come first.
fn rank(page: &str) -> usize {
    page.parse().unwrap_or(0)
}

/// Each once.
pub fn in_order(pages: impl Iterator<Item = String>) -> Vec<String> {
    let mut pages = Vec::from_iter(pages.collect::<IndexSet<_>>());
    pages.sort_by_key(|page| rank(page));
    pages
}

fn in_scenario(subject: &str, scenario: Option<&str>) -> String {
    let scenario = scenario.filter(|name| *name != DEFAULT && !subject.contains(&format!("\"{name}\"")));
    scenario.map_or(subject.into(), |scenario| format!("{subject} in scenario {scenario}"))
}

fn faces(study: &Study, equilibria: &[Equilibrium]) -> Faces {
    let mut equilibria: Vec<&Equilibrium> = equilibria.iter().collect();
    equilibria.sort_by(|a, b| a.state.partial_cmp(&b.state).unwrap_or(std::cmp::Ordering::Equal));
    let mut faces = Faces::new();
    for Equilibrium { names, state, stability, .. } in equilibria {
        let pattern = study.states.keys().zip(state).map(|(name, &value)| if value == 0.0 { "0" } else { name });
        let face = faces.entry(format!("({})", pattern.collect::<Vec<_>>().join(", "))).or_default();
        face.names.extend(names.first().cloned());
        face.stabilities.push(stability.to_string());
    }
    faces
}

fn compare(study: &str, scenario: &str, [before, now]: [&Faces; 2], pages: &[String]) -> Vec<Change> {
    let told = |face: Option<&Face>| face.map_or("absent".to_owned(), |face| face.stabilities.join(" and "));
    let change = |pattern: &String| {
        let (before, now) = (before.get(pattern), now.get(pattern));
        let names: IndexSet<&str> =
            before.into_iter().chain(now).flat_map(|face| &face.names).map(String::as_str).collect();
        let name = if names.is_empty() { pattern.clone() } else { Vec::from_iter(names).join(" and ") };
        Change {
            study: study.to_owned(),
            subject: in_scenario(&format!("equilibrium {name}"), Some(scenario)),
            before: told(before),
            after: told(now),
            kind: Topic::Stability,
            place: None,
            pages: pages.into(),
        }
    };
    before.keys().chain(now.keys()).collect::<IndexSet<_>>().into_iter().map(change).collect()
}
