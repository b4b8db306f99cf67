//! SBML levels 2 and 3.

mod math;
mod operators;
mod quantities;
mod reactions;
mod support;
#[cfg(test)]
pub(super) mod tests;
mod xml;

use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexMap;

use super::model::{Model, Quantity, Role};
use super::term::Term;
use crate::diagnostic::{Diagnostic, Failure, Source};
use math::{Math, Scope};
use xml::Element;

struct Reader<'a> {
    root: Element<'a>,
    math: Math<'a>,
    /// The right-hand sides of assignment rules, rate rules and initial assignments, by what they set.
    assignments: BTreeMap<&'a str, Term>,
    rate_rules: BTreeMap<&'a str, Term>,
    starts: BTreeMap<&'a str, Term>,
    /// For each species, its net stoichiometry times the rate of each reaction that changes it.
    changes: BTreeMap<&'a str, Vec<Term>>,
    model: Model,
}

pub fn read(source: &Arc<Source>) -> Result<Model, Failure> {
    let document = xml::parse(source)?;
    let sbml = Element { node: document.root_element(), source };
    let format = format(sbml)?;
    let root = sbml.child("model").ok_or_else(|| sbml.error("this document holds no model"))?;
    let refusals = support::refusals(sbml, root);
    if !refusals.is_empty() {
        return Err(Failure(refusals));
    }
    let title = root.attribute("name").filter(|name| !name.is_empty()).or(root.attribute("id")).map(str::to_owned);
    let mut reader = Reader {
        root,
        math: Math::new(declarations(root)?),
        assignments: BTreeMap::new(),
        rate_rules: BTreeMap::new(),
        starts: BTreeMap::new(),
        changes: BTreeMap::new(),
        model: Model { format, title, ..Model::default() },
    };
    reader.read_rules()?;
    let of_reactions = reader.read_reactions()?;
    reader.read_quantities()?;
    reader.model.quantities.extend(of_reactions);
    reader.read_constraints()?;
    reader.define_rates()?;
    Ok(Model { names: reader.math.names, ..reader.model })
}

fn format(sbml: Element) -> Result<String, Diagnostic> {
    if sbml.tag() != "sbml" {
        return Err(sbml.error(format!("this is not SBML: its outermost element is `{}`", sbml.tag())));
    }
    match sbml.required("level")? {
        level @ ("2" | "3") => Ok(format!("SBML level {level} version {}", sbml.required("version")?)),
        level => Err(sbml.error(format!("cannot import SBML level {level}")).hint("levels 2 and 3 can be imported")),
    }
}

/// Everything that a formula can name.
fn declarations(root: Element<'_>) -> Result<IndexMap<&str, Element<'_>>, Diagnostic> {
    let lists =
        ["listOfFunctionDefinitions", "listOfSpecies", "listOfParameters", "listOfCompartments", "listOfReactions"];
    let references = root.list("listOfReactions").flat_map(reactions::participants).map(|(reference, _)| reference);
    let named_references = references.filter(|reference| reference.attribute("id").is_some());
    let mut declared = IndexMap::new();
    for element in lists.into_iter().flat_map(|list| root.list(list)).chain(named_references) {
        let id = element.required("id")?;
        if declared.insert(id, element).is_some() {
            return Err(element.error(format!("`{id}` is declared twice")));
        }
    }
    Ok(declared)
}

impl<'a> Reader<'a> {
    /// The id in an attribute, which must be that of one of these kinds of element.
    fn target(&self, element: Element<'a>, attribute: &str, kinds: &[&str]) -> Result<&'a str, Diagnostic> {
        let id = element.required(attribute)?;
        match self.math.declared.get(id) {
            Some(declared) if kinds.contains(&declared.tag()) => Ok(id),
            _ => Err(element.error(format!("the model has no {} `{id}`", kinds.join(" or ")))),
        }
    }

    fn read_rules(&mut self) -> Result<(), Diagnostic> {
        for rule in self.root.list("listOfRules").chain(self.root.list("listOfInitialAssignments")) {
            // A rule with no formula has no effect.
            let Some(math) = rule.math() else { continue };
            let attribute = if rule.tag() == "initialAssignment" { "symbol" } else { "variable" };
            let id = self.target(rule, attribute, &["species", "parameter", "compartment", "speciesReference"])?;
            let term = self.math.number(math)?;
            let is_assigned = self.assignments.contains_key(id);
            let clashes = match rule.tag() {
                "assignmentRule" => self.assignments.insert(id, term).is_some() || self.rate_rules.contains_key(id),
                "rateRule" => self.rate_rules.insert(id, term).is_some(),
                "initialAssignment" => self.starts.insert(id, term).is_some(),
                other => return Err(rule.error(format!("SBML has no rule `{other}`"))),
            };
            if clashes || is_assigned {
                return Err(rule.error(format!("another rule already sets `{id}`")));
            }
        }
        Ok(())
    }

    /// A constraint changes no solution. As a named condition it is ready for a claim.
    fn read_constraints(&mut self) -> Result<(), Diagnostic> {
        for math in self.root.list("listOfConstraints").filter_map(Element::math) {
            let condition = self.math.formula(math, &Scope::new())?.into_condition();
            let quantity = Quantity::new(Role::Definition(condition), math.place());
            let name = self.math.names.fresh("constraint");
            self.model.quantities.insert(name, quantity.about("the source expects this to hold at all times"));
        }
        Ok(())
    }
}

/// A quantity that takes its description from the element.
fn described(role: Role, element: Element) -> Quantity {
    let about = element.attribute("name").filter(|name| !name.is_empty() && Some(*name) != element.attribute("id"));
    // These are level 2's names for a model's default units, and say nothing.
    let unit = element.attribute("units").filter(|unit| !["volume", "area", "length", "substance"].contains(unit));
    Quantity { role, about: about.map(str::to_owned), unit: unit.map(str::to_owned), place: element.place() }
}
