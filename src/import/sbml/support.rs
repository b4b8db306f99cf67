//! The parts of SBML that are not ordinary differential equations.

use std::collections::BTreeSet;

use super::xml::Element;
use crate::diagnostic::Diagnostic;
use crate::import::model::unsupported;

/// Everything in the document's structure that a study cannot hold. What is inside formulas is found later.
pub fn refusals(root: Element, model: Element) -> Vec<Diagnostic> {
    let mut found = packages(root);
    for event in model.list("listOfEvents") {
        found.push(refuse("event", event));
    }
    for rule in model.list("listOfRules").filter(|rule| rule.tag() == "algebraicRule" && rule.math().is_some()) {
        found.push(refuse("algebraic rule", rule));
    }
    for reaction in model.list("listOfReactions") {
        match reaction.flag("fast") {
            Ok(true) => found.push(refuse("fast reaction", reaction)),
            Ok(false) => {}
            Err(error) => found.push(error),
        }
    }
    found
}

fn refuse(what: &str, element: Element) -> Diagnostic {
    let id = element.attribute("id").map(|id| format!(" `{id}`")).unwrap_or_default();
    unsupported(&format!("the {what}{id}"), &element.place())
}

/// The first use of each package that says it changes the model's mathematics.
fn packages(root: Element) -> Vec<Diagnostic> {
    let mut required: BTreeSet<&str> = (root.node.attributes())
        .filter(|attribute| attribute.name() == "required" && matches!(attribute.value().trim(), "true" | "1"))
        .filter_map(|attribute| attribute.namespace())
        .collect();
    let mut found = Vec::new();
    for node in root.node.descendants().skip(1).filter(roxmltree::Node::is_element) {
        let namespaces = node.attributes().filter_map(|attribute| attribute.namespace());
        for namespace in namespaces.chain(node.tag_name().namespace()) {
            if required.remove(namespace) {
                let name = namespace.rsplit('/').nth(1).unwrap_or(namespace);
                let error = Element { node, ..root }.error(format!("cannot import the required package `{name}`"));
                found.push(if name == "comp" { error.hint("flatten the model first, as libSBML can") } else { error });
            }
        }
    }
    found
}
