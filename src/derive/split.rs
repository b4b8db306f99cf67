//! Which terms of the equations count as new cases.

use super::deriver::Deriver;
use super::symbols::Bindings;
use crate::algebra::exact::{Budgeted, Fraction, TooLarge};
use crate::algebra::expansion::multiplied_out;
use crate::expr::ast::{Expr, Kind, Operator};
use crate::expr::print::text;
use crate::numeric::linear::irreducible_blocks;

/// Of one equation.
const MAX_TERMS: usize = 200;
/// A state with such a name or description is taken for an infected one.
const INFECTED: [&str; 3] = ["infec", "expos", "malade"];

/// A term that adds to a compartment where all the compartments are empty.
pub struct Gain {
    /// A position among the compartments.
    pub to: usize,
    pub text: String,
    /// From 0 for the surest new case, to 3 for what merely moves from one compartment to another.
    pub rank: usize,
}

/// Whether it is added, and the term.
type Signed = (bool, Expr);

impl Deriver<'_> {
    /// As `I`, `I_h` or `Iv`, or by its description. It chooses words and first guesses, and no result.
    pub fn is_called_infected(&self, state: usize) -> bool {
        let name = self.state(state);
        let about = self.study.states[state].description.about.iter().chain([name]).map(|it| it.to_lowercase());
        let is_denied = |it: &str| ["uninf", "non", "not "].iter().any(|word| it.contains(word));
        let is_letter = name.starts_with(['I', 'i'])
            && (name.chars().count() <= 2 || !name.chars().nth(1).is_some_and(char::is_alphabetic));
        is_letter || about.into_iter().any(|it| INFECTED.iter().any(|word| it.contains(word)) && !is_denied(&it))
    }

    /// Pairs of states of which the first loses a term that the second gains, and whether that term is nonlinear.
    pub fn transfers(&self) -> Vec<(usize, usize, bool)> {
        let (graph, size) = (&self.symbols().graph, self.size());
        let (sums, varies) = (multiplied_out(graph, &self.rates).0, graph.uses_variable_below(size));
        let mut found = Vec::new();
        for (from, (term, loss)) in sums.iter().enumerate().flat_map(|(from, sum)| sum.iter().map(move |it| (from, it)))
        {
            let is_nonlinear = term.keys().filter(|factor| varies[factor.index()]).count() > 1;
            let gains =
                |to: &usize| *loss < 0.into() && sums[*to].get(term).is_some_and(|gain| (gain + loss).is_zero());
            found.extend((0..size).filter(gains).map(|to| (from, to, is_nonlinear)));
        }
        found
    }

    /// The groups of states that such transfers join.
    pub fn populations(&self) -> Vec<Vec<usize>> {
        let transfers = self.transfers();
        let are_joined =
            |a: usize, b: usize| transfers.iter().any(|&(from, to, _)| [(a, b), (b, a)].contains(&(from, to)));
        let mut groups = irreducible_blocks(self.size(), are_joined);
        groups.iter_mut().for_each(|group| group.sort());
        groups.sort();
        groups
    }

    /// As the author wrote them. A bracket is opened only where its sign is open at the equilibrium.
    fn terms(&mut self, expr: &Expr, at: &Bindings) -> Budgeted<Vec<Signed>> {
        let turned = |terms: Vec<Signed>| terms.into_iter().map(|(sign, term)| (!sign, term)).collect::<Vec<_>>();
        let terms = match &expr.kind {
            Kind::Neg(a) => turned(self.terms(a, at)?),
            Kind::Arithmetic(Operator::Add, a, b) => [self.terms(a, at)?, self.terms(b, at)?].concat(),
            Kind::Arithmetic(Operator::Sub, a, b) => [self.terms(a, at)?, turned(self.terms(b, at)?)].concat(),
            Kind::Arithmetic(operator @ (Operator::Mul | Operator::Div), a, b) => {
                let right = if *operator == Operator::Mul { self.factor(b, at)? } else { vec![(true, (**b).clone())] };
                let product = |(a, b): (&Signed, &Signed)| {
                    (a.0 == b.0, Expr::new(Kind::Arithmetic(*operator, a.1.clone().into(), b.1.clone().into())))
                };
                self.factor(a, at)?
                    .iter()
                    .flat_map(|a| right.iter().map(move |b| (a, b)))
                    .map(product)
                    .take(MAX_TERMS + 1)
                    .collect()
            }
            Kind::Name(name) if let Some(formula) = self.study.definitions.get(name) => {
                Some(self.factor(&formula.expr, at)?)
                    .filter(|terms| terms.len() > 1)
                    .unwrap_or(vec![(true, expr.clone())])
            }
            _ => vec![(true, expr.clone())],
        };
        if terms.len() > MAX_TERMS { Err(TooLarge) } else { Ok(terms) }
    }

    fn factor(&mut self, expr: &Expr, at: &Bindings) -> Budgeted<Vec<Signed>> {
        let terms = self.terms(expr, at)?;
        let value = (terms.len() > 1).then(|| self.writer.symbols.of_expr(expr, at).ok()).flatten();
        let is_whole =
            terms.iter().all(|term| term.0) || value.is_some_and(|value| self.symbols().sign(&value) == Some(true));
        Ok(if is_whole { vec![(true, expr.clone())] } else { terms })
    }

    pub fn gains(&mut self, compartments: &[usize], at: &Bindings) -> Budgeted<Vec<Gain>> {
        let (mut found, mut losses) = (Vec::new(), vec![Fraction::default(); compartments.len()]);
        for (to, &state) in compartments.iter().enumerate() {
            for (is_added, term) in self.terms(&self.study.states[state].rate.expr, at)? {
                let symbols = &mut self.writer.symbols;
                let node = self.study.lower(&mut symbols.graph, &term).map_err(|_| TooLarge)?;
                let slopes = symbols.graph.jacobian(&[node], compartments.iter().copied());
                let is_nonlinear = symbols.graph.variables(&slopes).first().is_some_and(|it| *it < self.rates.len());
                let slopes = symbols.of_nodes(&slopes, at)?;
                if !is_added {
                    losses[to] = losses[to].plus(&slopes[to])?;
                } else if slopes.iter().any(|it| !it.is_zero()) {
                    found.push((Gain { to, text: text(&term), rank: 3 }, slopes, is_nonlinear));
                }
            }
        }
        let mut gains = Vec::new();
        for (gain, slopes, is_nonlinear) in found {
            let mut is_covered = slopes[gain.to].is_zero();
            for (loss, slope) in losses.iter().zip(&slopes).filter(|(_, slope)| !slope.is_zero()) {
                let rest = loss.minus(slope)?;
                is_covered &= rest.is_zero() || self.symbols().sign(&rest) == Some(true);
            }
            let rank =
                [is_nonlinear && !is_covered, !slopes[gain.to].is_zero(), !is_covered, true].iter().position(|it| *it);
            gains.push(Gain { rank: rank.unwrap_or_default(), ..gain });
        }
        Ok(gains)
    }
}
