//! Hopf's conditions, and in the plane the sign of the first Lyapunov coefficient.

use super::Translator;
use super::bifurcation::Germ;
use super::conditions::Criterion;
use super::spectrum::{has_simple_pair, is_hyperbolic};
use crate::algebra::exact::matrix::{hurwitz, hurwitz_powers};
use crate::algebra::exact::{Fraction, TooLarge};
use crate::expr::NodeId;
use crate::expr::predicate::Predicate;
use crate::proof::formula::Formula;
use crate::proof::outcome::{Attempt, Method};
use crate::proof::signs::Signs;
use crate::symbolic::matrix::{charpoly, determinant};

/// The Hurwitz determinant of a larger system is too long to differentiate.
const MAX_STATES: usize = 6;

impl Translator<'_> {
    pub(super) fn is_hopf(&mut self, predicate: Predicate, germ: &mut Germ) -> Attempt<Criterion> {
        let (site, n) = (germ.site, germ.free.len());
        let mut no_pair = Formula::from(true);
        for block in site.blocks.iter().filter(|block| block.len() > 2) {
            no_pair = no_pair & self.sign(&hurwitz(block, block.len() - 2)?, Signs::NONZERO)?;
        }
        let has_pair =
            germ.has_one_critical(|block| has_simple_pair(self, block), |block| is_hyperbolic(self, block))?;
        let mut criterion = Criterion { holds: false.into(), fails: no_pair };
        if self.variables.simplified(&has_pair)?.is(false) || n > MAX_STATES {
            return Ok(criterion);
        }
        let push = germ.of_rates(self, &[(&vec![Fraction::default(); n], true)])?;
        let Some(follow) = site.jacobian.solve(&push.iter().map(Fraction::negated).collect::<Vec<_>>())? else {
            return Ok(criterion);
        };
        self.methods.insert(Method::Hopf);
        // The determinant is the product of the sums of all pairs of eigenvalues, so it passes zero as the pair does.
        let orlando = self.last_hurwitz_determinant(germ)?;
        let speed = germ.derivative(self, &[orlando], &[(&follow, true)])?;
        criterion.holds = has_pair & self.sign(&speed[0], Signs::NONZERO)?;
        if predicate != Predicate::Hopf {
            let coefficient = if n == 2 { self.lyapunov_coefficient(germ)? } else { Fraction::default() };
            let signs = if predicate == Predicate::Supercritical { Signs::NEGATIVE } else { Signs::POSITIVE };
            criterion.fails =
                criterion.fails | (criterion.holds.clone() & germ.valid.clone() & self.sign(&coefficient, -signs)?);
            criterion.holds = criterion.holds & self.sign(&coefficient, signs)?;
        }
        Ok(Criterion { holds: criterion.holds & germ.valid.clone(), ..criterion })
    }

    fn last_hurwitz_determinant(&mut self, germ: &Germ) -> Attempt<NodeId> {
        let (graph, n) = (&mut self.graph, germ.free.len());
        let entries = graph.jacobian(&germ.rates, germ.free.iter().copied());
        let (polynomial, zero) = (charpoly(graph, &entries).map_err(|_| TooLarge)?, graph.constant(0.0));
        let entries: Vec<NodeId> =
            hurwitz_powers(n, n - 1).map(|power| power.map_or(zero, |it| polynomial[it])).collect();
        Ok(determinant(graph, &entries).map_err(|_| TooLarge)?)
    }

    /// A positive multiple of it, by the formula of Andronov, Leontovich, Gordon and Maier for a trace of zero.
    fn lyapunov_coefficient(&mut self, germ: &mut Germ) -> Attempt<Fraction> {
        let axes = [[1, 0], [0, 1]].map(|axis| axis.map(Fraction::from));
        // The coefficients of xⁱyʲ in the two rates.
        let mut taylor = |i: usize, j: usize| {
            let along: Vec<_> = (0..i + j).map(|k| (&axes[usize::from(k >= i)][..], false)).collect();
            let factorials = Fraction::from((1..=i as i32).chain(1..=j as i32).product::<i32>());
            let both = germ.of_rates(self, &along)?;
            Attempt::Ok([both[0].over(&factorials)?, both[1].over(&factorials)?])
        };
        let ([a, c], [b, _]) = (&taylor(1, 0)?, &taylor(0, 1)?);
        let ([a20, b20], [a11, b11], [a02, b02]) = (&taylor(2, 0)?, &taylor(1, 1)?, &taylor(0, 2)?);
        let ([a30, _], [a21, b21], [a12, b12], [_, b03]) =
            (&taylor(3, 0)?, &taylor(2, 1)?, &taylor(1, 2)?, &taylor(0, 3)?);
        let sum = |terms: &[(i32, &[&Fraction])]| {
            Fraction::sum(
                terms.iter().map(|(size, factors)| factors.iter().fold(Fraction::from(*size), |all, it| all.times(it))),
            )
        };
        let (square, mixed) = (&sum(&[(1, &[a, a]), (1, &[b, c])])?, &sum(&[(1, &[b, c]), (-2, &[a, a])])?);
        let cubic =
            &sum(&[(3, &[c, b03]), (-3, &[b, a30]), (2, &[a, a21]), (2, &[a, b12]), (1, &[c, a12]), (-1, &[b, b21])])?;
        let first = &sum(&[(1, &[a11, a11]), (1, &[a11, b02]), (1, &[a02, b11]), (-2, &[b02, b02]), (2, &[a20, a02])])?;
        let second =
            &sum(&[(1, &[b11, b11]), (1, &[a20, b11]), (1, &[a11, b20]), (-2, &[a20, a20]), (2, &[b20, b02])])?;
        let whole = sum(&[
            (1, &[a, c, first]),
            (1, &[a, b, second]),
            (1, &[c, c, a11, a02]),
            (2, &[c, c, a02, b02]),
            (-2, &[b, b, a20, b20]),
            (-1, &[b, b, b11, b20]),
            (1, &[mixed, b11, b02]),
            (-1, &[mixed, a11, a20]),
            (-1, &[square, cubic]),
        ])?;
        Ok(whole.times(b).negated())
    }
}
