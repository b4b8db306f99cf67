//! Formulas as a person writes them: factored, grouped, and in the quantities that have a name.

use std::cell::RefCell;
use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

use super::symbols::{Meaning, Points, Symbols};
use crate::algebra::exact::{Budgeted, Fraction, Monomial, Polynomial, TooLarge, VariableSet};
use crate::expr::Binary;
use crate::expr::ast::Expr;
use crate::expr::function::Function;
use crate::expr::parse::parse;
use crate::expr::print::text;

/// A sum with more terms is not worth grouping: it would stay too long to read.
pub const MAX_TERMS: usize = 250;
/// The effort of reading a symbol, a pair of brackets, and a sum that may get a name.
const SYMBOL: usize = 2;
const BRACKETS: usize = 1;
const KNOWN_SUM: usize = 3;
/// What it is worth that a formula is one product, or has a factor such as `R0 - 1`, so that its sign can be read.
const SHOWN_SIGN: usize = 5;
/// Of the ways to group a sum, so many are worked out in full.
const GROUPINGS: usize = 2;
/// A named quantity may take the place of so many of its parameters.
const MAX_REPLACED: usize = 3;

/// A product or a quotient, with its sign apart.
#[derive(Clone)]
pub struct Term {
    pub is_negative: bool,
    pub text: String,
    pub effort: usize,
}

/// A sum of terms.
#[derive(Clone, Default)]
pub struct Written(pub Vec<Term>);

/// A named quantity, and its definition solved for some of its parameters.
#[derive(Clone)]
pub struct Abbreviation {
    pub variable: usize,
    pub solved: Vec<(usize, Fraction)>,
    /// It less one, over the same in the parameters. That is 1, and cancels a factor that has the same sign.
    pub excess: Option<Fraction>,
    /// Whether conditions are to be stated in it, even where that is no shorter.
    pub is_threshold: bool,
}

pub struct Writer<'a> {
    pub symbols: Symbols<'a>,
    /// Sums of parameters that keep their spelling, each with the variable that stands for it.
    sums: Vec<(Polynomial, usize)>,
    pub abbreviations: Vec<Abbreviation>,
    /// A difference is written so that it is positive in this sample.
    focus: usize,
    known: RefCell<BTreeMap<Polynomial, Written>>,
}

impl Written {
    pub fn effort(&self) -> usize {
        self.0.iter().map(|term| term.effort).sum()
    }

    /// Roughly, in symbols.
    pub fn length(&self) -> usize {
        self.effort() / SYMBOL
    }

    pub fn negated(mut self) -> Self {
        self.0.iter_mut().for_each(|term| term.is_negative ^= true);
        self
    }

    /// The positive terms come first.
    pub fn text(&self) -> String {
        let (negative, positive): (Vec<&Term>, Vec<&Term>) = self.0.iter().partition(|term| term.is_negative);
        let first = positive.iter().map(|term| term.text.as_str()).collect::<Vec<_>>().join(" + ");
        let whole = negative.iter().fold(first, |sum, term| format!("{sum} - {}", term.text));
        parse(whole.trim()).map_or_else(|_| if self.0.is_empty() { "0".into() } else { whole.clone() }, |it| text(&it))
    }
}

/// With other text in place of some names.
pub fn replaced(formula: &str, new: &dyn Fn(&str) -> Option<String>) -> String {
    let rewritten = parse(formula).map(|expr| expr.replacing(&|name| parse(&new(name)?).ok()));
    rewritten.map_or_else(|_| formula.into(), |expr: Expr| text(&expr))
}

impl<'a> Writer<'a> {
    pub fn new(symbols: Symbols<'a>) -> Self {
        let (sums, abbreviations, focus, known) = Default::default();
        Self { symbols, sums, abbreviations, focus, known }
    }

    pub fn focus_on(&mut self, sample: usize) {
        self.focus = sample;
        self.known.take();
    }

    pub fn is_threshold(&self, variable: usize) -> bool {
        self.abbreviations.iter().any(|it| it.is_threshold && it.variable == variable)
    }

    /// Whether it is `R0 - 1` or the like.
    pub fn is_excess(&self, factor: &Polynomial) -> bool {
        factor.has_both_signs() && factor.variables().iter().all(|it| self.is_threshold(it))
    }

    /// What `work` writes has no name that depends on this variable.
    pub fn without<T>(&mut self, variable: usize, work: impl FnOnce(&Self) -> T) -> T {
        let all = self.abbreviations.clone();
        self.abbreviations.retain(|it| !self.symbols.closure(VariableSet::of(it.variable)).contains(variable));
        let result = work(self);
        self.abbreviations = all;
        result
    }

    /// From here on, this sum is written as `spelling`, which is a name or has brackets.
    pub fn keep_sum(&mut self, value: &Fraction, spelling: String) -> Budgeted<()> {
        let [(sum, 1)] = value.factors().collect::<Vec<_>>()[..] else { return Ok(()) };
        if sum.len() > 1 && value.coefficient().is_one() && self.sums.iter().all(|(known, _)| known != sum) {
            self.sums.push((sum.clone(), self.symbols.variable(Meaning::Named(spelling, value.clone()))?));
            self.known.take();
        }
        Ok(())
    }

    /// From here on, `name` is used where that is shorter. Its `power` is `value`. The `first` parameter is the first to
    /// give way to it.
    pub fn abbreviate(
        &mut self,
        variable: usize,
        (value, power): (&Fraction, u32),
        first: Option<usize>,
    ) -> Budgeted<()> {
        let named = value.denominator().expand()?.times(&Polynomial::variable(variable).power(power)?)?;
        let equation = value.numerator().expand()?.minus(&named);
        let is_factor = |it: usize| value.factors().all(|(factor, _)| factor.degree(it) == 0 || factor.len() == 1);
        let is_parameter = |it: &usize| matches!(self.symbols.meaning(*it), Meaning::Parameter(_));
        let mut parameters: Vec<usize> = value.variables().iter().filter(is_parameter).collect();
        parameters.retain(|it| equation.degree(*it) == 1);
        parameters.sort_by_key(|it| (Some(*it) != first, !is_factor(*it)));
        // Any other would bring in a difference as a divisor.
        parameters.truncate(parameters.iter().skip(1).take_while(|it| is_factor(**it)).count() + 1);
        let mut solved = Vec::new();
        for parameter in parameters.into_iter().take(MAX_REPLACED) {
            let [rest, slope] = equation.linear(parameter).ok_or(TooLarge)?;
            solved.push((parameter, Fraction::from(&rest.negated()).factored()?.over(&Fraction::from(&slope))?));
        }
        let less_one = Fraction::variable(variable).power(power as i32)?.minus(&1.into())?;
        let excess = value.minus(&1.into()).and_then(|own| less_one.over(&own)).ok();
        self.abbreviations.push(Abbreviation { variable, solved, excess, is_threshold: false });
        Ok(())
    }

    /// The value as it is, with one named quantity in it, and with all the thresholds in it.
    pub fn variants(&self, value: &Fraction) -> Vec<Fraction> {
        let with = |value: &Fraction, (parameter, new): &(usize, Fraction)| {
            value.substituted(*parameter, new).ok()??.factored().ok().filter(|it| it.size() <= MAX_TERMS)
        };
        let mut all = vec![value.factored().unwrap_or_else(|_| value.clone())];
        for own in self.abbreviations.iter().filter(|it| !value.variables().contains(it.variable)) {
            let cancels = |unit: &&Fraction| {
                unit.factors().any(|(factor, power)| {
                    power < 0 && factor.has_both_signs() && all[0].factors().any(|it| it == (factor, 1))
                })
            };
            let signed =
                own.excess.as_ref().filter(|it| own.is_threshold && cancels(it)).map(|unit| all[0].times(unit));
            let named = own
                .solved
                .iter()
                .filter(|way| value.size() <= MAX_TERMS && value.variables().contains(way.0))
                .filter_map(|way| with(value, way));
            // An author's name is used only for what it stands for.
            let is_known = |factor: &Polynomial| {
                factor.as_variable() == Some(own.variable) || all[0].denominator().factors().any(|it| it == factor)
            };
            let is_apt = |it: &Fraction| {
                own.is_threshold
                    || (it.variables().is_within(value.variables() | VariableSet::of(own.variable))
                        && it.denominator().factors().all(is_known))
            };
            let named: Vec<Fraction> = named.filter(is_apt).collect();
            all.extend(signed.into_iter().chain(named));
        }
        let thresholds: Vec<_> =
            self.abbreviations.iter().filter(|it| it.is_threshold).filter_map(|it| it.solved.first()).collect();
        all.extend(
            thresholds.iter().filter(|_| thresholds.len() > 1).try_fold(value.clone(), |value, way| with(&value, way)),
        );
        all
    }

    /// A name must save something, unless it shows the sign.
    pub fn write(&self, value: &Fraction) -> Budgeted<Written> {
        let written = |(place, variant): (usize, Fraction)| {
            let own = self.fraction(&variant).ok()?;
            let shows_sign = variant.factors().any(|(factor, _)| self.is_excess(factor));
            Some((
                own.effort() + if shows_sign { 0 } else { SHOWN_SIGN + SYMBOL * usize::from(place > 0) },
                own,
                variant,
            ))
        };
        let best = self.variants(value).into_iter().enumerate().filter_map(written).min_by_key(|it| it.0);
        let (_, own, variant) = best.ok_or(TooLarge)?;
        // One name may make room for another.
        let is_named = !(variant.variables() - value.variables()).is_empty() && self.abbreviations.len() > 1;
        Ok(is_named.then(|| self.write(&variant).ok()).flatten().filter(|it| it.effort() < own.effort()).unwrap_or(own))
    }

    /// As one quotient, or with the denominator shared out among the terms.
    pub fn fraction(&self, value: &Fraction) -> Budgeted<Written> {
        let mut whole = self.terms(value)?;
        if let [Term { is_negative: true, .. }] = whole.0[..] {
            whole = Written(vec![self.product(value, true)?]);
        }
        let longest =
            value.factors().filter(|(factor, power)| *power == 1 && factor.len() > 1).max_by_key(|it| it.0.len());
        let Some((sum, _)) = longest.filter(|_| value.factors().any(|(_, power)| power < 0)) else { return Ok(whole) };
        let rest = value.times(&Fraction::of_factor(sum, -1));
        let shared = self
            .groupings(sum)?
            .into_iter()
            .filter_map(|parts| self.joined(&parts.iter().map(|part| part.times(&rest)).collect::<Vec<_>>()).ok());
        let most = whole.effort().saturating_sub(SHOWN_SIGN);
        Ok(shared.filter(|it| it.effort() < most).min_by_key(Written::effort).unwrap_or(whole))
    }

    fn joined(&self, parts: &[Fraction]) -> Budgeted<Written> {
        let each = parts.iter().map(|part| self.terms(part)).collect::<Budgeted<Vec<_>>>()?;
        Ok(Written(each.into_iter().flat_map(|written| written.0).collect()))
    }

    /// One term, unless it is a bare sum.
    fn terms(&self, value: &Fraction) -> Budgeted<Written> {
        match self.with_squares(value)?.factors().collect::<Vec<_>>()[..] {
            _ if value.is_zero() => Ok(Written::default()),
            [(sum, 1)] if sum.len() > 1 && self.known_sum(sum).is_none() && value.coefficient().is_one() => {
                self.sum(sum)
            }
            [(sum, 1)] if sum.len() > 1 && self.known_sum(sum).is_none() && value.negated().coefficient().is_one() => {
                Ok(self.sum(sum)?.negated())
            }
            _ => Ok(Written(vec![self.product(value, false)?])),
        }
    }

    fn known_sum(&self, polynomial: &Polynomial) -> Option<usize> {
        polynomial.as_variable().or(self.sums.iter().find(|(sum, _)| sum == polynomial).map(|(_, variable)| *variable))
    }

    /// The effort of a product whose sums are left as they are.
    fn first_look(&self, value: &Fraction) -> usize {
        let term =
            |(monomial, _): &(Monomial, _)| monomial.powers().map(|it| self.effort(it.0)).sum::<usize>().max(SYMBOL);
        let factor = |(factor, _): (&Polynomial, i32)| match self.known_sum(factor) {
            Some(variable) => self.effort(variable),
            None => BRACKETS + factor.terms().iter().map(term).sum::<usize>(),
        };
        value.factors().map(factor).sum()
    }

    fn effort(&self, variable: usize) -> usize {
        match self.symbols.meaning(variable) {
            Meaning::Named(text, _) if text.starts_with('(') => KNOWN_SUM,
            Meaning::Unary(_, a) => SYMBOL + self.first_look(a),
            Meaning::Binary(_, a, b) => self.first_look(a) + self.first_look(b),
            _ => SYMBOL,
        }
    }

    /// The most promising ways to split a sum: by the powers of one variable, or by sign.
    fn groupings(&self, sum: &Polynomial) -> Budgeted<Vec<Vec<Fraction>>> {
        let by = |key: &dyn Fn(&(Monomial, IBig)) -> u32| {
            let mut groups = BTreeMap::<u32, Vec<_>>::new();
            sum.terms().iter().for_each(|term| groups.entry(key(term)).or_default().push(term.clone()));
            let parts = groups.into_values().map(|terms| Fraction::from(&Polynomial::from_terms(terms)).factored());
            parts.collect::<Budgeted<Vec<_>>>()
        };
        let mut all = vec![by(&|term| u32::from(term.1 < 0.into()))?];
        for variable in sum.variables().iter() {
            all.push(by(&|term| term.0.power(variable))?);
        }
        all.retain(|parts| parts.len() > 1);
        all.sort_by_cached_key(|parts| (parts.iter().map(|part| self.first_look(part)).sum::<usize>(), parts.clone()));
        all.dedup();
        all.truncate(if sum.len() > 24 { 1 } else { GROUPINGS });
        Ok(all)
    }

    /// With a known sum in place of one of its terms, if that leaves fewer.
    fn contracted(&self, polynomial: &Polynomial) -> Budgeted<Option<Polynomial>> {
        let mut options = Vec::new();
        for (sum, name) in self.sums.iter().filter(|(sum, _)| sum.variables().is_within(polynomial.variables())) {
            for variable in sum.variables().iter() {
                let Some([rest, _]) = sum.linear(variable).filter(|it| it[1] == Polynomial::constant(1)) else {
                    continue;
                };
                options.push(polynomial.substituted(
                    variable,
                    &Polynomial::variable(*name).minus(&rest),
                    &Polynomial::constant(1),
                )?);
            }
        }
        // A sum that is plainly positive is to stay so.
        options.retain(|it| it.len() < polynomial.len() && (polynomial.has_both_signs() || !it.has_both_signs()));
        Ok(options.into_iter().min_by_key(Polynomial::len))
    }

    pub fn sum(&self, polynomial: &Polynomial) -> Budgeted<Written> {
        if let Some(known) = self.known.borrow().get(polynomial) {
            return Ok(known.clone());
        }
        if polynomial.len() > MAX_TERMS {
            return Err(TooLarge);
        }
        let mut terms: Vec<_> = polynomial.terms().iter().collect();
        terms.sort_by_cached_key(|(monomial, _)| {
            let mut ranks: Vec<_> = monomial.powers().map(|(variable, _)| self.rank(variable)).collect();
            ranks.sort();
            (monomial.powers().map(|it| it.1).sum::<u32>(), ranks)
        });
        let term = |term: &(Monomial, IBig)| Fraction::from(&Polynomial::from_terms(vec![term.clone()]));
        let mut options = vec![self.joined(&terms.into_iter().map(term).collect::<Vec<_>>())?];
        if polynomial.len() > 2 {
            for parts in self.groupings(polynomial)? {
                options.push(self.joined(&parts)?);
            }
            if let Some(shorter) = self.contracted(polynomial)? {
                options.push(self.terms(&Fraction::from(&shorter).factored()?)?);
            }
        }
        let hides_sign = |it: &Written| {
            self.symbols.polynomial_sign(polynomial).is_some()
                && it.0.iter().any(|term| term.is_negative != it.0[0].is_negative)
        };
        let written = options
            .into_iter()
            .min_by_key(|it| it.effort() + if hides_sign(it) { SHOWN_SIGN } else { 0 })
            .unwrap_or_default();
        self.known.borrow_mut().insert(polynomial.clone(), written.clone());
        Ok(written)
    }

    /// In a product, rates go before the parameters that have a capital, and those before names, states and functions.
    fn rank(&self, variable: usize) -> (u8, usize) {
        match self.symbols.meaning(variable) {
            Meaning::Parameter(index) => {
                (self.symbols.study.parameters.keys()[*index].starts_with(char::is_uppercase).into(), *index)
            }
            Meaning::Named(text, _) if text.starts_with('(') => (2, variable),
            Meaning::Named(..) | Meaning::Measured(..) => (3, variable),
            Meaning::State(index) => (4, *index),
            Meaning::Unary(..) | Meaning::Binary(..) => (6, variable),
        }
    }

    fn symbol(&self, variable: usize) -> Budgeted<String> {
        let (study, inner) = (self.symbols.study, |value| self.fraction(value).map(|it| it.text()));
        Ok(match self.symbols.meaning(variable) {
            Meaning::State(index) => study.states.keys()[*index].clone(),
            Meaning::Parameter(index) => study.parameters.keys()[*index].clone(),
            Meaning::Named(text, _) | Meaning::Measured(text, _) => text.clone(),
            Meaning::Unary(operation, a) => format!("{}({})", Function::Elementary(*operation).name(), inner(a)?),
            Meaning::Binary(Binary::Min, a, b) => format!("min({}, {})", inner(a)?, inner(b)?),
            Meaning::Binary(Binary::Max, a, b) => format!("max({}, {})", inner(a)?, inner(b)?),
            Meaning::Binary(_, a, b) => format!("(({})^({}))", inner(a)?, inner(b)?),
        })
    }

    /// Whether a factor reads better with its signs turned, as `1 - p` does.
    fn is_turned(&self, factor: &Polynomial) -> bool {
        let focus = Points { samples: vec![self.focus], states: Vec::new() };
        let is_constant = |term: &(Monomial, IBig)| !self.symbols.has_states(term.0.variables());
        match self.symbols.polynomial_sign(factor) {
            _ if self.known_sum(factor).is_some() => false,
            Some(is_positive) => !is_positive,
            None if self.is_excess(factor) => false,
            None if self.symbols.has_states(factor.variables()) => {
                factor.terms().iter().find(|term| is_constant(term)).is_some_and(|term| term.1 < 0.into())
            }
            None => self.symbols.polynomial_values(factor, &focus)[0] < 0.0,
        }
    }

    /// `R0^2 - 1` for `(R0 - 1)*(R0 + 1)`.
    fn with_squares(&self, value: &Fraction) -> Budgeted<Fraction> {
        let mut value = value.clone();
        for variable in value.variables().iter().filter(|it| self.is_threshold(*it)) {
            let [below, above] = [-1, 1].map(|it| Polynomial::variable(variable).plus(&Polynomial::constant(it)));
            let power = |factor: &Polynomial| value.factors().find(|it| it.0 == factor).map(|it| it.1);
            if let Some(power) = power(&below).filter(|own| power(&above) == Some(*own)) {
                let pair = Fraction::of_factor(&below, -power).times(&Fraction::of_factor(&above, -power));
                value = value.times(&pair).times(&Fraction::of_factor(&below.times(&above)?, power));
            }
        }
        Ok(value)
    }

    /// If it `stands_alone`, a difference takes up its minus sign.
    fn product(&self, value: &Fraction, stands_alone: bool) -> Budgeted<Term> {
        let value = &self.with_squares(value)?;
        let mut factors: Vec<(&Polynomial, i32, bool)> =
            value.factors().map(|(it, power)| (it, power, self.is_turned(it))).collect();
        let turns = factors.iter().filter(|(_, power, is_turned)| *is_turned && power % 2 != 0).count();
        let mut is_negative = (*value.coefficient() < 0.into()) != (turns % 2 == 1);
        let takes_sign = |it: &&mut (&Polynomial, i32, bool)| {
            it.1 == 1
                && self.known_sum(it.0).is_none()
                && it.0.has_both_signs()
                && self.symbols.polynomial_sign(it.0).is_none()
        };
        if let Some(factor) = factors.iter_mut().find(takes_sign).filter(|_| is_negative && stands_alone) {
            (factor.2, is_negative) = (!factor.2, false);
        }
        factors.sort_by_key(|(factor, ..)| self.known_sum(factor).map_or((5, factor.len()), |it| self.rank(it)));
        let numbers = [value.coefficient().numerator().unsigned_abs(), value.coefficient().denominator().clone()];
        let mut sides = numbers.map(|number| Vec::from_iter((!number.is_one()).then(|| number.to_string())));
        let mut effort = SYMBOL * (sides[0].len() + sides[1].len());
        for (factor, power, is_turned) in factors {
            let (base, own) = match self.known_sum(factor) {
                Some(variable) => (self.symbol(variable)?, self.effort(variable)),
                None => {
                    let sum = self.sum(factor)?;
                    (
                        format!("({})", if is_turned { sum.clone().negated() } else { sum.clone() }.text()),
                        BRACKETS + sum.effort(),
                    )
                }
            };
            effort += own + usize::from(power.abs() > 1);
            sides[usize::from(power < 0)].push(if power.abs() == 1 { base } else { format!("{base}^{}", power.abs()) });
        }
        effort += if sides[0].is_empty() { SYMBOL } else { 0 } + usize::from(!sides[1].is_empty());
        let above = if sides[0].is_empty() { "1".into() } else { sides[0].join("*") };
        let text = if sides[1].is_empty() { above } else { format!("{above}/({})", sides[1].join("*")) };
        Ok(Term { is_negative, text, effort })
    }
}
