//! Sets of signs, and their arithmetic.

use std::ops::{Add, BitAnd, BitOr, Mul, Neg, Not};

use serde::{Deserialize, Serialize};

use crate::expr::Interval;
use crate::expr::ast::Relation;

/// The signs that a number may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Signs(u8);

const WORDS: [&str; 8] = ["none", "< 0", "= 0", "<= 0", "> 0", "!= 0", ">= 0", "any"];

impl Signs {
    pub const NONE: Self = Self(0);
    pub const NEGATIVE: Self = Self(1);
    pub const ZERO: Self = Self(2);
    pub const NONPOSITIVE: Self = Self(3);
    pub const POSITIVE: Self = Self(4);
    pub const NONZERO: Self = Self(5);
    pub const NONNEGATIVE: Self = Self(6);
    pub const ANY: Self = Self(7);

    /// Of a difference whose sides are so related. `~` is no matter of signs.
    pub fn of_relation(relation: Relation) -> Option<Self> {
        Some(match relation {
            Relation::Less => Self::NEGATIVE,
            Relation::LessOrEqual => Self::NONPOSITIVE,
            Relation::Greater => Self::POSITIVE,
            Relation::GreaterOrEqual => Self::NONNEGATIVE,
            Relation::Equal => Self::ZERO,
            Relation::NotEqual => Self::NONZERO,
            Relation::About => return None,
        })
    }

    /// An empty interval tells nothing.
    pub fn of_interval(interval: Interval) -> Self {
        let Interval { lo, hi } = if interval.is_empty() { Interval::ENTIRE } else { interval };
        Self(u8::from(lo < 0.0) | u8::from(lo <= 0.0 && hi >= 0.0) << 1 | u8::from(hi > 0.0) << 2)
    }

    pub fn of_integer(value: &dashu_int::IBig) -> Self {
        Self(1 << (value.cmp(&dashu_int::IBig::ZERO) as i8 + 1))
    }

    pub fn is_within(self, other: Self) -> bool {
        self & other == self
    }

    pub fn meets(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    /// Whether it is surely positive, or surely negative.
    pub fn is_strict(self) -> bool {
        self == Self::POSITIVE || self == Self::NEGATIVE
    }

    /// Whether it keeps to one side of zero.
    pub fn is_one_sided(self) -> bool {
        !Self::NONZERO.is_within(self)
    }

    pub fn power(self, exponent: u32) -> Self {
        match exponent {
            0 => Self::POSITIVE,
            _ if exponent % 2 == 1 || !self.meets(Self::NEGATIVE) => self,
            _ => self & Self::ZERO | Self::POSITIVE,
        }
    }

    /// Each sign on its own.
    pub fn each(self) -> impl Iterator<Item = Self> {
        [Self::NEGATIVE, Self::ZERO, Self::POSITIVE].into_iter().filter(move |sign| sign.meets(self))
    }

    fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::NONE }
    }
}

impl BitAnd for Signs {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The complement.
impl Not for Signs {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ Self::ANY.0)
    }
}

impl Neg for Signs {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0 & 2 | (self.0 & 1) << 2 | self.0 >> 2)
    }
}

impl Mul for Signs {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        other.when(self.meets(Self::POSITIVE))
            | (-other).when(self.meets(Self::NEGATIVE))
            | Self::ZERO.when(self.meets(Self::ZERO))
    }
}

impl Add for Signs {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        (self | other) & Self::NONZERO | Self::ZERO.when(self.meets(-other))
    }
}

impl From<Signs> for String {
    fn from(signs: Signs) -> Self {
        WORDS[usize::from(signs.0)].into()
    }
}

impl TryFrom<String> for Signs {
    type Error = String;

    fn try_from(word: String) -> Result<Self, String> {
        (0..).zip(WORDS).find(|(_, known)| *known == word).map(|(bits, _)| Self(bits)).ok_or("unknown signs".into())
    }
}
