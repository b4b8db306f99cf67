//! Products of powers of variables, packed so that they compare and multiply a word at a time.

use std::ops::{BitAnd, BitOr, Sub};

pub const MAX_VARIABLES: usize = 64;
/// The top bit of each byte stays clear, and shows an overflow or a borrow.
const GUARDS: u64 = 0x8080_8080_8080_8080;
const MAX_POWER: u32 = 127;

/// Ordered lexicographically, with variable 0 the most significant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Monomial([u64; MAX_VARIABLES / 8]);

fn shift(variable: usize) -> usize {
    56 - 8 * (variable % 8)
}

/// Byte by byte, how far `a` is above `b`.
fn excess(a: u64, b: u64) -> u64 {
    let difference = (a | GUARDS) - b;
    let is_above = difference & GUARDS;
    difference & (is_above - (is_above >> 7))
}

impl Monomial {
    pub const ONE: Self = Self([0; MAX_VARIABLES / 8]);

    pub fn power(&self, variable: usize) -> u32 {
        (self.0[variable / 8] >> shift(variable)) as u32 & 0xff
    }

    /// `None` if the variable or the power is too high.
    pub fn with(mut self, variable: usize, power: u32) -> Option<Self> {
        let word = self.0.get_mut(variable / 8).filter(|_| power <= MAX_POWER)?;
        *word = *word & !(0xff << shift(variable)) | u64::from(power) << shift(variable);
        Some(self)
    }

    pub fn without(mut self, variable: usize) -> Self {
        self.0[variable / 8] &= !(0xff << shift(variable));
        self
    }

    /// `None` if that sets a guard bit.
    #[inline(always)]
    fn combined(mut self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Option<Self> {
        let mut all = 0;
        for (word, other) in self.0.iter_mut().zip(other.0) {
            *word = operation(*word, other);
            all |= *word;
        }
        (all & GUARDS == 0).then_some(self)
    }

    #[inline]
    pub fn times(&self, other: &Self) -> Option<Self> {
        self.combined(other, |a, b| a + b)
    }

    #[inline]
    pub fn over(&self, other: &Self) -> Option<Self> {
        self.combined(other, |a, b| ((a | GUARDS) - b) ^ GUARDS)
    }

    #[inline]
    pub fn gcd(&self, other: &Self) -> Self {
        self.combined(other, |a, b| a - excess(a, b)).unwrap_or_default()
    }

    #[inline]
    pub fn lcm(&self, other: &Self) -> Self {
        self.combined(other, |a, b| b + excess(a, b)).unwrap_or_default()
    }

    pub fn variables(&self) -> VariableSet {
        // The guard of each byte that is not zero is set, and one product gathers the eight guards in reverse order.
        let gathered = |word: u64| ((((word + !GUARDS) & GUARDS) >> 7).wrapping_mul(0x8040_2010_0804_0201)) >> 56;
        VariableSet(self.0.iter().rev().fold(0, |set, &word| set << 8 | gathered(word)))
    }

    /// Each variable that occurs, with its power.
    pub fn powers(&self) -> impl Iterator<Item = (usize, u32)> {
        self.variables().iter().map(|variable| (variable, self.power(variable)))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct VariableSet(u64);

impl VariableSet {
    pub const EMPTY: Self = Self(0);

    pub fn of(variable: usize) -> Self {
        Self(1 << variable)
    }

    pub fn contains(self, variable: usize) -> bool {
        self.0 >> variable & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The variable, if there is exactly one.
    pub fn only(self) -> Option<usize> {
        (self.len() == 1).then(|| self.0.trailing_zeros() as usize)
    }

    pub fn iter(self) -> impl Iterator<Item = usize> + Clone {
        let rests = std::iter::successors(Some(self.0), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
    }
}

impl BitOr for VariableSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for VariableSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for VariableSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl FromIterator<usize> for VariableSet {
    fn from_iter<I: IntoIterator<Item = usize>>(variables: I) -> Self {
        variables.into_iter().map(Self::of).collect()
    }
}

impl FromIterator<Self> for VariableSet {
    fn from_iter<I: IntoIterator<Item = Self>>(sets: I) -> Self {
        sets.into_iter().fold(Self::EMPTY, BitOr::bitor)
    }
}
