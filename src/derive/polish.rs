//! The last pass over a draft: what is too long or unused goes, and what is repeated gets a name.

use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;

use super::conditions::at_equilibrium;
use super::draft::{Definition, Draft};
use super::names::Names;
use super::outline::Block;
use super::writer::replaced;
use crate::expr::ast::{Expr, Kind, Operator};
use crate::expr::parse::parse;
use crate::expr::print::text;
use crate::study::{Statement, Study};
use crate::symbolic::cost;

/// In symbols, of all the coefficients of a characteristic polynomial that no theorem names.
const MAX_POLYNOMIAL: usize = 100;
/// A sum gets a name if that saves so many symbols in all.
const MIN_SAVED: usize = 6;
const MAX_SUMS: usize = 9;
/// Stands for a sum until it is known how many there are.
const PLACEHOLDER: &str = "repeated_sum_";

fn names_in(formula: &str) -> Vec<String> {
    let parts = |expr: Expr| expr.parts().into_iter().filter_map(Expr::name).map(String::from).collect();
    parse(formula).map(parts).unwrap_or_default()
}

/// With a name in place of each part that is spelt so.
fn abridge(formula: &mut String, part: &str, name: &str) {
    let Ok(expr) = parse(formula) else { return };
    let is_sum = |it: &Expr| matches!(it.kind, Kind::Arithmetic(Operator::Add, ..));
    let Ok(new) = expr.rewriting(&mut |it| {
        (is_sum(it) && text(it) == part).then(|| Ok::<_, Infallible>(Expr::new(Kind::Name(name.into()))))
    });
    *formula = text(&new);
}

impl Draft {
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
            self.formulas_mut(|formula| abridge(formula, &sum, &format!("{PLACEHOLDER}{}", found.len())));
            found.push(sum);
        }
        // Numbered as the reader meets them, except that a sum comes after those that it holds.
        let met: Vec<String> = self.definitions.values().flat_map(|it| names_in(&it.value)).collect();
        let mut found: Vec<_> =
            found.into_iter().enumerate().map(|(n, sum)| (format!("{PLACEHOLDER}{n}"), sum)).collect();
        found.sort_by_key(|(name, sum)| match sum.contains(PLACEHOLDER) {
            true => usize::MAX,
            false => met.iter().position(|it| it == name).unwrap_or(met.len()),
        });
        let endings: Vec<String> = (1..=found.len()).map(|number| number.to_string()).collect();
        let sums = names.family("kqmhgw", &endings);
        self.outline.sums = sums.clone();
        for (place, (name, (_, value))) in sums.iter().zip(&found).enumerate() {
            self.definitions.shift_insert(place, name.clone(), Definition { value: value.clone(), symbol: None });
        }
        let proper = |name: &str| sums.get(found.iter().position(|(it, _)| it == name)?).cloned();
        self.formulas_mut(|formula| *formula = replaced(formula, &proper));
    }

    pub fn drop_long_polynomials(&mut self) {
        let stated: Vec<String> =
            self.claims.iter_mut().flat_map(Statement::formulas_mut).flat_map(|it| names_in(it)).collect();
        for block in self.outline.equilibria.iter_mut().flat_map(|it| &mut it.blocks) {
            let Block::Larger { polynomial, .. } = block else { continue };
            let names: Vec<String> =
                names_in(polynomial).into_iter().filter(|it| self.definitions.contains_key(it)).collect();
            let length: usize =
                names.iter().filter_map(|it| parse(&self.definitions[it].value).ok()).map(|it| cost(&it)).sum();
            if length > MAX_POLYNOMIAL && !names.iter().any(|it| stated.contains(it)) {
                *block = Block::TooLong(names.len());
            }
        }
    }

    /// `N_star` for the sum of the coordinates of `E_star`, where the study calls that sum of states `N`.
    pub fn name_totals(&mut self, study: &Study, names: &mut Names) {
        for (total, formula) in &study.definitions {
            let states =
                study.states.keys().filter(|state| formula.expr.parts().iter().any(|it| it.name() == Some(state)));
            let is_sum = |it: &&Expr| {
                matches!(it.kind, Kind::Arithmetic(Operator::Add, ..))
                    || it.name().is_some_and(|it| study.states.contains_key(it))
            };
            let sum = states.cloned().collect::<Vec<_>>().join(" + ");
            for equilibrium in self
                .equilibria
                .keys()
                .cloned()
                .collect::<Vec<_>>()
                .into_iter()
                .filter(|_| sum.contains('+') && formula.expr.parts().iter().all(is_sum))
            {
                let (value, mut is_used) = (at_equilibrium(study, &sum, &equilibrium), false);
                self.formulas_mut(|formula| is_used |= formula.contains(&value));
                if is_used {
                    let name = names.marked(total, &equilibrium);
                    self.formulas_mut(|formula| abridge(formula, &value, &name));
                    self.definitions.shift_insert(0, name, Definition { value, symbol: None });
                }
            }
        }
    }
}
