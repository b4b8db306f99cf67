//! The sets of states that can be present together, and the solutions of the equations on each.

use std::collections::BTreeSet;

use super::deriver::Deriver;
use super::symbols::Meaning;
use crate::algebra::exact::triangular::{Family, Problem};
use crate::algebra::exact::{Budgeted, Fraction, Polynomial, TooLarge, VariableSet};
use crate::random::Random;

/// With more, the smallest are kept, and the one on which all states are present.
const MAX_FACES: usize = 32;
/// Also those that are seen at once to have no equilibrium. Eight species have 256.
const MAX_VISITED: usize = 300;
/// So many states are tried as the one in which the last polynomial is.
const MAX_ORDERS: usize = 4;

/// Solutions on one face.
pub struct Solution {
    /// For each state. They may have the state that is a root.
    pub coordinates: Vec<Fraction>,
    pub root: Option<Root>,
    pub is_continuum: bool,
}

#[derive(Clone)]
pub struct Root {
    pub state: usize,
    pub variable: usize,
    /// From the zeroth power up.
    pub coefficients: Vec<Fraction>,
}

impl Deriver<'_> {
    /// From the smallest up, and whether these are all.
    pub fn faces(&mut self) -> (Vec<Vec<usize>>, bool) {
        let always: Vec<usize> = (0..self.size()).filter(|&state| !self.may_be_absent(state)).collect();
        let least = self.closed(always);
        let (mut pending, mut faces) = (BTreeSet::from([(least.len(), least)]), Vec::new());
        for visited in 0.. {
            let Some((_, face)) = pending.pop_first() else { break };
            if faces.len() == MAX_FACES || visited == MAX_VISITED {
                faces.push((0..self.size()).collect());
                return (faces, false);
            }
            for state in (0..self.size()).filter(|state| !face.contains(state)) {
                let larger = self.closed([&face[..], &[state]].concat());
                pending.insert((larger.len(), larger));
            }
            faces.extend((!self.has_declining_state(&face)).then_some(face));
        }
        (faces, true)
    }

    /// As a predator does without its prey. Such a face has no equilibrium.
    fn has_declining_state(&mut self, present: &[usize]) -> bool {
        let at = self.on_face(present);
        let declines = |it: &mut Self, state: usize| {
            it.writer.symbols.of_node(it.rates[state], &at).is_ok_and(|rate| it.symbols().sign(&rate) == Some(false))
        };
        self.attempt(|it| Ok(present.iter().any(|&state| declines(it, state)))) == Ok(true)
    }

    /// With every state that these give rise to.
    pub fn closed(&self, mut present: Vec<usize>) -> Vec<usize> {
        let (samples, random) = (&self.symbols().samples, &mut Random::new(0, "faces"));
        let model = self.compiled.without_counters().at(&samples.sets[samples.in_ranges - 1]);
        let sizes: Vec<f64> = (0..self.size()).map(|_| random.between(0.1, 0.9)).collect();
        loop {
            let state: Vec<f64> =
                (0..self.size()).map(|it| if present.contains(&it) { sizes[it] } else { 0.0 }).collect();
            let (rates, before) = (model.field(&state, 0.0), present.len());
            present = (0..self.size()).filter(|&it| state[it] != 0.0 || rates[it].abs() > 0.0).collect();
            if present.len() == before {
                return present;
            }
        }
    }

    /// `preferred` are the states to try first as the unknown of a polynomial.
    pub fn solve(&mut self, present: &[usize], preferred: &[usize]) -> Budgeted<Vec<Solution>> {
        let (variables, equations, sums) = self.attempt(|it| it.equations_on(present))?;
        let systems: Vec<Vec<Polynomial>> =
            [Some(equations.clone()), (!sums.is_empty()).then(|| [equations, sums].concat())]
                .into_iter()
                .flatten()
                .collect();
        let mut order: Vec<usize> = (0..present.len()).rev().collect();
        order.sort_by_key(|&place| !preferred.contains(&present[place]));
        let mut best: Option<([usize; 3], Vec<Solution>)> = None;
        let lasts = [None].into_iter().chain(order.into_iter().take(MAX_ORDERS).map(|place| Some(variables[place])));
        for (last, equations) in lasts.flat_map(|last| systems.iter().rev().map(move |equations| (last, equations))) {
            let Ok(solutions) = self.attempt(|it| it.solutions(present, &variables, equations, last)) else {
                continue;
            };
            let score = self.difficulty(&solutions, preferred);
            if score[0] == 0 {
                return Ok(solutions);
            }
            best = best.filter(|(best, _)| *best <= score).or(Some((score, solutions)));
        }
        best.map(|(_, solutions)| solutions).ok_or(TooLarge)
    }

    /// The degrees; how many coordinates may be negative though the root is positive; and the length.
    fn difficulty(&self, solutions: &[Solution], preferred: &[usize]) -> [usize; 3] {
        let mut score = [0; 3];
        for (solution, root) in solutions.iter().filter_map(|it| Some((it, it.root.as_ref()?))) {
            score[0] += root.coefficients.len();
            score[1] +=
                solution.coordinates.iter().filter(|it| !it.is_zero() && self.symbols().sign(it).is_none()).count();
            let length: usize = solution.coordinates.iter().chain(&root.coefficients).map(Fraction::size).sum();
            score[2] += if preferred.contains(&root.state) { length } else { 2 * length };
        }
        score
    }

    /// The unknowns, the equations, and some sums of them that may help.
    fn equations_on(&mut self, present: &[usize]) -> Budgeted<(Vec<usize>, Vec<Polynomial>, Vec<Polynomial>)> {
        let (nodes, at): (Vec<_>, _) = (present.iter().map(|&it| self.rates[it]).collect(), self.on_face(present));
        let variables =
            present.iter().map(|&it| self.writer.symbols.variable(Meaning::State(it))).collect::<Budgeted<Vec<_>>>()?;
        let mut rates = self.writer.symbols.of_nodes(&nodes, &at)?;
        if rates.iter().any(|rate| self.symbols().has_functions_of_states(rate.variables())) {
            return Err(TooLarge);
        }
        // The rate of a population is often linear where those of its parts are not.
        let mut sums = Vec::new();
        for group in self.populations().iter().filter(|group| group.len() > 1) {
            let own =
                present.iter().zip(&rates).filter(|(state, _)| group.contains(state)).map(|(_, rate)| rate.clone());
            let sum = Fraction::sum(own.collect::<Vec<_>>())?;
            sums.extend(
                Some(sum)
                    .filter(|sum| !sum.denominator().factors().any(|it| self.symbols().has_states(it.variables()))),
            );
        }
        for total in self.totals.as_ref().map_err(|_| TooLarge)? {
            let terms =
                present.iter().zip(&variables).map(|(&state, &it)| total.weights[state].times(&Fraction::variable(it)));
            rates.push(Fraction::sum(terms.chain([total.value.negated()]))?);
        }
        let [rates, sums] =
            [rates, sums].map(|all| all.iter().map(|rate| rate.numerator().expand()).collect::<Budgeted<_>>());
        Ok((variables, rates?, sums?))
    }

    fn solutions(
        &self,
        present: &[usize],
        variables: &[usize],
        equations: &[Polynomial],
        last: Option<usize>,
    ) -> Budgeted<Vec<Solution>> {
        let (symbols, unknowns) = (self.symbols(), variables.iter().copied().collect::<VariableSet>());
        let positive: VariableSet =
            present.iter().zip(variables).filter(|it| self.may_be_absent(*it.0)).map(|it| *it.1).collect();
        let is_nonzero =
            |it: &Polynomial| (it.variables() & unknowns).is_within(positive) && symbols.polynomial_sign(it).is_some();
        let solution = |family: Family| {
            let mut coordinates = vec![Fraction::default(); self.size()];
            for (&state, &variable) in present.iter().zip(variables) {
                coordinates[state] = family.value(variable).factored()?;
            }
            let root = family.root.as_ref().map(|(variable, polynomial)| Root {
                state: present[variables.iter().position(|it| it == variable).expect("a root is an unknown")],
                variable: *variable,
                coefficients: polynomial.coefficients(*variable).iter().map(Fraction::from).collect(),
            });
            Ok(Solution { coordinates, root, is_continuum: !family.free(unknowns).is_empty() })
        };
        let families = Problem { unknowns, is_nonzero: &is_nonzero }.solve_towards(last, equations)?;
        let mut solutions = families.into_iter().map(solution).collect::<Budgeted<Vec<_>>>()?;
        let is_off_face = |value: &Fraction| value.is_zero() || symbols.sign(value) == Some(false);
        solutions.retain(|it| {
            !present.iter().any(|&state| self.may_be_absent(state) && is_off_face(&it.coordinates[state]))
        });
        Ok(solutions)
    }
}
