//! Where the roots of a monic polynomial lie, from its coefficients.

use super::Translator;
use super::conditions::Criterion;
use crate::algebra::exact::Fraction;
use crate::algebra::exact::matrix::{Matrix, hurwitz};
use crate::proof::formula::Formula;
use crate::proof::outcome::Attempt;
use crate::proof::signs::Signs;

/// That all eigenvalues have negative real parts.
pub fn is_sink(translator: &Translator, matrix: &Matrix) -> Attempt<Formula> {
    let blocks = matrix.blocks().into_iter().map(|block| Ok(is_stable(translator, &block.charpoly()?)?.holds));
    blocks.collect::<Attempt<Vec<_>>>().map(Formula::all)
}

/// The criterion of Liénard and Chipart. It fails where a root is right of the axis, and a zero says nothing.
pub fn is_stable(translator: &Translator, polynomial: &[Fraction]) -> Attempt<Criterion> {
    let degree = polynomial.len() - 1;
    let mut terms = polynomial[..degree].to_vec();
    for order in (2..degree).rev().step_by(2) {
        terms.push(hurwitz(polynomial, order)?);
    }
    let term = |it| {
        Ok(Criterion { holds: translator.sign(it, Signs::POSITIVE)?, fails: translator.sign(it, Signs::NEGATIVE)? })
    };
    terms.iter().map(term).collect::<Attempt<Vec<_>>>().map(Criterion::all)
}

/// The monic polynomial with the opposite roots.
pub fn mirrored(polynomial: &[Fraction]) -> Vec<Fraction> {
    let is_odd = |power: usize| (polynomial.len() - 1 - power) % 2 == 1;
    polynomial.iter().enumerate().map(|(power, it)| if is_odd(power) { it.negated() } else { it.clone() }).collect()
}

/// Whether no root is on the imaginary axis. By Orlando's formula, a pair there zeroes the last Hurwitz determinant.
pub fn is_hyperbolic(translator: &Translator, polynomial: &[Fraction]) -> Attempt<Criterion> {
    let degree = polynomial.len() - 1;
    let is_regular = Criterion::exactly(translator.sign(&polynomial[0], Signs::NONZERO)?);
    if degree < 2 {
        return Ok(is_regular);
    }
    let has_pair = match degree {
        2 | 3 => Criterion::exactly(has_simple_pair(translator, polynomial)?),
        _ => Criterion {
            holds: false.into(),
            fails: translator.sign(&hurwitz(polynomial, degree - 1)?, Signs::NONZERO)?,
        },
    };
    Ok(Criterion::all([is_regular, has_pair.negated()]))
}

/// That one pair of roots is on the imaginary axis, and no other root. Beyond the third degree it is Liu's criterion,
/// which asks for the others to be stable.
pub fn has_simple_pair(translator: &Translator, polynomial: &[Fraction]) -> Attempt<Formula> {
    let degree = polynomial.len() - 1;
    if degree < 2 {
        return Ok(false.into());
    }
    let mut conditions = vec![(hurwitz(polynomial, degree - 1)?, Signs::ZERO)];
    conditions.push((polynomial[0].clone(), if degree == 3 { Signs::NONZERO } else { Signs::POSITIVE }));
    if degree == 3 {
        conditions.push((polynomial[1].clone(), Signs::POSITIVE));
    }
    for order in (1..degree - 1).filter(|_| degree > 3) {
        conditions.push((hurwitz(polynomial, order)?, Signs::POSITIVE));
    }
    conditions.iter().map(|(it, signs)| translator.sign(it, *signs)).collect::<Attempt<Vec<_>>>().map(Formula::all)
}

/// Whether all roots are real.
pub fn is_real(translator: &Translator, polynomial: &[Fraction]) -> Attempt<Criterion> {
    let product = |size: i32, factors: &[&Fraction]| factors.iter().fold(Fraction::from(size), |all, it| all.times(it));
    let discriminant = match polynomial {
        [_, _] => return Ok(Criterion::exactly(true.into())),
        [c, b, _] => product(1, &[b, b]).plus(&product(-4, &[c]))?,
        [d, c, b, _] => Fraction::sum([
            product(18, &[b, c, d]),
            product(-4, &[b, b, b, d]),
            product(1, &[b, b, c, c]),
            product(-4, &[c, c, c]),
            product(-27, &[d, d]),
        ])?,
        _ => return Ok(Criterion::only_if(false.into())),
    };
    Ok(Criterion::exactly(translator.sign(&discriminant, Signs::NONNEGATIVE)?))
}
