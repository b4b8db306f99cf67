//! The mathematics of a claim as text, for claims that the program makes up.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::check::Use;
use super::formula::Formula;
use super::model::{Claim, ClaimRole, Remarks, Standing, Study};
use crate::expr::ast::{Expr, Kind};
use crate::expr::parse::parse;
use crate::expr::print::text;
use crate::spelling::{inline, key, string};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Statement {
    /// The `let` table, in an order in which each formula needs only those before it.
    pub constraints: IndexMap<String, String>,
    pub given: Option<String>,
    pub iff: Option<String>,
    pub then: String,
    pub scenario: Option<String>,
    pub start: Option<usize>,
}

impl Statement {
    pub fn that(then: impl Into<String>) -> Self {
        Self { then: then.into(), ..Self::default() }
    }

    pub fn given(self, given: Option<String>) -> Self {
        Self { given, ..self }
    }

    pub fn iff(self, iff: Option<String>) -> Self {
        Self { iff, ..self }
    }

    /// With one more hypothesis, after those that it has.
    pub fn supposing(self, more: &str) -> Self {
        let given = Self::all(self.given.iter().map(String::as_str).chain([more]));
        self.given(given)
    }

    /// Conditions joined by `and`. None if there is none.
    pub fn all(conditions: impl IntoIterator<Item = impl AsRef<str>>) -> Option<String> {
        let parts = conditions.into_iter().filter_map(|it| parse(it.as_ref()).ok());
        let parts = parts.flat_map(|it| it.conjuncts().into_iter().cloned().collect::<Vec<_>>());
        let mut seen = HashSet::new();
        let parts = parts.filter(|it| seen.insert(text(it)));
        let both = |a, b| Expr::new(Kind::And(Box::new(a), Box::new(b)));
        parts.reduce(both).map(|all| text(&all))
    }

    /// The keys of a claim's table that hold a condition.
    pub fn conditions(&self) -> [(&'static str, Option<&String>); 3] {
        [("given", self.given.as_ref()), ("iff", self.iff.as_ref()), ("then", Some(&self.then))]
    }

    /// Those of its table in a study file, but for the scenario.
    pub fn lines(&self) -> Vec<String> {
        let ties: Vec<_> = self.constraints.iter().map(|(name, value)| (key(name), string(value))).collect();
        let conditions =
            self.conditions().into_iter().filter_map(|(key, value)| Some(format!("{key} = {}", string(value?))));
        (!ties.is_empty()).then(|| format!("let = {}", inline(ties))).into_iter().chain(conditions).collect()
    }

    pub fn formulas_mut(&mut self) -> impl Iterator<Item = &mut String> {
        self.constraints.values_mut().chain(&mut self.given).chain(&mut self.iff).chain([&mut self.then])
    }
}

impl Claim {
    pub fn statement(&self) -> Statement {
        let written = |formula: &Formula| text(&formula.expr);
        Statement {
            constraints: self.constraints.iter().map(|(name, value)| (name.clone(), written(value))).collect(),
            given: self.given.as_ref().map(written),
            iff: self.iff.as_ref().map(written),
            then: written(&self.then),
            scenario: self.scenario.clone(),
            start: self.start,
        }
    }
}

impl Study {
    /// None if a file would be refused for it.
    pub fn claim(&self, statement: &Statement) -> Option<Claim> {
        let read = |text: &String, purpose| self.formula_as(text, purpose).ok();
        let condition =
            |text: &Option<String>| text.as_ref().map_or(Some(None), |it| read(it, Use::Condition).map(Some));
        let constraint = |(name, value): (&String, _)| Some((name.clone(), read(value, Use::Fixed)?));
        let then = read(&statement.then, Use::Condition)?;
        let (label, kind, own, note, prose, fault, corrected) = Default::default();
        let place = then.place.clone();
        Some(Claim {
            remarks: Remarks {
                expect: Standing::Holds,
                label,
                kind,
                own,
                note,
                statement: prose,
                fault,
                corrected,
                place,
            },
            then,
            given: condition(&statement.given)?,
            iff: condition(&statement.iff)?,
            constraints: statement.constraints.iter().map(constraint).collect::<Option<_>>()?,
            scenario: statement.scenario.clone(),
            start: statement.start,
            lyapunov: None,
            dulac: None,
            role: ClaimRole::Stated,
        })
    }
}
