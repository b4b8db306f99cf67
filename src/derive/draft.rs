//! The derived study while it is being made, and then as the text of a study file.

use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;

use indexmap::IndexMap;

use super::names::Names;
use super::outline::{Gap, Omission, Outline, Topic};
use super::writer::replaced;
use crate::expr::ast::{Expr, Kind, Operator};
use crate::expr::parse::parse;
use crate::expr::print::{Notation, number, text};
use crate::spelling::{inline, key, one_line, string};
use crate::study::{Statement, Study};
use crate::symbolic::cost;

/// A sum gets a name if that saves so many symbols in all.
const MIN_SAVED: usize = 6;
const MAX_SUMS: usize = 9;
/// Stands for a sum until it is known how many there are.
const PLACEHOLDER: &str = "repeated_sum_";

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

fn names_in(formula: &str) -> Vec<String> {
    let parts = |expr: Expr| expr.parts().into_iter().filter_map(Expr::name).map(String::from).collect();
    parse(formula).map(parts).unwrap_or_default()
}

impl Draft {
    pub fn define(&mut self, name: &str, value: String) {
        self.definitions.insert(name.into(), Definition { value, symbol: None });
    }

    pub fn omit(&mut self, kind: Gap, names: Vec<String>) {
        let omission = Omission { kind, names };
        self.outline.omitted.extend((!self.outline.omitted.contains(&omission)).then_some(omission));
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

    /// All but the definitions.
    fn uses_mut(&mut self) -> Vec<&mut String> {
        let mut all = self.outline.formulas_mut();
        all.extend(self.equilibria.values_mut().flat_map(|it| it.at.iter_mut().flatten()));
        all.extend(self.claims.iter_mut().flat_map(Statement::formulas_mut));
        all
    }

    fn formulas_mut(&mut self, mut visit: impl FnMut(&mut String)) {
        self.uses_mut().into_iter().for_each(&mut visit);
        self.definitions.values_mut().for_each(|it| visit(&mut it.value));
    }

    pub fn drop_unused_definitions(&mut self) {
        let mut pending: Vec<String> = self.uses_mut().into_iter().flat_map(|formula| names_in(formula)).collect();
        pending.extend(self.outline.reproduction.iter().map(|it| it.name.clone()));
        let mut used = BTreeSet::new();
        while let Some(name) = pending.pop() {
            let own = self.definitions.get(&name).filter(|_| used.insert(name));
            pending.extend(own.into_iter().flat_map(|it| names_in(&it.value)));
        }
        self.definitions.retain(|name, _| used.contains(name));
    }

    /// Gives the sums of parameters that stand in brackets again and again a name, as `k1 = mu + gamma`.
    pub fn name_repeated_sums(&mut self, study: &Study, names: &mut Names) {
        let is_plain = |expr: &Expr| {
            let is_part = |part: &&Expr| match &part.kind {
                Kind::Name(name) => study.parameters.contains_key(name) || name.starts_with(PLACEHOLDER),
                Kind::Number { .. } | Kind::Arithmetic(Operator::Add | Operator::Mul | Operator::Pow, ..) => true,
                // In a long sum, as in `1 - p`.
                Kind::Arithmetic(Operator::Sub, first, _) => first.is_literal(),
                _ => false,
            };
            let is_tiny = cost(expr) <= 2 && expr.children().iter().any(|it| it.is_literal());
            matches!(expr.kind, Kind::Arithmetic(Operator::Add, ..)) && !is_tiny && expr.parts().iter().all(is_part)
        };
        let mut found: Vec<String> = Vec::new();
        while found.len() < MAX_SUMS {
            // Theorems repeat their conditions, which is no reason for a name.
            let (mut counts, mut distinct) = (BTreeMap::<String, [usize; 2]>::new(), BTreeSet::new());
            let (claims, theorems) = (std::mem::take(&mut self.claims), std::mem::take(&mut self.outline.theorems));
            self.formulas_mut(|formula| distinct.extend([formula.clone()]));
            (self.claims, self.outline.theorems) = (claims, theorems);
            for expr in distinct.iter().filter_map(|formula| parse(formula).ok()) {
                let is_product = |it: &&Expr| !matches!(it.kind, Kind::Arithmetic(Operator::Add, ..));
                for sum in
                    expr.parts().into_iter().filter(is_product).flat_map(Expr::children).filter(|it| is_plain(it))
                {
                    counts.entry(text(sum)).or_insert([0, cost(sum)])[0] += 1;
                }
            }
            // The shortest first, since longer ones hold them.
            let worthy = counts.into_iter().filter(|(_, [count, size])| *count > 1 && (count - 1) * size >= MIN_SAVED);
            let Some((sum, _)) = worthy.min_by_key(|(_, [_, size])| *size) else { break };
            let name = Expr::new(Kind::Name(format!("{PLACEHOLDER}{}", found.len())));
            self.formulas_mut(|formula| {
                let Ok(expr) = parse(formula) else { return };
                let Ok(new) = expr.rewriting(&mut |part| {
                    (is_plain(part) && text(part) == sum).then(|| Ok::<_, Infallible>(name.clone()))
                });
                *formula = text(&new);
            });
            found.push(sum);
        }
        let endings: Vec<String> = (1..=found.len()).map(|number| number.to_string()).collect();
        self.outline.sums = names.family("kqmhgw", &endings);
        for (place, (name, value)) in self.outline.sums.clone().into_iter().zip(found).enumerate() {
            self.definitions.shift_insert(place, name, Definition { value, symbol: None });
        }
        let sums = self.outline.sums.clone();
        let proper = |name: &str| sums.get(name.strip_prefix(PLACEHOLDER)?.parse::<usize>().ok()?).cloned();
        self.formulas_mut(|formula| *formula = replaced(formula, &proper));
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
