//! What numerical tasks read: a study's parsed mathematics, and nothing that is only printed.
//!
//! Structs are taken apart field by field, so that a new field cannot be left out of a key unnoticed.

use crate::study::Initial;
use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use super::tasks::Parts;
use crate::expr::ast::{Expr, Kind};
use crate::study::{Claim, Extreme, Formula, NamedEquilibrium, Parameter, Scenario, State, Study};

/// Serialises an expression's tree without its places in the text.
struct Shape<'a>(&'a Expr);

impl Serialize for Shape<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let head = match &self.0.kind {
            Kind::Number { value, text } => format!("{value:?} {text}"),
            Kind::Name(name) => name.clone(),
            Kind::Prime(state) => format!("{state}'"),
            Kind::Coordinate { equilibrium, state } => format!("{equilibrium}.{state}"),
            Kind::Neg(_) => "(-)".to_owned(),
            Kind::Arithmetic(operator, ..) => format!("({operator:?})"),
            Kind::Compare(_, rest) => format!("{:?}", rest.iter().map(|(relation, _)| relation).collect::<Vec<_>>()),
            Kind::Not(_) => "(not)".to_owned(),
            Kind::And(..) => "(and)".to_owned(),
            Kind::Or(..) => "(or)".to_owned(),
            Kind::Call(function, _) => format!("{}()", function.name()),
        };
        (head, self.0.children().into_iter().map(Shape).collect::<Vec<_>>()).serialize(serializer)
    }
}

/// Formulas, each with the part that it plays.
type Roles<'a> = Vec<(String, Shape<'a>)>;

fn roles<'a>(formulas: impl IntoIterator<Item = (String, Option<&'a Formula>)>) -> Roles<'a> {
    formulas.into_iter().filter_map(|(role, formula)| Some((role, Shape(&formula?.expr)))).collect()
}

fn equilibrium_roles(equilibrium: &NamedEquilibrium) -> Roles<'_> {
    let NamedEquilibrium { at, condition, keep, solves: _, description: _ } = equilibrium;
    let at = at.iter().flatten().map(|formula| ("at".to_owned(), Some(formula)));
    let keep = keep.iter().map(|(extreme, formula)| {
        (if *extreme == Extreme::Largest { "largest" } else { "smallest" }.to_owned(), Some(formula))
    });
    roles(at.chain(keep).chain([("where".to_owned(), condition.as_ref())]))
}

/// A claim's formulas, and its scenario and start.
fn statement(claim: &Claim) -> (Roles<'_>, Option<(&String, &Option<usize>)>) {
    let Claim { then, given, iff, constraints, scenario, start, lyapunov, dulac, role: _, remarks: _ } = claim;
    let parts = [("then", Some(then)), ("given", given.as_ref()), ("iff", iff.as_ref())];
    let parts = parts.into_iter().chain([("lyapunov", lyapunov.as_ref()), ("dulac", dulac.as_ref())]);
    let constraints = constraints.iter().map(|(name, formula)| (format!("let {name}"), Some(formula)));
    (
        roles(parts.map(|(role, formula)| (role.to_owned(), formula)).chain(constraints)),
        scenario.as_ref().zip(Some(start)),
    )
}

/// What a name stands for, if it is a definition or an equilibrium.
fn meaning<'a>(study: &'a Study, name: &str) -> Roles<'a> {
    let mut meaning = roles([("define".to_owned(), study.definitions.get(name))]);
    if let Some(equilibrium) = study.equilibria.get(name) {
        meaning.extend(equilibrium_roles(equilibrium));
    }
    meaning
}

/// The definitions and equilibria that some expressions use, directly or not.
fn used<'a>(study: &'a Study, formulas: &Roles<'a>) -> BTreeMap<&'a str, Roles<'a>> {
    let mut found = BTreeMap::new();
    let mut pending: Vec<&Expr> = formulas.iter().map(|(_, shape)| shape.0).collect();
    while let Some(expr) = pending.pop() {
        pending.extend(expr.children());
        if let Kind::Name(name) | Kind::Coordinate { equilibrium: name, .. } = &expr.kind
            && !found.contains_key(name.as_str())
        {
            let meaning = meaning(study, name);
            pending.extend(meaning.iter().map(|(_, shape)| shape.0));
            found.insert(name.as_str(), meaning);
        }
    }
    found
}

/// The keys of one study's tasks.
pub struct Keys<'a> {
    study: &'a Study,
    /// What every task reads.
    model: Parts,
}

impl<'a> Keys<'a> {
    pub fn new(study: &'a Study) -> Self {
        let rates = roles(study.states.iter().map(|(name, state)| (name.clone(), Some(&state.rate))));
        let state = |State { rate: _, initial, ends, description: _ }: &'a State| match initial {
            Initial::Number(value) => (Some(value), ends),
            Initial::Formula(_) => (None, ends),
        };
        let initial = roles(study.states.iter().map(|(name, state)| (name.clone(), state.initial.formula())));
        let states: Vec<_> = study.states.values().map(state).collect();
        let parameter = |(name, Parameter { value, ends, description: _ }): (_, &'a Parameter)| (name, value, ends);
        let parameters: Vec<_> = study.parameters.iter().map(parameter).collect();
        let scenario = |(name, scenario): (&'a String, &'a Scenario)| {
            let Scenario { set, starts, until, scheme, step, about: _, place: _ } = scenario;
            (name, set, starts, until, scheme, step)
        };
        let scenarios: Vec<_> = study.scenarios.iter().map(scenario).collect();
        let reproduction = study.reproduction.as_ref().map(|reproduction| {
            let new = roles(reproduction.new.iter().map(|(name, term)| (name.clone(), Some(term))));
            (&reproduction.compartments, used(study, &new), new)
        });
        let model = Parts::default()
            .with("the program", env!("NULLCLINE_NUMERICS"))
            .with("the equations", &(used(study, &rates), &rates))
            .with("the states", &(states, used(study, &initial), initial))
            .with("the parameters", &parameters)
            .with("the scenarios", &scenarios)
            .with("the reproduction table", &reproduction);
        Self { study, model }
    }

    /// For a task that may use any of the study's names.
    pub fn names(&self) -> Parts {
        let study = self.study;
        let definitions = roles(study.definitions.iter().map(|(name, formula)| (name.clone(), Some(formula))));
        let equilibria: Vec<_> = study.equilibria.iter().map(|(name, it)| (name, equilibrium_roles(it))).collect();
        self.model.clone().with("the definitions", &definitions).with("the equilibria", &equilibria)
    }

    /// For a task that may use any of the study's names and claims.
    pub fn everything(&self) -> Parts {
        let claims: Vec<_> = self.study.claims.iter().map(|(id, it)| (id, statement(it))).collect();
        self.names().with("the claims", &claims)
    }

    /// A derivation also keeps clear of the ids and symbols that the study has.
    pub fn derivation(&self) -> Parts {
        let study = self.study;
        let names = study
            .states
            .keys()
            .chain(study.parameters.keys())
            .chain(study.definitions.keys())
            .chain(study.equilibria.keys());
        let described: Vec<_> =
            names.filter_map(|name| study.description(name)).map(|it| (&it.symbol, &it.about)).collect();
        let ids: Vec<&String> = study.claims.keys().chain(study.figures.keys()).collect();
        self.names().with("the symbols and descriptions", &described).with("the ids", &ids)
    }

    /// `id` names a claim of the file, or is an equilibrium's `E.solves`.
    pub fn claim(&self, id: &str) -> Parts {
        let (formulas, scenario) = match self.study.claims.get(id) {
            Some(claim) => statement(claim),
            None => (meaning(self.study, id.strip_suffix(".solves").unwrap_or(id)), None),
        };
        let parts = self.model.clone().with("the names that it uses", &used(self.study, &formulas));
        parts.with("its statement", &(id, formulas, scenario))
    }
}
