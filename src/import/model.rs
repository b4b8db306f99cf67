//! What both readers make of a file: named quantities, with the source's own names.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use indexmap::IndexMap;

use super::term::Term;
use crate::diagnostic::{Diagnostic, Place, Source};

#[derive(Default)]
pub struct Model {
    /// The source's format, as printed.
    pub format: String,
    pub title: Option<String>,
    /// What a reader of the study file should know about the conversion.
    pub notes: Vec<Diagnostic>,
    pub quantities: IndexMap<String, Quantity>,
    pub scenarios: Vec<Scenario>,
    /// The source's time when ours is 0.
    pub start_time: f64,
    /// The state that stands for time, if there is one.
    pub clock: Option<String>,
    pub names: Names,
}

impl Model {
    /// Makes time a state if the source has taken the name `t` for something else, or has no state of its own.
    pub fn keep_time(&mut self, source: &Arc<Source>) {
        let roles = || self.quantities.values().map(|quantity| &quantity.role);
        let about = if roles().all(|role| role.rate().is_none()) {
            "time, since the source has no differential equation"
        } else if self.quantities.contains_key("t") && roles().flat_map(Role::terms).any(Term::uses_time) {
            "time, since the source gives t another meaning"
        } else {
            return;
        };
        let role = Role::State { rate: Term::number(1.0), start: Term::time(), signed: true };
        let name = self.names.fresh("time");
        let place = Place { source: source.clone(), span: 0..0 };
        self.quantities.insert(name.clone(), Quantity::new(role, place).about(about));
        self.clock = Some(name);
    }
}

pub struct Quantity {
    pub role: Role,
    pub about: Option<String>,
    pub unit: Option<String>,
    pub place: Place,
}

pub enum Role {
    /// A `signed` state lives on the whole line; any other does only if its equation can take it below zero.
    State { rate: Term, start: Term, signed: bool },
    /// A number, worked out at the start. The source may give none. A `pinned` one is never varied.
    Parameter { value: Option<Term>, pinned: bool },
    /// Keeps the value that the formula has at the start, and stays a formula if only parameters enter it.
    Derived(Term),
    /// Equals the formula at all times.
    Definition(Term),
}

#[derive(Default)]
pub struct Scenario {
    pub name: String,
    pub set: IndexMap<String, f64>,
    pub start: IndexMap<String, f64>,
    pub until: Option<f64>,
}

/// The names in use, so that new ones clash with none.
#[derive(Clone, Default)]
pub struct Names {
    taken: BTreeSet<String>,
    /// The last suffix given to each wanted name.
    suffixes: BTreeMap<String, usize>,
}

impl Names {
    /// Whether the name was free.
    pub fn reserve(&mut self, name: &str) -> bool {
        self.taken.insert(name.to_owned())
    }

    pub fn fresh(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while !self.reserve(&name) {
            let suffix = self.suffixes.entry(wanted.to_owned()).or_insert(1);
            *suffix += 1;
            name = format!("{wanted}_{suffix}");
        }
        name
    }
}

impl Quantity {
    pub fn new(role: Role, place: Place) -> Self {
        Self { role, about: None, unit: None, place }
    }

    pub fn about(self, about: impl Into<String>) -> Self {
        Self { about: Some(about.into()), ..self }
    }
}

impl Role {
    /// The formula for the value at the start.
    pub fn start(&self) -> Option<&Term> {
        match self {
            Self::State { start: term, .. } | Self::Derived(term) | Self::Definition(term) => Some(term),
            Self::Parameter { value, .. } => value.as_ref(),
        }
    }

    pub fn rate(&self) -> Option<&Term> {
        match self {
            Self::State { rate, .. } => Some(rate),
            _ => None,
        }
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.start().into_iter().chain(self.rate())
    }
}

/// The refusal of something that a study file has no way to say.
pub fn unsupported(what: &str, place: &Place) -> Diagnostic {
    Diagnostic::error(format!("cannot import {what}"))
        .at(place)
        .hint("a study holds ordinary differential equations only, and leaving this out would change the model")
}
