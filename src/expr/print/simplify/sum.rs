//! Sums of products of powers, in which like terms and like factors meet. Order is kept, but equality ignores it.

use std::rc::Rc;

use crate::expr::operation::{Binary, Unary};

/// A coefficient. Decimals stay decimals and fractions stay fractions; `below` is not negative.
#[derive(Clone, Copy)]
pub struct Ratio {
    pub above: f64,
    pub below: f64,
}

/// No terms is zero.
#[derive(Clone, Default)]
pub struct Sum(pub Vec<Term>);

#[derive(Clone)]
pub struct Term {
    pub ratio: Ratio,
    /// No two have the same base.
    pub factors: Vec<Factor>,
}

#[derive(Clone, PartialEq)]
pub struct Factor {
    pub base: Base,
    pub exponent: Sum,
}

#[derive(Clone, PartialEq)]
pub enum Base {
    Pi,
    Variable(usize),
    Group(Rc<Sum>),
    Call(Head, Rc<[Sum]>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Head {
    Unary(Unary),
    Binary(Binary),
    If,
}

impl Ratio {
    pub const ONE: Self = Self { above: 1.0, below: 1.0 };

    pub fn new(above: f64, below: f64) -> Self {
        let is_whole = |value: f64| value.fract() == 0.0 && value.abs() < 1e15;
        let quotient = above / below;
        if is_whole(quotient) && above != 0.0 && quotient != 0.0 {
            return Self { above: quotient, below: 1.0 };
        }
        let (mut divisor, mut rest) = if is_whole(above) && is_whole(below) { (below, above) } else { (1.0, 0.0) };
        while rest != 0.0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        let divisor = divisor.abs().max(1.0).copysign(below);
        Self { above: above / divisor, below: below / divisor }
    }

    pub fn value(self) -> f64 {
        self.above / self.below
    }

    pub fn times(self, other: Self) -> Self {
        Self::new(self.above * other.above, self.below * other.below)
    }

    pub fn inverse(self) -> Self {
        Self::new(self.below, self.above)
    }

    fn plus(self, other: Self) -> Self {
        let (left, right, below) = match self.below == other.below {
            true => (self.above, other.above, self.below),
            false => (self.above * other.below, other.above * self.below, self.below * other.below),
        };
        // 0.1*3 - 0.3 is zero to whoever wrote it.
        let is_noise = (left + right).abs() < 4.0 * f64::EPSILON * left.abs();
        Self::new(if is_noise { 0.0 } else { left + right }, below)
    }
}

fn same_members<T: PartialEq>(a: &[T], b: &[T]) -> bool {
    a.len() == b.len() && a.iter().all(|member| b.contains(member))
}

impl PartialEq for Sum {
    fn eq(&self, other: &Self) -> bool {
        same_members(&self.0, &other.0)
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        self.ratio.value() == other.ratio.value() && same_members(&self.factors, &other.factors)
    }
}

impl Term {
    pub const ONE: Self = Self { ratio: Ratio::ONE, factors: Vec::new() };

    pub fn is_negative(&self) -> bool {
        self.ratio.above < 0.0
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut factors = self.factors.clone();
        for factor in &other.factors {
            match factors.iter_mut().find(|known| known.base == factor.base) {
                Some(known) => known.exponent = known.exponent.plus(&factor.exponent),
                None => factors.push(factor.clone()),
            }
        }
        factors.retain(|factor| !factor.exponent.0.is_empty());
        Self { ratio: self.ratio.times(other.ratio), factors }
    }

    /// Only a whole power may be shared out: the root of `x*y` has a value where those of `x` and `y` have none.
    pub fn whole_power(&self, power: f64) -> Self {
        let ratio = if power < 0.0 { self.ratio.inverse() } else { self.ratio };
        let raised = |factor: &Factor| Factor { exponent: factor.exponent.scaled(power), ..factor.clone() };
        Self {
            ratio: Ratio::new(libm::pow(ratio.above, power.abs()), libm::pow(ratio.below, power.abs())),
            factors: self.factors.iter().map(raised).collect(),
        }
    }
}

impl Factor {
    /// The sum that this is, if it is one in brackets with no exponent.
    pub fn as_group(&self) -> Option<&Sum> {
        match &self.base {
            Base::Group(sum) if self.exponent.as_number() == Some(1.0) => Some(sum),
            _ => None,
        }
    }
}

impl From<Term> for Sum {
    /// Brackets that hold the whole term are dropped.
    fn from(term: Term) -> Self {
        match &term.factors[..] {
            _ if term.ratio.value() == 0.0 => Self::default(),
            [only] if let Some(sum) = only.as_group().filter(|_| term.ratio.value().abs() == 1.0) => {
                sum.scaled(term.ratio.value())
            }
            _ => Self(vec![term]),
        }
    }
}

impl Sum {
    pub fn constant(ratio: Ratio) -> Self {
        Term { ratio, factors: Vec::new() }.into()
    }

    pub fn number(value: f64) -> Self {
        Self::constant(Ratio::new(value, 1.0))
    }

    pub fn of(base: Base) -> Self {
        Term { ratio: Ratio::ONE, factors: vec![Factor { base, exponent: Self::number(1.0) }] }.into()
    }

    pub fn as_number(&self) -> Option<f64> {
        match &self.0[..] {
            [] => Some(0.0),
            [only] if only.factors.is_empty() => Some(only.ratio.value()),
            _ => None,
        }
    }

    pub fn is_all_negative(&self) -> bool {
        !self.0.is_empty() && self.0.iter().all(Term::is_negative)
    }

    /// As one term: several go in brackets, with their sign outside if all are negative.
    pub fn as_term(&self) -> Term {
        let sign = if self.is_all_negative() { -1.0 } else { 1.0 };
        match &self.0[..] {
            [] => Term { ratio: Ratio::new(0.0, 1.0), factors: Vec::new() },
            [only] => only.clone(),
            _ => {
                let group = Factor { base: Base::Group(self.scaled(sign).into()), exponent: Self::number(1.0) };
                Term { ratio: Ratio::new(sign, 1.0), factors: vec![group] }
            }
        }
    }

    /// `by` is not zero.
    fn scaled(&self, by: f64) -> Self {
        Self(self.0.iter().map(|term| Term { ratio: term.ratio.times(Ratio::new(by, 1.0)), ..term.clone() }).collect())
    }

    pub fn negated(&self) -> Self {
        self.scaled(-1.0)
    }

    pub fn plus(&self, other: &Self) -> Self {
        let mut terms = self.0.clone();
        for term in &other.0 {
            match terms.iter_mut().find(|known| same_members(&known.factors, &term.factors)) {
                Some(known) => known.ratio = known.ratio.plus(term.ratio),
                None => terms.push(term.clone()),
            }
        }
        terms.retain(|term| term.ratio.value() != 0.0);
        Self(terms)
    }

    pub fn times(&self, other: &Self) -> Self {
        self.as_term().times(&other.as_term()).into()
    }

    pub fn power(&self, exponent: &Self) -> Self {
        let term = self.as_term();
        let is_bare = |factor: &Factor| term.ratio.value() == 1.0 && factor.exponent.as_number() == Some(1.0);
        // A number such as 10 keeps a large exponent as written.
        let most = if term.ratio.value().abs() == 1.0 { f64::MAX } else { 4.0 };
        let base = match (exponent.as_number(), &term.factors[..]) {
            (Some(0.0), _) => return Self::number(1.0),
            (Some(whole), _) if whole.fract() == 0.0 && whole.abs() <= most => return term.whole_power(whole).into(),
            (_, [only]) if is_bare(only) => only.base.clone(),
            _ => Base::Group(self.clone().into()),
        };
        Term { ratio: Ratio::ONE, factors: vec![Factor { base, exponent: exponent.clone() }] }.into()
    }

    /// Roughly how many signs it takes to print.
    pub fn size(&self) -> usize {
        let factor = |factor: &Factor| {
            let base = match &factor.base {
                Base::Pi | Base::Variable(_) => 1,
                Base::Group(sum) => 1 + sum.size(),
                Base::Call(_, arguments) => 1 + arguments.iter().map(Self::size).sum::<usize>(),
            };
            base + factor.exponent.as_number().map_or_else(|| factor.exponent.size(), |n| usize::from(n.abs() != 1.0))
        };
        let coefficient = |Term { ratio, factors }: &Term| {
            usize::from(factors.is_empty() || ratio.value().abs() != 1.0) + usize::from(ratio.below != 1.0)
        };
        self.0.iter().map(|term| 1 + coefficient(term) + term.factors.iter().map(factor).sum::<usize>()).sum()
    }
}
