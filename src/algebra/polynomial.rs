//! Sparse polynomials in several symbols, with exact integer coefficients.
//!
//! An operation gives `None` when a coefficient or a power overflows, or the result is too large to be of use.

pub const MAX_SYMBOLS: usize = 48;
const MAX_TERMS: usize = 4_000;
const MAX_PRODUCTS: usize = 60_000;

pub type Powers = [u8; MAX_SYMBOLS];
pub type Term = (Powers, i64);

/// Terms are in increasing lexicographic order of their powers, and none is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(Vec<Term>);

fn combine(a: &Powers, b: &Powers, operation: fn(u8, u8) -> Option<u8>) -> Option<Powers> {
    let mut powers = *a;
    for (power, &other) in powers.iter_mut().zip(b) {
        *power = operation(*power, other)?;
    }
    Some(powers)
}

fn greatest_common_divisor(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { greatest_common_divisor(b, a % b) }
}

impl Polynomial {
    pub fn constant(value: i64) -> Self {
        Self(if value == 0 { Vec::new() } else { vec![([0; MAX_SYMBOLS], value)] })
    }

    pub fn power_of(symbol: usize, power: u8) -> Self {
        let mut powers = [0; MAX_SYMBOLS];
        powers[symbol] = power;
        Self(vec![(powers, 1)])
    }

    pub fn collect(mut terms: Vec<Term>) -> Option<Self> {
        terms.sort_by_key(|term| term.0);
        let mut merged = Vec::new();
        for like in terms.chunk_by(|a, b| a.0 == b.0) {
            let sum = like.iter().try_fold(0_i64, |sum, term| sum.checked_add(term.1))?;
            // Coefficients stay exact as floating-point numbers.
            if sum.unsigned_abs() > 1 << 53 {
                return None;
            }
            merged.extend((sum != 0).then_some((like[0].0, sum)));
        }
        (merged.len() <= MAX_TERMS).then_some(Self(merged))
    }

    pub fn terms(&self) -> &[Term] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.0.iter().all(|term| term.0 == [0; MAX_SYMBOLS])
    }

    pub fn degree(&self, symbol: usize) -> u8 {
        self.0.iter().map(|term| term.0[symbol]).max().unwrap_or(0)
    }

    fn degrees(&self) -> Powers {
        self.0
            .iter()
            .fold([0; MAX_SYMBOLS], |most, term| std::array::from_fn(|symbol| most[symbol].max(term.0[symbol])))
    }

    /// The power of the symbol that divides every term.
    pub fn order(&self, symbol: usize) -> u8 {
        self.0.iter().map(|term| term.0[symbol]).min().unwrap_or(0)
    }

    /// What multiplies this power of the symbol.
    pub fn coefficient(&self, symbol: usize, power: u8) -> Self {
        let terms = self.0.iter().filter(|term| term.0[symbol] == power).copied().collect();
        Self(terms).lowered(symbol, power)
    }

    /// Without the terms in the highest power of the symbol.
    pub fn tail(&self, symbol: usize) -> Self {
        let degree = self.degree(symbol);
        Self(self.0.iter().filter(|term| term.0[symbol] < degree).copied().collect())
    }

    /// Divided by a power of the symbol, which is at most its order.
    pub fn lowered(mut self, symbol: usize, power: u8) -> Self {
        self.0.iter_mut().for_each(|term| term.0[symbol] -= power);
        self
    }

    /// The integer factor, and the rest, whose last coefficient is positive.
    pub fn primitive(mut self) -> (i64, Self) {
        let sign = self.0.last().map_or(1, |term| term.1.signum());
        let content = sign * self.0.iter().fold(0, |divisor, term| greatest_common_divisor(divisor, term.1)).max(1);
        self.0.iter_mut().for_each(|term| term.1 /= content);
        (content, self)
    }

    pub fn negated(mut self) -> Self {
        self.0.iter_mut().for_each(|term| term.1 = -term.1);
        self
    }

    pub fn plus(&self, other: &Self) -> Option<Self> {
        Self::collect([&self.0[..], &other.0].concat())
    }

    pub fn times(&self, other: &Self) -> Option<Self> {
        if self.0.len() * other.0.len() > MAX_PRODUCTS {
            return None;
        }
        let (short, long) = if self.0.len() < other.0.len() { (self, other) } else { (other, self) };
        let pairs = short.0.iter().flat_map(|a| long.0.iter().map(move |b| (a, b)));
        let product = |(a, b): (&Term, &Term)| Some((combine(&a.0, &b.0, u8::checked_add)?, a.1.checked_mul(b.1)?));
        Self::collect(pairs.map(product).collect::<Option<_>>()?)
    }

    /// The quotient, if the division is exact and the quotient not much longer than this.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        let divide =
            |a: &Term, b: &Term| (a.1 % b.1 == 0).then_some((combine(&a.0, &b.0, u8::checked_sub)?, a.1 / b.1));
        let (last, others) = divisor.0.split_last()?;
        divide(self.0.first()?, &divisor.0[0])?;
        divide(self.0.last()?, last)?;
        // Most trial divisions fail, and their degrees or their values at 1 show it at once.
        let room = combine(&self.degrees(), &divisor.degrees(), u8::checked_sub)?;
        let at_one = |polynomial: &Self| polynomial.0.iter().map(|term| i128::from(term.1)).sum::<i128>();
        if at_one(self).checked_rem(at_one(divisor)).unwrap_or(at_one(self)) != 0 {
            return None;
        }
        let mut rest: std::collections::BTreeMap<Powers, i64> = self.0.iter().copied().collect();
        let mut quotient = Vec::new();
        while let Some(leading) = rest.pop_last() {
            let term = divide(&leading, last).filter(|_| quotient.len() < 2 * self.0.len() + 20)?;
            combine(&room, &term.0, u8::checked_sub)?;
            for other in others {
                let powers = combine(&term.0, &other.0, u8::checked_add)?;
                let left = rest.remove(&powers).unwrap_or(0).checked_sub(term.1.checked_mul(other.1)?)?;
                rest.extend((left != 0).then_some((powers, left)));
            }
            quotient.push(term);
        }
        Self::collect(quotient)
    }

    /// The remainder by `divisor` as polynomials in the symbol, times a power of the divisor's leading coefficient.
    pub fn remainder(&self, divisor: &Self, symbol: usize) -> Option<Self> {
        let degree = divisor.degree(symbol);
        let (leading, tail) = (divisor.coefficient(symbol, degree), divisor.tail(symbol).negated());
        let mut rest = self.clone();
        while rest.degree(symbol) >= degree {
            let top = rest.degree(symbol);
            let factor = rest.coefficient(symbol, top).times(&Self::power_of(symbol, top - degree))?;
            rest = rest.tail(symbol).times(&leading)?.plus(&factor.times(&tail)?)?;
        }
        Some(rest)
    }
}
