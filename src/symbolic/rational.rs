//! Formulas as a person writes them: common factors cancelled, and no fraction inside another.
//!
//! The result has the same value wherever the original has one, but may have one elsewhere too.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, Sign};
use dashu_ratio::RBig;
use indexmap::IndexMap;

use crate::algebra::exact::{
    Budgeted, Fraction, MAX_VARIABLES, Monomial, Polynomial, TooLarge, budget, forget_factors,
};
use crate::expr::ast::{Expr, Kind, Operator};
use crate::expr::parse::parse;
use crate::expr::print::text;
use crate::study::Study;

/// For one formula. One that needs more is too long to gain from it.
pub(super) const STEPS: u64 = 60_000;

/// The same steps on every machine and thread, whatever was worked out before.
pub fn budgeted<T>(steps: u64, work: impl FnOnce() -> T) -> T {
    forget_factors();
    let result = budget::apart(steps, work);
    forget_factors();
    result
}

/// Names, decimals and calls, each of which the algebra takes as a variable of its own.
pub(super) struct Atoms<'a> {
    study: &'a Study,
    /// By their text, in the order in which they were met, which is the order of printing.
    known: IndexMap<String, Expr>,
    /// The definitions that may stand for a factor.
    names: Vec<(Polynomial, &'a str)>,
    /// Sums as the study spells them.
    spellings: Vec<(Polynomial, String)>,
}

/// The shortest of the expression, its terms each in lowest terms, and the whole in lowest terms. If `named`, a factor
/// that the study defines goes by its name.
pub fn simplest(study: &Study, expr: &Expr, named: bool) -> Expr {
    let lowest = |expr: &Expr| {
        let mut atoms = Atoms::new(study);
        let fraction = has_division(expr).then(|| atoms.fraction(expr)?.factored())?.ok()?;
        let written = atoms.naming(named).expr(&fraction)?;
        (cost(&written) < cost(expr)).then(|| atoms.spelling().expr(&fraction))?
    };
    budgeted(STEPS, || {
        let by_terms = with_terms(expr, &|term| lowest(term).unwrap_or_else(|| term.clone()));
        positive_first(lowest(expr).filter(|whole| cost(whole) < cost(&by_terms)).unwrap_or(by_terms))
    })
}

fn has_division(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Arithmetic(Operator::Div, ..)) || expr.children().into_iter().any(has_division)
}

/// `b - a` for `-a + b`.
fn positive_first(expr: Expr) -> Expr {
    match &expr.kind {
        Kind::Arithmetic(Operator::Add, first, second) if let Kind::Neg(size) = &first.kind => {
            Expr::new(Kind::Arithmetic(Operator::Sub, second.clone(), size.clone()))
        }
        _ => expr,
    }
}

fn with_terms(expr: &Expr, new: &dyn Fn(&Expr) -> Expr) -> Expr {
    let Kind::Arithmetic(sign @ (Operator::Add | Operator::Sub), before, term) = &expr.kind else { return new(expr) };
    // A term that has changed its sign would need brackets.
    let term = Some(new(term)).filter(|it| !text(it).starts_with('-')).unwrap_or_else(|| (**term).clone());
    Expr::new(Kind::Arithmetic(*sign, with_terms(before, new).into(), term.into()))
}

/// The symbols to read. Those in a fraction within a fraction count double at each level.
pub fn cost(expr: &Expr) -> usize {
    fn within(expr: &Expr, depth: u32) -> usize {
        let is_fraction = matches!(expr.kind, Kind::Arithmetic(Operator::Div, ..));
        let own = usize::from(is_fraction || expr.children().is_empty()) << depth.saturating_sub(1).min(8);
        own + expr.children().into_iter().map(|part| within(part, depth + u32::from(is_fraction))).sum::<usize>()
    }
    within(expr, 0)
}

fn whole_number(expr: &Expr) -> Option<i32> {
    match &expr.kind {
        Kind::Number { text, .. } => text.parse().ok(),
        Kind::Neg(size) => whole_number(size).map(|size| -size),
        _ => None,
    }
}

impl<'a> Atoms<'a> {
    pub fn new(study: &'a Study) -> Self {
        Self { study, known: IndexMap::new(), names: Vec::new(), spellings: Vec::new() }
    }

    pub fn fraction(&mut self, expr: &Expr) -> Budgeted<Fraction> {
        match &expr.kind {
            _ if let Some(number) = whole_number(expr) => Ok(number.into()),
            Kind::Neg(a) => Ok(self.fraction(a)?.negated()),
            Kind::Arithmetic(Operator::Add, a, b) => self.fraction(a)?.plus(&self.fraction(b)?),
            Kind::Arithmetic(Operator::Sub, a, b) => self.fraction(a)?.minus(&self.fraction(b)?),
            Kind::Arithmetic(Operator::Mul, a, b) => Ok(self.fraction(a)?.times(&self.fraction(b)?)),
            Kind::Arithmetic(Operator::Div, a, b) => self.fraction(a)?.over(&self.fraction(b)?),
            Kind::Arithmetic(Operator::Pow, a, b) if let Some(power) = whole_number(b) => {
                self.fraction(a)?.power(power)
            }
            _ => {
                let (variable, _) = self.known.insert_full(text(expr), expr.clone());
                if variable < MAX_VARIABLES { Ok(Fraction::variable(variable)) } else { Err(TooLarge) }
            }
        }
    }

    /// From here on, if `named`, a sum that is a definition of the study is printed as its name.
    pub fn naming(&mut self, named: bool) -> &mut Self {
        for (name, formula) in self.study.definitions.iter().filter(|_| named) {
            let sum = self.as_sum(&formula.expr);
            self.names.extend(sum.map(|sum| (sum, name.as_str())));
        }
        self
    }

    /// From here on, a sum that the study has somewhere keeps the order of its terms.
    pub fn spelling(&mut self) -> &mut Self {
        let study = self.study;
        let coordinates = study.equilibria.values().flat_map(|named| named.at.iter().flatten());
        let formulas = study.definitions.values().chain(coordinates).chain(study.states.values().map(|it| &it.rate));
        let mut parts: Vec<&Expr> = formulas.map(|formula| &formula.expr).collect();
        let mut next = 0;
        while let Some(&part) = parts.get(next) {
            parts.extend(part.children());
            next += 1;
            let sum = self.as_sum(part).filter(|sum| !sum.has_both_signs());
            self.spellings.extend(sum.map(|sum| (sum, text(part))));
        }
        self
    }

    /// If it is a sum of the atoms that are known already, with no common factor.
    fn as_sum(&mut self, expr: &Expr) -> Option<Polynomial> {
        fn is_known(atoms: &Atoms, expr: &Expr) -> bool {
            match &expr.kind {
                Kind::Arithmetic(Operator::Div, ..) => false,
                Kind::Arithmetic(Operator::Add | Operator::Sub | Operator::Mul, a, b) => {
                    is_known(atoms, a) && is_known(atoms, b)
                }
                Kind::Arithmetic(Operator::Pow, a, b) if whole_number(b).is_some() => is_known(atoms, a),
                Kind::Name(name) => atoms.known.contains_key(name),
                _ => whole_number(expr).is_some(),
            }
        }
        let is_sum = matches!(expr.kind, Kind::Arithmetic(Operator::Add | Operator::Sub, ..));
        let value = (is_sum && is_known(self, expr)).then(|| self.fraction(expr))?.ok()?;
        let [(sum, 1)] = value.factors().collect::<Vec<_>>()[..] else { return None };
        (value.coefficient().is_one() && sum.len() > 1).then(|| sum.clone())
    }

    /// Numbers go first in a product, then parameters, then states, and calls last.
    fn rank(&self, variable: usize) -> u8 {
        match &self.known[variable].kind {
            Kind::Number { .. } => 0,
            Kind::Name(name) if !self.study.states.contains_key(name) => 1,
            Kind::Name(_) => 2,
            _ => 3,
        }
    }

    fn atom(&self, variable: usize) -> String {
        let (text, expr) = self.known.get_index(variable).expect("each variable is an atom");
        if matches!(expr.kind, Kind::Arithmetic(..)) { format!("({text})") } else { text.clone() }
    }

    fn term(&self, monomial: &Monomial, size: &IBig) -> String {
        let mut powers: Vec<_> = monomial.powers().collect();
        powers.sort_by_key(|(variable, _)| self.rank(*variable));
        product(size, powers.into_iter().map(|(variable, power)| raised(self.atom(variable), power)).collect())
    }

    /// The terms of lowest degree first, and the positive before the negative.
    fn sum(&self, polynomial: &Polynomial) -> String {
        if let Some((_, spelt)) = self.spellings.iter().find(|(sum, _)| sum == polynomial) {
            return spelt.clone();
        }
        let mut terms: Vec<_> = polynomial.terms().iter().collect();
        let degree = |monomial: &Monomial| monomial.powers().map(|(_, power)| power).sum::<u32>();
        terms.sort_by_key(|(monomial, size)| {
            (size.sign() == Sign::Negative, degree(monomial), monomial.powers().collect::<Vec<_>>())
        });
        let terms: Vec<String> = terms.into_iter().map(|(monomial, size)| self.term(monomial, size)).collect();
        terms.join(" + ").replace("+ -", "- ")
    }

    pub fn expr(&self, fraction: &Fraction) -> Option<Expr> {
        let mut coefficient = fraction.coefficient().clone();
        let mut factors: Vec<(Polynomial, i32)> = fraction.factors().map(|(it, power)| (it.clone(), power)).collect();
        // 1 - p reads better than -(p - 1), and a difference can take the minus sign of the whole.
        for (factor, power) in factors.iter_mut().filter(|(factor, _)| factor.has_both_signs()) {
            let has_negative_constant =
                factor.terms().last().is_some_and(|(it, size)| *it == Monomial::ONE && size.sign() == Sign::Negative);
            if has_negative_constant && self.name_of(factor).is_none() {
                (*factor, coefficient) = (factor.negated(), coefficient * RBig::NEG_ONE.pow(*power as isize));
            }
        }
        let takes_sign =
            |it: &&mut (Polynomial, i32)| it.0.has_both_signs() && it.1 == 1 && self.name_of(&it.0).is_none();
        if let Some((factor, _)) = factors.iter_mut().find(takes_sign).filter(|_| coefficient < RBig::ZERO) {
            (*factor, coefficient) = (factor.negated(), -coefficient);
        }
        factors.sort_by_key(|(factor, _)| {
            let rank = factor.as_variable().map(|it| self.rank(it)).or(self.name_of(factor).map(|_| 1));
            (rank.map_or(3, |rank| if rank < 3 { rank } else { 4 }), factor.variables().iter().next())
        });
        let side = |sign: i32| {
            let printed = |(factor, power): &(Polynomial, i32)| {
                let name = factor.as_variable().map(|it| self.atom(it)).or(self.name_of(factor).map(String::from));
                raised(name.unwrap_or_else(|| format!("({})", self.sum(factor))), power.unsigned_abs())
            };
            factors.iter().filter(|(_, power)| power.signum() == sign).map(printed).collect()
        };
        let (above, below) =
            (product(coefficient.numerator(), side(1)), product(&coefficient.denominator().clone().into(), side(-1)));
        parse(&if below == "1" { above } else { format!("{above}/({below})") }).ok()
    }

    fn name_of(&self, factor: &Polynomial) -> Option<&'a str> {
        self.names.iter().find(|(sum, _)| sum == factor).map(|(_, name)| *name)
    }
}

fn raised(base: String, power: u32) -> String {
    if power == 1 { base } else { format!("{base}^{power}") }
}

fn product(size: &IBig, factors: Vec<String>) -> String {
    let number = Some(size.unsigned_abs()).filter(|it| !it.is_one() || factors.is_empty()).map(|it| it.to_string());
    let sign = if size.sign() == Sign::Negative { "-" } else { "" };
    format!("{sign}{}", number.into_iter().chain(factors).collect::<Vec<_>>().join("*"))
}
