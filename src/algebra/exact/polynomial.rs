//! Sparse polynomials with integer coefficients.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use dashu_int::ops::{DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::budget::{Budgeted, TooLarge, charge, spend};
use super::monomial::{Monomial, VariableSet};

pub type Term = (Monomial, IBig);

/// Cheap to clone. Shorter polynomials come first in its order.
#[derive(Clone, Debug)]
pub struct Polynomial(Arc<Terms>);

#[derive(Debug)]
struct Terms {
    /// In decreasing order of their monomials. None is zero.
    terms: Vec<Term>,
    degrees: Monomial,
    variables: VariableSet,
    has_both_signs: bool,
    /// Set once that has been found out.
    is_primitive: OnceLock<()>,
}

impl Ord for Polynomial {
    fn cmp(&self, other: &Self) -> Ordering {
        if Arc::ptr_eq(&self.0, &other.0) {
            return Ordering::Equal;
        }
        let (mine, theirs) = (&self.0, &other.0);
        (self.len(), &theirs.degrees, &mine.terms).cmp(&(other.len(), &mine.degrees, &theirs.terms))
    }
}

impl PartialOrd for Polynomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Polynomial {}

fn merged(a: Vec<Term>, b: Vec<Term>) -> Vec<Term> {
    let mut sum = Vec::with_capacity(a.len() + b.len());
    let (mut a, mut b) = (a.into_iter().peekable(), b.into_iter().peekable());
    while let (Some(first), Some(second)) = (a.peek(), b.peek()) {
        match first.0.cmp(&second.0) {
            Ordering::Greater => sum.extend(a.next()),
            Ordering::Less => sum.extend(b.next()),
            Ordering::Equal => {
                let term = a.next().zip(b.next()).map(|(first, second)| (first.0, first.1 + second.1));
                sum.extend(term.filter(|term| !term.1.is_zero()));
            }
        }
    }
    sum.extend(a.chain(b));
    sum
}

/// Multiplying by one term keeps the order, so the partial products need only be merged.
fn product(short: &[Term], long: &[Term]) -> Budgeted<Vec<Term>> {
    match short {
        [] => Ok(Vec::new()),
        [(monomial, size)] => {
            long.iter().map(|term| Ok((term.0.times(monomial).ok_or(TooLarge)?, &term.1 * size))).collect()
        }
        _ => {
            let (first, second) = short.split_at(short.len() / 2);
            Ok(merged(product(first, long)?, product(second, long)?))
        }
    }
}

impl Polynomial {
    fn from_sorted(terms: Vec<Term>) -> Self {
        let degrees = terms.iter().fold(Monomial::ONE, |most, term| most.lcm(&term.0));
        let has_both_signs = terms.iter().any(|term| term.1.sign() != terms[0].1.sign());
        Self(Arc::new(Terms {
            terms,
            degrees,
            variables: degrees.variables(),
            has_both_signs,
            is_primitive: OnceLock::new(),
        }))
    }

    pub fn from_terms(mut terms: Vec<Term>) -> Self {
        terms.sort_by_key(|term| std::cmp::Reverse(term.0));
        terms.dedup_by(|later, kept| {
            let is_like = later.0 == kept.0;
            if is_like {
                kept.1 += &later.1;
            }
            is_like
        });
        terms.retain(|term| !term.1.is_zero());
        Self::from_sorted(terms)
    }

    pub fn constant(value: impl Into<IBig>) -> Self {
        Self::from_terms(vec![(Monomial::ONE, value.into())])
    }

    pub fn variable(variable: usize) -> Self {
        Self::from_sorted(vec![(Monomial::ONE.with(variable, 1).expect("a variable has a place"), IBig::ONE)])
    }

    pub fn terms(&self) -> &[Term] {
        &self.0.terms
    }

    pub fn len(&self) -> usize {
        self.0.terms.len()
    }

    pub fn is_zero(&self) -> bool {
        self.0.terms.is_empty()
    }

    pub fn variables(&self) -> VariableSet {
        self.0.variables
    }

    pub fn has_both_signs(&self) -> bool {
        self.0.has_both_signs
    }

    pub fn degree(&self, variable: usize) -> u32 {
        self.0.degrees.power(variable)
    }

    pub fn as_variable(&self) -> Option<usize> {
        let variable = self.variables().only().filter(|&it| self.len() == 1 && self.degree(it) == 1)?;
        self.0.terms[0].1.is_one().then_some(variable)
    }

    /// What a step on one term costs, which grows with its coefficient.
    fn weight(&self) -> usize {
        let words = |term: &Term| term.1.as_sign_words().1.len();
        1 + self.terms().first().into_iter().chain(self.terms().last()).map(words).max().unwrap_or(0) / 3
    }

    pub fn negated(&self) -> Self {
        self.scaled(&IBig::NEG_ONE)
    }

    pub fn scaled(&self, factor: &IBig) -> Self {
        let terms = self.terms().iter().filter(|_| !factor.is_zero());
        Self::from_sorted(terms.map(|term| (term.0, &term.1 * factor)).collect())
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self::from_sorted(merged(self.0.terms.clone(), other.0.terms.clone()))
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    pub fn times(&self, other: &Self) -> Budgeted<Self> {
        spend(4 + self.len() * other.len() * self.weight() * other.weight())?;
        let (short, long) = if self.len() < other.len() { (self, other) } else { (other, self) };
        product(short.terms(), long.terms()).map(Self::from_sorted)
    }

    pub fn power(&self, exponent: u32) -> Budgeted<Self> {
        (0..exponent).try_fold(Self::constant(1), |power, _| power.times(self))
    }

    /// The quotient, if the division is exact.
    pub fn over(&self, divisor: &Self) -> Budgeted<Option<Self>> {
        let divide = |a: &Term, b: &Term| {
            let (monomial, (quotient, remainder)) = (a.0.over(&b.0)?, (&a.1).div_rem(&b.1));
            remainder.is_zero().then_some((monomial, quotient))
        };
        let (Some((leading, others)), Some(last)) = (divisor.terms().split_first(), self.terms().last()) else {
            return Ok((!divisor.is_zero()).then(|| self.clone()));
        };
        // Most trial divisions fail, and their degrees or their last terms show it at once.
        let room = self.0.degrees.over(&divisor.0.degrees);
        let Some(room) = room.filter(|_| divide(last, others.last().unwrap_or(leading)).is_some()) else {
            return Ok(None);
        };
        // The dividend is read in order, and only what has been subtracted from it is kept in a map.
        let (mut dividend, mut subtracted) = (self.terms().iter().peekable(), BTreeMap::<Monomial, IBig>::new());
        let mut quotient = Vec::new();
        while let Some(top) = dividend.peek().map(|term| term.0).max(subtracted.keys().next_back().copied()) {
            let own = dividend.next_if(|term| term.0 == top).map_or(IBig::ZERO, |term| term.1.clone());
            let size = own - subtracted.remove(&top).unwrap_or_default();
            if size.is_zero() {
                continue;
            }
            spend(2 * divisor.len() * divisor.weight())?;
            let Some(term) = divide(&(top, size), leading).filter(|term| room.over(&term.0).is_some()) else {
                return Ok(None);
            };
            for other in others {
                *subtracted.entry(term.0.times(&other.0).ok_or(TooLarge)?).or_default() += &term.1 * &other.1;
            }
            quotient.push(term);
        }
        Ok(Some(Self::from_sorted(quotient)))
    }

    /// The integer and the monomial that divide every term, and the rest, whose first coefficient is positive.
    pub fn primitive(&self) -> (IBig, Monomial, Self) {
        let Some((first, others)) = self.terms().split_first() else {
            return (IBig::ZERO, Monomial::ONE, Self::constant(1));
        };
        if self.0.is_primitive.get().is_some() {
            return (IBig::ONE, Monomial::ONE, self.clone());
        }
        let monomial = others.iter().fold(first.0, |common, term| common.gcd(&term.0));
        let mut content: UBig = (&first.1).unsigned_abs();
        for term in others {
            if content.is_one() {
                break;
            }
            // A remainder costs far less than a greatest common divisor, and is most often zero.
            let rest = (&term.1).unsigned_abs() % &content;
            content = if rest.is_zero() { content } else { content.gcd(rest) };
        }
        charge(self.len() * self.weight().pow(2) / 2);
        if content.is_one() && first.1.sign() == Sign::Positive && monomial == Monomial::ONE {
            self.0.is_primitive.get_or_init(|| ());
            return (IBig::ONE, monomial, self.clone());
        }
        let content = IBig::from_parts(first.1.sign(), content);
        let divided = |term: &Term| (term.0.over(&monomial).expect("it divides each"), &term.1 / &content);
        let rest = Self::from_sorted(self.terms().iter().map(divided).collect());
        (content, monomial, rest)
    }

    /// What multiplies each power of a variable, from the zeroth up.
    pub fn coefficients(&self, variable: usize) -> Vec<Self> {
        charge(2 + self.len() / 2);
        let mut groups = vec![Vec::new(); self.degree(variable) as usize + 1];
        for term in self.terms() {
            groups[term.0.power(variable) as usize].push((term.0.without(variable), term.1.clone()));
        }
        groups.into_iter().map(Self::from_sorted).collect()
    }

    /// What multiplies each monomial in some of the variables.
    pub fn collected(&self, variables: VariableSet) -> BTreeMap<Monomial, Self> {
        let mut groups = BTreeMap::<Monomial, Vec<Term>>::new();
        for (monomial, size) in self.terms() {
            let rest = (variables & self.variables()).iter().fold(*monomial, Monomial::without);
            groups.entry(monomial.over(&rest).expect("it is a part")).or_default().push((rest, size.clone()));
        }
        groups.into_iter().map(|(monomial, terms)| (monomial, Self::from_sorted(terms))).collect()
    }

    /// `[b, a]` if this is `a*variable + b`, where `a` may be zero.
    pub fn linear(&self, variable: usize) -> Option<[Self; 2]> {
        let mut parts = Some(self).filter(|it| it.degree(variable) <= 1)?.coefficients(variable).into_iter();
        Some([(); 2].map(|()| parts.next().unwrap_or_else(|| Self::constant(0))))
    }

    pub fn derivative(&self, variable: usize) -> Self {
        let lowered = |(monomial, size): &Term| {
            let power = monomial.power(variable);
            Some((monomial.with(variable, power.checked_sub(1)?)?, size * power))
        };
        Self::from_sorted(self.terms().iter().filter_map(lowered).collect())
    }

    /// With a quotient in place of a variable, and multiplied by its denominator to the degree in that variable.
    pub fn substituted(&self, variable: usize, numerator: &Self, denominator: &Self) -> Budgeted<Self> {
        let (mut sum, mut power) = (Self::constant(0), Self::constant(1));
        for (count, coefficient) in self.coefficients(variable).iter().rev().enumerate() {
            power = if count == 0 { power } else { power.times(denominator)? };
            sum = sum.times(numerator)?.plus(&coefficient.times(&power)?);
        }
        Ok(sum)
    }

    /// `(k, q, r)` with `lᵏ·self = q·divisor + r`, where `l` is the divisor's leading coefficient in the variable, and
    /// `r` has a lower degree in it.
    pub fn pseudo_divided(&self, divisor: &Self, variable: usize) -> Budgeted<(u32, Self, Self)> {
        let top = |polynomial: &Self| polynomial.coefficients(variable).pop().expect("there is a zeroth");
        let (leading, mut count, mut quotient, mut rest) = (top(divisor), 0, Self::constant(0), self.clone());
        while let Some(excess) = rest.degree(variable).checked_sub(divisor.degree(variable)).filter(|_| !rest.is_zero())
        {
            let shift = Self::variable(variable).power(excess)?;
            let term = match top(&rest).over(&leading)? {
                Some(exact) => exact.times(&shift)?,
                None => {
                    let term = top(&rest).times(&shift)?;
                    (count, quotient, rest) = (count + 1, quotient.times(&leading)?, rest.times(&leading)?);
                    term
                }
            };
            (quotient, rest) = (quotient.plus(&term), rest.minus(&term.times(divisor)?));
        }
        Ok((count, quotient, rest))
    }
}

/// As text such as `3*v0^2*v4 + -1*v1`, which is easy to read in any language.
impl Serialize for Polynomial {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let power =
            |(variable, power)| if power == 1 { format!("*v{variable}") } else { format!("*v{variable}^{power}") };
        let term = |(monomial, size): &Term| size.to_string() + &monomial.powers().map(power).collect::<String>();
        serializer.serialize_str(&self.terms().iter().map(term).collect::<Vec<_>>().join(" + "))
    }
}

impl<'de> Deserialize<'de> for Polynomial {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let term = |text: &str| {
            let mut parts = text.split('*');
            let size = parts.next()?.parse().ok()?;
            let monomial = parts.try_fold(Monomial::ONE, |monomial, part| {
                let (variable, power) = part.split_once('^').unwrap_or((part, "1"));
                monomial.times(&Monomial::ONE.with(variable.strip_prefix('v')?.parse().ok()?, power.parse().ok()?)?)
            })?;
            Some((monomial, size))
        };
        let terms: Option<_> = String::deserialize(deserializer)?.split_terminator(" + ").map(term).collect();
        terms.map(Self::from_terms).ok_or_else(|| de::Error::custom("this is no polynomial"))
    }
}
