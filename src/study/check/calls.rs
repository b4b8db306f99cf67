//! Calls of functions, forms and predicates, against their signatures.

use super::vocabulary::{Class, Signature, foreign, signature};
use super::{Checker, Facts, Named, Scope, Type};
use crate::diagnostic::Diagnostic;
use crate::expr::ast::{Expr, Kind};
use crate::expr::function::{FormName, Function};
use crate::expr::parse::is_decimal_comma;
use crate::expr::predicate::Slot;
use crate::study::suggest::suggest;

/// How much larger than its operand a derivative is taken to be.
const DERIVATIVE_GROWTH: usize = 3;
/// The weight of an operand that is evaluated at many points, so that forms cannot nest without end.
const SEARCH_GROWTH: usize = 20;

impl<'a> Checker<'a> {
    pub(super) fn call(
        &mut self,
        function: &'a Function,
        arguments: &'a [Expr],
        expr: &Expr,
        scope: Scope<'a, '_>,
    ) -> Facts<'a> {
        let name = function.name();
        // The stand-in for a broken formula.
        if name.is_empty() {
            return Facts::faulty();
        }
        let Some(signature) = signature(function) else { return self.unknown_function(name, arguments, expr, scope) };
        if !(signature.fewest..=signature.most).contains(&arguments.len()) {
            return self.wrong_count(name, &signature, arguments, expr, scope);
        }
        let mut facts = Facts::of(if signature.class == Class::Predicate { Type::Condition } else { Type::Number });
        facts.analysis = (signature.class != Class::Function).then_some(name);
        let mut either = None;
        for (index, argument) in arguments.iter().enumerate() {
            let slot = signature.slots[index.min(signature.slots.len() - 1)];
            let operand = match (slot, either) {
                (Slot::Either, Some(kind)) => self.typed(argument, kind, scope),
                _ => self.argument(slot, argument, arguments.get(index + 1), scope),
            };
            if matches!(slot, Slot::Either | Slot::AtEquilibrium) {
                either = operand.kind;
                facts.kind = either;
            }
            facts = facts.with(operand);
        }
        self.with_implied(function, facts, arguments.len(), expr, scope)
    }

    /// Adds what a call depends on beyond its arguments.
    fn with_implied(
        &mut self,
        function: &Function,
        mut facts: Facts<'a>,
        count: usize,
        expr: &Expr,
        scope: Scope,
    ) -> Facts<'a> {
        if matches!(function, Function::Diff | Function::Rate) {
            facts.operations = facts.operations.saturating_mul(DERIVATIVE_GROWTH);
        }
        match function {
            Function::Rate => {
                let states: Vec<_> =
                    facts.free.iter().copied().filter(|x| self.study.states.contains_key(*x)).collect();
                states.into_iter().fold(facts, |facts, state| facts.with(self.refer(Named::Rate(state), expr, scope)))
            }
            Function::Form(FormName::Reproduction) if self.study.reproduction.is_none() => {
                let hint = "add a [reproduction] table with `compartments` and `new`";
                self.fault(scope, expr, "there is no next-generation matrix in this study", hint)
            }
            // These are worked out two arguments at a time.
            Function::Min | Function::Max => Facts { depth: facts.depth + count - 2, ..facts },
            _ => facts,
        }
    }

    fn argument(&mut self, slot: Slot, expr: &'a Expr, next: Option<&'a Expr>, scope: Scope<'a, '_>) -> Facts<'a> {
        let searched = |facts: Facts<'a>| Facts { operations: facts.operations.saturating_mul(SEARCH_GROWTH), ..facts };
        let closed = |facts: Facts<'a>| Facts { free: Default::default(), ..facts };
        match slot {
            Slot::Number => self.typed(expr, Type::Number, scope),
            Slot::Condition => self.typed(expr, Type::Condition, scope),
            Slot::Either => self.expression(expr, scope),
            Slot::Region => searched(closed(self.typed(expr, Type::Condition, scope))),
            Slot::Observed => searched(closed(self.typed(expr, Type::Number, scope))),
            Slot::AtEquilibrium => closed(self.expression(expr, scope)),
            Slot::Body => match next.map(|next| &next.kind) {
                Some(Kind::Name(name)) => searched(self.body(expr, name, scope)),
                _ => Facts::faulty(),
            },
            Slot::Degree => self.degree(expr, scope),
            Slot::Bound | Slot::Equilibrium | Slot::Parameter | Slot::Variable => self.bare_name(slot, expr, scope),
        }
    }

    fn body(&mut self, expr: &'a Expr, name: &'a str, scope: Scope<'a, '_>) -> Facts<'a> {
        let bound = [scope.bound, &[name]].concat();
        let mut facts = self.typed(expr, Type::Number, Scope { bound: &bound, ..scope });
        let is_named = facts.free.remove(name) | facts.parameters.remove(name);
        // An equilibrium or a predicate depends on every parameter of the equations.
        let is_implied = facts.analysis.is_some() && self.study.parameters.contains_key(name);
        if !is_named && !is_implied && !facts.is_faulty {
            self.problems.report(self.constant_body(name, &facts).at(&scope.formula.locate(&expr.span)));
        }
        facts
    }

    fn constant_body(&self, name: &str, facts: &Facts) -> Diagnostic {
        let warning = Diagnostic::warning(format!("this does not depend on `{name}`, over which it is taken"));
        match facts.free.iter().find(|free| self.study.states.contains_key(**free)) {
            Some(state) => {
                warning.hint(format!("`{state}` is one point here, and not a solution in time")).hint(format!(
                    "to ask about the orbit, claim `invariant({state} <= c)` or `eventually({state} <= c)`, print \
                 `orbit(\"{state}\", TIME)` in a template, or run `simulate`"
                ))
            }
            None => warning.hint("the second argument names what varies; look for a misspelling"),
        }
    }

    fn degree(&self, expr: &Expr, scope: Scope) -> Facts<'a> {
        let states = self.study.states.len();
        match expr.kind {
            Kind::Number { value, .. } if value.fract() == 0.0 && value <= states as f64 => Facts::of(Type::Number),
            _ => self.fault(scope, expr, "this is not a power of λ", format!("give a whole number from 0 to {states}")),
        }
    }

    fn bare_name(&mut self, slot: Slot, expr: &'a Expr, scope: Scope<'a, '_>) -> Facts<'a> {
        let study = self.study;
        let what = match slot {
            Slot::Equilibrium => "an equilibrium",
            Slot::Parameter => "a parameter",
            Slot::Variable => "a state or a parameter",
            _ => "a variable",
        };
        let Kind::Name(name) = &expr.kind else {
            return self.fault(scope, expr, format!("the name of {what} is needed here"), "give the name alone");
        };
        let is_pi = ["pi", "π"].contains(&name.as_str()) && !study.declares(name);
        match slot {
            Slot::Equilibrium => self.equilibrium(name, expr, scope),
            Slot::Parameter if !study.parameters.contains_key(name) => {
                self.not_among("parameter", name, study.parameters.keys(), expr, scope)
            }
            _ if is_pi || study.definitions.contains_key(name) => {
                self.fault(scope, expr, format!("`{name}` cannot vary by itself"), format!("name {what} here"))
            }
            Slot::Bound => Facts::of(Type::Number),
            // Naming a variable does not make the result depend on it.
            _ => Facts { is_faulty: self.name(name, expr, scope).is_faulty, ..Facts::of(Type::Number) },
        }
    }

    fn unknown_function(&mut self, name: &str, arguments: &'a [Expr], expr: &Expr, scope: Scope<'a, '_>) -> Facts<'a> {
        let (message, hint) = if self.study.declares(name) || scope.bound.contains(&name) {
            let hint = match arguments {
                [Expr { kind: Kind::Name(only), .. }] if only == "t" => format!("write `{name}` alone, with no `(t)`"),
                _ if self.study.states.contains_key(name)
                    && arguments.iter().any(|a| super::mention(a, "t").is_some()) =>
                {
                    format!("delays are not covered; a product needs its sign: `{name}*(…)`")
                }
                _ if self.study.definitions.contains_key(name) => {
                    format!("a definition takes no arguments, and a product needs its sign: `{name}*(…)`")
                }
                _ => format!("a product needs its sign: `{name}*(…)`"),
            };
            (format!("`{name}` is not a function"), hint)
        } else {
            let hint = foreign(name)
                .map(|ours| format!("write `{ours}`"))
                .or_else(|| suggest(name, Function::all().map(|(name, _)| name)));
            let product = || self.as_product(name).map(|factors| format!("a product needs its sign: `{factors}*(…)`"));
            let hint = hint
                .or_else(product)
                .unwrap_or("a file cannot declare functions; name an expression under [define]".into());
            (format!("unknown function `{name}`"), hint)
        };
        // A bracket that was meant as a factor may hold mistakes of its own.
        if let ([factor], true) = (arguments, self.study.declares(name)) {
            self.expression(factor, scope);
        }
        self.fault(scope, expr, message, hint)
    }

    fn wrong_count(&self, name: &str, signature: &Signature, given: &[Expr], expr: &Expr, scope: Scope) -> Facts<'a> {
        let wanted = match (signature.fewest, signature.most) {
            (1, 1) => "1 argument".into(),
            (fewest, usize::MAX) => format!("{fewest} or more arguments"),
            (fewest, most) if fewest == most => format!("{most} arguments"),
            (fewest, most) => format!("{fewest} or {most} arguments"),
        };
        let hint = if given.iter().any(|argument| is_decimal_comma(&scope.formula.text, argument.span.end)) {
            "write decimals with a point: `0.5`, not `0,5`".into()
        } else {
            format!("write `{name}({})`", signature.usage)
        };
        self.fault(scope, expr, format!("`{name}` takes {wanted}, not {}", given.len()), hint)
    }
}
