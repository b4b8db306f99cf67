//! What a build found, in enough detail to tell what the next one changes.

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};

use crate::claims::Entry;
use crate::document::Subject;
use crate::results::{DEFAULT, Equilibrium};
use crate::study::{Found, Study};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Summary {
    pub claims: Vec<Entry>,
    /// By study and scenario.
    equilibria: IndexMap<(String, String), Faces>,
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
}

impl Summary {
    pub fn new(found: &Found, subjects: &[Subject]) -> Self {
        let mut summary = Self::default();
        for (file, Subject { study, findings, results, .. }) in found.studies.iter().zip(subjects) {
            let entry = |((_, remarks), finding)| Entry::new(&file.id, remarks, finding);
            summary.claims.extend(study.remarks().zip(findings.iter().cloned()).map(entry));
            for (scenario, results) in &results.scenarios {
                let faces = faces(study, &results.situation.equilibria);
                summary.equilibria.insert((file.id.clone(), scenario.clone()), faces);
            }
        }
        summary
    }

    /// Claims and scenarios that only one of the two builds has are no change.
    pub fn changes_since(&self, before: &Self) -> Vec<Change> {
        let verdicts: BTreeMap<_, _> =
            before.claims.iter().map(|it| ((&it.study, &it.finding.id), it.finding.verdict)).collect();
        let claims = self.claims.iter().filter_map(|Entry { study, finding, .. }| {
            let (before, after) = (verdicts.get(&(study, &finding.id))?.word().into(), finding.verdict.word().into());
            Some(Change { study: study.clone(), subject: format!("claim {}", finding.id), before, after })
        });
        let scenarios = self.equilibria.iter().filter_map(|(key, now)| Some((key, before.equilibria.get(key)?, now)));
        let equilibria = scenarios.flat_map(|((study, scenario), before, now)| compare(study, scenario, before, now));
        claims.chain(equilibria).filter(|change| change.before != change.after).collect()
    }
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

fn compare(study: &str, scenario: &str, before: &Faces, now: &Faces) -> Vec<Change> {
    let told = |face: Option<&Face>| face.map_or("absent".to_owned(), |face| face.stabilities.join(" and "));
    let change = |pattern: &String| {
        let (before, now) = (before.get(pattern), now.get(pattern));
        let names: IndexSet<&str> =
            before.into_iter().chain(now).flat_map(|face| &face.names).map(String::as_str).collect();
        let name = if names.is_empty() { pattern.clone() } else { Vec::from_iter(names).join(" and ") };
        let place = if scenario == DEFAULT { String::new() } else { format!(" in scenario {scenario}") };
        Change {
            study: study.to_owned(),
            subject: format!("equilibrium {name}{place}"),
            before: told(before),
            after: told(now),
        }
    };
    before.keys().chain(now.keys()).collect::<IndexSet<_>>().into_iter().map(change).collect()
}
