//! And/or formulas over the signs of polynomials.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{BitAnd, BitOr, Not};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::signs::Signs;
use crate::algebra::exact::{Budgeted, Fraction, Polynomial, Product, VariableSet, budget};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Formula {
    /// The product has one of these signs.
    Sign(Arc<Product>, Signs),
    All(Arc<[Formula]>),
    Any(Arc<[Formula]>),
}

impl From<bool> for Formula {
    fn from(truth: bool) -> Self {
        if truth { Self::All(Arc::default()) } else { Self::Any(Arc::default()) }
    }
}

impl Formula {
    /// With primitive factors to the power 1 or 2, so that equal conditions look alike.
    pub fn sign(product: &Product, signs: Signs) -> Self {
        let (mut constant, mut powers) = (Signs::POSITIVE, BTreeMap::new());
        for (factor, power) in product.0.iter().filter(|(_, power)| *power > 0) {
            let (content, monomial, rest) = factor.primitive();
            constant = constant * Signs::of_integer(&content).power(*power);
            let variables = monomial.powers().map(|(variable, times)| (Polynomial::variable(variable), times));
            for (part, times) in variables.chain((rest.len() > 1).then_some((rest, 1))) {
                *powers.entry(part).or_insert(0) += times * (power % 2);
            }
        }
        if constant == Signs::ZERO || powers.is_empty() || signs == Signs::ANY || signs == Signs::NONE {
            return constant.meets(signs).into();
        }
        let is_about_zero = signs == -signs;
        let reduced = powers.into_iter().map(|(part, power)| (part, if is_about_zero { 1 } else { 2 - power % 2 }));
        Self::Sign(Product(reduced.collect()).into(), signs * constant)
    }

    pub fn polynomial(polynomial: &Polynomial, signs: Signs) -> Self {
        Self::sign(&polynomial.clone().into(), signs)
    }

    /// It means something only where the denominator is not zero.
    pub fn fraction(fraction: &Fraction, signs: Signs) -> Self {
        let above = fraction.numerator();
        Self::sign(&if signs == -signs { above } else { above.times(&fraction.denominator()) }, signs)
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(parts, true)
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(parts, false)
    }

    /// Flat and sorted, with one condition for each product.
    fn joined(parts: impl IntoIterator<Item = Self>, is_all: bool) -> Self {
        let (neutral, absorbing) = if is_all { (Signs::ANY, Signs::NONE) } else { (Signs::NONE, Signs::ANY) };
        let (mut signs, mut others) = (BTreeMap::new(), BTreeSet::new());
        for whole in parts {
            for part in if is_all { whole.conjuncts() } else { whole.disjuncts() } {
                if let Self::Sign(product, own) = part {
                    let all = signs.entry(product.clone()).or_insert(neutral);
                    *all = if is_all { *all & *own } else { *all | *own };
                    if *all == absorbing {
                        return (!is_all).into();
                    }
                } else if part.is(!is_all) {
                    return (!is_all).into();
                } else {
                    others.insert(part.clone());
                }
            }
        }
        let mut parts: Vec<Self> = signs.into_iter().map(|(it, signs)| Self::Sign(it, signs)).chain(others).collect();
        match (parts.len(), is_all) {
            (1, _) => parts.swap_remove(0),
            (_, true) => Self::All(parts.into()),
            (_, false) => Self::Any(parts.into()),
        }
    }

    /// Whether it is plainly true, or plainly false.
    pub fn is(&self, truth: bool) -> bool {
        if truth { self.conjuncts() } else { self.disjuncts() }.is_empty()
    }

    pub fn conjuncts(&self) -> &[Self] {
        if let Self::All(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    pub fn disjuncts(&self) -> &[Self] {
        if let Self::Any(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    pub fn visit<'a>(&'a self, each: &mut impl FnMut(&'a Product, Signs)) {
        match self {
            Self::Sign(product, signs) => each(product, *signs),
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|part| part.visit(each)),
        }
    }

    pub fn polynomials(&self) -> BTreeSet<Polynomial> {
        let mut found = BTreeSet::new();
        self.visit(&mut |product, _| found.extend(product.factors().cloned()));
        found
    }

    pub fn variables(&self) -> VariableSet {
        let mut found = VariableSet::EMPTY;
        self.visit(&mut |product, _| found = found | product.factors().map(Polynomial::variables).collect());
        found
    }

    /// How many conditions it has.
    pub fn size(&self) -> usize {
        let mut count = 0;
        self.visit(&mut |_, _| count += 1);
        count
    }

    /// With some of its conditions replaced.
    pub fn mapped(&self, new: &mut impl FnMut(&Product, Signs) -> Budgeted<Option<Self>>) -> Budgeted<Self> {
        budget::spend(3)?;
        match self {
            Self::Sign(product, signs) => Ok(new(product, *signs)?.unwrap_or_else(|| self.clone())),
            Self::All(parts) | Self::Any(parts) => {
                let parts = parts.iter().map(|part| part.mapped(new)).collect::<Budgeted<Vec<_>>>()?;
                Ok(Self::joined(parts, matches!(self, Self::All(_))))
            }
        }
    }

    /// With some factors replaced by products of the same sign.
    pub fn replacing(&self, new: &BTreeMap<Polynomial, Product>) -> Budgeted<Self> {
        self.mapped(&mut |product, signs| {
            let replaced = |(factor, power): &(Polynomial, u32)| match new.get(factor) {
                Some(new) => new.power(*power).0,
                None => vec![(factor.clone(), *power)],
            };
            let changes = product.0.iter().any(|(factor, _)| new.contains_key(factor));
            Ok(changes.then(|| Self::sign(&Product(product.0.iter().flat_map(replaced).collect()), signs)))
        })
    }

    /// Without what follows from the signs that the factors are known to have.
    pub fn simplified(&self, known: &mut impl FnMut(&Polynomial) -> Budgeted<Signs>) -> Budgeted<Self> {
        self.mapped(&mut |product, signs| {
            let (mut whole, mut settled, mut open) = (Signs::POSITIVE, Signs::POSITIVE, Vec::new());
            for (factor, power) in &product.0 {
                let own = known(factor)?.power(*power);
                whole = whole * own;
                if own.is_strict() {
                    settled = settled * own;
                } else if own.meets(Signs::ZERO) || signs != -signs {
                    open.push((factor.clone(), *power));
                }
            }
            Ok(if whole.is_within(signs) || !whole.meets(signs) {
                Some(whole.meets(signs).into())
            } else {
                (open.len() < product.0.len()).then(|| Self::sign(&Product(open), signs * settled))
            })
        })
    }
}

impl Not for &Formula {
    type Output = Formula;

    fn not(self) -> Formula {
        match self {
            Formula::Sign(product, signs) => Formula::Sign(product.clone(), !*signs),
            Formula::All(parts) => Formula::any(parts.iter().map(Not::not)),
            Formula::Any(parts) => Formula::all(parts.iter().map(Not::not)),
        }
    }
}

impl BitAnd for Formula {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self::all([self, other])
    }
}

impl BitOr for Formula {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self::any([self, other])
    }
}
