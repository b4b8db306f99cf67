//! Exact elimination: a polynomial system as a union of chains, each solved one unknown at a time.
//!
//! Each step takes an equation as the pivot for an unknown, and reduces the others by it. That needs its
//! leading coefficient to be nonzero, so the case where it vanishes becomes a branch of its own.

use super::convert::Symbols;
use super::polynomial::{MAX_SYMBOLS, Polynomial};

const MAX_CHAINS: usize = 48;
/// Larger polynomials are seldom factors of others.
const LARGEST_DIVISOR: usize = 150;

#[derive(Clone, Default)]
pub struct Chain {
    /// Polynomials in the parameters, which must all vanish for the chain to apply.
    pub conditions: Vec<Polynomial>,
    /// Unknowns that no equation ties, and so parameterise a continuum.
    pub free: Vec<usize>,
    /// An unknown and its equation, which contains only the unknowns of later links and the free ones.
    pub links: Vec<(usize, Polynomial)>,
    /// False if the elimination grew too large under these conditions.
    pub is_solved: bool,
}

#[derive(Clone)]
struct Case {
    equations: Vec<Polynomial>,
    nonzero: Vec<Polynomial>,
    /// `free` holds the unknowns not yet eliminated.
    chain: Chain,
}

struct Eliminator<'a> {
    symbols: &'a Symbols,
    chains: Vec<Chain>,
    /// How many more terms may be produced.
    allowance: &'a mut usize,
}

/// The solutions of `equations` at which none of `nonzero`, and no positive unknown, is zero.
/// `None` if the polynomials grow too large.
pub fn decompose(
    symbols: &Symbols,
    unknowns: &[usize],
    equations: Vec<Polynomial>,
    nonzero: Vec<Polynomial>,
    allowance: &mut usize,
) -> Option<Vec<Chain>> {
    let mut eliminator = Eliminator { symbols, chains: Vec::new(), allowance };
    let mut case =
        Case { equations, nonzero: Vec::new(), chain: Chain { free: unknowns.to_vec(), ..Chain::default() } };
    nonzero.into_iter().for_each(|polynomial| eliminator.assume_nonzero(&mut case, polynomial));
    eliminator.solve(case)?;
    Some(eliminator.chains)
}

impl Eliminator<'_> {
    fn is_positive(&self, symbol: usize) -> bool {
        self.symbols.positive.get(symbol).copied().unwrap_or(true)
    }

    fn uses_state(&self, polynomial: &Polynomial) -> bool {
        (0..self.symbols.states).any(|state| polynomial.degree(state) > 0)
    }

    /// Whether the signs of the terms alone show that a polynomial is never zero.
    fn is_definite(&self, polynomial: &Polynomial) -> bool {
        let signed = || (0..MAX_SYMBOLS).filter(|&symbol| !self.is_positive(symbol));
        let terms = polynomial.terms();
        terms
            .iter()
            .all(|term| term.1.signum() == terms[0].1.signum() && signed().all(|symbol| term.0[symbol] % 2 == 0))
            && terms.iter().any(|term| signed().all(|symbol| term.0[symbol] == 0))
    }

    /// Without the factors that are known not to vanish.
    fn stripped(&self, mut polynomial: Polynomial, nonzero: &[Polynomial]) -> Polynomial {
        for symbol in (0..self.symbols.positive.len()).filter(|&symbol| self.is_positive(symbol)) {
            let order = polynomial.order(symbol);
            polynomial = polynomial.lowered(symbol, order);
        }
        polynomial = polynomial.primitive().1;
        for factor in nonzero {
            while let Some(quotient) = polynomial.over(factor) {
                polynomial = quotient;
            }
        }
        polynomial
    }

    fn assume_nonzero(&self, case: &mut Case, polynomial: Polynomial) {
        let factor = self.stripped(polynomial, &case.nonzero);
        if factor.is_constant() || factor.terms().len() > LARGEST_DIVISOR {
            return;
        }
        // What remains of an older one, without the new factor, is nonzero too.
        let multiples: Vec<Polynomial> = case.nonzero.extract_if(.., |older| older.over(&factor).is_some()).collect();
        case.nonzero.push(factor);
        multiples.into_iter().for_each(|multiple| self.assume_nonzero(case, multiple));
    }

    fn is_nonzero(&self, polynomial: &Polynomial, case: &Case) -> bool {
        self.is_definite(polynomial) || self.is_definite(&self.stripped(polynomial.clone(), &case.nonzero))
    }

    fn solve(&mut self, mut case: Case) -> Option<()> {
        let size: usize = case.equations.iter().map(|equation| 5 + equation.terms().len()).sum();
        *self.allowance = self.allowance.checked_sub(size).filter(|_| self.chains.len() < MAX_CHAINS)?;
        for equation in std::mem::take(&mut case.equations).into_iter().filter(|equation| !equation.is_zero()) {
            let was_definite = self.is_definite(&equation);
            let equation = self.stripped(equation, &case.nonzero);
            if was_definite || self.is_definite(&equation) {
                return Some(());
            }
            let list = if self.uses_state(&equation) { &mut case.equations } else { &mut case.chain.conditions };
            if !list.contains(&equation) {
                list.push(equation);
            }
        }
        if case.equations.is_empty() {
            self.chains.push(Chain { is_solved: true, ..case.chain });
            return Some(());
        }
        let (conditions, before) = (case.chain.conditions.clone(), self.chains.len());
        let solved =
            if let Some(split) = self.signed_factor(&case) { self.split(case, split) } else { self.eliminate(case) };
        if solved.is_none() && !conditions.is_empty() {
            self.chains.truncate(before);
            self.chains.push(Chain { conditions, ..Chain::default() });
            return Some(());
        }
        solved
    }

    /// An equation, and a symbol that may be zero and is a proper factor of it.
    fn signed_factor(&self, case: &Case) -> Option<(usize, usize)> {
        case.equations.iter().enumerate().find_map(|(index, equation)| {
            let divides = |&symbol: &usize| equation.order(symbol) > 0 && *equation != Polynomial::power_of(symbol, 1);
            Some((index, (0..self.symbols.positive.len()).find(divides)?))
        })
    }

    fn split(&mut self, mut case: Case, (index, symbol): (usize, usize)) -> Option<()> {
        let mut vanishing = case.clone();
        vanishing.equations[index] = Polynomial::power_of(symbol, 1);
        self.solve(vanishing)?;
        self.assume_nonzero(&mut case, Polynomial::power_of(symbol, 1));
        self.solve(case)
    }

    /// Whether the pivot's leading coefficient needs no branch: if it vanished, so would the rest, which cannot.
    fn is_safe(&self, pivot: &Polynomial, unknown: usize, case: &Case) -> bool {
        self.is_nonzero(&pivot.coefficient(unknown, pivot.degree(unknown)), case)
            || self.is_nonzero(&pivot.tail(unknown), case)
    }

    /// A guess at the number of terms that a pivot would produce.
    fn cost(&self, case: &Case, index: usize, unknown: usize) -> Option<f64> {
        let pivot = &case.equations[index];
        let degree = Some(pivot.degree(unknown)).filter(|&degree| degree > 0)?;
        let (mut cost, size) = (1.0, pivot.terms().len() as f64);
        for (_, other) in
            case.equations.iter().enumerate().filter(|&(k, other)| k != index && other.degree(unknown) > 0)
        {
            let steps = f64::from(other.degree(unknown).checked_sub(degree)? + 1);
            cost +=
                other.terms().len() as f64 * libm::pow(size / 2.0, steps) * if degree > 1 { 1e4 * size } else { 1.0 };
        }
        let uses_state = self.uses_state(&pivot.coefficient(unknown, degree));
        let branching = if uses_state && !self.is_safe(pivot, unknown, case) { 6.0 } else { 1.0 };
        Some(cost * branching * f64::from(degree) * if uses_state { 1.5 } else { 1.0 })
    }

    fn eliminate(&mut self, mut case: Case) -> Option<()> {
        let choices =
            (0..case.equations.len()).flat_map(|index| case.chain.free.iter().map(move |&unknown| (index, unknown)));
        let costed = choices.filter_map(|(index, unknown)| Some((self.cost(&case, index, unknown)?, index, unknown)));
        let (_, index, unknown) = costed.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let pivot = case.equations.remove(index);
        let leading = pivot.coefficient(unknown, pivot.degree(unknown));
        if !self.is_safe(&pivot, unknown, &case) {
            let mut vanishing = case.clone();
            vanishing.equations.extend([leading.clone(), pivot.tail(unknown)]);
            self.solve(vanishing)?;
        }
        self.assume_nonzero(&mut case, leading);
        for equation in &mut case.equations {
            *equation = equation.remainder(&pivot, unknown)?;
        }
        if case.equations.iter().any(|equation| equation.degree(unknown) > 0) {
            case.equations.push(pivot);
            return self.solve(case);
        }
        if self.is_positive(unknown) {
            self.assume_nonzero(&mut case, Polynomial::power_of(unknown, 1).remainder(&pivot, unknown)?);
        }
        let affected: Vec<Polynomial> = case.nonzero.extract_if(.., |factor| factor.degree(unknown) > 0).collect();
        for reduced in affected.iter().filter_map(|factor| factor.remainder(&pivot, unknown)) {
            if reduced.is_zero() {
                return Some(());
            } else if reduced.degree(unknown) == 0 {
                self.assume_nonzero(&mut case, reduced);
            }
        }
        case.chain.free.retain(|&other| other != unknown);
        case.chain.links.push((unknown, pivot));
        self.solve(case)
    }
}
