//! Solves polynomial equations as far as one equation in one unknown.
//!
//! It only proposes. Whoever uses a solution proves that it is one, and that the list is complete.

use super::budget::{Budgeted, TooLarge, spend};
use super::factor::factor;
use super::fraction::Fraction;
use super::monomial::VariableSet;
use super::polynomial::Polynomial;

const MAX_FAMILIES: usize = 40;

/// Solutions that are rational in the other variables, and perhaps in one root.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Family {
    /// No value has an unknown that has a value here.
    pub values: Vec<(usize, Fraction)>,
    /// An unknown, and a polynomial of the second degree or more that it zeroes.
    pub root: Option<(usize, Polynomial)>,
}

impl Family {
    /// An unknown without a value stands for itself.
    pub fn value(&self, unknown: usize) -> Fraction {
        let own = self.values.iter().find(|(variable, _)| *variable == unknown);
        own.map_or_else(|| Fraction::variable(unknown), |(_, value)| value.clone())
    }

    /// The unknowns that no equation fixes.
    pub fn free(&self, unknowns: VariableSet) -> VariableSet {
        unknowns - self.values.iter().map(|(it, _)| *it).chain(self.root.iter().map(|(it, _)| *it)).collect()
    }
}

pub struct Problem<'a> {
    pub unknowns: VariableSet,
    /// Whether a factor is known not to vanish. One without unknowns is supposed not to.
    pub is_nonzero: &'a dyn Fn(&Polynomial) -> bool,
}

impl Problem<'_> {
    pub fn solve(&self, equations: &[Polynomial]) -> Budgeted<Vec<Family>> {
        self.solve_towards(None, equations)
    }

    /// `last` is eliminated only where no other unknown can be, so that any root is most likely one in it.
    pub fn solve_towards(&self, last: Option<usize>, equations: &[Polynomial]) -> Budgeted<Vec<Family>> {
        let mut found = Vec::new();
        Elimination { unknowns: self.unknowns, is_nonzero: self.is_nonzero, last }.branch(
            equations,
            Vec::new(),
            &mut found,
        )?;
        Ok(found)
    }
}

struct Elimination<'a> {
    unknowns: VariableSet,
    is_nonzero: &'a dyn Fn(&Polynomial) -> bool,
    last: Option<usize>,
}

impl Elimination<'_> {
    fn branch(
        &self,
        equations: &[Polynomial],
        values: Vec<(usize, Fraction)>,
        found: &mut Vec<Family>,
    ) -> Budgeted<()> {
        spend(50)?;
        let mut choices = Vec::new();
        for equation in equations.iter().filter(|equation| !equation.is_zero()) {
            let may_vanish = |it: &&Polynomial| it.variables().meets(self.unknowns) && !(self.is_nonzero)(it);
            choices.push(factor(equation)?.factors().filter(may_vanish).cloned().collect::<Vec<_>>());
        }
        choices.sort_by_cached_key(|factors| (factors.len(), factors.clone()));
        choices.dedup();
        let single: Vec<Polynomial> = choices.iter().filter(|it| it.len() == 1).map(|it| it[0].clone()).collect();
        let rest = |without: usize| -> Budgeted<Vec<Polynomial>> {
            let product = |factors: &Vec<_>| factors.iter().try_fold(Polynomial::constant(1), |all, it| all.times(it));
            choices.iter().enumerate().filter(|(index, _)| *index != without).map(|(_, it)| product(it)).collect()
        };
        let pivot = self.pivot(&single);
        let is_safe = pivot.as_ref().is_some_and(|(.., [_, leading])| !leading.variables().meets(self.unknowns));
        // An equation with no factor left has no solution, and one with several splits the problem.
        let splitting = choices.iter().position(|factors| factors.is_empty() || (factors.len() > 1 && !is_safe));
        if let Some(index) = splitting {
            let others = rest(index)?;
            let with = |factor: &Polynomial| [&others[..], std::slice::from_ref(factor)].concat();
            return choices[index].iter().try_for_each(|factor| self.branch(&with(factor), values.clone(), found));
        }
        if let Some((index, unknown, [constant, leading])) = pivot {
            let others = rest(index)?;
            self.eliminate(&others, unknown, [&constant.negated(), &leading], &values, found)?;
            let degenerate = [&others[..], &[constant, leading]].concat();
            return if is_safe { Ok(()) } else { self.branch(&degenerate, values, found) };
        }
        if let Some(reduced) = self.reduced(&single)? {
            return self.branch(&reduced, values, found);
        }
        let root = match &single[..] {
            [] => None,
            [only] => Some(((only.variables() & self.unknowns).iter().last().ok_or(TooLarge)?, only.clone())),
            _ => return Err(TooLarge),
        };
        let mut family = Family { values, root };
        family.values.sort();
        found.extend((!found.contains(&family)).then_some(family));
        if found.len() > MAX_FAMILIES { Err(TooLarge) } else { Ok(()) }
    }

    /// The simplest equation that is linear in an unknown: its place, the unknown, and its coefficients.
    fn pivot(&self, equations: &[Polynomial]) -> Option<(usize, usize, [Polynomial; 2])> {
        let options = equations.iter().enumerate().flat_map(|(index, equation)| {
            let unknowns = (equation.variables() & self.unknowns).iter();
            unknowns.filter_map(move |unknown| Some((index, unknown, equation.linear(unknown)?)))
        });
        options.min_by_key(|(_, unknown, [constant, leading])| {
            let [above, below] = [constant, leading].map(|part| (part.variables() & self.unknowns).len());
            let degree: u32 = equations.iter().map(|equation| equation.degree(*unknown)).sum();
            (Some(*unknown) == self.last, below, above, degree, constant.len() + leading.len())
        })
    }

    fn eliminate(
        &self,
        equations: &[Polynomial],
        unknown: usize,
        [numerator, denominator]: [&Polynomial; 2],
        values: &[(usize, Fraction)],
        found: &mut Vec<Family>,
    ) -> Budgeted<()> {
        let value = Fraction::from(numerator).factored()?.over(&denominator.into())?;
        let mut substituted = vec![(unknown, value.clone())];
        for (other, old) in values {
            let Some(new) = old.substituted(unknown, &value)? else { return Ok(()) };
            substituted.push((*other, new));
        }
        let mut rest = Vec::new();
        for equation in equations {
            let new = Fraction::from(equation).substituted(unknown, &value)?.ok_or(TooLarge)?;
            rest.push(new.factored()?.numerator().expand()?);
        }
        self.branch(&rest, substituted, found)
    }

    /// With one equation replaced by its remainder by another, in the first unknown that two of them have.
    fn reduced(&self, equations: &[Polynomial]) -> Budgeted<Option<Vec<Polynomial>>> {
        for unknown in self.unknowns.iter().filter(|it| Some(*it) != self.last).chain(self.last) {
            let mut having: Vec<usize> = (0..equations.len()).filter(|&i| equations[i].degree(unknown) > 0).collect();
            having.sort_by_key(|&i| equations[i].degree(unknown));
            if let [divisor, dividend, ..] = having[..] {
                let mut reduced = equations.to_vec();
                reduced[dividend] = equations[dividend].pseudo_divided(&equations[divisor], unknown)?.2;
                return Ok(Some(reduced));
            }
        }
        Ok(None)
    }
}
