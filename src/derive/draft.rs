//! The derived study while it is being made, and then as the text of a study file.

use indexmap::IndexMap;

use super::outline::{Gap, Omission, Outline, Topic};
use crate::expr::print::{Notation, number};
use crate::spelling::{inline, key, one_line, string};
use crate::study::{Statement, Study};

#[derive(Clone)]
pub struct Definition {
    pub value: String,
    pub symbol: Option<String>,
}

#[derive(Clone)]
pub struct Declared {
    /// For each state.
    pub at: Option<Vec<String>>,
    pub condition: Option<String>,
}

/// A theorem that is still to be checked.
#[derive(Clone)]
pub struct Conjecture {
    pub id: String,
    pub topic: Topic,
    pub equilibrium: Option<String>,
    /// The first that holds is kept.
    pub forms: Vec<Statement>,
    /// Whether the sampler's word is not enough.
    pub needs_proof: bool,
    /// What is said if none holds.
    pub gap: Option<Gap>,
}

#[derive(Clone, Default)]
pub struct Scenario {
    pub set: Vec<(usize, f64)>,
    pub starts: Vec<Vec<f64>>,
    pub remark: String,
}

#[derive(Clone, Default)]
pub struct Draft {
    pub definitions: IndexMap<String, Definition>,
    pub equilibria: IndexMap<String, Declared>,
    /// The compartments, each with its new cases if it has any.
    pub reproduction: Vec<(String, Option<String>)>,
    pub conjectures: Vec<Conjecture>,
    /// Those that have passed, in the order of the outline's theorems.
    pub claims: Vec<Statement>,
    pub scenarios: IndexMap<String, Scenario>,
    /// The keys of the diagram's table.
    pub figure: Vec<(&'static str, String)>,
    pub outline: Outline,
}

pub fn decimal(value: f64) -> String {
    number(value, 17, Notation::Text)
}

pub fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}

impl Draft {
    pub fn define(&mut self, name: &str, value: String) {
        self.definitions.insert(name.into(), Definition { value, symbol: None });
    }

    pub fn omit(&mut self, kind: Gap, names: Vec<String>) {
        // Equilibria whose global stability is open share one sentence.
        let omitted = &mut self.outline.omitted;
        match omitted.iter_mut().find(|it| it.kind == kind && (kind == Gap::Attraction || it.names == names)) {
            Some(known) if kind == Gap::Attraction => known.names.extend(names),
            Some(_) => {}
            None => omitted.push(Omission { kind, names }),
        }
    }

    pub fn conjecture(
        &mut self,
        id: String,
        topic: Topic,
        about: Option<&str>,
        forms: Vec<Statement>,
    ) -> &mut Conjecture {
        use Topic::*;
        let needs_proof = matches!(topic, Positivity | Bounds | Attraction | Persistence | Cycles | Criticality);
        let is_free = |id: &String| self.conjectures.iter().all(|other| other.id != *id);
        let id = [id.clone()].into_iter().chain((2..).map(|n| format!("{id}-{n}"))).find(is_free).unwrap_or(id);
        self.conjectures.push(Conjecture {
            id,
            topic,
            equilibrium: about.map(String::from),
            forms,
            needs_proof,
            gap: None,
        });
        self.conjectures.last_mut().expect("one was just added")
    }

    /// What follows the line `model = …`.
    pub fn tables(&self, study: &Study) -> String {
        let mut tables: Vec<Vec<String>> = Vec::new();
        let omitted =
            self.outline.omitted.iter().map(|omission| format!("# Left out: {}.", one_line(&omission.to_string())));
        tables.push(omitted.collect());
        let headed =
            |head: &str, lines: Vec<String>| if lines.is_empty() { lines } else { [vec![head.into()], lines].concat() };
        let definition = |(name, it): (&String, &Definition)| match &it.symbol {
            Some(symbol) => format!(
                "{} = {}",
                key(name),
                inline(vec![("value".into(), string(&it.value)), ("symbol".into(), string(symbol))])
            ),
            None => format!("{} = {}", key(name), string(&it.value)),
        };
        tables.push(headed("[define]", self.definitions.iter().map(definition).collect()));
        let by_state = |values: Vec<String>| inline(study.states.keys().map(|name| key(name)).zip(values).collect());
        for (name, declared) in &self.equilibria {
            let at =
                declared.at.iter().map(|at| format!("at = {}", by_state(at.iter().map(|it| string(it)).collect())));
            let condition = declared.condition.iter().map(|it| format!("where = {}", string(it)));
            tables.push([format!("[equilibria.{}]", key(name))].into_iter().chain(at).chain(condition).collect());
        }
        if !self.reproduction.is_empty() {
            let new = self.reproduction.iter().filter_map(|(name, term)| Some((key(name), string(term.as_ref()?))));
            let compartments = list(self.reproduction.iter().map(|(name, _)| string(name)));
            tables.push(vec![
                "[reproduction]".into(),
                format!("compartments = {compartments}"),
                format!("new = {}", inline(new.collect())),
            ]);
        }
        for (theorem, claim) in self.outline.theorems.iter().zip(&self.claims) {
            let mut lines = vec![format!("[claims.{}]", key(&theorem.id))];
            lines.extend(claim.lines());
            lines.push(
                if theorem.is_proved { "expect = \"proved\"" } else { "# Tested on samples, and not proved." }.into(),
            );
            tables.push(lines);
        }
        for (id, scenario) in &self.scenarios {
            let mut lines = vec![format!("[scenarios.{}] # {}", key(id), scenario.remark)];
            let set: Vec<_> =
                scenario.set.iter().map(|&(it, value)| (key(&study.parameters.keys()[it]), decimal(value))).collect();
            lines.extend((!set.is_empty()).then(|| format!("set = {}", inline(set))));
            let starts = scenario.starts.iter().map(|start| by_state(start.iter().map(|&x| decimal(x)).collect()));
            lines.extend((!scenario.starts.is_empty()).then(|| format!("starts = {}", list(starts))));
            tables.push(lines);
        }
        if let Some(diagram) = &self.outline.diagram {
            let keys = self.figure.iter().map(|(key, value)| format!("{key} = {value}"));
            tables.push(headed(&format!("[figures.{}]", key(&diagram.figure)), keys.collect()));
        }
        tables.iter().filter(|lines| !lines.is_empty()).map(|lines| format!("\n{}\n", lines.join("\n"))).collect()
    }
}
