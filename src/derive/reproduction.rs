//! The compartments that invade, the matrices F and V, and the reproduction number.

use super::deriver::Deriver;
use super::equilibria::Equilibrium;
use super::outline::{Gap, Threshold, Topic};
use super::symbols::{Bindings, Meaning};
use super::writer::{Abbreviation, Written};
use crate::algebra::exact::matrix::Matrix;
use crate::algebra::exact::{Budgeted, Fraction, Polynomial, TooLarge, VariableSet};
use crate::expr::ast::{Expr, Kind, Operator};
use crate::expr::function::Function;
use crate::expr::parse::parse;
use crate::expr::{NodeId, Unary};
use crate::numeric::linear::{self, eigenvalues, inverse, irreducible_blocks, modulus};
use crate::study::{Formula, Statement};
use crate::symbolic::{compartments, cost, perron_roots};

/// In symbols, of the formula.
const MAX_LENGTH: usize = 140;
/// Relative. An author's definition that is this near to the number in every sample is that number.
const SAME: f64 = 1e-9;

pub struct Invasion {
    /// Of the reproduction number.
    pub name: String,
    /// Of the equilibrium.
    pub at: String,
    pub compartments: Vec<usize>,
    /// One that multiplies new cases, and is in nothing else.
    pub parameter: Option<usize>,
    /// In each sample.
    pub values: Vec<f64>,
}

struct Split {
    compartments: Vec<usize>,
    /// For each compartment.
    new: Vec<Option<String>>,
    births: Matrix,
    losses: Matrix,
    radii: Vec<f64>,
}

impl Deriver<'_> {
    pub fn reproduction(&mut self, all: &[Equilibrium]) -> Option<Invasion> {
        let candidates = all.iter().filter_map(|base| Some((base, self.split_at(base)?)));
        let (base, (split, evidence)) =
            candidates.collect::<Vec<_>>().into_iter().rev().max_by_key(|(_, (_, evidence))| *evidence)?;
        // Outside an epidemic, a number that is no plain quotient tells less than the Jacobian does.
        let is_plain = |root: &String| !root.contains("+ sqrt(");
        if !evidence.contains(&true)
            && self.study.reproduction.is_none()
            && !self.number_formulas(&split)?.iter().all(is_plain)
        {
            return None;
        }
        let parameter = self.transmission_parameter(&split);
        let (name, has_formula) = self.name_number(&split, &base.name, parameter).ok()?;
        let names = self.state_names(&split.compartments);
        if self.study.reproduction.is_none() {
            self.draft.reproduction = names.iter().cloned().zip(split.new.iter().cloned()).collect();
        }
        if has_formula {
            let forms = vec![Statement::that(format!("reproduction({}) == {name}", base.name))];
            self.draft.conjecture("reproduction-number".into(), Topic::Reproduction, Some(&base.name), forms);
        } else {
            self.draft.omit(Gap::NoReproductionFormula, vec![name.clone()]);
        }
        let (new, at) = (split.new.into_iter().flatten().collect(), base.name.clone());
        self.draft.outline.reproduction = Some(Threshold {
            name: name.clone(),
            at: at.clone(),
            compartments: names,
            new,
            is_infection: evidence[0],
            has_formula,
        });
        // The number is stated in the first parameter in which it is linear.
        let solved = self.writer.abbreviations.iter().find(|it| it.is_threshold).and_then(|it| it.solved.first());
        let parameter = solved.map(|it| it.0).or(parameter).and_then(|it| {
            if let Meaning::Parameter(index) = self.symbols().meaning(it) { Some(*index) } else { None }
        });
        Some(Invasion { name, at, compartments: split.compartments, parameter, values: split.radii })
    }

    /// With whether it is an infection by its names, and whether others become new cases. Where neither is so and one
    /// state invades alone, a growth rate says all that a reproduction number would.
    fn split_at(&mut self, base: &Equilibrium) -> Option<(Split, [bool; 2])> {
        let at = base.explicit.clone()?;
        let transfers = self.transfers();
        let evidence = |own: &Self, states: &[usize]| {
            let converts = transfers
                .iter()
                .any(|(from, to, is_nonlinear)| *is_nonlinear && base.present.contains(from) && states.contains(to));
            let is_named = states.iter().any(|&it| own.is_called_infected(it));
            [
                is_named
                    && (converts || states.len() == own.size() && states.iter().all(|&it| own.is_called_infected(it))),
                converts,
            ]
        };
        if let Some(own) = &self.study.reproduction {
            let states =
                Some(compartments(self.study)).filter(|states| states.iter().all(|it| !base.present.contains(it)))?;
            let term = |name: &String| own.new.get(name).map(|it| it.text.clone());
            let new: Vec<Option<String>> = own.compartments.iter().map(term).collect();
            return Some((self.attempt(|it| it.split(&states, new, &at)).ok()?, evidence(self, &states)));
        }
        let absent: Vec<usize> = (0..self.size()).filter(|it| !base.present.contains(it)).collect();
        let rates: Vec<NodeId> = absent.iter().map(|&it| self.rates[it]).collect();
        let entries = self.writer.symbols.graph.jacobian(&rates, absent.iter().copied());
        let entries = self.attempt(|it| it.writer.symbols.of_nodes(&entries, &at)).ok()?;
        let mut blocks: Vec<Vec<usize>> =
            irreducible_blocks(absent.len(), |i, j| !entries[i * absent.len() + j].is_zero());
        blocks.iter_mut().flatten().for_each(|place| *place = absent[*place]);
        blocks.retain(|block| {
            (block.len() > 1 || evidence(self, block).contains(&true)) && self.best_split(block, &at).is_some()
        });
        let best = blocks.iter().map(|block| evidence(self, block)[1]).max()?;
        let mut states: Vec<usize> =
            blocks.into_iter().filter(|block| evidence(self, block)[1] == best).flatten().collect();
        states.sort();
        Some((self.best_split(&states, &at)?, evidence(self, &states)))
    }

    /// The fewest terms count as new for which the method's conditions hold.
    fn best_split(&mut self, states: &[usize], at: &Bindings) -> Option<Split> {
        let gains = self.attempt(|it| it.gains(states, at)).ok()?;
        (0..4).filter(|rank| gains.iter().any(|gain| gain.rank == *rank)).find_map(|rank| {
            let terms = |to: usize| {
                gains
                    .iter()
                    .filter(|gain| gain.to == to && gain.rank <= rank)
                    .map(|gain| gain.text.as_str())
                    .collect::<Vec<_>>()
            };
            let new = (0..states.len()).map(|to| Some(terms(to).join(" + ")).filter(|it| !it.is_empty())).collect();
            self.attempt(|it| it.split(states, new, at)).ok().filter(|split| split.radii.iter().any(|it| *it > 1.0))
        })
    }

    /// Refused if V is no regular M-matrix in some sample.
    fn split(&mut self, states: &[usize], new: Vec<Option<String>>, at: &Bindings) -> Budgeted<Split> {
        let symbols = &mut self.writer.symbols;
        let mut terms = [Vec::new(), Vec::new()];
        for (&state, term) in states.iter().zip(&new) {
            let term = parse(term.as_deref().unwrap_or("0")).map_err(|_| TooLarge)?;
            let births = self.study.lower(&mut symbols.graph, &term).map_err(|_| TooLarge)?;
            terms[0].push(births);
            terms[1].push(symbols.graph.sub(births, self.rates[state]));
        }
        let [births, losses] = terms.map(|terms| symbols.graph.jacobian(&terms, states.iter().copied()));
        let (births, losses) = (symbols.of_nodes(&births, at)?, symbols.of_nodes(&losses, at)?);
        let column = |it: &Fraction| (!it.is_zero()).then(|| symbols.values(it, &symbols.everywhere));
        let columns = [&births, &losses].map(|entries| entries.iter().map(column).collect::<Vec<_>>());
        let (size, mut radii) = (states.len(), Vec::new());
        for sample in 0..symbols.samples.len() {
            let [f, v] = columns.each_ref().map(|all| {
                linear::Matrix::from_fn(size, size, |i, j| all[i * size + j].as_ref().map_or(0.0, |it| it[sample]))
            });
            let inverse = inverse(&v).filter(|it| it.iter().chain(f.iter()).all(|x| x.is_finite()));
            // Where the equilibrium itself is out of range, nothing is asked.
            let is_placed = f.iter().all(|x| *x >= 0.0);
            let Some(inverse) = inverse.filter(|_| is_placed) else {
                radii.push(f64::NAN);
                continue;
            };
            let has_gain = (0..size).any(|i| (0..size).any(|j| i != j && v[(i, j)] > 0.0));
            if has_gain || inverse.row_iter().any(|row| row.sum() <= 0.0) {
                return Err(TooLarge);
            }
            radii.push(
                eigenvalues(&(f * inverse)).map_or(f64::NAN, |all| all.into_iter().map(modulus).fold(0.0, f64::max)),
            );
        }
        Ok(Split {
            compartments: states.to_vec(),
            new,
            births: Matrix::from_rows(&births),
            losses: Matrix::from_rows(&losses),
            radii,
        })
    }

    /// One that is in the terms of new cases. Those that are in the fewest other terms come first, and then a `beta`.
    fn transmission_parameter(&self, split: &Split) -> Option<usize> {
        let entries = || split.births.0.iter().flatten();
        let typed: Vec<Expr> = split.new.iter().flatten().filter_map(|term| parse(term).ok()).collect();
        let typed = self.study.parts_of(&typed);
        let rank = |variable: usize| {
            let &Meaning::Parameter(index) = self.symbols().meaning(variable) else { return None };
            let (name, parameter) = self.study.parameters.get_index(index)?;
            let is_factor = |entry: &Fraction| {
                entry.factors().any(|(factor, power)| power == 1 && factor.as_variable() == Some(variable))
            };
            let is_elsewhere = split.losses.0.iter().flatten().any(|entry| entry.variables().contains(variable));
            let is_usable = parameter.range()[0] < parameter.range()[1]
                && typed.iter().any(|it| it.name() == Some(name))
                && entries().any(is_factor);
            let is_beta = name.to_lowercase().starts_with("beta") || name.starts_with('β');
            is_usable.then(|| {
                (is_elsewhere, !is_beta, usize::MAX - entries().filter(|it| is_factor(it)).count(), index, variable)
            })
        };
        entries().map(Fraction::variables).collect::<VariableSet>().iter().filter_map(rank).min().map(|it| it.4)
    }

    /// Where all new cases enter one compartment, there is a term for each route of infection, if that reads as well.
    fn number_formulas(&mut self, split: &Split) -> Option<Vec<String>> {
        let whole =
            self.attempt(|it| perron_roots(&split.births, &split.losses, &|value| Ok(it.writer.write(value)?.text())));
        let routes = self.attempt(|it| {
            let entered: Vec<usize> =
                (0..split.new.len()).filter(|&row| split.births.0[row].iter().any(|it| !it.is_zero())).collect();
            let [row] = entered[..] else { return Err(TooLarge) };
            let times = split
                .losses
                .solve(&(0..split.new.len()).map(|it| i32::from(it == row).into()).collect::<Vec<_>>())?
                .ok_or(TooLarge)?;
            let terms = split.births.0[row].iter().zip(&times).map(|(rate, time)| it.writer.write(&rate.times(time)));
            Ok(Written(terms.collect::<Budgeted<Vec<_>>>()?.into_iter().flat_map(|it| it.0).collect()).text())
        });
        let length = |root: &String| parse(root).map_or(usize::MAX, |it| cost(&it));
        match (whole.ok().flatten(), routes) {
            (Some(whole), Ok(routes)) if whole.len() != 1 || 5 * length(&whole[0]) <= 4 * length(&routes) => {
                Some(whole)
            }
            (whole, routes) => routes.map(|it| vec![it]).ok().or(whole),
        }
    }

    /// With whether it has a formula. Strains that do not infect each other get a number each.
    fn name_number(&mut self, split: &Split, at: &str, parameter: Option<usize>) -> Budgeted<(String, bool)> {
        let roots = self.number_formulas(split);
        let is_short = |root: &String| parse(root).is_ok_and(|it| cost(&it) <= MAX_LENGTH);
        let roots = roots.filter(|roots| !roots.is_empty() && roots.iter().all(is_short));
        let authored = self.authored_number(&split.radii);
        let name = authored.clone().unwrap_or_else(|| self.names.take(&["R0", "R_c", "R_e"]));
        let mut formula = roots.as_ref().map_or(format!("reproduction({at})"), |roots| roots[0].clone());
        match roots.as_deref() {
            Some([only]) => self.attempt(|it| it.make_threshold(&name, only, parameter))?,
            several => {
                let several = several.unwrap_or_default();
                let names = self.names.family("R", &(1..=several.len()).map(|it| it.to_string()).collect::<Vec<_>>());
                let mut several: Vec<&String> = several.iter().collect();
                several.sort_by_key(|root| {
                    self.study.parameters.keys().map(|name| !root.contains(name.as_str())).collect::<Vec<_>>()
                });
                for (own, root) in names.iter().zip(several) {
                    self.define_number(own, root.clone());
                    self.attempt(|it| it.make_threshold(own, root, None))?;
                    formula = format!("max({})", names.join(", "));
                }
                let variable = self.writer.symbols.variable(Meaning::Measured(name.clone(), split.radii.clone()))?;
                self.writer.abbreviations.push(Abbreviation {
                    variable,
                    solved: Vec::new(),
                    excess: None,
                    is_threshold: true,
                });
                self.thresholds.push(Polynomial::variable(variable).minus(&Polynomial::constant(1)));
            }
        }
        if authored.is_none() {
            self.define_number(&name, formula);
        }
        Ok((name, roots.is_some()))
    }

    fn define_number(&mut self, name: &str, formula: String) {
        self.draft.define(name, formula);
        let index = name.trim_start_matches(['R', '_']);
        self.draft.definitions[name].symbol = (index.chars().count() == 1).then(|| format!("cal(R)_{index}"));
    }

    fn authored_number(&mut self, radii: &[f64]) -> Option<String> {
        let study = self.study;
        let is_it = |(_, formula): &(&String, &Formula)| {
            let Ok(value) = self.attempt(|it| it.writer.symbols.of_expr(&formula.expr, &[])) else { return false };
            let values = self.symbols().values(&value, &self.symbols().everywhere);
            values.iter().zip(radii).all(|(own, radius)| radius.is_nan() || (own - radius).abs() <= SAME * radius)
        };
        study.definitions.iter().find(is_it).map(|(name, _)| name.clone())
    }

    /// From here on, conditions are stated in this number.
    fn make_threshold(&mut self, name: &str, formula: &str, parameter: Option<usize>) -> Budgeted<()> {
        let expr = parse(formula).map_err(|_| TooLarge)?;
        let (inner, power) = match &expr.kind {
            Kind::Call(Function::Elementary(Unary::Sqrt), inner) => (&inner[0], 2),
            Kind::Arithmetic(Operator::Pow, inner, exponent)
                if let Kind::Arithmetic(Operator::Div, _, n) = &exponent.kind
                    && let Kind::Number { value, .. } = n.kind =>
            {
                (&**inner, value as u32)
            }
            _ => (&expr, 1),
        };
        let (whole, inner) =
            (self.writer.symbols.of_expr(&expr, &[])?, self.writer.symbols.of_expr(inner, &[])?.factored()?);
        let is_known = |it: &Abbreviation| matches!(self.writer.symbols.meaning(it.variable), Meaning::Named(own, _) if own == name);
        let known = self
            .writer
            .abbreviations
            .iter()
            .position(is_known)
            .map(|place| self.writer.abbreviations.remove(place).variable);
        let variable = known.map_or_else(|| self.writer.symbols.variable(Meaning::Named(name.into(), whole)), Ok)?;
        self.writer.abbreviate(variable, (&inner, power), parameter)?;
        self.writer.abbreviations.last_mut().expect("one was just added").is_threshold = true;
        self.thresholds.push(Polynomial::variable(variable).minus(&Polynomial::constant(1)));
        Ok(())
    }
}
