//! Which species, compartments and parameters are states, and their equations.

use super::xml::Element;
use super::{Reader, described};
use crate::diagnostic::Diagnostic;
use crate::import::model::{Quantity, Role};
use crate::import::term::{Head, Term};

impl<'a> Reader<'a> {
    pub(super) fn read_quantities(&mut self) -> Result<(), Diagnostic> {
        for (id, element) in self.math.declared.clone() {
            let role = match element.tag() {
                "species" => self.species(id, element)?,
                "parameter" => self.role(id, element, element.number("value")?.map(Term::number))?,
                "compartment" => self.compartment(id, element)?,
                "speciesReference" => self.reference(id, element)?,
                _ => continue,
            };
            self.model.quantities.insert(id.to_owned(), described(role, element));
        }
        Ok(())
    }

    fn has_rule(&self, id: &str) -> bool {
        self.assignments.contains_key(id) || self.rate_rules.contains_key(id)
    }

    /// The role that rules and initial assignments give to something that reactions leave alone.
    fn role(&self, id: &str, element: Element, value: Option<Term>) -> Result<Role, Diagnostic> {
        let start = self.starts.get(id).cloned();
        Ok(match (self.assignments.get(id), self.rate_rules.get(id), start) {
            (Some(formula), ..) => Role::Definition(formula.clone()),
            (_, Some(rate), start) => state(element, rate.clone(), start.or(value))?,
            (.., Some(start)) if !start.names().is_empty() => Role::Derived(start),
            (.., start) => Role::Parameter { value: start.or(value), pinned: element.tag() == "compartment" },
        })
    }

    fn compartment(&mut self, id: &str, element: Element) -> Result<Role, Diagnostic> {
        let mut size = element.number("size")?;
        if element.attribute("size").is_none() && !self.assignments.contains_key(id) && !self.starts.contains_key(id) {
            self.model
                .notes
                .push(Diagnostic::warning(format!("The source gives no size for {id}, so it is taken as 1.")));
            size = Some(1.0);
        }
        self.role(id, element, size.map(Term::number))
    }

    /// A stoichiometry is not a parameter to vary: conserved totals depend on it.
    fn reference(&mut self, id: &str, element: Element<'a>) -> Result<Role, Diagnostic> {
        let is_set = self.assignments.contains_key(id) || self.starts.contains_key(id);
        let own = if is_set { None } else { Some(self.own_stoichiometry(element)?) };
        Ok(match self.role(id, element, own)? {
            Role::Parameter { value: Some(value), .. } if is_set => Role::Derived(value),
            Role::Parameter { value: Some(value), .. } => Role::Definition(value),
            role => role,
        })
    }

    fn species(&mut self, id: &str, element: Element<'a>) -> Result<Role, Diagnostic> {
        let compartment = self.target(element, "compartment", &["compartment"])?;
        let size = || Term::name(compartment);
        let is_amount = element.flag("hasOnlySubstanceUnits")?;
        let amount = element.number("initialAmount")?.map(Term::number);
        let concentration = element.number("initialConcentration")?.map(Term::number);
        let as_amount = amount.clone().or(concentration.clone().map(|value| value * size()));
        let value = if is_amount { as_amount.clone() } else { concentration.or(amount.map(|value| value / size())) };
        let change = self.change(id, element)?;
        if self.has_rule(id) {
            if change.is_some() {
                return Err(element.error(format!("both a rule and a reaction set `{id}`")));
            }
            return self.role(id, element, value);
        }
        let start = self.starts.get(id).cloned();
        if is_amount || !self.varies(compartment) {
            return match change {
                Some(change) => state(element, if is_amount { change } else { change / size() }, start.or(value)),
                None => self.role(id, element, value),
            };
        }
        // Reactions change amounts. A concentration also follows its compartment, even through a jump.
        let start = start.map(|value| value * size()).or(as_amount);
        let role = match change {
            Some(change) => state(element, change, start)?,
            None => Role::Parameter { value: start, pinned: false },
        };
        let name = self.math.names.fresh(&format!("{id}_amount"));
        let quantity = Quantity::new(role, element.place()).about(format!("amount of {id}"));
        self.model.quantities.insert(name.clone(), quantity);
        Ok(Role::Definition(Term::name(&name) / size()))
    }

    /// How fast reactions change the species' amount, if they do.
    fn change(&self, id: &str, element: Element<'a>) -> Result<Option<Term>, Diagnostic> {
        let Some(changes) = self.changes.get(id) else { return Ok(None) };
        if element.flag("boundaryCondition")? || element.flag("constant")? {
            return Ok(None);
        }
        let total = Term::sum(&[&[leading(&changes[0])], &changes[1..]].concat());
        Ok(Some(match [element, self.root].into_iter().find(|owner| owner.attribute("conversionFactor").is_some()) {
            Some(owner) => Term::name(self.target(owner, "conversionFactor", &["parameter"])?) * total,
            None => total,
        }))
    }

    /// False only when the size is certainly constant.
    fn varies(&self, compartment: &str) -> bool {
        let is_constant = |name: &str| {
            let kind = self.math.declared.get(name).map(|element| element.tag());
            matches!(kind, Some("parameter" | "compartment")) && !self.has_rule(name)
        };
        match self.assignments.get(compartment) {
            Some(size) => size.uses_time() || !size.names().into_iter().all(is_constant),
            None => self.rate_rules.contains_key(compartment),
        }
    }

    /// Gives each name that stands for a `rateOf` its formula.
    pub(super) fn define_rates(&mut self) -> Result<(), Diagnostic> {
        for (target, (name, element)) in std::mem::take(&mut self.math.rates) {
            let rate = self.rate_of(&target).ok_or_else(|| {
                element.error(format!("SBML allows no `rateOf` of `{target}`, which a formula determines"))
            })?;
            let rate = self.math.budget.keep(rate).map_err(|message| element.error(message))?;
            self.model.quantities.insert(name, Quantity::new(Role::Definition(rate), element.place()));
        }
        Ok(())
    }

    fn rate_of(&self, name: &str) -> Option<Term> {
        let is_species = self.math.declared.get(name).is_some_and(|element| element.tag() == "species");
        match &self.model.quantities.get(name)?.role {
            Role::State { rate, .. } => Some(rate.clone()),
            Role::Parameter { .. } | Role::Derived(_) => Some(Term::number(0.0)),
            Role::Definition(formula) if formula.as_literal().is_some() => Some(Term::number(0.0)),
            Role::Definition(ratio) if is_species && !self.has_rule(name) => {
                let [amount, size] = ratio.operands() else { return None };
                let rate = |term: &Term| match term.head() {
                    Head::Name(name) => self.rate_of(name),
                    _ => None,
                };
                Some((rate(amount)? - Term::name(name) * rate(size)?) / size.clone())
            }
            Role::Definition(_) => None,
        }
    }
}

/// `-2*v` for `-(2*v)`, at the start of a sum.
fn leading(change: &Term) -> Term {
    match (change.head(), change.operands().first().map(Term::operands)) {
        (Head::Neg, Some([factor, rate])) => -factor.clone() * rate.clone(),
        _ => change.clone(),
    }
}

fn state(element: Element, rate: Term, start: Option<Term>) -> Result<Role, Diagnostic> {
    let id = element.required("id")?;
    let start = start.ok_or_else(|| element.error(format!("`{id}` has no finite initial value")))?;
    Ok(Role::State { rate, start, signed: !matches!(element.tag(), "species" | "compartment") })
}
