//! What the names in an expression refer to.

use super::vocabulary::signature;
use super::{Checker, Facts, Named, Scope, Type, Use};
use crate::expr::ast::Expr;
use crate::expr::function::Function;
use crate::study::model::Study;
use crate::study::suggest::{listed, suggest, unknown};

impl Named<'_> {
    fn label(self) -> String {
        match self {
            Self::Definition(name) | Self::Equilibrium(name) => name.into(),
            Self::Rate(state) => format!("{state}'"),
            Self::Reproduction => "[reproduction]".into(),
        }
    }
}

impl Study {
    /// Whether this is a state, a parameter or a definition.
    pub(in crate::study) fn declares(&self, name: &str) -> bool {
        self.states.contains_key(name) || self.parameters.contains_key(name) || self.definitions.contains_key(name)
    }
}

impl<'a> Checker<'a> {
    pub(super) fn name(&mut self, name: &'a str, expr: &Expr, scope: Scope) -> Facts<'a> {
        let mut facts = Facts::of(Type::Number);
        if scope.bound.contains(&name) {
            facts.parameters.insert(name);
            return facts;
        }
        if self.study.definitions.contains_key(name) {
            let mut body = self.refer(Named::Definition(name), expr, scope);
            body.depth += 1;
            return body;
        }
        if self.study.parameters.contains_key(name) {
            self.used.insert(name);
            facts.parameters.insert(name);
        } else if self.study.states.contains_key(name) || name == "t" {
            facts.free.insert(name);
        } else if name != "pi" && name != "π" {
            return self.unknown_name(name, expr, scope);
        }
        facts
    }

    pub(super) fn prime(&mut self, state: &'a str, expr: &Expr, scope: Scope) -> Facts<'a> {
        if self.study.states.contains_key(state) {
            return Facts::of(Type::Number).with(self.refer(Named::Rate(state), expr, scope));
        }
        if self.study.declares(state) {
            let hint = format!("`rate({state})` is its derivative along the flow");
            return self.fault(scope, expr, format!("`{state}` is not a state, so it takes no prime"), hint);
        }
        self.not_among("state", state, self.study.states.keys(), expr, scope)
    }

    pub(super) fn coordinate(&mut self, equilibrium: &'a str, state: &str, expr: &Expr, scope: Scope) -> Facts<'a> {
        if self.study.declares(equilibrium) && !self.study.equilibria.contains_key(equilibrium) {
            let hint = format!("a product is written `{equilibrium}*{state}`");
            return self.fault(scope, expr, format!("`{equilibrium}` is not an equilibrium"), hint);
        }
        let facts = self.equilibrium(equilibrium, expr, scope);
        if self.study.states.contains_key(state) {
            return facts;
        }
        self.not_among("state", state, self.study.states.keys(), expr, scope)
    }

    pub(super) fn equilibrium(&mut self, name: &'a str, expr: &Expr, scope: Scope) -> Facts<'a> {
        if !self.study.equilibria.contains_key(name) {
            return self.not_among("equilibrium", name, self.study.equilibria.keys(), expr, scope);
        }
        // An equilibrium is found once, however often it is named, so its size does not count again.
        let facts = Facts::of(Type::Number).with(self.refer(Named::Equilibrium(name), expr, scope));
        Facts { analysis: Some(name), free: Default::default(), operations: 1, ..facts }
    }

    pub(super) fn not_among(
        &self,
        what: &str,
        name: &str,
        known: impl Iterator<Item = &'a String> + Clone,
        expr: &Expr,
        scope: Scope,
    ) -> Facts<'a> {
        if self.problems.is_full() {
            return Facts::faulty();
        }
        let (message, hint) = unknown(what, name, known);
        self.fault(scope, expr, message, hint)
    }

    /// The facts of a declaration that `expr` refers to, unless that closes a cycle.
    pub(super) fn refer(&mut self, named: Named<'a>, expr: &Expr, scope: Scope) -> Facts<'a> {
        let Some(first) = self.open.iter().position(|open| *open == named) else { return self.declared(named) };
        let cycle = self.open[first..].iter().chain([&named]).map(|step| step.label());
        let hint = format!("each of these needs the next: {}", listed(cycle));
        self.fault(scope, expr, format!("`{}` is defined in terms of itself", named.label()), hint)
    }

    pub(super) fn declared(&mut self, named: Named<'a>) -> Facts<'a> {
        if let Some(facts) = self.known.get(&named) {
            return facts.clone();
        }
        self.open.push(named);
        let study = self.study;
        let facts = match named {
            Named::Definition(name) => self.formula(&study.definitions[name], Use::Any),
            Named::Rate(state) => self.formula(&study.states[state].rate, Use::Plain),
            Named::Equilibrium(name) => self.equilibrium_formulas(name),
            Named::Reproduction => {
                let terms = study.reproduction.iter().flat_map(|reproduction| reproduction.new.values());
                terms.fold(Facts::default(), |facts, term| facts.with(self.formula(term, Use::Plain)))
            }
        };
        self.open.pop();
        self.known.insert(named, facts.clone());
        facts
    }

    fn equilibrium_formulas(&mut self, name: &str) -> Facts<'a> {
        let equilibrium = &self.study.equilibria[name];
        let coordinates = equilibrium.at.iter().flatten().map(|formula| (formula, Use::Fixed));
        let condition = equilibrium.condition.iter().map(|formula| (formula, Use::Condition));
        let keep = equilibrium.keep.iter().map(|(_, formula)| (formula, Use::Number));
        let formulas = coordinates.chain(condition).chain(keep);
        formulas.fold(Facts::default(), |facts, (formula, purpose)| facts.with(self.formula(formula, purpose)))
    }

    fn unknown_name(&self, name: &str, expr: &Expr, scope: Scope) -> Facts<'a> {
        if self.problems.is_full() {
            return Facts::faulty();
        }
        let study = self.study;
        if scope.purpose == Use::Constant {
            let hint = "a value is a number, or arithmetic on numbers; what depends on other names goes under [define]";
            return self.fault(scope, expr, format!("`{name}` cannot be used in a constant"), hint);
        }
        let declared = study.states.keys().chain(study.parameters.keys()).chain(study.definitions.keys());
        let known = declared.map(String::as_str).chain(scope.bound.iter().copied());
        let hint = if study.equilibria.contains_key(name) {
            let state = study.states.keys().next().map_or("x", String::as_str);
            format!(
                "`{name}` is an equilibrium: write `{name}.{state}` for a coordinate, or `exists({name})`, `stable({name})` or `attracts({name})`"
            )
        } else if let Some(signature) = signature(&Function::named(name)) {
            format!("declare it under [parameters], or call the function: `{name}({})`", signature.usage)
        } else {
            let other_case = known.clone().filter(|other| other.to_lowercase() == name.to_lowercase());
            let fallback = match name {
                "e" => "write `exp(x)` for the exponential, or declare `e` under [parameters]",
                "time" => "time is `t`",
                _ => "declare it under [parameters] or [define], or give it an equation",
            };
            let product = || self.as_product(name).map(|factors| format!("a product needs its sign: `{factors}`"));
            suggest(name, other_case).or_else(product).or_else(|| suggest(name, known)).unwrap_or(fallback.into())
        };
        self.fault(scope, expr, format!("unknown name `{name}`"), hint)
    }

    /// `beta*S*I` for `betaSI`, if those are declared.
    pub(super) fn as_product(&self, word: &str) -> Option<String> {
        // The factors of each prefix that has them.
        let mut prefixes = vec![(0, Vec::new())];
        for end in (1..=word.len().min(60)).filter(|&end| word.is_char_boundary(end)) {
            if let Some((start, factors)) = prefixes.iter().find(|(start, _)| self.study.declares(&word[*start..end])) {
                prefixes.push((end, [factors.as_slice(), &[&word[*start..end]]].concat()));
            }
        }
        prefixes.pop().filter(|(end, _)| *end == word.len()).map(|(_, factors)| factors.join("*"))
    }
}
