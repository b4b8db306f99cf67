//! The Jacobian at an equilibrium, its diagonal blocks, and the polynomials whose signs decide its stability.

use super::conditions::at_equilibrium;
use super::deriver::Deriver;
use super::equilibria::{Block, Equilibrium};
use super::outline::{self, Symptom};
use super::reproduction::Invasion;
use super::symbols::{Bindings, Meaning};
use super::writer::Written;
use crate::algebra::exact::matrix::{Matrix, dot, hurwitz};
use crate::algebra::exact::{Budgeted, Fraction, Polynomial, TooLarge};
use crate::numeric::linear::irreducible_blocks;

/// The Hurwitz determinants of a larger block are never short.
const MAX_BLOCK: usize = 5;
/// A larger Jacobian is not printed.
const MAX_PRINTED: usize = 8;
/// In symbols: of a coefficient, and of a Hurwitz determinant that is only printed.
const MAX_LENGTH: usize = 90;
const MAX_DETERMINANT: usize = 32;
/// A formula in the parameters alone is preferred to one with coordinates, unless it is longer by so many symbols.
const EXPLICIT: usize = 8;

/// Coordinates on the set where the conserved totals keep their values.
pub struct Reduction {
    pub free: Vec<usize>,
    /// For each state, its derivatives by the free ones.
    pub lift: Vec<Vec<Fraction>>,
}

impl Deriver<'_> {
    /// The totals give states that are present, so that the absent ones keep their own blocks.
    pub fn reduction(&self, present: &[usize]) -> Budgeted<Reduction> {
        let mut rows: Vec<Vec<Fraction>> =
            self.totals.as_ref().map_err(|_| TooLarge)?.iter().map(|it| it.weights.clone()).collect();
        let mut tied = Vec::new();
        for row in 0..rows.len() {
            let pivot =
                present.iter().copied().chain(0..self.size()).find(|&it| !rows[row][it].is_zero()).ok_or(TooLarge)?;
            let own = rows[row].iter().map(|it| it.over(&rows[row][pivot])).collect::<Budgeted<Vec<_>>>()?;
            for other in &mut rows {
                *other =
                    other.iter().zip(&own).map(|(a, b)| a.minus(&b.times(&other[pivot]))).collect::<Budgeted<_>>()?;
            }
            rows[row] = own;
            tied.push(pivot);
        }
        let free: Vec<usize> = (0..self.size()).filter(|state| !tied.contains(state)).collect();
        let slope = |state: usize, by: usize| match tied.iter().position(|it| *it == state) {
            Some(row) => rows[row][by].negated(),
            None => i32::from(state == by).into(),
        };
        Ok(Reduction {
            lift: (0..self.size()).map(|state| free.iter().map(|&by| slope(state, by)).collect()).collect(),
            free,
        })
    }

    /// The whole one. Where a present state has no value, its own entry makes use of its rate being zero.
    pub fn whole_jacobian(&mut self, at: &Bindings) -> Budgeted<Matrix> {
        let nodes = self.writer.symbols.graph.jacobian(&self.rates, 0..self.rates.len());
        let mut matrix = Matrix::from_rows(&self.writer.symbols.of_nodes(&nodes, at)?);
        for state in
            (0..self.size()).filter(|&state| at[state].is_none() && self.may_be_absent(state)).collect::<Vec<_>>()
        {
            let (rate, own) = (
                self.writer.symbols.of_node(self.rates[state], at)?,
                self.writer.symbols.symbol(Meaning::State(state))?,
            );
            let shorter = matrix.0[state][state].minus(&rate.over(&own)?)?;
            if shorter.size() <= matrix.0[state][state].size() && self.symbols().sign(&matrix.0[state][state]).is_none()
            {
                matrix.0[state][state] = shorter;
            }
        }
        Ok(matrix)
    }

    pub fn jacobian(&mut self, at: &Bindings, Reduction { free, lift }: &Reduction) -> Budgeted<Matrix> {
        let (whole, columns) = (self.whole_jacobian(at)?, Matrix(lift.clone()));
        let column = |by: usize| columns.0.iter().map(|row| row[by].clone()).collect::<Vec<_>>();
        let row = |&state: &usize| (0..free.len()).map(|by| dot(&whole.0[state], &column(by))).collect();
        free.iter().map(row).collect::<Budgeted<_>>().map(Matrix)
    }

    /// `place` is its position in the outline.
    pub fn linearise(&mut self, equilibrium: &mut Equilibrium, place: usize, invasion: Option<&Invasion>) {
        let Ok(reduction) = self.attempt(|it| it.reduction(&equilibrium.present)) else { return };
        // With the coordinates put in as far as they are known, and with their names.
        let known = equilibrium.coordinates().map(|all| all.iter().cloned().map(Some).collect::<Vec<_>>());
        let ways = equilibrium.explicit.clone().or(known).into_iter().chain([self.on_face(&equilibrium.present)]);
        let mut matrices: Vec<Matrix> =
            ways.filter_map(|at| self.attempt(|it| it.jacobian(&at, &reduction)).ok()).collect();
        matrices.dedup();
        // On the boundary the formulas are short, and say more than the names of the coordinates.
        if equilibrium.explicit.is_some() && equilibrium.present.len() <= 2 && equilibrium.present.len() < self.size() {
            matrices.truncate(1);
        }
        let (size, name) = (reduction.free.len(), equilibrium.name.clone());
        if matrices.is_empty() {
            return;
        }
        let entry = |it: &mut Self, index: usize| {
            it.plainest(matrices.iter().map(|matrix| &matrix.0[index / size][index % size]))
        };
        let entries = (0..size * size).filter(|_| size <= MAX_PRINTED).map(|index| self.attempt(|it| entry(it, index)));
        let entries = entries.collect::<Budgeted<Vec<_>>>().unwrap_or_default();
        self.draft.outline.equilibria[place].jacobian =
            entries.iter().map(|it| at_equilibrium(self.study, &it.1.text(), &name)).collect();
        let mut symptom = None;
        for places in irreducible_blocks(size, |i, j| matrices.iter().all(|matrix| !matrix.0[i][j].is_zero())) {
            let states: Vec<usize> = places.iter().map(|&it| reduction.free[it]).collect();
            let mut block = Block { states, singular: Vec::new(), hopf: Vec::new() };
            // The theorem on F and V says more than a long polynomial would.
            if let Some(own) = invasion.filter(|it| {
                it.at == name && places.len() > 2 && block.states.iter().all(|state| it.compartments.contains(state))
            }) {
                let determinant =
                    self.attempt(|it| Ok(it.symbols().open_factors(&matrices[0].part(&places).determinant()?)));
                block.singular = determinant.unwrap_or_default();
                let (described, whole) =
                    (&mut self.draft.outline.equilibria[place].blocks, outline::Block::Invasion(own.name.clone()));
                described.extend((!described.contains(&whole)).then_some(whole));
                equilibrium.blocks.push(block);
                continue;
            }
            let parts = matrices.iter().map(|matrix| matrix.part(&places)).filter(|_| places.len() <= 2 * MAX_BLOCK);
            let polynomials: Vec<Vec<Fraction>> = parts
                .filter_map(|part| {
                    self.attempt(|it| part.charpoly()?.iter().map(|size| it.symbols().reduced(size)).collect()).ok()
                })
                .collect();
            symptom = symptom.or_else(|| self.attempt(|it| it.symptom(&polynomials, &name)).ok());
            let described =
                self.criteria(equilibrium, &mut block, &polynomials).unwrap_or(outline::Block::TooLong(places.len()));
            self.draft.outline.equilibria[place].blocks.push(described);
            equilibrium.blocks.push(block);
        }
        if let Some(symptom) = symptom {
            self.draft.outline.equilibria[place].blocks = vec![symptom];
        }
    }

    /// A trace or a constant term whose every factor is a sum of terms of one sign.
    fn symptom(&self, polynomials: &[Vec<Fraction>], name: &str) -> Budgeted<outline::Block> {
        let is_plainly_negative = |value: &&Fraction| {
            !value.factors().any(|(it, _)| it.has_both_signs()) && self.symbols().sign(value) == Some(false)
        };
        let size = polynomials.first().ok_or(TooLarge)?.len() - 1;
        let negative = |power: usize| polynomials.iter().map(|it| &it[power]).find(is_plainly_negative);
        let (symptom, value) = match (negative(size - 1), negative(0)) {
            (Some(trace), _) => {
                (if size == 1 { Symptom::PositiveEigenvalue } else { Symptom::PositiveTrace }, trace.negated())
            }
            (None, constant) => (Symptom::NegativeConstant, constant.ok_or(TooLarge)?.clone()),
        };
        Ok(outline::Block::Unstable(symptom, at_equilibrium(self.study, &self.writer.write(&value)?.text(), name)))
    }

    /// Of equal values, the one that reads best.
    fn plainest<'f>(&self, values: impl Iterator<Item = &'f Fraction>) -> Budgeted<(Fraction, Written)> {
        let written = values.filter_map(|value| Some((value.clone(), self.writer.write(value).ok()?)));
        let length = |(value, written): &(Fraction, Written)| {
            written.length() + if self.symbols().has_states(value.variables()) { EXPLICIT } else { 0 }
        };
        written.min_by_key(length).filter(|it| it.1.length() <= MAX_LENGTH).ok_or(TooLarge)
    }

    /// `polynomials` are the block's characteristic polynomial, written in several ways.
    fn criteria(
        &mut self,
        equilibrium: &mut Equilibrium,
        block: &mut Block,
        polynomials: &[Vec<Fraction>],
    ) -> Budgeted<outline::Block> {
        let (size, name, study) = (block.states.len(), equilibrium.name.clone(), self.study);
        let (mut determinants, known) = (Vec::new(), equilibrium.criteria.len());
        for polynomial in polynomials {
            for (power, value) in polynomial.iter().enumerate().take(if size <= MAX_BLOCK { size } else { 1 }) {
                let open = self.attempt(|it| Ok(it.symbols().open_factors(value))).unwrap_or_default();
                block.singular.extend(open.iter().filter(|_| power == 0).cloned());
                block.hopf.extend(open.iter().filter(|_| (size, power) == (2, 1)).cloned());
                equilibrium.criteria.extend(open);
            }
            if (3..=4).contains(&size)
                && let Ok(value) = self.attempt(|_| hurwitz(polynomial, size - 1)?.factored())
            {
                block.hopf.extend(self.attempt(|it| Ok(it.symbols().open_factors(&value))).unwrap_or_default());
                determinants.push(value);
            }
        }
        equilibrium.criteria.extend(block.hopf.iter().cloned());
        let is_plain =
            |it: &&Polynomial| !self.writer.symbols.has_states(it.variables()) && !self.thresholds.contains(it);
        let plain: Vec<Polynomial> = equilibrium.criteria[known..].iter().filter(is_plain).cloned().collect();
        self.thresholds.extend(plain);
        let coefficient =
            |power: usize| self.attempt(|it| it.plainest(polynomials.iter().map(|polynomial| &polynomial[power])));
        let plain = (0..size).map(coefficient).take_while(|_| size <= MAX_BLOCK).collect::<Budgeted<Vec<_>>>()?;
        let text = |written: &Written| at_equilibrium(study, &written.text(), &name);
        let negated = |it: &mut Self, value: &Fraction| it.attempt(|it| it.writer.write(&value.negated()));
        match &plain[..] {
            [] => return Err(TooLarge),
            [(value, _)] => return Ok(outline::Block::Eigenvalue(text(&negated(self, value)?))),
            [(_, determinant), (trace, _)] => {
                return Ok(outline::Block::Pair {
                    trace: text(&negated(self, trace)?),
                    determinant: text(determinant),
                });
            }
            _ => {}
        }
        let names = self.names.family("abcdABCD", &(1..=size).map(|it| it.to_string()).collect::<Vec<_>>());
        let mut named = vec![Fraction::from(1)];
        for (own, (value, written)) in names.iter().zip(plain.iter().rev()) {
            self.draft.define(own, text(written));
            named.insert(0, self.writer.symbols.symbol(Meaning::Named(own.clone(), value.clone()))?);
        }
        let (mut tests, mut last) = (names.iter().map(|it| format!("{it} > 0")).collect::<Vec<_>>(), String::new());
        equilibrium.criteria.extend(named.iter().flat_map(|it| it.factors().map(|(factor, _)| factor.clone())));
        // By Liénard and Chipart, every other determinant suffices.
        for order in (2..size).filter(|order| (size - order) % 2 == 1) {
            let value = self.attempt(|_| hurwitz(&named, order)?.numerator().expand())?;
            last = self.attempt(|it| it.writer.sum(&value))?.text();
            tests.push(format!("{last} > 0"));
            block.hopf.extend((order == size - 1).then(|| value.clone()));
            equilibrium.criteria.push(value);
        }
        let variable = ["lambda", "xi", "s", "z"].into_iter().find(|it| self.names.is_free(it)).unwrap_or("lambda_J");
        let power = |power: usize| if power == 1 { variable.into() } else { format!("{variable}^{power}") };
        let middle = names.iter().zip((1..size).rev()).map(|(own, degree)| format!("{own}*{}", power(degree)));
        let polynomial =
            [power(size)].into_iter().chain(middle).chain(names.last().cloned()).collect::<Vec<_>>().join(" + ");
        determinants.retain(|it| !self.symbols().has_states(it.variables()) || self.symbols().sign(it).is_some());
        let determinant =
            self.attempt(|it| it.plainest(determinants.iter())).ok().filter(|it| it.1.length() <= MAX_DETERMINANT);
        Ok(outline::Block::Larger {
            polynomial,
            criterion: tests,
            determinant: determinant.map(|it| [last, text(&it.1)]),
        })
    }
}
