//! Reactions: their rates, their local parameters and what they do to each species.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use super::math::Scope;
use super::xml::Element;
use super::{Reader, described};
use crate::diagnostic::Diagnostic;
use crate::import::model::{Quantity, Role};
use crate::import::term::Term;

/// The references to reactants, with −1, and to products, with 1.
pub fn participants(reaction: Element) -> impl Iterator<Item = (Element, f64)> {
    let side = move |list, sign| reaction.list(list).map(move |reference| (reference, sign));
    side("listOfReactants", -1.0).chain(side("listOfProducts", 1.0))
}

fn local_parameters(reaction: Element) -> impl Iterator<Item = Element> {
    let law = reaction.child("kineticLaw").into_iter();
    law.flat_map(|law| law.list("listOfParameters").chain(law.list("listOfLocalParameters")))
}

impl<'a> Reader<'a> {
    /// Fills in `changes`, and returns each reaction's rate and local parameters.
    pub(super) fn read_reactions(&mut self) -> Result<Vec<(String, Quantity)>, Diagnostic> {
        let mut uses = BTreeMap::new();
        for local in self.root.list("listOfReactions").flat_map(local_parameters) {
            *uses.entry(local.required("id")?).or_insert(0) += 1;
        }
        let mut quantities = Vec::new();
        for reaction in self.root.list("listOfReactions") {
            let id = reaction.required("id")?;
            let mut scope = Scope::new();
            for local in local_parameters(reaction) {
                let own = local.required("id")?;
                let is_unique = uses[own] == 1 && self.math.names.reserve(own);
                let name = if is_unique { own.to_owned() } else { self.math.names.fresh(&format!("{own}_{id}")) };
                if scope.insert(own.to_owned(), Term::name(&name)).is_some() {
                    return Err(local.error(format!("`{own}` is declared twice")));
                }
                let value = local.number("value")?.map(Term::number);
                quantities.push((name, described(Role::Parameter { value, pinned: false }, local)));
            }
            let law = reaction.child("kineticLaw").and_then(Element::math);
            let law = law.ok_or_else(|| reaction.error(format!("the reaction `{id}` has no kinetic law")))?;
            let rate = self.math.formula(law, &scope)?.into_number();
            let quantity = described(Role::Definition(rate), reaction);
            let scheme = self.read_participants(reaction, id)?;
            let about = quantity.about.as_ref().map_or_else(|| scheme.clone(), |name| format!("{name}: {scheme}"));
            quantities.push((id.to_owned(), quantity.about(about)));
        }
        Ok(quantities)
    }

    /// Returns the reaction as chemists write it.
    fn read_participants(&mut self, reaction: Element<'a>, id: &str) -> Result<String, Diagnostic> {
        let times_rate = |factor: Term, sign: f64| {
            let change = if factor.as_literal() == Some(1.0) { Term::name(id) } else { factor * Term::name(id) };
            if sign < 0.0 { -change } else { change }
        };
        let mut net = IndexMap::new();
        let mut sides = [Vec::new(), Vec::new()];
        for (reference, sign) in participants(reaction) {
            let species = self.target(reference, "species", &["species"])?;
            let factor = self.stoichiometry(reference)?;
            let count = factor.as_literal();
            match count {
                Some(count) => *net.entry(species).or_insert(0.0) += sign * count,
                None => self.changes.entry(species).or_default().push(times_rate(factor, sign)),
            }
            sides[usize::from(sign > 0.0)].push(match count {
                Some(count) if count != 1.0 => format!("{count} {species}"),
                _ => species.to_owned(),
            });
        }
        for (species, count) in net.into_iter().filter(|(_, count)| *count != 0.0) {
            if !count.is_finite() {
                return Err(reaction.error(format!("the stoichiometry of `{species}` is too large")));
            }
            self.changes.entry(species).or_default().push(times_rate(Term::number(count.abs()), count));
        }
        Ok(format!("{} -> {}", sides[0].join(" + "), sides[1].join(" + ")).trim().to_owned())
    }

    fn stoichiometry(&mut self, reference: Element<'a>) -> Result<Term, Diagnostic> {
        let is_set =
            |id: &&str| [&self.assignments, &self.rate_rules, &self.starts].iter().any(|by| by.contains_key(id));
        match reference.attribute("id").filter(is_set) {
            Some(id) => Ok(Term::name(id)),
            None => self.own_stoichiometry(reference),
        }
    }

    /// What the reference itself says, before any rule.
    pub(super) fn own_stoichiometry(&mut self, reference: Element<'a>) -> Result<Term, Diagnostic> {
        if let Some(math) = reference.child("stoichiometryMath").and_then(Element::math) {
            return self.math.number(math);
        }
        match (reference.attribute("stoichiometry"), reference.number("stoichiometry")?) {
            (Some(_), None) => Err(reference.error("this stoichiometry is not a finite number")),
            (_, count) => Ok(Term::number(count.unwrap_or(1.0))),
        }
    }
}
